"""Where the architect's drawing leaves room."""

import math
from itertools import pairwise

import numpy as np
import shapely
from ezdxf.document import Drawing
from ezdxf.entities import Circle, DXFGraphic, Insert, MText, Spline, Text
from ezdxf.math import Vec3

from dxf_bridge import limits
from dxf_bridge.annotate.shapes import Box, Picture, text_width
from dxf_bridge.reading.entity_geometry import Point, strokes
from dxf_bridge.reading.flatten import PlacedEntity

_MARGIN = 0.4
_SEARCH_STEPS = 45


class FreeSpace:
    """The entities of model space as boxes in metres. Each straight piece has its own, so a frame's inside is free."""

    def __init__(self, document: Drawing | None = None, size: float = 1.0) -> None:
        self._blocks: dict[str, list[Point]] = {}
        boxes: list[Box] = []
        texts: list[Box] = []
        for entity in document.modelspace() if document else ():
            found = [_box(points) for points in self._pieces(entity, 0)]
            boxes += found
            texts += found if isinstance(entity, Text | MText) else []
        self._boxes, self._texts = (_finite(listed) * size for listed in (boxes, texts))

    def _pieces(self, entity: DXFGraphic, depth: int) -> list[list[Point]]:
        try:
            return self._outline(entity, depth)
        except (ValueError, ArithmeticError, AttributeError, TypeError):
            return []  # what cannot be measured is only not avoided

    def _outline(self, entity: DXFGraphic, depth: int) -> list[list[Point]]:
        name = entity.dxftype()
        if isinstance(entity, Circle) and entity.dxf.radius < 1e6:
            (x, y, _z), radius = entity.ocs().to_wcs(entity.dxf.center), entity.dxf.radius
            return (
                [[(x - radius, y - radius), (x + radius, y + radius)]]
                if name == "CIRCLE"
                else [[(p.x, p.y) for p in entity.flattening(radius / 10)]]
            )
        if isinstance(entity, Text | MText):
            return [_text_corners(entity)]
        if isinstance(entity, Insert):
            corners = [Vec3(corner) for corner in self._block_corners(entity.dxf.name, entity, depth)]
            return [[(point.x, point.y) for point in entity.matrix44().transform_vertices(corners)]] if corners else []
        if name == "DIMENSION":
            defined = (entity.dxf.get(point) for point in ("defpoint", "defpoint2", "defpoint3", "text_midpoint"))
            points = [(point[0], point[1]) for point in defined if point]
            return [points] if points else []
        if isinstance(entity, Spline):
            points = [(point[0], point[1]) for point in (*entity.control_points, *entity.fit_points)]
            return [points] if points else []
        return [list(pair) for stroke in strokes(PlacedEntity(entity, "", "")) for pair in pairwise(stroke.points)]

    def _block_corners(self, name: str, insert: Insert, depth: int) -> list[Point]:
        if name not in self._blocks:
            self._blocks[name] = []
            block = insert.block() if depth < limits.BLOCK_DEPTH else None
            points = [point for entity in block or () for piece in self._pieces(entity, depth + 1) for point in piece]
            if points:
                left, bottom, right, top = _box(points)
                self._blocks[name] = [(left, bottom), (right, bottom), (right, top), (left, top)]
        return self._blocks[name]

    def texts_in(self, box: Box, offset: Point) -> list[Box]:
        """The architect's small texts within a box of storey 1's plan, as seen from a plan at this offset."""
        texts = self._texts - (*offset, *offset)
        within = (texts[:, :2] > np.subtract(box[:2], 2)).all(axis=1) & (texts[:, 2:] < np.add(box[2:], 2)).all(axis=1)
        return [(left, bottom, right, top) for left, bottom, right, top in texts[within].tolist()]

    def take(self, box: Box) -> None:
        """Marks a box as occupied."""
        self._boxes = np.vstack([self._boxes, box])

    def place(self, picture: Picture, near: Box) -> Picture:
        """The picture in the free place nearest to a box: by preference to its right, or under it."""
        left, bottom, right, top = picture.box
        width, height = right - left + 2 * _MARGIN, top - bottom + 2 * _MARGIN
        steps = np.arange(-_SEARCH_STEPS, _SEARCH_STEPS + 1) * max(0.5, max(width, height) / 15)
        x, y = (grid.ravel() for grid in np.meshgrid(near[0] - _MARGIN + steps, near[3] + _MARGIN + steps))
        gap = np.hypot(
            np.maximum(np.maximum(x - near[2], near[0] - x - width), 0),
            np.maximum(np.maximum(y - height - near[3], near[1] - y), 0),
        )
        askew = np.minimum(np.abs(x + _MARGIN - near[0]), np.abs(y - _MARGIN - near[3]))
        order = np.argsort(
            gap + 0.5 * askew + 1.5 * (x + width < near[0] + 1) + 2.0 * (y - height > near[3] - 1), kind="stable"
        )
        tree = shapely.STRtree(shapely.box(*self._boxes.T))
        corner = (float(self._boxes[:, 2].max()), near[3] + _MARGIN)
        for batch in np.array_split(order, len(order) // 40):
            taken = tree.query(shapely.box(x[batch], y[batch] - height, x[batch] + width, y[batch]))[0]
            if len(free := np.nonzero(np.bincount(taken, minlength=len(batch)) == 0)[0]):
                corner = (float(x[batch[free[0]]]), float(y[batch[free[0]]]))
                break
        self.take((corner[0], corner[1] - height, corner[0] + width, corner[1]))
        return picture.at(corner[0] + _MARGIN, corner[1] - _MARGIN)


def _box(points: list[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return (min(xs), min(ys), max(xs), max(ys))


def _finite(boxes: list[Box]) -> np.ndarray:
    table = np.array(boxes, dtype=float).reshape(-1, 4)
    return np.asarray(table[np.isfinite(table).all(axis=1)])


def _text_corners(entity: Text | MText) -> list[Point]:
    if isinstance(entity, MText):
        lines, height, angle = str(entity.plain_text()).split("\n"), entity.dxf.char_height, entity.get_rotation()
        row, column = divmod(entity.dxf.attachment_point - 1, 3)
        origin, across, up = Vec3(entity.dxf.insert), column / 2, 1 - row / 2
    else:
        lines, height, angle = [entity.plain_text()], entity.dxf.height, entity.dxf.rotation
        aligned = (
            entity.dxf.hasattr("align_point")
            and entity.dxf.halign in (0, 1, 2, 4)
            and (entity.dxf.halign or entity.dxf.valign)
        )
        origin = entity.ocs().to_wcs(entity.dxf.align_point if aligned else entity.dxf.insert)
        across = {1: 0.5, 2: 1.0, 4: 0.5}.get(entity.dxf.halign, 0.0) if aligned else 0.0
        up = 0.5 if aligned and entity.dxf.halign == 4 else {2: 0.5, 3: 1.0}.get(entity.dxf.valign, 0.0)
    width, tall = max(text_width(line, height) for line in lines), height * (1.6 * len(lines) - 0.6)
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    corners = [((x - across) * width, (y - up) * tall) for x in (0, 1) for y in (0, 1)]
    return [(origin.x + x * cos - y * sin, origin.y + x * sin + y * cos) for x, y in corners]
