"""The live Plan's columns: the user's, the inputs among them, and the results."""

from collections.abc import Collection
from dataclasses import replace
from itertools import takewhile

import numpy as np

from ...cells import Cell, as_text
from ...items import UNNAMED, Items
from ...models.catalogue import CARDS
from ...pipeline import Planned
from ...planning.model_choice import PARTICULAR, choose_models, model_names
from ...problems import Problems
from ...results import PLANNED, TEXT_RESULTS
from ...solver.card import Card
from ...solver.parameters import PARAMETERS, TABLE_INPUTS
from ...solver.steps.expressions import (
    AND,
    COLUMN,
    COUNTA,
    FIND,
    IF,
    IFERROR,
    ISNUMBER,
    ROW,
    Expr,
    Reference,
    Scope,
    Stage,
    expr,
    first_of,
)
from ...tables.column import Column
from ...tables.detect.missing import near_misses
from ...tables.parse.headings import WORKING, key
from ..column_looks import column_width, holds_text, typed_columns
from ..style import result_format
from .cells import FIXED_MARK, held_back, input_entry, not_ordered
from .grid import Above, Between, Entry
from .inputs import Inputs, Source, is_empty
from .item import Check
from .rival_rows import RivalRows
from .row import Cells, Row

_MESSAGE_WIDTH = 70
_FEW_ROWS = 100
"""So few are quickly searched for rival offers."""
_AT_ONCE, _LONGEST_QUOTE = 12, 100
"""However many columns there are, and whatever their headings, no formula gets too long."""
CHOICE_IS_FIXED = "choose_by in Settings cannot be changed: restore it, or export again. "
_MOVED = "An input cell was moved or deleted: undo that. To move a value, copy it. "


def models_needed(planned: Planned) -> list[Card]:
    """Those in use, and those that a row could come to by filling one more cell, or none."""
    items = planned.items
    names = set(planned.results["model"])
    if (items.models == UNNAMED).any():
        optional = [n for n in PARTICULAR if n in items.own and PARAMETERS[n].default is not None]
        count = len(optional) + 1
        trials = dict(zip(optional, np.where(np.eye(count), 1.0, np.nan), strict=False))
        trials |= {"demand": np.ones(count)}
        trial = Items(count, trials, items.shared, Problems(count))
        if items.is_given("demand"):
            reachable = filter(None, model_names(choose_models(trial)))
            names |= {n for n in reachable if items.is_given("price") or not CARDS[n].needs_price}
    return [card for name, card in CARDS.items() if name in names] or [*CARDS.values()][:1]


class Columns:
    """`own` stand before the results, and `late` after them, and `kept` among the workings."""

    def __init__(self, planned: Planned, discriminants: bool) -> None:
        self.planned, self.sources, self._cells = planned, dict[str, Source](), dict[int, Expr]()
        table = planned.table
        self._titled = list(zip(*typed_columns(planned, discriminants), strict=True))
        count, end = len(table.columns), len(self._titled) - len(table.appended)
        self.own = list(map(self._entry, table.columns, self._titled))
        self.late = list(map(self._entry, table.appended, self._titled[end:]))
        self._results = self._titled[count:end]
        self.held = held_back(planned)
        self.unordered = not_ordered(planned)
        self.own += filter(None, (self.held, self.unordered))
        self.labels = [self._cells[id(column)] for column in table.labels]
        multiples = planned.results["cycle_days"] / planned.results["supplier_cycle_days"]
        title = f"{WORKING}joint orders, multiple as exported"
        self.multiple = Entry(title, Reference(), _listed(np.rint(multiples)))
        self.is_joint = planned.items.is_given("supplier_order_cost")
        self.kept = [self.multiple] if self.is_joint else []

    def cells(self, shared: dict[str, Source]) -> Cells:
        filled = COUNTA(Between(self.own[0].cell, self.own[-1].cell)) > 0
        filled = AND(filled, is_empty(self.unordered.cell)) if self.unordered else filled
        held = IF(is_empty(self.held.cell), "", self.held.cell & " ") if self.held else expr("")
        offers = rival_rows = None
        if "choose_by" in shared:
            offers, fault = self.offers(shared["choose_by"], filled)
            held &= fault
            groups = self.planned.items.offers
            if groups is not None and len(groups) > _FEW_ROWS:
                rival_rows = RivalRows(groups, next(e for e in self.own if e.cell is offers))
                self.kept += rival_rows.entries
        read = [each.cell for n, each in self.sources.items() if n != "supplier" or self.is_joint]
        held &= IF(_in_place(read if offers is None else [*read, offers]), "", _MOVED)
        inputs = Inputs(self.sources, shared)
        return Cells(inputs, filled, offers, held, self.multiple.cell, self._unread(), rival_rows)

    def offers(self, choice: Source, filled: Expr) -> tuple[Expr, Expr]:
        """The cell that rival offers share, and the fault if `choice` no longer names it."""
        title = self.planned.reading.settings["choose_by"].cell
        column = next(c for c in self.planned.table.columns if key(c.title) == key(title))
        start = _quotable(title)
        is_whole = start == as_text(title)
        is_same = choice.cell.equals(start) if is_whole else ISNUMBER(FIND(start, choice.cell))
        return self._cells[id(column)], IF(is_same, "", CHOICE_IS_FIXED)

    def _unread(self) -> list[Check]:
        """A warning of the first column that looks like an input, is filled, and is not read."""
        checks: list[Check] = []
        for column, name in near_misses(self.planned.table):
            title = _quotable(" ".join(as_text(column.title).split()))
            text = f'The column "{title}" is not read: rename it {name}, and export again. '
            checks.append((COUNTA(self._cells[id(column)]) > 0, text))
        step = Scope(Stage())
        while len(checks) > 1:
            groups = (checks[n : n + _AT_ONCE] for n in range(0, len(checks), _AT_ONCE))
            texts = (step("unread column", first_of(each, "")) for each in groups)
            checks = [(text.differs(""), text) for text in texts]
        return checks

    def results(self, row: Row, follows: Collection[str]) -> dict[str, Entry]:
        """By name. A result that no formula `follows` is a plain value, and is marked as one."""
        entries = {}
        for title, column in self._results:
            name, number_format = title.removesuffix(PLANNED), result_format(title)
            width = column_width(title, column)
            if name in follows:
                width = _MESSAGE_WIDTH if name == "message" else width
                if name == "supplier_cycle_days":
                    number_format += FIXED_MARK
                cell = row.results[name] if name in row.results else row.step(name, "")
                entries[name] = Entry(
                    title, cell, (), number_format, "plain", width, name in TEXT_RESULTS
                )
            else:
                cells, width = _listed(column), width + len(FIXED_MARK)
                entries[name] = Entry(
                    title, Reference(), cells, number_format + FIXED_MARK, "quiet", width
                )
        return entries

    def _entry(self, column: Column, titled: tuple[str, list[Cell]]) -> Entry:
        (title, cells), table = titled, self.planned.table
        name = column.meaning.name if column.meaning else ""
        if name not in TABLE_INPUTS and column is table.column_for(name):
            entry, self.sources[name] = input_entry(self.planned, title, column)
        else:
            entry = Entry(title, Reference(), _listed(cells))
            is_label = any(column is each for each in table.labels)
            if is_label and all(cell is None or type(cell) is str for cell in entry.cells):
                entry.number_format, entry.look = "@", "input"
        self._cells[id(column)] = entry.cell
        is_text = entry.number_format == "@" or (entry.look == "plain" and holds_text(entry.cells))
        return replace(entry, width=column_width(title, entry.cells), is_text=is_text)


def _quotable(title: Cell) -> str:
    """As much of a heading's start as suits a formula."""
    return "".join(takewhile(str.isprintable, as_text(title)[:_LONGEST_QUOTE]))


def _in_place(cells: list[Expr]) -> Expr:
    """A formula follows a cell that is cut or shifted, and would plan by another row's value."""
    in_row = (ROW(cell).equals(ROW()) for cell in cells)
    in_column = (COLUMN(cell).equals(COLUMN(Above(cell))) for cell in cells)
    return IFERROR(AND(*in_row, *in_column), 0)


def _listed(column: list[Cell] | np.ndarray) -> list[Cell]:
    if isinstance(column, np.ndarray):
        return [None if np.isnan(number) else number for number in column.tolist()]
    return [None if cell == "" else cell for cell in column]
