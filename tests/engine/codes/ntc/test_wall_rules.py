"""The strengths and limits of a wall, against the norms' formulas worked out here in kgf and cm."""

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import (
    HARD,
    KGF,
    OF_2004,
    OF_2023,
    area,
    designed,
    house,
    one,
    outlined,
    steel,
    unmet,
)
from tests.support import box, column, corners

IN_TENSION = {"site.use_group": "A", "storeys.dead": 5.0, "steel.MX1.bars": 8, "steel.MX1.bar_size": 6}


@pytest.mark.parametrize(
    ("code", "site", "fm", "min_bars"), [(OF_2004, IN_TENSION, 40, 3), (OF_2023, {"site.c": 2.0}, 25, 4)]
)
def test_flexure_on_each_branch(code, site, fm, min_bars):
    """M 5.3.2.2 of 2004 and M 6.4.2.2 of 2023.

    In 2023 the branches are M 6.4.2.2.2 in tension, eq. 6.4.2.2.1.a and eq. 6.4.2.2.1.b, with FR by M 4.1.6.3.1. In
    2004 the last two are eqs. 5.5 and 5.6.
    """
    result = designed(house(), code, HARD, {"storeys.count": 7, "walls.fm": f"{fm} kg/cm2"}, site)
    branches = set()
    for wall, fe in zip(result.project.building.walls, column(result, "walls", "FE"), strict=True):
        own, check = steel(result, wall.id, wall.storey), one(result, "flexure", wall.id, wall.storey)
        bars, depth, length, load = (
            area(own["bars"], own["bar_size"]),
            own["tie_column_depth"] * 100,
            wall.length * 100,
            check.axial / KGF,
        )
        pure, squash = bars * 4200 * (length - depth), 0.6 * fe * (fm * 15 * length + 2 * bars * 4200)
        branch = 0 if load < 0 else 1 if load <= squash / 3 else 2
        all_bars = 2 * bars + (len(wall.tie_columns) - 2) * area(min_bars, 3)
        expected = (
            0.8 * pure * (1 + load / (0.8 * all_bars * 4200)),
            0.8 * pure + 0.3 * load * (length - depth / 2),
            (0.9 * pure + 0.15 * squash * (length - depth / 2)) * (1 - load / squash),
        )[branch]
        assert check.capacity / KGF * 100 == approx(max(expected, 0), rel=1e-6)
        branches.add(branch)
    assert branches == {0, 1, 2}


@pytest.mark.parametrize(
    ("code", "fixed", "name"),
    [
        (OF_2004, {"bars": 2, "bar_size": 6}, "tie-column-steel"),
        (OF_2004, {"bars": 0}, "tie-column-steel"),
        (OF_2023, {"bars": 3, "bar_size": 6}, "tie-column-steel"),
        (OF_2004, {"bars": 4, "bar_size": 10}, "tie-column-steel-limit"),
        (OF_2004, {"wires": 3, "wire_size": 2, "wire_spacing": 0.1}, "horizontal-steel-limit"),
        (OF_2004, {"wires": 3, "wire_size": 1.5, "wire_spacing": 0.35}, "horizontal-steel-spacing"),
        (OF_2023, {"wires": 1, "wire_size": 2.5, "wire_spacing": 0.35}, "horizontal-steel-size"),
    ],
)
def test_steel_outside_its_limits_fails(code, fixed, name):
    """M 5.1.1 and M 5.4.3 of 2004; M 6.2.2.2 and M 4.2.2.2.1 of 2023."""
    assert one(designed(house(), code, {"steel": {"MX1": fixed}}), name, "MX1").status == "fail"


@pytest.mark.parametrize(
    ("code", "settings", "names"),
    [
        (OF_2023, {"walls.thickness": 0.11}, {"thickness"}),
        (OF_2004, {"storeys.height": 3.2}, {"bond-beam-spacing"}),
        (OF_2004, {"storeys.height": 3.2, "reinforcement.intermediate_beams": 1}, set()),
        (OF_2023, {"confinement.fc": 17}, {"concrete-strength"}),
        (OF_2004, {"checks.combinations": "gravity, x"}, {"combinations"}),
    ],
)
def test_limits_on_thickness_beams_concrete_and_combinations(code, settings, names):
    """M 6.1.3 and M 6.2.1.3.1 of 2023; M 5.1.1 and CyA 3.4 of 2004."""
    assert unmet(designed(house(), code, settings)) == names


@pytest.mark.parametrize("edition", [OF_2004, OF_2023])
def test_a_tie_column_drawn_thinner_than_its_wall_fails(edition):
    assert unmet(designed([*box(), *outlined(0.15)], edition)) == set()
    assert unmet(designed([*box(), *outlined(0.08)], edition)) == {"tie-column-width", "tie-column-depth"}


def test_a_pier_with_no_room_for_two_tie_columns_fails():
    pier = aparejo.Wall((1.5, 1.5), (1.95, 1.5))
    assert "wall-length" in unmet(designed([*box(), pier], OF_2023, {"walls.thickness": 0.25}))
    assert "wall-length" not in unmet(designed([*box(), pier], OF_2023))


@pytest.mark.parametrize(
    ("wires", "size", "spacing", "fits"),
    [(2, 1.25, 0.28, True), (4, 1.25, 0.28, False), (1, 3, 0.28, False), (1, 1.25, 0.05, False)],
)
def test_fixed_wires_must_fit(wires, size, spacing, fits):
    fixed = {"steel.MX1.wires": wires, "steel.MX1.wire_size": size, "steel.MX1.wire_spacing": spacing}
    assert (one(designed(box(), OF_2004, fixed), "horizontal-steel-fit", "MX1").status == "pass") == fits


def test_bars_under_number_three_do_not_count():
    assert "tie-column-steel" in unmet(designed(box(), OF_2023, {"steel.MX1.bars": 40, "steel.MX1.bar_size": 1}))


@pytest.mark.parametrize("edition", [OF_2004 | {"seismic.tie_columns_restrain": False}, OF_2023])
def test_the_axial_strength(edition):
    """M 5.3.1 of 2004 and M 6.4.1 of 2023, for an end wall (FE = 0.6) with four No. 4 bars at each end.

    That is eq. 6.4.1.1, with FR by M 4.1.6.2 (M 3.1.4 in 2004).
    """
    result = designed(box(), edition, {"steel.MX1.bars": 4, "steel.MX1.bar_size": 4})
    assert one(result, "axial", "MX1").capacity / KGF == approx(0.6 * 0.6 * (60 * 15 * 360 + area(8, 4) * 4200))


@pytest.mark.parametrize(
    ("edition", "height", "minimum"),
    [(OF_2004, 2.5, 0.10), (OF_2004, 4.0, 3.9 / 30), (OF_2023, 2.5, 0.12), (OF_2023, 4.0, 3.9 / 25)],
)
def test_the_minimum_thickness(edition, height, minimum):
    """M 5.1.4 of 2004 and M 6.1.3 of 2023, on the clear height under a slab of 0.10 m."""
    assert one(designed(box(), edition, {"storeys.height": height}), "thickness", "MX1").demand == approx(minimum)


def test_the_minimum_steel_of_a_tie_column_in_2023():
    """M 6.2.2.2: As is at least 0.2 (f'c/fy) bc hc."""
    materials = {"confinement.fc": "250 kg/cm2", "confinement.fy": "4200 kg/cm2", "walls.thickness": 0.15}
    ends = [aparejo.TieColumn((x, 0), tuple(corners(0.4, 0.15, x - 0.2, -0.075))) for x in (0, 3)]
    result = designed([*box(3, 3), *ends], OF_2023, materials)
    (width,), (depth,) = (
        {getattr(each.type, side) for each in result.design.columns if each.column.origin == "drawn"}
        for side in ("width", "depth")
    )
    wanted = [check.demand for check in result.checks if check.name == "tie-column-type-steel"]
    assert approx(0.2 * 250 / 4200 * width * depth) in wanted
