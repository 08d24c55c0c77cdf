"""Checks on the text that users give to the services."""

import unicodedata

from projects.errors import Invalid


def paragraphs(field: str, typed: str, limit: int) -> str:
    text = typed.replace("\r\n", "\n").strip()
    label = field.replace("_", " ")
    if len(text) > limit:
        raise Invalid(field, f"The {label} has {len(text)} characters; at most {limit} are allowed.")
    if any(unicodedata.category(character) in {"Cc", "Cs"} and character not in "\n\t" for character in text):
        raise Invalid(field, f"The {label} contains a control character.")
    return text


def line(field: str, typed: str, limit: int) -> str:
    return paragraphs(field, " ".join(typed.split()), limit)
