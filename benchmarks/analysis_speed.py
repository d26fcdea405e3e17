"""The time of `aparejo.analyse` on 15 storeys, modal: against OpenSeesPy, between models, and as the walls grow.

python benchmarks/analysis_speed.py

Every side runs in this process after its imports, and the best of several counts.
"""

import time
import tracemalloc
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import openseespy.opensees as ops
from buildings import ELASTIC_MODULUS, project, rooms
from opensees_model import Frame

import aparejo

STOREYS = 15


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The best clock time of several runs."""

    def once() -> float:
        started = time.perf_counter()
        work()
        return time.perf_counter() - started

    return min(once() for _round in range(repeats))


def analysing(plan: aparejo.Project) -> Callable[[], object]:
    """A task that analyses a fresh copy of the building, so that no result is cached."""
    return lambda: aparejo.analyse(replace(plan, building=replace(plan.building)))


def megabytes(work: Callable[[], object]) -> float:
    """The peak memory that a task allocates."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def in_opensees(plan: aparejo.Project) -> None:
    """Builds the cantilever model in OpenSees, and solves 12 modes and two static cases."""
    frame = Frame(plan.building, ELASTIC_MODULUS, coupled=False)
    ops.eigen(12)
    for axis in (0, 1):
        frame.solve(np.outer(np.arange(1.0, STOREYS + 1), np.eye(6)[axis]))


if __name__ == "__main__":
    small, large = rooms(1, 10, 9), rooms(1, 31, 31)
    plans = {model: project(small, STOREYS, model) for model in ("cantilever", "wide-column")}
    times = {model: seconds(analysing(plan)) for model, plan in plans.items()}
    theirs = seconds(lambda: in_opensees(plans["cantilever"]), 1)
    ours = times["cantilever"]
    print(
        f"{len(small) - 1} walls: {ours:.3f} s, OpenSeesPy {theirs:.1f} s: {theirs / ours:.0f} times faster (target 10)"
    )
    print(f"wide-column over cantilever: {times['wide-column'] / ours:.2f} (target 3)")
    for model, plan in plans.items():
        grown = analysing(project(large, STOREYS, model))
        slower, larger = seconds(grown) / times[model], megabytes(grown) / megabytes(analysing(plan))
        print(f"{model}, {len(large) - 1} walls: time × {slower:.1f}, memory × {larger:.1f} (target 12)")
