"""Walks a layout's entities with their block references expanded, without changing the drawing."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache

from ezdxf.document import Drawing
from ezdxf.entities import DXFGraphic, Insert
from ezdxf.math import Matrix44

from dxf_bridge import limits
from dxf_bridge.conventions import Kind, block_kind, is_result, unescaped
from dxf_bridge.reading.document import too_many_entities
from engine.messages import refusal
from engine.text import _


@dataclass(frozen=True)
class PlacedEntity:
    """An entity where it appears in the drawing: with its effective layer and its blocks' transformation."""

    entity: DXFGraphic
    layer: str
    handle: str
    """The handle of what the drafter can select: the entity itself, or its outermost block reference."""
    matrix: Matrix44 | None = None
    """The transformation from its block's coordinates to the world's. None outside any block."""
    parents: tuple["BlockReference", ...] = ()
    """The block references that hold it, from the outermost in."""

    @property
    def block_kind(self) -> Kind | None:
        """The kind of markup that the entity is, if it is a reference to one of Aparejo's blocks."""
        return block_kind(block_name(self.entity)) if isinstance(self.entity, Insert) else None


@dataclass(frozen=True, eq=False)
class BlockReference:
    """A block reference on its effective layer, with the matrix from its block's coordinates to the world's."""

    insert: Insert
    layer: str
    matrix: Matrix44


def block_name(insert: Insert) -> str:
    """The block's name as the drafter sees it. For a dynamic block, that is not its anonymous *U name."""
    name: str = insert.dxf.get("name", "")
    block = insert.block() if name.startswith("*") else None
    if block is not None and insert.doc is not None and block.block_record.has_xdata("AcDbBlockRepBTag"):
        for code, value in block.block_record.get_xdata("AcDbBlockRepBTag"):
            if code == 1005 and (original := insert.doc.entitydb.get(value)) is not None:
                name = original.dxf.get("name", name)
    return unescaped(name)


def flatten(
    document: Drawing,
    wanted: Callable[[str], bool],
    limit: int = limits.RECORDS,
    space: Iterable[DXFGraphic] | None = None,
    exhaustive: bool = False,
) -> Iterator[PlacedEntity]:
    """Each visible entity on a wanted layer. Markup blocks, xrefs and missing blocks come whole, from any layer.

    With `exhaustive`, the invisible entities of blocks come too, and so does a block that holds nothing on a wanted
    layer though its own layer or its name is a wanted one.
    """
    walker, space = _Walker(document, cache(wanted), exhaustive), document.modelspace() if space is None else space
    if walker.count(space, False, 0) > limit:
        raise too_many_entities(limit)
    return walker.walk(space, ())


def _layer_of(entity: DXFGraphic) -> str:
    # An entity that ezdxf does not know keeps its layer among raw tags.
    if hasattr(entity, "graphic_properties") and not isinstance(entity, DXFGraphic):
        return str(entity.graphic_properties().get("layer", "0"))
    return str(entity.dxf.get("layer", "0")) if entity.dxf.is_supported("layer") else "0"


def is_leaf(insert: Insert) -> bool:
    """Whether a block reference is left unexpanded: a markup block, an xref, or a missing block."""
    block = insert.block()
    external = block is None or block.block is None or block.block.is_xref
    return external or block_kind(block_name(insert)) is not None


class _Walker:
    def __init__(self, document: Drawing, wanted: Callable[[str], bool], exhaustive: bool) -> None:
        self.document, self.wanted, self.exhaustive = document, wanted, exhaustive
        self.counts: dict[tuple[str, bool, int], int] = {}

    def _is_wanted(self, entity: DXFGraphic, inherited: bool) -> bool:
        layer = _layer_of(entity)
        return inherited or self.wanted(layer) if layer == "0" else self.wanted(layer)

    def count(self, entities: Iterable[DXFGraphic], inherited: bool, depth: int) -> int:
        """How many entities `walk` would give, found without expanding anything."""
        return sum(
            self._count_insert(entity, self._is_wanted(entity, inherited), depth)
            if isinstance(entity, Insert)
            else self._is_wanted(entity, inherited)
            for entity in entities
        )

    def _count_insert(self, insert: Insert, wanted: bool, depth: int) -> int:
        name = insert.dxf.get("name", "")
        if is_result(name):
            return 0
        if is_leaf(insert):
            return insert.mcount
        if depth >= limits.BLOCK_DEPTH:
            text = _(
                "Block {name} references itself, or is nested deeper than the limit of {limit} blocks.",
                name=name,
                limit=limits.BLOCK_DEPTH,
            )
            raise refusal("blocks-too-deep", text, handle=insert.dxf.handle)
        key = (name, wanted, depth)
        if key not in self.counts:
            self.counts[key] = self.count(self.document.blocks[name], wanted, depth + 1)
        return max(self.counts[key], self._must_hold_markup(insert, wanted)) * insert.mcount

    def _must_hold_markup(self, insert: Insert, on_wanted_layer: bool) -> bool:
        return self.exhaustive and (on_wanted_layer or self.wanted(block_name(insert)))

    def walk(self, entities: Iterable[DXFGraphic], parents: tuple[BlockReference, ...]) -> Iterator[PlacedEntity]:
        """The wanted entities among these, which lie within the `parents` block references."""
        inherited, matrix = (parents[-1].layer, parents[-1].matrix) if parents else ("0", None)
        for entity in entities:
            layer = _layer_of(entity)
            layer = inherited if layer == "0" else layer
            # Inside a block, invisible entities are mostly a dynamic block's other states.
            if parents and not self.exhaustive and isinstance(entity, DXFGraphic) and entity.dxf.get("invisible", 0):
                continue
            handle = (parents[0].insert if parents else entity).dxf.handle
            if not isinstance(entity, Insert):
                if self.wanted(layer) and not (parents and entity.dxftype() == "ATTDEF"):
                    yield PlacedEntity(entity, layer, handle, matrix, parents)
            elif self._count_insert(entity, self.wanted(layer), len(parents)):
                for copy in entity.multi_insert() if entity.mcount > 1 else (entity,):
                    whole = is_leaf(entity)
                    if not whole:
                        whole = self._must_hold_markup(entity, self.wanted(layer))
                        parent = BlockReference(
                            entity, layer, copy.matrix44() if matrix is None else copy.matrix44() @ matrix
                        )
                        for placed in self.walk(self.document.blocks[entity.dxf.name], (*parents, parent)):
                            whole = False
                            yield placed
                    if whole:
                        yield PlacedEntity(copy, layer, handle, matrix, parents)
