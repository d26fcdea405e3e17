"""Windows drawn on the wall layer, whose lines pair up as a wall's faces do."""

from collections.abc import Sequence

from dxf_bridge.tracing.geometry import Wall
from dxf_bridge.tracing.line_arrays import LineIndex
from dxf_bridge.tracing.merging import in_line
from dxf_bridge.tracing.openings import capped_ends
from dxf_bridge.tracing.tolerances import MAX_OPENING_WIDTH, MIN_OPENING_WIDTH, PARALLEL_SINE, TOLERANCE

_MAX_SILL_PROJECTION = 0.15
"""How far a sill may stand out of a wall, or run on past a jamb."""


def split_glazing(pieces: Sequence[Wall], faces: LineIndex) -> tuple[list[Wall], list[Wall]]:
    """The pieces that are walls, and the openings of those that are windows."""
    windows = _flush_windows(pieces, faces) | _windows_between_jambs(pieces, faces)
    return [piece for index, piece in enumerate(pieces) if index not in windows], [windows[i] for i in sorted(windows)]


def _flush_windows(pieces: Sequence[Wall], faces: LineIndex) -> dict[int, Wall]:
    """Strips with lines inside, closed off from a plain wall that they continue."""
    if not any(piece.glazed for piece in pieces):
        return {}
    beside_plain = set()
    for index, partner, _begin, _finish in in_line(pieces, TOLERANCE, 0.06):
        if pieces[index].glazed != pieces[partner].glazed:
            beside_plain.add(index if pieces[index].glazed else partner)
    suspects = sorted(index for index in beside_plain if 0.3 <= pieces[index].length <= MAX_OPENING_WIDTH)
    closed = capped_ends([pieces[index] for index in suspects], faces)
    return {index: pieces[index] for index, ends in zip(suspects, closed, strict=True) if all(ends)}


def _windows_between_jambs(pieces: Sequence[Wall], faces: LineIndex) -> dict[int, Wall]:
    """Strips unlike the wall that stops at both their ends: a pane alone, or a frame with its sill."""
    found = _interruptions(pieces)
    if not found:
        return {}
    openings, hosts = zip(*found.values(), strict=True)
    # A thin wall between two piers is as thick as others elsewhere.
    usual = {round(wall.thickness, 2) for index, wall in enumerate(pieces) if index not in found and wall.length > 1}
    in_openings, in_hosts = _parallel_line_counts(openings, faces), _parallel_line_counts(hosts, faces)
    evidence = zip(found, openings, capped_ends(openings, faces), in_openings, in_hosts, strict=True)
    windows = {}
    for index, opening, ends, lines, plain in evidence:
        thickness = pieces[index].thickness
        is_pane = thickness < opening.thickness / 2 and round(thickness, 2) not in usual
        if all(ends) and (is_pane or lines > max(plain, 2)):
            windows[index] = opening
    return windows


def _interruptions(pieces: Sequence[Wall]) -> dict[int, tuple[Wall, Wall]]:
    """For each strip that lies in a gap between two pieces of one wall, that gap and the longer of those pieces."""
    hosts: dict[int, list[Wall]] = {}
    for index, partner, _begin, _finish in in_line(pieces, TOLERANCE, 2 * _MAX_SILL_PROJECTION):
        for own, host in ((index, pieces[partner]), (partner, pieces[index])):
            if MIN_OPENING_WIDTH <= pieces[own].length <= MAX_OPENING_WIDTH and not host.glazed:
                hosts.setdefault(own, []).append(host)
    found = {}
    for index, near in hosts.items():
        strip = pieces[index]
        for host in sorted(near, key=lambda wall: wall.length):
            first, last, lateral = host.project(strip)
            if host.length < host.thickness or abs(lateral) + abs(host.thickness - strip.thickness) <= TOLERANCE:
                continue
            for other in near:
                begin, finish, step = host.project(other)
                gap = (host.length, begin) if begin > 0 else (finish, 0.0)
                is_same_wall = abs(step) + abs(host.thickness - other.thickness) <= 2 * TOLERANCE
                fills_gap = max(abs(first - gap[0]), abs(last - gap[1])) < _MAX_SILL_PROJECTION
                if is_same_wall and fills_gap and abs(lateral) < (host.thickness + strip.thickness) / 2:
                    found[index] = (host.part(*gap), host)
    return found


def _parallel_line_counts(walls: Sequence[Wall], faces: LineIndex) -> list[int]:
    """How many distinct lines run along each wall's middle, or just outside it."""
    reaches = [(wall, wall.thickness / 2 + _MAX_SILL_PROJECTION) for wall in walls]
    cuts = [wall.probe_across(wall.length * 0.45, -reach, reach) for wall, reach in reaches]
    offsets: list[set[int]] = [set() for _wall in walls]
    for index, line in faces.crossings(cuts).T.tolist():
        x0, y0, x1, y1 = faces.rows[line].tolist()
        face = Wall.between((x0, y0), (x1, y1), 0.0)
        if abs(walls[index].sine(face)) < PARALLEL_SINE:
            offsets[index].add(round(walls[index].project(face)[2] / TOLERANCE))
    return [len(found) for found in offsets]
