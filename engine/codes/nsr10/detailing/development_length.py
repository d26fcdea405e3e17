"""C.7.1, C.7.2 and C.12: the development length, laps and hooks of the bars of tie-columns and bond beams."""

import math
from functools import cache

from engine.calc.expression import Number, Quantity, evaluate
from engine.codes.nsr10.detailing.lap_splices import lap_length
from engine.design.detailing import Bar, BarLengths
from engine.design.standard_hooks import bar_lengths
from engine.model.specs import ConfinementSpec
from engine.text import _
from engine.units import MM, MPA


@cache
def development_and_lap_lengths(spec: ConfinementSpec, bar: Bar) -> BarLengths:
    """The laps, hooks and hook development length of an uncoated bar in concrete of normal weight."""
    db = bar.diameter
    stress = spec.fy / MPA.size / min(math.sqrt(spec.fc / MPA.size), 8.3)  # C.12.1.2
    length = lap_length(Number(db / MM.size), Number(spec.cover / MM.size), Number(stress))
    lap = evaluate(Quantity("", _("Lap"), equation=length), {}) * MM.size
    bend = (6 if db <= 0.026 else 8) * db  # Table C.7.2
    tie_bend = 4 * db if db <= 0.016 else bend  # C.7.2.2
    anchorage = max(0.24 * stress * db, 8 * db, 0.15)  # C.12.5.1, C.12.5.2
    return bar_lengths(
        bar, (max(lap, 0.3), max(1.3 * lap, 0.3)), anchorage, (bend, tie_bend), 0.075
    )  # C.7.1.2, C.7.1.4
