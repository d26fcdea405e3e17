"""A house under Title E: as information beside Title D, or as the method that governs."""

from itertools import pairwise

import numpy as np

from engine.calc.checks import PASSING_RATIO, Rule, Subject
from engine.calc.expression import Quantity, Scope, maximum
from engine.calc.table import Column, Given, Table
from engine.codes.nsr10.confined import element_rules, wall_rules
from engine.codes.nsr10.confined.bond_beam_checks import ring_messages
from engine.codes.nsr10.hazard.site import Site
from engine.codes.nsr10.materials.properties import Materials
from engine.codes.nsr10.seismic.analysis import SeismicAnalysis
from engine.codes.nsr10.seismic.force_tables import DIRECTIONS
from engine.codes.nsr10.settings import title_e_spec
from engine.codes.nsr10.shear_walls.concrete_sections import FC, FY
from engine.codes.nsr10.shear_walls.symbols import CLEAR_HEIGHT
from engine.codes.nsr10.title_e import rules as r
from engine.codes.nsr10.title_e.confining_elements import bond_beam_tables, prescribed_beams, prescribed_columns
from engine.codes.nsr10.title_e.cross_walls import supported_spans
from engine.codes.nsr10.title_e.openings import find_runs
from engine.codes.nsr10.title_e.wall_lengths import WallSums, flexible_floor_share, lengths_to_the_roof, wall_sums
from engine.design.bond_beams.runs import bond_beam_runs, open_rings
from engine.design.confining_elements import ConfiningLayout, drawn_sections
from engine.design.load_tables import HEIGHT, LENGTH, THICKNESS, wall_subjects
from engine.design.members import MemberType, PlacedColumn
from engine.messages import Level, Message
from engine.model.building import Building
from engine.model.geometry import CONTACT, EPSILON
from engine.text import Text, _
from engine.units import MPA

SHEET = _("Title E")
_MEETS = {True: _("meets"), False: _("does not meet")}


class _Tables:
    """Rules become checks where Title E governs, and otherwise ratios that no verdict reads."""

    def __init__(self, binding: bool) -> None:
        self.binding = binding
        self.tables: list[Table] = []
        self.unmet: list[Rule] = []

    def start(self, key: str, title: Text, subjects: list[Subject], member: Text | None = None) -> Table:
        self.tables.append(Table(f"title-e-{key}", title, SHEET, subjects, member, transposed=not subjects[0].storey))
        return self.tables[-1]

    def apply(self, rule: Rule, given: Given | None = None) -> None:
        table = self.tables[-1]
        limits = {side: r.LIMITS[side] for side in (rule.demand, rule.capacity) if side in r.LIMITS}
        values = {**(given or {}), **limits}
        columns = (column for group in table.groups for column in group.columns if isinstance(column, Column))
        known = {column.quantity: column.values for column in columns}
        ratios = np.broadcast_to(rule.ratio(Scope(known | values)), len(table.subjects))  # type: ignore[arg-type]
        if (ratios > PASSING_RATIO).any():
            self.unmet.append(rule)
        if self.binding:
            table.check(rule, values)
            return
        ratio = Quantity("", _("Ratio"), clause=rule.clause, equation=rule.demand / maximum(rule.capacity, 0.001))
        table.add(
            rule.label, values, [ratio], {_("Title E"): [_MEETS[each] for each in (ratios <= PASSING_RATIO).tolist()]}
        )


def title_e_governs(site: Site, frame: ConfiningLayout) -> bool:
    """Whether Title E was asked to govern, and the building is in its scope."""
    if not title_e_spec(frame.building.specs).governs:
        return False
    made = _Tables(True)
    _scope(made, frame.building, site, frame)
    return not made.unmet


def check_house(
    earthquake: SeismicAnalysis, frame: ConfiningLayout, materials: Materials
) -> tuple[list[Table], list[Message]]:
    """The tables of Title E and its messages; none for a building out of scope that did not ask for it."""
    building, site = frame.building, earthquake.site
    binding = bool(title_e_spec(building.specs).governs)
    made = _Tables(binding)
    _scope(made, building, site, frame)
    if made.unmet:
        text = _(
            "Title E was asked to govern, but the building is outside its scope: {rules}. Titles A and D were applied.",
            rules=_listed(made.unmet),
        )
        return (made.tables, [Message("warning", "title-e-scope", text)]) if binding else ([], [])
    _materials(made, building)
    for kind, rule in r.REGULARITY.items():
        found = next(item for item in earthquake.irregularities if item.type == kind)
        made.apply(rule, {rule.demand: found.figure, rule.capacity: found.limit})
    sums = wall_sums(building)
    _lengths(made, sums, site)
    _openings(made, building)
    _walls(made, building, site, frame)
    if open_rings(building):
        made.unmet.append(r.RING)
    if binding:
        text = _("Title E governs: the house is checked by its rules alone. Loads and forces are for information.")
    elif made.unmet:
        unmet = _listed(made.unmet)
        text = _("For information, the house does not meet Title E: {rules}. Titles A and D decide.", rules=unmet)
    else:
        text = _("For information, the house meets the rules of Title E that Aparejo checks. Titles A and D decide.")
    # Lengths and symmetry come first: they are what a permit office recomputes.
    scope, lengths, *rest = made.tables
    lengths.note = text
    messages = [Message("info", "title-e", text), *_balance_messages(sums, "warning" if binding else "info")]
    if binding:
        spans, weak = supported_spans(frame, earthquake, materials)
        rest += bond_beam_tables(frame, spans)
        messages += [*_stopping_messages(building), *_joint_messages(building), *_mortar_messages(building)]
        messages += [*ring_messages(frame), *(line.message for line in weak)]
    return [lengths, *rest, scope], messages


def _listed(rules: list[Rule]) -> tuple[Text, ...]:
    return tuple(_("{what} ({clause})", what=rule.label, clause=rule.clause) for rule in rules)


def _mortar_messages(building: Building) -> list[Message]:
    if all(wall.type.spec.fcp for wall in building.walls):
        return []
    text = _(
        "f'cp is not given, so the mortar is not checked. Specify mortar of at least {least:g} MPa (E.3.3.1).",
        least=r.LEAST_MORTAR / MPA.size,
    )
    return [Message("warning", "mortar-strength", text)]


def _aa(site: Site) -> float:
    return max(site.aa, site.place.aa if site.place else 0.0)


def _scope(made: _Tables, building: Building, site: Site, frame: ConfiningLayout) -> None:
    made.start("scope", _("Scope, materials and regularity"), [Subject()])
    figures = {
        r.STOREYS: len(building.storeys),
        r.USE: ("I", "II", "III", "IV").index(site.spec.use_group) + 1,
        r.BUILT_AREA: sum(storey.area for storey in building.storeys),
        r.DWELLINGS: title_e_spec(building.specs).dwellings or 1,
        r.HAZARD: _aa(site),
        r.SYSTEMS: 1 + (len(frame.rows) < len(building.walls)),
        r.FLOOR: flexible_floor_share(building),
        r.LOAD: max(
            sum((slab.dead + slab.live) * slab.shape.area for slab in storey.slabs) / storey.area
            for storey in building.storeys
        ),
    }
    for rule, figure in figures.items():
        made.apply(rule, {rule.demand: figure})


def _materials(made: _Tables, building: Building) -> None:
    made.apply(r.CONCRETE, {FC: building.specs.confinement.fc})
    made.apply(r.STEEL, {FY: building.specs.confinement.fy})
    if mortars := [wall.type.spec.fcp for wall in building.walls if wall.type.spec.fcp]:
        made.apply(r.MORTAR, {r.MORTAR_STRENGTH: min(mortars)})


def _lengths(made: _Tables, sums: list[WallSums], site: Site) -> None:
    factor = next(factor for aa, factor in r.WALL_FACTORS.items() if _aa(site) <= aa + EPSILON)
    subjects = [Subject(storey=each.storey, member=DIRECTIONS[each.axis]) for each in sums]
    made.start("lengths", _("Title E: length and symmetry of the walls"), subjects, _("Direction"))
    least = {
        r.WALL_FACTOR: factor,
        r.AREA: [each.area for each in sums],
        r.MEAN_THICKNESS: [each.thickness for each in sums],
        r.WALL_LENGTH: [each.to_the_roof for each in sums],
    }
    made.apply(r.ENOUGH_WALL, least)
    spread = {
        r.STRUCTURAL_LENGTH: [each.length for each in sums],
        r.FIRST_MOMENT: [each.first_moment for each in sums],
        r.BREADTH: [each.breadth for each in sums],
    }
    made.apply(r.SYMMETRY, spread)
    made.apply(r.ONE_PLANE, {r.IN_ONE_PLANE: [each.in_one_plane for each in sums]})


def _balance_messages(sums: list[WallSums], level: Level) -> list[Message]:
    """E.1.3.2 gives no figure, so it is reported and decides nothing."""
    half = len(sums) // 2
    return [
        Message(
            level,
            "title-e-unequal-walls",
            _(
                "This storey has {x:.1f} m of wall along x and {y:.1f} m along y. E.1.3.2 asks for about the same "
                "length both ways. To meet it, add walls in the shorter direction.",
                x=in_x.length,
                y=in_y.length,
            ),
            storey=in_x.storey,
        )
        for in_x, in_y in zip(sums[:half], sums[half:], strict=True)
        if min(in_x.length, in_y.length) < r.MIN_LENGTH_BALANCE * max(in_x.length, in_y.length) - EPSILON
    ]


def _joint_messages(building: Building) -> list[Message]:
    """E.1.3.4.3.1 only suggests the joint."""
    width, length = np.sort(np.ptp(building.arrays.ends.reshape(-1, 2) @ building.axes.T, axis=0)).tolist()
    text = _(
        "The house measures {length:.1f} × {width:.1f} m. E.1.3.4.3.1 suggests a seismic joint in a plan that is over "
        "three times as long as it is wide.",
        length=length,
        width=width,
    )
    return [Message("warning", "title-e-long-plan", text)] if length > r.MAX_ELONGATION * width + EPSILON else []


def _stopping_messages(building: Building) -> list[Message]:
    lost = building.arrays.length - lengths_to_the_roof(building)
    return [
        Message(
            "info",
            "title-e-wall-stops",
            _(
                "{length:.2f} m of wall {wall} stop under the upper floor. They are structural in their storey "
                "(E.3.1.2), but only walls that reach the roof count towards the least length (E.3.6.5).",
                length=length,
                wall=wall.id,
            ),
            wall.middle,
            storey=wall.storey,
        )
        for wall, length in zip(building.walls, lost.tolist(), strict=True)
        if length > CONTACT
    ]


def _openings(made: _Tables, building: Building) -> None:
    storeys = zip(building.storeys, bond_beam_runs(building), strict=True)
    runs = [run for storey, bond_beams in storeys for run in find_runs(storey, bond_beams)]
    if not runs:
        return
    subjects = [Subject(run.wall.id, run.wall.storey, at=run.wall.middle) for run in runs]
    table = made.start("openings", _("Openings, by the first wall of each run"), subjects)
    heights = [building.heights[run.wall.storey - 1] for run in runs]
    table.add(_("Run of wall"), {LENGTH: [run.length for run in runs], HEIGHT: heights})
    needed, pier = np.array([run.tightest_pier for run in runs]).T
    figures: tuple[Given, ...] = (
        {r.OPEN_AREA: [run.open_area for run in runs]},
        {r.OPEN_LENGTH: [run.open_length for run in runs]},
        {r.PIER_NEEDED: needed, r.PIER: pier},
        {r.CLOSED_ENDS: [run.closed_ends for run in runs]},
    )
    for rule, given in zip(r.OPENINGS, figures, strict=True):
        made.apply(rule, given)


def _walls(made: _Tables, building: Building, site: Site, frame: ConfiningLayout) -> None:
    arrays, storeys = building.arrays, len(building.storeys)
    table = made.start("walls", _("Thickness and confinement of each wall"), wall_subjects(building))
    table.add(_("Geometry"), {THICKNESS: arrays.thickness, HEIGHT: arrays.height})
    least = [wall_rules.least_thickness(wall.storey, storeys, site.hazard) for wall in building.walls]
    made.apply(r.THICK_ENOUGH, {wall_rules.LEAST_THICKNESS: least})
    made.apply(r.SLENDERNESS, {CLEAR_HEIGHT: arrays.height - building.specs.confinement.beam_depth})
    present = [[column for column in wall.tie_columns if column.origin != "missing"] for wall in building.walls]
    gaps = [
        max(far - near for near, far in pairwise([0.0, *(wall.locate(each.at)[0] for each in columns), wall.length]))
        for wall, columns in zip(building.walls, present, strict=True)
    ]
    made.apply(r.COLUMN_SPACING, {wall_rules.WIDEST_GAP: gaps})
    needed = [len(wall.tie_columns) for wall in building.walls]
    made.apply(
        r.COLUMN_PLACEMENT, {wall_rules.COLUMNS_NEEDED: needed, wall_rules.COLUMNS_PRESENT: list(map(len, present))}
    )
    drawn = drawn_sections(frame)[frame.seat_column]
    if (outlined := drawn.any(axis=1)).any():
        thickness = np.floor(arrays.thickness * 200 + 1e-3) / 200
        areas = np.where(outlined, drawn.prod(axis=1), element_rules.LEAST_SECTION)
        sides = np.where(outlined, np.where(frame.parallel, drawn[:, 0], drawn[:, 1]), thickness[frame.seat_row])
        made.apply(r.COLUMN_AREA, {r.COLUMN_SECTION: [areas[seats].min() for seats in frame.seats_of_wall]})
        narrowest = [sides[seats].min() for seats in frame.seats_of_wall]
        made.apply(r.COLUMN_WIDTH, {r.WALL_SIDE: thickness, r.COLUMN_SIDE: narrowest})


def prescribed_members(
    frame: ConfiningLayout, earthquake: SeismicAnalysis, materials: Materials
) -> tuple[tuple[PlacedColumn, ...], dict[tuple[str, int], MemberType]]:
    """E.4.3 and E.4.4: the tie-columns, and the bond beam of each wall by its id and storey."""
    spans, _weak = supported_spans(frame, earthquake, materials)
    return prescribed_columns(frame), prescribed_beams(frame, spans)
