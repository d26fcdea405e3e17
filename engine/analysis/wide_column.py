"""The wide-column model: walls are columns with rigid arms, joined where they meet and coupled by lintels."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from engine.analysis.degrees_of_freedom import DegreesOfFreedom
from engine.analysis.joints import Joints, find_joints
from engine.analysis.lateral_model import LateralModel, Lintels, Moduli, at_base, timoshenko_stiffness
from engine.arrays import Floats, Ints
from engine.model.building import Building, WallArrays
from engine.model.geometry import EPSILON

MAX_COLUMN_ASPECT = 3.0
"""A wall longer than this many storey heights is two columns (Taveras 2008, as the ADM-8 study reports it)."""


@dataclass(frozen=True, eq=False)
class _Panels:
    """The wide columns. The unknowns are the vertical displacements of the tips of their rigid arms at each floor."""

    walls: WallArrays
    parts: Ints
    """The number of columns that model each wall."""
    first_node: Ints
    count: int

    def vertical(self, rows: Ints, places: Floats) -> sparse.csr_array:
        """The transformation to the vertical displacement of points on the tops of walls. Row -1 is the foundation."""
        real = rows >= 0
        scaled = np.clip(places / self.walls.length[rows], 0, 1) * self.parts[rows]
        part = np.minimum(scaled.astype(int), self.parts[rows] - 1)
        node, share = self.first_node[rows] + part, scaled - part
        values = (np.column_stack([1 - share, share]) * real[:, None]).ravel()
        columns = np.column_stack([node, node + 1]).ravel()
        return sparse.csr_array((values, columns, np.arange(0, len(values) + 1, 2)), shape=(len(rows), self.count))


def _panels(walls: WallArrays) -> _Panels:
    parts = np.where(walls.length > MAX_COLUMN_ASPECT * walls.height + EPSILON, 2, 1)
    return _Panels(walls, parts, np.cumsum(parts + 1) - parts - 1, int((parts + 1).sum()))


def _scaled(factors: Floats, matrix: sparse.csr_array) -> sparse.csr_array:
    return sparse.diags_array(factors) @ matrix


def wide_column_model(
    building: Building, dofs: DegreesOfFreedom, moduli: Moduli, slab_strip: float = 0.0
) -> LateralModel:
    """The wide-column model of a building, statically condensed to the floors' degrees of freedom."""
    walls, panels = building.arrays, _panels(building.arrays)
    row = np.repeat(np.arange(len(walls)), panels.parts)
    part = np.arange(len(row)) - np.repeat(np.cumsum(panels.parts) - panels.parts, panels.parts)
    length, height, parent = (walls.length / panels.parts)[row], walls.height[row], walls.parent[row]
    on_parent = ((walls.ends[row, 0] - walls.ends[parent, 0]) * walls.direction[parent]).sum(axis=1)
    top = [panels.vertical(row, (part + side) * length) for side in (0, 1)]
    base = [panels.vertical(parent, on_parent + (part + side) * length) for side in (0, 1)]
    # A column that rotates toward the wall's end lowers that end.
    top_rotation, base_rotation = (_scaled(1 / length, start - end) for start, end in (top, base))
    shortening = (base[0] + base[1] - top[0] - top[1]) / 2
    rigid_drift, curvature = _scaled(height / 2, top_rotation + base_rotation), top_rotation - base_rotation

    own = Moduli(moduli.elastic[row], moduli.shear[row])
    sway, bending = timoshenko_stiffness(height, length, walls.thickness[row], own)
    axial = own.elastic * walls.thickness[row] * length / height
    springs = [(rigid_drift, sway), (curvature, bending), (shortening, axial)]
    joints = find_joints(building, moduli, slab_strip)
    springs += _joint_springs(joints, panels, 1e5 * float(axial.max()))
    strains = sparse.vstack([strain for strain, _stiffness in springs], format="csr")
    inner = strains.T @ _scaled(np.concatenate([stiffness for _strain, stiffness in springs]), strains)

    drift = dofs.wall_transform - at_base(walls, dofs.wall_transform)
    gather = sparse.csr_array((np.ones(len(row)), (row, np.arange(len(row)))))
    drift_force = gather @ _scaled(sway, rigid_drift)
    factors = splu(inner.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    vertical = np.ascontiguousarray(factors.solve(np.asfortranarray(drift_force.T @ drift)))

    shear = (gather @ sway)[:, None] * drift - drift_force @ vertical
    compression = _scaled(axial, shortening)
    arms = (part + 0.5) * length - walls.length[row] / 2
    middle = gather @ (_scaled(bending, curvature) + _scaled(arms, compression)) @ vertical
    half = shear * (walls.height / 2)[:, None]
    stiffness = drift.T @ shear
    lintel_shear, lintel_moment = (_scaled(spring, strain) @ vertical for strain, spring in springs[-2:])
    arm = joints.lintel_spans[:, None] * _moment_shares(joints)
    moments = (lintel_shear * arm[:, :1] + lintel_moment, lintel_shear * arm[:, 1:] - lintel_moment)
    lintels = Lintels(joints.lintel_rows, joints.lintel_spans, lintel_shear, moments) if len(lintel_shear) else None
    forces = shear, middle + half, middle - half, gather @ compression @ vertical
    return LateralModel(building, dofs, moduli, (stiffness + stiffness.T) / 2, *forces, lintels)


def _moment_shares(joints: Joints) -> Floats:
    """The fraction of a lintel's shear times its span that each end resists. A cross wall is a pinned support."""
    fixed = np.abs(joints.lintel_toward)
    return np.asarray(fixed / np.maximum(fixed.sum(axis=1, keepdims=True), 1))


def _joint_springs(joints: Joints, panels: _Panels, rigid: float) -> list[tuple[sparse.csr_array, Floats]]:
    """The springs of the junctions and the lintels, each as the transformation to a deformation and its stiffness."""
    (first, second), (first_place, second_place) = joints.junction_rows.T, joints.junction_positions.T
    slip = panels.vertical(first, first_place) - panels.vertical(second, second_place)
    displacements, slopes = [], []
    for rows, places, toward in zip(joints.lintel_rows.T, joints.lintel_places.T, joints.lintel_toward.T, strict=True):
        displacements.append(panels.vertical(rows, places))
        # The slope of the arm that holds this end, along the lintel; `toward` is 0 for a wall across it.
        step = np.where(places < panels.walls.length[rows] / 2, 0.1, -0.1)
        slopes.append(_scaled(toward / step, panels.vertical(rows, places + step) - displacements[-1]))
    span, fixed = joints.lintel_spans, np.abs(joints.lintel_toward) > 0
    sway, bending = joints.lintel_sway, joints.lintel_bending
    both = fixed.all(axis=1)
    propped = 1 / (1 / sway + span**2 / (4 * bending))
    lintel_drift = displacements[1] - displacements[0] - _scaled(np.where(both, span / 2, span), slopes[0] + slopes[1])
    return [
        (slip, np.full(slip.shape[0], rigid)),
        (lintel_drift, np.where(both, sway, propped)),
        (slopes[1] - slopes[0], np.where(both, bending, 0.0)),
    ]
