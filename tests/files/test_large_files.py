"""The quick ways through large files give what the general ways do."""

import datetime
import io
import os
import sys
import zipfile

import numpy as np
import openpyxl
import pytest

from tests.support.workbooks import with_cells, workbook
from xl_tradecredit import InputError
from xl_tradecredit.files import plain_sheet_rows, second_core, xlsx
from xl_tradecredit.files.package import Package
from xl_tradecredit.files.workbook import Workbook
from xl_tradecredit.files.xlsx import read_xlsx

pytestmark = pytest.mark.slow

PLAIN = [
    '<c r="{}"><v>1.5</v></c>',
    '<c r="{}" t="n"><v>-2E-3</v></c>',
    '<c r="{}" s="0"/>',
    '<c r="{}" t="b"><v>1</v></c>',
    '<c r="{}" t="e"><v>#N/A</v></c>',
    '<c r="{}" t="inlineStr"><is><t xml:space="preserve"> A &amp;lt; é </t></is></c>',
    "",
]
UNUSUAL = [
    '<c r="{}"><f>1+1</f><v>2</v></c>',
    '<c r="{}" t="inlineStr"><is><t>a_x000D_b</t></is></c>',
    '<c r="{}" t="inlineStr"><is><t>&#233;</t></is></c>',
    '<c r="{}" t="inlineStr"><is><r><t>rich</t></r></is></c>',
    '<c r="{}" t="inlineStr"><is><t></t></is></c>',
    '<!-- </row><row r="1"></row> -->',
]


def read_both_ways(data, monkeypatch):
    def read():
        contents = read_xlsx(Workbook(Package(data)))
        columns = [[(type(cell), cell) for cell in own] for own in contents.sheets[0].columns]
        return columns, contents.formulas

    taken, quickly = [], plain_sheet_rows.PlainRows._read
    monkeypatch.setattr(
        plain_sheet_rows.PlainRows,
        "_read",
        lambda *given: taken.append(quickly(*given)) or taken[-1],
    )
    quick = read()
    monkeypatch.setattr(plain_sheet_rows.PlainRows, "_read", lambda *_: False)
    assert any(taken)
    return quick, read()


@pytest.mark.parametrize("odd", UNUSUAL)
def test_rows_read_quickly_are_those_that_the_parser_reads(odd, tmp_path, monkeypatch):
    rng, rows = np.random.default_rng(0), []
    for row in range(1, 4000):
        cells = [odd if row == 3000 else PLAIN[rng.integers(len(PLAIN))] for _ in "ABCD"]
        xml = "".join(
            cell.format(f"{letter}{row}") for cell, letter in zip(cells, "ABCD", strict=True)
        )
        rows.append(f'<row r="{row}" spans="1:4">{xml}</row>')
    with_cells(path := workbook([["x"]], tmp_path / "book.xlsx"), "".join(rows))
    quick, general = read_both_ways(path.read_bytes(), monkeypatch)
    assert quick == general


def test_shared_strings_dates_and_percentages_are_read_quickly_too(monkeypatch):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for number in range(3000):
        book.active.append([f"S{number}", datetime.date(2027, 1, 1 + number % 28), number / 100])
        book.active.cell(number + 1, 3).number_format = "0%" if number % 2 else "General"
    book.save(stream)
    quick, general = read_both_ways(stream.getvalue(), monkeypatch)
    assert quick == general


def test_the_limit_on_cells_holds_over_many_small_sheets(monkeypatch):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for _ in range(10):
        book.create_sheet().append(range(50))
    book.save(stream)
    monkeypatch.setattr(xlsx, "MOST_ROWS", 200)
    monkeypatch.setattr(xlsx, "MOST_CELLS", 400)
    with pytest.raises(InputError, match="over 400 cells"):
        read_xlsx(Workbook(Package(stream.getvalue())))


@pytest.mark.parametrize("has_isal", [True, False])
def test_a_streamed_part_is_stored_whole_by_either_compressor(has_isal, tmp_path, monkeypatch):
    if not has_isal:
        monkeypatch.setitem(sys.modules, "isal", None)
    package = Package(workbook([["x"]], tmp_path / "book.xlsx").read_bytes())
    chunks, part = [b"<row>%d</row>" % n * 5000 for n in range(9)], "xl/worksheets/sheet1.xml"
    package.replace(part, iter(chunks))
    package.save(stream := io.BytesIO())
    assert zipfile.ZipFile(stream).read(part) == b"".join(chunks)


def test_pieces_come_in_order_from_both_processes():
    pieces = [
        each.split()
        for each in second_core.made_in_turns(lambda n: b"%d %d" % (n, os.getpid()), range(41))
    ]
    assert [int(number) for number, _ in pieces] == list(range(41))
    assert len({maker for _, maker in pieces}) == (2 if sys.platform == "linux" else 1)


def test_a_piece_that_fails_in_the_second_process_is_made_by_the_first():
    parent = os.getpid()

    def make(number):
        if number == 7 and os.getpid() != parent:
            raise MemoryError
        return b"%d" % number

    assert list(second_core.made_in_turns(make, range(40))) == [b"%d" % n for n in range(40)]
