"""What is drawn besides the walls' faces: doors, windows, sills, and blocks of furniture on the wall layer."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dxf_bridge.tracing.door_arcs import DoorArc
from dxf_bridge.tracing.faces import without_door_leaves
from dxf_bridge.tracing.geometry import Floats, Wall
from dxf_bridge.tracing.inventory import Inventory
from dxf_bridge.tracing.layer_roles import Role, role_of
from dxf_bridge.tracing.line_arrays import LineIndex, lengths_of, rows_of
from dxf_bridge.tracing.linework import Linework, merge_linework

_MAX_FIXTURE_DIAGONAL = 3.6
"""The diagonal of a dining table with its chairs."""
_MAX_UNNAMED_BLOCK_LINES = 8
_MAX_WALL_BLOCK_LINES = 24
"""The most lines in a block that may be one wall, as some programs export them."""


@dataclass(frozen=True)
class Symbols:
    """The lines of windows, doors and sills, and the door arcs, in metres."""

    windows: LineIndex
    unnamed: LineIndex
    """Lines that may be windows, though nothing names them so. They cut a wall only between two jambs."""
    doors: LineIndex
    sills: LineIndex
    door_arcs: Sequence[DoorArc]


def split_fixtures(inventory: Inventory, layers: Sequence[str], scale: float) -> tuple[Linework, Linework]:
    """The linework that may be walls, and that of the small, intricate blocks inserted on a wall layer."""
    walls: list[Linework] = []
    fixtures: list[Linework] = []
    for layer in layers:
        loose, *blocks = inventory.parts(layer)
        walls.append(loose)
        max_lines = _MAX_UNNAMED_BLOCK_LINES if role_of(layer) is Role.UNKNOWN else _MAX_WALL_BLOCK_LINES
        for block in blocks:
            ends = block.rows(scale).reshape(-1, 2)
            is_small = not len(ends) or np.hypot(*np.ptp(ends, axis=0)) < _MAX_FIXTURE_DIAGONAL
            is_intricate = block.curved or block.bulges or len(block.lines) > max_lines
            (fixtures if is_small and is_intricate else walls).append(block)
    return merge_linework(walls), merge_linework(fixtures)


def unnamed_rows(inventory: Inventory, layers: Sequence[str], fixtures: Linework, scale: float) -> Floats:
    """The lines of the fixtures and of the visible layers whose names give no role, in metres."""
    others = (layer for layer in inventory.visible(Role.UNKNOWN) if layer not in layers)
    return merge_linework([inventory.linework(others), fixtures]).rows(scale)


def scaled_door_arcs(inventory: Inventory, scale: float) -> list[DoorArc]:
    """The arcs whose radius suits a door at `scale` metres per drawing unit, in metres."""
    door_arcs = [arc for arc in inventory.door_arcs if 0.3 <= arc.radius * scale <= 1.5]
    door_arcs += [arc for arc in inventory.quarter_circles if arc.has_door_width(scale)]
    return [arc.scaled(scale) for arc in door_arcs]


def read_symbols(
    inventory: Inventory, layers: Sequence[str], scale: float, glazing: Sequence[Wall], unnamed: Floats
) -> Symbols:
    """The drawing's door, window and sill symbols, with the `glazing` that was found on the wall layers."""
    windows, doors, sills = (
        inventory.linework_with_role(role, layers).rows(scale) for role in (Role.WINDOW, Role.DOOR, Role.LOW_WALL)
    )
    door_arcs = scaled_door_arcs(inventory, scale)
    # Doors and windows often share a layer, and a leaf that stands open against a wall is no pane.
    panes = without_door_leaves(LineIndex(windows[lengths_of(windows) > 0.1]), door_arcs).rows
    return Symbols(
        LineIndex(np.vstack([panes, rows_of(glazing)])),
        LineIndex(unnamed[(lengths_of(unnamed) > 0.06) & (lengths_of(unnamed) < 6.0)]),
        without_door_leaves(LineIndex(doors[lengths_of(doors) > 0.1]), door_arcs),
        LineIndex(sills),
        door_arcs,
    )
