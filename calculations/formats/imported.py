"""What a reader of another format gives back, and the limits that every reader keeps."""

from dataclasses import dataclass, field
from typing import Any, Literal

MAX_UPLOAD_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 100_000_000
MAX_NESTING = 32

NoteKind = Literal["assumed", "set_aside", "not_rated", "read"]


@dataclass(frozen=True)
class Note:
    """What the reader supplied, left out as implausible, cannot rate, or understood a value to mean."""

    kind: NoteKind
    text: str


@dataclass(frozen=True)
class Imported:
    design: dict[str, Any]
    notes: list[Note] = field(default_factory=list)
    part_number: str = ""
    part_revision: str = ""
