"""What is wrong with which item."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..cells import BAD_NUMBER, ErrorValue
from .table import Table

Text: TypeAlias = str | Callable[[int], str]
"""A message, or what makes it for an item."""


class Problem(NamedTuple):
    name: str
    """The column concerned, if there is one."""
    text: str
    error: ErrorValue | None
    """What a formula shows for it; None for a warning."""


class Problems:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.by_item: dict[int, list[Problem]] = {}
        self.failed = np.zeros(len(table.lines), bool)

    def add(self, item: int, name: str, text: str, error: ErrorValue | None = BAD_NUMBER) -> None:
        self.by_item.setdefault(item, []).append(Problem(name, text, error))
        if error:
            self.failed[item] = True

    def fail(
        self, where: Any, name: str, text: Text, error: ErrorValue | None = BAD_NUMBER
    ) -> None:
        """Notes a problem for each item at which `where` holds."""
        if np.count_nonzero(where):
            for item in np.flatnonzero(np.broadcast_to(where, self.failed.shape)).tolist():
                self.add(item, name, text if isinstance(text, str) else text(item), error)

    def warn(self, where: Any, name: str, text: Text) -> None:
        if np.count_nonzero(where):
            self.fail(where & ~self.failed, name, text, None)

    def of(self, item: int) -> list[Problem]:
        """An item's errors or, if it has none, its warnings."""
        problems = self.by_item.get(item, [])
        return [problem for problem in problems if problem.error] or problems

    def error(self, item: int) -> ErrorValue | None:
        return self.of(item)[0].error

    def place(self, item: int, problem: Problem) -> str:
        return self.table.place(self.table.lines[item], self.table.inputs.get(problem.name))

    def message(self, item: int) -> str:
        parts = ((self.place(item, problem), problem.text) for problem in self.of(item))
        return " ".join(f"{place}: {text}" if place else text for place, text in parts)
