"""A table of plans as cells: the user's columns, then the results."""

from typing import Any

import numpy as np

from ..cells import Cell, as_text, is_blank
from .headings import RENAMED
from .planner import Planned


def result_cells(planned: Planned, name: str) -> list[Cell]:
    """One result for every item; None where an item does not have it."""
    column = planned.results[name]
    if column.dtype == object:
        return [text or None for text in column.tolist()]
    cells = (column == 1 if name == "discount_taken" else column).astype(object)
    cells[np.isnan(column)] = None
    return cells.tolist()  # type: ignore[no-any-return]


def report_columns(planned: Planned, discriminants: bool = False) -> list[tuple[str, Any]]:
    """Headings with their columns, each a list of cells or an array of numbers."""
    names = planned.usual_results(discriminants)
    columns: list[tuple[str, Any]] = []
    for column in planned.items.table.columns:
        title, cells = as_text(column.title), column.cells
        if title == "model" and column.heading:
            names.remove("model")
            used = planned.results["model"]
            cells = [
                model if is_blank(cell) else cell for cell, model in zip(cells, used, strict=True)
            ]
        elif title in names:
            title += RENAMED
        columns.append((title, cells))
    for name in names:
        figures = planned.results[name]
        is_figures = figures.dtype != object and name != "discount_taken"
        columns.append((name, figures if is_figures else result_cells(planned, name)))
    return columns
