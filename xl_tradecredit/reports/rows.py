"""Rows that may be many, and so are streamed in below what openpyxl has laid out."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np
import openpyxl
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Side

from ..cells import Area, Cell
from ..files.cell_writer import Computed
from .style import LOOKS, Page, beside_text

TEXT = ""
"""In place of a number format."""


_LINE_HEIGHT, _HEADLINE_HEIGHT, _MOST_LINES = 15, 22, 20
_LETTERS_A_UNIT = 1.1
"""A column's width counts in digits, and running text is narrower."""


class Streamed(NamedTuple):
    first_row: int
    columns: list[Any]
    styles: list[Any]
    heights: dict[int, int] | None = None


class Rows:
    def __init__(self, page: Page, formats: Sequence[str], inputs: Collection[int] = ()) -> None:
        """`inputs` are the columns in which a plain row may be typed over."""
        self.page, self.formats, self.inputs, self.first_row = page, formats, inputs, page.row
        self._columns: list[list[Any]] = [[] for _ in formats]
        self._kinds: dict[tuple[str, tuple[str, ...]], int] = {}
        """Each look and its number formats, numbered. `_row_kinds` has the number of each row."""
        self._row_kinds: list[int] = []

    def add(
        self, *cells: Cell | Computed, look: str = "plain", formats: Sequence[str] = ()
    ) -> None:
        """Only plain text wraps. Any other runs on into the empty cells beside it.

        `formats` take the place of those of the first columns.
        """
        padded = [*cells, *[None] * (len(self.formats) - len(cells))]
        self.extend([[cell] for cell in padded], look, formats)

    def extend(
        self, columns: Sequence[Sequence[Any]], look: str = "plain", formats: Sequence[str] = ()
    ) -> None:
        """Adds many rows that look alike, given as whole columns."""
        kind, count = (look, (*formats, *self.formats[len(formats) :])), len(columns[0])
        self._row_kinds += [self._kinds.setdefault(kind, len(self._kinds))] * count
        for column, cells in zip(self._columns, columns, strict=True):
            column += cells
        self.page.row += count

    def streamed(self) -> Streamed:
        columns, kinds, styles = self._columns, np.array(self._row_kinds, np.intp), []
        for column in range(len(self.formats)):
            numbers = [
                self._style(
                    "input" if look == "plain" and column in self.inputs else look, own[column]
                )
                for look, own in self._kinds
            ]
            styles.append(np.array(numbers, np.uint16)[kinds])
        looks = np.array([look for look, _ in self._kinds], object)[kinds]
        texts = [n for n, number_format in enumerate(self.formats) if number_format == TEXT]
        tall = wrapped_heights([columns[n] for n in texts], [self.page.widths[n] for n in texts])
        heights = {row: height for row, height in tall.items() if looks[row] == "plain"}
        heights |= dict.fromkeys(np.flatnonzero(looks == "headline").tolist(), _HEADLINE_HEIGHT)
        self._rule_off_the_lines()
        return Streamed(self.first_row, columns, styles, heights)

    def _style(self, look: str, number_format: str) -> int:
        is_text = number_format == TEXT
        alignment = beside_text(is_text, "top", wraps=is_text and look == "plain")
        return style_number(self.page, number_format or "General", alignment, look)

    def _rule_off_the_lines(self) -> None:
        """By a conditional format, since an empty cell is not written and can have no border."""
        first, under = self.first_row + 1, Border(bottom=Side("thin", color="D9D9D9"))
        cells = str(Area(self.first_row, 0, self.page.row - 1, len(self.formats) - 1))
        self.page.sheet.conditional_formatting.add(
            cells, FormulaRule([f'$B{first}<>""'], border=under)
        )


def wrapped_heights(columns: Sequence[Sequence[Any]], widths: Sequence[float]) -> dict[int, int]:
    """Of the rows whose text takes several lines. Not every program works that out itself."""
    lines = np.ones(len(columns[0]))
    for column, width in zip(columns, widths, strict=True):
        lengths = np.array([len(text) if isinstance(text, str) else 0 for text in column])
        lines = np.ceil(lengths / (_LETTERS_A_UNIT * (width - 2))).clip(lines, _MOST_LINES)
    return {row: _LINE_HEIGHT * int(lines[row]) for row in np.flatnonzero(lines > 1).tolist()}


def style_number(page: Page, number_format: str, alignment: Alignment, look: str = "plain") -> int:
    """Registers a style through a cell that is on no sheet."""
    cell = openpyxl.cell.Cell(page.sheet, 1, 1)
    for name, setting in LOOKS[look].items():
        setattr(cell, name, setting)
    cell.number_format, cell.alignment = number_format, alignment
    return int(cell.style_id)
