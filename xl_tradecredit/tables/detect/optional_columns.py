"""Checks the columns of lead times, stock and spreads against the rest of their table."""

import re
from dataclasses import replace

from ...cells import as_text, is_blank
from ...solver.parameters import EXTRAS, QUOTE_INPUTS, Kind
from .. import lexicon
from ..cell_kinds import WORD, kind_of, kinds_of, rough
from ..column import Column
from ..parse.headings import Heading, key
from ..parse.labels import as_key
from ..parse.units import Unit
from ..table import Table

_MOMENT = re.compile(r"\d:\d\d|\d[-/.]\d\d?[-/.]\d")


def with_extras_checked(table: Table) -> Table:
    for check in (
        _namesakes,
        _twins,
        _unit_of_lead_time,
        _spread_of_lead_time,
        _spread_left_at_zero,
    ):
        table = check(table)
    return table


def _namesakes(table: Table) -> Table:
    """ "Lead" over names, "Stock" over yes and no, or "Order time" over clock times is no extra."""

    def is_a_namesake(column: Column, name: str) -> bool:
        filled = [cell for cell in column.cells[:200] if not is_blank(cell)]
        is_ours = key(column.title).startswith(key(name))
        if EXTRAS[name].kind is Kind.FLAG:
            return not (is_ours or set(map(as_key, filled)) <= lexicon.YES | lexicon.NO)
        are_words = all(kind_of(cell) == WORD or _MOMENT.search(as_text(cell)) for cell in filled)
        if name in QUOTE_INPUTS:
            return bool(filled) and are_words
        return not is_ours and len(filled) > 1 and are_words

    return table.without_reading(
        [
            column
            for column in table.columns
            if column.extra and column.extra.name in EXTRAS and not column.mapped
            if is_a_namesake(column, column.extra.name)
        ]
    )


def _twins(table: Table) -> Table:
    """Under one heading, as for each of several warehouses, no column is the whole."""
    for name, used in table.extras.items():
        twins = [c for c in table.columns if c.extra and c.title == used.title]
        others = (each for each in twins if each is not used)
        if name in EXTRAS and any(list(each.cells) != list(used.cells) for each in others):
            table.notes.append(
                f'{len(twins)} columns are headed "{used.title}", and none is read. '
                f"Rename the right one {name}."
            )
            table = table.without_reading(twins, "Several columns have this heading.")
    return table


def _unit_of_lead_time(table: Table) -> Table:
    lead = table.extras.get("lead_time")
    units = next((c for c in table.columns if lexicon.LEAD_TIME_UNIT.fullmatch(key(c.title))), None)
    if not (lead and lead.extra and lead.extra.assumed and units and units.keys[1]):
        return table
    spans = {lexicon.SPANS.get(text) for text in units.keys[1]}
    if len(spans) > 1 or not (span := spans.pop()):
        table.notes.append(
            f'"{lead.title}" is not read, as "{units.title}" gives it several different units. '
            'Write each as "6 weeks", and remove that column.'
        )
        return table.without_reading([lead], f"{units.quoted} gives it several different units.")
    restated = replace(lead, extra=Heading("lead_time", Unit(span)))
    return table.with_columns(lambda column: restated if column is lead else column)


def _spread_of_lead_time(table: Table) -> Table:
    """With no unit of its own, it counts as the lead time beside it does."""
    lead, spread = table.extras.get("lead_time"), table.extras.get("lead_time_sd")
    if not (lead and lead.extra and spread and spread.extra and spread.extra.assumed):
        return table
    table.notes.append(
        f"lead_time_sd has no unit, so it is read as {lead.extra.unit.span or 'year'}s."
    )
    restated = replace(spread, extra=Heading("lead_time_sd", lead.extra.unit))
    return table.with_columns(lambda column: restated if column is spread else column)


def _spread_left_at_zero(table: Table) -> Table:
    """A spread of 0 throughout was never worked out, and must not cancel a safety stock."""
    spread, safety = table.extras.get("demand_sd"), table.extras.get("safety_stock")
    if not (spread and safety) or spread.mapped or len(table.lines) < 2 or table.is_report:
        return table
    is_zero = not any(as_text(cell).strip("0.,") for cell in spread.cells)
    if not (is_zero and kinds_of(spread.cells).any() and any(map(rough, safety.cells))):
        return table
    table.notes.append(f'"{spread.title}" is 0 in every row, so "{safety.title}" is used instead.')
    return table.without_reading([spread], "It is 0 in every row.")
