"""Whole designs of reinforced masonry."""

from pytest import approx

import aparejo
from engine.codes.nsr10.materials.properties import FM
from tests.engine.codes.nsr10.plans import REINFORCED, check_of, design_moment, pinwheel, steel_of
from tests.engine.codes.nsr10.reinforced.support import BLOCK
from tests.support import box, build, checks, codes, result_of, table_of


def test_a_wall_has_the_strength_of_the_cells_that_its_design_names():
    """D.5.8.3, against a section solved by fibres.

    The stress block is that of D.5.1.6, on the width Ae/lw of D.5.4.4.2.
    """
    result = result_of(pinwheel(), BLOCK)
    steel, check = steel_of(result), check_of(result, "flexure")
    areas, cells, ends = {3: 71e-6, 4: 129e-6, 5: 199e-6, 6: 284e-6}, steel["bar_cells"], steel["end_bars"]
    sizes = [steel["end_bar_size"] if cell <= ends or cell > 15 - ends else steel["bar_size"] for cell in cells]
    bars = [(0.2 * cell - 0.1, areas[size]) for cell, size in zip(cells, sizes, strict=True)]
    area = 0.285 + 0.019 * len(cells)
    phi = max(0.6, 0.85 - 0.25 * check["axial"] / (0.08 * 14e3 * area))
    expected = design_moment([(0, 3, area / 3)], bars, 11_200, 0.85, check["axial"], lambda *_: phi)[0]
    assert len(set(cells)) == len(cells) and check["capacity"] == approx(expected, rel=0.01)


def test_des_grouts_every_cell_and_earns_its_r():
    moderate, special = (
        aparejo.design(build(box(4, 4), REINFORCED | {"walls.dissipation": grade})) for grade in ("DMO", "DES")
    )
    assert (moderate.response.x.reduction, special.response.x.reduction) == (2.5, 3.5)
    assert special.design.wall_steel["MX1", 1].grout_volume == approx(0.5 * 0.19 * 4 * 2.4)
    assert moderate.design.wall_steel["MX1", 1].grout_volume < 0.4 * 0.5 * 0.19 * 4 * 2.4
    assert check_of(special.to_dict("en"), "bar-spacing")["capacity"] == approx(2.5 / 3)
    assert "grout-weight" in codes(special.to_dict("en"))


def test_drift_is_raised_for_the_empty_cells():
    """The limit of A.6.4.1 is applied to the drift of the net section."""
    result = result_of(box(4, 4), REINFORCED)
    grouted = sum(len(wall["reinforcement"]["bar_cells"]) for wall in result["walls"]) / 80
    solid, hollow = (checks(result, name)[0]["ratio"] for name in ("drift", "net-section-drift"))
    assert hollow == approx(solid / (0.5 + 0.5 * grouted), rel=1e-3)


def test_strength_from_units_takes_the_grouted_one_where_it_is_less():
    units = {"walls.fm": None, "walls.fcu": 20, "walls.fcp": 17.5, "walls.unit_height": 0.19}
    settings = {key: value for key, value in (REINFORCED | units).items() if value}
    project = aparejo.build(
        box(), {"code": "nsr-10", "site.municipality": "Pasto", "site.soil": "C"} | settings | {"site.use_group": "I"}
    )
    rm = (2 * 190 * 20 + 50 * 1.4 * 17.5) / (75 + 3 * 190)
    expected = 0.75 * (0.5 * rm + 0.9 * 0.9 * 0.5 * 12.5)
    assert table_of(aparejo.design(project), "reinforced-walls")[FM].values[0] == approx(1000 * expected)
