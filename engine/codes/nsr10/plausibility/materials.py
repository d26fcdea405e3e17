"""D.3.7, D.5.2 and C.8.5: the strengths and moduli that a wall's materials can have."""

from collections.abc import Iterator

from engine.calc.expression import evaluate
from engine.codes.nsr10.materials.properties import RM, Material, is_grouted, strength_inputs
from engine.codes.plausibility.materials import check_confining_concrete, check_moduli, check_strength, format_limit
from engine.codes.plausibility.suspect_values import ROUNDING, SuspectValue
from engine.model.fields import at_storey
from engine.model.specs import Specs, WallSpec, WallType
from engine.text import _
from engine.units import MPA

MAX_FM, MAX_HORIZONTAL_FM, MAX_REINFORCED_FM = 18e3, 12e3, 28e3
MAX_FCU, MAX_HORIZONTAL_FCU, MAX_GROUTED_FCU = 40e3, 20e3, 47e3
MAX_HOLLOW_NET_AREA = 0.8
"""A unit with holes of up to a quarter of its area is solid, so this leaves room for rounding."""
MAX_MORTAR = 30e3
MAX_WALL_CONCRETE = 70e3
MAX_BAR_YIELD = 420e3
_ROUNDED_UP = 1.02
"""Lets 10 MPa stand for 100 kgf/cm², and a figure from D.3.7 be rounded."""


def check_materials(specs: Specs, kind: WallType, storey: int) -> Iterator[SuspectValue]:
    """The suspect strengths and moduli of one wall type in one storey."""
    spec = kind.spec
    if spec.system == "concrete":
        reason = _("Walls are seldom cast in concrete of over {limit}.", limit=format_limit(MAX_WALL_CONCRETE, MPA))
        strength = at_storey(spec.fc, storey) if spec.fc else None
        yield from check_strength(kind.setting("fc"), strength, MAX_WALL_CONCRETE, reason, storey)
    else:
        yield from _check_masonry(kind, storey)
        yield from _check_bars(specs, kind)
    has_strength = spec.fc if spec.system == "concrete" else spec.fm or strength_inputs(spec)
    if has_strength and (spec.elastic_modulus or spec.shear_modulus):
        by_code = WallType(kind.name, spec.model_copy(update={"elastic_modulus": None}))
        yield from check_moduli(kind, Material(by_code, storey).modulus)


def _check_bars(specs: Specs, kind: WallType) -> Iterator[SuspectValue]:
    reason = _("The usual bars yield at 420 MPa, and only wire and mesh are stronger.")
    limit = MAX_BAR_YIELD * _ROUNDED_UP
    if kind.spec.system == "confined":
        yield from check_confining_concrete(specs, MPA)
        yield from check_strength("confinement.fy", specs.confinement.fy, limit, reason)
    else:
        yield from check_strength(kind.setting("fy"), kind.spec.fy, limit, reason)


def _max_fm_from_units(spec: WallSpec, fcu: float) -> float:
    """The highest f'm that D.3.7 gives these units, with the best of whatever is not stated."""
    given = strength_inputs(spec)
    return (0.94 if is_grouted(spec) else 0.75) * (evaluate(RM, given) if given else 0.8 * fcu)


def _check_masonry(kind: WallType, storey: int) -> Iterator[SuspectValue]:
    spec = kind.spec
    if spec.unit == "clay-horizontal":
        max_fm, max_fcu = MAX_HORIZONTAL_FM, MAX_HORIZONTAL_FCU
    else:
        max_fm, max_fcu = (MAX_REINFORCED_FM, MAX_GROUTED_FCU) if is_grouted(spec) else (MAX_FM, MAX_FCU)
    reason = _("Units of this kind are seldom stronger than {limit}.", limit=format_limit(max_fcu, MPA))
    yield from check_strength(kind.setting("fcu"), spec.fcu, max_fcu, reason)
    reason = _("The strongest mortar of table D.3.4-1, type H, has 22.5 MPa.")
    yield from check_strength(kind.setting("fcp"), spec.fcp, MAX_MORTAR, reason)
    if spec.unit.endswith("hollow") and (spec.net_area or 0) > MAX_HOLLOW_NET_AREA * ROUNDING:
        reason = _("A hollow unit has holes of over a quarter of its area, and f'm acts on what is left.")
        yield SuspectValue(
            kind.setting("net_area"), reason, remedy=_("Give the share that is bedded in mortar, about 0.5.")
        )
    if not spec.fm:
        return
    key, strength = kind.setting("fm"), at_storey(spec.fm, storey)
    if not spec.fcu or spec.fcu > max_fcu * ROUNDING:
        reason = _("Masonry of this kind is seldom stronger than {limit}.", limit=format_limit(max_fm, MPA))
        remedy = _("More needs prism tests (D.3.7).")
        yield from check_strength(key, strength, max_fm, reason, storey, remedy)
    if spec.fcu and strength > (upper := _max_fm_from_units(spec, spec.fcu)) * _ROUNDED_UP:
        reason = _(
            "Units of {fcu} ({key}) give masonry of at most {limit} by D.3.7, and only prism tests can show more.",
            fcu=format_limit(spec.fcu, MPA),
            key=kind.setting("fcu"),
            limit=format_limit(upper, MPA),
        )
        remedy = _("Lower f'm, or specify stronger units.")
        yield SuspectValue(key, reason, storey, ordinary=(0.0, upper), remedy=remedy)
