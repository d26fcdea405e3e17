"""Where a load on a wall or a beam ends up: each beam hands its reactions to the walls and beams under it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from engine.arrays import Floats, Ints, sum_by
from engine.model.building import Storey
from engine.model.elements import Beam
from engine.model.geometry import CONTACT, EPSILON, endpoints

MIN_BACKSPAN = 0.5
"""A support nearer than this behind the root of a cantilever is a part of that root."""


@dataclass(frozen=True)
class BeamSupport:
    """A place along a beam where it rests, in equal shares on these walls or on these beams."""

    distance: float
    walls: tuple[int, ...] = ()
    beams: tuple[tuple[Beam, float], ...] = ()
    """Each with the distance along it."""


@dataclass(frozen=True, eq=False)
class Reactions:
    """What a storey's supports take. The last axis of each array is the kind of load."""

    axial: Floats
    moment: Floats
    """In each wall's plane, from beams that cantilever from it. Positive presses on the wall's end."""
    on_beams: dict[Beam, tuple[Floats, Floats]]
    """The point loads on each beam, those of other beams included: distances from its start, and loads."""


class FloorSupports:
    """A storey's supports: its walls first, then each beam that rests on something."""

    def __init__(self, storey: Storey) -> None:
        self.walls = storey.walls
        self.over_walls: dict[Beam, list[tuple[float, float]]] = {}
        """The stretches of each beam that lie along a wall."""
        self.supports_of = self._settle(storey.beams)
        """In an order in which a beam comes after those that carry it."""
        self.beams = [beam for beam in storey.beams if beam in self.supports_of]
        self.loose_beams = [beam for beam in storey.beams if beam not in self.supports_of]
        self.ends = endpoints([*self.walls, *self.beams])
        self.lines = shapely.linestrings(self.ends)
        self.half_widths = np.array([wall.thickness for wall in self.walls] + [beam.width for beam in self.beams]) / 2

    @cached_property
    def tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.lines)

    @cached_property
    def lengths(self) -> Floats:
        return np.asarray(np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1))

    @cached_property
    def directions(self) -> Floats:
        return (self.ends[:, 1] - self.ends[:, 0]) / self.lengths[:, None]

    def offsets(self, supports: Ints, points: Floats) -> tuple[Floats, Floats]:
        """How far each point lies to the left of its support's line, and beyond the support's ends."""
        (x, y), (dx, dy) = (points - self.ends[supports, 0]).T, self.directions[supports].T
        along = x * dx + y * dy
        return y * dx - x * dy, np.maximum(0, np.maximum(-along, along - self.lengths[supports]))

    def reactions(self, supports: Ints, points: Floats, loads: Floats) -> Reactions:
        """Of `loads`, given as [load, kind], each on a support at a point."""
        count = len(self.walls)
        on_wall = supports < count
        axial = sum_by(supports[on_wall], loads[on_wall], count)
        moment = np.zeros_like(axial)
        applied: dict[Beam, list[tuple[Floats, Floats]]] = {}
        for support, beam in enumerate(self.beams, count):
            chosen = supports == support
            applied[beam] = [((points[chosen] - beam.start) @ beam.direction, loads[chosen])]
        on_beams = {}
        for beam, rests in reversed(self.supports_of.items()):
            distances, carried = map(np.concatenate, zip(*applied[beam], strict=True))
            on_beams[beam] = distances, carried
            shares, levers = _lever_rule(np.array([rest.distance for rest in rests]), distances)
            for rest, force, fixed_end in zip(rests, shares @ carried, levers @ carried, strict=True):
                for wall in rest.walls:
                    axial[wall] += force / len(rest.walls)
                    moment[wall] += fixed_end * (self.directions[wall] @ beam.direction) / len(rest.walls)
                for other, at in rest.beams:
                    applied[other].append((np.array([at]), force[None] / len(rest.beams)))
        return Reactions(axial, moment, on_beams)

    def _settle(self, beams: tuple[Beam, ...]) -> dict[Beam, list[BeamSupport]]:
        """Beams held at both ends come first, so that those resting on them can follow; cantilevers come last."""
        on_walls = self._wall_supports(beams)
        neighbours = _neighbours(beams)
        settled: dict[Beam, list[BeamSupport]] = {}
        while len(settled) < len(beams):
            held: dict[tuple[bool, bool], dict[Beam, list[BeamSupport]]] = {}
            for beam in beams:
                if beam in settled:
                    continue
                rests, free_ends, waits = list(on_walls[beam]), 0, False
                for distance, others in zip((0.0, beam.length), neighbours[beam], strict=True):
                    if any(abs(rest.distance - distance) <= 2 * CONTACT for rest in on_walls[beam]):
                        continue
                    under = tuple((other, at) for other, at in others if other in settled)
                    rests += [BeamSupport(distance, beams=under)] if under else []
                    free_ends += not under
                    waits |= not under and any(CONTACT < at < other.length - CONTACT for other, at in others)
                if rests:
                    held.setdefault((waits, free_ends > 0), {})[beam] = sorted(rests, key=lambda rest: rest.distance)
            if not held:
                break
            settled |= held[min(held)]
        return settled

    def _wall_supports(self, beams: tuple[Beam, ...]) -> dict[Beam, list[BeamSupport]]:
        tree = shapely.STRtree(shapely.linestrings(endpoints(self.walls)))
        reach = max(wall.thickness for wall in self.walls) / 2 + CONTACT + EPSILON
        rests = {}
        for beam in beams:
            line = shapely.LineString([beam.start, beam.end])
            touching: dict[float, list[int]] = {}
            self.over_walls[beam] = []
            for index in tree.query(line, "dwithin", reach).tolist():
                wall = self.walls[index]
                if line.distance(tree.geometries[index]) > wall.thickness / 2 + CONTACT + EPSILON:
                    continue
                (first, first_aside), (last, last_aside) = beam.locate(wall.start), beam.locate(wall.end)
                if max(abs(first_aside), abs(last_aside)) <= wall.thickness / 2 + CONTACT:
                    places = [first, last]
                    self.over_walls[beam].append((min(places), max(places)))
                else:
                    crossing = first_aside / (first_aside - last_aside) if first_aside != last_aside else 0.5
                    places = [first + (last - first) * min(max(crossing, 0.0), 1.0)]
                for place in {round(min(max(place, 0.0), beam.length), 6) for place in places}:
                    touching.setdefault(place, []).append(index)
            rests[beam] = [BeamSupport(place, tuple(walls)) for place, walls in touching.items()]
        return rests


def _neighbours(beams: tuple[Beam, ...]) -> dict[Beam, list[list[tuple[Beam, float]]]]:
    """For each end of each beam, the other beams that it touches, and how far along them."""
    tree = shapely.STRtree(shapely.linestrings(endpoints(beams)))
    return {
        beam: [
            [
                (beams[index], beams[index].locate(end)[0])
                for index in sorted(tree.query(shapely.Point(end), "dwithin", CONTACT + beam.width / 2).tolist())
                if beams[index] != beam
            ]
            for end in (beam.start, beam.end)
        ]
        for beam in beams
    }


def _lever_rule(places: Floats, distances: Floats) -> tuple[Floats, Floats]:
    """The reaction and the fixed-end moment of a unit load at each distance, both as [support, load].

    Each span is simply supported. A cantilever lifts the support behind it; with none, its root takes the moment.
    """
    shares = np.array([np.interp(distances, places, unit) for unit in np.eye(len(places))])
    levers = np.zeros_like(shares)
    for root, sign in ((0, -1), (len(places) - 1, 1)):
        beyond = np.maximum(sign * (distances - places[root]), 0)
        if beyond.max(initial=0) <= 2 * CONTACT + EPSILON:
            continue
        backspans = np.abs(places - places[root])
        backspans[backspans < MIN_BACKSPAN - EPSILON] = np.inf
        if np.isfinite(backspan := backspans.min()):
            shares[root] += beyond / backspan
            shares[backspans.argmin()] -= beyond / backspan
        else:
            levers[root] += sign * beyond
    return shares, levers
