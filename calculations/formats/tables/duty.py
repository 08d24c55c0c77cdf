"""Duty cycles of gearboxes and load spectra of pairs, from a file or from pasted text."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from pydantic import ValidationError

from calculations.design.fields import Model, plain_name
from calculations.design.gearbox import DutyRow
from calculations.design.load import MAX_BINS, Bin
from calculations.design.models import MAX_PAIRS
from calculations.design.text import reject
from calculations.formats.imported import Note
from calculations.formats.tables.cells import Sheet, first, shown
from calculations.formats.tables.containers import read_sheets
from calculations.formats.tables.forms import DUTY, SPECTRUM, form_of, table_titled
from calculations.formats.tables.layout import Table, find_table
from calculations.formats.tables.records import Column, Reading, Record
from calculations.formats.typed import typed_number, unit_in
from calculations.formats.units import converted, find_unit, torque_of

MOST_STEPS = {DUTY: MAX_BINS, SPECTRUM: MAX_BINS * MAX_PAIRS}


@dataclass(frozen=True)
class ImportedDuty:
    rows: list[dict[str, Any]]
    hours: float | None  # the life, if the table gives times and not shares
    notes: list[Note]
    columns: list[Column]


def read_duty(content: bytes | str, speeds: Sequence[str] = ()) -> ImportedDuty:
    """Rows for `gearbox.duty`. Names are spelt as in `speeds`, whatever their letter case."""
    reading = read_steps(content, DUTY)
    return duty_of(reading, reading.records, speeds)


def read_spectrum(content: bytes | str) -> ImportedDuty:
    """Rows for a pair's `load.spectrum`."""
    reading = read_steps(content, SPECTRUM)
    if len(by_pair(reading)) > 1:
        reject("The table holds the spectra of several pairs; keep the rows of one")
    return spectrum_of(reading, reading.records)


def read_steps(content: bytes | str, kind: str) -> Reading:
    sheets, notes = read_sheets(content)
    sheets.sort(key=lambda sheet: table_titled(sheet.title) not in {DUTY, SPECTRUM})
    found = ((sheet, table) for sheet in sheets if (table := find_table(sheet, form_of(kind), most=MOST_STEPS[kind])))
    sheet, table = next(found, None) or (sheets[0], _without_header(sheets[0], kind))
    table.notes += notes + [unread(other) for other in sheets if other is not sheet]
    if len(table.rows) > MOST_STEPS[kind]:
        reject(f"The table has more rows than the limit of {MOST_STEPS[kind]}")
    reading = Reading(table, form_of(kind))
    if not reading.records:
        reject("The table has a header, but no rows")
    return reading


def unread(sheet: Sheet) -> Note:
    return Note("set_aside", f"The table {shown(sheet.title or first(sheet.rows[0]).text)} is not read.")


def _without_header(sheet: Sheet, kind: str) -> Table:
    columns = sorted({column for row in sheet.rows for column in row})
    orders = {3: ["Torque", "rpm", "Time"]} | (
        {4: ["Gear", "Torque", "rpm", "Time"]} if kind == DUTY else {2: ["Torque", "Time"]}
    )
    order = orders.get(len(columns))
    if order is None or not any(cell.looks_numeric for cell in sheet.rows[0].values()):
        forms = " or ".join(", ".join(names).replace("Time", "Share") for names in orders.values())
        reject(f"No header of a duty cycle is found. The columns are {forms}; in that order they need no header")
    if order == orders[3] and _sums_to_whole(sheet, columns[1]) and not _sums_to_whole(sheet, columns[2]):
        order = ["Torque", "Time", "rpm"]
    start = first(sheet.rows[0])
    headers = {column: start._replace(text=name, column=column) for column, name in zip(columns, order, strict=True)}
    note = Note("assumed", f"The table has no header, so its columns are read as {', '.join(order)}.")
    return Table(headers, sheet.rows, sheet.delimiter, [note])


def _sums_to_whole(sheet: Sheet, column: int) -> bool:
    try:
        total = sum(typed_number(row[column].text.replace(",", ".")) for row in sheet.rows if column in row)
    except ValueError:
        return False
    return _is_near(total, 1) or _is_near(total, 100)


def _is_near(total: float, whole: float) -> bool:
    return abs(total / whole - 1) <= 0.005


def by_pair(reading: Reading) -> dict[str, list[Record]]:
    groups: dict[str, list[Record]] = {}
    for record in reading.records:
        groups.setdefault(record.values.get("pair", ""), []).append(record)
    return groups


def duty_of(reading: Reading, records: list[Record], speeds: Sequence[str]) -> ImportedDuty:
    if any("pair" in record.values for record in records):
        reject("The table is the spectrum of a pair, and a gearbox needs the duty of its input shaft")
    duty = _steps(reading, records)
    spelt = {name.casefold(): name for name in speeds} | {name: name for name in speeds}
    for row in (row for row in duty.rows if "speed" in row):
        name = plain_name(row["speed"])
        row["speed"] = spelt.get(name) or spelt.get(name.casefold(), name)
    return _checked(duty, records, DutyRow)


def spectrum_of(reading: Reading, records: list[Record]) -> ImportedDuty:
    duty = _steps(reading, records)
    if len({row.get("speed") for row in duty.rows}) > 1:
        reject("The table names several gears, so it is the duty of a gearbox and not the spectrum of one pair")
    # An idle step may stand still.
    speeds = [{"speed": row["rpm"]} if row.get("rpm") or ("rpm" in row and row["torque"]) else {} for row in duty.rows]
    rows = [{"torque": row["torque"], "share": row["share"]} | n for row, n in zip(duty.rows, speeds, strict=True)]
    return _checked(replace(duty, rows=rows), records, Bin)


def _checked(duty: ImportedDuty, records: list[Record], model: type[Model]) -> ImportedDuty:
    for row, record in zip(duty.rows, records, strict=True):
        try:
            model.model_validate(row)
        except ValidationError as error:
            details = error.errors()[0]
            reject(f"{record.place}, {details['loc'][0]}: {details['msg']}")
    return duty


def _steps(reading: Reading, records: list[Record]) -> ImportedDuty:
    if len(records) > MAX_BINS:
        reject(f"The table has {len(records)} steps, and the limit is {MAX_BINS}")
    notes = list(reading.notes)
    shares, hours = _shares(reading, records, notes)
    rows = []
    for record, share in zip(records, shares, strict=True):
        values = record.values
        if "torque" not in values and "power" in values and values.get("rpm"):
            values = values | {"torque": torque_of(values["power"], values["rpm"])}
            notes.append(Note("read", "The torque follows from power and speed."))
        elif "torque" not in values:
            reject(f"{record.place} needs a torque, or a power and a speed.{_unknown(reading)}")
        elif "power" in values:
            notes.append(Note("set_aside", "The power is not read where a torque is given."))
        rows.append({key: values[key] for key in ("speed", "torque", "rpm") if key in values} | {"share": share})
    return ImportedDuty(rows, hours, list(dict.fromkeys(notes)), reading.columns)


def _unknown(reading: Reading) -> str:
    headers = [shown(column.header) for column in reading.columns if column.ignored]
    return f" Not read: {', '.join(headers[:20])}" if headers else ""


def _shares(reading: Reading, records: list[Record], notes: list[Note]) -> tuple[list[float], float | None]:
    """Each step's share of the life, and the life if the table gives times."""
    given = [path for path in ("share", "time", "cycles") if any(path in record.values for record in records)]
    if not given:
        reject(f"The table needs a column Share, Time or Cycles.{_unknown(reading)}")
    path = given[0]
    notes += [
        Note("set_aside", f"The column of {other} is not read, since the {path} is given.") for other in given[1:]
    ]
    if lacking := next((record for record in records if record.values.get(path, -1) < 0), None):
        reject(f"{lacking.place} needs a {path} of 0 or more")
    amounts, unit = _amounts(reading, records, path)
    total = math.fsum(amounts)
    if not unit and not _is_near(total, 1):
        # A sum near 100 is more likely a slip in percentages than a life.
        unit = "%" if _is_near(total, 100) else "h" if path == "time" and total > 150 else ""
        if unit:
            notes.append(
                Note("assumed", f"The shares have no unit and add up to {total:g}, so they are read in {unit}.")
            )
    if unit == "h" and total:
        return [amount / total for amount in amounts], total
    if not _is_near(total, 100 if unit else 1):
        advice = "idle time is a row with torque 0, and hours need (h) in the header"
        reject(f"The shares add up to {total:g}{unit and ' ' + unit}, not to 1 or 100 %; {advice}")
    return [converted(amount, unit, "") for amount in amounts], None


def _amounts(reading: Reading, records: list[Record], path: str) -> tuple[list[float], str]:
    """In one unit: h, % or none."""
    if path == "cycles":
        if lacking := next((record for record in records if not record.values.get("rpm")), None):
            reject(f"{lacking.place} needs a speed, to turn its cycles into time")
        return [record.values[path] / (60 * abs(record.values["rpm"])) for record in records], "h"
    stated = next(one.unit for one in reading.meanings.values() if one.field == path)
    amounts, units = [], set()
    for record in records:
        cell, amount = record.cells[path], record.values[path]
        unit = find_unit(unit_in(cell.text) or stated)
        if unit is None or not (unit.kind == "a time" or unit.name in {"", "%"}):
            reject(f"{cell.place}: {shown(cell.text)} is neither a share nor a time")
        amounts.append(converted(amount, unit.name, "h") if unit.kind == "a time" else amount)
        units |= {"h" if unit.kind == "a time" else unit.name} if amount else set()
        if len(units) > 1:
            reject(f"{cell.place}: {shown(cell.text)} has another kind of unit than the shares above it")
    return amounts, next(iter(units), "")
