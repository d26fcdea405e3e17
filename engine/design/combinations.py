"""Load combinations, and the forces in each wall under them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter

import numpy as np

from engine.analysis.floor_loads import DEAD, LIVE
from engine.analysis.gravity import GravityLoads
from engine.analysis.lateral_model import LateralModel
from engine.arrays import Floats, Ints

WallEffect = Callable[[LateralModel], Floats]
"""Picks from a lateral model the transformation from its displacements to one force in each wall."""


@dataclass(frozen=True)
class LoadCombination:
    """The load factors of one combination."""

    name: str
    dead: float
    live: float = 0.0
    roof_live: float = 0.0
    seismic_live: float = 0.0
    """The factor on the live load that is present during an earthquake."""
    earthquake: tuple[float, float] = (0.0, 0.0)
    """The signed factors on the earthquake along each principal direction."""


@dataclass(frozen=True, eq=False)
class WallForces:
    """Factored in-plane forces as [wall, combination]. Compression is positive; the others are absolute values."""

    names: list[str]
    axial: Floats
    """The axial load at the base of the wall."""
    top_axial: Floats
    shear: Floats
    """The shear, which comes from the earthquake alone."""
    base_moment: Floats
    top_moment: Floats
    seismic_axial: Floats
    """The part of `axial` that the earthquake causes, with its sign."""
    seismic_moments: Floats
    """The largest moment from the earthquake alone, as [wall, base or top]."""

    def select(self, rows: Ints) -> "WallForces":
        """The forces in some of the walls."""
        return replace(self, **{name: values[rows] for name, values in vars(self).items() if name != "names"})


def gravity_factors(combinations: Sequence[LoadCombination]) -> Floats:
    """The load factors as [DEAD or LIVE or ROOF_LIVE, combination]."""
    return np.array([(each.dead, each.live, each.roof_live) for each in combinations], dtype=float).T


def combine_forces(
    combinations: Sequence[LoadCombination],
    gravity: GravityLoads,
    seismic: Callable[[WallEffect], Floats],
    with_seismic_live: GravityLoads | None = None,
) -> WallForces:
    """The forces in each wall. `seismic` gives the factored earthquake's part of one, as [wall, combination].

    `with_seismic_live` is needed by combinations that have a factor on that load. The moment from eccentric gravity
    load is always added to the seismic one.
    """
    factors = gravity_factors(combinations)
    load, eccentric = gravity.axial @ factors, gravity.moment @ factors
    if any(present := [each.seismic_live for each in combinations]):
        assert with_seismic_live is not None
        load += np.outer(with_seismic_live.axial[:, LIVE], present)
        eccentric += np.outer(with_seismic_live.moment[:, LIVE], present)
    axial, shear, base, top = (seismic(attrgetter(name)) for name in ("axial", "shear", "base_moment", "top_moment"))
    return WallForces(
        names=[each.name for each in combinations],
        axial=load + axial,
        top_axial=load + axial - np.outer(gravity.own_weight, factors[DEAD]),
        shear=np.abs(shear),
        base_moment=np.abs(eccentric) + np.abs(base),
        top_moment=np.abs(eccentric) + np.abs(top),
        seismic_axial=axial,
        seismic_moments=np.abs([base, top]).max(axis=2).T,
    )
