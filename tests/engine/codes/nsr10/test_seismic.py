import numpy as np
import pytest
from pytest import approx

import aparejo
from aparejo import Beam, Slab, Void, Wall
from tests.support import WEIGHTLESS, box, build, by_wall, checks, codes, corners, failing, result_of, ring, table_of

ELL = [(0, 0), (8, 0), (8, 4), (4, 4), (4, 8), (0, 8)]
LOPSIDED = [
    Wall((0, 0), (0, 6)),
    Wall((10, 2.5), (10, 3.5)),
    Wall((4, 0), (6, 0)),
    Wall((4, 6), (6, 6)),
    Slab(corners(10, 6)),
]
ROOF = {"slab_types.ROOF.diaphragm": "flexible", "slab_types.ROOF.dead": 1.0}


def found(marks, settings=None):
    """The irregularities that lower R."""
    table = table_of(aparejo.design(build(marks, settings)), "irregularities")
    return {
        subject.member
        for subject, factor in zip(table.subjects, table.groups[1].columns[2].values, strict=True)
        if factor < 1
    }


def test_a_box_is_regular():
    assert found(box(6, 5), {"storeys.count": 4}) == set()


@pytest.mark.parametrize(
    ("kind", "marks", "settings"),
    [
        ("1bP", LOPSIDED, {}),
        ("2P", [*ring(ELL), Slab(ELL)], {}),
        ("3P", [*box(8, 8), Void(corners(6, 6, 1, 1))], {}),
        ("5P", [*box(6, 6), Wall((2, 2), (4, 4))], {}),
        ("2A", box(6, 6), {"storeys.count": 3, "storeys.dead": [5, 12, 5]}),
        (
            "3A",
            [
                *ring(corners(12, 6), storeys=1),
                Slab(corners(12, 6), storeys=1),
                *ring(corners(6, 6, 3)),
                Slab(corners(6, 6, 3), storeys=2),
            ],
            {"storeys.count": 2},
        ),
        ("5bA", box(6, 6), {"storeys.count": 2, "walls.thickness": [0.12, 0.25]}),
        ("1bA", box(20, 20), {"storeys.count": 2, "storeys.height": [4, 2.2], "walls.thickness": [0.16, 0.2]}),
    ],
)
def test_each_irregularity_is_found(kind, marks, settings):
    assert kind in found(marks, settings)


def test_a_small_notch_and_a_light_roof_are_regular():
    notched = [(0, 0), (8, 0), (8, 7), (7, 7), (7, 8), (0, 8)]
    assert found([*ring(notched), Slab(notched)], {"storeys.count": 2, "storeys.dead": [7, 1]}) == set()


def test_r_takes_the_smallest_factor_of_each_family():
    cross = [(0, 3), (3, 3), (3, 0), (9, 0), (9, 3), (12, 3), (12, 9), (9, 9), (9, 12), (3, 12), (3, 9), (0, 9)]
    marks = [*ring(cross), Slab(cross), Wall((5.5, 5.5), (6.5, 6.5))]
    settings = {"storeys.count": 3, "storeys.dead": [5, 12, 5]}
    assert aparejo.analyse(build(marks, settings)).x.reduction == approx(2 * 0.9 * 0.9)
    assert aparejo.analyse(build(marks, settings | {"site.municipality": "Ibagué"})).x.reduction == approx(2)
    overridden = result_of(marks, settings | {"seismic.dismiss": ["2A"], "seismic.phi_p": 0.8, "seismic.phi_r": 0.75})
    assert overridden["seismic"]["y"]["reduction"] == approx(2 * 0.8 * 0.75)
    assert {"factor-overridden", "irregularity-dismissed"} <= set(codes(overridden))


def test_torsion_of_one_storey_with_amplification_and_both_directions():
    result = result_of(LOPSIDED, WEIGHTLESS)
    long, short, side = (6750e3 * 0.15 / (3 * 2.5 / length + 4 * (2.5 / length) ** 3) for length in (6, 1, 2))
    centre = 10 * short / (long + short)
    twist = long * centre**2 + short * (10 - centre) ** 2 + 2 * side * 9
    force = 0.8125 * 300

    def sway(x, arm):
        return force / (long + short) + force * arm * (x - centre) / twist

    def amplification(first, second):
        return min(max((max(first, second) / (1.2 * (first + second) / 2)) ** 2, 1), 3)

    arm = 5 - centre
    along_y = short * sway(10, arm + 0.5 * amplification(sway(0, arm + 0.5), sway(10, arm + 0.5)))
    along_x = short * force * 0.3 * (10 - centre) / twist
    assert result["storeys"][0]["rigidity_centre"] == approx([centre, 3], abs=1e-5)
    assert by_wall(result, "shear_elastic")["MY2"]["y"] == approx(short * sway(10, arm))
    (shear,) = checks(result, "shear", "MY2")
    assert shear["demand"] == approx((along_y + 0.3 * along_x) / 1.6, rel=1e-6)
    assert "0.3E" in shear["combination"]
    across = force * (arm + 0.5) * 0.5 / twist
    assert checks(result, "drift")[1]["demand"] > np.hypot(sway(10, arm + 0.5), across)


def test_storey_forces_grow_with_height():
    result = result_of(box(), {"storeys.count": 2} | WEIGHTLESS)
    assert [by_wall(result, "shear_elastic", storey)["MX1"]["x"] for storey in (1, 2)] == approx(
        [0.8125 * 54, 0.8125 * 54 * 2 / 3]
    )


def test_a_long_period_is_capped():
    x = aparejo.analyse(build(box(), {"storeys.count": 10, "analysis.method": "static", "site.soil": "B"})).x
    assert x.period == approx((1.75 - 1.2 * 0.2) * 0.049 * 25**0.75)
    assert x.sa == approx(1.2 * 0.2 / x.period)


@pytest.mark.parametrize(
    ("settings", "method"),
    [
        ({"storeys.count": 8}, "modal"),
        ({"storeys.count": 6}, "static"),
        ({"storeys.count": 3, "storeys.dead": [5, 12, 5]}, "modal"),
        ({"storeys.count": 8, "site.municipality": "Ibagué"}, "static"),
    ],
)
def test_the_method_follows_a_3_4_2(settings, method):
    assert aparejo.analyse(build([*ring(ELL), Slab(ELL)], settings)).method == method


def test_a_method_that_is_not_allowed_fails():
    assert "analysis-method" in failing(
        result_of([*ring(ELL), Slab(ELL)], {"storeys.count": 8, "analysis.method": "static"})
    )


def test_modal_shear_of_two_storeys_by_cqc():
    settings = {"storeys.count": 2, "analysis.method": "modal", "analysis.scaling": False} | WEIGHTLESS
    bending, shearing = 2 * 6750e3 * 0.15 * 3.6**3 / 12, 2 * 2700e3 * 0.15 * 3.6 / 1.2
    flexibility = 2.5**3 / bending * np.array([[1 / 3, 5 / 6], [5 / 6, 8 / 3]]) + 2.5 / shearing * np.array(
        [[1, 1], [1, 2]]
    )
    values, shapes = np.linalg.eigh(flexibility)
    first, second = 0.8125 * 54 * shapes.sum(axis=0) ** 2
    r = np.sqrt(values[0] / values[1])
    rho = 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2)
    assert aparejo.analyse(build(box(), settings)).x.base_shear == approx(
        np.sqrt(first**2 + second**2 + 2 * rho * first * second)
    )
    assert aparejo.analyse(build(box(), settings | {"analysis.combination": "srss"})).x.base_shear == approx(
        np.hypot(first, second)
    )


def test_a_square_plan_with_equal_periods_has_no_cross_shear():
    for combination in ("cqc", "srss"):
        result = result_of(
            box(4, 4), {"storeys.count": 3, "analysis.method": "modal", "analysis.combination": combination}
        )
        assert by_wall(result, "shear_elastic")["MY1"]["x"] == approx(0, abs=1e-3)


def test_modal_results_are_scaled_unless_switched_off():
    settings = {"storeys.count": 6, "analysis.method": "modal"}
    scaled, raw = (result_of(box(5, 4), settings | {"analysis.scaling": scaling}) for scaling in (True, False))
    weight = sum(storey["weight"] for storey in scaled["storeys"])
    assert scaled["seismic"]["x"]["base_shear"] == approx(0.8 * 0.8125 * weight)
    assert by_wall(scaled, "shear_elastic")["MX1"]["x"] == approx(0.4 * 0.8125 * weight)
    assert "base-shear-scaling" in failing(raw) - failing(scaled)
    assert min(sum(mode["mass_ratio"][axis] for mode in scaled["modes"]) for axis in "xy") >= 0.9


def test_deformable_floors_are_bounded():
    marks = [*ring(ELL), Slab(ELL), Wall((1, 2), (2, 2))]
    settings = {"storeys.count": 2, "analysis.method": "modal"}
    bounded, rigid = (
        result_of(marks, settings),
        result_of(marks, settings | {"seismic.dismiss": ["2P"], "seismic.phi_p": 0.9}),
    )
    assert "diaphragm-bounded" in codes(bounded)
    assert checks(bounded, "shear", "MX2", 2)[0]["demand"] > 2 * checks(rigid, "shear", "MX2", 2)[0]["demand"]


def test_under_a_flexible_roof_each_line_takes_its_strip():
    marks = [*box(10, 4, type="ROOF"), Wall((3, 0), (3, 1))]
    result = result_of(marks, ROOF | WEIGHTLESS)
    shears = {name: shear["y"] for name, shear in by_wall(result, "shear_elastic").items()}
    assert shears == approx({"MX1": 0, "MX2": 0, "MY1": 0.8125 * 6, "MY2": 0.8125 * 20, "MY3": 0.8125 * 14}, abs=1e-6)
    assert checks(result, "shear", "MY3")[0]["demand"] == approx(0.8125 * 14 / 2)


@pytest.mark.parametrize("method", ["static", "modal"])
def test_a_light_roof_over_a_rigid_floor_with_a_light_lean_to(method):
    marks = [*ring(corners(6, 4)), Slab(corners(6, 4), storeys=1), Slab(corners(6, 4), "ROOF", storeys=2)]
    marks += [Wall((9, 0), (9, 4), storeys=1), Slab(corners(3, 4, 6), "ROOF", storeys=1)]
    result = result_of(marks, ROOF | WEIGHTLESS | {"storeys.count": 2, "analysis.method": method})
    assert [storey["weight"] for storey in result["storeys"]] == approx([132, 24])
    if method == "static":
        shears = [shear["y"] for name, shear in by_wall(result, "shear_elastic").items() if name.startswith("MY")]
        assert sum(shears) == approx(0.8125 * 156)
        assert shears[2] == approx(0.8125 * 156 * 132 / (132 + 48) * 6 / 132)
    else:
        assert 0.8 * 0.8125 * 156 <= result["seismic"]["y"]["base_shear"] <= 0.8125 * 156


def test_p_delta_raises_drift_and_an_unstable_storey_fails():
    settings = {"storeys.count": 2, "storeys.dead": 25, "walls.elastic_modulus": 900} | WEIGHTLESS
    result = result_of(box(1, 4), settings)
    stability, drift = checks(result, "stability")[0], checks(result, "drift")[0]
    shear = result["seismic"]["x"]["base_shear"]
    elastic = stability["demand"] * shear * 2.5 / (2 * 27 * 4)
    assert 0.02 < stability["demand"] < 0.1
    assert drift["demand"] == approx(elastic)
    soft = result_of(box(1, 4), settings | {"analysis.cracking": 0.1})
    q = checks(soft, "stability")[0]["demand"]
    assert checks(soft, "drift")[0]["demand"] == approx(q * soft["seismic"]["x"]["base_shear"] * 2.5 / 216 / (1 - q))
    assert "stability" in failing(soft)


def test_mixed_systems_take_the_lower_r():
    concrete = {"wall_types.C.system": "concrete", "wall_types.C.fc": 21}
    marks = (
        [Wall((0, y), (6, y)) for y in (0, 6)]
        + [Wall((x, 0), (x, 6), type="C") for x in (0, 6)]
        + [Slab(corners(6, 6))]
    )
    response = aparejo.analyse(build(marks, concrete))
    assert (response.x.reduction, response.y.reduction) == approx((2, 2.5))


def test_concrete_over_masonry_is_barred():
    marks = [*ring(corners(6, 6), storeys=1), *ring(corners(6, 6), storeys=2, type="C"), Slab(corners(6, 6))]
    settings = {"storeys.count": 2, "wall_types.C.system": "concrete", "wall_types.C.fc": 21}
    assert "system-mixing" in failing(result_of(marks, settings))


def test_two_slender_concrete_walls_lack_redundancy():
    settings = {"walls.system": "concrete", "walls.fc": 21}
    response = aparejo.analyse(build(box(2, 3), settings))
    assert (response.x.reduction, response.y.reduction) == approx((5 * 0.75, 5))


def test_a_lintel_couples_two_wide_columns():
    """One storey of two piers and a beam, by the force method: the beam's shear closes the gap at its midspan."""
    piers = [Wall((x, y), (x + 2, y)) for x in (0, 3) for y in (0, 6)]
    marks = [
        *piers,
        *(Beam((2, y), (3, y)) for y in (0, 6)),
        Wall((0, 2), (0, 4)),
        Wall((5, 2), (5, 4)),
        Slab(corners(5, 6)),
    ]
    response = aparejo.analyse(build(marks, {"analysis.model": "wide-column", "beams.depth": 0.5} | WEIGHTLESS))
    e, g, h, concrete = 6750e3, 2700e3, 2.5, 4700e3 * 21**0.5
    pier, beam = e * 0.15 * 2**3 / 12, concrete * 0.15 * 0.5**3 / 12
    gap = 2 * 1.5 * h**2 / (2 * pier)
    give = 2 * 1.5**2 * h / pier + 2 * h / (e * 0.3) + 1 / (12 * beam) + 1.2 / (concrete / 2.4 * 0.075)
    sway = h**3 / (3 * pier) + 1.2 * h / (g * 0.3) - gap / give * 1.5 * h**2 / (2 * pier)
    assert response.model.stiffness[0, 0] == approx(4 / sway, rel=1e-6)
    assert abs(response.model.lintels.moments[0][0, 0]) == approx(abs(response.model.axial[0, 0]) * 0.5)
    assert response.model.axial[0, 0] / response.model.shear[0, 0] == approx(-gap / give, rel=1e-6)


def test_walls_that_do_not_meet_are_the_same_in_both_models():
    marks = [Wall((1, y), (5, y)) for y in (0, 6)] + [Wall((x, 1), (x, 4)) for x in (0, 6)] + [Slab(corners(6, 6))]
    marks.append(aparejo.Opening((2, 0), (3, 0), storeys=2))
    wide, plain = (
        aparejo.analyse(
            build(marks, {"storeys.count": 3, "analysis.model": model, "beams.depth": 0.05, "beams.width": 0.05})
        )
        for model in ("wide-column", "cantilever")
    )
    assert wide.shear_elastic[:4] == approx(plain.shear_elastic[:4], rel=0.08, abs=1.0)
    wide, plain = (
        aparejo.analyse(build(marks[:-1], {"storeys.count": 3, "analysis.model": model}))
        for model in ("wide-column", "cantilever")
    )
    assert wide.model.stiffness == approx(plain.model.stiffness, rel=1e-7, abs=1e-3)


def test_confined_walls_do_not_pass_on_the_help_of_unchecked_lintels():
    marks = [*box(6, 4), aparejo.Opening((2, 0), (3, 0))]
    assert failing(result_of(marks, {"analysis.model": "wide-column"})) == {"coupling-beam"}


def test_design_takes_the_seismic_axial_force():
    result = result_of(box(), {"storeys.count": 2, "analysis.model": "wide-column"} | WEIGHTLESS)
    plain = result_of(box(), {"storeys.count": 2} | WEIGHTLESS)
    assert checks(result, "axial", "MX1", 1)[0]["demand"] > checks(plain, "axial", "MX1", 1)[0]["demand"]
    assert "Ey" in checks(result, "axial", "MX1", 1)[0]["combination"]


def test_drift_may_leave_out_the_importance_factor_and_strength_may_not():
    settings = {"walls.system": "concrete", "walls.fc": 21, "storeys.count": 3}
    first, second = (result_of(box(5, 4), settings | {"site.use_group": group}) for group in ("I", "II"))
    eased = result_of(box(5, 4), settings | {"site.use_group": "II", "seismic.drift_without_importance": True})
    drifts = [checks(result, "drift")[0]["demand"] for result in (first, second, eased)]
    assert drifts == approx([drifts[0], 1.1 * drifts[0], drifts[0]])
    assert checks(eased, "shear") == checks(second, "shear")


def test_a_drift_that_fails_only_for_want_of_an_allowance_says_so():
    settings = {"walls.system": "concrete", "walls.fc": 21, "storeys.count": 3}
    drift = max(check["demand"] for check in checks(result_of(box(1.5, 6), settings), "drift")) / 2.5

    def hinted(ratio, **more):
        limit = {"seismic.drift_limit": 100 * drift / ratio}
        return "drift-allowance" in codes(result_of(box(1.5, 6), settings | limit | more))

    assert [hinted(ratio) for ratio in (0.99, 1.4, 1.45)] == [False, True, False]
    assert not hinted(1.4, **{"seismic.cracked_drift": True})


def test_wind_is_named_where_it_may_govern():
    """A tall light shed has 0.4 x 20 x 2 = 16 kN of wind, and under 0.05 x 250 = 13 kN of earthquake."""
    shed = ROOF | {"storeys.height": 4, "site.municipality": "Leticia", "site.soil": "A", "walls.thickness": 0.15}
    shed |= {"walls.unit": "concrete-hollow", "walls.unit_weight": 12}
    assert "wind-may-govern" in codes(result_of(box(20, 4, type="ROOF"), shed))
    assert "wind-may-govern" in codes(result_of(box(), {"site.municipality": "88001"}))
    assert "wind-may-govern" not in codes(result_of(box()))


def test_soil_f_with_stated_factors_is_told_of_its_site_study():
    assert "soil-f" in codes(result_of(box(), {"site.soil": "F", "site.fa": 1.5, "site.fv": 3}))
