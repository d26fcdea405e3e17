"""A floor as a deep beam in its own plane, on its walls as springs: how far it is from rigid."""

from dataclasses import dataclass

import numpy as np
import shapely

from engine.arrays import Floats
from engine.model.building import Storey
from engine.model.geometry import endpoints

STRIPS = 48
_SHAPE_FACTOR = 1.2
_SHEAR_SHARE = 1 / 2.4
_MIN_WIDTH = 0.2
"""Where a void cuts the slab right across, the bond beams are left."""


@dataclass(frozen=True, eq=False)
class DiaphragmProfile:
    """The slabs cut into strips along the earthquake. Places are measured across it."""

    places: Floats
    """The borders of the strips."""
    widths: Floats
    """Of each strip, net of voids."""
    depths: Floats
    """Of each strip, between its outermost edges or walls."""

    @property
    def slenderness(self) -> float:
        """Length over net depth, added up strip by strip."""
        return float((np.diff(self.places) / self.widths).sum())


def diaphragm_profile(storey: Storey, direction: Floats) -> DiaphragmProfile:
    """The section of a storey's slabs at each place across a direction."""
    turn = np.array([(direction[1], -direction[0]), direction])
    shapes = shapely.transform([slab.shape for slab in storey.slabs], lambda points: points @ turn.T)
    plate = shapely.union_all(shapely.make_valid(shapes))
    left, bottom, right, top = plate.bounds
    places = np.linspace(left, right, STRIPS + 1)
    strips = shapely.intersection(shapely.box(places[:-1], bottom - 1, places[1:], top + 1), plate)
    widths = np.maximum(shapely.area(strips) / np.diff(places), _MIN_WIDTH)
    # The bond beam of a wall that runs past a void is a chord to the slab.
    ends = endpoints(storey.walls) @ turn.T
    runs = (ends[:, :, 0].min(axis=1) < places[1:, None]) & (ends[:, :, 0].max(axis=1) > places[:-1, None])
    chords = np.where(runs, ends[:, :, 1].mean(axis=1), np.nan)
    edges = np.column_stack([shapely.bounds(strips)[:, 1::2], chords])
    depths = np.fmax.reduce(edges, axis=1) - np.fmin.reduce(edges, axis=1)
    return DiaphragmProfile(places, widths, np.fmax(depths, widths))


@dataclass(frozen=True, eq=False)
class DiaphragmDeflection:
    """Displacements along the earthquake."""

    slab: Floats
    """At each of the profile's places."""
    walls: Floats
    """Of each wall, in its own plane."""
    walls_if_rigid: Floats


def diaphragm_deflection(
    profile: DiaphragmProfile, direction: Floats, middles: Floats, directions: Floats, springs: Floats, modulus: float
) -> DiaphragmDeflection:
    """The sway of a Timoshenko beam on these walls, under a unit force spread as the slab's area is.

    `modulus` is the slab's elastic modulus times its thickness. Walls across the earthquake resist the turning of the
    slab's section, and are no flanges to it.
    """
    across, places = np.array([direction[1], -direction[0]]), profile.places
    step = places[1] - places[0]
    bending = modulus * profile.widths * profile.depths**2 / 12
    sway = 1 / (step**3 / (12 * bending) + _SHAPE_FACTOR * step / (_SHEAR_SHARE * modulus * profile.widths))
    # Each place has a displacement and a turn. A strip sways by its drift less its mean turn, and bends by the rest.
    eye = np.eye(len(places))
    difference, mean = eye[1:] - eye[:-1], (eye[1:] + eye[:-1]) / 2
    slip, curvature = np.hstack([difference, -step * mean]), np.hstack([0 * mean, difference])
    stiffness = slip.T @ (sway[:, None] * slip) + curvature.T @ ((bending / step)[:, None] * curvature)

    at = np.maximum(1 - np.abs(np.clip(middles @ across, places[0], places[-1])[:, None] - places) / step, 0)
    along, sideways = directions @ direction, directions @ across
    weights = springs * sideways**2
    arms = middles @ direction - (weights @ (middles @ direction)) / max(weights.sum(), 1e-12)
    moves = np.hstack([along[:, None] * at, -(sideways * arms)[:, None] * at])
    of_walls = moves.T @ (springs[:, None] * moves)
    loads = np.concatenate([profile.widths @ mean / profile.widths.sum(), 0 * places])

    ones = np.ones_like(places)
    rigid = np.array([[*ones, *0 * ones], [*(places - places.mean()), *ones]]).T
    if_rigid = rigid @ np.linalg.lstsq(rigid.T @ of_walls @ rigid, rigid.T @ loads)[0]
    # The trace of the walls' stiffness keeps a floor that is free to turn from making the matrix singular.
    flexible = np.linalg.solve(stiffness + of_walls + 1e-12 * springs.sum() * np.eye(len(loads)), loads)
    return DiaphragmDeflection(flexible[: len(places)], moves @ flexible, moves @ if_rigid)
