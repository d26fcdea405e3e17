"""A scheme as the marks to add to the drawing and the settings to change."""

from dataclasses import dataclass, field
from typing import Any

from aparejo.project import Project
from aparejo.settings.schema import CONFIRMED
from aparejo.settings.setting import setting_value
from aparejo.suggest.design_changes import STRENGTH_FACTORS, Move, Scheme, free_walls, overlap, stepped, system_of
from dxf_bridge import markup
from engine.model.building import Wall
from engine.model.fields import Curve, at_storey
from engine.model.geometry import CONTACT, Segment

CONCRETE_TYPE = "CONCRETO"
_BEST_MORTAR = 17.5
_CONCRETE_STRENGTH = 21.0
_REINFORCED_STRENGTH = 10.0


def typed_settings(project: Project) -> dict[str, Any]:
    """What was typed, from whatever source, as one flat table. Defaults stay defaults."""
    specs = project.building.specs
    found: dict[str, Any] = {
        setting.key: setting.value if isinstance(setting.value, Curve) else setting_value(setting)
        for setting in project.settings.listed
        if setting.source is not None
    }
    for family, names in (("wall_types", specs.wall_types), ("slab_types", specs.slab_types)):
        tables = (f"{family}.{name}" for name in names if name)
        found |= {table: {} for table in tables if not any(key.startswith(f"{table}.") for key in found)}
    return found | {"units": project.markup.units, "storeys.count": len(project.building.storeys)}


@dataclass
class Realised:
    settings: dict[str, Any]
    marks: list[markup.Mark] = field(default_factory=list)


class Realiser:
    def __init__(self, project: Project) -> None:
        self.project, self.free = project, free_walls(project)
        self.typed = typed_settings(project)
        self.stacks: dict[str, list[Wall]] = {}
        root: dict[tuple[int, str], str] = {}
        for wall in project.building.walls:
            root[wall.storey, wall.id] = root[wall.storey - 1, wall.below] if wall.below else wall.id
            self.stacks.setdefault(root[wall.storey, wall.id], []).append(wall)
        # With some walls locked, a new material goes in a type of its own, which only the free ones take.
        self.splits_types = len(self.free) < len(project.building.storeys[0].walls)

    def __call__(self, scheme: Scheme) -> Realised:
        levels = dict(scheme)
        level_of = {move.kind: level for move, level in scheme if move.line is None}
        realised = Realised(dict(self.typed))
        names = dict.fromkeys(wall.type.name for first in self.free for wall in self.stacks[first.id])
        changes = {name: self._material(name, level_of.get("strength", 0), system_of(scheme)) for name in names}
        renamed = {name: self._retype(realised.settings, name, change) for name, change in changes.items()}
        for first in self.free:
            own = {move: level for move, level in levels.items() if move.wall == first.id}
            realised.marks += self._wall_changes(first, own, renamed, realised.settings)
        for move, level in sorted(levels.items(), key=lambda item: repr(item[0])):
            realised.marks += self._new_wall(move, level, realised.marks, renamed) if move.mark else []
        return realised

    def _value(self, name: str | None, key: str) -> Any:
        return self.typed.get(self.project.building.specs.wall_types[name].setting(key))

    def _material(self, name: str | None, strength: int, system: str | None) -> dict[str, Any]:
        """A key with None is taken out."""
        spec, factor = self.project.building.specs.wall_types[name].spec, STRENGTH_FACTORS[strength]
        if spec.system == "concrete":
            return {"dissipation": "DES"} if system == "DES" else {}
        if system == "concrete":
            of_masonry = dict.fromkeys(("elastic_modulus", "shear_modulus", "net_area", "dissipation"))
            return {**of_masonry, "system": "concrete", "fc": _CONCRETE_STRENGTH, "unit_weight": 24}
        changes: dict[str, Any] = {}
        for key, power in (("fm", 1), ("fcu", 1), ("vm", 0.5)):
            if strength and (value := self._value(name, key)):
                scaled = [
                    float(f"{each * factor**power:.3g}") for each in (value if isinstance(value, list) else [value])
                ]
                changes[key] = scaled if isinstance(value, list) else scaled[0]
        if strength > 1 and (mortar := self._value(name, "fcp")) and mortar < _BEST_MORTAR:
            changes["fcp"] = _BEST_MORTAR
        if system:
            least = changes.get("fm") or self._value(name, "fm") or 0
            unit = f"{spec.unit.partition('-')[0]}-hollow"
            changes |= {
                "system": "reinforced",
                **({"dissipation": "DES"} if system == "DES" else {}),
                "unit": unit,
                "fm": max(*(least if isinstance(least, list) else [least]), _REINFORCED_STRENGTH),
            }
        return changes

    def _retype(self, settings: dict[str, Any], name: str | None, changes: dict[str, Any]) -> str | None:
        """Puts a type's changes in the settings, and gives the name that its free walls then go by."""
        target = self._unused_name(f"{name or 'MURO'}_NUEVO") if changes and self.splits_types else name
        table = f"wall_types.{target}" if target else "walls"
        if target != name:
            prefix = f"wall_types.{name}."
            settings |= {
                key.replace(prefix, f"{table}.", 1): value
                for key, value in self.typed.items()
                if key.removeprefix(f"{CONFIRMED}.").startswith(prefix)
            }
        if changes:
            settings.pop(table, None)
        for key, value in changes.items():
            settings[f"{table}.{key}"] = value
            if value is None:
                del settings[f"{table}.{key}"]
        return target

    def _unused_name(self, name: str) -> str:
        return self._unused_name(f"{name}2") if name in self.project.building.specs.wall_types else name

    def _wall_changes(
        self, first: Wall, levels: dict[Move, int], renamed: dict[str | None, str | None], settings: dict[str, Any]
    ) -> list[markup.Mark]:
        concrete = self._unused_name(CONCRETE_TYPE) if any(move.kind == "concrete" for move in levels) else None
        if concrete:
            settings |= {f"wall_types.{concrete}.system": "concrete", f"wall_types.{concrete}.fc": _CONCRETE_STRENGTH}
        runs: dict[tuple[object, ...], list[Wall]] = {}
        for wall in self.stacks[first.id]:
            # A band's level holds for the storeys under it too, so that no wall is thicker than the one below.
            bands = [level for move, level in levels.items() if move.storeys and wall.storey <= move.storeys[1]]
            thickness, kind = stepped(wall.thickness, max(bands, default=0)), concrete or renamed[wall.type.name]
            if (thickness, kind) != (wall.thickness, wall.type.name):
                runs.setdefault((wall.start, wall.end, thickness, kind), []).append(wall)
        return [
            markup.Change(*key, storeys=(walls[0].storey, walls[-1].storey))  # type: ignore[arg-type]
            for key, walls in runs.items()
        ]

    def _new_wall(
        self, move: Move, level: int, changes: list[markup.Mark], renamed: dict[str | None, str | None]
    ) -> list[markup.Mark]:
        """In every storey that has such a mark. A wall that lengthens another is like it."""
        assert move.line is not None and isinstance(move.mark, markup.Partition | markup.Possible)
        line, building, marks = move.line, self.project.building, []
        for storey in building.storeys:
            twins = (
                mark
                for mark in self.project.markup.marks
                if type(mark) is type(move.mark) and mark.holds_for(storey.number)
            )
            if not any(
                overlap(line, Segment(twin.points[0], twin.points[1])) > CONTACT
                for twin in twins
                if twin.points[0] != twin.points[1]
            ):
                break
            own_type = move.mark.type if isinstance(move.mark, markup.Possible) else None
            usual = at_storey(building.specs.wall_types[own_type].spec.thickness, storey.number)
            thickness = (
                (move.mark.thickness or usual)
                if isinstance(move.mark, markup.Possible)
                else max(move.mark.thickness or 0, usual)
            )
            kind, thickness = renamed.get(own_type, own_type), stepped(thickness, level - 1)
            neighbours: list[tuple[Segment, float, str | None]] = [
                (wall, wall.thickness, wall.type.name) for wall in storey.walls
            ]
            neighbours += [
                (Segment(mark.start, mark.end), mark.thickness or 0.0, mark.type)
                for mark in changes
                if isinstance(mark, markup.Change) and mark.holds_for(storey.number)
            ]
            for other, other_thickness, other_type in neighbours:
                if level == 1 and -0.02 <= overlap(line, other, CONTACT / 2) <= 0.02:
                    thickness, kind = other_thickness, other_type
            made = markup.Change if move.kind == "partition" else markup.Wall
            marks.append(made(line.start, line.end, thickness, kind, storeys=(storey.number, storey.number)))
            if any(
                isinstance(mark, markup.Continuous) and mark.holds_for(storey.number)
                for mark in self.project.markup.marks
            ):
                marks.append(markup.Continuous(line.start, line.end, storeys=(storey.number, storey.number)))  # type: ignore[arg-type]
        return list(marks)
