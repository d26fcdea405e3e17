"""Infers the drawing unit from the dimensions that each unit would give to walls, rooms and doors."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from dxf_bridge.tracing.geometry import Floats, merge_spans, weighted_median
from dxf_bridge.tracing.line_arrays import directions_of, lengths_of, sample_evenly
from dxf_bridge.tracing.tolerances import MAX_THICKNESS, PARALLEL_SINE
from engine.messages import Message, refusal
from engine.text import Text, _
from engine.units import LENGTH_UNITS

_SAMPLES = 160
_MAX_FINISH_THICKNESS = 0.055
# The usual size in metres, and the spread of its logarithm.
_THICKNESS, _ROOM, _LINE, _DOOR = (0.17, 0.5), (3.2, 0.45), (3.0, 0.7), (0.82, 0.25)
_DOORWAY = (0.95, 0.4)
# The rest are logarithms of odds.
_HEADER_BONUS = 1.0
_FEET_PENALTY = 1.0
_ODD_INCHES_PENALTY = 1.5
_MIN_LEAD = 2.0
_MAX_PENALTY = 12.0


@dataclass(frozen=True)
class UnitEstimate:
    """What the lines would measure, in metres, if the drawing were in this unit."""

    unit: str
    thickness: float
    room: float

    paired: float
    """The share of the lines that have a parallel line at a wall's thickness."""
    penalty: float
    """How unlike a building that makes them, as a negative log-likelihood. Lower is more likely."""

    def describe(self) -> Text:
        """The unit with the wall thickness and room width that it gives, for a message."""
        return _(
            "{unit} (walls {thickness:.2f} m thick, rooms {room:.1f} m across)",
            unit=self.unit,
            thickness=self.thickness,
            room=self.room,
        )


def estimate_units(rows: Floats, door_radii: Sequence[float] = (), header: str | None = None) -> list[UnitEstimate]:
    """The units in which the lines can be walls, likeliest first."""
    if not len(rows):
        return []
    (crossings, breaks), lengths = _crossings(rows), lengths_of(rows)
    line = weighted_median(lengths, _weights(lengths))
    found = []
    for unit, size in LENGTH_UNITS.items():
        nearest = np.array([_first_beyond(gaps, _MAX_FINISH_THICKNESS / size) * size for gaps in crossings])
        paired = nearest[nearest <= MAX_THICKNESS * 1.05]
        if not len(paired):
            continue
        thickness = float(np.median(paired))
        rooms = [room for gaps in crossings if (room := _first_beyond(gaps, 4 * thickness / size) * size) < math.inf]
        room = float(np.quantile(rooms, 0.55)) if rooms else float(lengths.max()) * size
        door = weighted_median(door_radii, door_radii) * size if door_radii else None
        share = len(paired) / len(nearest)
        penalty = _penalty(thickness, *_THICKNESS) + _penalty(room, *_ROOM) - 4 * math.log(share)
        # An arc on a door layer may be a handle or a symbol, so it cannot rule a unit out alone.
        penalty += min(_penalty(door, *_DOOR), 5.0) if door else 0.0
        penalty += min(_penalty(line * size, *_LINE), 5.0)
        if len(doorways := breaks[breaks * size > 2 * thickness] * size) >= _SAMPLES / 10:
            penalty += min(_penalty(float(np.quantile(doorways, 0.3)), *_DOORWAY), 2.5)
        if unit == "ft":
            quarter_inches = paired / LENGTH_UNITS["in"] * 4
            penalty += _ODD_INCHES_PENALTY * float(np.mean(np.abs(quarter_inches - quarter_inches.round()) > 0.1))
        penalty += _FEET_PENALTY * (unit == "ft") - _HEADER_BONUS * (unit == header)
        found.append(UnitEstimate(unit, thickness, room, share, penalty))
    return sorted((each for each in found if each.penalty < _MAX_PENALTY), key=lambda each: each.penalty)


def confirm_unit(found: Sequence[UnitEstimate], header: str | None) -> list[Message]:
    """The messages that report the most likely unit. Refuses the drawing if another is nearly as likely."""
    best = found[0]
    if rivals := [estimate for estimate in found[1:] if estimate.penalty - best.penalty < _MIN_LEAD]:
        text = _(
            "The drawing's unit could be any of: {readings}. State it with --units.",
            readings=tuple(estimate.describe() for estimate in (best, *rivals)),
        )
        raise refusal("units-ambiguous", text)
    messages = [
        Message(
            "info",
            "units-inferred",
            _("Drawing unit, inferred from the dimensions: {reading}.", reading=best.describe()),
        )
    ]
    if header not in (None, best.unit):
        text = _("The file's header says {header}, which does not fit those dimensions and is ignored.", header=header)
        messages.append(Message("warning", "units-header", text))
    return messages


def _penalty(size: float, typical: float, spread: float) -> float:
    return (math.log(size / typical) / spread) ** 2 / 2


def _first_beyond(gaps: Floats, threshold: float) -> float:
    index = int(gaps.searchsorted(threshold))
    return float(gaps[index]) if index < len(gaps) else math.inf


def _weights(lengths: Floats) -> Floats:
    """The lines' lengths, capped so that a sheet's border or a stray line does not outweigh the walls."""
    return np.minimum(lengths, np.quantile(lengths, 0.88))


def _crossings(rows: Floats) -> tuple[list[Floats], Floats]:
    """From points spread evenly over the lines' length, the distances to the parallel lines straight across.

    Also the breaks between those lines and the next ones in line, which are mostly doors and windows.
    """
    lengths, directions = lengths_of(rows), directions_of(rows)
    chosen, shares = sample_evenly(_weights(lengths), _SAMPLES)
    x0, y0, x1, y1, dx, dy = (np.ascontiguousarray(column) for column in (*rows.T, *directions.T))
    found, breaks = [], []
    for index, share in zip(chosen.tolist(), shares.tolist(), strict=True):
        ux, uy = dx[index], dy[index]
        x, y = x0[index] + ux * share * lengths[index], y0[index] + uy * share * lengths[index]
        near = np.flatnonzero(np.abs(dx * uy - dy * ux) < PARALLEL_SINE)
        first, last = (x0[near] - x) * ux + (y0[near] - y) * uy, (x1[near] - x) * ux + (y1[near] - y) * uy
        lateral = np.abs((x0[near] - x) * dy[near] - (y0[near] - y) * dx[near])
        found.append(np.sort(lateral[first * last < 0]))
        in_line = lateral < 0.005 * lengths[index]
        spans = merge_spans(np.sort([first[in_line], last[in_line]], axis=0).T.tolist(), 0.0)
        breaks += [after[0] - before[1] for before, after in pairwise(spans) if before[0] * before[1] < 0]
    return found, np.array(breaks)
