"""The floors' degrees of freedom: three for a rigid diaphragm, and one for each wall line under a flexible one."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from engine.analysis.mass import FloorWeight, seismic_load
from engine.arrays import Floats, Ints, Mask
from engine.messages import refusal
from engine.model.building import Building
from engine.model.geometry import ANGLE_TOLERANCE, CONTACT, EPSILON, sample_points
from engine.text import _
from engine.units import GRAVITY

_MAX_LINE_OFFSET = 0.15
"""Parallel walls up to this far apart, in m, are one wall line."""
_ONE_WAY = _("The structure is a mechanism: its structural walls run one way only. Walls are needed both ways.")


@dataclass(frozen=True, eq=False)
class RigidDiaphragm:
    """The rigid part of a floor. Its degrees of freedom are x, y and the rotation, at its centre of mass."""

    first_dof: int
    centre: Floats
    weight: float
    covers_floor: bool
    """False when part of the floor is flexible."""

    @property
    def rotation_dof(self) -> int:
        """The index of the degree of freedom of its rotation, which is positive anticlockwise."""
        return self.first_dof + 2


@dataclass(frozen=True, eq=False)
class DegreesOfFreedom:
    """The degrees of freedom of a building, with their masses.

    Throughout the analysis, a transformation is a matrix that turns their displacements into another quantity.
    """

    wall_transform: Floats
    """The transformation to the in-plane displacement at the top of each wall."""
    diaphragms: tuple[RigidDiaphragm | None, ...]
    """The rigid part of each floor, or None where all of it is flexible."""
    masses: Floats
    mass_transform: Floats
    """The transformation to the displacement of each mass."""
    mass_floor: Ints
    influence: Floats
    """The influence vectors, as [degree of freedom, x or y]: the displacements under a unit ground displacement."""

    @property
    def count(self) -> int:
        """The number of degrees of freedom."""
        return len(self.influence)

    @property
    def mass_matrix(self) -> Floats:
        """The building's mass matrix, in t and t·m²."""
        return self.mass_transform.T @ (self.masses[:, None] * self.mass_transform)

    def unit_inertia_forces(self, direction: Floats) -> Floats:
        """The inertia forces of a unit acceleration of each floor alone, as [floor, degree of freedom]."""
        moved = self.masses * (self.mass_transform @ self.influence @ direction)
        return (np.equal.outer(np.arange(len(self.diaphragms)), self.mass_floor) * moved) @ self.mass_transform

    def mean_displacement(self, direction: Floats) -> Floats:
        """The transformation to each floor's mass-weighted mean displacement along a direction.

        Its transpose distributes a floor's force in proportion to the mass.
        """
        return self.unit_inertia_forces(direction) / self.floor_masses(direction)[:, None]

    def floor_masses(self, direction: Floats) -> Floats:
        """The mass of each floor that moves along a direction, in t."""
        return self.unit_inertia_forces(direction) @ self.influence @ direction

    def at_points(self, floor: int, points: Floats, direction: Floats) -> Floats:
        """The transformation to the displacements of points on a floor's rigid diaphragm. Floor -1 is the ground."""
        found = np.zeros((len(points), self.count))
        if floor >= 0:
            diaphragm = self.diaphragms[floor]
            assert diaphragm is not None
            found[:, diaphragm.first_dof : diaphragm.first_dof + 3] = _rigid_rows(points - diaphragm.centre, direction)
        return found


def _rigid_rows(arms: Floats, directions: Floats) -> Floats:
    """The displacement along each direction, at each lever arm, under a unit x, y and rotation of a rigid body."""
    dx, dy = np.broadcast_to(directions, arms.shape).T
    return np.column_stack([dx, dy, arms[:, 0] * dy - arms[:, 1] * dx])


@dataclass(frozen=True, eq=False)
class _FloorDofs:
    """One floor's part of `DegreesOfFreedom`, numbered from zero."""

    walls: Floats
    masses: Floats
    mass_transform: Floats
    ground: Floats
    diaphragm: RigidDiaphragm | None


def number_dofs(building: Building, weights: list[FloorWeight], all_flexible: bool = False) -> DegreesOfFreedom:
    """The degrees of freedom of a building with these floor weights. A mechanism is refused.

    `all_flexible` takes every diaphragm as flexible, whatever its slab.
    """
    floors = [_floor_dofs(building, floor, weight, all_flexible) for floor, weight in enumerate(weights)]
    first_dofs = np.cumsum([0] + [len(part.ground) for part in floors]).tolist()

    def block_diagonal(blocks: list[Floats]) -> Floats:
        paddings = [((0, 0), (first, first_dofs[-1] - last)) for first, last in pairwise(first_dofs)]
        return np.concatenate([np.pad(each, padding) for each, padding in zip(blocks, paddings, strict=True)])

    numbered = zip((part.diaphragm for part in floors), first_dofs, strict=False)
    return DegreesOfFreedom(
        wall_transform=block_diagonal([part.walls for part in floors]),
        diaphragms=tuple(diaphragm and replace(diaphragm, first_dof=first) for diaphragm, first in numbered),
        masses=np.concatenate([part.masses for part in floors]),
        mass_transform=block_diagonal([part.mass_transform for part in floors]),
        mass_floor=np.repeat(np.arange(len(floors)), [len(part.masses) for part in floors]),
        influence=np.concatenate([part.ground for part in floors]),
    )


def _floor_dofs(building: Building, floor: int, weight: FloorWeight, all_flexible: bool) -> _FloorDofs:
    walls, rows = building.arrays, building.arrays.by_floor[floor]
    rigid = tuple(slab for slab in weight.slabs if not (slab.flexible or all_flexible))
    all_walls = np.ones(rows.stop - rows.start, dtype=bool)
    if len(rigid) == len(weight.slabs):
        return _rigid_dofs(building, floor, weight, all_walls, covers_floor=True)
    points, owner, share = sample_points(weight.ends, 0.1)
    lumped = FloorWeight((), np.stack([points, points], axis=1), weight.line_weights[owner] * share)
    flexible = replace(lumped, slabs=tuple(slab for slab in weight.slabs if slab not in rigid))
    if not rigid:
        no_dofs = _FloorDofs(np.zeros((len(all_walls), 0)), np.zeros(0), np.zeros((0, 0)), np.zeros((0, 2)), None)
        return _add_wall_lines(building, floor, no_dofs, flexible)
    rigid_area = shapely.union_all([slab.shape for slab in rigid])
    tolerance = walls.thickness[rows] / 2 + CONTACT + EPSILON
    if len(shapely.get_parts(rigid_area.buffer(tolerance.max()))) > 1:
        text = _("Rigid slabs that are joined only by a flexible one cannot be analysed. Make them all flexible.")
        raise refusal("rigid-parts", text, storey=floor + 1)
    on_diaphragm = shapely.dwithin(rigid_area, shapely.points(points), tolerance.max())
    rigid_weight = FloorWeight(rigid, lumped.ends[on_diaphragm], lumped.line_weights[on_diaphragm])
    tied = shapely.dwithin(rigid_area, shapely.linestrings(walls.ends[rows]), tolerance)
    rest = replace(flexible, ends=lumped.ends[~on_diaphragm], line_weights=lumped.line_weights[~on_diaphragm])
    return _add_wall_lines(building, floor, _rigid_dofs(building, floor, rigid_weight, tied, covers_floor=False), rest)


def _rigid_dofs(building: Building, floor: int, weight: FloorWeight, tied: Mask, covers_floor: bool) -> _FloorDofs:
    walls, rows = building.arrays, building.arrays.by_floor[floor]
    centre = weight.centre
    wall_transform = _rigid_rows(walls.middle[rows] - centre, walls.direction[rows]) * tied[:, None]
    _refuse_mechanism(wall_transform, centre, floor)
    masses = np.array([weight.total, weight.total, weight.polar_moment(centre)]) / GRAVITY
    return _FloorDofs(
        wall_transform, masses, np.eye(3), np.eye(3, 2), RigidDiaphragm(0, centre, weight.total, covers_floor)
    )


def _refuse_mechanism(wall_transform: Floats, centre: Floats, floor: int) -> None:
    """Refuses walls that are all parallel or all concurrent, to within a drafting error."""
    if _all_parallel(wall_transform[:, :2]):
        raise refusal("mechanism", _ONE_WAY, (centre[0], centre[1]), storey=floor + 1)
    if _concurrent(wall_transform):
        text = _("The structure is a mechanism: the lines of its walls all meet at one point, so the floor can rotate.")
        raise refusal("mechanism", text, (centre[0], centre[1]), storey=floor + 1)


def is_braced(ends: Floats) -> bool:
    """Whether walls with these ends restrain a rigid diaphragm in both directions and in rotation."""
    if not len(ends):
        return False
    along = ends[:, 1] - ends[:, 0]
    wall_transform = _rigid_rows(ends[:, 0] - ends[0, 0], along / np.linalg.norm(along, axis=1)[:, None])
    return not (_all_parallel(wall_transform[:, :2]) or _concurrent(wall_transform))


def _concurrent(wall_transform: Floats) -> bool:
    arms = (
        wall_transform[:, 2] - wall_transform[:, :2] @ np.linalg.lstsq(wall_transform[:, :2], wall_transform[:, 2])[0]
    )
    return bool(np.abs(arms).max() < CONTACT)


def _all_parallel(directions: Floats) -> bool:
    first = directions[np.abs(directions).sum(axis=1).argmax()]
    return bool(np.abs(directions @ (-first[1], first[0])).max() < np.sin(2 * ANGLE_TOLERANCE))


def _add_wall_lines(building: Building, floor: int, part: _FloorDofs, weight: FloorWeight) -> _FloorDofs:
    """Adds a mass for each wall line, from its tributary strip, and a degree of freedom unless a diaphragm ties it."""
    walls, rows = building.arrays, building.arrays.by_floor[floor]
    tied = np.abs(part.walls).sum(axis=1) > 0
    nearest_axis = (np.round(building.alignment[rows, 1], 9) > 0.5).astype(int)
    wall_transform, ground = [part.walls], [part.ground]
    masses, mass_rows = [part.masses], list(part.mass_transform)
    count = len(part.ground)
    for axis, (along, across) in enumerate((building.axes, building.axes[::-1])):
        (members,) = np.nonzero(nearest_axis == axis)
        if not len(members):
            raise refusal("mechanism", _ONE_WAY, storey=floor + 1)
        offsets = walls.middle[rows] @ across
        members = members[np.argsort(offsets[members], kind="stable")]
        lines = np.split(members, np.nonzero(np.diff(offsets[members]) > _MAX_LINE_OFFSET + EPSILON)[0] + 1)
        positions = np.array([np.average(offsets[line], weights=walls.length[rows][line]) for line in lines])
        # A line with no weight of its own would leave the mass matrix singular.
        masses.append(np.maximum(_strip_weights(weight, across, positions), 1e-6) / GRAVITY)
        for line, position in zip(lines, positions, strict=True):
            cosines = np.zeros(len(tied))
            cosines[line] = walls.direction[rows][line] @ along * ~tied[line]
            if part.diaphragm is not None and tied[line].any():
                row = _rigid_rows(((position - part.diaphragm.centre @ across) * across)[None], along)[0]
                wall_transform[0] = wall_transform[0] + np.outer(cosines, row)
                mass_rows.append(row)
            else:
                count += 1
                wall_transform.append(cosines[:, None])
                ground.append(along[None])
                mass_rows.append(np.eye(count)[-1])
    mass_transform = np.array([np.pad(row, (0, count - len(row))) for row in mass_rows])
    return _FloorDofs(
        np.hstack(wall_transform), np.concatenate(masses), mass_transform, np.concatenate(ground), part.diaphragm
    )


def _strip_weights(weight: FloorWeight, across: Floats, positions: Floats) -> Floats:
    """The seismic weight of the strip that reaches from each wall line halfway to its neighbours."""
    borders = (positions[:-1] + positions[1:]) / 2
    offsets = weight.ends[:, 0] @ across
    # A weight on a border is shared by both sides.
    totals = sum(
        np.bincount(np.searchsorted(borders, offsets + shift), weight.line_weights / 2, len(positions))
        for shift in (-EPSILON, EPSILON)
    )
    rotation = np.array([across, (-across[1], across[0])])
    for slab in weight.slabs:
        shape = shapely.transform(slab.shape, lambda points: points @ rotation.T)
        left, bottom, right, top = shape.bounds
        edges = np.clip([left, *borders, right], left, right)
        strips = shapely.box(edges[:-1], bottom - 1, edges[1:] + 1e-12, top + 1)
        totals = totals + seismic_load(slab) * shapely.area(shapely.intersection(strips, shape))
    return np.asarray(totals, dtype=float)
