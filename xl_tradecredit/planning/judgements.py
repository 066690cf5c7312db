"""The readings that one cell cannot settle and the rest of the file must."""

import re
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import chain

from ..cells import Cell, Formatted, as_text
from ..errors import listed
from ..models.parameters import PARAMETERS, Kind
from .headings import key
from .numbers import decimal_marks
from .table import Setting, Table
from .units import is_currency
from .values import Values


class DecimalMark:
    """Decides 1.200: by the setting, its own column, the parameters, the rest, the delimiter."""

    def __init__(self, table: Table, settings: Mapping[str, Setting], stated: str) -> None:
        self.table, self.settings, self.stated = table, settings, stated
        self.assumed: dict[str, str] = {}
        """Each mark that was used, and why."""
        self._in_column: dict[int, set[str]] = {}

    @cached_property
    def _in_file(self) -> set[str]:
        columns = self.table.columns
        numeric = [c.cells for c in columns if c.heading and c.heading.name in PARAMETERS]
        shared = [setting.cell for setting in self.settings.values() if setting.at]
        return decimal_marks(chain(shared, *numeric)) or decimal_marks(
            chain.from_iterable(column.cells for column in columns if not column.heading)
        )

    def of(self, text: str, column: list[Cell], typed: bool = False) -> str:
        """The mark, or nothing. A `typed` value is from the command line, not from the file."""
        if self.stated:
            return self.stated
        if id(column) not in self._in_column:
            self._in_column[id(column)] = decimal_marks(column)
        marks = self._in_column[id(column)] or (set() if typed else self._in_file)
        reason = "other numbers in the file use it"
        comma_parted = bool(self.table.sheet and self.table.sheet.delimiter == ",")
        # A program would write 1.2, so a final 0 hints at thousands even among commas.
        if not marks and (typed or comma_parted) and not re.search(r"\.\d\d0", text):
            marks, reason = {"."}, "commas part the fields"
        if len(marks) != 1:
            return ""
        (mark,) = marks
        if not typed and mark not in self.assumed:
            self.assumed[mark] = (
                f'"{text.strip()}" is read with "{mark}" as the decimal mark: {reason}.'
            )
        return mark


def mixed_currencies(table: Table) -> list[str]:
    """A note if the amounts, their formats or a currency column show more than one currency."""
    signs, codes = set(), set()
    for column in table.columns:
        if key(column.title) in ("currency", "currencycode", "curr", "ccy"):
            codes |= {as_text(cell).strip().upper() for cell in set(column.cells)} - {""}
        elif column.heading and column.heading.name in ("unit_cost", "price", "order_cost"):
            kinds = set(map(type, column.cells))
            texts = [as_text(column.title), *(k.format for k in kinds if issubclass(k, Formatted))]
            texts += [cell for cell in column.cells if type(cell) is str] if str in kinds else []
            text = " ".join(texts).replace("[$", "")
            signs |= {sign for sign in "$€£¥₹" if sign in text}
            codes |= {code for code in re.findall("[A-Z]{3}", text) if is_currency(code.lower())}
    return [
        f"The amounts are in {listed(sorted(found))}, and are added up and compared as if they "
        "were one currency. Convert them first."
        for found in (signs, codes)
        if len(found) > 1
    ]


def convert_all(columns: Iterable[Values]) -> list[str]:
    """Converts each column, and says what was assumed of numbers below 1 under a % heading."""
    notes = []
    bare = [(values, values.bare_percentages()) for values in columns]

    def shows_percent(values: Values, largest: float) -> bool:
        return largest > 1 or (largest == 1 and values.parameter.kind is not Kind.SHARE)

    in_percent = any(shows_percent(values, found.max()) for values, found in bare if found.size)
    for values, found in bare:
        if found.size and found.max() > 0 and not shows_percent(values, largest := found.max()):
            meant, other = (largest, 100 * largest) if in_percent else (100 * largest, largest)
            notes.append(
                f"{values.heading.name} is headed %, and {largest:g} is read as {meant:g}%. "
                f'If you meant otherwise, write "{other:g}%".'
            )
        values.convert(in_percent and values.heading.unit.percent)
    return notes
