"""Spectra as other programs and spreadsheets save them."""

import openpyxl
import pytest
from pytest import approx

import aparejo
from aparejo.settings.spectrum.curve import curve_text, read_curve
from tests.engine.codes.ntc.support import OF_2004, OF_2023
from tests.support import SETTINGS, box

POINTS = [(0, 0.24), (0.1, 0.6), (0.66, 0.6), (1, 0.396), (2, 0.198), (4, 0.099)]
IBAGUE = {"site.municipality": "73001", "site.soil": "C"}
"""Its plateau is 2.5 x 0.20 x 1.2 = 0.6 g."""
LAKE = [(0, 0.3), (0.1, 0.386), (0.8, 0.99), (1.7, 0.99), (3, 0.198)]
MEXICO = dict.fromkeys(SETTINGS) | OF_2023 | dict.fromkeys(("site.a0", "site.c", "site.ta", "site.tb"))
MEXICO_2004 = dict.fromkeys(SETTINGS) | OF_2004


def table(head, row="{t},{sa}", scale=1.0, points=POINTS, comma=False):
    lines = [row.format(t=t, sa=round(sa * scale, 6), low=round(sa / 3, 4), n=n) for n, (t, sa) in enumerate(points)]
    return head + "\n".join(line.replace(".", ",") if comma else line for line in lines) + "\n"


def read(folder, text, encoding="utf-8"):
    (folder / "site.csv").write_bytes(text.encode(encoding))
    return read_curve(folder / "site.csv")


def assert_is_the_curve(curve):
    assert list(zip(curve.periods, curve.accelerations, strict=True)) == [approx(point) for point in POINTS]
    assert curve.said_reduced == curve.reduction_factor == ""


FORMS = {
    "no heading": table(""),
    "a comma in a title": table("Espectro elástico\nIbagué, suelo C\n", "  {t:.3f}   {sa:.4f}"),
    "more columns": table("T_s;Sa_g;Sv_m_s;Sd_m\n", "{t};{sa};{low};{low}"),
    "Sa last": table("T,Sv,Sd,Sa\n", "{t},{low},{low},{sa}"),
    "Sa first": table("Sa,T\n", "{sa},{t}"),
    "a counter": table(",T,Sa\n", "{n},{t},{sa}"),
    "site data above": table("Aa;0,25\nAv;0,2\nT;Sa\n", "{t};{sa}", comma=True),
    "site data in a row": table("Aa,Av\n0.05,0.2\n\n"),
    "site data beside": "T;Sa;;Aa;0.2\n" + table("", "{t};{sa}"),
    "elastic beside reduced": table("Q\t2\nT (s)\tEspectro de diseño\tEspectro elástico\n", "{t}\t{low}\t{sa}"),
    "units in a row of their own": table("Name\tPeriod\tValue\n\tsec\tm/s2\n", "E\t{t}\t{sa}", 9.81),
    "headings of several words": table("Periodo T (s)   Sa elástico (g)   Sa reducido (g)\n", "{t}   {sa}   {low}"),
    "m/s2": table("T (s);Sa (m/s2)\n", "{t};{sa}", 9.81),
    "cm/s2": table("Periodo [s]|Sa [cm/s²]\n", "{t}|{sa}", 981),
    "gals in a title": table("Aceleraciones en gales\n", "{t} {sa}", 981),
    "a heading in a comment": table("# T[s] Sa[m/s^2]\n", "{t} {sa}", 9.81),
    "gravity in a title": table("g = 9.81 m/s2\nT Sa\n", "{t} {sa}"),
    "per cent of g": table("T;Sa (%g)\n", "{t};{sa}", 100),
    "fractions headed as per cent": table("T;Sa (%g)\n", "{t};{sa}"),
    "quoted decimal commas": table('"T","Sa"\n', '"{t}","{sa}"', comma=True),
    "decimal commas and a spaced comma": table("", "{t}, {sa}", comma=True),
    "tabs that line up": table("", "{t}\t{sa}").replace("0\t", "0\t\t"),
    "a footer": table("T,Sa\n") + "Máximo,0.6\n",
    "falling periods": table("T,Sa\n", points=POINTS[::-1]),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_same_curve_in_another_form(tmp_path, form):
    assert_is_the_curve(read(tmp_path, FORMS[form]))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_same_curve_in_another_encoding(tmp_path, encoding):
    text = table("Período;Aceleración (m/s²)\n", "{t};{sa}", 9.81, comma=True).replace("\n", "\r\n")
    assert_is_the_curve(read(tmp_path, text, encoding))


def test_the_same_curve_in_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Espectro"], [], [None, "T", "Sa (g)"], *([None, *point] for point in POINTS)):
        book.active.append(row)
    book.save(tmp_path / "site.xlsx")
    assert_is_the_curve(read_curve(tmp_path / "site.xlsx"))
    book.active["C5"] = "=C4*2.5"
    book.save(tmp_path / "site.xlsx")
    with pytest.raises(aparejo.InputError, match="row 5"):
        read_curve(tmp_path / "site.xlsx")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (table("T,Sa\n#DIV/0!,0.35\n"), "row 2: “#DIV/0!”"),
        (table("#¡REF!,0.35\n"), "row 1: “#¡REF!”"),
        (table("T,Sa\n").replace("0.396", "#N/A"), "row 5: “#N/A”"),
        (table("T,Sa\n").replace("0.396", ""), "row 5: an acceleration is missing"),
        (table("T,Sa\n").replace("0.396", "0.0396"), "row 5: Sa is 0.0396 g"),
        (table("T,Sa\n") + "#N/A,#N/A\n", "row 8"),
        (table("T;Sa\n", "{t};{sa}").replace("\n1;", "\n01-may;"), "row 5: “01-may”"),
        (table("", "{sa},{t}"), "swapped"),
        (table("", scale=9.81), "Sa (m/s2)"),
        (table("", scale=981), "Sa (cm/s2)"),
        (table("6 0.05\n", "{t} {sa}"), "row 1: it is out of the order"),
        (table("", "{t},{sa},{low}"), "no heading says"),
        (table("T Sa elástico Sa reducido\n", "{t} {sa} {low}"), "no heading says"),
        (table("T,Sa X,Sa Y\n", "{t},{sa},{low}"), "“Sa X”"),
        ("T,0,0.5,1,2\nSa,0.6,0.6,0.4,0.2\n", "Transpose"),
    ],
)
def test_a_refusal_names_the_cause_and_the_row(tmp_path, text, expected):
    with pytest.raises(aparejo.InputError) as refused:
        read(tmp_path, text)
    assert "site.csv" in str(refused.value) and expected in str(refused.value)


@pytest.mark.parametrize("head", ["", "$ Espectro reducido\n", "$ Q: 2.0\n", "T,Sa/R\n"])
def test_a_copy_reads_as_its_original(tmp_path, head):
    curve = read(tmp_path, table(head))
    copy = read(tmp_path, curve_text(curve))
    assert (copy.periods, copy.accelerations) == (curve.periods, curve.accelerations)
    assert (bool(copy.said_reduced), copy.reduction_factor) == (bool(curve.said_reduced), curve.reduction_factor)


@pytest.mark.parametrize(
    ("site", "text", "expected"),
    [
        (IBAGUE, table("T,Sa\n"), None),
        (IBAGUE, table("Espectro de diseño, R = 2\nT,Sa\n"), None),
        (IBAGUE, table("T,Sa\n", scale=0.5), "0.6 g"),
        (IBAGUE, table("T,Sa/R\n"), "calls its ordinates reduced"),
        (IBAGUE, table("", scale=6), "m/s²"),
        (IBAGUE, table("", points=[(0, 0.6), (0.05, 0.6), (0.1, 0.2), (4, 0.1)]), "within reach"),
        (MEXICO, table("", points=LAKE), None),
        (MEXICO, table("$ Espectro elástico\n$ Q: 2.0\n", points=LAKE), None),
        (MEXICO, table("$ Espectro de diseño, reducido\n", points=LAKE), "calls its ordinates reduced"),
        (MEXICO, table("", scale=0.2, points=LAKE), "may be reduced"),
        (MEXICO, table("$ Q: 2.0\n", scale=0.4, points=LAKE), "Q: 2.0"),
        (MEXICO, table("", points=[(0, 0.01), *LAKE[2:]]), "the ground itself"),
        (MEXICO_2004, table("", points=[(0, 0.08), (0.2, 0.32), (1.35, 0.32), (4, 0.08)]), None),
        (MEXICO_2004, table("", points=[(0, 0.08), (0.2, 0.16), (1.35, 0.16), (4, 0.04)]), "zone II"),
    ],
)
def test_a_spectrum_is_checked_against_its_site(tmp_path, site, text, expected):
    (tmp_path / "site.csv").write_text(text, encoding="utf-8")
    settings = SETTINGS | site | {"site.spectrum": str(tmp_path / "site.csv")}
    settings = {key: value for key, value in settings.items() if value is not None}

    def objections(more):
        messages = aparejo.build(box(), settings | more).messages
        return [
            (each.code, str(each.text)) for each in messages if each.code in ("implausible-value", "value-confirmed")
        ]

    found = objections({})
    assert [(code, expected in text) for code, text in found] == ([("implausible-value", True)] if expected else [])
    assert [code for code, _text in objections({"confirmed.site.spectrum": "site.csv"})] == ["value-confirmed"] * len(
        found
    )
