"""Why an item has no plan, in words that Python's errors and the tables' messages share."""

from collections.abc import Mapping
from math import isfinite
from statistics import NormalDist

import numpy as np

from ..errors import listed
from .equations import Equations
from .optimum import Verdict
from .parameters import LIMITS, PARAMETERS, Kind, Parameter


def out_of_range(parameter: Parameter, shown: str, value: float) -> str:
    complaint = f"{parameter.name} is {shown}, but must be a finite number {parameter.valid_range}."
    if parameter.name == "service_level":
        return f"service_level is {shown}, {_no_service_level(value)}"
    if parameter.kind is Kind.SHARE and 1 < value <= 100 and "%" not in shown:
        return f"{complaint} For {value:g}%, write {value / 100:g}."
    if parameter.name == "demand" and value == 0:
        return f"{complaint} Correct it, or mark the item as discontinued."
    if parameter.left_out and parameter.positive:
        return f"{complaint} Correct it, or leave it out for {parameter.left_out}."
    return f"{complaint} Correct it."


def _no_service_level(value: float) -> str:
    if 1 < value < 6:
        return (
            f"which looks like a z value. Write {NormalDist().cdf(value):.2%}, "
            "or give it as safety_factor."
        )
    if value == 1:
        return "which no amount of stock can guarantee. Write less than 100%, such as 99%."
    return "but must be from 50% to below 100%. Write one such as 95%."


def rate_as_percent(name: str, value: float) -> str:
    return (
        f"{name} is {value:g}, which would be {value:.0%} a year. "
        f"For {value:g}%, write {value / 100:g}."
    )


def limit_beside_rule(name: str) -> str:
    return (
        f"The papers' rules do not support order limits. Leave {name} out, or use the method "
        '"exact".'
    )


def unsolved(verdict: int, model: type[Equations], item: Mapping[str, float]) -> str:
    """`item` holds one item's parameters and limits."""
    if verdict == Verdict.UNBOUNDED:
        return (
            "There is no finite optimum: every larger order does better. "
            "Check order_cost, holding_cost and interest_charged, or give a max_order."
        )
    if verdict == Verdict.NO_RULE:
        return 'The paper\'s rule has no answer for these values. Use the method "exact".'
    if verdict == Verdict.OVERFLOW:
        return "The figures are too large or too small to compute. Check the values' units."
    if verdict == Verdict.OUTSIDE:
        return (
            f"The decision is outside the model's range. {_span(model, item)}Choose a value in "
            "that range."
        )
    limits = [
        f"{name} {item[name]:g}{' years' if PARAMETERS[name].kind is Kind.PERIOD else ''}"
        for name in LIMITS
        if name in item and isfinite(item[name]) and item[name] > 0
    ]
    return f"No order meets {listed(limits)}. {_span(model, item)}Relax a limit."


def _span(model: type[Equations], item: Mapping[str, float]) -> str:
    """What the model itself allows, if that is not every order."""
    items = model.unchecked({name: np.float64(value) for name, value in item.items()})
    low, high = (np.asarray(end) for end in items.span())
    with np.errstate(all="ignore"):
        least, most = items.quantity(low), items.quantity(high)
    if np.isfinite(high):
        return (
            f"The model allows a {model.card.decision} from {low:g} to {high:g} years, "
            f"which is {least:g} to {most:g} units. "
        )
    if low > 0:
        return (
            f"The model needs a {model.card.decision} of {low:g} years ({least:g} units) or more. "
        )
    return ""
