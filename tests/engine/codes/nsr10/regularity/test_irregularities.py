"""Tables A.3-6 and A.3-7: finding each irregularity."""

import pytest

from aparejo import Slab, Void, Wall
from tests.engine.codes.nsr10.plans import LOW
from tests.engine.codes.nsr10.seismic.support import ELL, LOPSIDED, designed, found
from tests.support import box, corners, ring, table_of


def test_a_box_is_regular():
    assert found(box(6, 5), {"storeys.count": 4}) == set()


@pytest.mark.parametrize(
    ("kind", "marks", "settings"),
    [
        ("1bP", LOPSIDED, {}),
        ("2P", [*ring(ELL), Slab(ELL)], {}),
        ("3P", [*box(8, 8), Void(corners(6, 6, 1, 1))], {}),
        ("5P", [*box(6, 6), Wall((2, 2), (4, 4))], {}),
        ("2A", box(6, 6), {"storeys.count": 3, "storeys.dead": [5, 12, 5]}),
        (
            "3A",
            [
                *ring(corners(12, 6), storeys=1),
                Slab(corners(12, 6), storeys=1),
                *ring(corners(6, 6, 3)),
                Slab(corners(6, 6, 3), storeys=2),
            ],
            {"storeys.count": 2},
        ),
        ("5bA", box(6, 6), {"storeys.count": 2, "walls.thickness": [0.12, 0.25]}),
        ("1bA", box(20, 20), {"storeys.count": 2, "storeys.height": [4, 2.2], "walls.thickness": [0.16, 0.2]}),
    ],
)
def test_each_irregularity_is_found(kind, marks, settings):
    """Tables A.3-6 and A.3-7, with an extreme soft storey (1bA) and an extreme weak storey (5bA)."""
    assert kind in found(marks, settings)


def test_a_small_notch_and_a_light_roof_are_regular():
    notched = [(0, 0), (8, 0), (8, 7), (7, 7), (7, 8), (0, 8)]
    assert found([*ring(notched), Slab(notched)], {"storeys.count": 2, "storeys.dead": [7, 1]}) == set()


def test_low_hazard_examines_only_torsion_and_weak_storeys():
    """A.3.3.6, in use groups I and II."""
    ell = [*ring(ELL), Slab(ELL)]
    assert "2P" not in found(ell, LOW) and "2P" in found(ell, LOW | {"site.use_group": "III"})
    assert "1bP" in found(LOPSIDED, LOW)


def test_the_table_names_each_irregularity():
    table = table_of(designed(box()), "irregularities")
    names = {row.member: str(name) for row, name in zip(table.subjects, table.groups[0].columns[0].values, strict=True)}
    assert [names[kind] for kind in ("1aA", "1bA", "5aA")] == ["Soft storey", "Extreme soft storey", "Weak storey"]
