"""Pairs the columns of new items with those of the table that takes them."""

from ...cells import Cell, as_text, is_blank
from ...planning.headings import Heading, key, result_named
from ...planning.items import Items
from ...planning.settings import cell_under
from ...planning.table import Column
from ...planning.units import Unit

_LABELS = (
    "sku item product code itemcode itemno itemnumber productcode productnumber part partnumber id",
    "name description itemname productname item product",
    "supplier vendor suppliername vendorname",
)


def match_columns(
    targets: list[Column], items: Items
) -> tuple[dict[int, Column], list[Column], list[str]]:
    """The source for each target's position; the inputs that need a column; the titles left out."""
    inputs = dict(items.table.inputs)
    for name, setting in items.settings.items():
        if name not in inputs and (name in items.shared or name in ("terms", "model")):
            inputs[name] = Column(name, setting.heading, [None] * items.count)
    own = [c for c in items.table.columns if not c.heading and not result_named(c.title)]
    sources = {
        t.position: inputs.pop(t.heading.name)
        for t in targets
        if t.heading and t.heading.name in inputs
    }
    for alike in ("", *_LABELS):
        for target in targets:
            if target.heading or target.position in sources:
                continue
            names = alike.split() if key(target.title) in alike.split() else [key(target.title)]
            if source := next((column for column in own if key(column.title) in names), None):
                sources[target.position] = source
                own = [column for column in own if column is not source]
    added = [_renamed(column) for column in inputs.values()]
    return sources, added, [as_text(column.title) for column in own]


def _renamed(column: Column) -> Column:
    """Under our own name for it, which is read without --map."""
    assert column.heading
    name, in_days = column.heading.name, column.heading.unit.span == "day"
    in_days = in_days and name.endswith(("_period", "_cycle", "_life"))
    return Column(name + "_days" * in_days, Heading(name, Unit("day" * in_days)), column.cells)


def cells_for(target: Column, source: Column | None, items: Items, in_percent: bool) -> list[Cell]:
    """The new items' cells, in the target's unit."""
    if source is None:
        return [None] * items.count
    name = target.heading.name if target.heading else ""
    if not target.heading or not (name in items.own or name in items.shared):
        shared = items.settings[name].cell if name in items.settings else None
        return [shared if is_blank(cell) else cell for cell in source.cells]
    numbers = items.given(name)
    cells = [
        cell_under(target.heading, n, in_percent)
        for n in (numbers.tolist() if numbers.ndim else [numbers] * items.count)
    ]
    for item in items.unreadable.get(name, ()):
        # In another unit, the same cell might pass for a good number.
        cell = source.cells[item]
        cells[item] = cell if source.heading == target.heading else f"{as_text(cell)} (not read)"
    return cells
