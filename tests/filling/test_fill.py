from pathlib import Path

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

from tests.support import xml_rules
from tests.support.workbooks import (
    EOQS,
    HEADINGS,
    KETTLE,
    TEMPLATES,
    TOASTER,
    as_csv,
    edit,
    outside,
    parts,
    records,
    values,
    workbook,
)
from xl_tradecredit.files.reading import open_workbook
from xl_tradecredit.files.sheet_editor import Editors

pytestmark = pytest.mark.slow

TITLES = [*HEADINGS, "Order quantity", "spend"]
SHEET = [TITLES, [*KETTLE, None, "=D2*F2"], [*TOASTER, None, "=D3*F3"]]
BLENDER = ["Blender", 100, 2, 10, 1]


@pytest.fixture
def fill(cli):
    def run(book, *options, items=()):
        if items:
            Path("new.csv").write_text(as_csv(items))
            options += ("--items", "new.csv")
        outcome = cli("fill", book, "-o", "out.xlsx", *options)
        if outcome.status < 2:
            xml_rules.check("out.xlsx")
        return outcome

    return run


def column(name, sheet=0, heading_row=0):
    cells = (row[name] for row in records("out.xlsx", sheet, heading_row))
    return [round(cell, 3) if isinstance(cell, float) else cell for cell in cells]


def as_excel_table(book):
    sheet = book["Items"]
    sheet.append(["Total", *[None] * 5, "=SUBTOTAL(109,Stock[spend])"])
    sheet.add_table(Table(displayName="Stock", ref="A1:G4", totalsRowCount=1))
    sheet.tables["Stock"]._initialise_columns()
    sheet.tables["Stock"].autoFilter.ref = "A1:G3"
    for each, title in zip(sheet.tables["Stock"].tableColumns, TITLES, strict=True):
        each.name = title
    sheet["F2"].number_format = sheet["F3"].number_format = "0.0"
    chart = BarChart()
    chart.add_data(Reference(sheet, 6, 2, 6, 3))
    book["Notes"].add_chart(chart)


def test_results_go_under_their_headings_and_formulas_follow(fill):
    book = workbook(SHEET, Notes=[["=SUM(Items!F2:F3)"]], Other=[["untouched"]])
    assert fill(book).status == 0
    assert (column("Order quantity"), column("spend")) == (EOQS, [3464.102, 4898.979])
    assert values("out.xlsx", "Notes") == [[pytest.approx(sum(EOQS), abs=1e-3)]]
    before, after = parts(book), parts("out.xlsx")
    assert {name[-10:] for name in before if before[name] != after[name]} == {
        "sheet1.xml",
        "sheet2.xml",
    }


def test_a_row_that_goes_bad_loses_its_old_answer(fill):
    rows = [[*HEADINGS, "order_quantity", "status"], ["Kettle", -1, 50, 20, 4, 99, "ok"], TOASTER]
    assert fill(workbook(rows)).status == 1
    assert (column("order_quantity"), column("status")) == (["", EOQS[1]], ["error", "ok"])


def test_items_that_run_across_are_filled_across(fill):
    fill(workbook([*zip(HEADINGS, KETTLE, TOASTER, strict=True), ["order_quantity"]]))
    assert [round(cell, 3) for cell in values("out.xlsx")[5][1:]] == EOQS


def test_a_users_own_status_column_is_not_overwritten(fill):
    run = fill(workbook([[*HEADINGS, "Status", "cycle"], [*KETTLE, "discontinued"]]))
    assert column("Status") == ["discontinued"]
    assert "contains your own entries" in run.out


def test_a_workbook_with_nowhere_to_write_is_refused(fill):
    assert "there is no result column" in fill(workbook([HEADINGS, KETTLE])).refusal


@pytest.mark.parametrize("new", [[BLENDER], [BLENDER, KETTLE], [BLENDER, KETTLE, TOASTER, BLENDER]])
def test_an_excel_table_follows_its_new_items(fill, new):
    book = workbook(SHEET, change=as_excel_table, Notes=[["=SUM(Items!F2:F3)"]])
    assert fill(book, items=[HEADINGS, *new]).status == 0
    last, expected = len(new) + 1, [20, *EOQS, 20][: len(new)]
    assert column("Order quantity")[:last] == [*expected, ""]
    *spend, total = filter(None, column("spend"))
    assert (len(spend), total) == (len(new), pytest.approx(sum(spend), abs=0.01))
    assert values("out.xlsx", "Notes") == [[pytest.approx(sum(expected), abs=0.01)]]
    sheet = openpyxl.load_workbook("out.xlsx")["Items"]
    assert (sheet.tables["Stock"].ref, sheet[f"A{last + 1}"].value) == (f"A1:G{last + 1}", "Total")
    assert (sheet[f"G{last}"].value, sheet[f"F{last}"].number_format) == (
        f"=D{last}*F{last}",
        "0.0",
    )
    assert f"$F$2:$F${last}<".encode() in parts("out.xlsx")["xl/charts/chart1.xml"]


def test_a_plain_range_grows_and_new_items_take_its_units(fill):
    titles = ["item", "Demand per month", *TITLES[2:]]
    book = workbook([titles, ["Old", 1, 1, 1, 1, None, "=D2*F2"]])
    run = fill(
        book, items=[[*HEADINGS, "colour", "MOQ"], [*KETTLE, "red", 200], ["=1+1", *TOASTER[1:]]]
    )
    assert column("Demand per month") == [100, 416.667]
    assert (column("item"), column("Order quantity")) == (["Kettle", "=1+1"], [200, EOQS[1]])
    assert "Added a column for min_order" in run.out
    assert "no such column: colour" in run.out


def test_what_lies_in_the_way_is_not_overwritten(fill):
    book = workbook([*SHEET, [], ["Prices exclude tax"]])
    assert fill(book, items=[HEADINGS, *[BLENDER] * 3]).status == 0
    Path("out.xlsx").unlink()
    assert "Items!A5 is in the way" in fill(book, items=[HEADINGS, *[BLENDER] * 4]).refusal
    assert not Path("out.xlsx").exists()


def test_a_block_beside_the_table_is_no_part_of_it(fill):
    side = [[None, "Tiers"], [None, 100], [None, "=SUM(B2:B3)"]]
    book = workbook([row + more for row, more in zip(SHEET, side, strict=True)])
    fill(book, items=[HEADINGS, BLENDER])
    assert column("Tiers") == [100, 100]


def test_notes_stay_with_their_items_and_formulas_outlive_an_override(fill):
    rows = [[*TITLES, "note"], [*SHEET[1], "call first"], [*TOASTER, None, 99, "ends soon"]]
    fill(workbook(rows), items=[HEADINGS, TOASTER, BLENDER, KETTLE])
    assert column("note") == ["ends soon", "", "call first"]
    assert column("spend") == [4898.979, 200, 3464.102]
    assert (
        "Cleared, as the new items have no such column: note"
        in fill(workbook(rows), items=[HEADINGS, BLENDER]).out
    )


def test_new_items_are_not_planned_with_values_stored_for_the_old(fill):
    book = workbook([TITLES[:6], ["Old", 1200, 50, "=MYPRICE(A2)", 4]])
    edit(book, "</f><v />", "</f><v>20</v>")
    assert "uses formula results that Excel saved" in fill(book).out
    fill(book, items=[["item", "demand", "order_cost", "holding_cost"], ["New", 1, 1, 1]])
    assert column("Order quantity") == [""]


def test_the_planner_is_read_without_remark(fill):
    assert "Assumed" not in fill(TEMPLATES / "planner.xlsx").out


def test_a_calculator_takes_no_items(fill):
    assert (
        "needs a table of items"
        in fill(TEMPLATES / "conditional.xlsx", items=[HEADINGS, KETTLE]).refusal
    )


def test_set_fills_a_named_cell_a_labelled_one_or_what_rows_leave_empty(fill):
    def name(book):
        book.defined_names["markup"] = DefinedName("markup", attr_text="Rates!$D$1")

    rows = [[*HEADINGS[:2], "unit_cost", "order_quantity"], ["Kettle", 1200, 20]]
    book = workbook(rows, change=name, Rates=[["Holding rate (%)", 5, None, 0, "=markup*2"]])
    fill(book, "--set=holding_rate=20%", "--set=order_cost=50", "--set=markup=4")
    assert column("order_quantity") == EOQS[:1]
    assert values("out.xlsx", "Rates") == [["Holding rate (%)", 20, "", 4, 8]]


def test_a_papers_calculator_is_filled_from_a_script(fill):
    book = TEMPLATES / "conditional.xlsx"
    assert fill(book, "--set=order_cost=120", "--set=credit_period=73 days").status == 0
    results = {row[0]: row[1] for row in values("out.xlsx")}
    assert round(results["annual_cost"], 3) == 735.843  # The first row of the paper's table.
    assert "no cell for decay_rate" in fill(book, "--set=decay_rate=0.1").refusal
    assert "30 years" in fill(book, "--set=credit_period=30").refusal


@pytest.mark.parametrize("copies", [1, 12])
def test_the_planner_gives_the_exporters_plan_for_new_items(fill, export, copies):
    rows = [["00042", 1000, 10, 15, "2/10 net 30", 48], ["00042", 1000, 9.9, 15, "Net 60", None]]
    items = [["sku", "demand", "unit_cost", "price", "terms", "pack_size"], *rows * copies]
    assert fill(TEMPLATES / "planner.xlsx", "--set=order_cost=80", items=items).status == 0
    rates = ["--set=holding_rate=20%", "--set=interest_earned=5%", "--set=interest_charged=12%"]
    run = export(Path("new.csv"), "--set=order_cost=80", "--choose-by=sku", *rates)
    filled = [row for row in records("out.xlsx", "Plan", 9) if row["sku"]]
    for name in ("sku", "advice"):
        assert [row[name] for row in filled] == [row[name] for row in run.rows]
    (best,) = (row for row in run.rows if row["rank"] == "1")
    totals = {row[0]: row[2] for row in values("out.xlsx", "Plan")}
    assert totals["Annual cost of the chosen offers"] == pytest.approx(float(best["annual_cost"]))


@pytest.mark.parametrize(
    "name",
    ["macro01.xlsm", "sparklines.xlsx", "ChartsheetAndPivotTable.xlsx", "complex_icon_set.xlsx"],
)
def test_filling_an_office_programs_workbook_changes_only_the_items_sheet(cli, name):
    book = open_workbook(outside(f"office/{name}"))
    sheet = next(iter(book.sheets.values()))
    with Editors(book) as editors:
        for row, cells in enumerate([TITLES[:6], KETTLE], 500):
            for place, cell in enumerate(cells):
                editors[sheet.name].write(row, place, cell)
    with Path(name).open("wb") as stream:
        book.package.save(stream)
    assert cli("fill", name, "-o", f"filled {name}").status == 0
    before, after = parts(name), parts(f"filled {name}")
    assert [part for part in before if before[part] != after[part]] == [sheet.part]
    original = parts(outside(f"office/{name}"))[sheet.part]
    assert after[sheet.part].rpartition(b"sheetData")[2] == original.rpartition(b"sheetData")[2]
