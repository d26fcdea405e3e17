"""The strengths and moduli that Mexican masonry can have. Its engineers think in kgf/cm², a tenth of an MPa."""

import math
from collections.abc import Iterator

import numpy as np

from engine.codes.ntc.materials import modulus_factor
from engine.codes.ntc.units import KGF_CM2
from engine.codes.plausibility.materials import check_confining_concrete, check_moduli, check_strength, format_limit
from engine.codes.plausibility.suspect_values import ROUNDING, SuspectValue
from engine.model.fields import at_storey
from engine.model.specs import Specs, WallType
from engine.text import _
from engine.units import MPA

MAX_FM = 12e3
MAX_VM = 10 * KGF_CM2.size
MAX_VM_FACTOR = 0.4
"""The factor on the root of f'm, in MPa. The norm's tables stop at 0.25, and tested masonry reaches about 0.35."""
MAX_VM_SHARE = 1 / 3
MAX_UNIT_STRENGTH = 40e3
_FM_BY_UNIT: dict[str, dict[float, float]] = {
    "concrete": {6: 2.5, 7.5: 4, 10: 5, 15: 7.5, 20: 10},
    "clay": {6: 2, 7.5: 3, 10: 4, 15: 6, 20: 8, 30: 12},
}
"""Tables 2.8.1.4.1 and 2.8.1.4.2 of 2023, with mortar of type I: f'm by the units' strength f'p, in MPa."""
_ROUNDED_UP = 1.05
"""The tables' columns in kgf/cm² are not exactly those in MPa."""


def check_materials(specs: Specs, kind: WallType, storey: int) -> Iterator[SuspectValue]:
    """The suspect strengths and moduli of one wall type in one storey."""
    spec = kind.spec
    if not spec.fm or not spec.vm:
        return
    fm, vm = at_storey(spec.fm, storey), at_storey(spec.vm, storey)
    reason = _("Masonry is seldom stronger than 12 MPa, or 120 kgf/cm².")
    yield from check_strength(kind.setting("fm"), fm, MAX_FM, reason, storey)
    yield from _check_units(kind, fm, storey)
    upper = min(MAX_VM, MAX_VM_FACTOR * math.sqrt(fm / MPA.size) * MPA.size)
    if vm > MAX_VM_SHARE * fm * ROUNDING:
        reason = _("No masonry has a v'm of over a third of its f'm, which is {fm}.", fm=format_limit(fm, KGF_CM2))
        yield SuspectValue(kind.setting("vm"), reason, storey, ordinary=(0.0, upper))
    else:
        reason = _("Masonry of this f'm seldom has a v'm of over {limit}.", limit=format_limit(upper, KGF_CM2))
        yield from check_strength(kind.setting("vm"), vm, upper, reason, storey)
    yield from check_moduli(kind, modulus_factor(spec) * fm, KGF_CM2)
    yield from check_confining_concrete(specs, KGF_CM2)


def _check_units(kind: WallType, fm: float, storey: int) -> Iterator[SuspectValue]:
    """A suspect strength of the units, or an f'm over what the tables give them."""
    if not (fcu := kind.spec.fcu):
        return
    reason = _("Units are seldom stronger than {limit}.", limit=format_limit(MAX_UNIT_STRENGTH, KGF_CM2))
    yield from check_strength(kind.setting("fcu"), fcu, MAX_UNIT_STRENGTH, reason)
    table = _FM_BY_UNIT[kind.spec.unit.partition("-")[0]]
    # Past either end of a table, f'm keeps the share of f'p that it has there.
    upper = fcu * float(np.interp(fcu / MPA.size, list(table), [masonry / unit for unit, masonry in table.items()]))
    if fm > upper * _ROUNDED_UP:
        reason = _(
            "Units of {fcu} ({key}) give masonry of about {limit} by the norm's tables, and only prism tests can "
            "show more.",
            fcu=format_limit(fcu, KGF_CM2),
            key=kind.setting("fcu"),
            limit=format_limit(upper, KGF_CM2),
        )
        remedy = _("Lower f'm, or specify stronger units.")
        yield SuspectValue(kind.setting("fm"), reason, storey, ordinary=(0.0, upper), remedy=remedy)
