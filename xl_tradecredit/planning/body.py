"""Which lines under a heading are items, and which are totals, notes or units."""

import re
from collections.abc import Collection

import numpy as np

from ..cells import Cell, as_text
from ..models.parameters import PARAMETERS
from .grid import VALUE, WORD, Grid
from .headings import in_unit
from .table import Column

_TOTAL_WORD = r"(?:grand |overall |sub[ -]?)?(?:totals?|result|sum|summe|gesamt|totaal|totale)"
_ONLY_TOTAL = re.compile(rf"(?i)\W*(?:{_TOTAL_WORD}|average)(?: \(.*\))?\W*")
_MENTIONS_TOTAL = re.compile(rf"\b(?:{_TOTAL_WORD}|average)\b")
_PROSE = re.compile(
    r"(?i)\s*(?:[*#†]|[-=_]{3}|(?:notes?|sources?|nb)\b|[^:]*:(?:\s|$)|(?:\S+\s+){4}\S)"
)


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
            if (across or line == lines[0]) and self._take_units(line, across):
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

    def _take_units(self, line: int, across: bool) -> bool:
        """Adds a line of units, such as "days" and "%", to the headings; says if it is one."""
        below = [
            (column, as_text(self.grid.sheet.cell(line, column.position)).strip())
            for column in self.columns
            if column.position in self.numeric and self.grid.kind(line, column.position) == WORD
            if self.grid.sheet.cell(line, column.position) != column.title
        ]
        understood = [in_unit(column.heading, text) for column, text in below]
        first = next(column for column in self.columns if column.position in self.core)
        unnamed = self.grid.sheet.cell(line, first.position) in (None, "", first.title)
        if not any(understood) and (across or not unnamed):
            return False
        for (column, text), heading in zip(below, understood, strict=True):
            # Beside items that run across, the line may also hold symbols and remarks.
            if heading != column.heading and (heading or not across):
                column.restate(f"{column.title} ({text})", heading)
        return bool(below)

    def _totals(self, lines: np.ndarray) -> list[int]:
        """Lines labelled just "Total", or that add up those above and are not named as items."""
        if not self.numeric:
            return []
        labels = [position for position in self.core if position not in self.numeric][:3]
        mentions = {line for each in labels or self.numeric[:1] for line in self._mentions(each)}
        filled_labels = self.grid.count(labels)
        unnamed = set(lines[filled_labels[lines] == 0].tolist())
        unnamed = unnamed if 2 * len(unnamed) < len(lines) else set()
        if not mentions and not unnamed:
            return []
        demands = (c.position for c in self.columns if c.heading and c.heading.name == "demand")
        added_up = next(demands, self.numeric[0])
        totals, since, overall, previous = [], 0.0, 0.0, 0.0
        for line in lines.tolist():
            amount = _rough(self.grid.sheet.cell(line, added_up))
            # An unnamed line that repeats the one above is another offer, not its total.
            suspect = line in mentions or (line in unnamed and amount != previous)
            if suspect and (
                (filled_labels[line] <= 1 and _ONLY_TOTAL.fullmatch(self._texts(line)[0]))
                or (amount > 0 and np.isclose(amount, [since, overall], rtol=1e-9).any())
            ):
                totals.append(line)
                since = 0.0
            else:
                since, overall, previous = since + amount, overall + amount, amount
        return totals

    def _mentions(self, position: int) -> list[int]:
        """The lines on which this column speaks of a total."""
        cells = self.grid.sheet.columns[position] if position in self.grid.kinds else []
        text = "\0".join([cell if isinstance(cell, str) else "" for cell in cells]).lower()
        if not any(stem in text for stem in ("tota", "sum", "gesamt", "average", "result")):
            return []
        return [n for n, part in enumerate(text.split("\0")) if _MENTIONS_TOTAL.search(part)]


def _rough(cell: Cell) -> float:
    """A cell's number, near enough to tell a sum."""
    if isinstance(cell, float | int):
        return float(cell)
    try:
        return float(re.sub(r"[.,\s](?=\d{3}\b)", "", as_text(cell)).replace(",", "."))
    except ValueError:
        return 0.0
