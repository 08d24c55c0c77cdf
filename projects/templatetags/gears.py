from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from calculations.sheets.rows import choice_text
from calculations.sheets.summary import VERDICTS
from calculations.symbols import SYMBOLS, Symbol

register = template.Library()

_MARKS = {"pass": "✓", "fail": "✕", "not_rated": "–"}


@register.filter
def typeset(symbol: Symbol | str) -> SafeString:
    symbol = SYMBOLS[symbol] if isinstance(symbol, str) else symbol
    return format_html('<var title="{}">{}<sub>{}</sub></var>', symbol.name, symbol.base, symbol.subscript)


@register.filter
def badge(verdict: str) -> SafeString:
    return format_html(
        '<span class="badge {}"><span aria-hidden="true">{}</span> {}</span>',
        verdict,
        _MARKS[verdict],
        VERDICTS[verdict],
    )


@register.filter
def words(choice: str) -> str:
    return choice_text(choice)
