"""The tables of materials, the limits on units and mortar, and what the specification must say."""

import numpy as np

from engine.arrays import Ints
from engine.calc.checks import Subject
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
from engine.design.limits import MIN_ALLOWED, limit_rule
from engine.design.results import DATA_SHEET
from engine.messages import Message
from engine.model.specs import CONCRETE_WEIGHT
from engine.text import Text, _
from engine.units import COUNT, KN_PER_M3, MPA

_MIN_CONCRETE_WEIGHT = 22
_MIN_FCU = Quantity("min f'cu", MIN_ALLOWED, MPA, "D.10.3-1")
_MIN_FCP = Quantity("min f'cp", _("Minimum allowed: type S"), MPA, "D.3.4-1")
UNIT_STRENGTH = limit_rule("unit-strength", _("Unit strength"), "D.10.3.2.1", _MIN_FCU, FCU, _("Use stronger units."))
MORTAR_STRENGTH = limit_rule(
    "mortar-strength", _("Mortar strength"), "D.3.4", _MIN_FCP, FCP, _("Use mortar S, M or H.")
)
_MIN_FCR = Quantity("min f'cr", MIN_ALLOWED, MPA, "D.3.5.3")
GROUT_STRENGTH = limit_rule("grout-strength", _("Grout strength"), "D.3.5.3", _MIN_FCR, FCR, _("Use a stronger grout."))
_SHEAR_MODULUS = Quantity("G0", _("Shear modulus in this analysis"), MODULUS_UNIT, "D.5.2-5")


def material_messages(materials: Materials) -> list[Message]:
    """What the specification must say of each material's units and grout, and warnings on its settings."""
    messages = []
    for kind in materials.kinds:
        spec, derivation = kind.type.spec, strength_inputs(kind.type.spec)
        if not kind.concrete and not derivation:
            specified = specify(kind)
            text = _("Wall type {name}: {sentence}", name=kind.name, sentence=specified.sentence)
            messages.append(Message("warning" if specified.needs_prisms else "info", "unit-strength", text))
        if is_grouted(spec):
            lower, upper = grout_range(kind)
            text = _(
                "Wall type {name}: specify grout of {lower:.1f} to {upper:.1f} MPa (D.3.5.3), mortar S, M or H, and "
                "running bond.",
                name=kind.name,
                lower=lower / MPA.size,
                upper=upper / MPA.size,
            )
            outside = spec.fcr and not lower - 1 <= spec.fcr <= upper + 1
            messages.append(Message("warning" if outside else "info", "grout-strength", text))
        if kind.concrete and kind.type.unit_weight < _MIN_CONCRETE_WEIGHT:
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


def _material_table(key: str, title: Text, kinds: list[Material], note: Text | None = None) -> Table:
    subjects = [Subject(member=kind.name) for kind in kinds]
    return Table(key, title, DATA_SHEET, subjects, _("Wall type"), note=note, transposed=True)


def _units_table(key: str, title: Text, kinds: list[Material]) -> Table:
    table = _material_table(key, title, kinds)
    table.add(_("Units and mortar"), {FCU: _setting(kinds, "fcu"), FCP: _setting(kinds, "fcp")})
    return table


def material_tables(materials: Materials) -> list[Table]:
    """The table of materials, followed by those that derive and check their strengths."""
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
    lower = np.array([min_unit_strength(kind) for kind in specified])
    units.check(UNIT_STRENGTH, {_MIN_FCU: lower}, applies=(lower > 0) & (units[FCU].values > 0))
    units.check(MORTAR_STRENGTH, {_MIN_FCP: MORTARS["S"]}, applies=units[FCP].values > 0)

    table = _material_table("materials", _("Materials"), kinds)
    sources: list[list[SettingRef | CellRef]] = [
        [CellRef(derivation[strength], derived.index(kind))]
        if kind in derived
        else [SettingRef(kind.type.setting("fc" if kind.concrete else "fm"), kind.storey)]
        for kind in kinds
    ]
    stated = {
        STRENGTH: Linked([kind.strength for kind in kinds], sources),
        Quantity("γ", _("Unit weight"), KN_PER_M3): [kind.type.unit_weight for kind in kinds],
        Quantity("n", _("From storey"), COUNT): [kind.storey for kind in kinds],
    }
    table.add(_("Material"), stated)
    multiples = [kind.given[MODULUS_FACTOR] for kind in kinds]
    table.add(_("Moduli"), {MODULUS_FACTOR: multiples, STATED_MODULUS: _setting(kinds, "elastic_modulus")}, [MODULUS])
    analysed = {
        ANALYSED_MODULUS: [kind.modulus for kind in kinds],
        _SHEAR_MODULUS: [kind.shear_modulus for kind in kinds],
        Quantity("", _("Factor for cracking")): materials.cracking,
    }
    table.add(_("As analysed"), analysed, [FLEXIBILITY_RATIO])
    extras = (derivation, units, _specification_table(kinds, table), _grout_table(kinds))
    return [table, *(extra for extra in extras if extra.subjects)]


def _specification_table(kinds: list[Material], materials: Table) -> Table:
    """The units that each stated f'm calls for."""
    rows = [row for row, kind in enumerate(kinds) if not kind.concrete and kind.type.spec.fm]
    inputs = [specify(kinds[row]).inputs for row in rows]
    note = _(
        "Specify units of at least this strength, or have prism tests show f'm before the work starts (D.3.7.4). "
        "Where walls.unit_height is not given, a usual height is taken."
    )
    table = _material_table("specification", _("Units that give the stated f'm"), [kinds[row] for row in rows], note)
    given = {
        quantity: [each[quantity] for each in inputs] for quantity in (UNIT_HEIGHT, FCP, KP, FCR, KR, NET_AREA_RATIO)
    }
    table.add(_("Units and mortar"), {FM: materials[STRENGTH].link(rows), **given}, [REQUIRED_FCU])
    return table


def _grout_table(kinds: list[Material]) -> Table:
    """A grout that is stated too weak. Where f'm is derived from it, the sheets ask for 1.25 f'm whatever it is."""
    stated = [kind for kind in kinds if is_grouted(kind.type.spec) and kind.type.spec.fcr]
    table = _material_table("grout", _("Limit on grout"), stated)
    lower = [grout_range(kind)[0] if kind.type.spec.fm else MIN_GROUT_STRENGTH for kind in stated]
    table.check(GROUT_STRENGTH, {_MIN_FCR: lower, FCR: [kind.type.spec.fcr for kind in stated]})
    return table


def wall_strengths(table: Table, materials: Materials, rows: Ints) -> Linked:
    """The compressive strength of each of these walls, as a link to the table of materials."""
    return table[STRENGTH].link(materials.of_wall[rows])
