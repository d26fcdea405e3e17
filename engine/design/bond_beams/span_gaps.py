"""The gaps between walls that each lateral span of a bond beam passes over."""

from collections.abc import Iterable, Sequence

import numpy as np

from engine.arrays import Floats
from engine.design.bond_beams.lateral_spans import LateralSpan
from engine.design.bond_beams.runs import BondBeamRun
from engine.model.geometry import CONTACT, Segment


def longest_gaps(spans: Sequence[LateralSpan], gaps: Iterable[tuple[BondBeamRun, Segment]]) -> Floats:
    """For each span, the longest of these gaps that it overlaps, less the part that a rigid slab carries."""
    lengths = np.zeros(len(spans))
    of_run: dict[int, list[int]] = {}
    for index, span in enumerate(spans):
        of_run.setdefault(id(span.run), []).append(index)
    for run, gap in gaps:
        if own := of_run.get(id(run)):
            overlaps = np.ptp([spans[index].covered_by(gap) for index in own], axis=1)
            lengths[own] = np.maximum(lengths[own], np.where(overlaps > CONTACT / 10, overlaps.sum(), 0.0))
    return lengths
