"""The manual agrees with the source, in both languages."""

import os
import re
import shutil
import subprocess
import sys
import tomllib

import pytest

import aparejo
from tests.support import ROOT, SAMPLES, box, build

DOCS = ROOT / "docs"
PAGES = sorted([*ROOT.glob("README*.md"), ROOT / "CONTRIBUTING.md", *DOCS.rglob("*.md")])
TRANSLATED = [DOCS / "getting-started.md", *sorted(DOCS.glob("drafter/*.md")), *sorted(DOCS.glob("reviewer/*.md"))]
TWINS = [(ROOT / "README.md", ROOT / "README.es.md")] + [
    (page, DOCS / "es" / page.relative_to(DOCS)) for page in TRANSLATED
]
SOURCE_PATH = r"(?<![\w/.-])((?:aparejo|dxf_bridge|engine|tests|tools|benchmarks|sample_drawings|docs|\.ci)/[\w./-]*)"


def text_of(page):
    return page.read_text(encoding="utf-8")


def prose_of(page):
    return re.sub(r"```.*?```", "", text_of(page), flags=re.DOTALL)


def examples(page, language):
    return re.findall(rf"```{language}\n(.*?)```", text_of(page), re.DOTALL)


def links(page):
    """Each link's file and anchor."""
    found = re.findall(r"]\(([^)#]*)#?([^)]*)\)", prose_of(page))
    return [((page.parent / name).resolve() if name else page, anchor) for name, anchor in found]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def listed(name):
    return set(re.findall(r"^\| `([\w-]+)`", text_of(DOCS / "reference" / f"{name}.md"), re.MULTILINE))


def test_the_generated_reference_is_up_to_date():
    command = [sys.executable, str(ROOT / "tools" / "reference.py"), "--check"]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"PYTHONPATH": str(ROOT)})
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("sample", "overrides"),
    [
        ("failing", {"scope": "building", "site.use_group": "III", "walls.fm": 35}),
        ("two_storey", {"slab_types.CUBIERTA.diaphragm": "flexible", "analysis.model": "wide-column"}),
        ("one_storey", {"title_e.governs": True}),
        ("reinforced_block", {"walls.dissipation": "DES"}),
        ("twelve_storey", {"storeys.count": 2, "analysis.model": "wide-column"}),
    ],
)
def test_the_reference_lists_the_checks_and_messages_of_the_samples(sample, overrides):
    result = aparejo.design(aparejo.load(SAMPLES / f"{sample}.dxf", overrides=overrides)).to_dict()
    assert result["checks"] and result["messages"]
    assert {check["name"] for check in result["checks"]} <= listed("checks")
    assert {message["code"] for message in result["messages"]} <= listed("messages")


@pytest.mark.parametrize("edition", ["2004", "2023"])
def test_the_mexican_example_runs_and_the_reference_lists_what_it_produces(edition):
    settings = tomllib.loads(examples(DOCS / "codes" / "ntc-cdmx.md", "toml")[0])
    if edition == "2004":
        settings |= {"code": "ntc-cdmx-2004", "site": {"use_group": "B", "zone": "II"}, "seismic": {}}
    marks = [*box(6, 4), aparejo.Opening((2, 0), (3.5, 0))]
    result = aparejo.design(aparejo.build(marks, settings | {"storeys.count": 3})).to_dict()
    assert {"shear", "drift"} <= {check["name"] for check in result["checks"]} <= listed("checks")
    assert {message["code"] for message in result["messages"]} <= listed("messages")


@pytest.mark.parametrize("settings", [{"walls.espesor": 0.1}, {"walls.thickness": 15}, {"site.municipality": "Oz"}])
def test_the_reference_lists_the_codes_of_refusals(settings):
    with pytest.raises(aparejo.InputError) as refused:
        aparejo.design(build(box(), settings))
    assert {message.code for message in refused.value.messages} <= listed("messages")


@pytest.mark.parametrize(("english", "spanish"), TWINS, ids=[page.stem for page, _twin in TWINS])
def test_a_page_and_its_spanish_twin_link_to_each_other_and_have_the_same_parts(english, spanish):
    def shape(page):
        starts = ("#", "|", "- ", "```", "![")
        return {start: sum(line.startswith(start) for line in text_of(page).splitlines()) for start in starts}

    assert (spanish, "") in links(english) and (english, "") in links(spanish)
    assert shape(english) == shape(spanish)
    assert [*map(tomllib.loads, examples(english, "toml"))] == [*map(tomllib.loads, examples(spanish, "toml"))]


def test_every_spanish_page_has_an_english_one():
    assert {*(DOCS / "es").rglob("*.md")} - {twin for _page, twin in TWINS} == {DOCS / "es" / "index.md"}


def test_every_link_reaches_its_page_and_heading():
    broken = [
        (page.name, target.name, anchor)
        for page in PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_every_source_path_in_the_manual_exists():
    named = {path.rstrip(".") for page in PAGES for path in re.findall(SOURCE_PATH, text_of(page))}
    assert len(named) > 30
    assert [path for path in sorted(named) if not (ROOT / path).exists() and "-results" not in path] == []


def test_every_page_that_the_source_names_exists():
    sources = (path for package in ("aparejo", "dxf_bridge", "engine") for path in (ROOT / package).rglob("*.p[yo]"))
    named = {page for path in sources for page in re.findall(r"docs/[\w/-]+\.md", text_of(path))}
    assert named and [page for page in named if not (ROOT / page).exists()] == []


def test_the_settings_of_getting_started_pass_on_its_house(tmp_path):
    plan = shutil.copy(SAMPLES / "two_storey.dxf", tmp_path / "house.dxf")
    (tmp_path / "house.toml").write_text(examples(DOCS / "getting-started.md", "toml")[0], encoding="utf-8")
    traced_thickness = {"walls.thickness": 0.15}
    assert aparejo.design(aparejo.load(plan, overrides=traced_thickness)).verdict == "pass"


def test_the_python_examples_run(tmp_path, monkeypatch, capsys):
    for suffix in (".dxf", ".toml"):
        shutil.copy(SAMPLES / f"two_storey{suffix}", tmp_path / f"house{suffix}")
    monkeypatch.chdir(tmp_path)
    for example in examples(DOCS / "reference" / "python.md", "python"):
        exec(example, {})
    assert (tmp_path / "results" / "house.xlsx").exists()
    assert capsys.readouterr().out.splitlines()[-1] == "pass"
