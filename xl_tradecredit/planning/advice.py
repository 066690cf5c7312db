"""Each item's plan in one sentence."""

from typing import Any

import numpy as np

from ..models.limits import BINDING
from ..models.numerics import NOISE
from ..models.parameters import DAYS_PER_YEAR
from ..models.solver import Columns
from .items import Items


def advise(items: Items, results: Columns) -> Any:
    """`results` also holds `binding`, `discount` and the `credit_threshold` that applied."""

    def column(values: Any) -> Any:
        return np.broadcast_to(values, items.count)

    def those(where: Any) -> list[int]:
        return np.flatnonzero(where & ~items.problems.failed).tolist()  # type: ignore[no-any-return]

    quantity, threshold = results["order_quantity"], results["credit_threshold"]
    pack, binding = column(items.given("pack_size")), results["binding"]
    # Whole units are near enough, unless rounding could cross a limit or the threshold.
    exact = (binding > 0) | (pack > 0) | (np.abs(quantity - threshold) < 1)
    orders = _rounded(quantity, exact)
    for item in those(pack > 0):
        packs = round(quantity[item] / pack[item])
        if pack[item] != 1:
            orders[item] += f" ({packs:,} pack{'s' * (packs != 1)})"
    sentences = [
        f"Order {order} every {days} days" if days != "1" else f"Order {order} every day"
        for order, days in zip(orders, _rounded(results["cycle_days"], False), strict=True)
    ]

    reasons: dict[int, list[str]] = {}

    def because(item: int, reason: str) -> None:
        reasons.setdefault(item, []).append(reason)

    for item in those(results["discount"] > 0):
        sentences[item] += f" and pay on day {results['pay_day'][item]:.0f}"
        discount = f"the {100 * results['discount'][item]:g}% discount"
        rate = f"{results['implied_rate'][item]:.1%} a year"
        taken = results["discount_taken"][item]
        because(item, f"{discount} is worth {rate}" if taken else f"{discount} earns only {rate}")
    for name, reason, scale in (
        ("min_order", "the minimum order is {}", 1),
        ("max_order", "the maximum order is {}", 1),
        ("shelf_life", "a delivery keeps only {} days", DAYS_PER_YEAR),
    ):
        limit = column(items.given(name))
        for item in those(binding == BINDING.index(name)):
            because(item, reason.format(_exactly(limit[item] * scale)))
    qualifies = quantity >= threshold * (1 - NOISE)
    for item in those((threshold > 0) & qualifies):
        because(item, f"{_exactly(threshold[item])} or more earns full credit")
    free = (binding == 0) | (binding == BINDING.index("pack_size"))
    for item in those(np.isfinite(threshold) & ~qualifies & free & (items.method == "exact")):
        because(item, f"ordering {_exactly(threshold[item])} for full credit does not pay")
    for item in those(results["stockout_time"] < results["cycle"]):
        because(
            item, f"let stock run out on day {results['stockout_time'][item] * DAYS_PER_YEAR:.0f}"
        )
    for item in those(results["rank"] > 1):
        extra = results["extra_cost"][item]
        because(item, f"another offer is {f'{extra:,.2f} a year better' if extra else 'as good'}")

    for item, given in reasons.items():
        sentences[item] += ": " + "; ".join(given)
    advice = np.array(sentences, object)
    advice[items.problems.failed] = ""
    return advice


def _exactly(number: float) -> str:
    return f"{number:,.10g}" if number < 1e10 else f"{number:,.0f}"


def _rounded(numbers: Any, exact: Any) -> list[str]:
    texts = [f"{number:,.0f}" for number in numbers.tolist()]
    for item in np.flatnonzero((numbers < 10) | exact).tolist():
        number = numbers[item]
        texts[item] = (
            _exactly(round(number, 3)) if np.ndim(exact) and exact[item] else f"{number:.2g}"
        )
    return texts
