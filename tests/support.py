"""Buildings and drawings that many tests share."""

import json
import random
from pathlib import Path

import ezdxf
from click.testing import CliRunner

import aparejo
from aparejo.cli import cli

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT / "sample_drawings"
SHARED_DRAWINGS = ROOT.parent / "shared" / "drawings"

SETTINGS = {
    "code": "nsr-10",
    "units": "m",
    "site.municipality": "Popayán",
    "site.soil": "D",
    "site.use_group": "I",
    "storeys.count": 1,
    "storeys.height": 2.5,
    "storeys.dead": 5.0,
    "storeys.live": 2.0,
    "walls.thickness": 0.15,
    "walls.fm": 9,
    "walls.unit_weight": 18,
}
WEIGHTLESS = {"analysis.self_weight": False}


def corners(width, depth, x=0, y=0):
    return [(x, y), (x + width, y), (x + width, y + depth), (x, y + depth)]


def ring(points, **options):
    return [aparejo.Wall(start, end, **options) for start, end in zip(points, points[1:] + points[:1], strict=True)]


def box(width=3.6, depth=3.0, **slab):
    return [*ring(corners(width, depth)), aparejo.Slab(corners(width, depth), **slab)]


def build(marks, settings=None):
    return aparejo.build(marks, SETTINGS | (settings or {}))


def result_of(marks, settings=None):
    return aparejo.design(build(marks, settings)).to_dict("en")


def checks(result, name, element=None, storey=None):
    return [
        check
        for check in result["checks"]
        if check["name"] == name and element in (None, check["element"]) and storey in (None, check["storey"])
    ]


def failing(result):
    return {check["name"] for check in result["checks"] if check["status"] != "pass"}


def by_wall(result, key, storey=1):
    return {wall["id"]: wall[key] for wall in result["walls"] if wall["storey"] == storey}


def codes(result):
    return [message["code"] for message in result["messages"]]


def table_of(result, key):
    return next(table for table in result.design.tables if table.key == key)


def column(result, key, symbol, occurrence=0):
    """A table's values in the unit that they are shown in."""
    table = next(table for table in result.design.tables if table.key == key)
    columns = [each for group in table.groups for each in group.columns if hasattr(each, "quantity")]
    found = [each for each in columns if each.quantity.symbol == symbol][occurrence]
    return found.values / found.quantity.unit.size


def random_house(seed):
    """Two or three storeys with openings, a void, a beam, a partition, a skew wall and piers that change upstairs."""
    chance = random.Random(seed)

    def between(low, high):
        return round(chance.uniform(low, high), 2)

    width, depth, cut, x, y = between(7, 10), between(6, 9), between(1.2, 2), between(3, 4), between(2.6, 3.4)
    outline = [(0, 0), (width, 0), (width, depth - cut), (width - cut, depth), (0, depth)]
    marks = [
        *ring(outline),
        aparejo.Wall((x, 0), (x, y)),
        aparejo.Wall((0, y), (x - 1, y), thickness=0.2),
        aparejo.Beam((x, y), (width, y)),
        aparejo.Partition((1, y + 1), (x + 1, y + 1), thickness=0.1),
        aparejo.Opening((between(0.8, 1.2), 0), (between(2, 2.3), 0)),
        aparejo.Opening((0, y + 0.9), (0, y + between(1.7, 2)), storeys=(2, 3)),
        aparejo.Opening((between(1, 2), depth), (between(3, 4), depth), height=2.1),
        aparejo.Slab(outline),
        aparejo.Slab(corners(2, 1, x + 0.5, -1), "BALCONY", storeys=1),
        aparejo.Void(corners(1, 1.5, width - 1.6, 0.5), storeys=1),
    ]
    settings = {"storeys.count": chance.choice([2, 3]), "slab_types.BALCONY.live": 5.0}
    return marks, settings


def draw_box(document=None, width=3.6, depth=3.0):
    document = document or ezdxf.new("R2010")
    for layer in ("AP-MURO", "AP-LOSA"):
        document.modelspace().add_lwpolyline(corners(width, depth), close=True, dxfattribs={"layer": layer})
    return document


def save(document, folder, settings=None, name="plan"):
    path = folder / f"{name}.dxf"
    document.saveas(path)
    lines = (
        f"{key} = {json.dumps(value)}" for key, value in (SETTINGS | (settings or {})).items() if value is not None
    )
    path.with_suffix(".toml").write_text("\n".join(lines), encoding="utf-8")
    return path


def run(*arguments, lang="en"):
    return CliRunner().invoke(cli, ["run", *map(str, arguments), "--lang", lang], catch_exceptions=False)


def read_json(path):
    def refuse(constant):
        raise AssertionError(f"{constant} in the JSON")

    return json.loads(path.read_text(encoding="utf-8"), parse_constant=refuse)
