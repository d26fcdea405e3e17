"""The load combinations, and each wall's forces under them."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from engine.analysis.gravity import DEAD, LIVE, accumulate_loads
from engine.arrays import Floats, Mask
from engine.codes.ntc.seismic_analysis import ORTHOGONAL_SHARE, SeismicAnalysis
from engine.codes.ntc.settings import ChecksSpec, section
from engine.model.building import Building

SEISMIC_FACTOR, FAVOURABLE_FACTOR = 1.1, 0.9
_SIGNS = np.array(
    [np.roll([main, ORTHOGONAL_SHARE * other], axis) for axis, main, other in product((0, 1), (1, -1), (1, -1))]
)
"""As [case, direction]: all of the earthquake one way, with 30 % of it the other."""


@dataclass(frozen=True)
class Combination:
    number: int
    family: str
    dead: float
    live: float = 0.0
    instantaneous: float = 0.0
    case: int | None = None
    """Its row of signs, if it has an earthquake."""

    @property
    def seismic(self) -> Floats:
        return np.zeros(2) if self.case is None else SEISMIC_FACTOR * _SIGNS[self.case]

    @property
    def name(self) -> str:
        if self.case is None:
            return f"C{self.number}: {self.dead:g}D+{self.live:g}Lm"
        terms = sorted(zip(_SIGNS[self.case].tolist(), "xy", strict=True), key=lambda term: -abs(term[0]))
        quake = "".join(f"{share:+g}".replace("1", "") + f"E{axis}" for share, axis in terms)
        if self.instantaneous:
            return f"C{self.number}: {SEISMIC_FACTOR:g}(D+La{quake})"
        return f"C{self.number}: {self.dead:g}D+{SEISMIC_FACTOR:g}({quake.removeprefix('+')})"

    def is_among(self, chosen: tuple[str, ...]) -> bool:
        direction = "" if self.case is None else "xy"[int(np.abs(_SIGNS[self.case]).argmax())]
        return not chosen or bool({"all", self.family, direction, f"C{self.number}"} & set(chosen))


def all_combinations(gravity_factors: tuple[float, float]) -> list[Combination]:
    cases = range(len(_SIGNS))
    return [
        Combination(1, "gravity", *gravity_factors),
        *(Combination(2 + case, "seismic", SEISMIC_FACTOR, 0.0, SEISMIC_FACTOR, case) for case in cases),
        *(Combination(2 + len(cases) + case, "uplift", FAVOURABLE_FACTOR, case=case) for case in cases),
    ]


def chosen_mask(building: Building, combinations: list[Combination]) -> Mask:
    chosen = section(building.specs, ChecksSpec).combinations
    return np.array([combination.is_among(chosen) for combination in combinations])


def seismic_cases(earthquake: SeismicAnalysis, quantity: Floats) -> Floats:
    """A map's effects on each wall, with torsion and both components, as [wall, case].

    FAT is exact for one storey. In more it can fall short, most of all in axial force, so the 3D solution is a floor.
    """
    model = earthquake.response.model
    cases = _amplified(earthquake, earthquake.wall_shears if quantity is model.shear else earthquake.direct(quantity))
    if earthquake.simplified:
        return cases
    least = earthquake.in_three_dimensions(quantity) @ np.abs(_SIGNS.T)
    reached = np.abs(cases).reshape(len(cases), 2, -1).max(axis=2).repeat(len(_SIGNS) // 2, axis=1)
    return np.asarray(
        cases + np.sign(np.where(cases == 0, _SIGNS.sum(axis=1), cases)) * np.maximum(least - reached, 0.0)
    )


def _amplified(earthquake: SeismicAnalysis, direct: Floats) -> Floats:
    rigidity, torsion, shears = earthquake.rigidity, earthquake.torsion, earthquake.storey_shears
    rows, axis = np.arange(len(direct)), rigidity.axis
    amplified = torsion.factors.values[:, None] * (direct @ _SIGNS.T)
    # FAT leaves out the torsion of the earthquake across the wall, which acts either way.
    crosswise = torsion.crosswise * (shears[:, ::-1] / shears)[rigidity.floor, axis] * np.abs(direct[rows, axis])
    across = _SIGNS.T[1 - axis]
    return np.asarray(
        amplified + np.sign(np.where(amplified == 0, across, amplified)) * np.abs(across) * crosswise[:, None]
    )


@dataclass(frozen=True, eq=False)
class WallForces:
    """As [wall, combination], for the combinations that are checked. Compression is positive."""

    names: list[str]
    axial: Floats
    top_axial: Floats
    unfactored_axial: Floats
    """At the head, where it is least."""
    shear: Floats
    base_moment: Floats
    top_moment: Floats
    service_axial: Floats
    """By wall: dead and instantaneous live load, at the head."""
    seismic_sizes: tuple[Floats, ...]
    """By wall: the largest factored shear, foot moment and head moment from the earthquake."""
    seismic_axial: Floats


def wall_forces(earthquake: SeismicAnalysis, combinations: list[Combination]) -> WallForces:
    response = earthquake.response
    gravity, model = response.gravity, response.model
    instant = accumulate_loads(response.building, gravity.takedown.with_seismic_live(), gravity.own_weight)
    factors = np.array([(each.dead, each.live, each.instantaneous) for each in combinations]).T
    picks = np.array([[each.case == case for each in combinations] for case in range(len(_SIGNS))], dtype=float)

    def of_gravity(greatest: Floats, instantaneous: Floats) -> Floats:
        loads = [greatest[:, DEAD], greatest[:, LIVE:].sum(axis=1), instantaneous[:, LIVE:].sum(axis=1)]
        return np.asarray(np.column_stack(loads) @ factors)

    maps = (model.axial, model.shear, model.base_moment, model.top_moment)
    axial, shear, foot, head = (SEISMIC_FACTOR * seismic_cases(earthquake, each) @ picks for each in maps)
    load, service = of_gravity(gravity.axial, instant.axial) + axial, instant.axial.sum(axis=1)
    eccentric = np.abs(of_gravity(gravity.moment, instant.moment))
    return WallForces(
        names=[each.name for each in combinations],
        axial=load,
        top_axial=load - np.outer(gravity.own_weight, factors[0]),
        unfactored_axial=(service - gravity.own_weight)[:, None] + axial / SEISMIC_FACTOR,
        shear=np.abs(shear),
        base_moment=eccentric + np.abs(foot),
        top_moment=eccentric + np.abs(head),
        service_axial=service - gravity.own_weight,
        seismic_sizes=tuple(np.abs(effect).max(axis=1) for effect in (shear, foot, head)),
        seismic_axial=np.abs(axial).max(axis=1),
    )
