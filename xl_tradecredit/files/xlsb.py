"""Reads a binary workbook. Record numbers and layouts are those of [MS-XLSB]."""

import io
from collections.abc import Callable, Iterator
from struct import pack, unpack, unpack_from

from xlrd import error_text_from_code

from ..cells import Area, Cell, ErrorValue, Sheet
from .formats import number_reader
from .limits import SheetBuilder
from .package import Package

ROW, PACKED, ERROR, BOOLEAN, REAL, TEXT, SHARED_TEXT = 0, 2, 3, 4, 5, 6, 7
SHARED_ITEM, FORMAT, STYLE, RICH_TEXT = 19, 44, 47, 62
PROPERTIES, SHEET, MERGED, CELL_STYLES = 153, 156, 176, 617
_FORMULA_RESULTS = {8: TEXT, 9: REAL, 10: BOOLEAN, 11: ERROR}
_SHORT_CELLS = range(12, 19)
"""Records 1 to 7 again, without a column: each follows the cell before it."""


def read_xlsb(package: Package, part: str) -> list[Sheet]:
    links = {link.id: link for link in package.relationships(part)}
    directory = list(_records(package, part))
    from_1904 = any(kind == PROPERTIES and body[0] & 1 for kind, body in directory)
    strings = [
        _text(body, 1)[0]
        for shared in package.related(part, "sharedStrings")
        for kind, body in _records(package, shared)
        if kind == SHARED_ITEM
    ]
    numbers = _number_readers(package, part, from_1904)
    builder = SheetBuilder()
    for kind, body in directory:
        if kind == SHEET:
            link_id, end = _text(body, 8)
            if link_id in links and links[link_id].kind == "worksheet":
                builder.start(_text(body, end)[0], hidden=body[0] != 0)
                _read_sheet(_records(package, links[link_id].part), builder, strings, numbers)
    return builder.sheets


def _read_sheet(
    records: Iterator[tuple[int, bytes]],
    builder: SheetBuilder,
    strings: list[str],
    numbers: dict[int, Callable[[float], Cell]],
) -> None:
    row = column = -1
    for kind, body in records:
        if kind == ROW:
            row, column = unpack_from("<I", body)[0], -1
            continue
        if kind == MERGED:
            top, bottom, left, right = unpack_from("<4I", body)
            builder.sheets[-1].merged.append(Area(top, left, bottom, right))
        elif kind in _SHORT_CELLS:
            kind, body = kind - 11, pack("<I", column + 1) + body
        elif kind == RICH_TEXT:
            kind, body = TEXT, body[:8] + body[9:]
        kind = _FORMULA_RESULTS.get(kind, kind)
        if kind <= SHARED_TEXT:
            column, style = unpack_from("<II", body)
            if kind >= PACKED:
                cell, read = _value(kind, body, strings), numbers.get(style & 0xFFFFFF, float)
                builder.put(row, column, read(cell) if type(cell) is float else cell)


def _value(kind: int, body: bytes, strings: list[str]) -> Cell:
    if kind == PACKED:
        (bits,) = unpack_from("<i", body, 8)
        number = float(bits >> 2 if bits & 2 else unpack("<d", pack("<ii", 0, bits & ~3))[0])
        return number / 100 if bits & 1 else number
    if kind == REAL:
        return float(unpack_from("<d", body, 8)[0])
    if kind == ERROR:
        return ErrorValue(error_text_from_code.get(body[8], "#N/A"))
    if kind == BOOLEAN:
        return bool(body[8])
    return _text(body, 8)[0] if kind == TEXT else strings[int(unpack_from("<I", body, 8)[0])]


def _number_readers(
    package: Package, part: str, from_1904: bool
) -> dict[int, Callable[[float], Cell]]:
    custom: dict[int, str] = {}
    formats: list[int] = []
    for styles in package.related(part, "styles"):
        for kind, body in _records(package, styles):
            if kind == FORMAT:
                custom[unpack_from("<H", body)[0]] = _text(body, 2)[0]
            elif kind == CELL_STYLES:
                formats.clear()  # Those so far belong to named styles.
            elif kind == STYLE:
                formats.append(unpack_from("<H", body, 2)[0])
    return {style: number_reader(each, custom, from_1904) for style, each in enumerate(formats)}


def _text(body: bytes, start: int) -> tuple[str, int]:
    end = start + 4 + 2 * max(unpack_from("<i", body, start)[0], 0)
    return body[start + 4 : end].decode("utf-16-le", "replace"), end


def _records(package: Package, part: str) -> Iterator[tuple[int, bytes]]:
    stream = io.BufferedReader(package.open(part))  # type: ignore[type-var]

    def seven_bits_a_byte() -> int:
        number = 0
        for shift in (0, 7, 14, 21):
            (byte,) = stream.read(1)
            number |= (byte & 0x7F) << shift
            if byte < 0x80:
                break
        return number

    while stream.peek(1):
        kind = seven_bits_a_byte()
        yield kind, stream.read(seven_bits_a_byte())
