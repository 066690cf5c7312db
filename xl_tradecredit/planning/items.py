"""A table's cells and settings, read into numbers."""

from collections.abc import Collection, Mapping
from functools import cached_property, partial
from typing import Any

import numpy as np

from ..cells import BAD_VALUE, as_text, is_blank
from ..errors import InputError, listed, suggestion
from ..models.parameters import METHODS, PARAMETERS
from .judgements import DecimalMark, convert_all, mixed_currencies
from .problems import Problems
from .table import Setting, Table
from .values import NUMBERS, Values, read_values

MISSING = np.float64("nan")


class Items:
    """`own` holds each column's numbers, and `shared` what the settings supply for empty cells."""

    def __init__(self, table: Table, settings: Mapping[str, Setting]) -> None:
        self.table, self.settings = table, settings
        self.count = len(table.lines)
        self.problems = Problems(table)
        self.method = self.option("method", METHODS) or METHODS[0]
        self.mark = mark = DecimalMark(table, settings, self.option("decimal_mark", (".", ",")))
        columns = {
            name: read_values(column.heading, column.cells, partial(mark.of, column=column.cells))
            for name, column in table.inputs.items()
            if column.heading and name in NUMBERS
        }
        shared = {name: self._read(each) for name, each in settings.items() if name in PARAMETERS}
        self._percent_notes = convert_all([*columns.values(), *shared.values()])
        for name, values in shared.items():
            for text, _ in values.faults.values():
                raise InputError(f"{settings[name].place}: {text}")
        self._fail_long_lines()
        for name, values in columns.items():
            for item, (text, error) in values.faults.items():
                self.problems.add(item, name, text, error)
        self.unreadable = {name: values.faults.keys() for name, values in columns.items()}
        self.own = {name: values.numbers for name, values in columns.items()}
        self.shared = {name: values.numbers[0] for name, values in shared.items()}
        self._idle = [n for n in shared if n in self.own and not np.isnan(self.own[n]).any()]

    @cached_property
    def assumptions(self) -> list[str]:
        """Worked out on demand, since a single cell's formula never shows them."""
        notes = [*self._percent_notes, *self.mark.assumed.values(), *mixed_currencies(self.table)]
        if self._idle:
            notes.append(f"Every row has its own {listed(self._idle)}, so no setting applies.")
        return notes

    def option(self, name: str, choices: Collection[str]) -> str:
        if name not in self.settings:
            return ""
        text = as_text(self.settings[name].cell).strip()
        choice = as_choice(text)
        if choice not in choices:
            cure = suggestion(
                text, [each if each[0].isalpha() else f'"{each}"' for each in choices]
            )
            raise InputError(f'{self.settings[name].place}: {name} is "{text}". {cure}')
        return choice

    def given(self, name: str) -> Any:
        """The row's value, else the setting, else NaN."""
        if name not in self.own:
            return self.shared.get(name, MISSING)
        own = self.own[name]
        return np.where(np.isnan(own), self.shared[name], own) if name in self.shared else own

    def is_given(self, name: str) -> bool:
        return name in self.table.inputs or name in self.settings

    def _read(self, setting: Setting) -> Values:
        cells = [setting.cell]
        mark = partial(self.mark.of, column=[], typed=setting.place.startswith("--set"))
        return read_values(setting.heading, cells, mark)

    def _fail_long_lines(self) -> None:
        """A delimiter inside an unquoted value would shift every later value by a column."""
        sheet = self.table.sheet
        if not (sheet and sheet.delimiter) or self.table.across:
            return
        beyond = [column.cells for column in self.table.columns if column.title is None]
        if beyond:
            self.problems.fail(
                np.array([not all(map(is_blank, cells)) for cells in zip(*beyond, strict=True)]),
                "",
                "The row has more fields than there are headings. "
                f"Put quotes around any value that holds {sheet.delimiter!r}.",
                BAD_VALUE,
            )


def as_choice(text: str) -> str:
    return text.strip().lower().replace(" ", "_").replace("-", "_").replace("twostage", "two_stage")


def at(value: Any, item: Any) -> Any:
    """One item's value, or several items', from a column or from a value that all share."""
    return value[item] if value.ndim else value
