"""Decides which strips between parallel faces are walls, and which are gaps, stair treads or furniture."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import shapely

from dxf_bridge.reading.entity_geometry import Point
from dxf_bridge.tracing.cross_sections import CrossSection, Face, ParallelGroup, parallel_groups
from dxf_bridge.tracing.geometry import Wall
from dxf_bridge.tracing.line_arrays import LineIndex, rows_of
from dxf_bridge.tracing.tolerances import MAX_THICKNESS, MIN_THICKNESS, TOLERANCE

_MIN_TREAD_COUNT = 3
"""This many equal strips side by side are a stair or a pattern."""
_MIN_TREAD_DEPTH = 0.21
_MIN_FINISH_THICKNESS = 0.008
_MIN_WYTHE, _MAX_WYTHE = 0.095, 0.26
_MAX_CAVITY_WYTHE = 0.128
"""The thickness of a half-brick wythe. Two thicker wythes are two walls."""
_OPEN_END_PROBE = 0.03
_TEE_SEARCH_DISTANCE = 5.0


class HatchedAreas:
    """The hatched areas of the wall layers, in metres, indexed for point queries."""

    def __init__(self, hatches: Sequence[Sequence[Sequence[Point]]], scale: float) -> None:
        rings = [(index, ring) for index, hatch in enumerate(hatches) for ring in hatch if len(ring) > 3]
        self.owners = [index for index, _ring in rings]
        self.tree = shapely.STRtree([shapely.Polygon([(x * scale, y * scale) for x, y in ring]) for _i, ring in rings])

    def cover(self, point: Point) -> bool:
        """Whether a point lies within a hatch, and not within one of its islands."""
        if not self.owners:
            return False
        around = Counter(self.owners[ring] for ring in self.tree.query(shapely.Point(point), predicate="within"))
        return any(count % 2 for count in around.values())


@dataclass(frozen=True)
class _DraftingStyle:
    """How this architect draws the walls that have only two faces, and so are unambiguous."""

    thicknesses: dict[int, float]
    """How common each thickness in centimetres is, with 1 for the commonest."""
    hatched: float
    hatches: HatchedAreas

    def likelihood(self, thickness: float) -> float:
        """A score for a wall of this thickness: higher if it is usual in general, and in this drawing."""
        general = math.exp(-((math.log(thickness / 0.17) / 0.55) ** 2) / 2)
        return 0.5 * general + math.sqrt(self.thicknesses.get(round(thickness * 100), 0.0))


class _Strip(NamedTuple):
    first: float
    last: float
    start: float
    """The offset of its middle at `first`; `end` is that at `last`."""
    end: float
    thickness: float
    layered: bool
    glazed: bool


def pair_faces(lines: LineIndex, hatches: HatchedAreas) -> list[Wall]:
    """Pieces of wall, each as long as its two faces run side by side."""
    found = parallel_groups(lines)
    ambiguous = [index for index, group in enumerate(found) if any(len(each.faces) > 2 for each in group.sections)]
    style = _drafting_style(found if ambiguous else (), hatches)
    pieces = [list(_pieces(group, style, ())) for group in found]
    if ambiguous:
        # Where three faces lie side by side, the wall is the strip that other walls open into.
        open_ends = _open_ends([piece for own in pieces for piece in own], lines)
        for index in ambiguous:
            if tees := _tees(found[index], open_ends):
                pieces[index] = list(_pieces(found[index], style, tees))
    return [piece for own in pieces for piece in own]


def _drafting_style(found: Sequence[ParallelGroup], hatches: HatchedAreas) -> _DraftingStyle:
    weights: dict[int, float] = {}
    hatched = seen = 0.0
    for frame, sections in found:
        for first, last, faces in sections:
            thickness = faces[-1].high - faces[0].low
            if len(faces) == 2 and last - first > 2 * thickness:
                weight = (last - first) / thickness
                for centimetres in {round(thickness * 100 + nudge) for nudge in (-0.4, 0.4)}:
                    weights[centimetres] = weights.get(centimetres, 0.0) + weight
                seen += weight
                middle = (faces[0].high + faces[1].low) / 2
                hatched += weight * hatches.cover(frame.at((first + last) / 2, middle))
    max_weight = max(weights.values(), default=1.0)
    common = {size: weight / max_weight for size, weight in weights.items()}
    return _DraftingStyle(common, hatched / seen if seen else 1.0, hatches)


def _pieces(group: ParallelGroup, style: _DraftingStyle, tees: Sequence[Point]) -> Iterator[Wall]:
    solid: list[_Strip] = []
    hollow: list[_Strip] = []
    for section in group.sections:
        faces = section.faces
        if len(faces) <= 2:
            if MIN_THICKNESS - TOLERANCE / 2 <= faces[-1].high - faces[0].low <= MAX_THICKNESS + TOLERANCE:
                solid.append(_strip(section, 0, len(faces) - 1))
            continue
        if _is_joint(faces, style):
            joint = faces[1]
            wythes = [faces[0], joint._replace(high=joint.low), joint._replace(low=joint.high), faces[2]]
            solid += [_strip(section._replace(faces=wythes), low, low + 1) for low in (0, 2)]
            continue
        chosen = _best_face_pairs(section, group.frame, style, tees)
        solid += [_strip(section, low, high) for low, high in chosen]
        inside = {gap for low, high in chosen for gap in range(low, high)}
        hollow += [_strip(section, gap, gap + 1) for gap in range(len(faces) - 1) if gap not in inside]
    voids = _merge_strips(hollow)
    for strip in _merge_strips(solid):
        if not _continues_void(strip, voids):
            start, end = group.frame.at(strip.first, strip.start), group.frame.at(strip.last, strip.end)
            yield Wall.between(start, end, strip.thickness, strip.layered, strip.glazed)


def _is_joint(faces: Sequence[Face], style: _DraftingStyle) -> bool:
    """Whether the faces are two walls back to back, as between terraced houses, and not one with glass in it."""
    if len(faces) != 3 or [face.high - face.low > _MIN_FINISH_THICKNESS for face in faces] != [False, True, False]:
        return False
    wythes = (faces[1].low - faces[0].low, faces[2].high - faces[1].high)
    is_usual = style.thicknesses.get(round((faces[2].high - faces[0].low) * 100), 0.0) > 0
    return not is_usual and all(_MIN_WYTHE <= wythe <= _MAX_WYTHE for wythe in wythes)


def _open_ends(pieces: Sequence[Wall], lines: LineIndex) -> LineIndex:
    """Short stretches of axis out through the ends at which both faces stop and no line closes the wall."""
    ends = [
        (piece, end, past)
        for piece in pieces
        if piece.length > 2 * piece.thickness
        for end, past in ((0.0, -_OPEN_END_PROBE), (piece.length, _OPEN_END_PROBE))
    ]
    ahead = [wall.probe_along(end - past, end + past) for wall, end, past in ends]
    across = [wall.probe_across(end + past, -0.6 * wall.thickness, 0.6 * wall.thickness) for wall, end, past in ends]
    return LineIndex(rows_of(ahead)[~(lines.crossed_by(ahead) | lines.crossed_by(across))])


def _tees(group: ParallelGroup, open_ends: LineIndex) -> list[Point]:
    """The points, along and across this group, at which other walls open into its walls."""
    frame, ambiguous = group.frame, [section for section in group.sections if len(section.faces) > 2]
    along = (ambiguous[0].first - _TEE_SEARCH_DISTANCE, ambiguous[-1].last + _TEE_SEARCH_DISTANCE)
    across = (min(section.faces[0].low for section in ambiguous), max(section.faces[-1].high for section in ambiguous))
    near = open_ends.rows[open_ends.tree.query(shapely.MultiPoint([frame.at(u, v) for u in along for v in across]))]
    ends = ((frame.local(x0, y0), frame.local(x1, y1)) for x0, y0, x1, y1 in near.tolist())
    return [tip for root, tip in ends if abs(tip[1] - root[1]) > _OPEN_END_PROBE]


def _strip(section: CrossSection, low: int, high: int) -> _Strip:
    below, above = section.faces[low], section.faces[high]
    middle, thickness = (below.low + above.high) / 2, above.high - below.low
    rise = (below.low_slope + above.high_slope) * (section.last - section.first) / 4
    layers = max(below.high - below.low, above.high - above.low)
    glazed = high - low != 1 or layers > 0.3 * thickness
    layered = layers > _MIN_FINISH_THICKNESS or high - low > 2
    return _Strip(section.first, section.last, middle - rise, middle + rise, thickness, layered, glazed)


def _best_face_pairs(
    section: CrossSection, frame: Wall, style: _DraftingStyle, tees: Sequence[Point]
) -> list[tuple[int, int]]:
    """The most likely set of walls in a cross-section, as pairs of faces. No two walls share a face."""
    faces = section.faces
    treads = _treads(faces)
    first, last = section.first - _TEE_SEARCH_DISTANCE, section.last + _TEE_SEARCH_DISTANCE
    solid = [across for along, across in tees if first < along < last]
    best: list[tuple[float, list[tuple[int, int]]]] = [(0.0, [])]
    for high in range(len(faces)):
        options = [best[high]]
        for low in range(high - 1, -1, -1):
            if low in treads or faces[high].high - faces[low].low > MAX_THICKNESS + TOLERANCE:
                break
            score, chosen = best[low]
            score += 0.7 * any(faces[low].low < across < faces[high].high for across in solid)
            options.append((score + _score(section, low, high, frame, style), [*chosen, (low, high)]))
        best.append(max(options, key=lambda option: round(option[0], 6)))
    return best[-1][1]


def _score(section: CrossSection, low: int, high: int, frame: Wall, style: _DraftingStyle) -> float:
    below, above = section.faces[low], section.faces[high]
    score = style.likelihood(above.high - below.low)
    layers = (below.high - below.low, above.high - above.low)
    if high - low == 2:
        # A line half way between two faces is the wall's axis, a cavity or a pane of glass.
        between = section.faces[low + 1]
        centred = abs(between.low + between.high - below.low - above.high) < TOLERANCE
        beyond = [section.faces[index].low for index in (low - 1, high + 1) if 0 <= index < len(section.faces)]
        # With a fourth line in step, they are two walls and the gap between them.
        in_step = any(abs(abs(offset - between.low) - (above.high - below.low)) < TOLERANCE for offset in beyond)
        score += 1.0 if centred and not in_step and max(layers) <= _MIN_FINISH_THICKNESS else -0.3
    elif (
        high - low == 3
        and max(layers) <= _MIN_FINISH_THICKNESS
        and all(b.low - a.high < _MAX_CAVITY_WYTHE for a, b in pairwise(section.faces[low : high + 1]))
    ):
        # Two thin wythes with a cavity are one wall, and must outscore the wythes together.
        score += 2.5
    elif high - low > 2:
        score -= 0.3
    if min(layers) > _MIN_FINISH_THICKNESS:
        score += 0.6
    if style.hatched > 0.5 and style.hatches.owners:
        inside = frame.at((section.first + section.last) / 2, (below.high + section.faces[low + 1].low) / 2)
        score += 1.0 if style.hatches.cover(inside) else -0.2
    return score - 0.1


def _treads(faces: Sequence[Face]) -> set[int]:
    gaps = [faces[index + 1].low - faces[index].low for index in range(len(faces) - 1)]
    found: set[int] = set()
    begin = 0
    for index in range(1, len(gaps) + 1):
        if index == len(gaps) or abs(gaps[index] - gaps[begin]) > 0.015:
            # Three narrow strips may be two walls with a duct between them.
            if index - begin >= _MIN_TREAD_COUNT + (gaps[begin] < _MIN_TREAD_DEPTH):
                found.update(range(begin, index))
            begin = index
    return found


def _merge_strips(strips: Sequence[_Strip]) -> list[_Strip]:
    """The strips, with those that continue one another merged. They must be in order along the group."""
    done: list[_Strip] = []
    running: list[_Strip] = []
    for strip in strips:
        done += [run for run in running if run.last < strip.first - TOLERANCE]
        running = [run for run in running if run.last >= strip.first - TOLERANCE]
        for index, run in enumerate(running):
            face_step = abs(run.end - strip.start) + abs(run.thickness - strip.thickness) / 2
            if run.glazed == strip.glazed and face_step <= TOLERANCE / 2:
                share = (strip.last - strip.first) / (strip.last - run.first)
                thickness = run.thickness + (strip.thickness - run.thickness) * share
                running[index] = run._replace(last=strip.last, end=strip.end, thickness=thickness)
                break
        else:
            running.append(strip)
    return done + running


def _continues_void(strip: _Strip, voids: Sequence[_Strip]) -> bool:
    """Whether a strip continues the gap beside a wall, as a veneer or a counter does past a door or window."""
    beside, half = 0.0, strip.thickness / 2
    for void in voids:
        if abs(void.last - strip.first) <= 0.2 or abs(void.first - strip.last) <= 0.2:
            low, high = void.start - void.thickness / 2, void.start + void.thickness / 2
            if low - TOLERANCE <= strip.start - half and strip.start + half <= high + TOLERANCE:
                beside += (void.last - void.first) * (void.thickness < 2 * strip.thickness)
    return beside > strip.last - strip.first
