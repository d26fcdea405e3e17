"""The strengths and moduli of the masonry, and the concrete and steel that confine it."""

from dataclasses import dataclass

import numpy as np

from engine.analysis.lateral_model import Moduli, concrete_moduli
from engine.arrays import Floats, Ints
from engine.calc.checks import Subject
from engine.calc.expression import Quantity, evaluate, sqrt, when
from engine.calc.table import Linked, SettingRef, Table, from_setting
from engine.codes.ntc.edition import MasonryRules
from engine.codes.ntc.settings import ReinforcementSpec
from engine.codes.ntc.symbols.bars import MIN_COVER
from engine.codes.ntc.symbols.materials import COVER, ETA_MESH, FC, FM, FY, FYH, FYT, JOINT, MAX_FYH, STATED_FYH, VM
from engine.codes.ntc.units import CM, KGF_CM2, in_kgf
from engine.design.drift import flexibility_ratio
from engine.design.limits import MIN_ALLOWED, limit_rule
from engine.design.results import DATA_SHEET
from engine.messages import InputError, Message
from engine.model.building import Building
from engine.model.fields import at_storey
from engine.model.specs import Specs, WallSpec, WallType
from engine.text import _
from engine.units import COUNT, Unit

_MODULUS = Unit(KGF_CM2.label, KGF_CM2.size, KGF_CM2.force, KGF_CM2.length, decimals=0)
MODULUS_UNITS = (_MODULUS, Unit("MPa", 1000.0, 1, -2, decimals=0))
_MAX_FYH = {"wire": 6000, "mesh": 5000}  # 2023: M 6.5.3.1.3 and M 6.5.4.1.3. 2004: M 5.4.3.1 and M 5.4.4.
MAX_MESH_EFFICIENCY = 0.5
_UNUSED = ("fy", "fc", "fcu", "fcp", "cover", "slab_thickness", "dissipation")
_FROM_STOREY = Quantity("n", _("From storey"), COUNT)
_MODULUS_FACTOR = Quantity("Em/f'm", _("Modulus over strength"), COUNT)
_STATED_EM = Quantity("Em", _("Modulus from the settings; 0 if none"), _MODULUS)
_EM = Quantity("Em", _("Elastic modulus"), _MODULUS, equation=when(_STATED_EM > 0, _STATED_EM, _MODULUS_FACTOR * FM))
_ANALYSED_EM = Quantity("E0", _("Modulus in this analysis"), _MODULUS)
FLEXIBILITY_RATIO = flexibility_ratio(_ANALYSED_EM, _EM)
_GM = Quantity("Gm", _("Shear modulus"), _MODULUS)
_EC_FACTOR = when(FC >= 250, 14000, 8000)  # Concrete of class 1 and of class 2
_EC = in_kgf("Ec", _("Elastic modulus of lintels and slab strips"), _MODULUS, "", _EC_FACTOR * sqrt(FC))


def missing_setting(key: str) -> Message:
    """The error for a required setting that is absent."""
    return Message("error", "setting-missing", _("{key} is missing from the settings, and has no default.", key=key))


def modulus_factor(spec: WallSpec) -> int:
    """Em / f'm under short-term load, for clay or concrete units (M 2.8.5.4 of 2023, M 2.8.5.2 of 2004)."""
    return 600 if spec.unit.startswith("clay") else 800


def refuse_unsupported_walls(kinds: list[WallType]) -> None:
    """Raises InputError for any wall type that is not confined masonry of allowed units with f'm and v'm."""
    problems = []
    for kind in kinds:
        if kind.spec.system != "confined":
            text = _("{key}: the Mexico City norms are applied to confined masonry only.", key=kind.setting("system"))
            problems.append(Message("error", "setting-invalid", text))
        elif kind.spec.unit == "clay-horizontal":
            text = _("{key}: units with horizontal holes may not bear load in Mexico City.", key=kind.setting("unit"))
            problems.append(Message("error", "setting-invalid", text))
        else:
            problems += [missing_setting(kind.setting(key)) for key in ("fm", "vm") if not getattr(kind.spec, key)]
    if problems:
        raise InputError(*dict.fromkeys(problems))


def unused_settings(building: Building) -> list[Message]:
    """A warning about keys that only other codes read, which an engineer might expect to count here."""
    kinds = (building.specs.wall_types[name] for name in dict.fromkeys(wall.type.name for wall in building.walls))
    keys = tuple(
        dict.fromkeys(kind.setting(key) for kind in kinds for key in _UNUSED if getattr(kind.spec, key) is not None)
    )
    text = _(
        "The Mexico City norms do not use {keys}. See the tables confinement, reinforcement and floors.", keys=keys
    )
    return [Message("warning", "setting-unused", text)] if keys else []


@dataclass(frozen=True, eq=False)
class Materials:
    """The table of masonry materials, each wall's row in it, and each wall's moduli."""

    table: Table
    of_wall: Ints
    moduli: Moduli

    def link(self, quantity: Quantity) -> Linked:
        """Each wall's value of a material property, as a link to the table of materials."""
        return self.table[quantity].link(self.of_wall)

    def __getitem__(self, quantity: Quantity) -> Floats:
        return self.table[quantity].values[self.of_wall]


def find_materials(building: Building, masonry: MasonryRules) -> Materials:
    """One material for each wall type, or for each of its storeys where a strength is given by storey."""
    types = building.specs.wall_types
    refuse_unsupported_walls([types[name] for name in dict.fromkeys(wall.type.name for wall in building.walls)])
    varies = {name: len(kind.spec.fm or ()) > 1 or len(kind.spec.vm or ()) > 1 for name, kind in types.items()}
    keys = [(wall.type.name, wall.storey if varies[wall.type.name] else 1) for wall in building.walls]
    rows = {key: row for row, key in enumerate(dict.fromkeys(keys))}
    kinds = [(types[name], storey) for name, storey in rows]

    def strength(field: str) -> Linked:
        values = [at_storey(getattr(kind.spec, field), storey) for kind, storey in kinds]
        return Linked(values, [[SettingRef(kind.setting(field), storey)] for kind, storey in kinds])

    subjects = [Subject(member=kind.name or _("Default")) for kind, _storey in kinds]
    table = Table("materials", _("Materials"), DATA_SHEET, subjects, _("Wall type"), transposed=True)
    table.add(
        _("Material"), {FM: strength("fm"), VM: strength("vm"), _FROM_STOREY: [storey for _kind, storey in kinds]}
    )
    factors = [modulus_factor(kind.spec) for kind, _storey in kinds]
    stated = [kind.spec.elastic_modulus or 0.0 for kind, _storey in kinds]
    table.add(_("Moduli"), {_MODULUS_FACTOR: factors, _STATED_EM: stated}, [_EM])
    elastic = table[_EM].values.tolist()
    shear = [
        kind.spec.shear_modulus or masonry.shear_modulus_share * modulus
        for (kind, _storey), modulus in zip(kinds, elastic, strict=True)
    ]
    table.add(_("As analysed"), {_ANALYSED_EM: elastic, _GM: shear}, [FLEXIBILITY_RATIO])
    of_wall, cracking = np.array([rows[key] for key in keys]), building.specs.analysis.cracking or 1.0
    concrete = evaluate(_EC, {FC: building.specs.confinement.fc})
    lintels = concrete_moduli(np.full(len(of_wall), concrete * cracking))
    moduli = Moduli(np.array(elastic)[of_wall] * cracking, np.array(shear)[of_wall] * cracking, lintels)
    return Materials(table, of_wall, moduli)


def steel_table(specs: Specs, masonry: MasonryRules) -> Table:
    """The concrete and steel of the confining elements, with the checks of concrete strength and cover."""
    confinement, horizontal = specs.confinement, specs.section(ReinforcementSpec)
    table = Table("confinement", _("Concrete and steel"), DATA_SHEET, transposed=True)
    keys = {FC: "fc", FY: "fy", FYT: "fyt"}
    strengths = {each: from_setting(f"confinement.{key}", getattr(confinement, key)) for each, key in keys.items()}
    table.add(_("Tie-columns and bond beams"), {**strengths, COVER: confinement.cover}, [_EC])
    given = {
        STATED_FYH: from_setting("reinforcement.fyh", horizontal.fyh),
        MAX_FYH: _MAX_FYH[horizontal.horizontal] * KGF_CM2.size,
        JOINT: horizontal.joint,
    }
    if horizontal.horizontal == "mesh":
        given[ETA_MESH] = horizontal.mesh_efficiency or MAX_MESH_EFFICIENCY
    table.add(_("Horizontal steel"), given, [FYH])
    limit = Quantity("min f'c", MIN_ALLOWED, KGF_CM2, masonry.clauses["concrete"])
    rule = limit_rule("concrete-strength", _("Concrete strength"), limit.clause, limit, FC, _("Use stronger concrete."))
    table.check(rule, {limit: masonry.min_concrete_strength * KGF_CM2.size})
    limit = Quantity("min r", MIN_ALLOWED, CM, masonry.clauses["cover"])
    rule = limit_rule("cover", _("Cover"), limit.clause, limit, COVER, _("Raise confinement.cover."))
    table.check(rule, {limit: MIN_COVER * CM.size})
    return table
