"""A gear's material, from what little or much the model says of it."""

from typing import Any

from calculations.design.materials import Material
from calculations.formats.rexs.attributes import MATERIAL_TYPES
from calculations.formats.rexs.model import Component, Model
from calculations.formats.rexs.notes import Notes
from calculations.materials.library import LIBRARY, find_grade

_ASSUMED = {"grade": "Assumed case-hardened steel", "treatment": "case_hardened"}
_ASSUMED_FOR_RINGS = {"grade": "Assumed through-hardened steel", "treatment": "through_hardened", "hardness_hb": 300}
_SOFTEST_USUAL_HB = 180
_HARDNESS = {
    "hardness_hb": "surface_hardness_brinell",
    "hardness_hv": "surface_hardness_vickers",
    "hardness_hrc": "surface_hardness_rockwell",
}
_HARDENED_FROM = {"hardness_hb": 430, "hardness_hv": 450, "hardness_hrc": 45}
_CASE_HARDENED_FROM = {"contact_limit": 1300, "hardness_hv": 650, "hardness_hrc": 58, "hardness_hb": 620}
NUMBERS = _HARDNESS | {
    "core_hardness_hrc": "core_hardness_rockwell",
    "elastic_modulus": "elastic_modulus",
    "poisson_ratio": "poisson_ratio",
    "yield_strength": "yield_strength",
}


def type_of(material: Material) -> str:
    """REXS's name for the treatment."""
    fits = (
        name
        for name, meanings in MATERIAL_TYPES.items()
        if any(all(getattr(material, key) == value for key, value in meaning.items()) for meaning in meanings)
    )
    return next(fits)


def material_of(model: Model, gear: Component, is_needed: bool, notes: Notes) -> dict[str, Any] | None:
    own = model.referenced(gear, "material") or Component(0, "material")
    # Up to version 1.2, and in some later files, the fatigue limits stand on the gear.
    source = Component(own.id, own.type, own.name, own.attributes | gear.attributes)
    sigma_FE = source.number("allowable_stress_number_tooth_root")
    numbers = {field: source.number(stem) for field, stem in NUMBERS.items()} | {
        "contact_limit": source.number("allowable_stress_number_contact"),
        "bending_limit": source.number("nominal_stress_number_tooth_root") or (sigma_FE and sigma_FE / 2),
    }
    values = notes.within_range(Material, {key: number or None for key, number in numbers.items()}, gear.label)
    grade = own.text("material_designation")
    known = find_grade(grade, LIBRARY.values())
    stated = source.text("heat_treated_material_type")
    if stated and stated not in MATERIAL_TYPES:
        notes.add("set_aside", f'The unknown material type "{stated}"', gear.label)
    if known and (stated not in MATERIAL_TYPES or stated == type_of(known)) and (stated or _suits(known, values)):
        treatment: dict[str, Any] = {}
        if stated not in MATERIAL_TYPES:
            notes.add("assumed", f"The usual treatment of {known.grade}: {_words(known.treatment)}", gear.label)
    elif stated in MATERIAL_TYPES:
        treatment = dict(MATERIAL_TYPES[stated][0])
    elif guess := _treatment_by_strength(values):
        treatment = {"treatment": guess}
        notes.add("assumed", f"The treatment, from the hardness or fatigue limit: {_words(guess)}", gear.label)
    elif is_needed:
        assumed = _ASSUMED_FOR_RINGS if gear.type == "ring_gear" else _ASSUMED
        steel = f"{_words(assumed['treatment'])} steel of quality MQ"
        unknown = f'"{grade}" has no strength data' if grade else "the file gives none"
        notes.add("assumed", f"The material, as {unknown}: {steel}", gear.label)
        return values | assumed | {"source": "Assumed on import; the REXS file gives no strength data"}
    else:
        return None
    kind = Material(**treatment) if treatment or not known else known
    return ({"grade": grade} if grade else {}) | treatment | _with_true_hardness(kind, values, gear.label, notes)


def _words(treatment: object) -> str:
    return str(treatment).replace("_", "-")


def _treatment_by_strength(values: dict[str, float]) -> str | None:
    """The fatigue limit is asked first, since programs fill in a hardness that does not belong to it."""
    if (key := next((key for key in _CASE_HARDENED_FROM if key in values), None)) is None:
        return None
    if values[key] >= _CASE_HARDENED_FROM[key]:
        return "case_hardened"
    return "induction_hardened" if values[key] >= _HARDENED_FROM.get(key, 950) else "through_hardened"


def _suits(known: Material, values: dict[str, float]) -> bool:
    """A grade that is usually hardened may be used soft."""
    return not (known.is_surface_hardened and _treatment_by_strength(values) == "through_hardened")


def _with_true_hardness(kind: Material, values: dict[str, float], label: str, notes: Notes) -> dict[str, float]:
    kept = dict(values)
    for key in (key for key in _HARDNESS if key in values):
        is_hard = values[key] >= _HARDENED_FROM[key]
        if is_hard and not kind.is_surface_hardened:
            amount = f"{kept.pop(key):g} {key.removeprefix('hardness_').upper()}"
            notes.add("set_aside", f"A hardness of {amount}, too high for {_words(kind.treatment)} material", label)
    if kind.is_surface_hardened and kept.keys() & {"hardness_hv", "hardness_hrc"}:
        kept.pop("hardness_hb", None)
    if not (kind.is_surface_hardened or kind.has_hardness or kept.keys() & {*_HARDNESS, "contact_limit"}):
        kept["hardness_hb"] = _SOFTEST_USUAL_HB
        notes.add("assumed", f"A hardness of {_SOFTEST_USUAL_HB} HB", label)
    if not {"contact_limit", "bending_limit"} <= kept.keys():
        notes.add("assumed", "Fatigue limits from ISO 6336-5 for quality MQ", label)
    return kept
