"""The static and modal methods, written once for every lateral model."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from engine.analysis.lateral_model import LateralModel
from engine.arrays import Floats
from engine.units import GRAVITY

DAMPING = 0.05


@dataclass(frozen=True, eq=False)
class SeismicResponse:
    """A model's elastic response to ground motion along one direction. A static response has one shape."""

    model: LateralModel
    direction: Floats
    shapes: Floats
    """Displacements as [freedom, mode]."""
    correlation: Floats
    torsion_shape: Floats
    """Displacements under accidental torsion, which acts either way."""

    def direct(self, quantity: Floats) -> Floats:
        """The size of each row of a map. Modes are combined for that quantity itself."""
        modal = quantity @ self.shapes
        return np.asarray(np.sqrt(np.maximum(((modal @ self.correlation) * modal).sum(axis=-1), 0.0)))

    def with_torsion(self, quantity: Floats) -> Floats:
        return self.direct(quantity) + np.abs(quantity @ self.torsion_shape)

    def signed(self, quantity: Floats, torsion: int = 0) -> Floats:
        """For a static response alone. `torsion` is 1, -1 or 0."""
        (shape,) = self.shapes.T
        return np.asarray(quantity @ (shape + torsion * self.torsion_shape))

    @property
    def storey_shears(self) -> Floats:
        return self.direct(self.model.storey_shear(self.direction))

    @property
    def overturning(self) -> Floats:
        """The moment at the foot of each storey."""
        heights = self.model.building.heights
        return self.direct(np.triu(np.ones((len(heights), 1)) * heights) @ self.model.storey_shear(self.direction))

    def scaled(self, factor: float) -> "SeismicResponse":
        return replace(self, shapes=self.shapes * factor, torsion_shape=self.torsion_shape * factor)

    def with_accidental_torsion(self, eccentricities: Floats) -> "SeismicResponse":
        """With each rigid floor's force shifted sideways by its eccentricity."""
        dofs = self.model.dofs
        forces = -np.diff(self.storey_shears, append=0.0)
        weights = dofs.floor_masses(self.direction) * GRAVITY
        torques = np.zeros(dofs.count)
        for body, force, weight, eccentricity in zip(dofs.diaphragms, forces, weights, eccentricities, strict=True):
            if body is not None:
                torques[body.rotation_dof] = abs(force) * body.weight / weight * eccentricity
        return replace(self, torsion_shape=self.model.flexibility @ torques)


def static_response(model: LateralModel, direction: Floats, floor_forces: Floats) -> SeismicResponse:
    """Forces at the centres of mass."""
    displacements = model.flexibility @ (floor_forces @ model.dofs.mean_displacement(direction))
    return SeismicResponse(model, direction, displacements[:, None], np.ones((1, 1)), np.zeros_like(displacements))


def rayleigh_period(model: LateralModel, direction: Floats, floor_forces: Floats) -> float:
    sway = static_response(model, direction, floor_forces).signed(model.dofs.mean_displacement(direction))
    return 2 * math.pi * math.sqrt(model.dofs.floor_masses(direction) @ sway**2 / (floor_forces @ sway))


@dataclass(frozen=True, eq=False)
class Modes:
    """All the modes of a model, longest first."""

    model: LateralModel
    periods: Floats
    shapes: Floats
    """As [freedom, mode], each of unit modal mass."""

    def participation(self, direction: Floats) -> Floats:
        return np.asarray(self.model.dofs.inertia(direction).sum(axis=0) @ self.shapes)

    def mass_ratios(self, direction: Floats) -> Floats:
        squares = self.participation(direction) ** 2
        return np.asarray(squares / squares.sum())

    def fundamental(self, direction: Floats) -> int:
        return int(np.round(self.mass_ratios(direction), 9).argmax())

    def spectral_response(
        self, direction: Floats, spectrum: Callable[[Floats], Floats], combination: str = "cqc"
    ) -> SeismicResponse:
        """`spectrum` gives Sa in g."""
        sways = spectrum(self.periods) * GRAVITY * (self.periods / (2 * math.pi)) ** 2
        shapes = self.shapes * self.participation(direction) * sways
        ratio = np.divide.outer(self.periods, self.periods)
        # Modes of one period have no shape of their own, so even SRSS must add them first.
        correlation = _cqc(ratio) if combination == "cqc" else np.isclose(ratio, 1, rtol=1e-6, atol=0).astype(float)
        return SeismicResponse(self.model, direction, shapes, correlation, np.zeros(len(shapes)))


def find_modes(model: LateralModel) -> Modes:
    root = np.linalg.cholesky(model.dofs.mass_matrix)
    # In terms of flexibility, the long periods that matter are the accurate ones.
    values, vectors = np.linalg.eigh(root.T @ model.flexibility @ root)
    periods = 2 * math.pi * np.sqrt(np.maximum(values[::-1], 1e-20))
    return Modes(model, periods, np.linalg.solve(root.T, vectors[:, ::-1]))


def _cqc(ratio: Floats) -> Floats:
    """Der Kiureghian's correlation of two modes with equal damping."""
    squared = DAMPING**2
    return np.asarray(
        8 * squared * (1 + ratio) * ratio**1.5 / ((1 - ratio**2) ** 2 + 4 * squared * ratio * (1 + ratio) ** 2)
    )
