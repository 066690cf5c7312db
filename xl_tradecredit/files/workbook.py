"""An xlsx or xlsm workbook's directory: its sheets, names and tables."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..cells import Area
from .package import Package, attribute
from .strings import unescaped


class SheetEntry(NamedTuple):
    name: str
    part: str
    hidden: bool


@dataclass(frozen=True)
class ExcelTable:
    name: str
    sheet: str
    part: str
    area: Area
    columns: list[str]
    heading_rows: int
    total_rows: int


class Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.part = package.related("", "officeDocument")[0]
        self._root = package.xml(self.part)
        links = {link.id: link for link in package.relationships(self.part)}
        entries = [
            (each, links.get(attribute(each, "id")))
            for each in self._root.iterfind("{*}sheets/{*}sheet")
        ]
        self._order = [entry.attrib["name"] for entry, _ in entries]
        self.sheets = {
            name: SheetEntry(name, link.part, entry.get("state", "visible") != "visible")
            for name, (entry, link) in zip(self._order, entries, strict=True)
            if link and link.kind == "worksheet"
        }

    def _is_set(self, element: str, name: str) -> bool:
        return any(each.get(name) in ("1", "true") for each in self._root.iterfind("{*}" + element))

    @property
    def from_1904(self) -> bool:
        return self._is_set("workbookPr", "date1904")

    @property
    def asks_for_recalculation(self) -> bool:
        return self._is_set("calcPr", "fullCalcOnLoad")

    @property
    def names(self) -> dict[tuple[str, str], str]:
        """Each defined name's formula, by its sheet (none if global) and name, in lower case."""
        found = {}
        for name in self.package.xml(self.part).iterfind("{*}definedNames/{*}definedName"):
            scope = name.get("localSheetId")
            sheet = self._order[int(scope)] if scope else ""
            found[sheet.lower(), name.attrib["name"].lower()] = name.text or ""
        return found

    @property
    def tables(self) -> list[ExcelTable]:
        return [
            ExcelTable(
                root.get("displayName") or root.attrib["name"],
                sheet.name,
                part,
                Area.parse(root.attrib["ref"]),
                [unescaped(each.attrib["name"]) for each in root.iterfind("*/{*}tableColumn")],
                int(root.get("headerRowCount", 1)),
                int(root.get("totalsRowCount", 0)),
            )
            for sheet in self.sheets.values()
            for part in self.package.related(sheet.part, "table")
            for root in [self.package.xml(part)]
        ]

    @cached_property
    def prefix(self) -> str:
        return tag_prefix(self.package.text(self.part), "workbook")

    def ask_for_recalculation(self) -> None:
        """Has Excel compute every formula when it next opens the file."""
        text, p = self.package.text(self.part), self.prefix
        if f"<{p}calcPr" not in text:
            before = "sheets|functionGroups|externalReferences|definedNames"
            *_, last = re.finditer(rf"</{p}(?:{before})>|<{p}(?:{before})\b[^>]*/>", text)
            text = f"{text[: last.end()]}<{p}calcPr/>{text[last.end() :]}"
        text = re.sub(r""" fullCalcOnLoad=["']\w*["']""", "", text)
        self.package.replace(
            self.part, text.replace(f"<{p}calcPr", f'<{p}calcPr fullCalcOnLoad="1"')
        )

    def drop_calculation_chain(self) -> None:
        """Excel rebuilds a missing chain, but calls a file damaged if the chain is out of date."""
        for part in self.package.related(self.part, "calcChain"):
            self.package.remove(part, self.part)


def tag_prefix(xml: str, root: str) -> str:
    """Some writers put a prefix such as `x:` on every tag."""
    found = re.search(rf"<(\w+:|){root}\b", xml)
    return found[1] if found else ""
