"""The drawing's unit, from the sizes that it would give to walls, rooms and doors."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from dxf_bridge.tracing.geometry import PARALLEL, THICKEST, Floats, lengths_of, united, weighted_median
from engine.messages import Message, refusal
from engine.text import Text, _
from engine.units import LENGTH_UNITS

HEADER_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_SAMPLES = 160
_FINISH = 0.055
# The usual size in metres, and the spread of its logarithm.
_THICKNESS, _ROOM, _LINE, _DOOR = (0.17, 0.5), (3.2, 0.45), (3.0, 0.7), (0.82, 0.25)
_DOORWAY = (0.95, 0.4)
# The rest are logarithms of odds.
_HEADER_HINT = 1.0
_FEET_ARE_RARE = 1.0
_ODD_INCHES = 1.5
_CLEAR_LEAD = 2.0
_IMPLAUSIBLE = 12.0


@dataclass(frozen=True)
class Reading:
    """What the lines would measure, in metres, if the drawing were in this unit."""

    unit: str
    thickness: float
    room: float
    door: float | None
    paired: float
    """The share of the lines that have a partner at a wall's distance."""
    misfit: float

    def describe(self) -> Text:
        return _(
            "{unit} (walls {thickness:.2f} m thick, rooms {room:.1f} m across)",
            unit=self.unit,
            thickness=self.thickness,
            room=self.room,
        )


def readings(rows: Floats, door_radii: Sequence[float] = (), header: str | None = None) -> list[Reading]:
    """The units in which the lines can be walls, likeliest first."""
    if not len(rows):
        return []
    (crossings, breaks), lengths = _crossings(rows), lengths_of(rows)
    line = weighted_median(lengths, _weights(lengths))
    found = []
    for unit, size in LENGTH_UNITS.items():
        nearest = np.array([_first_beyond(gaps, _FINISH / size) * size for gaps in crossings])
        paired = nearest[nearest <= THICKEST * 1.05]
        if not len(paired):
            continue
        thickness = float(np.median(paired))
        rooms = [room for gaps in crossings if (room := _first_beyond(gaps, 4 * thickness / size) * size) < math.inf]
        room = float(np.quantile(rooms, 0.55)) if rooms else float(lengths.max()) * size
        door = weighted_median(door_radii, door_radii) * size if door_radii else None
        share = len(paired) / len(nearest)
        misfit = _misfit(thickness, *_THICKNESS) + _misfit(room, *_ROOM) - 4 * math.log(share)
        # An arc on a door layer may be a handle or a symbol, so it cannot rule a unit out alone.
        misfit += min(_misfit(door, *_DOOR), 5.0) if door else 0.0
        misfit += min(_misfit(line * size, *_LINE), 5.0)
        if len(doorways := breaks[breaks * size > 2 * thickness] * size) >= _SAMPLES / 10:
            misfit += min(_misfit(float(np.quantile(doorways, 0.3)), *_DOORWAY), 2.5)
        if unit == "ft":
            quarter_inches = paired / LENGTH_UNITS["in"] * 4
            misfit += _ODD_INCHES * float(np.mean(np.abs(quarter_inches - quarter_inches.round()) > 0.1))
        misfit += _FEET_ARE_RARE * (unit == "ft") - _HEADER_HINT * (unit == header)
        found.append(Reading(unit, thickness, room, door, share, misfit))
    return sorted((reading for reading in found if reading.misfit < _IMPLAUSIBLE), key=lambda reading: reading.misfit)


def infer_unit(found: Sequence[Reading], header: str | None) -> tuple[str, list[Message]]:
    best = found[0]
    if rivals := [reading for reading in found[1:] if reading.misfit - best.misfit < _CLEAR_LEAD]:
        text = _(
            "The drawing's unit could be any of: {readings}. State it with --units.",
            readings=tuple(reading.describe() for reading in (best, *rivals)),
        )
        raise refusal("units-ambiguous", text)
    messages = [Message("info", "units-inferred", _("Unit, from the sizes drawn: {reading}.", reading=best.describe()))]
    if header not in (None, best.unit):
        text = _("The file's header says {header}, which does not fit those sizes and is ignored.", header=header)
        messages.append(Message("warning", "units-header", text))
    return best.unit, messages


def _misfit(size: float, usual: float, spread: float) -> float:
    return (math.log(size / usual) / spread) ** 2 / 2


def _first_beyond(gaps: Floats, least: float) -> float:
    index = int(gaps.searchsorted(least))
    return float(gaps[index]) if index < len(gaps) else math.inf


def _weights(lengths: Floats) -> Floats:
    """A sheet's border or a stray line would outweigh the walls if it counted for all its length."""
    return np.minimum(lengths, np.quantile(lengths, 0.88))


def _crossings(rows: Floats) -> tuple[list[Floats], Floats]:
    """From points spread evenly over the lines' length, the distances to the parallel lines straight across.

    Also the breaks between those lines and the next ones in line, which are mostly doors and windows.
    """
    lengths = lengths_of(rows)
    directions = (rows[:, 2:] - rows[:, :2]) / lengths[:, None]
    weights = _weights(lengths)
    running = np.cumsum(weights)
    marks = (np.arange(_SAMPLES) + 0.5) / _SAMPLES * running[-1]
    chosen = np.searchsorted(running, marks)
    shares = (running[chosen] - marks) / weights[chosen]
    x0, y0, x1, y1, dx, dy = (np.ascontiguousarray(column) for column in (*rows.T, *directions.T))
    found, breaks = [], []
    for index, share in zip(chosen.tolist(), shares.tolist(), strict=True):
        ux, uy = dx[index], dy[index]
        x, y = x0[index] + ux * share * lengths[index], y0[index] + uy * share * lengths[index]
        near = np.flatnonzero(np.abs(dx * uy - dy * ux) < PARALLEL)
        first, last = (x0[near] - x) * ux + (y0[near] - y) * uy, (x1[near] - x) * ux + (y1[near] - y) * uy
        aside = np.abs((x0[near] - x) * dy[near] - (y0[near] - y) * dx[near])
        found.append(np.sort(aside[first * last < 0]))
        in_line = aside < 0.005 * lengths[index]
        spans = united(np.sort([first[in_line], last[in_line]], axis=0).T.tolist(), 0.0)
        breaks += [after[0] - before[1] for before, after in pairwise(spans) if before[0] * before[1] < 0]
    return found, np.array(breaks)
