"""Named materials. Each is a treatment and a hardness, from which every standard's tables give its limits."""

from collections.abc import Iterable

from calculations.design.materials import Alloy, Material, Treatment

_USUAL = "Usual hardness for the grade, to be confirmed"
_GOST = "GOST 21354-87, table {}; usual hardness, to be confirmed"


def _entry(grade: str, treatment: Treatment, alloy: Alloy, source: str, **values: float) -> Material:
    return Material.model_validate({"grade": grade, "treatment": treatment, "alloy": alloy, "source": source, **values})


_ENTRIES = (
    _entry("18CrNiMo7-6", "case_hardened", "nickel_chromium", f"ISO 6336-5, Eh. {_USUAL}", hardness_hrc=60),
    _entry("16MnCr5", "case_hardened", "alloy", f"ISO 6336-5, Eh. {_USUAL}", hardness_hrc=59),
    _entry("20MnCr5", "case_hardened", "alloy", f"ISO 6336-5, Eh. {_USUAL}", hardness_hrc=60),
    _entry("42CrMo4", "through_hardened", "alloy", f"ISO 6336-5, V. {_USUAL}", hardness_hb=300),
    _entry("34CrNiMo6", "through_hardened", "nickel_chromium", f"ISO 6336-5, V. {_USUAL}", hardness_hb=310),
    _entry("C45", "through_hardened", "carbon", f"ISO 6336-5, V. {_USUAL}", hardness_hb=190),
    _entry("31CrMoV9", "nitrided", "nitriding", f"ISO 6336-5, NT. {_USUAL}", hardness_hv=750),
    _entry("EN-GJS-600-3", "nodular_iron", "carbon", f"ISO 6336-5, GGG. {_USUAL}", hardness_hb=220),
    _entry("EN-GJL-250", "grey_iron", "carbon", f"ISO 6336-5, GG. {_USUAL}", hardness_hb=200),
    _entry("15ХГН2ТА", "case_hardened", "nickel", "Supin 2012: least hardness", hardness_hrc=59, core_hardness_hrc=29),
    _entry("12ХН3А", "case_hardened", "nickel", _GOST.format(14), hardness_hrc=59),
    _entry("20ХН3А", "case_hardened", "nickel", _GOST.format(14), hardness_hrc=59),
    _entry("20Х2Н4А", "case_hardened", "nickel_chromium", _GOST.format(14), hardness_hrc=59),
    _entry("18ХГТ", "case_hardened", "alloy", _GOST.format(14), hardness_hrc=59),
    _entry("25ХГМ", "carbonitrided", "molybdenum", _GOST.format(15), hardness_hrc=59),
    _entry("25ХГТ", "carbonitrided", "alloy", _GOST.format(15), hardness_hrc=59),
    _entry("40Х", "through_hardened", "alloy", _GOST.format(16), hardness_hb=270),
    _entry("40ХН", "through_hardened", "nickel", _GOST.format(16), hardness_hb=270),
    _entry("45", "through_hardened", "carbon", _GOST.format(16), hardness_hb=200),
    _entry("38Х2МЮА", "nitrided", "nitriding", _GOST.format(16), hardness_hv=850),
)
LIBRARY = {str(material.grade): material for material in _ENTRIES}

_LOOK_ALIKES = str.maketrans("авекмнорстх", "abekmhopctx", " ")
_HARDNESS = {"hardness_hb", "hardness_hv", "hardness_hrc"}


def spelling(grade: str) -> str:
    """Letter case, spaces and Latin letters typed for Cyrillic ones make no other steel."""
    return grade.casefold().translate(_LOOK_ALIKES)


def find_grade(grade: str | None, materials: Iterable[Material]) -> Material | None:
    return next((known for known in materials if spelling(str(known.grade)) == spelling(grade or "")), None)


def with_values_of(known: Material | None, own: Material) -> Material:
    """`own`, with the known grade's values for whatever it leaves out."""
    if known is None:
        return own
    # Another treatment keeps only the chemistry, and another hardness replaces that on every scale.
    kept = {"grade", "alloy", "cast"} if own.treatment not in {None, known.treatment} else known.model_fields_set
    inherited = known.model_dump(exclude_unset=True, include=kept - _HARDNESS if own.has_hardness else kept)
    return Material.model_validate(inherited | own.model_dump(exclude_unset=True, exclude={"grade"}))
