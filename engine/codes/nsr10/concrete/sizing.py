"""Chooses each concrete wall's web, end bars and hoops, with the same rules that then check them."""

from itertools import product

import numpy as np

from engine.arrays import Floats
from engine.calc.expression import Scope
from engine.codes.nsr10.combinations import SEISMIC_CASES
from engine.codes.nsr10.concrete import boundary_elements as e
from engine.codes.nsr10.concrete import flange_zones as f
from engine.codes.nsr10.concrete import wall_rules as w
from engine.codes.nsr10.concrete.wall_sections import Concrete, Steel, Trial
from engine.codes.nsr10.shear_walls.concrete_sections import BAR_AREAS, BAR_DIAMETERS, BAR_SIZE, BARS, FY
from engine.codes.nsr10.shear_walls.symbols import PU, VU
from engine.design.load_tables import LENGTH
from engine.design.option_search import (
    MOST_ROUNDS,
    Values,
    chosen,
    excess,
    first_best,
    offered,
    rounded_up,
    same,
    widened,
)

WEB_KEYS = {"curtains": w.CURTAINS, "web_diameter": w.DIAMETER, "web_spacing": w.SPACING}
END_KEYS = {"bars": BARS, "bar_size": BAR_SIZE, "zone": e.ZONE}
END_NAMES = ("start", "end")
HOOP_KEYS = {"hoop_size": e.HOOP_SIZE, "hoop_spacing": e.HOOP_SPACING}
KEYS = (*WEB_KEYS, *(f"{end}_{key}" for end in END_NAMES for key in END_KEYS), *HOOP_KEYS)

THICKEST_WIRE = 0.009
_MESHES = [(wire / 1000, 0.15) for wire in (6.0, 6.5, 7.0, 7.5, 8.0, 8.5)]
_GRIDS = list(
    product([BAR_DIAMETERS[size] / 1000 for size in (3, 4, 5)], (0.05, 0.075, 0.1, 0.125, 0.15, 0.2, 0.25, 0.3, 0.35))
)
_BAR_LABOUR = 1.4
"""Of tying bars against laying mesh. It only ranks the choices."""
_WEBS = np.array(
    sorted(
        ((curtains, *grid) for curtains in (1, 2) for grid in _MESHES + _GRIDS),
        key=lambda web: round(web[0] * web[1] ** 2 / web[2] * (_BAR_LABOUR if web[1] > THICKEST_WIRE else 1), 12),
    )
).T
_ENDS = np.array(
    sorted(
        [(0, 5), (1, 5), *product((2, 4, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48), (4, 5, 6, 7, 8))],
        key=lambda end: end[0] * (BAR_AREAS[end[1]] + 40),
    )
).T
_HOOPS = np.array(
    sorted(product((3, 4), (0.2, 0.15, 0.125, 0.1, 0.075, 0.06, 0.05, 0.04)), key=lambda hoop: (hoop[0], -hoop[1]))
).T
_TWO_CURTAINS_FROM = 0.15
_CONFINED_LEGS = 0.2
"""In a special element, where wider legs would need hoops too close to cast."""
_LEVER = 0.8


def choose_steel(concrete: Concrete) -> Trial:
    """Steel only grows from round to round, so the rounds end. A wall that nothing saves keeps the most that fits."""
    sizer = _Sizer(concrete)
    trial = Trial(concrete, sizer.least())
    for _round in range(MOST_ROUNDS):
        steel = sizer.improve(trial)
        if all(same(*pair) for pair in zip(vars(steel).values(), vars(trial.steel).values(), strict=True)):
            break
        trial = Trial(concrete, steel)
    return trial


class _Sizer:
    def __init__(self, concrete: Concrete) -> None:
        self.concrete = concrete
        fixed = concrete.set.fixed(KEYS)
        by_end = {key: np.column_stack([fixed[f"{end}_{key}"] for end in END_NAMES]) for key in END_KEYS}
        self.webs = {q: offered(row, fixed[key]) for (key, q), row in zip(WEB_KEYS.items(), _WEBS, strict=True)}
        self.hoops = {q: offered(row, fixed[key]) for (key, q), row in zip(HOOP_KEYS.items(), _HOOPS, strict=True)}
        self.ends = {BARS: offered(_ENDS[0], by_end["bars"]), BAR_SIZE: offered(_ENDS[1], by_end["bar_size"])}
        self.fixed_zone = by_end["zone"]
        self.areas = Scope(self.ends)[e.STEEL]
        self.web_scope = widened(concrete.given, 2) | self.webs
        self.ratios = Scope(self.web_scope)[w.RATIO]

        kind, mesh = concrete.set.spec("web")[:, None], _WEBS[1] < THICKEST_WIRE
        # C.21.1.5.2 asks a special wall for steel more ductile than drawn wire.
        prefers_bars = (kind == "auto") & (concrete.grade == w.DES)[:, None]
        barred = mesh & ((kind == "bars") | concrete.pier[:, None])
        two_curtains = (concrete.thickness >= _TWO_CURTAINS_FROM) | concrete.pier
        unwanted = (prefers_bars & mesh).astype(float) + ((_WEBS[0] < 2) & two_curtains[:, None])
        scope = Scope(self.web_scope)
        self.web_faults = 0.02 * unwanted + 100 * barred + excess(scope, *w.DETAILING)
        self.hard_to_confine = 0.02 * (
            (self.webs[w.CURTAINS] < 2).astype(float) * 3 + mesh + (self.webs[w.SPACING] > _CONFINED_LEGS + 1e-6)
        )
        self.confined = np.zeros(len(concrete.length), dtype=bool)
        """The walls that have been within the special element of another."""

    def least(self) -> Steel:
        count = len(self.concrete.length)
        nothing = np.zeros(count)
        ends = chosen(self.ends, np.zeros((count, 2), dtype=int)) | {e.ZONE: np.nan_to_num(self.fixed_zone)}
        return Steel(self._web(nothing, nothing + 1.0, nothing), ends, chosen(self.hoops, nothing.astype(int)))

    def improve(self, trial: Trial) -> Steel:
        concrete, present = self.concrete, trial.end_steel
        strength, factor = trial.bending
        short = np.where(strength > 0, concrete.moment - strength, np.maximum(concrete.moment - strength, 1.0))
        worst = short.argmax(axis=2)[..., None]
        lacking = np.maximum(np.take_along_axis(short, worst, 2)[..., 0], 0.0)
        step = lacking / (concrete.given[FY] * _LEVER * concrete.length)[:, None]
        step = np.where(
            lacking > 0, np.maximum(step, np.where((strength <= 0).any(axis=2), 0.3 * present, 0) + 1e-6), 0
        )
        # A moment asks for bars at the end that it lifts, and at the other too once the concrete is what gives out.
        crushed = np.take_along_axis(factor, worst, 2)[..., 0] < w.PHI_TENSION - 0.1
        wanted = present + np.maximum(step[:, ::-1], step * crushed)
        ends = self._ends(trial, concrete.set.stacks.max_above_ends(wanted))

        self.confined[trial.flange_zones.rows] = True
        stuck = ((lacking[:, ::-1] > 0) & (Scope(ends)[e.STEEL] <= present)).any(axis=1)
        web = self._web(trial.ratio * np.where(stuck, 1.15, 1.0), trial.overstrength, Scope(ends)[e.STEEL].sum(axis=1))
        return Steel(web, ends, self._hoops(trial, ends))

    def _web(self, least: Floats, overstrength: Floats, end_steel: Floats) -> Values:
        forces = self.concrete.set.forces
        given = self.web_scope | widened({w.OVERSTRENGTH: overstrength, w.END_STEEL: end_steel}, 2)
        faults = self.web_faults + self.hard_to_confine * self.confined[:, None]
        # Of each direction's combinations, the one with the least axial load asks most of the web.
        loads, shears = (
            force[:, SEISMIC_CASES].reshape(len(least), 2, 2, 2) for force in (forces.top_axial, forces.shear)
        )
        for load, shear in zip(loads.min(axis=(1, 3)).T, shears.max(axis=(1, 3)).T, strict=True):
            scope = Scope(given | {PU: load[:, None], VU: shear[:, None]})
            faults = faults + excess(scope, w.SHEAR) + (excess(scope, w.SLIDING) if end_steel.any() else 0)
        if end_steel.any():
            faults = faults + excess(Scope(given | {PU: given[w.LEAST_LOAD]}), w.FACE_FLEXURE)
        return chosen(self.webs, first_best(faults, self.ratios >= least[:, None] * (1 - 1e-9), self.ratios))

    def _ends(self, trial: Trial, wanted: Floats) -> Values:
        given = widened(trial.by_end, 3) | self.ends
        before = Scope(given)
        zone = np.minimum(np.maximum(rounded_up(before[e.ZONE_NEEDED], 0.1), given[e.ZONE]), given[LENGTH] / 2)
        zone = np.where(np.isnan(self.fixed_zone)[..., None], zone, self.fixed_zone[..., None])
        scope = Scope(given | {e.ZONE: zone, e.NEED: before[e.NEED]})
        special = before[e.NEED] == e.SPECIAL
        faults = (
            excess(scope, *e.CROWDING)
            + excess(scope, e.TRIMMING) * ~self.concrete.flanges.at_ends[..., None]
            + (before[e.NEED] > 0) * (excess(scope, e.FIT, e.LEG_RULE) + (self.areas <= 0))
            + 0.02 * special * ((scope[e.LEG_SPACING] > _CONFINED_LEGS + 1e-6) | (scope[e.LEGS] < 2))
        )
        choice = first_best(faults, self.areas >= wanted[..., None] * (1 - 1e-9), self.areas)
        return chosen(self.ends | {e.ZONE: zone}, choice)

    def _hoops(self, trial: Trial, ends: Values) -> Values:
        scope = Scope(
            widened(trial.by_end | ends, 3) | {quantity: values[:, None] for quantity, values in self.hoops.items()}
        )
        faults = ((scope[e.NEED] > 0) * excess(scope, *e.HOOP_RULES)).sum(axis=1)
        if len((zones := trial.flange_zones).rows):
            in_zones = zones.scope(trial.by_wall, self.hoops)
            np.add.at(faults, zones.rows, excess(in_zones, *f.RULES))
        return chosen(self.hoops, first_best(faults))
