"""The walls as drawn, those that stop above the foundation included, for the measures of regularity."""

from dataclasses import dataclass

import numpy as np

from engine.analysis import plan_shape
from engine.analysis.discontinuous_walls import wall_discontinuities
from engine.analysis.lateral_model import Moduli, timoshenko_stiffness
from engine.analysis.reentrant_corners import reentrant_corner_ratio
from engine.analysis.wall_offsets import WallOffset, wall_offsets
from engine.arrays import Floats, sum_by
from engine.codes.nsr10.materials.properties import Material, Materials
from engine.model.building import Building
from engine.model.elements import DiscontinuousWall
from engine.model.geometry import endpoints
from engine.units import MPA

EXTREME_WEAKNESS = 0.65  # Table A.3-7, 5bA


@dataclass(frozen=True, eq=False)
class AsDrawn:
    """The measures that depend on the drawing and the materials alone. Each array starts with the storey."""

    offsets: tuple[WallOffset, ...]
    wall_strength: Floats
    """Of each wall of the lateral model."""
    strength_ratios: Floats
    """By direction: the storey's shear strength over that of the storey above."""
    stiffening: Floats
    """By direction: the stiffness of the walls as drawn over that of the walls of the lateral model."""
    stopping_stiffness: Floats
    """By direction: of the walls in the storey above that stand on no wall of this one."""
    stiffness: Floats
    """By direction: of the walls as drawn."""
    extents: Floats
    """By direction: the size of the group of walls."""
    reentrant_shares: Floats
    open_shares: Floats


def over_next(values: Floats, storeys: int = 1) -> Floats:
    """Each storey's value over the mean of the next ones up, or 1 where there are not that many."""
    ratios = np.ones_like(values)
    for floor in range(len(values) - storeys):
        ratios[floor] = values[floor] / np.maximum(values[floor + 1 : floor + 1 + storeys].mean(axis=0), 1e-9)
    return ratios


def storey_strength(building: Building, wall_strength: Floats) -> Floats:
    """The shear strength of the walls of the lateral model, as [storey, direction]."""
    return sum_by(building.arrays.floor, wall_strength[:, None] * building.alignment, len(building.storeys))


def _properties(kind: Material) -> tuple[float, float, float]:
    """The shear stress that compares storeys, √f/6 on the bedded area (D.10.7-18, C.11.9.5), and both moduli."""
    stress = np.sqrt(kind.strength / MPA.size) / 6 * MPA.size * (kind.type.spec.net_area or 1.0)
    return stress, kind.modulus, kind.shear_modulus


def _strength_and_stiffness(properties: Floats, length: Floats, thickness: Floats, height: Floats) -> Floats:
    """As [wall, strength or stiffness]. The stiffness is of the wall's own storey as an uncracked cantilever."""
    stress, elastic, shear = properties.reshape(-1, 3).T
    sway, bending = timoshenko_stiffness(height, length, thickness, Moduli(elastic, shear))
    return np.column_stack([stress * length * thickness, 1 / (1 / sway + height**2 / (4 * bending))])


def _totals(stretches: list[tuple[DiscontinuousWall, int]], building: Building, materials: Materials) -> Floats:
    """Of these walls, each with its storey, as [storey, strength or stiffness, direction].

    A type that no structural wall has may lack its strength, and then takes the first material's.
    """
    kinds = {(wall.type.name, storey): Material(wall.type, storey) for wall, storey in stretches}
    known = {key: _properties(kind if kind.has_strength else materials.kinds[0]) for key, kind in kinds.items()}
    properties = np.array([known[wall.type.name, storey] for wall, storey in stretches])
    floors = np.array([storey - 1 for _wall, storey in stretches], dtype=int)
    figures = np.reshape([(wall.length, wall.thickness, *wall.direction) for wall, _storey in stretches], (-1, 4))
    own = _strength_and_stiffness(properties, figures[:, 0], figures[:, 1], building.heights[floors])
    alignment = (figures[:, 2:] @ building.axes.T) ** 2
    return sum_by(floors, own[:, :, None] * alignment[:, None], len(building.storeys))


def measure_as_drawn(building: Building, materials: Materials) -> AsDrawn:
    """The strength, stiffness and size of each storey's walls as drawn, and the shape of its slabs.

    Stretches over doors and windows count only where they would leave the storey below extremely weak, as over a shop
    front. Where the walls of the lateral model alone are less regular, they decide.
    """
    walls, count = building.arrays, len(building.storeys)
    of_kinds = np.array([_properties(kind) for kind in materials.kinds])
    own = _strength_and_stiffness(of_kinds[materials.of_wall], walls.length, walls.thickness, walls.height)
    modelled = sum_by(walls.floor, own[:, :, None] * building.alignment[:, None], count)

    offsets, stopping = wall_offsets(building), [(each.wall, each.storey) for each in wall_discontinuities(building)]
    every = [(wall, storey.number) for storey in building.storeys for wall in storey.discontinuous_walls]
    with_stopping = modelled + _totals(stopping, building, materials)
    with_all = modelled + _totals(every, building, materials)
    starting = _totals([(each.wall, each.storey) for each in offsets], building, materials)[:, 1]

    open_front = over_next(with_all[:, 0]) < EXTREME_WEAKNESS
    ratios = np.minimum(over_next(modelled[:, 0]), over_next(with_stopping[:, 0]))
    stiffness = np.where(open_front.any(axis=0), with_all[:, 1], with_stopping[:, 1])

    along = np.concatenate([walls.ends, endpoints([wall for wall, _storey in stopping])]) @ building.axes.T
    floor_of = np.concatenate([walls.floor, [storey - 1 for _wall, storey in stopping]])
    by_shape = {(storey.outline, storey.area): storey for storey in building.storeys}
    shapes = {
        key: (
            reentrant_corner_ratio(storey, building.axes),
            plan_shape.open_area_ratio(storey, building.axes),
        )
        for key, storey in by_shape.items()
    }
    corners, openings = np.array([shapes[storey.outline, storey.area] for storey in building.storeys]).T
    return AsDrawn(
        offsets=offsets,
        wall_strength=own[:, 0],
        strength_ratios=np.where(open_front, np.minimum(ratios, over_next(with_all[:, 0])), ratios),
        stiffening=stiffness / np.maximum(modelled[:, 1], 1e-9),
        stopping_stiffness=np.roll(starting, -1, axis=0),
        stiffness=stiffness,
        extents=np.array([np.ptp(along[floor_of == floor], axis=(0, 1)) for floor in range(count)]),
        reentrant_shares=corners,
        open_shares=openings,
    )
