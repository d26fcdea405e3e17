"""Decides which strips between parallel faces are wall, and which are air, treads or furniture."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import shapely

from dxf_bridge.reading.entity_geometry import Point
from dxf_bridge.tracing.cross_sections import Bundle, Face, Stack, bundles
from dxf_bridge.tracing.geometry import SLOP, THICKEST, THINNEST, Lines, Wall, rows_of

_TREADS = 3
"""This many equal strips side by side are a stair or a pattern."""
_GOING = 0.21
_LAYERED = 0.008
_LEAF, _THICK_LEAF = 0.095, 0.26
_CAVITY_LEAF = 0.128
"""Half a brick. Two thicker leaves are two walls."""
_MOUTH = 0.03
_TEE_REACH = 5.0


class Fills:
    """The hatched areas."""

    def __init__(self, hatches: Sequence[Sequence[Sequence[Point]]], scale: float) -> None:
        rings = [(index, ring) for index, hatch in enumerate(hatches) for ring in hatch if len(ring) > 3]
        self.owners = [index for index, _ring in rings]
        self.tree = shapely.STRtree([shapely.Polygon([(x * scale, y * scale) for x, y in ring]) for _i, ring in rings])

    def cover(self, point: Point) -> bool:
        if not self.owners:
            return False
        around = Counter(self.owners[ring] for ring in self.tree.query(shapely.Point(point), predicate="within"))
        return any(count % 2 for count in around.values())


@dataclass(frozen=True)
class _Habits:
    """How this architect draws the walls that nothing else lies beside."""

    thicknesses: dict[int, float]
    """How common each thickness in centimetres is, with 1 for the commonest."""
    hatched: float
    fills: Fills

    def likelihood(self, thickness: float) -> float:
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


def pair_faces(lines: Lines, fills: Fills) -> list[Wall]:
    """Pieces of wall, each as long as its two faces run side by side."""
    found = bundles(lines)
    contested = [index for index, bundle in enumerate(found) if any(len(stack.faces) > 2 for stack in bundle.stacks)]
    habits = _habits(found if contested else (), fills)
    pieces = [list(_pieces(bundle, habits, ())) for bundle in found]
    if contested:
        # Where three faces lie abreast, the wall is the strip that other walls open into.
        mouths = _mouths([piece for own in pieces for piece in own], lines)
        for index in contested:
            if tees := _tees(found[index], mouths):
                pieces[index] = list(_pieces(found[index], habits, tees))
    return [piece for own in pieces for piece in own]


def _habits(found: Sequence[Bundle], fills: Fills) -> _Habits:
    weights: dict[int, float] = {}
    hatched = seen = 0.0
    for frame, stacks in found:
        for first, last, faces in stacks:
            thickness = faces[-1].high - faces[0].low
            if len(faces) == 2 and last - first > 2 * thickness:
                weight = (last - first) / thickness
                for centimetres in {round(thickness * 100 + nudge) for nudge in (-0.4, 0.4)}:
                    weights[centimetres] = weights.get(centimetres, 0.0) + weight
                seen += weight
                middle = (faces[0].high + faces[1].low) / 2
                hatched += weight * fills.cover(frame.at((first + last) / 2, middle))
    most = max(weights.values(), default=1.0)
    common = {size: weight / most for size, weight in weights.items()}
    return _Habits(common, hatched / seen if seen else 1.0, fills)


def _pieces(bundle: Bundle, habits: _Habits, tees: Sequence[Point]) -> Iterator[Wall]:
    solid: list[_Strip] = []
    hollow: list[_Strip] = []
    for stack in bundle.stacks:
        faces = stack.faces
        if len(faces) <= 2:
            if THINNEST - SLOP / 2 <= faces[-1].high - faces[0].low <= THICKEST + SLOP:
                solid.append(_strip(stack, 0, len(faces) - 1))
            continue
        if _is_joint(faces, habits):
            joint = faces[1]
            leaves = [faces[0], joint._replace(high=joint.low), joint._replace(low=joint.high), faces[2]]
            solid += [_strip(stack._replace(faces=leaves), low, low + 1) for low in (0, 2)]
            continue
        chosen = _choose(stack, bundle.frame, habits, tees)
        solid += [_strip(stack, low, high) for low, high in chosen]
        inside = {gap for low, high in chosen for gap in range(low, high)}
        hollow += [_strip(stack, gap, gap + 1) for gap in range(len(faces) - 1) if gap not in inside]
    voids = _joined(hollow)
    for strip in _joined(solid):
        if not _continues_void(strip, voids):
            start, end = bundle.frame.at(strip.first, strip.start), bundle.frame.at(strip.last, strip.end)
            yield Wall.between(start, end, strip.thickness, strip.layered, strip.glazed)


def _is_joint(faces: Sequence[Face], habits: _Habits) -> bool:
    """Two walls back to back, as between terraced houses, and not one of a usual thickness with glass in it."""
    if len(faces) != 3 or [face.high - face.low > _LAYERED for face in faces] != [False, True, False]:
        return False
    leaves = (faces[1].low - faces[0].low, faces[2].high - faces[1].high)
    is_usual = habits.thicknesses.get(round((faces[2].high - faces[0].low) * 100), 0.0) > 0
    return not is_usual and all(_LEAF <= leaf <= _THICK_LEAF for leaf in leaves)


def _mouths(pieces: Sequence[Wall], lines: Lines) -> Lines:
    """Short stretches of axis out through the ends at which both faces stop and no line closes the wall."""
    ends = [
        (piece, end, past)
        for piece in pieces
        if piece.length > 2 * piece.thickness
        for end, past in ((0.0, -_MOUTH), (piece.length, _MOUTH))
    ]
    ahead = [(*piece.at(end - past), *piece.at(end + past)) for piece, end, past in ends]
    across = [(*p.at(end + past, -0.6 * p.thickness), *p.at(end + past, 0.6 * p.thickness)) for p, end, past in ends]
    return Lines(rows_of(ahead)[~(lines.crossed_by(ahead) | lines.crossed_by(across))])


def _tees(bundle: Bundle, mouths: Lines) -> list[Point]:
    """Points inside this bundle's walls, along and across it, at which other walls open into them."""
    frame, contested = bundle.frame, [stack for stack in bundle.stacks if len(stack.faces) > 2]
    along = (contested[0].first - _TEE_REACH, contested[-1].last + _TEE_REACH)
    across = (min(stack.faces[0].low for stack in contested), max(stack.faces[-1].high for stack in contested))
    near = mouths.rows[mouths.tree.query(shapely.MultiPoint([frame.at(u, v) for u in along for v in across]))]
    ends = ((frame.local(x0, y0), frame.local(x1, y1)) for x0, y0, x1, y1 in near.tolist())
    return [tip for root, tip in ends if abs(tip[1] - root[1]) > _MOUTH]


def _strip(stack: Stack, low: int, high: int) -> _Strip:
    below, above = stack.faces[low], stack.faces[high]
    middle, thickness = (below.low + above.high) / 2, above.high - below.low
    rise = (below.low_slope + above.high_slope) * (stack.last - stack.first) / 4
    layers = max(below.high - below.low, above.high - above.low)
    glazed = high - low != 1 or layers > 0.3 * thickness
    return _Strip(
        stack.first, stack.last, middle - rise, middle + rise, thickness, layers > _LAYERED or high - low > 2, glazed
    )


def _choose(stack: Stack, frame: Wall, habits: _Habits, tees: Sequence[Point]) -> list[tuple[int, int]]:
    """The likeliest set of walls in a stack, as pairs of faces. No two walls share a face."""
    faces = stack.faces
    treads = _treads(faces)
    solid = [across for along, across in tees if stack.first - _TEE_REACH < along < stack.last + _TEE_REACH]
    best: list[tuple[float, list[tuple[int, int]]]] = [(0.0, [])]
    for high in range(len(faces)):
        options = [best[high]]
        for low in range(high - 1, -1, -1):
            if low in treads or faces[high].high - faces[low].low > THICKEST + SLOP:
                break
            score, chosen = best[low]
            score += 0.7 * any(faces[low].low < across < faces[high].high for across in solid)
            options.append((score + _score(stack, low, high, frame, habits), [*chosen, (low, high)]))
        best.append(max(options, key=lambda option: round(option[0], 6)))
    return best[-1][1]


def _score(stack: Stack, low: int, high: int, frame: Wall, habits: _Habits) -> float:
    below, above = stack.faces[low], stack.faces[high]
    score = habits.likelihood(above.high - below.low)
    layers = (below.high - below.low, above.high - above.low)
    if high - low == 2:
        # A line half way between two faces is the wall's axis, a cavity or a pane of glass.
        between = stack.faces[low + 1]
        centred = abs(between.low + between.high - below.low - above.high) < SLOP
        beyond = [stack.faces[index].low for index in (low - 1, high + 1) if 0 <= index < len(stack.faces)]
        # With a fourth line in step, they are two walls and the air between them.
        in_step = any(abs(abs(offset - between.low) - (above.high - below.low)) < SLOP for offset in beyond)
        score += 1.0 if centred and not in_step and max(layers) <= _LAYERED else -0.3
    elif (
        high - low == 3
        and max(layers) <= _LAYERED
        and all(b.low - a.high < _CAVITY_LEAF for a, b in pairwise(stack.faces[low : high + 1]))
    ):
        # Two thin leaves with a cavity are one wall, and must outscore the leaves together.
        score += 2.5
    elif high - low > 2:
        score -= 0.3
    if min(layers) > _LAYERED:
        score += 0.6
    if habits.hatched > 0.5 and habits.fills.owners:
        inside = frame.at((stack.first + stack.last) / 2, (below.high + stack.faces[low + 1].low) / 2)
        score += 1.0 if habits.fills.cover(inside) else -0.2
    return score - 0.1


def _treads(faces: Sequence[Face]) -> set[int]:
    gaps = [faces[index + 1].low - faces[index].low for index in range(len(faces) - 1)]
    found: set[int] = set()
    begin = 0
    for index in range(1, len(gaps) + 1):
        if index == len(gaps) or abs(gaps[index] - gaps[begin]) > 0.015:
            # Three narrow strips may be two walls with a duct between them.
            if index - begin >= _TREADS + (gaps[begin] < _GOING):
                found.update(range(begin, index))
            begin = index
    return found


def _joined(strips: Sequence[_Strip]) -> list[_Strip]:
    """Strips that carry on from each other, as one. They arrive in order along the bundle."""
    done: list[_Strip] = []
    running: list[_Strip] = []
    for strip in strips:
        done += [run for run in running if run.last < strip.first - SLOP]
        running = [run for run in running if run.last >= strip.first - SLOP]
        for index, run in enumerate(running):
            if run.glazed == strip.glazed and _alike(run.end, run.thickness, strip.start, strip.thickness, SLOP / 2):
                share = (strip.last - strip.first) / (strip.last - run.first)
                thickness = run.thickness + (strip.thickness - run.thickness) * share
                running[index] = run._replace(last=strip.last, end=strip.end, thickness=thickness)
                break
        else:
            running.append(strip)
    return done + running


def _alike(offset: float, thickness: float, other_offset: float, other_thickness: float, within: float) -> bool:
    return abs(offset - other_offset) + abs(thickness - other_thickness) / 2 <= within


def _continues_void(strip: _Strip, voids: Sequence[_Strip]) -> bool:
    """A veneer or a counter beside a wall looks like a wall itself where a window or a door breaks the real one."""
    beside = 0.0
    for void in voids:
        if abs(void.last - strip.first) <= 0.2 or abs(void.first - strip.last) <= 0.2:
            low, high = void.start - void.thickness / 2, void.start + void.thickness / 2
            if low - SLOP <= strip.start - strip.thickness / 2 and strip.start + strip.thickness / 2 <= high + SLOP:
                beside += (void.last - void.first) * (void.thickness < 2 * strip.thickness)
    return beside > strip.last - strip.first
