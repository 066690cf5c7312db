"""Gives each column of a table the role that its setup lists."""

from dataclasses import replace
from difflib import get_close_matches

from ...errors import InputError
from ...solver.parameters import INPUTS
from ..parse.headings import NAMES, TEXT_COLUMNS, Heading, as_customary, read_as, with_unit_text
from ..parse.labels import as_key
from ..parse.timeline import DATE_ORDERS, FREQUENCIES
from ..setup import (
    BALANCE,
    BRACKETED,
    COUNTED,
    LINE_TOTAL,
    MOVEMENT,
    NEGATIVE,
    ONE_A_ROW,
    UNREAD,
    ColumnSetup,
    Holds,
    TableSetup,
)
from ..table import Table

_BY_HOLDS = {
    "quantity": (Holds.SALES, Holds.STOCK, Holds.OPEN_ORDERS),
    "less": (Holds.ITEMS, Holds.SALES, Holds.STOCK, Holds.OPEN_ORDERS),
    "period": (Holds.ITEMS, Holds.SALES),
    "unit_of_measure": (Holds.SALES, Holds.STOCK, Holds.OPEN_ORDERS, Holds.LOOKUP),
    **dict.fromkeys(
        ("date", "year", "month"), (Holds.SALES, Holds.STOCK, Holds.OPEN_ORDERS, Holds.LOOKUP)
    ),
    "due_date": (Holds.ITEMS, Holds.STOCK, Holds.OPEN_ORDERS, Holds.LOOKUP),
}
"""The roles that only some tables can have."""
REPEATABLE = ("item", "less", "period", "filter", "valid_until", "location", "key", *UNREAD)
_WORDS = {
    "item": (BRACKETED,),
    "quantity": (NEGATIVE, MOVEMENT, BALANCE, ONE_A_ROW),
    "on_hand": (BALANCE,),
    "unit_cost": (LINE_TOTAL,),
    "price": (LINE_TOTAL,),
}
_OF_DATES = ("date", "month", "due_date", "valid_until")


def may_have(holds: Holds, role: str) -> bool:
    return holds in _BY_HOLDS.get(role, Holds)


def with_roles(table: Table, setup: TableSetup) -> Table:
    """Whatever the columns were taken for before is forgotten."""
    listed_ = {as_key(each.heading): each for each in setup.columns}
    for _, part in table.parts or [(0, table)]:
        _refuse_missing(part, setup)
    columns, notes = {}, list(table.notes)
    for heading, column in table.by_heading.items():
        choice = listed_.get(as_key(heading))
        if choice is None:
            # Cells beyond the headings must stay in sight: they show that a row has shifted.
            choice = ColumnSetup(heading, "carry" if column.title is None else "ignore")
            notes.append(
                f'Warning: {table.heading_place(column)}: the column "{heading}" is new, and is '
                "not read. Run setup again to give it a role."
            )
        meaning = meaning_of(choice, setup.holds)
        is_main = meaning is not None and meaning.name in NAMES.values()
        columns[column] = replace(
            column,
            heading=meaning if is_main else None,
            extra=None if is_main else meaning,
            setup=choice,
        )
    return replace(table.with_columns(columns.__getitem__), holds=setup.holds, notes=notes)


def meaning_of(column: ColumnSetup, holds: Holds) -> Heading | None:
    """The parameter that a column gives, with its unit."""
    name = COUNTED.get(holds, "demand") if column.role == "quantity" else column.role
    units = [unit for unit in column.units if unit not in _WORDS.get(column.role, ())]
    if name in _OF_DATES:
        units = [unit for unit in units if unit not in (*DATE_ORDERS, *FREQUENCIES)]
    if name in INPUTS:
        heading = with_unit_text(name, " ".join(units)) if units else read_as(column.heading, name)
        if heading:
            return as_customary(heading)
        if not units:
            raise InputError(
                f'{column.place}: "{column.heading}" covers only part of a year. Give it a Unit '
                'such as "per 9 months".'
            )
    if units and name not in ("period", "less", *UNREAD):
        raise InputError(
            f'{column.place}: the Unit "{column.unit}" is not valid for the role {column.role}. '
            "Choose one from the list, or leave it empty."
        )
    return Heading(name) if name in (*TEXT_COLUMNS, "supplier") else None


def _refuse_missing(part: Table, setup: TableSetup) -> None:
    present = {as_key(heading): heading for heading in part.by_heading}
    for column in (each for each in setup.columns if each.place and each.role != "ignore"):
        if as_key(column.heading) not in present:
            close = get_close_matches(as_key(column.heading), present, n=1)
            advice = f'Is it now "{present[close[0]]}"? ' if close else ""
            raise InputError(
                f'{column.place}: {part.corner} has no column "{column.heading}". {advice}'
                "Correct the heading, or change its role to ignore. To list a file's new columns, "
                "run setup again."
            )
