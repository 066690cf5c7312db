"""How a long column is stored and shown: its cells' types, its width and its styles."""

import datetime
import re
from math import ceil
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..cells import Formatted, as_text
from ..files.columns import Column
from ..pipeline import Planned
from ..solver.parameters import PARAMETERS
from .columns import report_columns
from .rows import style_number
from .style import Page, aligned

_WHOLE = r"-?(?:0|[1-9]\d{0,10})"
_NUMBER = re.compile(rf"{_WHOLE}(?:\.\d+)?")
_NUMBER_AS_EXCEL_SHOWS_IT = re.compile(rf"{_WHOLE}(?:\.\d{{0,3}}[1-9])?|")
_DATE_FORMATS = {
    datetime.datetime: "yyyy-mm-dd",
    datetime.date: "yyyy-mm-dd",
    datetime.time: "hh:mm:ss",
    datetime.timedelta: "[h]:mm:ss",
}
_WIDEST = 130


def typed_columns(planned: Planned, discriminants: bool) -> tuple[list[str], list[Column]]:
    """The Plan sheet's headings and columns."""
    titles, columns = map(list, zip(*report_columns(planned, discriminants), strict=True))
    sheet, mark = planned.table.sheet, planned.reading.mark
    if sheet and sheet.delimiter and "," not in (mark.stated, *mark.assumed):
        for index, column in enumerate(planned.table.columns):
            is_parameter = bool(column.heading and column.heading.name in PARAMETERS)
            columns[index] = _typed(columns[index], is_parameter)
    return titles, columns


def _typed(cells: Any, is_parameter: bool) -> Column:
    """A text file's numbers as numbers. A user's own column changes only if no digit would."""
    texts = set(cells) - {None}
    if not all(isinstance(text, str) for text in texts):  # Brought from elsewhere.
        return list(cells)
    if not is_parameter and not all(map(_NUMBER_AS_EXCEL_SHOWS_IT.fullmatch, texts)):
        return cells
    numbers = {text: float(text) for text in texts if _NUMBER.fullmatch(text)}
    if len(numbers) == len(texts - {""}):
        return np.array([numbers.get(cell) for cell in cells], float)
    return [numbers.get(cell, cell) for cell in cells]


def column_width(title: str, column: Column) -> float:
    if isinstance(column, np.ndarray):
        longest = len(f"-{np.nanmax(np.abs(column), initial=0):,.2f}")
    else:
        sample = column[:: ceil(len(column) / 2000)]
        longest = max(
            len(text) if isinstance(cell, str) else min(len(text) + 4, 19)
            for cell in sample
            for text in [as_text(cell)]
        )
    return min(max(len(title) + 5, longest + 3, 9), _WIDEST)


def column_styles(page: Page, column: Column, number_format: str) -> int | NDArray[np.uint16]:
    """One style for the column or, if its cells differ in format, one for each."""
    if isinstance(column, np.ndarray):
        return style_number(page, number_format, aligned(False))
    types = set(map(type, column))
    formats = {
        kind: kind.format if issubclass(kind, Formatted) else _DATE_FORMATS.get(kind, number_format)
        for kind in types
    }
    if datetime.datetime in types and any(
        isinstance(cell, datetime.datetime) and cell.time() != datetime.time() for cell in column
    ):
        formats[datetime.datetime] = "yyyy-mm-dd hh:mm:ss"
    styles = {
        kind: style_number(page, each, aligned(kind in (str, bool)))
        for kind, each in formats.items()
    }
    if len(styles) == 1:
        return styles.popitem()[1]
    return np.array([styles[type(cell)] for cell in column], np.uint16)


def holds_text(column: Column) -> bool:
    return not isinstance(column, np.ndarray) and not any(
        isinstance(cell, float) for cell in column[:100]
    )
