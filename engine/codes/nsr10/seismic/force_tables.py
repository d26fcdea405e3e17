"""The tables and charts of the seismic forces."""

import numpy as np

from engine.analysis.model_selection import MODEL_NAMES
from engine.calc.chart import Chart, Series
from engine.calc.checks import Subject
from engine.calc.expression import Quantity
from engine.calc.table import Column, Table, TextColumn
from engine.codes.nsr10.hazard.site import HAZARD_NAMES
from engine.codes.nsr10.hazard.spectrum import (
    AA,
    AV,
    BUILDING_HEIGHT,
    CU,
    FA,
    FV,
    IMPORTANCE,
    MIN_CU,
    MODEL_PERIOD,
    PERIOD,
    SA,
    T0,
    TA,
    TC,
    TL,
)
from engine.codes.nsr10.seismic import base_shear as forces
from engine.codes.nsr10.seismic.analysis import AMPLIFICATION, EDGE_RATIO, SeismicAnalysis
from engine.codes.nsr10.seismic.analysis_method import METHOD_NAMES
from engine.codes.nsr10.seismic.r_factor import PHI_A, PHI_P, PHI_R, R0, REDUCTION
from engine.design.load_tables import FLOOR_WEIGHT, LEVEL
from engine.design.results import REGULARITY_SHEET, SEISMIC_SHEET, STOREYS_SHEET
from engine.text import Text, _
from engine.units import DEGREE, FACTOR, KN, KN_M, M

DIRECTIONS = ("X", "Y")
STOREY_SHEAR = Quantity("Vx", _("Storey shear"), KN)
OVERTURNING = Quantity("Mx", _("Overturning moment"), KN_M)

_BASE_SHEAR = Quantity("V", _("Elastic base shear of the analysis"), KN)
_APPLIED_R = Quantity("R", _("R applied to the forces"), FACTOR, "A.3.7.1")
_DESIGN_SHEAR = Quantity("V/R", _("Design base shear"), KN, "A.3.7.1", _BASE_SHEAR / _APPLIED_R)
_FORCE = Quantity("Fx", _("Floor force"), KN, "A.4.3-2")
_ECCENTRICITY = Quantity("e", _("Accidental eccentricity"), M, "A.3.6.7.1")
_TORQUE = Quantity("Mt", _("Accidental torque"), KN_M, "A.3.6.7.1", _FORCE * _ECCENTRICITY * AMPLIFICATION)

_PLACE, _HAZARD, _SOIL, _GROUP = _("Municipality"), _("Seismic hazard"), _("Soil profile"), _("Use group")
_SYSTEM, _METHOD, _MODEL, _SPECTRUM = _("Structural system"), _("Method of analysis"), _("Lateral model"), _("Spectrum")


def direction_subjects(earthquake: SeismicAnalysis) -> list[Subject]:
    """Each storey along X, then each along Y."""
    storeys = earthquake.response.building.storeys
    return [Subject(storey=storey.number, member=name) for name in DIRECTIONS for storey in storeys]


def site_table(earthquake: SeismicAnalysis) -> Table:
    site, building = earthquake.site, earthquake.response.building
    table = Table("site", _("Site and building"), SEISMIC_SHEET, transposed=True)
    words: dict[Text, list[Text | str]] = {
        _PLACE: [str(site.place) if site.place else "—"],
        _HAZARD: [HAZARD_NAMES[site.hazard]],
        _SOIL: [site.spec.soil or "—"],
        _GROUP: [site.spec.use_group],
        _SPECTRUM: [site.source],
    }
    table.add(_("Site"), {AA: site.aa, AV: site.av, IMPORTANCE: site.spectra[0].given[IMPORTANCE]}, words=words)
    systems = tuple(system.label for system in dict.fromkeys(earthquake.systems))
    words = {
        _SYSTEM: [_("{items}", items=systems)],
        _MODEL: [MODEL_NAMES[building.specs.analysis.model or "cantilever"]],
        _METHOD: [METHOD_NAMES[earthquake.method.name]],
        _("Why this method"): [earthquake.method.reason],
        _("100 % one way with 30 % the other"): [
            _("Yes")
            if earthquake.orthogonal
            else _("Only in tie-columns that walls share")
            if earthquake.columns_orthogonal and any(storey.tie_columns for storey in building.storeys)
            else _("No")
        ],
    }
    given = {
        BUILDING_HEIGHT: building.levels[-1],
        forces.WEIGHT: sum(floor.total for floor in earthquake.response.floors),
        Quantity("θ", _("Turn of the principal axes X and Y from the drawing's"), DEGREE): building.principal_angle,
    }
    table.add(_("Building"), given, [TA], words)
    return table


def base_shear_table(earthquake: SeismicAnalysis, site: Table) -> Table:
    cases = [direction.forces for direction in earthquake.directions]
    subjects = [Subject(member=name) for name in DIRECTIONS]
    table = Table("base-shear", _("Base shear"), SEISMIC_SHEET, subjects, _("Direction"), [site], transposed=True)
    spectrum = cases[0].spectrum
    stated = {
        quantity: [case.spectrum.given[quantity] for case in cases]
        for quantity in (FA, FV, TC, TL)
        if quantity in spectrum.given
    }
    if stated:
        table.add(_SPECTRUM, stated, () if spectrum.own else (TC, TL) if TL in stated else (T0, TC, TL))
    periods = {MODEL_PERIOD: [case.model_period for case in cases]}
    table.add(_("Period"), periods | ({} if FV in stated else {CU: [MIN_CU] * 2}), [PERIOD])
    table.add(
        _("Static base shear"),
        {SA: [case.sa for case in cases]} if spectrum.own else {},
        [forces.STATIC_SHEAR, forces.EXPONENT],
    )
    if earthquake.modes:
        modal = {
            forces.MODAL_SHEAR: [case.modal_shear or 0.0 for case in cases],
            forces.MIN_SHARE: [forces.min_modal_share(earthquake.regular)] * 2,
        }
        scaled = earthquake.response.building.specs.analysis.scaling
        table.add(_("Modal base shear"), modal if scaled else modal | {forces.SCALE: [1.0, 1.0]}, [forces.SCALE])
    reasons = {_("Redundancy"): earthquake.reduction.redundancy}
    table.add(_("Energy dissipation"), earthquake.reduction.factors, [REDUCTION], reasons)
    applied = {
        _BASE_SHEAR: [case.base_shear for case in cases],
        _APPLIED_R: [each.reduction for each in earthquake.directions],
    }
    table.add(_("Used in the design"), applied, [_DESIGN_SHEAR])
    return table


def key_figures(site: Table, base_shear: Table) -> list[Column | TextColumn]:
    own = (FA, FV, PERIOD, SA, forces.STATIC_SHEAR, _BASE_SHEAR, R0, PHI_P, PHI_A, PHI_R, REDUCTION, _DESIGN_SHEAR)
    listed = {column.quantity for group in base_shear.groups for column in group.columns if isinstance(column, Column)}
    return [
        *(site.words(label) for label in (_PLACE, _HAZARD, _SOIL, _GROUP, _SPECTRUM, _SYSTEM, _METHOD, _MODEL)),
        *(site[quantity] for quantity in (AA, AV, IMPORTANCE, BUILDING_HEIGHT, forces.WEIGHT, TA)),
        *(base_shear[quantity] for quantity in own if quantity in listed),
    ]


def irregularity_table(earthquake: SeismicAnalysis) -> Table:
    found = earthquake.irregularities
    subjects = [Subject(storey=item.storey, member=item.type) for item in found]
    table = Table("irregularities", _("Irregularities (tables A.3-6 and A.3-7)"), REGULARITY_SHEET, subjects, _("Type"))
    figures = {
        Quantity("", _("Figure"), FACTOR): [item.figure for item in found],
        Quantity("", _("Limit")): [item.limit for item in found],
        Quantity("φ", _("Factor")): [item.factor for item in found],
    }
    table.add(_("Test"), words={_("Measure"): [item.measure for item in found]})
    table.add(_("Result"), figures)
    table.add(_("Finding"), words={_("Finding"): [item.finding or "" for item in found]})
    return table


def storey_forces_table(earthquake: SeismicAnalysis) -> Table:
    response = earthquake.response
    note = _(
        "Elastic forces, before dividing by R. Under the modal method a floor's force is the step in storey shear."
    )
    subjects = direction_subjects(earthquake)
    table = Table("storey-forces", _("Forces by storey"), STOREYS_SHEET, subjects, _("Direction"), note=note)
    shakings = [direction.forces.shaking for direction in earthquake.directions]
    given = {
        LEVEL: np.tile(response.building.levels, 2),
        FLOOR_WEIGHT: [floor.total for floor in response.floors] * 2,
        _FORCE: np.concatenate([-np.diff(shaking.storey_shears, append=0.0) for shaking in shakings]),
        STOREY_SHEAR: np.concatenate([shaking.storey_shears for shaking in shakings]),
        OVERTURNING: np.concatenate([shaking.overturning for shaking in shakings]),
    }
    table.add(_("Forces"), given)
    rigid = [body is not None for body in response.model.dofs.diaphragms]
    torsion = {
        _ECCENTRICITY: np.concatenate(
            [forces.accidental_eccentricities(response.building, axis) * rigid for axis in response.building.axes]
        ),
        EDGE_RATIO: np.concatenate([direction.edge_ratios for direction in earthquake.directions]),
        AMPLIFICATION: np.concatenate([direction.amplification for direction in earthquake.directions]),
    }
    table.add(_("Torsion"), torsion, [_TORQUE])
    return table


def spectrum_chart(earthquake: SeismicAnalysis) -> Chart:
    cases = [direction.forces for direction in earthquake.directions]
    corners = [corner for spectrum in earthquake.site.spectra for corner in spectrum.plateau]
    longest = max(3.0, 1.2 * max(case.model_period for case in cases))
    periods = np.unique(np.concatenate([np.linspace(0, longest, 31), np.minimum(corners, longest)]))
    curves = [
        Series(
            _("Curve {number}", number=number) if len(earthquake.site.spectra) > 1 else _SPECTRUM,
            periods,
            spectrum(periods),
        )
        for number, spectrum in enumerate(earthquake.site.spectra, 1)
    ]
    marks = [
        Series(f"T{name.lower()}", np.array([case.period]), np.array([case.sa]), markers=True)
        for name, case in zip(DIRECTIONS, cases, strict=True)
    ]
    return Chart("spectrum", _("Elastic design spectrum"), SEISMIC_SHEET, PERIOD, SA, (*curves, *marks))
