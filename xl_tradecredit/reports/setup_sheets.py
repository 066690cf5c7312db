"""Lays out a setup workbook: the buyer's preview of how the files are read."""

import datetime
import re
from collections.abc import Collection, Mapping, Sequence
from math import ceil
from typing import IO

import openpyxl
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, PatternFill, Side
from openpyxl.worksheet.datavalidation import DataValidation

from ..cells import Cell, Formatted, as_text, column_letters, formatted
from ..models.catalogue import CARDS
from ..solver.parameters import FORECASTS, INPUTS, METHODS, unit_in_a_table
from ..tables.parse.headings import unit_text
from ..tables.parse.timeline import DATE_ORDERS
from ..tables.preview import ColumnPreview, TablePreview
from ..tables.settings import Setting
from ..tables.setup import (
    BALANCE,
    BRACKETED,
    LINE_TOTAL,
    MOVEMENT,
    NEGATIVE,
    ONE_A_ROW,
    ROLES,
    UNREAD,
    Holds,
    TableSetup,
)
from ..tables.setup_workbook import HEADINGS, SEPARATOR, UNSURE
from .setup_texts import (
    EMPTY_MEANINGS,
    HOLDS_MEANINGS,
    OPTION_MEANINGS,
    SETUP_STEPS,
    UNIT_MEANINGS,
    VALUE_MEANINGS,
    setting_meaning,
)
from .style import ERROR, NAVY, WARNING, Page, for_editing, new_workbook

_WIDTHS = {
    "Tables": (16, 14, 34, 16, 13, 22, 14, 10, 11, 9, 10, 58),
    "Columns": (16, 32, 20, 17, 13, 48, 66, 18),
    "Values": (16, 26, 30, 12, 10, 44),
    "Settings": (26, 18, 96),
}
_TYPED = {"Holds", "Role", "Unit", "Empty cells", "Counts as", "Value", "File"}
_SPARE_ROWS = 200
"""Rows that the user adds get the drop-downs too."""
_UNITS = (
    *(f"per {span}" for span in ("day", "week", "month", "quarter", "year")),
    *("days", "working days", "weeks", "months", "years", "%", *DATE_ORDERS),
    *(LINE_TOTAL, NEGATIVE, MOVEMENT, BALANCE, ONE_A_ROW, BRACKETED),
)
_FIRST = (
    "order_cost",
    "holding_rate",
    "interest_earned",
    "interest_charged",
    "service_level",
    "lead_time",
    "review_period",
    "forecast",
)
_CHOICES = {
    "forecast": FORECASTS,
    "date_order": DATE_ORDERS,
    "model": tuple(CARDS),
    "method": METHODS,
}
_USUAL_ROLES = (
    "unit_cost",
    "price",
    "demand",
    "on_hand",
    "on_order",
    "lead_time",
    "min_order",
    "pack_size",
)


def write_setup(
    stream: IO[bytes],
    name: str,
    tables: list[TablePreview],
    settings: Mapping[str, Setting],
    needed: Collection[str],
) -> None:
    book = new_workbook()
    pages = {title: _page(book, title) for title in HEADINGS}
    lists = _add_help(book, name)
    for table in tables:
        _add_table(pages["Tables"], table.setup)
        for column in table.columns:
            _add_column(pages["Columns"], table.setup, column)
            _add_values(pages["Values"], table.setup, column)
    _add_settings(pages["Settings"], settings, needed)
    names = f"Tables!$A$2:$A${pages['Tables'].row + _SPARE_ROWS}"
    for title, heading, source, is_strict in (
        ("Tables", "Holds", lists["Holds"], True),
        ("Columns", "Table", names, False),
        ("Columns", "Role", lists["Role"], True),
        ("Columns", "Unit", lists["Unit"], False),
        ("Columns", "Empty cells", lists["Empty cells"], True),
        ("Values", "Table", names, False),
        ("Values", "Counts as", '"1,0,-1"', False),
    ):
        _offer(pages[title], _cells(pages[title], heading), source, is_strict)
    for title in ("Tables", "Columns"):
        page, why = pages[title], column_letters(HEADINGS[title].index("Why"))
        rows = f"A2:{why}{page.row + _SPARE_ROWS}"
        _colour(page, rows, f'LEFT(${why}2,{len(UNSURE)})="{UNSURE}"', WARNING)
    _colour(pages["Values"], _cells(pages["Values"], "Counts as"), 'AND($C2<>"",$D2="")', ERROR)
    _colour(
        pages["Settings"],
        _cells(pages["Settings"], "Value"),
        'AND(LEFT($C2,7)="Needed.",$B2="")',
        ERROR,
    )
    book.active = book.sheetnames.index("Columns")
    for sheet in book.worksheets:
        sheet.sheet_view.tabSelected = sheet.title == "Columns"
    for_editing(book).package.save(stream)


def _page(book: openpyxl.Workbook, title: str) -> Page:
    page = Page(book, title, list(_WIDTHS[title]), grid=True)
    page.column_headings(dict.fromkeys(HEADINGS[title], True))
    page.sheet.row_dimensions[1].height = 24
    return page


def _add_row(page: Page, cells: Sequence[Cell], is_quiet: bool = False) -> None:
    page.row += 1
    headings, lines = HEADINGS[page.sheet.title], 1
    for number, (heading, value) in enumerate(zip(headings, cells, strict=True), 1):
        is_typed = heading in _TYPED and (heading, page.sheet.title) not in (
            ("Value", "Values"),
            ("Counts as", "Tables"),
        )
        is_remark = is_quiet or heading in ("Examples", "Why", "Meaning", "Rows")
        look = "choice" if is_typed else "quiet" if is_remark else "plain"
        is_text = isinstance(value, str) and heading not in _TYPED
        number_format = (
            value.format
            if isinstance(value, Formatted)
            else "yyyy-mm-dd"
            if isinstance(value, datetime.date)
            else "@"
            if is_text
            else ""
        )
        cell = page.put(number, None if value == "" else value, look, number_format)
        cell.alignment = Alignment("left", "top", wrap_text=True, indent=1)
        lines = max(lines, ceil(len(as_text(value)) / (1.05 * page.widths[number - 1] - 2)))
    page.sheet.row_dimensions[page.row].height = 3 + 14 * min(lines, 12)


def _reason(why: str, is_sure: bool) -> str:
    return why if is_sure else UNSURE + why


def _add_table(page: Page, table: TableSetup) -> None:
    for number, part in enumerate(table.parts):
        where = (
            part.file,
            part.sheet,
            part.headings_at,
            SEPARATOR.join(part.skip),
            part.ends_above,
            part.period,
        )
        counts_as, priority = (
            None if each == 1 else each for each in (part.counts_as, table.priority)
        )
        why = (
            "Its rows are appended to the table above."
            if number
            else _reason(table.why, table.is_sure)
        )
        _add_row(
            page, (table.name, str(table.holds), *where, counts_as, priority, part.encoding, why)
        )


def _add_column(page: Page, table: TableSetup, column: ColumnPreview) -> None:
    own, is_first = column.setup, page.sheet.cell(page.row, 1).value != table.name
    why = _reason(own.why, own.is_sure or table.holds is Holds.IGNORE)
    cells = (
        table.name,
        own.heading,
        own.role,
        own.unit,
        own.empty,
        column.examples,
        why,
        own.matches,
    )
    _add_row(page, cells, is_quiet=own.role in UNREAD or table.holds is Holds.IGNORE)
    for cell in page.sheet[page.row] if is_first else ():
        cell.border = Border(top=Side("medium", color=NAVY))


def _add_values(page: Page, table: TableSetup, column: ColumnPreview) -> None:
    own = column.setup
    for value, counts_as in (own.values or {}).items():
        _add_row(
            page,
            (
                table.name,
                own.heading,
                value,
                counts_as,
                column.rows.get(value, 0),
                VALUE_MEANINGS.get(own.role, ""),
            ),
        )


def _add_settings(page: Page, settings: Mapping[str, Setting], needed: Collection[str]) -> None:
    for name in dict.fromkeys([*needed, *_FIRST, *settings, *OPTION_MEANINGS, *INPUTS]):
        setting = settings.get(name)
        unit = unit_text(setting.heading) if setting and not setting.heading.assumed else ""
        meaning = ("Needed. " if name in needed else "") + setting_meaning(name)
        meaning += f" It was copied from {setting.place}." if setting and setting.at else ""
        values = (
            as_text(setting.cell).splitlines()
            if setting and name == "what_if"
            else [setting.cell if setting else None]
        )
        for value in values:
            _add_row(page, (f"{name} ({unit})" if unit else name, _typed(value), meaning))
        if name in _CHOICES:
            _offer(page, f"B{page.row}", f'"{",".join(_CHOICES[name])}"', is_strict=True)


def _typed(cell: Cell) -> Cell:
    """What was typed after --set, as the number that Excel would make of it, if that is plain."""
    plain = (
        re.fullmatch(r"(0|[1-9]\d{0,14})(\.\d\d?)?(%?)", cell) if isinstance(cell, str) else None
    )
    if not plain:
        return cell
    number = float(f"{plain[1]}{plain[2] or ''}e-{2 * len(plain[3])}")
    return formatted("0.0#%" if plain[2] else "0%")(number) if plain[3] else number


def _add_help(book: openpyxl.Workbook, name: str) -> dict[str, str]:
    """Returns the range of each list of choices."""
    page = Page(book, "Help", [26, 110])
    page.line("How to use this setup", "title")
    for step in SETUP_STEPS:
        page.paragraph(step.format(name=name), 2)
    parameters = {name: f"{p.meaning} ({unit_in_a_table(name)})" for name, p in INPUTS.items()}
    texts = {
        "terms": "Payment terms, such as 2/10 net 30",
        "model": "The inventory model for the row",
    }
    choices: dict[str, Mapping[str, str]] = {
        "Holds": {str(holds): text for holds, text in HOLDS_MEANINGS.items()},
        "Role": ROLES | {name: parameters[name] for name in _USUAL_ROLES} | texts | parameters,
        "Unit": {unit: UNIT_MEANINGS.get(unit, "") for unit in _UNITS},
        "Empty cells": EMPTY_MEANINGS,
    }
    ranges = {}
    for heading, meanings in choices.items():
        page.headings(heading, "Meaning", numbers=range(0))
        ranges[heading] = f"Help!$A${page.row + 1}:$A${page.row + len(meanings)}"
        for choice, meaning in meanings.items():
            page.line(choice)
            page.put(2, meaning or None, align="left")
    return ranges


def _cells(page: Page, heading: str) -> str:
    letter = column_letters(HEADINGS[page.sheet.title].index(heading))
    return f"{letter}2:{letter}{page.row + _SPARE_ROWS}"


def _offer(page: Page, cells: str, source: str, is_strict: bool) -> None:
    """A drop-down. Unless it is strict, other values may be typed too."""
    choices = DataValidation(
        type="list", formula1=source, allow_blank=True, showErrorMessage=is_strict
    )
    choices.add(cells)
    page.sheet.add_data_validation(choices)


def _colour(page: Page, cells: str, condition: str, colour: PatternFill) -> None:
    page.sheet.conditional_formatting.add(cells, FormulaRule([condition], fill=colour))
