"""Settles which one column gives each parameter."""

import re
from dataclasses import replace

import numpy as np

from ...cells import Formatted, as_text
from ...solver.numerics import Codes
from .. import lexicon
from ..cell_kinds import VALUE, kinds_of
from ..column import Column
from ..parse.headings import key
from ..parse.labels import as_key, compact, item_rank
from ..parse.units import spaced
from ..refusals import PLACEHOLDER, Fix
from ..setup import EMPTY_VALUE
from ..table import Table
from .column_rules import with_rules_applied
from .flags import Vocabulary


def one_column_each(table: Table, vocabulary: Vocabulary) -> Table:
    table = with_rules_applied(table)
    columns = list(table.columns)
    mapped = {c.heading.name for c in columns if c.heading and c.mapped}
    seen: dict[str, Column] = {}
    for index, column in enumerate(columns):
        if column.heading is None:
            continue
        name = column.heading.name
        if name in mapped and not column.mapped:
            columns[index] = replace(column, heading=None)
        elif (other := seen.setdefault(name, column)) is not column:
            doubt = f"{other.quoted} and {column.quoted} both give {name}."
            if key(other.title) == key(column.title):
                vocabulary.ask(table, column, doubt, "Remove one, or rename it.")
            else:
                advice = f'Remove one, or add --map "{column.title}=ignore".'
                vocabulary.ask(
                    table, column, doubt, advice, Fix("--map", as_text(column.title), "ignore")
                )
            columns[index] = column.unread()
    table = replace(table, columns=columns)
    _check_measures(table, vocabulary)
    _check_limits(table, vocabulary)
    return table


def _check_measures(table: Table, vocabulary: Vocabulary) -> None:
    demand = table.inputs.get("demand")
    measure = demand.heading.unit.measure if demand and demand.heading else ""
    for name, column in table.inputs.items():
        if column.heading and column.heading.unit.measure not in ("", measure):
            vocabulary.ask(
                table,
                column,
                f"{column.quoted} is measured in {column.heading.unit.measure}, but demand is not.",
                f'Convert one, or add --map "{column.title}={name}" if they agree.',
                Fix("--map", as_text(column.title), PLACEHOLDER, name),
            )


def _check_limits(table: Table, vocabulary: Vocabulary) -> None:
    """A number format may show a minimum in money or in cases, where demand counts pieces."""
    for name in ("min_order", "max_order"):
        column, demand = table.inputs.get(name), table.inputs.get("demand")
        if (
            column
            and not column.mapped
            and (sign := _sign(column))
            and (not demand or _sign(demand) != sign)
        ):
            vocabulary.ask(
                table,
                column,
                f'{column.quoted} is shown with "{sign}", so it may not be in units.',
                f'Convert it, or add --map "{column.title}=ignore". If it is in units, add --map '
                f'"{column.title}={name}".',
                Fix("--map", as_text(column.title), PLACEHOLDER, "ignore"),
            )


def _sign(column: Column) -> str:
    shown = {cell.format for cell in column.cells[:200] if isinstance(cell, Formatted)}
    found = lexicon.NOT_UNITS.search(" ".join(sorted(shown)))
    return found[0] if found else ""


def item_column(table: Table) -> Column | None:
    def rank(column: Column) -> int | None:
        if column.mapped:
            return -1 if column.said in ("item", "group") else None
        return None if column.meaning or column.is_derived else item_rank(column.title)

    ranks = {column: found for column in table.columns if (found := rank(column)) is not None}
    return min(ranks, key=ranks.__getitem__, default=None)


def free_columns(table: Table) -> list[Column]:
    """Those that nothing has been made of yet."""
    return [c for c in table.columns if not (c.meaning or c.mapped or c.settled or c.role)]


def headed(table: Table, pattern: re.Pattern[str]) -> list[Column]:
    """The free columns whose whole heading, without its spaces, has this pattern."""
    return [column for column in free_columns(table) if pattern.fullmatch(compact(column.title))]


def speaking_of(table: Table, pattern: re.Pattern[str]) -> list[Column]:
    """The free columns whose heading has these words."""
    return [c for c in free_columns(table) if pattern.search(spaced(as_text(c.title)))]


def said_to_be(table: Table, *roles: str) -> list[Column]:
    return [column for column in table.columns if column.said in roles]


def holds_figures(column: Column) -> bool:
    return bool((kinds_of(column.cells[:200]) == VALUE).any())


def values_of(column: Column) -> list[str]:
    """Its distinct values, as a setup spells them."""
    texts = (" ".join(as_text(cell).split()) or EMPTY_VALUE for cell in column.coded[1])
    return list({as_key(text): text for text in reversed(list(texts))}.values())[::-1]


def tells_apart(column: Column, items: Codes) -> bool:
    """Whether no two lines of an item agree in this column."""
    codes, distinct = column.coded
    return bool(np.diff(np.sort(items.astype(np.int64) * len(distinct) + codes)).all())
