"""A 3D model is not traced as a plan."""

import pytest

from tests.dxf_bridge.house import OUTLINE, invoke, line, new_document, save


def wireframe(folder, rings, levels):
    document = new_document()
    for ring in rings:
        for a, b in zip(ring, ring[1:] + ring[:1], strict=True):
            for z in levels:
                panel = [(*a, z), (*b, z), (*b, z + 3), (*a, z + 3)]
                for ends in zip(panel, panel[1:] + panel[:1], strict=True):
                    line(document.modelspace(), ends, "Muros")
    return save(document, folder, settings=None)


@pytest.mark.parametrize(
    ("apart", "size", "levels", "traced"), [(0.8, 3, [0, 3, 6], False), (0.8, 3, [0], False), (0.2, 1, [0], True)]
)
def test_trace_refuses_a_wireframe_unless_it_is_one_storey_of_wall_faces(tmp_path, apart, size, levels, traced):
    width, depth = 8 * size, 6 * size
    rooms = [(apart, width / 2 - apart / 2), (width / 2 + apart / 2, width - apart)]
    rings = [[(left, apart), (right, apart), (right, depth - apart), (left, depth - apart)] for left, right in rooms]
    outcome = invoke("trace", wireframe(tmp_path, [[(x * size, y * size) for x, y in OUTLINE], *rings], levels))
    assert (outcome.exit_code, "3D model" in outcome.output) == ((0, False) if traced else (2, True))
