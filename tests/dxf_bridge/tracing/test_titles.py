"""The titles of views, in Spanish, Portuguese and English."""

import pytest

from dxf_bridge.tracing.titles import read_title, renumber_from_one


@pytest.mark.parametrize(
    ("titles", "storeys"),
    [
        (["PRIMER NIVEL\nPLANTA\nESCALA: 1/50", "Planta 2do. piso", "3ER PISO N+5.40"], [(1, 1), (2, 2), (3, 3)]),
        (["PLANTA BAJA", "PLANTA ALTA"], [(1, 1), (2, 2)]),
        (["PLANTA BAJA", "PLANTA PRIMER PISO", "PLANTA 2º PISO"], [(1, 1), (2, 2), (3, 3)]),
        (["Planta baja", "Segundo nivel"], [(1, 1), (2, 2)]),
        (["PLANTA BAIXA - TÉRREO", "1º PAVIMENTO"], [(1, 1), (2, 2)]),
        (["FIRST FLOOR PLAN", '2nd Floor Plan SCALE: 1/4" = 1\'-0"'], [(1, 1), (2, 2)]),
        (["PLANTA PISO 1", "PLANTA TIPO PISOS 2 AL 5", "Pisos 6, 7 y 8"], [(1, 1), (2, 5), (6, 8)]),
    ],
)
def test_titles_give_storeys(titles, storeys):
    assert renumber_from_one([read_title(title) for title in titles]) == storeys


@pytest.mark.parametrize("text", ["CORTE A-A", "Fachada principal", "PLANTA DE CUBIERTAS", "ROOF PLAN", "SECTION 2"])
def test_titles_of_other_drawings(text):
    assert read_title(text).storeys is None


@pytest.mark.parametrize(
    "text", ["SUBE A SEGUNDO PISO", "NIVEL +2.50", "Pisos 2 y 4", "ALCOBA 2", "PLANTA ESC 1:50", ""]
)
def test_notes_are_not_titles(text):
    assert read_title(text) is None
