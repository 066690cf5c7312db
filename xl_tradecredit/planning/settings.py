"""Settings that a user gives by name, and numbers on their way back into cells."""

from collections.abc import Iterable
from math import isinf, isnan

from ..cells import Cell, is_blank
from ..errors import InputError
from ..models.parameters import PARAMETERS, Kind
from .headings import Heading, named
from .table import Setting


def given_settings(pairs: Iterable[tuple[str, Cell]], origin: str) -> list[Setting]:
    """`origin` names where they come from, such as --set. An empty value says nothing."""
    settings: dict[str, Setting] = {}
    for name, cell in pairs:
        if not is_blank(cell):
            heading = named(name, origin)
            if heading.name in settings and settings[heading.name].cell != cell:
                raise InputError(f"{origin}: {heading.name} is given twice. Give it once.")
            settings[heading.name] = Setting(heading, cell, f"{origin} {name}")
    return list(settings.values())


def cell_under(heading: Heading, number: float, in_percent: bool = False) -> Cell:
    """The cell that reads as this number under this heading. `in_percent` means 12 for 12%."""
    parameter = PARAMETERS[heading.name]
    if isnan(number) or isinf(number):
        return None if isnan(number) else "unlimited"
    factor = heading.unit.convert(1, parameter) / (100 if in_percent else 1)
    shown = float(number) if factor == 1 else float(f"{number / factor:.15g}")
    if in_percent and 0 < shown <= 1:
        return f"{shown!r}%"
    is_long = parameter.kind is Kind.PERIOD and shown > parameter.slips_above
    return f"{shown!r} years" if is_long and not heading.unit.span else shown
