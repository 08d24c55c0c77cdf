"""A pair's numeric inputs as arrays by symbol: what was entered, and what is taken if it was not."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from calculations.arrays import Array
from calculations.design.fields import facts_of
from calculations.design.models import GEARS, Pair, Rules
from calculations.design.paths import fields_of, value_at
from calculations.quantities import to_array
from calculations.symbols import SYMBOLS

_FIELDS = fields_of(Pair) | fields_of(Rules)

# Where each symbol stands in the design file; for a gear's symbol, inside the gear.
PATHS: dict[str, str] = {
    facts["x-symbol"]: path.removeprefix("pinion.")
    for path, info in _FIELDS.items()
    if (facts := facts_of(info)) and not path.startswith("wheel.")
} | {"A_sne": "thickness_allowance", "A_sni": "thickness_allowance", "Q": "accuracy_grade"}


def paths_of(key: str) -> list[str]:
    """The full paths of a symbol: one, or one per gear."""
    if key not in PATHS:
        return [f"given.{key}"]
    return [f"{gear}.{PATHS[key]}" for gear in GEARS] if SYMBOLS[key].per_gear else [PATHS[key]]


@dataclass
class Inputs:
    """Angles are in radians, and a ring's lengths negative. NaN marks a gear without that value."""

    stated: dict[str, Any]  # the pair and the rules, as in the design file
    entered: dict[str, Array] = field(default_factory=dict)
    defaults: dict[str, Array] = field(default_factory=dict)


def inputs_of(pair: Pair, rules: Rules) -> Inputs:
    stated = pair.model_dump(exclude_unset=True) | rules.model_dump(exclude_unset=True, include=set(Rules.model_fields))
    full = pair.model_dump() | rules.model_dump(include={"required_safety"})
    for name, material in zip(GEARS, pair.materials, strict=True):
        full[name]["material"] = material.model_dump()
    inputs, teeth = Inputs(stated), [gear.teeth for gear in pair.gears]
    for key in PATHS:
        entered = to_array(key, [_number(key, value_at(stated, path)) for path in paths_of(key)], teeth)
        if not np.isnan(entered).all():
            inputs.entered[key] = entered
        inputs.defaults[key] = to_array(key, [_number(key, value_at(full, path)) for path in paths_of(key)], teeth)
    for key, value in pair.given.items():
        both = value if isinstance(value, list) else [value, value]
        inputs.entered[key] = to_array(key, both if SYMBOLS[key].per_gear else both[:1], teeth)
    return inputs


def _number(key: str, value: Any) -> Any:
    if isinstance(value, tuple):
        return value[key == "A_sni"]
    return None if isinstance(value, str) else value  # a GOST grade is no ISO class
