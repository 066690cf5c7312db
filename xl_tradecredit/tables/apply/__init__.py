"""Follows a setup: filters, groups, joins and converts. It guesses nothing."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from ...cells import as_text
from ...cells.columns import all_differ
from ...errors import counted
from ..column import fuller_copies
from ..parse.headings import Heading
from ..settings import Setting
from ..setup import Holds, Setup, TableSetup
from ..table import Table
from .account import lines_used, unread_columns
from .cutting import part_numbers
from .derived import with_new_columns_placed
from .grouping import groups_of
from .joining import Joiner, Source
from .lookups import table_served, with_columns_of
from .net_figures import with_net_figures
from .period_columns import history_across
from .roles import with_roles
from .rows import Rows, filled_down
from .sales import Sales

PLANNED_ALONE = "each is planned alone"


class Followed(NamedTuple):
    items: Table
    settings: dict[str, Setting]
    idle: dict[str, Source]
    """The tables from which no item took anything."""


def follow(setup: Setup, cut: Mapping[str, Table]) -> Followed:
    """`cut` holds each table's cells, by its name in the setup."""
    settings = dict(setup.settings)
    used = {each.name: each for each in setup.tables if each.holds is not Holds.IGNORE}
    tables = {name: filled_down(with_roles(cut[name], each)) for name, each in used.items()}
    choose_by = settings["choose_by"].cell if "choose_by" in settings else None
    unread = {name: unread_columns(table, choose_by) for name, table in tables.items()}
    lookups: dict[str, Rows] = {}
    for name, table in list(tables.items()):
        if table.holds is Holds.LOOKUP and (served := table_served(table, tables)):
            lookups[name] = Rows(tables.pop(name), settings)
            tables[served] = with_columns_of(tables[served], lookups[name])
    rows = {name: selected(table, used[name], settings) for name, table in tables.items()}

    sources = _sources(rows, used)
    first = next((n for n, each in rows.items() if each.table.holds is Holds.ITEMS), None)
    sales = [source.table for source in sources.values() if source.table.is_grouped]
    if first:
        items = _listed_items(rows[first])
    else:
        items = sources.pop(next(n for n, each in sources.items() if each.table is sales[0])).table
    joiner = Joiner(
        replace(items, appended=items.appended + fuller_copies(items.columns)), settings
    )
    joiner.join_all(list(sources.values()))
    if first and sales and "demand" not in settings:
        joiner.explain_no_demand(sales[0])

    items = with_net_figures(with_new_columns_placed(joiner.table), settings)
    if items.offers_by and "choose_by" not in settings:
        settings["choose_by"] = Setting(Heading("choose_by"), items.offers_by, items.corner)
        items.notes.append(f'Rows with the same "{items.offers_by}" are ranked as rival offers.')
    idle = {name: source for name, source in sources.items() if not source.gave}
    read = {
        name: each
        for name, each in (rows | lookups).items()
        if name not in idle or each.table.holds is Holds.OPEN_ORDERS
    }
    notes = [note for each in read.values() for note in each.notes] + items.notes
    items = replace(
        items,
        columns=[column for column in items.columns if column.role != "ignore"],
        appended=[column for column in items.appended if column.role != "ignore"],
        notes=list(dict.fromkeys(notes + _repeated_items(items, settings))),
        account=list(map(lines_used, read.values())),
        unread=list(chain.from_iterable(unread.values())),
    )
    return Followed(items, settings, idle)


def _sources(rows: Mapping[str, Rows], setups: Mapping[str, TableSetup]) -> dict[str, Source]:
    """The tables that join the items. Sales of one priority are added up, as one of them."""
    sources, sold = {}, defaultdict(list)
    for name, each in rows.items():
        if each.table.holds is Holds.SALES:
            sold[setups[name].priority].append(each)
    for name, each in sorted(rows.items(), key=lambda pair: setups[pair[0]].priority):
        priority = setups[name].priority
        if each.table.holds not in (Holds.ITEMS, Holds.SALES):
            sources[name] = Source(each.table, each, priority)
        elif each in sold[priority][:1]:
            sales = Sales(sold[priority])
            sources[name] = Source(sales.table, sales, priority)
    return sources


def selected(table: Table, setup: TableSetup, settings: Mapping[str, Setting]) -> Rows:
    rows = Rows(table, settings)
    signs = np.array([part.counts_as for part in setup.parts])
    if (signs != 1).any():
        rows.weights = signs[part_numbers(table) if table.parts else np.zeros(len(rows.kept), int)]
        rows.notes += [
            f"The lines of {part.corner} are subtracted, as returns."
            for (_, part), sign in zip(table.parts or [(0, table)], signs, strict=True)
            if sign < 0
        ]
    return rows.select()


def _listed_items(rows: Rows) -> Table:
    """The rows that count, with the demand of any periods that run across them."""
    table, kept = replace(rows.table, notes=[]), np.flatnonzero(rows.kept)
    history = None
    if table.with_role("period") and kept.size:
        history = history_across(rows, np.where(rows.kept, np.cumsum(rows.kept) - 1, -1), len(kept))
    rows.notes += [
        f"{place}: {text}" for row, (place, text) in rows.faults.items() if rows.kept[row]
    ]
    table = table if rows.kept.all() else table.by(kept)
    return history.added_to(table) if history else table


def _repeated_items(items: Table, settings: Mapping[str, Setting]) -> list[str]:
    """Each row is planned alone, so each would be ordered."""
    keys = items.with_role("item")
    if not keys or "choose_by" in settings or all_differ(keys[0].cells):
        return []
    groups, _ = groups_of(keys, np.ones(len(items.lines), bool))
    sizes = np.bincount(groups + 1)[1:]
    if sizes.max(initial=0) < 2:
        return []
    name = as_text(keys[0].cells[int(np.argmax(groups == sizes.argmax()))])
    others = int(np.count_nonzero(sizes > 1)) - 1
    also = f" (and {counted(others, 'other item')} on several)" if others else ""
    return [
        f'"{name}" is on {counted(int(sizes.max()), "row")}{also}, and {PLANNED_ALONE}. If '
        f'they are rival offers, set choose_by to "{keys[0].title}". If they are to be added up, '
        + (
            "make it a table of sales."
            if keys[0].setup.place
            else f'add --map "{keys[0].title}=group".'
        )
    ]
