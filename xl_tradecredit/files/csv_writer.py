"""Writes a table as CSV: UTF-8, commas, full precision."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import IO

import numpy as np

from ..cells import as_text
from ..cells.columns import Texts
from .columns import Column, digits, in_chunks

_SIGNS = "=+-@\t\r"
_FORMULA_START = re.compile(f"\0[{re.escape(_SIGNS)}]")
_NEEDS_QUOTES = re.compile('[,"\r\n]')
_NEGATIVE_NUMBER = re.compile(r"-(\d+[.,]?\d*|\.\d+)([eE][-+]?\d+)?%?")


def write_csv(stream: IO[bytes], headings: list[str], columns: Sequence[Column]) -> None:
    stream.write(_lines([[field] for field in _fields(headings)]))
    stream.writelines(in_chunks(columns, lambda _, chunk: _rows(chunk)))


def _rows(columns: list[Column]) -> bytes:
    parts: list[list[str]] = []
    for are_numbers, run in groupby(columns, lambda column: isinstance(column, np.ndarray)):
        alike = list(run)
        parts += [digits(*alike)] if are_numbers else map(_fields, alike)
    return _lines(parts)


def _lines(columns: list[list[str]]) -> bytes:
    lines = map(",".join, zip(*columns, strict=True))
    return ("\r\n".join(lines) + "\r\n").encode(errors="replace")


def _fields(column: Column) -> list[str]:
    if isinstance(column, Texts):
        texts = (joined := column.joined()).split("\0")
    else:
        are_texts = set(map(type, column)) == {str}
        texts = column if are_texts else ["" if cell is None else as_text(cell) for cell in column]
        joined = "\0".join(texts)
    if any(sign in joined for sign in _SIGNS) and _FORMULA_START.search(f"\0{joined}"):
        texts = [_as_plain_text(text) for text in texts]
    if any(special in joined for special in '"\r\n'):
        return ['"' + t.replace('"', '""') + '"' if _NEEDS_QUOTES.search(t) else t for t in texts]
    return [f'"{text}"' if "," in text else text for text in texts] if "," in joined else texts


def _as_plain_text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the text as a formula."""
    is_formula = _FORMULA_START.match(f"\0{text}") and not _NEGATIVE_NUMBER.fullmatch(text)
    return f"'{text}" if is_formula else text
