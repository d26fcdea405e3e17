"""A.3.1.5 and A.3.6.5: the transfer of force between parts of a floor through a narrow strip of slab."""

import math
from collections.abc import Iterable
from functools import partial

import numpy as np

from engine.analysis.diaphragm_constrictions import Constriction, find_constrictions, transfer_force
from engine.calc.checks import Check, Subject, not_checked
from engine.calc.table import Table
from engine.codes.nsr10.diaphragms.forces import floor_accelerations
from engine.codes.nsr10.diaphragms.rigidity import slab_thickness, wall_ratios
from engine.codes.nsr10.seismic.analysis import SeismicAnalysis
from engine.design.as_drawn import measure_plans
from engine.design.response_tables import DIRECTIONS
from engine.model.building import Storey
from engine.text import Text, _
from engine.units import MPA

_MIN_STEEL_STRESS = 0.0018 * 420 * MPA.size  # C.7.12.2.1
_PHI_TENSION, _PHI_SHEAR = 0.9, 0.6  # C.9.3.2, C.9.3.4


def _strength(constriction: Constriction, storey: Storey, concrete: float, in_tension: bool) -> float:
    """The strength of a solid slab with minimum reinforcement, in tension or in shear (C.21.11.9)."""
    shear = _PHI_SHEAR * (0.17 * math.sqrt(concrete / MPA.size) * MPA.size + _MIN_STEEL_STRESS)
    return constriction.width * slab_thickness(storey) * (_PHI_TENSION * _MIN_STEEL_STRESS if in_tension else shear)


def overloaded_constrictions(earthquake: SeismicAnalysis, tables: Iterable[Table | None]) -> list[Check]:
    """The worst constriction of each floor that an ordinary slab cannot serve, unless the walls do not need it."""
    building = earthquake.response.building
    rigid = [storey for storey in building.storeys if not any(slab.flexible for slab in storey.slabs)]
    constrictions = measure_plans(rigid, partial(find_constrictions, axes=building.axes))
    if not any(constrictions):
        return []
    by_wall, found = wall_ratios(tables), []
    ratios = np.array([by_wall.get((wall.id, wall.storey), 1.0) for wall in building.walls])
    inertia = floor_accelerations(earthquake)[1:] * earthquake.response.weights
    for storey, own in zip(rigid, constrictions, strict=True):
        floor, overloaded = storey.number - 1, []
        for constriction in own:
            for name, direction in zip(DIRECTIONS, earthquake.directions, strict=True):
                static = direction.static.response
                if not (transfer := transfer_force(constriction, floor, static, inertia[floor])):
                    continue
                in_tension = bool(abs(constriction.normal @ static.direction) > 0.5)
                strength = _strength(constriction, storey, building.specs.confinement.fc, in_tension)
                excess = transfer.force - strength * direction.r_factor
                spare = transfer.relieved_shear * (1 / ratios[transfer.relieved_walls].max(initial=1e-3) - 1)
                if excess > max(spare, 0.0):
                    reason = _reason(name, constriction, transfer.force / direction.r_factor, strength)
                    overloaded.append((round(excess, 3), Subject(storey=storey.number, at=constriction.at), reason))
        if overloaded:
            _excess, subject, reason = max(overloaded, key=lambda each: each[0])
            found.append(not_checked(subject, "diaphragm-neck", _("Constriction of the diaphragm"), "A.3.6.5", reason))
    return found


def _reason(axis: Text | str, constriction: Constriction, force: float, strength: float) -> Text:
    return _(
        "Along {axis}, part of the floor sends {force:.0f} kN to the other part's walls through "
        "{width:.2f} m of slab, which holds {strength:.0f} kN with minimum steel. Aparejo does not design"
        " collectors. Widen the slab there, or give each part its own walls in that direction.",
        axis=axis,
        force=force,
        width=float(constriction.width),
        strength=strength,
    )
