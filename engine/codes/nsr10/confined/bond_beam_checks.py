"""The checks of whole runs of bond beam: closed rings, and spans between cross walls under a flexible roof."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints, max_by
from engine.calc.checks import Rule, Subject
from engine.calc.expression import Quantity, Scope
from engine.calc.table import Given, Table
from engine.codes.nsr10.confined import bond_beam_rules as rules
from engine.codes.nsr10.confined import element_rules
from engine.codes.nsr10.diaphragms.forces import out_of_plane_loads
from engine.codes.nsr10.seismic.analysis import SeismicAnalysis
from engine.codes.nsr10.shear_walls.bond_beam_spans import (
    FLOOR_ACCELERATION,
    GAP_LENGTH,
    SPAN,
    SUPPORTS,
    TRIBUTARY_WEIGHT,
)
from engine.codes.nsr10.shear_walls.concrete_sections import BARS, DEPTH, STEEL, WIDTH
from engine.design.bond_beams.lateral_spans import LateralSpan, lateral_spans, out_of_plane_weights
from engine.design.bond_beams.runs import BondBeamRun, OpenRing, open_rings
from engine.design.bond_beams.span_gaps import longest_gaps
from engine.design.confining_elements import ConfiningLayout
from engine.design.results import BEAMS_SHEET
from engine.messages import Message
from engine.model.geometry import Segment
from engine.text import _

SECTION = (
    WIDTH,
    DEPTH,
    BARS,
    STEEL,
    element_rules.INSET,
    element_rules.STIRRUP_AREA,
    element_rules.SPACING,
)
"""What the rules of a span read of its type."""


@dataclass(frozen=True, eq=False)
class Spans:
    """The lateral spans of confined walls, with the bond beam of each and what the rules read of its load."""

    spans: tuple[LateralSpan, ...]
    beam: Ints
    values: dict[Quantity, Floats]

    def ratios(self, types: Mapping[Quantity, Floats], materials: Mapping[Quantity, float], beams: int) -> Floats:
        """The worst ratio of each bond beam's spans, as [beam, type]; zero for a beam that has no span."""
        loads = {quantity: values[:, None] for quantity, values in self.values.items()}
        scope = Scope({**materials, **{quantity: types[quantity] for quantity in SECTION}, **loads})
        return max_by(self.beam, np.max([rule.ratio(scope) for rule in rules.SPAN_RULES], axis=0), beams)


def find_spans(frame: ConfiningLayout, earthquake: SeismicAnalysis, too_weak: Sequence[BondBeamRun] = ()) -> Spans:
    """The spans with their loads. A span takes the acceleration that its wall takes out of plane."""
    building = frame.building
    spans = tuple(span for span in lateral_spans(building, too_weak) if span.run.governing_wall.tie_columns)
    if not spans:
        return Spans((), np.zeros(0, dtype=int), {})
    leads = np.array([frame.wall_index[span.run.governing_wall.id, span.run.storey] for span in spans])
    masonry = np.array([span.run.governing_wall.type.unit_weight * span.run.governing_wall.thickness for span in spans])
    gaps = zip(frame.gaps_in_runs.run.tolist(), frame.gaps_in_runs.ends.tolist(), strict=True)
    values = {
        SPAN: np.array([span.span for span in spans]),
        SUPPORTS: np.array([float(span.supports) for span in spans]),
        TRIBUTARY_WEIGHT: out_of_plane_weights(building, earthquake.response.gravity.takedown, spans),
        FLOOR_ACCELERATION: out_of_plane_loads(earthquake)[frame.rows[leads]] / masonry,
        GAP_LENGTH: longest_gaps(spans, ((frame.runs[run], Segment(*ends)) for run, ends in gaps)),
    }
    return Spans(spans, frame.wall_beam[leads], values)


def span_table(spans: Spans, section: Given, names: Sequence[str], materials: Table) -> Table:
    """The checks of each span. `section` gives the quantities of `SECTION`, and `materials` the strengths."""
    subjects = [
        Subject((span.walls or (span.run.governing_wall,))[0].id, span.run.storey, at=span.middle)
        for span in spans.spans
    ]
    note = _(
        "Where no rigid slab holds the top of a wall, its bond beam does, as a simple span between cross walls or as "
        "a cantilever. A span is named by its first wall, and a link with no wall by the wall whose type it takes."
    )
    title = _("Bond beams between cross walls")
    table = Table("bond-beam-spans", title, BEAMS_SHEET, subjects, context=[materials], note=note)
    places = [_between(span) for span in spans.spans]
    table.add(_("Span and load"), spans.values, words={_("From and to"): places})
    table.add(_("Section"), section, words={_("Type"): list(names)})
    for rule in (rules.LATERAL_SPAN, rules.LATERAL_FLEXURE, rules.LATERAL_SHEAR):
        table.check(rule)
    if (bare := spans.values[GAP_LENGTH] > 0).any():
        table.check(rules.GAP_FLEXURE, applies=bare)
    return table


def _between(segment: Segment) -> str:
    return " → ".join("({:.2f}; {:.2f})".format(*np.round(end, 2) + 0.0) for end in (segment.start, segment.end))


def _open_rings(frame: ConfiningLayout) -> list[OpenRing]:
    return [ring for ring in open_rings(frame.building) if ring.run.governing_wall.tie_columns]


def ring_table(frame: ConfiningLayout, rule: Rule = rules.RING) -> Table:
    """The check that each run of bond beam is part of a closed ring."""
    runs, opened = [run for run in frame.runs if run.governing_wall.tie_columns], _open_rings(frame)
    places, counts = {id(ring.run): ring.at for ring in opened}, Counter(id(ring.run) for ring in opened)
    subjects = [Subject(run.governing_wall.id, run.storey, at=places.get(id(run), run.middle)) for run in runs]
    note = _(
        "A run is one straight bond beam, over walls, openings and gaps, named by the wall whose type it takes. "
        "A stub of up to 1.5 m needs no ring of its own."
    )
    table = Table("bond-beam-rings", _("Rings of bond beams"), BEAMS_SHEET, subjects, note=note)
    lengths = {
        rules.RUN_LENGTH: [run.length for run in runs],
        rules.OVER_GAPS: [sum(last - first for first, last in run.gaps) for run in runs],
    }
    table.add(_("Run"), lengths)
    table.check(rule, {rules.ENDS: 2, rules.CLOSED_ENDS: [2 - counts[id(run)] for run in runs]})
    return table


def ring_messages(frame: ConfiningLayout) -> list[Message]:
    """A warning at each place where no ring could be closed."""
    return [
        Message(
            "warning",
            "bond-beam-open",
            _(
                "The bond beam of wall {wall} closes no ring here, which leaves {length:.2f} m of it untied. {cure}",
                wall=ring.run.governing_wall.id,
                length=ring.length,
                cure=rules.CLOSE_THE_RING,
            ),
            ring.at,
            storey=ring.run.storey,
        )
        for ring in _open_rings(frame)
    ]
