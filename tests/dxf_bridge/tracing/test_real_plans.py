"""Tracing architects' published drawings."""

from pathlib import Path

import numpy as np
import pytest

from benchmarks.trace_accuracy import LABELS, score
from dxf_bridge.reading.document import open_drawing
from dxf_bridge.tracing.tracer import trace_drawing

DRAWINGS = Path(__file__).resolve().parents[4] / "shared" / "drawings"
pytestmark = pytest.mark.skipif(not DRAWINGS.is_dir(), reason="the public plans are not beside the repository")


@pytest.mark.parametrize(
    "name", [name for name in LABELS if name.endswith(".dxf") and not LABELS[name].get("held_out")]
)
def test_walls_are_found_and_not_invented(name):
    result = score(DRAWINGS / name, LABELS[name])
    assert result.found >= 0.95
    assert result.invented <= 0.03


def test_the_two_storeys_of_the_house_are_read_and_aligned():
    plans = {plan.storeys: plan for plan in trace_drawing(open_drawing(DRAWINGS / "arquitectura.dxf").document).plans}
    assert set(plans) == {(1, 1), (2, 2)}
    assert np.subtract(plans[2, 2].origin, plans[1, 1].origin) == pytest.approx([-16.66, 0], abs=0.01)
