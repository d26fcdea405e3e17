"""ADM-8's charts: the spectrum, and profiles up the building."""

import numpy as np

from engine.arrays import Floats
from engine.calc.chart import Chart, Series
from engine.calc.expression import Quantity
from engine.calc.table import Table
from engine.codes.ntc import seismic_tables, storey_shear
from engine.codes.ntc import symbols as s
from engine.codes.ntc.drift import DRIFT_RATIO, Drifts
from engine.codes.ntc.seismic_analysis import SeismicAnalysis
from engine.codes.ntc.torsion import DIRECTIONS
from engine.design.load_tables import LEVEL
from engine.design.results import DRIFTS_SHEET, SEISMIC_SHEET
from engine.text import Text, _


def _spectrum_chart(earthquake: SeismicAnalysis) -> Chart:
    spectrum = earthquake.spectrum
    own = np.array([along.period for along in earthquake.directions])
    corners = [spectrum.given[s.TA], spectrum.given[s.TB]]
    periods = np.union1d(np.linspace(0, max(2 * corners[1], 1.5 * own.max()), 49), corners)
    series = (
        Series(_("Elastic"), periods, spectrum.elastic(periods)),
        Series(_("Reduced"), periods, spectrum.reduced(periods)),
        Series(_("This building"), own, spectrum.reduced(own), markers=True),
    )
    return Chart("spectrum", _("Design spectrum"), SEISMIC_SHEET, s.PERIOD, spectrum.ordinate, series)


def charts(earthquake: SeismicAnalysis, drifts: Drifts, tables: dict[str, Table]) -> list[Chart]:
    levels = np.append(0.0, earthquake.response.building.levels)

    def steps(label: Text | str, values: Floats) -> Series:
        return Series(label, np.repeat(values, 2), np.repeat(levels, 2)[1:-1])

    def profile(key: str, title: Text, curves: dict[Quantity, Text]) -> Chart:
        table = tables[key]
        series = tuple(
            steps(_("{what}, {axis}", what=label, axis=name), table[quantity].values[axis::2])
            for axis, name in enumerate(DIRECTIONS)
            for quantity, label in curves.items()
        )
        return Chart(
            key, title, table.sheet, storey_shear.DENSITY if key == "density" else storey_shear.SHEAR, LEVEL, series
        )

    limit = Series(_("Limit"), np.full(2, drifts.limit), levels[[0, -1]])
    ratios = (steps(name, values) for name, values in zip(DIRECTIONS, drifts.ratios.T, strict=True))
    moments = tuple(
        Series(name, np.append(along.design.overturning, 0.0), levels)
        for name, along in zip(DIRECTIONS, earthquake.directions, strict=True)
    )
    return [
        _spectrum_chart(earthquake),
        Chart("drift", _("Drift"), DRIFTS_SHEET, DRIFT_RATIO, LEVEL, (*ratios, limit)),
        profile(
            "density",
            _("Wall density"),
            {storey_shear.DENSITY: _("In the plan"), storey_shear.REQUIRED_DENSITY: _("Required")},
        ),
        profile(
            "storey-resistance",
            _("Storey shear"),
            {storey_shear.FACTORED_SHEAR: _("Demand"), storey_shear.RESISTANCE: _("Resistance")},
        ),
        profile(
            "static-modal",
            _("Static against modal"),
            {seismic_tables.STATIC_SHEAR: _("Static"), seismic_tables.MODAL_SHEAR: _("Modal")},
        ),
        Chart(
            "overturning",
            _("Overturning moment"),
            seismic_tables.OVERTURNING_SHEET,
            seismic_tables.OVERTURNING,
            LEVEL,
            moments,
        ),
    ]
