"""Each item's best order, with the better way to pay for it."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from ..items import Items, at
from ..problems import NO_ANSWER, OUT_OF_RANGE
from ..results import DISCRIMINANTS
from ..solver import complaints
from ..solver.equations import Equations
from ..solver.optimum import (
    Columns,
    Verdict,
    by_rule,
    case_names,
    discriminants,
    optimum,
)
from ..solver.parameters import DAYS_PER_YEAR
from .batch import Batch, limits_in
from .leftover import on_cycle
from .model_choice import model_names
from .plans import Plans
from .savings import saving, savings

_TERMS_THAT_APPLIED = ("credit_threshold", "deferred_share", "discount", "implied_rate")


def best_orders(items: Items, batches: list[Batch], wanted: Collection[str]) -> Plans:
    plans = Plans(items.problems)
    plans["model"] = model_names(items)
    for batch in batches:
        enter_best_orders(plans, batch, wanted)
    return plans


def enter_best_orders(plans: Plans, batch: Batch, wanted: Collection[str]) -> None:
    best = paid_best(batch)
    if any(name in wanted for name in batch.model.card.discriminants):
        paid = batch.paying_early(best.get("discount_taken") == 1)
        best |= paid.run(lambda equations, _: discriminants(equations))
    if batch.method == "exact":
        best |= savings(batch, best, wanted)
    record(plans, batch, best)


def paid_best(batch: Batch) -> Columns:
    """The better of paying on the net day and paying early, each with its own best order."""
    on_net_day, offered = solved(batch), batch.values.get("discount", 0) > 0
    if not np.count_nonzero(offered):
        return on_net_day
    early = _paid_early(batch, offered)
    # If either way of paying has no answer, the two cannot be compared.
    is_better = (saving(early, on_net_day) > 0) | (early["verdict"] != Verdict.SOLVED)
    taken = np.logical_and(offered, batch.values.get("pays_early", is_better))
    best = {name: np.where(taken, early[name], late) for name, late in on_net_day.items()}
    return best | {"discount_taken": np.where(offered, taken, np.nan)}


def _paid_early(batch: Batch, offered: Any) -> Columns:
    """Only the items that are offered a discount are solved. Ignore the others' figures."""
    if offered.all():
        return solved(batch.paying_early(True))
    figures, places = solved(batch.part(offered).paying_early(True)), np.cumsum(offered) - 1
    return {name: at(np.asarray(each), places) for name, each in figures.items()}


def solved(batch: Batch) -> Columns:
    def decide(equations: Equations, block: Mapping[str, Any]) -> Columns:
        if equations.card.decision in block:
            return on_cycle(equations, block)
        if batch.method == "paper":
            return by_rule(equations)
        return optimum(equations, limits_in(block))

    period = batch.values.get("credit_period", np.nan)
    return batch.run(decide) | {"pay_day": np.round(period * DAYS_PER_YEAR, 9)}


def record(plans: Plans, batch: Batch, figures: Columns) -> None:
    """Enters a batch's figures, and the reason for each item that has none."""
    plans.batches.append(batch)
    rows, values = batch.rows, batch.values
    columns = figures | {name: values[name] for name in _TERMS_THAT_APPLIED if name in values}
    columns["case"] = case_names(batch.model, figures)
    verdict = columns.pop("verdict")
    picked = slice(None) if rows.size == plans.problems.failed.size else rows
    plans.enter(picked, dict(columns))
    if not np.count_nonzero(verdict):
        return
    verdict = np.broadcast_to(verdict, rows.shape)
    for index in np.flatnonzero(verdict).tolist():
        item = {name: float(at(value, index)) for name, value in values.items()}
        error = NO_ANSWER if verdict[index] == Verdict.NO_RULE else OUT_OF_RANGE
        text = complaints.unsolved(verdict[index], batch.model, item)
        plans.problems.add(int(rows[index]), "", text, error)
    for name in columns.keys() - DISCRIMINANTS:
        plans[name][rows[verdict != 0]] = "" if name == "case" else np.nan
