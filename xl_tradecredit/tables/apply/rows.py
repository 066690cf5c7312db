"""Which rows of a table count, and for how much."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...cells import Cell, as_text, is_blank
from ...cells.columns import joined
from ...errors import InputError, counted, listed
from ...solver.numerics import Floats, Mask
from ..column import Column
from ..parse.labels import as_key
from ..parse.periods import Period, period_of
from ..parse.timeline import DATE_ORDERS, in_order, last_day, proven_order
from ..refusals import PLACEHOLDER, Fix, Refusal
from ..settings import Setting, option, plan_date
from ..setup import (
    BRACKETED,
    EMPTY_VALUE,
    FILL_DOWN,
    KEEP,
    MOVEMENT,
    NEGATIVE,
    ONE_A_ROW,
    OTHER_VALUES,
    USE_NAME,
    Holds,
)
from ..table import Table
from .decimal_mark import DecimalMark
from .figures import read_figures
from .keys import named_by_code

Fault = tuple[str, str]
"""A place, and what is wrong there."""
_MOST_NAMED = 6


class Rows:
    """Every row is either kept, or left out for one reason."""

    def __init__(self, table: Table, settings: Mapping[str, Setting]) -> None:
        self.table, self.settings = table, settings
        self.mark = DecimalMark(table, settings)
        self.kept = np.ones(len(table.lines), bool)
        self.left_out = Counter(table.skipped)
        self.weights: Floats = np.broadcast_to(1.0, len(table.lines))
        """What each row's quantity is multiplied by."""
        self.rates: Floats | None = None
        """The same for its money."""
        self.faults: dict[int, Fault] = {}
        self.notes = list(table.notes)
        self.dates = ""
        """Its date column and span, once they are known."""

    def select(self) -> "Rows":
        """Follows the roles that decide whether a row counts."""
        table = self.table
        if (item := table.first_with("item")) and item.setup.empty != KEEP:
            may_hold_errors = "#" in joined(item.cells)  # Without any, slow keys are not needed.
            self.leave_out(item.keys[0] < 0 if may_hold_errors else item.blank, "with no item")
        for text, number in (item.setup.values or {}).items() if item else ():
            if item and number == 0:
                self.leave_out(
                    item.keys[0] == item.keys[1].get(as_key(text), -2),
                    f'of "{text}", which is not an item',
                )
        units, date = table.inputs.get("demand"), table.first_with("date")
        if units and date and date.blank.any():
            self.leave_out(units.blank & date.blank, "with no date and no quantity")
        for column in table.columns:
            for origin in column.origins:
                if column.role in ("item", "date", "month"):
                    self.leave_out(~origin.items, f"not found in {origin.what}")
                self.faults |= {row: (origin.place(row), t) for row, t in origin.faults.items()}
        for column in table.with_role("filter", "price", "location"):
            if column.role == "filter" or column.setup.values:
                self._filter(column)
        for column in table.with_role("valid_until"):
            self._leave_out_expired(column)
        for column in table.with_role("unit_of_measure"):
            if column.setup.values is not None:
                self.weights = self.weights * self.counts_as(column)
        for column in table.with_role("currency"):
            if column.setup.values is not None:
                self.rates = self.counts_as(column)
                if table.holds is Holds.SUPPLIERS and (self.rates != 1).any():
                    self.notes.append(
                        f"Warning: {table.corner}: the rates of {column.quoted} convert only that "
                        "table's own amounts. To convert the items' costs, give their table a "
                        "currency column."
                    )
        return self

    def leave_out(self, rows: Mask, reason: str) -> None:
        if count := int(np.count_nonzero(rows & self.kept)):
            self.left_out[reason] += count
            self.kept = self.kept & ~rows

    def place(self, row: int, column: Column | None = None) -> str:
        return self.table.cell_place(row, column)

    def counts_as(self, column: Column) -> Floats:
        """What each row's value counts as.

        One that is not listed stops the run, if its row is kept.
        """
        listed_ = {as_key(text): number for text, number in (column.setup.values or {}).items()}
        codes, distinct = column.coded
        texts = [" ".join(as_text(cell).split()) or EMPTY_VALUE for cell in distinct]
        found = (listed_.get(as_key(text), listed_.get(OTHER_VALUES)) for text in texts)
        numbers = np.array(list(found), float)[codes]
        if (rows := np.flatnonzero(np.isnan(numbers) & self.kept)).size:
            unknown = [f'"{texts[code]}"' for code in np.unique(codes[rows])[:20].tolist()]
            raise InputError(
                f"{self.place(int(rows[0]), column)}: the setup does not say what "
                f"{listed(unknown)} under {column.quoted} "
                f"{'counts' if len(unknown) == 1 else 'count'} as. "
                + (
                    f"Fill in {cell}."
                    if (cell := column.setup.value_places.get(as_key(texts[codes[rows[0]]])))
                    else "Add a row to its Values sheet, or run setup again to list new values."
                    if column.setup.place
                    else 'Specify it with a flag such as --map "VALUE=1".'
                )
            )
        return np.asarray(np.nan_to_num(numbers))

    def figures(self, column: Column, name: str = "demand") -> Floats:
        """NaN where a cell is empty. One that is unreadable is its row's fault."""
        numbers, faults = read_figures(column, self.mark, name)
        self.faults |= {row: (self.place(row, column), text) for row, text in faults.items()}
        return numbers

    def quantities(self, column: Column) -> Floats:
        """In stock units, less what is to be subtracted; 0 in the rows that are left out."""
        name = column.meaning.name if column.meaning else "demand"
        is_counted = ONE_A_ROW in column.setup.units
        numbers = np.ones(len(self.kept)) if is_counted else self.figures(column, name)
        if NEGATIVE in column.setup.units:
            numbers = -numbers
        elif MOVEMENT in column.setup.units:
            self.leave_out(numbers > 0, "that add to the stock")
            numbers = -numbers
        for less in self.table.with_role("less"):
            part = np.abs(np.nan_to_num(self.figures(less, name)))
            numbers = np.where(part > 0, np.nan_to_num(numbers) - part, numbers)
        if name == "on_order" and self.table.with_role("less"):
            numbers = np.maximum(
                numbers, 0
            )  # A delivery of too many takes nothing off another order.
        return np.where(self.kept, numbers * self.weights, 0)

    def _filter(self, column: Column) -> None:
        weights = self.counts_as(column)
        for weight in np.unique(weights[self.kept & (weights <= 0)]).tolist():
            rows = self.kept & (weights == weight)
            codes = np.unique(column.coded[0][rows]).tolist()
            texts = list(dict.fromkeys(as_text(column.coded[1][n]).strip() for n in codes))
            values = listed((f'"{text}"' if text else "empty" for text in texts), "or")
            which = (
                f"where {column.quoted} is "
                f"{values if len(texts) <= _MOST_NAMED else f'one of {len(texts):,} values'}"
            )
            if weight:
                self.notes.append(f"{counted(int(rows.sum()), 'line')} subtracted, {which}.")
            else:
                self.leave_out(rows, which)
        self.weights = self.weights * weights

    def _leave_out_expired(self, column: Column) -> None:
        days, today = self.days(column), plan_date(self.settings)
        self.leave_out(days < today.toordinal(), f"whose {column.quoted} is before {today}")

    def days(self, column: Column) -> Floats:
        """Each row's date as an ordinal, or NaN. A month counts as its last day."""
        codes, cells = column.coded
        periods = [period_of(cell, "date") for cell in cells]
        periods = list(in_order(periods, date_order(self.table, column, periods, self.settings)))
        days = np.array([last_day(period) for period in periods], float)[codes]
        for row in np.flatnonzero(np.isnan(days) & ~column.blank & self.kept).tolist():
            self.faults[row] = self.place(row, column), unreadable_date(column.cells[row])
        return days


def unreadable_date(cell: Cell) -> str:
    if is_blank(cell):
        return "The date is empty. Fill it in."
    return f'The date "{as_text(cell)}" is not understood. Correct it.'


def date_order(
    table: Table, column: Column, periods: Sequence[Period | None], settings: Mapping[str, Setting]
) -> str:
    """The column's own, else the setting, else that which its dates prove."""
    stated = next((unit for unit in column.setup.units if unit in DATE_ORDERS), "")
    order = stated or option(settings, "date_order", DATE_ORDERS) or proven_order(periods)
    if order is None:
        advice = f"Put dmy or mdy under Unit, in the row of {column.setup.place}."
        raise Refusal(
            f"{table.heading_place(column)}: the dates could have the day or the month first. "
            + (advice if column.setup.place else "Set date_order to dmy or mdy."),
            *([] if column.setup.place else [Fix("--set", "date_order", PLACEHOLDER, "dmy")]),
        )
    return order


def filled_down(table: Table) -> Table:
    """Empty cells take the value above, but never from another document or, in a list, item."""
    is_list = table.holds in (Holds.ITEMS, Holds.OFFERS)
    owner = table.first_with("key") or (table.first_with("item") if is_list else None)
    rows = np.arange(len(table.lines))
    starts = rows == 0
    if owner and len(rows) and any(each.setup.empty == FILL_DOWN for each in table.columns):
        named = owner.keys[0][np.maximum.accumulate(np.where(owner.blank, 0, rows))]
        starts[1:] = named[1:] != named[:-1]

    def filled(column: Column) -> Column:
        if column.setup.empty == FILL_DOWN and column.blank.any():
            above = np.maximum.accumulate(np.where(column.blank & ~starts, 0, rows))
            return column.by(above)
        return column

    def named_where_empty(column: Column) -> Column:
        name = table.first_with("name")
        if column.setup.empty != USE_NAME or not name or not column.blank.any():
            return column
        pairs = zip(column.cells, name.cells, strict=True)
        return replace(column, cells=[other if is_blank(cell) else cell for cell, other in pairs])

    table = table.with_columns(filled)
    table = table.with_columns(lambda c: named_by_code(c) if BRACKETED in c.setup.units else c)
    return table.with_columns(named_where_empty)
