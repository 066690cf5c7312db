"""The cases in exports/ and week/ beside the project, with the answers of their README."""

import shutil
from pathlib import Path

import pytest

from tests.support.setups import COSTS, both_routes, column, figures, planned
from tests.support.workbooks import outside

pytestmark = pytest.mark.slow

COST = ("--set", "unit_cost=10")
BY_SKU = ("--choose-by", "SKU")


def copied(*names):
    return [Path(shutil.copy(outside(f"exports/{name}"), ".")) for name in names]


@pytest.fixture
def week(cli, route):
    def run(folder, *options, **more):
        paths = sorted(outside(f"week/{folder}").iterdir(), key=lambda p: p.name != "items.csv")
        files = [Path(shutil.copy(path, ".")) for path in paths]
        return planned(cli, route, files, "--set", "as_of=2026-12-24", *options, **more)

    return run


DEMANDS = {
    "payment_method.csv": ("SKU", {"Hinge": 3650, "Latch": 3650}),
    "sales_receipts.csv": ("SKU", {"Hinge": 3650, "Latch": 3650}),
    "dotted_dates.csv": ("SKU", {"Hinge": 1200, "Latch": 1200}),
    "lines_without_sku.csv": ("SKU", {"H1": 3650, "L1": 365}),
    "shop_orders.csv": ("Lineitem name", {"Felt cap": 45, "Wool scarf": 20}),
    "invoices_with_lines.csv": ("Item (Items)", {"MUG": 110, "JUG": 120, "BOWL": 60}),
    "grouped_by_item.csv": ("Memo", {"Lamp oil": 630.5, "Wick": 1128.2, "Glass chimney": 265.5}),
    "one_week_us_dates.csv": ("Item", {"Lamp oil": 5475, "Wick": 3285}),
    "ventas.csv": ("id_producto", {"T10": 156.4, "T20": 208.6, "T30": 208.6}),
    "date_on_first_line.csv": ("SKU", {"CAP": 24 * 365 / 13, "SCARF": 112.3}),
    "artikel.csv auftraege.csv": ("ProduktID", {"1": 45, "2": 50, "3": 40}),
    "returned_orders.xlsx": ("Product ID", {"TRAY": 90, "LID": 120}),
}


@both_routes
@pytest.mark.parametrize("names", DEMANDS)
def test_an_export_gives_its_yearly_demand(cli, route, names):
    order = ("--set", "date_order=mdy") if "dates" in names else ()
    run = planned(cli, route, copied(*names.split()), *COST, *order)
    key, demands = DEMANDS[names]
    assert figures(run, "demand", key) == pytest.approx(demands, abs=0.05)


@pytest.mark.parametrize(
    "name", ["day_book.xlsx", "one_week_us_dates.csv", "orders_due_on_one_day.xlsx"]
)
def test_an_unclear_export_stops_briefly_and_points_to_setup(cli, name):
    refusal = planned(cli, "flags", copied(name), *COST).refusal
    assert f"xl-tradecredit setup {name}" in refusal
    assert len(refusal.splitlines()) < 20
    assert not Path("report.csv").exists()


def test_a_day_book_plans_its_delivery_notes_once_corrected(cli):
    corrections = [
        ("Columns", "Vch No.", "Role", "ignore"),
        ("Columns", "Credit Amount", "Role", "quantity"),
        ("Values", "Payment", "Counts as", 0),
        ("Values", "Consumption", "Counts as", 0),
    ]
    run = planned(cli, "setup", copied("day_book.xlsx"), *COST, corrections=corrections)
    expected = {"Brass hook": 251.7, "Oak peg": 503.4}
    assert figures(run, "demand", "Particulars") == pytest.approx(expected, abs=0.05)


def test_the_order_of_a_date_can_be_corrected_in_its_unit(cli):
    corrections = [("Columns", "Date", "Unit", "mdy")]
    run = planned(cli, "setup", copied("one_week_us_dates.csv"), *COST, corrections=corrections)
    assert column(run, "demand", "Item") == pytest.approx([5475, 3285])


def test_the_orders_of_one_day_stop_a_setup_too(cli):
    run = planned(cli, "setup", copied("orders_due_on_one_day.xlsx"), *COST)
    assert "same date" in run.refusal
    assert "Create a setup" not in run.refusal


@both_routes
def test_a_brand_named_total_is_an_item(cli, route):
    run = planned(cli, route, copied("brand_named_total.csv"), *COST)
    assert [row["Product"] for row in run.rows] == ["Mintex", "Brightex Total", "Softex"]


@both_routes
def test_stock_in_two_plants_adds_up(cli, route):
    run = planned(cli, route, copied("consumo.csv", "existencias.csv"), *COST)
    assert figures(run, "on_hand", "Material") == {"7001": 22, "7002": 10}


@both_routes
def test_a_sheet_of_workings_is_not_taken_for_the_items(cli, route):
    files = copied("calculation_sheet.xlsx")
    suggestion = planned(cli, "flags", files).refusal.splitlines()[-1]
    assert "Products" in suggestion
    run = planned(cli, route, files, flags=("--sheet", "Products"))
    assert figures(run, "order_quantity", "Product")["Glue"] == pytest.approx(535, abs=0.5)


@both_routes
def test_limits_that_are_not_read_are_named(cli, route):
    unread = planned(cli, route, copied("size_minimum.csv"), *COST).out.partition("Not read:")[2]
    assert '"Size Minimum" and "Size Multiple"' in unread


@both_routes
def test_lines_pasted_twice_give_a_warning(cli, route):
    run = planned(cli, route, copied("pasted_twice.csv"), *COST)
    assert all(row["status"] == "warning" and "twice" in row["message"] for row in run.rows)


@both_routes
def test_one_sheets_qty_can_be_stock_while_anothers_is_sales(cli, route):
    flags = ("--map", "Warehouse!Qty=on_hand")
    run = planned(cli, route, copied("qty_on_two_sheets.xlsx"), *COST, flags=flags)
    assert (column(run, "on_hand"), column(run, "demand")) == ([7, 9], [3650, 3650])


@both_routes
def test_a_stray_space_does_not_drop_the_names(cli, route):
    run = planned(cli, route, copied("name_with_spaces.csv"), *COST)
    assert [row["Name"].strip() for row in run.rows] == ["Brass hinge", "Gate latch", "Door bolt"]


WEEK = {
    "po_status": {"order_now": [0, 0, 0], "on_order": [400, 380, 360]},
    "po_cancelled": {"order_now": [427, 427, 0]},
    "po_part_received": {"order_now": [427, 427, 0], "on_order": [0, 20, 360]},
    "po_file_name": {"order_now": [0, 427, 0], "on_order": [400, 20, 360]},
    "po_decimals": {"on_order": [60, 400, 60]},
    "po_in_dozens": {"on_order": [360, 400, 400]},
    "damaged_stock": {"on_hand": [50, 55, 470]},
    "expired_lots": {"on_hand": [50, 200, 450]},
    "lots_with_dates": {"on_hand": [450, 200, 470]},
    "backorders": {"on_hand": [20, 300], "order_now": [427, 0]},
    "sales_cancelled": {"demand": [1200, 1560, 2040]},
    "discontinued": {"order_now": [0, 427]},
    "purchase_unit": {"order_quantity": [500, 427.2], "unit_cost": [10, 10]},
    "working_days": {"order_now": [427, 0], "reorder_point": [280, 140]},
    "month_to_date": {"order_now": [427, 427, 427], "demand": [3640] * 3},
}


@both_routes
@pytest.mark.parametrize("folder", WEEK)
def test_a_buyers_week_gives_the_right_orders(week, folder):
    run = week(folder, *(("--set", "decimal_mark=.") if folder == "po_decimals" else ()))
    for name, expected in WEEK[folder].items():
        assert column(run, name) == pytest.approx(expected, abs=0.005), name


@both_routes
def test_a_discount_in_columns_is_the_same_as_its_terms(week):
    run = week(
        "discount_in_columns", "--set", "interest_earned=5%", "--set", "interest_charged=12%"
    )
    assert figures(run, "order_quantity")["A"] == pytest.approx(344.35, abs=0.005)


@both_routes
def test_a_vendors_discount_counts_in_the_choice(week):
    run = week("vendor_discount", *BY_SKU)
    assert figures(run, "unit_cost", "Supplier") == {"Norvik": 8}


@both_routes
def test_a_supplier_named_total_can_win(week):
    run = week("supplier_named_total", *BY_SKU)
    assert figures(run, "Unit cost", "Supplier") == {"Total Fixings Ltd": 9, "Norvik": 4}


@both_routes
@pytest.mark.parametrize(
    ("folder", "orders"),
    [("price_break_min_qty", {"Latch": 71}), ("price_breaks_joined", {"Hinge": 1000, "Latch": 71})],
)
def test_the_best_price_break_is_ordered(week, folder, orders):
    assert figures(week(folder, *BY_SKU * (len(orders) == 1)), "order_now") == orders


@both_routes
def test_offers_in_two_currencies_are_not_ranked_without_rates(week, route):
    run = week("currencies", *BY_SKU)
    if route == "setup":
        assert '"JPY"' in run.refusal
    else:
        assert {(row["status"], row["rank"]) for row in run.rows} == {("error", "")}


@pytest.mark.parametrize("route", ["setup"])
def test_offers_in_two_currencies_are_ranked_at_their_rates(week):
    rates = {"USD": 1, "JPY": 0.007, "GBP": 1.3}
    corrections = [("Values", name, "Counts as", rate) for name, rate in rates.items()]
    run = week("currencies", *BY_SKU, corrections=corrections)
    assert figures(run, "unit_cost", "Supplier") == pytest.approx({"Kaito": 8.4, "Norvik": 10})


@both_routes
def test_min_order_is_never_suggested_for_money(week, cli):
    run = week("minimum_order_value")
    said = run.out + cli("setup", "items.csv", "Suppliers.csv", "-o", "other.xlsx", *COSTS).out
    assert "min_order" not in said.replace("min_order_value", "")
    assert "min_order" not in run.rows[0]
