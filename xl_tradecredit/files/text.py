"""Reads a text file: CSV and other delimited text, unless it turns out to be markup."""

import codecs
import csv
import io
import locale
import logging
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice, zip_longest
from typing import cast

from ..cells import Cell, Sheet
from ..cells.columns import Texts
from ..errors import InputError
from .limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, within
from .plain_rows import plain_columns
from .quotes import Dialect, refuse_open_quotes, repaired_rows
from .web_page import read_web_page
from .xml_2003 import read_xml_2003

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
_CHUNK = 500
"""Rows that fit the processor's cache, and are gone before the garbage collector wakes."""
_NOT_TEXT = re.compile(r"\A%PDF|\0[\x01-\x08]|[\x01-\x08]\0")
_MARKUP = re.compile(r"(?is)(?=\s*<[!?a-z]).*?<(\?xml|!doctype|html|table|(\w+:)?workbook)\b")
_DECLARED = re.compile(rb"""(?i)<(?:meta|\?xml)\b[^>]*(?:charset|encoding)=["']?([\w-]+)""")


def read_text(data: bytes, encoding: str = "") -> tuple[list[Sheet], list[str]]:
    """The sheets, and what was assumed in reading it."""
    notes = []
    if not encoding and not (encoding := _unicode(data) or _declared(data)):
        encoding = _code_page(data)
        notes.append(
            f"The file is not Unicode, so it is read as {encoding}. Use --encoding to change that."
        )
    try:
        sample = _open(data, encoding).read(_SAMPLE)
        if _MARKUP.match(sample):
            return _read_markup(_open(data, encoding).read(), notes)
        if sample.startswith("MIME-Version:"):
            raise InputError("it is a web page in one file. Open it in Excel and save it as xlsx.")
        if _NOT_TEXT.search(sample):
            raise InputError("it is neither a workbook nor delimited text. Save it as xlsx or CSV.")
        return [_read(_as_utf8(data, encoding))], notes
    except (UnicodeError, LookupError):
        raise InputError(f"it is not {encoding} text. Name its encoding with --encoding.") from None


def _read_markup(text: str, notes: list[str]) -> tuple[list[Sheet], list[str]]:
    root = re.search(r"<(?:\w+:)?(\w+)", text)
    if root and root[1] == "Workbook":
        return read_xml_2003(text), notes
    if re.search(r"(?i)<(html|tr)[\s>]", text):
        return read_web_page(text), [
            *notes,
            "The file is a web page; its tables are read as shown.",
        ]
    raise InputError("it is XML, but not a workbook. Save it as xlsx or CSV.")


def _as_utf8(data: bytes, encoding: str) -> bytes:
    """Without a byte order mark, padding or an end-of-file mark."""
    if encoding.startswith("utf-8") and b"\0" not in data and _decodes(data, encoding):
        return data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a")
    return _unpadded(_open(data, encoding).read()).encode()


def _read(data: bytes) -> Sheet:
    sample = _open(data).read(_SAMPLE)
    declared = re.match(r'"?sep=(.)"?[^\w\r\n]*[\r\n]', sample, re.I)
    dialect = _dialect(sample, declared[1] if declared else _DELIMITERS)
    columns = None
    if not (declared or dialect.spaced):
        columns = plain_columns(data.rstrip(b"\r\n"), dialect.delimiter)
    columns = columns or _parsed(data, dialect, skip_first=bool(declared))
    return Sheet("", cast(list[list[Cell]], columns), delimiter=dialect.delimiter)


def _parsed(data: bytes, dialect: Dialect, skip_first: bool) -> list[Texts]:
    within(max(data.count(b"\n"), data.count(b"\r")), MOST_ROWS, "rows")
    delimiter, spaced, _ = dialect
    rows = csv.reader(_open(data), delimiter=delimiter, skipinitialspace=spaced, strict=True)
    try:
        return _columns(rows, delimiter, skip_first)
    except csv.Error:
        return _columns(repaired_rows(list(_open(data)), dialect), delimiter, skip_first)


def _unpadded(text: str) -> str:
    """Databases pad fields and files with NULs. Between two words, they stand for a space."""
    return re.sub(r"\0(?<=\w\0)\0*+(?=\w)", " ", text).replace("\0", "")


def _open(data: bytes, encoding: str = "utf-8") -> io.TextIOWrapper:
    return io.TextIOWrapper(io.BytesIO(data.rstrip(b"\x1a")), encoding, newline="")


def _unicode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(odd - even) > len(head) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8" if _decodes(data, "utf-8") else ""


def _declared(data: bytes) -> str:
    """The encoding that a web page or XML file names, if its bytes bear that out."""
    name = found[1].decode() if (found := _DECLARED.search(data, 0, _SAMPLE)) else ""
    try:
        return name if name and _decodes(data, name) else ""
    except LookupError:
        return ""


def _code_page(data: bytes) -> str:
    """This computer's own Windows code page if it has one, else the western one."""
    local = locale.getencoding().lower()
    pages = [local, "cp1252"] if local.startswith("cp") else ["cp1252"]
    return next((page for page in pages if _decodes(data, page)), "latin-1")


def _decodes(data: bytes, encoding: str) -> bool:
    if encoding == "utf-8" and data.isascii():
        return True
    stream = _open(data, encoding)
    try:
        while stream.read(1 << 20):
            pass
    except UnicodeError:
        return False
    return True


def _dialect(sample: str, delimiters: str) -> Dialect:
    """That of the delimiter which gives most lines the same number of fields."""

    def regularity(delimiter: str) -> tuple[int, int]:
        lines = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter)
        widths = Counter(len(fields) for fields in islice(lines, 200) if len(fields) > 1)
        return max(((count, width) for width, count in widths.items()), default=(0, 0))

    best = max(delimiters, key=regularity)
    count, width = regularity(best)
    delimiter = best if count else delimiters[0]
    return Dialect(delimiter, f'{delimiter} "' in sample, width)


def _columns(rows: Iterator[list[str]], delimiter: str, skip_first: bool) -> list[Texts]:
    packed: list[list[bytes]] = []
    count = 0
    if skip_first:
        rows = chain([[]], islice(rows, 1, None))
    while chunk := list(islice(rows, _CHUNK)):
        width = max(len(packed), *map(len, chunk))
        within(width, MOST_COLUMNS, "columns")
        within(width * (count + len(chunk)), MOST_CELLS, "cells")
        packed += [[Texts.pack([None]) * count] for _ in range(width - len(packed))]
        for parts, fields in zip_longest(packed, zip_longest(*chunk)):
            parts.append(Texts.pack(fields or [None] * len(chunk)))
        if any(b"\n" in parts[-1] or b"\r" in parts[-1] for parts in packed):
            refuse_open_quotes(chunk, count, delimiter)
        count += len(chunk)
        if not count % (20 * _CHUNK):
            log.info("Reading row %s", f"{count:,}")
    return [Texts(b"".join(packed.pop(0))) for _ in range(len(packed))]
