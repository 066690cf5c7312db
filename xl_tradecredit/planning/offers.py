"""Ranks rows that are rival offers for one item."""

import numpy as np

from ..cells import as_text
from ..errors import InputError, listed
from ..models.numerics import Codes, Floats, gap
from ..models.solver import Columns
from .headings import key
from .items import Items


def rank_offers(items: Items, results: Columns) -> tuple[Floats, Floats]:
    """Each item's rank, and what it costs above the best. Of equals, the first ranks higher."""
    rank, extra = np.full((2, items.count), np.nan)
    planned = np.flatnonzero(~items.problems.failed)
    if "choose_by" not in items.settings:
        rank[planned], extra[planned] = 1, 0
        return rank, extra
    groups = _groups(items)[planned]
    profit = results["annual_profit"][planned]
    outlay = (results["annual_purchases"] + results["annual_cost"])[planned]
    unpriced = np.isin(groups, groups[np.isnan(profit)])
    loss = np.where(unpriced, outlay, -profit)
    order = np.lexsort((loss, groups))
    first = np.searchsorted(groups[order], groups[order])
    rank[planned[order]] = np.arange(len(order)) - first + 1
    extra[planned[order]] = gap(loss[order], loss[order][first])

    demand = np.broadcast_to(items.given("demand"), items.count)[planned][order]
    differs = np.zeros(items.count, bool)
    differs[planned[order]] = np.abs(demand - demand[first]) > 0
    text = "demand differs from that of the best rival offer. Give rival offers the same demand."
    items.problems.warn(differs, "demand", text)
    return rank, extra


def _groups(items: Items) -> Codes:
    """Rows that share a value share a number. A row with none stands alone."""
    setting, columns = items.settings["choose_by"], items.table.columns
    column = next((c for c in columns if key(c.title) == key(setting.cell)), None)
    if column is None:
        headings = listed([as_text(column.title) for column in columns], "or")
        raise InputError(f'{setting.place}: no column is headed "{setting.cell}". Use {headings}.')
    firsts: dict[str, int] = {}
    texts = [as_text(cell).strip().lower() for cell in column.cells]
    if any(texts):
        alone = f"{column.title} is empty, so this row has no rival offers. Fill it in if it has."
        items.problems.warn(np.array([not text for text in texts]), "", alone)
    return np.array(
        [firsts.setdefault(text, n) if text else n for n, text in enumerate(texts)], int
    )
