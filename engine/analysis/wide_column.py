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

LONG_WALL = 3.0
"""A wall longer than this many storey heights is two columns (Taveras 2008, as the ADM-8 study reports it)."""


@dataclass(frozen=True, eq=False)
class _Panels:
    """The columns. The unknowns are the vertical movements of their arms' tips at each floor."""

    walls: WallArrays
    parts: Ints
    """Of each wall."""
    first_node: Ints
    count: int

    def vertical(self, rows: Ints, places: Floats) -> sparse.csr_array:
        """The map of the rise of points along the tops of walls. Row -1 is the foundation."""
        real = rows >= 0
        scaled = np.clip(places / self.walls.length[rows], 0, 1) * self.parts[rows]
        part = np.minimum(scaled.astype(int), self.parts[rows] - 1)
        node, share = self.first_node[rows] + part, scaled - part
        values = (np.column_stack([1 - share, share]) * real[:, None]).ravel()
        columns = np.column_stack([node, node + 1]).ravel()
        return sparse.csr_array((values, columns, np.arange(0, len(values) + 1, 2)), shape=(len(rows), self.count))


def _panels(walls: WallArrays) -> _Panels:
    parts = np.where(walls.length > LONG_WALL * walls.height + EPSILON, 2, 1)
    return _Panels(walls, parts, np.cumsum(parts + 1) - parts - 1, int((parts + 1).sum()))


def _scaled(factors: Floats, matrix: sparse.csr_array) -> sparse.csr_array:
    return sparse.diags_array(factors) @ matrix


def wide_column_model(
    building: Building, dofs: DegreesOfFreedom, moduli: Moduli, slab_strip: float = 0.0
) -> LateralModel:
    walls, panels = building.arrays, _panels(building.arrays)
    row = np.repeat(np.arange(len(walls)), panels.parts)
    part = np.arange(len(row)) - np.repeat(np.cumsum(panels.parts) - panels.parts, panels.parts)
    length, height, parent = (walls.length / panels.parts)[row], walls.height[row], walls.parent[row]
    on_parent = ((walls.ends[row, 0] - walls.ends[parent, 0]) * walls.direction[parent]).sum(axis=1)
    head = [panels.vertical(row, (part + side) * length) for side in (0, 1)]
    foot = [panels.vertical(parent, on_parent + (part + side) * length) for side in (0, 1)]
    # A column that leans toward its end lowers that end.
    head_turn, foot_turn = (_scaled(1 / length, start - end) for start, end in (head, foot))
    shortening = (foot[0] + foot[1] - head[0] - head[1]) / 2
    lean, curvature = _scaled(height / 2, head_turn + foot_turn), head_turn - foot_turn

    own = Moduli(moduli.elastic[row], moduli.shear[row])
    sway, bending = timoshenko_stiffness(height, length, walls.thickness[row], own)
    axial = own.elastic * walls.thickness[row] * length / height
    springs = [(lean, sway), (curvature, bending), (shortening, axial)]
    joints = find_joints(building, moduli, slab_strip)
    springs += _joint_springs(joints, panels, 1e5 * float(axial.max()))
    strains = sparse.vstack([strain for strain, _stiffness in springs], format="csr")
    inner = strains.T @ _scaled(np.concatenate([stiffness for _strain, stiffness in springs]), strains)

    drift = dofs.walls - at_base(walls, dofs.walls)
    gather = sparse.csr_array((np.ones(len(row)), (row, np.arange(len(row)))))
    lean_force = gather @ _scaled(sway, lean)
    factors = splu(inner.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    rise = np.ascontiguousarray(factors.solve(np.asfortranarray(lean_force.T @ drift)))

    shear = (gather @ sway)[:, None] * drift - lean_force @ rise
    compression = _scaled(axial, shortening)
    arms = (part + 0.5) * length - walls.length[row] / 2
    middle = gather @ (_scaled(bending, curvature) + _scaled(arms, compression)) @ rise
    half = shear * (walls.height / 2)[:, None]
    stiffness = drift.T @ shear
    racking, flexing = (_scaled(spring, strain) @ rise for strain, spring in springs[-2:])
    arm = joints.lintel_spans[:, None] * _moment_shares(joints)
    moments = (racking * arm[:, :1] + flexing, racking * arm[:, 1:] - flexing)
    return LateralModel(
        building,
        dofs,
        moduli,
        (stiffness + stiffness.T) / 2,
        shear,
        middle + half,
        middle - half,
        gather @ compression @ rise,
        Lintels(joints.lintel_rows, joints.lintel_spans, racking, moments) if len(racking) else None,
    )


def _moment_shares(joints: Joints) -> Floats:
    """Of a lintel's shear times its span, at each end. A wall across the lintel holds no moment."""
    held = np.abs(joints.lintel_toward)
    return np.asarray(held / np.maximum(held.sum(axis=1, keepdims=True), 1))


def _joint_springs(joints: Joints, panels: _Panels, rigid: float) -> list[tuple[sparse.csr_array, Floats]]:
    """Each is the map of a deformation, and its stiffness."""
    (first, second), (first_place, second_place) = joints.junction_rows.T, joints.junction_positions.T
    slip = panels.vertical(first, first_place) - panels.vertical(second, second_place)
    rises, slopes = [], []
    for rows, places, toward in zip(joints.lintel_rows.T, joints.lintel_places.T, joints.lintel_toward.T, strict=True):
        rises.append(panels.vertical(rows, places))
        # The slope of the arm that holds this end, along the lintel; `toward` is 0 for a wall across it.
        step = np.where(places < panels.walls.length[rows] / 2, 0.1, -0.1)
        slopes.append(_scaled(toward / step, panels.vertical(rows, places + step) - rises[-1]))
    span, held = joints.lintel_spans, np.abs(joints.lintel_toward) > 0
    sway, bending = joints.lintel_sway, joints.lintel_bending
    both = held.all(axis=1)
    propped = 1 / (1 / sway + span**2 / (4 * bending))
    racking = rises[1] - rises[0] - _scaled(np.where(both, span / 2, span), slopes[0] + slopes[1])
    return [
        (slip, np.full(slip.shape[0], rigid)),
        (racking, np.where(both, sway, propped)),
        (slopes[1] - slopes[0], np.where(both, bending, 0.0)),
    ]
