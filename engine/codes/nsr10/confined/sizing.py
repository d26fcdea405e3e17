"""Chooses each tie-column's and bond beam's section and steel, with the same rules that then check them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats, Ints, Mask
from engine.calc.checks import PASSING_RATIO, Rule
from engine.calc.expression import Quantity, Scope
from engine.codes.nsr10.combinations import SEISMIC_CASES
from engine.codes.nsr10.confined import element_rules as m
from engine.codes.nsr10.confined import wall_rules as w
from engine.codes.nsr10.confined.bond_beam_checks import SECTION, Spans
from engine.codes.nsr10.confined.catalogue import MAX_WIDENING, altered, make_catalogue, material_values
from engine.codes.nsr10.confined.demands import Demands
from engine.codes.nsr10.materials.properties import FM, Materials
from engine.codes.nsr10.shear_walls.concrete_sections import BARS, DEPTH, FY, STEEL, WIDTH
from engine.codes.nsr10.shear_walls.symbols import CLEAR_HEIGHT, PU, VU
from engine.design.confining_elements import ConfiningGeometry, ConfiningLayout, min_column_sides
from engine.design.load_tables import HEIGHT, LENGTH, THICKNESS
from engine.design.option_search import Values
from engine.design.section_catalogue import Catalogue, Options
from engine.model.geometry import EPSILON
from engine.model.specs import Specs

COLUMN_PREFIX, BEAM_PREFIX = "C", "V"
_PROTRUSION_PRICE = 1.6
"""A member wider than its wall needs its own formwork and shows in the room."""
_SIZE_TOLERANCE = 0.003
_MAX_SPANNING_DEPTH = 0.30
"""The deepest bond beam that is chosen for its span alone."""
_CELLS_IN_CACHE = 60_000


@dataclass(frozen=True, eq=False)
class Reinforcement:
    frame: ConfiningLayout
    columns: Options
    beams: Options
    """A member is a whole run. `Frame.wall_beam` gives each wall's."""

    @property
    def sized(self) -> ConfiningGeometry:
        beams = (self.beams[side][self.frame.wall_beam] for side in (WIDTH, DEPTH))
        return ConfiningGeometry(self.frame, self.columns[WIDTH], self.columns[DEPTH], *beams)


def with_fixed_steel(options: Options, specs: Specs, prefix: str) -> Options:
    """The selection with the engineer's fixed values applied to its types, numbered in the catalogue's order."""
    used, chosen = np.unique(options.chosen, return_inverse=True)
    changes = [specs.fixed_steel(f"{prefix}{number}") for number in range(1, len(used) + 1)]
    if not any(changes):
        return options
    return Options(altered(options.catalogue, specs.confinement, used, changes), options.costs[:, used], chosen)


def minimum_sections(frame: ConfiningLayout) -> ConfiningGeometry:
    """The smallest sections that D.10.5.2 and D.10.6.2 allow, for weights alone."""
    width, depth = min_column_sides(frame)
    thickness = frame.beam_thickness[frame.wall_beam]
    beam_depth = np.maximum(frame.building.specs.confinement.beam_depth, m.LEAST_SECTION / thickness)
    return ConfiningGeometry(
        frame, width, np.maximum(np.maximum(depth, width), m.LEAST_SECTION / width), thickness, beam_depth
    )


def minimum_reinforcement(frame: ConfiningLayout) -> Reinforcement:
    spec, walls = frame.building.specs.confinement, frame.building.arrays
    width, depth = min_column_sides(frame)
    # Two end columns must leave room between them.
    room = -frame.column_max(-np.where(frame.lengthwise, walls.length[frame.seat_row] / 2, np.inf))
    drawn = zip(width[frame.outlined].tolist(), depth[frame.outlined].tolist(), strict=True)
    catalogue = make_catalogue(spec, frozenset(width.tolist()), frozenset(drawn))
    fits = _at_least(catalogue, width, depth) & (~frame.square[:, None] | (catalogue[WIDTH] == catalogue[DEPTH]))
    # Each cross-tie along the depth needs a pair of bars to grip.
    fits &= catalogue[BARS] >= np.minimum(4 + 2 * m.cross_ties(catalogue[DEPTH], spec.cover), 10)
    shallowest = np.where(fits, catalogue[DEPTH], np.inf).min(axis=1)
    fits &= catalogue[DEPTH] <= np.maximum(np.maximum(room, shallowest), 0.2)[:, None] + EPSILON
    return Reinforcement(frame, _options(catalogue, fits, width, np.ones(len(width))), minimum_beams(frame))


def minimum_beams(frame: ConfiningLayout) -> Options:
    """The types that each bond beam may take, with the cheapest chosen."""
    spec, width = frame.building.specs.confinement, frame.beam_thickness
    catalogue = make_catalogue(spec, frozenset(width.tolist()))
    fits = _at_least(catalogue, width, np.full(len(width), spec.beam_depth))
    fits &= catalogue[WIDTH] <= width[:, None] + MAX_WIDENING + EPSILON
    return _options(catalogue, fits, width, frame.beam_length)


def with_spans(ratios: Floats, beams: Options, spans: Spans, frame: ConfiningLayout) -> Floats:
    """These ratios, as [beam, type], raised to those of each bond beam's lateral spans.

    Where no type that fits can span they stay, so that the failure is shown on the beam that a builder would make.
    """
    if not spans.spans:
        return ratios
    catalogue, spec = beams.catalogue, frame.building.specs.confinement
    sideways = spans.ratios({quantity: catalogue[quantity] for quantity in SECTION}, material_values(spec), len(ratios))
    deep = catalogue[DEPTH] > max(_MAX_SPANNING_DEPTH, spec.beam_depth) + EPSILON
    spanning = (sideways <= PASSING_RATIO) & ~deep & np.isfinite(beams.costs)
    shallow_serves = (spanning & (ratios <= PASSING_RATIO)).any(axis=1) & sideways.any(axis=1)
    sideways[np.outer(shallow_serves, deep)] = np.inf
    return np.where(spanning.any(axis=1, keepdims=True), np.maximum(ratios, sideways), ratios)


def _at_least(catalogue: Catalogue, width: Floats, depth: Floats) -> Mask:
    return (catalogue[WIDTH] >= width[:, None] - 10 * EPSILON) & (catalogue[DEPTH] >= depth[:, None] - 10 * EPSILON)


def _options(catalogue: Catalogue, fits: Mask, width: Floats, length: Floats) -> Options:
    protrudes = catalogue[WIDTH] > width[:, None] + 0.005 + _SIZE_TOLERANCE
    costs = np.where(
        fits, np.outer(np.round(length, 4), catalogue.cost) * np.where(protrudes, _PROTRUSION_PRICE, 1.0), np.inf
    )
    return Options(catalogue, costs, costs.argmin(axis=1))


def resize(current: Reinforcement, demands: Demands, materials: Materials, may_shrink: bool) -> Reinforcement:
    sized = current.sized
    columns = current.columns.choose(_column_ratios(current.columns.catalogue, sized, demands, materials), may_shrink)
    in_plane = current.frame.beam_max(_beam_ratios(current.beams.catalogue, sized, demands))
    beams = current.beams.choose(with_spans(in_plane, current.beams, demands.spans, current.frame), may_shrink)
    unchanged = columns is current.columns and beams is current.beams
    return current if unchanged else Reinforcement(current.frame, columns, beams)


class _Trial:
    """Evaluates a rule for every member and type, once for each set of the values that it reads."""

    def __init__(self, catalogue: Catalogue, sized: ConfiningGeometry, lengthwise: Mask) -> None:
        self.catalogue = catalogue
        self.materials = material_values(sized.frame.building.specs.confinement)
        self.lengthwise = lengthwise

    def ratios(self, rule: Rule, reads: tuple[Quantity, ...], by_member: Mapping[Quantity, Floats]) -> Floats:
        first, inverse = self.catalogue.distinct(*reads)
        given: dict[Quantity, ArrayLike] = {quantity: self.catalogue[quantity][first] for quantity in reads}

        ratios = np.empty((len(self.lengthwise), len(first)), dtype=np.float32)
        # Members that lie alike share all that depends on the section alone.
        for lengthwise in (True, False):
            along, across = (self.catalogue[side][first] for side in (DEPTH, WIDTH)[:: 1 if lengthwise else -1])
            sides = {**given, **self.materials, m.ALONG: along, m.ACROSS: across, m.FACE_BARS: lengthwise}
            (members,) = np.nonzero(self.lengthwise == lengthwise)
            step = max(_CELLS_IN_CACHE // len(first), 1)
            for rows in (members[start : start + step] for start in range(0, len(members), step)):
                columns = {quantity: values[rows, None] for quantity, values in by_member.items()}
                ratios[rows] = rule.ratio(Scope({**sides, **columns}))
        return np.take(ratios, inverse, axis=1)


_READ_IN_SHEAR = (WIDTH, DEPTH, m.INSET, m.STIRRUP_AREA, m.SPACING)
_READ_IN_BENDING = (WIDTH, DEPTH, m.INSET, STEEL, BARS)


def _column_ratios(catalogue: Catalogue, sized: ConfiningGeometry, demands: Demands, materials: Materials) -> Floats:
    frame, walls = sized.frame, sized.frame.building.arrays
    rows = frame.seat_row
    trial = _Trial(catalogue, sized, frame.lengthwise)
    tension = demands.tension.max(axis=1)
    shear = Scope(
        {
            w.PANEL: sized.adjoining_panel,
            VU: demands.forces.shear[rows].max(axis=1),
            w.END_TO_END: sized.end_to_end[frame.seat_wall],
        }
    )
    ratios = trial.ratios(
        m.COLUMN_SHEAR, _READ_IN_SHEAR, {m.SHEAR_DEMAND: shear[w.COLUMN_SHEAR_DEMAND], m.TENSION: tension}
    )
    others: list[tuple[Rule, tuple[Quantity, ...], Values]] = [
        (m.COLUMN_TENSION, (m.TENSION_STRENGTH,), {m.TENSION: tension}),
        (m.COLUMN_COMPRESSION, (m.COMPRESSION_STRENGTH,), {m.COMPRESSION: demands.compression.max(axis=1)}),
    ]
    seismic, moments = demands.face_axial[:, SEISMIC_CASES], demands.face_moment
    for axial, moment in (
        (seismic.min(axis=1), moments.max(axis=1)),
        (seismic.max(axis=1), moments.max(axis=1)),
        (demands.face_axial.max(axis=1), moments.min(axis=1)),
    ):
        loads = {m.COLUMN_AXIAL: axial, m.FACE_LOAD_MOMENT: moment, m.SPAN: walls.height[rows]}
        others.append((m.OUT_OF_PLANE, _READ_IN_BENDING, loads))
    for rule, reads, by_seat in others:
        np.maximum(ratios, trial.ratios(rule, reads, by_seat), out=ratios)
    np.maximum(ratios, _axial_ratios(catalogue, sized, demands, materials), out=ratios)
    order = np.argsort(frame.seat_column, kind="stable")
    return np.maximum.reduceat(ratios[order], np.cumsum(frame.seats_of_column) - frame.seats_of_column)


def wall_geometry(frame: ConfiningLayout) -> dict[Quantity, Floats]:
    building, rows = frame.building, frame.rows
    walls = building.arrays
    return {
        THICKNESS: walls.thickness[rows],
        LENGTH: walls.length[rows],
        HEIGHT: walls.height[rows],
        CLEAR_HEIGHT: walls.height[rows] - building.specs.confinement.beam_depth,
        w.NET_SHARE: np.array([building.walls[row].type.spec.net_area or 1.0 for row in rows.tolist()]),
    }


def _axial_ratios(catalogue: Catalogue, sized: ConfiningGeometry, demands: Demands, materials: Materials) -> Floats:
    """Of each seat's wall if all its columns were of one type; zero where no steel can save the wall."""
    frame = sized.frame
    first, inverse = catalogue.distinct(STEEL)
    by_wall = {
        **wall_geometry(frame),
        FM: materials.per_wall([kind.strength for kind in materials.kinds])[frame.rows],
        PU: demands.forces.axial[frame.rows].max(axis=1),
    }
    steel = np.outer(np.bincount(frame.seat_wall), catalogue[STEEL][first])
    given = {quantity: values[:, None] for quantity, values in by_wall.items()}
    ratios = w.AXIAL.ratio(Scope({**given, FY: frame.building.specs.confinement.fy, w.WALL_STEEL: steel}))
    ratios[ratios.min(axis=1) > PASSING_RATIO] = 0.0
    return ratios.astype(np.float32)[frame.seat_wall][:, inverse]


def beam_forces(sized: ConfiningGeometry, demands: Demands) -> dict[Quantity, Floats]:
    """D.10.7-22 and 24: the greatest tension and shear that each wall's strut puts on the beams over and under it."""
    frame = sized.frame
    scope = Scope(
        {
            VU: demands.forces.shear[frame.rows].max(axis=1),
            w.PANEL: frame.wall_max(sized.panels),
            w.END_TO_END: sized.end_to_end,
            HEIGHT: frame.building.arrays.height[frame.rows],
        }
    )
    return {m.TENSION: scope[w.BEAM_TENSION_DEMAND], m.SHEAR_DEMAND: scope[w.BEAM_SHEAR_DEMAND]}


def pushing_harder(frame: ConfiningLayout, forces: Mapping[Quantity, Floats]) -> Ints:
    """The walls that ask more of the bond beam under them than the wall below does."""
    harder = np.any([force > force[frame.wall_below] + EPSILON for force in forces.values()], axis=0)
    return np.nonzero(harder & (frame.wall_below >= 0))[0]


def _beam_ratios(catalogue: Catalogue, sized: ConfiningGeometry, demands: Demands) -> Floats:
    """Of the beam on each wall, as [wall, type], under that wall's strut and those of the walls that stand on it."""
    frame, forces = sized.frame, beam_forces(sized, demands)
    trial = _Trial(catalogue, sized, np.ones(len(frame.rows), dtype=bool))
    ratios = np.maximum(
        trial.ratios(m.BEAM_SHEAR, _READ_IN_SHEAR, forces), trial.ratios(m.BEAM_TENSION, (m.TENSION_STRENGTH,), forces)
    )
    upper = pushing_harder(frame, forces)
    for below, own in zip(frame.wall_below[upper].tolist(), ratios[upper], strict=True):
        np.maximum(ratios[below], own, out=ratios[below])
    return ratios
