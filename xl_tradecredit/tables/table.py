"""A table of items, as it stands in its sheet."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePath

import numpy as np

from ..cells import Cell, Sheet, address, as_text, column_letters
from ..cells.columns import all_differ
from ..errors import listed
from ..results import PLANNED, REORDER_RESULTS, RESULTS
from ..solver.numerics import Codes
from .cell_kinds import WORD, kind_of
from .column import Column
from .parse.headings import WORKING, extra_result_named, key, result_named
from .parse.labels import as_key
from .setup import Holds, Part


def _precedence(column: Column) -> tuple[bool, bool, bool]:
    spelling = key(column.title)
    name = key(column.extra.name) if column.extra else ""
    is_exact = spelling.startswith(name) and spelling != f"{name}s"
    is_a_code = spelling.endswith(("id", "code", "no", "number")) or "#" in as_text(column.title)
    return not column.mapped, is_a_code, not is_exact


@dataclass(eq=False)
class Table:
    """Items run down the sheet's rows or, if `across`, along its columns; either is a line."""

    columns: list[Column]
    lines: Sequence[int]
    sheet: Sheet | None = None
    heading_line: int = 0
    across: bool = False
    notes: list[str] = field(default_factory=list)
    appended: list[Column] = field(default_factory=list)
    """Extras that a report shows after its results, so that the other columns keep their places."""
    sources: list[str] = field(default_factory=list)
    """A line on each history or other table that was read."""
    carried: list[str] = field(default_factory=list)
    """The lines by which a report carries its `--map`."""
    caption: str = ""
    """The sheet's name, and the titles over the table."""
    unused: list[Column] = field(default_factory=list)
    """Columns of its lines, or of tables that join it, among which a missing one may be."""
    unused_counts: list[Column] = field(default_factory=list)
    """Those of them that may count what was sold, though they only say "Qty"."""
    offers_by: Cell = None
    """The heading of the column that its rival offers share, where the file shows them."""
    is_grouped: bool = False
    """Whether each item stands for several dated lines, on the first of them."""
    holds: Holds | None = None
    skipped: dict[str, int] = field(default_factory=dict)
    """How many rows under its headings are not among its lines, by reason."""
    counts_as: float = 1.0
    """Below zero for a part that holds returns."""
    account: list[str] = field(default_factory=list)
    """A line for each table that was read, on how many of its lines were used."""
    unread: list[str] = field(default_factory=list)
    """A line for each table, or each table's columns, that might matter and were not read."""
    is_from_a_setup: bool = False
    was_a_report: bool = False
    """Whether it is the plan in a report of our own, with the results taken out."""
    cut_by: Part | None = None
    parts: list[tuple[int, "Table"]] = field(default_factory=list)
    """The tables of dated lines that it was made from, each with what was added to its lines."""

    @cached_property
    def inputs(self) -> dict[str, Column]:
        return {c.heading.name: c for c in self.columns + self.appended if c.heading}

    @cached_property
    def extras(self) -> dict[str, Column]:
        """Of several columns for one: that which the user maps, our own name, a name, the first."""
        own, late = self.around_results() if self.is_report else (self.columns, self.appended)
        ranked = [*late, *sorted((c for c in own if c.extra), key=_precedence)]
        return {column.extra.name: column for column in reversed(ranked) if column.extra}

    def around_results(self) -> tuple[list[Column], list[Column]]:
        """In a report, the columns that are not its own work: before its results, and after."""
        titles = [as_text(column.title) for column in self.columns]
        is_live = any(title.startswith(WORKING) for title in titles)
        first, end = 0 if is_live else titles.index("order_quantity"), titles.index("case")

        def is_ours(index: int, title: str) -> bool:
            if title == "model":
                return index == end - 1
            if name := extra_result_named(title):
                if name in REORDER_RESULTS and "annual_safety_cost" not in titles:
                    return False
                own_title = name + PLANNED if name + PLANNED in titles else name
                return index >= first and title == own_title
            return title.startswith(WORKING) or (index >= first and result_named(title) == title)

        kept = [n for n, title in enumerate(titles) if not is_ours(n, title)]
        early, late = ([self.columns[n] for n in kept if (n > end) == side] for side in (0, 1))
        return early, late + self.appended

    @property
    def has_demand(self) -> bool:
        return "demand" in self.inputs or "demand_slope" in self.inputs

    @property
    def is_a_form(self) -> bool:
        """Names with one value each: shared values or, if there is no other table, one item."""
        return self.across and len(self.lines) < 2

    @property
    def is_report(self) -> bool:
        """Whether it is the plan in a report of our own."""
        titles = [column.title for column in self.columns]
        return all(n in titles for n in ("order_quantity", "annual_ordering", "case", "message"))

    @property
    def corner(self) -> str:
        """The first heading's cell, as `--sheet` takes it."""
        if self.parts:
            return self.parts[0][1].corner
        name = f"{self.sheet.name}!" if self.sheet and self.sheet.name else ""
        return name + address(*self.locate(self.heading_line, self.columns[0]))

    @property
    def where(self) -> str:
        """The corners of its parts. A lone text file has no sheet's name, so it goes by its own."""
        parts = [part for _, part in self.parts] or [self]
        return listed(
            f"{PurePath(part.sheet.file).name}!{part.corner}"
            if part.sheet and part.sheet.file and not part.sheet.name
            else part.corner
            for part in parts
        )

    def column_for(self, name: str) -> Column | None:
        return self.inputs.get(name) or self.extras.get(name)

    def with_role(self, *roles: str) -> list[Column]:
        return [column for column in self.columns + self.appended if column.role in roles]

    def first_with(self, *roles: str) -> Column | None:
        return next(iter(self.with_role(*roles)), None)

    @property
    def by_heading(self) -> dict[str, Column]:
        """The columns under the headings by which a setup knows them, which all differ."""
        found: dict[str, Column] = {}
        seen: Counter[str] = Counter()
        for column in self.columns + self.appended:
            where = (
                f"row {column.position + 1}"
                if self.across
                else f"column {column_letters(max(column.position, 0))}"
            )
            heading = " ".join(as_text(column.title).split()) or f"({where})"
            seen[as_key(heading)] += 1
            count = seen[as_key(heading)]
            found[heading if count == 1 else f"{heading} ({count})"] = column
        return found

    def without_reading(self, columns: Collection[Column], why: str = "") -> "Table":
        for column in columns if why else ():
            column.setup.doubt(why)
        return self.with_columns(lambda column: column.unread() if column in columns else column)

    def with_columns(self, change: Callable[[Column], Column]) -> "Table":
        columns, appended = (list(map(change, each)) for each in (self.columns, self.appended))
        return replace(self, columns=columns, appended=appended)

    def by(self, rows: Codes) -> "Table":
        """With these of its items, in this order."""
        is_unbroken = isinstance(self.lines, range) and len(self.lines) > 0
        lines = (rows + self.lines[0] if is_unbroken else np.asarray(self.lines)[rows]).tolist()
        return replace(self.with_columns(lambda column: column.by(rows)), lines=lines)

    def heading_place(self, column: Column) -> str:
        return self.place(self.heading_line, column) or f'"{as_text(column.title)}"'

    def first(self, count: int) -> "Table":
        columns = [replace(column, cells=column.cells[:count]) for column in self.columns]
        return replace(self, columns=columns, lines=self.lines[:count])

    def locate(self, line: int, column: Column) -> tuple[int, int]:
        return (column.position, line) if self.across else (line, column.position)

    def covers(self, row: int, column: int) -> bool:
        line, position = (column, row) if self.across else (row, column)
        in_lines = (
            self.heading_line <= line <= (self.lines[-1] if self.lines else self.heading_line)
        )
        return in_lines and any(each.position == position for each in self.columns)

    def place(self, line: int, column: Column | None = None) -> str:
        if self.sheet is None:
            return ""
        column = None if column and column.is_derived else column
        for added, part in reversed(self.parts):
            if line >= added:
                own = (c for c in part.columns if column and c.title == column.title)
                is_first = not added or not column
                return part.place(line - added, column if is_first else next(own, None))
        if column is None and not self.across:
            return self.sheet.place(line)
        return self.sheet.place(*self.locate(line, column or self.columns[0]))

    def cell_place(self, row: int, column: Column | None) -> str:
        """Where a value came from or, if there is no such column, where its row stands."""
        for origin in column.origins if column else ():
            if origin.items[row] and (place := origin.place(row)):
                return place
        return self.place(self.lines[row], column)

    def place_of(self, item: int, name: str) -> str:
        return self.cell_place(item, self.column_for(name))

    @cached_property
    def labels(self) -> list[Column]:
        """The two columns that best name the items; a supplier only among offers."""
        if keys := self.with_role("item"):
            suppliers = self.with_role("supplier")
            if suppliers and all_differ(keys[0].cells):
                suppliers = []
            return [*keys, *self.with_role("name"), *suppliers][:2]
        own = [
            c for c in self.columns if not extra_result_named(c.title) and c.title not in RESULTS
        ]
        named = [
            column
            for column in own
            if not column.heading and not column.is_derived
            if column is own[0] or any(kind_of(cell) == WORD for cell in column.cells[:50])
        ]
        others = [column for column in named if not column.extra]
        is_enough = others and len(set(others[0].cells[:1000])) == len(others[0].cells[:1000])
        return (others if is_enough else named)[:2]

    def names(self, items: Iterable[int]) -> list[str]:
        return [
            " ".join(as_text(column.cells[item]) for column in self.labels).strip()
            or self.place(self.lines[item])
            for item in items
        ]

    def identities(self, items: Sequence[int]) -> list[list[str]]:
        """A column each of the items' codes, their descriptions, and their suppliers' codes."""
        labels = [column for column in self.labels if column is not self.extras.get("supplier")]
        code, described = next(iter(labels), None), next(iter(labels[1:]), None)
        codes, *others = (
            [as_text(column.cells[item]).strip() if column else "" for item in items]
            for column in (code, described, self.first_with("supplier_item"))
        )
        places = (code or self.place(self.lines[n]) for code, n in zip(codes, items, strict=True))
        return [list(places), *others]
