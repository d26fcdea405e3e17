"""The construction sheets. They are drawn once, as shapes, and written both as a DXF and as a PDF."""

from dxf_bridge.sheets.dxf import sheets_dxf
from dxf_bridge.sheets.pdf import sheets_pdf
from dxf_bridge.sheets.sheet_set import construction_sheets
from dxf_bridge.sheets.title_block import Titles

__all__ = ["Titles", "construction_sheets", "sheets_dxf", "sheets_pdf"]
