"""Replaces the items in a workbook's table with those of another file."""

from collections.abc import Mapping

import numpy as np

from ..cells import as_text
from ..errors import InputError, counted, listed
from ..files.workbook import Workbook
from ..files.xlsx import Formula, Place
from ..tables.apply import PLANNED_ALONE
from ..tables.apply.items import Reading
from ..tables.column import Column
from ..tables.detect.lines import find_lines
from ..tables.live import is_live
from ..tables.parse.headings import WORKING
from ..tables.settings import Setting
from ..tables.table import Table
from .forecast import some_names
from .live import inputs_to_add
from .matching import carry_over, match_columns
from .target import Target


def put_items(
    book: Workbook,
    table: Table,
    formulas: dict[Place, Formula],
    new: Table,
    shared: Mapping[str, Setting],
) -> tuple[int, list[str]]:
    """Returns how many were put in, and lines for the terminal."""
    if (dated := find_lines(table)) and dated.is_a_history:
        raise InputError(
            f"{table.corner}: these are dated lines, and --items fills a list of items. "
            "Paste the new lines in, or fill planner.xlsx."
        )
    if not table.has_demand or table.is_a_form:
        raise InputError(
            f"{table.corner}: --items needs a table of items with a demand column, and this is "
            "not one. Use --set for a calculator, or fill planner.xlsx."
        )
    if table.across:
        raise InputError(
            f"{table.corner}: the items are in columns, but --items fills rows. Transpose the "
            "table, or type the items in."
        )
    reading, omitted = Reading(new, shared), list[str]()
    is_ended = np.broadcast_to(reading.items.given("discontinued") == 1, reading.count)
    if is_ended.any() and "discontinued" not in table.extras:  # The workbook would order them.
        if is_ended.all():
            raise InputError(
                f"{new.where}: every item is discontinued. Add items that you still order."
            )
        omitted.append(f"Left out, as they are discontinued: {some_names(new, is_ended)}.")
        reading = Reading(new.by(np.flatnonzero(~is_ended)), shared)
    if reading.items.open_orders:
        omitted.append("Due dates are not copied, so all of on_order counts as arriving in time.")
    target = Target(book, table, formulas)
    sources, added, left_out = match_columns(target.columns, reading)
    added = inputs_to_add(table, added, reading)
    added_columns = [
        Column(source.title, source.heading, [], target.old.right + number)
        for number, source in enumerate(added, 1)
    ]
    sources |= {
        column.position: source for column, source in zip(added_columns, added, strict=True)
    }
    kept, emptied = carry_over([c for c in target.columns if target.is_typed(c)], sources)
    target.replace(reading, sources | kept, added_columns)
    lines = [f"Put {counted(reading.count, 'item')} into {table.corner}.", *omitted]
    if added:
        lines.append(f"Added a column for {listed(as_text(column.title) for column in added)}.")
    if left_out:
        fix = "To plan with them, use export." if is_live(table) else "Add any you need."
        lines.append(f"Left out, as the table has no such column: {listed(left_out)}. {fix}")
    if emptied := [title for title in emptied if not title.startswith(WORKING)]:
        lines.append(f"Cleared, as the new items have no such column: {listed(emptied)}.")
    lines += [f"Read: {line}" for line in new.account] + [
        f"Not read: {line}" for line in new.unread
    ]
    ranks_offers = any(column.title == "rank" for column in table.columns)
    notes = [note for note in new.notes if not (ranks_offers and PLANNED_ALONE in note)]
    return reading.count, lines + [f"Assumed: {note}" for note in notes + reading.assumptions]
