"""What kind of thing each cell of a sheet holds, in a form that is quick to search."""

import re
from collections.abc import Sequence
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from ..cells import ERRORS, Cell, Sheet, as_text
from ..cells.columns import Texts, coded

BLANK, VALUE, WORD = range(3)
_VALUE = re.compile(r"\s*(?:[A-Z]{3}\s|[^\w]{0,3})\d")


def kind_of(cell: Cell) -> int:
    if not isinstance(cell, str):
        return BLANK if cell is None else VALUE if isinstance(cell, float | int) else WORD
    if cell[:4].isalpha():
        return WORD
    return VALUE if cell in ERRORS or _VALUE.match(cell) else WORD if cell.strip() else BLANK


def kinds_of(cells: Sequence[Cell]) -> NDArray[np.uint8]:
    if not isinstance(cells, Texts):
        known = cache(kind_of)
        kinds = [VALUE if type(cell) is float else known(cell) for cell in cells]
        return np.array(kinds, np.uint8)
    # The first bytes settle most cells, and numpy looks at them far faster than Python.
    first = cells.byte(0)
    found = np.where(first == 0, np.uint8(BLANK), np.uint8(VALUE))
    unsure = (first != 0) & ~_between(first, "0", "9")
    if unsure.any():
        may_be_money = _between(cells.byte(2), "A", "Z") & ~_between(cells.byte(3), "!", "~")
        is_word = (_between(first, "A", "Z") & ~may_be_money) | _between(first, "a", "z")
        found[is_word] = WORD
        rest = np.flatnonzero(unsure & ~is_word)
        codes, distinct = coded(cells.take(rest))
        found[rest] = kinds_of(distinct)[codes]
    return found


def _between(codes: NDArray[np.uint8], first: str, last: str) -> NDArray[np.bool_]:
    return (codes >= ord(first)) & (codes <= ord(last))


class Grid:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.kinds = {index: kinds_of(cells) for index, cells in enumerate(sheet.columns) if cells}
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


def rough(cell: Cell) -> float:
    """A cell's number, near enough to tell a sum."""
    if isinstance(cell, float | int):
        return float(cell)
    try:
        return float(re.sub(r"[.,\s](?=\d{3}\b)", "", as_text(cell)).replace(",", "."))
    except ValueError:
        return 0.0
