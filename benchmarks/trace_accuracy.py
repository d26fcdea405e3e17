"""Wall length found and invented by `aparejo trace`, against model-labelled axes.

python benchmarks/trace_accuracy.py FOLDER... [--misses]

Each plan is looked for in the folders in turn. A DXF of the same name stands in for a DWG.
"""

import argparse
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from dxf_bridge.reading.document import open_drawing
from dxf_bridge.tracing.tracer import trace_drawing
from dxf_bridge.tracing.writing import draw_trace
from engine.messages import InputError
from engine.units import LENGTH_UNITS

LABELS: dict[str, Any] = tomllib.loads(Path(__file__).with_name("trace_labels.toml").read_text(encoding="utf-8"))
SPACING = 0.05
AXIS_TOLERANCE = 0.03
THICKNESS_TOLERANCE = 0.02

Floats = NDArray[np.float64]


class Score(NamedTuple):
    """The accuracy of tracing on one plan."""

    points: int
    found: float
    invented: float
    thickness: float
    """The share of the points found whose thickness is also right."""
    unscored: float
    """The share of the traced length that lies where the labels do not decide."""
    missed_at: Floats
    invented_at: Floats


def labelled_axes(labels: dict[str, Any]) -> Floats:
    """The labelled walls as rows of x0, y0, x1, y1 and thickness, in the drawing's unit."""
    rows = [(x0, y, x1, y, t) for y, x0, x1, t in labels["along_x"]]
    rows += [(x, y0, x, y1, t) for x, y0, y1, t in labels["along_y"]]
    return np.array(rows + labels.get("skew", []), dtype=float)


def traced_axes(path: Path) -> Floats:
    """The traced walls in the same form, read back from the markup that the drafter gets."""
    document = open_drawing(path).document
    draw_trace(document, trace_drawing(document))
    walls: Any = document.modelspace().query('LWPOLYLINE[layer=="AP-MURO"]')
    return np.array([(*wall[0][:2], *wall[1][:2], wall.dxf.const_width) for wall in walls])


def samples(axes: Floats, unscored: shapely.Geometry) -> Floats:
    """Rows of x, y and thickness, at even steps along the axes."""
    rows = []
    for x0, y0, x1, y1, thickness in axes:
        count = max(1, round(float(np.hypot(x1 - x0, y1 - y0)) / SPACING))
        rows += [(x0 + (x1 - x0) * at, y0 + (y1 - y0) * at, thickness) for at in (np.arange(count) + 0.5) / count]
    table = np.array(rows)
    return np.asarray(table[~shapely.intersects_xy(unscored, table[:, 0], table[:, 1])])


def score(path: Path, labels: dict[str, Any]) -> Score:
    """Compares the traced axes with the labelled ones, at points along both."""
    scale = LENGTH_UNITS[labels["unit"]]
    truth, traced = labelled_axes(labels) * scale, traced_axes(path) * scale
    unscored = shapely.union_all([shapely.box(*np.multiply(box, scale)) for box in labels.get("unscored", [])])
    wanted, given = samples(truth, unscored), samples(traced, unscored)

    lines = np.asarray(shapely.linestrings(traced[:, :4].reshape(-1, 2, 2)))
    point, line = shapely.STRtree(lines).query(
        shapely.points(wanted[:, :2]), predicate="dwithin", distance=AXIS_TOLERANCE
    )
    found = np.isin(np.arange(len(wanted)), point)
    right = np.unique(point[np.abs(wanted[point, 2] - traced[line, 4]) <= THICKNESS_TOLERANCE + 1e-9])

    axes = np.asarray(shapely.linestrings(truth[:, :4].reshape(-1, 2, 2)))
    masonry = shapely.union_all(shapely.buffer(axes, truth[:, 4] / 2, cap_style="flat")).buffer(AXIS_TOLERANCE)
    invented = ~shapely.intersects_xy(masonry, given[:, 0], given[:, 1])
    return Score(
        len(wanted),
        float(found.mean()),
        int(invented.sum()) / max(1, len(given)),
        len(right) / max(1, int(found.sum())),
        1 - len(given) / len(samples(traced, shapely.Polygon())),
        wanted[~found, :2] / scale,
        given[invented, :2] / scale,
    )


def locate(name: str, folders: list[Path]) -> Path | None:
    """The first file of this plan in the folders, a DXF before a DWG."""
    names = (Path(name).with_suffix(".dxf").name, name)
    return next((folder / file for file in names for folder in folders if (folder / file).exists()), None)


def main() -> None:
    """Prints the table of scores."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--misses", action="store_true", help="list every fifth point that is missed or invented")
    arguments = parser.parse_args()
    print("| Plan | Tuned on | Points | Found | Invented | Thickness right | Unscored |")
    print("|---|---|---:|---:|---:|---:|---:|")
    for name, labels in LABELS.items():
        start = f"| {name} | {'no' if labels.get('held_out') else 'yes'} |"
        if (path := locate(name, arguments.folders)) is None:
            print(f"{start} not in these folders | | | | |")
            continue
        try:
            result = score(path, labels)
        except InputError as refused:
            print(f"{start} refused: {refused.messages[0].code} | | | | |")
            continue
        shares = (f"{share:.1%}" for share in (result.found, result.invented, result.thickness, result.unscored))
        print(f"{start} {result.points} | {' | '.join(shares)} |")
        if arguments.misses:
            print("missed", result.missed_at[::5].round(1).tolist())
            print("invented", result.invented_at[::5].round(1).tolist())


if __name__ == "__main__":
    main()
