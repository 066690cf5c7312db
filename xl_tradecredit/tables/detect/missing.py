"""What to say of a column that is needed and not found, or is there and not read."""

from collections.abc import Collection
from dataclasses import replace

from ...cells import as_text
from ...errors import listed
from ...solver.parameters import PARAMETERS
from ..column import Column
from ..parse.durations import duration_of
from ..parse.near_misses import has_unknown_unit, how_to_map, near_miss
from ..parse.units import names_a_period
from ..refusals import PLACEHOLDER, Fix, Refusal
from ..setup import UNREAD
from ..table import Table
from .suggestions import likely_column, siblings, unread_extras, unread_figures


def missing_columns(table: Table, wanted: list[tuple[str, ...]]) -> Refusal:
    if table.is_from_a_setup:
        names = "; ".join(listed(each, "or") for each in wanted)
        return Refusal(
            f"The setup lacks: {names}. Enter a value on its Settings sheet, or give a column "
            "that role on its Columns sheet."
        )
    return Refusal.all_of(_missing_column(table, names) for names in wanted)


def _missing_column(table: Table, names: tuple[str, ...]) -> Refusal:
    place = table.place(table.heading_line)
    start = f"{f'{place}: no' if place else 'No'} column gives {listed(names, 'or')}."
    for name in reversed(names):
        if column := likely_column(table, name):
            return _guess(start, table, column, name)
    name = names[-1]
    if name == "demand" and len(table.lines) > 1:
        if figures := [f'"{column.title}"' for column in unread_figures(table)]:
            start += f" These columns have numbers but are not read: {listed(figures[:8])}."
        return Refusal(
            f"{start} Add one, name it with --map HEADING=demand, "
            "or name a file of sales with --join.",
            Fix("--join", PLACEHOLDER),
        )
    return Refusal(
        f"{start} Add one, name it with --map HEADING={name}, "
        f"or give all rows one value with --set {name}=VALUE ({_as_typed(name)}).",
        Fix("--set", name, PLACEHOLDER, "0.5"),
    )


def _as_typed(name: str) -> str:
    parameter = PARAMETERS[name]
    unit = "as in 20%" if parameter.takes_percent else f"in {parameter.unit}"
    return f"{parameter.meaning.lower()}, {unit}"


def _guess(start: str, table: Table, column: Column, name: str) -> Refusal:
    title = as_text(column.title)
    fix = Fix("--map", title, name)
    if column.heading:
        text = f'If it is what you pay, add --map "{title}={name}".'
        return Refusal(f'{start} "{title}" is read as the selling price. {text}', fix)
    text = f'Did you mean "{title}"? {how_to_map(title, name)}.'
    if has_unknown_unit(title):  # Mapping it as it stands might count thousands as units.
        fix = Fix("--map", title, PLACEHOLDER, name)
    elif name == "demand" and not (names_a_period(title) or duration_of(title)):
        text += ' That reads it as annual demand; for monthly demand, write "=monthly demand".'
    if name == "demand" and (parts := siblings(table, column)):
        others = listed(f'"{each.title}"' for each in parts[:4])
        text += f" If it is only a part, beside {others}, add them up in one column first."
    return Refusal(f"{start} {text}", fix)


def near_misses(table: Table) -> list[tuple[Column, str]]:
    """The unread columns that were probably meant for a parameter which the table lacks."""
    return [
        (column, name)
        for column in table.columns
        if not (column.meaning or column.mapped or column.settled) and column.role in ("", *UNREAD)
        if (name := near_miss(as_text(column.title))) and name not in table.inputs
    ]


def with_near_misses_marked(table: Table) -> Table:
    warnings = {
        column: f"The column {column.quoted} is not read. Did you mean {name}? "
        f'{how_to_map(as_text(column.title), name)} or --map "{column.title}=ignore".'
        for column, name in near_misses(table)
    }
    return table.with_columns(lambda c: replace(c, warning=warnings[c]) if c in warnings else c)


def notes_on_unread_extras(table: Table, given: Collection[str]) -> list[str]:
    """Goods on order that go unseen are ordered twice, so those are named in any case."""
    return [
        f'"{column.title}" is not read. If it gives {name}, in '
        f"{'days' if name == 'lead_time' else 'units'}, "
        + (
            f'add it to "{table.extras[name].title}".'
            if name in table.extras
            else f'add --map "{column.title}={name}"; if in anything else, convert it first.'
        )
        for name, column in unread_extras(table).items()
        if name == "on_order" or name not in given
    ]
