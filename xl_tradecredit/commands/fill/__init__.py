"""fill: plans the items in a user's workbook, in place."""

from dataclasses import replace

from ...errors import InputError
from ...excel.recalculation import recalculate
from ...files.reading import reading
from ...files.xlsx import read_xlsx
from ...planning.headings import Vocabulary
from ...planning.layout import Layout, read_layout
from ...planning.planner import plan_table
from ...planning.results import RESULTS
from ..items import load_items, stored_values, summed_up
from ..options import Options, Outcome
from ..recalc import described, open_for_editing, save
from .inputs import set_inputs
from .new_items import put_items
from .results import result_columns, write_results


def fill(options: Options) -> Outcome:
    book = open_for_editing(options)
    # With --items, --map speaks of that file's headings.
    vocabulary = Vocabulary({} if options.items else options.mapping)

    def survey() -> Layout:
        with reading(options.source):
            sheets = stored_values(book)
        return read_layout(sheets, vocabulary, options.sheet)

    layout, outcome = survey(), Outcome()
    unplaced = set_inputs(book, layout, options.settings)
    if options.items:
        new, shared = load_items(options.items, replace(options, settings=[], sheet=""))
        outcome.lines += put_items(book, survey().items(), new, shared)
    with reading(options.source):
        recalculated, formulas = recalculate(book), read_xlsx(book).formulas
    layout = survey()

    writable = [table for table in layout.tables if result_columns(table, formulas)]
    if writable:
        table = replace(layout, tables=writable).items(keep_results=True)
        planned = plan_table(table, layout.shared(table, unplaced), RESULTS)
        outcome += summed_up(planned) + write_results(book, planned, formulas)
        recalculated = recalculate(book) if formulas else recalculated
    elif unplaced:
        name = unplaced[0].heading.name
        raise InputError(
            f"{unplaced[0].place}: the workbook has no cell for {name}, so no formula would see it. "
            f"Name a cell {name}, or add it to the settings."
        )
    elif not recalculated.calls_ours and not (options.settings and formulas):
        table = layout.items()
        raise InputError(
            f"{table.corner}: no heading names a result, and there is no TC_ formula. "
            "Add a heading such as order_quantity, or use export for a report."
        )
    if formulas:
        outcome += described(recalculated)
    return outcome + save(book, options)
