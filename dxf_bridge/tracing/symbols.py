"""What is drawn besides the walls' faces: doors, windows, sills, and blocks of furniture on the wall layer."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dxf_bridge.tracing.door_arcs import DOOR_LEAF, Swing
from dxf_bridge.tracing.faces import without_leaves
from dxf_bridge.tracing.geometry import Floats, Lines, Wall, lengths_of, rows_of
from dxf_bridge.tracing.inventory import Survey
from dxf_bridge.tracing.layer_roles import Role, role_of
from dxf_bridge.tracing.linework import Linework, together

_FIXTURE = 3.6
"""The diagonal of a dining table with its chairs."""
_PLAIN_BLOCK = {Role.UNKNOWN: 8}
_LAYERED_WALL = 24
"""The most lines in a block that may be one wall, as some programs export them."""


@dataclass(frozen=True)
class Symbols:
    windows: Lines
    unnamed: Lines
    """Lines that may be windows, though nothing names them so. They cut a wall only between two jambs."""
    doors: Lines
    sills: Lines
    swings: Sequence[Swing]


def split_fixtures(survey: Survey, layers: Sequence[str], scale: float) -> tuple[Linework, Linework]:
    """What may be walls, and the small, intricate blocks that were inserted while a wall layer was current."""
    walls: list[Linework] = []
    fixtures: list[Linework] = []
    for layer in layers:
        loose, *blocks = survey.parts(layer)
        walls.append(loose)
        plain = _PLAIN_BLOCK.get(role_of(layer), _LAYERED_WALL)
        for block in blocks:
            ends = block.rows(scale).reshape(-1, 2)
            is_small = not len(ends) or np.hypot(*np.ptp(ends, axis=0)) < _FIXTURE
            is_intricate = block.curved or block.bulges or len(block.lines) > plain
            (fixtures if is_small and is_intricate else walls).append(block)
    return together(walls), together(fixtures)


def unnamed_rows(survey: Survey, layers: Sequence[str], fixtures: Linework, scale: float) -> Floats:
    others = (layer for layer in survey.named(Role.UNKNOWN) if layer not in layers and not survey.is_hidden(layer))
    return together([survey.linework(others), fixtures]).rows(scale)


def door_swings(survey: Survey, scale: float) -> list[Swing]:
    swings = [swing for swing in survey.door_swings if 0.3 <= swing.radius * scale <= 1.5]
    swings += [swing for swing in survey.quarter_circles if DOOR_LEAF[0] <= swing.radius * scale <= DOOR_LEAF[1]]
    return [swing.scaled(scale) for swing in swings]


def read_symbols(
    survey: Survey, layers: Sequence[str], scale: float, glazing: Sequence[Wall], unnamed: Floats
) -> Symbols:
    windows, doors, sills = (
        survey.of_role(role, layers).rows(scale) for role in (Role.WINDOW, Role.DOOR, Role.LOW_WALL)
    )
    swings = door_swings(survey, scale)
    # Doors and windows often share a layer, and a leaf that stands open against a wall is no pane.
    panes = without_leaves(Lines(windows[lengths_of(windows) > 0.1]), swings).rows
    return Symbols(
        Lines(np.vstack([panes, rows_of(glazing)])),
        Lines(unnamed[(lengths_of(unnamed) > 0.06) & (lengths_of(unnamed) < 6.0)]),
        without_leaves(Lines(doors[lengths_of(doors) > 0.1]), swings),
        Lines(sills),
        swings,
    )
