"""Completes one model's parameters, and catches what is missing, at odds or suspicious."""

from typing import Any

import numpy as np

from ..cells import BAD_VALUE, as_text, is_blank
from ..errors import InputError, listed
from ..models import complaints
from ..models.catalogue import Card
from ..models.numerics import Mask
from ..models.parameters import LIMITS, PARAMETERS, Kind
from .choice import PARTICULAR, says_something
from .headings import how_to_map, near_miss
from .items import MISSING, Items, at

_SUSPICIOUS_RATE = 1
_SUSPICIOUS_HOLDING = 0.01


def complete(items: Items, card: Card, mine: Mask) -> dict[str, Any]:
    """The parameters and limits of the items that this model plans, with defaults filled in."""
    names = [*card.symbols, *(name for name in LIMITS if items.is_given(name))]
    if items.is_given(card.decision):
        _require(items, card.decision, mine & np.isnan(items.own[card.decision]))
    values = {name: items.given(name) for name in names}
    values["holding_cost"], values["holding_rate"] = _holding(items, values["unit_cost"], mine)
    for name in names:
        empty = np.isnan(values[name])
        if not np.count_nonzero(empty):
            continue
        if name in card.required:
            _require(items, name, mine & empty)
        else:
            values[name] = np.where(empty, PARAMETERS[name].default, values[name])
    _check_orderings(items, card, values, mine)
    if items.method == "paper":
        for name in LIMITS:
            limited = mine & says_something(name, values.pop(name, MISSING))
            items.problems.fail(limited, name, complaints.limit_beside_rule(name), BAD_VALUE)
    return values


def _holding(items: Items, unit_cost: Any, mine: Mask) -> tuple[Any, Any]:
    """The holding cost, and the rate where that gave it. The row outranks the settings."""
    if not items.is_given("holding_rate"):
        return items.given("holding_cost"), MISSING
    cost, rate = (items.own.get(name, MISSING) for name in ("holding_cost", "holding_rate"))
    neither = np.isnan(cost) & np.isnan(rate)
    cost = np.where(neither, items.shared.get("holding_cost", MISSING), cost)
    rate = np.where(neither, items.shared.get("holding_rate", MISSING), rate)
    items.problems.fail(
        mine & (np.abs(cost - rate * unit_cost) > 0.005 * cost),
        "holding_rate",
        lambda i: (
            f"holding_cost is {at(cost, i):g}, but holding_rate makes it "
            f"{at(rate * unit_cost, i):g}. Clear one of them."
        ),
    )
    return np.where(np.isnan(cost), rate * unit_cost, cost), np.where(np.isnan(cost), rate, np.nan)


def _require(items: Items, name: str, empty: Mask) -> None:
    names = ("holding_cost", "holding_rate") if name == "holding_cost" else (name,)
    if empty.all() and not any(map(items.is_given, names)):
        raise InputError(_missing_column(items, names))
    if name == "holding_cost":  # A rate without a unit cost is the unit cost's fault.
        empty = empty & np.isnan(items.given("holding_rate"))
    for each in names:
        empty[list(items.unreadable.get(each, ()))] = False
    text = f"{listed(names, 'or')} is empty. Fill it in."
    column = next((each for each in names if each in items.table.inputs), name)
    items.problems.fail(empty, column, text, BAD_VALUE)


def _missing_column(items: Items, names: tuple[str, ...]) -> str:
    table = items.table
    place = table.place(table.heading_line)
    start = f"{f'{place}: no' if place else 'No'} column gives {listed(names, 'or')}."
    for column in table.columns:
        if not column.heading and (name := near_miss(title := as_text(column.title))) in names:
            return f'{start} Did you mean "{title}"? {how_to_map(title, name)}.'
    return (
        f"{start} Add one, name it with --map HEADING={names[-1]}, "
        f"or give all rows one value with --set {names[-1]}=VALUE."
    )


def _check_orderings(items: Items, card: Card, values: dict[str, Any], mine: Mask) -> None:
    for order in card.orderings:
        smaller, larger = values[order.smaller], values[order.larger]
        broken = mine & ~items.problems.failed & order.broken(smaller, larger)
        for item in np.flatnonzero(broken).tolist():
            text = order.complaint(at(smaller, item), at(larger, item))
            items.problems.add(item, order.smaller, text)


def warn_of_slips(items: Items, card: Card, values: dict[str, Any], mine: Mask) -> None:
    warn = items.problems.warn
    cost, price, holding = values["unit_cost"], values["price"], values["holding_cost"]
    warn(
        mine & (price < cost),
        "price",
        lambda i: f"price {at(price, i):g} is below unit_cost {at(cost, i):g}. Check both.",
    )
    warn(
        mine & (holding < _SUSPICIOUS_HOLDING * cost) & np.isnan(values["holding_rate"]),
        "holding_cost",
        lambda i: (
            f"holding_cost {at(holding, i):g} is under 1% of unit_cost {at(cost, i):g}. "
            "If it is a rate, give it as holding_rate."
        ),
    )
    if "credit_period" in values:
        no_interest = values["interest_earned"] + values["interest_charged"] == 0
        warn(
            mine & no_interest & (values["credit_period"] > 0),
            "credit_period",
            "credit_period is worth nothing without an interest rate. "
            "Give interest_earned or interest_charged.",
        )
    for name, value in values.items():
        if PARAMETERS[name].kind is Kind.RATE:
            _warn_of_high_rate(items, name, value, mine)
    for name in PARTICULAR:
        if name in items.own and name not in card.symbols:
            text = f"The {card.name} model ignores {name}. Clear the cell, or choose another model."
            warn(mine & says_something(name, items.own[name]), name, text)


def _warn_of_high_rate(items: Items, name: str, rate: Any, mine: Mask) -> None:
    items.problems.warn(
        mine & (rate >= _SUSPICIOUS_RATE),
        name,
        lambda i: (
            f"{name} is {at(rate, i):.0%} a year. "
            f"If you meant {at(rate, i):g}%, write {at(rate, i) / 100:g}."
        ),
    )


def warn_of_near_misses(items: Items) -> None:
    for column in items.table.columns:
        title = as_text(column.title)
        name = None if column.heading or column.mapped else near_miss(title)
        if name and name not in items.table.inputs:
            text = (
                f'The column "{title}" is not read. Did you mean {name}? '
                f'{how_to_map(title, name)} or --map "{title}=ignore".'
            )
            filled = np.array([not is_blank(cell) for cell in column.cells], bool)
            items.problems.warn(filled, "", text)
