"""The limits beyond which a drawing is refused. Each is far above what a real project needs."""

FILE_BYTES = 200_000_000
RECORDS = 1_000_000
"""The maximum number of records in the file, and of entities once blocks are expanded."""
BLOCK_DEPTH = 16
MARKUP_PIECES = 50_000
"""The maximum number of entities on AP- layers, and of the straight segments that they make."""
STOREY_SEGMENTS = 4_000
PLAN_METRES = 1_000.0
CONVERTER_SECONDS = 120.0
"""The time limit of a DWG converter."""
