"""Quotes out of place in delimited text, such as an inch mark inside a quoted name."""

import csv
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..errors import InputError


class Dialect(NamedTuple):
    delimiter: str
    spaced: bool = False
    """Whether a space follows each delimiter."""
    width: int = 0
    """How many fields most rows have."""


def repaired_rows(lines: list[str], dialect: Dialect) -> Iterator[list[str]]:
    """Every row, where some break the rules of quoting. Those that keep them are read by them."""
    line = row = 0
    while line < len(lines):
        start, rest = line, map(lines.__getitem__, range(line, len(lines)))
        reader = csv.reader(
            rest, delimiter=dialect.delimiter, skipinitialspace=dialect.spaced, strict=True
        )
        try:
            for fields in reader:
                line, row = start + reader.line_num, row + 1
                yield fields
        except csv.Error:
            fields, used = _repaired(lines, line, row, dialect)
            line, row = line + used, row + 1
            yield fields


def _repaired(lines: list[str], start: int, row: int, dialect: Dialect) -> tuple[list[str], int]:
    """The row that begins at this line, and how many lines it takes."""
    for quoted in (r'"((?:\\"|(?!\\").)*?)" *', r'"(.*?)" *'):
        fields = _closed_by_delimiters(lines[start].rstrip("\r\n"), quoted, dialect)
        if len(fields) == dialect.width:
            return fields, 1
    rest = map(lines.__getitem__, range(start, len(lines)))
    reader = csv.reader(rest, delimiter=dialect.delimiter, skipinitialspace=dialect.spaced)
    try:
        fields = next(reader)
    except csv.Error:
        raise InputError(
            f"a field near line {start + 1} is too long. Look for a quote left open."
        ) from None
    refuse_open_quotes([fields], row, dialect.delimiter, paired=False)
    return fields, reader.line_num


def _closed_by_delimiters(line: str, quoted: str, dialect: Dialect) -> list[str]:
    """The fields, if only a quote that stands before a delimiter closes one. None may stay open."""
    end, spaces = re.escape(dialect.delimiter), " *" if dialect.spaced else ""
    field = re.compile(rf'{spaces}(?:{quoted}|((?:"[^"{end}]*")?+(?!")[^{end}]*)){end}')
    line, at, fields = line + dialect.delimiter, 0, []
    while at < len(line):
        if not (found := field.match(line, at)):
            return []
        fields.append(found[2] if found[1] is None else re.sub(r'["\\]"', '"', found[1]))
        at = found.end()
    return fields


def refuse_open_quotes(
    rows: Sequence[list[str]], before: int, delimiter: str, paired: bool = True
) -> None:
    """Stray quotes are harmless until they swallow the rows below.

    Where all quotes are `paired`, only a field that holds whole rows of figures gives that away.
    """
    for number, fields in enumerate(rows, before + 1):
        for field in (each for each in fields if delimiter in each):
            breaks = max(field.count("\n"), field.count("\r"))
            whole_rows = field.count(delimiter) == breaks * (len(fields) - 1)
            if breaks and (
                not paired or (whole_rows and re.search(rf"{re.escape(delimiter)}\d", field))
            ):
                raise InputError(
                    f'row {number} opens a quote (") that it does not close. Close it.'
                )
