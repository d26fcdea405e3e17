"""The in-plane deflection of a diaphragm, as a deep beam on its walls as springs."""

from dataclasses import dataclass

import numpy as np
import shapely

from engine.analysis.lateral_model import CONCRETE_MODULUS_RATIO, sway_stiffness
from engine.arrays import Floats
from engine.model.building import Storey
from engine.model.geometry import endpoints

STRIPS = 48
_MIN_WIDTH = 0.2
"""The width of the bond beams, which remain where a void cuts right across the slab."""


@dataclass(frozen=True, eq=False)
class DiaphragmProfile:
    """A floor cut into strips parallel to the earthquake."""

    places: Floats
    """The positions of the strips' borders, measured across the earthquake."""
    widths: Floats
    """The length of slab in each strip, net of voids."""
    depths: Floats
    """The depth of the beam at each strip, between its outermost edges or chords."""

    @property
    def slenderness(self) -> float:
        """The diaphragm's aspect ratio: its length over its net depth, summed strip by strip."""
        return float((np.diff(self.places) / self.widths).sum())


def diaphragm_profile(storey: Storey, direction: Floats) -> DiaphragmProfile:
    """The cross-sections of a storey's diaphragm, for an earthquake along this direction."""
    rotation = np.array([(direction[1], -direction[0]), direction])
    shapes = shapely.transform([slab.shape for slab in storey.slabs], lambda points: points @ rotation.T)
    plate = shapely.union_all(shapely.make_valid(shapes))
    left, bottom, right, top = plate.bounds
    places = np.linspace(left, right, STRIPS + 1)
    strips = shapely.intersection(shapely.box(places[:-1], bottom - 1, places[1:], top + 1), plate)
    widths = np.maximum(shapely.area(strips) / np.diff(places), _MIN_WIDTH)
    # The bond beam of a wall that runs past a void is a chord to the slab.
    ends = endpoints(storey.walls) @ rotation.T
    runs = (ends[:, :, 0].min(axis=1) < places[1:, None]) & (ends[:, :, 0].max(axis=1) > places[:-1, None])
    chords = np.where(runs, ends[:, :, 1].mean(axis=1), np.nan)
    edges = np.column_stack([shapely.bounds(strips)[:, 1::2], chords])
    depths = np.fmax.reduce(edges, axis=1) - np.fmin.reduce(edges, axis=1)
    return DiaphragmProfile(places, widths, np.fmax(depths, widths))


@dataclass(frozen=True, eq=False)
class DiaphragmDeflection:
    """The displacements of a diaphragm and of its walls under a unit force."""

    slab: Floats
    """The displacement along the earthquake at each border of the profile's strips."""
    walls: Floats
    """The in-plane displacement of each wall."""
    walls_if_rigid: Floats
    """The same, if the diaphragm were rigid."""


def diaphragm_deflection(
    profile: DiaphragmProfile, direction: Floats, middles: Floats, directions: Floats, springs: Floats, modulus: float
) -> DiaphragmDeflection:
    """The deflection of a Timoshenko beam on these walls, under a unit force spread uniformly over the slab.

    `modulus` is the slab's elastic modulus times its thickness. Walls across the earthquake restrain the rotation of
    the beam's section, and do not act as its flanges.
    """
    across, places = np.array([direction[1], -direction[0]]), profile.places
    step = places[1] - places[0]
    bending = modulus * profile.widths * profile.depths**2 / 12
    sway = sway_stiffness(step, bending, modulus / CONCRETE_MODULUS_RATIO * profile.widths)
    # Each node has a displacement and a rotation. A strip racks by its drift less its mean rotation.
    identity = np.identity(len(places))
    difference, mean = identity[1:] - identity[:-1], (identity[1:] + identity[:-1]) / 2
    racking, curvature = np.hstack([difference, -step * mean]), np.hstack([0 * mean, difference])
    stiffness = racking.T @ (sway[:, None] * racking) + curvature.T @ ((bending / step)[:, None] * curvature)

    at = np.maximum(1 - np.abs(np.clip(middles @ across, places[0], places[-1])[:, None] - places) / step, 0)
    along, sideways = directions @ direction, directions @ across
    weights = springs * sideways**2
    arms = middles @ direction - (weights @ (middles @ direction)) / max(weights.sum(), 1e-12)
    wall_transform = np.hstack([along[:, None] * at, -(sideways * arms)[:, None] * at])
    wall_stiffness = wall_transform.T @ (springs[:, None] * wall_transform)
    loads = np.concatenate([profile.widths @ mean / profile.widths.sum(), 0 * places])

    ones = np.ones_like(places)
    rigid = np.array([[*ones, *0 * ones], [*(places - places.mean()), *ones]]).T
    if_rigid = rigid @ np.linalg.lstsq(rigid.T @ wall_stiffness @ rigid, rigid.T @ loads)[0]
    # The trace of the walls' stiffness keeps a floor that is free to rotate from making the matrix singular.
    flexible = np.linalg.solve(stiffness + wall_stiffness + 1e-12 * springs.sum() * np.identity(len(loads)), loads)
    return DiaphragmDeflection(flexible[: len(places)], wall_transform @ flexible, wall_transform @ if_rigid)
