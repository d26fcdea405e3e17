"""An elevation of each whole axis, from the foundation up. Equal axes, and storeys that repeat, are drawn once."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from dxf_bridge.annotate.shapes import LINE_PITCH
from dxf_bridge.sheets.axes import Axis, axis_in_plan, crossings
from dxf_bridge.sheets.cages import Cages
from dxf_bridge.sheets.elevation_view import AROUND, ElevationView, reach_of
from dxf_bridge.sheets.figure import HEADING, SCALES, TEXT, Figure, metres, scale_to_fit
from dxf_bridge.sheets.grid import Grid
from dxf_bridge.sheets.lettering import width_of, wrap
from dxf_bridge.sheets.levels import Levels, Tier
from dxf_bridge.sheets.plans import storeys_text
from dxf_bridge.sheets.sections import EndType
from dxf_bridge.sheets.shapes import Paragraph, Pen
from dxf_bridge.sheets.tabular import legend
from engine.design.bar_layout.members import MemberLayout
from engine.design.members import MemberType
from engine.model.geometry import EPSILON, Point
from engine.text import Text, Translate, _

_SMALLEST_SCALE = 100
"""Steel is not legible at less, so a taller axis goes on in another figure."""
_CAPTION = 40.0
"""The millimetres that an ordinary caption takes."""
_MIN_CAPTION_WIDTH, _MIN_KEY_WIDTH = 110.0, 125.0
_FEW = 3
_INDENT = " " * 5

_Names = tuple[tuple[str, ...], ...]
"""Of the piers of each tier."""
_Look = tuple[tuple[Tier, ...], tuple[tuple[float, str], ...], Text]
"""An axis's tiers, the axes that cross it, and the way in which it is read."""


class Elevations:
    """The elevations of a design. `room` is that of a sheet, in millimetres."""

    def __init__(
        self,
        frame: MemberLayout,
        axes: Sequence[Axis],
        grid: Grid,
        ends: Mapping[EndType, str],
        room: Point,
        translate: Translate,
    ) -> None:
        self.frame, self.translate, self.cages = frame, translate, Cages(frame)
        self.room = (room[0] - AROUND[0], room[1] - AROUND[1])
        self.alike: dict[_Look, list[tuple[str, _Names]]] = defaultdict(list)
        levels = Levels(frame, ends)
        for axis in axes:
            tiers, names = levels.of(axis)
            look = (tiers, crossings(frame.building, axis, axes, grid, reach_of(tiers)), self._facing(axis))
            self.alike[look].append((axis.name, names))

    def figures(self) -> list[Figure]:
        """All at one scale, but for an axis that is too long for it."""
        room = (self.room[0], self.room[1] - _CAPTION)
        whole = (scale_to_fit((_width(tiers), _height(tiers)), room) for tiers, _crossings, _facing in self.alike)
        scale = min(max(whole), _SMALLEST_SCALE)
        if sum(self._fills_a_sheet(tiers, scale) for tiers, _crossings, _facing in self.alike) > _FEW:
            scale = max(scale, SCALES[1])
        return [
            figure
            for look, axes in self.alike.items()
            for figure in self._parts(look, axes, max(scale, scale_to_fit(_least_size(look[0]), room)))
        ]

    def _fills_a_sheet(self, tiers: Sequence[Tier], scale: int) -> bool:
        sizes = (_width(tiers) * 1000 / scale, _height(tiers) * 1000 / scale + _CAPTION)
        return all(2 * size + around > room for size, around, room in zip(sizes, AROUND, self.room, strict=True))

    def _facing(self, axis: Axis) -> Text:
        dx, dy = axis_in_plan(self.frame.building, axis.line).direction
        along_x = abs(dx) > abs(dy) - EPSILON
        return _("From left to right in the plan.") if along_x else _("From bottom to top in the plan.")

    def _parts(self, look: _Look, axes: list[tuple[str, _Names]], scale: int) -> Iterator[Figure]:
        """As many storeys in each figure as fit on a sheet with their caption."""
        (tiers, crossed, facing), start = look, 0
        width = max(_width(tiers) * 1000 / scale + AROUND[0] / 2, _MIN_CAPTION_WIDTH)
        listed = tuple(name for name, _names in axes)
        title = self.translate(_("Axes {names}", names=listed) if listed[1:] else _("Axis {name}", name=listed[0]))
        heading = LINE_PITCH * HEADING * (len(wrap(title, HEADING, width, bold=True)) + 2)
        columns = max(int(width / _MIN_KEY_WIDTH), 1)
        while start < len(tiers):
            for stop in range(len(tiers), start, -1):
                part = tiers[start:stop]
                if (left := self.room[1] - heading - _height(part) * 1000 / scale) < 0 and stop > start + 1:
                    continue
                shown = [storeys_text(number for tier in part for number in tier.storeys)] * (len(part) < len(tiers))
                names = [(name, own[start:stop]) for name, own in axes]
                lines = [*map(self.translate, (*shown, facing, *_equivalents(names), *_remarks(part)))]
                key = [_hanging(self.translate(text), width / columns - 4) for text in self._key(part)]
                each = max(math.ceil(len(key) / columns), _FEW)
                keys = [[line for entry in key[at * each :][:each] for line in entry] for at in range(columns)]
                rows = sum(len(wrap(line, TEXT, width)) for line in lines) + max(map(len, keys))
                if LINE_PITCH * TEXT * rows <= left:
                    break
            view = ElevationView(self.frame, self.cages, scale, reach_of(tiers), self.translate)
            figure = view.draw(part, names[0][1], crossed)
            x, y = figure.caption(title, self.translate, lines, min_width=width)
            for column, own in enumerate(keys):
                figure.shapes += (
                    [Paragraph(Pen.TEXT, (x + column * width / columns * figure.mm, y), tuple(own), TEXT * figure.mm)]
                    if own
                    else []
                )
            yield figure
            start = stop

    def _key(self, tiers: Sequence[Tier]) -> list[Text]:
        """What each type and mark in these storeys stands for."""
        levels = [tier.level for tier in tiers]
        cages = [cage for level in levels for _placing, cage in level.beams]
        kinds = {column.type for level in levels for _first, column in level.columns} | {cage.type for cage in cages}
        laps = {cage.type: cage.bars[0][1] - cage.bars[1][0] for cage in cages if len(cage.bars) > 1}
        lines = {kind.name: self._steel_of(kind, laps.get(kind, 0.0)) for kind in kinds}
        marks = dict(pier.steel for level in levels for pier in level.piers if pier.steel)
        lines |= {mark: _("{mark}: {steel}", mark=mark, steel=steel) for mark, steel in marks.items()}
        return [lines[name] for name in sorted(lines, key=lambda name: (name[0], len(name), name))]

    def _steel_of(self, kind: MemberType, lap: float) -> Text:
        bar, stirrup = (self.frame.design.detailing.bar(size).name for size in (kind.bar_size, kind.stirrup_size))
        words = {"count": kind.bars, "bar": bar, "stirrup": stirrup, "spacing": metres(kind.stirrup_spacing)}
        section = f"{kind.name} ({metres(kind.width)} × {metres(kind.depth)})"
        steel = _("{type}: {count} {bar}, ties {stirrup} at {spacing}", type=section, **words)
        if (zone := kind.end_zone) and zone.spacing < kind.stirrup_spacing - EPSILON:
            sizes = {"spacing": metres(zone.spacing), "length": metres(zone.length)}
            steel = _("{steel}; at {spacing} in {length} of each end", steel=steel, **sizes)
        return _("{steel}; laps of {length}", steel=steel, length=metres(lap)) if lap > EPSILON else steel

    def legend(self) -> Figure:
        """The key to the shading of the elevations, with only what they show."""
        levels = [tier.level for tiers, _crossings, _facing in self.alike for tier in tiers]
        piers = [pier for level in levels for pier in level.piers]
        holes, infills = [h for level in levels for h in level.holes], [i for level in levels for i in level.infills]
        webs = [pier.web[1].layout if pier.web else None for pier in piers]
        rows = (
            (any(not (web and web.vertical) for web in webs), Pen.WALL, Pen.GROUT, _("Structural wall of masonry")),
            (any(web and web.cell for web in webs), Pen.WALL, Pen.MASONRY, _("Grouted cells")),
            (
                holes or any(not each.discontinuous for each in infills),
                Pen.PARTITION,
                Pen.INFILL,
                _("Non-structural wall, sill or head"),
            ),
            (
                any(each.discontinuous for each in infills),
                Pen.PARTITION,
                Pen.DISCONTINUOUS,
                _("No structural wall under it: not counted on"),
            ),
            (
                any(band.kind == "cast" for hole in holes for band in hole.section.bands),
                Pen.PARTITION,
                Pen.CONCRETE,
                _("Concrete cast with the bond beam"),
            ),
            (any(level.drawn_beams for level in levels), Pen.BEAM, None, _("Beam or lintel: not designed here")),
        )
        notes = (
            (holes, _("A cross is a door or a window, with its width and height. The designer must add any lintel.")),
            (holes, _("An opening drawn without a height has the height and the sill of the settings.")),
            (
                any(level.beams for level in levels),
                _("Bond beams run on over openings and gaps. Their bars are hooked only where they end."),
            ),
            (
                any(len(cage.bars) > 1 for level in levels for _placing, cage in level.beams),
                _("A dimension under a bond beam marks a lap of its bars."),
            ),
            (
                any(len(tier.storeys) > 1 for tiers, _crossings, _facing in self.alike for tier in tiers),
                _("Storeys that are alike are drawn once, with the first and the last of their levels."),
            ),
            (any(pier.fails for pier in piers), _("A wall named in red fails a check.")),
        )
        return legend([row[1:] for row in rows if row[0]], [text for shown, text in notes if shown], self.translate)


def _hanging(text: str, width: float) -> list[str]:
    """Its lines, all but the first indented, so that the marks stand out."""
    first, *rest = wrap(text, TEXT, width - width_of(_INDENT, TEXT))
    return [first, *(_INDENT + line for line in rest)]


def _width(tiers: Sequence[Tier]) -> float:
    left, right = reach_of(tiers)
    return right - left


def _height(tiers: Sequence[Tier]) -> float:
    return sum(tier.level.height for tier in tiers)


def _least_size(tiers: Sequence[Tier]) -> Point:
    return _width(tiers), max(tier.level.height for tier in tiers)


def _equivalents(axes: list[tuple[str, _Names]]) -> list[Text]:
    """The view has the names of the first axis's walls, and these lines give the others' in the same order."""
    rows = [(axis, [name for tier in names for name in tier]) for axis, names in axes]
    pairs = list(dict.fromkeys(zip(*(names for _axis, names in rows), strict=True)))
    return [
        _("Walls on axis {axis}: {names}", axis=axis, names=tuple(pair[index] for pair in pairs))
        for index, (axis, _names) in enumerate(rows if len(rows) > 1 and pairs else ())
    ]


def _remarks(tiers: Sequence[Tier]) -> list[Text]:
    low = [
        number
        for tier in tiers
        if any(hole.section.beam and hole.section.head > hole.section.soffit + 0.005 for hole in tier.level.holes)
        for number in tier.storeys
    ]
    text = _("{storeys}: the bond beam comes below the head of an opening. Lower the head.", storeys=storeys_text(low))
    return [text] if low else []
