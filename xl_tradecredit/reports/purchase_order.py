"""One supplier's purchase order, as a page to print or send."""

from typing import IO

from ..files.cell_writer import Computed
from ..files.sheet_editor import SheetEditor
from ..tables.order_sheet import NO_SUPPLIER, Order
from .rows import TEXT, Rows
from .style import DATE, MONEY, Page, for_editing, new_workbook

_COLUMNS = {
    "Your code": (15, TEXT),
    "Our code": (15, TEXT),
    "Description": (34, TEXT),
    "Quantity": (10, "General"),
    "Unit price": (11, "#,##0.00##"),
    "Value": (14, MONEY),
    "Deliver by": (12, DATE),
}


def write_purchase_order(stream: IO[bytes], order: Order, number: str) -> None:
    layout = new_workbook()
    page = Page(layout, "Purchase order", [width for width, _ in _COLUMNS.values()])
    page.sheet.page_setup.orientation = "portrait"
    page.line("Purchase order", "title")
    page.row += 1
    supplier = "" if order.supplier == NO_SUPPLIER else order.supplier
    for label, value in (("To", supplier), ("Number", number), ("Date", order.date)):
        page.line(label, "strong")
        page.put(2, value, number_format=DATE if label == "Date" else "", align="left")
    for label in ("From", "Deliver to"):
        page.line(label, "strong")
    page.row += 1
    page.column_headings({title: each == TEXT for title, (_, each) in _COLUMNS.items()})
    rows = Rows(page, [each for _, each in _COLUMNS.values()])
    for row, line in enumerate(order.lines, page.row + 1):
        amount = Computed(f"ROUND(D{row}*E{row},2)", line.value)
        rows.add(
            line.supplier_item,
            line.item,
            line.description,
            line.quantity,
            line.unit_cost,
            amount,
            line.due_date,
        )
    total = Computed(f"SUM(F{rows.first_row + 1}:F{page.row})", order.value)
    rows.add(None, None, "Total, before tax and freight", None, None, total, look="strong")
    streamed = rows.streamed()
    book = for_editing(layout)
    SheetEditor(book, "Purchase order").commit_with_rows(*streamed)
    book.package.save(stream)
