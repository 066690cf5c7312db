"""Makes references follow a table that grows or shrinks, as they would in Excel."""

import re
from dataclasses import dataclass
from html import unescape
from xml.sax.saxutils import escape

from ..cells import Area, column_letters, unquoted
from .sheet_editor import Editors
from .strings import fit_for_xml
from .workbook import ExcelTable, Workbook, tag_prefix
from .xlsx import Formula, Place

_REFERENCE = re.compile(
    r'"[^"]*"|\[[^]]*\](?:[\w.]*!\$?[A-Z]+\$?\d+(?::\$?[A-Z]+\$?\d+)?)?'
    r"|(?<![\w.$])(?:(?P<sheet>'(?:[^']|'')+'|[\w.]+)!)?"
    r"(?P<cells>\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?)(?![\w(])"
)
_FIXED_END = re.compile(r":\$?[A-Z]{1,3}\$\d")
_CORNER = re.compile(r"(\$?)[A-Z]+(\$?)\d+")
_FORMULA_ELEMENT = re.compile(r"(<(?:\w+:)?(?:f|formula\d?|\w+Formula|definedName)\b[^>]*>)([^<]+)")
_CELL_LIST = re.compile(
    r"""(<(?:\w+:)?(?:conditionalFormatting|dataValidation|autoFilter|sortState|sortCondition|table)"""
    r"""\b[^>]*?\s(?:sq)?ref=["']|<\w+:sqref>)([^"'<]+)"""
)


@dataclass(frozen=True)
class Resize:
    """The items of a table on this sheet lay in `old`, and are to lie in `new`."""

    sheet: str
    old: Area
    new: Area
    total_rows: int = 0

    def moved(self, area: Area) -> Area:
        old, growth = self.old, self.new.bottom - self.old.bottom
        if area.right < old.left or area.left > old.right:
            return area
        if old.bottom < area.top <= area.bottom <= old.bottom + self.total_rows:
            return area._replace(top=area.top + growth, bottom=area.bottom + growth)
        if area.top < old.top and area.left <= old.left and area.right == old.right:
            area = area._replace(right=self.new.right)
        if area.top <= old.top and old.bottom <= area.bottom <= old.bottom + self.total_rows:
            area = area._replace(bottom=area.bottom + growth)
        return area

    def may_change(self, text: str, inside: bool) -> bool:
        """A quick test, whose answer holds wherever the formula is copied to."""
        return bool(self.total_rows or (_FIXED_END.search(text) if inside else ":" in text))

    def formula(self, text: str, home: str, inside: bool = False) -> str:
        """Inside the table, only a reference that ends on a fixed row can mean a whole column."""

        def follow(found: re.Match[str]) -> str:
            sheet = unquoted(found["sheet"] or "") or home
            cells = found["cells"]
            if not cells or sheet.lower() != self.sheet.lower():
                return found[0]
            area = Area.parse(cells)
            is_total = area.top > self.old.bottom
            if not is_total and (":" not in cells or (inside and not re.search(r"\$\d+$", cells))):
                return found[0]
            new = self.moved(area)
            corners = iter((new[:2], new[2:]))

            def respelt(corner: re.Match[str]) -> str:
                row, column = next(corners)
                return f"{corner[1]}{column_letters(column)}{corner[2]}{row + 1}"

            return (
                found[0].removesuffix(cells) + _CORNER.sub(respelt, cells)
                if new != area
                else found[0]
            )

        return _REFERENCE.sub(follow, text)

    def xml(self, xml: str, home: str = "") -> str:
        """Charts, names, validation and conditional formats."""

        def in_formula(found: re.Match[str]) -> str:
            text = unescape(found[2])
            followed = self.formula(text, home)
            return found[0] if followed == text else found[1] + escape(followed)

        def in_list(found: re.Match[str]) -> str:
            areas = (
                str(self.moved(Area.parse(each)))
                if re.fullmatch(r"[A-Z]+\d+(:[A-Z]+\d+)?", each)
                else each
                for each in found[2].split()
            )
            return found[1] + " ".join(areas)

        xml = _FORMULA_ELEMENT.sub(in_formula, xml)
        return _CELL_LIST.sub(in_list, xml) if home == self.sheet else xml


def follow(
    book: Workbook, editors: Editors, formulas: dict[Place, Formula], resize: Resize
) -> None:
    """Rewrites every reference to the table, and touches no part that has none."""
    for (sheet, row, column), formula in formulas.items():
        inside = sheet == resize.sheet and resize.old.holds(row, column)
        if not resize.may_change(formula.written, inside):
            continue
        text = formula.text(row, column)
        if (followed := resize.formula(text, sheet, inside)) != text:
            editors[sheet].rewrite_formula(row, column, followed)
    for name, entry in book.sheets.items():
        tail = book.package.text(entry.part).rpartition("sheetData")[2]
        if resize.xml(tail, name) != tail:
            editors[name].tail = resize.xml(editors[name].tail, name)
    for part in [
        book.part,
        *(p for p in book.package.parts if re.search(r"/charts/[^/]+\.xml$", p)),
    ]:
        text = book.package.text(part)
        if (followed := resize.xml(text)) != text:
            book.package.replace(part, followed)


def resize_excel_table(book: Workbook, table: ExcelTable, resize: Resize, added: list[str]) -> None:
    text = resize.xml(book.package.text(table.part), table.sheet)
    p = tag_prefix(text, "table")
    last = max(map(int, re.findall(rf"""<{p}tableColumn\b[^>]*?\sid=["'](\d+)""", text)))
    columns = "".join(
        f'<{p}tableColumn id="{number}" name="{escape(fit_for_xml(title), {chr(34): "&quot;"})}"/>'
        for number, title in enumerate(added, last + 1)
    )
    text = text.replace(f"</{p}tableColumns>", f"{columns}</{p}tableColumns>")
    count = len(table.columns) + len(added)
    text = re.sub(rf"""(<{p}tableColumns\s+count=["'])\d+""", rf"\g<1>{count}", text)
    book.package.replace(table.part, re.sub(r"""\sinsertRow=["']\w+["']""", "", text))
