"""A concrete wall that the tests of the equations share."""

from engine.codes.nsr10.concrete import wall_rules
from engine.codes.nsr10.walls.rc_sections import COVER, FC, FY
from engine.codes.nsr10.walls.symbols import CLEAR_HEIGHT, PU
from engine.design.load_tables import LENGTH, THICKNESS
from tests.engine.codes.nsr10.plans import CONCRETE

WALL = {
    THICKNESS: 0.15,
    LENGTH: 4.0,
    CLEAR_HEIGHT: 2.5,
    wall_rules.WALL_HEIGHT: 30.0,
    FC: 28e3,
    FY: 420e3,
    COVER: 0.02,
    wall_rules.RATIO: 0.003,
    wall_rules.END_STEEL: 0.0,
    wall_rules.GRADE: 2,
    wall_rules.IS_PIER: 0,
    PU: 500.0,
}
TALL = CONCRETE | {"storeys.count": 8, "walls.thickness": 0.2}
