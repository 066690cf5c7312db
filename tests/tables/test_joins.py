"""Other tables, in the items' workbook or named with --join."""

from pathlib import Path

import pytest

from tests.support.history import COSTS, HINGE, LATCH, LIST, MONTHS, ORDERS, figures, sales
from tests.support.workbooks import TEMPLATES, as_csv, records, values, workbook

pytestmark = pytest.mark.slow

PARTS = [
    ["Part", "Supplier ID", "Unit cost", "Annual demand"],
    ["Hinge", 101, 10, 1200],
    ["Latch", 102, 10, 3600],
]
SUPPLIERS = [
    ["Supplier ID", "Supplier name", "Payment terms", "Lead time (weeks)"],
    ["102", "South", "Net 60", 3],
    ["101", "North", "Net 30", 2],
]
WITHOUT_DEMAND = [row[:3] for row in PARTS]


def file(name, rows):
    Path(name).write_text(as_csv(rows))
    return name


def test_sales_and_suppliers_join_automatically(export):
    run = export(workbook(Sales=sales(), Suppliers=SUPPLIERS, Parts=WITHOUT_DEMAND), *COSTS)
    assert (run.status, run.quantities) == (0, ORDERS)
    assert figures(run, "pay_day") == [30, 60]
    assert figures(run, "lead_time_days") == [14, 21]
    assert 'terms and lead_time from Suppliers!A1, by "Supplier ID".' in run.out
    assert '"Units sold" by "Part" on 24 lines of Sales!A1: 12 months' in run.out


TERMS = {
    "another word for the key": [["Vendor", "Terms"], [101, "Net 30"], [102, "Net 60"]],
    "a bare key": [["ID", "Name", "Terms"], [101, "N", "N30"], [102, "S", "N60"]],
    "a title": [["Our suppliers"], [], *SUPPLIERS],
    "a row twice": [*SUPPLIERS, SUPPLIERS[1]],
    "by item": [["SKU", "Payment terms"], [" latch", "Net 60"], ["HINGE", "Net 30"]],
}


@pytest.mark.parametrize("shape", TERMS)
def test_a_table_joins_however_its_key_is_headed(export, shape):
    assert figures(export(workbook(PARTS, Suppliers=TERMS[shape]), *COSTS), "pay_day") == [30, 60]


@pytest.mark.parametrize(
    "rows",
    [
        [*PARTS, [], [], *SUPPLIERS],
        [[*part, None, *supplier] for part, supplier in zip(PARTS, SUPPLIERS, strict=True)],
    ],
)
def test_a_table_may_share_the_items_sheet(export, rows):
    run = export(workbook(rows), *COSTS)
    assert (figures(run, "pay_day"), figures(run, "lead_time_days")) == ([30, 60], [14, 21])


def test_one_table_brings_the_key_for_the_next(export):
    items = [[row[0], *row[2:]] for row in PARTS]
    costs = [["Vendor", "supplier_order_cost"], [101, 40], [102, 45]]
    run = export(workbook(items, Costs=costs, Who=[row[:2] for row in PARTS]), *COSTS)
    assert [row["supplier"] for row in run.rows] == ["101", "102"]
    assert figures(run, "supplier_order_cost") == [40, 45]
    assert all(figures(run, "supplier_cycle_days"))


def test_files_and_their_sheets_are_joined_by_name(export):
    workbook(name="erp.xlsx", Old=TERMS["by item"], Vendors=SUPPLIERS)
    stock = file("stock.csv", [["Item", "On hand"], ["Latch", 700], ["Hinge", 35]])
    joins = [f"--join={each}" for each in (file("sales.csv", sales()), "erp.xlsx!Vendors", stock)]
    run = export(as_csv(WITHOUT_DEMAND), *COSTS, *joins)
    assert (run.quantities, figures(run, "on_hand")) == (ORDERS, [35, 700])
    assert "from erp.xlsx!Vendors!A1" in run.out


def test_the_list_may_be_joined_to_the_lines(export):
    assert export(as_csv(sales()), *COSTS, "--join", file("list.csv", LIST)).quantities == ORDERS


def test_months_on_another_sheet_are_added_up_by_item(export):
    months = [
        ["Part", "Store", *MONTHS],
        ["Latch", "N", *LATCH],
        *[["Hinge", s, *(h / 2 for h in HINGE)] for s in "NS"],
    ]
    assert export(workbook(Parts=LIST, Usage=months), *COSTS).quantities == ORDERS


def test_lines_go_on_from_sheet_to_sheet_but_a_copy_is_asked_about(export):
    titles, *lines = sales()
    halves = {"Early": [titles, *lines[:12]], "Late": [titles, *lines[12:]]}
    assert export(workbook(LIST, **halves), *COSTS).quantities == ORDERS
    assert export(workbook(**halves), *COSTS, "--set", "unit_cost=10").quantities == ORDERS
    book = workbook(LIST, North=sales(), South=sales())
    assert "North!A1 and South!A1 could each give the demand" in export(book, *COSTS).refusal
    assert export(book, *COSTS, "--join", "North").quantities == ORDERS
    assert figures(export(book, *COSTS, "--join=North", "--join=South"), "demand") == [2400, 7200]


def test_sales_that_are_multiples_of_the_lists_prices_are_asked_about(export):
    priced = [[*row, price] for row, price in zip(LIST, ["Price", 15, 15], strict=True)]
    revenue = [["Date", "Part", "Sales"], *([d, n, 15 * units] for d, n, units in sales()[1:])]
    assert "multiple of its price" in export(workbook(priced, Lines=revenue), *COSTS).refusal


def test_stock_in_several_warehouses_is_added_up(export):
    stock = [
        ["Part", "Warehouse", "On hand"],
        ["Hinge", "A", 5],
        ["Hinge", "B", 7],
        ["Latch", "A", 9],
    ]
    assert figures(export(workbook(PARTS, Stock=stock), *COSTS), "on_hand") == [12, 9]


def test_min_qty_in_another_table_is_a_level_beside_the_items_stock(export):
    rows = [[*row, cell] for row, cell in zip(PARTS, ["On hand", 3, 4], strict=True)]
    levels = [["Part", "Min Qty", "Max Qty"], ["Hinge", 20, 60], ["Latch", 600, 900]]
    assert export(workbook(rows, Levels=levels), *COSTS).quantities == ORDERS


def test_leading_zeros_count_unless_one_side_has_lost_them_all(export):
    terms = [["Vendor", "Terms"], ["00101", "Net 30"], ["00102", "Net 60"]]
    assert figures(export(workbook(PARTS, S=terms), *COSTS), "pay_day") == [30, 60]
    both = [*terms, [101, "Net 10"], [102, "Net 20"]]
    assert figures(export(workbook(PARTS, S=both), *COSTS), "pay_day") == [10, 20]


def test_a_dashboards_tile_does_not_outrank_the_lines(export):
    book = workbook(Dashboard=[["Units sold"], [4800]], Log=sales(titles=("Date", "Part", "Qty")))
    assert export(book, *COSTS, "--set", "unit_cost=10").quantities == ORDERS


def test_purchases_are_neither_sales_nor_a_list(export):
    bought = [["Date", "Part", "Qty", "Unit price"], *([*row, row[2]] for row in sales()[1:])]
    run = export(
        workbook(LIST, Purchases=bought, Sheet3=sales(titles=("Date", "Part", "Qty"))), *COSTS
    )
    assert (run.status, run.quantities, "price" in run.rows[0]) == (0, ORDERS, False)


def test_an_automatically_joined_table_ranks_below_set_and_an_asked_one_above(export):
    book, terms = workbook(PARTS, Suppliers=SUPPLIERS), (*COSTS, "--set", "credit_period=9d")
    assert "terms" not in export(book, *terms).rows[0]
    assert figures(export(book, *terms, "--join", "Suppliers"), "pay_day") == [30, 60]
    assert "terms" not in export(book, *COSTS, "--join", "none").rows[0]


def test_a_rows_own_cell_stands_and_its_empty_one_is_filled(export):
    rows = [[*row, cell] for row, cell in zip(PARTS, ["Lead time (days)", 5, None], strict=True)]
    assert figures(export(workbook(rows, S=SUPPLIERS), *COSTS), "Lead time (days)") == [5, 21]


def test_extras_alone_move_none_of_the_old_columns(export):
    old = list(export(workbook(PARTS), *COSTS).rows[0])
    lead = [["Supplier", "Lead time"], [101, 14], [102, 21]]
    new = list(export(workbook(PARTS, Suppliers=lead), *COSTS).rows[0])
    assert (new[: len(old)], new[-1]) == (old, "lead_time_days")


def test_two_values_for_a_key_fail_only_the_items_that_need_one(export):
    run = export(workbook(PARTS, S=[*SUPPLIERS, [101, "North", "Net 45", 2]]), *COSTS)
    assert run.quantities == [None, ORDERS[1]]
    assert run.rows[0]["message"].startswith(
        "S!C3: terms has another value for the same key, in S!C4."
    )


def test_two_tables_must_agree(export):
    costs = {name: [LIST[0], ["Hinge", cost], LIST[2]] for name, cost in (("A", 10), ("B", 12))}
    run = export(workbook([[row[0], row[3]] for row in PARTS], **costs), *COSTS)
    assert run.quantities == [None, ORDERS[1]]
    assert "A!B2: unit_cost has another value for the same key, in B!B2" in run.rows[0]["message"]


def test_a_bad_cell_is_named_in_its_own_table(export):
    suppliers = [SUPPLIERS[0], [102, "South", "Net 60", "ask"], [101, "North", "soon", 2]]
    hinge, latch = export(as_csv(PARTS), *COSTS, "--join", file("s.csv", suppliers)).rows
    assert (hinge["status"], hinge["message"][:10]) == ("error", "s.csv!C3: ")
    assert latch["status"] == "warning"
    assert 's.csv!D2: lead_time "ask" is not understood' in latch["message"]


def test_keys_with_no_match_are_counted_and_named(export):
    book = workbook([*LIST, ["Bolt", 2]], Sales=[*sales(), ["2025-01-15", "Nail", 5]])
    run = export(book, *COSTS)
    assert run.quantities == [*ORDERS, None]
    assert "Sales!A1 has no rows for 1 item: Bolt." in run.out
    assert "Sales!A1 has 1 key with no matching item: Nail." in run.out


QUOTES = [
    ["Part", "Supplier", "Unit cost"],
    ["Hinge", "N", 40],
    ["Hinge", "S", 10],
    ["Latch", "N", 10],
]
DEMANDS = [[row[0], row[3]] for row in PARTS]


def test_quotes_from_several_suppliers_are_rival_offers(export):
    run = export(workbook(DEMANDS, Quotes=QUOTES), *COSTS)
    assert (run.quantities, figures(run, "rank")) == ([122.474, *ORDERS], [2, 1, 1])


def test_item_and_supplier_together_may_be_the_key(export):
    rows = [["Part", "Supplier", "Demand"], ["Hinge", "S", 1200], ["Latch", "N", 3600]]
    assert export(workbook(rows, Quotes=QUOTES), *COSTS).quantities == ORDERS


@pytest.mark.parametrize(
    "other",
    [
        [["Supplier ID", "Current stock", "Price"], [101, 5, 7], [102, 6, 8]],
        [["S No", "Colour", "MOQ"], [1, "red", 999], [2, "blue", 999]],
        [["Part", "Demand", "MOQ"], ["Hinge", 5, 999], ["Latch", 6, 999]],
    ],
)
def test_totals_row_numbers_and_other_plans_do_not_join(export, other):
    rows = [[number, *row] for number, row in zip(["S No", 1, 2], PARTS, strict=True)]
    run = export(workbook(rows, Other=other), *COSTS, "--sheet", "Items")
    assert (run.quantities, list(run.rows[0])[5]) == (ORDERS, "order_quantity")
    assert "on_hand" not in run.rows[0]


def test_a_join_that_cannot_be_made_is_refused(export):
    other = file("other.csv", [["Colour", "MOQ"], ["red", 5]])
    assert "shares a key" in export(as_csv(PARTS), *COSTS, "--join", other).refusal
    assert "no such file" in export(as_csv(PARTS), *COSTS, "--join", "gone.csv").refusal
    assert 'no sheet "X"' in export(workbook(PARTS), *COSTS, "--join", "book.xlsx!X").refusal


def test_a_joined_file_is_never_written_over(cli):
    items, joined = file("items.csv", LIST), file("sales.csv", sales())
    assert cli("export", items, "-o", joined, "--join", joined, *COSTS).status == 2
    assert Path(joined).read_text() == as_csv(sales())


@pytest.mark.parametrize("items", [PARTS, WITHOUT_DEMAND])
def test_a_report_needs_the_other_tables_no_more(cli, items):
    book = workbook(items, Sales=sales(), Suppliers=[row[::3] for row in SUPPLIERS])
    cli("export", book, "-o", "first.xlsx", *COSTS, "--set", "service_level=95%")
    cli("export", "first.xlsx", "-o", "second.xlsx")
    assert records("first.xlsx", "Plan") == records("second.xlsx", "Plan")
    assert records("first.xlsx", "Plan")[0]["safety_stock"] > 0


@pytest.mark.parametrize(
    ("items", "others"),
    [
        (WITHOUT_DEMAND, {"Sales": sales(), "Suppliers": SUPPLIERS}),
        (LIST, {"Demand": DEMANDS}),
        (DEMANDS, {"Quotes": QUOTES}),
    ],
)
def test_fill_joins_too(cli, items, others):
    book = workbook([[*items[0], "order_quantity"], *items[1:]], **others)
    assert cli("fill", book, "-o", "out.xlsx", *COSTS).status == 0
    assert [round(row["order_quantity"], 3) for row in records("out.xlsx")] == ORDERS


def test_new_items_for_the_planner_may_be_joined(cli, export):
    joins = ("--join", file("sales.csv", sales()), "--join", file("suppliers.csv", SUPPLIERS))
    items = ("--items", file("parts.csv", WITHOUT_DEMAND))
    assert cli("fill", TEMPLATES / "planner.xlsx", "-o", "out.xlsx", *items, *joins).status == 0
    run = export(Path("out.xlsx"))
    assert (figures(run, "demand"), figures(run, "pay_day")) == ([1200, 3600], [30, 60])


STOCKED = [["Part", "Unit cost", "Demand", "Lead time"], ["Hinge", 10, 1200, 73]]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Stock": [["Part", "Quantity"], ["Hinge", 480]]},
        {
            "S": [
                ["Date", "Part", "On hand"],
                ["2025-02-01", "Hinge", 480],
                ["2025-01-01", "Hinge", 9],
            ]
        },
        {
            "Stock": [["Part", "Qty"], ["Hinge", 80]],
            "Open POs": [
                ["PO", "Part", "Qty", "Received"],
                [1, "Hinge", 200],
                [2, "Hinge", 500, 300],
            ],
        },
    ],
)
def test_stock_and_open_orders_come_from_their_own_sheets(export, sheets):
    run = export(workbook(STOCKED, **sheets), *COSTS)
    assert figures(run, "days_until_order") == pytest.approx([73])  # From 480 down to 240.


def test_a_suppliers_limit_that_is_not_read_is_named(export):
    items = [["Part", "Unit cost", "Demand", "Supplier"], ["Hinge", 10, 1200, "North"]]
    book = workbook(items, Suppliers=[["Supplier", "Maximum order value"], ["North", 500]])
    assert '"Maximum order value" is not read' in export(book, *COSTS).out


def test_items_that_run_across_take_their_demand_from_another_sheet(cli):
    items = [["Part", "Hinge", "Latch"], ["Unit cost", 10, 10], ["Pack size", 1, 1]]
    book = workbook([*items, ["order_quantity"]], Sales=sales())
    assert cli("fill", book, "-o", "out.xlsx", *COSTS).status == 0
    assert values("out.xlsx", "Items")[-1] == ["order_quantity", 245, 424]
