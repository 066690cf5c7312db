"""One refusal names every problem, and ends in a command that works."""

import pytest

from tests.support.history import COSTS, ORDERS, pasted, sales
from tests.support.workbooks import as_csv, records, workbook

pytestmark = pytest.mark.slow

SOLD = [["Part", "Avg Monthly Sales", "Unit Price"], ["Hinge", 100, 10], ["Latch", 300, 10]]


def test_all_that_is_missing_is_named_with_its_likely_column(cli, export):
    run = export(as_csv(SOLD))
    assert run.refusal.startswith("4 problems must be fixed first:")
    assert (
        "Put your own value in place of ___"
        in cli("export", "items.csv", "-o", "report.csv", "--set=order_cost=___").refusal
    )
    assert cli(*pasted(run)).quantities == ORDERS


def test_problems_that_hide_behind_each_other_come_at_once(cli, export):
    rows = [
        ["Part", "Demand", "Usage", "Buy-in cost"],
        ["Hinge", 1200, 5, 10],
        ["Latch", 3600, 5, 10],
    ]
    book = workbook(name="my parts.xlsx", North=rows, South=rows)
    run = export(book, "--set", "ordr_cost=50", "--set", "holding_rate=lots")
    for cause in ("ordr_cost", "Several tables", "both give demand", '"lots"', "Buy-in cost"):
        assert cause in run.refusal
    assert cli(*pasted(run)).quantities == ORDERS


def test_a_hint_is_about_the_sheet_that_was_asked_for(export):
    book = workbook(Vendors=[["Vendor", "MOQ"], ["North", 50], ["South", 80]], Plan=SOLD)
    refusal = export(book, "--sheet", "Plan", *COSTS).refusal
    assert '"Avg Monthly Sales"' in refusal
    assert "MOQ" not in refusal


def test_a_hint_may_lie_in_a_table_that_joins(cli, export):
    prices = [["Part", "Landed cost EGP"], ["Hinge", 10], ["Latch", 10]]
    assert cli(*pasted(export(workbook(Sales=sales(), Prices=prices)))).quantities == ORDERS


def test_a_demand_of_nothing_but_zeros_gives_way_to_another(cli, export):
    rows = [["Part", "Weekly demand", "Annual Units"], ["Hinge", 0, 1200], ["Latch", 0, 3600]]
    assert cli(*pasted(export(as_csv(rows)))).quantities == ORDERS


@pytest.mark.parametrize("title", ["Demand (k)", "Sales YTD"])
def test_a_unit_that_only_the_user_knows_is_left_as_a_gap(export, title):
    run = export(as_csv([["Part", title], ["Hinge", 1]]), *COSTS, "--set", "unit_cost=10")
    assert "___" in run.refusal.splitlines()[-1]


def test_fill_refuses_once_too(cli):
    run = cli("fill", workbook([[*SOLD[0], "order_quantity"], *SOLD[1:]]), "-o", "out.xlsx")
    assert cli(*pasted(run)).status == 0
    assert [round(row["order_quantity"], 3) for row in records("out.xlsx")] == ORDERS


def test_the_terminal_says_what_was_read_from_where(export):
    run = export(workbook([["Part", "Monthly usage", "unit_cost"], ["Hinge", 100, 10]]), *COSTS)
    assert 'items at Items!A1: demand per month from "Monthly usage", unit_cost.' in run.out


@pytest.mark.parametrize(
    "rows",
    [
        [["Units", "Unit cost", "Total usage"], [1200, 10, 12000], [3600, 10, 36000]],
        [["Part", "Amount of Use", "Unit cost"], ["Hinge", 1200, 10], ["Latch", 3600, 10]],
        [["Part", "Annual Demand (est)", "Unit cost"], ["Hinge", 1200, 10], ["Latch", 3600, 10]],
        [
            ["Part", "Demand", "Price", "Costs", "Making costs"],
            ["Hinge", 1200, 15, 900, 10],
            ["Latch", 3600, 15, 700, 10],
        ],
    ],
)
def test_a_guess_is_one_that_the_figures_bear_out(cli, export, rows):
    assert cli(*pasted(export(as_csv(rows), *COSTS))).quantities == ORDERS


def test_what_never_changes_between_an_items_lines_is_not_guessed_as_its_sales(export):
    rows = [["Part", "Billed Qty", "Sales Unit"], *([*line[1:], 15] for line in sales()[1:])]
    assert "Billed Qty=demand per ___ months" in export(as_csv(rows)).refusal


def test_a_guess_names_the_columns_that_may_hold_the_rest(export):
    run = export("Part,Demand North,Demand South\nHinge,600,600\n")
    assert 'only a part, beside "Demand South"' in run.refusal


def test_a_what_ifs_bad_value_ends_in_no_command(export):
    run = export("demand,unit_cost\n1200,10\n", *COSTS, "--what-if", "unit_cost=2%")
    assert run.refusal.startswith('The what-if "unit_cost=2%"')
    assert "xl-tradecredit" not in run.refusal
