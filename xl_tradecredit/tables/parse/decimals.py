"""A long column of digits as numbers, three times faster than with `float`."""

import numpy as np

from ...cells.columns import Texts
from ...solver.numerics import Floats

_LONGEST = 15
"""So many digits, and their power of ten, are exact floats: their quotient is rightly rounded."""
_POWERS = np.array([float(10**n) for n in range(_LONGEST + 1)])
_CHUNK = 16_384


def short_decimals(texts: Texts) -> Floats | None:
    """For fields of digits and a decimal mark. NaN if empty; None if one is long or no number."""
    numbers = np.empty(len(texts))
    for start in range(0, len(texts), _CHUNK):
        if (part := _read(texts[start : start + _CHUNK])) is None:
            return None
        numbers[start : start + _CHUNK] = part
    return numbers


def _read(texts: Texts) -> Floats | None:
    whole = np.zeros(len(texts))
    digits, points, decimals = np.zeros((3, len(texts)), np.uint8)
    if (by_offset := texts.bytes_by_offset(_LONGEST)) is None:
        return None
    for codes in by_offset:
        is_digit = (codes >= ord("0")).view(np.uint8)
        whole *= 1 + 9 * is_digit
        whole += (codes & 15) * is_digit
        digits += is_digit
        decimals += is_digit & points
        points += (codes == ord(".")) | (codes == ord(","))
    if (points > np.minimum(digits, 1)).any():
        return None
    return np.where(digits > 0, whole / _POWERS.take(decimals), np.nan)
