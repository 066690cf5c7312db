"""A list of items keeps its plan, however much of its file looks like a history or a join."""

from pathlib import Path

import pytest

from tests.support.history import COSTS, MONTHS, ORDERS, across
from tests.support.workbooks import as_csv, workbook

pytestmark = pytest.mark.slow

TITLES, HINGE, LATCH = ["Part", "Unit cost", "Demand"], ["Hinge", 10, 1200], ["Latch", 10, 3600]
RATES = (*COSTS, "--set", "interest_earned=10%")


def parts(titles, hinge, latch):
    return [[*TITLES, *titles], [*HINGE, *hinge], [*LATCH, *latch]]


LISTS = {
    "a month for each item": parts(["Month"], ["Jan"], ["Jun"]),
    "a table of months beside it": [
        *parts([None, "Month", "Sales"], [None, "Jan", 5], [None, "Feb", 6])
    ],
    "sizes with their dates": [
        [*TITLES, "Size", "Date"],
        [*HINGE, "S", "2025-01-05"],
        ["Hinge", 10, 3600, "L", "2025-03-09"],
    ],
    "a month in a firm's name": [["May & Baker sales"], *parts([], [], [])],
    "stock as yes and no": parts(["Stock", "Lead"], ["Y", "Ann"], ["N", "Bo"]),
}


@pytest.mark.parametrize("shape", LISTS)
def test_a_list_stays_a_list(export, shape):
    run = export(workbook(LISTS[shape]), *COSTS)
    assert (run.quantities, {row["status"] for row in run.rows}) == (ORDERS, {"ok"})


@pytest.mark.parametrize(
    "title",
    ["Year to March", "12 months to June", "LTM Sep", "Sales 2011-12", "Use as of 2025-03-31"],
)
def test_a_date_that_ends_a_year_is_no_period(export, title):
    text = as_csv(across([title], [1200], [3600]))
    assert export(text, *COSTS, "--map", f"{title}=demand").quantities == ORDERS


@pytest.mark.parametrize(
    "sheet",
    [
        {"Quotes": [["Part", "Supplier", "MOQ"], ["Hinge", "South", 900], ["Latch", "South", 900]]},
        {"Offer": [["Part", "Unit cost", "MOQ"], ["Hinge", 7, 900], ["Latch", 7, 900]]},
        {"Deals": [["Part", "Customer", "Terms"], ["Hinge", "A", "Net 90"], ["Latch", "A", "COD"]]},
        {"Bins": [["Part", "Max Qty"], ["Hinge", 40], ["Latch", 40]]},
        {"Old 2023": [["Part", "MOQ"], ["Hinge", 900], ["Latch", 900]]},
        {"Suppliers": [["Supplier", "Credit"], ["North", 5000], ["South", 9000]]},
        {"Suppliers": [["Supplier", "Terms"], ["North", "FOB"], ["South", "ask"]]},
    ],
)
def test_values_that_are_not_the_items_own_are_named_and_not_taken(export, sheet):
    items = parts(["Supplier"], ["North"], ["North"])
    alone, run = (
        export(workbook(items), *RATES).quantities,
        export(workbook(items, **sheet), *RATES),
    )
    assert (run.status, run.quantities) == (0, alone)
    assert "not read, since" in run.out


def test_an_item_whose_name_begins_with_all_is_no_total(export):
    rows = [TITLES, ["All purpose hinge", 10, 4800], HINGE, LATCH]
    assert export(workbook(rows), *COSTS).quantities == [489.898, *ORDERS]


def test_a_row_that_counts_1_2_3_heads_no_periods(export):
    rows = [["Med", "a", "b", "c"], ["x", 4, 0, 2], ["y", 1, 2, 3], ["z", 5, 5, 5]]
    assert "no column gives demand" in export(workbook(rows), *COSTS).refusal


@pytest.mark.parametrize(
    ("rows", "flags"),
    [
        (across([*MONTHS[:3], "Demand"], [100] * 4, [300] * 4), ()),
        (across(["Period 1", "Period 2"], [100] * 2, [300] * 2), ("--map", "Period 1=months")),
    ],
)
def test_a_reports_own_columns_are_no_history(cli, export, rows, flags):
    assert cli("export", workbook(rows), "-o", "plan.xlsx", *COSTS, *flags).status == 0
    assert export(Path("plan.xlsx")).quantities == ORDERS
