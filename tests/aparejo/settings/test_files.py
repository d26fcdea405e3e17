"""Settings files as people type them and as Windows editors save them."""

import codecs

import pytest

import aparejo
from tests.dxf_bridge import house
from tests.dxf_bridge.house import assert_is_the_house, refused, save

TYPED = """CODE = “NSR-10”
[Project]
Name = "Casa Núñez"
[SITE]
Municipality = Ibagué
soil = "b"
Use-Group = 1
[storeys]
count = "2"
dead = 4,2   # kN/m2
[walls]
thickness = 15 cm
FM = "12000,0 kPa"
"""


@pytest.mark.parametrize("text", [house.SETTINGS, TYPED], ids=["plain", "typed"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be", "utf-16-le"])
def test_settings_as_notepad_saves_them(tmp_path, text, encoding):
    path = save(house.house(), tmp_path)
    path.with_suffix(".toml").write_bytes(codecs.encode(text.replace("\n", "\r\n"), encoding))
    project = aparejo.load(path)
    assert_is_the_house(project)
    specs = project.settings.specs
    assert project.title == "Casa Núñez"
    assert (*specs.storeys.dead, *specs.wall_types[None].spec.fm) == pytest.approx((4.2, 12_000))


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("dead = [4,2, 3,8]", "decimal commas"),
        ("dead = 4.200,5", "dead"),
        ('dead = "4.2 m"', "not a unit"),
        ("dead = 420", "kg/m2"),
        ("dead = 4.2\nDEAD = 3", "twice"),
    ],
)
def test_an_ambiguous_setting_is_refused_with_its_cause(tmp_path, line, named):
    path = save(house.house(), tmp_path, settings=house.SETTINGS.replace("dead = 4.2", line))
    assert named in refused(path).describe()


def test_a_pasted_windows_path_names_its_file(tmp_path):
    (tmp_path / "datos").mkdir()
    (tmp_path / "datos" / "nuevo.csv").write_text("T;Sa\n0;0,5\n4;0,25\n")
    settings = house.SETTINGS.replace('soil = "B"', 'soil = "B"\nspectrum = "datos\\nuevo.csv"')
    project = aparejo.load(save(house.house(), tmp_path, settings=settings))
    assert project.settings.specs.code["site"].spectrum.accelerations == (0.5, 0.25)
