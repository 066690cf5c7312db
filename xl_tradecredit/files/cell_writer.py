"""The XML of a cell: the one place that knows how each kind of value is stored."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from math import isfinite
from types import NoneType
from typing import Any, NamedTuple

import numpy as np

from ..cells import BAD_NUMBER, Cell, ErrorValue, Moment, column_letters
from .columns import Column, digits, in_chunks
from .excel_limits import SAFE_FORMULA, SAFE_TEXT, check_formula, check_text
from .strings import escape, escaped


class Computed(NamedTuple):
    """A formula, without its equals sign, and the value to store with it."""

    formula: str
    value: Cell


def cell_xml(
    reference: str,
    value: Cell,
    attributes: str = "",
    formula: str = "",
    p: str = "",
    is_new: bool = True,
) -> str:
    """`formula` is a whole `<f>` element, and `p` the prefix that the sheet puts on its tags.

    A formula that the user's workbook already had is not held to Excel's limits.
    """
    if formula and is_new and len(formula) > SAFE_FORMULA:
        check_formula(formula, f"cell {reference}")
    start = f'<{p}c r="{reference}"{attributes}'
    if value is None:
        return f"{start}>{formula}</{p}c>" if formula else f"{start}/>"
    if isinstance(value, float) and not isfinite(value):
        value = BAD_NUMBER
    if isinstance(value, ErrorValue):
        kind, stored = ' t="e"', escaped(value)
    elif isinstance(value, str):
        if len(value) > SAFE_TEXT:
            check_text(value, reference)
        kind, stored = ' t="str"', escaped(value)
        if not formula:
            text = f'<{p}t xml:space="preserve">{stored}</{p}t>'
            return f'{start} t="inlineStr"><{p}is>{text}</{p}is></{p}c>'
    elif isinstance(value, bool):
        kind, stored = ' t="b"', str(int(value))
    else:
        number = value if isinstance(value, float | int) else _serial(value)
        kind, stored = "", repr(float(number)).removesuffix(".0")
    return f"{start}{kind}>{formula}<{p}v>{stored}</{p}v></{p}c>"


@lru_cache(4096)
def _serial(moment: Moment) -> float:
    from openpyxl.utils.datetime import to_excel  # Slow to load, and seldom needed.

    return float(to_excel(moment))


def rows_xml(
    first_row: int, columns: Sequence[Column], styles: Sequence[Column], heights: Mapping[int, int]
) -> Iterator[bytes]:
    """Whole rows from column A. A column has one style, or an array with one for each cell.

    `heights` gives the points of any tall rows, by their position among these.
    """

    def spell(start: int, chunk: list[Column]) -> bytes:
        count = len(chunk[0])
        numbers = list(map(str, range(first_row + start + 1, first_row + start + count + 1)))
        parts = [[f'<row r="{number}">' for number in numbers]]
        for row in heights.keys() & range(start, start + count) if heights else ():
            parts[0][row - start] = (
                f'<row r="{numbers[row - start]}" ht="{heights[row]}" customHeight="1">'
            )
        for index, (cells, style) in enumerate(zip(chunk, styles, strict=True)):
            own = style if isinstance(style, int) else style[start : start + count].tolist()
            parts += _column_parts(column_letters(index), numbers, cells, own)
        return "".join(map("".join, zip(*parts, ["</row>"] * count, strict=True))).encode()

    return in_chunks(columns, spell)


def _column_parts(letters: str, numbers: list[str], cells: Column, style: Any) -> list[list[str]]:
    """Lists whose nth texts make up the nth cell. An empty cell is left out."""
    opening, values, closing = _stored(letters, numbers, cells)
    start, count = f'<c r="{letters}', len(values)
    if not any(values):
        return []
    if isinstance(style, list):
        styled = list(map({s: f'" s="{s}"{opening}' for s in set(style)}.__getitem__, style))
    else:
        styled = [f'" s="{style}"{opening}'] * count
    if all(values):  # Then no text is built for a cell.
        return [[start] * count, numbers, styled, values, [closing] * count]
    each = zip(numbers, styled, values, strict=True)
    return [[value and f"{start}{row}{middle}{value}{closing}" for row, middle, value in each]]


def _stored(letters: str, numbers: list[str], cells: Column) -> tuple[str, list[str], str]:
    """Each cell's own XML, between the tags that all share. It is empty for an empty cell."""
    if isinstance(cells, np.ndarray):
        return "><v>", digits(cells), "</v></c>"
    cells = list(cells)
    kinds = set(map(type, cells))
    gaps = cells.count(None) if NoneType in kinds else 0
    kinds.discard(NoneType)
    if all(issubclass(kind, float) for kind in kinds):
        figures = np.array(cells, float)
        if np.isfinite(figures).sum() == len(cells) - gaps:
            return _stored(letters, numbers, figures)
    if kinds == {str}:
        texts = [cell or "" for cell in cells] if gaps else cells
        whole = "".join(texts)
        if max(map(len, texts)) <= SAFE_TEXT and whole.isprintable() and "_x" not in whole:
            if any(sign in whole for sign in "&<>"):
                texts = list(map(escape, texts))
            return ' t="inlineStr"><is><t xml:space="preserve">', texts, "</t></is></c>"
    return "", [_end(letters + row, cell) for row, cell in zip(numbers, cells, strict=True)], ""


def _end(reference: str, cell: Cell | Computed) -> str:
    if cell is None or cell == "":
        return ""
    if isinstance(cell, Computed):
        xml = cell_xml(reference, cell.value, formula=f"<f>{escaped(cell.formula)}</f>")
    else:
        xml = cell_xml(reference, cell)
    return xml[len('<c r=""') + len(reference) :]
