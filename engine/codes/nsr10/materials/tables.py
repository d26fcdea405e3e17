"""The tables of materials, the limits on units and mortar, and what the specification must say."""

import numpy as np

from engine.arrays import Ints
from engine.calc.checks import Rule, Subject
from engine.calc.expression import Quantity, evaluate
from engine.calc.table import CellRef, Linked, SettingRef, Table
from engine.codes.nsr10.materials.properties import (
    ANALYSED_MODULUS,
    DERIVED_FM,
    FCP,
    FCR,
    FCU,
    FLEXIBILITY_RATIO,
    FM,
    GROUTED_FM,
    KP,
    KR,
    MIN_GROUT_STRENGTH,
    MODULUS,
    MODULUS_FACTOR,
    MODULUS_UNIT,
    NET_AREA_RATIO,
    STATED_MODULUS,
    STRENGTH,
    UNIT_HEIGHT,
    Material,
    Materials,
    is_grouted,
    strength_inputs,
)
from engine.codes.nsr10.materials.specification import MORTARS, REQUIRED_FCU, grout_range, min_unit_strength, specify
from engine.codes.nsr10.structural_systems import GRADES_OF
from engine.design.results import DATA_SHEET
from engine.messages import Message
from engine.model.specs import CONCRETE_WEIGHT
from engine.text import Text, _
from engine.units import KN_PER_M3, MPA, Unit

_LIGHTEST_CONCRETE = 22
_LEAST_FCU = Quantity("min f'cu", _("Minimum allowed"), MPA, "D.10.3-1")
_LEAST_FCP = Quantity("min f'cp", _("Least allowed: type S"), MPA, "D.3.4-1")
UNIT_STRENGTH = Rule(
    "unit-strength", _("Unit strength"), "D.10.3.2.1", _LEAST_FCU, FCU, remedy=_("Use stronger units."), strength=False
)
MORTAR_STRENGTH = Rule(
    "mortar-strength", _("Mortar strength"), "D.3.4", _LEAST_FCP, FCP, remedy=_("Use mortar S, M or H."), strength=False
)
_MIN_FCR = Quantity("min f'cr", _("Minimum allowed"), MPA, "D.3.5.3")
GROUT_STRENGTH = Rule(
    "grout-strength", _("Grout strength"), "D.3.5.3", _MIN_FCR, FCR, remedy=_("Use a stronger grout."), strength=False
)


def material_messages(materials: Materials) -> list[Message]:
    messages = []
    for kind in materials.kinds:
        spec, derivation = kind.type.spec, strength_inputs(kind.type.spec)
        if not kind.concrete and not derivation:
            specified = specify(kind)
            text = _("Wall type {name}: {sentence}", name=kind.name, sentence=specified.sentence)
            messages.append(Message("warning" if specified.needs_prisms else "info", "unit-strength", text))
        if is_grouted(spec):
            least, most = grout_range(kind)
            text = _(
                "Wall type {name}: specify grout of {least:.1f} to {most:.1f} MPa (D.3.5.3), mortar S, M or H, and "
                "running bond.",
                name=kind.name,
                least=least / MPA.size,
                most=most / MPA.size,
            )
            outside = spec.fcr and not least - 1 <= spec.fcr <= most + 1
            messages.append(Message("warning" if outside else "info", "grout-strength", text))
        if kind.concrete and kind.type.unit_weight < _LIGHTEST_CONCRETE:
            text = _(
                "Wall type {name}: unit_weight is {weight:g} kN/m³, and ordinary concrete weighs {usual:g}. Is it left "
                "from masonry? Lightweight concrete is not covered.",
                name=kind.name,
                weight=kind.type.unit_weight,
                usual=CONCRETE_WEIGHT,
            )
            messages.append(Message("warning", "concrete-too-light", text))
        if spec.dissipation and spec.dissipation not in GRADES_OF[spec.system]:
            text = _(
                "Wall type {name}: its system cannot be {grade}, and is DMO.", name=kind.name, grade=spec.dissipation
            )
            messages.append(Message("warning", "dissipation-ignored", text))
        if derivation and kind.strength > 1.001 * evaluate(GROUTED_FM, derivation):
            text = _(
                "Wall type {name}: f'm is above what its units and mortar give by D.3.7, so it needs prism tests.",
                name=kind.name,
            )
            messages.append(Message("warning", "strength-above-units", text))
    return list(dict.fromkeys(messages))


def _setting(kinds: list[Material], field: str) -> Linked:
    values = [getattr(kind.type.spec, field) or 0.0 for kind in kinds]
    return Linked(
        values,
        [[SettingRef(kind.type.setting(field))] if value else [] for kind, value in zip(kinds, values, strict=True)],
    )


def _units_table(key: str, title: Text, kinds: list[Material]) -> Table:
    table = Table(
        key, title, DATA_SHEET, [Subject(member=kind.name) for kind in kinds], _("Wall type"), transposed=True
    )
    table.add(_("Units and mortar"), {FCU: _setting(kinds, "fcu"), FCP: _setting(kinds, "fcp")})
    return table


def material_tables(materials: Materials) -> list[Table]:
    """The materials, then the tables that derive and check them."""
    kinds = list(materials.kinds)
    derived = [kind for kind in kinds if not kind.concrete and not kind.type.spec.fm]
    derivation = _units_table("derivation", _("Masonry strength from units and mortar"), derived)
    factors = {
        key: [(strength_inputs(kind.type.spec) or {})[key] for kind in derived] for key in (KP, KR, FCR, NET_AREA_RATIO)
    }
    derivation.add(
        _("Masonry strength"), {UNIT_HEIGHT: _setting(derived, "unit_height"), KP: factors.pop(KP)}, [DERIVED_FM]
    )
    strength = GROUTED_FM if any(factors[KR]) else DERIVED_FM
    if strength is GROUTED_FM:
        derivation.add(_("With grout"), factors, [GROUTED_FM])

    specified = [kind for kind in kinds if not kind.concrete and (kind.type.spec.fcu or kind.type.spec.fcp)]
    units = _units_table("units", _("Limits on units and mortar"), specified)
    least = np.array([min_unit_strength(kind) for kind in specified])
    units.check(UNIT_STRENGTH, {_LEAST_FCU: least}, applies=(least > 0) & (units[FCU].values > 0))
    units.check(MORTAR_STRENGTH, {_LEAST_FCP: MORTARS["S"]}, applies=units[FCP].values > 0)

    table = Table(
        "materials",
        _("Materials"),
        DATA_SHEET,
        [Subject(member=kind.name) for kind in kinds],
        _("Wall type"),
        transposed=True,
    )
    sources: list[list[SettingRef | CellRef]] = [
        [CellRef(derivation[strength], derived.index(kind))]
        if kind in derived
        else [SettingRef(kind.type.setting("fc" if kind.concrete else "fm"), kind.storey)]
        for kind in kinds
    ]
    table.add(
        _("Material"),
        {
            STRENGTH: Linked([kind.strength for kind in kinds], sources),
            Quantity("γ", _("Unit weight"), KN_PER_M3): [kind.type.unit_weight for kind in kinds],
            Quantity("n", _("From storey"), Unit("", decimals=0)): [kind.storey for kind in kinds],
        },
    )
    table.add(
        _("Moduli"),
        {
            MODULUS_FACTOR: [kind.given[MODULUS_FACTOR] for kind in kinds],
            STATED_MODULUS: _setting(kinds, "elastic_modulus"),
        },
        [MODULUS],
    )
    analysed = {
        ANALYSED_MODULUS: [kind.modulus for kind in kinds],
        Quantity("G0", _("Shear modulus in this analysis"), MODULUS_UNIT, "D.5.2-5"): [
            kind.shear_modulus for kind in kinds
        ],
        Quantity("", _("Factor for cracking")): materials.cracking,
    }
    table.add(_("As analysed"), analysed, [FLEXIBILITY_RATIO])
    extras = (derivation, units, _specification_table(kinds, table), _grout_table(kinds))
    return [table, *(extra for extra in extras if extra.subjects)]


def _specification_table(kinds: list[Material], materials: Table) -> Table:
    """The units that each stated f'm calls for."""
    rows = [row for row, kind in enumerate(kinds) if not kind.concrete and kind.type.spec.fm]
    inputs = [specify(kinds[row]).inputs for row in rows]
    subjects = [Subject(member=kinds[row].name) for row in rows]
    note = _(
        "Specify units of at least this strength, or have prism tests show f'm before the work starts (D.3.7.4). "
        "Where walls.unit_height is not given, a usual height is taken."
    )
    title = _("Units that give the stated f'm")
    table = Table("specification", title, DATA_SHEET, subjects, _("Wall type"), note=note, transposed=True)
    given = {
        quantity: [each[quantity] for each in inputs] for quantity in (UNIT_HEIGHT, FCP, KP, FCR, KR, NET_AREA_RATIO)
    }
    table.add(_("Units and mortar"), {FM: materials[STRENGTH].link(rows), **given}, [REQUIRED_FCU])
    return table


def _grout_table(kinds: list[Material]) -> Table:
    """A grout that is stated too weak. Where f'm is derived from it, the sheets ask for 1.25 f'm whatever it is."""
    stated = [kind for kind in kinds if is_grouted(kind.type.spec) and kind.type.spec.fcr]
    subjects = [Subject(member=kind.name) for kind in stated]
    table = Table("grout", _("Limit on grout"), DATA_SHEET, subjects, _("Wall type"), transposed=True)
    least = [grout_range(kind)[0] if kind.type.spec.fm else MIN_GROUT_STRENGTH for kind in stated]
    table.check(GROUT_STRENGTH, {_MIN_FCR: least, FCR: [kind.type.spec.fcr for kind in stated]})
    return table


def wall_strengths(table: Table, materials: Materials, rows: Ints) -> Linked:
    return table[STRENGTH].link(materials.of_wall[rows])
