"""Lays the lines of AP-CAMBIO over the axes that they change."""

from collections import defaultdict
from dataclasses import replace

from dxf_bridge.graph.axes import Axis, near_pairs, remainder
from dxf_bridge.markup import Change
from engine.model.geometry import CONTACT

_REACH = 1.2 * CONTACT


def apply_changes(axes: list[Axis], changes: list[Axis]) -> list[Axis]:
    """The axes, with the thickness and kind of any change that lies along them.

    A change that lies along no axis adds no wall. Of two changes in one place, the later holds.
    """
    under = defaultdict(list)
    for index, other in near_pairs(axes, changes, _REACH):
        under[index].append(changes[other])
    changed = []
    for index, axis in enumerate(axes):
        pieces = [axis]
        for change in under[index]:
            pieces = [part for piece in pieces for part in _laid(change, piece)]
        changed += pieces
    return changed


def lies_along(change: Change, axes: list[Axis]) -> bool:
    """Whether a change finds an axis to change."""
    line = Axis(change.start, change.end, 0.0, None)
    return any(_laid(line, axes[index])[0] is not axes[index] for index, _line in near_pairs(axes, [line], _REACH))


def _laid(change: Axis, axis: Axis) -> list[Axis]:
    stretch = axis.covered_by(change, CONTACT)
    if stretch is None:
        return [axis]
    # What is left at an end, such as an overshoot at a corner, goes with the rest.
    first, last = (
        0.0 if stretch[0] <= _REACH else stretch[0],
        axis.length if stretch[1] >= axis.length - _REACH else stretch[1],
    )
    if min(stretch[1], axis.length) - max(stretch[0], 0.0) <= min(CONTACT, axis.length / 2):
        return [axis]
    taken = replace(axis.between(first, last), thickness=change.thickness, kind=change.kind, handle=change.handle)
    return [taken, *remainder(axis, [(first, last)])]
