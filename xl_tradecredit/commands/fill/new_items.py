"""Replaces the items in a workbook's table with those of another file."""

from collections.abc import Mapping

from ...cells import SHEET_ROWS, Cell, as_text, is_blank
from ...errors import InputError, counted, listed
from ...files.resizing import Resize, follow, resize_excel_table
from ...files.sheet_editor import Editors, SheetEditor
from ...files.workbook import Area, Workbook
from ...files.xlsx import Formula, Place, read_xlsx, shifted
from ...planning.items import Items
from ...planning.table import Column, Setting, Table
from .inputs import counts_in_percent
from .matching import cells_for, match_columns
from .results import computed_cells


def put_items(book: Workbook, table: Table, new: Table, shared: Mapping[str, Setting]) -> list[str]:
    """Returns lines for the terminal."""
    if table.across:
        raise InputError(
            f"{table.corner}: these items run across, and --items fills rows. "
            "Turn the table, or type the items in."
        )
    items = Items(new, shared)
    target = _Target(book, table)
    sources, added, left_out = match_columns(target.columns, items)
    added_columns = [
        Column(source.title, source.heading, [], target.old.right + number)
        for number, source in enumerate(added, 1)
    ]
    sources |= {
        column.position: source for column, source in zip(added_columns, added, strict=True)
    }
    target.replace(items, sources, added_columns)
    lines = [f"Put {counted(items.count, 'item')} into {table.corner}."]
    if added:
        lines.append(f"Added a column for {listed(as_text(column.title) for column in added)}.")
    if left_out:
        lines.append(f"Left out, as the table has no such column: {listed(left_out)}.")
    return lines + [f"Assumed: {note}" for note in new.notes + items.assumptions]


class _Target:
    """The block of cells that the table's items take up."""

    def __init__(self, book: Workbook, table: Table) -> None:
        assert table.sheet
        self.book, self.table, self.sheet = book, table, table.sheet
        self.formulas: dict[Place, Formula] = read_xlsx(book).formulas
        self.computed = computed_cells(table, self.formulas)
        first_input = next(iter(table.inputs.values())).position
        here = Area(table.heading_line, first_input, table.heading_line, first_input)
        mine = (t for t in book.tables if t.sheet == self.sheet.name and t.area.overlaps(here))
        self.excel_table = next(mine, None)
        self.total_rows = self.excel_table.total_rows if self.excel_table else 0
        top = table.lines[0] if table.lines else table.heading_line + 1
        spilt = [
            f.area
            for (s, *_), f in self.formulas.items()
            if s == self.sheet.name and f.area and len(f.area.cells()) > 1
        ]
        self.columns = [
            column
            for column in table.columns
            if not any(
                area.overlaps(Area(top, column.position, top, column.position)) for area in spilt
            )
        ]
        if self.excel_table:
            area = self.excel_table.area
            self.old = area._replace(top=area.top + 1, bottom=area.bottom - self.total_rows)
            self.columns = [c for c in self.columns if area.left <= c.position <= area.right]
        else:
            bottom = table.lines[-1] if table.lines else top
            self.old = Area(top, self.columns[0].position, bottom, self.columns[-1].position)
            while self._continues(self.old.bottom + 1):
                self.old = self.old._replace(bottom=self.old.bottom + 1)

    def _formula(self, row: int, column: int, copied_to: int | None = None) -> str:
        formula = self.formulas.get((self.sheet.name, row, column))
        return formula.text(row if copied_to is None else copied_to, column) if formula else ""

    def _continues(self, row: int) -> bool:
        """Whether a row holds only the formulas of the row above, filled down ahead of use."""
        positions = [column.position for column in self.columns]
        return any(self._formula(row, each) for each in positions) and all(
            self._formula(row, each) == self._formula(row - 1, each, row)
            and (self._formula(row, each) or is_blank(self.sheet.cell(row, each)))
            for each in positions
        )

    def replace(self, items: Items, sources: dict[int, Column], added: list[Column]) -> None:
        old = self.old
        new = old._replace(bottom=old.top + items.count - 1, right=old.right + len(added))
        resize = Resize(self.sheet.name, old, new, self.total_rows)
        with Editors(self.book) as editors:
            editor = editors[self.sheet.name]
            self._check_room(editor, new, added)
            if new != old:
                follow(self.book, editors, self.formulas, resize)
            for column in [*self.columns, *added]:
                self._fill(editor, resize, column, items, sources.get(column.position))
            for column in added:
                heading_row = self.table.heading_line
                editor.write(
                    heading_row, column.position, column.title, editor.style(heading_row, old.right)
                )
        if self.excel_table:
            resize_excel_table(
                self.book, self.excel_table, resize, [as_text(c.title) for c in added]
            )

    def _check_room(self, editor: SheetEditor, new: Area, added: list[Column]) -> None:
        last, old = new.bottom + self.total_rows, self.old
        if last >= SHEET_ROWS:
            raise InputError("The items are more than the sheet holds. Export them to CSV instead.")
        positions, lines = [column.position for column in self.columns], set(self.table.lines)
        between = range(old.top, max(lines, default=0)) if not self.excel_table else ()
        needed = [
            *((row, each) for row in between if row not in lines for each in positions),
            *(
                (row, each)
                for row in range(old.bottom + self.total_rows + 1, last + 1)
                for each in positions
            ),
            *((row, c.position) for row in range(self.table.heading_line, last + 1) for c in added),
        ]
        taken = {cell for area in editor.merged() if area.overlaps(new) for cell in area.cells()}
        for cell in needed:
            if cell in self.computed or cell in taken or not is_blank(self.sheet.cell(*cell)):
                extra = (
                    f" and a column for {listed(as_text(c.title) for c in added)}" if added else ""
                )
                raise InputError(
                    f"{self.sheet.place(*cell)} is in the way: the table needs {new}{extra}. "
                    "Move what is there, or give fewer items."
                )

    def _fill(
        self,
        editor: SheetEditor,
        resize: Resize,
        column: Column,
        items: Items,
        source: Column | None,
    ) -> None:
        old, new, at = resize.old, resize.new, column.position
        style = editor.style(old.bottom, at)
        totals = [
            (
                editor.style(row, at),
                self.sheet.cell(row, at),
                resize.formula(self._formula(row, at), self.sheet.name),
            )
            for row in range(old.bottom + 1, old.bottom + 1 + self.total_rows)
        ]
        last = self.formulas.get((self.sheet.name, old.bottom, at))
        rows = range(new.top, new.bottom + 1)
        if last and not (source and column.heading):
            text = resize.formula(last.text(old.bottom, at), self.sheet.name, inside=True)
            for row in rows:
                if not self._formula(row, at) or row > old.bottom:
                    copy = shifted(text, (old.bottom, at), (row, at))
                    editor.write(row, at, None, style, copy, is_array=last.kind == "array")
        else:
            in_percent = bool(
                column.heading and counts_in_percent(self.book, column.heading, style, column.cells)
            )
            cells: list[Cell] = cells_for(column, source, items, in_percent)
            for row, cell in zip(rows, cells, strict=True):
                editor.write(row, at, cell, style if row > old.bottom else None)
        if new.bottom != old.bottom:
            for row in range(new.bottom + 1, old.bottom + self.total_rows + 1):
                editor.write(row, at, None, "")
            for row, (total_style, value, formula) in enumerate(totals, new.bottom + 1):
                editor.write(row, at, value, total_style, formula)
