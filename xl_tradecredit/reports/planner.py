"""planner.xlsx: items to paste in, shared settings, and one TC_PLAN formula."""

import csv

import openpyxl
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Alignment
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table, TableStyleInfo

from ..cells import SHEET_ROWS, column_letters
from ..files.sheet_editor import Editors
from ..files.spills import allow_spills
from ..files.workbook import Workbook
from ..models.catalogue import CARDS
from ..models.parameters import METHODS, PARAMETERS, Kind
from ..planning.headings import read_heading
from ..planning.results import RESULTS
from ..shipped import shipped
from .inputs import name_cells, offer_choices, validate
from .style import (
    ERROR,
    MONEY,
    WARNING,
    Page,
    for_editing,
    input_format,
    new_workbook,
    result_format,
)

_SHARED = {"order_cost": 50, "holding_rate": 0.2, "interest_earned": 0.05, "interest_charged": 0.12}
_OPTIONS = {
    "choose_by": ("sku", [], "Rows that share this column's value are rival offers"),
    "terms": (None, [], "Payment terms, such as Net 30"),
    "model": (None, list(CARDS), "Empty: the columns that a row fills choose it"),
    "method": (None, list(METHODS), "Empty: exact, the true optimum"),
}
_OUTPUTS = {"sku": 12, "name": 30, "supplier": 20, "order_quantity": 15, "cycle_days": 11} | {
    "annual_cost": 13,
    "saving_vs_eoq": 15,
    "saving_vs_current": 18,
    "rank": 6,
    "extra_cost": 12,
    "status": 10,
    "advice": 125,
    "message": 100,
}
_TOTALS = {
    "Saving a year against the classic EOQ": "saving_vs_eoq",
    "Saving a year against today's orders": "saving_vs_current",
    "Annual cost of the chosen offers": "annual_cost",
}
_HEADING_ROW = 10


def lay_out_planner() -> Workbook:
    layout = new_workbook()
    _plan(layout)
    _items(layout)
    _settings(layout)
    book = for_editing(layout)
    allow_spills(book)
    with Editors(book) as editors:
        editors["Plan"].mark_as_spill(_HEADING_ROW - 1, 0)
    return book


def _plan(book: openpyxl.Workbook) -> None:
    page = Page(book, "Plan", list(_OUTPUTS.values()))
    letters = {name: column_letters(index) for index, name in enumerate(_OUTPUTS)}
    below = {name: f"{each}{_HEADING_ROW + 1}:{each}{SHEET_ROWS}" for name, each in letters.items()}
    for name, letter in letters.items():
        column = page.sheet.column_dimensions[letter]
        column.number_format = result_format(name) if name in RESULTS else "General"
        if column.number_format == "General":
            column.alignment = Alignment("left", indent=1)
    page.line("Order planner", "title")
    page.line(
        "Paste your items over the made-up ones on the Items sheet, and check the Settings sheet.",
        "quiet",
    )
    page.line(
        "Without the add-in: xl-tradecredit fill planner.xlsx --items yours.csv -o plan.xlsx",
        "quiet",
    )
    page.row += 1
    for label, name in _TOTALS.items():
        page.line(label, "strong")
        page.formula(3, f"SUMIF({below['rank']},1,{below[name]})", "strong", MONEY, "right")
    page.line("Rows with an error, left out of these", "strong")
    page.formula(3, f'COUNTIF({below["status"]},"error")', "strong", "0", "right")
    page.headings(*[""] * len(_OUTPUTS), numbers=range(4, 11))
    page.sheet.cell(page.row, 1).alignment = Alignment("left", "center", indent=1)
    formula = f'=TC_PLAN(Items[#All],"{",".join(_OUTPUTS)}",plan_settings)'
    page.sheet[f"A{page.row}"] = ArrayFormula(f"A{page.row}", formula)
    page.sheet.freeze_panes = f"A{page.row + 1}"
    for word, colour in (("warning", WARNING), ("error", ERROR)):
        rule = CellIsRule(operator="equal", formula=[f'"{word}"'], fill=colour)
        page.sheet.conditional_formatting.add(below["status"], rule)


def _items(book: openpyxl.Workbook) -> None:
    rows = list(csv.DictReader(shipped("workbooks/catalogue.csv").read_text("utf-8").splitlines()))
    titles = [title for title in rows[0] if title not in _SHARED]
    widths = [max(len(title) + 4, *(len(row[title]) + 3 for row in rows)) for title in titles]
    page = Page(book, "Items", list(widths), grid=True)
    page.headings(*titles, gap=0, numbers=range(0))
    headings = {title: read_heading(title) for title in titles}
    numeric = {t: PARAMETERS[h.name] for t, h in headings.items() if h and h.name in PARAMETERS}
    for row in rows:
        page.row += 1
        for column, title in enumerate(titles, 1):
            if title in numeric:
                page.put(
                    column,
                    float(row[title]) if row[title] else None,
                    "input",
                    input_format(numeric[title]),
                )
            else:
                page.put(column, row[title] or None, "input", "@", "left")
    for title, parameter in numeric.items():
        letter = column_letters(titles.index(title))
        validate(page, f"{letter}2:{letter}{page.row}", parameter, title.endswith("_days"))
    table = Table(displayName="Items", ref=f"A1:{column_letters(len(titles) - 1)}{page.row}")
    table.tableStyleInfo = TableStyleInfo(name="TableStyleLight1")
    page.sheet.add_table(table)
    page.sheet.freeze_panes = "B2"


def _settings(book: openpyxl.Workbook) -> None:
    page = Page(book, "Settings", [30, 16, 16, 52])
    page.sheet.page_setup.orientation = "portrait"
    page.line("Shared settings", "title")
    page.line("Each fills in for the items that leave it empty. Most can stay empty.", "quiet")
    page.headings("Setting", "Value", "Unit", "Meaning")
    first = page.row + 1
    for name in [*_SHARED, *_OPTIONS, *(name for name in PARAMETERS if name not in _SHARED)]:
        if name in _OPTIONS:
            value, choices, meaning = _OPTIONS[name]
            page.line(name)
            page.put(2, value, "input", "@", "right")
            if choices:
                offer_choices(page, f"B{page.row}", choices)
        else:
            parameter = PARAMETERS[name]
            in_days, meaning = parameter.kind is Kind.PERIOD, parameter.meaning
            name += "_days" * in_days
            page.line(name)
            page.put(2, _SHARED.get(name), "input", input_format(parameter), "right")
            page.put(3, "days" if in_days else parameter.unit, "quiet", align="left")
            validate(page, f"B{page.row}", parameter, in_days)
        page.put(4, meaning, "quiet", align="left")
        name_cells(page, name, f"$B${page.row}")
    name_cells(page, "plan_settings", f"$A${first}:$B${page.row}")
