"""The one path behind every door: a table is read into items, and those are planned."""

import datetime
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .cells import Cell
from .errors import counted, listed
from .forecasting.past_sales import YEARS_USED
from .items import History, Items, MissingParameters
from .models.catalogue import CARDS
from .planning.cash.outlook import Outlook, cash_outlook
from .planning.limit import Limited
from .planning.planner import plan
from .planning.plans import Plans
from .planning.savings import EARLY_PARTS
from .planning.what_ifs.totals import WhatIfTotals
from .problems import Problem, Problems
from .results import (
    BASELINES,
    CAPITAL_RESULTS,
    DATE_RESULTS,
    DISCRIMINANTS,
    FORECAST_RESULTS,
    JOINT_RESULTS,
    OFFER_RESULTS,
    REORDER_RESULTS,
    RESULTS,
    SUPPLIER_RESULTS,
    TERMS_RESULTS,
    TEXT_RESULTS,
    TODAY_RESULTS,
    USUAL,
    what_if_results,
)
from .solver.numerics import Mask
from .solver.parameters import CAPITAL_LIMIT
from .tables.apply.forecast_input import Histories
from .tables.apply.items import Reading
from .tables.apply.what_ifs import read_what_ifs
from .tables.detect.missing import missing_columns
from .tables.settings import Setting
from .tables.table import Table

_OF_SAFETY_STOCK = ("service_level", "safety_factor", "safety_stock")


class Saving(NamedTuple):
    name: str
    against: str
    total: float
    early: float
    """The part that paying early would bring with no change of quantity."""

    @property
    def quantity(self) -> float:
        return self.total - self.early


@dataclass
class Planned:
    """Every result is a column: NaN or empty text where an item does not have it."""

    reading: Reading
    items: Items
    results: Plans
    what_if_totals: WhatIfTotals | None

    @property
    def table(self) -> Table:
        return self.reading.table

    @property
    def problems(self) -> Problems:
        return self.results.problems

    @property
    def assumptions(self) -> list[str]:
        return list(dict.fromkeys(self.table.notes + self.reading.assumptions))

    def cautions(self) -> list[str]:
        """The warnings that concern the whole plan, and so belong to no row."""
        found = [note for note in self.assumptions if note.startswith("Warning: ")]
        if self.count_with("order_now") and not any(map(self.items.is_given, _OF_SAFETY_STOCK)):
            found.append(
                "Warning: no safety stock is kept. To keep some, set service_level, such as 95%."
            )
        return found

    @cached_property
    def chosen(self) -> Mask:
        """The items that count in totals: those planned, less the offers that lose."""
        return np.asarray(self.results["rank"] == 1)

    def total(self, name: str) -> float:
        return float(np.nansum(self.results.peek(name)[self.chosen]))

    def count_with(self, name: str) -> int:
        """How many of the items in a total have that result."""
        return int(np.count_nonzero(self.chosen & ~np.isnan(self.results.peek(name))))

    def count(self, status: str) -> int:
        return int(np.count_nonzero(self.results["status"] == status))

    def savings(self) -> list[Saving]:
        return [
            Saving(
                name,
                against,
                self.total(name),
                self.total(EARLY_PARTS[name]) if name in EARLY_PARTS else 0.0,
            )
            for name, against in BASELINES.items()
            if self.count_with(name)
        ]

    def largest_items(self) -> str:
        """How many items there are, and those that sell most: a misreading usually shows there."""
        offers = self.items.offers
        rows = (
            np.arange(self.items.count)
            if offers is None
            else np.unique(offers, return_index=True)[1]
        )
        demand = np.broadcast_to(self.items.given("demand"), self.items.count)
        if forecast := self.items.forecast:  # What was sold is what the user can check.
            demand = np.where(self.items.is_forecast, forecast.year_mean / forecast.period, demand)
        known = rows[demand[rows] > 0]
        few = known[np.argpartition(-demand[known], 3)[:3]] if len(known) > 3 else known
        top = sorted(few.tolist(), key=lambda item: (-demand[item], item))
        named_ = [
            f"{name} ({demand[item]:,.0f})"
            for item, name in zip(top, self.table.names(top), strict=True)
        ]
        largest = f" The largest, in units a year: {listed(named_)}." if named_ else ""
        return f"{counted(len(rows), 'item')}.{largest}"

    def full_history(self) -> History | None:
        """An average has read only the latest year."""
        history = self.items.history
        if history is None or history.is_forecast:
            return history
        return Histories(self.table, self.reading.settings, YEARS_USED).history

    def due_today(self) -> tuple[int, float]:
        """How many items to order, and their value."""
        values = self.results["order_now"] * self.items.given("unit_cost")
        return int(np.count_nonzero(values > 0)), float(np.nansum(values))

    @property
    def limited(self) -> Limited | None:
        limited: Limited | None = self.results.limit
        return limited

    @cached_property
    def outlook(self) -> Outlook | None:
        """The payments of the coming weeks, if the plan has dates."""
        if "pay_date" not in self.usual_results():
            return None
        return cash_outlook(self.items, self.results, self.reading.suppliers[0])

    def over_credit_limit(self) -> list[str]:
        """A sentence for each supplier that will be owed more than it allows."""
        if not (self.items.is_given("supplier_credit_limit") and (outlook := self.outlook)):
            return []
        first_weeks = dict(reversed(outlook.over_limit()))
        return [
            f"{self.reading.suppliers[1][supplier]} will be owed up to "
            f"{outlook.most_owed[supplier].max():,.0f}, over its credit limit of "
            f"{outlook.credit_limits[supplier]:,.0f}, first in the week from "
            f"{self.items.today + datetime.timedelta(7 * week)}."
            for supplier, week in sorted(first_weeks.items(), key=lambda each: each[::-1])
        ]

    def place(self, item: int, problem: Problem) -> str:
        return self.table.place_of(item, problem.name)

    def message(self, item: int) -> str:
        parts = ((self.place(item, problem), problem.text) for problem in self.problems.of(item))
        return " ".join(f"{place}: {text}" if place else text for place, text in parts)

    def cells(self, name: str) -> list[Cell]:
        """One result for every item; None where an item does not have it."""
        column = self.results[name]
        if name in TEXT_RESULTS or column.dtype == object:
            return [text or None for text in column]
        cells: Any = (column == 1 if name == "discount_taken" else column).astype(object)
        cells[np.isnan(column)] = None
        return list(cells)

    def usual_results(self, discriminants: bool = False) -> list[str]:
        """The results that a table shows unless it is asked for others."""
        items = self.items
        needless = {
            *(() if items.has_terms else TERMS_RESULTS),
            *(() if items.offers is not None else OFFER_RESULTS),
            *(() if items.is_given("current_order") else ("saving_vs_current",)),
            *DISCRIMINANTS,
        }
        for model in set(self.results["model"]) - {""} if discriminants else ():
            needless -= set(CARDS[model].discriminants)
        knows_today = items.is_given("lead_time") and items.is_given("on_hand")
        extras = [
            *(REORDER_RESULTS if items.is_given("lead_time") else ()),
            *(TODAY_RESULTS if knows_today else ()),
            *(JOINT_RESULTS if items.is_given("supplier_order_cost") else ()),
            *(name for n, _ in enumerate(items.what_ifs, 1) for name in what_if_results(n)),
            *(FORECAST_RESULTS if items.forecast else ()),
            *(SUPPLIER_RESULTS if knows_today and self.results.supplier_orders else ()),
            *(DATE_RESULTS if knows_today and items.is_dated else ()),
            *(CAPITAL_RESULTS if items.is_given(CAPITAL_LIMIT) else ()),
        ]
        return [name for name in RESULTS if name not in needless] + extras


def plan_table(
    table: Table, settings: Mapping[str, Setting], wanted: Collection[str] = USUAL
) -> Planned:
    """Plans every item. Results that cost time are left empty unless they are `wanted`."""
    what_ifs, reading = read_what_ifs(settings.values()), Reading(table, settings)
    items = reading.items
    if what_ifs:  # One of them may bring in joint orders.
        is_joint = any(each.name == "supplier_order_cost" for each in what_ifs)
        suppliers = reading.suppliers[0] if is_joint else items.suppliers
        items = replace(items, what_ifs=what_ifs, suppliers=suppliers)
    try:
        planned = Planned(reading, *plan(items, wanted))
    except MissingParameters as missing:
        raise missing_columns(table, missing.wanted) from None
    if forecast := planned.items.forecast:
        rows, spread = (
            planned.items.is_forecast,
            np.sqrt(forecast.variance(forecast.period) / forecast.period),
        )
        reading.show("demand", planned.items.own["demand"], rows)
        own_spread = np.asarray(items.history and items.history.own_spread)
        reading.show("demand_sd", np.where(forecast.yearly > 0, spread, np.nan), rows & ~own_spread)
    planned.results["status"] = status = np.empty(reading.count, object)
    status.fill("ok")
    for item in planned.problems.by_item:
        status[item] = "error" if planned.problems.failed[item] else "warning"
        planned.results["message"][item] = planned.message(item)
    return planned
