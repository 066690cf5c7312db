"""A few lines for the terminal on what was planned."""

from ..errors import counted
from ..pipeline import Planned
from ..solver.parameters import INPUTS
from ..tables.column import Column
from ..tables.table import Table
from .highlights import highlights
from .options import Outcome, first_few, section


def summed_up(planned: Planned) -> Outcome:
    problems, count = planned.problems, planned.items.count
    errors, warnings = planned.count("error"), planned.count("warning")
    done = (
        counted(count, "item") if not errors else f"{count - errors:,} of {counted(count, 'item')}"
    )
    if planned.items.offers is not None:
        done = f"{done.replace('item', 'offer')}, and chose {int(planned.chosen.sum()):,}"
    lines = [f"Planned {done}. Total annual_cost {planned.total('annual_cost'):,.2f}."]
    cautions = planned.cautions()
    lines += highlights(planned) + cautions
    lines += section(
        "Read:", [planned.largest_items(), *_sources(planned.table), *planned.table.account]
    )
    lines += section("Not read:", planned.table.unread)
    if problems.by_item:
        worst = problems.worst_first()[:3]
        lines.append(f"{counted(errors, 'error')} and {counted(warnings, 'warning')}:")
        lines += first_few([_named_message(planned, item) for item in worst], errors + warnings, 3)
    assumed = [note for note in planned.assumptions if note not in cautions]
    return Outcome(lines + section("Assumed:", assumed), errors > 0)


def _named_message(planned: Planned, item: int) -> str:
    message, (name,) = planned.message(item), planned.table.names([item])
    return f"{message} ({name})" if planned.table.labels else message


def _sources(table: Table) -> list[str]:
    read = [c for c in (*table.inputs.values(), *table.extras.values()) if not c.is_derived]
    where = f"at {table.where}"
    if read:
        where += f": {', '.join(map(_source, read))}"
    return [f"items {where}.", *table.sources]


def _source(column: Column) -> str:
    assert column.meaning
    name = column.meaning.name
    unit = column.meaning.unit.describe(INPUTS[name]) if name in INPUTS else ""
    is_plain = str(column.title).removesuffix("_days") == name
    return str(column.title) if is_plain else f'{f"{name} {unit}".strip()} from "{column.title}"'
