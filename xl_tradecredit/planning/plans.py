"""The items' results, as they are filled in step by step."""

from copy import copy
from typing import Any, NamedTuple

import numpy as np

from ..problems import Problems
from ..results import DATE_RESULTS, TEXT_RESULTS
from ..solver.numerics import Floats
from .batch import Batch

_NOT_FIGURES = {*TEXT_RESULTS, *DATE_RESULTS, "not_ordered", "to_chase"}


class SupplierOrders(NamedTuple):
    """For each supplier."""

    minimum: Floats
    freight: Floats
    free_from: Floats
    cost_of_free_freight: Floats
    """That of holding the top-up that would reach it. NaN if none is needed, or possible."""


class Plans(dict[str, Any]):
    """Columns by name, each made when it is first used. Some are workings, and not results."""

    def __init__(self, problems: Problems) -> None:
        self.problems = problems
        self.batches: list[Batch] = []
        """The items as they were last solved."""
        self.supplier_orders: SupplierOrders | None = None
        self.limit: Any = None
        """The `Limited` plan's record, if there is a limit on working capital."""
        self._waiting: list[tuple[Any, dict[str, Any]]] = []

    def enter(self, rows: Any, figures: dict[str, Any]) -> None:
        """Those of these items. Most formulas want one result, so the columns can wait."""
        for name in figures.keys() & self.keys():
            self[name][rows] = figures.pop(name)
        self._waiting.append((rows, figures))

    def peek(self, name: str) -> Any:
        """A figure's column, only to read. One that no item has then takes no memory."""
        if name in self or any(name in figures for _, figures in self._waiting):
            return self[name]
        return np.broadcast_to(np.nan, len(self.problems.failed))

    def copy(self) -> "Plans":
        twin = Plans(self.problems)
        twin.update({name: copy(column) for name, column in self.items()})
        twin.batches = list(self.batches)
        twin._waiting = [(rows, dict(figures)) for rows, figures in self._waiting]
        return twin

    def __missing__(self, name: str) -> Any:
        is_text = name in _NOT_FIGURES
        self[name] = column = np.empty(len(self.problems.failed), object if is_text else float)
        column.fill("" if is_text else np.nan)
        for rows, figures in self._waiting:
            if name in figures:
                column[rows] = figures.pop(name)
        return column
