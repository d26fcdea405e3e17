"""What every lateral model comes to: one stiffness matrix on the floors' freedoms, and maps back to wall forces."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.analysis.degrees_of_freedom import DegreesOfFreedom
from engine.arrays import Floats, Ints
from engine.model.building import Building, WallArrays

SHAPE_FACTOR = 1.2


@dataclass(frozen=True, eq=False)
class Moduli:
    """Of each wall, with any factor for cracking applied."""

    elastic: Floats
    shear: Floats
    lintels: "Moduli | None" = None
    """Of the concrete of the lintels and slab strips that bear on each wall. None where it is the wall's own."""

    def scaled(self, factors: Floats) -> "Moduli":
        """The moduli with each wall's multiplied by a factor. Its lintels are left as they are."""
        return Moduli(self.elastic * factors, self.shear * factors, self.lintels or self)


def concrete_moduli(elastic: Floats) -> Moduli:
    """The elastic and shear moduli of concrete, at a Poisson's ratio of 0.2."""
    return Moduli(elastic, elastic / 2.4)


@dataclass(frozen=True, eq=False)
class Lintels:
    """The beams that couple walls, with the maps of their shear and of the moment at each end."""

    walls: Ints
    """As [lintel, end]: rows of `Building.arrays`."""
    spans: Floats
    shear: Floats
    moments: tuple[Floats, Floats]


@dataclass(frozen=True, eq=False)
class LateralModel:
    """Shear is positive toward the wall's end, moment as that shear causes, and axial load in compression."""

    building: Building
    dofs: DegreesOfFreedom
    moduli: Moduli
    stiffness: Floats
    shear: Floats
    base_moment: Floats
    top_moment: Floats
    axial: Floats
    lintels: Lintels | None = None

    @cached_property
    def flexibility(self) -> Floats:
        return np.linalg.inv(self.stiffness)

    @cached_property
    def wall_drift(self) -> Floats:
        return self.dofs.walls - at_base(self.building.arrays, self.dofs.walls)

    def storey_shear(self, direction: Floats) -> Floats:
        """The map of each storey's shear along a direction."""
        walls = self.building.arrays
        along = walls.direction @ direction
        return np.array([along[rows] @ self.shear[rows] for rows in walls.by_floor])

    def rigidity_centres(self) -> Floats:
        """Where a force on one floor alone does not turn it. A flexible floor gives its walls' centre of stiffness."""
        walls, centres = self.building.arrays, []
        for body, rows in zip(self.dofs.diaphragms, walls.by_floor, strict=True):
            if body is not None:
                x, y, turn = self.flexibility[body.rotation_dof, body.first_dof : body.first_dof + 3]
                centres.append(body.centre + np.array([-y, x]) / turn)
                continue
            axes = self.building.axes
            stiffness = wall_stiffness(walls, self.moduli)[rows, None] * self.building.alignment[rows, ::-1]
            centres.append((stiffness * (walls.middle[rows] @ axes.T)).sum(axis=0) / stiffness.sum(axis=0) @ axes)
        return np.array(centres)


def wall_stiffness(walls: WallArrays, moduli: Moduli) -> Floats:
    """Of each wall's own storey as a cantilever: E t / (3r + 4r³) at G = 0.4 E."""
    sway, bending = timoshenko_stiffness(walls.height, walls.length, walls.thickness, moduli)
    return 1 / (1 / sway + walls.height**2 / (4 * bending))


def at_base(walls: WallArrays, at_top: Floats) -> Floats:
    """The rows of the wall below each wall, and zeros on the foundation."""
    return np.where((walls.parent >= 0)[:, None], at_top[walls.parent], 0.0)


def timoshenko_stiffness(length: Floats, depth: Floats, width: Floats, moduli: Moduli) -> tuple[Floats, Floats]:
    """A Timoshenko rectangle's stiffness to sway with both ends held, and to equal and opposite end turns."""
    bending = moduli.elastic * width * depth**3 / 12
    sway = 1 / (length**3 / (12 * bending) + SHAPE_FACTOR * length / (moduli.shear * width * depth))
    return sway, bending / length
