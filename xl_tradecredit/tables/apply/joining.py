"""Brings the values of the other tables to the items."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any

import numpy as np

from ...cells import as_text
from ...cells.columns import taken
from ...errors import InputError, counted, listed
from ...solver.numerics import Codes
from ..column import NOWHERE, Column, Origin
from ..settings import Setting
from ..setup import BALANCE, COUNTED, LINE_TOTAL, ZERO, Holds
from ..table import Table
from .checks import currency_faults
from .derived import Derived, coalesced, emptied, with_faults
from .grouping import first_rows, is_money, on_latest_date, per_unit, summed
from .items import Reading
from .keys import Link, link_to_items
from .lookups import agreed, looked_up
from .open_orders import due_lines
from .rows import Rows
from .sales import Sales
from .transactions import date_column, dated_rows

_FROM_HISTORY = ("demand", "demand_sd")


@dataclass(eq=False)
class Source:
    """A table that joins the items. Sales have been grouped by item already."""

    table: Table
    rows: Rows | Sales
    priority: int = 1
    gave: list[str] = field(default_factory=list)
    """The parameters for which at least one item took its value."""
    matched: int = 0
    """How many items it has a row for."""


class Joiner:
    def __init__(self, items: Table, settings: Mapping[str, Setting]) -> None:
        self.table = items
        self.settings = {name: each for name, each in settings.items() if name == "decimal_mark"}
        self._own = {c.meaning.name: c for c in items.columns + items.appended if c.meaning}
        self._brought: dict[str, list[tuple[Source, Derived]]] = defaultdict(list)

    def join_all(self, sources: list[Source]) -> None:
        """In their order, except that one waits for the table that brings its key."""
        waiting = list(sources)
        if any(each.table.holds is Holds.OFFERS for each in sources):
            waiting.sort(key=lambda each: each.table.holds is Holds.SUPPLIERS)
        while waiting:
            source = next((each for each in waiting if link_to_items(self.table, each.table)), None)
            if source is None:
                raise InputError(
                    f"{waiting[0].table.corner} has no key in common with {self.table.corner}. "
                    "Give a column of each the role item or, for suppliers, supplier."
                )
            holds = source.table.holds
            group = [
                e for e in waiting if e is source or (holds in COUNTED and e.table.holds is holds)
            ]
            waiting = [each for each in waiting if each not in group]
            self.join(group)

    def join(self, sources: list[Source]) -> None:
        """Several at once are of stock, or of open orders, and are added up."""
        found = [(source, derived) for source in sources for derived in self._values(source)]
        counted_ = COUNTED.get(sources[0].table.holds or Holds.LOOKUP)
        totals = [derived for _, derived in found if derived.name == counted_]
        has_given_total = False
        for source, derived in found:
            if derived.name != counted_:
                is_taken = self._take(source, derived)
            elif derived is totals[0]:
                is_taken = has_given_total = self._take(source, reduce(_added, totals))
            else:
                is_taken = has_given_total and bool(derived.given.any())
            if is_taken:
                source.gave.append(derived.name)
        for source in sources:
            self._tell(source)

    def explain_no_demand(self, sales: Table) -> None:
        count = len(self.table.lines)
        text = f"{sales.corner} has no rows for this item. Give it a demand, or leave it out."
        origin = Origin("", np.ones(count, bool), lambda _: "", dict.fromkeys(range(count), text))
        if "demand" in self.table.inputs and "demand" not in self._own:
            self.table = coalesced(self.table, Derived("demand", np.full(count, np.nan), origin))

    def _values(self, source: Source) -> list[Derived]:
        table, rows = source.table, source.rows
        link = link_to_items(self.table, table)
        if link is None:
            raise InputError(f"{table.corner}: no column has the role item. Give one that role.")
        items, keys = link.codes()
        if isinstance(rows, Rows):
            _leave_out_old_counts(rows, keys)
        self._account(source, link, items, keys)
        names = [
            name
            for name, column in (table.inputs | table.extras).items()
            if name != "model" and column not in link.theirs
        ]
        is_summed = [name for name in names if _is_summed(table, name)]
        others = table.without_reading([c for c in map(table.column_for, is_summed) if c])
        reading = Reading(others, self.settings)
        by_row = {
            name: _by_row(source, reading, name, keys) for name in names if name not in is_summed
        }
        kept = np.where(rows.kept, keys, -1) if isinstance(rows, Rows) else keys
        if table.holds is Holds.OFFERS:
            items, kept = self._with_a_row_for_each_offer(link, items, kept, by_row.values())
        found = {name: looked_up(each, items, kept) for name, each in by_row.items()}
        self._copy_labels(source, link, items, kept)
        if isinstance(rows, Rows):
            found |= {name: _total(rows, name, items, keys) for name in is_summed}
            rows.notes += reading.assumptions
        return [found[name] for name in names]

    def _copy_labels(self, source: Source, link: Link, items: Codes, keys: Codes) -> None:
        """Descriptions, the supplier's codes and carried columns, from each item's first row."""
        roles = [role for role in ("name", "supplier_item") if not self.table.first_with(role)]
        columns = [
            c for c in source.table.with_role(*roles, "carry") if c not in link.theirs and c.title
        ]
        if not columns:
            return
        count = max(items.max(initial=0), keys.max(initial=0)) + 1
        has_row = np.bincount(keys + 1, minlength=count + 1)[1:] > 0
        rows = np.append(np.where(has_row, first_rows(keys, count), -1), -1)[items]
        copies = [
            replace(c, cells=taken([*c.cells, None], rows), position=NOWHERE, origins=())
            for c in columns
        ]
        self.table = replace(self.table, appended=self.table.appended + copies)
        source.gave += [column.quoted for column in columns]

    def _with_a_row_for_each_offer(
        self, link: Link, items: Codes, keys: Codes, offered: Iterable[Derived]
    ) -> tuple[Codes, Codes]:
        """An offer's values take the place of the item's own. Returns the new keys of both."""
        offers = defaultdict(list)
        for row in np.flatnonzero(keys >= 0).tolist():
            offers[int(keys[row])].append(row)
        pairs = [
            (item, row)
            for item, code in enumerate(items.tolist())
            for row in offers.get(code, [-1])
        ]
        picked_, rows = np.array(pairs, np.intp).reshape(-1, 2).T
        offers_by = link.ours[0].title if len(pairs) > len(items) else self.table.offers_by
        self.table = replace(self.table.by(picked_), offers_by=offers_by)
        self._brought.clear()
        self._own = {name: column.by(picked_) for name, column in self._own.items()}
        for derived in offered:
            self.table = emptied(self.table, derived.name, derived.by(rows).given)
            self._own.pop(derived.name, None)
        return rows, np.arange(len(keys))

    def _take(self, source: Source, derived: Derived) -> bool:
        """Two tables of one priority must agree, and otherwise the earlier stands."""
        name, before = derived.name, self.table
        for other, first in self._brought[name]:
            if other.priority == source.priority and not (first.origin.span or derived.origin.span):
                self.table = with_faults(self.table, agreed(first, derived), first)
        self._brought[name].append((source, derived))
        self.table = coalesced(self.table, derived)
        own = self._own.get(name)
        is_weekly = name in ("demand", *COUNTED.values())
        if own and is_weekly and (count := np.count_nonzero(~own.blank & derived.given)):
            self.table.notes.append(
                f"{name} is not taken from {source.table.corner} for "
                f"{counted(int(count), 'item')}, "
                f"where {own.quoted} has a figure already."
            )
        return self.table is not before

    def _account(self, source: Source, link: Link, items: Codes, keys: Codes) -> None:
        table, rows = source.table, source.rows
        unmatched = np.flatnonzero(~np.isin(items, keys[keys >= 0]))
        unknown = ~np.isin(keys, items[items >= 0])
        source.matched = len(items) - len(unmatched)
        reason = f"whose {link} is not in {self.table.corner}"
        if isinstance(rows, Rows):
            unknown &= rows.kept
            rows.leave_out(unknown, reason)
        else:
            rows.leave_out(np.append(unknown, False)[rows.items], reason)
        notes = []
        if unmatched.size and table.holds is not Holds.OPEN_ORDERS:
            notes.append(
                f"{table.corner} has no rows for {counted(unmatched.size, 'item')}: "
                f"{_some(link.ours[0], unmatched)}."
            )
        if unknown.any() and link.is_by_item:
            count = len(np.unique(link.theirs[0].keys[0][unknown]))
            notes.append(
                f"{'' if source.matched else 'Warning: '}{table.corner} has "
                f"{counted(count, 'key')} with no matching item: "
                f"{_some(link.theirs[0], np.flatnonzero(unknown))}."
            )
        source.table = replace(table, notes=notes + (table.notes if table.is_grouped else []))

    def _tell(self, source: Source) -> None:
        table, link = source.table, link_to_items(self.table, source.table)
        if not (source.gave or table.holds is Holds.OPEN_ORDERS):
            return
        worked_out = [name for name in source.gave if name in _FROM_HISTORY and table.is_grouped]
        lines = table.sources[:-1] if table.is_grouped else list(table.sources)
        if worked_out:
            lines.append(f"{listed(worked_out)} from {table.sources[-1].partition(' from ')[2]}")
        if rest := [name for name in source.gave if name not in worked_out]:
            lines.append(f"{listed(rest)} from {table.corner}, by {link}.")
        self.table = replace(
            self.table, sources=self.table.sources + lines, notes=self.table.notes + table.notes
        )


def _is_summed(table: Table, name: str) -> bool:
    return name in COUNTED.values() and (
        table.holds is Holds.STOCK or COUNTED.get(table.holds or Holds.LOOKUP) == name
    )


def _leave_out_old_counts(rows: Rows, keys: Codes) -> None:
    table = rows.table
    if table.holds is Holds.STOCK and (date := date_column(table)) and len(keys):
        lines = dated_rows(rows, rows.weights)
        for row in np.flatnonzero(~lines.dated & rows.kept).tolist():
            rows.faults[row] = lines.date_faults(row)
        steps = np.where(lines.dated, lines.steps, -1).astype(np.int64)
        if any(BALANCE in column.setup.units for column in table.columns):
            steps = steps * len(steps) + np.arange(len(steps))
        latest = on_latest_date(table, keys, steps)
        rows.leave_out(~latest & lines.dated, f"before the latest {date.quoted}")
        rows.dates = (
            f"Dates from {date.quoted}: the latest is {lines.when(int(lines.steps.argmax()))}."
        )


def _by_row(source: Source, reading: Reading, name: str, keys: Codes) -> Derived:
    table, rows = reading.table, source.rows
    column = table.column_for(name)
    assert column
    values: Any = reading.own.get(name)
    faults = reading.fault_texts(name)
    if values is None:
        values = np.array([" ".join(as_text(cell).split()) for cell in column.cells], object)
    elif isinstance(rows, Rows):
        if name == "discontinued" and column.setup.values:
            values, faults = rows.counts_as(column), {}
        elif LINE_TOTAL in column.setup.units and (
            units := table.column_for("on_hand") or rows.table.first_with("quantity")
        ):
            each = per_unit(rows, column, keys, keys.max(initial=0) + 1, rows.quantities(units))
            values, faults = np.append(each, np.nan)[keys], {}
        elif rows.rates is not None and is_money(column):
            values = values * rows.rates
        if name == "unit_cost" and table.holds is Holds.OFFERS:
            faults |= currency_faults(rows.table, keys)
        faults = {row: text for row, (_, text) in rows.faults.items()} | faults
    # Of all an item's lines, none is the place of its demand, unless one is at fault.
    history = next((each for each in column.origins if table.is_grouped and each.span), None)
    origin = Origin(
        table.corner,
        np.ones(len(values), bool),
        history.place if history else lambda row: table.place_of(row, name),
        faults,
        history.span if history else "",
        history.warnings if history else {},
        history.series if history else None,
    )
    return Derived(name, values, origin)


def _total(rows: Rows, name: str, items: Codes, keys: Codes) -> Derived:
    """An item whose rows are all left out has 0."""
    column = rows.table.column_for(name)
    assert column
    is_main = name == COUNTED[rows.table.holds or Holds.STOCK]
    numbers = (
        rows.quantities(column) if is_main else np.where(rows.kept, rows.figures(column, name), 0)
    )
    count = max(items.max(initial=0), keys.max(initial=0)) + 1
    due = due_lines(rows, keys, numbers, count) if name == "on_order" else ()
    totals = summed(keys, numbers, count)
    if column.setup.empty == ZERO:
        totals = np.nan_to_num(totals)
    faults = {int(keys[row]): each for row, each in rows.faults.items() if rows.kept[row]}
    faults.pop(-1, None)
    totals[list(faults)] = np.nan
    firsts = first_rows(keys, count)
    origin = Origin(
        rows.table.corner,
        np.ones(count, bool),
        lambda key_: (
            faults[key_][0]
            if key_ in faults
            else rows.place(int(firsts[key_]), column)
            if len(keys)
            else ""
        ),
        {key_: text for key_, (_, text) in faults.items()},
        due=due,
    )
    return Derived(name, totals, origin).by(items)


def _added(one: Derived, other: Derived) -> Derived:
    values = np.where(np.isnan(one.values), other.values, one.values + np.nan_to_num(other.values))
    faults = {**other.origin.faults, **one.origin.faults}
    values[list(faults)] = np.nan

    def place(item: int) -> str:
        is_theirs = item in other.origin.faults or not one.given[item]
        return (other if is_theirs else one).origin.place(item)

    origin = replace(
        one.origin,
        items=one.origin.items | other.origin.items,
        place=place,
        faults=faults,
        due=one.origin.due + other.origin.due,
    )
    return Derived(one.name, values, origin)


def _some(column: Column, rows: Codes) -> str:
    names = list(dict.fromkeys(as_text(column.cells[row]) or "(empty)" for row in rows[:100]))
    return ", ".join(names if len(names) <= 5 else [*names[:5], "…"])
