"""The results alone, as a drawing to attach over the drafter's in the same coordinates."""

import io

import ezdxf
from ezdxf.document import Drawing

from dxf_bridge.annotate.arrangement import Heading, picture_on_drawing
from dxf_bridge.annotate.dxf import clear_results, painted_bytes
from dxf_bridge.annotate.free_space import FreeSpace
from dxf_bridge.annotate.shapes import Picture
from dxf_bridge.markup import Markup
from engine.design.results import Design
from engine.text import Translate
from engine.units import LENGTH_UNITS


def results_picture(host: Drawing, source: Markup, design: Design, heading: Heading, translate: Translate) -> Picture:
    """The annotated results, in metres, placed clear of the host drawing's own entities."""
    clear_results(host)
    return picture_on_drawing(design, source.plans, FreeSpace(host, LENGTH_UNITS[source.units]), heading, translate)


def overlay_bytes(host: Drawing, picture: Picture, units: str) -> bytes:
    """The DXF file of the results alone, in the host drawing's units."""
    document = ezdxf.new("R2010")
    # Even a wrong header is copied, since CAD scales an attachment whose header differs from the host's.
    document.header["$INSUNITS"] = host.header.get("$INSUNITS", 0)
    size = LENGTH_UNITS[units]
    left, bottom, right, top = (side / size for side in picture.box)
    document.set_modelspace_vport(max(top - bottom, (right - left) / 1.5), ((left + right) / 2, (bottom + top) / 2))
    return painted_bytes(document, picture, size)


def overlay_document(host: Drawing, picture: Picture, units: str) -> Drawing:
    """The overlay as an ezdxf document, for the plug-in to copy into the open drawing."""
    return ezdxf.read(io.StringIO(overlay_bytes(host, picture, units).decode("utf-8")))
