"""The items that one model plans, ready for the solver."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..items import at
from ..solver.blocks import in_blocks
from ..solver.equations import Equations
from ..solver.numerics import Codes, Mask
from ..solver.optimum import Columns
from ..solver.parameters import LIMITS


@dataclass(frozen=True)
class Batch:
    model: type[Equations]
    rows: Codes
    values: dict[str, Any]
    """Checked and complete. They may add `current_order`, a `discount`, or a decision to price.
    With a decision, they may fix its `order_quantity`, and whether it `pays_early`."""
    method: str

    def run(self, solve: Callable[[Equations, Mapping[str, Any]], Columns]) -> Columns:
        return in_blocks(self.model, self.values, solve)

    def changed(self, **values: Any) -> "Batch":
        return replace(self, values=self.values | values)

    def part(self, picked: Any) -> "Batch":
        values = {name: at(value, picked) for name, value in self.values.items()}
        return replace(self, rows=np.atleast_1d(self.rows[picked]), values=values)

    def ways_to_pay(self) -> list["Batch"]:
        """On the net day and, if any item has a discount, early."""
        offered = self.values.get("discount", 0) > 0
        return [self, self.paying_early(offered)] if np.count_nonzero(offered) else [self]

    def paying_early(self, early: Any) -> "Batch":
        """With the discount taken by these items."""
        values = self.values
        if "discount" not in values:
            return self
        period = np.where(early, values["discount_period"], values["credit_period"])
        return self.cheaper(np.where(early, values["discount"], 0)).changed(credit_period=period)

    def cheaper(self, share: Any) -> "Batch":
        """With this share off the unit cost, which a holding rate follows."""
        cost = self.values["unit_cost"] * (1 - share)
        by_rate = self.values["holding_rate"] * cost
        holding = np.where(np.isnan(by_rate), self.values["holding_cost"], by_rate)
        return self.changed(unit_cost=cost, holding_cost=holding)


def parts_of(batches: list[Batch], where: Mask) -> list[Batch]:
    return [batch.part(mine) for batch in batches if (mine := where[batch.rows]).any()]


def limits_in(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: values[name] for name in LIMITS if name in values}
