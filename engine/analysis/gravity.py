"""Takes the weight of slabs, walls and partitions down to the foundation."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.analysis.floor_loads import AREA, HANGING, SEISMIC_LIVE, FloorLoads, Framing, find_framing, load_floor
from engine.analysis.floor_loads import DEAD as DEAD
from engine.analysis.floor_loads import LIVE as LIVE
from engine.analysis.floor_loads import ROOF_LIVE as ROOF_LIVE
from engine.analysis.tributary import TributaryCells
from engine.arrays import Floats, sum_by
from engine.messages import Message
from engine.model.building import Building
from engine.text import _


@dataclass(frozen=True, eq=False)
class LoadTakedown:
    """What each wall takes at its own storey's slab. Rows are those of `Building.arrays`."""

    floors: tuple[FloorLoads, ...]
    """Storeys that are alike share one."""
    slab: Floats
    """As [wall, DEAD or LIVE or ROOF_LIVE]."""
    moment: Floats
    """The same, in the wall's plane, from beams that cantilever from it."""
    on_ground: float
    """Partitions and sills of storey 1, which bear on no wall."""
    messages: tuple[Message, ...]

    @cached_property
    def area(self) -> Floats:
        return np.concatenate([floor.reactions.axial[:, AREA] for floor in self.floors])

    @cached_property
    def line_loads(self) -> Floats:
        """Partitions, sills, lintels and beams."""
        return np.concatenate([floor.reactions.axial[:, HANGING:].sum(axis=1) for floor in self.floors])

    @cached_property
    def cells(self) -> tuple[TributaryCells, ...]:
        return tuple(floor.framing.cells for floor in self.floors)

    def with_seismic_live(self) -> "LoadTakedown":
        """The same, with the live load that acts during an earthquake in place of the greatest."""
        slab, moment = self.slab * (1, 0, 0), self.moment * (1, 0, 0)
        slab[:, LIVE] = np.concatenate([floor.reactions.axial[:, SEISMIC_LIVE] for floor in self.floors])
        moment[:, LIVE] = np.concatenate([floor.reactions.moment[:, SEISMIC_LIVE] for floor in self.floors])
        return replace(self, slab=slab, moment=moment)


@dataclass(frozen=True, eq=False)
class GravityLoads:
    takedown: LoadTakedown
    own_weight: Floats
    axial: Floats
    """At the foot of each wall, as [wall, DEAD or LIVE or ROOF_LIVE]."""
    moment: Floats
    """From cantilever beams, and upper walls that stand off its middle. Positive presses on the wall's end."""


_REMEMBERED: ContextVar[dict[object, Framing] | None] = ContextVar("slabs", default=None)


@contextmanager
def cached_framing() -> Iterator[None]:
    """For a search: buildings that differ only in their walls' thickness and material share their tributary areas."""
    token = _REMEMBERED.set({})
    try:
        yield
    finally:
        _REMEMBERED.reset(token)


def load_takedown(building: Building) -> LoadTakedown:
    floors, messages = [], []
    remembered = _REMEMBERED.get()
    framings = {} if remembered is None else remembered
    loaded: dict[object, FloorLoads] = {}
    for storey, above in zip(building.storeys, (*building.storeys[1:], None), strict=True):
        # Typical storeys are cut once, and loaded once.
        key = (
            tuple((wall.start, wall.end, wall.thickness * (remembered is None)) for wall in storey.walls),
            tuple((slab.shape, slab.span, slab.built_rigid) for slab in storey.slabs),
            storey.beams,
        )
        if key not in framings:
            framings[key] = find_framing(storey)
        framing = framings[key]
        weights = [weight for weight in storey.line_loads if weight.hangs]
        weights += [weight for weight in above.line_loads if not weight.hangs] if above else []
        if (loads := (framing, storey.slabs, tuple(weights))) not in loaded:
            loaded[loads] = load_floor(storey, framing, weights)
        floors.append(loaded[loads])
        text = _("This beam rests on nothing, so it carries no slab.")
        messages += [
            Message("warning", "beam-unsupported", text, beam.middle, beam.handle, storey.number)
            for beam in framing.supports.loose_beams
            if beam.handle
        ]
    axial = np.concatenate([floor.reactions.axial for floor in floors])
    moment = np.concatenate([floor.reactions.moment for floor in floors])
    moment[:, DEAD] += moment[:, HANGING:].sum(axis=1)
    on_ground = sum(weight.per_metre * weight.length for weight in building.storeys[0].line_loads if not weight.hangs)
    return LoadTakedown(tuple(floors), axial[:, :SEISMIC_LIVE], moment[:, :SEISMIC_LIVE], on_ground, tuple(messages))


def accumulate_loads(building: Building, takedown: LoadTakedown, own_weight: Floats) -> GravityLoads:
    walls = building.arrays
    axial = takedown.slab.copy()
    axial[:, DEAD] += takedown.line_loads + own_weight
    moment = takedown.moment.copy()
    for rows in reversed(walls.by_floor[1:]):
        parent = walls.parent[rows]
        offset = ((walls.middle[rows] - walls.middle[parent]) * walls.direction[parent]).sum(axis=1)
        moment += sum_by(parent, moment[rows] + axial[rows] * offset[:, None], len(walls))
        axial += sum_by(parent, axial[rows], len(walls))
    return GravityLoads(takedown, own_weight, axial, moment)


def wall_weights(building: Building) -> Floats:
    """Each wall as a plain slab of its own material, floor to floor."""
    walls = building.arrays
    unit_weights = np.array([wall.type.unit_weight for wall in building.walls])
    return np.asarray(
        walls.length * walls.thickness * walls.height * unit_weights * building.specs.analysis.self_weight
    )
