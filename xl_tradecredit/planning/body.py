"""Which lines under a heading are items, and which are totals, notes or units."""

import re
from collections.abc import Collection

import numpy as np

from ..cells import Cell, as_text
from ..models.parameters import PARAMETERS
from .grid import VALUE, WORD, Grid
from .headings import read_heading
from .pairs import with_unit
from .table import Column

_TOTAL_WORD = r"(?:grand |sub[ -]?)?(?:totals?|sum|summe|gesamt|totaal|totale)"
_ONLY_TOTAL = re.compile(rf"(?i)\W*(?:{_TOTAL_WORD}|average)(?: \(.*\))?\W*")
_MENTIONS_TOTAL = re.compile(rf"\b(?:{_TOTAL_WORD}|average)\b")
_PROSE = re.compile(r"(?i)\s*(?:[*#†]|(?:notes?|sources?|nb)\b|[^:]*:(?:\s|$)|(?:\S+\s+){4}\S)")


class Body:
    """The lines from `start` up to `end`. `core` columns decide whether a line is blank."""

    def __init__(self, grid: Grid, columns: list[Column], core: list[int], start: int, end: int):
        self.grid, self.columns, self.core = grid, columns, core
        self.numeric = [c.position for c in columns if c.heading and c.heading.name in PARAMETERS]
        self.filled = grid.count(core)
        self.values = grid.count(self.numeric, VALUE)
        self.lines = start + np.flatnonzero(self.filled[start:end])

    def split(self, skipped: Collection[int], across: bool) -> tuple[list[int], dict[int, str]]:
        """The items' lines, and why each other line is not one."""
        lines = self.lines[~np.isin(self.lines, list(skipped))] if skipped else self.lines
        valued = lines[self.values[lines] > 0]
        last = valued[-1] if valued.size else -1
        gaps = lines[(lines > last) & (self.filled[lines - 1] == 0)]
        trailing = gaps[0] if gaps.size and valued.size else np.inf
        others = dict.fromkeys(self._totals(valued), "a total")
        for line in lines[self.values[lines] == 0].tolist():
            if (across or line == lines[0]) and self._take_units(line):
                others[line] = "units"
            elif across or self._is_note(line, apart=line >= trailing):
                others[line] = "a note"
        return lines[~np.isin(lines, list(others))].tolist(), others

    def _texts(self, line: int) -> list[str]:
        cells = (self.grid.sheet.cell(line, position) for position in self.core)
        return [text for text in map(as_text, cells) if text.strip()]

    def _is_note(self, line: int, apart: bool) -> bool:
        texts = self._texts(line)
        in_numbers = sum(self.grid.kind(line, position) == WORD for position in self.numeric)
        if apart:
            return in_numbers < 2
        return bool(_ONLY_TOTAL.fullmatch(texts[0]) or (len(texts) == 1 and _PROSE.match(texts[0])))

    def _take_units(self, line: int) -> bool:
        """Adds a line of units, such as "days" and "%", to the headings; says if it is one."""
        labels = [
            (column, f"{column.title} ({self.grid.sheet.cell(line, column.position)})")
            for column in self.columns
            if column.position in self.numeric and self.grid.kind(line, column.position) == WORD
        ]
        if not labels or not all(read_heading(label) for _, label in labels):
            return False
        for column, label in labels:
            column.heading = column.heading and with_unit(column.heading, label)
        return True

    def _totals(self, lines: np.ndarray) -> list[int]:
        """Lines labelled just "Total", or that add up those above and are not named as items."""
        labels = [position for position in self.core if position not in self.numeric][:3]
        mentions = set()
        for position in labels or self.numeric[:1]:
            cells = self.grid.sheet.columns[position] if position in self.grid.kinds else []
            text = "\0".join([cell if isinstance(cell, str) else "" for cell in cells]).lower()
            if any(stem in text for stem in ("tota", "sum", "gesamt", "average")):
                parts = enumerate(text.split("\0"))
                mentions |= {line for line, part in parts if _MENTIONS_TOTAL.search(part)}
        if labels and len(lines) > 2:
            unnamed = not any(self.grid.kind(lines[-1], position) for position in labels)
            if unnamed and all(self.grid.kind(line, labels[0]) for line in lines[-3:-1]):
                mentions.add(int(lines[-1]))
        if not mentions or not self.numeric:
            return []
        totals, since, overall = [], 0.0, 0.0
        for line in lines.tolist():
            amount = _rough(self.grid.sheet.cell(line, self.numeric[0]))
            if line in mentions and (
                _ONLY_TOTAL.fullmatch(self._texts(line)[0])
                or (amount > 0 and np.isclose(amount, [since, overall], rtol=1e-9).any())
            ):
                totals.append(line)
                since = 0.0
            else:
                since, overall = since + amount, overall + amount
        return totals


def _rough(cell: Cell) -> float:
    """A cell's number, near enough to tell a sum."""
    if isinstance(cell, float | int):
        return float(cell)
    try:
        return float(re.sub(r"[.,\s](?=\d{3}\b)", "", as_text(cell)).replace(",", "."))
    except ValueError:
        return 0.0
