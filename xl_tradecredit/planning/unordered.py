"""Items that are not to be ordered at all. They get no plan, and no error for the lack of one."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..forecasting.patterns import NEVER_SOLD, STOPPED
from ..items import Items
from ..solver.numerics import Mask
from .plans import Plans

DISCONTINUED = "Do not order: it is discontinued"
_UNSOLD = {
    STOPPED: "Do not order: it has stopped selling",
    NEVER_SOLD: "Do not order: it has not sold",
}


def reasons_not_to_order(items: Items) -> Any:
    """For each item, the advice; empty text for those that are planned. None if all are."""
    if not (items.is_given("discontinued") or items.forecast):
        return None
    reasons = np.full(items.count, "", object)
    for pattern, reason in _UNSOLD.items():
        if items.forecast:
            reasons[items.is_forecast & (items.forecast.pattern == pattern)] = reason
    reasons[np.broadcast_to(items.given("discontinued") == 1, items.count)] = DISCONTINUED
    return reasons


def set_aside(items: Items, unordered: Mask) -> Items:
    """To the steps of planning, they are like items that have failed."""
    problems = items.problems.copy()
    problems.failed |= unordered
    return replace(items, problems=problems)


def enter_unordered(items: Items, plans: Plans, reasons: Any) -> None:
    rows = np.flatnonzero(reasons != "")
    plans.problems.failed[rows] = False
    for row in rows.tolist():
        plans.problems.by_item.pop(row, None)
    plans["order_quantity"][rows] = 0
    if items.is_given("lead_time") and items.is_given("on_hand"):
        plans["order_now"][rows] = 0
    plans["not_ordered"][rows] = reasons[rows]
    plans["advice"] = np.where(reasons != "", reasons, np.array(list(plans["advice"]), object))

    unsold = np.isin(reasons, list(_UNSOLD.values()))
    if items.is_given("lead_time"):
        plans["reorder_point"][unsold] = plans["safety_stock"][unsold] = 0
    plans.problems.warn(
        (reasons != "") & (items.given("on_hand") + np.nan_to_num(items.given("on_order")) < 0),
        "on_hand",
        "It is not ordered, but its stock is below zero. Order any backorders yourself.",
    )
    if items.forecast:
        plans.problems.warn(
            (reasons == _UNSOLD[STOPPED]) & (items.forecast.year_mean > 0),
            "demand",
            "It has stopped selling, and is not ordered. If it was out of stock, give "
            "out_of_stock_days. If it is out of season, give it its own demand.",
        )
