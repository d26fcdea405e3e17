"""The construction sheets of a project, as files."""

from aparejo.project import Project
from dxf_bridge.sheets import Titles, construction_sheets, sheets_dxf, sheets_pdf
from engine.design.results import Design
from engine.text import Translate


def sheet_files(project: Project, design: Design, translate: Translate) -> dict[str, bytes]:
    """The content of PLAN-sheets.dxf, and of the same sheets as PLAN-sheets.pdf, by file name."""
    named = project.settings.project
    people = {key: getattr(named, key) or "" for key in ("address", "owner", "designer", "licence", "revision")}
    sheets = construction_sheets(design, Titles(project.title, project.stamp, **people), translate)
    return {
        f"{project.name}-sheets.dxf": sheets_dxf(sheets),
        f"{project.name}-sheets.pdf": sheets_pdf(sheets, project.title),
    }
