"""The sample study of 24 cases on two cores against one.

python benchmarks/study_speed.py [ROUNDS]

Where the system allows it, each run is held to that many cores. Two separate studies of one process each, run side by
side, show the most that the machine's second core can give this work.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

STUDY = Path(__file__).resolve().parent.parent / "sample_drawings" / "tower_study.toml"


def seconds(jobs: int, copies: int = 1) -> float:
    """The clock time of so many simultaneous copies of the study, each on `jobs` processes."""
    own = psutil.Process()
    allowed = own.cpu_affinity() if hasattr(own, "cpu_affinity") else None
    if allowed:
        own.cpu_affinity(allowed[: jobs * copies])
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "aparejo", "study", str(STUDY), "--jobs", str(jobs), "--out"]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        started = time.perf_counter()
        for process in [subprocess.Popen([*command, f"{folder}/{copy}"], **quiet) for copy in range(copies)]:
            if process.wait() > 1:
                raise SystemExit(f"failed: {process.args}")
        taken = time.perf_counter() - started
    if allowed:
        own.cpu_affinity(allowed)
    return taken


if __name__ == "__main__":
    rounds = [(seconds(1), seconds(2), seconds(1, 2)) for _round in range(int(sys.argv[1]) if sys.argv[1:] else 3)]
    for one, two, pair in rounds:
        print(f"one core {one:.1f} s, two cores {two:.1f} s, two separate studies {pair:.1f} s")
    one, two, pair = map(statistics.median, zip(*rounds, strict=True))
    print(f"medians: {one / two:.2f} times faster (target 1.7); the machine allows {2 * one / pair:.2f}")
