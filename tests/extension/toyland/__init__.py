"""The building code of a country that does not exist. It has a setting, units and a wall system of its own."""

from typing import Annotated

import numpy as np

from engine.analysis.gravity import accumulate_loads, load_takedown, wall_weights
from engine.analysis.lateral_model import Moduli
from engine.analysis.seismic_response import rayleigh_period, static_response
from engine.calc.checks import Rule
from engine.calc.expression import Quantity, sqrt
from engine.calc.table import Table, from_setting
from engine.codes.interface import Code
from engine.design.load_tables import wall_subjects
from engine.design.results import SEISMIC_SHEET, WALLS_SHEET, Design, Seismic
from engine.design.seismic import SeismicModel
from engine.model.fields import Choice, Measure, Section
from engine.model.specs import WallSpec
from engine.text import _
from engine.units import FACTOR, M2, Unit, UnitSystem

# A quintal-force is half a kilonewton here, and a vara is 0.8 m.
QUINTAL = Unit("qq", 0.5, force=1)
QUINTAL_PER_VARA2 = Unit("qq/vr²", 0.5 / 0.8**2, force=1, length=-2)
QUINTAL_VARA = UnitSystem(0.5, 0.8, ("qq", "vr"))


class Ground(Section):
    tremor: Annotated[float, Measure(_("Tremor coefficient"), FACTOR, 0.01, 2)]
    cohesion: Annotated[float, Measure(_("Cohesion of the earth"), QUINTAL_PER_VARA2, 1, 9000, live=True)] = 400


class EarthWall(WallSpec):
    system: Annotated[str, Choice(_("Wall system"), ("rammed-earth",))] = "rammed-earth"


TREMOR = Quantity("k", _("Tremor coefficient"), FACTOR, "T.1")
COHESION = Quantity("c", _("Cohesion of the earth"), QUINTAL_PER_VARA2, "T.2")
AREA, SHEAR = Quantity("A", _("Area"), M2), Quantity("V", _("Shear"), QUINTAL)
STRENGTH = Quantity("Vr", _("Earth shear strength"), QUINTAL, "T.3", 3 * sqrt(COHESION) * AREA, QUINTAL_VARA)


def analyse(building):
    gravity = accumulate_loads(building, load_takedown(building), wall_weights(building))
    elastic, tremor = np.full(len(building.walls), 1e6), building.specs.code["ground"].tremor
    model = SeismicModel(building, gravity, Moduli(elastic, 0.4 * elastic))
    forces, lateral = tremor * model.weights, model.lateral
    axes = [Seismic(rayleigh_period(lateral, axis, forces), tremor, forces.sum(), 1.0) for axis in np.eye(2)]
    shears = [static_response(lateral, axis, forces).direct(lateral.shear) for axis in np.eye(2)]
    return model.response("static", None, axes, np.column_stack(shears))


def design_walls(building):
    response, ground, walls = analyse(building), building.specs.code["ground"], building.arrays
    site = Table("ground", _("The ground"), SEISMIC_SHEET, transposed=True)
    given = {TREMOR: ("ground.tremor", ground.tremor), COHESION: ("ground.cohesion", ground.cohesion)}
    site.add(_("Site"), {quantity: from_setting(*setting) for quantity, setting in given.items()})
    table = Table("earth-walls", _("Earth walls"), WALLS_SHEET, wall_subjects(building), context=[site])
    rule = Rule("earth-shear", _("Earth shear"), "T.3", SHEAR, STRENGTH)
    table.check(rule, {AREA: walls.length * walls.thickness, SHEAR: response.shear_elastic.max(axis=1)})
    return Design(response, (site, table), key_figures=(site[TREMOR], site[COHESION]))


CODE = Code("Toyland 1999", "TY", analyse, design_walls, sections={"ground": Ground}, wall_settings=EarthWall)
