"""Reads the cells and formulas of an xlsx or xlsm workbook."""

import datetime
import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any
from xml.etree.ElementTree import Element

from ..cells import Area, Cell, ErrorValue, Sheet, address, column_number
from .formats import number_reader
from .limits import MOST_CELLS, MOST_ROWS, SheetBuilder, within
from .package import local_name
from .plain_sheet_rows import PlainRows
from .strings import unescaped
from .workbook import SheetEntry, Workbook

log = logging.getLogger(__name__)

Place = tuple[str, int, int]

_SHORTEST_ROW = "<row><c><v>0</v></c></row>"


@dataclass(slots=True)
class Formula:
    written: str
    origin: tuple[int, int]
    """The cell that `written` is for; a shared formula's other cells shift it."""
    has_value: bool
    kind: str = "normal"
    area: Area | None = None
    """The cells that an array formula fills."""
    spills: bool = False

    def text(self, row: int, column: int) -> str:
        if (row, column) == self.origin:
            return self.written
        return shifted(self.written, self.origin, (row, column))


@lru_cache(maxsize=256)
def _translator(text: str, origin: tuple[int, int]) -> Any:
    from openpyxl.formula.translate import Translator  # Slow to load, and seldom needed.

    return Translator(f"={text}", address(*origin))


def shifted(text: str, origin: tuple[int, int], target: tuple[int, int]) -> str:
    """A formula as it reads once copied to another cell."""
    return str(_translator(text, origin).translate_formula(address(*target)))[1:]


@dataclass
class Contents:
    sheets: list[Sheet]
    formulas: dict[Place, Formula] = field(default_factory=dict)
    hides_rows: bool = False


def read_xlsx(book: Workbook, formats: bool = True) -> Contents:
    """Without `formats`, a date or a percentage is just the number that is stored."""
    reader = _Reader(book, formats)
    for entry in book.sheets.values():
        reader.read(entry)
    return reader.contents


class _Reader:
    def __init__(self, book: Workbook, formats: bool) -> None:
        self.package, self.builder = book.package, SheetBuilder()
        self.contents = Contents(self.builder.sheets)
        self.strings = [
            _text(item)
            for part in self.package.related(book.part, "sharedStrings")
            for item in self.package.elements(part, "si")
        ]
        self.cells = 0
        size = sum(self.package.size(entry.part) for entry in book.sheets.values())
        self.may_be_too_large = size > len(_SHORTEST_ROW) * MOST_ROWS
        self.numbers = number_readers(book) if formats else {}

    def read(self, entry: SheetEntry) -> None:
        self._count(entry.part)
        sheet = self.builder.start(entry.name, entry.hidden)
        columns, numbers, strings = sheet.columns, self.numbers, self.strings
        self.shared: dict[str, Formula] = {}
        row = reported = -1
        for line in self.package.grandchildren(
            entry.part, PlainRows(self.builder, self._reader).sift
        ):
            if (name := local_name(line)) == "mergeCell":
                sheet.merged.append(Area.parse(line.attrib["ref"]))
            if name != "row":
                continue
            row, column = int(line.get("r") or row + 2) - 1, -1
            namespace = line.tag[:-3]
            value_tag, formula_tag = f"{namespace}v", f"{namespace}f"
            self.contents.hides_rows |= line.get("hidden") in ("1", "true")
            for element in line:
                get = element.get
                reference, kind = get("r"), get("t")
                column = column_number(reference.rstrip("0123456789")) if reference else column + 1
                stored = element.findtext(value_tag)
                if (formula := element.find(formula_tag)) is not None:
                    self._note(formula, element, (entry.name, row, column), stored)
                cell: Cell
                if kind == "inlineStr":
                    cell = _text(element.find(f"{namespace}is"))
                elif not stored:
                    continue
                elif kind is None or kind == "n":
                    cell = (
                        numbers[s](float(stored)) if (s := get("s")) in numbers else float(stored)
                    )
                else:
                    cell = strings[int(stored)] if kind == "s" else _READERS[kind](stored)
                if column < len(columns) and len(columns[column]) == row:
                    columns[column].append(cell)
                else:
                    self.builder.put(row, column, cell)
            if row >= MOST_ROWS and len(line):
                within(row + 1, MOST_ROWS, "rows")
            if row >= reported + 5_000:
                log.info("Reading row %s", f"{(reported := row):,}")

    def _reader(self, kind: str, style: str) -> Callable[[str], Cell]:
        if kind == "s":
            return lambda stored: self.strings[int(stored)]
        if kind != "n":
            return _READERS[kind]
        number = self.numbers.get(style, float)
        return float if number is float else lambda stored: number(float(stored))

    def _note(self, element: Element, cell: Element, place: Place, stored: str | None) -> None:
        kind, has_value = (
            element.get("t", "normal"),
            bool(stored) or cell.get("t") in ("str", "inlineStr"),
        )
        formula = Formula(element.text or "", place[1:], has_value, kind)
        if kind == "shared":
            first = self.shared.setdefault(element.get("si", ""), formula)
            if not formula.written:
                formula.written, formula.origin = first.written, first.origin
        elif kind != "normal":
            formula.area = Area.parse(element.get("ref") or address(*place[1:]))
            formula.spills = cell.get("cm") is not None
        if formula.written or kind == "dataTable":
            self.contents.formulas[place] = formula

    def _count(self, part: str) -> None:
        """Counting is far quicker than reading, so a workbook too large is refused at once."""
        if self.may_be_too_large:
            rows = 0
            for chunk in iter(partial(self.package.open(part).read, 1 << 20), b""):
                rows += chunk.count(b"c></row>")
                self.cells += chunk.count(b"c>")
            within(rows, MOST_ROWS, "rows")
            within(self.cells, MOST_CELLS, "cells")


_READERS: dict[str, Callable[[str], Cell]] = {
    "str": unescaped,
    "e": ErrorValue,
    "b": lambda stored: stored in ("1", "true"),
    "d": lambda stored: (
        datetime.datetime.fromisoformat(stored).replace(tzinfo=None)
        if "-" in stored
        else datetime.time.fromisoformat(stored).replace(tzinfo=None)
    ),
}


def _text(item: Element | None) -> str:
    """A string's runs, without its phonetic guide."""
    if item is None:
        return ""
    if len(item) == 1 and item[0].tag.endswith("}t"):
        return unescaped(item[0].text or "")
    return unescaped(
        "".join(t.text or "" for t in (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t")))
    )


def number_readers(book: Workbook) -> dict[str | None, Callable[[float], Cell]]:
    readers: dict[str | None, Callable[[float], Cell]] = {}
    for part in book.package.related(book.part, "styles"):
        root, from_1904 = book.package.xml(part), book.from_1904
        custom = {
            int(each.attrib["numFmtId"]): each.get("formatCode", "")
            for each in root.iterfind("{*}numFmts/{*}numFmt")
        }
        for index, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
            readers[str(index)] = number_reader(int(style.get("numFmtId", 0)), custom, from_1904)
    return readers
