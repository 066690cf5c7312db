"""Each model priced from first principles: stock and cash integrated numerically over a cycle.

Nothing here uses the package's formulas. Each function returns annual figures.
"""

from itertools import pairwise
from math import exp, isinf
from types import SimpleNamespace

from scipy.integrate import quad
from scipy.optimize import brentq


def area(curve, start, end, *kinks):
    edges = [start, *sorted(kink for kink in kinks if start < kink < end), end]
    if end <= start:
        return 0.0
    return sum(quad(curve, a, b, epsabs=1e-13, epsrel=1e-11)[0] for a, b in pairwise(edges))


def _annual(p, cycle, quantity, sold, revenue, received=0.0, **costs):
    parts = {f"annual_{name}": cost / cycle for name, cost in costs.items()}
    cost = (p.order_cost + sum(costs.values()) - received) / cycle
    return parts | {
        "order_quantity": quantity,
        "annual_interest_received": received / cycle,
        "annual_cost": cost,
        "annual_purchases": p.unit_cost * sold / cycle,
        "annual_profit": (revenue - p.unit_cost * sold) / cycle - cost,
    }


def _steady(p, cycle, received, quantity=None, **costs):
    sold = p.demand * cycle
    costs.setdefault("holding", p.holding_cost * area(lambda t: sold - p.demand * t, 0, cycle))
    return _annual(p, cycle, quantity or sold, sold, p.price * sold, received, **costs)


def _interest(p, cycle, due, lag=0.0):
    """Paid and received, when the bill falls due then and customers pay `lag` after buying."""

    def paid_for(t):
        return p.demand * min(max(t - lag, 0), cycle)

    loan = area(lambda t: p.demand * cycle - paid_for(t), due, cycle + lag, lag)
    deposit = area(paid_for, 0, due, lag, cycle + lag)
    return p.unit_cost * p.interest_charged * loan, p.price * p.interest_earned * deposit


def _qualifies(p, cycle):
    return p.demand * cycle >= p.credit_threshold * (1 - 1e-12)


def conditional(p, cycle):
    share = 1 if _qualifies(p, cycle) else p.deferred_share
    paid_late, received = _interest(p, cycle, p.credit_period)
    paid_at_once, _ = _interest(p, cycle, 0)
    paid = share * paid_late + (1 - share) * paid_at_once
    return _steady(p, cycle, share * received, interest_paid=paid)


def flexible(p, cycle):
    paid, received = _interest(p, cycle, p.credit_period)
    if not _qualifies(p, cycle):
        # Assumptions 6 and 7: on the units still to be sold before the bill is due,
        # and on the whole lot once it is gone.
        def owed(t):
            return p.demand * (min(cycle, p.credit_period) - t if t < cycle else cycle)

        rate = p.interest_charged + p.interest_surcharge
        paid += p.unit_cost * rate * area(owed, p.grace_period, p.credit_period, cycle)
    return _steady(p, cycle, received, interest_paid=paid)


def two_stage(p, cycle):
    wait, due = p.customer_credit_period, p.credit_period

    def worth(flow, start, end):
        return area(lambda t: flow(t) * exp(-p.discount_rate * t), start, end, wait, cycle)

    def stock(t):
        return p.demand * (cycle - t) + area(lambda u: p.credit_demand_slope * (wait - u), t, wait)

    quantity = stock(0)
    on_credit = area(lambda t: p.credit_demand_slope * (wait - t), 0, wait)
    sales = worth(lambda t: p.demand, 0, cycle) + on_credit * exp(-p.discount_rate * wait)
    deposit = worth(lambda t: p.demand * min(t, cycle) + on_credit * (t > wait), 0, due)
    return _annual(
        p,
        cycle,
        quantity,
        quantity,
        p.price * sales,
        p.price * p.interest_earned * deposit,
        holding=p.holding_cost * worth(stock, 0, cycle),
        interest_paid=p.unit_cost * p.interest_charged * worth(stock, due, cycle),
    )


def production(p, cycle):
    def needed(t):
        return area(lambda u: p.demand * exp(p.decay_rate * (u - t)), t, cycle)

    def made(t):
        return area(lambda u: (p.production_rate - p.demand) * exp(p.decay_rate * (u - t)), 0, t)

    at_once = isinf(p.production_rate)
    stop = 0.0 if at_once else brentq(lambda t: made(t) - needed(t), 0, cycle, xtol=1e-18)
    held = area(made, 0, stop) + area(needed, stop, cycle)
    deposits = _interest(p, cycle, p.credit_period)
    balances = _interest(p, cycle, p.credit_period, p.customer_credit_period)
    paid, received = (
        p.deposit_share * deposit + (1 - p.deposit_share) * balance
        for deposit, balance in zip(deposits, balances, strict=True)
    )
    return _steady(
        p,
        cycle,
        received,
        needed(0) if at_once else p.production_rate * stop,
        holding=p.holding_cost * held,
        decay=p.unit_cost * p.decay_rate * held,
        interest_paid=paid,
    )


def ramp(p, stockout):
    cycle, level, drain = p.fixed_cycle, p.ramp_period, p.decay_rate + p.stock_sensitivity

    def demand(t):
        return p.demand_slope * min(t, level)

    def stock(t):
        return area(lambda u: demand(u) * exp(drain * (u - t)), t, stockout, level)

    def backlog(t):
        return area(demand, stockout, t, level)

    held = area(stock, 0, stockout, level)
    sold = area(demand, 0, cycle, level) + p.stock_sensitivity * held
    return _annual(
        p,
        cycle,
        stock(0) + backlog(cycle),
        sold,
        p.price * sold,
        holding=p.holding_cost * held,
        decay=p.unit_cost * p.decay_rate * held,
        shortage=p.shortage_cost * area(backlog, stockout, cycle, level),
    )


def simulate(model, values, decision):
    return globals()[model](SimpleNamespace(**values), decision)
