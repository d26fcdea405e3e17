"""Adds to any code's design what its verdict also rests on: the load path, and all that its scope asks for."""

from dataclasses import replace

from engine.calc.checks import Check, Subject, not_checked
from engine.design.load_path import trace_load_path
from engine.design.load_tables import load_path_table
from engine.design.results import Design
from engine.text import _

OWN_RULE = "AP"
"""Stands for the clause of a rule that is Aparejo's own."""
_BEYOND_THE_WALLS = {
    "slab-design": _("Slabs and stairs"),
    "beam-design": _("Beams and columns"),
    "foundation-design": _("Foundation"),
    "non-structural-design": _("Non-structural walls"),
    "wind-design": _("Wind"),
}


def with_load_path(design: Design) -> Design:
    """The design with its table of floor members, and with a check not made for each heavy load on one."""
    response = design.response
    path = trace_load_path(response.building, response.gravity)
    unchecked = tuple(
        not_checked(Subject(storey=each.storey, at=each.at), "load-path", _("Load path"), OWN_RULE, each.text)
        for each in path.messages
        if each.level == "error"
    )
    return replace(
        design,
        tables=(*design.tables, *([load_path_table(response.building, path)] if path.members else [])),
        pending=(*design.pending, *unchecked, *_beyond_the_walls(design)),
        messages=(*path.messages, *design.messages),
    )


def _beyond_the_walls(design: Design) -> list[Check]:
    reason = _('This version designs the structural walls alone. Set scope = "walls" for a verdict on them.')
    wanted = _BEYOND_THE_WALLS if design.scope == "building" else {}
    return [not_checked(Subject(), name, label, OWN_RULE, reason) for name, label in wanted.items()]
