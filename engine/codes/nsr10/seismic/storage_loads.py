"""A.4.3: the contents of a store count as seismic weight, and only the engineer knows what a floor holds."""

from engine.calc.checks import Check, Subject, not_checked
from engine.codes.plausibility.loads import SlabInUse, slabs_in_use
from engine.codes.plausibility.suspect_values import ROUNDING
from engine.messages import Message
from engine.model.building import Building
from engine.text import _

MIN_STORAGE_LOAD = 6.0  # Table B.4.2.1-1, light storage


def _is_stated(used: SlabInUse) -> bool:
    """Whether the settings give this slab's live_seismic, even as zero."""
    by_type = {key.startswith("slab_types.") for key in used.keys("live_seismic")}
    return used.specs.storeys.live_seismic is not None or by_type == {True}


def unstated_storage_weight(building: Building) -> tuple[list[Check], list[Message]]:
    """The check that stops the pass, and its error, where a slab has a store's live load and no live_seismic."""
    heavy = (used for used in slabs_in_use(building) if used.slab.live * ROUNDING >= MIN_STORAGE_LOAD)
    if not (storeys := tuple(dict.fromkeys(used.storey for used in heavy if not _is_stated(used)))):
        return [], []
    text = _(
        "A live load of 6 kN/m² or more is that of a store, whose contents count as seismic weight (A.4.3). Storeys "
        "with such a slab: {storeys}. Set live_seismic under [storeys] or in the slab's type: a quarter of the live "
        "load for storage, all of it for tanks, and 0 otherwise.",
        storeys=storeys,
    )
    check = not_checked(Subject(storey=storeys[0]), "storage-weight", _("Seismic weight of storage"), "A.4.3", text)
    return [check], [Message("error", "storage-weight", text, storey=storeys[0])]
