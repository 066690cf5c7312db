import tracemalloc

import pytest

from tests.support.workbooks import EOQS, ITEMS, as_csv, edit, pack, parts, with_cells, workbook
from xl_tradecredit.reports import report

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def little_memory():
    tracemalloc.start()
    yield
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 700e6


def test_too_many_rows_are_refused(export):
    assert "over 2,000,000 rows" in export(as_csv(ITEMS) + "x\n" * 2_000_000).refusal


def test_too_many_columns_are_refused(export):
    assert "over 16,384 columns" in export("x," * 17_000).refusal


def test_a_part_that_unpacks_out_of_all_proportion_is_refused(export):
    book = pack("book.xlsx", parts(workbook(ITEMS)) | {"xl/padding.xml": bytes(60_000_000)})
    assert "unpacks to 60,000,000 bytes" in export(book).refusal


@pytest.mark.parametrize("part", ["worksheet", "workbook"])
def test_xml_entities_are_refused(export, part):
    name = {"worksheet": "xl/worksheets/sheet1.xml", "workbook": "xl/workbook.xml"}[part]
    book = edit(workbook(ITEMS), f"<{part} ", f'<!DOCTYPE x [<!ENTITY a "b">]><{part} ', name)
    assert "XML entities" in export(book).refusal


def test_a_stray_cell_in_the_far_corner_does_no_harm(export):
    stray = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    assert export(edit(workbook(ITEMS), "</sheetData>", stray)).quantities == EOQS


def test_a_last_row_full_of_stray_cells_is_refused(export):
    book = with_cells("book.xlsx", f'<row r="1048576">{"<c><v>1</v></c>" * 16_384}</row>')
    assert "stray cells" in export(book).refusal


def test_repeated_cells_in_an_ods_file_count_against_the_limit(export):
    cell = '<table-cell number-columns-repeated="9999" value-type="float" value="1"/>'
    content = f'<table><table-row number-rows-repeated="999999">{cell}</table-row></table>'
    assert "over 40,000,000 cells" in export(pack("book.ods", {"content.xml": content})).refusal


def test_more_rows_than_a_sheet_holds_point_to_csv(cli, monkeypatch):
    monkeypatch.setattr(report, "SHEET_ROWS", 2)
    assert "Write a CSV report" in cli("export", workbook(ITEMS), "-o", "report.xlsx").refusal
