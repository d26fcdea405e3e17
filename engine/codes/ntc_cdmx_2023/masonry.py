"""NTC-Mampostería 2023: confined walls."""

import math

from engine.calc.expression import Expr, maximum, minimum, when
from engine.codes.ntc import symbols as s
from engine.codes.ntc.edition import MasonryRules
from engine.codes.ntc.materials import MESH_EFFICIENCY
from engine.codes.ntc.units import CM, CM2, KGF_CM2
from engine.codes.ntc.wall_rules import detail
from engine.text import _
from engine.units import FACTOR

_CLAUSES = {
    "fe": "M 3.1.2.3",
    "axial": "M 6.4.1",
    "flexure": "M 6.4.2.2",
    "shear": "M 6.5.1",
    "masonry-shear": "M 6.5.2",
    "steel-shear": "M 6.5.3.4",
    "horizontal-limits": "M 6.5.3",
    "storey-shear": "M 4.1.12.1",
    "thickness": "M 6.1.3",
    "columns": "M 6.2.1.1",
    "beams": "M 6.2.1.2",
    "concrete": "M 6.2.1.3.1",
    "column-steel": "M 6.2.2.2",
    "stirrups": "M 6.2.2.3",
    "openings": "M 6.2.5",
    "bar-spacing": "C 14.2.1",
    "cover": "M 4.2.4.1.1",
}
_MIN_MESH = 2.5
"""The least ph fyh of mesh, in kgf/cm²."""
_MIN_WIRE = 0.35
"""In cm."""

_ASPECT = s.in_kgf("f", _("Factor for the wall's shape"), FACTOR, "M 6.5.2.4", s.between(s.H / s.L, (0.2, 1.5), (1, 1)))
_EFFECTIVE = s.in_kgf(
    "q", _("Strength of the steel that counts"), KGF_CM2, "M 6.5.3.4", minimum(s.PH_FYH, 0.1 * s.FM * s.NET_SHARE)
)
_K0 = s.in_kgf(
    "k0", _("Gain of the masonry from the steel"), FACTOR, "M 6.5.3.4", s.between(s.H / s.L, (1, 1.3), (1.5, 1))
)
_K1 = s.in_kgf("k1", _("Its loss with more steel"), FACTOR, "M 6.5.3.4", maximum(1 - 0.045 * _EFFECTIVE, 0))
_EFFICIENCY = s.in_kgf(
    "ηs", _("Efficiency of horizontal steel"), FACTOR, "M 6.5.3.4", s.between(s.FM, (60, 0.55), (90, 0.75))
)

_WIRE_RULES = (
    detail(
        "horizontal-steel-joint",
        _("Steel that a joint can hold"),
        "M 6.5.3.3.2",
        s.ASH,
        s.in_kgf("0.05 hj t", s.GREATEST, CM2, "", 0.05 * s.JOINT * s.T),
    ),
    detail(
        "horizontal-steel-size",
        _("Size of wire"),
        "M 4.2.2.2.1",
        s.in_kgf("db", _("Diameter, if there is steel"), CM, "", when(s.ASH <= 0, 0, s.WIRE_SIZE * s.EIGHTH)),
        s.in_kgf("0.75 hj", s.GREATEST, CM, "", 0.75 * s.JOINT),
    ),
    detail(
        "horizontal-steel-min-size",
        _("Least size of wire"),
        "M 4.2.2.2.1",
        s.in_kgf("min db", s.LEAST, CM, "", when(s.ASH <= 0, 0, _MIN_WIRE)),
        s.in_kgf("db", _("Diameter"), CM, "", when(s.ASH <= 0, _MIN_WIRE, s.WIRE_SIZE * s.EIGHTH)),
    ),
)


def _if_enough(strength: Expr, least: float = s.LEAST_HORIZONTAL) -> Expr:
    return when(least - 1.000001 * s.PH_FYH <= 0, strength, 0)


def _wire_shear(load: Expr, masonry: Expr) -> Expr:
    """FR η q AT, with η multiplied out so that no steel is no division by zero."""
    own = s.FR_SHEAR * _EFFICIENCY * _EFFECTIVE * s.AT
    return _if_enough(s.in_compression(load, masonry * (_K0 * _K1 - 1) + own, _K1 * own))


def _mesh_shear(_load: Expr, _masonry: Expr) -> Expr:
    return _if_enough(s.FR_SHEAR * minimum(s.MESH_EFFICIENCY, MESH_EFFICIENCY) * _EFFECTIVE * s.AT, _MIN_MESH)


def _end_zones(_vm: float, height: float, depth: float, _course: float) -> tuple[float, float]:
    return min(math.floor(depth / 2 * 200 + 1e-6) / 200, 0.2), round(max(height / 6, 0.4), 2)


def masonry_2023(mesh: bool) -> MasonryRules:
    return MasonryRules(
        clauses=_CLAUSES,
        shear_modulus_share=0.2,
        fe=s.UNRESTRAINED_FE,
        masonry_shear=lambda load: s.plain_shear(load) * _ASPECT,
        steel_shear=_mesh_shear if mesh else _wire_shear,
        tension_steel=s.ALL_STEEL,
        most_horizontal=maximum(0.15 * s.FM * s.NET_SHARE, s.LEAST_HORIZONTAL),
        widest_wire_spacing=minimum(45, 45 if mesh else 6 * s.COURSE),
        least_column_steel=lambda width, depth: 0.2 * s.FC / s.FY * width * depth,
        least_bars=4,
        least_column_depth=15,
        least_thickness=12,
        most_slenderness=25,
        least_concrete=200,
        end_zones=_end_zones,
        min_horizontal=_MIN_MESH if mesh else s.LEAST_HORIZONTAL,
        has_mesh=mesh,
        needs_horizontal_above=10,
        wire_rules=() if mesh else _WIRE_RULES,
        checks_mean_stress=True,
    )
