"""Lines, solids and labels as DXF records.

A tower's results are twenty thousand of these, and ezdxf takes ten times as long to make and save them.
"""

import math
from collections.abc import Iterable

from ezdxf.document import Drawing

from dxf_bridge.annotate.shapes import Label, Line, Solid


def entity_records(document: Drawing, shapes: Iterable[Line | Label], scale: float, style: str) -> str:
    """The shapes as DXF text for R2000 and later. Handles come from the document, which must be saved afterwards."""
    owner = document.modelspace().block_record_handle
    parts = []
    for shape in shapes:
        points = [(f"{x * scale:.6f}", f"{y * scale:.6f}") for x, y in shape.points]
        if isinstance(shape, Label):
            name, body = "TEXT", _text(shape, points[0], scale, style)
        elif isinstance(shape, Solid):
            name, body = "SOLID", _solid(points)
        else:
            name, body = "LWPOLYLINE", _polyline(shape, points, scale)
        handle, colour = document.entitydb.next_handle(), shape.colour.value[0]
        parts.append(
            f"  0\n{name}\n  5\n{handle}\n330\n{owner}\n100\nAcDbEntity\n  8\n{shape.layer}\n 62\n{colour}\n{body}"
        )
    return "".join(parts)


def _text(label: Label, point: tuple[str, str], scale: float, style: str) -> str:
    x, y = point
    turn = f" 50\n{math.degrees(label.angle):.4f}\n" if label.angle else ""
    return (
        f"100\nAcDbText\n 10\n{x}\n 20\n{y}\n 30\n0.0\n 40\n{label.height * scale:.6f}\n  1\n{label.text}\n{turn}"
        f"  7\n{style}\n 72\n1\n 11\n{x}\n 21\n{y}\n 31\n0.0\n100\nAcDbText\n 73\n2\n"
    )


def _solid(points: list[tuple[str, str]]) -> str:
    # A SOLID takes its last two corners crosswise.
    corners = enumerate((points[0], points[1], points[3], points[2]))
    return "100\nAcDbTrace\n" + "".join(
        f" 1{index}\n{x}\n 2{index}\n{y}\n 3{index}\n0.0\n" for index, (x, y) in corners
    )


def _polyline(line: Line, points: list[tuple[str, str]], scale: float) -> str:
    width = f" 43\n{line.width * scale:.6f}\n" if line.width else ""
    bulge = f" 42\n{line.bulge}\n" if line.bulge else ""
    vertices = "".join(f" 10\n{x}\n 20\n{y}\n{bulge}" for x, y in points)
    return f"100\nAcDbPolyline\n 90\n{len(points)}\n 70\n{int(line.closed)}\n{width}{vertices}"
