"""Reads the extras. A bad cell among them is a warning, and costs only what depends on it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...cells import Cell, as_text
from ...errors import InputError
from ...solver.numerics import Floats
from ...solver.parameters import CAPITAL_LIMIT, EXTRAS, QUOTE_INPUTS
from ..parse.headings import Heading
from ..parse.units import Unit, names_a_period
from ..parse.values import Values, read_values
from ..settings import Setting, unreadable
from ..table import Table

_SMALLEST_IN_PERCENT = 0.5
"""Under "Discount %", 0.5 is half a percent, and 0.25 is a quarter off."""


class Extras:
    def __init__(
        self, table: Table, settings: Mapping[str, Setting], mark: Callable[..., str]
    ) -> None:
        """`mark` gives the decimal mark for a text in a column."""
        self.own: dict[str, Floats] = {}
        self.shared: dict[str, Any] = {}
        self.faults: dict[str, dict[int, str]] = {}
        self.notes: list[str] = []
        table = with_spread_per(table)
        for name, column in table.extras.items():
            if column.extra and name in EXTRAS:
                values = self._read(column.extra, column.cells, partial(mark, column=column.cells))
                self.own[name] = values.numbers
                self.faults[name] = {item: text for item, (text, _) in values.faults.items()}
        for item, text in self.faults.get(CAPITAL_LIMIT, {}).items():  # It concerns every item.
            raise InputError(f"{table.place_of(item, CAPITAL_LIMIT)}: {text}")
        for name, setting in settings.items():
            if name in EXTRAS:
                self._share(setting, partial(mark, column=[], typed=not setting.at), table)

    def _read(self, heading: Heading, cells: Sequence[Cell], mark: Callable[[str], str]) -> Values:
        values = read_values(heading, cells, mark)
        with_a_unit = sum(map(np.count_nonzero, values.units.values()))
        if heading.assumed and np.count_nonzero(~np.isnan(values.numbers)) > with_a_unit:
            self.notes.append(heading.assumed)
        if heading.name == "service_level":  # 95 can only mean 95%.
            values.numbers = values.numbers / np.where(values.numbers >= 50, 100, 1)
        bare = values.bare_percentages() if heading.name in QUOTE_INPUTS else values.numbers[:0]
        if heading.name == "purchase_unit":  # An ERP writes 0 for none.
            values.numbers = np.where(values.numbers == 0, np.nan, values.numbers)
        values.convert(in_percent=bare.max(initial=0) >= _SMALLEST_IN_PERCENT)
        return values

    def _share(self, setting: Setting, mark: Callable[[str], str], table: Table) -> None:
        name, values = setting.heading.name, self._read(setting.heading, [setting.cell], mark)
        self.shared[name] = values.numbers[0]
        for text, _ in values.faults.values():
            if not setting.at or name == CAPITAL_LIMIT:
                raise unreadable(setting, text)
            empty = np.isnan(self.own.get(name, np.full(len(table.lines), np.nan)))
            relying = dict.fromkeys(np.flatnonzero(empty).tolist(), f"{setting.place}: {text}")
            self.faults[name] = relying | self.faults.get(name, {})


def with_spread_per(table: Table, span: str = "") -> Table:
    """A spread of demand that names no period is for this one, or for that of the demand."""
    column, demand = table.extras.get("demand_sd"), table.inputs.get("demand")
    if not (column and column.extra) or column.extra.unit.span:
        return table
    if (title := as_text(column.title)) == "demand_sd" or names_a_period(title):
        return table
    own = demand.heading.unit.span if demand and demand.heading else ""
    span = own or (span if span != "day" else "") or "year"
    assumed = (
        f'"{title}" is read as the standard deviation of a {span}\'s demand. To change the '
        f'period, add a flag such as --map "{title}=weekly demand_sd".'
    )
    restated = replace(column, extra=Heading("demand_sd", Unit(span), assumed))
    return table.with_columns(lambda each: restated if each is column else each)
