"""The sections and steel from which tie-columns and bond beams are chosen."""

from functools import lru_cache
from itertools import product

import numpy as np

from engine.arrays import Floats, Ints
from engine.calc.checks import PASSING_RATIO
from engine.calc.expression import Quantity, Scope
from engine.codes.nsr10.confined import element_rules as elements
from engine.codes.nsr10.walls.rc_sections import BAR_SIZE, BARS, COVER, DEPTH, FC, FY, GROSS_AREA, STEEL, WIDTH
from engine.design.section_catalogue import Catalogue
from engine.model.geometry import EPSILON
from engine.model.specs import ConfinementSpec

_WIDTHS = (0.12, 0.15, 0.20, 0.25, 0.30, 0.40)
_DEPTHS = (0.15, 0.20, 0.25, 0.30, 0.40, 0.50, 0.60)
_BARS = ((4, 3), (4, 4), (6, 3), (6, 4), (4, 5), (6, 5), (8, 5), (6, 6), (8, 6), (10, 6), (10, 7), (12, 8))
_STIRRUPS = ((2, 0.200), (2, 0.150), (2, 0.100), (2, 0.075), (2, 0.050), (3, 0.100), (3, 0.075), (3, 0.050))
MAX_WIDENING = 0.13
"""The most by which a confining element may be wider than its wall, in m."""
_STEEL_PRICE = 60
"""The price of placed steel relative to the same volume of concrete. It only ranks the choices."""
_STIRRUP_LABOUR = 1.5
SETTING_KEYS = {
    "width": WIDTH,
    "depth": DEPTH,
    "bars": BARS,
    "bar_size": BAR_SIZE,
    "stirrup_size": elements.STIRRUP_SIZE,
    "stirrup_spacing": elements.SPACING,
}
_VARIABLES = tuple(SETTING_KEYS.values())


def material_values(spec: ConfinementSpec) -> dict[Quantity, float]:
    """The strengths and the cover of the confining elements, as the equations take them."""
    return {FC: spec.fc, FY: spec.fy, elements.FYT: spec.fyt, COVER: spec.cover}


@lru_cache(maxsize=16)
def make_catalogue(
    spec: ConfinementSpec, thicknesses: frozenset[float], extra: frozenset[tuple[float, float]] = frozenset()
) -> Catalogue:
    """The types that comply for walls of these thicknesses. `extra` adds sections, as width and depth."""
    own = {float(np.ceil(thickness * 200 - 1e-3) / 200) for thickness in thicknesses}
    widths = own | {width for width in _WIDTHS if min(own) < width <= max(own) + MAX_WIDENING + EPSILON}
    depths = {*_DEPTHS, *widths, spec.beam_depth}
    sections = {
        (width, depth) for width, depth in product(widths, depths) if depth >= min(width, spec.beam_depth)
    } | set(extra)
    large = sorted(section for section in sections if section[0] * section[1] >= elements.MIN_AREA - EPSILON)
    table = np.array([(*section, *bars, *stirrups) for section, bars, stirrups in product(large, _BARS, _STIRRUPS)])
    scope = Scope({**material_values(spec), **dict(zip(_VARIABLES, table.T, strict=True))})
    compliant = np.all([rule.ratio(scope) <= PASSING_RATIO for rule in elements.detailing_rules("", "")], axis=0)
    hoop = scope[elements.STIRRUP_AREA] * (scope[WIDTH] + scope[DEPTH]) / scope[elements.SPACING]
    crowded = scope[elements.SPACING] < 0.07
    cost = scope[GROSS_AREA] + _STEEL_PRICE * (scope[STEEL] + _STIRRUP_LABOUR * hoop * np.where(crowded, 2, 1))
    order = np.nonzero(compliant)[0][np.argsort(np.round(cost[compliant], 9), kind="stable")]
    return _catalogue(scope, order, cost)


def with_changes(
    catalogue: Catalogue, spec: ConfinementSpec, types: Ints, changes: list[dict[str, float]]
) -> Catalogue:
    """A catalogue of just these types, each with the engineer's changes, whether they comply or not."""
    values = {
        quantity: np.array(
            [change.get(key, catalogue[quantity][kind]) for kind, change in zip(types, changes, strict=True)]
        )
        for key, quantity in SETTING_KEYS.items()
    }
    return _catalogue(Scope({**material_values(spec), **values}), np.arange(len(types)), catalogue.cost[types])


def _catalogue(scope: Scope, order: Ints, cost: Floats) -> Catalogue:
    derived = (
        STEEL,
        elements.BAR_INSET,
        elements.STIRRUP_AREA,
        elements.COMPRESSION_STRENGTH,
        elements.TENSION_STRENGTH,
    )
    values = {quantity: scope[quantity][order] for quantity in (*_VARIABLES, *derived)}
    return Catalogue(values, cost[order], scope[GROSS_AREA][order])
