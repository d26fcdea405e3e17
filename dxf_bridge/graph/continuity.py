"""Which stretches of wall stand on a structural wall, and so reach the foundation."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from dxf_bridge.graph.axes import Axis, near_pairs, offset_tolerance, remainder, repair_note
from dxf_bridge.markup import Continuous
from engine.messages import Message
from engine.model.geometry import CONTACT, EPSILON, Segment
from engine.text import _

_END_SNAP = 0.08


@dataclass(frozen=True)
class Pier:
    """A stretch of structural wall, and the pier that it stands on."""

    axis: Axis
    below: int | None = None
    """The index of that pier in the storey below, or None on the foundation."""


def marked_stretches(axes: list[Axis], marks: list[Continuous]) -> tuple[list[Axis], list[Axis], set[Continuous]]:
    """The stretches under the drafter's AP-CONTINUO lines, the rest, and the lines that cover something."""
    lines = [Axis(mark.start, mark.end, 0.0, mark) for mark in marks if Segment(mark.start, mark.end).length > EPSILON]
    stretches: dict[int, list[tuple[float, float]]] = defaultdict(list)
    used = set()
    for index, line in near_pairs(axes, lines, 4 * CONTACT):
        axis = axes[index]
        if stretch := axis.covered_by(lines[line], axis.thickness / 2 + CONTACT / 2):
            first, last = (_snapped(place, (0.0, axis.length)) for place in stretch)
            if min(last, axis.length) - max(first, 0) > _END_SNAP:
                stretches[index].append((first, last))
                used.add(next(mark for mark in marks if mark is lines[line].kind))
    covered, rest = [], []
    for index, axis in enumerate(axes):
        bare = remainder(axis, stretches[index])
        rest += bare
        covered += remainder(axis, [(axis.locate(piece.start)[0], axis.locate(piece.end)[0]) for piece in bare])
    return covered, rest, used


def continuous_piers(
    axes: list[Axis], lower: list[Axis], stations: Mapping[int, Sequence[float]], messages: list[Message]
) -> tuple[list[Pier], list[Axis]]:
    """The piers, each laid on the axis below it, and the stretches with nothing under them.

    `stations` are the distances along each lower wall at which it ends or is met; an upper end near one moves to it.
    """
    piers, supported = [], defaultdict(list)
    for index, below in near_pairs(axes, lower, CONTACT):
        axis, base = axes[index], lower[below]
        stretch = base.covered_by(axis, offset_tolerance(axis.thickness, base.thickness))
        if stretch is None:
            continue
        first, last = (_snapped(min(max(place, 0.0), base.length), stations[below]) for place in stretch)
        if last - first <= _END_SNAP:
            continue
        placed = base if (first, last) == (0.0, base.length) else base.between(first, last)
        piers.append(Pier(replace(axis, start=placed.start, end=placed.end), below))
        (start, start_aside), (end, end_aside) = sorted((axis.locate(placed.start), axis.locate(placed.end)))
        supported[index].append((_snapped(start, (0.0,)), _snapped(end, (axis.length,))))
        slips = [abs(slip) for slip in (start, end - axis.length) if abs(slip) <= _END_SNAP]
        if (moved := max(abs(start_aside), abs(end_aside), *slips)) > 1e-4:
            text = _("This wall was moved {distance:.1f} mm to stand on the one below.", distance=moved * 1000)
            messages.append(repair_note(text, placed.middle, axis))
    return piers, [piece for index, axis in enumerate(axes) for piece in remainder(axis, supported[index])]


def _snapped(place: float, stations: Sequence[float]) -> float:
    nearest = min(stations, key=lambda station: abs(station - place))
    return nearest if abs(nearest - place) <= _END_SNAP + EPSILON else place
