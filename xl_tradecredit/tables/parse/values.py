"""A column of cells as a column of numbers in the model's units, and a number as a cell."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from math import isfinite, isinf, isnan, nan

import numpy as np

from ...cells import BAD_NUMBER, BAD_VALUE, ERRORS, Cell, ErrorValue, Formatted, as_text, is_blank
from ...cells.columns import Texts, coded, joined
from ...errors import InputError
from ...solver import complaints
from ...solver.numerics import Floats, Mask
from ...solver.parameters import DECISIONS, INPUTS, Kind, Parameter
from .. import lexicon
from .decimals import short_decimals
from .headings import Heading
from .numbers import AMBIGUOUS, Ambiguous, not_a_percentage, or_empty, read_number
from .units import Unit, is_currency, read_unit, words

NUMBERS = INPUTS | DECISIONS
_DIGITS = b"0123456789\0"
_AMBIGUOUS = re.compile(rf"\0({AMBIGUOUS})(?=\0)")
_THREE_DECIMALS = {mark: re.compile(rf"[{mark}]\d\d\d\0") for mark in ".,"}
_NUMBER_TYPES = {float, int, type(None)}


@dataclass
class Values:
    """NaN marks a cell that is empty or, if it is among the faults, unusable."""

    heading: Heading
    cells: Sequence[Cell]
    numbers: Floats
    units: dict[Unit, Mask] = field(default_factory=dict)
    """The units that cells carry themselves, and which cells carry each."""
    faults: dict[int, tuple[str, ErrorValue]] = field(default_factory=dict)

    @property
    def parameter(self) -> Parameter:
        return NUMBERS[self.heading.name]

    def bare_percentages(self) -> Floats:
        """The numbers under a heading that says % which do not say so themselves."""
        if not self.heading.unit.percent:
            return self.numbers[:0]
        bare = ~np.isnan(self.numbers)
        for unit, cells in self.units.items():
            if unit.percent:
                bare &= ~cells
        return np.asarray(self.numbers[bare])

    def convert(self, in_percent: bool) -> None:
        """Brings the numbers to the model's units, and faults those that are out of range."""
        parameter, unit, typed = self.parameter, self.heading.unit, self.numbers
        numbers = unit.convert(typed / 100 if in_percent else typed, parameter) + 0.0
        for own, cells in self.units.items():
            given = typed[cells] / 100 if in_percent and not own.percent else typed[cells]
            numbers[cells] = (own if own.span else unit).convert(given, parameter)
        self.numbers = numbers
        # A formula's lone number is checked much faster by Python than by numpy.
        checked = numbers.item() if len(numbers) == 1 else numbers
        if (usual := parameter.admits(checked) & (checked <= parameter.suspicious_above)) is True:
            return
        for item in np.flatnonzero(~(usual | np.isnan(numbers))).tolist():
            if complaint := self._complaint(item, float(numbers[item])):
                self.faults[item], numbers[item] = (complaint, BAD_NUMBER), nan

    def _complaint(self, item: int, value: float) -> str:
        parameter = self.parameter
        if not parameter.admits(value):
            return complaints.out_of_range(parameter, as_text(self.cells[item]).strip(), value)
        if parameter.kind is Kind.RATE:
            return complaints.rate_as_percent(parameter.name, value)
        if parameter.name in DECISIONS:
            return ""
        has_its_own_span = any(unit.span and cells[item] for unit, cells in self.units.items())
        if self.heading.unit.span or has_its_own_span or not isfinite(value):
            return ""
        return (
            f"{parameter.name} is {value:g}, which would be {value:g} years. "
            f'Write "{value:g} days", or name the column {parameter.name}_days.'
        )


def read_values(
    heading: Heading, cells: Sequence[Cell], decimal_mark: Callable[[str], str]
) -> Values:
    """`decimal_mark` is asked about a number only if that number is ambiguous."""
    if (plain := plain_numbers(cells, decimal_mark)) is not None:
        return Values(heading, cells, plain)
    codes, distinct = coded(cells)
    read = [_read_cell(cell, NUMBERS[heading.name], decimal_mark) for cell in distinct]
    numbers, units, faults = zip(*read, strict=True)
    carriers = {
        unit: np.array([each == unit for each in units])[codes]
        for unit in dict.fromkeys(filter(None, units))
    }
    faulty = np.flatnonzero(np.array(list(map(bool, faults)))[codes]).tolist()
    found = {item: faults[codes[item]] for item in faulty}
    return Values(heading, cells, np.array(numbers, float)[codes], carriers, found)


def plain_numbers(cells: Sequence[Cell], decimal_mark: Callable[[str], str]) -> Floats | None:
    """The numbers, at speed, if the cells hold only numbers, or digits with a decimal mark."""
    if not isinstance(cells, Texts):
        types = set(map(type, cells))
        if types <= _NUMBER_TYPES or all(
            t in _NUMBER_TYPES or (issubclass(t, Formatted) and _is_bare(t)) for t in types
        ):
            return np.array(cells, float)
        if types != {str}:
            return None
    text = f"\0{joined(cells)}\0"
    mark = "," if "," in text else "."
    if not text.isascii() or text.encode().translate(None, _DIGITS + mark.encode()):
        return None
    ambiguous = _AMBIGUOUS.findall(text) if _THREE_DECIMALS[mark].search(text) else []
    if any(decimal_mark(number) != mark for number in dict.fromkeys(ambiguous)):
        return None
    if isinstance(cells, Texts) and (numbers := short_decimals(cells)) is not None:
        return numbers
    texts = text[1:-1].replace(mark, ".").split("\0")
    try:
        return np.array([float(each or "nan") for each in texts])
    except ValueError:
        return None


def _is_bare(kind: type[Formatted]) -> bool:
    return not kind.is_percent and all(map(is_currency, words(kind.label)))


def unit_shown(cell: Cell, parameter: Parameter) -> Unit:
    """The unit that a format such as 0" days" shows, where that changes what the number means."""
    unit = read_unit(words(cell.label), parameter) if isinstance(cell, Formatted) else None
    return Unit(unit.span, unit.percent) if unit else Unit()


def _read_cell(
    cell: Cell, parameter: Parameter, decimal_mark: Callable[[str], str]
) -> tuple[float, Unit | None, tuple[str, ErrorValue] | None]:
    if is_blank(cell):
        return nan, None, None
    name, shown = parameter.name, as_text(cell).strip()[:60]
    if shown in ERRORS:
        return (
            nan,
            None,
            (f"{name} is {shown}. Correct that cell{or_empty(parameter)}.", ErrorValue(shown)),
        )
    if parameter.kind is Kind.FLAG:
        if shown.lower() in lexicon.YES | lexicon.NO | {name}:
            return float(shown.lower() not in lexicon.NO), None, None
        return nan, None, (f'{name} is "{shown}". Write yes or no.', BAD_VALUE)
    if isinstance(cell, Formatted) and cell.is_percent:
        if parameter.takes_percent:
            return cell, Unit(unit_shown(cell, parameter).span, percent=True), None
        return nan, None, (f'{name} "{100 * cell:g}%" {not_a_percentage(parameter)}', BAD_VALUE)
    if isinstance(cell, float | int) and not isinstance(cell, bool):
        unit = unit_shown(cell, parameter)
        return cell / 100 if unit.percent else cell, unit if unit != Unit() else None, None
    if not isinstance(cell, str):
        what = shown if isinstance(cell, bool) else f"a date or a time ({shown})"
        return nan, None, (f"{name} is {what}. Write a number{or_empty(parameter)}.", BAD_VALUE)
    try:
        try:
            number = read_number(cell, parameter)
        except Ambiguous:
            number = read_number(cell, parameter, decimal_mark(cell))
    except InputError as error:
        return nan, None, (f'{name} "{shown}" {error}', BAD_VALUE)
    value = float(f"{number.value:.15f}e-2") if number.unit.percent else number.value
    return value, number.unit if number.unit != Unit() else None, None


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


def cell_under(heading: Heading, number: float, in_percent: bool = False) -> Cell:
    """The cell that reads as this number under this heading. `in_percent` means 12 for 12%."""
    parameter = INPUTS[heading.name]
    if isnan(number) or isinf(number):
        return None if isnan(number) else "unlimited"
    factor = heading.unit.convert(1, parameter) / (100 if in_percent else 1)
    shown = float(number) if factor == 1 else float(f"{number / factor:.15g}")
    if in_percent and 0 < shown <= 1:
        return f"{shown!r}%"
    is_long = parameter.kind is Kind.PERIOD and shown > parameter.suspicious_above
    return f"{shown!r} years" if is_long and not heading.unit.span else shown
