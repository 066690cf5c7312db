"""A model's three formulas: its optimum, the cost of a decision, and its discriminants."""

from collections.abc import Callable, Collection, Sequence
from functools import cache, partial
from math import isnan

from ..cells import NOT_AVAILABLE, Cell, ErrorValue, is_blank
from ..errors import InputError, suggestion
from ..pipeline import Planned, plan_table
from ..results import (
    DATE_RESULTS,
    DISCRIMINANTS,
    REORDER_RESULTS,
    RESULTS,
    TEXT_RESULTS,
    TODAY_RESULTS,
)
from ..solver.card import Card
from ..solver.parameters import EXTRAS
from ..solver.plan import MEANINGS
from ..tables.column import Column
from ..tables.parse.headings import Heading, key
from ..tables.settings import Setting
from ..tables.table import Table
from .grids import Grid, asks_for_message, broadcast, error_for, filled_cells, names_in, turned

_VERDICTS = ("status", "message", "model")
_heading = cache(Heading)


def optimum(card: Card, output: Grid, method: Grid, **inputs: Grid) -> Grid:
    known = [name for name in RESULTS if name not in DISCRIMINANTS or name in card.discriminants]
    known += [*REORDER_RESULTS, *TODAY_RESULTS]
    choose = partial(_chosen, output, known, ["order_quantity"], list(MEANINGS))
    return _answer(card, inputs, output, choose, method)


def cost(card: Card, output: Grid, **inputs: Grid) -> Grid:
    choose = partial(_chosen, output, [*MEANINGS, *_VERDICTS], ["annual_cost"], list(MEANINGS))
    return _answer(card, inputs, output, choose, [[None]])


def delta(card: Card, which: Grid, **inputs: Grid) -> Grid:
    names = card.discriminants
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    if "delta1" in names:
        by_number = {name.removeprefix("delta"): name for name in names}

    def choose() -> tuple[list[str], bool]:
        asked: list[Cell] = [by_number.get(name, name) for name in names_in("which", which)]
        return _chosen([asked or ["all"]], [*names, *_VERDICTS], [], names)

    return _answer(card, inputs, which, choose, [[None]])


def _chosen(
    output: Grid, known: Collection[str], usual: list[str], everything: Sequence[str]
) -> tuple[list[str], bool]:
    """The results asked for, and whether to show their names."""
    asked = names_in("output", output)
    if [name.lower() for name in asked] == ["all"]:
        return list(everything), True
    names = [name if name in known else _spelt_otherwise(name, known) for name in asked]
    return names or usual, False


def _spelt_otherwise(text: str, known: Collection[str]) -> str:
    for name in known:
        if key(text) == name.replace("_", ""):
            return name
    raise InputError(f'Unknown result "{text}" for this formula. {suggestion(text, known)}')


def _answer(
    card: Card,
    inputs: dict[str, Grid],
    output: Grid,
    choose: Callable[[], tuple[list[str], bool]],
    method: Grid,
) -> Grid:
    try:
        names, labelled = choose()
        needed = (*card.required, card.decision)
        given = {n: grid for n, grid in inputs.items() if grid != [[None]] or n in needed}
        height, width, cells = broadcast(given)
        planned = _plan(card, cells, height * width, method, names)
    except InputError as problem:
        return [[str(problem) if asks_for_message(output) else error_for(problem)]]
    columns = [answers(planned, name, NOT_AVAILABLE) for name in names]
    if len(columns) == 1:
        return [columns[0][row * width : (row + 1) * width] for row in range(height)]
    lines: Grid = [
        [name, *column] if labelled else column for name, column in zip(names, columns, strict=True)
    ]
    down_the_page = height == 1 and (width > 1 or labelled or len(output) > 1)
    return lines if down_the_page else turned(lines)


def _plan(
    card: Card, cells: dict[str, list[Cell]], count: int, method: Grid, wanted: list[str]
) -> Planned:
    needed = (*card.required, card.decision)
    columns = [
        Column(name, None, column, extra=_heading(name))
        if name in EXTRAS
        else Column(name, _heading(name), column)
        for name, column in cells.items()
        if name in needed or not all(map(is_blank, column))
    ]
    settings = {"model": Setting(_heading("model"), card.name, "")}
    if methods := set(filled_cells("method", method)):
        if len(methods) > 1:
            raise InputError("method has several values. Use one method for all items.")
        settings["method"] = Setting(_heading("method"), methods.pop(), "Arguments")
    return plan_table(Table(columns, range(count)), settings, wanted)


def answers(planned: Planned, name: str, otherwise: Cell) -> list[Cell]:
    """One result for each item: its error if it failed, `otherwise` if it lacks the result."""
    problems, found = planned.problems, planned.results[name]
    column = list(found) if name in TEXT_RESULTS else found.tolist()
    if name in DATE_RESULTS:  # As text, since a formula cannot give its cell a date's format.
        column = list(map(str, column))
    elif name not in TEXT_RESULTS:
        as_value = bool if name == "discount_taken" else float
        column = [otherwise if isnan(number) else as_value(number) for number in column]
    for item in problems.by_item if name not in _VERDICTS else ():
        if problems.failed[item] and column[item] in (otherwise, ""):
            column[item] = ErrorValue(problems.of(item)[0].error)
    return list(column)
