"""The top of a report's Summary: what to order, what will run out, what to chase, what is idle."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..errors import counted
from ..items import at
from ..pipeline import Planned
from ..planning.dates import dates_after
from ..planning.outflow import Outflow
from ..solver.numerics import Floats, Mask
from ..solver.parameters import DAYS_PER_YEAR
from ..tables.order_sheet import NO_SUPPLIER
from .style import DATE, MONEY, Page, shortened

_MOST_LINES = 12
_EXCESS_AFTER = 0.5
"""Years."""


@np.errstate(all="ignore")
def add_to_do(page: Page, planned: Planned) -> None:
    if not planned.count_with("order_now"):
        return
    _to_order(page, planned)
    _running_out(page, planned)
    _to_chase(page, planned)
    _over_credit_limit(page, planned)
    _idle_stock(page, planned)


def _to_order(page: Page, planned: Planned) -> None:
    count, total = planned.due_today()
    page.line("To order today, on the Orders sheet", "headline", gap=1)
    page.put(2, total, "headline", MONEY)
    page.put(3, f"for {counted(count, 'item')}", "quiet", align="left")
    suppliers, names = planned.reading.suppliers
    values = np.nan_to_num(planned.results["order_now"] * planned.items.given("unit_cost"))
    totals, lines = (np.bincount(suppliers + 1, each) for each in (values, values > 0))
    names = [NO_SUPPLIER, *names]
    for supplier in _largest(totals):
        _line(page, names[supplier], totals[supplier], MONEY, counted(int(lines[supplier]), "line"))
    _rest(page, totals > 0, "Orders")


def _running_out(page: Page, planned: Planned) -> None:
    results, lead_days = planned.results, planned.items.given("lead_time") * DAYS_PER_YEAR
    days = np.floor(np.round(results["days_to_run_out"], 6))
    is_short = np.round(results["days_to_run_out"] - lead_days, 6) < 0
    if is_short.any():
        page.headings("Will run out before a new order can arrive", "Runs out on", "")
    for item, name in _named(planned, _largest(is_short / (1 + days))):
        (date,) = dates_after(planned.items.today, days[[item]])
        _line(page, name, date, DATE, f"lead time {counted(round(at(lead_days, item)), 'day')}")
    _rest(page, is_short, "Orders")


def _to_chase(page: Page, planned: Planned) -> None:
    texts = planned.results["to_chase"]
    if (is_late := texts != "").any():
        page.headings("Orders to chase", "", "")
    for item, name in _named(planned, _largest(is_late / (1 + planned.results["days_to_run_out"]))):
        page.paragraph(f"{name}: {texts[item]}", 3)
    _rest(page, is_late, "Needs attention")


def _over_credit_limit(page: Page, planned: Planned) -> None:
    if sentences := planned.over_credit_limit():
        page.headings("Credit limits", "", "")
    for sentence in sentences[:_MOST_LINES]:
        page.paragraph(sentence, 3)
    _rest(page, np.ones(len(sentences), bool), "Cash")


def _idle_stock(page: Page, planned: Planned) -> None:
    results, given = planned.results, planned.items.given
    is_dead = results["not_ordered"] != ""
    soon_sold = Outflow.of(planned.items, results).expected(_EXCESS_AFTER)
    needed = np.maximum(soon_sold, results["reorder_point"] + results["order_quantity"])
    units = given("on_hand") - np.where(
        is_dead, 0, np.where(planned.chosen, np.ceil(needed), np.nan)
    )
    if (offers := planned.items.offers) is not None:  # Each of a dead item's offers has its stock.
        units[is_dead & (offers != np.arange(len(offers)))] = 0
    values = np.fmax(units * given("unit_cost"), 0)
    if not values.any():
        return
    page.headings("Excess stock (over six months' sales) and dead stock", "Value at cost", "")
    for item, name in _named(planned, _largest(values)):
        kind = "units of dead stock" if is_dead[item] else "units in excess"
        _line(page, name, values[item], MONEY, f"{units[item]:,g} {kind}")
    _rest(page, values > 0, "Plan")
    page.line("Total", "strong")
    page.put(2, float(values.sum()), "strong", MONEY)


def _largest(figures: Floats) -> list[int]:
    found = np.flatnonzero(figures > 0)
    return list(found[np.argsort(-figures[found], kind="stable")[:_MOST_LINES]].tolist())


def _named(planned: Planned, items: Sequence[int]) -> list[tuple[int, str]]:
    return list(zip(items, planned.table.names(items), strict=True))


def _line(page: Page, name: str, figure: Any, number_format: str, remark: str) -> None:
    page.line(f"• {shortened(name)}")  # Alone, a name such as "Price" would read as a setting.
    page.put(2, figure, number_format=number_format)
    page.put(3, remark, "quiet", align="left")


def _rest(page: Page, found: Mask, sheet: str) -> None:
    if (more := int(np.count_nonzero(found)) - _MOST_LINES) > 0:
        page.line(f"And {more:,} more, on the {sheet} sheet.", "quiet")
