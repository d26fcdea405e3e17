"""The report's drawings, as SVG."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from aparejo.output.preview import svg_bytes
from aparejo.output.preview_charts import charts_picture, diagrams_picture
from aparejo.report.document import Prose
from dxf_bridge.annotate.plan import colour_of
from engine.arrays import Floats
from engine.calc.chart import Chart
from engine.design.results import Design
from engine.model.geometry import axes_at, division_count
from engine.text import Translate, _

_VIEW_PIXELS = 900
_MAX_DIAGRAMS = 30
_AZIMUTH, _ELEVATION = math.radians(32), math.radians(30)


def chart_figures(charts: list[Chart], translate: Translate) -> list[tuple[Prose, bytes]]:
    """An SVG figure for each chart, with an empty caption."""
    return [("", svg_bytes(charts_picture([chart], 0, translate), "", margin=0.1)) for chart in charts]


def diagram_figures(design: Design, translate: Translate) -> list[tuple[Prose, bytes]]:
    """The shear and moment diagrams of the most heavily loaded walls, as one figure with its caption."""
    diagrams = design.diagrams
    if diagrams is None:
        return []
    peaks = next(iter(diagrams.values.values())).max(axis=1)
    rows = np.sort(np.argsort(-peaks.round(6), kind="stable")[:_MAX_DIAGRAMS])
    values = {quantity: found[rows] for quantity, found in diagrams.values.items()}
    shown = replace(diagrams, names=tuple(diagrams.names[row] for row in rows), values=values)
    caption = _("The {count} most heavily loaded walls.", count=len(rows)) if len(rows) < len(peaks) else ""
    return [(caption, svg_bytes(diagrams_picture(shown, 13.5, translate), "", margin=0.1))]


def axonometric_view(design: Design) -> bytes:
    """An axonometric view of the structural walls, as SVG, in the colour of each wall's governing ratio."""
    building = design.response.building
    origin = building.arrays.middle.mean(axis=0)
    right, away = axes_at(building.principal_angle + _AZIMUTH)

    def projected(points: Floats, level: float) -> Floats:
        local = points - origin
        return np.column_stack([local @ right, -(local @ away * math.sin(_ELEVATION) + level * math.cos(_ELEVATION))])

    faces: list[tuple[Floats, str]] = []
    for storey, top in zip(building.storeys, building.levels.tolist(), strict=True):
        pieces = []
        for wall in storey.walls:
            colour = colour_of(design.governing_checks.get((wall.id, wall.storey))).value[1]
            shade = _lighter(colour, 0.35 + 0.3 * abs(float(building.axes[0] @ wall.direction)))
            for first, last in pairwise(np.linspace(0, wall.length, int(division_count(wall.length, 1.5)) + 1)):
                ends = np.array([wall.point_at(first), wall.point_at(last)])
                corners = np.vstack([projected(ends, top - storey.height), projected(ends[::-1], top)])
                pieces.append((float((ends.mean(axis=0) - origin) @ away), corners, shade))
        for _depth, corners, shade in sorted(pieces, key=lambda piece: -piece[0]):
            faces += [
                (corners, f'fill="{shade}" stroke="{shade}"'),
                (corners[2:], 'fill="none" stroke="#333" stroke-width="1.5"'),
            ]
        opacity = 0.1 if storey is building.storeys[-1] else 0.8
        rings = shapely.get_exterior_ring(shapely.get_parts(storey.outline))
        faces += [
            (projected(shapely.get_coordinates(ring), top), f'fill="#e4e4e4" fill-opacity="{opacity}" stroke="#555"')
            for ring in rings
        ]
    everything = np.vstack([corners for corners, _paint in faces])
    corner, scale = everything.min(axis=0), _VIEW_PIXELS / np.ptp(everything, axis=0).max()
    width, height = np.ptp(everything, axis=0) * scale + 10
    polygons = []
    for corners, paint in faces:
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in ((corners - corner) * scale + 5).tolist())
        polygons.append(f'<polygon points="{points}" {paint}/>')
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0f} {height:.0f}">'
    return f"{opening}{''.join(polygons)}</svg>".encode()


def _lighter(colour: str, share: float) -> str:
    return "#" + "".join(f"{round(part + (255 - part) * share):02x}" for part in bytes.fromhex(colour[1:]))
