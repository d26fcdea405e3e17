"""The preview, PLAN.svg: the floor plans with their demand/capacity ratios, and the charts."""

import math
from html import escape

from aparejo.output.preview_charts import charts_picture, diagrams_picture
from dxf_bridge.annotate.arrangement import Heading, standalone_picture
from dxf_bridge.annotate.shapes import LINE_PITCH, Box, Label, Line, Picture, Shape, Solid
from engine.design.results import Design
from engine.text import Translate, printable

_PIXELS_PER_METRE = 75
_CAP_HEIGHT = 0.716
_MARGIN = 0.5


def preview_bytes(design: Design, heading: Heading, translate: Translate) -> bytes:
    """The content of PLAN.svg, with the charts and the wall diagrams under the plans."""
    picture = standalone_picture(design, heading, translate)
    left, _bottom, right, _top = picture.box
    below = [charts_picture(design.charts, right - left, translate)] if design.charts else []
    below += [diagrams_picture(design.diagrams, right - left, translate)] if design.diagrams else []
    for part in below:
        picture.shapes += part.at(left, picture.box[1] - 0.8).shapes
    return svg_bytes(picture, heading.title)


def svg_bytes(picture: Picture, title: str, margin: float = _MARGIN, window: Box | None = None) -> bytes:
    """A picture as an SVG file, cropped to `window` if one is given. `margin` and `window` are in metres."""
    left, bottom, right, top = window or picture.box
    shapes = [shape for shape in picture.shapes if window is None or _overlap(shape.box, window)]
    width, height = (round((side + 2 * margin) * _PIXELS_PER_METRE) for side in (right - left, top - bottom))
    parts = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        'font-family="Arial, Helvetica, sans-serif">',
        f"<title>{_text(title)}</title>",
        f'<rect width="{width}" height="{height}" fill="white"/>',
        *(_element(shape, left - margin, top + margin) for shape in shapes),
        "</svg>\n",
    ]
    return "\n".join(parts).encode("utf-8")


def _overlap(box: Box, other: Box) -> bool:
    return box[0] <= other[2] and other[0] <= box[2] and box[1] <= other[3] and other[1] <= box[3]


def _text(text: str) -> str:
    return escape(printable(text))


def _element(shape: Shape, left: float, top: float) -> str:
    points = [((x - left) * _PIXELS_PER_METRE, (top - y) * _PIXELS_PER_METRE) for x, y in shape.points]
    colour = shape.colour.value[1]
    if isinstance(shape, Line):
        paint = (
            f'fill="{colour}"'
            if isinstance(shape, Solid)
            else f'fill="none" stroke="{colour}" stroke-width="{shape.width * _PIXELS_PER_METRE or 1:.1f}"'
        )
        return f'<path d="{_path(points, shape)}" {paint}/>'
    (x, y), height = points[0], shape.height * _PIXELS_PER_METRE
    font = f'font-size="{height / _CAP_HEIGHT:.1f}" fill="{colour}"'
    if isinstance(shape, Label):
        turn = f' transform="rotate({-math.degrees(shape.angle):.1f} {x:.1f} {y:.1f})"' if shape.angle else ""
        return (
            f'<text x="{x:.1f}" y="{y + height / 2:.1f}" text-anchor="middle" {font}{turn}>{_text(shape.text)}</text>'
        )
    return "\n".join(
        f'<text x="{x:.1f}" y="{y + height * (1 + LINE_PITCH * row):.1f}" {font}>{_text(line)}</text>'
        for row, line in enumerate(shape.lines)
    )


def _path(points: list[tuple[float, float]], line: Line) -> str:
    steps = [f"M{points[0][0]:.1f} {points[0][1]:.1f}"]
    for start, (x, y) in zip(points, points[1:] + points[:1] * line.closed, strict=False):
        radius = math.dist(start, (x, y)) * (1 + line.bulge**2) / (4 * line.bulge) if line.bulge else 0
        steps.append(f"A{radius:.1f} {radius:.1f} 0 0 0 {x:.1f} {y:.1f}" if radius else f"L{x:.1f} {y:.1f}")
    return "".join(steps) + "Z" * line.closed
