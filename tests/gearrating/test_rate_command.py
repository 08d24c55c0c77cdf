import json
import os
import subprocess
import sys

import pytest

from calculations import rate
from gearrating.cli import main
from tests.designs import design, pdf_pages, spur


@pytest.fixture
def saved(tmp_path):
    def save(data):
        path = tmp_path / "design.json"
        path.write_text(json.dumps(data))
        return str(path)

    return save


@pytest.mark.parametrize(("pair", "status"), [(spur(), 0), (spur(load=None), 0), (spur(load__torque=9000), 1)])
def test_json_and_exit_status(saved, capsys, pair, status):
    assert main(["rate", saved(design(pair)), "--json"]) == status
    assert json.loads(capsys.readouterr().out) == rate(design(pair))


def test_table_and_pdf(saved, capsys, tmp_path):
    data = design(spur(name="[bold]Sound[/] :smile:"), spur(name="Overloaded", load__torque=3000))
    assert main(["rate", saved(data), "--pdf", str(tmp_path / "sheet.pdf")]) == 1
    output = capsys.readouterr().out
    pinion, wheel = rate(data)["pairs"][0]["values"]["S_H"]
    for expected in ("[bold]Sound[/] :smile:", f"{pinion:.2f}/{wheel:.2f}", "viscosity_40=220", "Weakest: Overloaded"):
        assert expected in output
    assert "Overloaded" in pdf_pages((tmp_path / "sheet.pdf").read_bytes())[0]


def test_bad_input_exits_with_2_and_writes_nothing(saved, capsys, tmp_path):
    sheet = tmp_path / "sheet.pdf"
    assert main(["rate", saved(design(spur(normal_module=0))), "--json", "--pdf", str(sheet)]) == 2
    assert capsys.readouterr() == ("", 'Pair "Stage", normal_module: must be a number from 0.05 to 100 mm, not 0\n')
    assert not sheet.exists()


def test_file_errors_name_the_file_and_spare_the_design(saved, capsys, tmp_path):
    path = saved(design())
    for arguments in (
        [str(tmp_path / "none.json")],
        [path, "--pdf", str(tmp_path / "no/sheet.pdf")],
        [path, "--pdf", path],
    ):
        assert main(["rate", *arguments]) == 2
        assert arguments[-1] in capsys.readouterr().err
    assert main(["rate", path]) == 0


def test_needs_no_data_folder_and_survives_a_legacy_console(saved, tmp_path):
    environment = os.environ | {"GEARRATING_DATA_DIR": str(tmp_path / "data"), "PYTHONIOENCODING": "cp1252"}
    command = [sys.executable, "-m", "gearrating", "rate", saved(design(name="Коробка"))]
    assert b"PASS" in subprocess.check_output(command, env=environment)
    assert not (tmp_path / "data").exists()
