"""The best plan within a limit on working capital. The catalogues are made up."""

import itertools
import re

import numpy as np
import pytest

from tests.support.limit import catalogue, figures, most_joint_profit, most_profit, totals
from tests.support.workbooks import records, values, workbook
from xl_tradecredit import InputError, plan_items
from xl_tradecredit.excel.functions import FUNCTIONS
from xl_tradecredit.models.catalogue import CARDS
from xl_tradecredit.planning.limit.knapsack import Knapsack

pytestmark = pytest.mark.slow


NONE = 1e12
ITEM = {"demand": 3650, "unit_cost": 10, "price": 15, "order_cost": 50, "holding_cost": 2}


def within(rows, limit, **settings):
    return plan_items(rows, working_capital_limit=limit, **settings)


def as_table(rows):
    titles = list(dict.fromkeys(title for row in rows for title in row))
    return [titles, *([row.get(title) for title in titles] for row in rows)]


def test_one_item_orders_twice_the_stock_that_the_limit_and_the_credit_pay_for():
    (row,) = within([ITEM | {"terms": "Net 30"}], -2000)
    assert row["order_quantity"] == pytest.approx(2 * (300 - 200), rel=1e-4)
    assert "keeps working capital within its limit" in row["advice"]


@pytest.mark.parametrize(("count", "models"), [(5, ["conditional"]), (10, list(CARDS))])
@pytest.mark.parametrize("cut", [500, 8000])
def test_the_profit_given_up_is_within_2_percent_of_the_milp(count, models, cut):
    rows = catalogue(count, seed=count, models=models, offers=True)
    free = totals(within(rows, NONE, choose_by="sku"))
    results = within(rows, free.capital - cut, choose_by="sku")
    ours, best = totals(results), most_profit(rows, free.capital - cut, points=150)
    assert ours.capital <= free.capital - cut
    assert 0 < free.profit - ours.profit <= 1.02 * (free.profit - best)
    for row, result in zip(rows, results, strict=True):
        decision = result["stockout_time"] or result["cycle"]
        expected = figures(row, decision, bool(result["discount_taken"]))
        assert (result["annual_profit"], result["working_capital"]) == pytest.approx(expected)
        packs = result["order_quantity"] / row.get("pack_size", result["order_quantity"])
        assert packs == pytest.approx(round(packs))
        assert result["order_quantity"] >= row.get("min_order", 0)


def test_joint_orders_keep_one_base_cycle_and_come_close_to_the_milp():
    rows = [row | {"supplier": "Norvik", "order_cost": 9} for row in catalogue(4, 1, limits=False)]
    free = totals(within(rows, NONE, supplier_order_cost=150))
    results = within(rows, free.capital - 9000, supplier_order_cost=150)
    ours, best = totals(results), most_joint_profit(rows, free.capital - 9000, 150, longest=30)
    assert ours.capital <= free.capital - 9000
    assert ours.profit == pytest.approx(best, abs=0.02 * (free.profit - best))
    (base,) = {row["supplier_cycle_days"] for row in results}
    assert {row["cycle_days"] % base for row in results} == {0}


@pytest.mark.parametrize("seed", range(20))
def test_the_knapsack_finds_what_brute_force_does(seed):
    capital, loss = np.random.default_rng(seed).integers(-20, 60, (2, 5, 4)).astype(float)
    limit = capital.min(axis=1).sum() + 30
    every = np.array(list(itertools.product(range(4), repeat=5))) + 4 * np.arange(5)
    capital, loss = capital.ravel(), loss.ravel()
    chosen = Knapsack(np.arange(20) // 4, capital, loss).best(limit).options
    assert capital[chosen].sum() <= limit
    assert loss[chosen].sum() == loss[every[capital[every].sum(axis=1) <= limit]].sum(axis=1).min()


def test_a_limit_that_holds_changes_nothing():
    rows = catalogue(10, 0, list(CARDS))
    results = within(rows, totals(within(rows, NONE)).capital)
    assert [row | {"working_capital": 0} for row in results] == [
        row | {"working_capital": 0} for row in plan_items(rows)
    ]


@pytest.mark.parametrize(
    "settings", [{}, {"supplier": "Norvik", "supplier_order_cost": 90, "review_period": 7}]
)
def test_a_limit_out_of_reach_is_refused_with_the_lowest_that_can_be_met(settings):
    rows = catalogue(8, 2, list(CARDS), offers=True)
    settings |= {"choose_by": "sku", "lead_time": 10, "service_level": 0.95, "demand_sd": 40}
    with pytest.raises(InputError, match="no plan can meet") as refusal:
        within(rows, -1e9, **settings)
    lowest = float(re.search(r"met is (\S+)\.", str(refusal.value))[1].replace(",", ""))
    assert totals(within(rows, lowest, **settings)).capital <= lowest
    with pytest.raises(InputError, match="no plan can meet"):
        within(rows, lowest - 1, **settings)


@pytest.mark.parametrize("settings", [{}, {"supplier": "Norvik", "supplier_order_cost": 400}])
def test_safety_stock_counts_and_is_not_cut(settings):
    rows = [ITEM | {"lead_time": 14, "service_level": 0.95, "demand_sd": 300, "on_hand": 0}] * 2
    free = within(rows, NONE, **settings)
    for before, after in zip(
        free, within(rows, totals(free).capital - 1500, **settings), strict=True
    ):
        assert after["safety_stock"] == pytest.approx(before["safety_stock"])
        assert after["working_capital"] == pytest.approx(
            10 * (after["order_quantity"] / 2 + after["safety_stock"])
        )
        assert after["order_quantity"] < before["order_quantity"]


def test_a_dearer_offer_with_longer_credit_is_taken():
    offers = [{"terms": "COD", "min_order": 400}, {"terms": "Net 60", "unit_cost": 10.1}]
    rows = [ITEM | {"sku": "A", "on_hand": 0, "lead_time": 5} | offer for offer in offers]
    assert [row["rank"] for row in within(rows, NONE, choose_by="sku")] == [1, 2]
    cheap, dear = within(rows, 0, choose_by="sku")
    assert (cheap["rank"], dear["rank"], cheap["order_now"]) == (2, 1, None)
    assert dear["order_now"] > 0
    assert "365.00 a year more, but ties up more working capital" in cheap["advice"]


def test_a_row_with_an_error_is_left_out():
    good, bad = within([ITEM, ITEM | {"demand": "lots"}], 1000)
    assert (good["order_quantity"], bad["status"]) == (pytest.approx(200, rel=1e-4), "error")


@pytest.mark.parametrize(
    ("rows", "settings", "cause"),
    [
        ([ITEM | {"working_capital_limit": n} for n in (1, 2)], {}, "give it once"),
        ([ITEM | {"working_capital_limit": "plenty"}], {}, "plenty"),
        ([ITEM], {"working_capital_limit": 500, "method": "paper"}, 'method "exact"'),
    ],
)
def test_a_limit_is_never_ignored(rows, settings, cause):
    with pytest.raises(InputError, match=cause):
        plan_items(rows, **settings)


def test_as_a_what_if_it_is_an_amount_or_a_share():
    changes = [f"working_capital_limit={each}" for each in ("-2000", "-10%", "-9999")]
    (free,), (limited,) = (within([ITEM | {"terms": "Net 30"}], n) for n in (NONE, -2000))
    (row,) = plan_items([ITEM | {"terms": "Net 30"}], what_if=changes)
    assert row["gain_1"] == pytest.approx(limited["annual_profit"] - free["annual_profit"])
    assert row["cash_freed_2"] == pytest.approx(-0.1 * free["working_capital"], rel=1e-3)
    assert (row["gain_3"], row["order_quantity"]) == (None, free["order_quantity"])
    assert "The lowest that can be met is -2,99" in row["message"]


def test_export_fill_and_tc_plan_agree_with_plan_items(cli):
    rows = catalogue(6, 3)
    limit = round(totals(within(rows, NONE)).capital - 5000)
    expected = [row["working_capital"] for row in within(rows, limit)]
    table, setting = as_table(rows), f"working_capital_limit={limit}"
    spilled = FUNCTIONS["TC_PLAN"](table, "working_capital", [["working_capital_limit", limit]])
    assert [cell for (cell,) in spilled[1:]] == pytest.approx(expected)
    cli("export", workbook(table), "-o", "plan.xlsx", "--set", setting)
    cli("export", "plan.xlsx", "-o", "again.xlsx")
    book = workbook([[*table[0], "working_capital"], *table[1:]], "own.xlsx")
    cli("fill", book, "-o", "filled.xlsx", "--set", setting)
    for path, sheet in (("plan.xlsx", "Plan"), ("again.xlsx", "Plan"), ("filled.xlsx", 0)):
        assert [row["working_capital"] for row in records(path, sheet)] == pytest.approx(expected)


def test_the_report_gives_the_cost_the_rate_the_curve_and_the_changes(cli):
    def cost(capital):
        quantity = 2 * capital / 10
        return 3650 * 50 / quantity + quantity - 2 * np.sqrt(3650 * 50)

    cli(
        "export",
        workbook(as_table([ITEM])),
        "-o",
        "plan.xlsx",
        "--set",
        "working_capital_limit=800",
    )
    sheet = values("plan.xlsx", "Working capital")
    shown = {row[0]: row[1] for row in sheet}
    assert shown["What the limit costs a year"] == pytest.approx(cost(800), rel=1e-3)
    rate = shown["The same as a rate, on top of interest_charged"]
    assert rate == pytest.approx((cost(800) - cost(1800)) / 1000, rel=1e-3)
    curve = [row[1:3] for row in sheet if isinstance(row[2], float) and not row[3]]
    assert len(curve) > 10
    for capital, profit in curve:
        assert curve[-1][1] - profit == pytest.approx(cost(capital), rel=0.08, abs=1e-6)
    assert sheet[-1][5] == "Orders less at a time."


def test_a_report_on_joint_orders_charts_a_limit_that_holds(cli):
    book = workbook(as_table([ITEM | {"supplier": "North"}]))
    settings = "--set", "supplier_order_cost=40", "--set", "working_capital_limit=9000"
    assert cli("export", book, "-o", "plan.xlsx", *settings).status == 0
    sheet = values("plan.xlsx", "Working capital")
    assert {row[0]: row[1] for row in sheet}["What the limit costs a year"] == 0
    assert sum(isinstance(row[2], float) for row in sheet) > 10


def test_a_live_report_refuses_a_limit_that_its_formulas_would_break(cli):
    book = workbook(as_table([ITEM]))
    run = cli("export", book, "-o", "plan.xlsx", "--live", "--set", "working_capital_limit=800")
    assert "Leave out either --live or the limit" in run.err
    assert (
        cli(
            "export", book, "-o", "plan.xlsx", "--live", "--set", "working_capital_limit=9000"
        ).status
        == 0
    )
