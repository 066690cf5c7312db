"""Finds the tables and the shared values on one sheet."""

from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from ..cells import Cell, Sheet, as_text, is_blank
from .body import Body
from .grid import BLANK, VALUE, WORD, Grid
from .headings import OPTIONS, Heading, Vocabulary, result_named
from .merges import spread_across
from .pairs import Pair, as_setting, find_pairs, is_choice, near_misses, pair_at
from .stacked import join_row_above
from .table import Column, Setting, Table

_TOP_ROWS = 30
_ROWS_THAT_SHOW_A_COLUMN = 6


class Found(NamedTuple):
    tables: list[Table]
    settings: list[Setting]
    notes: list[str]


def survey(sheet: Sheet, vocabulary: Vocabulary) -> Found:
    return _Survey(Grid(sheet), vocabulary).run()


class _Survey:
    def __init__(self, grid: Grid, vocabulary: Vocabulary) -> None:
        self.grid, self.sheet, self.vocabulary = grid, grid.sheet, vocabulary
        self.pairs = find_pairs(grid, vocabulary)
        self.repeated: set[int] = set()
        """Rows that repeat the headings in the midst of a table, as after a page break."""

    def run(self) -> Found:
        starts = self._heading_rows()
        tables = [
            self._down(row, end) for row, end in pairwise([*starts, self.grid.height]) if starts
        ]
        settings = []
        for _, group in groupby(sorted(self.pairs, key=lambda p: p.column), lambda p: p.column):
            block = list(group)
            across = self._across(block)
            tables += [across] if across else []
            if not across or across.is_a_form:
                settings += [as_setting(self.grid, pair) for pair in block]
        return Found(tables, settings, near_misses(self.grid, self.vocabulary, self.pairs))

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
            for row in np.flatnonzero(
                (kinds == WORD) & (np.append(kinds[1:], BLANK) != WORD)
            ).tolist():
                cells = self.sheet.cell(row, column), self.sheet.cell(row - 1, column)
                suspects.update(row - up for up in (0, 1) if self.vocabulary.read(cells[up]))
        rows: list[int] = []
        for row in sorted(suspects):
            found = [column for column in self.grid.words_in(row) if self._heading(row, column)]
            # Inside a table, one such word is an item's name and starts no new table.
            inside = rows and any(self.grid.kind(row, c) == VALUE for c in self.grid.kinds)
            if len(found) > 1 or (found and not inside):
                rows.append(row)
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
        used = [column for column, kinds in self.grid.kinds.items() if kinds[row:end].any()]
        runs = groupby(enumerate(used), lambda each: each[1] - each[0])
        return [[column for _, column in run] for _, run in runs]

    def _column(self, title: Cell, heading: Heading | None, position: int) -> Column:
        return Column(title, heading, [], position, self.vocabulary.is_mapped(title))

    def _down(self, row: int, end: int) -> Table:
        positions, core = [], []
        for run in self._runs(row):
            if any(self._heading(row, column) for column in run):
                core += [c for c in run if not result_named(self.sheet.cell(row, c))]
            elif not any(self.grid.kind(row, column) for column in run) or any(
                pair.column in run and abs(pair.row - row) < _ROWS_THAT_SHOW_A_COLUMN
                for pair in self.pairs
            ):
                continue
            positions += run
        columns = [
            self._column(self.sheet.cell(row, p), self._heading(row, p), p) for p in positions
        ]
        if not any(p.row == row - 1 and self.grid.kind(p.row, p.value_column) for p in self.pairs):
            join_row_above(self.grid, self.vocabulary, row, columns)
        body = Body(self.grid, columns, core, row + 1, end)
        # Names and values under the table are settings only beyond a blank row.
        gaps = body.lines[1:][np.diff(body.lines) > 1]
        widest = max(3, len(core) - 1)
        inside = [
            pair
            for pair in self.pairs
            if pair.column in core and row <= pair.row < end
            if not (gaps.size and pair.row >= gaps[0] and body.filled[pair.row] <= widest)
        ]
        self.pairs = [pair for pair in self.pairs if pair not in inside]
        skipped = {pair.row for pair in self.pairs if pair.column in core} | self.repeated
        return self._table(body, skipped, row, across=False)

    def _across(self, block: list[Pair]) -> Table | None:
        names = {pair.heading.name for pair in block}
        if len(names) < 2 or not names & {"demand", "demand_slope"}:
            return None
        label, rows = block[0].column, [pair.row for pair in block]
        first = next(
            (label + n for n in (1, 2, 3) if self._holds_values(rows, label + n)), label + 1
        )
        end = first + 1
        while self._holds_values(rows, end) or (
            self._holds_values(rows, end + 1) and not any(self.grid.kind(r, end) for r in rows)
        ):
            end += 1
        top = rows[0]
        while self.grid.kind(top - 1, first):
            top -= 1
        fields = [
            row
            for row in self.grid.filled_rows[self.grid.filled_rows >= top].tolist()
            if row in rows
            or result_named(self.sheet.cell(row, label))
            or (row <= rows[-1] and self.grid.kind(row, first))
            or (self.grid.kind(row, label) and self.grid.kind(row, first))
        ]
        end += not any(self.vocabulary.read(self.sheet.cell(row, end)) for row in rows)
        turned = Sheet("", [[] for _ in range(fields[-1] + 1)])
        for row in fields:
            turned.columns[row] = spread_across(self.sheet, row, end)
        headings = {pair.row: pair.heading for pair in block if pair.heading.name not in OPTIONS}
        columns = [
            self._column(self.sheet.cell(row, label), headings.get(row), row) for row in fields
        ]
        return self._table(
            Body(Grid(turned), columns, fields, label + 1, end), set(), label, across=True
        )

    def _holds_values(self, rows: list[int], column: int) -> bool:
        return any(self.grid.kind(row, column) == VALUE for row in rows)

    def _table(self, body: Body, skipped: set[int], heading_line: int, across: bool) -> Table:
        lines, others = body.split(skipped, across)
        for column in body.columns:
            cells = body.grid.sheet.columns[column.position]
            if lines and lines[-1] - lines[0] + 1 == len(lines):
                column.cells = cells[lines[0] : lines[-1] + 1]
            else:
                column.cells = [cells[line] for line in lines if line < len(cells)]
            column.cells += [None] * (len(lines) - len(column.cells))
        columns = [
            c for c in body.columns if not (is_blank(c.title) and all(map(is_blank, c.cells)))
        ]
        table = Table(
            [self._checked(column) for column in columns], lines, self.sheet, heading_line, across
        )
        for what in dict.fromkeys(others.values()):
            places = [table.place(line) for line in sorted(others) if others[line] == what]
            more = f" and {len(places) - 5} more" if len(places) > 5 else ""
            table.notes.append(f"{'; '.join(places[:5])}{more}: read as {what}, not as an item.")
        return table

    def _checked(self, column: Column) -> Column:
        """A column headed "Model" is ours only if it names our models."""
        if column.heading and column.heading.name == "model" and column.title != "model":
            named = list(dict.fromkeys(map(as_text, column.cells)))[:100]
            is_ours = any(is_choice("model", text) for text in named) or not any(named)
            if not is_ours and not column.mapped:
                return replace(column, heading=None)
        return column
