"""NTC-Mampostería 2004: confined walls."""

from engine.calc.checks import PASSING_RATIO
from engine.calc.expression import Expr, interpolate, maximum, minimum, when
from engine.codes.ntc.edition import MasonryRules
from engine.codes.ntc.materials import MAX_MESH_EFFICIENCY
from engine.codes.ntc.strength import FR_SHEAR, SLENDER_FE, UNRESTRAINED_FE, basic_masonry_shear
from engine.codes.ntc.symbols.bars import AS
from engine.codes.ntc.symbols.geometry import AT, CLEAR_HEIGHT, COLUMN_SPACING
from engine.codes.ntc.symbols.materials import COURSE, ETA_MESH, FC, FM, FY
from engine.codes.ntc.symbols.wires import MIN_PH_FYH, PH_FYH
from engine.codes.ntc.units import KGF_CM2, in_kgf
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

_RESTRAINT = minimum(CLEAR_HEIGHT / COLUMN_SPACING, 1)
_RESTRAINED_FE = minimum(SLENDER_FE * (1 - _RESTRAINT) + _RESTRAINT, 0.9)  # M 3.2.2.4, eq. 3.3
_EFFICIENCY = in_kgf(
    "η", _("Efficiency of horizontal steel"), FACTOR, "M 5.4.3.4", interpolate(PH_FYH, (6, 0.6), (9, 0.2))
)


def _end_zones(vm: float, height: float, depth: float, course: float) -> tuple[float, float] | None:
    return (round(course, 3), round(max(height / 6, 2 * depth, 0.4), 2)) if vm > UNTESTED_VM * PASSING_RATIO else None


def _min_effective(masonry_shear: Expr) -> Expr:
    """Steel too light to take over what the masonry held when it cracks counts for nothing (M 5.4.3.3)."""
    return maximum(MIN_PH_FYH, masonry_shear / (FR_SHEAR * AT))


def masonry_2004(mesh: bool, restrained: bool) -> MasonryRules:
    """The rules of 2004, for mesh or for wires. `restrained` lets the tie-columns raise FE (M 3.2.2.4)."""
    efficiency = minimum(ETA_MESH, MAX_MESH_EFFICIENCY) if mesh else _EFFICIENCY  # Mesh by M 5.4.4

    def steel_shear(_load: Expr, masonry: Expr) -> Expr:
        return when(_min_effective(masonry) <= PASSING_RATIO * PH_FYH, FR_SHEAR * efficiency * PH_FYH * AT, 0)

    return MasonryRules(
        clauses=_CLAUSES,
        shear_modulus_share=0.4,  # M 2.8.6.2
        fe=_RESTRAINED_FE if restrained else UNRESTRAINED_FE,
        masonry_shear=basic_masonry_shear,
        steel_shear=steel_shear,
        tension_steel=AS,
        max_horizontal=minimum(0.3 * FM, when(SOLID, 12, 9)),  # M 5.4.3.3
        max_wire_spacing=minimum(60, 60 if mesh else 4 * COURSE),  # M 5.4.3.2
        min_column_steel=lambda width, _depth: 0.2 * FC / FY * width**2,
        min_bars=3,
        min_column_depth=0,
        min_thickness=10,
        max_slenderness=30,
        min_concrete_strength=150,
        end_zones=_end_zones,
        min_effective=_min_effective,
        has_mesh=mesh,
    )
