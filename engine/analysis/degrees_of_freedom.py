"""The floors' freedoms: three for a rigid diaphragm, and one for each line of walls under a flexible one."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from engine.analysis.mass import FloorWeight, seismic_load
from engine.arrays import Floats, Ints, Mask
from engine.messages import refusal
from engine.model.building import Building
from engine.model.geometry import ANGLE_TOLERANCE, CONTACT, EPSILON, sample_points
from engine.text import _
from engine.units import GRAVITY

_SAME_LINE = 0.15
_ONE_WAY = _("The structure is a mechanism: its structural walls run one way only. Walls are needed both ways.")


@dataclass(frozen=True, eq=False)
class RigidDiaphragm:
    """A floor's rigid part: its freedoms x, y and turn start at `first`, and are taken at `centre`."""

    first_dof: int
    centre: Floats
    weight: float
    covers_floor: bool
    """False when part of the floor is flexible."""

    @property
    def rotation_dof(self) -> int:
        return self.first_dof + 2


@dataclass(frozen=True, eq=False)
class DegreesOfFreedom:
    """Each matrix here, and each called a map elsewhere, turns the freedoms' displacements into some other quantity."""

    walls: Floats
    """The map of each wall's displacement at its top, in its own plane."""
    diaphragms: tuple[RigidDiaphragm | None, ...]
    masses: Floats
    mass_map: Floats
    """The map of each mass's movement."""
    mass_floor: Ints
    ground: Floats
    """The displacements, as [freedom, x or y], when the whole building shifts by one."""

    @property
    def count(self) -> int:
        return len(self.ground)

    @property
    def mass_matrix(self) -> Floats:
        return self.mass_map.T @ (self.masses[:, None] * self.mass_map)

    def inertia(self, direction: Floats) -> Floats:
        """As [floor, freedom]: the forces that a unit acceleration of that floor alone calls for."""
        moved = self.masses * (self.mass_map @ self.ground @ direction)
        return (np.equal.outer(np.arange(len(self.diaphragms)), self.mass_floor) * moved) @ self.mass_map

    def mean_displacement(self, direction: Floats) -> Floats:
        """The map of each floor's mean displacement. Transposed, it spreads a floor's force as its mass is spread."""
        return self.inertia(direction) / self.floor_masses(direction)[:, None]

    def floor_masses(self, direction: Floats) -> Floats:
        return self.inertia(direction) @ self.ground @ direction

    def at_points(self, floor: int, points: Floats, direction: Floats) -> Floats:
        """The map of displacements of points on a floor's rigid part. Floor -1 is the ground."""
        found = np.zeros((len(points), self.count))
        if floor >= 0:
            body = self.diaphragms[floor]
            assert body is not None
            found[:, body.first_dof : body.first_dof + 3] = _rigid_rows(points - body.centre, direction)
        return found


def _rigid_rows(arms: Floats, directions: Floats) -> Floats:
    dx, dy = np.broadcast_to(directions, arms.shape).T
    return np.column_stack([dx, dy, arms[:, 0] * dy - arms[:, 1] * dx])


@dataclass(frozen=True, eq=False)
class _Block:
    """One floor's part of Freedoms, over its own freedoms alone."""

    walls: Floats
    masses: Floats
    mass_map: Floats
    ground: Floats
    body: RigidDiaphragm | None


def number_dofs(building: Building, weights: list[FloorWeight], all_flexible: bool = False) -> DegreesOfFreedom:
    blocks = [_floor_block(building, floor, weight, all_flexible) for floor, weight in enumerate(weights)]
    firsts = np.cumsum([0] + [len(block.ground) for block in blocks]).tolist()

    def stacked(parts: list[Floats]) -> Floats:
        return np.concatenate(
            [
                np.pad(part, ((0, 0), (first, firsts[-1] - last)))
                for part, first, last in zip(parts, firsts, firsts[1:], strict=False)
            ]
        )

    return DegreesOfFreedom(
        walls=stacked([block.walls for block in blocks]),
        diaphragms=tuple(
            block.body and replace(block.body, first_dof=first) for block, first in zip(blocks, firsts, strict=False)
        ),
        masses=np.concatenate([block.masses for block in blocks]),
        mass_map=stacked([block.mass_map for block in blocks]),
        mass_floor=np.repeat(np.arange(len(blocks)), [len(block.masses) for block in blocks]),
        ground=np.concatenate([block.ground for block in blocks]),
    )


def _floor_block(building: Building, floor: int, weight: FloorWeight, all_flexible: bool) -> _Block:
    walls, rows = building.arrays, building.arrays.by_floor[floor]
    rigid = tuple(slab for slab in weight.slabs if not (slab.flexible or all_flexible))
    if len(rigid) == len(weight.slabs):
        return _rigid_block(building, floor, weight, np.ones(rows.stop - rows.start, dtype=bool), whole=True)
    points, owner, share = sample_points(weight.ends, 0.1)
    lumps = FloorWeight((), np.stack([points, points], axis=1), weight.line_weights[owner] * share)
    flexible = replace(lumps, slabs=tuple(slab for slab in weight.slabs if slab not in rigid))
    if not rigid:
        nothing = _Block(np.zeros((rows.stop - rows.start, 0)), np.zeros(0), np.zeros((0, 0)), np.zeros((0, 2)), None)
        return _add_lines(building, floor, nothing, flexible)
    plate = shapely.union_all([slab.shape for slab in rigid])
    reach = walls.thickness[rows] / 2 + CONTACT + EPSILON
    if len(shapely.get_parts(plate.buffer(reach.max()))) > 1:
        text = _("Rigid slabs that are joined only by a flexible one cannot be analysed. Make them all flexible.")
        raise refusal("rigid-parts", text, storey=floor + 1)
    on_plate = shapely.dwithin(plate, shapely.points(points), reach.max())
    held = FloorWeight(rigid, lumps.ends[on_plate], lumps.line_weights[on_plate])
    tied = shapely.dwithin(plate, shapely.linestrings(walls.ends[rows]), reach)
    loose = replace(flexible, ends=lumps.ends[~on_plate], line_weights=lumps.line_weights[~on_plate])
    return _add_lines(building, floor, _rigid_block(building, floor, held, tied, whole=False), loose)


def _rigid_block(building: Building, floor: int, weight: FloorWeight, tied: Mask, whole: bool) -> _Block:
    walls, rows = building.arrays, building.arrays.by_floor[floor]
    centre = weight.centre
    moves = _rigid_rows(walls.middle[rows] - centre, walls.direction[rows]) * tied[:, None]
    _refuse_mechanism(moves, centre, floor)
    masses = np.array([weight.total, weight.total, weight.polar_moment(centre)]) / GRAVITY
    return _Block(moves, masses, np.eye(3), np.eye(3, 2), RigidDiaphragm(0, centre, weight.total, whole))


def _refuse_mechanism(moves: Floats, centre: Floats, floor: int) -> None:
    """Walls a drafting error apart in direction or in line do not hold a floor."""
    if _all_parallel(moves[:, :2]):
        raise refusal("mechanism", _ONE_WAY, (centre[0], centre[1]), storey=floor + 1)
    if _concurrent(moves):
        text = _("The structure is a mechanism: the lines of its walls all meet at one point, so the floor can turn.")
        raise refusal("mechanism", text, (centre[0], centre[1]), storey=floor + 1)


def is_braced(ends: Floats) -> bool:
    """Whether walls with these ends hold a rigid floor both ways, and against turning."""
    if not len(ends):
        return False
    along = ends[:, 1] - ends[:, 0]
    moves = _rigid_rows(ends[:, 0] - ends[0, 0], along / np.linalg.norm(along, axis=1)[:, None])
    return not (_all_parallel(moves[:, :2]) or _concurrent(moves))


def _concurrent(moves: Floats) -> bool:
    arms = moves[:, 2] - moves[:, :2] @ np.linalg.lstsq(moves[:, :2], moves[:, 2])[0]
    return bool(np.abs(arms).max() < CONTACT)


def _all_parallel(directions: Floats) -> bool:
    first = directions[np.abs(directions).sum(axis=1).argmax()]
    return bool(np.abs(directions @ (-first[1], first[0])).max() < np.sin(2 * ANGLE_TOLERANCE))


def _add_lines(building: Building, floor: int, block: _Block, weight: FloorWeight) -> _Block:
    """Gives each line of walls the weight of the strip that reaches halfway to its neighbours."""
    walls, rows = building.arrays, building.arrays.by_floor[floor]
    tied = np.abs(block.walls).sum(axis=1) > 0
    family = (np.round(building.alignment[rows, 1], 9) > 0.5).astype(int)
    moves, ground = [block.walls], [block.ground]
    masses, mass_rows = [block.masses], list(block.mass_map)
    count = len(block.ground)
    for axis, (along, across) in enumerate((building.axes, building.axes[::-1])):
        (members,) = np.nonzero(family == axis)
        if not len(members):
            raise refusal("mechanism", _ONE_WAY, storey=floor + 1)
        offsets = walls.middle[rows] @ across
        members = members[np.argsort(offsets[members], kind="stable")]
        lines = np.split(members, np.nonzero(np.diff(offsets[members]) > _SAME_LINE + EPSILON)[0] + 1)
        places = np.array([np.average(offsets[line], weights=walls.length[rows][line]) for line in lines])
        # A line with no weight of its own would leave the mass matrix singular.
        masses.append(np.maximum(_strip_weights(weight, across, places), 1e-6) / GRAVITY)
        for line, place in zip(lines, places, strict=True):
            cosines = np.zeros(len(tied))
            cosines[line] = walls.direction[rows][line] @ along * ~tied[line]
            if block.body is not None and tied[line].any():
                row = _rigid_rows(((place - block.body.centre @ across) * across)[None], along)[0]
                moves[0] = moves[0] + np.outer(cosines, row)
                mass_rows.append(row)
            else:
                count += 1
                moves.append(cosines[:, None])
                ground.append(along[None])
                mass_rows.append(np.eye(count)[-1])
    mass_map = np.array([np.pad(row, (0, count - len(row))) for row in mass_rows])
    return _Block(np.hstack(moves), np.concatenate(masses), mass_map, np.concatenate(ground), block.body)


def _strip_weights(weight: FloorWeight, across: Floats, places: Floats) -> Floats:
    borders = (places[:-1] + places[1:]) / 2
    offsets = weight.ends[:, 0] @ across
    # A weight on a border is shared by both sides.
    totals = sum(
        np.bincount(np.searchsorted(borders, offsets + nudge), weight.line_weights / 2, len(places))
        for nudge in (-EPSILON, EPSILON)
    )
    turn = np.array([across, (-across[1], across[0])])
    for slab in weight.slabs:
        shape = shapely.transform(slab.shape, lambda points: points @ turn.T)
        left, bottom, right, top = shape.bounds
        edges = np.clip([left, *borders, right], left, right)
        strips = shapely.box(edges[:-1], bottom - 1, edges[1:] + 1e-12, top + 1)
        totals = totals + seismic_load(slab) * shapely.area(shapely.intersection(strips, shape))
    return np.asarray(totals, dtype=float)
