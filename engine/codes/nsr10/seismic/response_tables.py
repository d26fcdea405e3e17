"""The response as an engineer looks at it: modes, wall forces, and profiles up the building."""

from collections.abc import Callable

import numpy as np

from engine.analysis.lateral_model import LateralModel
from engine.arrays import Floats
from engine.calc.chart import Chart, Diagrams, Series
from engine.calc.checks import Subject
from engine.calc.expression import Quantity
from engine.calc.table import Table
from engine.codes.nsr10.seismic.analysis import SeismicAnalysis
from engine.codes.nsr10.seismic.drift import DRIFT_LIMIT, DRIFT_RATIO
from engine.codes.nsr10.seismic.force_tables import DIRECTIONS, OVERTURNING, STOREY_SHEAR
from engine.design.load_tables import LEVEL, wall_diagrams, wall_subjects
from engine.design.mode_tables import add_mass_shares
from engine.design.results import DRIFTS_SHEET, FORCES_SHEET, MODES_SHEET, STOREYS_SHEET
from engine.text import Text, _
from engine.units import FACTOR, KN, KN_M, SECOND, G

_SHOWN_MODES = 3
WALL_SHEAR = Quantity("V", _("Shear"), KN)
WALL_MOMENT = Quantity("M", _("Moment at the foot"), KN_M)
_HEAD_MOMENT = Quantity("M", _("Moment at the head"), KN_M)
_AXIAL = Quantity("P", _("Axial load"), KN)


def modes_table(earthquake: SeismicAnalysis) -> Table | None:
    modes, count = earthquake.modes, len(earthquake.response.modes)
    if modes is None:
        return None
    note = _(
        "All {count} modes of the model are combined. Those listed hold at least 90 % of the mass each way (A.5.4.2).",
        count=len(modes.periods),
    )
    subjects = [Subject(member=str(number)) for number in range(1, count + 1)]
    table = Table("modes", _("Modes"), MODES_SHEET, subjects, _("Mode"), note=note)
    periods = modes.periods[:count]
    spectrum = earthquake.directions[0].forces.spectrum
    table.add(
        _("Mode"),
        {Quantity("T", _("Period"), SECOND): periods, Quantity("Sa", _("Spectral acceleration"), G): spectrum(periods)},
    )
    add_mass_shares(table, modes, earthquake.response.building)
    return table


def wall_forces_table(earthquake: SeismicAnalysis) -> Table:
    building = earthquake.response.building
    note = _("The size of each force under one direction: divided by R, with accidental torsion and P-delta.")
    table = Table("wall-forces", _("Seismic forces in each wall"), FORCES_SHEET, wall_subjects(building), note=note)
    floors = building.arrays.floor
    effects = {
        WALL_SHEAR: earthquake.effects(lambda model: model.shear, floors, False),
        WALL_MOMENT: earthquake.effects(lambda model: model.base_moment, floors, False),
        _HEAD_MOMENT: earthquake.effects(lambda model: model.top_moment, floors, False),
        _AXIAL: earthquake.effects(lambda model: model.axial, floors, False),
    }
    elastic = Quantity("Vs", _("Elastic shear, without accidental torsion"), KN)
    for index, (name, direction) in enumerate(zip(DIRECTIONS, earthquake.directions, strict=True)):
        direct = direction.forces.shaking.direct(earthquake.response.model.shear)
        table.add(
            _("Earthquake along {axis}", axis=name),
            {elastic: direct} | {quantity: values[:, index] for quantity, values in effects.items()},
        )
    return table


def _steps(label: Text | str, values: Floats, levels: Floats) -> Series:
    """A value that holds over each storey's height."""
    return Series(label, np.repeat(values, 2), np.repeat(np.concatenate([[0.0], levels]), 2)[1:-1])


def charts(earthquake: SeismicAnalysis, drifts: Table) -> list[Chart]:
    levels = earthquake.response.building.levels
    from_ground = np.concatenate([[0.0], levels])
    shakings = dict(zip(DIRECTIONS, (direction.forces.shaking for direction in earthquake.directions), strict=True))
    shears = tuple(_steps(name, shaking.storey_shears, levels) for name, shaking in shakings.items())
    moments = tuple(
        Series(name, np.append(shaking.overturning, 0.0), from_ground) for name, shaking in shakings.items()
    )
    ratios = (
        _steps(name, values, levels)
        for name, values in zip(DIRECTIONS, drifts[DRIFT_RATIO].values.reshape(2, -1), strict=True)
    )
    limit = _steps(_("Limit"), drifts[DRIFT_LIMIT].values.reshape(2, -1).max(axis=0), levels)
    found = [
        Chart("storey-shear", _("Elastic storey shear"), STOREYS_SHEET, STOREY_SHEAR, LEVEL, shears),
        Chart("overturning", _("Elastic overturning moment"), STOREYS_SHEET, OVERTURNING, LEVEL, moments),
        Chart("drift", _("Drift"), DRIFTS_SHEET, DRIFT_RATIO, LEVEL, (*ratios, limit)),
    ]
    if modes := earthquake.modes:
        for name, shaking in shakings.items():
            main = np.sort(
                np.argsort(-np.round(modes.mass_ratios(shaking.direction), 9), kind="stable")[
                    : min(_SHOWN_MODES, len(levels))
                ]
            )
            sways = modes.model.dofs.mean_displacement(shaking.direction) @ modes.shapes[:, main]
            peaks = sways[np.abs(sways).argmax(axis=0), np.arange(len(main))]
            series = tuple(
                Series(
                    _("Mode {number}: {period:.3f} s", number=mode + 1, period=modes.periods[mode]),
                    np.append(0.0, sway),
                    from_ground,
                )
                for mode, sway in zip(main.tolist(), (sways / np.where(peaks, peaks, 1.0)).T, strict=True)
            )
            shape = Quantity("φ", _("Displacement over its peak"), FACTOR)
            found.append(
                Chart(
                    f"modes-{name.lower()}", _("Mode shapes along {axis}", axis=name), MODES_SHEET, shape, LEVEL, series
                )
            )
    return found


def largest(earthquake: SeismicAnalysis, force: Callable[[LateralModel], Floats]) -> Floats:
    """Each wall's design force under the worse direction."""
    floors = earthquake.response.building.arrays.floor
    return np.asarray(earthquake.effects(force, floors, earthquake.orthogonal).max(axis=1))


def diagrams(earthquake: SeismicAnalysis) -> Diagrams:
    forces = (lambda model: model.shear, lambda model: model.base_moment, lambda model: model.top_moment)
    return wall_diagrams(earthquake.response.building, *(largest(earthquake, force) for force in forces))
