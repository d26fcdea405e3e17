"""Small buildings for the tests of each system, and a section solved apart from Aparejo's solver."""

import numpy as np

import aparejo
from engine.calc.expression import evaluate
from tests.support import checks, corners

CONCRETE = {"walls.system": "concrete", "walls.fc": 28, "walls.unit_weight": 24}
REINFORCED = {"walls.system": "reinforced", "walls.unit": "concrete-hollow", "walls.thickness": 0.19, "walls.fm": 14}
LOW, INTERMEDIATE = {"site.municipality": "Cartagena de Indias"}, {"site.municipality": "Medellín"}


def pinwheel(length=3.0, side=8.0, **options):
    """Four walls that do not touch, one in the middle of each side. MX1 is on y = 0."""
    near, far = (side - length) / 2, (side + length) / 2
    walls = [aparejo.Wall((near, edge), (far, edge), **options) for edge in (0, side)]
    walls += [aparejo.Wall((edge, near), (edge, far), **options) for edge in (0, side)]
    return [*walls, aparejo.Slab(corners(side, side))]


def check_of(result, name, element="MX1", storey=1):
    return max(checks(result, name, element, storey), key=lambda check: check["ratio"] or np.inf)


def steel_of(result, element="MX1", storey=1):
    return next(wall for wall in result["walls"] if (wall["id"], wall["storey"]) == (element, storey))["reinforcement"]


def failing_walls(result):
    return {check["name"] for check in result["checks"] if check["status"] != "pass" and check["element"]}


def demand_and_capacity(rules, given, name=None):
    """Both sides of a rule, or of the one with this name among several, in kN and m."""
    rule = next(rule for rule in rules if rule.name == name) if name else rules
    return evaluate(rule.demand, given), evaluate(rule.capacity, given)


def fixed(element="MX1", **steel):
    return {f"steel.{element}.{key}": value for key, value in steel.items()}


def design_moment(strips, bars, stress, share, load, factor, fy=420e3):
    """φMn and c, by fibres and bisection, crushed at the least x. Strips are (x0, x1, width), and bars (x, area)."""
    x = np.concatenate([x0 + (x1 - x0) * (np.arange(4000) + 0.5) / 4000 for x0, x1, _width in strips])
    areas = np.repeat([(x1 - x0) * width / 4000 for x0, x1, width in strips], 4000)
    edge, centre = min(strip[0] for strip in strips), areas @ x / areas.sum()
    places, steel = np.array(bars).T
    low, high = 1e-6, 3 * (x.max() - edge)
    for _step in range(50):
        depth = (low + high) / 2
        strains = 0.003 * (1 - (places - edge) / depth)
        block = stress * areas * (x - edge < share * depth)
        forces = steel * (np.clip(200e6 * strains, -fy, fy) - stress * (places - edge < share * depth))
        axial = block.sum() + forces.sum()
        phi = factor(-strains.min(), axial)
        low, high = (depth, high) if phi * axial < load else (low, depth)
    return phi * (block @ (centre - x) + forces @ (centre - places)), depth
