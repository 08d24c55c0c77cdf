"""Text files as Windows tools save them."""

import json
import re
from collections import Counter
from typing import NoReturn

from calculations.design.validation import DesignError, Problem

_SHARED_SIGNS = "\u00a0\u00ad°±·µ«»„“”‘’–—…•§©®™€"
_FOREIGN = {
    "Windows-1251": re.compile(f"[^\x00-\x7fА-яЁёІіЇїЄєҐґЎў№{_SHARED_SIGNS}]|\\b[а-я][А-Я]{{4}}"),
    "Windows-1252": re.compile(f"[^\x00-\x7fÀ-ÿŒœŠšŽž²³¹ºª´¼½¾£¡¿{_SHARED_SIGNS}]"),
}
_SAMPLE = 200_000  # bytes


def reject(message: str) -> NoReturn:
    raise DesignError([Problem(message)]) from None


def decoded(content: bytes) -> tuple[str, str]:
    """The text, and the code page if that had to be told from the words."""
    encoding, page = _unicode_encoding(content), ""
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        start = content.rfind(b"\n", 0, error.start) + 1
        if encoding != "utf-8" or _is_mostly_utf8(content[:_SAMPLE]):
            reject(f"Line {line} is not valid {encoding[:6].upper().strip('-')} like the rest; save the file as UTF-8")
        page = _code_page(content[start : start + _SAMPLE])
        text = content.decode(page or "ascii", "replace")
        if not page or _FOREIGN[page].search(text):
            reject(f"Line {line} is not valid UTF-8, and the code page cannot be told safely; save the file as UTF-8")
    return text.lstrip("\ufeff").rstrip("\x1a\0"), page  # DOS tools end a file with Ctrl-Z


def _unicode_encoding(content: bytes) -> str:
    encoding = json.detect_encoding(content)
    if encoding != "utf-8":
        return encoding
    sample = content[:_SAMPLE].rstrip(b"\0")  # UTF-16 that begins in Cyrillic has its zeros further on
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    return "utf-8" if 20 * (even + odd) <= len(sample) else "utf-16-le" if odd > even else "utf-16-be"


def _is_mostly_utf8(content: bytes) -> bool:
    text = content.decode("utf-8", "replace")
    return sum(not letter.isascii() for letter in text) > 2 * text.count("\ufffd")


def _code_page(content: bytes) -> str:
    """Empty unless the words agree: Russian ones have no Latin letters, and Western ones mostly those."""
    words = re.findall(rb"[0-9A-Za-z\xa8\xb2\xb3\xb8-\xba\xc0-\xff]+", content)
    votes = Counter(_vote(word) for word in set(words) if not word.isascii())
    if not votes:
        return "Windows-1252"  # only signs such as ° and µ
    russian, western = votes["Windows-1251"], votes["Windows-1252"]
    return "Windows-1251" if russian > 3 * western else "Windows-1252" if western > 3 * russian else ""


def _vote(word: bytes) -> str:
    if re.fullmatch(rb"\d*(\xd7|\xba|\xd8(?=\d))\d*|[a-z]+[\xb2\xb3]", word):  # 20×30, 16º, Ø40, mm²
        return "Windows-1252"
    if re.fullmatch(rb"\d\d[\dA-Z\xc0-\xdf]+|\xb9\d*", word):  # 40Х, №1
        return "Windows-1251"
    latin, other = len(re.findall(rb"[A-Za-z]", word)), len(re.findall(rb"[\x80-\xff]", word))
    return "Windows-1252" if latin >= other else "Windows-1251" if other > latin + 1 else ""
