"""The time of `aparejo trace` over that of ezdxf's own open and save, and its growth with the drawing.

python benchmarks/trace_speed.py [PLAN.dxf...]

Both sides run in this process, after their imports, and the best of five counts. The generated blocks of flats hold
nothing but walls, which is the worst case: in a real file most entities are opened and saved but not traced.
Tracing pauses the garbage collector, as the command does; ezdxf runs as it comes.
"""

import gc
import random
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import accumulate, pairwise, product
from pathlib import Path

import ezdxf
import shapely

from dxf_bridge.reading.document import open_drawing
from dxf_bridge.saving import dxf_bytes
from dxf_bridge.tracing.tracer import gc_paused, trace_drawing
from dxf_bridge.tracing.writing import draw_trace

REPEATS = 5
GROWTH = {"one plan": ((10, 1), (32, 1)), "separate plans": ((3, 10), (3, 100))}
"""The rooms along a plan's side, and the number of plans, of a small drawing and of one ten times its size."""


def draw_flats(path: Path, rooms: int, plans: int) -> int:
    """Plans of rooms by rooms, with a door in half of the walls. Returns the number of lines."""
    rng = random.Random(1)
    xs, ys = (list(accumulate((round(rng.uniform(2.5, 4.5), 2) for _ in range(rooms)), initial=0.0)) for _ in "xy")
    boxes = []
    for lines, crossings, along_y in ((ys, xs, False), (xs, ys, True)):
        for line in lines:
            for first, last in pairwise(crossings):
                spans = [(first - 0.075, last + 0.075)]
                if rng.random() < 0.5:
                    spans = [(first - 0.075, first + 0.6), (first + 1.5, last + 0.075)]
                low, high = line - 0.075, line + 0.075
                boxes += [shapely.box(low, a, high, b) if along_y else shapely.box(a, low, b, high) for a, b in spans]
    document = ezdxf.new("R2010", units=6)
    for ring in shapely.get_rings(shapely.get_parts(shapely.union_all(boxes).simplify(1e-6))):
        for plan, ((x0, y0), (x1, y1)) in product(range(plans), pairwise(ring.coords)):
            dx, dy = (step * (5 * rooms + 8) for step in divmod(plan, 10))
            document.modelspace().add_line((x0 + dx, y0 + dy), (x1 + dx, y1 + dy), {"layer": "MUROS"})
    document.saveas(path)
    return len(document.modelspace())


def open_and_save(source: Path, target: Path) -> None:
    """The baseline: ezdxf reads the drawing and writes it back."""
    ezdxf.readfile(source).saveas(target)


@gc_paused()
def trace(source: Path, target: Path) -> None:
    """Opens, traces and saves a drawing, as the command does."""
    document = open_drawing(source).document
    draw_trace(document, trace_drawing(document))
    target.write_bytes(dxf_bytes(document))


def seconds(job: Callable[[Path, Path], None], source: Path, target: Path) -> float:
    """The processor time of one job."""
    gc.collect()
    start = time.process_time()
    job(source, target)
    return time.process_time() - start


def report(name: str, source: Path, target: Path) -> float:
    """Prints a drawing's row of the table, and returns the time of tracing."""
    runs = [[seconds(job, source, target) for job in (open_and_save, trace)] for _ in range(REPEATS)]
    plain, traced = (min(times) for times in zip(*runs, strict=True))
    print(f"| {name} | {plain:.2f} | {traced:.2f} | {traced / plain:.1f} |")
    return float(traced)


def main() -> None:
    """Prints the table of times, and how they grow with the drawing."""
    print("| Drawing | Open and save (s) | Trace (s) | Ratio |\n|---|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "flats.dxf"), Path(folder, "out.dxf")
        for plan in map(Path, sys.argv[1:]):
            report(plan.name, plan, target)
        growth = []
        for name, sizes in GROWTH.items():
            runs = []
            for rooms, plans in sizes:
                lines = draw_flats(source, rooms, plans)
                runs.append((lines, report(f"{lines} wall lines, plans: {plans}", source, target)))
            (few, quick), (many, slow) = runs
            growth.append(f"In {name}, {many / few:.1f} times the lines take {slow / quick:.1f} times as long.")
    print("", *growth, sep="\n")


if __name__ == "__main__":
    main()
