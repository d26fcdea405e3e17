"""Sorts the drawing's entities into the kinds of markup, still in the drawing's own units."""

import math
import re
from dataclasses import replace

from ezdxf.document import Drawing
from ezdxf.entities import Insert

from dxf_bridge import limits
from dxf_bridge.conventions import (
    OPENING_BLOCK,
    PLAN_BLOCK,
    PROJECT_BLOCK,
    TIE_COLUMN_BLOCK,
    Kind,
    LayerName,
    block_kind,
    parse_layer,
    unescaped,
)
from dxf_bridge.misspellings import closest_layer
from dxf_bridge.reading.document import too_many_entities
from dxf_bridge.reading.entity_geometry import Point, Stroke, anchor, attributes, strokes, vertices
from dxf_bridge.reading.flatten import PlacedEntity, block_name, flatten, is_leaf
from dxf_bridge.reading.hatches import read_hatch
from dxf_bridge.reading.items import MarkupEntities, MarkupItem, checked_points, place_of
from dxf_bridge.reading.layers import Layers, not_designed
from dxf_bridge.reading.outlines import OutlinePath
from dxf_bridge.reading.visibility import Clips, Hidden, frozen_parent_layer, invisibility
from engine.messages import Level, Message
from engine.text import Text, _

LINE_KINDS = (
    Kind.WALL,
    Kind.PARTITION,
    Kind.CONTINUOUS,
    Kind.OPENING,
    Kind.BEAM,
    Kind.CHANGE,
    Kind.POSSIBLE,
    Kind.LOCKED,
)
_OUTLINE_KINDS = (Kind.SLAB, Kind.VOID, Kind.TIE_COLUMN, Kind.PLAN)
_NON_CRITICAL_KINDS = (Kind.TIE_COLUMN, Kind.PLAN, Kind.PROJECT)
_ANNOTATIONS = ("TEXT", "MTEXT", "DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER", "MLEADER", "ATTDEF", "POINT")
_OWN_OVERLAY = re.compile(r"(-overlay|-results[\\/][^\\/]*-checked)\.(dxf|dwg)$", re.IGNORECASE)


def read_entities(document: Drawing) -> MarkupEntities:
    """The markup of model space, and a message for each entity of markup that is not used as it stands."""
    found = MarkupEntities(header_units=document.header.get("$INSUNITS", 0))
    layers, clips = Layers(document), Clips()
    first_on: dict[str, PlacedEntity] = {}
    elevated: dict[str, PlacedEntity] = {}
    for placed in flatten(document, layers.is_markup, limits.MARKUP_PIECES, exhaustive=True):
        layer, count = parse_layer(placed.layer), len(found.items) + len(found.hidden)
        if count > limits.MARKUP_PIECES:
            raise too_many_entities(limits.MARKUP_PIECES)
        if layer and layer.kind is Kind.NOTE:
            continue
        if _report_unusable_layer(placed, layers, found):
            continue
        kind = _block_kind(placed) or (layer.kind if layer else None)
        pieces = None if kind is None else _visible_strokes(placed, kind, layer or LayerName(kind), clips, found)
        if kind is not None and pieces is None:
            continue
        known = len(found.items)
        _classify(placed, layer, pieces or [], layers, found)
        if kind is not None:
            first_on.setdefault(placed.layer, placed)
            _report_frozen_parent(document, placed, kind, found)
        heights = [point.z for point in vertices(placed)] if layer else []
        if any(abs(z) > 1e-6 for z in heights):
            elevated.setdefault(placed.handle, placed)
            found.items[known:] = [replace(item, elevation=min(heights)) for item in found.items[known:]]
    if len(found.items) > limits.MARKUP_PIECES:
        raise too_many_entities(limits.MARKUP_PIECES)
    if elevated:
        text = _("Entities with a Z other than 0, which were read as they show in plan: {count}.", count=len(elevated))
        found.report("info", "repair", text, next(iter(elevated.values())))
    for name, placed in first_on.items():
        for message in layers.layer_messages(name):
            if message.level == "info":
                found.messages.append(message)
            else:
                found.report(message.level, message.code, message.text, placed)
    _read_layouts(document, layers, found)
    return found


def _block_kind(placed: PlacedEntity) -> Kind | None:
    return block_kind(block_name(placed.entity)) if isinstance(placed.entity, Insert) else None


def _is_annotation(placed: PlacedEntity, layer: LayerName | None) -> bool:
    """Whether it is mere lettering. A point may mark a window, and a note may be all that marks a stair."""
    name = placed.entity.dxftype()
    return name in _ANNOTATIONS and name != "POINT" and not (layer and layer.reserved)


def _report_unusable_layer(placed: PlacedEntity, layers: Layers, found: MarkupEntities) -> bool:
    """Gives whether that is all there is to do with the entity. A markup block is read on any layer."""
    if (problem := layers.problem(placed.layer)) is None:
        return False
    intended = parse_layer(layers.intended(placed.layer) or placed.layer)
    is_harmless = _is_annotation(placed, intended) or invisibility(placed) is Hidden.OTHER_STATE
    found.report_once("warning" if is_harmless else "error", *problem, placed)
    return _block_kind(placed) is None


def _visible_strokes(
    placed: PlacedEntity, kind: Kind, layer: LayerName, clips: Clips, found: MarkupEntities
) -> list[Stroke] | None:
    """The strokes that show, or None if the whole entity is hidden. What is hidden is kept, to be reported."""
    pieces, cause = strokes(placed), invisibility(placed)
    if cause is None and not clips.apply_to(placed):
        return pieces
    if _is_annotation(placed, layer):
        return pieces

    def hide(points: tuple[Point, ...], why: Hidden) -> None:
        found.hidden.append(MarkupItem(kind, layer, placed.handle, checked_points(placed, list(points)), hidden=why))

    if not pieces:
        at = place_of(placed)
        if at is None or (cause is None and clips.shows(placed, at)):
            return pieces
        hide((at,), cause or Hidden.CLIPPED)
        return None
    whole = tuple(point for piece in pieces for point in piece.points)
    if cause is not None:
        hide(whole, cause)
        return None
    checked_points(placed, list(whole))
    parts = [clips.split(placed, piece) for piece in pieces]
    shown = [part for kept, _clipped in parts for part in kept]
    clipped = [part for _kept, lost in parts for part in lost]
    if kind in _OUTLINE_KINDS and shown and clipped:
        text = _("XCLIP hides a part of this outline, which was read whole. Move the clip's boundary, or redraw it.")
        level: Level = "warning" if kind in _NON_CRITICAL_KINDS else "error"
        found.messages.append(Message(level, "markup-clipped", text, clipped[0].points[0], placed.handle))
        return pieces
    for points in [whole] if kind in _OUTLINE_KINDS and clipped else [part.points for part in clipped]:
        hide(points, Hidden.CLIPPED)
    return shown or None


def _report_frozen_parent(document: Drawing, placed: PlacedEntity, kind: Kind, found: MarkupEntities) -> None:
    frozen = frozen_parent_layer(document, placed)
    # Where the frozen layer is a markup layer, the drafter only hid it to work.
    if frozen and parse_layer(frozen) is None:
        text = _(
            "Hidden markup of {layer} was read all the same: its block is on layer {frozen}, which is frozen. Erase it "
            "if it is no part of the building.",
            layer=kind.layer,
            frozen=frozen,
        )
        found.report_once("warning", "layer-hidden", text, placed)
    elif frozen and frozen != unescaped(placed.layer):
        text = _("Layer {layer} is off or frozen, and was read all the same.", layer=frozen)
        found.report_once("info", "layer-hidden", text, placed)


def _read_layouts(document: Drawing, layers: Layers, found: MarkupEntities) -> None:
    """Settings may sit in a title block. Nothing else in paper space has a place in the building."""
    for layout in (layout for layout in document.layouts if layout.is_any_paperspace):
        for placed in flatten(document, layers.is_markup, limits.MARKUP_PIECES, layout, exhaustive=True):
            layer, kind = parse_layer(layers.intended(placed.layer) or placed.layer), _block_kind(placed)
            if invisibility(placed) is Hidden.OTHER_STATE:
                continue
            if kind is Kind.PROJECT:
                found.items.append(
                    MarkupItem(kind, LayerName(kind), placed.handle, ((0.0, 0.0),), 0.0, attributes(placed))
                )
                continue
            is_named = isinstance(placed.entity, Insert) and layers.is_markup(block_name(placed.entity))
            if not (layer or is_named) or (layer and layer.kind is Kind.NOTE) or placed.entity.dxftype() == "VIEWPORT":
                continue
            text = _("This is on layout {name}, not in model space, and was not used.", name=layout.name)
            if _is_annotation(placed, layer) or (not is_named and layer and layer.kind in (Kind.DOUBT, Kind.PROJECT)):
                found.add_once(Message("warning", "paper-space", text, None, placed.handle))
            else:
                text = _("{problem} Move it there with CHSPACE, or to layer AP-NOTA if it is a legend.", problem=text)
                found.add_once(Message("error", "paper-space", text, None, placed.handle))


def _classify(
    placed: PlacedEntity, layer: LayerName | None, pieces: list[Stroke], layers: Layers, found: MarkupEntities
) -> None:
    name = placed.entity.dxftype()
    if layer and layer.kind is Kind.DOUBT:
        if name not in _ANNOTATIONS:
            found.report(
                "warning",
                "doubt",
                _(
                    "This lies on {layer}, and was not used. Move it to a markup layer, or erase it.",
                    layer=placed.layer,
                ),
                placed,
            )
    elif isinstance(placed.entity, Insert):
        _classify_block(placed, placed.entity, layer, layers, found)
    elif layer is None or layer.kind is None:
        raise AssertionError(placed.layer)  # such layers were reported before
    elif name == "POINT" and layer.kind is Kind.TIE_COLUMN:
        found.items.append(MarkupItem(layer.kind, layer, placed.handle, checked_points(placed, [anchor(placed)])))
    elif layer.kind in _OUTLINE_KINDS and pieces:
        points = [pieces[0].points[0], *(point for piece in pieces for point in piece.points[1:])]
        found.outline_paths[layer].append(OutlinePath(checked_points(placed, list(points)), (placed.handle,)))
    elif layer.kind in LINE_KINDS and pieces:
        for piece in pieces:
            _classify_stroke(placed, piece, layer, found)
    elif name.startswith(("ACAD_PROXY", "AEC")):
        text = _("This is an object of another program, with no plain geometry. Explode it, or export with AECTOACAD.")
        found.report("error", "proxy", text, placed)
    elif name == "HATCH" and layer.kind not in _NON_CRITICAL_KINDS:
        hatch = read_hatch(placed, layer.kind)
        checked_points(placed, [point for ring in hatch.rings for point in ring])
        found.hatches.append(hatch)
    else:
        # A solid or a mesh may be somebody's way to draw a wall or a slab, and a point to mark a window.
        harmless = name in (*_ANNOTATIONS, "LWPOLYLINE") and (name, layer.kind) != ("POINT", Kind.OPENING)
        text = _("A {entity} on layer {layer} is not markup, and was not used.", entity=name, layer=placed.layer)
        found.report(
            "warning" if harmless or layer.kind in _NON_CRITICAL_KINDS else "error", "entity-unused", text, placed
        )


def _classify_stroke(placed: PlacedEntity, piece: Stroke, layer: LayerName, found: MarkupEntities) -> None:
    assert layer.kind is not None
    points = checked_points(placed, list(piece.points))
    middle = points[len(points) // 2]
    if piece.curved:
        text = _(
            "A curve on layer {layer} cannot be analysed, and was not used. Draw it as straight pieces.",
            layer=placed.layer,
        )
        found.messages.append(Message("error", "curved", text, middle, placed.handle))
        return
    if piece.tapered and layer.kind is Kind.WALL:
        found.messages.append(
            Message("warning", "tapered", _("This wall tapers; its lesser width was taken."), middle, placed.handle)
        )
    found.items.append(
        MarkupItem(layer.kind, layer, placed.handle, points, piece.width if math.isfinite(piece.width) else math.inf)
    )


def _classify_block(
    placed: PlacedEntity, insert: Insert, layer: LayerName | None, layers: Layers, found: MarkupEntities
) -> None:
    name = block_name(insert)
    if kind := block_kind(name):
        found.items.append(
            MarkupItem(
                kind,
                layer or LayerName(kind),
                placed.handle,
                checked_points(placed, [anchor(placed)]),
                0.0,
                attributes(placed),
            )
        )
        scales = abs(insert.dxf.xscale), abs(insert.dxf.yscale)
        if kind is Kind.OPENING and not math.isclose(*scales, rel_tol=0.05):
            text = _("This block is stretched, which does not count: its width is that of attribute ANCHO.")
            found.report("warning", "opening-stretched", text, placed)
        return
    if layer is None and layers.is_markup(name):
        found.report("error", *_misnamed_block(name), placed)
        return
    if not is_leaf(insert):
        text = _(
            "Block {name} is on layer {layer}, and holds no markup. Draw lines on that layer in its place, or move "
            "its content to layer 0.",
            name=name,
            layer=placed.layer,
        )
        found.report(
            "warning" if layer and layer.kind in _NON_CRITICAL_KINDS else "error", "entity-unused", text, placed
        )
        return
    block = insert.block()
    source = block.block.dxf.get("xref_path", name) if block is not None and block.block is not None else name
    if _OWN_OVERLAY.search(source):
        return
    text = _("The content of {name} is in another file, and was not read. Bind it if it holds markup.", name=source)
    found.report("error" if layer or layers.xref_holds_markup(name) else "warning", "xref", text, placed)


def _misnamed_block(name: str) -> tuple[str, Text]:
    intended = parse_layer(closest_layer(name) or name)
    if intended and intended.reserved:
        return not_designed(intended.reserved, name)
    return "block-unknown", _(
        "Block {name} is named like markup and holds none, so it was not used. The blocks of markup are {blocks}.",
        name=name,
        blocks=(OPENING_BLOCK, TIE_COLUMN_BLOCK, PLAN_BLOCK, PROJECT_BLOCK),
    )
