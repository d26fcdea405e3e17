"""D.10.7.5 and D.10.7.6: what each combination asks of the tie-columns."""

from dataclasses import dataclass

import numpy as np

from engine.analysis.lateral_model import LateralModel
from engine.arrays import Floats, sum_by
from engine.codes.nsr10.combinations import GRAVITY_FACTORS, SEISMIC_FACTORS, WallForces, combination_names, wall_forces
from engine.codes.nsr10.confined.bond_beam_checks import BeamSpans, find_spans
from engine.codes.nsr10.diaphragms.forces import out_of_plane_loads
from engine.codes.nsr10.seismic.analysis import SeismicAnalysis
from engine.design.confining_elements import ConfiningGeometry


@dataclass(frozen=True, eq=False)
class Demands:
    """Arrays are [seat, combination], but for `face_load`, which is by wall, and the bond beams' `spans`."""

    forces: WallForces
    compression: Floats
    tension: Floats
    names: list[str]
    out_of_plane_load: Floats
    out_of_plane_moment: Floats
    out_of_plane_axial: Floats
    spans: BeamSpans


def find_demands(geometry: ConfiningGeometry, earthquake: SeismicAnalysis) -> Demands:
    layout, building = geometry.layout, geometry.layout.building
    walls, rows = building.arrays, layout.row_of
    forces = wall_forces(earthquake)
    share, per_moment = geometry.area_share[:, None], np.abs(geometry.per_moment)[:, None]
    sections = ((forces.axial[rows], forces.base_moment[rows]), (forces.top_axial[rows], forces.top_moment[rows]))
    compression = layout.column_max(np.max([share * axial + per_moment * moment for axial, moment in sections], axis=0))
    tension = layout.column_max(np.max([per_moment * moment - share * axial for axial, moment in sections], axis=0))

    together = _combined_compression(geometry, earthquake)
    shared = (layout.walls_per_column > 1)[:, None]
    compression = np.where(shared, np.maximum(compression, together), compression)
    tension = np.maximum(np.where(shared, np.maximum(tension, -together), tension), 0.0)
    # A column's force passes into the one under it, even where the wall below is longer.
    floors = np.array([column.storey for column in layout.columns])
    for storey in range(len(building.storeys), 1, -1):
        (upper,) = np.nonzero((floors == storey) & (layout.column_below >= 0))
        for force in (compression, tension):
            np.maximum.at(force, layout.column_below[upper], force[upper])

    confined = [building.walls[row] for row in layout.rows.tolist()]
    out_of_plane_load = out_of_plane_loads(earthquake)[layout.rows]
    bedded = np.array([(wall.type.spec.net_area or 1.0) * wall.thickness * wall.length for wall in confined])
    return Demands(
        forces,
        compression[layout.column_of],
        tension[layout.column_of],
        combination_names(earthquake.orthogonal),
        out_of_plane_load,
        np.outer(
            out_of_plane_load[layout.wall_of] * geometry.tributary_width * walls.height[rows] ** 2 / 8,
            SEISMIC_FACTORS.any(axis=0),
        ),
        np.minimum(2 * geometry.area / bedded[layout.wall_of], 1.0)[:, None] * forces.axial[rows],
        find_spans(layout, earthquake),
    )


def _combined_compression(geometry: ConfiningGeometry, earthquake: SeismicAnalysis) -> Floats:
    """Each column's compression, with the forces of the walls that share it added with their signs."""
    layout, gravity = geometry.layout, earthquake.response.gravity

    def summed(axial: Floats, moment: Floats) -> Floats:
        by_column_in_wall = (
            geometry.area_share[:, None] * axial[layout.row_of] + geometry.per_moment[:, None] * moment[layout.row_of]
        )
        return sum_by(layout.column_of, by_column_in_wall, len(layout.columns))

    def seismic(model: LateralModel) -> Floats:
        return summed(model.axial, model.base_moment)

    floors = np.array([column.storey - 1 for column in layout.columns])
    effects = earthquake.effects(seismic, floors, earthquake.columns_orthogonal)
    return np.asarray(summed(gravity.axial, gravity.moment) @ GRAVITY_FACTORS + effects @ SEISMIC_FACTORS)
