"""The layouts of a drawing older than R2000 keep their views."""

import ezdxf

from tests.dxf_bridge.house import house, invoke, save


def test_an_r12_viewport_keeps_its_view(tmp_path):
    document = house("R12")
    document.layout().add_viewport((100, 80), (180, 140), view_center_point=(4, 3), view_height=7.5)
    invoke("run", save(document, tmp_path))
    checked = ezdxf.readfile(tmp_path / "casa-results" / "casa-checked.dxf")
    views = [(*each.dxf.view_center_point.vec2, each.dxf.view_height) for each in checked.query("VIEWPORT")]
    assert (4, 3, 7.5) in views
