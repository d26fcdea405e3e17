"""The stretches over which a bond beam spans sideways, because no rigid slab holds the top of its wall."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
import shapely

from engine.analysis.gravity import LoadTakedown
from engine.analysis.mass import seismic_load
from engine.arrays import Floats
from engine.design.bond_beams.network import Network
from engine.design.bond_beams.runs import BondBeamRun, storey_rings
from engine.model.building import Building, Storey
from engine.model.elements import Wall
from engine.model.geometry import CONTACT, EPSILON, Segment

MIN_BRACING_ANGLE = math.radians(25)
"""A wall that meets another at a flatter angle only bends it, and does not hold it. The figure is Aparejo's."""
MIN_HOLDING_STRIP = 0.5
"""A narrower strip of slab, such as that between a wall and a void, holds no wall. The figure is Aparejo's."""
MIN_BRACE_IN_VOID = 0.5
"""The length of wall, in storey heights, that holds another where it reaches no slab. The figure is Aparejo's."""
_STATIONS = np.linspace(0, 1, 41)


@dataclass(frozen=True)
class LateralSpan(Segment):
    """The part of a run between two lateral supports, or between one and a free end."""

    run: BondBeamRun
    span: float
    """Between the supports. It is more than the length where the beam goes on round a slight bend."""
    is_supported: tuple[bool, bool]
    """Whether a support holds it at its start, and at its end."""
    cross_walls: tuple[BondBeamRun, ...] = ()
    """The runs at its ends that hold it by their walls alone, since they reach no rigid slab."""

    def sine_with(self, other: Segment) -> float:
        """The absolute sine of its angle with another line."""
        return _sine(self, other)

    @property
    def supports(self) -> int:
        """2 for a span, 1 for a cantilever, and 0 for a wall that nothing holds."""
        return sum(self.is_supported)

    @property
    def walls(self) -> tuple[Wall, ...]:
        """The piers that lean on it. There are none over a gap."""
        return tuple(wall for wall in self.run.walls if np.ptp(self.covered_by(wall)) > CONTACT / 10)

    def covered_by(self, segment: Segment) -> tuple[float, float]:
        """Where something in its line starts and ends within it, as distances from its start."""
        one, other = (min(max(self.locate(point)[0], 0.0), self.length) for point in (segment.start, segment.end))
        return min(one, other), max(one, other)


@dataclass(frozen=True)
class _Stretch:
    """A span within a network: `line` and `cross_walls` are places in its list of lines."""

    line: int
    first: float
    last: float
    span: float
    held: tuple[bool, bool]
    cross_walls: tuple[int, ...]


_CACHE: WeakKeyDictionary[Building, tuple[LateralSpan, ...]] = WeakKeyDictionary()


def lateral_spans(building: Building, too_weak: Sequence[BondBeamRun] = ()) -> tuple[LateralSpan, ...]:
    """The spans of all storeys: under a flexible roof or floor, beside a void, and where there is no slab.

    A run is held by a rigid slab beside it, and by a crossing run that has a wall in its line or reaches such a slab.
    The walls of the runs that are `too_weak` hold nothing, nor do stubs in a void of a storey that is all rigid.
    """
    if too_weak:
        return _all_spans(building, too_weak)
    if building not in _CACHE:
        _CACHE[building] = _all_spans(building, ())
    return _CACHE[building]


def _all_spans(building: Building, too_weak: Sequence[BondBeamRun]) -> tuple[LateralSpan, ...]:
    stretches: dict[object, list[_Stretch]] = {}
    spans = []
    for storey, rings in zip(building.storeys, storey_rings(building), strict=True):
        braced = tuple(bool(run.walls) and run not in too_weak for run in rings.runs)
        if (key := (rings.network, braced)) not in stretches:
            stretches[key] = _stretches(rings.network, storey, braced)
        for each in stretches[key]:
            run, across = rings.runs[each.line], tuple(rings.runs[line] for line in each.cross_walls)
            ends = run.point_at(each.first), run.point_at(each.last)
            spans.append(LateralSpan(*ends, run, each.span, each.held, across))
    return tuple(spans)


def _sine(one: Segment, other: Segment) -> float:
    (ax, ay), (bx, by) = one.direction, other.direction
    return abs(ax * by - ay * bx)


def _slab_holds(network: Network, storey: Storey) -> list[list[tuple[float, float]]]:
    """For each line, the stretches that a rigid slab holds."""
    reach = max(line.reach for line in network.lines)
    plate = shapely.union_all([slab.shape for slab in storey.slabs if not slab.flexible])
    margin = MIN_HOLDING_STRIP / 2 - 100 * EPSILON
    plate = plate.buffer(-margin, join_style="mitre").buffer(margin + reach, join_style="mitre")
    parts = shapely.intersection(network.shapes, plate)
    holds = []
    for line, part in zip(network.lines, parts, strict=True):
        own = []
        for piece in shapely.get_parts(part) if not part.is_empty else ():
            places = [line.locate(point)[0] for point in piece.coords]
            first, last = min(places), max(places)
            # The slab's reach counts across the wall, and not along it.
            near = first + reach if first > 10 * EPSILON else 0.0
            far = last - reach if last < line.length - 10 * EPSILON else line.length
            own.append((near, far) if near <= far else ((first + last) / 2,) * 2)
        holds.append(own)
    return holds


def _stretches(network: Network, storey: Storey, braced: Sequence[bool]) -> list[_Stretch]:
    lines, by_slab = network.lines, _slab_holds(network, storey)
    if all(holds == [(0.0, line.length)] for line, holds in zip(lines, by_slab, strict=True)):
        return []

    if not any(slab.flexible for slab in storey.slabs):
        # The analysis of a rigid floor gives a stub in a void none of the load of the walls that lean on it.
        lengths = [sum(storey.walls[index].length for index in line.walls) for line in lines]
        braced = [
            has_wall and (bool(holds) or length >= MIN_BRACE_IN_VOID * storey.height)
            for has_wall, holds, length in zip(braced, by_slab, lengths, strict=True)
        ]

    def crosses(one: int, other: int) -> bool:
        return _sine(lines[one], lines[other]) >= math.sin(MIN_BRACING_ANGLE) - EPSILON

    holds = [
        sorted(
            by_slab[index]
            + [
                (joint.along, joint.along)
                for joint in joints
                if crosses(index, joint.other) and (braced[joint.other] or by_slab[joint.other])
            ]
        )
        for index, joints in enumerate(network.joints)
    ]

    def beyond(index: int, sign: int, seen: frozenset[int]) -> tuple[float, bool]:
        """How far the beam goes on past a line's end, round slight bends, and whether a support ends it."""
        line, ways = lines[index], []
        for joint in network.joints[index]:
            at_end = abs(joint.along - (line.length if sign > 0 else 0.0)) <= line.reach
            if at_end and joint.other not in seen and not crosses(index, joint.other):
                other = lines[joint.other]
                way = sign if np.dot(line.direction, other.direction) > 0 else -sign
                ahead = [sorted(way * (at - joint.along_other) for at in hold) for hold in holds[joint.other]]
                if near := [max(first, 0.0) for first, last in ahead if last >= -other.reach]:
                    ways.append((min(near), True))
                else:
                    further, held = beyond(joint.other, way, seen | {index})
                    ways.append((further + (other.length - joint.along_other if way > 0 else joint.along_other), held))
        return min(ways, key=lambda way: (not way[1], way[0] if way[1] else -way[0]), default=(0.0, False))

    found = []
    for index, line in enumerate(lines):
        reached, is_held = 0.0, False
        for hold in (*holds[index], None):
            first, last = hold or (line.length, line.length)
            if first - reached > line.reach:
                before = (0.0, True) if is_held else beyond(index, -1, frozenset())
                after = (0.0, True) if hold else beyond(index, 1, frozenset())
                across = tuple(
                    joint.other
                    for joint in network.joints[index]
                    if min(abs(joint.along - reached), abs(joint.along - first)) <= 100 * EPSILON
                    and crosses(index, joint.other)
                    and braced[joint.other]
                    and not by_slab[joint.other]
                )
                span = first - reached + before[0] + after[0]
                found.append(_Stretch(index, reached, first, span, (before[1], after[1]), across))
            reached, is_held = max(reached, last), True
    return found


def out_of_plane_weights(
    building: Building, takedown: LoadTakedown, spans: Sequence[LateralSpan] | None = None
) -> Floats:
    """The seismic weight that leans on each span, by default on all, in kN/m and without the bond beam's own.

    It is half of the walls below and above, whatever the analysis takes them to weigh, and the flexible slab, lintels
    and partitions that they carry, with half of any non-structural wall in line. It is given as the
    uniform load that bends and shears the span at least as much.
    """
    spans = lateral_spans(building) if spans is None else spans
    if not spans:
        return np.zeros(0)
    walls = building.arrays
    row_of = {(wall.id, wall.storey): row for row, wall in enumerate(building.walls)}
    half = np.array([wall.type.unit_weight for wall in building.walls]) * walls.thickness * walls.height / 2
    above: dict[int, list[int]] = {}
    for row, parent in enumerate(walls.parent.tolist()):
        above.setdefault(parent, []).append(row)
    weights = []
    for span in spans:
        middle, reach = shapely.Point(span.middle), span.length / 2 + span.run.governing_wall.thickness / 2 + CONTACT
        storey = building.storeys[span.run.storey - 1]
        near = [slab for slab in storey.slabs if slab.flexible and shapely.dwithin(slab.shape, middle, reach)]
        slab_load = max(map(seismic_load, near), default=0.0)
        loads = [
            (*span.covered_by(weight), weight.per_metre / 2)
            for weight in storey.line_loads
            if weight.kind in ("partition", "unsupported")
            and all(abs(span.locate(end)[1]) <= weight.thickness for end in (weight.start, weight.end))
        ]
        for wall in span.run.walls:
            row = row_of[wall.id, wall.storey]
            borne = max(slab_load * takedown.area[row], 0.0) + max(takedown.line_loads[row], 0.0)
            loads.append((*span.covered_by(wall), half[row] + borne / wall.length))
            loads += [(*span.covered_by(building.walls[upper]), half[upper]) for upper in above.get(row, ())]
        weights.append(_uniform_equivalent(np.reshape(loads, (-1, 3)), span))
    return np.array(weights)


def _uniform_equivalent(loads: Floats, span: LateralSpan) -> float:
    """`loads` are rows of start, end and intensity."""
    first, last, intensity = loads[:, 0] / span.length, loads[:, 1] / span.length, loads[:, 2]
    forces, centres = intensity * (last - first), (first + last) / 2
    total, at_end = forces.sum(), forces @ centres
    if span.supports < 2:
        return float(max(total, 2 * (at_end if span.is_supported[0] else total - at_end)))
    behind = np.maximum(_STATIONS[:, None] - first, 0) ** 2 - np.maximum(_STATIONS[:, None] - last, 0) ** 2
    moments = (total - at_end) * _STATIONS - behind @ intensity / 2
    return float(max(8 * moments.max(), 2 * at_end, 2 * (total - at_end)))
