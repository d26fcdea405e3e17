"""The confinement of each storey: bond beams up its height, and tie-columns and beams round its openings."""

import numpy as np

from engine.arrays import Floats
from engine.calc.expression import Quantity
from engine.calc.table import Table
from engine.codes.ntc.edition import MasonryRules
from engine.codes.ntc.settings import ReinforcementSpec
from engine.codes.ntc.wall_rules import MAX_BEAM_SPACING
from engine.design.limits import MAX_ALLOWED, limit_rule
from engine.design.load_tables import HEIGHT, storey_subjects
from engine.design.results import SCHEDULE_SHEET
from engine.model.building import Building, Storey
from engine.model.geometry import CONTACT, endpoints
from engine.text import _
from engine.units import COUNT, M

_BEAMS = Quantity("", _("Bond beams between one floor and the next"), COUNT)
_SPACING = Quantity("", _("Height between bond beams"), M, equation=HEIGHT / (_BEAMS + 1))
_MAX_SPACING = Quantity("", MAX_ALLOWED, M)
_JAMBS = Quantity("", _("Jambs on structural walls"), COUNT)
_CONFINED = Quantity("", _("Jambs with a tie-column"), COUNT)
_FRAMING = Quantity("", _("Bond beam at sills and lintels"), M)


def _openings(storey: Storey) -> tuple[int, int, float]:
    """An opening cuts its wall, so each jamb is a wall's end."""
    pieces = endpoints([weight for weight in storey.line_loads if weight.kind in ("sill", "lintel")])
    ends = endpoints(storey.walls).reshape(-1, 2)
    held = np.array([wall.tie_columns[end].origin != "missing" for wall in storey.walls for end in (0, -1)])
    touches = np.linalg.norm(pieces[:, :, None] - ends, axis=-1) <= CONTACT
    jambs = touches.any(axis=(0, 1))
    lengths: Floats = np.linalg.norm(pieces[:, 1] - pieces[:, 0], axis=1)
    return int(jambs.sum()), int((jambs & held).sum()), float(lengths[touches.any(axis=(1, 2))].sum())


def confinement_table(building: Building, masonry: MasonryRules) -> Table:
    """The checks of the spacing of bond beams and of the tie-columns at the jambs of openings."""
    note = _(
        "Every opening is confined, whatever its size: a tie-column at each jamb, and a bond beam at its sill and head."
    )
    table = Table("confinement-by-storey", _("Confinement"), SCHEDULE_SHEET, storey_subjects(building), note=note)
    beams, clauses = building.specs.section(ReinforcementSpec).intermediate_beams, masonry.clauses
    remedy = _("Build a bond beam at mid-height, and set reinforcement.intermediate_beams.")
    rule = limit_rule("bond-beam-spacing", _("Spacing of bond beams"), clauses["beams"], _SPACING, _MAX_SPACING, remedy)
    table.check(rule, {HEIGHT: building.heights, _BEAMS: beams, _MAX_SPACING: MAX_BEAM_SPACING})
    jambs, confined, framing = np.array([_openings(storey) for storey in building.storeys]).T
    remedy = _("Draw the tie-columns that are proposed.")
    rule = limit_rule(
        "opening-confinement", _("Confinement of openings"), clauses["openings"], _JAMBS, _CONFINED, remedy
    )
    table.check(rule, {_FRAMING: framing, _JAMBS: jambs, _CONFINED: confined}, applies=jambs > 0)
    return table
