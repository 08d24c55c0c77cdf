"""Gear materials, and the library of named steels."""

from typing import Literal

from pydantic import Field

from calculations.design.fields import Model, Name, Number, quantity

Treatment = Literal["case_hardened", "carbonitrided", "induction_hardened", "nitrided", "through_hardened"]


class Material(Model):
    """A steel and its heat treatment."""

    grade: Name | None = Field(None, title="Material", description="A library grade supplies the values left out")
    treatment: Treatment | None = Field(None, title="Treatment")
    contact_limit: Number | None = quantity("sigma_Hlim", None, low=100, high=3000)
    bending_limit: Number | None = quantity("sigma_Flim", None, low=20, high=1500, hint="Half of σ_FE")
    elastic_modulus: Number = quantity("E", 206000, low=50000, high=400000)
    poisson_ratio: Number = quantity("nu", 0.3, low=0.1, high=0.45)
    hardness_hb: Number | None = quantity("HB", None, low=80, high=800)
    hardness_hv: Number | None = quantity("HV", None, low=80, high=1300)
    hardness_hrc: Number | None = quantity("HRC", None, low=15, high=72)
    yield_strength: Number | None = quantity("sigma_S", None, low=150, high=2500)
    limited_pitting: bool = Field(False, title="Limited pitting permitted")
    hardened_zone: Literal["contour", "tooth", "flank"] = Field(
        "flank", title="Hardened zone", description="Of induction hardening; ISO 6336 takes it from the bending limit"
    )


# ISO 6336-5:2016, quality MQ. docs/design-file.md says which row each steel takes.
_STEELS = (
    Material(grade="18CrNiMo7-6", treatment="case_hardened", contact_limit=1500, bending_limit=461),
    Material(grade="16MnCr5", treatment="case_hardened", contact_limit=1500, bending_limit=425),
    Material(grade="15ХГН2ТА", treatment="case_hardened", contact_limit=1500, bending_limit=461, hardness_hrc=59),
    Material(
        grade="42CrMo4",
        treatment="through_hardened",
        contact_limit=787,
        bending_limit=321,
        hardness_hb=300,
        yield_strength=750,
    ),
)
LIBRARY = {str(steel.grade): steel for steel in _STEELS}

_LOOK_ALIKES = str.maketrans("авекмнорстх", "abekmhopctx", " ")


def _spelling(grade: str) -> str:
    """Letter case, spaces and Latin letters typed for Cyrillic ones make no other steel."""
    return grade.casefold().translate(_LOOK_ALIKES)


def find_steel(grade: str) -> Material | None:
    return next((steel for name, steel in LIBRARY.items() if _spelling(name) == _spelling(grade)), None)


def completed(material: Material | str) -> Material:
    """The material with the library's values for whatever it leaves out."""
    own = Material(grade=material) if isinstance(material, str) else material
    steel = find_steel(own.grade or "")
    if steel is None or own.treatment not in {None, steel.treatment}:
        return own
    return steel.model_copy(update=own.model_dump(exclude_unset=True, exclude={"grade"}))
