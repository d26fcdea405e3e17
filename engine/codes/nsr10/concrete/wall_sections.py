"""The concrete walls as flanged sections: their forces, and their strengths with a trial reinforcement."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.analysis.flanges import Flanges, find_flanges
from engine.analysis.gravity import DEAD
from engine.analysis.interaction_diagram import STEEL_MODULUS, StrengthReduction, WallSections
from engine.analysis.joints import Joints, find_joints
from engine.analysis.lateral_model import LateralModel
from engine.arrays import Floats, Ints, Mask
from engine.calc.expression import Scope
from engine.codes.nsr10.combinations import GRAVITY_FACTORS, SEISMIC_CASES, SEISMIC_FACTORS
from engine.codes.nsr10.concrete import boundary_elements as boundary
from engine.codes.nsr10.concrete import wall_rules as rules
from engine.codes.nsr10.concrete.flange_zones import FlangeZones, find_zones
from engine.codes.nsr10.out_of_plane.top_restraint import TopRestraint
from engine.codes.nsr10.walls.rc_sections import BAR_DIAMETER, COVER, FC, FY
from engine.codes.nsr10.walls.symbols import CLEAR_HEIGHT, MU, OUT_OF_PLANE_LOAD, PU
from engine.codes.nsr10.walls.wall_set import WallSet
from engine.design.load_tables import HEIGHT, LENGTH, THICKNESS
from engine.design.option_search import Values, add_axes
from engine.model.geometry import EPSILON

_FLANGE_REACH = 0.25  # C.21.9.5.2
_WEB_LUMPS = (np.arange(16) + 0.5) / 16
_END_LUMPS = np.array([0.0, 0.5, 1.0])
_SENSES = np.array([-1.0, 1.0])[:, None]
"""The signs of a moment that compresses the wall's start, and of one that compresses its end."""
_PIER_LENGTH, COLUMN_LENGTH = 6.0, 2.5
"""The lengths, in thicknesses, up to which a wall is a pier and a column (C.21.9.8)."""
_MIN_ASPECT = 2.0
"""The minimum height over length of a pier's storey, and of a wall that is taken to hinge only at its base."""


@dataclass(frozen=True, eq=False)
class Steel:
    """The web reinforcement, end bars and hoops of each wall."""

    web: Values
    ends: Values
    """The end bars and the confined length, as [wall, start or end]."""
    hoops: Values


class ConcreteWalls:
    """The geometry, flanges and forces of the concrete walls, which do not depend on their reinforcement."""

    def __init__(self, walls: WallSet, tops: TopRestraint) -> None:
        self.wall_set = walls
        building, continuity = walls.building, walls.continuity
        self.joints: Joints = find_joints(building, walls.earthquake.response.model.moduli, 0.0)
        self.flanges: Flanges = find_flanges(building, self.joints, walls.rows, _FLANGE_REACH * continuity.total_height)
        self.flange_index = np.searchsorted(walls.rows, self.flanges.rows)
        geometry = walls.geometry
        self.length, self.thickness, clear = geometry[LENGTH], geometry[THICKNESS], geometry[CLEAR_HEIGHT]
        self.grade = np.array([rules.GRADES.index(grade) for grade in walls.grades])
        self.is_ductile: Mask = self.grade >= rules.DMO
        short = self.length <= _PIER_LENGTH * self.thickness + EPSILON
        self.pier: Mask = self.is_ductile & short & (clear >= _MIN_ASPECT * self.length)
        between_supports = np.where(self.flanges.at_ends.all(axis=1), np.minimum(clear, self.length), clear)
        self.given: Values = geometry | tops.given
        self.given |= {
            CLEAR_HEIGHT: np.where(tops.free, geometry[HEIGHT], clear),
            rules.WALL_HEIGHT: continuity.total_height,
            rules.GRADE: self.grade.astype(float),
            rules.IS_PIER: self.pier.astype(float),
            FC: walls.strength,
            FY: walls.spec("fy"),
            COVER: walls.spec("cover"),
            rules.LENGTH_FACTOR: np.select([tops.free, tops.pinned], [2.0, 1.0], 0.8),
            rules.UNSUPPORTED_LENGTH: np.where(tops.free, 2 * geometry[HEIGHT], between_supports),
            rules.PEAK_SHEAR: walls.forces.shear.max(axis=1),
            rules.MIN_AXIAL: walls.forces.top_axial.min(axis=1),
            rules.MIN_FC: np.where(self.is_ductile & (len(building.storeys) > 3), 21e3, 17e3),
            OUT_OF_PLANE_LOAD: walls.out_of_plane_load,
        }
        at_base, at_top = self._section_forces(top=False), self._section_forces(top=True)
        self.axial = np.hstack([at_base[0], at_top[0]])
        """The axial load, as [wall, combination at the base and then at the top]."""
        self.moment = np.concatenate([at_base[1], at_top[1]], axis=2)
        """The moment, as [wall, the end that it compresses, combination]."""
        self.seismic = np.arange(self.axial.shape[1]).reshape(2, -1)[:, SEISMIC_CASES]
        """The combinations with earthquake, as [base or top, combination]."""

    def _section_forces(self, top: bool) -> tuple[Floats, Floats]:
        earthquake, flanges = self.wall_set.earthquake, self.flanges
        gravity = earthquake.response.gravity
        weight = gravity.axial.copy()
        weight[:, DEAD] -= top * gravity.own_weight
        axial, moment = (force @ GRAVITY_FACTORS for force in flanges.resultants(weight, gravity.moment))

        def seismic(model: LateralModel) -> Floats:
            return np.vstack(flanges.resultants(model.axial, model.top_moment if top else model.base_moment))

        floors = np.tile(self.wall_set.building.arrays.floor[self.wall_set.rows], 2)
        seismic_axial, seismic_part = np.split(
            earthquake.effects(seismic, floors, earthquake.combines_100_30) @ SEISMIC_FACTORS, 2
        )
        return axial + seismic_axial, _SENSES * moment[:, None] + np.abs(seismic_part)[:, None]

    def reduction(self, rows: Ints | slice = slice(None)) -> StrengthReduction:
        """The factor φ of these walls as a function of the net tensile strain."""
        yield_strain = self.given[FY][rows, None] / STEEL_MODULUS
        return lambda strain, _axial: rules.flexure_phi(strain, yield_strain)

    @cached_property
    def edge_stress(self) -> Values:
        """The gross section and the forces of the seismic combination that compresses each end most."""
        shapes, cases = self.flanges.shapes, self.seismic.ravel()
        section = {
            boundary.FLANGED_AREA: shapes.areas.sum(axis=1, keepdims=True).repeat(2, axis=1),
            boundary.SECTION_MODULUS: shapes.section_moduli,
        }
        moment = self.moment[..., cases]
        forces = {PU: np.broadcast_to(self.axial[:, None, cases], moment.shape), MU: moment}
        worst = Scope(add_axes(section, 3) | forces)[boundary.STRESS].argmax(axis=2)[..., None]
        return section | {quantity: np.take_along_axis(force, worst, 2)[..., 0] for quantity, force in forces.items()}

    @cached_property
    def boundary_inputs(self) -> Values:
        """The inputs of both boundary element methods except the neutral axis, by wall end."""
        walls, continuity, earthquake = self.wall_set, self.wall_set.continuity, self.wall_set.earthquake
        shares = np.array([boundary.STRESS_LIMITS[grade] for grade in walls.grades])
        stress = Scope(self.edge_stress)[boundary.STRESS] / walls.strength[:, None]
        over_element = continuity.continued_upward(stress > shares[:, :1], stress > shares[:, 1:])

        floors = np.zeros(len(walls), dtype=int)
        reduced = earthquake.effects(
            lambda model: model.dofs.wall_transform[walls.rows], floors, earthquake.combines_100_30
        )
        seismic_part = reduced.max(axis=1) * max(direction.r_factor for direction in earthquake.directions)
        drift = continuity.max_above(seismic_part) / continuity.total_height

        method = walls.spec("boundary_method")
        hinges = continuity.is_continuous & ~self.pier & (continuity.total_height >= _MIN_ASPECT * self.length)
        arm = walls.forces.base_moment.max(axis=1) / np.maximum(self.given[rules.PEAK_SHEAR], EPSILON)
        by_wall = {
            boundary.DRIFT: np.maximum(drift, [boundary.MIN_DRIFTS[grade] for grade in walls.grades]),
            boundary.USES_STRESS: self.is_ductile & (~hinges | (method != "auto")),
            boundary.USES_DISPLACEMENT: self.is_ductile & hinges & (method != "stress"),
            boundary.ELEMENT_HEIGHT: np.maximum(self.length, arm / 4)[continuity.critical_section],  # C.21.9.6.2
        }
        share = np.where(over_element, shares[:, 1:], shares[:, :1])
        return add_axes(self.given | by_wall, 2) | self.edge_stress | {boundary.STRESS_LIMIT: share}


@dataclass(frozen=True, eq=False)
class TrialDesign:
    """The walls with one choice of steel."""

    concrete: ConcreteWalls
    steel: Steel

    @cached_property
    def _bars(self) -> Scope:
        steel = self.steel
        return Scope(add_axes(self.concrete.given | steel.web | steel.hoops, 2) | steel.ends)

    @property
    def end_steel(self) -> Floats:
        """The area of the end bars, as [wall, start or end]."""
        return self._bars[boundary.STEEL]

    @property
    def ratio(self) -> Floats:
        """The reinforcement ratio of each wall's web."""
        return self._bars[rules.RATIO][:, 0]

    @cached_property
    def by_wall(self) -> Values:
        """The given values of the equations of each whole wall."""
        return self.concrete.given | self.steel.web | {rules.END_STEEL: self.end_steel.sum(axis=1)}

    def sections(self, whole: bool) -> WallSections:
        """The flanged sections with their bars, for the interaction diagram.

        A flange's own end bars serve its own flexure, so they count only in the `whole` section, where they are
        unfavourable.
        """
        concrete, bars = self.concrete, self._bars
        flanges, index, length = concrete.flanges, concrete.flange_index, concrete.length[:, None]
        to_centre = bars[COVER] + bars[boundary.HOOP] + bars[BAR_DIAMETER] / 2
        inset, spread = np.maximum(boundary.BAR_PITCH / 2, to_centre)[..., None], bars[boundary.BAR_SPREAD]
        from_edge = inset + _END_LUMPS * np.maximum(spread[..., None] - 2 * inset, 0.0)
        in_flanges = self.ratio[index] * flanges.thickness * flanges.widths
        if whole:
            junctions = flanges.positions_on_flange
            to_ends = np.stack([junctions, concrete.length[index] - junctions], axis=2)
            reached = to_ends - concrete.thickness[:, None, None] / 2 - flanges.overhangs < spread[index]
            in_flanges = in_flanges + (self.end_steel[index] * reached).sum(axis=2) * (flanges.widths > 0)
        web = self.ratio[:, None] * concrete.thickness[:, None] * length / len(_WEB_LUMPS)
        strength = concrete.given[FC][index].min(axis=1).clip(max=concrete.given[FC])
        places = np.hstack([_WEB_LUMPS * length, from_edge[:, 0], length - from_edge[:, 1], flanges.places])
        at_ends = (self.end_steel / len(_END_LUMPS)).repeat(len(_END_LUMPS), axis=1)
        areas = np.hstack([web.repeat(len(_WEB_LUMPS), axis=1), at_ends, in_flanges])
        block = rules.BLOCK_STRESS * strength, bars[rules.BLOCK_DEPTH_FACTOR][:, 0]
        return WallSections(flanges.shapes, places, areas, *block, concrete.given[FY])

    @cached_property
    def flexural_strength(self) -> tuple[Floats, Floats]:
        """The design strength φMn and its factor φ, laid out as `ConcreteWalls.moment`."""
        concrete, sections = self.concrete, self.sections(whole=False)
        states = [each.at_axial_loads(concrete.axial, concrete.reduction()) for each in (sections, sections.mirrored())]
        return np.stack([state.design_moment for state in states], 1), np.stack([state.factor for state in states], 1)

    @cached_property
    def _at_nominal_strength(self) -> tuple[Floats, Floats]:
        """The deepest neutral axis and the largest Mn under the seismic combinations, by end."""
        concrete, sections = self.concrete, self.sections(whole=True)
        loads = concrete.axial[:, concrete.seismic[0]]
        states = [each.at_axial_loads(loads) for each in (sections, sections.mirrored())]
        depth = np.minimum(np.column_stack([state.depth.max(axis=1) for state in states]), 2 * concrete.length[:, None])
        return depth, np.column_stack([state.moment.max(axis=1) for state in states])

    @cached_property
    def overstrength(self) -> Floats:
        """The factor by which the seismic forces can grow before each wall hinges at its base."""
        concrete, continuity = self.concrete, self.concrete.wall_set.continuity
        moment = concrete.moment[..., concrete.seismic[0]]
        gravity_part, seismic_part = (moment - moment[:, ::-1]) / 2, moment.mean(axis=1).max(axis=1)
        growth = (self._at_nominal_strength[1] - gravity_part.min(axis=2)).max(axis=1) / np.maximum(
            seismic_part, EPSILON
        )
        return continuity.max_below(np.where(continuity.is_critical_section, np.clip(growth, 1.0, 99.0), 0.0))

    @property
    def by_end(self) -> Values:
        """The given values of the equations of each end, as [wall, start or end]."""
        return self._elements[0]

    @cached_property
    def flange_zones(self) -> FlangeZones:
        """The zones of flanges that lie within a special boundary element."""
        concrete = self.concrete
        return find_zones(concrete.flanges, concrete.flange_index, self._elements[1], self._bars)

    @cached_property
    def _elements(self) -> tuple[Values, Mask]:
        """The values of each end, and as [web, flange] the flanges within a special element."""
        concrete, steel, continuity = self.concrete, self.steel, self.concrete.wall_set.continuity
        length = concrete.length[:, None]
        given = (
            concrete.boundary_inputs
            | add_axes(steel.web | steel.hoops | {rules.END_STEEL: self.by_wall[rules.END_STEEL]}, 2)
            | steel.ends
            | {boundary.NEUTRAL_AXIS: self._at_nominal_strength[0]}
        )
        scope = Scope(given)
        at_base = (scope[boundary.USES_DISPLACEMENT] * scope[boundary.BY_DISPLACEMENT])[continuity.critical_section]
        rise = (continuity.base_level - continuity.base_level[continuity.critical_section])[:, None]
        extended = boundary.SPECIAL * at_base * ((rise > 0) & (rise < scope[boundary.ELEMENT_HEIGHT] - EPSILON))
        kind = Scope(given | {boundary.EXTENDED: extended})[boundary.KIND]

        # An element longer than half the wall goes on as the other end's.
        depth = scope[boundary.COMPRESSION_LENGTH] * concrete.is_ductile[:, None]
        overlaps = (kind * (depth > length / 2))[:, ::-1]
        special = np.maximum(kind, overlaps) == boundary.SPECIAL
        flanges = concrete.flanges
        within = (flanges.from_ends <= np.maximum(depth, flanges.thickness.max(axis=1, keepdims=True))[:, None]) & (
            special[:, None] & (flanges.widths > 0)[..., None]
        )
        thickness = flanges.thickness[..., None]
        past_flange = np.where(within, flanges.from_ends + thickness / 2 + boundary.WEB_EXTENSION, 0.0).max(axis=1)
        min_flange_thickness = np.where(within, thickness, np.inf).min(axis=1)
        return given | {
            boundary.EXTENDED: np.maximum(extended, overlaps),
            boundary.MIN_LENGTH: np.where(overlaps > 0, length / 2, past_flange),
            boundary.ELEMENT_THICKNESS: np.minimum(min_flange_thickness, concrete.thickness[:, None]),
            boundary.FLANGE_WIDTH: (within * flanges.widths[..., None]).sum(axis=1),
        }, np.asarray(within.any(axis=2))
