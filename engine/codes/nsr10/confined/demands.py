"""D.10.7.5 and D.10.7.6: what each combination asks of the tie-columns."""

from dataclasses import dataclass

import numpy as np

from engine.analysis.lateral_model import LateralModel
from engine.arrays import Floats, sum_by
from engine.codes.nsr10.combinations import GRAVITY_FACTORS, SEISMIC_FACTORS, WallForces, combination_names, wall_forces
from engine.codes.nsr10.confined.bond_beam_checks import Spans, find_spans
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
    face_load: Floats
    face_moment: Floats
    face_axial: Floats
    spans: Spans


def find_demands(sized: ConfiningGeometry, earthquake: SeismicAnalysis) -> Demands:
    frame, building = sized.frame, sized.frame.building
    walls, rows = building.arrays, frame.seat_row
    forces = wall_forces(earthquake)
    share, lever = sized.area_share[:, None], np.abs(sized.lever)[:, None]
    sections = ((forces.axial[rows], forces.base_moment[rows]), (forces.top_axial[rows], forces.top_moment[rows]))
    compression = frame.column_max(np.max([share * axial + lever * moment for axial, moment in sections], axis=0))
    tension = frame.column_max(np.max([lever * moment - share * axial for axial, moment in sections], axis=0))

    together = _from_all_its_walls(sized, earthquake)
    shared = (frame.seats_of_column > 1)[:, None]
    compression = np.where(shared, np.maximum(compression, together), compression)
    tension = np.maximum(np.where(shared, np.maximum(tension, -together), tension), 0.0)
    # A column's force passes into the one under it, even where the wall below is longer.
    floors = np.array([column.storey for column in frame.columns])
    for storey in range(len(building.storeys), 1, -1):
        (upper,) = np.nonzero((floors == storey) & (frame.column_below >= 0))
        for force in (compression, tension):
            np.maximum.at(force, frame.column_below[upper], force[upper])

    confined = [building.walls[row] for row in frame.rows.tolist()]
    face_load = out_of_plane_loads(earthquake)[frame.rows]
    bedded = np.array([(wall.type.spec.net_area or 1.0) * wall.thickness * wall.length for wall in confined])
    return Demands(
        forces,
        compression[frame.seat_column],
        tension[frame.seat_column],
        combination_names(earthquake.orthogonal),
        face_load,
        np.outer(
            face_load[frame.seat_wall] * sized.face_width * walls.height[rows] ** 2 / 8, SEISMIC_FACTORS.any(axis=0)
        ),
        np.minimum(2 * sized.area / bedded[frame.seat_wall], 1.0)[:, None] * forces.axial[rows],
        find_spans(frame, earthquake),
    )


def _from_all_its_walls(sized: ConfiningGeometry, earthquake: SeismicAnalysis) -> Floats:
    """Each column's compression, with the forces of the walls that share it added with their signs."""
    frame, gravity = sized.frame, earthquake.response.gravity

    def summed(axial: Floats, moment: Floats) -> Floats:
        by_seat = sized.area_share[:, None] * axial[frame.seat_row] + sized.lever[:, None] * moment[frame.seat_row]
        return sum_by(frame.seat_column, by_seat, len(frame.columns))

    def seismic(model: LateralModel) -> Floats:
        return summed(model.axial, model.base_moment)

    floors = np.array([column.storey - 1 for column in frame.columns])
    effects = earthquake.effects(seismic, floors, earthquake.columns_orthogonal)
    return np.asarray(summed(gravity.axial, gravity.moment) @ GRAVITY_FACTORS + effects @ SEISMIC_FACTORS)
