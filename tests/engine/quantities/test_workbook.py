import io

import ironcalc
import openpyxl
import pytest
from pytest import approx

import aparejo
from engine.quantities import take_off_quantities
from tests.support import box, build


@pytest.fixture(scope="module")
def result():
    return aparejo.design(build(box(), {"storeys.count": 2}))


@pytest.fixture(scope="module")
def content(result):
    return result.files("en")["building.xlsx"]


def cell_beside(sheet, label):
    row = next(row for row in sheet.iter_rows() if row[0].value == label)
    return next(cell for cell in row[1:] if isinstance(cell.value, int | float))


def test_the_cost_follows_a_blue_price(result, content, tmp_path):
    (path := tmp_path / "book.xlsx").write_bytes(content)
    book, model = openpyxl.load_workbook(path, data_only=True), ironcalc.load_from_xlsx(str(path), "en", "UTC")
    taken, cost = take_off_quantities(result.design), cell_beside(book["Quantities"], "Total cost")
    assert cost.value == approx(taken.cost)
    sheet, address = next(book.defined_names["prices_steel"].destinations)
    price = book[sheet][address]
    model.set_user_input(book.sheetnames.index(sheet), price.row, price.column, "4.5")
    model.evaluate()
    found = model.get_cell_value(book.sheetnames.index("Quantities"), cost.row, cost.column)
    assert found == approx(taken.cost + 3 * taken.total.steel)


def test_the_bar_schedule_sums_to_the_steel_of_the_storeys(content):
    book = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
    rows = [row for row in book["Bar schedule"].values if str(row[0]).isdigit()]
    *_words, length, count, per_metre, mass = zip(*(filter(None, row[-4:]) for row in rows), strict=True)
    assert mass == approx([a * b * c for a, b, c in zip(length, count, per_metre, strict=True)])
    steel = [row for row in book["Quantities"].values if row[0] == "Steel" and "kg" in row[4:]]
    first, second, building = (value for value in steel[0] if isinstance(value, float))
    assert sum(mass) == approx(building) == approx(first + second)


def test_prices_are_listed_as_defaults(result):
    defaults = {setting.key for setting in result.project.settings_in_use if setting.source is None}
    assert {"prices.steel", "prices.masonry", "walls.unit_length", "walls.course", "quantities.joint"} <= defaults
