"""Works stock that is spoken for, currencies, purchase units and discounts into the items' figures.

The user's own column stays as it is. Ours is added after the results, as "unit_cost (used)".
"""

from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import isnan
from typing import Any

import numpy as np

from ...cells import as_text
from ...errors import InputError, listed
from ...solver.numerics import Floats
from ...solver.parameters import DAYS_PER_YEAR, QUOTE_INPUTS
from ..column import NOWHERE, Column, Origin, titles_of
from ..parse.headings import NAMES, USED, Heading
from ..parse.terms import Terms, read_terms
from ..settings import Setting
from ..setup import COUNTED, ColumnSetup
from ..table import Table
from .derived import UNUSABLE, cells_under
from .grouping import is_money
from .items import Reading
from .period_columns import period_named
from .rows import Fault, Rows


def with_net_figures(table: Table, settings: Mapping[str, Setting]) -> Table:
    less = [
        c for c in table.with_role("less") if not (table.with_role("period") and period_named(c))
    ]
    currency = table.first_with("currency")
    by_value = [c for c in table.extras.values() if c.role == "discontinued" and c.setup.values]
    is_quoted = any(name in table.extras or name in settings for name in QUOTE_INPUTS)
    if not (less or by_value or is_quoted or (currency and currency.setup.values is not None)):
        return table
    net = _Net(Rows(table, settings), settings)
    for column in by_value:
        assert column.extra
        net.change(
            column.extra.name,
            net.rows.counts_as(column),
            f"read from {column.quoted}",
            is_new=True,
        )
    if less:
        net.subtract(less)
    if currency and currency.setup.values is not None:
        net.convert(currency)
    if is_quoted:
        net.to_stock_units()
        net.take_trade_discount()
        net.spell_terms()
    return net.finished()


class _Net:
    def __init__(self, rows: Rows, settings: Mapping[str, Setting]) -> None:
        self.rows, self.table, self.count = rows, rows.table, len(rows.table.lines)
        self.reading = Reading(self.table, settings)
        self.values: dict[str, Any] = {}
        self.faults: dict[str, dict[int, Fault]] = defaultdict(dict)
        self.reasons: dict[str, list[str]] = defaultdict(list)

    def given(self, name: str) -> Floats:
        """As it now stands: changed, else the row's own, else the setting, else NaN."""
        if name in self.values:
            return np.array(self.values[name])
        own = self.reading.own.get(name, np.full(self.count, np.nan))
        return np.where(np.isnan(own), self.reading.shared.get(name, np.nan), own)

    def faults_of(self, name: str) -> dict[int, Fault]:
        texts = self.reading.fault_texts(name)
        return {item: (self.table.place_of(item, name), text) for item, text in texts.items()}

    def change(
        self,
        name: str,
        values: Any,
        reason: str,
        faults: Mapping[int, Fault] = {},
        is_new: bool = False,
    ) -> None:
        if not (faults or is_new) and np.array_equal(values, self.given(name), equal_nan=True):
            return
        self.faults[name] |= {**faults, **({} if is_new else self.faults_of(name))}
        self.values[name] = values
        self.reasons[name].append(reason)

    def subtract(self, columns: list[Column]) -> None:
        name = next((each for each in COUNTED.values() if each in self.table.extras), "")
        if not name:
            raise InputError(
                f"{columns[0].setup.place}: there is nothing to subtract {columns[0].quoted} from. "
                "Give a column the role on_hand."
            )
        parts = [np.abs(np.nan_to_num(self.rows.figures(column, name))) for column in columns]
        left = self.given(name) - np.sum(parts, axis=0)
        left = left if name == "on_hand" else np.maximum(left, 0)
        self.change(name, left, f"less {titles_of(columns)}", self.rows.faults)

    def convert(self, currency: Column) -> None:
        """Only the row's own money: not a setting, and not what another table has brought."""
        rates = self.rows.counts_as(currency)
        for name, column in (self.table.inputs | self.table.extras).items():
            if is_money(column) and not column.is_derived:
                brought = np.any([origin.items for origin in column.origins], axis=0)
                own = self.given(name) * np.where(column.blank | brought, 1, rates)
                self.change(name, own, f"at the rate of {currency.quoted}")

    def to_stock_units(self) -> None:
        size, faults = (
            np.nan_to_num(self.given("purchase_unit"), nan=1),
            self.faults_of("purchase_unit"),
        )
        reason, pack = "in stock units", self.given("pack_size")
        self.change("unit_cost", self.given("unit_cost") / size, reason, faults)
        self.change("min_order", self.given("min_order") * size, reason)
        self.change("pack_size", np.where(np.isnan(pack) & (size != 1), size, pack * size), reason)

    def take_trade_discount(self) -> None:
        cost = self.given("unit_cost") * (1 - np.nan_to_num(self.given("trade_discount")))
        self.change("unit_cost", cost, "less trade_discount", self.faults_of("trade_discount"))

    def spell_terms(self) -> None:
        """A cash discount and its period are the same as terms such as 2/10 net 30."""
        share, early = self.given("cash_discount"), self.given("cash_discount_period")
        faults = self.faults_of("cash_discount") | self.faults_of("cash_discount_period")
        if not (faults or (share > 0).any()):
            return
        column, shared = self.table.inputs.get("terms"), self.reading.settings.get("terms")
        texts = np.array(
            [as_text(c).strip() for c in column.cells] if column else [""] * self.count, object
        )
        own_period = self.reading.own.get("credit_period", np.full(self.count, np.nan))
        net_days = self.given("credit_period") * DAYS_PER_YEAR
        for item in np.flatnonzero(share > 0).tolist():
            usual = as_text(shared.cell) if shared and np.isnan(own_period[item]) else ""
            try:
                texts[item] = _with_discount(
                    texts[item] or usual, net_days[item], share[item], early[item] * DAYS_PER_YEAR
                )
            except InputError as error:
                faults.setdefault(item, (self.table.place_of(item, "cash_discount"), str(error)))
        self.values["terms"] = texts
        self.faults["terms"] = self.faults_of("terms") | faults
        self.reasons["terms"].append("with cash_discount")

    def finished(self) -> Table:
        table = self.table
        spent = [*map(table.column_for, (*self.values, *QUOTE_INPUTS))]
        table = table.with_columns(
            lambda each: (
                replace(each, heading=None, extra=None, settled=True) if each in spent else each
            )
        )
        columns = [self._column(name) for name in self.values]
        lines = [f"{name}{USED} is {name}, {listed(self.reasons[name])}." for name in self.values]
        notes = table.notes + self.reading.assumptions
        return replace(
            table, appended=table.appended + columns, sources=table.sources + lines, notes=notes
        )

    def _column(self, name: str) -> Column:
        values, faults, old = self.values[name], self.faults[name], self.table.column_for(name)
        heading, place = Heading(name), partial(self.table.cell_place, column=old)
        origin = Origin(
            self.table.corner,
            np.ones(self.count, bool),
            lambda item: faults[item][0] if item in faults else place(item),
            {item: text for item, (_, text) in faults.items()},
        )
        cells = cells_under(heading, values)
        for item in faults:
            cells[item] = UNUSABLE
        is_main = name in NAMES.values()
        return Column(
            name + USED,
            heading if is_main else None,
            cells,
            NOWHERE,
            extra=None if is_main else heading,
            origins=(origin,),
            setup=ColumnSetup(name + USED, name),
        )


def _with_discount(text: str, net_days: float, share: float, early_days: float) -> str:
    terms = read_terms(text) if text else Terms(net_days)
    if isnan(early_days) and np.isclose(terms.discount, share):
        return text
    if isnan(early_days) or isnan(terms.credit_days):
        lacking = "cash_discount_period" if isnan(early_days) else "credit_period"
        raise InputError(f"cash_discount needs {lacking} too. Fill it in.")
    if terms.discount and not np.allclose(
        [terms.discount, terms.discount_days], [share, early_days]
    ):
        raise InputError(f'terms "{text}" contradict cash_discount. Clear one of them.')
    if terms.deferred_share < 1 or early_days >= terms.credit_days:
        raise InputError(
            "cash_discount_period must end before the full payment is due. Correct it."
        )
    if terms.discount:
        return text
    offer = f"{100 * share:g}% discount {early_days:.0f} days"
    if text and not terms.credit_days.is_integer():  # The net day follows the calendar.
        with suppress(InputError):
            read_terms(spelled := f"{offer} from invoice, net {text.removeprefix('Net ')}")
            return spelled
    return f"{offer}, net {terms.credit_days:.0f}"
