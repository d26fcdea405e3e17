"""Title A put together: from a building and its site to the design effects of the earthquake."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.analysis.degrees_of_freedom import number_dofs
from engine.analysis.drift import centre_drift, edge_ratios
from engine.analysis.gravity import GravityLoads
from engine.analysis.lateral_model import LateralModel
from engine.analysis.mass import floor_weights
from engine.analysis.model_selection import build_model
from engine.analysis.seismic_response import Modes, SeismicResponse, find_modes
from engine.arrays import Floats, Ints, Mask, sum_by
from engine.calc.expression import Quantity, Scope, evaluate, maximum, minimum
from engine.codes.nsr10.hazard.site import Site
from engine.codes.nsr10.hazard.spectrum import BUILDING_HEIGHT, TA
from engine.codes.nsr10.materials.properties import Materials
from engine.codes.nsr10.regularity.as_drawn import AsDrawn
from engine.codes.nsr10.regularity.irregularities import (
    TORSIONAL,
    Irregularity,
    find_irregularities,
    first_change_of_system,
)
from engine.codes.nsr10.seismic.analysis_method import Method, choose_method
from engine.codes.nsr10.seismic.base_shear import (
    LateralForces,
    accidental_eccentricities,
    modal_forces,
    static_forces,
    vertical_distribution,
)
from engine.codes.nsr10.seismic.r_factor import RFactor, basic_factors, find_r_factor, redundancy
from engine.codes.nsr10.settings import seismic_spec
from engine.codes.nsr10.structural_systems import System, system_of
from engine.design.results import Mode, Response, Seismic
from engine.messages import Message
from engine.model.building import Building
from engine.text import _
from engine.units import FACTOR

EDGE_RATIO = Quantity("δmax/δavg", _("Larger edge displacement over the mean"), FACTOR)
AMPLIFICATION = Quantity(
    "Ax", _("Amplification of accidental torsion"), FACTOR, "A.3.6-2", minimum(maximum((EDGE_RATIO / 1.2) ** 2, 1), 3)
)
_ORTHOGONAL_SHARE = 0.3
_LISTED_MASS = 0.9
_LISTED_MODES = 12


@dataclass(frozen=True, eq=False)
class DirectionResponse:
    """The earthquake along one principal direction."""

    static: LateralForces
    cases: tuple[LateralForces, ...]
    """One for each spectrum and each model that the building must pass under. The governing spectrum is first."""
    edge_ratios: Floats
    amplification: Floats
    reduction: float

    @property
    def forces(self) -> LateralForces:
        return self.cases[0]

    def envelope(self, measure: Callable[[SeismicResponse], Floats]) -> Floats:
        return np.asarray(np.max([measure(case.shaking) for case in self.cases], axis=0))


@dataclass(frozen=True, eq=False)
class SeismicAnalysis:
    response: Response
    site: Site
    systems: list[System]
    irregularities: tuple[Irregularity, ...]
    reduction: RFactor
    method: Method
    modes: Modes | None
    directions: tuple[DirectionResponse, ...]
    drawn: AsDrawn

    @property
    def present(self) -> frozenset[str]:
        return frozenset(item.type for item in self.irregularities if item.present)

    @property
    def regular(self) -> bool:
        return not any(item.counts for item in self.irregularities)

    @property
    def columns_orthogonal(self) -> bool:
        """A.3.6.3.1: whether columns take 100 % one way with 30 % the other."""
        return self.site.hazard != "low" and any(self.response.model.dofs.diaphragms)

    @property
    def orthogonal(self) -> bool:
        return self.columns_orthogonal and bool(self.present & {*TORSIONAL, "5P"})

    @cached_property
    def storey_loads(self) -> Floats:
        """Unfactored dead and live load at the foot of each storey."""
        building = self.response.building
        return sum_by(building.arrays.floor, self.response.gravity.axial.sum(axis=1), len(building.storeys))

    @cached_property
    def stability(self) -> Floats:
        """A.6.2-2, as [storey, direction]."""
        shakings = [direction.forces.shaking for direction in self.directions]
        per_shear = [
            shaking.direct(centre_drift(shaking.model, shaking.direction)) / shaking.storey_shears
            for shaking in shakings
        ]
        return np.column_stack(per_shear) * (self.storey_loads / self.response.building.heights)[:, None]

    @cached_property
    def second_order(self) -> Floats:
        """A.6.2.3. Past Q = 0.9 it is held finite, and the check on Q fails."""
        return np.where(self.stability > 0.1, 1 / (1 - np.minimum(self.stability, 0.9)), 1.0)

    def effects(self, quantity: Callable[[LateralModel], Floats], floors: Ints, orthogonal: bool) -> Floats:
        """The size of E = Fs / R for each row of a map, as [row, direction], with torsion and P-delta."""
        # A storey's forces come from those above it too, so it takes their largest factor.
        second_order = np.maximum.accumulate(self.second_order[::-1], axis=0)[::-1][floors]
        sizes = second_order * np.column_stack(
            [
                direction.envelope(lambda shaking: shaking.with_torsion(quantity(shaking.model))) / direction.reduction
                for direction in self.directions
            ]
        )
        return sizes + _ORTHOGONAL_SHARE * sizes[:, ::-1] if orthogonal else sizes


def _strongest_first(cases: list[LateralForces]) -> list[LateralForces]:
    return sorted(cases, key=lambda case: -case.base_shear)


def analyse_seismic(
    building: Building, site: Site, materials: Materials, gravity: GravityLoads, drawn: AsDrawn
) -> SeismicAnalysis:
    """The seismic analysis: irregularities, R, the method, and the response along each principal direction."""
    choices = seismic_spec(building.specs)
    floors = floor_weights(building, gravity.own_weight)
    weights = np.array([floor.total for floor in floors])
    pattern = vertical_distribution(building, weights, evaluate(TA, {BUILDING_HEIGHT: building.levels[-1]}))
    name = building.specs.analysis.model or "cantilever"
    moduli = materials.moduli
    model = build_model(name, building, number_dofs(building, floors), moduli, pattern)
    by_kind = [system_of(kind.type.spec, site.hazard) for kind in materials.kinds]
    systems = [by_kind[kind] for kind in materials.of_wall.tolist()]

    static = [
        _strongest_first([static_forces(model, axis, spectrum) for spectrum in site.spectra])[0]
        for axis in building.axes
    ]
    irregularities = find_irregularities(
        building, site, choices, [case.shaking for case in static], weights, drawn, systems
    )
    counted = frozenset(item.type for item in irregularities if item.counts)

    def push_without(axis: int) -> Callable[[Mask], SeismicResponse]:
        def push(lost: Mask) -> SeismicResponse:
            weakened = build_model(name, building, model.dofs, moduli.scaled(np.where(lost, 1e-6, 1.0)), pattern)
            return static_forces(weakened, building.axes[axis], static[axis].spectrum).shaking

        return push

    regular_in_plan = not any(item.present and item.in_plan for item in irregularities)
    redundancies = [
        redundancy(static[axis].shaking, axis, systems, drawn.wall_strength, push_without(axis), regular_in_plan)
        for axis in range(2)
    ]
    reduction = find_r_factor(basic_factors(building, systems), irregularities, redundancies, choices)
    mixed = first_change_of_system(building, systems) is not None
    method = choose_method(building, site, counted, max(case.model_period for case in static), mixed)
    modes = find_modes(model) if method.name == "modal" else None
    messages = [*gravity.takedown.messages, *site.messages, *reduction.messages]

    def along(axis: Floats, on: LateralModel | Modes) -> list[LateralForces]:
        if isinstance(on, Modes):
            return _strongest_first([modal_forces(on, axis, spectrum, not counted) for spectrum in site.spectra])
        return _strongest_first([static_forces(on, axis, spectrum) for spectrum in site.spectra])

    bounds: list[LateralModel | Modes] = [modes or model]
    if modes and counted & {"2P", "3P"} and any(model.dofs.diaphragms):
        bounds.append(
            find_modes(build_model(name, building, number_dofs(building, floors, all_flexible=True), moduli, pattern))
        )
        text = _(
            "A.5.2.1 asks for a model with deformable floors, which Aparejo lacks. It is bounded: each force and "
            "drift is the larger of those with rigid and with fully flexible floors."
        )
        messages.append(Message("warning", "diaphragm-bounded", text))

    directions = []
    for axis, push, full in zip(building.axes, static, reduction.values, strict=True):
        ratios = edge_ratios(push.shaking)[1]
        amplification = Scope({EDGE_RATIO: ratios})[AMPLIFICATION] if counted & TORSIONAL else np.ones_like(ratios)
        shift = accidental_eccentricities(building, axis) * amplification
        cases = tuple(
            replace(case, shaking=case.shaking.with_accidental_torsion(shift))
            for bound in bounds
            for case in along(axis, bound)
        )
        directions.append(
            DirectionResponse(
                push, cases, ratios, amplification, cases[0].spectrum.reduction(float(full), cases[0].period)
            )
        )

    turned = bool(building.principal_angle)
    reported = [along(axis, bounds[0])[0] for axis in np.eye(2)] if turned else [each.forces for each in directions]
    x, y = (
        Seismic(case.period, case.sa, case.base_shear, each.reduction)
        for case, each in zip(reported, directions, strict=True)
    )
    shears = np.column_stack([case.shaking.direct(model.shear) for case in reported])
    response = Response(
        building, gravity, tuple(floors), model, method.name, x, y, _listed(modes), shears, tuple(messages)
    )
    return SeismicAnalysis(response, site, systems, irregularities, reduction, method, modes, tuple(directions), drawn)


def _listed(modes: Modes | None) -> tuple[Mode, ...]:
    """The first twelve, or as many as reach 90 % of the mass both ways."""
    if modes is None:
        return ()
    ratios = np.column_stack([modes.mass_ratios(axis) for axis in np.eye(2)])
    count = max(_LISTED_MODES, int((np.cumsum(ratios, axis=0).min(axis=1) < _LISTED_MASS).sum()) + 1)
    return tuple(
        Mode(float(period), (float(x), float(y))) for period, (x, y) in zip(modes.periods[:count], ratios, strict=False)
    )
