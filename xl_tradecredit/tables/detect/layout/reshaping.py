"""Histories in other shapes: periods down the side, over groups of lines, or a sheet for each."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import PurePath

import numpy as np

from ....cells import address, as_text, is_blank
from ... import lexicon
from ...apply.cutting import cut, dated_as, stacked
from ...cell_kinds import VALUE, kinds_of, rough
from ...column import Column
from ...parse.labels import item_rank
from ...parse.periods import Period, period_of, split_period
from ...parse.units import words
from ...setup import Part
from ...table import Table
from ..dates import date_columns, has_dates
from ..flags import Vocabulary
from ..lines import find_lines, is_yearly, quantity_columns, shape
from ..measures import Measure, measure_in, measure_named
from .header_rows import settle_periods

_MOST_PERIODS, _FEWEST_SUMMED = 1500, 8


def transposed(table: Table, vocabulary: Vocabulary) -> Table:
    """With periods down the side and an item in each column, the columns become its lines."""
    if table.across or len(table.columns) < 3 or not 2 < len(table.lines) <= _MOST_PERIODS:
        return table
    side, *items = table.columns
    are_codes = not re.search(r"[^\W\d]{3}|\d{4}", " ".join(map(as_text, side.cells[:3])))
    if side.mapped or (item_rank(side.title) is not None and are_codes):  # P1, P2, ...
        return table
    items = [column for column in items if not lexicon.ONLY_TOTAL.fullmatch(as_text(column.title))]
    measures = [column for column in items if _names_a_measure(column)]
    items = [column for column in items if column not in measures]
    periods = sum(split_period(as_text(cell))[0] is not None for cell in side.cells)
    is_figures = all((kinds_of(column.cells) == VALUE).any() for column in items)
    if not is_figures or 2 * periods <= len(side.cells) or len(side.coded[1]) < len(side.cells):
        return table
    if not items or (measures and not any(_is_the_sum(each, items) for each in measures)):
        return table
    columns = [Column("item", None, [column.title for column in items], table.heading_line)]
    for n, (line, title) in enumerate(zip(table.lines, side.cells, strict=True)):
        columns.append(vocabulary.column(title, vocabulary.read(title), line))
        columns[-1].cells = [column.cells[n] for column in items]
    is_of_lines = not measures and find_lines(table)
    if is_of_lines or not settle_periods(columns, table.caption, vocabulary):
        return table
    lines = [column.position for column in items]
    return replace(table, columns=columns, lines=lines, heading_line=side.position, across=True)


def _names_a_measure(column: Column) -> bool:
    parts = words(as_text(column.title))
    is_named = measure_named(parts) is not Measure.OTHER or measure_in(parts) is not Measure.UNSAID
    return bool(column.meaning) or is_named


def _is_the_sum(total: Column, items: list[Column]) -> bool:
    """Of more columns than could be the shops or channels of one item."""
    if len(items) < _FEWEST_SUMMED or total.mapped:
        return False
    own, *others = ([rough(cell) for cell in c.cells[:20]] for c in (total, *items))
    return any(own) and bool(np.allclose(own, np.nansum(others, axis=0)))


def with_dated_groups(table: Table, vocabulary: Vocabulary) -> Table:
    """Lines with no date of their own, under rows that hold nothing but a date."""
    if table.across or table.holds or not (table.sheet and table.lines):
        return table
    sheet, line = table.sheet, table.heading_line
    first, *others = (sheet.cell(line + 1, column.position) for column in table.columns)
    if not (all(map(is_blank, others)) and period_of(first)) or date_columns(table):
        return table
    found = cut(sheet, Part(headings_at=address(line, table.columns[0].position), has_groups=True))
    dates = found.columns[-1]
    if len(dates.coded[1]) < 2 or not all(map(period_of, dates.coded[1])):
        return table
    is_line = np.isin(table.lines, found.lines)
    cells = dates.by(np.flatnonzero(np.isin(found.lines, table.lines))).cells
    column = replace(vocabulary.column(dates.title, None, dates.position), cells=cells)
    skipped = Counter(table.skipped) + Counter({"that head a group": int((~is_line).sum())})
    table = table.by(np.flatnonzero(is_line))
    return replace(table, columns=[*table.columns, column], skipped=dict(skipped))


def with_periods_stacked(tables: list[Table]) -> list[Table]:
    """Sheets that are each named for a month, a week or a quarter become dated lines."""
    alike: dict[object, list[Table]] = defaultdict(list)
    for table in tables:
        period = _period_of_sheet(table)
        if period and period.span != "year" and _holds_one_period(table):
            alike[shape(table), period.span].append(table)
    for group in (group for group in alike.values() if len(group) > 1):
        whole = stacked([dated_as(table, _period_text(table)) for table in group])
        tables = [whole if t is group[0] else t for t in tables if t not in group[1:]]
    return tables


def _holds_one_period(table: Table) -> bool:
    if not table.lines or table.across or has_dates(table):
        return False
    titles = [column.title for _, column in quantity_columns(table, [])]
    return bool(titles) and titles[0] != "demand" and not is_yearly(titles[0])


def _period_of_sheet(table: Table) -> Period | None:
    """From a name such as "March" or "Sales 2025-03.csv"."""
    sheet = table.sheet
    for name in (sheet.tab or sheet.name, PurePath(sheet.file).stem) if sheet else ():
        period, rest = split_period(name.removesuffix(PurePath(sheet.file if sheet else "").suffix))
        if period and (not rest or measure_named(rest) in (Measure.DEMAND, Measure.SALES)):
            return period
    return None


def _period_text(table: Table) -> str:
    name = table.sheet.tab or table.sheet.name if table.sheet else ""
    return name if period_of(name) else str(_period_of_sheet(table))
