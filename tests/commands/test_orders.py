"""Purchase orders, from the Orders sheet as a buyer has edited it."""

import csv
from pathlib import Path

import openpyxl
import pytest

from tests.support import xml_rules
from tests.support.setups import COSTS, both_routes, figures, planned
from tests.support.workbooks import as_csv, records, values

pytestmark = pytest.mark.slow


HEADINGS = ["SKU", "Name", "Supplier", "demand", "unit_cost", "pack_size", "min_order", "on_hand"]
ITEMS = [
    ["007", "=Hinge", "North", 3650, 10, 10, 100, 50],
    ["L-2", "Latch", "North", 3650, 5, None, None, 900],
    ["B-3", "Bolt", "South", 3650, 10, None, None, 50],
]
SETTINGS = ("--set", "lead_time=14", "--set", "as_of=2026-12-24")
HINGE, LATCH = "E5", "E6"


@pytest.fixture
def plan(cli):
    def export(*options, items=ITEMS, **typed):
        Path("items.csv").write_text(as_csv([HEADINGS, *items]), "utf-8")
        assert not cli("export", "items.csv", "-o", "plan.xlsx", *COSTS, *SETTINGS, *options).status
        if typed:  # openpyxl also drops the stored value of every formula.
            book = openpyxl.load_workbook("plan.xlsx")
            for cell, value in typed.items():
                book["Orders"][cell] = value
            book.save("plan.xlsx")

    return export


@pytest.fixture
def orders(cli):
    return lambda source="plan.xlsx": cli("orders", source, "-o", "out")


def lines():
    with Path("out/orders.csv").open(encoding="utf-8", newline="") as stream:
        return list(csv.reader(stream))


def quantities():
    return {line[1]: float(line[3]) for line in lines()[1:]}


@pytest.mark.parametrize("options", [(), ("--live",)])
def test_each_supplier_gets_a_workbook_and_all_lines_are_listed(plan, orders, options):
    plan(*options)
    assert orders().status == 0
    assert list(map(",".join, lines())) == [
        "supplier,item,supplier_item,quantity,unit_cost,value,order_date,due_date",
        "North,007,,430,10,4300,2026-12-24,2027-01-07",
        "South,B-3,,427,10,4270,2026-12-24,2027-01-07",
    ]
    path = "out/PO-20261224-1-North.xlsx"
    xml_rules.check(path)
    line, total = records(path, 0, 8)
    assert (line["Our code"], line["Description"], line["Quantity"]) == ("007", "=Hinge", 430)
    assert total["Value"] == 4300
    assert "South" not in str(values(path))


@pytest.mark.parametrize(
    ("typed", "expected"), [(60, 60), ("60", 60), ("=5*12", 60), (" 1 200 ", 1200)]
)
def test_typed_quantities_count(plan, orders, typed, expected):
    plan(**{HINGE: 0, LATCH: typed})
    orders()
    assert quantities() == {"L-2": expected, "B-3": 427}


@pytest.mark.parametrize("typed", ["ten", "5 boxes", -5, "=1/0", True, "10%", "1,200"])
def test_a_quantity_that_is_no_number_is_refused_by_its_cell(plan, orders, typed):
    plan(**{LATCH: typed})
    assert f"Orders!{LATCH}: quantity is" in orders().refusal
    assert not Path("out").exists()


def test_a_broken_pack_or_minimum_is_a_warning(plan, orders):
    plan("--set", "min_order_value=1000", **{HINGE: 55})
    run = orders()
    assert (run.status, quantities()["007"]) == (0, 55)
    assert "Orders!E5: 55 of 007 is not a whole number of packs of 10." in run.out
    assert "Orders!E5: 55 of 007 is below its minimum of 100." in run.out
    assert "North: the order is worth 550.00, which is below the minimum of 1,000.00." in run.out


def test_an_added_line_takes_the_supplier_above_and_needs_a_cost(plan, orders):
    plan(B8="NEW", E8=3)
    assert "Orders!F8: this line has a quantity, but no unit cost" in orders().refusal
    plan(B8="NEW", E8=3, F8=2.5)
    orders()
    assert lines()[2][:6] == ["North", "NEW", "", "3", "2.5", "7.5"]


def test_a_suppliers_name_never_decides_where_a_file_goes(plan, orders):
    names = ["../../up", "/root", "C:\\x", "CON", "a/b", "a?b", "..", "Ü" * 300, None]
    plan(items=[[f"I{n}", "Bolt", name, *ITEMS[2][3:]] for n, name in enumerate(names)])
    assert orders().status == 0
    written = set(Path().rglob("*.xlsx")) - {Path("plan.xlsx")}
    assert [path.parent for path in written] == [Path("out")] * len(names)
    assert {line[0] for line in lines()[1:]} == {name or "" for name in names}


def test_nothing_is_overwritten(plan, orders):
    plan()
    orders()
    before = {path: path.read_bytes() for path in Path("out").iterdir()}
    plan(**{HINGE: 200})
    assert "already contains orders.csv" in orders().refusal
    assert {path: path.read_bytes() for path in Path("out").iterdir()} == before


def test_a_file_with_no_orders_sheet_is_refused(plan, orders):
    plan()
    assert "has no Orders sheet" in orders("items.csv").refusal


@both_routes
def test_the_list_reads_as_open_orders_in_the_next_run(plan, orders, cli, route):
    plan()
    orders()
    run = planned(cli, route, ["items.csv", "out/orders.csv"], *SETTINGS)
    assert figures(run, "order_now") == {"007": 0, "L-2": 0, "B-3": 0}
    assert figures(run, "on_order")["007"] == 430


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "xls"])
def test_the_sheet_follows_an_edit_and_is_read_as_libreoffice_saves_it(
    plan, orders, office, suffix
):
    plan("--set", "min_order_value=4000", **{HINGE: 300, LATCH: 20})
    office.convert(["plan.xlsx"], suffix, "saved")
    sheet = records(f"saved/plan.{suffix}", "Orders", 3)
    assert [line["Value"] for line in sheet[:4]] == [3000, 100, 3100, 900]
    assert sheet[-1]["Value"] == 3100 + 4270
    orders(f"saved/plan.{suffix}")
    assert quantities() == {"007": 300, "L-2": 20, "B-3": 427}
    assert lines()[1][-2:] == ["2026-12-24", "2027-01-07"]


def test_with_nothing_to_order_no_file_is_written(plan, orders):
    plan(items=ITEMS[1:2])
    run = orders()
    assert (run.status, Path("out").exists()) == (0, False)
    assert run.out.startswith("Nothing to order")
