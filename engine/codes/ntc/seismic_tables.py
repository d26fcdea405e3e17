"""The earthquake as a reviewer follows it: spectrum, method, periods, weights, storey shears and overturning."""

import numpy as np

from engine.analysis.gravity import DEAD, LIVE
from engine.analysis.model_selection import MODEL_NAMES
from engine.arrays import Floats, Mask, sum_by, sum_from_top
from engine.calc.checks import Subject
from engine.calc.expression import Quantity, maximum
from engine.calc.table import Table
from engine.codes.ntc import symbols as s
from engine.codes.ntc.combinations import FAVOURABLE_FACTOR, SEISMIC_FACTOR, Combination
from engine.codes.ntc.seismic_analysis import SeismicAnalysis, listed_modes
from engine.codes.ntc.torsion import DIRECTION, DIRECTIONS, direction_subjects
from engine.codes.ntc.units import TF, TF_M
from engine.codes.ntc.wall_rules import detail
from engine.design.load_tables import LEVEL, storey_subjects
from engine.design.mode_tables import add_mass_shares
from engine.design.results import MODES_SHEET, SEISMIC_SHEET
from engine.text import _
from engine.units import FACTOR, G, M

WEIGHTS_SHEET, COMPARISON_SHEET, OVERTURNING_SHEET = _("Weights"), _("Static and modal"), _("Overturning")
METHOD, MODEL, REGULARITY = _("Method of analysis"), _("Lateral model"), _("Regularity")
_METHODS = {"static": _("Static"), "modal": _("Modal"), "simplified": _("Simplified")}

WEIGHT = Quantity("W", _("Seismic weight"), TF)
BASE_SHEAR = Quantity("Vo", _("Design base shear"), TF)
_MODEL_PERIOD = Quantity("T1", _("Fundamental period"), s.PERIOD.unit)
_STATIC_BASE = Quantity("Vo", _("Static base shear"), TF)
_MODAL_BASE = Quantity("Vo", _("Modal base shear"), TF)
_SCALE = Quantity("", _("Scale factor"), FACTOR)
STATIC_SHEAR = Quantity("V", _("Static"), TF)
MODAL_SHEAR = Quantity("V", _("Modal, scaled"), TF)
OVERTURNING = Quantity("Mv", _("Overturning moment"), TF_M)


def site_table(earthquake: SeismicAnalysis) -> Table:
    spectrum, response = earthquake.spectrum, earthquake.response
    table = Table("site", _("Site and system"), SEISMIC_SHEET, transposed=True)
    words = {
        **spectrum.site,
        REGULARITY: earthquake.regularity.grade,
        METHOD: _METHODS[response.method],
        MODEL: MODEL_NAMES[response.building.specs.analysis.model or "wide-column"],
    }
    table.add(
        _("Site and system"),
        {**spectrum.given, WEIGHT: earthquake.weights.sum()},
        words={label: [word] for label, word in words.items()},
    )
    if response.method == "static":
        clause = earthquake.edition.clauses["static"]
        height, limit = Quantity("H", _("Height of the building"), M), Quantity("", s.GREATEST, M, clause)
        rule = detail(
            "analysis-method", _("Use of the static method"), clause, height, limit, _("Use the modal method.")
        )
        table.check(rule, {height: response.building.levels[-1], limit: earthquake.static_height})
    return table


def base_shear_table(earthquake: SeismicAnalysis, site: Table) -> Table:
    spectrum, edition, both = earthquake.spectrum, earthquake.edition, earthquake.directions
    subjects = [Subject(member=name) for name in DIRECTIONS]
    table = Table("base-shear", _("Base shear"), SEISMIC_SHEET, subjects, DIRECTION, [site], transposed=True)
    table.add(
        _("Spectrum"),
        {_MODEL_PERIOD: [along.period for along in both], **spectrum.inputs([along.read_at for along in both])},
        [spectrum.ordinate, spectrum.ductility, spectrum.reduction],
    )
    modal = earthquake.response.method == "modal"
    given = {_STATIC_BASE: [along.static_forces.sum() for along in both]}
    if modal:
        given |= {
            _MODAL_BASE: [along.modal.storey_shears[0] for along in both],
            _SCALE: [along.scale for along in both],
        }
    table.add(_("Base shear"), {**given, BASE_SHEAR: earthquake.storey_shears[0]})
    if modal:
        share = edition.least_shear(spectrum)
        least = Quantity("min Vo", s.LEAST, TF, share.clause, share * WEIGHT)
        remedy = _("Leave analysis.scaling on.")
        table.check(detail("base-shear", _("Least base shear"), share.clause, least, BASE_SHEAR, remedy))
    return table


def periods_table(earthquake: SeismicAnalysis) -> Table:
    modes, count = earthquake.modes, len(listed_modes(earthquake.modes))
    note = _(
        "The modal method combines all {count} modes. Those listed hold at least 90 % of the weight each way.",
        count=len(modes.periods),
    )
    subjects = [Subject(member=str(number)) for number in range(1, count + 1)]
    table = Table("modes", _("Periods"), MODES_SHEET, subjects, _("Mode"), note=note)
    periods = modes.periods[:count]
    table.add(
        _("Mode"),
        {
            s.PERIOD: periods,
            Quantity("a", _("Spectral acceleration"), G): earthquake.spectrum.elastic(periods),
            Quantity("", _("Reduced"), G): earthquake.spectrum.reduced(periods),
        },
    )
    add_mass_shares(table, modes, earthquake.response.building)
    return table


def weights_table(earthquake: SeismicAnalysis) -> Table:
    response, edition = earthquake.response, earthquake.edition
    building, gravity = response.building, response.gravity
    note = _(
        "The greatest live load goes with gravity, and the instantaneous with the earthquake. The mean, for "
        "settlements, is the share of the greatest that the norm gives a dwelling."
    )
    table = Table("weights", _("Weight of each storey"), WEIGHTS_SHEET, storey_subjects(building), note=note)
    own = np.column_stack(
        [
            gravity.takedown.slab[:, DEAD],
            gravity.own_weight + gravity.takedown.line_loads,
            gravity.takedown.slab[:, LIVE:].sum(axis=1),
        ]
    )
    slabs, walls, live = sum_by(building.arrays.floor, own, len(building.storeys)).T
    instantaneous = [sum(slab.live_seismic * slab.shape.area for slab in storey.slabs) for storey in building.storeys]
    table.add(_("Dead load"), {Quantity("D", _("Slabs"), TF): slabs, Quantity("D", _("Walls and beams"), TF): walls})
    table.add(
        _("Live load"),
        {
            Quantity("Lm", _("Greatest"), TF): live,
            Quantity("La", _("Instantaneous"), TF): instantaneous,
            Quantity("L", _("Mean"), TF): live * edition.mean_live / edition.dwelling_live,
        },
    )
    above = Quantity("ΣW", _("Weight above"), TF)
    table.add(
        _("Earthquake"), {LEVEL: building.levels, WEIGHT: earthquake.weights, above: sum_from_top(earthquake.weights)}
    )
    return table


def combinations_table(combinations: list[Combination], chosen: Mask) -> Table:
    subjects = [Subject(member=f"C{combination.number}") for combination in combinations]
    note = _("The setting checks.combinations chooses among these. The verdict is incomplete while any is left out.")
    table = Table("combinations", _("Load combinations"), _("Combinations"), subjects, _("Combination"), note=note)
    factors = np.array([(each.dead, each.live, each.instantaneous, *each.seismic) for each in combinations])
    labels = {"D": _("Dead load"), "Lm": _("Greatest live load"), "La": _("Instantaneous live load")}
    labels |= {f"E{name.lower()}": _("Earthquake along {axis}", axis=name) for name in DIRECTIONS}
    table.add(
        _("Load factors"),
        {Quantity(symbol, label): values for (symbol, label), values in zip(labels.items(), factors.T, strict=True)},
        words={_("Checked"): [_("Yes") if used else _("No") for used in chosen.tolist()]},
    )
    return table


def _static_shears(earthquake: SeismicAnalysis) -> Floats:
    return sum_from_top(np.column_stack([along.static_forces for along in earthquake.directions]))


def comparison_table(earthquake: SeismicAnalysis) -> Table:
    both, count = earthquake.directions, len(earthquake.weights)
    note = _("Reduced forces, without the load factor.")
    table = Table(
        "static-modal", _("Static against modal"), COMPARISON_SHEET, direction_subjects(count), DIRECTION, note=note
    )
    unscaled, static = Quantity("V", _("Modal"), TF), _static_shears(earthquake)
    modal = np.column_stack([along.modal.storey_shears for along in both])
    table.add(
        _("Floor force"),
        {Quantity("F", _("Static"), TF): np.column_stack([along.static_forces for along in both]).ravel()},
    )
    table.add(
        _("Storey shear"),
        {
            STATIC_SHEAR: static.ravel(),
            unscaled: modal.ravel(),
            MODAL_SHEAR: (modal * [along.scale for along in both]).ravel(),
        },
        [Quantity("", _("Modal over static"), FACTOR, equation=unscaled / STATIC_SHEAR)],
    )
    return table


def overturning_table(earthquake: SeismicAnalysis) -> Table:
    response, building = earthquake.response, earthquake.response.building
    count, walls = len(building.storeys), building.arrays
    note = _(
        "The foundation must take these moments. The reduction j = 0.8 + 0.2 z of earlier norms is shown, and is "
        "not applied. Stability counts the dead load above ground alone."
    )
    table = Table("overturning", _("Overturning"), OVERTURNING_SHEET, direction_subjects(count), DIRECTION, note=note)
    static, foot = Quantity("Mv", _("Static"), TF_M), Quantity("z", _("Height of the foot over the building's"), FACTOR)
    table.add(
        _("At the foot of the storey"),
        {
            OVERTURNING: np.column_stack([along.design.overturning for along in earthquake.directions]).ravel(),
            static: sum_from_top(_static_shears(earthquake) * building.heights[:, None]).ravel(),
            foot: np.repeat((building.levels - building.heights) / building.levels[-1], 2),
        },
        [Quantity("j·Mv", _("Static, reduced"), TF_M, equation=(0.8 + 0.2 * foot) * static)],
    )
    dead = response.gravity.axial[:, DEAD]
    totals = sum_by(walls.floor, dead, count)
    centres = sum_by(walls.floor, dead[:, None] * (walls.middle @ building.axes.T), count) / totals[:, None]
    reach = np.array(
        [
            [side(walls.ends[rows] @ building.axes.T, axis=(0, 1)) for side in (np.min, np.max)]
            for rows in walls.by_floor
        ]
    )
    weight, arm = Quantity("D", _("Dead load"), TF), Quantity("", _("From its centre to the nearer edge"), M)
    stability = Quantity(
        "",
        _("0.9 D × arm over 1.1 Mv"),
        equation=FAVOURABLE_FACTOR * weight * arm / maximum(SEISMIC_FACTOR * OVERTURNING, 0.001),
    )
    table.add(
        _("Stability"),
        {weight: np.repeat(totals, 2), arm: np.abs(reach - centres[:, None]).min(axis=1).ravel()},
        [stability],
    )
    return table
