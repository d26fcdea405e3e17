"""The tolerances and limits that the stages of tracing share, in metres."""

import math

MIN_THICKNESS = 0.07
MAX_THICKNESS = 0.60
TOLERANCE = 0.012
"""How far apart two lines may be drawn and still be meant as one."""
CONTACT_DISTANCE = 0.05
"""Walls whose rectangles lie this close count as touching."""
PARALLEL_SINE = math.sin(math.radians(2.5))
"""Two lines count as parallel while the sine of the angle between them is less than this."""
MIN_OPENING_WIDTH = 0.4
MAX_OPENING_WIDTH = 6.0
MAX_DOORWAY_WIDTH = 1.5
