"""A reinforced masonry wall that the tests of the equations share."""

from engine.codes.nsr10.materials.properties import FM
from engine.codes.nsr10.reinforced import wall_rules
from engine.codes.nsr10.walls.rc_sections import FY
from engine.codes.nsr10.walls.symbols import CLEAR_HEIGHT, MU, PU, VU
from engine.design.load_tables import HEIGHT, LENGTH, THICKNESS
from tests.engine.codes.nsr10.plans import REINFORCED

# 15 cells: two N.º 5 at each end and two N.º 4 between, with two N.º 4 in every third course.
WALL = {
    THICKNESS: 0.19,
    LENGTH: 3.0,
    HEIGHT: 2.5,
    CLEAR_HEIGHT: 2.4,
    FM: 12e3,
    FY: 420e3,
    wall_rules.KIND: wall_rules.DMO,
    wall_rules.NET_AREA_RATIO: 0.5,
    wall_rules.CELL_SPACING: 0.2,
    wall_rules.FACE_SHELL: 0.025,
    wall_rules.COURSE: 0.2,
    wall_rules.END_BARS: 2,
    wall_rules.END_BAR_SIZE: 5,
    wall_rules.BAR_SIZE: 4,
    wall_rules.BAR_SPACING: 0.8,
    wall_rules.WIRE: 0.004,
    wall_rules.WIRE_SPACING: 0.6,
    wall_rules.BEAM_BARS: 2,
    wall_rules.BEAM_BAR_SIZE: 4,
    wall_rules.BEAM_SPACING: 0.6,
    wall_rules.PLACED_BARS: 0,
    wall_rules.PLACED_CELLS_PER_BAR: 0,
    wall_rules.IN_HINGE: 0,
    wall_rules.VM_ADDS_TO_VS: 0,
    VU: 100.0,
    MU: 600.0,
    PU: 200.0,
}
RE = 1 - (2400 / (42 * 190)) ** 2
BLOCK = REINFORCED | {"storeys.count": 4}
