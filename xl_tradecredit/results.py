"""The result columns: what each means, and in which order tables show them."""

from .models.catalogue import CARDS
from .solver.plan import MEANINGS

DISCRIMINANTS = tuple(dict.fromkeys(name for card in CARDS.values() for name in card.discriminants))
TERMS_RESULTS = ("pay_day", "discount_taken", "implied_rate")
OFFER_RESULTS = ("rank", "extra_cost")
TEXT_RESULTS = ("advice", "status", "message", "model", "case", "demand_pattern")
STATUSES = ("ok", "warning", "error")

_ANSWER = ("order_quantity", "cycle_days", "annual_cost", "annual_profit")

RESULTS = (
    {name: MEANINGS[name] for name in _ANSWER}
    | {
        "advice": "What to do, in one sentence",
        "saving_vs_eoq": "Annual saving compared with the classic EOQ, within the same limits",
        "saving_vs_current": "Annual saving compared with current_order",
        "pay_day": "Days from delivery to payment",
        "discount_taken": "Whether to pay early for the discount",
        "implied_rate": "Annual interest rate equivalent to the discount",
        "rank": "Rank among rival offers; 1 is the best",
        "extra_cost": "Extra annual cost compared with the best offer",
        "status": "ok, warning or error",
        "message": "What is wrong, and how to fix it",
        "model": "The model used",
        "case": MEANINGS["case"],
    }
    | MEANINGS
    | dict.fromkeys(DISCRIMINANTS, "A discriminant of the paper")
)
USUAL = frozenset(RESULTS) - frozenset(DISCRIMINANTS)

REORDER_RESULTS = {
    "safety_stock": "Units kept in reserve for late deliveries and high demand",
    "reorder_point": "Order when the stock on hand and on order falls to this",
    "annual_safety_cost": "Holding and interest on the safety stock; not a part of annual_cost",
}
TODAY_RESULTS = {
    "order_now": "Units to order today, in whole packs; 0 if none",
    "days_until_order": "Days until the stock falls to the reorder point",
}
JOINT_RESULTS = {
    "supplier_cycle_days": "Days between joint orders to the item's supplier",
    "saving_vs_common_cycle": "Annual saving compared with putting every item on every order",
}
FORECAST_RESULTS = {
    "demand_pattern": "steady, seasonal, intermittent, new, stopped or none",
}
SUPPLIER_RESULTS = {
    "top_up": "The part of order_now that was added to reach a minimum value or free freight",
}
DATE_RESULTS = {
    "order_date": "When to place the next order",
    "arrival_date": "When that order arrives",
    "pay_date": "When that order is paid; for two instalments, the date of the second",
}
CAPITAL_RESULTS = {
    "working_capital": "Average stock at cost, with safety stock, less the average owed for it",
}
BASELINES = {
    "saving_vs_common_cycle": "every item on every order",
    "saving_vs_eoq": "the classic EOQ",
    "saving_vs_current": "your current quantities",
}
"""What each saving is measured against."""
WHAT_IF_RESULTS = {
    "gain": "Profit gained a year by the nth what-if",
    "as_price_cut": "Discount on unit_cost that would give the same gain on today's terms",
    "cash_freed": "Increase in the average owed to the supplier, less that in stock at cost",
}
EXTRA_RESULTS = (
    REORDER_RESULTS
    | TODAY_RESULTS
    | JOINT_RESULTS
    | FORECAST_RESULTS
    | SUPPLIER_RESULTS
    | DATE_RESULTS
    | CAPITAL_RESULTS
)
"""These, and the what-ifs', give way to a user's own column of the same name."""
PLANNED = " (planned)"
"""What ours is then marked with."""


def what_if_results(number: int) -> list[str]:
    return [f"{name}_{number}" for name in WHAT_IF_RESULTS]
