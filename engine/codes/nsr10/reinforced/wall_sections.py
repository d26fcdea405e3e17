"""The reinforced masonry walls as sections: their forces, and their strengths with a trial reinforcement."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.analysis.interaction_diagram import SectionShapes, StrengthReduction, WallSections, no_reduction
from engine.arrays import Floats, Ints
from engine.calc.expression import Scope
from engine.codes.nsr10.combinations import SEISMIC_CASES
from engine.codes.nsr10.confined.wall_rules import min_thickness
from engine.codes.nsr10.materials.properties import FM
from engine.codes.nsr10.out_of_plane.top_restraint import TopRestraint
from engine.codes.nsr10.reinforced import detailing
from engine.codes.nsr10.reinforced import wall_rules as rules
from engine.codes.nsr10.walls.rc_sections import FY
from engine.codes.nsr10.walls.symbols import CLEAR_HEIGHT, MU, OUT_OF_PLANE_LOAD, PU, VU
from engine.codes.nsr10.walls.wall_set import WallSet
from engine.design.cell_layout import CellLayout, place_bars
from engine.design.load_tables import HEIGHT, LENGTH
from engine.design.option_search import Values, add_axes
from engine.model.geometry import EPSILON

SETTINGS = {
    FY: "fy",
    rules.NET_AREA_RATIO: "net_area",
    rules.CELL_SPACING: "cell_spacing",
    rules.FACE_SHELL: "face_shell",
    rules.COURSE: "course",
}
_MIN_THICKNESS = 0.12  # D.7.1.3, D.8.1.3


class MasonryWalls:
    """The geometry, materials and forces of the masonry walls, which do not depend on their reinforcement."""

    def __init__(self, walls: WallSet, tops: TopRestraint) -> None:
        self.wall_set = walls
        forces, storeys = walls.forces, len(walls.building.storeys)
        partial = walls.spec("system") == "partially-reinforced"
        self.kind = np.where(partial, rules.PARTIAL, np.where(walls.grades == "DES", rules.DES, rules.DMO))
        self.boundary_share = np.where(partial, 0.30, 0.20)
        """The share of f'm above which a boundary element begins (D.5.8.5)."""
        house = partial & (storeys <= 2) & (walls.earthquake.site.spec.use_group == "I")
        of_houses = [min_thickness(wall.storey, storeys, walls.earthquake.site.hazard) for wall in walls.walls]
        self.length = walls.geometry[LENGTH]
        self.given: Values = walls.geometry | tops.given
        self.given |= {quantity: walls.spec(name) for quantity, name in SETTINGS.items()}
        self.given |= {
            CLEAR_HEIGHT: np.where(tops.free, 2 * walls.geometry[HEIGHT], walls.geometry[CLEAR_HEIGHT]),  # D.5.4.3
            rules.KIND: self.kind.astype(float),
            FM: walls.strength,
            OUT_OF_PLANE_LOAD: walls.out_of_plane_load,
            rules.VM_ADDS_TO_VS: (walls.spec("shear_rule") == "sum").astype(float),
            detailing.MIN_THICKNESS: np.where(house, of_houses, _MIN_THICKNESS),
            detailing.IS_HOLLOW: np.char.endswith(walls.spec("unit"), "hollow").astype(float),
            rules.PLACED_BARS: np.zeros(len(walls)),
            rules.PLACED_CELLS_PER_BAR: np.zeros(len(walls)),
        }
        self.axial = np.hstack([forces.axial, forces.top_axial])
        self.moment = np.hstack([forces.base_moment, forces.top_moment])
        """The axial load and the moment, as [wall, combination at the base and then at the top]."""
        # The larger moment with the lesser load is the worst of any level of the storey.
        self.shear_cases: Values = {
            VU: forces.shear[:, SEISMIC_CASES],
            MU: np.maximum(forces.base_moment, forces.top_moment)[:, SEISMIC_CASES],
            PU: forces.top_axial[:, SEISMIC_CASES],
        }


@dataclass(frozen=True, eq=False)
class TrialDesign:
    """The walls with one choice of steel, which is the same at both ends."""

    masonry: MasonryWalls
    steel: Values

    @cached_property
    def cells(self) -> CellLayout:
        """The cells that hold a vertical bar."""
        scope = Scope(self.masonry.given | self.steel)
        bars = scope[rules.END_BARS], scope[rules.END_BAR_SIZE], scope[rules.BAR_SIZE]
        return place_bars(
            self.masonry.wall_set.continuity,
            scope[rules.CELLS].astype(int),
            scope[rules.CELLS_PER_BAR].astype(int),
            *bars,
        )

    @cached_property
    def known(self) -> Values:
        """The given values of each wall's equations, with those that follow from the layout of its bars."""
        cells, given = self.cells, self.masonry.given | self.steel
        return given | {
            rules.PLACED_BARS: cells.in_web.sum(axis=1).astype(float),
            rules.PLACED_CELLS_PER_BAR: Scope(given)[rules.CELLS_PER_BAR],
            detailing.OVER_ENDS: (cells.above * cells.at_ends).max(axis=1),
            detailing.OVER_WEB: (cells.above * cells.in_web).max(axis=1),
        }

    @cached_property
    def scope(self) -> Scope:
        """The equations of each wall, evaluated on `known`."""
        return Scope(self.known)

    @cached_property
    def bar_cells(self) -> tuple[Floats, Floats]:
        """The cells from the wall's start that hold a bar, and its area, as [wall, bar]. Spare places have none."""
        scope, cells = self.scope, self.cells
        areas = cells.at_ends * scope[rules.END_BAR][:, None] + cells.in_web * scope[rules.WEB_BAR][:, None]
        taken = cells.at_ends | cells.in_web
        places = np.argsort(~taken, axis=1, kind="stable")[:, : max(taken.sum(axis=1).max(), 1)]
        return np.minimum(places, scope[rules.CELLS][:, None] - 1), np.take_along_axis(areas, places, axis=1)

    @cached_property
    def sections(self) -> WallSections:
        """The rectangular sections of width Ae/lw (D.5.4.4.2) with their bars. Flanges are not counted."""
        masonry, scope, (cells, areas) = self.masonry, self.scope, self.bar_cells
        length = masonry.length[:, None]
        return WallSections(
            SectionShapes(np.zeros_like(length), length, scope[rules.AREA][:, None] / length),
            (cells + 0.5) * length / scope[rules.CELLS][:, None],
            areas,
            rules.BLOCK_STRESS * masonry.given[FM],
            np.full(len(length), rules.BLOCK_DEPTH_FACTOR),
            masonry.given[FY],
        )

    def reduction(self, rows: Ints | slice = slice(None)) -> StrengthReduction:
        """The factor φ of these walls as a function of the nominal axial load."""
        transition = self.scope[rules.TRANSITION_LOAD][rows, None]
        return lambda _strain, axial: rules.flexure_phi(axial, transition)

    def _weaker_sense(self, loads: Floats, reduction: StrengthReduction) -> Floats:
        both = (self.sections, self.sections.mirrored())
        return np.asarray(np.minimum(*(each.at_axial_loads(loads, reduction).design_moment for each in both)))

    @cached_property
    def flexural_strength(self) -> Floats:
        """The design strength φMn in the weaker direction, laid out as `MasonryWalls.moment`."""
        return self._weaker_sense(self.masonry.axial, self.reduction())

    @cached_property
    def behaviour(self) -> Values:
        """Whether flexure governs each wall (D.5.8.4.1), with its hinge zone and extreme-fibre stress."""
        masonry, continuity, forces = self.masonry, self.masonry.wall_set.continuity, self.masonry.wall_set.forces
        moments = self._weaker_sense(forces.axial[:, SEISMIC_CASES], no_reduction)
        cases = masonry.shear_cases
        strength = Scope(add_axes(self.known | {rules.IN_HINGE: 0.0}, 2) | cases)[rules.NOMINAL_SHEAR]
        yields = strength * forces.base_moment[:, SEISMIC_CASES] > cases[VU] * moments
        loaded = cases[VU] >= 0.5 * cases[VU].max(axis=1, keepdims=True)
        hinges = (yields & loaded).any(axis=1)[continuity.critical_section]
        near_base = (
            continuity.base_level - continuity.base_level[continuity.critical_section] < masonry.length - EPSILON
        )

        edge = add_axes(self.known, 2) | {detailing.EDGE_LOAD: masonry.axial, detailing.EDGE_MOMENT: masonry.moment}
        stresses = Scope(edge)[detailing.STRESS]
        worst, rows = stresses.argmax(axis=1), np.arange(len(hinges))
        stress = (stresses[rows, worst] / masonry.given[FM])[:, None].repeat(2, axis=1)
        trigger = masonry.boundary_share
        begins = hinges[:, None] & (stress > trigger[:, None])
        over_element = continuity.continued_upward(begins, stress > detailing.BOUNDARY_STOP_STRESS).any(axis=1)
        return {
            rules.FLEXURE_GOVERNS: hinges.astype(float),
            rules.IN_HINGE: (hinges & near_base).astype(float),
            rules.NOMINAL_MOMENT: moments.min(axis=1),
            detailing.EDGE_LOAD: masonry.axial[rows, worst],
            detailing.EDGE_MOMENT: masonry.moment[rows, worst],
            detailing.STRESS_LIMIT: np.where(over_element, detailing.BOUNDARY_STOP_STRESS, trigger),
            detailing.EXTENDED: (begins[continuity.critical_section, 0] & near_base).astype(float),
        }
