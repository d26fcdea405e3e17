"""Converts plan.dwg in the current folder with ACadSharp. It is young native code, so it gets a process of its own."""

import json
import sys
from collections import Counter
from importlib import import_module
from pathlib import Path

# The kinds of entity that reach the DXF with their geometry, or that never stand for a wall.
_CARRIED = (
    *("Line", "Arc", "Circle", "Ellipse", "Spline", "LwPolyline", "Polyline", "Point", "Hatch", "Solid", "Insert"),
    *("Text", "MText", "Attribute", "Dimension", "Leader", "MultiLeader", "Viewport", "Table", "Wipeout", "Raster"),
    *("MLine", "Face3D", "XLine", "Ray"),
)


def convert() -> None:
    """Writes plan.dxf, and lost.json with each layer's count of entities whose geometry it does not carry."""
    runtime = import_module("acadsharp.native").load()
    configuration = runtime.type("ACadSharp.IO.DwgReaderConfiguration")()
    # By default it drops what it cannot read, which may be a wall.
    configuration.Failsafe = False
    configuration.KeepUnknownEntities = True
    document = runtime.type("ACadSharp.IO.DwgReader").call("Read", "plan.dwg", configuration, None)
    lost: Counter[str] = Counter()
    for block in document.BlockRecords:
        for entity in list(block.Entities):
            kind = entity.type_name.removeprefix("ACadSharp.Entities.")
            if kind == "Solid3D" or not kind.startswith(_CARRIED):
                lost[entity.Layer.Name] += 1
    runtime.write(document, "plan.dxf")
    Path("lost.json").write_text(json.dumps(lost), encoding="ascii")


if __name__ == "__main__":
    try:
        convert()
    except Exception as error:
        sys.exit(ascii(str(error)).strip("'"))
