"""The check that the bond beams over confined walls form closed rings."""

from collections import Counter

from engine.calc.checks import Rule, Subject
from engine.calc.expression import Quantity
from engine.calc.table import Table
from engine.design.bond_beams.runs import OpenRing, open_rings
from engine.design.confining_elements import ConfiningLayout
from engine.design.limits import limit_rule
from engine.design.results import BEAMS_SHEET
from engine.messages import Message
from engine.text import _
from engine.units import COUNT, M

_RUN_LENGTH = Quantity("L", _("Length of the run"), M)
_OVER_GAPS = Quantity("", _("Of it, over openings and gaps"), M)
_ENDS = Quantity("", _("Ends of the run"), COUNT)
_CLOSED_ENDS = Quantity("", _("Ends that close a ring"), COUNT)
_CLOSE_THE_RING = _("Join it to another wall with a wall, a beam or a slab, or mark it as a partition.")


def ring_rule(clause: str) -> Rule:
    """The rule that both ends of a run of bond beam close a ring."""
    return limit_rule("bond-beam-ring", _("Closed ring"), clause, _ENDS, _CLOSED_ENDS, _CLOSE_THE_RING)


def _open_rings(layout: ConfiningLayout) -> list[OpenRing]:
    return [ring for ring in open_rings(layout.building) if ring.run.governing_wall.tie_columns]


def ring_table(layout: ConfiningLayout, rule: Rule) -> Table:
    """The check that each run of bond beam is part of a closed ring."""
    runs, opened = [run for run in layout.runs if run.governing_wall.tie_columns], _open_rings(layout)
    places, counts = {id(ring.run): ring.at for ring in opened}, Counter(id(ring.run) for ring in opened)
    subjects = [Subject(run.governing_wall.id, run.storey, at=places.get(id(run), run.middle)) for run in runs]
    note = _(
        "A run is one straight bond beam, over walls, openings and gaps, named by the wall whose type it takes. "
        "A stub of up to 1.5 m needs no ring of its own."
    )
    table = Table("bond-beam-rings", _("Rings of bond beams"), BEAMS_SHEET, subjects, note=note)
    lengths = {
        _RUN_LENGTH: [run.length for run in runs],
        _OVER_GAPS: [sum(last - first for first, last in run.gaps) for run in runs],
    }
    table.add(_("Run"), lengths)
    table.check(rule, {_ENDS: 2, _CLOSED_ENDS: [2 - counts[id(run)] for run in runs]})
    return table


def ring_messages(layout: ConfiningLayout) -> list[Message]:
    """A warning at each place where no ring could be closed."""
    return [
        Message(
            "warning",
            "bond-beam-open",
            _(
                "The bond beam of wall {wall} closes no ring here, which leaves {length:.2f} m of it untied. {remedy}",
                wall=ring.run.governing_wall.id,
                length=ring.length,
                remedy=_CLOSE_THE_RING,
            ),
            ring.at,
            storey=ring.run.storey,
        )
        for ring in _open_rings(layout)
    ]
