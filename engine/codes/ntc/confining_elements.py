"""Tie-columns and bond beams: their sections, bars and stirrups, and the steel in each wall's joints."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from engine.calc.checks import Subject
from engine.calc.expression import Quantity, Scope, minimum
from engine.calc.table import Table
from engine.codes.ntc import symbols as s
from engine.codes.ntc.bond_beams import DEPTH, WIDTH, design_bond_beams
from engine.codes.ntc.edition import MasonryRules
from engine.codes.ntc.seismic_analysis import SeismicAnalysis
from engine.codes.ntc.settings import ReinforcementSpec, section
from engine.codes.ntc.sizing import BAR_OPTIONS, Steel
from engine.codes.ntc.units import CM, CM2
from engine.codes.ntc.wall_geometry import WallGeometry, drawn_size
from engine.codes.ntc.wall_rules import column_rules, detail
from engine.codes.ntc.wall_table import WallSheet
from engine.design.members import (
    OUTLINE_TOLERANCE,
    EndZone,
    MemberType,
    PlacedColumn,
    WallReinforcement,
    enlarged_column_warning,
)
from engine.design.results import SCHEDULE_SHEET
from engine.messages import Message
from engine.model.building import Building
from engine.model.elements import TieColumn
from engine.model.geometry import EPSILON
from engine.text import Text, _
from engine.units import Unit

_STIRRUP_SIZE = Quantity("Φ", _("Stirrup size"), Unit(s.BAR_SIZE.unit.label, decimals=0))
_SPACING = Quantity("s", _("Stirrup spacing"), CM)
_THINNEST = Quantity("t", _("Thinnest wall that it serves"), CM)
_STIRRUP_AREA = s.in_kgf(
    "Asc", _("Area of two stirrup legs"), CM2, "", 2 * math.pi / 4 * (_STIRRUP_SIZE * s.EIGHTH) ** 2
)
_LEAST_STIRRUP = s.in_kgf("min Asc", s.LEAST, CM2, "", 1000 * _SPACING / (s.FYT * minimum(WIDTH, DEPTH)))
_WIDEST_SPACING = s.in_kgf("max s", s.GREATEST, CM, "", minimum(1.5 * _THINNEST, 20))
_SPACING_STEP = 0.025
_ANCHORAGE = 0.2
"""The hook at each end of a wire, for quantities."""


@dataclass(frozen=True, order=True)
class _Section:
    width: float
    depth: float
    bars: int
    size: int
    thinnest: float
    end_zone: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Members:
    columns: tuple[PlacedColumn, ...]
    bond_beams: dict[tuple[str, int], MemberType]
    tables: list[Table]


class _Detailer:
    def __init__(self, masonry: MasonryRules, context: Table) -> None:
        self.masonry, self.context = masonry, context
        self.materials = {quantity: float(context[quantity].values[0]) for quantity in (s.FC, s.FY, s.FYT)}
        self.least_bars = cache(self._least_bars)

    def _least_bars(self, width: float, depth: float) -> tuple[int, int]:
        least = s.in_kgf("", s.LEAST, CM2, "", self.masonry.least_column_steel(WIDTH, DEPTH))
        counts, sizes = np.array(BAR_OPTIONS).T
        scope = Scope({**self.materials, WIDTH: width, DEPTH: depth, s.BARS: counts, s.BAR_SIZE: sizes})
        return BAR_OPTIONS[int((scope[s.AS] >= scope[least] * (1 - EPSILON)).argmax())]

    def _stirrups(self, member: _Section) -> tuple[int, float]:
        """No. 2 unless they would lie closer than 10 cm."""
        for size in (2, 3):
            given = {WIDTH: member.width, DEPTH: member.depth, _THINNEST: member.thinnest, _STIRRUP_SIZE: size}
            scope = Scope({**self.materials, **given, _SPACING: 1.0})
            widest = min(float(scope[_STIRRUP_AREA] / scope[_LEAST_STIRRUP]), float(scope[_WIDEST_SPACING]))
            if widest >= 0.1:
                break
        return size, round(max(math.floor(widest / _SPACING_STEP + EPSILON), 1) * _SPACING_STEP, 3)

    def schedule(
        self, members: set[_Section], name: str, title: Text, prefix: str
    ) -> tuple[dict[_Section, MemberType], Table]:
        kinds = {member: self._type(member) for member in sorted(members)}
        thinnest: dict[MemberType, float] = {}
        for member, kind in kinds.items():
            thinnest[kind] = min(member.thinnest, thinnest.get(kind, math.inf))
        named = {kind: replace(kind, name=f"{prefix}{number}") for number, kind in enumerate(thinnest, 1)}
        types = list(named.values())
        subjects = [Subject(member=kind.name) for kind in types]
        note = _("The steel of a tie-column is that of the walls that end in it. Change it on the sheet of walls.")
        table = Table(
            f"{name}-types", title, SCHEDULE_SHEET, subjects, _("Type"), [self.context], note if prefix == "C" else None
        )
        fields = {WIDTH: "width", DEPTH: "depth", s.BARS: "bars", s.BAR_SIZE: "bar_size"}
        fields |= {_STIRRUP_SIZE: "stirrup_size", _SPACING: "stirrup_spacing"}
        values = {quantity: [getattr(kind, field) for kind in types] for quantity, field in fields.items()}
        table.add(_("Section"), values | {_THINNEST: list(thinnest.values())}, [s.AS])
        clause = self.masonry.clauses["stirrups"]
        for rule in (
            *column_rules(f"{name}-type", self.masonry, WIDTH, DEPTH, _STIRRUP_SIZE)[::2],
            detail(f"{name}-stirrup-area", _("Area of stirrups"), clause, _LEAST_STIRRUP, _STIRRUP_AREA),
            detail(f"{name}-stirrups", _("Stirrup spacing"), clause, _SPACING, _WIDEST_SPACING),
        ):
            table.check(rule)
        if any(kind.remark for kind in types):
            table.add(_("End zones"), words={_("Stirrups"): [kind.remark or "" for kind in types]})
        return {member: named[kind] for member, kind in kinds.items()}, table

    def _type(self, member: _Section) -> MemberType:
        size, spacing = self._stirrups(member)
        zone = None
        if member.end_zone and member.end_zone[0] < spacing:
            closer, length = member.end_zone
            zone = EndZone(closer, length)
        area = float(Scope({s.BARS: member.bars, s.BAR_SIZE: member.size})[s.AS])
        return MemberType("", member.width, member.depth, member.bars, member.size, size, spacing, area, zone)


def _area(bars: tuple[int, int]) -> int:
    return bars[0] * bars[1] ** 2


def detail_members(
    earthquake: SeismicAnalysis, sheet: WallSheet, steel: Steel, layout: WallGeometry, context: Table
) -> Members:
    """A tie-column that several walls end in takes the section and the steel of the one that needs most."""
    building = earthquake.response.building
    masonry, walls = sheet.rules.masonry, building.walls
    detailer = _Detailer(masonry, context)
    bars = list(zip(*(sheet[quantity].astype(int).tolist() for quantity in (s.BARS, s.BAR_SIZE)), strict=True))
    fixed = (steel.fixed[s.BARS] | steel.fixed[s.BAR_SIZE]).tolist()
    least = np.maximum(building.arrays.thickness, masonry.least_column_depth * CM.size).tolist()
    end_depth = np.maximum(sheet[s.HC], least).tolist()
    strengths, courses = sheet[s.VM].tolist(), layout.given[s.COURSE].tolist()
    seats: dict[TieColumn, list[tuple[float, float, int, bool]]] = defaultdict(list)
    for row, wall in enumerate(walls):
        for index, column in enumerate(wall.tie_columns):
            at_end = index in (0, len(wall.tie_columns) - 1)
            depth = max(end_depth[row] if at_end else least[row], drawn_size(column, wall.direction))
            seats[column].append((round(depth, 4), wall.thickness, row, at_end))
    sections, places = {}, {}
    for column, own in seats.items():
        depth, _thickness, row, _at_end = max(own)
        dx, dy = direction = walls[row].direction
        width = drawn_size(column, (-dy, dx))
        for along, thickness, other, _end in own:
            ox, oy = walls[other].direction
            crosses = abs(ox * dx + oy * dy) < math.sqrt(0.5)
            width = max(width, (along if along > least[other] + EPSILON else 0.0) if crosses else thickness)
            depth = max(depth, thickness if crosses else along)
        width, depth = round(width, 4), round(depth, 4)
        ends = [other for _along, _t, other, at_end in own if at_end]
        wanted = [bars[other] for other in ends]
        if not (ends and all(fixed[other] for other in ends)):
            wanted.append(detailer.least_bars(width, depth))
        rows = [seat[2] for seat in own]
        zone = masonry.end_zones(
            max(strengths[other] for other in rows),
            building.heights[column.storey - 1],
            depth,
            min(courses[other] for other in rows),
        )
        thinnest = min(seat[1] for seat in own)
        count, size = max(wanted, key=_area)
        sections[column] = _Section(width, depth, count, size, thinnest, zone or ())
        places[column] = _centre(building, column, row, depth, len(own) == 1), direction
    column_types, column_table = detailer.schedule(set(sections.values()), "tie-column", _("Types of tie-column"), "C")
    runs = design_bond_beams(earthquake, layout.beam_depth, detailer.least_bars, context)
    beams = {
        run: _Section(run.width, run.depth, run.bars, run.size, run.thinnest) for run in set(runs.sections.values())
    }
    beam_types, beam_table = detailer.schedule(set(beams.values()), "bond-beam", _("Types of bond beam"), "V")
    return Members(
        tuple(
            PlacedColumn(column, column_types[sections[column]], *places[column])
            for storey in building.storeys
            for column in storey.tie_columns
            if column in sections
        ),
        {(wall.id, wall.storey): beam_types[beams[runs.sections[wall.id, wall.storey]]] for wall in walls},
        [column_table, beam_table, *runs.tables],
    )


def enlarged(members: Members) -> list[Message]:
    return [
        enlarged_column_warning(placed.column, placed.type.width, placed.type.depth)
        for placed in members.columns
        if placed.column.drawn_outline
        and (
            placed.type.depth > drawn_size(placed.column, placed.direction) + OUTLINE_TOLERANCE
            or placed.type.width
            > drawn_size(placed.column, (-placed.direction[1], placed.direction[0])) + OUTLINE_TOLERANCE
        )
    ]


def _centre(building: Building, column: TieColumn, row: int, depth: float, alone: bool) -> tuple[float, float]:
    """A column at a wall's free end lies within the wall."""
    if not alone or column.drawn_outline:
        return column.at
    wall = building.walls[row]
    half, (along, aside) = min(depth, wall.length) / 2, wall.locate(column.at)
    return wall.point_at(min(max(along, half), wall.length - half), aside)


def wall_steel(building: Building, sheet: WallSheet) -> dict[tuple[str, int], WallReinforcement]:
    """Walls with equal end bars and equal horizontal steel share a mark."""
    kind = section(building.specs, ReinforcementSpec).horizontal
    quantities = (s.BARS, s.BAR_SIZE, s.WIRES, s.WIRE_SIZE, s.WIRE_SPACING)
    table = np.round(np.column_stack([sheet[quantity] for quantity in quantities]), 6)
    table[sheet[s.PH] <= 0, 2:] = 0
    distinct, of_wall = np.unique(table, axis=0, return_inverse=True)
    described = [_describe(kind, *row) for row in distinct.tolist()]
    arrays = building.arrays
    # A mesh has as much steel upright as level.
    length = 2 * arrays.length if kind == "mesh" else arrays.length + 2 * _ANCHORAGE
    volumes = sheet[s.PH] * arrays.thickness * arrays.height * length
    data = zip(table.tolist(), *(values.tolist() for values in (sheet[s.AS], sheet[s.HC], sheet[s.PH])), strict=True)
    return {
        (wall.id, wall.storey): WallReinforcement(
            f"R{mark + 1}",
            described[mark],
            {
                "bars": int(bars),
                "bar_size": int(size),
                "steel_area": round(area, 10),
                "tie_column_depth": round(depth, 4),
                "horizontal": kind if wires else None,
                "wires": int(wires),
                "wire_size": wire or None,
                "wire_spacing": spacing or None,
                "horizontal_ratio": round(ratio, 8),
            },
            bar_volume=volume,
        )
        for wall, mark, volume, ((bars, size, wires, wire, spacing), area, depth, ratio) in zip(
            building.walls, of_wall.ravel().tolist(), volumes.tolist(), data, strict=True
        )
    }


def _describe(kind: str, bars: float, size: float, wires: float, wire: float, spacing: float) -> Text:
    ends = _("{bars:g} #{size:g} at each end", bars=bars, size=size)
    if not wires:
        return ends
    words = {"ends": ends, "wires": wires, "diameter": wire * s.EIGHTH * 10, "spacing": spacing / CM.size}
    if kind == "mesh":
        return _("{ends}; mesh of {diameter:.1f} mm at {spacing:.3g} cm, faces: {wires:g}", **words)
    return _("{ends}; {wires:g} × {diameter:.1f} mm in the joints at {spacing:.3g} cm", **words)
