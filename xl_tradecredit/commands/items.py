"""Loads a file of items, and sums up their plans for the terminal."""

import logging
from pathlib import Path

from ..cells import ErrorValue
from ..errors import InputError, counted
from ..files.reading import read_file, reading
from ..files.workbook import Workbook
from ..files.xlsx import Contents, read_xlsx
from ..planning.headings import Vocabulary
from ..planning.layout import read_layout
from ..planning.planner import Planned
from ..planning.settings import given_settings
from ..planning.table import Setting, Table
from .options import Options, Outcome, first_few

log = logging.getLogger(__name__)


def load_items(path: Path, options: Options) -> tuple[Table, dict[str, Setting]]:
    """The table, with what was assumed in its notes, and its settings."""
    given, vocabulary = given_settings(options.settings, "--set"), Vocabulary(options.mapping)
    source = read_file(path, options.encoding)
    if source.uncomputed:
        from ..excel.recalculation import recalculate  # The engine is slow to load.

        with reading(path):
            computed = recalculate(source.uncomputed).computed
            source.sheets = stored_values(source.uncomputed).sheets
        source.notes.append(
            f"{counted(computed, 'formula')} had no sure value stored, and got one by computing."
        )
    log.info("Finding the items")
    layout = read_layout(source.sheets, vocabulary, options.sheet)
    table = layout.items()
    if not table.lines:
        raise InputError(
            f"{table.place(table.heading_line)}: the headings have no items under them. Add some."
        )
    settings = layout.shared(table, given)
    table.notes[:0] = source.notes
    if found := [f"{name} from {each.place}" for name, each in settings.items() if each.at]:
        table.notes.append(f"Shared values: {'; '.join(found)}.")
    return table, settings


def stored_values(book: Workbook) -> Contents:
    """The sheets, with an error for each formula that has no value: it must not pass for empty."""
    contents = read_xlsx(book)
    sheets = {sheet.name: sheet for sheet in contents.sheets}
    for (name, row, column), formula in contents.formulas.items():
        if not formula.has_value:
            sheets[name].put(row, column, ErrorValue("#NAME?"))
    return contents


def assumptions(planned: Planned) -> list[str]:
    return planned.items.table.notes + planned.items.assumptions


def summed_up(planned: Planned) -> Outcome:
    problems, count = planned.items.problems, planned.items.count
    errors, warnings = planned.count("error"), planned.count("warning")
    done = (
        counted(count, "item") if not errors else f"{count - errors:,} of {counted(count, 'item')}"
    )
    if planned.items.is_given("choose_by"):
        done = f"{done.replace('item', 'offer')}, and chose {int(planned.chosen.sum()):,}"
    lines = [f"Planned {done}. Total annual_cost {planned.total('annual_cost'):,.2f}."]
    if planned.count_with("saving_vs_eoq"):
        lines[0] += f" Saving against the classic EOQ {planned.total('saving_vs_eoq'):,.2f}."
    if problems.by_item:
        worst = sorted(problems.by_item, key=lambda item: (not problems.failed[item], item))[:3]
        lines.append(f"{counted(errors, 'error')} and {counted(warnings, 'warning')}:")
        lines += first_few([problems.message(item) for item in worst], errors + warnings, 3)
    if notes := assumptions(planned):
        lines += ["Assumed:", *first_few(notes, len(notes), 8)]
    return Outcome(lines, errors > 0)
