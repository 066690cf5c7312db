"""A table of plans as cells: the user's columns, then the results."""

from typing import Any

import numpy as np

from ..cells import as_text, is_blank
from ..pipeline import Planned
from ..results import DATE_RESULTS, RESULTS, TEXT_RESULTS
from ..tables.parse.headings import RENAMED, result_titles


def report_columns(planned: Planned, discriminants: bool = False) -> list[tuple[str, Any]]:
    """Headings with their columns, each a sequence of cells or an array of numbers."""
    names = planned.usual_results(discriminants)
    columns: list[tuple[str, Any]] = []
    for column in planned.table.columns:
        title, cells = as_text(column.title), column.cells
        if title == "model" and column.heading:
            names.remove("model")
            used = planned.results["model"]
            cells = [
                model if is_blank(cell) else cell for cell, model in zip(cells, used, strict=True)
            ]
        elif title in names and title in RESULTS:
            title += RENAMED
        columns.append((title, cells))
    titles = result_titles(
        names, (column.title for column in planned.table.columns + planned.table.appended)
    )
    for name, title in zip(names, titles, strict=True):
        if name in DATE_RESULTS or name == "discount_taken":
            columns.append((title, planned.cells(name)))
        elif name in TEXT_RESULTS:
            texts = planned.results[name]
            columns.append((title, texts.tolist() if isinstance(texts, np.ndarray) else texts))
        else:
            columns.append((title, planned.results.peek(name)))
    for column in planned.table.appended:
        title = as_text(column.title)
        columns.append((title + RENAMED if title in RESULTS else title, column.cells))
    return columns
