"""Reads an OpenDocument spreadsheet."""

import datetime
from itertools import product
from xml.etree.ElementTree import Element

from ..cells import BAD_VALUE, ERRORS, Area, Cell, ErrorValue, Sheet, formatted
from .limits import MOST_CELLS, SheetBuilder, within
from .package import Package, attribute, local_name

_LONGEST_GAP = 1000


def read_ods(package: Package) -> list[Sheet]:
    builder, row, count = SheetBuilder(), 0, 0
    hidden_styles = set()
    builder.start("")
    for element in package.elements("content.xml", "style", "table-row", "table"):
        if local_name(element) == "style":
            if any(attribute(child, "display") == "false" for child in element):
                hidden_styles.add(attribute(element, "name"))
        elif local_name(element) == "table":
            # A table's end comes after its rows.
            builder.sheets[-1].name = attribute(element, "name")
            builder.sheets[-1].hidden = attribute(element, "style-name") in hidden_styles
            builder.start("")
            row = 0
        else:
            rows, column = range(row, row + _count(element, "rows-repeated")), 0
            for stored in element:
                columns = range(column, column + _count(stored, "columns-repeated"))
                if (cell := _cell(stored)) is not None:
                    count += len(rows) * len(columns)
                    within(count, MOST_CELLS, "cells")
                    for place in product(rows, columns):
                        builder.put(*place, cell)
                    height, width = (
                        _count(stored, f"{way}-spanned") for way in ("rows", "columns")
                    )
                    if height * width > 1:
                        area = Area(row, column, row + height - 1, column + width - 1)
                        builder.sheets[-1].merged.append(area)
                column = columns.stop
            row = rows.stop
    return builder.sheets[:-1]


def _count(element: Element, what: str) -> int:
    return int(attribute(element, f"number-{what}") or 1)


def _cell(stored: Element) -> Cell:
    kinds = [value for name, value in stored.attrib.items() if name.endswith("value-type")]
    text = "\n".join(_text(child) for child in stored if local_name(child) == "p")
    if "error" in kinds or (attribute(stored, "formula") and not kinds and not len(stored)):
        return ErrorValue(text) if text in ERRORS else BAD_VALUE
    if "percentage" in kinds:
        return formatted("0.00%")(attribute(stored, "value"))
    if "boolean" in kinds or ("float" in kinds and text in ("TRUE", "FALSE")):
        return attribute(stored, "boolean-value") == "true" or text == "TRUE"
    if "float" in kinds or "currency" in kinds:
        is_padded = len(text) > 1 and text.isdigit() and text.startswith("0")
        return (formatted("0" * len(text)) if is_padded else float)(attribute(stored, "value"))
    if "date" in kinds:
        return datetime.datetime.fromisoformat(attribute(stored, "date-value")).replace(tzinfo=None)
    return text or None


def _text(element: Element) -> str:
    name = local_name(element)
    if name == "s":
        return " " * min(int(attribute(element, "c") or 1), _LONGEST_GAP)
    own = {"tab": "\t", "line-break": "\n"}.get(name, element.text or "")
    return own + "".join(_text(child) + (child.tail or "") for child in element)
