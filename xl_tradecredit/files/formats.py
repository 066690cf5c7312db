"""What a number format makes of a stored number."""

from collections.abc import Callable, Mapping
from functools import partial

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from ..cells import BAD_NUMBER, Cell, formatted

_LOCAL_DATES = (*range(27, 37), *range(50, 59))


def number_reader(
    format_id: int, custom: Mapping[int, str], from_1904: bool
) -> Callable[[float], Cell]:
    built_in = "yyyy-mm-dd" if format_id in _LOCAL_DATES else BUILTIN_FORMATS.get(format_id)
    code = custom.get(format_id) or built_in or "General"
    if is_date_format(code):
        return partial(_moment, from_1904=from_1904, is_length=is_timedelta_format(code))
    return float if code.lower() in ("general", "@") else formatted(code)


def _moment(serial: float, from_1904: bool, is_length: bool) -> Cell:
    try:
        moment: Cell = from_excel(serial, MAC_EPOCH if from_1904 else WINDOWS_EPOCH, is_length)
    except (OverflowError, ValueError):
        return BAD_NUMBER
    return moment
