"""What the plan says of each wall: how the slabs hold it, and where its tie-columns are."""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np
import shapely

from engine.analysis.gravity import DEAD, LIVE, LoadTakedown
from engine.arrays import Floats, Mask
from engine.calc.expression import Quantity
from engine.codes.ntc import symbols as s
from engine.codes.ntc.edition import MasonryRules
from engine.codes.ntc.settings import FloorSpec, ReinforcementSpec, section, slab_thickness
from engine.codes.ntc.units import CM
from engine.design.bond_beams.lateral_spans import lateral_spans
from engine.model.building import Building, Storey
from engine.model.elements import TieColumn, Wall
from engine.model.geometry import ANGLE_TOLERANCE, CONTACT, EPSILON, endpoints
from engine.model.specs import CONCRETE_WEIGHT

_STATIONS = np.linspace(0.1, 0.9, 5)
_REACHES = np.array([0.4, 1.0])
"""A slab is continuous past a wall if it lies this far from the axis, and an eave does not."""
_WALL_GAP = 0.2
_MOST_SPAN_RATIO = 1.5
_MIN_BAR_AREA = np.pi / 4 * (3 * s.EIGHTH * CM.size) ** 2
K_INTERIOR, K_END, K_FREE = 0.8, 1.0, 2.0


@dataclass(frozen=True, eq=False)
class WallGeometry:
    given: dict[Quantity, Floats]
    """The values of each wall that its equations take from the plan."""
    columns_needed: Floats
    columns_present: Floats
    beam_depth: Floats


def _between_slabs(ends: Floats, storey: Storey) -> Mask:
    """Whether this storey's rigid slab lies on both sides of each wall, all along it."""
    along = ends[:, 1] - ends[:, 0]
    normal = along[:, ::-1] * (1, -1) / np.linalg.norm(along, axis=1)[:, None]
    on_axis = ends[:, None, 0] + _STATIONS[:, None] * along[:, None]
    beside = on_axis[:, :, None] + np.concatenate([_REACHES, -_REACHES])[:, None] * normal[:, None, None]
    # Slabs drawn room by room leave a gap over each wall.
    rigid = shapely.union_all([slab.shape for slab in storey.slabs if not slab.flexible]).buffer(_WALL_GAP)
    return np.asarray(shapely.contains_xy(rigid, beside[..., 0], beside[..., 1]).all(axis=(1, 2)))


def _slab_restraint(building: Building) -> tuple[Mask, Mask, Mask]:
    """For each wall: whether slab is continuous over its top, and under its foot, and whether its spans are even."""
    walls = building.arrays
    plans: dict[object, int] = {}
    kinds = [
        plans.setdefault(
            (walls.ends[rows].tobytes(), tuple((slab.shape, slab.flexible) for slab in storey.slabs)), floor
        )
        for floor, (storey, rows) in enumerate(zip(building.storeys, walls.by_floor, strict=True))
    ]

    @cache
    def continuous(own: int, slab: int) -> Mask:
        return _between_slabs(walls.ends[walls.by_floor[own]], building.storeys[slab])

    even = {kind: _even_spans(building.storeys[kind]) for kind in plans.values()}
    feet = [np.ones(len(building.storeys[0].walls), dtype=bool), *map(continuous, kinds[1:], kinds)]
    return (
        np.concatenate([continuous(kind, kind) for kind in kinds]),
        np.concatenate(feet),
        np.concatenate([even[kind] for kind in kinds]),
    )


def _free_tops(building: Building) -> Mask:
    """The walls that neither a rigid slab holds, nor a bond beam that reaches a lateral support."""
    free = {(wall.id, wall.storey) for span in lateral_spans(building) if not span.supports for wall in span.walls}
    return np.array([(wall.id, wall.storey) in free for wall in building.walls])


def _even_spans(storey: Storey) -> Mask:
    """Whether the nearest parallel walls on its two sides are at like distances."""
    ends = endpoints(storey.walls)
    along = np.array([wall.direction for wall in storey.walls])
    apart = ends[None] - ends.mean(axis=1)[:, None, None]
    ahead = np.einsum("ijek,ik->ije", apart, along)
    aside = np.einsum("ijk,ik->ij", apart.mean(axis=2), along[:, ::-1] * (1, -1))
    half = np.array([wall.length for wall in storey.walls])[:, None] / 2
    facing = (
        (np.abs(along @ along.T) > np.cos(ANGLE_TOLERANCE)) & (ahead.min(axis=2) < half) & (ahead.max(axis=2) > -half)
    )
    spans = np.array([np.where(facing & (side > 3 * CONTACT), side, np.inf).min(axis=1) for side in (aside, -aside)])
    return np.asarray(
        np.isfinite(spans).all(axis=0) & (spans.max(axis=0) <= _MOST_SPAN_RATIO * spans.min(axis=0) + EPSILON)
    )


def drawn_size(column: TieColumn, direction: tuple[float, float]) -> float:
    return float(np.ptp(np.array(column.drawn_outline) @ direction)) if column.drawn_outline else 0.0


def _least_drawn(wall: Wall, direction: tuple[float, float]) -> float:
    sizes = (drawn_size(column, direction) for column in wall.tie_columns if column.drawn_outline)
    return round(min(sizes, default=0.0), 3)


def _widest_gap(wall: Wall) -> float:
    places = (wall.locate(column.at)[0] for column in wall.tie_columns if column.origin != "missing")
    stops = [0.0, *(min(max(place, 0.0), wall.length) for place in places), wall.length]
    return max(last - first for first, last in pairwise(stops))


def measure_walls(building: Building, takedown: LoadTakedown, masonry: MasonryRules) -> WallGeometry:
    specs, walls = building.specs, building.arrays
    interior, on_continuous_slab, even = _slab_restraint(building)
    factors = np.where(interior & on_continuous_slab, K_INTERIOR, np.where(_free_tops(building), K_FREE, K_END))
    light = takedown.slab[:, LIVE:].sum(axis=1) <= takedown.slab[:, DEAD] + EPSILON
    bearing = np.minimum(section(specs, FloorSpec).bearing or np.inf, walls.thickness)
    least_depth = np.maximum(walls.thickness, masonry.least_column_depth * CM.size)
    drawn = [max(drawn_size(wall.tie_columns[end], wall.direction) for end in (0, -1)) for wall in building.walls]
    inner = np.array([sum(each.origin != "missing" for each in wall.tie_columns[1:-1]) for wall in building.walls])
    # Under a light roof only the bond beam comes off the height, however thick the slabs of other storeys are.
    under_slab = np.array([not all(slab.flexible for slab in each.slabs) for each in building.storeys])[walls.floor]
    given = {
        s.T: walls.thickness,
        s.L: walls.length,
        s.H: walls.height,
        s.SLAB: np.where(under_slab, slab_thickness(specs), np.minimum(slab_thickness(specs), least_depth)),
        s.INNER_STEEL: inner * masonry.least_bars * _MIN_BAR_AREA,
        s.K: factors,
        s.BEARING: np.where(interior, 0.0, bearing),
        s.BALANCED: (~interior | (even & light)).astype(float),
        s.WIDEST_GAP: np.array([_widest_gap(wall) for wall in building.walls]),
        s.LEAST_HC: np.maximum(least_depth, np.round(drawn, 4)),
        s.DRAWN_WIDTH: np.array(
            [_least_drawn(wall, (-wall.direction[1], wall.direction[0])) for wall in building.walls]
        ),
        s.DRAWN_DEPTH: np.array([_least_drawn(wall, wall.direction) for wall in building.walls]),
        s.NET_SHARE: np.array([wall.type.spec.net_area for wall in building.walls]),
        s.COURSE: np.array([wall.type.spec.course for wall in building.walls]),
    }
    return WallGeometry(
        given,
        np.array([len(wall.tie_columns) for wall in building.walls], dtype=float),
        np.array([sum(column.origin != "missing" for column in wall.tie_columns) for wall in building.walls], float),
        np.maximum(least_depth, specs.confinement.beam_depth),
    )


def concrete_weight(building: Building, layout: WallGeometry) -> Floats:
    """What each wall's least tie-columns and its bond beams weigh beyond the masonry that they replace."""
    walls = building.arrays
    beams = 1 + section(building.specs, ReinforcementSpec).intermediate_beams
    shared: dict[tuple[str, int], int] = {}
    for wall in building.walls:
        for column in wall.tie_columns:
            shared[column.id, column.storey] = shared.get((column.id, column.storey), 0) + 1
    columns = np.array([sum(1 / shared[each.id, each.storey] for each in wall.tie_columns) for wall in building.walls])
    face = columns * layout.given[s.LEAST_HC] * walls.height + beams * layout.beam_depth * walls.length
    heavier = np.maximum(CONCRETE_WEIGHT - np.array([wall.type.unit_weight for wall in building.walls]), 0.0)
    volume = np.minimum(face, walls.length * walls.height) * walls.thickness
    return np.asarray(volume * heavier * building.specs.analysis.self_weight)
