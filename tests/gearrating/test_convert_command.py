import json

import ezdxf
import pytest

from gearrating.cli import main
from tests.designs import design, spur

GEARBOX = design(
    spur(), spur(name="Tight", centre_distance=191, gears__profile_shift=0), spur(name="Steep", pressure_angle=40)
)


@pytest.fixture
def convert(tmp_path):
    (tmp_path / "in.json").write_text(json.dumps(GEARBOX), encoding="utf-16")
    return lambda target, *options: main(["convert", str(tmp_path / "in.json"), str(tmp_path / target), *options])


def test_by_extension(convert, tmp_path):
    assert convert("out.json") == convert("out.DXF", "--pair", "Stage", "--thickness", "mean") == 0
    assert json.loads((tmp_path / "out.json").read_text()) == GEARBOX
    layers = [line.dxf.layer for line in ezdxf.readfile(tmp_path / "out.DXF").modelspace()]
    assert layers == ["pair-1-pinion-mean", "pair-1-wheel-mean"]


def test_gears_that_cannot_run_are_drawn_with_a_warning(convert, capsys):
    assert convert("out.svg", "--pair", "Tight", "--gear", "wheel") == 0
    assert "cannot work" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["out.step"], ".dxf or .svg"),
        (["out.dxf", "--pair", "X"], "has Stage, Tight"),
        (["out.dxf"], '"Steep" has no outline'),
    ],
)
def test_refusals(convert, capsys, tmp_path, arguments, message):
    assert convert(*arguments) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / arguments[0]).exists()
