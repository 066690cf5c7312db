import csv
import io
import math
import re

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from tests.support import xml_rules
from tests.support.workbooks import pack, parts, values, with_cells, workbook
from xl_tradecredit.cells import ERRORS, ErrorValue
from xl_tradecredit.files.csv_writer import write_csv
from xl_tradecredit.files.package import Package
from xl_tradecredit.files.reading import open_workbook
from xl_tradecredit.files.sheet_editor import Editors, SheetEditor
from xl_tradecredit.files.workbook import Workbook
from xl_tradecredit.files.xlsx import read_xlsx

NUMBERS = st.floats(allow_nan=False, allow_infinity=False)
TEXTS = st.text(min_size=1) | st.sampled_from(["=1+1", " a ", "_x000D_", "a\r\nb", "#N/A", "007"])
CELLS = NUMBERS | TEXTS | st.booleans() | st.sampled_from(sorted(ERRORS)).map(ErrorValue)
PLACES = st.tuples(st.integers(0, 5), st.integers(0, 30))


def blank_book():
    openpyxl.Workbook().save(stream := io.BytesIO())
    return Workbook(Package(stream.getvalue()))


def saved(book):
    book.package.save(stream := io.BytesIO())
    return stream.getvalue()


def write(path, cells):
    book = open_workbook(path)
    with Editors(book) as editors:
        for (row, column), value in cells.items():
            editors["Items"].write(row, column, value)
    path.write_bytes(saved(book))
    xml_rules.check(path)
    return path


@pytest.mark.slow
@settings(max_examples=60)
@given(st.dictionaries(PLACES, CELLS, min_size=1, max_size=12))
def test_written_cells_read_back_as_written(cells):
    book = blank_book()
    with Editors(book) as editors:
        for place, value in cells.items():
            editors["Sheet"].write(*place, value)
    data = saved(book)
    xml_rules.check(io.BytesIO(data))
    (ours,) = read_xlsx(Workbook(Package(data))).sheets
    theirs = openpyxl.load_workbook(io.BytesIO(data)).active
    for (row, column), value in cells.items():
        assert (type(ours.cell(row, column)), ours.cell(row, column)) == (type(value), value)
        other = theirs.cell(row + 1, column + 1)
        kind = {float: "n", str: "s", bool: "b", ErrorValue: "e"}[type(value)]
        assert other.data_type == kind
        assert (
            openpyxl.utils.escape.unescape(other.value) if kind == "s" else other.value
        ) == value


@settings(max_examples=30)
@given(st.lists(st.tuples(NUMBERS, st.text("ab<&\"' =é", min_size=1)), min_size=1, max_size=8))
def test_streamed_rows_read_back_as_written(rows):
    numbers, texts = zip(*rows, strict=True)
    book = blank_book()
    SheetEditor(book, "Sheet").commit_with_rows(0, [np.array(numbers), list(texts)], [0, 0])
    read = CalamineWorkbook.from_filelike(io.BytesIO(saved(book))).get_sheet_by_index(0)
    assert read.to_python() == list(map(list, rows))


@given(st.lists(st.tuples(st.floats(allow_infinity=False), st.text()), min_size=1, max_size=8))
def test_csv_reads_back_at_full_precision_and_holds_no_formula(rows):
    numbers, texts = zip(*rows, strict=True)
    write_csv(stream := io.BytesIO(), ["number", "text"], [np.array(numbers), list(texts)])
    _, *read = csv.reader(io.StringIO(stream.getvalue().decode(), newline=""))
    for (number, text), (number_field, text_field) in zip(rows, read, strict=True):
        assert not number_field if math.isnan(number) else float(number_field) == number
        assert text_field in (text, f"'{text}")
        assert not re.match(r"[=+@]|-[^\d.]", text_field)


def test_nan_never_reaches_a_number_cell(cli):
    sheet = openpyxl.load_workbook(write(workbook([[1]]), {(0, 0): math.nan})).active
    assert sheet["A1"].value == "#NUM!"


def test_overwriting_the_first_cell_of_a_shared_formula_keeps_the_others(cli):
    first = '<row r="1"><c r="B1"><f t="shared" ref="B1:B2" si="0">A1&lt;2</f></c></row>'
    second = '<row r="2"><c r="B2"><f t="shared" si="0"/><v>7</v></c></row>'
    book = write(with_cells("a.xlsx", first + second), {(0, 1): 5.0})
    assert [cell.value for cell in openpyxl.load_workbook(book).active["B"]] == [5, "=A2<2"]
    assert values(book)[1][1] == 7


def test_a_sheet_whose_tags_carry_a_prefix_can_be_edited(cli):
    contents, name = parts(workbook([[1], [2]])), "xl/worksheets/sheet1.xml"
    prefixed = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", contents[name]).replace(b"xmlns=", b"xmlns:x=")
    book = write(pack("a.xlsx", contents | {name: prefixed}), {(0, 1): "new", (2, 0): 3.0})
    assert values(book) == [[1, "new"], [2, ""], [3, ""]]


def test_the_check_of_the_format_notices_cells_out_of_order(cli):
    with pytest.raises(AssertionError):
        xml_rules.check(with_cells("a.xlsx", '<row r="1"><c r="B1"/><c r="A1"/></row>'))
