"""fill: plans the items in a user's workbook, in place."""

import logging
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ..errors import InputError
from ..files.reading import reading
from ..files.saving import check_target
from ..files.workbook import Workbook
from ..files.xlsx import Formula, Place
from ..filling.forecast import with_forecast_figures
from ..filling.inputs import set_inputs
from ..filling.lines import clear_other_lines, one_to_a_line
from ..filling.new_items import put_items
from ..filling.ownership import is_ours
from ..filling.results import extra_columns, result_columns, write_results
from ..pipeline import plan_table
from ..recalculation import Recalculated, recalculate
from ..results import RESULTS
from ..solver.parameters import QUOTE_INPUTS
from ..tables.apply.what_ifs import read_what_ifs
from ..tables.column import Column
from ..tables.detect.flags import Vocabulary
from ..tables.detect.layout import Layout, read_layout
from ..tables.detect.stored_setups import stored_setups
from ..tables.live import LIVE_MARK, is_a_papers_table, is_live
from ..tables.own_reports import carried_mapping
from ..tables.parse.headings import read_heading, read_setting
from ..tables.read import Flags, read
from ..tables.settings import Setting, given_settings
from ..tables.table import Table
from .fill_live import fill_live
from .loading import NO_JOINS, Loader, joined_files, stored_values
from .options import Options, Outcome
from .recalc import described, open_for_editing, save
from .refusal import attempt
from .summing_up import summed_up

log = logging.getLogger(__name__)

_OF_READING = ("decimal_mark", "as_of", "forecast")
_OF_THE_FILE = (*_OF_READING, "date_order", *QUOTE_INPUTS)


def fill(options: Options) -> Outcome:
    check_target(options.output, joined_files(options))
    loader = Loader(options.encoding)
    book, outcome = attempt("fill", options, partial(_filled, loader))
    check_target(options.output, loader.paths)
    return outcome + save(book, options)


def _filled(loader: Loader, options: Options) -> tuple[Workbook, Outcome]:
    what_ifs = given_settings((p for p in options.settings if p[0] == "what_if"), "--what-if")
    read_what_ifs(what_ifs)  # To refuse a bad one before any work.
    options = replace(options, settings=[p for p in options.settings if p[0] != "what_if"])
    book, outcome = open_for_editing(options), Outcome()
    # With --items, --map and --join speak of that file.
    mapping = {} if options.items else options.mapping
    joins = [name for name in options.joins if not options.items or name.lower() == NO_JOINS]
    computes_itself = any(name == LIVE_MARK for _, name in book.names)

    def survey() -> tuple[Layout, dict[Place, Formula]]:
        with reading(options.source):
            contents = stored_values(book)
        vocabulary = Vocabulary(mapping, carried_mapping(contents.sheets), exports=stored_setups())
        sheets = [replace(s, file=str(options.source), tab=s.name) for s in contents.sheets]
        unread = [each for each in sheets if computes_itself and is_a_papers_table(each)]
        layout = read_layout([s for s in sheets if s not in unread], vocabulary, options.sheet)
        return replace(layout, sheets=[*layout.sheets, *unread]), contents.formulas

    unplaced = set_inputs(book, *survey(), options.settings) if options.settings else []
    if options.items:
        known = [
            pair for pair in options.settings if read_heading(pair[0]) or pair[0] in _OF_THE_FILE
        ]
        new, shared = loader.items(options.items, replace(options, settings=known, sheet=""))
        is_own = {
            n: not each.place.startswith("--set") if new.is_from_a_setup else each.at
            for n, each in shared.items()
        }
        its_own = {n: each for n, each in shared.items() if is_own[n] or n in _OF_READING}
        new, about_forecast = with_forecast_figures(new, its_own)
        layout, formulas = survey()
        if computes_itself and not any(map(is_live, layout.tables)):
            raise InputError(
                f"{options.source} has no list of items for --items to replace. Use --set to "
                "change its inputs, or fill planner_no_addin.xlsx."
            )
        target = replace(layout, keeps_results=True).items()
        log.info("Putting the items in")
        count, lines = put_items(book, target, formulas, new, its_own)
        outcome.lines += lines + about_forecast
        unplaced = [each for each in unplaced if each.heading.name not in _OF_THE_FILE]
    if computes_itself:
        unseen = [each.place for each in unplaced + what_ifs]
        unseen += [f"--join {name}" for name in joins if name.lower() != NO_JOINS]
        return book, outcome + fill_live(book, lambda: survey()[0], unseen, options)
    with reading(options.source):
        recalculated = recalculate(book)
    layout, formulas = survey()

    def takes_results(table: Table) -> bool:
        has_extras = not recalculated.calls and extra_columns(book, table, formulas)
        return bool(result_columns(table, formulas) or has_extras)

    writable = list(filter(takes_results, layout.tables))
    if not (writable or recalculated.calls or options.sheet):  # The demand may be on another sheet.
        writable = [t for t in layout.rest if "order_quantity" in result_columns(t, formulas)]
        rest = [table for table in layout.tables + layout.rest if table not in writable]
        layout = replace(layout, rest=rest) if writable else layout
    if writable:
        if options.items:  # They may now reach a note below, which would pass for one more.
            writable = [each.first(count) for each in writable]
        writable = [each.with_columns(partial(_as_input, book, each)) for each in writable]
        table, layout = writable[0], replace(layout, tables=writable, keeps_results=True)
        typed = [each.name for name, _ in options.settings if (each := read_setting(name))]
        flags = loader.flags(options.source, layout.sheets, joins, unplaced + what_ifs)
        items, shared = read(layout, replace(flags, typed=typed))
        planned = plan_table(items, shared, RESULTS)
        outcome += summed_up(planned)
        log.info("Writing the results")
        planned = one_to_a_line(planned, shared)
        outcome.lines += write_results(book, planned, formulas) + _cautions(table, recalculated)
        clear_other_lines(book, table, planned.table, formulas)
        recalculated = recalculate(book) if formulas else recalculated
    elif set(joins) - {NO_JOINS}:
        raise InputError(
            f"--join {joins[0]}: there is no result column, and a formula cannot see a joined "
            "table. Add a heading such as order_quantity, or use export for a report."
        )
    else:
        outcome += _left_to_formulas(layout, recalculated, unplaced, what_ifs, options)
    if formulas:
        outcome += described(recalculated)
    return book, outcome


def _as_input(book: Workbook, table: Table, column: Column) -> Column:
    """A safety stock that an earlier fill wrote is not the user's own."""
    is_written = column.extra and column.names_a_result and is_ours(book, table, column)
    return replace(column, extra=None) if is_written else column


def _cautions(table: Table, recalculated: Recalculated) -> list[str]:
    assert table.sheet
    inputs = (table.locate(line, c) for c in table.inputs.values() for line in table.lines)
    stored = (cell for cell in inputs if (table.sheet.name, *cell) in recalculated.kept)
    cautions = []
    if recalculated.kept and (cell := next(stored, None)):
        cautions.append(
            f"The plan uses formula results that Excel saved, such as {table.sheet.place(*cell)}. "
            "If they should have changed, recalculate in Excel and fill again."
        )
    if table.is_report:
        cautions.append("A report's summary is not refreshed. Use export for that.")
    return cautions


def _left_to_formulas(
    layout: Layout,
    recalculated: Recalculated,
    unplaced: list[Setting],
    what_ifs: list[Setting],
    options: Options,
) -> Outcome:
    """With no heading to write under, whatever was asked for has to reach a formula."""
    has_formulas = recalculated.computed or recalculated.kept
    if not recalculated.calls and not (has_formulas and options.settings and not unplaced):
        raise InputError(
            f"{layout.items().corner}: there is no result column, and there is no TC_ formula. "
            "Add a heading such as order_quantity, or use export for a report."
        )
    for setting in unplaced:
        name = setting.heading.name
        raise InputError(
            f"{setting.place}: the workbook has no cell for {name}, so no formula would use it. "
            f"Name a cell {name}, or add it to the settings."
        )
    if what_ifs:
        return _as_a_formula_sees_it(layout, what_ifs)
    if "TC_PLAN" in recalculated.calls:
        with suppress(InputError):  # The formula may have settings that only it knows of.
            return _as_a_formula_sees_it(layout, [])
    return Outcome()


def _as_a_formula_sees_it(layout: Layout, given: list[Setting]) -> Outcome:
    return summed_up(plan_table(*read(replace(layout, rest=[], sheets=[]), Flags(given))))
