"""What the reader has to say, each remark once with all that it applies to."""

from collections.abc import Iterable
from typing import Any

from pydantic import BaseModel

from calculations.design.fields import facts_of
from calculations.formats.imported import Note, NoteKind

_DESCRIPTION_LENGTH = 2000
_HEADINGS = {"not_rated": "Not rated", "assumed": "Assumed", "set_aside": "Set aside"}


class Notes:
    def __init__(self) -> None:
        self._subjects: dict[tuple[NoteKind, str], dict[str, None]] = {}

    def add(self, kind: NoteKind, text: str, subject: str = "") -> None:
        self._subjects.setdefault((kind, text), {}).update({subject: None} if subject else {})

    def within_range(self, model: type[BaseModel], values: dict[str, Any], subject: str) -> dict[str, Any]:
        """The values that are there, less those that the design file would refuse."""
        kept = {}
        for key, value in values.items():
            facts = facts_of(model.model_fields[key])
            if value is not None and facts and not facts["minimum"] <= value <= facts["maximum"]:
                amount = f"{value:g} {facts['x-unit']}".strip()
                self.add("set_aside", f"{model.model_fields[key].title} of {amount}, as implausible", subject)
            elif value is not None:
                kept[key] = value
        return kept

    def listed(self) -> list[Note]:
        return [Note(kind, f"{text}{_bracketed(names)}.") for (kind, text), names in self._subjects.items()]

    def description(self, before: str = "") -> str:
        """As much as a design's description holds: names are left out before any remark is."""
        for most in (1000, 3, 1, 0):
            lines = [
                f"{heading}: {text}{_bracketed(names, most)}."
                for wanted, heading in _HEADINGS.items()
                for (kind, text), names in self._subjects.items()
                if kind == wanted
            ]
            description = "\n".join([before, "Imported from REXS.", *lines]).strip()
            if len(description) <= _DESCRIPTION_LENGTH:
                return description
        more = "\n… The import lists more."
        if len(before) > _DESCRIPTION_LENGTH // 2:
            return self.description(before[: _DESCRIPTION_LENGTH // 2 - 1] + "…")
        return description[: _DESCRIPTION_LENGTH - len(more)].rpartition("\n")[0] + more


def _bracketed(subjects: Iterable[str], most: int = 1000) -> str:
    names = list(subjects)
    if len(names) > most:
        names = [*names[:most], f"{len(names) - most} more" if most else f"{len(names)}×"]
    return f" ({'; '.join(names)})" if names else ""


def unique_name(wanted: str, taken: set[str]) -> str:
    """Files repeat names, and designs must not."""
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted[:110]} ({number})"
    taken.add(name)
    return name
