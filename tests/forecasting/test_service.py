"""Following the plan through made-up sales."""

import datetime

import numpy as np
import pytest

from tests.support.seasons import plans
from xl_tradecredit.forecasting.past_sales import PastSales
from xl_tradecredit.planning import replay

pytestmark = pytest.mark.slow

ITEMS, WEEKS = 60, 104


@pytest.mark.parametrize("level", [0.8, 0.95])
@pytest.mark.parametrize(("weekly", "lead_time"), [(3, 14), (40, 3), (40, 28)])
def test_poisson_demand_reviewed_weekly_gets_about_its_service_level(weekly, lead_time, level):
    rng = np.random.default_rng(0)
    today = datetime.date(2026, 12, 1)
    titles = [str(today - datetime.timedelta(weeks=n)) for n in range(WEEKS, 0, -1)]
    rows = [
        {"SKU": f"S{n}"} | dict(zip(titles, rng.poisson(weekly, WEEKS).tolist(), strict=True))
        for n in range(ITEMS)
    ]
    found = plans(*rows, unit_cost=40, lead_time=lead_time, review_period=7, service_level=level)
    point, quantity = np.array([[p["reorder_point"], round(p["order_quantity"])] for p in found]).T

    days = 4 * 365
    stock, due = point + quantity, np.zeros((days + lead_time, ITEMS))
    served = []
    for day in range(days):
        served += (stock[due[day] > 0] >= 0).tolist()
        stock += due[day]
        if day % 7 == 0:
            short = point - stock - due[day + 1 :].sum(axis=0)
            due[day + lead_time] = np.where(short >= 0, np.maximum(quantity, short + 1), 0)
        stock -= rng.poisson(weekly / 7, ITEMS)
    # A slow item's reorder point moves in whole units, and errs on the safe side.
    assert 0.7 <= (1 - level) / (1 - np.mean(served)) <= (5 if weekly < 5 else 2.5)


@pytest.mark.parametrize("policy", [replay._by_forecast, replay._by_average])
def test_a_replay_knows_only_the_past(policy):
    units = np.random.default_rng(0).poisson(100, (36, 4)).astype(float)
    ones = np.ones(4, np.intp)
    terms = replay._Terms(ones, ones, 1.645 * ones, 50.0 * ones, 10.0 * ones)

    def reorder_points(sold):
        points = []

        def watched(sales, terms):
            points.append(policy(sales, terms)[0].tolist())
            return policy(sales, terms)

        with np.errstate(all="ignore"):
            replay._followed(watched, PastSales(sold, 1 / 12), terms, 12)
        return points

    before = reorder_points(units)
    units[30:] *= 3
    after = reorder_points(units)
    assert before[:7] == after[:7]  # The seventh plan is made as month 30 begins.
    assert before[7] != after[7]
