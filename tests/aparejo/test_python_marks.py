"""Marks that are written in Python are normalised, or refused."""

import pytest

import aparejo
from tests.support import SETTINGS, box, build, corners


def test_marks_as_python_callers_write_them():
    raised = [(x, y, 3.0) for x, y in corners(3.6, 3)]
    walls = [aparejo.Wall(*ends, "20 cm", storeys=[1, 1]) for ends in zip(raised, raised[1:] + raised[:1], strict=True)]
    walls = aparejo.build([*walls, aparejo.Slab(raised)], SETTINGS).building.walls
    assert [wall.thickness for wall in walls] == pytest.approx([0.2] * 4)


@pytest.mark.parametrize(
    "mark",
    [
        "wall",
        aparejo.Wall((0, 1), (3, 1), storeys=0),
        aparejo.Wall((0, 1), (3, 1), storeys="1-2"),
        aparejo.Wall((0, 1), (3, 1), storeys=1.5),
        aparejo.Wall((0, 1), None),
        aparejo.Wall((0, 1), (3, 1), thickness="thick"),
        aparejo.Opening((1, 0), (2, 0), height=float("nan")),
    ],
)
def test_a_mark_that_cannot_be_meant_is_refused(mark):
    with pytest.raises(aparejo.InputError):
        build([*box(), mark])
