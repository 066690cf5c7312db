"""The quick way through what most large files are: rows of one width, each on one line."""

import logging
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..cells.columns import Texts
from .limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS

log = logging.getLogger(__name__)

_BLOCK = 1 << 20
_ROOM = bytes(64)
"""So that the last fields too can be copied as whole records."""
_QUOTE, _LINE_END = b'"\n'


def plain_columns(data: bytes, delimiter: str) -> list[Texts] | None:
    """The columns of this UTF-8 text, or None if it is not so simple."""
    if not delimiter.isascii():
        return None
    cuts = [0]
    while cuts[-1] < len(data):
        cuts.append(data.find(b"\n", cuts[-1] + _BLOCK) + 1 or len(data))
    blocks: list[list[Texts]] = []
    rows = 0
    for start, end in pairwise(cuts):
        log.info("Reading the file: %s%%", 100 * start // len(data))
        block = _columns(data[start:end], ord(delimiter))
        if not block or (blocks and len(block) != len(blocks[0])):
            return None
        if (rows := rows + len(block[0])) > min(MOST_ROWS, MOST_CELLS / len(block)):
            return None
        blocks.append(block)
    width = len(blocks[0]) if blocks else 0
    return [Texts.chained([block.pop(0) for block in blocks]) for _ in range(width)]


def _columns(block: bytes, delimiter: int) -> list[Texts] | None:
    block = block.replace(b"\r\n", b"\n").removesuffix(b"\n") + b"\n"
    codes = np.frombuffer(block, np.uint8).copy()
    ends = np.flatnonzero((codes == delimiter) | (codes == _LINE_END))
    quotes = np.flatnonzero(codes == _QUOTE)
    if quotes.size:
        ends = ends[np.searchsorted(quotes, ends) % 2 == 0]
    separators = codes[ends].tobytes()
    width, lines = separators.find(b"\n") + 1, np.count_nonzero(codes == _LINE_END)
    if not 2 <= width <= MOST_COLUMNS or b"\r" in block or separators != separators[:width] * lines:
        return None
    codes[ends] = 0
    if quotes.size:
        if (unquoted := _unquoted(codes, quotes)) is None:
            return None
        codes, ends = unquoted, np.flatnonzero(unquoted == 0)
    sizes = np.diff(ends, prepend=-1)
    starts, fields = ends + 1 - sizes, codes.tobytes() + _ROOM
    return [Texts.gather(fields, starts[n::width], sizes[n::width]) for n in range(width)]


def _unquoted(codes: NDArray[np.uint8], quotes: NDArray[np.intp]) -> NDArray[np.uint8] | None:
    """None unless each quote starts a field, ends one, or is doubled. A NUL ends each field."""
    opening, closing = quotes[::2], quotes[1::2]
    if not np.isin(np.append(codes[opening - 1], codes[closing + 1]), (0, _QUOTE)).all():
        return None
    is_text = codes != _QUOTE
    is_text[opening] = codes[opening - 1] == _QUOTE
    return np.asarray(codes[is_text])
