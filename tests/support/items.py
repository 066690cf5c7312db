"""Made-up items: the papers' examples, and seeded random ones that break their assumptions."""

import numpy as np

from xl_tradecredit.models.catalogue import CARDS

_EXAMPLES = {
    "conditional": (1000, 20, 10, 30, 2.8, 0.04, 0.04, 0.2, 150, 0.2),
    "flexible": (1000, 50, 10, 30, 5, 0.07, 0.1, 0.12, 200, 0.06, 0.04),
    "two_stage": (1000, 500, 50, 60, 7.5, 0.09, 0.14, 30 / 365, 10 / 365, 10000, 0.13),
    "production": (2500, 150, 50, 75, 15, 0.1, 0.15, 0.1, 0.05, 0.05, 3000, 0.05),
    "ramp": (400, 50, 15, 20, 3, 5, 0.6, 1, 0.1, 0.05),
}
EXAMPLES = {
    name: dict(zip(CARDS[name].symbols, values, strict=True)) for name, values in _EXAMPLES.items()
}


def random_items(model, count, seed=0):
    rng = np.random.default_rng(seed)

    def spread(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high), count))

    def sometimes(usual, *others):
        picks = rng.integers(0, 3 + len(others), count)
        return np.choose(np.maximum(picks - 2, 0), [usual, *others])

    def rate(highest):
        return sometimes(spread(0.005, highest), 0.0, spread(1e-14, 1e-5))

    demand, cost, credit = spread(200, 1e5), spread(2, 200), sometimes(spread(0.01, 0.6), 0.0)
    share = sometimes(rng.random(count), 0.0, 1.0)
    waits = credit * sometimes(rng.random(count), 0.0, 1.0)
    values = {
        "demand": demand,
        "order_cost": spread(2, 300),
        "unit_cost": cost,
        "price": cost * spread(0.7, 4),
        "holding_cost": cost * spread(0.03, 0.5),
        "interest_earned": rate(0.4),
        "interest_charged": rate(0.4),
        "credit_period": credit,
        "credit_threshold": demand * sometimes(spread(0.005, 0.8), 0.0, credit),
        "deferred_share": share,
        "grace_period": waits,
        "interest_surcharge": rate(0.9),
        "customer_credit_period": waits if model == "two_stage" else sometimes(waits, 0.3),
        "credit_demand_slope": sometimes(demand * spread(0.01, 20), 0.0),
        "discount_rate": rate(0.6),
        "deposit_share": share,
        "production_rate": sometimes(demand * (1 + spread(0.01, 20)), np.inf),
        "decay_rate": rate(4),
        "demand_slope": demand,
        "shortage_cost": cost * spread(0.03, 2),
        "ramp_period": spread(0.05, 2),
        "fixed_cycle": spread(0.1, 1.5),
        "stock_sensitivity": rate(1.5),
    }
    if model == "production":  # Decay with nothing charged often leaves no finite optimum.
        values["interest_charged"] += 0.01 * (values["decay_rate"] > 1e-5)
    return {name: values[name] for name in CARDS[model].symbols}


def each(columns):
    for values in zip(*columns.values(), strict=True):
        yield dict(zip(columns, map(float, values), strict=True))
