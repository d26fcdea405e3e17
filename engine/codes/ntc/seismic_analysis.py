"""From a building and its site to the reduced seismic response in each principal direction."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from engine.analysis.degrees_of_freedom import number_dofs
from engine.analysis.direct_shear import direct_shear_response
from engine.analysis.gravity import GravityLoads
from engine.analysis.lateral_model import LateralModel
from engine.analysis.mass import floor_weights
from engine.analysis.model_selection import build_model
from engine.analysis.seismic_response import Modes, SeismicResponse, find_modes, rayleigh_period, static_response
from engine.arrays import Floats, sum_by, sum_from_top
from engine.codes.ntc import symbols as s
from engine.codes.ntc.as_drawn import measure_as_drawn
from engine.codes.ntc.edition import Edition, Regularity, Simplified, StoreyProperties
from engine.codes.ntc.materials import Materials
from engine.codes.ntc.settings import strip_thickness
from engine.codes.ntc.spectrum import Spectrum
from engine.codes.ntc.torsion import Rigidity, Torsion, find_rigidity, find_torsion
from engine.design.load_tables import wall_subjects
from engine.design.results import Mode, Response, Seismic
from engine.model.building import Building
from engine.model.geometry import EPSILON
from engine.units import GRAVITY

ORTHOGONAL_SHARE = 0.3
_LISTED_MASS, _LISTED_MODES = 0.9, 12


@dataclass(frozen=True, eq=False)
class DirectionResponse:
    """The earthquake along one direction. Forces are reduced, and have no load factor."""

    period: float
    read_at: float
    """The period at which the spectrum is read."""
    static_forces: Floats
    modal: SeismicResponse
    """Before any scaling."""
    least_shear: float
    scale: float
    design: SeismicResponse
    """In a static run the floors are held from turning, and FAT brings in all the torsion."""
    elastic: SeismicResponse
    """At the centres of mass, scaled as `design` is."""
    sa: float
    reduction: float

    @cached_property
    def storey_shears(self) -> Floats:
        return self.design.storey_shears


@dataclass(frozen=True, eq=False)
class SeismicAnalysis:
    edition: Edition
    response: Response
    spectrum: Spectrum
    regularity: Regularity
    modes: Modes
    directions: tuple[DirectionResponse, ...]
    rigidity: Rigidity
    torsion: Torsion
    static_height: float
    """The tallest building that the static method may serve; zero if it may serve none."""
    simplified: Simplified | None

    @property
    def weights(self) -> Floats:
        return np.array([floor.total for floor in self.response.floors])

    @cached_property
    def storey_shears(self) -> Floats:
        return np.column_stack([along.storey_shears for along in self.directions])

    def direct(self, quantity: Floats) -> Floats:
        """Each row of a map as [row, direction]: signed in a static run, and a size in a modal one."""
        signed = self.response.method != "modal"
        return np.column_stack(
            [along.design.signed(quantity) if signed else along.design.direct(quantity) for along in self.directions]
        )

    @cached_property
    def _twists(self) -> Floats:
        """As [direction, freedom]: displacements under accidental torsion, turning as the static torsion does."""
        model, rigidity = self.response.model, self.rigidity
        side = np.where((rigidity.eccentricity * self.storey_shears).sum(axis=0) < 0, -1, 1) * (-1, 1)
        torques = np.zeros((model.dofs.count, 2))
        for body, torque in zip(model.dofs.diaphragms, floor_forces(self._accidental_torques()) * side, strict=True):
            if body is not None:
                torques[body.rotation_dof] = torque
        return np.asarray((model.flexibility @ torques).T)

    def _accidental_torques(self) -> Floats:
        """As [storey, direction]. A floor that is rigid in part takes the force and the width of that part."""
        building, shears = self.response.building, self.storey_shears
        shares = self.edition.accidental_shares(len(shears))
        torques = np.vstack([shears * (shares * self.rigidity.twists)[:, None] * self.rigidity.width, np.zeros(2)])
        for floor, body in reversed(list(enumerate(self.response.model.dofs.diaphragms))):
            if body is not None and not body.covers_floor:
                flexible = floor_forces(shears)[floor] * (1 - body.weight / self.weights[floor])
                width = np.ptp(rigid_extent(building, floor), axis=0)[::-1]
                torques[floor] = np.maximum((shears[floor] - flexible) * shares[floor] * width, torques[floor + 1])
        return np.asarray(torques[:-1])

    def in_three_dimensions(self, quantity: Floats) -> Floats:
        """The size of each row of a map at the worse design eccentricity, as [row, direction], with no FAT."""
        direct, accidental = self.direct(quantity), quantity @ self._twists.T
        if self.response.method == "modal":
            return np.asarray(direct + np.abs(accidental))
        free = np.column_stack([along.elastic.signed(quantity) / along.reduction for along in self.directions])
        if any(body is not None and not body.covers_floor for body in self.response.model.dofs.diaphragms):
            # The walls under the flexible part blur which way the rigid part turns, so both ways are taken.
            return np.asarray(np.abs([direct, 1.5 * free - 0.5 * direct, free]).max(axis=0) + np.abs(accidental))
        return np.asarray(np.abs([direct, 1.5 * free - 0.5 * direct + accidental, free - accidental]).max(axis=0))

    @cached_property
    def wall_shears(self) -> Floats:
        if self.simplified is None:
            return self.direct(self.response.model.shear)
        return _by_area(self.response.building, self.simplified.areas, self.storey_shears)


def rigid_extent(building: Building, floor: int) -> Floats:
    """The reach of a floor's rigid slabs, as [least or greatest, principal direction]."""
    corners = shapely.get_coordinates([slab.shape for slab in building.storeys[floor].slabs if not slab.flexible])
    along = corners @ building.axes.T
    return np.array([along.min(axis=0), along.max(axis=0)])


def _edge_ratios(static: SeismicResponse, axis: int, weights: Floats) -> Floats:
    """For each floor, the larger displacement of its two edges over their mean; 1 if it is mostly flexible."""
    building, dofs = static.model.building, static.model.dofs
    ratios = np.ones(len(weights))
    for floor, body in enumerate(dofs.diaphragms):
        if body is not None and body.weight >= weights[floor] / 2:
            edges = rigid_extent(building, floor)[:, 1 - axis, None] * building.axes[1 - axis]
            moved = static.signed(dofs.at_points(floor, edges, building.axes[axis]))
            ratios[floor] = np.abs(moved).max() / max(abs(moved.mean()), np.abs(moved).max() / 100)
    return ratios


def _by_area(building: Building, areas: Floats, storey_shears: Floats) -> Floats:
    walls = building.arrays
    totals = sum_by(walls.floor, areas[:, None] * building.alignment, len(storey_shears))
    return np.asarray(areas[:, None] * (walls.direction @ building.axes.T) * (storey_shears / totals)[walls.floor])


def _pattern(weights: Floats, levels: Floats, power: int = 1) -> Floats:
    """Floor forces that add up to the weight."""
    shares = weights * levels**power
    return np.asarray(shares * weights.sum() / shares.sum())


def _along(
    edition: Edition, spectrum: Spectrum, modes: Modes, axis: Floats, method: str, coefficient: float | None
) -> DirectionResponse:
    model = modes.model
    building, options = model.building, model.building.specs.analysis
    weights = model.dofs.floor_masses(axis) * GRAVITY
    linear = _pattern(weights, building.levels)
    period = (
        float(modes.periods[modes.fundamental(axis)]) if method == "modal" else rayleigh_period(model, axis, linear)
    )
    read_at = period if edition.use_period or method == "modal" else spectrum.given[s.TA]
    scope = spectrum.at(read_at)
    sa, reduction = float(scope[spectrum.ordinate]), float(scope[spectrum.reduction])
    forces = linear * sa / reduction
    if read_at > spectrum.given[s.TB]:
        first, second = edition.long_period_terms(spectrum, read_at)
        sa = max(sa, spectrum.given[s.A0] * edition.floors_long_periods)
        forces = (first * linear + second * _pattern(weights, building.levels, 2)) * sa / reduction
    if coefficient is not None:
        forces, sa, reduction = linear * coefficient, coefficient * spectrum.given[s.Q], spectrum.given[s.Q]
    modal = modes.spectral_response(axis, spectrum.reduced, options.combination)
    least = float(scope[edition.least_shear(spectrum)] * weights.sum())
    scale = max(1.0, least / float(modal.storey_shears[0])) if options.scaling else 1.0
    if method == "modal":
        design, elastic = (
            modal.scaled(scale),
            modes.spectral_response(axis, spectrum.elastic, options.combination).scaled(scale),
        )
    else:
        design, elastic = direct_shear_response(model, axis, forces), static_response(model, axis, forces * reduction)
    return DirectionResponse(period, read_at, forces, modal, least, scale, design, elastic, sa, reduction)


def _rigidity(model: LateralModel, forces: Floats, mass_centres: Floats) -> Rigidity:
    shifts = [
        direct_shear_response(model, axis, column) for axis, column in zip(model.building.axes, forces.T, strict=True)
    ]
    return find_rigidity(shifts, forces, mass_centres)


def floor_forces(storey_shears: Floats) -> Floats:
    return np.asarray(-np.diff(storey_shears, axis=0, append=0.0))


def analyse_seismic(
    building: Building, edition: Edition, materials: Materials, gravity: GravityLoads
) -> SeismicAnalysis:
    specs = building.specs
    floors = floor_weights(building, gravity.own_weight)
    weights, centres = np.array([floor.total for floor in floors]), np.array([floor.centre for floor in floors])
    linear = _pattern(weights, building.levels)
    model = build_model(
        specs.analysis.model or "wide-column",
        building,
        number_dofs(building, floors),
        materials.moduli,
        linear,
        strip_thickness(building),
    )
    surveyed = _rigidity(model, np.column_stack([linear, linear]), centres)
    survey = StoreyProperties(
        building,
        weights,
        centres,
        surveyed,
        measure_as_drawn(building, surveyed, materials.moduli, materials[s.VM]),
        np.column_stack(
            [_edge_ratios(static_response(model, building.axes[axis], linear), axis, weights) for axis in (0, 1)]
        ),
    )
    regularity = edition.regularity(survey)
    spectrum = edition.spectrum(building, regularity)
    static_height = regularity.static_allowed * (20.0 + 10 * regularity.regular + 10 * edition.on_firm_ground())
    method = specs.analysis.method
    if method == "auto":
        method = "static" if building.levels[-1] <= static_height + EPSILON else "modal"
    simplified = edition.simplified(survey) if method == "simplified" else None
    modes = find_modes(model)

    def along(axis: Floats) -> DirectionResponse:
        return _along(edition, spectrum, modes, axis, method, simplified.coefficient if simplified else None)

    directions = tuple(map(along, building.axes))
    rigidity = _rigidity(model, np.column_stack([each.static_forces for each in directions]), centres)
    twisting = replace(rigidity, twists=rigidity.twists & (simplified is None))
    accidental = edition.accidental_shares(len(weights))
    torsion = find_torsion(
        twisting, wall_subjects(building), accidental, method == "static", edition.clauses["torsion"]
    )

    reported = tuple(map(along, np.eye(2))) if building.principal_angle and not simplified else directions
    x, y = (Seismic(each.period, each.sa, float(each.elastic.storey_shears[0]), each.reduction) for each in reported)
    if simplified:
        elastic = sum_from_top(np.column_stack([each.static_forces * each.reduction for each in directions]))
        shears = np.abs(_by_area(building, simplified.areas, elastic) @ building.axes)
    else:
        shears = np.column_stack([each.elastic.direct(model.shear) for each in reported])
    listed = listed_modes(modes) if method == "modal" else ()
    response = Response(
        building, gravity, tuple(floors), model, method, x, y, listed, shears, gravity.takedown.messages
    )
    return SeismicAnalysis(
        edition, response, spectrum, regularity, modes, directions, rigidity, torsion, static_height, simplified
    )


def listed_modes(modes: Modes) -> tuple[Mode, ...]:
    """The first twelve, or as many as reach 90 % of the weight both ways."""
    ratios = np.column_stack([modes.mass_ratios(axis) for axis in np.eye(2)])
    count = max(_LISTED_MODES, int((np.cumsum(ratios, axis=0).min(axis=1) < _LISTED_MASS).sum()) + 1)
    return tuple(
        Mode(float(period), (float(x), float(y))) for period, (x, y) in zip(modes.periods[:count], ratios, strict=False)
    )
