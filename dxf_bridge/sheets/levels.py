"""What each storey of an axis holds, by distances along it. Equal values are drawn alike, whatever their names."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby

from dxf_bridge.sheets.axes import Axis
from dxf_bridge.sheets.sections import EndType, end_types
from engine.design.bar_layout.bond_beams import BeamCage, Span, beams_over
from engine.design.bar_layout.members import MemberLayout, Splice, column_faces
from engine.design.bar_layout.openings import OpeningSection, PlacedOpening
from engine.design.bar_layout.vertical_bars import VerticalBar, WallCage, cages_above, vertical_bars
from engine.design.detailing import CouplingType, WallLayout
from engine.design.members import MemberType, PlacedColumn
from engine.model.building import Storey
from engine.model.elements import LineLoad, Wall
from engine.text import Text

Placing = tuple[float, int]
"""Where a member starts along the axis, and 1 if it runs the same way, else -1."""


@dataclass(frozen=True)
class Column:
    """One storey of a tie-column, as an elevation sees it."""

    width: float
    type: MemberType
    joint: float
    splice: Splice | None
    above: Span
    """The faces of the one above, from its own first."""


@dataclass(frozen=True)
class Web:
    """The steel within one storey of a wall."""

    layout: WallLayout
    length: float
    height: float
    bars: tuple[VerticalBar, ...]


@dataclass(frozen=True)
class Pier:
    """One storey of a structural wall."""

    span: Span
    """Between the ends of its axis."""
    stations: tuple[float, ...]
    """Of its inner tie-columns."""
    panels: tuple[Span, ...]
    """Between its tie-columns."""
    thickness: float
    soffit: float
    under_beam: bool
    """Whether that is the soffit of a bond beam, rather than of the slab."""
    web: tuple[Placing, Web] | None
    steel: tuple[str, Text] | None
    """Its mark and what that stands for."""
    ends: tuple[str, ...]
    """The types of its first and last ends along the axis."""
    intermediate: tuple[Placing, BeamCage] | None
    fails: bool


@dataclass(frozen=True)
class Infill:
    """A stretch of non-structural wall."""

    span: Span
    soffit: float
    discontinuous: bool
    """It was drawn as structural, and no structural wall stands under it."""


@dataclass(frozen=True)
class Hole:
    """A door or a window."""

    span: Span
    section: OpeningSection
    clear: tuple[Span, ...]
    """Its stretches that no tie-column stands in."""
    framing: tuple[Placing, BeamCage] | None


@dataclass(frozen=True)
class Level:
    """One storey of an axis."""

    height: float
    piers: tuple[Pier, ...]
    columns: tuple[tuple[float, Column], ...]
    beams: tuple[tuple[Placing, BeamCage], ...]
    holes: tuple[Hole, ...]
    infills: tuple[Infill, ...]
    drawn_beams: tuple[Span, ...]
    coupling_beams: tuple[tuple[Placing, str, CouplingType], ...]

    @property
    def spans(self) -> list[Span]:
        """Of all that it holds."""
        return [
            *(each.span for each in self.piers),
            *(each.span for each in self.holes),
            *(each.span for each in self.infills),
            *self.drawn_beams,
            *((first, first + column.width) for first, column in self.columns),
            *(placed(placing, cage.reach) for placing, cage in self.beams),
        ]


@dataclass(frozen=True)
class Tier:
    """Consecutive storeys of an axis that are alike, and are drawn once."""

    storeys: tuple[int, ...]
    level: Level


def placed(placing: Placing, span: Span) -> Span:
    """A stretch of a member, as distances along the axis."""
    one, other = (round(placing[0] + placing[1] * at, 4) + 0.0 for at in span)
    return min(one, other), max(one, other)


def _hole(axis: Axis, laid: PlacedOpening) -> Hole:
    placing = axis.placing(laid.opening)
    clear = tuple(sorted(placed(placing, span) for span in laid.clear))
    return Hole(axis.span(laid.opening), laid.section, clear, (placing, laid.framing) if laid.framing else None)


class Levels:
    """Reads a design axis by axis."""

    def __init__(self, frame: MemberLayout, ends: Mapping[EndType, str]) -> None:
        self.frame, self.ends, self.design = frame, ends, frame.design
        self._infills = [self._non_structural(storey) for storey in frame.building.storeys]

    def of(self, axis: Axis) -> tuple[tuple[Tier, ...], tuple[tuple[str, ...], ...]]:
        """The tiers of an axis from the foundation up, and the names of each tier's piers."""
        walls: dict[int, list[Wall]] = defaultdict(list)
        for wall in sorted(axis.walls, key=axis.span):
            walls[wall.storey].append(wall)
        levels = [
            (storey.number, self._level(axis, storey, walls[storey.number]), tuple(w.id for w in walls[storey.number]))
            for storey in self.frame.building.storeys
        ]
        while not levels[-1][1].spans:
            levels.pop()
        alike = [
            (Tier(tuple(number for number, _level, _names in group), level), names)
            for (level, names), group in groupby(levels, lambda each: each[1:])
        ]
        return tuple(tier for tier, _names in alike), tuple(names for _tier, names in alike)

    def _non_structural(self, storey: Storey) -> list[tuple[LineLoad, float, bool]]:
        pieces = [piece for piece in storey.line_loads if piece.kind in ("partition", "unsupported")]
        discontinuous = {(each.start, each.end) for each in storey.discontinuous_walls}
        return [
            (
                piece,
                storey.height - (beam.depth if beam and under > piece.length / 2 else 0.0),
                (piece.start, piece.end) in discontinuous,
            )
            for piece, (beam, under) in zip(pieces, beams_over(self.frame.beams(storey.number), pieces), strict=True)
        ]

    def _level(self, axis: Axis, storey: Storey, walls: list[Wall]) -> Level:
        frame, names = self.frame, {wall.id for wall in walls}
        laid, openings, infills = frame.beams(storey.number), frame.openings(storey), self._infills[storey.number - 1]
        along = axis.holds([beam.run for beam in laid])
        beams = [beam for at, beam in enumerate(laid) if at in along or any(w.id in names for w in beam.run.walls)]
        columns = [seat.placed for wall in walls for seat in frame.columns_in(wall)]
        columns += [each for beam in beams for each in beam.columns]
        drawn = [piece for piece in storey.line_loads if piece.kind == "beam"]
        couplings = [beam for beam in frame.coupling_beams if beam.storey == storey.number and beam.walls[0] in names]
        holes = [_hole(axis, openings[at]) for at in axis.holds(storey.openings)]
        stretches = (infills[at] for at in axis.holds([piece for piece, _soffit, _discontinuous in infills]))
        seen = (self._column(axis, each) for each in {each.column.id: each for each in columns}.values())
        return Level(
            storey.height,
            tuple(self._pier(axis, wall) for wall in walls),
            tuple(sorted(seen, key=lambda each: each[0])),
            tuple(sorted(((axis.placing(beam.run), beam.cage) for beam in beams), key=lambda each: each[0])),
            tuple(sorted(holes, key=lambda each: each.span)),
            tuple(sorted((Infill(axis.span(each[0]), *each[1:]) for each in stretches), key=lambda each: each.span)),
            tuple(sorted(axis.span(drawn[at]) for at in axis.holds(drawn))),
            tuple(sorted((axis.placing(beam.axis), beam.name, beam.type) for beam in couplings)),
        )

    def _column(self, axis: Axis, column: PlacedColumn) -> tuple[float, Column]:
        frame, line = self.frame, axis.line
        (first, last), above = (
            column_faces(each, line.start, line.direction) for each in (column, frame.above(column) or column)
        )
        over = (round(above[0] - first, 3), round(above[1] - first, 3))
        return first, Column(round(last - first, 3), column.type, frame.joint(column), frame.splice(column), over)

    def _pier(self, axis: Axis, wall: Wall) -> Pier:
        frame, key, placing = self.frame, (wall.id, wall.storey), axis.placing(wall)
        beam, layout, (first, last) = frame.beam(wall), frame.layout(wall), frame.reach(wall)
        height, length, web, ends = frame.height(wall.storey), round(last - first, 4), None, []
        if layout and (layout.vertical or layout.horizontal or layout.zones or any(layout.ends)):
            bars = vertical_bars(WallCage(layout, 0.0, length), cages_above(frame, wall))
            web = (round(placing[0] + placing[1] * first, 4), placing[1]), Web(layout, length, height, bars)
            ends = [self.ends[end] if end else "" for end in end_types(wall, layout)][:: placing[1]]
        steel, worst = self.design.wall_steel.get(key), self.design.governing_checks.get(key)
        intermediate = frame.intermediate_beam(wall)
        return Pier(
            axis.span(wall),
            tuple(sorted(round(axis.line.locate(column.at)[0], 3) for column in wall.tie_columns[1:-1])),
            tuple(sorted(placed(placing, panel) for panel in frame.panels(wall))),
            wall.thickness,
            height - (beam.depth if beam else wall.type.spec.slab_thickness or 0.0),
            beam is not None,
            web,
            (steel.mark, steel.description) if steel else None,
            tuple(ends),
            (placing, intermediate) if intermediate else None,
            bool(worst and worst.status == "fail"),
        )
