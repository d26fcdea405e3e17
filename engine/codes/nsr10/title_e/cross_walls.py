"""The cross walls that can support a bond beam laterally. Title E checks no wall in shear, so this does."""

import math
from collections import defaultdict
from dataclasses import dataclass

from engine.calc.expression import Scope
from engine.codes.nsr10.confined.bond_beam_checks import BeamSpans, find_spans
from engine.codes.nsr10.confined.bond_beam_rules import SHEAR_DEMAND
from engine.codes.nsr10.materials.properties import Materials
from engine.codes.nsr10.seismic.analysis import SeismicAnalysis
from engine.codes.nsr10.walls.rc_sections import BAR_AREAS, DEPTH, WIDTH
from engine.design.bond_beams.runs import BondBeamRun
from engine.design.confining_elements import ConfiningLayout
from engine.messages import Message
from engine.text import _
from engine.units import MM2, MPA

_COLUMN_STEEL = 4 * BAR_AREAS[3] * MM2.size  # E.4.3.4


@dataclass(frozen=True)
class SupportLine:
    """A line of walls with the reaction of the bond beams that meet it and its nominal strength, in kN."""

    run: BondBeamRun
    reaction: float
    strength: float

    @property
    def message(self) -> Message:
        """The warning that this line is too weak to be taken as a support."""
        text = _(
            "Wall {wall} is not taken as a support of the bond beams that meet it: they push it with {reaction:.0f} "
            "kN, and the walls in its line resist {strength:.0f} kN. Lengthen it to shorten their span.",
            wall=self.run.governing_wall.id,
            reaction=self.reaction,
            strength=self.strength,
        )
        return Message("warning", "cross-wall-weak", text, self.run.governing_wall.middle, storey=self.run.storey)


def supported_spans(
    layout: ConfiningLayout, earthquake: SeismicAnalysis, materials: Materials
) -> tuple[BeamSpans, list[SupportLine]]:
    """The lateral spans between the lines that can hold them, and the lines that cannot, most overloaded first."""
    weak: list[SupportLine] = []
    while True:
        spans = find_spans(layout, earthquake, [line.run for line in weak])
        lines = _loaded_lines(layout, spans, materials)
        worst = max((line.reaction / line.strength for line in lines), default=0.0)
        if worst <= 1:
            return spans, weak
        # Those that tie go together, or a symmetric house would get unsymmetric beams.
        weak += [line for line in lines if math.isclose(line.reaction / line.strength, worst, rel_tol=1e-4)]


def _loaded_lines(layout: ConfiningLayout, spans: BeamSpans, materials: Materials) -> list[SupportLine]:
    if not spans.spans:
        return []
    building = layout.building
    width, depth = layout.beam_thickness[spans.beam], building.specs.confinement.beam_depth
    shears = Scope({**spans.values, WIDTH: width, DEPTH: depth})[SHEAR_DEMAND].tolist()
    reactions: dict[BondBeamRun, float] = defaultdict(float)
    for span, shear in zip(spans.spans, shears, strict=True):
        for run in span.cross_walls:
            reactions[run] += shear / span.sine_with(run)
    strengths = materials.per_wall([kind.strength for kind in materials.kinds])[layout.rows] / MPA.size

    def strength(run: BondBeamRun) -> float:
        """D.10.7-18 with no axial load, or the force that yields a tie-column, whichever is less."""
        height, total = building.heights[run.storey - 1], 0.0
        for wall in run.walls:
            stress = math.sqrt(strengths[layout.wall_index[wall.id, wall.storey]]) / 12 * MPA.size
            in_shear = stress * (wall.type.spec.net_area or 1.0) * wall.thickness
            total += wall.length * min(in_shear, _COLUMN_STEEL * building.specs.confinement.fy / height)
        return float(total)

    return [SupportLine(run, reaction, strength(run)) for run, reaction in reactions.items()]
