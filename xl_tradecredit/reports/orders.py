"""The Orders sheet, on which the buyer checks and changes today's order to each supplier."""

from itertools import pairwise
from math import inf
from typing import Any

import numpy as np
import openpyxl
from openpyxl.worksheet.datavalidation import DataValidation

from ..cells import Cell, column_letters
from ..errors import counted
from ..files.cell_writer import Computed
from ..pipeline import Planned
from ..planning.dates import dates_after
from ..planning.outflow import Outflow
from ..planning.reordering import whole_orders
from ..solver.numerics import Codes, Floats
from ..solver.parameters import DAYS_PER_YEAR
from ..tables.order_sheet import MINIMUM, NO_SUPPLIER, ORDER_DATE, Title
from .order_notes import payment_notes, quantity_notes
from .rows import TEXT, Rows, Streamed
from .style import DATE, MONEY, Page

_WHOLE = "#,##0"
_COLUMNS = {
    Title.SUPPLIER: (20, TEXT),
    Title.CODE: (13, TEXT),
    Title.DESCRIPTION: (28, TEXT),
    Title.SUPPLIER_CODE: (12, TEXT),
    Title.QUANTITY: (10, "General"),
    Title.UNIT_COST: (11, "#,##0.00##"),
    "Value": (13, f'{MONEY};-{MONEY};"–"'),
    "When": (13, TEXT),
    "Usual order": (9, "General"),
    "In stock": (9, _WHOLE),
    "On order": (9, _WHOLE),
    "Expected sales": (10, _WHOLE),
    "Runs out": (12, DATE),
    Title.ARRIVES: (15, DATE),
    "Note": (44, TEXT),
    Title.PACK: (7, "General"),
    Title.LEAST: (10, "General"),
    "When to pay, and why": (44, TEXT),
}
_PLACES = {title: n for n, title in enumerate(_COLUMNS)}
_QUANTITY, _COST, _VALUE = (
    column_letters(_PLACES[each]) for each in (Title.QUANTITY, Title.UNIT_COST, "Value")
)


def add_orders(book: openpyxl.Workbook, planned: Planned) -> Streamed:
    page = Page(book, "Orders", [width for width, _ in _COLUMNS.values()])
    page.line("Orders", "title")
    page.line(ORDER_DATE, "strong")
    page.put(2, planned.items.today, "strong", DATE, "left")
    page.paragraph(_introduction(planned), _PLACES["Note"], "quiet")
    page.column_headings({str(title): each == TEXT for title, (_, each) in _COLUMNS.items()})
    page.sheet.freeze_panes = f"D{page.row + 1}"
    rows = Rows(page, [each for _, each in _COLUMNS.values()], [_PLACES[Title.QUANTITY]])
    _Orders(planned, rows).add_all()
    check = DataValidation(
        "decimal",
        operator="greaterThanOrEqual",
        formula1="0",
        allow_blank=True,
        showErrorMessage=True,
    )
    check.error = "Type a number of units, or 0 to leave the item out."
    check.add(f"{_QUANTITY}{rows.first_row + 1}:{_QUANTITY}{page.row}")
    page.sheet.add_data_validation(check)
    page.sheet.print_area = f"A1:{column_letters(_PLACES['Note'])}{page.row}"
    return rows.streamed()


def _introduction(planned: Planned) -> str:
    parts = [
        "Type over any yellow quantity, save, and run xl-tradecredit orders to write the purchase "
        "orders. Expected sales are those until the order after this one could arrive. Values are "
        "before any discount for paying early."
    ]
    if planned.count_with("order_now") < planned.chosen.sum():
        parts.append('"Each cycle" marks the items that lack a lead time or a stock figure.')
    if planned.count_with("supplier_cycle_days") and not planned.items.is_given("review_period"):
        parts.append(
            "Without a review_period, joint orders assume that today is the supplier's order day."
        )
    if errors := planned.count("error"):
        parts.append(f"NOT LISTED: {counted(errors, 'row')} with an error. See Needs attention.")
    if cautions := planned.cautions():
        parts.append(
            f"BEFORE YOU ORDER, read the {counted(len(cautions), 'warning')} on the Summary sheet."
        )
    return " ".join(parts)


class _Orders:
    def __init__(self, planned: Planned, rows: Rows) -> None:
        self.planned, self.rows = planned, rows
        self.suppliers, names = planned.reading.suppliers
        self.names = [*names, NO_SUPPLIER]
        self.quantity = np.nan_to_num(planned.results["order_now"])
        self.value = self.quantity * planned.items.given("unit_cost")

    def add_all(self) -> None:
        items, first = self._most_urgent_first(), self.rows.page.row + 1
        columns, suppliers = self._columns(items), self.suppliers[items]
        starts = np.flatnonzero(np.diff(suppliers, prepend=np.nan)).tolist()
        for start, end in pairwise([*starts, len(items)]):
            own, top = items[start:end], self.rows.page.row + 1
            lines = [column[start:end] for column in columns]
            values = [
                Computed(f"{_QUANTITY}{row}*{_COST}{row}", value)
                for row, value in enumerate(self.value[own].tolist(), top)
            ]
            lines.insert(_PLACES["Value"], values)
            self.rows.extend(lines)
            self._add_subtotal(int(suppliers[start]), own, top)
            self.rows.add()
        last = max(self.rows.page.row, first)
        formula = f'SUMIF({_QUANTITY}{first}:{_QUANTITY}{last},">0",{_VALUE}{first}:{_VALUE}{last})'
        self._add_total(
            "Total", Computed(formula if items.size else "0", float(self.value[items].sum()))
        )

    def _most_urgent_first(self) -> Codes:
        results, items = self.planned.results, np.flatnonzero(self.planned.chosen)
        kind = np.select([self.quantity > 0, results["order_now"] == 0], [0, 1], 2)
        spare = results["days_to_run_out"] - self.planned.items.given("lead_time") * DAYS_PER_YEAR
        urgency = np.choose(kind, [spare, results["days_until_order"], results["cycle_days"]])
        items = items[np.lexsort((urgency[items], kind[items]))]
        _, firsts, places = np.unique(self.suppliers[items], return_index=True, return_inverse=True)
        return np.asarray(items[np.argsort(firsts[places], kind="stable")])

    def _add_subtotal(self, supplier: int, items: Codes, top: int) -> None:
        results, total, row = (
            self.planned.results,
            float(self.value[items].sum()),
            self.rows.page.row + 1,
        )
        days = np.fmax.reduce(results["supplier_cycle_days"][items])
        cycle = "" if np.isnan(days) else f"One joint order every {counted(int(days), 'day')}."
        self._add_total(
            "Subtotal", Computed(f"SUM({_VALUE}{top}:{_VALUE}{row - 1})", total), note=cycle
        )
        if not (terms := results.supplier_orders) or supplier < 0:
            return
        minimum, freight, free_from, holding = (float(each[supplier]) for each in terms)
        weighing = f"; holding a top-up to avoid it costs {holding:,.2f}" if holding >= 0 else ""
        for label, amount, note in (
            (MINIMUM, minimum, "The Value column shows any shortfall."),
            (
                "Free freight from",
                free_from,
                f"Freight is {freight:,.2f}{weighing}." if freight > 0 else "",
            ),
        ):
            if amount > 0:
                subtotal, limit = f"{_VALUE}{row}", f"{_COST}{self.rows.page.row + 1}"
                missing = Computed(
                    f"IF({subtotal}>0,MAX({limit}-{subtotal},0),0)",
                    max(amount - total, 0.0) if total > 0 else 0.0,
                )
                self._add_total(label, missing, amount, note)

    def _add_total(self, label: str, value: Computed, limit: Cell = None, note: str = "") -> None:
        cells: dict[str, Any] = {
            Title.DESCRIPTION: label,
            Title.UNIT_COST: limit,
            "Value": value,
            "When": note,
        }
        self.rows.add(*map(cells.get, _COLUMNS), look="total")

    def _columns(self, items: Codes) -> list[list[Any]]:
        """All but the value."""
        planned, results, given = self.planned, self.planned.results, self.planned.items.given

        def cells(figures: Floats) -> list[Cell]:
            own = np.broadcast_to(figures, planned.items.count)[items]
            return [None if number != number else number for number in own.tolist()]

        def dates(days: Floats) -> list[Cell]:
            return list(
                dates_after(planned.items.today, np.broadcast_to(days, planned.items.count)[items])
            )

        usual, pack, least = whole_orders(results), given("pack_size"), given("min_order")
        quantity = np.where(self.quantity > 0, self.quantity, usual)
        with np.errstate(all="ignore"):
            expected = Outflow.of(planned.items, results).expected(results["exposed"])
        return [
            [self.names[supplier] for supplier in self.suppliers[items].tolist()],
            *planned.table.identities(items.tolist()),
            cells(self.quantity),
            cells(given("unit_cost")),
            list(map(_when, cells(results["order_now"]), cells(results["days_until_order"]))),
            cells(usual),
            cells(given("on_hand")),
            cells(np.where(given("on_order") > 0, given("on_order"), np.nan)),
            cells(expected),
            dates(np.floor(np.round(results["days_to_run_out"], 6))),
            dates(np.rint(given("lead_time") * DAYS_PER_YEAR)),
            quantity_notes(planned, quantity)[items].tolist(),
            cells(np.where(pack == 1, np.nan, pack)),
            cells(np.where(least > 0, least, np.nan)),
            payment_notes(planned, quantity)[items].tolist(),
        ]


def _when(order_now: Any, days: Any) -> str:
    if order_now is None:
        return "Each cycle"
    if order_now:
        return "Today"
    if not days < inf:
        return "Later"
    return f"In {counted(whole, 'day')}" if (whole := int(round(days, 6))) else "Within a day"
