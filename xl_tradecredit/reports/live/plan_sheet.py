"""The look of the live Plan sheet: its headings, its folded workings and its cells' styles."""

from collections.abc import Mapping

import numpy as np
from openpyxl.formatting.rule import FormulaRule
from openpyxl.worksheet.filters import AutoFilter
from openpyxl.worksheet.table import Table, TableColumn, TableFormula, TableStyleInfo

from ...cells import SHEET_ROWS, column_letters
from ...solver.steps.expressions import AND, Expr, Step
from ..column_looks import column_styles
from ..inputs import offer_choices
from ..rows import style_number
from ..style import ERROR, Page, aligned, colour_statuses
from .grid import Entry, Grid
from .inputs import Source


def add_headings(page: Page, grid: Grid) -> None:
    sheet, page.row = page.sheet, grid.rows[0] - 1
    for index, entry in enumerate(grid.entries):
        page.put(index + 1, entry.title or None, "heading").alignment = aligned(entry.is_text)
        column = sheet.column_dimensions[column_letters(index)]
        column.width = entry.width
        if entry.is_working:
            column.outlineLevel, column.hidden = 1, True
    sheet.column_dimensions[column_letters(len(grid.entries))].collapsed = True
    sheet.row_dimensions[page.row].height = 22
    sheet.print_title_rows = f"{page.row}:{page.row}"
    cells = f"A{page.row}:{column_letters(len(grid.entries) - 1)}{grid.rows[-1]}"
    titles = {entry.title.lower() for entry in grid.entries if _suits_a_table(entry.title)}
    if len(titles) == len(grid.entries):
        sheet.add_table(_table(grid, cells))
    else:
        sheet.auto_filter.ref = cells


def mark_trouble(page: Page, grid: Grid, status: Expr, filled: Expr, used: Expr) -> None:
    """Colours the statuses, and any row that was typed in without its formulas."""
    first, letter = grid.rows[0], grid.letters[status]
    colour_statuses(page, f"{letter}{first}:{letter}{SHEET_ROWS}")
    bare = grid.in_row(AND(filled, used.differs(1)), first)
    page.sheet.conditional_formatting.add(
        f"A{first}:A{SHEET_ROWS}", FormulaRule([bare], fill=ERROR)
    )


def check_typing(page: Page, grid: Grid, sources: Mapping[str, Source], models: list[str]) -> None:
    """Offers the models by name. Any other mistake is left to the row's own message."""
    if "model" in sources:
        letter = grid.letters[sources["model"].cell]
        offer_choices(page, f"{letter}{grid.rows[0]}:{letter}{SHEET_ROWS}", models)


def cell_styles(page: Page, entry: Entry, height: int) -> list[int]:
    if entry.look == "plain" and not isinstance(entry.cell, Step):
        found = column_styles(page, list(entry.cells), entry.number_format)
        styles: list[int] = np.atleast_1d(found).tolist()
        return styles + styles[-1:] * (height - len(styles))

    formats = dict.fromkeys([entry.number_format, *entry.other_formats.values()])
    known = {each: style_number(page, each, aligned(entry.is_text), entry.look) for each in formats}
    return [known[entry.other_formats.get(item, entry.number_format)] for item in range(height)]


def _suits_a_table(title: str) -> bool:
    return 0 < len(title) < 255 and title.isprintable() and "_x" not in title


def _table(grid: Grid, cells: str) -> Table:
    """Excel fills a table's own formulas into each row that is added to it."""
    columns = [TableColumn(id=n, name=each.title) for n, each in enumerate(grid.entries, 1)]
    for column, entry in zip(columns, grid.entries, strict=True):
        if isinstance(entry.cell, Step):
            formula = grid.formula(entry.cell, grid.rows[0])
            column.calculatedColumnFormula = TableFormula(attr_text=formula)
    return Table(
        displayName="Items",
        ref=cells,
        autoFilter=AutoFilter(cells),
        tableColumns=columns,
        tableStyleInfo=TableStyleInfo(name="TableStyleLight1"),
    )
