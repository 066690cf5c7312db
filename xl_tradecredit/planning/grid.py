"""What kind of thing each cell of a sheet holds, in a form that is quick to search."""

import re
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..cells import ERRORS, Cell, Sheet

BLANK, VALUE, WORD = range(3)
_VALUE = re.compile(r"\s*(?:[A-Z]{3}\s?)?[^\w]{0,3}\d")
_BY_FIRST_CHARACTER = {"": BLANK} | dict.fromkeys("0123456789", VALUE)


def kind_of(cell: Cell) -> int:
    if not isinstance(cell, str):
        return BLANK if cell is None else VALUE if isinstance(cell, float | int) else WORD
    if cell[:4].isalpha() or cell[1:4].strip("-").isalpha():
        return WORD if cell not in ERRORS else VALUE
    return VALUE if cell in ERRORS or _VALUE.match(cell) else WORD if cell.strip() else BLANK


def _kinds(cells: list[Cell]) -> NDArray[np.uint8]:
    known = _BY_FIRST_CHARACTER
    kinds = [
        known[cell[:1]]
        if type(cell) is str and cell[:1] in known
        else VALUE
        if type(cell) is float
        else kind_of(cell)
        for cell in cells
    ]
    return np.frombuffer(bytes(kinds), np.uint8)


class Grid:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.kinds = {index: _kinds(cells) for index, cells in enumerate(sheet.columns) if cells}
        self.height = max(map(len, sheet.columns), default=0)

    def kind(self, row: int, column: int) -> int:
        kinds = self.kinds.get(column, ())
        return int(kinds[row]) if 0 <= row < len(kinds) else BLANK

    def count(self, columns: list[int], kind: int | None = None) -> NDArray[np.int32]:
        """For each row, how many of these columns hold that kind or, by default, anything."""
        total = np.zeros(self.height, np.int32)
        for column in columns:
            if (kinds := self.kinds.get(column)) is not None:
                total[: len(kinds)] += kinds != BLANK if kind is None else kinds == kind
        return total

    @cached_property
    def filled_rows(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.count(list(self.kinds)))

    def words_in(self, row: int) -> list[int]:
        return [column for column in self.kinds if self.kind(row, column) == WORD]
