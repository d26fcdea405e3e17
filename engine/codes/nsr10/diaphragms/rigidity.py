"""A.3.6.7.2 and A.3.6.8.1: whether a slab that is said to be rigid can be so, and what follows where it cannot."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from engine.analysis.diaphragm_deflection import DiaphragmProfile, diaphragm_deflection, diaphragm_profile
from engine.analysis.drift import centre_drift
from engine.analysis.lateral_model import wall_stiffness
from engine.analysis.storeys import to_floor_forces
from engine.calc.checks import Check, Subject, not_checked
from engine.calc.expression import Quantity
from engine.calc.table import Table
from engine.codes.nsr10.materials.properties import Materials
from engine.codes.nsr10.seismic.analysis import SeismicAnalysis
from engine.codes.nsr10.seismic.drift import DRIFT_LIMIT, drift_limits
from engine.design.limits import MAX_ALLOWED, limit_rule
from engine.design.load_tables import HEIGHT
from engine.design.response_tables import DIRECTION, DIRECTIONS
from engine.design.results import DRIFTS_SHEET
from engine.messages import Message
from engine.model.building import Storey
from engine.model.elements import Wall
from engine.model.geometry import Point
from engine.text import _
from engine.units import FACTOR, MM_FINE

MAX_RIGID_SLENDERNESS = 3.0
"""A concrete slab no longer than this many depths is rigid. NSR-10 gives no figure, and this one is Aparejo's."""
MAX_RIGID_RATIO = 2.0  # A.3.6.7.2(a)
_SLAB_THICKNESS = 0.1
_NOTICEABLE = 1.1

_RATIO = Quantity("δmax/δavg", _("Maximum deflection of the slab over the mean of its walls"), FACTOR, "A.3.6.7.2")
_DEFLECTION = Quantity("δmax", _("Maximum deflection of the slab"), MM_FINE, "A.3.6.8.1")
_ALLOWED = Quantity("max δ", MAX_ALLOWED, MM_FINE, "A.6.4.1", DRIFT_LIMIT * HEIGHT)
_REMEDY = _("Add a cross wall where the slab deflects most.")
DEFLECTION = limit_rule(
    "diaphragm-deflection", _("Deflection of the diaphragm"), "A.3.6.8.1", _DEFLECTION, _ALLOWED, _REMEDY
)


@dataclass(frozen=True, eq=False)
class FlexibleSlab:
    """A floor that the model holds rigid, and that A.3.6.7.2 finds flexible along one direction."""

    storey: Storey
    axis: int
    at: Point
    """The point of maximum deflection."""
    deflection: float
    ratio: float
    drift_limit: float
    force_factors: dict[Wall, float]
    """Each wall's force under this slab over that under a rigid one, where it is noticeably more."""


def slab_thickness(storey: Storey) -> float:
    """The thickness taken as solid concrete: 0.10 m, or less where the settings say so. A deeper slab may be ribbed."""
    return min(_SLAB_THICKNESS, *(wall.type.spec.slab_thickness or _SLAB_THICKNESS for wall in storey.walls))


def flexible_slabs(earthquake: SeismicAnalysis, materials: Materials) -> list[FlexibleSlab]:
    """The slender floors that deflect over twice as much as their walls, each under its own static force.

    The walls share that force by their own stiffness, and give way as much as the storey drifts in the model.
    """
    model = earthquake.response.model
    building, walls = model.building, model.building.arrays
    own, limits = wall_stiffness(walls, model.moduli), drift_limits(earthquake).reshape(2, -1)
    found = []
    for axis, (direction, each) in enumerate(zip(building.axes, earthquake.directions, strict=True)):
        static = each.static.response
        forces = to_floor_forces(static.storey_shears)
        drifts = static.direct(centre_drift(model, direction))
        profiles: dict[object, DiaphragmProfile | None] = {}
        for floor, (storey, rows) in enumerate(zip(building.storeys, walls.by_floor, strict=True)):
            if any(slab.flexible for slab in storey.slabs):
                continue
            if (shape := (storey.outline, storey.area)) not in profiles:
                profile = diaphragm_profile(storey, direction)
                profiles[shape] = profile if profile.slenderness > MAX_RIGID_SLENDERNESS else None
            if not (slender := profiles[shape]):
                continue
            share = building.alignment[rows, axis]
            springs = own[rows] * forces[floor] / (drifts[floor] * (own[rows] @ share))
            modulus = materials.confining_modulus * slab_thickness(storey)
            deflected = diaphragm_deflection(
                slender, direction, walls.middle[rows], walls.direction[rows], springs, modulus
            )
            peak = int(np.round(np.abs(deflected.slab) / np.abs(deflected.slab).max(), 6).argmax())
            mean = np.average(np.abs(deflected.walls), weights=walls.length[rows] * share)
            if (ratio := float(abs(deflected.slab[peak]) / mean)) <= MAX_RIGID_RATIO:
                continue
            factors = (
                np.abs(deflected.walls) / np.maximum(np.abs(deflected.walls_if_rigid), 0.01 * mean) * (share > 0.25)
            )
            across = np.array([direction[1], -direction[0]])
            x, y = slender.places[peak] * across + (earthquake.response.floors[floor].centre @ direction) * direction
            grown = {wall: by for wall, by in zip(storey.walls, factors.tolist(), strict=True) if by > _NOTICEABLE}
            deflection = float(abs(deflected.slab[peak]) * forces[floor])
            found.append(
                FlexibleSlab(storey, axis, (float(x), float(y)), deflection, ratio, limits[axis, floor], grown)
            )
    return found


def rigidity_table(slabs: list[FlexibleSlab]) -> Table | None:
    """The check of each flexible slab's deflection against the drift that the walls along it may take."""
    if not slabs:
        return None
    subjects = [Subject(storey=slab.storey.number, member=DIRECTIONS[slab.axis], at=slab.at) for slab in slabs]
    note = _("The slab is a deep beam of solid concrete on its walls, 0.10 m thick, or walls.slab_thickness if less.")
    table = Table("slab-sway", _("Slabs that are not rigid"), DRIFTS_SHEET, subjects, DIRECTION, note=note)
    given = {
        _RATIO: [slab.ratio for slab in slabs],
        HEIGHT: [slab.storey.height for slab in slabs],
        DRIFT_LIMIT: [slab.drift_limit for slab in slabs],
        _DEFLECTION: [slab.deflection for slab in slabs],
    }
    table.check(DEFLECTION, given)
    return table


def rigidity_messages(slabs: list[FlexibleSlab]) -> list[Message]:
    """A warning at each flexible slab."""
    messages = []
    for slab in slabs:
        text = _(
            "Along {axis}, this slab deflects {ratio:.1f} times as much as its walls, so it is not rigid "
            "(A.3.6.7.2). Design it and its chords as a beam in its own plane.",
            axis=DIRECTIONS[slab.axis],
            ratio=slab.ratio,
        )
        messages.append(Message("warning", "diaphragm-not-rigid", text, slab.at, storey=slab.storey.number))
    return messages


def wall_ratios(tables: Iterable[Table | None]) -> dict[tuple[str | None, int | None], float]:
    """The greater of each wall's ratios in shear and in flexure, by its id and storey."""
    ratios: dict[tuple[str | None, int | None], float] = {}
    for check in (check for table in tables if table for check in table.checks):
        if check.name in ("shear", "flexure") and check.ratio is not None:
            ratios[check.element, check.storey] = max(ratios.get((check.element, check.storey), 0.0), check.ratio)
    return ratios


def overloaded_walls(slabs: list[FlexibleSlab], tables: Iterable[Table | None]) -> list[Check]:
    """The walls that pass only because the model holds a flexible slab rigid."""
    ratios, checks = wall_ratios(tables) if slabs else {}, []
    for wall, factor in (item for slab in slabs for item in slab.force_factors.items()):
        if factor * ratios.get((wall.id, wall.storey), 1.0) > 1:
            reason = _(
                "The slab is too slender to be rigid, and sends this wall about {growth:.1f} times the force that it "
                "was designed for. Add or lengthen walls near it, or make the slab's diaphragm flexible.",
                growth=factor,
            )
            subject, label = Subject(wall.id, wall.storey, at=wall.middle), _("Rigidity of the diaphragm")
            checks.append(not_checked(subject, "diaphragm-rigidity", label, "A.3.6.7.2", reason))
    return checks
