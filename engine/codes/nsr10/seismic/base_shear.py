"""A.4 and A.5: the seismic forces along one direction, by the static or the modal method."""

from dataclasses import dataclass

import numpy as np

from engine.analysis.lateral_model import LateralModel
from engine.analysis.seismic_response import Modes, SeismicResponse, rayleigh_period, static_response
from engine.arrays import Floats
from engine.calc.expression import Quantity, Scope, evaluate, maximum, minimum
from engine.codes.nsr10.hazard.spectrum import (
    BUILDING_HEIGHT,
    CU,
    FV,
    MIN_CU,
    MODEL_PERIOD,
    PERIOD,
    SA,
    TA,
    Spectrum,
)
from engine.model.building import Building
from engine.text import _
from engine.units import FACTOR, GRAVITY, KN

ACCIDENTAL_ECCENTRICITY = 0.05  # A.3.6.7.1
MIN_STORAGE_LOAD = 6.0  # Table B.4.2.1-1, light storage

WEIGHT = Quantity("W", _("Seismic weight"), KN, "A.4.3")
EXPONENT = Quantity("k", _("Exponent of the height"), FACTOR, "A.4.3.2", minimum(maximum(0.75 + 0.5 * PERIOD, 1), 2))
STATIC_SHEAR = Quantity("Vs", _("Static base shear"), KN, "A.4.3-1", SA * WEIGHT)
MODAL_SHEAR = Quantity("Vt", _("Modal base shear"), KN, "A.5.4.4")
MIN_SHARE = Quantity("", _("Least share of Vs"), clause="A.5.4.5")
SCALE = Quantity("", _("Scale factor"), FACTOR, "A.5.4.5", maximum(MIN_SHARE * STATIC_SHEAR / MODAL_SHEAR, 1))


@dataclass(frozen=True, eq=False)
class LateralForces:
    spectrum: Spectrum
    model_period: float
    period: float
    static_shear: float
    shaking: SeismicResponse
    modal_shear: float | None = None
    scale: float = 1.0
    least_shear: float = 0.0

    @property
    def sa(self) -> float:
        return float(self.spectrum(self.period))

    @property
    def base_shear(self) -> float:
        return self.static_shear if self.modal_shear is None else self.modal_shear * self.scale


def storage_live_load(live: float) -> float:
    """The live load that counts as mass (A.4.3): a quarter of one as great as a store's, and none of any other."""
    return 0.25 * live if live >= MIN_STORAGE_LOAD else 0.0


def period_inputs(spectrum: Spectrum, height: float) -> dict[Quantity, float]:
    """A user's spectrum may come without Fv, and then Cu takes its least value."""
    return {BUILDING_HEIGHT: height, **spectrum.given, **({} if FV in spectrum.given else {CU: MIN_CU})}


def vertical_distribution(building: Building, weights: Floats, period: float) -> Floats:
    """A.4.3-3: each floor's share of the base shear."""
    shares = weights * building.levels ** evaluate(EXPONENT, {PERIOD: period})
    return np.asarray(shares / shares.sum())


def accidental_eccentricities(building: Building, direction: Floats) -> Floats:
    across = np.array([[-direction[1], direction[0]]])
    return ACCIDENTAL_ECCENTRICITY * np.array([np.ptp(storey.extent(across)) for storey in building.storeys])


def static_forces(model: LateralModel, direction: Floats, spectrum: Spectrum) -> LateralForces:
    building = model.building
    weights = model.dofs.floor_masses(direction) * GRAVITY
    given = period_inputs(spectrum, building.levels[-1])
    period = evaluate(TA, given)
    # The pattern depends on the period, and the period barely on the pattern (A.4.2.3).
    for _round in range(3):
        model_period = rayleigh_period(model, direction, vertical_distribution(building, weights, period))
        period = evaluate(PERIOD, given | {MODEL_PERIOD: model_period})
    shear = evaluate(STATIC_SHEAR, {SA: float(spectrum(period)), WEIGHT: weights.sum()})
    shaking = static_response(model, direction, shear * vertical_distribution(building, weights, period))
    return LateralForces(
        spectrum,
        model_period,
        period,
        shear,
        shaking.with_accidental_torsion(accidental_eccentricities(building, direction)),
    )


def min_modal_share(regular: bool) -> float:
    return 0.8 if regular else 0.9


def modal_forces(
    modes: Modes, direction: Floats, spectrum: Spectrum, regular: bool, combination: str | None = None
) -> LateralForces:
    """Every mode is used, so the 90 % of A.5.4.2 is always reached."""
    building = modes.model.building
    options = building.specs.analysis
    model_period = float(modes.periods[modes.fundamental(direction)])
    period = evaluate(PERIOD, period_inputs(spectrum, building.levels[-1]) | {MODEL_PERIOD: model_period})
    shaking = modes.spectral_response(direction, spectrum, combination or options.combination)
    modal_shear = float(shaking.storey_shears[0])
    scope = Scope(
        {
            SA: spectrum(period),
            WEIGHT: modes.model.dofs.floor_masses(direction).sum() * GRAVITY,
            MODAL_SHEAR: modal_shear,
            MIN_SHARE: min_modal_share(regular),
        }
    )
    scale = float(scope[SCALE]) if options.scaling else 1.0
    twisted = shaking.scaled(scale).with_accidental_torsion(accidental_eccentricities(building, direction))
    static_shear = float(scope[STATIC_SHEAR])
    least = min_modal_share(regular) * static_shear
    return LateralForces(spectrum, model_period, period, static_shear, twisted, modal_shear, scale, least)
