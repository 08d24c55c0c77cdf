"""Designs as REXS files: what other programs see, and what comes back."""

import json
from functools import cache
from pathlib import Path

import pytest
from pytest import approx

from calculations import DesignError, rate
from calculations.design.validation import parse_design
from calculations.examples import EXAMPLES
from calculations.formats.rexs import FORMS, read_rexs, write_rexs
from tests.calculations.rexs_models import said


def gear(teeth, **values):
    return {"teeth": teeth, "face_width": 30, "material": "16MnCr5"} | values


def pair(name, pinion, wheel, **values):
    return {"name": name, "normal_module": 3, "pinion": pinion, "wheel": wheel} | values


LOAD = {"torque": 200, "speed": 900, "hours": 4000}
STEPS = [{"torque": 300, "share": 0.2, "speed": 400}, {"torque": 0, "share": 0.3}, {"torque": 150, "share": 0.5}]
THIN = {"thickness_allowance": [-0.05, -0.09]}
SINGLE = {"name": "One", "pairs": [pair("P", gear(21), gear(50), load=LOAD | {"peak_torque": 900}, given={"K_v": 1.2})]}
PAIRS = [
    pair("Spectrum <&>", gear(21, tip_relief=15, **THIN), gear(50, crowning=8), load=LOAD | {"spectrum": STEPS}),
    pair("Ring", gear(22, profile_shift=0.4), gear(-70, profile_shift=-0.4, **THIN), helix_angle=9, load=LOAD),
    pair("Ring first", gear(-70, profile_shift=-0.4), gear(22, profile_shift=0.4), helix_hand="left", helix_angle=9),
    pair("Double", gear(60, accuracy_grade="7-6-6"), gear(25), helix_angle=28, double_helical=True, load=LOAD),
    pair("Solved", gear(21), gear(50), centre_distance=110, solve_for="helix_angle", load=LOAD | {"hours": 70}),
    pair("Asymmetric", gear(21), gear(50, material="42CrMo4"), pressure_angle=25, coast_pressure_angle=18, load=LOAD),
    pair("No load", gear(21, material=None, rack={}), gear(21, material=None, tip_clearance=0.3)),
]
PLANETARY = {
    "name": "Planets",
    "gearbox": {
        **{"input": "Sun", "output": "Carrier", "hours": 900, "mesh_efficiency": 1},
        **{"driver": "uniform", "driven": "light_shocks"},
        "shafts": [
            *({"name": name} for name in ("Sun", "Carrier")),
            {"name": "Ring", "fixed": True},
            {"name": "Planet", "carrier": "Carrier", "count": 4},
        ],
        "duty": [{"torque": 800, "rpm": 1000, "share": 0.7}, {"torque": -300, "rpm": 1500, "share": 0.3}],
    },
    "pairs": [
        pair("Inner", gear(28, shaft="Sun"), gear(24, name="P", shaft="Planet", profile_shift=0.3), centre_distance=78),
        pair("Outer", "P", gear(-76, shaft="Ring"), centre_distance=78),
    ],
}
SHIFTED = {
    "name": "Shifted",
    "gearbox": {
        **{"input": "In", "output": "Out", "hours": 900, "mesh_efficiency": 1},
        "shafts": [{"name": name} for name in ("In", "Out", "Idler", "Side")],
        "clutches": [{"name": "Direct", "shaft": "In", "other_shaft": "Side"}],
        "speeds": [
            {"name": "Low", "engaged": ["Low"], "output_torque_limit": 400},
            {"name": "Reverse", "engaged": ["To idler", "From idler"]},
            {"name": "Side", "engaged": ["Direct"], "output": "Side"},
        ],
        "duty": [
            {"speed": speed, "torque": 300, "rpm": 1000, "share": share}
            for speed, share in (("Low", 0.6), ("Reverse", 0.3), ("Side", 0.1))
        ],
    },
    "pairs": [
        pair("Low", gear(20, name="Drive", shaft="In"), gear(40, shaft="Out")),
        pair("To idler", "Drive", gear(23, name="Idler", shaft="Idler")),
        pair("From idler", "Idler", gear(33, shaft="Out")),
    ],
}
DESIGNS = {
    "single": SINGLE,
    "pairs": {"name": "Pairs", "description": "Две\nстроки", "standard": "ISO 6336:2006", "pairs": PAIRS},
    "GOST": {"name": "GOST", "standard": "GOST 21354-87", "pairs": PAIRS[:2]},
    "planetary": PLANETARY,
    "shifted": SHIFTED,
} | {name: json.loads(path.read_bytes()) for name, path in EXAMPLES.items()}
GLOBOID = DESIGNS.pop("globoid-vinogradov")
DESIGNS["with a globoid drive"] = GLOBOID | SINGLE


@cache
def rated(name):
    return rate(DESIGNS[name], standard_only=True)


def exported(name):
    return json.loads(write_rexs(DESIGNS[name], rated(name), "rexsj"))


def attributes(data, key):
    return [one for part in data["model"]["components"] for one in part["attributes"] if one["id"] == key]


def reread(data):
    return read_rexs(json.dumps(data).encode())


@pytest.mark.parametrize("name", DESIGNS)
def test_an_export_comes_back_as_the_same_design(name):
    for form in FORMS if len(DESIGNS[name]["pairs"]) < 10 else ["rexsz"]:
        imported = read_rexs(write_rexs(DESIGNS[name], rated(name), form, part_number="007", part_revision="B"))
        assert imported.design == parse_design(DESIGNS[name]).as_stated()
        assert (imported.part_number, imported.part_revision) == ("007", "B")


@pytest.mark.parametrize("name", ["pairs", "planetary", "shifted"])
def test_the_standard_attributes_alone_give_the_same_rating(name):
    data = exported(name)
    for component in data["model"]["components"]:
        component["attributes"] = [one for one in component["attributes"] if not one["id"].startswith("custom_")]
    design = reread(data).design | {"standard": rated(name)["standard"]}
    for again, before in zip(rate(design, standard_only=True)["pairs"], rated(name)["pairs"], strict=True):
        order = 1 if again["values"]["z"] == before["values"]["z"] else -1
        for key in before["values"].keys() & {"x", "d_a", "N_L", "S_H", "S_F"}:
            assert again["values"][key][::order] == approx(before["values"][key], rel=1e-6), (again["name"], key)


def test_results_and_signs_are_those_of_rexs():
    data, values = exported("pairs"), rated("pairs")["pairs"][0]["values"]
    assert [one["floating_point"] for one in attributes(data, "safety_factor_pitting_iso_6336_2006")[:2]] == values[
        "S_H"
    ]
    assert [one["integer"] for one in attributes(data, "number_of_teeth")[2:4]] == [22, 70]
    assert [one["floating_point"] for one in attributes(data, "helix_angle_reference_diameter")[2:6]] == [9, -9, 9, -9]
    assert sum(part["type"] == "cylindrical_stage" for part in exported("planetary")["model"]["components"]) == 8
    assert all(one["floating_point"] > 0.9 for one in attributes(data, "helix_angle_factor_tooth_root_iso_6336_2006"))
    assert "safety_factor" not in json.dumps(exported("GOST"))


@pytest.mark.parametrize(
    ("attribute", "value", "symbol", "expected"),
    [
        ("face_width", 44.0, "b", [44, 30]),
        ("center_distance", 107.0, "a_w", 107),
        ("tip_diameter", 68.5, "d_a", [68.5, 156]),
        ("torque_around_u_axis", 250.0, "T_1", 250),
        ("operating_time", 10.0, "L_h", 10),
        ("nominal_stress_number_tooth_root_iso_6336_2016", 333.0, "sigma_Flim", [333, 425]),
        ("application_factor_iso_6336_2019", 1.6, "K_A", 1.6),
        ("dynamic_factor_iso_6336_2019", 1.4, "K_v", 1.4),
    ],
)
def test_an_edit_by_another_program_wins(attribute, value, symbol, expected):
    data = exported("single")
    attributes(data, attribute)[0]["floating_point"] = value
    values = rate(reread(data).design, standard_only=True)["pairs"][0]["values"]
    assert values[symbol] == approx(expected)
    assert values["T_peak"] == 900


def test_an_edited_load_case_wins_in_a_gearbox():
    data = exported("shifted")
    for component in data["model"]["load_spectrum"]["load_cases"][1]["components"]:
        for attribute in (one for one in component["attributes"] if one["id"] == "torque_around_u_axis"):
            attribute["floating_point"] = 120.0
    imported = reread(data)
    duty = [(row["speed"], row["torque"]) for row in imported.design["gearbox"]["duty"]]
    assert duty == [("Low", 200), ("Reverse", 120), ("Side", 300)]
    assert said(imported, "set_aside", "later edits overrule")


def test_a_damaged_record_leaves_the_standard_attributes():
    data = exported("single")
    attributes(data, "custom_gearrating_record")[1]["string"] = '{"format": 1, "changes": [3]}'
    imported = reread(data)
    assert imported.design["pairs"][0]["load"]["torque"] == 200
    assert said(imported, "set_aside", "cannot be read")


def test_a_stored_export_still_opens_whole():
    content = (Path(__file__).parent / "rexs_export_0.1.rexsz").read_bytes()
    assert read_rexs(content).design == parse_design(PLANETARY).as_stated()


def test_the_result_must_belong_to_the_design():
    with pytest.raises(DesignError, match="not that of this design"):
        write_rexs(SINGLE, rated("shifted"), "rexs")


def test_a_globoid_drive_alone_is_refused():
    with pytest.raises(DesignError, match="cannot describe a globoid drive"):
        write_rexs(GLOBOID, rate(GLOBOID, standard_only=True), "rexs")
