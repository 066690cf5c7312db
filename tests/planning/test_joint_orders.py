import csv
import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from tests.support.items import EXAMPLES
from tests.support.workbooks import outside
from xl_tradecredit import plan_items
from xl_tradecredit.models.classes import MODELS

RATES = {"holding_rate": 0.15, "interest_earned": 0.05, "interest_charged": 0.12}
DAYS = np.arange(1, 1501)
HINGE = {"supplier": "A", "demand": 1200, "unit_cost": 10, "order_cost": 5}
LATCH = HINGE | {"demand": 90, "unit_cost": 2}


def made_up_group(seed):
    rng, rows = np.random.default_rng(seed), []
    for _ in range(rng.integers(1, 6)):
        demand, cost = 73 * int(rng.integers(2, 60)), round(rng.uniform(2, 40), 2)
        row = {"demand": demand, "unit_cost": cost, "order_cost": int(rng.integers(1, 30))}
        row["terms"] = rng.choice(["Net 30", "2/10 net 30", "0.3/10 net 60", "COD"]).item()
        choices = {
            "price": 1.5 * cost,
            "min_order": demand // 9,
            "max_order": demand // 3,
            "pack_size": int(rng.choice([1, 6, 20])),
            "shelf_life_days": 150,
            rng.choice(["credit_threshold", "production_rate"]).item(): demand * 2,
        }
        choices |= {"credit_threshold": demand // 5} if "credit_threshold" in choices else {}
        rows.append(row | {name: value for name, value in choices.items() if rng.random() < 0.5})
    return rows, int(rng.integers(0, 200))


def outlay_by_day(row):
    """Purchases plus cost at each whole number of days, through the public classes."""
    pack, least, most = row.get("pack_size"), row.get("min_order", 0), row.get("max_order", 1e99)
    most = min(most, row["demand"] * row.get("shelf_life_days", 1e9) / 365)
    orders = [Fraction(row["demand"] * int(days), 365) for days in DAYS]
    low, high = (
        [pack * whole(q / pack) if pack else q for q in orders] for whole in (math.floor, math.ceil)
    )
    allowed = np.array([0 < a >= least and b <= most for a, b in zip(low, high, strict=True)])
    left = np.array([pack * (1 - 1 / (q / pack).denominator) / 2 if pack else 0 for q in orders])
    own = {n: row[n] for n in ("demand", "order_cost", "price", "production_rate") if n in row}
    if threshold := row.get("credit_threshold"):
        own["credit_threshold"] = pack * math.ceil(threshold / pack) if pack else threshold
    model = MODELS["production" if "production_rate" in row else "conditional"]
    ways = {"Net 30": [(0, 30)], "2/10 net 30": [(0, 30), (0.02, 10)], "COD": [(0, 0)]}
    outlays = []
    for off, day in ways.get(row["terms"], [(0, 60), (0.003, 10)]):
        cost = row["unit_cost"] * (1 - off)
        priced = model(**own, **RATES, unit_cost=cost, credit_period_days=day).evaluate(
            cycle=DAYS / 365
        )
        outlays.append(priced.annual_purchases + priced.annual_cost + left * cost * 0.27)
    return np.where(allowed, np.min(outlays, axis=0), np.inf)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_no_base_cycle_and_multiples_do_better(seed):
    rows, shared = made_up_group(seed)
    plans = plan_items(rows, supplier="A", supplier_order_cost=shared, **RATES)
    outlays = np.array([outlay_by_day(row) for row in rows])
    best = min(shared * 365 / b + outlays[:, b - 1 :: b].min(axis=1).sum() for b in DAYS[:700])
    common = (shared * 365 / DAYS + outlays.sum(axis=0)).min()
    assert sum(p["annual_purchases"] + p["annual_cost"] for p in plans) == pytest.approx(
        best, rel=1e-11
    )
    assert all(p["cycle_days"] % p["supplier_cycle_days"] == 0 for p in plans)
    assert sum(p["saving_vs_common_cycle"] for p in plans) == pytest.approx(common - best, abs=1e-6)


def test_the_sample_companys_suppliers_have_their_known_cycles_and_costs():
    rows = list(csv.DictReader(outside("wide_world_importers.csv").read_text("utf-8").splitlines()))
    plans = plan_items(rows, order_cost=5, supplier_order_cost=45, decimal_mark=".", **RATES)
    totals = Counter()
    for row, plan in zip(rows, plans, strict=True):
        totals[row["supplier"][:7], plan["supplier_cycle_days"]] += plan["annual_cost"]
    assert {each: round(total, 2) for each, total in totals.items()} == {
        ("The Pho", 12): -574.65,
        ("Graphic", 27): 5217.60,
        ("Northwi", 6): -6535.29,
        ("Fabrika", 6): -26457.43,
        ("Contoso", 46): 892.41,
        ("Litware", 4): -80475.61,
        ("A Datum", 8): 2650.07,
    }
    assert round(sum(plan["saving_vs_common_cycle"] for plan in plans)) == 8419


@pytest.mark.parametrize(("demand", "pack"), [(3650, 40), (3650, 144), (1000, 24), (2190, 50)])
def test_a_day_by_day_simulation_with_packs_gives_the_cost(demand, pack):
    row = HINGE | {"demand": demand, "pack_size": pack, "holding_cost": 2, "interest_charged": 0.1}
    plan, _ = plan_items([row, HINGE | {"demand": 9000, "holding_cost": 2}], supplier_order_cost=45)
    every, daily = int(plan["cycle_days"]), Fraction(demand, 365)
    stock, unit_days, orders = 0, 0, []
    for day in range(days := every * (every * daily / pack).denominator):
        if day % every == 0:
            orders.append(pack * math.ceil((every * daily - stock) / pack))
            stock += orders[-1]
        unit_days, stock = unit_days + stock - daily / 2, stock - daily
    assert plan["annual_holding"] == pytest.approx(2 * float(unit_days / days))
    assert plan["annual_interest_paid"] == pytest.approx(float(unit_days / days))
    turns = " or ".join(map(str, sorted(set(orders))))
    assert plan["advice"].startswith(f"Order {turns} (")
    assert ("in turn" in plan["advice"]) == (len(set(orders)) == 2)


def test_the_shared_cost_is_spread_by_purchases():
    plans = plan_items([HINGE, LATCH], supplier_order_cost=45, **RATES)
    shares = [p["annual_ordering"] - 5 * 365 / p["cycle_days"] for p in plans]
    whole = 45 * 365 / plans[0]["supplier_cycle_days"]
    assert shares == pytest.approx([whole * 12000 / 12180, whole * 180 / 12180])


def test_a_suppliers_cost_may_stand_on_one_of_its_rows():
    rows = [
        HINGE | {"supplier_order_cost": 45},
        LATCH | {"supplier": " a"},
        LATCH | {"supplier": "B"},
    ]
    *ours, other = plan_items(rows, **RATES)
    assert ours == plan_items([HINGE, LATCH], supplier_order_cost=45, **RATES)
    assert (other["supplier_cycle_days"], other["status"]) == (None, "ok")


@pytest.mark.parametrize(
    ("item", "says"),
    [
        (LATCH | {"supplier": None}, "No supplier is named"),
        (LATCH | {"min_order": 50, "max_order": 50}, "do not allow a cycle of whole days"),
        (LATCH | {"demand": 0.1}, "over ten years"),
        (LATCH | {"supplier_order_cost": "ask"}, '"ask" is not understood'),
        (EXAMPLES["ramp"] | {"supplier": "A", "order_cost": 5}, "fixed by fixed_cycle"),
    ],
)
def test_an_item_that_cannot_join_bears_both_costs_and_says_why(item, says):
    hinge, alone = plan_items([HINGE, item], supplier_order_cost=45, **RATES)
    (expected,) = plan_items([item | {"order_cost": 50, "supplier_order_cost": None}], **RATES)
    assert (alone["annual_cost"], alone["supplier_cycle_days"]) == (expected["annual_cost"], None)
    assert says in alone["message"]
    assert hinge == plan_items([HINGE], supplier_order_cost=45, **RATES)[0]


def test_two_costs_for_one_supplier_affect_no_other(export):
    rows = [
        "item,vendor,demand,unit_cost,supplier_order_cost",
        "a,A,900,9,45",
        "b,A,90,2,60",
        "c,B,90,2,45",
    ]
    run = export("\n".join(rows), "--set", "order_cost=5", "--set", "holding_rate=15%")
    assert [bool(row["supplier_cycle_days"]) for row in run.rows] == [False, False, True]
    assert run.rows[1]["message"].startswith(
        "Row 3, column E: This supplier has a supplier_order_cost of 45 and of 60. Keep one."
    )


def test_only_the_chosen_offers_are_grouped():
    offers = [HINGE | {"sku": 1}, LATCH | {"sku": 2}, LATCH | {"sku": 2, "unit_cost": 3}]
    *chosen, loser = plan_items(offers, choose_by="sku", supplier_order_cost=45, **RATES)
    alone = plan_items([HINGE, LATCH], supplier_order_cost=45, **RATES)
    assert [each["annual_cost"] for each in chosen] == [each["annual_cost"] for each in alone]
    assert loser["supplier_cycle_days"] is None
    assert loser["advice"].startswith("Not chosen.")


def test_an_offer_that_would_open_a_supplier_bears_its_order_cost():
    far = HINGE | {"sku": 1, "supplier": "Far", "unit_cost": 9.99, "supplier_order_cost": 2000}
    offers = [far, HINGE | {"sku": 1, "supplier_order_cost": 0}]
    loser, winner = plan_items(offers, choose_by="sku", **RATES)
    (alone,) = plan_items([HINGE | {"unit_cost": 9.99, "order_cost": 2005}], **RATES)
    assert (winner["rank"], loser["annual_cost"]) == (1, alone["annual_cost"])
    with_another = [*offers, LATCH | {"sku": 2, "supplier": "Far"}]
    assert plan_items(with_another, choose_by="sku", **RATES)[0]["rank"] == 1


def test_an_item_whose_packs_fit_no_cycle_is_warned_of():
    rows = [HINGE | {"pack_size": 6}, HINGE | {"demand": 31, "pack_size": 50}]
    fast, slow = plan_items(rows, supplier_order_cost=5, **RATES)
    assert fast["status"] == "ok"
    assert "ordered alone, it would cost" in slow["message"]
