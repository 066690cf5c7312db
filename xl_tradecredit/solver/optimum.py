"""The one solver: clip each piece's peak, price the candidates, keep the best."""

from collections.abc import Mapping
from enum import IntEnum
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .equations import Equations
from .limits import BINDING, Orderable
from .numerics import NOISE, Codes, Floats, Mask, gap
from .parameters import DAYS_PER_YEAR

Columns: TypeAlias = dict[str, Any]
"""A Plan's figures by name, with `case`, `binding` and `verdict` as codes."""


class Verdict(IntEnum):
    SOLVED = 0
    OVERFLOW = 1
    UNBOUNDED = 2
    IMPOSSIBLE = 3
    NO_RULE = 4
    OUTSIDE = 5


class Candidate(NamedTuple):
    decision: Floats
    quantity: Floats


def optimum(items: Equations, limits: Mapping[str, Floats]) -> Columns:
    peaks = [np.minimum(np.maximum(peak, low), high) for peak, low, high in items.pieces()]
    free = _best(items, peaks)
    if not limits:
        return _priced(items, free, {Verdict.UNBOUNDED: np.isinf(free)})

    orderable = Orderable(items, limits)
    candidates = [each for peak in peaks for each in orderable_near(orderable, peak)]
    decision = _best(items, [candidate.decision for candidate in candidates])
    quantity = candidates[0].quantity
    for candidate in candidates[1:]:
        quantity = np.where(candidate.decision == decision, candidate.quantity, quantity)
    failures = {Verdict.UNBOUNDED: np.isinf(decision), Verdict.IMPOSSIBLE: orderable.impossible}
    binding = orderable.binding(free, _quantity(items, free))
    return _priced(items, decision, failures, quantity) | {"binding": binding}


def by_rule(items: Equations) -> Columns:
    decision, case = items.rule()
    failures = {Verdict.NO_RULE: ~np.isfinite(decision)}
    return _priced(items, decision, failures, case=case)


def at_decision(items: Equations, decision: Floats, quantity: Floats | None = None) -> Columns:
    low, high = items.span()
    inside = (decision >= low * (1 - NOISE)) & (decision <= high * (1 + NOISE))
    decision = np.minimum(np.maximum(decision, low), high)
    return _priced(items, decision, {Verdict.OUTSIDE: ~inside}, quantity)


def at_quantity(items: Equations, quantity: Floats) -> Columns:
    return at_decision(items, items.decision(quantity), quantity)


def at_nearest(items: Equations, quantity: Floats, limits: Mapping[str, Floats]) -> Columns:
    """The orderable quantity that is nearest to this one, priced."""
    orderable = Orderable(items, limits)
    nearest = orderable.nearest(quantity)
    return at_decision(items, orderable.decision(nearest), nearest)


def at_orderable(items: Equations, quantity: Floats, limits: Mapping[str, Floats]) -> Columns:
    """This quantity priced, unless the limits rule it out."""
    allowed = gap(Orderable(items, limits).nearest(quantity), quantity) == 0
    return at_quantity(items, np.where(allowed, quantity, np.nan))


def case_names(model: type[Equations], columns: Columns) -> Any:
    """Each item's case in words, with the limit that binds."""
    names = [
        f"{case}; {limit} binds" if limit else case for case in model.cases for limit in BINDING
    ]
    return np.array(names, object).take(columns["case"] * len(BINDING) + columns["binding"])


def _quantity(items: Equations, decision: Floats) -> Floats:
    return np.where(np.isinf(decision), np.inf, items.quantity(decision))


def orderable_near(orderable: Orderable, peak: Floats) -> list[Candidate]:
    peak = np.minimum(peak, orderable.latest)
    wanted = _quantity(orderable.items, peak)
    # Keep the peak itself where it can be ordered: a quantity does not always fix the decision.
    return [
        Candidate(
            np.where(gap(quantity, wanted) == 0, peak, orderable.decision(quantity)), quantity
        )
        for quantity in orderable.around(wanted)
    ]


def _best(items: Equations, decisions: list[Floats]) -> Floats:
    """The most profitable decision; the first of equals; infinity if profit rises for ever."""
    best, *others = decisions
    if not others:
        return best
    flows = items.flows(best, items.case(best))
    least = flows.annual_cost(items.order_cost)
    for decision in others:
        rival = items.flows(decision, items.case(decision))
        loss = rival.annual_cost(items.order_cost)
        # Where sales do not depend on the decision, leave them out: they would drown small savings.
        if rival.annual_units is not flows.annual_units:
            extra_purchases = items.unit_cost * (rival.annual_units - flows.annual_units)
            loss = loss + extra_purchases - (rival.annual_revenue - flows.annual_revenue)
        best = np.where((loss < least) | np.isinf(decision), decision, best)
        least = np.minimum(least, np.fmin(loss, np.inf))
    return best


def _priced(
    items: Equations,
    decision: Floats,
    failures: dict[Verdict, Mask],
    quantity: Floats | None = None,
    case: Codes | None = None,
) -> Columns:
    case = items.case(decision) if case is None else case
    flows = items.flows(decision, case)
    if quantity is None:
        quantity = items.quantity(decision) if flows.quantity is None else flows.quantity
    cost = flows.annual_cost(items.order_cost)
    purchases = items.unit_cost * flows.annual_units
    profit = flows.annual_revenue - purchases - cost

    def yearly(per_cycle: Floats | float) -> Floats | float:
        return per_cycle if type(per_cycle) is float else per_cycle / flows.cycle

    figures = {
        "order_quantity": quantity,
        "cycle": flows.cycle,
        "cycle_days": flows.cycle * DAYS_PER_YEAR,
        "annual_cost": cost,
        "annual_ordering": yearly(items.order_cost),
        "annual_holding": yearly(flows.holding),
        "annual_decay": yearly(flows.decay),
        "annual_shortage": yearly(flows.shortage),
        "annual_interest_paid": yearly(flows.interest_paid),
        "annual_interest_received": yearly(flows.interest_received),
        "annual_purchases": purchases,
        "annual_profit": profit,
        "stockout_time": flows.stockout_time,
        "production_time": flows.production_time,
        "max_stock": quantity if flows.max_stock is None else flows.max_stock,
    }
    overflow = ~np.isfinite(cost + purchases + quantity) | np.isinf(profit)
    verdict: Any = np.int8(Verdict.SOLVED)
    for failure, failed in ({Verdict.OVERFLOW: overflow} | failures).items():
        if np.count_nonzero(failed):
            verdict = np.where(failed, np.int8(failure), verdict)
    if np.count_nonzero(verdict):
        figures = {name: np.where(verdict, np.nan, figure) for name, figure in figures.items()}
    return figures | {"case": case, "binding": 0, "verdict": verdict}


def discriminants(items: Equations) -> Columns:
    """The paper's discriminants by name, NaN where one does not exist."""
    deltas = (np.where(np.isfinite(delta), delta, np.nan) for delta in items.deltas())
    return dict(zip(items.card.discriminants, deltas, strict=True))
