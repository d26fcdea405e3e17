"""Infers the drawing unit from the dimensions of the markup, or checks the stated one. The header is only a hint."""

from dataclasses import dataclass

from dxf_bridge.conventions import HEADER_UNITS
from engine.messages import Message, refusal
from engine.model.specs import MAX_THICKNESS, MIN_THICKNESS
from engine.text import _
from engine.units import LENGTH_UNITS

_METRIC = ("m", "cm", "mm")
_MIN_OPENING_WIDTH, _MAX_OPENING_WIDTH = 0.55, 2.8
_MIN_AREA, _MIN_RATIO, _MAX_RATIO = 2.0, 0.2, 30.0


@dataclass(frozen=True)
class MarkupDimensions:
    """The slab area, total wall length and median wall and opening widths, in drawing units."""

    slab_area: float
    wall_length: float
    wall_width: float | None = None
    opening_width: float | None = None

    def area_and_ratio(self, unit: str) -> tuple[float, float]:
        """The slab area in m², and that area per length of wall: about 1 m in a house and 2.5 m in a hall."""
        size = LENGTH_UNITS[unit]
        return self.slab_area * size**2, self.slab_area / self.wall_length * size

    def fit(self, unit: str, typical: bool) -> bool:
        """Whether these dimensions make a typical building in this unit or, without `typical`, a possible one."""
        area, ratio = self.area_and_ratio(unit)
        if self.wall_width is not None:
            thinnest, thickest = (0.09, 0.32) if typical else (MIN_THICKNESS, MAX_THICKNESS)
            width = round(self.wall_width * LENGTH_UNITS[unit], 6)
            return thinnest <= width <= thickest and area >= _MIN_AREA and _MIN_RATIO <= ratio <= 15
        if not typical:
            return area >= _MIN_AREA and 0.3 <= ratio <= 12
        return (area >= 8 and 0.55 <= ratio <= 4.5) if unit in _METRIC else (area >= 25 and 0.9 <= ratio <= 3.5)


def check_units(stated: str, header: int, dimensions: MarkupDimensions) -> list[Message]:
    """A message if the stated unit gives an unlikely building and another unit gives a typical one.

    An impossible building is refused. Walls drawn with a usual width confirm the stated unit.
    """
    area, ratio = dimensions.area_and_ratio(stated)
    if dimensions.fit(stated, typical=True) and dimensions.wall_width is not None:
        return []
    size = LENGTH_UNITS[stated]
    opening = None if dimensions.opening_width is None else dimensions.opening_width * size
    narrow_doors = opening is not None and opening < 0.5 and ratio < 0.75
    small = area < (5 if stated in _METRIC else 8) or ratio < 0.5 or narrow_doors
    large = ratio > 10
    wide_doors = opening is not None and opening > _MAX_OPENING_WIDTH and ratio > 3
    if not (small or large or wide_doors):
        return []
    others = [unit for unit in LENGTH_UNITS if (LENGTH_UNITS[unit] > size if small else LENGTH_UNITS[unit] < size)]
    likely = [unit for unit in others if dimensions.fit(unit, typical=True)]
    impossible = area < _MIN_AREA or not _MIN_RATIO <= ratio <= _MAX_RATIO
    if impossible and not likely:
        likely = [unit for unit in others if dimensions.fit(unit, typical=False)]
    if not likely:
        text = _(
            'With units = "{stated}" the slab has {area:.4g} m², too little for a building. Check the setting, the '
            "drawing's scale and the slab's outline.",
            stated=stated,
            area=area,
        )
        return [Message("error", "units", text)] if area < _MIN_AREA else []
    intended = min(likely, key=lambda unit: (unit not in _METRIC, unit != HEADER_UNITS.get(header)))
    text = _(
        'With units = "{stated}" the markup has {area:.4g} m² of slab and {length:.4g} m of wall, which is unlike a '
        'building. Did you mean units = "{meant}", which gives {other:.1f} m²? If the size is right, draw the walls as '
        "polylines with their width.",
        stated=stated,
        area=area,
        length=dimensions.wall_length * size,
        meant=intended,
        other=dimensions.area_and_ratio(intended)[0],
    )
    if impossible:
        raise refusal("units", text)
    return [Message("error" if small or large else "warning", "units", text)]


def infer_units(header: int, dimensions: MarkupDimensions) -> tuple[str, Message]:
    """The one unit in which the markup has the size of a building, and the message that says so."""
    stated, width, fits = HEADER_UNITS.get(header), dimensions.wall_width, dimensions.fit
    typical = [unit for unit in LENGTH_UNITS if fits(unit, True)]
    possible = [unit for unit in LENGTH_UNITS if unit in typical or (unit in (*_METRIC, stated) and fits(unit, False))]
    # Rooms alone cannot tell cm from inches, or metres from feet. Doors and windows often can.
    opening = dimensions.opening_width if dimensions.opening_width and width is None else 0.0
    usual = [unit for unit in possible if _MIN_OPENING_WIDTH <= opening * LENGTH_UNITS[unit] <= _MAX_OPENING_WIDTH]
    if stated in typical and (stated in _METRIC or len(typical) == 1):
        chosen = [stated, *(unit for unit in usual if unit in typical and stated not in usual)]
    elif len(usual) == 1 and usual[0] in typical and usual[0] in _METRIC:
        chosen = usual
    elif len(typical) == 1 and typical[0] in _METRIC and (width is not None or stated not in possible):
        chosen = typical
    else:
        chosen = possible
    if len(chosen) != 1:
        several = _("The drawing's unit may be any of {units}.", units=tuple(chosen))
        problem = several if chosen else _("No drawing unit gives the markup the dimensions of a building.")
        raise refusal("units", _('{problem} State it in the settings, as in units = "m".', problem=problem))
    size = LENGTH_UNITS[chosen[0]]
    text = _(
        "The drawing's unit is taken as {unit}, which gives {area:.1f} m² of slab and {length:.1f} m of wall as drawn. "
        "Its header says {header}. The setting units overrides this.",
        unit=chosen[0],
        area=dimensions.slab_area * size**2,
        length=dimensions.wall_length * size,
        header=stated or _("nothing"),
    )
    return chosen[0], Message("info" if stated in (chosen[0], None) else "warning", "units-inferred", text)
