"""The one path from a table of cells to a table of plans."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..cells import BAD_NUMBER, BAD_VALUE, NOT_AVAILABLE
from ..models import complaints, solver
from ..models.catalogue import Card
from ..models.numerics import Codes, Mask
from ..models.parameters import DAYS_PER_YEAR
from ..models.solver import Columns, Verdict
from . import checks
from .advice import advise
from .batch import Batch
from .choice import MODELS, choose_models
from .items import Items, at
from .offers import rank_offers
from .payment import Discounts, apply_terms
from .results import DISCRIMINANTS, OFFER_RESULTS, RESULTS, TERMS_RESULTS
from .table import Setting, Table


@dataclass
class Planned:
    """Every result is an array: NaN or empty text where an item does not have it."""

    items: Items
    results: Columns

    @property
    def chosen(self) -> Mask:
        """The items that count in totals: those planned, less the offers that lose."""
        return np.asarray(self.results["rank"] == 1)

    def total(self, name: str) -> float:
        return float(np.nansum(self.results[name][self.chosen]))

    def count_with(self, name: str) -> int:
        """How many of the items in a total have that result."""
        return int(np.count_nonzero(self.chosen & ~np.isnan(self.results[name])))

    def count(self, status: str) -> int:
        return int(np.count_nonzero(self.results["status"] == status))

    def usual_results(self, discriminants: bool = False) -> list[str]:
        """The results that a table shows unless it is asked for others."""
        given = self.items.is_given
        needless = {
            *(() if given("terms") else TERMS_RESULTS),
            *(() if given("choose_by") else OFFER_RESULTS),
            *(() if given("current_order") else ("saving_vs_current",)),
            *DISCRIMINANTS,
        }
        if discriminants:
            used = set(self.results["model"])
            needless -= {
                name for card in MODELS if card.name in used for name in card.discriminants
            }
        return [name for name in RESULTS if name not in needless]


USUAL = frozenset(RESULTS) - frozenset(DISCRIMINANTS)


def plan_table(
    table: Table, settings: Mapping[str, Setting], wanted: Collection[str] = USUAL
) -> Planned:
    """Plans every item. Results that cost time are left empty unless they are `wanted`."""
    items = Items(table, settings)
    models = choose_models(items)
    discounts = apply_terms(items, models)
    results = _Results(items.count)
    for position, card in enumerate(MODELS):
        if np.count_nonzero(mine := models == position):
            with np.errstate(all="ignore"):
                _plan_model(items, card, mine, discounts, wanted, results)
    results["rank"], results["extra_cost"] = rank_offers(items, results)
    if "advice" in wanted:
        results["advice"] = advise(items, results)
    checks.warn_of_near_misses(items)
    _add_verdicts(items, models, results)
    return Planned(items, results)


class _Results(dict[str, Any]):
    """Makes each column when it is first used."""

    def __init__(self, count: int) -> None:
        self.count = count

    def __missing__(self, name: str) -> Any:
        is_text = name in ("case", "advice", "message")
        self[name] = column = np.empty(self.count, object if is_text else float)
        column.fill("" if is_text else np.nan)
        return column


def _plan_model(
    items: Items,
    card: Card,
    mine: Mask,
    discounts: Discounts | None,
    wanted: Collection[str],
    results: Columns,
) -> None:
    values = checks.complete(items, card, mine)
    extras = {n: items.given(n) for n in ("current_order", card.decision) if items.is_given(n)}
    if discounts and "credit_period" in values and (discounts.share > 0).any():
        extras |= {"discount": discounts.share, "discount_period": discounts.days / DAYS_PER_YEAR}
        _check_early_day(items, card, values, extras["discount_period"], mine)
    rows = np.flatnonzero(mine & ~items.problems.failed)
    if not rows.size:
        return
    # One item runs several times faster as plain numbers than as arrays.
    picked = rows[0] if rows.size == 1 else slice(None) if rows.size == items.count else rows
    batch = {name: at(value, picked) for name, value in (values | extras).items()}
    columns = Batch(card, batch, items.method).solve(wanted)

    columns["case"] = solver.case_names(card.model, columns)
    verdict = columns.pop("verdict")
    if "credit_threshold" in batch:
        columns["credit_threshold"] = batch["credit_threshold"]
    if discounts and "discount" in batch:
        columns |= {"discount": batch["discount"], "implied_rate": discounts.implied_rate[picked]}
    for name, column in columns.items():
        results[name][picked] = column
    if verdict.any():
        verdict = np.broadcast_to(verdict, rows.shape)
        for index in np.flatnonzero(verdict).tolist():
            item = {name: float(at(value, index)) for name, value in batch.items()}
            error = NOT_AVAILABLE if verdict[index] == Verdict.NO_RULE else BAD_NUMBER
            items.problems.add(
                rows[index], "", complaints.unsolved(verdict[index], card, item), error
            )
        for name in columns.keys() - DISCRIMINANTS:
            results[name][rows[verdict != 0]] = "" if name == "case" else np.nan
    checks.warn_of_slips(items, card, values, mine)


def _check_early_day(items: Items, card: Card, values: Columns, early: Any, mine: Mask) -> None:
    for order in card.orderings:
        if order.larger == "credit_period":
            items.problems.fail(
                mine & order.broken(values[order.smaller], early),
                "terms",
                f"The discount in terms ends before {order.smaller} does, which the {card.name} "
                "model cannot express. Shorten that period, or give net terms.",
                BAD_VALUE,
            )


def _add_verdicts(items: Items, models: Codes, results: Columns) -> None:
    results["model"] = np.array([*(card.name for card in MODELS), ""], object)[models]
    results["status"] = status = np.empty(items.count, object)
    status.fill("ok")
    problems, messages = items.problems, results["message"]
    for item in problems.by_item:
        status[item] = "error" if problems.failed[item] else "warning"
        messages[item] = problems.message(item)
