"""Finds the tables and the shared values on one sheet."""

from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from ....cells import Cell, Sheet, as_text, runs
from ....cells.columns import coded, taken
from ...cell_kinds import BLANK, VALUE, WORD, Grid
from ...column import Column
from ...parse.headings import OPTIONS, Heading, extra_result_named, key, result_named
from ...parse.labels import BARE, item_rank
from ...settings import Setting
from ...table import Table
from ..flags import Vocabulary
from .across import table_across
from .body import Body
from .header_rows import is_banner_row, join_row_above, periods_in, settle_periods, take_banners
from .key_values import as_setting, extra_settings, find_pairs, is_a_remark, near_misses, pair_at
from .unnamed import other_headings

_TOP_ROWS = 30
_ROWS_THAT_SHOW_A_COLUMN = 6


class Found(NamedTuple):
    tables: list[Table]
    settings: list[Setting]
    notes: list[str]
    others: list[Table]
    """Those that name no parameter."""


def find_regions(sheet: Sheet, vocabulary: Vocabulary) -> Found:
    return _Regions(Grid(sheet), vocabulary.on(sheet)).run()


def _names_a_result(title: Cell) -> bool:
    return bool(result_named(title) or extra_result_named(title))


class _Regions:
    def __init__(self, grid: Grid, vocabulary: Vocabulary) -> None:
        self.grid, self.sheet, self.vocabulary = grid, grid.sheet, vocabulary
        self.pairs = find_pairs(grid, vocabulary)
        self.repeated: set[int] = set()
        """Rows that repeat the headings in the midst of a table, as after a page break."""
        self.asides: list[Table] = []
        """Tables that stand beside another, with a key of their own."""

    def run(self) -> Found:
        starts = self._heading_rows()
        tables = [
            table
            for row, end in pairwise([*starts, self.grid.height])
            for table in self._down(row, end)
        ]
        settings, notes = [], []
        for _, group in groupby(sorted(self.pairs, key=lambda p: p.column), lambda p: p.column):
            block = list(group)
            across = table_across(self.grid, self.vocabulary, block)
            tables += [across] if across else []
            if not across or across.is_a_form:
                remarks = [pair for pair in block if is_a_remark(self.grid, self.vocabulary, pair)]
                settings += [as_setting(self.grid, pair) for pair in block if pair not in remarks]
                notes += [
                    f"{self.sheet.place(pair.row, pair.value_column)} is not read as "
                    f"{pair.heading.name}: it does not look like a setting."
                    for pair in remarks
                ]
        settings += extra_settings(self.grid, [each for each in tables if not each.is_a_form])
        notes += near_misses(self.grid, self.vocabulary, self.pairs)
        headings = other_headings(self.grid, self.vocabulary, tables)
        others = [table for row, end in headings for table in self._down(row, end, named=False)]
        others += [table for table in tables if not table.inputs and table in self.asides]
        return Found([each for each in tables if each not in others], settings, notes, others)

    def _heading(self, row: int, column: int) -> Heading | None:
        heading = self.vocabulary.read(self.sheet.cell(row, column))
        if not heading or heading.name in OPTIONS:
            return None
        # A name with its value beside it is no heading, and nor is the remark that explains it.
        for label in range(column, max(column - 5, -1), -1):
            pair = pair_at(self.grid, self.vocabulary, row, label)
            if pair and pair.heading.name == heading.name:
                return None
        return heading

    def _heading_rows(self) -> list[int]:
        """Rows that name parameters: near the top, or wherever a word stands over a number."""
        suspects = set(self.grid.filled_rows[:_TOP_ROWS].tolist())
        for column, kinds in self.grid.kinds.items():
            below = np.append(kinds[1:], np.uint8(BLANK))
            last_words = np.flatnonzero((kinds == WORD) & (below != WORD))
            near = np.append(last_words, last_words[last_words > 0] - 1)
            codes, cells = coded(taken(self.sheet.columns[column], near))
            is_a_name = np.array([bool(self.vocabulary.read(cell)) for cell in cells], bool)
            suspects.update(near[is_a_name[codes]].tolist())
        rows: list[int] = []
        for row in sorted(suspects):
            found = [column for column in self.grid.words_in(row) if self._heading(row, column)]
            # Inside a table, one such word is an item's name and starts no new table.
            inside = rows and any(self.grid.kind(row, c) == VALUE for c in self.grid.kinds)
            if len(found) > 1 or (found and not inside):
                rows.append(row + is_banner_row(self.grid, row))
        rows = list(dict.fromkeys(rows))
        self.repeated = {
            row
            for above, row in pairwise(rows)
            if self._titles(row) == self._titles(above)
            and any(self.grid.kind(row - 1, column) for column in self.grid.words_in(row)[1:])
        }
        return [row for row in rows if row not in self.repeated]

    def _titles(self, row: int) -> list[tuple[int, Cell]]:
        return [(column, self.sheet.cell(row, column)) for column in self.grid.words_in(row)]

    def _runs(self, row: int) -> list[list[int]]:
        """Neighbouring columns that hold something in or just under this row."""
        end = None if self.sheet.delimiter else row + _ROWS_THAT_SHOW_A_COLUMN
        filled = {column for column, kinds in self.grid.kinds.items() if kinds[row:end].any()}
        merged = (a for a in self.sheet.merged if a.top <= row <= a.bottom and a.left in filled)
        covered = {column for area in merged for column in range(area.left, area.right + 1)}
        found = runs(sorted(filled | covered))  # A merged heading leaves no gap.
        return [[column for column in run if column in filled] for run in found]

    def _down(self, row: int, end: int, named: bool = True) -> list[Table]:
        """The table under this row, and any beside it. `named` says that it names a parameter."""
        main: list[list[int]] = []
        beside: list[list[int]] = []
        for run in self._runs(row):
            is_beside = main and self._has_its_own_key(row, run, [c for each in main for c in each])
            (beside if is_beside else main).append(run)
        asides = [self._table(row, end, [run], named=False) for run in beside]
        self.asides += asides
        # What names no parameter has always been carried through with the items.
        carried = [
            run for run, aside in zip(beside, asides, strict=True) if named and not aside.inputs
        ]
        is_named = named and any(self._heading(row, column) for run in main for column in run)
        table = self._table(row, end, sorted(main + carried if is_named else main), is_named)
        unread = {position for run in carried for position in run}
        table = table.with_columns(lambda c: c.unread() if c.position in unread else c)
        if named and not is_named:
            self.asides.append(table)
        return [each for each in (table, *asides) if each.columns]

    def _has_its_own_key(self, row: int, run: list[int], before: list[int]) -> bool:
        """Whether these columns repeat a heading of those before, over other cells."""

        def subject(column: int) -> str:
            title = self.sheet.cell(row, column)
            if extra := self.vocabulary.read_extra(title):
                return extra.name if extra.name == "supplier" else ""
            rank = item_rank(title)
            return (
                "" if self._heading(row, column) else "item" if rank in range(BARE) else key(title)
            )

        def cells(column: int) -> list[str]:
            return [as_text(self.sheet.cell(row + n, column)).strip() for n in range(1, 200)]

        names = [{h.name for c in side if (h := self._heading(row, c))} for side in (run, before)]
        keys = [column for column in run[:2] if subject(column)]
        pairs = [(a, b) for a in keys for b in before if subject(a) == subject(b)]
        is_shared = any(set(cells(a)) & set(cells(b)) - {""} for a, b in pairs)
        is_alike = any(cells(a) == cells(b) for a, b in pairs)
        return len(run) > 1 and is_shared and not is_alike and names[0].isdisjoint(names[1])

    def _caption(self, row: int) -> str:
        above = (n for n in range(max(row - 4, 0), row) if len(self.grid.words_in(n)) == 1)
        titles = (n for n in above if all(self.grid.kind(n, c) != VALUE for c in self.grid.kinds))
        cells = (self.sheet.cell(n, self.grid.words_in(n)[0]) for n in titles)
        return " ".join([self.sheet.name, *map(as_text, cells)])

    def _table(self, row: int, end: int, blocks: list[list[int]], named: bool) -> Table:
        positions: list[int] = []
        core: list[int] = []
        periods = periods_in(self.grid, row)
        for run in blocks:
            is_titled = any(self.grid.kind(row, column) for column in run)
            is_core = any(self._heading(row, column) for column in run) or (is_titled and not named)
            if is_core or (not core and periods and run[0] <= periods[0] and is_titled):
                core += [c for c in run if not _names_a_result(self.sheet.cell(row, c))]
            elif not is_titled or any(
                pair.column in run and abs(pair.row - row) < _ROWS_THAT_SHOW_A_COLUMN
                for pair in self.pairs
            ):
                continue
            positions += run
        columns: list[Column] = [
            self.vocabulary.column(self.sheet.cell(row, p), self._heading(row, p), p)
            for p in positions
        ]
        if not columns:
            return Table([], [], self.sheet, row)
        take_banners(self.grid, self.vocabulary, row, columns)
        if not any(p.row == row - 1 and self.grid.kind(p.row, p.value_column) for p in self.pairs):
            join_row_above(self.grid, self.vocabulary, row, columns)
        caption = self._caption(row)
        figures = settle_periods(columns, caption, self.vocabulary)
        if not (named or figures):
            figures = [p for p in core[1:] if self.grid.kind(row + 1, p) == VALUE]
        body = Body(self.grid, columns, core, row + 1, end, figures)
        if not named:
            return replace(body.table(self.sheet, row), caption=caption)
        # Names and values under the table are settings only beyond a blank row.
        gaps = body.lines[1:][np.diff(body.lines) > 1]
        widest = max(3, len(core) - 1)
        inside = [
            pair
            for pair in self.pairs
            if pair.column in core and row - is_banner_row(self.grid, row - 1) <= pair.row < end
            if not (gaps.size and pair.row >= gaps[0] and body.filled[pair.row] <= widest)
        ]
        self.pairs = [pair for pair in self.pairs if pair not in inside]
        skipped = {pair.row for pair in self.pairs if pair.column in core} | self.repeated
        return replace(body.table(self.sheet, row, skipped), caption=caption)
