"""Aparejo's layers and blocks in a drawing."""

import ezdxf
import pytest

from dxf_bridge import template
from dxf_bridge.conventions import Kind


def test_the_template_defines_every_layer_and_block_once_and_at_scale():
    document = ezdxf.new()
    document.layers.add("AP-MURO", color=42)
    for _twice in range(2):
        template.add_template(document, "cm")
    assert all(kind.layer in document.layers for kind in Kind)
    assert document.layers.get("AP-MURO").color == 42
    tags = {b.name: [a.dxf.tag for a in b.attdefs()] for b in document.blocks if b.name.startswith("AP-")}
    assert tags == {
        "AP-PLANTA": ["PISOS"],
        "AP-VANO": ["ANCHO", "ALTO", "ANTEPECHO"],
        "AP-COLUMNETA": [],
        "AP-PROYECTO": ["UNITS"],
    }
    assert document.blocks["AP-PLANTA"].query("CIRCLE")[0].dxf.radius == pytest.approx(20)
