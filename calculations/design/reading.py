"""Design files as bytes: JSON, however an editor saved it."""

import json
from typing import Any, NoReturn

from calculations.design.validation import DesignError, Problem

MAX_BYTES = 5 * 2**20


def _reject(message: str) -> NoReturn:
    raise DesignError([Problem(message)]) from None


def _without_repeats(items: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in items:
        if key in found:
            _reject(f"The key {key[:60]!r} stands twice in one object; keep one of them")
        found[key] = value
    return found


def read_json(content: bytes) -> Any:
    """Decode UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    if len(content) > MAX_BYTES:
        _reject(f"The design is larger than the limit of {MAX_BYTES >> 20} MB")
    encoding = json.detect_encoding(content)
    try:
        text = content.decode(encoding).rstrip("\x1a")  # DOS tools end a file with Ctrl-Z
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        _reject(f"Line {line} is not valid {encoding.upper()}, and JSON names no other code page; save it as UTF-8")
    if not text.strip():
        _reject("The design is empty")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        near = text[max(error.pos - 25, 0) : error.pos + 15]
        _reject(f"Not valid JSON at line {error.lineno}, column {error.colno}, near {near!r}: {error.msg}")
    except RecursionError:
        _reject("The JSON is nested too deeply to be a design")
    except DesignError:
        raise
    except ValueError:
        _reject("The JSON holds a number with thousands of digits")


def design_json(design: dict[str, Any]) -> bytes:
    return f"{json.dumps(design, indent=2, ensure_ascii=False)}\n".encode()
