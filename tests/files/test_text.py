"""Stray quotes, padding, and markup under a workbook's ending. The items are made up."""

import csv
import datetime
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.workbooks import EOQS, ITEMS, as_csv
from xl_tradecredit.cells import Area, ErrorValue
from xl_tradecredit.files import plain_rows
from xl_tradecredit.files.plain_rows import plain_columns
from xl_tradecredit.files.text import read_text


def rows_of(text):
    (sheet,), _ = read_text(text.encode())
    return [list(row) for row in zip(*sheet.columns, strict=True)]


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("quote", ['"', ""])
@pytest.mark.parametrize("column", range(3))
@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ('"Pipe 16""', 'Pipe 16"'),
        ('"16" pipe"', '16" pipe'),
        ('"2" x 4""', '2" x 4"'),
        ('"The "big" one"', 'The "big" one'),
        (r'"Pipe 16\""', 'Pipe 16"'),
        (r'"16\" pipe, long"', '16" pipe, long'),
        ('Pipe 16"', 'Pipe 16"'),
        ('"Pipe 16"""', 'Pipe 16"'),
    ],
)
def test_a_stray_quote_moves_no_value(delimiter, quote, column, written, meant):
    rows = [["sku", "demand", "cost"], ["A", "1200", "20"], ["B", "5000", "8"], ["C", "70", "9"]]
    spelt = [[f"{quote}{cell}{quote}" for cell in row] for row in rows]
    spelt[1][column], rows[1][column] = written, meant
    spelt[2][0], rows[2][0] = '"two\nlines, ""quoted"""', 'two\nlines, "quoted"'
    assert rows_of(as_csv(spelt, delimiter)) == rows


def test_a_stray_quote_that_could_close_its_field_fails_only_its_row(export):
    run = export(as_csv([ITEMS[0], ['"Pipe 16", long"', *ITEMS[1][1:]], ITEMS[2]]))
    assert run.quantities == [None, EOQS[1]]


def test_a_stray_quote_on_the_last_row_moves_no_value():
    assert rows_of('a,b,c\n1,2,3\nx,"16"",5')[2] == ["x", '16"', "5"]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(
    st.lists(st.sampled_from(["a,1\n", "é, \r\n", ",\n", "b,2", "\n", "\r", ",", '"']), max_size=5)
)
def test_the_quick_way_reads_as_the_csv_module_does_or_declines(pieces):
    text = "x,y\n" + "".join(pieces)
    if columns := plain_columns(text.encode(), ","):
        rows = list(csv.reader(io.StringIO(text, newline="")))
        assert [list(row) for row in zip(*columns, strict=True)] == rows


def written(rows, **dialect):
    csv.writer(stream := io.StringIO(), **dialect).writerows(rows)
    return stream.getvalue().encode()


@settings(derandomize=True, max_examples=100, deadline=None)
@given(
    st.lists(st.lists(st.text('aé ,;"', max_size=4), min_size=3, max_size=3), min_size=1),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(",;"),
)
def test_the_quick_way_reads_quoted_fields(rows, quoting, delimiter):
    columns = plain_columns(written(rows, quoting=quoting, delimiter=delimiter), delimiter)
    assert [list(row) for row in zip(*columns, strict=True)] == rows


@pytest.mark.parametrize("row", ['a"b",1', '"a"b,1', '"a" ,1', '"a,1', 'a,"1\n2"', '"a",1,2'])
def test_the_quick_way_declines_stray_quotes_and_uneven_rows(row):
    assert plain_columns(f"x,y\n{row}\nb,2".encode(), ",") is None


def test_the_quick_way_loses_nothing_between_blocks(monkeypatch):
    monkeypatch.setattr(plain_rows, "_BLOCK", 100)
    rows = [[str(n), "é" * (n % 5), "" if n % 40 else '1,5"'] for n in range(600)]
    columns = plain_columns(written(rows), ",")
    assert [list(row) for row in zip(*columns, strict=True)] == rows


def test_the_quick_way_declines_blocks_of_different_widths(monkeypatch):
    monkeypatch.setattr(plain_rows, "_BLOCK", 1)
    assert plain_columns(b"a,b\n1,2,3\n", ",") is None


def test_a_short_row_lacks_its_fields_wherever_the_wide_rows_begin():
    rows = rows_of("a,b\n" * 700 + "a,,c\n" + "a\n" * 700)
    assert rows[699:702] == [["a", "b", None], ["a", "", "c"], ["a", None, None]]
    assert (len(rows), rows[-1]) == (1401, ["a", None, None])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("width", [0, 7, 40])
def test_fields_and_files_padded_with_nul_are_read(export, encoding, width):
    padded = [[str(cell).ljust(width, "\0") for cell in row] for row in ITEMS]
    run = export((as_csv(padded) + "\0" * 512).encode(encoding))
    assert (run.quantities, run.rows[0]["item"]) == (EOQS, ITEMS[1][0])


def test_a_nul_does_not_join_two_numbers():
    assert rows_of("a,b\n1\0\x002,3")[1] == ["1 2", "3"]


def as_html(rows, cell="<td>{}</td>"):
    return "".join(f"<tr>{''.join(map(cell.format, row))}</tr>\n" for row in rows)


@pytest.mark.parametrize(
    "page",
    [
        f"<div>\r\n<table>{as_html(ITEMS)}</table></div>",
        f"<!DOCTYPE html><style>td {{}}</style><TABLE>{as_html(ITEMS, '<TD><b>{}</b>&nbsp;')}",
        f"<html><table><tr><td>Stock<tr><td><table>{as_html(ITEMS)}</table></table>",
        f'<?xml version="1.0"?><html><table>{as_html(ITEMS)}</table></html>',
    ],
    ids=["fragment", "unclosed", "nested", "xhtml"],
)
def test_a_web_page_is_read_and_called_one(export, page):
    run = export(page.encode())
    assert (run.quantities, "web page" in run.out) == (EOQS, True)


def test_cells_that_span_rows_or_columns_move_no_value():
    page = "<meta charset=cp1250><table><tr><td rowspan=2>Č<td colspan=2>b<td>c<tr><td>1<td><td>3"
    (sheet,), _ = read_text(page.encode("cp1250"))
    assert sheet.columns == [["Č"], ["b", "1"], [], ["c", "3"]]
    assert sheet.merged == [Area(0, 0, 1, 0), Area(0, 1, 0, 2)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("<html><body>Please log in</body></html>", "a web page with no table"),
        ("MIME-Version: 1.0\nContent-Type: multipart/related", "a web page"),
        ('<?xml version="1.0"?><items><Table/></items>', "XML, but not a workbook"),
        ('<!DOCTYPE x [<!ENTITY a "b">]><Workbook/>', "XML entities"),
        ("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\0", "neither a workbook nor delimited text"),
    ],
)
def test_other_files_are_refused_as_what_they_are(export, text, cause):
    assert cause in export(text.encode()).refusal


XML_2003 = """<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style>
<Style ss:ID="q" ss:Parent="p"/>
<Style ss:ID="d"><NumberFormat ss:Format="0&quot; days&quot;"/></Style></Styles>
<Worksheet ss:Name="Stock"><Table><Column ss:Index="5" ss:StyleID="d"/><Row ss:Index="2">
<Cell ss:MergeAcross="1"><Data ss:Type="String">007</Data></Cell>
<Cell ss:StyleID="q"><Data ss:Type="Number">0.2</Data></Cell>
<Cell ss:Index="5"><Data ss:Type="Number">30</Data></Cell>
<Cell><Data ss:Type="Error">#N/A</Data></Cell>
<Cell><Data ss:Type="DateTime">2025-03-01T00:00:00.000</Data></Cell>
</Row></Table></Worksheet></Workbook>"""


def test_an_xml_spreadsheet_keeps_its_places_and_kinds_of_cell():
    (sheet,), _ = read_text(XML_2003.encode())
    code, gap, rate, _, days, error, day = (sheet.cell(1, column) for column in range(7))
    assert (sheet.name, code, gap, day) == ("Stock", "007", None, datetime.datetime(2025, 3, 1))
    assert (rate, rate.is_percent, days, days.label) == (0.2, True, 30, "days")
    assert (type(error), error) == (ErrorValue, "#N/A")
