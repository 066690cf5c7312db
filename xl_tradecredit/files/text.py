"""Reads CSV and other delimited text."""

import codecs
import csv
import io
import locale
import logging
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice, zip_longest

from ..cells import Sheet
from ..errors import InputError
from .limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, within

log = logging.getLogger(__name__)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DELIMITERS = "\t;,|"
_SAMPLE = 1 << 16
_CHUNK = 5000
_MOST_SHARED = 50_000


def read_text(data: bytes, encoding: str = "") -> tuple[Sheet, list[str]]:
    """The sheet, and what was assumed in reading it."""
    within(max(data.count(b"\n"), data.count(b"\r")), MOST_ROWS, "rows")
    within(max(data.count(each.encode()) for each in _DELIMITERS), MOST_CELLS, "cells")
    notes = []
    if not encoding and not (encoding := _unicode(data)):
        encoding = _code_page(data)
        notes.append(f"The file is not Unicode; it is read as {encoding}. --encoding changes that.")
    try:
        sample = _open(data, encoding).read(_SAMPLE)
        if "\0" in sample or re.match(r"\s*<(\?xml|!doctype|html|table)|%PDF", sample, re.I):
            raise InputError("it is neither a workbook nor delimited text. Save it as xlsx or CSV.")
        declared = re.match(r'"?sep=(.)"?[^\w\r\n]*[\r\n]', sample, re.I)
        delimiter = declared[1] if declared else _delimiter(sample)
        spaced = f'{delimiter} "' in sample
        try:
            sheet = _parse(_open(data, encoding), delimiter, spaced, strict=True)
        except csv.Error:
            sheet = _parse(_open(data, encoding), delimiter, spaced, strict=False)
    except (UnicodeError, LookupError):
        raise InputError(f"it is not {encoding} text. Name its encoding with --encoding.") from None
    for cells in sheet.columns if declared else ():
        cells[0] = None
    return sheet, notes


def _open(data: bytes, encoding: str) -> io.TextIOWrapper:
    return io.TextIOWrapper(io.BytesIO(data.rstrip(b"\x1a")), encoding, newline="")


def _unicode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > len(head) / 4:
            return encoding
    return "utf-8" if data.isascii() or _decodes(data, "utf-8") else ""


def _code_page(data: bytes) -> str:
    """This computer's own Windows code page if it has one, else the western one."""
    local = locale.getencoding().lower()
    pages = [local] * local.startswith("cp") + ["cp1252"]
    return next((page for page in pages if _decodes(data, page)), "latin-1")


def _decodes(data: bytes, encoding: str) -> bool:
    stream = _open(data, encoding)
    try:
        while stream.read(1 << 20):
            pass
    except UnicodeError:
        return False
    return True


def _delimiter(sample: str) -> str:
    """The one that gives most lines the same number of fields."""

    def regularity(delimiter: str) -> tuple[int, int]:
        lines = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter)
        widths = Counter(len(fields) for fields in islice(lines, 200) if len(fields) > 1)
        return max(((count, width) for width, count in widths.items()), default=(0, 0))

    best = max(_DELIMITERS, key=regularity)
    return best if regularity(best) > (0, 0) else "\t"


def _parse(stream: Iterator[str], delimiter: str, spaced: bool, strict: bool) -> Sheet:
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=spaced, strict=strict)
    sheet, count = Sheet("", delimiter=delimiter), 0
    spellings: defaultdict[int, dict[str | None, str | None]] = defaultdict(dict)
    while True:
        try:
            rows = list(islice(reader, _CHUNK))
        except csv.Error:
            if strict:
                raise
            raise InputError(
                f"a field near line {reader.line_num} is too long. Look for a quote left open."
            ) from None
        if not rows:
            return sheet
        if reader.line_num > count + len(rows) or not strict:
            _refuse_open_quotes(rows, count, delimiter, strict)
        width = max(len(sheet.columns), *map(len, rows))
        within(width, MOST_COLUMNS, "columns")
        within(width * (count + len(rows)), MOST_CELLS, "cells")
        sheet.columns += [[None] * count for _ in range(width - len(sheet.columns))]
        for index, (cells, fields) in enumerate(zip_longest(sheet.columns, zip_longest(*rows))):
            fields, seen = fields or [None] * len(rows), spellings[index]
            # Most columns repeat themselves, so one copy of each spelling saves much memory.
            shared = len(seen) < _MOST_SHARED
            cells.extend(map(seen.setdefault, fields, fields) if shared else fields)
        count += len(rows)
        log.info("Reading row %s", f"{count:,}")


def _refuse_open_quotes(rows: list[list[str]], before: int, delimiter: str, paired: bool) -> None:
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
