import ezdxf
import pytest
from click.testing import CliRunner

from aparejo.commands.trace import trace
from tests.dxf_bridge.tracing.houses import HOUSE, Sheet, moved


@pytest.fixture
def plan(tmp_path):
    path = tmp_path / "casa del año.dxf"
    sheet = Sheet("cm").walls(HOUSE).walls(moved(HOUSE, -14))
    sheet.document.saveas(path)
    return path


def invoke(*arguments):
    return CliRunner().invoke(trace, [str(argument) for argument in arguments])


def test_it_says_what_it_chose_and_leaves_the_input_alone(plan):
    before = plan.read_bytes()
    result = invoke(plan, "--lang", "en")
    assert result.exit_code == 0
    assert "by their names: MUROS" in result.output and "cm (walls 0.20 m thick" in result.output
    assert plan.read_bytes() == before
    marked = ezdxf.readfile(plan.with_name("casa del año-marked.dxf"))
    assert len(marked.modelspace().query('*[layer=="AP-MURO"]')) == 2 * len(HOUSE)


def test_options_reach_the_tracer_and_the_notes_are_in_spanish(plan):
    out = plan.with_name("marcado.dxf")
    window = ("--window", "-400,800,-1500,-100", "--storey", "2-3")
    result = invoke(plan, "--out", out, "--layer", "muros", "--units", "CM", *window, "--lang", "es")
    assert result.exit_code == 0
    space = ezdxf.readfile(out).modelspace()
    assert [block.get_attrib_text("PISOS") for block in space.query('INSERT[name=="AP-PLANTA"]')] == ["2-3"]
    assert space.query('MTEXT[layer=="AP-NOTA"]')[0].text.startswith("Losa propuesta")


@pytest.mark.parametrize(
    "option",
    [("--window", "1,2,3"), ("--window", "0,0,nan,5"), ("--storey", "0"), ("--storey", "x"), ("--layer", "NADA")],
)
def test_bad_options_are_refused_and_nothing_is_written(plan, option):
    result = invoke(plan, *option)
    assert result.exit_code == 2
    assert option[1] in result.output
    assert list(plan.parent.iterdir()) == [plan]


@pytest.mark.parametrize("suffix", [".dxf", ".dwg"])
def test_the_result_is_a_dxf_other_than_the_input(plan, suffix):
    assert invoke(plan, "--out", plan.with_suffix(suffix)).exit_code == 2
