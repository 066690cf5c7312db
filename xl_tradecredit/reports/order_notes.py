"""What the Orders sheet says beside each line: when to pay, and what shaped the quantity."""

from functools import lru_cache
from typing import Any

import numpy as np

from ..pipeline import Planned
from ..planning.leftover import is_uneven
from ..solver.limits import BINDING
from ..solver.numerics import NOISE, Floats
from ..solver.parameters import DAYS_PER_YEAR

_GIVEN_UP = 2
"""In place of discount_taken."""


def payment_notes(planned: Planned, quantity: Floats) -> Any:
    results, items = planned.results, planned.items
    terms = items.terms.text if items.terms else ""
    shared = items.shared_terms.text if items.shared_terms else ""
    is_small = quantity < results["credit_threshold"] * (1 - NOISE)
    taken = results["discount_taken"]
    figures = (
        results["pay_day"],
        np.where(is_small, results["deferred_share"], 1),
        np.where(is_small, results["credit_threshold"], np.inf),
        results["discount"],
        results["implied_rate"],
        np.where((results["is_limited"] == 1) & (taken == 0), _GIVEN_UP, taken),
    )
    known = (np.where(np.isnan(each), -1, each) for each in figures)  # NaN would miss the cache.
    texts = np.where(terms == "", shared, terms)
    return np.frompyfunc(lru_cache(4096)(_payment), 8, 1)(texts, results["pay_date"], *known)


def _payment(
    terms: str,
    date: object,
    day: float,
    deferred: float,
    threshold: float,
    discount: float,
    rate: float,
    taken: float,
) -> str:
    # Terms that run from a month's end fall due on no fixed day after delivery.
    due = f"{'Day' if day.is_integer() else 'About day'} {day:.0f}" if day > 0 else "On delivery"
    due = f"On {date}" if date and day > 0 else due
    off = f", for {100 * discount:g}% off" if taken == 1 else ""
    if day > 0 and deferred == 0:
        return f"On delivery{off}: credit starts at {threshold:,g} units"
    if day > 0 and 0 < deferred < 1:
        due = f"{1 - deferred:.0%} on delivery, and the rest {_in_a_sentence(due)}"
    if taken == 1:
        return f"{due}{off}: worth {rate:.1%} a year"
    if taken == _GIVEN_UP:
        return f"{due}: {100 * discount:g}% off is not taken, for the working capital limit"
    if taken == 0:
        return f"{due}: {100 * discount:g}% off earns only {rate:.1%} a year"
    if day <= 0:
        return f"{due}: there is no credit"
    if deferred < 0:
        return f"{due}, with a surcharge below {threshold:,g} units"
    return f"{due}, when it falls due" + (
        f" ({terms})" if terms and (date or not day.is_integer()) else ""
    )


def _in_a_sentence(due: str) -> str:
    return due.lower() if due.startswith("On") else f"on {due.lower()}"


def quantity_notes(planned: Planned, quantity: Floats) -> Any:
    results, pack = planned.results, planned.items.given("pack_size")
    is_today, is_joint = results["order_now"] > 0, results["supplier_cycle_days"] > 0
    step, threshold = np.nan_to_num(pack, nan=1), results["credit_threshold"]
    is_raised = is_today & ~is_joint & (quantity >= results["order_quantity"] + step)
    is_short = is_today & (results["position"] + quantity < results["reorder_point"] * (1 - 1e-9))
    can_wait, is_topped_up = results["can_wait"] == 1, results["top_up"] > 0
    is_bridge, lead_days = results["gap"] > 0, planned.items.given("lead_time") * DAYS_PER_YEAR
    is_raised, is_short = is_raised & ~is_topped_up, is_short & ~is_bridge & ~is_topped_up
    binding = results["binding"]
    notes = {
        "Likely to run out before it arrives.": is_today & (results["days_to_run_out"] < lead_days),
        "Chase its open order.": results["to_chase"] != "",
        "Covers demand until then.": is_today
        & is_bridge
        & (results["gap"] + results["safety_stock"] <= quantity),
        "Topped up for the minimum or free freight.": is_topped_up,
        "On hold: the order is below the minimum.": (results["is_held_back"] == 1) & ~is_joint,
        "Increased to get above the reorder point.": is_raised,
        "The limit leaves stock short: order again.": is_short,
        "Can wait for this supplier's next order.": can_wait & is_today,
        "Lasts until its next joint order.": is_today & is_joint & ~is_short & ~can_wait,
        "Alternate between the two nearest pack counts.": ~is_today
        & is_joint
        & is_uneven(results["order_quantity"], pack),
        "Set by the working capital limit.": results["is_limited"] == 1,
        "Raised to the minimum order.": ~is_raised & (binding == BINDING.index("min_order")),
        "Limited to the maximum order.": binding == BINDING.index("max_order"),
        "Limited by shelf life.": binding == BINDING.index("shelf_life"),
        "Large enough for full credit.": (threshold > 0) & (quantity >= threshold * (1 - NOISE)),
        "See Needs attention.": results["status"] == "warning",
    }
    texts = np.full(planned.items.count, "", object)
    for note, where in notes.items():
        texts[where & (texts != "")] += " "
        texts[where] += note
    return texts
