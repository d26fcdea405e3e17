"""Reads the words in each file that `aparejo report` writes."""

import ezdxf
import openpyxl
import pypdf


def drawing_text(path):
    blocks = ezdxf.readfile(path).blocks
    entities = [entity for block in blocks for entity in block.query("TEXT MTEXT")]
    entities += [attribute for block in blocks for insert in block.query("INSERT") for attribute in insert.attribs]
    return " ".join(" ".join(entity.plain_text().split()) for entity in entities)


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(path).pages).split())


def workbook_text(path):
    sheets = openpyxl.load_workbook(path, read_only=True, data_only=True)
    return " ".join(str(cell) for sheet in sheets for row in sheet.values for cell in row if cell is not None)


def texts(folder, name="plan"):
    return {
        "json": (folder / f"{name}.json").read_text(encoding="utf-8"),
        "drawing": drawing_text(folder / f"{name}-checked.dxf"),
        "preview": (folder / f"{name}.svg").read_text(encoding="utf-8"),
        "workbook": workbook_text(folder / f"{name}.xlsx"),
        "report": pdf_text(folder / f"{name}.pdf"),
        "sheets": drawing_text(folder / f"{name}-sheets.dxf"),
    }
