"""Cuts a table out of its sheets, where a setup says that it stands."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...cells import Area, Cell, Sheet, as_text, is_blank
from ...cells.columns import chained, coded, picked, taken
from ...errors import InputError
from ...solver.numerics import Codes, Mask
from ..cell_kinds import Grid
from ..column import NOWHERE, Column
from ..parse.labels import as_key
from ..setup import GROUP_HEADING, PERIOD_HEADING, Part
from ..table import Table
from .merged_cells import spread_across, unmerged

_ROWS = re.compile(r"(?i)rows? (\d+)(?:\s*[-–]\s*(\d+))?")
_FIRST_CELL = re.compile(r"[A-Za-z]{1,3}[1-9]\d{0,6}")


def area_of(headings_at: str) -> Area | None:
    corners = headings_at.replace("$", "").replace(" ", "").split(":")
    if len(corners) > 2 or not all(map(_FIRST_CELL.fullmatch, corners)):
        return None
    area = Area.parse(":".join(corners))
    return area if area.top <= area.bottom and area.left <= area.right else None


def cut(sheet: Sheet, part: Part) -> Table:
    area = area_of(part.headings_at)
    assert area
    sheet, notes = unmerged(sheet)
    across = area.left == area.right and area.bottom > area.top
    source = _transposed(sheet) if across else sheet
    if across:
        area = Area(area.left, area.top, area.right, area.bottom)
    positions = _positions(source, area, is_open=":" not in part.headings_at)
    grid, heading_rows = Grid(source), range(area.top, area.bottom + 1)
    lines = area.bottom + 1 + np.flatnonzero(grid.count(positions)[area.bottom + 1 :])
    lines, skipped = _without_skipped(grid, positions, lines, part)
    columns = [
        Column(title, None, picked(source.columns[position], lines), position, settled=True)
        for position, title in zip(positions, _titles(source, area, positions), strict=True)
    ]
    columns = [
        column
        for column in columns
        if any(not is_blank(source.cell(row, column.position)) for row in heading_rows)
        or not column.blank.all()
    ]
    if not columns:
        raise InputError(
            f"{part.place}: {sheet.name} has no headings at {part.headings_at}. "
            'Correct "Headings at".'
        )
    is_unbroken = lines.size and lines[-1] - lines[0] + 1 == lines.size
    rows = range(lines[0], lines[-1] + 1) if is_unbroken else lines.tolist()
    table = Table(columns, rows, sheet, area.bottom, across, notes, skipped=skipped, cut_by=part)
    table = with_group_headings(table) if part.has_groups else table
    return dated_as(table, part.period) if part.period else table


def dated_as(table: Table, period: str) -> Table:
    """With a column that gives all its rows one period."""
    column = Column(PERIOD_HEADING, None, [period] * len(table.lines), NOWHERE)
    return replace(table, columns=[*table.columns, column])


def with_group_headings(table: Table) -> Table:
    """A row with only its first cell filled is no line, but a value of the lines under it."""
    first, *others = table.columns
    is_heading = np.logical_and.reduce([~first.blank, *(column.blank for column in others)])
    above = np.maximum.accumulate(np.where(is_heading, np.arange(len(is_heading)), -1))
    column = Column(GROUP_HEADING, None, taken([*first.cells, None], above), NOWHERE)
    skipped = table.skipped | {"that head a group": int(np.count_nonzero(is_heading))}
    table = replace(table, columns=[*table.columns, column], skipped=skipped)
    return table.by(np.flatnonzero(~is_heading))


def stacked(tables: Sequence[Table]) -> Table:
    """The rows of all, under the first one's headings."""
    first = tables[0]
    if len(tables) == 1:
        return first
    parts, added = [], 0
    lines: list[int] = []
    for table in tables:
        parts += [(added + inner, part) for inner, part in table.parts or [(0, table)]]
        lines += (np.asarray(table.lines, np.intp) + added).tolist()
        added += max(table.lines, default=0) + 1
    found = [{as_key(h): c.cells for h, c in table.by_heading.items()} for table in tables]
    columns = [
        replace(
            column,
            cells=chained(
                [
                    cells.get(as_key(heading)) or [None] * len(table.lines)
                    for cells, table in zip(found, tables, strict=True)
                ]
            ),
            origins=(),
        )
        for heading, column in first.by_heading.items()
    ]
    notes = [note for table in tables for note in table.notes]
    skipped = dict(sum((Counter(table.skipped) for table in tables), Counter[str]()))
    return replace(
        first, columns=columns, appended=[], lines=lines, notes=notes, parts=parts, skipped=skipped
    )


def part_numbers(table: Table) -> Codes:
    """For each row, the position of its part."""
    starts = [added for added, _ in table.parts]
    return np.searchsorted(starts, table.lines, "right") - 1


def _transposed(sheet: Sheet) -> Sheet:
    height = max(map(len, sheet.columns), default=0)
    return Sheet(
        sheet.name, [spread_across(sheet, row, len(sheet.columns)) for row in range(height)]
    )


def _positions(sheet: Sheet, area: Area, is_open: bool) -> list[int]:
    """Headings that have been added next to a range belong to it."""
    right = len(sheet.columns) - 1 if is_open else min(area.right, len(sheet.columns) - 1)
    while not is_blank(sheet.cell(area.bottom, right + 1)):
        right += 1
    return list(range(area.left, right + 1))


def _titles(sheet: Sheet, area: Area, positions: list[int]) -> list[Cell]:
    """An upper heading reaches to the right, over the empty cells beside it."""
    titles = [sheet.cell(area.bottom, position) for position in positions]
    for row in reversed(range(area.top, area.bottom)):
        upper = ""
        for index, position in enumerate(positions):
            upper = as_text(sheet.cell(row, position)).strip() or upper
            lower = as_text(titles[index]).strip()
            if upper and upper != lower:
                titles[index] = f"{upper} {lower}".strip()
    return titles


def _without_skipped(
    grid: Grid, positions: list[int], lines: Codes, part: Part
) -> tuple[Codes, dict[str, int]]:
    if not (part.skip or part.ends_above):
        return lines, {}
    firsts: dict[int, str] = {}
    waiting = lines
    for position in positions:
        is_filled = grid.count([position])[waiting] > 0
        cells = picked(grid.sheet.columns[position], waiting[is_filled])
        firsts |= zip(waiting[is_filled].tolist(), map(as_text, cells), strict=True)
        waiting = waiting[~is_filled]
    codes, texts = coded([firsts[line] for line in lines.tolist()])

    def matching(pattern: str) -> Mask:
        if rows := _ROWS.fullmatch(pattern):
            return (lines >= int(rows[1]) - 1) & (lines < int(rows[2] or rows[1]))
        form = re.compile(".*".join(map(re.escape, as_key(pattern).split("*"))))
        return np.array([bool(form.fullmatch(as_key(text))) for text in texts], bool)[codes]

    kept = np.ones(len(lines), bool)
    if part.ends_above:
        kept = ~np.logical_or.accumulate(matching(part.ends_above))
    skipped = {f'from "{part.ends_above}" on': int(np.count_nonzero(~kept))}
    for pattern in part.skip:
        found = kept & matching(pattern)
        skipped[f'skipped as "{pattern}"'], kept = int(np.count_nonzero(found)), kept & ~found
    return lines[kept], skipped
