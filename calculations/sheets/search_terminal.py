"""The result of a search as tables for the terminal."""

from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from calculations.search.figures import Figures
from calculations.search.result import Candidate, FullRating, GearboxSearch, PairSearch, Teeth
from calculations.sheets.rows import MISSING

_SHOWN = 20
_HEADINGS = ("m_n", "z", "x", "Rack", "Helix", "Ratio %", "S_H", "S_F", "eps_α", "Loss %", "kg", "In full")
_WIDTH_IN_A_FILE = 150
_WIDE, _ONLY_IF_WIDE = 120, {"x", "Helix", "Ratio %", "kg"}


def _console() -> Console:
    console = Console(highlight=False, markup=False, emoji=False)
    if not console.is_terminal:
        console.width = _WIDTH_IN_A_FILE
    return console


def _table(first: str, caption: str) -> Table:
    table = Table(box=box.SIMPLE_HEAD, caption=caption, caption_justify="left", collapse_padding=True)
    table.add_column(first, overflow="fold")
    for heading in _HEADINGS:
        table.add_column(heading, justify="right", overflow="fold")
    return table


def _print(console: Console, table: Table) -> None:
    if console.width < _WIDE:
        table.columns = [column for column in table.columns if column.header not in _ONLY_IF_WIDE]
    console.print(table)


def _number(value: float | None, form: str) -> str:
    return MISSING if value is None else format(value, form)


def _teeth_cells(teeth: Teeth) -> list[str]:
    angles = "/".join(f"{angle:g}°" for angle in (teeth["pressure_angle"], teeth["coast_pressure_angle"]) if angle)
    return [
        f"{teeth['normal_module']:g}",
        "/".join(map(str, teeth["teeth"])),
        "/".join(_number(x, "z.3f") for x in teeth["profile_shift"]),
        f"{angles} {teeth['addendum']:g}",
        _number(teeth["helix_angle"], ".4g"),
        _number(teeth["ratio_change"], "+z.1f"),
    ]


def _cells(teeth: Iterable[Teeth], figures: Figures, rating: FullRating | None) -> list[Text]:
    values = figures["S_H"], figures["S_F"], figures["eps_alpha"], figures["sliding_loss"], figures["mass"]
    cells = ["\n".join(column) for column in zip(*map(_teeth_cells, teeth), strict=True)]
    cells += [_number(value, ".2f") for value in values]
    if rating is None:
        return [*map(Text, cells), Text()]
    words = "pass" if rating["confirmed"] else "short" if rating["verdict"] == "pass" else rating["verdict"]
    return [*map(Text, cells), Text(words.replace("_", " "), "green" if rating["confirmed"] else "red")]


def _row(table: Table, label: str, candidate: Candidate) -> None:
    table.add_row(Text(label), *_cells(candidate["teeth"], candidate["figures"], candidate["full_rating"]))


def print_pair_search(search: PairSearch) -> None:
    console, shown = _console(), search["candidates"][:_SHOWN]
    caption = "Rack: pressure angle and addendum. Safety is the lowest of both gears and both ratings."
    table = _table("Rank", caption + f" The first {_SHOWN}; --json has more." * (search["pareto_size"] > _SHOWN))
    _row(table, "Today", search["today"])
    for rank, candidate in enumerate(shown, start=1):
        _row(table, str(rank), candidate)
    console.print(Text(search["pair"], "bold"))
    _print(console, table)
    for removal in search["removed"]:
        console.print(f"{removal['count']:>12,} removed by requiring {removal['requirement']}")
    for note in search["notes"]:
        console.print(note)
    console.print(Text(search["summary"], "bold"))


def print_gearbox_search(search: GearboxSearch) -> None:
    console = _console()
    table = _table("Pair", "Each pair before and after, with the tooth analysis. Rack: pressure angle and addendum.")
    for pair in search["pairs"]:
        before, after = pair["before"], pair["after"]
        table.add_row(Text(pair["name"]), *_cells([before["teeth"]], before["figures"], before), style="dim")
        label = Text("  new") if pair["found"] else Text("  none found", "red")
        table.add_row(label, *_cells([after["teeth"]], after["figures"], after))
    _print(console, table)
    for pair in (pair for pair in search["pairs"] if not pair["found"]):
        console.print(f"{pair['name']}: {pair['summary']}")
    for note in dict.fromkeys(note for pair in search["pairs"] for note in pair["notes"]):
        console.print(note)
    console.print(Text(search["summary"], "bold"))
