import pytest

import aparejo
from tests.support import box, build, codes, corners, result_of, ring


def wing(x, y):
    return [*ring(corners(3.6, 3, x, y)), aparejo.Slab(corners(3.6, 3, x, y))]


def test_buildings_that_touch_at_a_corner_are_separate():
    with pytest.raises(aparejo.InputError, match="Separate buildings"):
        build([*box(), *wing(3.6, 3)])


@pytest.mark.parametrize(("width", "levels"), [(0.1, ["error"]), (1.2, [])])
def test_a_neck_of_slab(width, levels):
    project = build([*box(), *wing(7.6, 0), aparejo.Slab(corners(4, width, 3.6, 1))])
    assert [message.level for message in project.messages if message.code == "slab-neck"] == levels


def test_a_courtyard_from_side_to_side_gives_a_warning():
    sides = [aparejo.Wall((3.6, y), (5.6, y)) for y in (0, 3)]
    result = result_of([*box(), *wing(5.6, 0), *sides])
    assert "slab-neck" in codes(result) and "markup" not in [check["name"] for check in result["checks"]]


def test_slabs_drawn_room_by_room_are_one_floor():
    rooms = [aparejo.Slab(corners(3.45, 2.85, x, 0.075)) for x in (0.075, 3.675)]
    assert "slab-neck" not in codes(result_of([*ring(corners(7.2, 3)), aparejo.Wall((3.6, 0), (3.6, 3)), *rooms]))
