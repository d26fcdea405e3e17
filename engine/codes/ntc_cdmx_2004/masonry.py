"""NTC-Mampostería 2004: confined walls."""

from engine.calc.expression import Expr, maximum, minimum, when
from engine.codes.ntc import symbols as s
from engine.codes.ntc.edition import MasonryRules
from engine.codes.ntc.materials import MESH_EFFICIENCY
from engine.codes.ntc.units import KGF_CM2
from engine.codes.ntc.wall_rules import SOLID
from engine.text import _
from engine.units import FACTOR

UNTESTED_VM = 6 * KGF_CM2.size
_CLAUSES = {
    "fe": "M 3.2.2",
    "axial": "M 5.3.1",
    "flexure": "M 5.3.2.2",
    "shear": "M 5.4",
    "masonry-shear": "M 5.4.2",
    "steel-shear": "M 5.4.3.4",
    "horizontal-limits": "M 5.4.3",
    "thickness": "M 5.1.4",
    "openings": "M 5.1.3",
    "bar-spacing": "M 3.3.3.1",
    "cover": "M 3.3.4.1",
} | dict.fromkeys(("columns", "beams", "column-steel", "stirrups", "concrete"), "M 5.1.1")

_HELD = minimum(s.CLEAR_HEIGHT / s.WIDEST_GAP, 1)
_RESTRAINED_FE = minimum(s.SLENDER_FE * (1 - _HELD) + _HELD, 0.9)
_EFFICIENCY = s.in_kgf(
    "η", _("Efficiency of horizontal steel"), FACTOR, "M 5.4.3.4", s.between(s.PH_FYH, (6, 0.6), (9, 0.2))
)


def _end_zones(vm: float, height: float, depth: float, course: float) -> tuple[float, float] | None:
    return (round(course, 3), round(max(height / 6, 2 * depth, 0.4), 2)) if vm > UNTESTED_VM * 1.000001 else None


def _least_effective(masonry_shear: Expr) -> Expr:
    """Steel too light to take over what the masonry held when it cracks counts for nothing."""
    return maximum(s.LEAST_HORIZONTAL, masonry_shear / (s.FR_SHEAR * s.AT))


def masonry_2004(mesh: bool, restrained: bool) -> MasonryRules:
    efficiency = minimum(s.MESH_EFFICIENCY, MESH_EFFICIENCY) if mesh else _EFFICIENCY

    def steel_shear(_load: Expr, masonry: Expr) -> Expr:
        return when(_least_effective(masonry) <= 1.000001 * s.PH_FYH, s.FR_SHEAR * efficiency * s.PH_FYH * s.AT, 0)

    return MasonryRules(
        clauses=_CLAUSES,
        shear_modulus_share=0.4,
        fe=_RESTRAINED_FE if restrained else s.UNRESTRAINED_FE,
        masonry_shear=s.plain_shear,
        steel_shear=steel_shear,
        tension_steel=s.AS,
        most_horizontal=minimum(0.3 * s.FM, when(SOLID <= 0, 9, 12)),
        widest_wire_spacing=minimum(60, 60 if mesh else 4 * s.COURSE),
        least_column_steel=lambda width, _depth: 0.2 * s.FC / s.FY * width**2,
        least_bars=3,
        least_column_depth=0,
        least_thickness=10,
        most_slenderness=30,
        least_concrete=150,
        end_zones=_end_zones,
        least_effective=_least_effective,
        has_mesh=mesh,
    )
