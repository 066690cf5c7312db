"""What the forecast makes of each kind of item."""

import numpy as np
import pytest

from tests.support.seasons import DEICER, STAIN, STEADY, item, plans, repeated, shop
from xl_tradecredit.errors import InputError

pytestmark = pytest.mark.slow

HINGE = item("Hinge", repeated(STEADY))
ACCIDENTS = {
    "started selling late": item("New", [None] * 9 + [290, 310, 300]),
    "out of stock": item("Short", [310, 280, 310, 0, 0, 0], out_of_stock_days=91),
    "One period sold": item("Spike", [300] * 5 + [3000] + [300] * 6),
}


@pytest.mark.parametrize("doubt", ACCIDENTS)
def test_an_accident_is_left_out_of_the_forecast_and_an_average_warns_of_it(doubt):
    row = ACCIDENTS[doubt]
    rows = [row, {name: 200 if name[0] == "2" else row[name] for name in row} | {"SKU": "Latch"}]
    assert plans(*rows)[0]["demand"] == pytest.approx(3600, rel=0.05)
    message = plans(*rows, forecast=None)[0]["message"]
    assert doubt in message
    assert "Set forecast to auto" in message


def test_an_average_warns_of_a_season_and_a_stop_but_not_of_chance():
    stain, deicer, _, old, _ = plans(*shop(), forecast=None)
    assert "vary widely" in stain["message"]
    assert "vary widely" in deicer["message"]
    assert "stopped selling" in old["message"]
    assert (stain["demand"], "demand_pattern" in stain) == (sum(STAIN), False)
    steady = [item(f"S{seed}", repeated(STEADY, seed=seed)) for seed in range(50)]
    assert {each["status"] for each in plans(*steady, forecast=None)} == {"ok"}


@pytest.mark.parametrize(
    ("sales", "pattern"),
    [
        (repeated(STEADY, seed=1), "steady"),
        (repeated(STAIN, seed=1), "seasonal"),
        ([3, 0, 0, 2, 0] * 7 + [2], "intermittent"),
        ([0] * 28 + [40] + [0] * 7, "intermittent"),
        ([0] * 31 + [50] * 5, "new"),
        ([100] * 31 + [0] * 5, "stopped"),
        ([50] * 12 + [0] * 24, "stopped"),
        ([0] * 36, "none"),
        ([None] * 36, "none"),
        ([0] * 35 + [-3], "none"),
    ],
)
def test_each_pattern_is_named_and_only_what_sells_is_ordered(sales, pattern):
    found = plans(item("It", sales, on_hand=0), HINGE)[0]
    assert (found["demand_pattern"], found["status"] == "error") == (pattern, False)
    assert (found["order_quantity"] == 0) == (pattern in ("stopped", "none"))
    if pattern in ("stopped", "none"):
        assert (found["order_now"], found["demand"]) == (0, 0)


def test_a_history_that_starts_out_of_season_is_no_launch():
    rows = [item(n, repeated(year, 15, 6), 6) for n, year in (("A", DEICER), ("B", STEADY))]
    assert plans(*rows, as_of="2026-07-01")[0]["demand_pattern"] == "seasonal"


@pytest.mark.parametrize("months", [24, 36])
def test_in_december_de_icer_is_ordered_and_deck_stain_is_not(months):
    years = {"Stain": STAIN, "De-icer": DEICER, "Hinge": STEADY}
    rows = [item(name, repeated(year, months, seed=1)) for name, year in years.items()]
    stain, deicer, _ = plans(*rows, review_period=7)
    assert stain["order_now"] == 0
    assert deicer["order_now"] > 400
    assert deicer["reorder_point"] > 450 * 14 / 31


def test_deck_stain_with_no_stock_is_not_bought_for_its_summer():
    stain = plans(item("Stain", repeated(STAIN), on_hand=0), *shop()[1:])[0]
    assert stain["order_now"] == 0
    assert stain["order_quantity"] <= sum(STAIN[:4]) * 1.2


def test_the_end_of_a_season_does_not_buy_for_its_peak():
    def stain(last):
        rows = [item(n, repeated(y, 36, last), last) for n, y in (("A", STAIN), ("B", STEADY))]
        return plans(*rows, as_of=f"2026-{last + 1:02}-01")[0]

    assert stain(5)["order_quantity"] > 400
    assert stain(8)["order_quantity"] < sum(STAIN[8:])


@pytest.mark.parametrize("last", [3, 6, 8, 11])
def test_twelve_months_cannot_show_a_season_and_the_item_says_so(last):
    years = {"Stain": STAIN, "De-icer": DEICER, "Hinge": STEADY}
    rows = [item(name, repeated(year, 12, last), last) for name, year in years.items()]
    stain, deicer, hinge = plans(*rows, as_of=f"2026-{last + 1:02}-01")
    assert "15 months" in stain["message"]
    assert "15 months" in deicer["message"]
    assert hinge["status"] == "ok"


@pytest.mark.parametrize("days", [0, 3, 30, 180, 365])
def test_the_reorder_point_covers_any_lead_time(days):
    hinge, deicer = plans(
        item("Hinge", repeated(STEADY, seed=2), lead_time=days),
        item("De-icer", repeated(DEICER), lead_time=days),
    )
    mean = 1200 * days / 365
    assert 0.95 * mean <= hinge["reorder_point"] <= 1.1 * mean + 4 * mean**0.5
    sold = np.interp(days * 12 / 365, range(13), np.cumsum([0, *repeated(DEICER, 12)]))
    assert 0.95 * sold <= deicer["reorder_point"] <= 1.6 * sold


def test_a_few_days_out_of_stock_explain_neither_a_stop_nor_a_season():
    old, stain, short = plans(
        item("Old", [100] * 28 + [0] * 8, out_of_stock_days=10),
        item("Stain", repeated(STAIN), out_of_stock_days=30),
        item("Short", [100] * 33 + [0] * 3, out_of_stock_days=91),
    )
    assert (old["demand_pattern"], stain["order_now"]) == ("stopped", 0)
    assert short["demand"] == pytest.approx(1200, rel=0.05)


def test_more_days_out_of_stock_than_the_history_has_are_not_used():
    (found,) = plans(item("Hinge", [100] * 12, out_of_stock_days=400))
    assert found["demand"] == pytest.approx(1200)
    assert "only 365 days" in found["message"]


@pytest.mark.parametrize("count", [1, 6])
def test_a_file_in_which_nothing_sold_orders_nothing(count):
    found = plans(*(item(f"S{n}", [0] * 12) for n in range(count)))
    assert {(each["order_now"], each["status"]) for each in found} == {(0, "ok")}


@pytest.mark.parametrize("month", [0, 35])
def test_a_bad_cell_fails_only_its_own_row(month):
    sales = repeated(STEADY)
    sales[month] = "x"
    bad, good = plans(item("Bad", sales), HINGE)
    assert (bad["status"], bad["order_now"]) == ("error", None)
    assert bad["message"].startswith('demand "x"')
    assert good["demand"] == pytest.approx(1200, rel=0.01)


def test_an_average_does_not_read_an_old_year():
    assert plans(item("Bad", ["x"] + [100] * 35), forecast=None)[0]["status"] == "ok"


def test_an_items_own_demand_or_spread_stands():
    own, spread, _ = plans(
        item("Own", [0] * 36, demand=5000), item("Spread", [100] * 36, demand_sd=200), HINGE
    )
    assert (own["order_quantity"], own["demand_pattern"]) == (pytest.approx(500), None)
    assert spread["safety_stock"] == pytest.approx(1.645 * 200 * (14 / 365) ** 0.5, rel=0.01)


def test_without_a_service_level_the_safety_stock_is_the_users():
    (found,) = plans(HINGE | {"safety_stock": 30}, service_level=None)
    assert found["reorder_point"] == pytest.approx(1200 * 14 / 365 + 30, rel=0.01)


def test_rival_offers_are_compared_on_one_demand():
    offer = item("De-icer", repeated(DEICER), supplier="A")
    dear, cheap = plans(
        offer, offer | {"supplier": "B", "unit_cost": 9, "lead_time": 60}, choose_by="SKU"
    )
    assert dear["demand"] == cheap["demand"]
    assert (dear["order_now"], cheap["rank"]) == (None, 1)
    assert cheap["order_now"] > 450 + 350


def test_a_joint_order_leaves_out_what_does_not_sell():
    rows = [each | {"supplier": "A"} for each in shop()]
    _, deicer, hinge, old, unsold = plans(*rows, supplier_order_cost=100)
    assert deicer["supplier_cycle_days"] == hinge["supplier_cycle_days"] > 0
    assert deicer["order_now"] > 450
    assert old["order_now"] == unsold["order_now"] == 0


def test_a_what_if_leaves_the_plan_as_it_is():
    before, after = plans(*shop()), plans(*shop(), what_if="unit_cost=-5%")
    assert [each["order_now"] for each in before] == [each["order_now"] for each in after]
    assert after[2]["gain_1"] == pytest.approx(0.05 * 12000, rel=0.05)
    assert after[4]["gain_1"] is None


def test_old_sales_are_forecast_from_where_they_end():
    fresh, stale = plans(*shop()), plans(*shop(), as_of="2027-07-01")
    assert [each["demand"] for each in stale] == [each["demand"] for each in fresh]
    assert "the sales end on 2026-11-30" in stale[0]["message"]


def test_a_short_gap_moves_the_forecast_on():
    assert plans(*shop(), as_of="2027-02-25")[1]["demand"] < plans(*shop())[1]["demand"] / 2


def test_a_misspelt_setting_is_refused():
    with pytest.raises(InputError, match="Did you mean auto"):
        plans(HINGE, forecast="atuo")
