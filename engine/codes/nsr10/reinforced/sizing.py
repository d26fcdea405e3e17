"""Chooses which cells hold bars and grout, and the horizontal steel, with the same rules that then check them."""

from itertools import product

import numpy as np

from engine.arrays import Floats
from engine.calc.checks import Rule
from engine.calc.expression import Scope
from engine.codes.nsr10.materials.properties import FM
from engine.codes.nsr10.reinforced import detailing as d
from engine.codes.nsr10.reinforced import wall_rules as w
from engine.codes.nsr10.reinforced.wall_sections import Masonry, Trial
from engine.codes.nsr10.shear_walls.concrete_sections import BAR_AREAS, FY
from engine.codes.nsr10.shear_walls.symbols import PU, VU
from engine.design.cell_layout import Cells
from engine.design.option_search import MOST_ROUNDS, Values, chosen, excess, first_best, offered, same, widened

VERTICAL_KEYS = {"bar_size": w.BAR_SIZE, "bar_spacing": w.BAR_SPACING}
END_KEYS = {"end_bars": w.END_BARS, "end_bar_size": w.END_BAR_SIZE, "tied_cells": w.TIED_CELLS}
HORIZONTAL_KEYS = {
    "wire_diameter": w.WIRE,
    "wire_spacing": w.WIRE_SPACING,
    "beam_bars": w.BEAM_BARS,
    "beam_bar_size": w.BEAM_BAR_SIZE,
    "beam_spacing": w.BEAM_SPACING,
}
KEYS = VERTICAL_KEYS | END_KEYS | HORIZONTAL_KEYS

_VERTICALS = [
    *product([3], (2.4, 1.6, 1.2, 1.0)),
    *product((3, 4, 5), (0.8, 0.6, 0.4, 0.2)),
    (4, 1.2),
    (5, 1.2),
    (6, 0.2),
]
_HORIZONTALS = [
    *((wire, spacing, 0, 3, 1.2) for wire, spacing in ((4, 0.8), (4, 0.6), (4, 0.4), (4, 0.2), (5, 0.2))),
    *((4, 0.6, *beam) for beam in ((1, 4, 1.2), (2, 4, 1.2), (1, 4, 0.8), (2, 4, 0.8), (2, 4, 0.6), (2, 5, 0.6))),
    *((4, 0.6, *beam) for beam in ((1, 3, 0.4), (1, 4, 0.4), (1, 5, 0.4), (2, 4, 0.4), (2, 5, 0.4))),
    *((4, 0.6, *beam) for beam in ((1, 3, 0.2), (1, 4, 0.2), (2, 4, 0.2))),
]
_GROUT_PRICE = 250
"""Of a grouted cell or course, as mm² of steel along it. It only ranks the choices."""


def _cost(option: tuple[float, ...]) -> float:
    size, spacing, wire, wire_spacing, bars, beam_size, beam_spacing = option
    beams = (bars * BAR_AREAS[int(beam_size)] + 2 * _GROUT_PRICE * bool(bars)) / beam_spacing
    return (BAR_AREAS[int(size)] + _GROUT_PRICE) / spacing + 2 * wire**2 / wire_spacing + beams


_WEBS = np.array(sorted(((*one, *other) for one, other in product(_VERTICALS, _HORIZONTALS)), key=_cost)).T
_ENDS = np.array(sorted(product(range(1, 25), range(3, 9)), key=lambda end: end[0] * (BAR_AREAS[end[1]] + 100))).T
_END_RULES = ("end-steel", "end-length", "bar-fit")
_LEVER = 0.75
_FREE_ROUNDS = 4
"""The first trials have so little grout that they overstate the stress at the edge, so they bind nothing."""


def choose_steel(masonry: Masonry) -> Trial:
    """What is asked of the steel only grows from round to round. A wall that nothing saves keeps the most that fits."""
    sizer = _Sizer(masonry)
    trial = Trial(masonry, sizer.least())
    for round_number in range(MOST_ROUNDS):
        steel = sizer.improve(trial, may_shrink=round_number < _FREE_ROUNDS)
        if same(steel, trial.steel) and not sizer.relieve_edges(trial):
            break
        trial = Trial(masonry, steel)
    return trial


def _over_ends(cells: Cells) -> Floats:
    """As [wall, n]: the largest bar over the n cells at either end."""
    found = np.zeros((len(cells.above), cells.above.shape[1] + 1))
    rows, places = np.nonzero(cells.above)
    np.maximum.at(found, (rows, cells.from_edge[rows, places] + 1), cells.above[rows, places])
    return np.maximum.accumulate(found, axis=1)


class _Sizer:
    def __init__(self, masonry: Masonry) -> None:
        self.masonry = masonry
        given, fixed = widened(masonry.given, 2), masonry.set.fixed(KEYS)

        def whole(length: Floats, module: Floats) -> Floats:
            return np.round(np.maximum(np.floor(length / module + 1e-6), 1) * module, 6)

        size, spacing, wire, wire_spacing, bars, beam_size, beam_spacing = _WEBS
        cell, course = given[w.CELL_SPACING], given[w.COURSE]
        widest = np.where(given[w.KIND] == w.DES, Scope(given)[d.WIDEST], np.inf)
        wire_spacing, beam_spacing = np.minimum(wire_spacing, widest), np.minimum(beam_spacing, widest)
        options = (size, whole(spacing, cell), wire / 1000, whole(wire_spacing, course), bars, beam_size)
        in_order = zip((VERTICAL_KEYS | HORIZONTAL_KEYS).items(), (*options, whole(beam_spacing, course)), strict=True)
        self.webs = {quantity: offered(values, fixed[key]) for (key, quantity), values in in_order}
        self.ends = {
            w.END_BARS: offered(_ENDS[0], fixed["end_bars"]),
            w.END_BAR_SIZE: offered(_ENDS[1], fixed["end_bar_size"]),
        }
        self.free_size = np.isnan(fixed["bar_size"])[:, None]
        self.largest_end, self.largest_web = (
            -masonry.set.stacks.max_below(-np.nan_to_num(size, nan=np.inf))[:, None]
            for size in (fixed["end_bar_size"], np.fmin(fixed["bar_size"], fixed["end_bar_size"]))
        )
        """What the bars that are fixed further down can carry."""
        self.fixed_ties = fixed["tied_cells"]
        self.end_areas = Scope(self.ends)[w.END_STEEL]
        count = len(masonry.length)
        nothing: Floats = np.zeros(count)
        self.end_steel = self.web_steel = self.end_cells = self.in_hinge = nothing
        self.relieved = np.zeros(count, dtype=bool)
        """The walls whose cells are too small for ties, and that take more grout so as to need none."""

    def relieve_edges(self, trial: Trial) -> bool:
        """Marks the walls whose boundary elements do not fit, and tells whether any is new."""
        misfit = excess(Scope(trial.known | trial.behaviour), d.BOUNDARY_FIT) > 0
        found = bool((misfit & ~self.relieved).any())
        self.relieved |= misfit
        return found

    def least(self) -> Values:
        web = chosen(self.webs, np.zeros(len(self.in_hinge), dtype=int))
        untied = {d.CELLS_TO_TIE: self.end_cells}
        ends = self._ends(web | untied, 0.0)
        return self._web(ends | untied, np.zeros(len(self.in_hinge))) | ends

    def improve(self, trial: Trial, may_shrink: bool) -> Values:
        masonry, behaviour = self.masonry, trial.behaviour
        scope = Scope(trial.known | behaviour)
        present = scope[w.END_STEEL]
        lacking = np.maximum(
            (masonry.moment - trial.bending).max(axis=1), scope[w.CRACKING_MOMENT] - scope[w.NOMINAL_MOMENT]
        )
        pulled_apart = (trial.bending <= 0).any(axis=1)
        short = (lacking > 0) | pulled_apart
        step = np.maximum(lacking / (masonry.given[FY] * _LEVER * masonry.length), 0.3 * present * pulled_apart) + 1e-6
        self.end_steel = masonry.set.stacks.max_above(np.where(short, present + step, self.end_steel))
        if not may_shrink:
            self.end_cells = np.maximum(self.end_cells, scope[d.CELLS_TO_TIE])
        self.end_cells = self.end_cells * ~self.relieved
        self.in_hinge = np.maximum(self.in_hinge, behaviour[w.IN_HINGE])

        ends = self._ends(trial.steel | behaviour, self._discontinuity(trial))
        stuck = short & (Scope(ends)[w.END_STEEL] <= present)
        self.web_steel = np.where(stuck, 1.2 * scope[w.WEB_STEEL] + 1e-6, self.web_steel)
        cells = Trial(masonry, trial.steel | ends).cells
        return self._web(ends | behaviour, (cells.above * cells.in_web).max(axis=1)) | ends

    def _discontinuity(self, trial: Trial) -> Floats:
        """The faults of each choice of end bars that is smaller than the bars over it, or has fewer."""
        stacks, bars, sizes = self.masonry.set.stacks, self.ends[w.END_BARS], self.ends[w.END_BAR_SIZE]
        over = _over_ends(trial.cells)
        needed = np.take_along_axis(over, np.minimum(bars, over.shape[1] - 1).astype(int), axis=1)
        most = stacks.max_above_ends(trial.steel[w.END_BARS][:, None].repeat(2, axis=1))
        fewest, in_line = np.zeros(len(most)), stacks.end_below >= 0
        np.maximum.at(fewest, stacks.end_below[in_line] // 2, most[in_line])
        return np.asarray(0.05 * (sizes < needed) + 0.02 * (bars < fewest[:, None]))

    def _ends(self, web: Values, discontinuity: Floats | float) -> Values:
        # The web's own bars are judged with the web.
        bare = {w.BAR_SIZE: 3.0, w.BEAM_BARS: 0.0}
        scope = Scope(widened(self.masonry.given | web | bare, 2) | self.ends)
        faults = excess(scope, *(rule for rule in d.STEEL if rule.name in _END_RULES))
        bars = self.ends[w.END_BARS]
        to_tie = np.maximum(scope[d.CELLS_TO_TIE], self.end_cells[:, None])
        faults = faults + 0.02 * np.maximum(to_tie - bars, 0) + discontinuity
        faults = faults + 0.02 * (self.ends[w.END_BAR_SIZE] > self.largest_end)
        tied = np.where(np.isnan(self.fixed_ties)[:, None], np.minimum(to_tie, bars), self.fixed_ties[:, None])
        choice = first_best(faults, self.end_areas >= self.end_steel[:, None], self.end_areas)
        return chosen(self.ends | {w.TIED_CELLS: tied}, choice)

    def _web(self, ends: Values, size_above: Floats) -> Values:
        masonry, forces, cases = self.masonry, self.masonry.set.forces, self.masonry.shear_cases
        sizes = np.maximum(self.webs[w.BAR_SIZE], size_above[:, None] * self.free_size)
        webs = self.webs | {w.BAR_SIZE: sizes}
        given = widened(masonry.given | ends | {w.IN_HINGE: self.in_hinge}, 2) | webs
        scope = Scope(given)
        given |= {
            quantity: scope[quantity] for quantity in (w.AREA, w.SHEAR_AREA, w.STEEL, w.STEEL_SHEAR, w.GROUTED_SHARE)
        }

        def under(rule: Rule, loads: Values) -> Floats:
            return excess(Scope(given | widened(loads, 2)), rule)

        in_shear = [
            under(w.SHEAR, {force: cases[force][:, case] for force in cases}) for case in range(cases[VU].shape[1])
        ]
        faults = (
            excess(scope, *d.STEEL, d.BOUNDARY_FIT)
            + 0.02 * (sizes > self.largest_web)
            + under(w.AXIAL, {PU: forces.axial.max(axis=1)})
            + under(w.FACE_STRIP, {PU: cases[PU].min(axis=1)})
            + np.max(in_shear, axis=0)
        )
        if self.relieved.any():
            overstressed = scope[d.STRESS] > (masonry.boundary_share * masonry.given[FM])[:, None]
            faults = faults + 0.03 * (overstressed & self.relieved[:, None])
        steel = scope[w.WEB_STEEL]
        return chosen(webs, first_best(faults, steel >= self.web_steel[:, None], steel))
