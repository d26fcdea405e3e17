"""A scheme as the marks to add to the drawing and the settings to change."""

from dataclasses import dataclass, field
from typing import Any

from aparejo.project import Project
from aparejo.settings.schema import CONFIRMED
from aparejo.settings.setting import setting_value
from aparejo.suggest.design_changes import (
    STRENGTH_FACTORS,
    DesignChange,
    Scheme,
    overlap,
    stepped_thickness,
    system_of,
    unlocked_walls,
)
from dxf_bridge import markup
from engine.model.elements import Wall
from engine.model.fields import Curve, at_storey
from engine.model.geometry import CONTACT, Segment

CONCRETE_TYPE = "CONCRETO"
_MAX_MORTAR_STRENGTH = 17.5
_CONCRETE_STRENGTH = 21.0
_MIN_REINFORCED_STRENGTH = 10.0


def explicit_settings(project: Project) -> dict[str, Any]:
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
class ProjectEdits:
    settings: dict[str, Any]
    marks: list[markup.Mark] = field(default_factory=list)


class SchemeApplier:
    def __init__(self, project: Project) -> None:
        self.project, self.unlocked = project, unlocked_walls(project)
        self.explicit = explicit_settings(project)
        self.walls_by_base: dict[str, list[Wall]] = {}
        root: dict[tuple[int, str], str] = {}
        for wall in project.building.walls:
            root[wall.storey, wall.id] = root[wall.storey - 1, wall.below] if wall.below else wall.id
            self.walls_by_base.setdefault(root[wall.storey, wall.id], []).append(wall)
        # With some walls locked, a new material goes in a type of its own, which only the free ones take.
        self.splits_types = len(self.unlocked) < len(project.building.storeys[0].walls)

    def __call__(self, scheme: Scheme) -> ProjectEdits:
        levels = dict(scheme)
        level_of = {change.kind: level for change, level in scheme if change.line is None}
        edits = ProjectEdits(dict(self.explicit))
        names = dict.fromkeys(
            wall.type.name for base_wall in self.unlocked for wall in self.walls_by_base[base_wall.id]
        )
        materials = {name: self._material(name, level_of.get("strength", 0), system_of(scheme)) for name in names}
        renamed = {name: self._retype(edits.settings, name, material) for name, material in materials.items()}
        for base_wall in self.unlocked:
            own = {change: level for change, level in levels.items() if change.wall == base_wall.id}
            edits.marks += self._change_marks(base_wall, own, renamed, edits.settings)
        for change, level in sorted(levels.items(), key=lambda item: repr(item[0])):
            edits.marks += self._new_wall_marks(change, level, edits.marks, renamed) if change.mark else []
        return edits

    def _value(self, name: str | None, key: str) -> Any:
        return self.explicit.get(self.project.building.specs.wall_types[name].setting(key))

    def _material(self, name: str | None, strength: int, system: str | None) -> dict[str, Any]:
        """A key with None is taken out."""
        spec, factor = self.project.building.specs.wall_types[name].spec, STRENGTH_FACTORS[strength]
        if spec.system == "concrete":
            return {"dissipation": "DES"} if system == "DES" else {}
        if system == "concrete":
            of_masonry = dict.fromkeys(("elastic_modulus", "shear_modulus", "net_area", "dissipation"))
            return {**of_masonry, "system": "concrete", "fc": _CONCRETE_STRENGTH, "unit_weight": 24}
        material: dict[str, Any] = {}
        for key, power in (("fm", 1), ("fcu", 1), ("vm", 0.5)):
            if strength and (value := self._value(name, key)):
                scaled = [
                    float(f"{each * factor**power:.3g}") for each in (value if isinstance(value, list) else [value])
                ]
                material[key] = scaled if isinstance(value, list) else scaled[0]
        if strength > 1 and (mortar := self._value(name, "fcp")) and mortar < _MAX_MORTAR_STRENGTH:
            material["fcp"] = _MAX_MORTAR_STRENGTH
        if system:
            masonry_strength = material.get("fm") or self._value(name, "fm") or 0
            unit = f"{spec.unit.partition('-')[0]}-hollow"
            material |= {
                "system": "reinforced",
                **({"dissipation": "DES"} if system == "DES" else {}),
                "unit": unit,
                "fm": max(
                    *(masonry_strength if isinstance(masonry_strength, list) else [masonry_strength]),
                    _MIN_REINFORCED_STRENGTH,
                ),
            }
        return material

    def _retype(self, settings: dict[str, Any], name: str | None, material: dict[str, Any]) -> str | None:
        """Puts a type's changes in the settings, and gives the name that its free walls then go by."""
        target = self._unused_name(f"{name or 'MURO'}_NUEVO") if material and self.splits_types else name
        table = f"wall_types.{target}" if target else "walls"
        if target != name:
            prefix = f"wall_types.{name}."
            settings |= {
                key.replace(prefix, f"{table}.", 1): value
                for key, value in self.explicit.items()
                if key.removeprefix(f"{CONFIRMED}.").startswith(prefix)
            }
        if material:
            settings.pop(table, None)
        for key, value in material.items():
            settings[f"{table}.{key}"] = value
            if value is None:
                del settings[f"{table}.{key}"]
        return target

    def _unused_name(self, name: str) -> str:
        return self._unused_name(f"{name}2") if name in self.project.building.specs.wall_types else name

    def _change_marks(
        self,
        base_wall: Wall,
        levels: dict[DesignChange, int],
        renamed: dict[str | None, str | None],
        settings: dict[str, Any],
    ) -> list[markup.Mark]:
        concrete = self._unused_name(CONCRETE_TYPE) if any(change.kind == "concrete" for change in levels) else None
        if concrete:
            settings |= {f"wall_types.{concrete}.system": "concrete", f"wall_types.{concrete}.fc": _CONCRETE_STRENGTH}
        runs: dict[tuple[object, ...], list[Wall]] = {}
        for wall in self.walls_by_base[base_wall.id]:
            # A band's level holds for the storeys under it too, so that no wall is thicker than the one below.
            bands = [level for change, level in levels.items() if change.storeys and wall.storey <= change.storeys[1]]
            thickness, kind = (
                stepped_thickness(wall.thickness, max(bands, default=0)),
                concrete or renamed[wall.type.name],
            )
            if (thickness, kind) != (wall.thickness, wall.type.name):
                runs.setdefault((wall.start, wall.end, thickness, kind), []).append(wall)
        return [
            markup.Change(*key, storeys=(walls[0].storey, walls[-1].storey))  # type: ignore[arg-type]
            for key, walls in runs.items()
        ]

    def _new_wall_marks(
        self, change: DesignChange, level: int, drawn: list[markup.Mark], renamed: dict[str | None, str | None]
    ) -> list[markup.Mark]:
        """In every storey that has such a mark. A wall that lengthens another is like it."""
        assert change.line is not None and isinstance(change.mark, markup.Partition | markup.Possible)
        line, building, marks = change.line, self.project.building, []
        for storey in building.storeys:
            twins = (
                mark
                for mark in self.project.markup.marks
                if type(mark) is type(change.mark) and mark.holds_for(storey.number)
            )
            if not any(
                overlap(line, Segment(twin.points[0], twin.points[1])) > CONTACT
                for twin in twins
                if twin.points[0] != twin.points[1]
            ):
                break
            own_type = change.mark.type if isinstance(change.mark, markup.Possible) else None
            usual = at_storey(building.specs.wall_types[own_type].spec.thickness, storey.number)
            thickness = (
                (change.mark.thickness or usual)
                if isinstance(change.mark, markup.Possible)
                else max(change.mark.thickness or 0, usual)
            )
            kind, thickness = renamed.get(own_type, own_type), stepped_thickness(thickness, level - 1)
            neighbours: list[tuple[Segment, float, str | None]] = [
                (wall, wall.thickness, wall.type.name) for wall in storey.walls
            ]
            neighbours += [
                (Segment(mark.start, mark.end), mark.thickness or 0.0, mark.type)
                for mark in drawn
                if isinstance(mark, markup.Change) and mark.holds_for(storey.number)
            ]
            for other, other_thickness, other_type in neighbours:
                if level == 1 and -0.02 <= overlap(line, other, CONTACT / 2) <= 0.02:
                    thickness, kind = other_thickness, other_type
            made = markup.Change if change.kind == "partition" else markup.Wall
            marks.append(made(line.start, line.end, thickness, kind, storeys=(storey.number, storey.number)))
            if any(
                isinstance(mark, markup.Continuous) and mark.holds_for(storey.number)
                for mark in self.project.markup.marks
            ):
                marks.append(markup.Continuous(line.start, line.end, storeys=(storey.number, storey.number)))  # type: ignore[arg-type]
        return list(marks)
