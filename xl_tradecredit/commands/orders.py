"""orders: a report's Orders sheet in, a purchase order for each supplier out."""

import logging
import os
import re
from contextlib import ExitStack
from pathlib import Path

from ..cells import Cell
from ..errors import InputError, counted
from ..files.csv_writer import write_csv
from ..files.saving import saving
from ..reports.purchase_order import write_purchase_order
from ..tables.order_sheet import NO_SUPPLIER, Order, read_orders
from .loading import Loader
from .options import Options, Outcome, section

log = logging.getLogger(__name__)

_LIST = "orders.csv"
_HEADINGS = [
    "supplier",
    "item",
    "supplier_item",
    "quantity",
    "unit_cost",
    "value",
    "order_date",
    "due_date",
]
_LONGEST_NAME = 40


def orders(options: Options) -> Outcome:
    folder = options.output
    sheets = Loader("").source(options.source).sheets
    log.info("Checking the orders")
    placed, warnings = read_orders(sheets, str(options.source))
    if not placed:
        nothing = "Nothing to order: every quantity on the Orders sheet is 0. No file was written."
        return Outcome([nothing, *section("Warnings:", warnings)])
    numbers = [f"{order.date:%Y%m%d}-{n}" for n, order in enumerate(placed, 1)]
    paths = [folder / _file_name(*each) for each in zip(placed, numbers, strict=True)]
    _make_room(folder, [folder / _LIST, *paths])
    with ExitStack() as drafts:  # No file takes its place unless all could be written.
        for order, number, path in zip(placed, numbers, paths, strict=True):
            log.info("Writing purchase order %s", number)
            with drafts.enter_context(saving(path)) as stream:
                write_purchase_order(stream, order, number)
        write_csv(drafts.enter_context(saving(folder / _LIST)), _HEADINGS, _columns(placed))
    total = sum(order.value for order in placed)
    return Outcome(
        [
            f"Wrote {counted(len(placed), 'purchase order')}, worth {total:,.2f}.",
            *(
                f"  {path}: {counted(len(each.lines), 'line')}, {each.value:,.2f}"
                for each, path in zip(placed, paths, strict=True)
            ),
            f"All lines: {folder / _LIST}",
            *section("Warnings:", warnings),
        ]
    )


def _file_name(order: Order, number: str) -> str:
    """The number keeps the names apart. Of the supplier's name, only letters and digits count."""
    name = "-".join(re.findall(r"[^\W_]+", order.supplier))[:_LONGEST_NAME]
    return f"PO-{number}-{name}.xlsx" if name else f"PO-{number}.xlsx"


def _make_room(folder: Path, paths: list[Path]) -> None:
    if taken := [path.name for path in paths if os.path.lexists(path)]:
        raise InputError(
            f"{folder} already contains {taken[0]}, which may have been sent. Choose another "
            "folder, or delete the old orders."
        )
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"Cannot make the folder {folder}: {error.strerror}. Choose another."
        ) from None


def _columns(placed: list[Order]) -> list[list[Cell]]:
    rows = [
        (
            "" if order.supplier == NO_SUPPLIER else order.supplier,
            line.item,
            line.supplier_item,
            line.quantity,
            line.unit_cost,
            line.value,
            order.date,
            line.due_date,
        )
        for order in placed
        for line in order.lines
    ]
    return [[row[n] for row in rows] for n in range(len(_HEADINGS))]
