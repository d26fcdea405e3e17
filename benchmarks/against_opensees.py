"""Compares random buildings with OpenSeesPy: `python benchmarks/against_opensees.py`.

OpenSeesPy is the `opensees` extra. On Debian it needs libblas3, liblapack3 and libgfortran5.
"""

import numpy as np
from buildings import ELASTIC_MODULUS, project, rooms
from opensees_model import GRAVITY, Frame

import aparejo

BUILDINGS = 12


def spectrum(period: float) -> float:
    """The NSR-10 spectral acceleration in g for Aa = Av = 0.25 on soil D, below TL."""
    return min(0.8125, 1.2 * 0.25 * 1.9 / period)


def modal_shears(frame: Frame, periods: np.ndarray, shapes: np.ndarray) -> np.ndarray:
    """The walls' shears combined by CQC, as [wall, earthquake along x or y]."""
    masses = np.array(frame.masses)
    unit = np.array([frame.solve(masses * shape)[1] / (masses * shape**2).sum() for shape in shapes])
    ratio = np.divide.outer(periods, periods)
    correlation = 0.02 * (1 + ratio) * ratio**1.5 / ((1 - ratio**2) ** 2 + 0.01 * ratio * (1 + ratio) ** 2)
    sa = np.array([spectrum(period) * GRAVITY for period in periods])
    by_axis = [unit * ((masses * shapes)[:, :, axis].sum(axis=1) * sa)[:, None] for axis in (0, 1)]
    return np.column_stack([np.sqrt(np.einsum("iw,ij,jw->w", modal, correlation, modal)) for modal in by_axis])


def compare(seed: int, model: str) -> tuple[float, float, float]:
    """The worst error in periods, that in wall shears as a share of the largest, and the first period."""
    storeys = 2 + seed % 5
    response = aparejo.analyse(project(rooms(seed, 2, 1 + seed % 2, skew=True), storeys, model))
    frame = Frame(response.building, ELASTIC_MODULUS, coupled=model == "wide-column")
    periods, shapes = frame.all_modes()
    ours = np.array([mode.period for mode in response.modes])
    shears = modal_shears(frame, periods, shapes)
    return (
        np.abs(ours / periods[: len(ours)] - 1).max(),
        np.abs(response.shear_elastic - shears).max() / shears.max(),
        ours[0],
    )


if __name__ == "__main__":
    first_periods = {}
    for name in ("cantilever", "wide-column"):
        period, shear, first_periods[name] = np.array([compare(seed, name) for seed in range(BUILDINGS)]).T
        print(f"{name}: periods within {period.max():.4%}, modal wall shears within {shear.max():.4%} of the largest")
    plans = [(rooms(seed, 2, 1 + seed % 2, skew=True), 2 + seed % 5) for seed in range(BUILDINGS)]
    first_periods["storey"] = np.array([aparejo.analyse(project(*plan, "storey")).modes[0].period for plan in plans])
    for name in ("storey", "wide-column"):
        ratios = first_periods[name] / first_periods["cantilever"]
        print(f"{name}: first period {ratios.min():.2f} to {ratios.max():.2f} of the cantilever model's")
