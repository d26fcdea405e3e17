"""The strength and moduli of the walls' materials."""

import pytest
from pytest import approx

from aparejo import InputError
from engine.codes.nsr10.materials.properties import find_materials
from tests.engine.codes.nsr10.seismic.support import CONCRETE
from tests.support import box, build


def material(settings):
    (kind,) = find_materials(build(box(), settings).building).kinds
    return kind


@pytest.mark.parametrize(("unit", "kp", "kr"), [("clay-hollow", 0.8, 0.75), ("concrete-hollow", 1.4, 0.9)])
@pytest.mark.parametrize("grout", [None, 12.5])
def test_fm_from_the_units_the_mortar_and_the_grout(unit, kp, kr, grout):
    """D.3.7-1 and D.3.7-2 with kp of D.3.7.5. Weak grout lowers f'm by D.3.7-3, with kr and r of D.3.7.6."""
    settings = {"walls.fm": None, "walls.unit": unit, "walls.fcu": 30, "walls.fcp": 17.5, "walls.unit_height": "190 mm"}
    settings |= {"walls.system": "reinforced", "walls.fcr": grout, "walls.net_area": 0.6} if grout else {}
    rm = (2 * 190 * 30 + 50 * kp * 17.5) / (75 + 3 * 190)
    expected = 0.75 * (0.6 * rm + 0.9 * kr * 0.4 * grout) if grout else 0.75 * rm
    assert material(settings).strength == approx(1000 * expected)


@pytest.mark.parametrize(
    ("unit", "fm", "modulus"), [("clay-solid", 9, 6750), ("concrete-hollow", 9, 8100), ("concrete-hollow", 25, 20_000)]
)
def test_the_moduli_of_masonry(unit, fm, modulus):
    """D.5.2.1, and Gm = 0.4 Em by D.5.2-5."""
    kind = material({"walls.unit": unit, "walls.fm": fm})
    assert (kind.modulus, kind.shear_modulus) == approx((1000 * modulus, 400 * modulus))


def test_the_modulus_of_concrete():
    """C.8.5.1."""
    assert material(CONCRETE).modulus == approx(4700e3 * 28**0.5)


def test_concrete_walls_take_half_their_gross_stiffness():
    """C.8.8.2."""
    assert find_materials(build(box(), CONCRETE).building).moduli.elastic == approx(0.5 * 4700e3 * 28**0.5)


def test_the_yield_strength_is_at_most_550_mpa():
    """C.9.4."""
    build(box(), CONCRETE | {"walls.fy": 550})
    with pytest.raises(InputError, match=r"walls\.fy"):
        build(box(), CONCRETE | {"walls.fy": 560})


@pytest.mark.parametrize(("unit", "density"), [("clay-solid", 1850), ("concrete-solid", 2150)])
def test_the_unit_weight_of_solid_masonry(unit, density):
    """Table B.3.2-1, in kg/m³."""
    assert material({"walls.unit": unit, "walls.unit_weight": None}).type.unit_weight == approx(density / 100)
