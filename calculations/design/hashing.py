"""Digests of inputs. Layout, key order and the ids of pairs do not count."""

import hashlib
import json

from calculations.design.models import Design, Pair, Rules


def _digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()


def design_hash(design: Design) -> str:
    return _digest(design.model_dump(exclude_unset=True, exclude={"format": True, "pairs": {"__all__": {"id"}}}))


def pair_hash(pair: Pair, rules: Rules) -> str:
    """Covers all that a pair's result depends on, which its name is not."""
    inputs = pair.model_dump(exclude_unset=True, exclude={"name", "id"})
    materials = [rules.stated_material(gear).model_dump(exclude_unset=True) for gear in pair.gears]
    others = rules.model_dump(exclude_unset=True, include=Rules.model_fields.keys() - {"materials"})
    return _digest([inputs, materials, others])
