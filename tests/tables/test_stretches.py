"""A total for some stretch of time is never taken for a year's, or for one period's."""

import datetime as dt

import pytest

from tests.support.history import COSTS, HINGE, LATCH, MONTHS, ORDERS, across, figures, pasted
from tests.support.workbooks import as_csv, workbook

pytestmark = pytest.mark.slow

MONDAY = dt.date(2025, 1, 6)


def demands(run):
    """The report shows a demand as it was typed, so it is worked back from the EOQ."""
    return [quantity**2 / 50 for quantity in figures(run, "order_quantity")]


@pytest.mark.parametrize(
    ("title", "years"),
    [
        ("Demand Jan-Jun", 1 / 2),
        ("Sales Nov 2024 - Feb 2025", 1 / 3),
        ("Usage 2025-03-01 to 2025-03-31", 31 / 365),
        ("Demand (last 6 months)", 1 / 2),
        ("Demand per fortnight", 14 / 365),
        ("Bi-weekly demand", 14 / 365),
        ("Two-week demand", 14 / 365),
        ("Avg Mthly Sales", 1 / 12),
        ("Semi-annual demand", 1 / 2),
    ],
)
def test_the_refusals_command_keeps_a_headings_stretch(cli, export, title, years):
    refused = export(as_csv(across([title], [60], [180])), *COSTS)
    assert demands(cli(*pasted(refused))) == pytest.approx([60 / years, 180 / years])


@pytest.mark.parametrize(
    ("sheet", "years"),
    [
        ({"March": across(["Units sold"], [60], [180])}, 1 / 12),
        ({"S": [["Usage, last 90 days"], *across(["Usage"], [60], [180])]}, 90 / 365),
        ({"S": [["Sales 01/03/2025 to 31/03/2025"], *across(["Usage"], [60], [180])]}, 31 / 365),
        ({"S": across(["Demand", "Days in period"], [60, 73], [180, 73])}, 1 / 5),
    ],
)
def test_a_stretch_that_stands_elsewhere_is_asked_about(cli, export, sheet, years):
    refused = export(workbook(**sheet), *COSTS)
    assert demands(cli(*pasted(refused))) == pytest.approx([60 / years, 180 / years])


def test_a_title_that_spans_a_year_asks_nothing(export):
    rows = [["Sales 01/01/2025 to 31/12/2025"], *across(["Units sold"], [1200], [3600])]
    assert export(workbook(rows), *COSTS).quantities == ORDERS


def test_a_range_that_reads_two_ways_is_left_as_a_gap(export):
    run = export(as_csv(across(["Usage 01/02/2025 - 03/05/2025"], [60], [180])), *COSTS)
    assert "___" in run.refusal.splitlines()[-1]


@pytest.mark.parametrize(
    ("titles", "days"),
    [
        (["Jan-Mar", "Apr-Jun", "Jul-Sep", "Oct-Dec"], 365),
        (["Mar", "Jun", "Sep", "Dec"], 365),
        ([str(MONDAY + dt.timedelta(14 * n)) for n in range(4)], 56),
        ([f"w/c {MONDAY + dt.timedelta(7 * n):%d/%m}" for n in range(4)], 28),
        (["Jan 6 - Jan 12", "Jan 13 - Jan 19", "Jan 20 - Jan 26", "Jan 27 - Feb 2"], 28),
        ([str(MONDAY + dt.timedelta(n)) for n in (3, 4, 7, 8)], 6),
    ],
)
def test_columns_cover_the_time_between_them(export, titles, days):
    run = export(as_csv(across(titles, [10] * 4, [30] * 4)), *COSTS)
    assert figures(run, "demand") == pytest.approx([40 * 365 / days, 120 * 365 / days])


@pytest.mark.parametrize("write", [workbook, as_csv])
def test_one_heading_over_twelve_columns_is_a_years_months(export, write):
    rows = across(["Demand", *[None] * 11], HINGE, LATCH)
    assert export(write(rows), *COSTS).quantities == ORDERS


def test_scratch_figures_beside_the_demand_are_no_periods(export):
    rows = across(["Demand", None, None, None], [1200, 0.25, 12, 1], [3600, 0.75, 36, 2])
    assert export(workbook(rows), *COSTS).quantities == ORDERS


@pytest.mark.parametrize(
    "titles",
    [
        ["Jan", "Febuary", *MONTHS[2:]],
        [*MONTHS[:10], "Nov (promo)", "Dec (est.)"],
        ["Oca", "Şub", "Mar", "Nis", "May", "Haz", "Tem", "Ağu", "Eyl", "Eki", "Kas", "Ara"],
    ],
)
def test_a_month_is_known_by_its_place_among_the_others(export, titles):
    assert export(as_csv(across(titles)), *COSTS).quantities == ORDERS


def test_returns_beside_each_month_subtract(export):
    titles = [f"{month} {what}" for month in MONTHS[:2] for what in ("Sold", "Returned")]
    assert export(as_csv(across(titles, [110, 10] * 2, [300, 0] * 2)), *COSTS).quantities == ORDERS


@pytest.mark.parametrize(
    "rows",
    [
        [["Year", *MONTHS], [2024, *[5] * 6, *HINGE[6:]], [2025, *HINGE[:6], *[None] * 6]],
        [["Customer", *MONTHS], ["Shop", *[20] * 12], ["Web", *(each - 20 for each in HINGE)]],
    ],
)
def test_an_items_rows_of_months_for_each_year_or_customer_are_one_history(export, rows):
    table = [["Part", "Unit cost", *rows[0]], *(["Hinge", 10, *row] for row in rows[1:])]
    assert export(workbook(table), *COSTS).quantities == ORDERS[:1]
