"""A report's first sheet: what to do, what is saved, what it costs, and how the input was read."""

import numpy as np
import openpyxl
from openpyxl.worksheet.pagebreak import Break

from .. import __version__
from ..errors import counted
from ..pipeline import Planned
from .charts import ranking_chart
from .input_record import describe_input, list_settings
from .style import DATE, MONEY, Page, shortened
from .to_do import add_to_do

TOTALS = {
    "annual_ordering": "Ordering",
    "annual_holding": "Holding",
    "annual_decay": "Decay",
    "annual_shortage": "Shortage",
    "annual_interest_paid": "Interest paid",
    "annual_interest_received": "Less interest received",
    "annual_cost": "Annual cost",
    "annual_purchases": "Purchases",
    "annual_profit": "Profit",
    "annual_safety_cost": "Cost of safety stock, not counted above",
}
_TOP_SAVERS, _TOP_COSTS = 5, 10


def add_summary(book: openpyxl.Workbook, planned: Planned, source: str) -> None:
    page = Page(book, "Summary", [56, 20, 26, 2, *[11] * 9])
    page.line("Order plan", "title")
    page.put(2, planned.items.today, "headline", DATE)
    tally = (counted(planned.count(status), status) for status in ("warning", "error"))
    planned_count = planned.items.count - planned.count("error")
    page.line(
        f"{source}: {planned_count:,} of {counted(planned.items.count, 'row')} planned, "
        f"{', '.join(tally)}. Made by xl-tradecredit {__version__}.",
        "quiet",
    )
    for caution in planned.cautions():
        page.paragraph(caution, 3, "alert")
    add_to_do(page, planned)
    top = page.row + 2
    _savings(page, planned)
    if limited := planned.limited:
        page.line("What the working capital limit costs a year", "headline", gap=1)
        page.put(2, limited.cost, "headline", MONEY)
        page.put(3, "see its own sheet", "quiet", align="left")
    _totals(page, planned)
    _costliest(page, planned, top)
    page.sheet.row_breaks.append(Break(id=page.row + 1))
    list_settings(page, planned)
    describe_input(page, planned)


def _largest(
    planned: Planned, name: str, count: int, least: float = -np.inf
) -> list[tuple[str, float]]:
    values = planned.results[name]
    eligible = np.flatnonzero(planned.chosen & (values > least))
    top = eligible[np.argsort(-values[eligible], kind="stable")[:count]].tolist()
    labels = zip(top, planned.table.names(top), strict=True)
    return [
        (shortened(f"{rank}. {label}"), float(values[item]))
        for rank, (item, label) in enumerate(labels, 1)
    ]


def _savings(page: Page, planned: Planned) -> None:
    page.row += 1
    savings = planned.savings()
    for saving in savings:
        page.line(f"Saving a year against {saving.against}", "headline")
        page.put(2, saving.total, "headline", MONEY)
        page.put(
            3, f"over {counted(planned.count_with(saving.name), 'item')}", "quiet", align="left"
        )
        parts = {"from paying early": saving.early, "from order quantities": saving.quantity}
        for label, part in parts.items() if saving.early else ():
            page.line(f"    {label}")
            page.put(2, part, number_format=MONEY)
    if savings and (savers := _largest(planned, savings[0].name, _TOP_SAVERS, least=0.005)):
        page.headings(
            "Items that save most", "Saving a year", "Share of the saving", numbers=range(2, 4)
        )
        for label, amount in savers:
            page.line(label)
            page.put(2, amount, number_format=MONEY)
            page.put(3, amount / savings[0].total if savings[0].total else None, number_format="0%")


def _totals(page: Page, planned: Planned) -> None:
    chosen = int(planned.chosen.sum())
    kind = "chosen offer" if planned.items.offers is not None else "item"
    page.headings(f"Totals for {counted(chosen, kind)}", "A year", "")
    for name, label in TOTALS.items():
        total, count = planned.total(name), planned.count_with(name)
        if total or name == "annual_cost":
            look = "strong" if name == "annual_cost" else "plain"
            page.line(label, look)
            page.put(2, total, look, MONEY)
            if count < chosen:
                page.put(3, f"of the {count:,} that have one", "quiet", align="left")


def _costliest(page: Page, planned: Planned, top: int) -> None:
    costliest = _largest(planned, "annual_cost", _TOP_COSTS)
    if not costliest:
        return
    page.headings("Costliest items", "Annual cost", "")
    first = page.row + 1
    for label, cost in costliest:
        page.line(label)
        page.put(2, cost, number_format=MONEY)
    add_cost_chart(page, first, top)


def add_cost_chart(page: Page, first: int, top: int = 4) -> None:
    """Of the rows from the first to the page's last. It stands beside the row `top`."""
    chart = ranking_chart(page, "Costliest items: annual cost", range(first, page.row + 1), 2)
    chart.width, chart.height = 19, 11.5
    page.sheet.add_chart(chart, f"E{top}")
    page.row = max(page.row, top + 23)
