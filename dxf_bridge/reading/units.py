"""Infers the drawing's unit from the sizes of its markup, or checks the stated one. The header is only a hint."""

from dataclasses import dataclass

from engine.messages import Message, refusal
from engine.model.specs import MAX_THICKNESS, MIN_THICKNESS
from engine.text import _
from engine.units import LENGTH_UNITS

HEADER_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_METRIC = ("m", "cm", "mm")
_NARROW_OPENING, _WIDE_OPENING = 0.55, 2.8
_MIN_AREA, _MIN_ROOM, _MAX_ROOM = 2.0, 0.2, 30.0


@dataclass(frozen=True)
class Sizes:
    """What tells the unit, in the drawing's own: slab area, wall length, and the median wall and opening widths."""

    slab_area: float
    wall_length: float
    wall_width: float | None = None
    opening_width: float | None = None

    def area_and_room(self, unit: str) -> tuple[float, float]:
        """The slab area in m², and that area per length of wall: about 1 m in a house and 2.5 m in a hall."""
        size = LENGTH_UNITS[unit]
        return self.slab_area * size**2, self.slab_area / self.wall_length * size

    def fit(self, unit: str, typical: bool) -> bool:
        """Whether they make a typical building in this unit, or else a possible one."""
        area, room = self.area_and_room(unit)
        if self.wall_width is not None:
            thinnest, thickest = (0.09, 0.32) if typical else (MIN_THICKNESS, MAX_THICKNESS)
            width = round(self.wall_width * LENGTH_UNITS[unit], 6)
            return thinnest <= width <= thickest and area >= _MIN_AREA and _MIN_ROOM <= room <= 15
        if not typical:
            return area >= _MIN_AREA and 0.3 <= room <= 12
        return (area >= 8 and 0.55 <= room <= 4.5) if unit in _METRIC else (area >= 25 and 0.9 <= room <= 3.5)


def check_units(stated: str, header: int, sizes: Sizes) -> list[Message]:
    """An error where the stated unit gives an unlikely building and another unit gives a typical one.

    A size that no building has is refused. Walls drawn with a usual width vouch for the stated unit.
    """
    area, room = sizes.area_and_room(stated)
    if sizes.fit(stated, typical=True) and sizes.wall_width is not None:
        return []
    size = LENGTH_UNITS[stated]
    opening = None if sizes.opening_width is None else sizes.opening_width * size
    narrow_doors = opening is not None and opening < 0.5 and room < 0.75
    small = area < (5 if stated in _METRIC else 8) or room < 0.5 or narrow_doors
    large = room > 10
    wide_doors = opening is not None and opening > _WIDE_OPENING and room > 3
    if not (small or large or wide_doors):
        return []
    others = [unit for unit in LENGTH_UNITS if (LENGTH_UNITS[unit] > size if small else LENGTH_UNITS[unit] < size)]
    likely = [unit for unit in others if sizes.fit(unit, typical=True)]
    absurd = area < _MIN_AREA or not _MIN_ROOM <= room <= _MAX_ROOM
    if absurd and not likely:
        likely = [unit for unit in others if sizes.fit(unit, typical=False)]
    if not likely:
        text = _(
            'With units = "{stated}" the slab has {area:.4g} m², too little for a building. Check the setting, the '
            "drawing's scale and the slab's outline.",
            stated=stated,
            area=area,
        )
        return [Message("error", "units", text)] if area < _MIN_AREA else []
    meant = min(likely, key=lambda unit: (unit not in _METRIC, unit != HEADER_UNITS.get(header)))
    text = _(
        'With units = "{stated}" the markup has {area:.4g} m² of slab and {length:.4g} m of wall, which is unlike a '
        'building. Did you mean units = "{meant}", which gives {other:.1f} m²? If the size is right, draw the walls as '
        "polylines with their width.",
        stated=stated,
        area=area,
        length=sizes.wall_length * size,
        meant=meant,
        other=sizes.area_and_room(meant)[0],
    )
    if absurd:
        raise refusal("units", text)
    return [Message("error" if small or large else "warning", "units", text)]


def infer_units(header: int, sizes: Sizes) -> tuple[str, Message]:
    """The one unit in which the markup has the size of a building, and the message that says so."""
    stated, width, fits = HEADER_UNITS.get(header), sizes.wall_width, sizes.fit
    typical = [unit for unit in LENGTH_UNITS if fits(unit, True)]
    possible = [unit for unit in LENGTH_UNITS if unit in typical or (unit in (*_METRIC, stated) and fits(unit, False))]
    # Rooms alone cannot tell cm from inches, or metres from feet. Doors and windows often can.
    opening = sizes.opening_width if sizes.opening_width and width is None else 0.0
    usual = [unit for unit in possible if _NARROW_OPENING <= opening * LENGTH_UNITS[unit] <= _WIDE_OPENING]
    if stated in typical and (stated in _METRIC or len(typical) == 1):
        chosen = [stated, *(unit for unit in usual if unit in typical and stated not in usual)]
    elif len(usual) == 1 and usual[0] in typical and usual[0] in _METRIC:
        chosen = usual
    elif len(typical) == 1 and typical[0] in _METRIC and (width is not None or stated not in possible):
        chosen = typical
    else:
        chosen = possible
    if len(chosen) != 1:
        problem = (
            _("The drawing's unit may be any of {units}.", units=tuple(chosen))
            if chosen
            else _("In no unit does the markup have the size of a building.")
        )
        raise refusal("units", _('{problem} State it in the settings, as in units = "m".', problem=problem))
    size = LENGTH_UNITS[chosen[0]]
    text = _(
        "The drawing's unit is taken as {unit}, which gives {area:.1f} m² of slab and {length:.1f} m of wall as drawn. "
        "Its header says {header}. The setting units overrides this.",
        unit=chosen[0],
        area=sizes.slab_area * size**2,
        length=sizes.wall_length * size,
        header=stated or _("nothing"),
    )
    return chosen[0], Message("info" if stated in (chosen[0], None) else "warning", "units-inferred", text)
