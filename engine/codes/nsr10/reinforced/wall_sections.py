"""The reinforced masonry walls under their combinations, and what a given steel makes of them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.analysis.interaction_diagram import SectionShapes, StrengthReduction, WallSections, no_reduction
from engine.arrays import Floats, Ints
from engine.calc.expression import Scope
from engine.codes.nsr10.combinations import SEISMIC_CASES
from engine.codes.nsr10.confined.wall_rules import least_thickness
from engine.codes.nsr10.materials.properties import FM
from engine.codes.nsr10.out_of_plane.top_restraint import WallTops
from engine.codes.nsr10.reinforced import detailing as d
from engine.codes.nsr10.reinforced import wall_rules as w
from engine.codes.nsr10.shear_walls.concrete_sections import FY
from engine.codes.nsr10.shear_walls.symbols import CLEAR_HEIGHT, MU, OUT_OF_PLANE_LOAD, PU, VU
from engine.codes.nsr10.shear_walls.wall_set import WallSet
from engine.design.cell_layout import Cells, place_bars
from engine.design.load_tables import HEIGHT, LENGTH
from engine.design.option_search import Values, widened
from engine.model.geometry import EPSILON

SETTINGS = {
    FY: "fy",
    w.NET_SHARE: "net_area",
    w.CELL_SPACING: "cell_spacing",
    w.FACE_SHELL: "face_shell",
    w.COURSE: "course",
}
_LEAST_THICKNESS = 0.12  # D.7.1.3, D.8.1.3


class Masonry:
    """All that does not depend on the steel."""

    def __init__(self, walls: WallSet, tops: WallTops) -> None:
        self.set = walls
        forces, storeys = walls.forces, len(walls.building.storeys)
        partial = walls.spec("system") == "partially-reinforced"
        self.kind = np.where(partial, w.PARTIAL, np.where(walls.grades == "DES", w.DES, w.DMO))
        self.boundary_share = np.where(partial, 0.30, 0.20)
        """Of f'm: the edge stress above which a boundary element begins (D.5.8.5)."""
        house = partial & (storeys <= 2) & (walls.earthquake.site.spec.use_group == "I")
        of_houses = [least_thickness(wall.storey, storeys, walls.earthquake.site.hazard) for wall in walls.walls]
        self.length = walls.geometry[LENGTH]
        self.given: Values = (
            walls.geometry
            | tops.given
            | {quantity: walls.spec(name) for quantity, name in SETTINGS.items()}
            | {
                CLEAR_HEIGHT: np.where(tops.free, 2 * walls.geometry[HEIGHT], walls.geometry[CLEAR_HEIGHT]),  # D.5.4.3
                w.KIND: self.kind.astype(float),
                FM: walls.strength,
                OUT_OF_PLANE_LOAD: walls.face_load,
                w.ADDS_SHARES: (walls.spec("shear_rule") == "sum").astype(float),
                d.LEAST_THICKNESS: np.where(house, of_houses, _LEAST_THICKNESS),
                d.HOLLOW: np.char.endswith(walls.spec("unit"), "hollow").astype(float),
                d.NEEDED: np.ones(len(walls)),
                w.PLACED_BARS: np.zeros(len(walls)),
                w.PLACED_STEP: np.zeros(len(walls)),
            }
        )
        self.axial = np.hstack([forces.axial, forces.top_axial])
        self.moment = np.hstack([forces.base_moment, forces.top_moment])
        """Both as [wall, combination at the foot and then at the head]."""
        # The larger moment with the lesser load is the worst of any level of the storey.
        self.shear_cases: Values = {
            VU: forces.shear[:, SEISMIC_CASES],
            MU: np.maximum(forces.base_moment, forces.top_moment)[:, SEISMIC_CASES],
            PU: forces.top_axial[:, SEISMIC_CASES],
        }


@dataclass(frozen=True, eq=False)
class Trial:
    """The walls with one choice of steel, which is the same at both ends."""

    masonry: Masonry
    steel: Values

    @cached_property
    def cells(self) -> Cells:
        scope = Scope(self.masonry.given | self.steel)
        bars = scope[w.END_BARS], scope[w.END_BAR_SIZE], scope[w.BAR_SIZE]
        return place_bars(self.masonry.set.stacks, scope[w.CELLS].astype(int), scope[w.STEP].astype(int), *bars)

    @cached_property
    def known(self) -> Values:
        """The walls, their steel, and what follows from where it stands."""
        cells, given = self.cells, self.masonry.given | self.steel
        return given | {
            w.PLACED_BARS: cells.in_web.sum(axis=1).astype(float),
            w.PLACED_STEP: Scope(given)[w.STEP],
            d.OVER_ENDS: (cells.above * cells.at_ends).max(axis=1),
            d.OVER_WEB: (cells.above * cells.in_web).max(axis=1),
        }

    @cached_property
    def scope(self) -> Scope:
        return Scope(self.known)

    @cached_property
    def bar_cells(self) -> tuple[Floats, Floats]:
        """The cells from the wall's start that hold a bar, and its area, as [wall, bar]. Spare places have none."""
        scope, cells = self.scope, self.cells
        areas = cells.at_ends * scope[w.END_BAR][:, None] + cells.in_web * scope[w.WEB_BAR][:, None]
        taken = cells.at_ends | cells.in_web
        places = np.argsort(~taken, axis=1, kind="stable")[:, : max(taken.sum(axis=1).max(), 1)]
        return np.minimum(places, scope[w.CELLS][:, None] - 1), np.take_along_axis(areas, places, axis=1)

    @cached_property
    def sections(self) -> WallSections:
        """D.5.4.4.2: as wide as the effective area makes it. Crossing walls are not counted on."""
        masonry, scope, (cells, areas) = self.masonry, self.scope, self.bar_cells
        length = masonry.length[:, None]
        return WallSections(
            SectionShapes(np.zeros_like(length), length, scope[w.AREA][:, None] / length),
            (cells + 0.5) * length / scope[w.CELLS][:, None],
            areas,
            w.BLOCK_STRESS * masonry.given[FM],
            np.full(len(length), w.BLOCK_SHARE),
            masonry.given[FY],
        )

    def reduction(self, rows: Ints | slice = slice(None)) -> StrengthReduction:
        transition = self.scope[w.TRANSITION][rows, None]
        return lambda _strain, axial: w.bending_factor(axial, transition)

    def _weaker_sense(self, loads: Floats, reduction: StrengthReduction) -> Floats:
        both = (self.sections, self.sections.mirrored())
        return np.asarray(np.minimum(*(each.at_axial_loads(loads, reduction).design_moment for each in both)))

    @cached_property
    def bending(self) -> Floats:
        """φMn, laid out as `Masonry.moment`."""
        return self._weaker_sense(self.masonry.axial, self.reduction())

    @cached_property
    def behaviour(self) -> Values:
        """Whether each wall hinges before it shears, and what follows from that."""
        masonry, stacks, forces = self.masonry, self.masonry.set.stacks, self.masonry.set.forces
        moments = self._weaker_sense(forces.axial[:, SEISMIC_CASES], no_reduction)
        cases = masonry.shear_cases
        strength = Scope(widened(self.known | {w.IN_HINGE: 0.0}, 2) | cases)[w.FULL_SHEAR]
        yields = strength * forces.base_moment[:, SEISMIC_CASES] > cases[VU] * moments
        loaded = cases[VU] >= 0.5 * cases[VU].max(axis=1, keepdims=True)
        hinges = (yields & loaded).any(axis=1)[stacks.critical_section]
        near_base = stacks.base_level - stacks.base_level[stacks.critical_section] < masonry.length - EPSILON

        edge = widened(self.known, 2) | {d.EDGE_LOAD: masonry.axial, d.EDGE_MOMENT: masonry.moment}
        stresses = Scope(edge)[d.STRESS]
        worst, rows = stresses.argmax(axis=1), np.arange(len(hinges))
        stress = (stresses[rows, worst] / masonry.given[FM])[:, None].repeat(2, axis=1)
        trigger = masonry.boundary_share
        begins = hinges[:, None] & (stress > trigger[:, None])
        over_another = stacks.continued_upward(begins, stress > d.STOPS_UNDER).any(axis=1)
        return {
            w.HINGES: hinges.astype(float),
            w.IN_HINGE: (hinges & near_base).astype(float),
            w.NOMINAL_MOMENT: moments.min(axis=1),
            d.EDGE_LOAD: masonry.axial[rows, worst],
            d.EDGE_MOMENT: masonry.moment[rows, worst],
            d.STRESS_SHARE: np.where(over_another, d.STOPS_UNDER, trigger),
            d.CARRIED: (begins[stacks.critical_section, 0] & near_base).astype(float),
        }
