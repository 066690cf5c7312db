"""Cells and sheets: the vocabulary that `files` and `tables` share."""

import datetime
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from typing import ClassVar, NamedTuple, TypeAlias

Moment: TypeAlias = datetime.date | datetime.time | datetime.timedelta
Cell: TypeAlias = str | float | bool | Moment | None

SHEET_ROWS = 1_048_576
SHEET_COLUMNS = 16_384


class ErrorValue(str):
    """An error such as #N/A, as opposed to text that reads the same."""


BAD_VALUE, BAD_NUMBER, NOT_AVAILABLE = map(ErrorValue, ("#VALUE!", "#NUM!", "#N/A"))
ERROR_NUMBERS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2043: "#GETTING_DATA",
    2045: "#SPILL!",
    2046: "#CONNECT!",
    2047: "#BLOCKED!",
    2048: "#UNKNOWN!",
    2049: "#FIELD!",
    2050: "#CALC!",
    2051: "#BUSY!",
}
"""As VBA's CVErr takes them."""
ERRORS = frozenset(ERROR_NUMBERS.values())


class Formatted(float):
    """A number that remembers its cell's format."""

    format: ClassVar[str]
    is_percent: ClassVar[bool]
    label: ClassVar[str]
    """The text that the format shows beside the number, such as days."""


@cache
def formatted(number_format: str) -> type[Formatted]:
    # A % in quotes or after a backslash is only shown; it does not scale the number.
    is_percent = "%" in re.sub(r'"[^"]*"|\\.|\[[^]]*\]', "", number_format)
    shown = re.findall(r'"([^"]*)"|\\(.)', number_format.partition(";")[0])
    label = "".join(map("".join, shown)).strip()
    attributes = {"format": number_format, "is_percent": is_percent, "label": label}
    return type("Formatted", (Formatted,), attributes | {"__slots__": ()})


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def as_text(cell: Cell) -> str:
    """A cell as a person would type it."""
    if isinstance(cell, str):
        return cell
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        text = float.__repr__(cell).removesuffix(".0")
        padded = isinstance(cell, Formatted) and not cell.format.strip("0") and cell.is_integer()
        return text.zfill(len(cell.format)) if padded and isinstance(cell, Formatted) else text
    return str(cell).removesuffix(" 00:00:00")


@cache
def column_letters(column: int) -> str:
    """Rows and columns count from 0 everywhere but in an address."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


@cache
def column_number(letters: str) -> int:
    before = column_number(letters[:-1]) + 1 if len(letters) > 1 else 0
    return 26 * before + ord(letters[-1].upper()) - ord("A")


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def position(reference: str) -> tuple[int, int]:
    """The inverse of `address`."""
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]) - 1, column_number(letters.replace("$", ""))


def unquoted(sheet: str) -> str:
    """A sheet's name, from the way that a reference spells it."""
    return sheet.strip("'").replace("''", "'")


def runs(positions: Iterable[int]) -> list[list[int]]:
    """Ascending rows or columns, split wherever one is missing."""
    grouped = groupby(enumerate(positions), lambda each: each[1] - each[0])
    return [[position for _, position in run] for _, run in grouped]


class Area(NamedTuple):
    """A block of cells, both corners included."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, reference: str) -> "Area":
        first, _, last = reference.partition(":")
        return cls(*position(first), *position(last or first))

    def __str__(self) -> str:
        first, last = address(self.top, self.left), address(self.bottom, self.right)
        return first if first == last else f"{first}:{last}"

    def cells(self) -> list[tuple[int, int]]:
        columns = range(self.left, self.right + 1)
        return [(row, column) for row in range(self.top, self.bottom + 1) for column in columns]

    @property
    def is_one_cell(self) -> bool:
        return self[:2] == self[2:]

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def overlaps(self, other: "Area") -> bool:
        rows = self.top <= other.bottom and other.top <= self.bottom
        return rows and self.left <= other.right and other.left <= self.right


@dataclass
class Sheet:
    """Columns of cells from A1. Each ends at its last cell, so a far corner costs little."""

    name: str
    columns: list[list[Cell]] = field(default_factory=list)
    """Those of a text file are `Texts`, which read like lists and change only through `put`."""
    hidden: bool = False
    delimiter: str = ""
    """In a text file, what separates its fields. There, None marks a field that a line lacks."""
    merged: list[Area] = field(default_factory=list)
    file: str = ""
    """The path that it was read from."""
    tab: str = ""
    """Its name in that file. Among several files, `name` has the file's name in front."""

    def cell(self, row: int, column: int) -> Cell:
        inside = 0 <= column < len(self.columns) and 0 <= row < len(self.columns[column])
        return self.columns[column][row] if inside else None

    def put(self, row: int, column: int, cell: Cell) -> None:
        self.columns += [[] for _ in range(column + 1 - len(self.columns))]
        cells = self.columns[column]
        if not isinstance(cells, list):
            cells = self.columns[column] = list(cells)
        cells += [None] * (row + 1 - len(cells))
        cells[row] = cell

    def place(self, row: int, column: int | None = None) -> str:
        """How a message names a cell, or a whole row."""
        if column is None:
            return f"{self.name} row {row + 1}" if self.name else f"Row {row + 1}"
        if self.name:
            return f"{self.name}!{address(row, column)}"
        return f"Row {row + 1}, column {column_letters(column)}"
