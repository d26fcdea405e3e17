"""The architect's entities, sorted by layer and role, and turned into plain lines only when a stage asks."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from ezdxf.document import Drawing
from ezdxf.entities import Arc, DXFGraphic, Insert, MText, Text
from ezdxf.math import Vec3

from dxf_bridge.conventions import HEADER_UNITS, is_result, parse_layer, unescaped
from dxf_bridge.reading.entity_geometry import Point, world
from dxf_bridge.reading.flatten import PlacedEntity, block_name, flatten
from dxf_bridge.reading.visibility import is_off_or_frozen
from dxf_bridge.tracing.door_arcs import DoorArc, arcs_with_leaf, door_arcs_in
from dxf_bridge.tracing.faces import clip_to_windows
from dxf_bridge.tracing.geometry import Box, Floats
from dxf_bridge.tracing.layer_roles import Role, role_of
from dxf_bridge.tracing.linework import MAX_COORDINATE, Linework, linework_of, merge_linework
from dxf_bridge.tracing.units import UnitEstimate, estimate_units

_DASHED_LINETYPE = re.compile(r"(?i)hidden|dash|center|centre|phantom|dot|oculta|trazo|centro|eje|tracej|iso\d")
_CHARACTER_ASPECT = 0.8
"""The width of a character divided by its height."""
_TEXTS = ("TEXT", "MTEXT")
_SYMBOL_ROLES = (Role.DOOR, Role.WINDOW, Role.COLUMN, Role.OTHER)


class Label(NamedTuple):
    """A text of the drawing, with its approximate centre and its character height."""

    text: str
    at: Point
    height: float


class Inventory:
    """The entities of model space, sorted into markup, texts, symbol blocks and the linework of each layer.

    `windows` are the rectangles to trace, in drawing units. With none, all of model space is traced.
    """

    def __init__(self, document: Drawing, windows: Sequence[Box] = ()) -> None:
        self.document, self.windows = document, windows
        self.header_unit = HEADER_UNITS.get(document.units)
        self.markup: list[PlacedEntity] = []
        self.layers: dict[str, list[PlacedEntity]] = defaultdict(list)
        self.symbols: dict[Role, list[PlacedEntity]] = defaultdict(list)
        """What is inside blocks that are named as doors, windows, columns or furniture."""
        self.texts: list[PlacedEntity] = []
        self.xrefs: set[str] = set()
        self.proxy_layers: set[str] = set()
        """Layers with objects of an architectural add-on, which hold no plain geometry."""
        self._parts: dict[str, list[Linework]] = {}
        self._dashed: dict[str, Linework] = {}
        self._symbol_lines = cache(lambda role: linework_of(self.symbols[role]))
        self._role_of_handle = cache(self._named_role)
        self._layer_is_dashed = cache(self._has_dashed_linetype)
        self._classify()

    def _classify(self) -> None:
        is_markup = cache(lambda layer: parse_layer(layer) is not None)
        table = self.document.layers
        spelling = cache(lambda layer: table.get(layer).dxf.name if layer in table else layer)
        for placed in flatten(self.document, lambda layer: not is_result(layer)):
            entity, kind = placed.entity, placed.entity.dxftype()
            if is_markup(placed.layer) or placed.block_kind:
                self.markup.append(placed)
            elif isinstance(entity, Insert):
                self.xrefs.add(block_name(entity))
            elif kind in _TEXTS:
                self.texts.append(placed)
            elif kind == "ACAD_PROXY_ENTITY" or kind.startswith("AEC"):
                self.proxy_layers.add(placed.layer)
            elif not isinstance(entity, DXFGraphic):
                continue
            elif placed.matrix is not None and (role := self._role_of_block(placed)) in _SYMBOL_ROLES:
                self.symbols[role].append(placed)
            else:
                self.layers[spelling(placed.layer)].append(placed)
        for insert in self.document.modelspace():
            if isinstance(insert, Insert) and not is_markup(insert.dxf.layer) and not is_result(insert.dxf.layer):
                self.texts += [PlacedEntity(each, insert.dxf.layer, insert.dxf.handle) for each in insert.attribs]

    def _role_of_block(self, placed: PlacedEntity) -> Role:
        """What the name of its block, or else of the outermost one, says of an entity with no layer of its own."""
        if placed.entity.dxf.layer != "0":
            return Role.UNKNOWN
        own = self._role_of_handle(placed.entity.dxf.owner)
        return self._role_of_handle(placed.handle) if own is Role.UNKNOWN else own

    def _named_role(self, handle: str) -> Role:
        named = self.document.entitydb.get(handle)
        if named is None or named.dxftype() not in ("INSERT", "BLOCK_RECORD"):
            return Role.UNKNOWN
        return role_of(block_name(named) if isinstance(named, Insert) else named.dxf.get("name", ""))

    def named(self, *roles: Role) -> list[str]:
        """The layers whose names give one of these roles, in alphabetical order."""
        return sorted(layer for layer in self.layers if role_of(layer) in roles)

    def visible(self, *roles: Role) -> list[str]:
        """The layers whose names give one of these roles, and that are neither off nor frozen."""
        return [layer for layer in self.named(*roles) if not is_off_or_frozen(self.document, layer)]

    def in_windows(self, x: float, y: float) -> bool:
        """Whether a point, in drawing units, lies in the part of model space that is to be traced."""
        return not self.windows or any(x0 <= x <= x1 and y0 <= y <= y1 for x0, y0, x1, y1 in self.windows)

    def parts(self, layer: str) -> list[Linework]:
        """A layer's linework: first its own entities, then each unnamed block that inherits the layer."""
        if layer not in self._parts:
            solid: list[PlacedEntity] = []
            dashed: list[PlacedEntity] = []
            for placed in self.layers[layer]:
                (dashed if self._is_dashed(placed) else solid).append(placed)
            blocks: dict[int | None, list[PlacedEntity]] = {None: []}
            # Dashes show what lies above or below the cut, unless the whole layer is drawn so.
            for placed in solid or dashed:
                inherits = placed.matrix is not None and placed.entity.dxf.layer == "0"
                is_unnamed = inherits and self._role_of_block(placed) is Role.UNKNOWN
                blocks.setdefault(id(placed.matrix) if is_unnamed else None, []).append(placed)
            self._parts[layer] = [linework_of(block) for block in blocks.values()]
            self._dashed[layer] = linework_of(dashed if solid else ())
        return self._parts[layer]

    def linework(self, layers: Iterable[str]) -> Linework:
        """The linework of these layers together, without dashed lines unless a layer has no others."""
        return merge_linework(part for layer in layers for part in self.parts(layer))

    def rows(self, layers: Iterable[str]) -> Floats:
        """The straight lines of these layers, clipped to the windows, in drawing units."""
        return clip_to_windows(self.linework(layers).rows(), self.windows, 1.0)

    def unit_estimates(self, layers: Iterable[str]) -> list[UnitEstimate]:
        """The drawing units in which these layers' lines can be walls, most likely first."""
        return estimate_units(self.rows(layers), self.door_radii, self.header_unit)

    def _with_dashes(self, *roles: Role) -> Linework:
        """The visible layers of these roles with their dashed lines, since a door's arc is often dashed."""
        layers = self.visible(*roles)
        return merge_linework([self.linework(layers), *(self._dashed[layer] for layer in layers)])

    def linework_with_role(self, role: Role, besides: Iterable[str] = ()) -> Linework:
        """The linework of the visible layers and the blocks that are named for this role."""
        layers = (layer for layer in self.visible(role) if layer not in besides)
        return merge_linework([self.linework(layers), self._symbol_lines(role)])

    def _is_dashed(self, placed: PlacedEntity) -> bool:
        linetype = placed.entity.dxf.get("linetype")
        if linetype is None or linetype.upper() == "BYLAYER":
            return self._layer_is_dashed(placed.layer)
        return bool(_DASHED_LINETYPE.search(linetype))

    def _has_dashed_linetype(self, layer: str) -> bool:
        table = self.document.layers
        return layer in table and bool(_DASHED_LINETYPE.search(table.get(layer).dxf.linetype))

    @cached_property
    def door_arcs(self) -> list[DoorArc]:
        """Arcs on the layers and in the blocks of doors and windows."""
        roles = (Role.DOOR, Role.WINDOW)
        return door_arcs_in(merge_linework([self._with_dashes(*roles), *map(self._symbol_lines, roles)]))

    @cached_property
    def quarter_circles(self) -> list[DoorArc]:
        """The quarter-circle arcs on layers that are not named for doors, which may still be doors'."""
        others = (placed for layer in self.visible(Role.OTHER) for placed in self.layers[layer])
        # Doors are often left among the furniture. Only loose arcs count there, since its blocks are full of curves.
        arcs = [placed for placed in others if placed.matrix is None and isinstance(placed.entity, Arc)]
        drawn = merge_linework([self._with_dashes(Role.UNKNOWN, Role.WALL), linework_of(arcs)])
        return [arc for arc in door_arcs_in(drawn) if arc.is_quarter]

    @cached_property
    def door_radii(self) -> list[float]:
        """The radii of the door arcs in drawing units, which are evidence of the unit."""
        door_arcs = self.door_arcs
        if not door_arcs and self.quarter_circles:
            door_arcs = arcs_with_leaf(self.quarter_circles, self.linework(self.named(Role.UNKNOWN, Role.WALL)).rows())
        return [arc.radius for arc in door_arcs]

    def labels(self, scale: float) -> list[Label]:
        """The drawing's texts and attribute values, at `scale` metres per drawing unit."""
        labels = (_label(placed) for placed in self.texts)
        return [
            Label(text, (x * scale, y * scale), height * scale)
            for text, (x, y), height in labels
            if abs(x) + abs(y) + height < MAX_COORDINATE
        ]


def _label(placed: PlacedEntity) -> Label:
    """A text entity as a label at about its centre, since a long title starts well to the side of its view."""
    entity = placed.entity
    assert isinstance(entity, Text | MText)
    text = unescaped(str(entity.plain_text()))
    characters = max(map(len, text.splitlines()), default=0)
    if isinstance(entity, MText):
        height, side = entity.dxf.char_height, 1 - (entity.dxf.attachment_point - 1) % 3
        ahead = Vec3.from_deg_angle(entity.get_rotation(), side * _CHARACTER_ASPECT * height * characters / 2)
        middle = Vec3(entity.dxf.insert) + ahead
    else:
        height, start = entity.dxf.height, Vec3(entity.dxf.insert)
        ahead = Vec3.from_deg_angle(entity.dxf.rotation, _CHARACTER_ASPECT * height * characters / 2)
        middle = entity.ocs().to_wcs(entity.dxf.get("align_point", start) if entity.dxf.halign else start + ahead)
    return Label(text, world(placed, middle), height * (1.0 if placed.matrix is None else placed.matrix.uy.magnitude))
