"""Solves the items of one model: the best way to pay, the order, and what it saves."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np

from ..models import solver
from ..models.blocks import in_blocks
from ..models.catalogue import Card
from ..models.equations import Equations
from ..models.numerics import gap
from ..models.parameters import DAYS_PER_YEAR, LIMITS
from ..models.solver import Columns, Verdict


class Batch:
    """`values` are checked and complete. They may add `current_order`, `discount` and its days."""

    def __init__(self, card: Card, values: dict[str, Any], method: str) -> None:
        self.card, self.values, self.method = card, values, method

    def _run(
        self, solve: Callable[[Equations, Mapping[str, Any]], Columns], **changes: Any
    ) -> Columns:
        return in_blocks(self.card.model, self.values | changes, solve)

    def _optimum(self, items: Equations, block: Mapping[str, Any]) -> Columns:
        if self.card.decision in block:
            return solver.at_decision(items, block[self.card.decision])
        if self.method == "paper":
            return solver.by_rule(items)
        return solver.optimum(items, _limits(block))

    def solve(self, wanted: Collection[str]) -> Columns:
        best = self._run(self._optimum)
        if "credit_period" in self.values:
            best["pay_day"] = np.round(self.values["credit_period"] * DAYS_PER_YEAR, 9)
        if "discount" in self.values:
            best = self._or_paying_early(best)
        if any(name in wanted for name in self.card.discriminants):
            paid = (
                self._early_values(best["discount_taken"] == 1) if "discount" in self.values else {}
            )
            best |= self._run(lambda items, _: solver.discriminants(items), **paid)
        if self.method == "exact":
            if "saving_vs_eoq" in wanted and "demand" in self.values:
                best["saving_vs_eoq"] = saving(best, self._run(_classic_eoq))
            if "saving_vs_current" in wanted and "current_order" in self.values:
                best["saving_vs_current"] = saving(best, self._run(_current_order))
        return best

    def _early_values(self, early: Any) -> dict[str, Any]:
        """The parameters that change for the items that pay early."""
        values = self.values
        cost = values["unit_cost"] * np.where(early, 1 - values["discount"], 1)
        by_rate = values["holding_rate"] * cost
        return {
            "unit_cost": cost,
            "holding_cost": np.where(np.isnan(by_rate), values["holding_cost"], by_rate),
            "credit_period": np.where(early, values["discount_period"], values["credit_period"]),
        }

    def _or_paying_early(self, on_net_day: Columns) -> Columns:
        offered = self.values["discount"] > 0
        early = self._run(self._optimum, **self._early_values(offered))
        early["pay_day"] = np.round(self.values["discount_period"] * DAYS_PER_YEAR, 9)
        # If either way of paying has no answer, the two cannot be compared.
        unsolved = early["verdict"] != Verdict.SOLVED
        taken = offered & ((saving(early, on_net_day) > 0) | unsolved)
        best = {name: np.where(taken, early[name], late) for name, late in on_net_day.items()}
        return best | {"discount_taken": np.where(offered, taken, np.nan)}


def saving(plan: Columns, other: Columns) -> Any:
    """The gain in profit or, with no price, the fall in purchases plus cost."""
    outlay, other_outlay = (
        each["annual_purchases"] + each["annual_cost"] for each in (plan, other)
    )
    gain = gap(plan["annual_profit"], other["annual_profit"])
    return np.where(np.isnan(gain), gap(other_outlay, outlay), gain)


def _limits(block: Mapping[str, Any]) -> dict[str, Any]:
    return {name: block[name] for name in LIMITS if name in block}


def _classic_eoq(items: Equations, block: Mapping[str, Any]) -> Columns:
    carrying = block["holding_cost"] + block["unit_cost"] * block["interest_charged"]
    quantity = np.sqrt(2 * block["order_cost"] * block["demand"] / carrying)
    return solver.at_nearest(items, np.where(carrying > 0, quantity, np.nan), _limits(block))


def _current_order(items: Equations, block: Mapping[str, Any]) -> Columns:
    return solver.at_orderable(items, block["current_order"], _limits(block))
