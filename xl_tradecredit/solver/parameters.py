"""Every parameter, declared once. Checks, headings, formulas, help and docs derive from it."""

import sys
from dataclasses import dataclass
from enum import Enum, auto
from math import inf, nan
from typing import Any

DAYS_PER_YEAR = 365
LONGEST_BARE_PERIOD = 3
HIGHEST_BARE_RATE = 2
CAPITAL_LIMIT = "working_capital_limit"


class Kind(Enum):
    AMOUNT = auto()
    FLOW = auto()  # An amount a year, which a heading may give by the month.
    PERIOD = auto()
    RATE = auto()  # Interest and the like, where 12 is a mistake for 12%.
    SPEED = auto()  # A share of the stock a year, which may well exceed 2.
    SHARE = auto()
    SPREAD = auto()  # A year's standard deviation, which grows with the root of time.
    FLAG = auto()  # Yes or no, as 1 or 0.


@dataclass(frozen=True)
class Parameter:
    name: str
    meaning: str
    unit: str
    kind: Kind = Kind.AMOUNT
    default: float | None = None
    left_out: str = ""
    positive: bool = False
    may_be_infinite: bool = False
    bounds: tuple[float, float] | None = None
    """Where the range is not the usual one: the least value, and the first that is too large."""

    def admits(self, value: Any) -> Any:
        """Whether a number, or each of an array, is in range. NaN never is."""
        if self.bounds:
            return (value >= self.bounds[0]) & (value < self.bounds[1])
        largest = inf if self.may_be_infinite else sys.float_info.max
        most = 1 if self.kind in (Kind.SHARE, Kind.FLAG) else largest
        return ((value > 0) if self.positive else (value >= 0)) & (value <= most)

    @property
    def valid_range(self) -> str:
        if self.bounds:
            least, most = self.bounds
            return f"from {least:g} to below {most:g}" if most < inf else "of either sign"
        if self.kind is Kind.FLAG:
            return "yes or no"
        if self.kind is Kind.SHARE:
            return "from 0 to 1"
        return "above 0" if self.positive else "0 or more"

    @property
    def suspicious_above(self) -> float:
        """A larger number with no unit beside it was surely meant as days or as a percentage."""
        if self.kind is Kind.PERIOD:
            return LONGEST_BARE_PERIOD
        return HIGHEST_BARE_RATE if self.kind is Kind.RATE else inf

    @property
    def takes_percent(self) -> bool:
        return self.kind in (Kind.RATE, Kind.SPEED, Kind.SHARE)

    @property
    def is_yearly(self) -> bool:
        return self.kind in (Kind.FLOW, Kind.RATE, Kind.SPEED, Kind.SPREAD)


# fmt: off
PARAMETERS = {parameter.name: parameter for parameter in (
    Parameter("demand", "Units sold", "units a year", Kind.FLOW, positive=True),
    Parameter("order_cost", "Fixed cost of one order", "money", positive=True),
    Parameter("unit_cost", "What you pay for a unit", "money", positive=True),
    Parameter("price", "What you sell a unit for", "money",
              default=nan, left_out="interest is earned on unit cost, and no profit is given"),
    Parameter("holding_cost", "Cost of storing a unit, without interest", "money a year",
              Kind.FLOW),
    Parameter("holding_rate", "Holding cost as a share of unit cost", "rate a year", Kind.RATE,
              nan, "holding_cost is used"),
    Parameter("interest_earned", "Interest earned on sales revenue until you pay", "rate a year",
              Kind.RATE, 0, "none"),
    Parameter("interest_charged", "Interest on money tied up in stock after you pay", "rate a year",
              Kind.RATE, 0, "none"),
    Parameter("credit_period", "Time until the supplier is paid", "years", Kind.PERIOD,
              0, "no credit"),
    Parameter("credit_threshold", "Smallest order that gets full credit", "units",
              default=0, left_out="every order gets full credit", may_be_infinite=True),
    Parameter("deferred_share", "Share of a smaller order that gets credit", "share", Kind.SHARE,
              0, "none of it"),
    Parameter("grace_period", "Time before a smaller order bears interest", "years", Kind.PERIOD,
              0, "none"),
    Parameter("interest_surcharge", "Extra interest on a smaller order", "rate a year", Kind.RATE,
              0, "none"),
    Parameter("customer_credit_period", "Time until your customers pay", "years", Kind.PERIOD,
              0, "they pay at once"),
    Parameter("credit_demand_slope", "Extra demand per year of customer credit left",
              "units a year²", default=0, left_out="none"),
    Parameter("discount_rate", "Rate at which future cash is discounted", "rate a year", Kind.RATE,
              0, "no discounting"),
    Parameter("deposit_share", "Share of the price that customers pay at once", "share",
              Kind.SHARE, 0, "no deposit"),
    Parameter("production_rate", "Units made while production runs", "units a year", Kind.FLOW,
              inf, "delivery all at once", positive=True, may_be_infinite=True),
    Parameter("decay_rate", "Share of the stock lost to decay", "rate a year", Kind.SPEED,
              0, "no decay"),
    Parameter("demand_slope", "Growth of demand during the ramp", "units a year²", positive=True),
    Parameter("shortage_cost", "Cost of a unit on backlog", "money a year", Kind.FLOW,
              positive=True),
    Parameter("ramp_period", "Time until demand levels off", "years", Kind.PERIOD, positive=True),
    Parameter("fixed_cycle", "Time between deliveries", "years", Kind.PERIOD, positive=True),
    Parameter("stock_sensitivity", "Extra sales per unit on display", "rate a year", Kind.SPEED,
              0, "none"),
    Parameter("min_order", "Smallest order allowed", "units", default=0, left_out="no minimum"),
    Parameter("max_order", "Largest order allowed", "units",
              default=inf, left_out="no maximum", positive=True, may_be_infinite=True),
    Parameter("pack_size", "Orders are whole multiples of this", "units",
              default=nan, left_out="any quantity", positive=True),
    Parameter("shelf_life", "Longest time that the goods can be stored", "years", Kind.PERIOD,
              inf, "no limit", positive=True, may_be_infinite=True),
    Parameter("current_order", "Your usual order quantity, for comparison", "units",
              default=nan, left_out="no comparison"),
)}

QUOTE_INPUTS = {parameter.name: parameter for parameter in (
    Parameter("purchase_unit", "Stock units in the unit used for cost, minimum and pack size",
              "units", default=1, left_out="they are quoted in stock units", positive=True),
    Parameter("trade_discount", "Discount on unit_cost, whenever you pay", "share", Kind.SHARE,
              0, "none", bounds=(0, 1)),
    Parameter("cash_discount", "Discount for paying early", "share", Kind.SHARE,
              0, "none", bounds=(0, 1)),
    Parameter("cash_discount_period", "Time within which the cash discount is given", "years",
              Kind.PERIOD, nan, "no cash discount"),
)}
"""How a supplier quotes. The reader works them into the cost, the limits and the terms."""

ORDERING_INPUTS = {parameter.name: parameter for parameter in (
    Parameter("lead_time", "Time from ordering to delivery", "years", Kind.PERIOD,
              nan, "no reorder point"),
    Parameter("lead_time_sd", "Standard deviation of the lead time", "years", Kind.PERIOD,
              0, "it never varies"),
    Parameter("demand_sd", "Standard deviation of a year's demand", "units", Kind.SPREAD,
              0, "it never varies"),
    Parameter("service_level", "Chance of no stock-out in a cycle", "share", Kind.SHARE,
              nan, "safety_stock is used", bounds=(0.5, 1)),
    Parameter("safety_factor", "The service level as a z value", "standard deviations",
              default=nan, left_out="service_level is used", bounds=(0, 6)),
    Parameter("safety_stock", "Your own safety stock, used without a service level", "units",
              default=0, left_out="none"),
    Parameter("on_hand", "Stock that you have now", "units",
              default=nan, left_out="no order for today", bounds=(-sys.float_info.max, inf)),
    Parameter("on_order", "Stock that is ordered and not yet delivered", "units",
              default=0, left_out="none"),
    Parameter("supplier_order_cost", "Cost of one order to a supplier, shared by all its lines",
              "money", default=nan, left_out="each item is ordered alone"),
    Parameter("review_period", "Time until you next run the plan", "years", Kind.PERIOD,
              0, "you order as soon as the reorder point is reached"),
)}

SUPPLIER_INPUTS = {parameter.name: parameter for parameter in (
    Parameter("min_order_value", "Minimum value of one order to the supplier", "money",
              default=0, left_out="no minimum"),
    Parameter("freight_cost", "Freight on an order below free_freight_value", "money",
              default=0, left_out="none"),
    Parameter("free_freight_value", "Value from which an order pays no freight", "money",
              default=nan, left_out="freight is never free"),
)}
"""Of a whole order. Any one of a supplier's rows may give them."""

TABLE_INPUTS = QUOTE_INPUTS | SUPPLIER_INPUTS | {parameter.name: parameter for parameter in (
    Parameter("discontinued", "Whether the item is never to be ordered", "yes or no", Kind.FLAG,
              0, "it is ordered"),
    Parameter("out_of_stock_days", "Days of the history on which the item could not be sold",
              "days", default=0, left_out="none"),
    Parameter("supplier_credit_limit", "Maximum amount that you may owe the supplier", "money",
              default=nan, left_out="no limit"),
    Parameter(CAPITAL_LIMIT, "Maximum total working_capital of all items", "money",
              default=nan, left_out="no limit", bounds=(-sys.float_info.max, inf)),
)}
"""Those that no workbook of ours has a cell for."""

EXTRAS = ORDERING_INPUTS | TABLE_INPUTS
"""Beyond the papers. A bad value of one is only a warning: the models can do without it."""

DECISIONS = {parameter.name: parameter for parameter in (
    Parameter("order_quantity", "The order quantity to evaluate", "units", positive=True),
    Parameter("cycle", "The time between orders to evaluate", "years", Kind.PERIOD, positive=True),
    Parameter("stockout_time", "The time at which stock runs out", "years", Kind.PERIOD),
)}
# fmt: on

INPUTS = PARAMETERS | EXTRAS
REORDER_INPUTS = tuple(name for name in ORDERING_INPUTS if name != "supplier_order_cost")
LIMITS = ("min_order", "max_order", "pack_size", "shelf_life")
METHODS = ("exact", "paper")
FORECASTS = ("average", "auto")
_RIVALS = (
    {"holding_cost", "holding_rate"},
    {"terms", "credit_period"},
    {"service_level", "safety_factor"},
)


def rivals_of(name: str) -> set[str]:
    """Other names for what this one says."""
    return {other for pair in _RIVALS if name in pair for other in pair} - {name}


COUNTED_IN_DAYS = {name for name, each in EXTRAS.items() if each.kind is Kind.PERIOD}
"""ERPs count a lead time in days, so a bare number in a table or a setting does too."""


def unit_in_a_table(name: str) -> str:
    return "days" if name in COUNTED_IN_DAYS else INPUTS[name].unit
