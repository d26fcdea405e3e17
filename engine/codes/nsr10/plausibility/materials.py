"""D.3.7, D.5.2 and C.8.5: the strengths and moduli that a wall's materials can have."""

from collections.abc import Iterator

from engine.calc.expression import evaluate
from engine.codes.nsr10.materials.properties import RM, Material, is_grouted, strength_inputs
from engine.codes.plausibility.doubts import ROUNDING, Doubt
from engine.codes.plausibility.materials import confining_concrete_doubts, modulus_doubts, shown, too_strong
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


def wall_doubts(specs: Specs, kind: WallType, storey: int) -> Iterator[Doubt]:
    """Doubts about the strengths and moduli of one wall type in one storey."""
    spec = kind.spec
    if spec.system == "concrete":
        reason = _("Walls are seldom cast in concrete of over {limit}.", limit=shown(MAX_WALL_CONCRETE, MPA))
        strength = at_storey(spec.fc, storey) if spec.fc else None
        yield from too_strong(kind.setting("fc"), strength, MAX_WALL_CONCRETE, reason, storey)
    else:
        yield from _masonry_doubts(kind, storey)
        yield from _bar_doubts(specs, kind)
    has_strength = spec.fc if spec.system == "concrete" else spec.fm or strength_inputs(spec)
    if has_strength and (spec.elastic_modulus or spec.shear_modulus):
        by_code = WallType(kind.name, spec.model_copy(update={"elastic_modulus": None}))
        yield from modulus_doubts(kind, Material(by_code, storey).modulus)


def _bar_doubts(specs: Specs, kind: WallType) -> Iterator[Doubt]:
    reason = _("The usual bars yield at 420 MPa, and only wire and mesh are stronger.")
    limit = MAX_BAR_YIELD * _ROUNDED_UP
    if kind.spec.system == "confined":
        yield from confining_concrete_doubts(specs, MPA)
        yield from too_strong("confinement.fy", specs.confinement.fy, limit, reason)
    else:
        yield from too_strong(kind.setting("fy"), kind.spec.fy, limit, reason)


def _most_from_units(spec: WallSpec, fcu: float) -> float:
    """The greatest f'm that D.3.7 gives these units, with the best of whatever is not stated."""
    given = strength_inputs(spec)
    return (0.94 if is_grouted(spec) else 0.75) * (evaluate(RM, given) if given else 0.8 * fcu)


def _masonry_doubts(kind: WallType, storey: int) -> Iterator[Doubt]:
    spec = kind.spec
    if spec.unit == "clay-horizontal":
        most_fm, most_fcu = MAX_HORIZONTAL_FM, MAX_HORIZONTAL_FCU
    else:
        most_fm, most_fcu = (MAX_REINFORCED_FM, MAX_GROUTED_FCU) if is_grouted(spec) else (MAX_FM, MAX_FCU)
    reason = _("Units of this kind are seldom stronger than {limit}.", limit=shown(most_fcu, MPA))
    yield from too_strong(kind.setting("fcu"), spec.fcu, most_fcu, reason)
    reason = _("The strongest mortar of table D.3.4-1, type H, has 22.5 MPa.")
    yield from too_strong(kind.setting("fcp"), spec.fcp, MAX_MORTAR, reason)
    if spec.unit.endswith("hollow") and (spec.net_area or 0) > MAX_HOLLOW_NET_AREA * ROUNDING:
        reason = _("A hollow unit has holes of over a quarter of its area, and f'm acts on what is left.")
        yield Doubt(kind.setting("net_area"), reason, remedy=_("Give the share that is bedded in mortar, about 0.5."))
    if not spec.fm:
        return
    key, strength = kind.setting("fm"), at_storey(spec.fm, storey)
    if not spec.fcu or spec.fcu > most_fcu * ROUNDING:
        reason = _("Masonry of this kind is seldom stronger than {limit}.", limit=shown(most_fm, MPA))
        remedy = _("More needs prism tests (D.3.7).")
        yield from too_strong(key, strength, most_fm, reason, storey, remedy)
    if spec.fcu and strength > (most := _most_from_units(spec, spec.fcu)) * _ROUNDED_UP:
        reason = _(
            "Units of {fcu} ({key}) give masonry of at most {limit} by D.3.7, and only prism tests can show more.",
            fcu=shown(spec.fcu, MPA),
            key=kind.setting("fcu"),
            limit=shown(most, MPA),
        )
        remedy = _("Lower f'm, or specify stronger units.")
        yield Doubt(key, reason, storey, ordinary=(0.0, most), remedy=remedy)
