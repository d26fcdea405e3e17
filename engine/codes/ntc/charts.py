"""ADM-8's charts: the spectrum, and profiles up the building."""

import numpy as np

from engine.calc.chart import Chart, Series
from engine.calc.expression import Quantity
from engine.calc.table import Table
from engine.codes.ntc.drift import DRIFT_RATIO, Drifts
from engine.codes.ntc.seismic_analysis import SeismicAnalysis
from engine.codes.ntc.seismic_tables import MODAL_SHEAR, OVERTURNING, OVERTURNING_SHEET, STATIC_SHEAR
from engine.codes.ntc.spectrum import TA, TB
from engine.codes.ntc.storey_shear import DENSITY, FACTORED_SHEAR, REQUIRED_DENSITY, RESISTANCE, SHEAR
from engine.design.load_tables import LEVEL
from engine.design.profile_charts import drift_chart, overturning_chart, storey_profile
from engine.design.response_tables import DIRECTIONS, PERIOD
from engine.design.results import SEISMIC_SHEET
from engine.text import Text, _


def _spectrum_chart(earthquake: SeismicAnalysis) -> Chart:
    spectrum = earthquake.spectrum
    own = np.array([along.period for along in earthquake.directions])
    corners = [spectrum.given[TA], spectrum.given[TB]]
    periods = np.union1d(np.linspace(0, max(2 * corners[1], 1.5 * own.max()), 49), corners)
    series = (
        Series(_("Elastic"), periods, spectrum.elastic(periods)),
        Series(_("Reduced"), periods, spectrum.reduced(periods)),
        Series(_("This building"), own, spectrum.reduced(own), markers=True),
    )
    return Chart("spectrum", _("Design spectrum"), SEISMIC_SHEET, PERIOD, spectrum.ordinate, series)


def seismic_charts(earthquake: SeismicAnalysis, drifts: Drifts, tables: dict[str, Table]) -> list[Chart]:
    """The spectrum, and the profiles of drift, wall density, storey shear and overturning moment."""
    building = earthquake.response.building

    def profile(key: str, title: Text, axis: Quantity, curves: dict[Quantity, Text]) -> Chart:
        series = tuple(
            storey_profile(_("{what}, {axis}", what=label, axis=name), building, tables[key][quantity].values[index::2])
            for index, name in enumerate(DIRECTIONS)
            for quantity, label in curves.items()
        )
        return Chart(key, title, tables[key].sheet, axis, LEVEL, series)

    designs = [along.design for along in earthquake.directions]
    return [
        _spectrum_chart(earthquake),
        drift_chart(building, DRIFT_RATIO, drifts.ratios.T, np.full(len(building.storeys), drifts.limit)),
        profile("density", _("Wall density"), DENSITY, {DENSITY: _("In the plan"), REQUIRED_DENSITY: _("Required")}),
        profile(
            "storey-resistance", _("Storey shear"), SHEAR, {FACTORED_SHEAR: _("Demand"), RESISTANCE: _("Resistance")}
        ),
        profile("static-modal", _("Static against modal"), SHEAR, {STATIC_SHEAR: _("Static"), MODAL_SHEAR: _("Modal")}),
        overturning_chart(_("Overturning moment"), OVERTURNING_SHEET, OVERTURNING, designs),
    ]
