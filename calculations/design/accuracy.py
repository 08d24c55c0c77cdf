"""Accuracy grades as drawings state them."""

import re

from calculations.design.fields import refuse

# Kinematic, smoothness and contact grade, or one for all three; then perhaps the backlash letters.
_GOST_GRADE = re.compile(r"(\d\d?)(?:-(\d\d?)-(\d\d?))?(?:[ -]{0,3}[A-HАВСДЕН][a-hxyzасху]?)?", re.ASCII)
_DASHES = str.maketrans("‐‑‒–—−", "------")


def checked_grade(grade: object) -> int | str:
    """An ISO 1328-1 class as a number, or a GOST 1643 grade as text."""
    text = str(grade).strip().translate(_DASHES)
    if re.fullmatch(r"(\d|1[0-2])(\.0)?", text, re.ASCII):
        return int(float(text))
    match = _GOST_GRADE.fullmatch(text)
    if match and all(3 <= int(number) <= 12 for number in match.groups() if number):
        return text
    raise refuse('must be an ISO 1328-1 class from 0 to 12, or GOST 1643 grades from 3 to 12 such as "7-6-6" or "8-B"')


def smoothness_and_contact(gost_grade: str) -> tuple[int, int]:
    """The GOST 1643 grades that set the pitch and the helix tolerance."""
    numbers = re.findall(r"\d+", gost_grade)
    return int(numbers[len(numbers) // 2]), int(numbers[-1])
