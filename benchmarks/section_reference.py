"""Solves wall sections with concreteproperties, and stores its answers for the tests of the interaction diagram.

It imports nothing of Aparejo's. Run it in an environment of its own:

    python -m venv reference && reference/bin/pip install concreteproperties
    reference/bin/python benchmarks/section_reference.py
"""

import json
import math
from importlib.metadata import version
from pathlib import Path

from concreteproperties import stress_strain_profile as profiles
from concreteproperties.concrete_section import ConcreteSection
from concreteproperties.material import Concrete, SteelBar
from concreteproperties.pre import add_bar
from sectionproperties.pre.geometry import Geometry
from shapely import box, union_all

OUTPUT = Path(__file__).resolve().parent.parent / "tests" / "engine" / "analysis" / "concreteproperties.json"
AXIAL_LOAD_RATIOS = (-0.5, 0.0, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7)
"""Axial loads as fractions of the squash load or, where negative, of the steel's yield force."""


def curtains(start: float, end: float, count: int, offset: float, area: float) -> list[tuple[float, float, float]]:
    """Two curtains of evenly spaced bars along the web, each bar as (x, y, area)."""
    return [(start + (end - start) * (n + 0.5) / count, side * offset, area) for n in range(count) for side in (-1, 1)]


def flange_curtains(
    place: float, start: float, end: float, count: int, area: float
) -> list[tuple[float, float, float]]:
    """Two curtains of bars along a flange that crosses the web at x = `place`."""
    return [(place + y, x, each) for x, y, each in curtains(start, end, count, 40, area)]


# In mm and MPa. The web runs along x. A rectangle is (x0, x1, y0, y1), and a bar (x, y, area).
SECTIONS = {
    "rectangle": {
        "fc": 28,
        "block_share": 0.85,
        "rectangles": [(0, 3000, -75, 75)],
        "bars": curtains(0, 3000, 12, 45, 71) + curtains(0, 300, 3, 20, 284) + curtains(2700, 3000, 3, 20, 284),
    },
    "tee": {
        "fc": 35,
        "block_share": 0.80,
        "rectangles": [(-75, 4000, -100, 100), (-75, 75, 100, 1300), (-75, 75, -1300, -100)],
        "bars": curtains(0, 4000, 16, 70, 71)
        + curtains(3600, 4000, 4, 30, 387)
        + flange_curtains(0, 100, 1300, 5, 71)
        + flange_curtains(0, -1300, -100, 5, 71),
    },
    "ell": {
        "fc": 21,
        "block_share": 0.85,
        "rectangles": [(0, 2575, -75, 75), (2425, 2575, 75, 1800)],
        "bars": curtains(0, 2500, 10, 45, 71) + curtains(0, 200, 2, 20, 199) + flange_curtains(2500, 75, 1800, 7, 71),
    },
}
FY = 420


def solve(section: dict) -> list[dict]:
    """The moment strength and neutral axis depth at each axial load, for bending in both senses."""
    block = profiles.RectangularStressBlock(section["fc"], 0.85, section["block_share"], 0.003)
    concrete = Concrete("concrete", 2.4e-6, profiles.ConcreteLinear(25_000), "grey", block, 0)
    steel = SteelBar("steel", 7.85e-6, profiles.SteelElasticPlastic(FY, 200_000, 10), "black")
    outline = union_all([box(x0, y0, x1, y1) for x0, x1, y0, y1 in section["rectangles"]])
    geometry = Geometry(outline, concrete)
    for x, y, area in section["bars"]:
        geometry = add_bar(geometry, area, steel, x, y)
    solver = ConcreteSection(geometry, moment_centroid=(outline.centroid.x, outline.centroid.y))
    yield_force = FY * sum(area for _x, _y, area in section["bars"])
    points = []
    # The neutral axis is held square to the web, as the floors hold a wall.
    for crushed, angle in (("first", math.pi / 2), ("last", -math.pi / 2)):
        for share in AXIAL_LOAD_RATIOS:
            load = share * (yield_force if share < 0 else 0.85 * section["fc"] * outline.area)
            found = solver.ultimate_bending_capacity(angle, load)
            points.append(
                {"crushed": crushed, "axial": load, "moment": round(abs(found.m_y)), "depth": round(found.d_n, 2)}
            )
    return points


if __name__ == "__main__":
    solved = {name: section | {"points": solve(section)} for name, section in SECTIONS.items()}
    source = {"source": f"concreteproperties {version('concreteproperties')}", "units": "N, mm", "fy": FY}
    OUTPUT.write_text(json.dumps(source | {"sections": solved}) + "\n")
