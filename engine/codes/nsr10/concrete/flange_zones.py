"""C.21.9.6.4(b): the stretches of a wall that lie within the special element of a wall that it is a flange of.

Their vertical steel is the wall's own web, so no section changes. Hoops and a leg at each pair of bars confine it.
"""

from dataclasses import dataclass, replace

import numpy as np

from engine.analysis.flanges import Flanges
from engine.arrays import Floats, Ints, Mask
from engine.calc.expression import Quantity, Scope, floor, maximum, minimum
from engine.codes.nsr10.concrete import boundary_elements as e
from engine.codes.nsr10.concrete import wall_rules as w
from engine.codes.nsr10.shear_walls.concrete_sections import BAR_DIAMETER
from engine.design.limits import MIN_ALLOWED, limit_rule
from engine.design.load_tables import THICKNESS
from engine.design.option_search import Values
from engine.model.geometry import CONTACT
from engine.text import _
from engine.units import COUNT, MM, MM2

END_BAR = Quantity("db", _("Smallest end bar in it, or the web's"), MM)
CURTAINS_NEEDED = Quantity("min nc", MIN_ALLOWED, COUNT)
AS_AN_END = {
    BAR_DIAMETER: Quantity("db", _("Smallest bar"), MM, equation=minimum(w.DIAMETER, END_BAR)),
    e.LEGS: Quantity(
        "nx", _("Pairs of bars, each with a leg"), COUNT, equation=maximum(floor(e.SPAN / w.SPACING + 0.001), 2)
    ),
    e.STEEL: Quantity("As", _("Area of the bars"), MM2, equation=w.RATIO * THICKNESS * e.SPAN),
    e.LEG_SPACING: w.SPACING,
    e.THINNEST: THICKNESS,
}
"""What stands for each quantity in the rules of an end's hoops."""
RULES = (
    limit_rule("flange-curtains", _("Curtains"), "C.21.9.6.4", CURTAINS_NEEDED, w.CURTAINS, _("Use two curtains.")),
    replace(e.LEG_RULE, name="flange-hoop-legs", remedy=_("Give the web more steel, at a closer spacing.")),
    *(replace(rule, name=f"flange-{rule.name}") for rule in (e.FIT, e.SPACING_RULE, e.AREA_RULE)),
)


@dataclass(frozen=True, eq=False)
class FlangeZones:
    rows: Ints
    """The wall of each."""
    start: Floats
    end: Floats
    given: Values
    """What does not come from its wall."""
    covers: Mask
    """As [zone, its wall's start or end]."""

    def scope(self, by_wall: Values, hoops: Values) -> Scope:
        """`hoops` are [wall, option], and the scope is [zone, option]."""
        known = {quantity: values[self.rows] for quantity, values in by_wall.items()} | self.given
        own = Scope(known)
        known |= {quantity: own[stand_in] for quantity, stand_in in AS_AN_END.items()}
        return Scope({q: values[:, None] for q, values in known.items()} | {q: v[self.rows] for q, v in hoops.items()})


def find_zones(flanges: Flanges, index: Ints, within: Mask, ends: Scope) -> FlangeZones:
    """`within` is [web, flange]. Stretches that touch are one, of the highest grade among their walls."""
    webs, slots = np.nonzero(within)
    grades, lengths = ends[w.GRADE][:, 0], flanges.walls.length[flanges.webs]
    rows, met = index[webs, slots], flanges.positions_on_flange[webs, slots]
    reach = flanges.overhangs[webs, slots] + ends[THICKNESS][webs] / 2
    starts, stops = np.maximum(met - reach[:, 0], 0.0), np.minimum(met + reach[:, 1], lengths[rows])
    found = np.column_stack([rows, starts, stops, np.maximum(grades[webs], grades[rows])])
    merged: list[list[float]] = []
    for zone in sorted(found.tolist()):
        if merged and (last := merged[-1])[0] == zone[0] and zone[1] <= last[2] + CONTACT:
            last[2:] = max(last[2], zone[2]), max(last[3], zone[3])
        else:
            merged.append(zone)
    walls, start, end, grade = np.reshape(merged, (-1, 4)).T
    rows = walls.astype(int)
    from_ends = np.column_stack([start, lengths[rows] - end])
    enclosed = (from_ends < ends[e.SPAN][rows]) & (ends[e.STEEL][rows] > 0)
    given = {
        e.SPAN: end - start,
        w.GRADE: grade,
        END_BAR: np.where(enclosed, ends[BAR_DIAMETER][rows], ends[w.DIAMETER][rows]).min(axis=1),
        e.NEED: np.full(len(rows), float(e.SPECIAL)),
        e.MOST_LEG_SPACING: np.full(len(rows), e.WIDEST_LEGS),
        CURTAINS_NEEDED: np.full(len(rows), 2.0),
    }
    return FlangeZones(rows, start, end, given, from_ends <= CONTACT)
