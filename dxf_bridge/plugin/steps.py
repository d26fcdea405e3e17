"""Entities and table records as steps: the instructions that the plug-in carries out in the open drawing."""

from collections.abc import Iterable

from ezdxf.document import Drawing
from ezdxf.entities import DXFGraphic, Layer, Textstyle
from ezdxf.layouts import BlockLayout
from ezdxf.lldxf import const
from ezdxf.lldxf.tagwriter import TagCollector
from ezdxf.lldxf.types import POINT_CODES, cast_tag_value

from dxf_bridge.plugin.lisp import DottedPair

Step = list[object]
_RECORD = DottedPair(100, "AcDbSymbolTableRecord")
_OWN_PREFIX = "AP-"
_HANDLE_CODES = (5, 102, 330)
"""The group codes of handles and owners, which the CAD program assigns."""


def entity_steps(entities: Iterable[DXFGraphic]) -> list[Step]:
    """The steps that create these entities. An insert is followed by its attributes and SEQEND, as `entmake` needs."""
    collector = TagCollector(dxfversion=const.DXF2000, optional=False)
    for entity in entities:
        entity.export_dxf(collector)
    steps: list[Step] = []
    for code, raw in collector.tags:
        value = cast_tag_value(code, raw) if code not in POINT_CODES else float(raw)
        if code == 0:
            steps.append(["make"])
        if code in POINT_CODES:
            steps[-1].append([code, value])
        elif isinstance(point := steps[-1][-1], list) and code == point[0] + 10 * (len(point) - 1) and len(point) < 4:
            point.append(value)
        elif code not in _HANDLE_CODES:
            steps[-1].append(DottedPair(code, value))
    return steps


def table_steps(document: Drawing) -> list[Step]:
    """The steps that create Aparejo's layers and text styles. The plug-in skips those that the drawing has."""
    layers = (layer for layer in document.layers if layer.dxf.name.upper().startswith(_OWN_PREFIX))
    styles = (style for style in document.styles if style.dxf.name.upper().startswith(_OWN_PREFIX))
    return [*map(_layer, layers), *map(_style, styles)]


def _layer(layer: Layer) -> Step:
    fields = {100: "AcDbLayerTableRecord", 2: layer.dxf.name, 70: 0, 62: layer.color, 6: "Continuous"}
    return ["table", DottedPair(0, "LAYER"), _RECORD, *map(DottedPair._make, fields.items())]


def _style(style: Textstyle) -> Step:
    fields = {100: "AcDbTextStyleTableRecord", 2: style.dxf.name, 70: 0, 40: 0.0, 41: 1.0, 50: 0.0, 71: 0, 42: 1.0}
    return [
        "table",
        DottedPair(0, "STYLE"),
        _RECORD,
        *map(DottedPair._make, (fields | {3: style.dxf.font, 4: ""}).items()),
    ]


def _block(block: BlockLayout) -> list[Step]:
    flags = const.BLK_NON_CONSTANT_ATTRIBUTES if any(block.attdefs()) else 0
    start: Step = [
        "make",
        DottedPair(0, "BLOCK"),
        DottedPair(2, block.name),
        DottedPair(70, flags),
        [10, 0.0, 0.0, 0.0],
    ]
    return [start, *entity_steps(block), ["make", DottedPair(0, "ENDBLK")]]


class ChangeRecorder:
    """Records the state of a copy of the drawing, so that later changes to it can be replayed on the original."""

    def __init__(self, document: Drawing) -> None:
        self.document = document
        self._entities = _handles(document.modelspace())
        self._blocks = {block.name: _handles(block) for block in self._own_blocks()}

    def _own_blocks(self) -> list[BlockLayout]:
        return [block for block in self.document.blocks if block.name.upper().startswith(_OWN_PREFIX)]

    def steps(self) -> list[Step]:
        """The steps that repeat what was erased, defined and added since the recording began."""
        space = self.document.modelspace()
        erased: list[Step] = [["erase", handle] for handle in sorted(self._entities - _handles(space))]
        blocks = (block for block in self._own_blocks() if self._blocks.get(block.name) != _handles(block))
        return [
            *table_steps(self.document),
            *erased,
            *(step for block in blocks for step in _block(block)),
            *entity_steps(entity for entity in space if entity.dxf.handle not in self._entities),
        ]


def _handles(entities: Iterable[DXFGraphic]) -> set[str]:
    return {entity.dxf.handle for entity in entities}
