"""Sections and steel that cannot be built, or that the norms do not credit, earn no pass."""

import pytest
from pytest import approx

import aparejo
from tests.engine.codes.ntc.support import KGF, KGF_CM2, OF_2004, OF_2023, designed, house, one, unmet
from tests.support import box, corners


def outlined(side):
    return [aparejo.TieColumn(at, corners(side, side, at[0] - side / 2, at[1] - side / 2)) for at in corners(3.6, 3)]


@pytest.mark.parametrize("edition", [OF_2004, OF_2023])
def test_a_tie_column_drawn_thinner_than_its_wall_fails(edition):
    assert unmet(designed([*box(), *outlined(0.15)], edition)) == set()
    assert unmet(designed([*box(), *outlined(0.08)], edition)) == {"tie-column-width", "tie-column-depth"}


def test_a_drawn_tie_column_that_its_steel_outgrows_is_pointed_out():
    result = designed([*box(), *outlined(0.15)], OF_2004, {"steel.MX1.bars": 8, "steel.MX1.bar_size": 5})
    assert [message.code for message in result.messages].count("tie-column-enlarged") == 2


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


def test_steel_in_all_walls_must_be_enough_to_count_in_2004():
    settings = {"reinforcement.all_walls": True, "walls.vm": "9 kg/cm2", "analysis.self_weight": False}
    check = one(designed(box(3.6, 3.6), OF_2004, settings), "horizontal-steel", "MX1")
    load = (5.0 + 1.0) * 3.6**2 / 4 / KGF
    assert (check.status, check.demand / KGF_CM2) == ("pass", approx(0.5 * 9 + 0.3 * load / (15 * 360), rel=1e-3))


def test_mesh_is_no_more_efficient_than_the_2004_norm_says():
    mesh = {"reinforcement.horizontal": "mesh", "reinforcement.all_walls": True}
    plain, raised = (
        one(designed(house(), OF_2004, mesh, {"reinforcement.mesh_efficiency": value}), "shear", "MX1").capacity
        for value in (None, 0.75)
    )
    assert raised == plain


def test_a_flexible_roof_on_two_crossing_walls():
    walls = [aparejo.Wall((0, 1.5), (3, 1.5)), aparejo.Wall((1.5, 0), (1.5, 3))]
    settings = {"slab_types.ROOF.diaphragm": "flexible", "slab_types.ROOF.dead": 0.5}
    result = designed([*walls, aparejo.Slab(corners(3, 3), "ROOF")], OF_2004, settings)
    assert 0 < one(result, "shear", "MX1").ratio < 1


def test_more_live_load_in_the_earthquake_than_out_of_it_is_pointed_out():
    assert "live-seismic" in [message.code for message in designed(box(), OF_2004, {"storeys.live": 0.5}).messages]


@pytest.mark.parametrize("edition", [OF_2004, OF_2023 | dict.fromkeys(("site.a0", "site.c", "site.ta", "site.tb"))])
@pytest.mark.parametrize(
    ("rows", "known"),
    [("0,0.1\n0.01,0.11", False), ("0,0.1\n0.3,0.2", False), ("0,0.1\n0.6,0.3,plateau\n1.5,0.3\n3,0.1", True)],
)
def test_an_engineers_spectrum_must_reach_the_period_and_its_plateau(tmp_path, edition, rows, known):
    (tmp_path / "site.csv").write_text(rows, encoding="utf-8")
    result = designed(box(), edition, {"site.spectrum": str(tmp_path / "site.csv")})
    assert unmet(result) == (set() if known else {"spectrum-range"})
    assert "own-spectrum" in [message.code for message in result.messages]


def test_a_key_of_the_other_edition_is_named_as_such():
    with pytest.raises(aparejo.InputError, match="is a setting of ntc-cdmx-2004"):
        designed(box(), OF_2023, {"site.zone": "II"})
