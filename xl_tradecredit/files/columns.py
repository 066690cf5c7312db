"""Long columns, a chunk at a time, for the two streaming writers."""

import logging
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
import orjson

from .second_core import made_in_turns

log = logging.getLogger(__name__)

Column: TypeAlias = Any
"""A list of cells, or an array of floats in which NaN is an empty cell."""

_CHUNK = 2000


def in_chunks(
    columns: Sequence[Column], spell: Callable[[int, list[Column]], bytes]
) -> Iterator[bytes]:
    """What `spell` makes of each chunk's first row and its columns."""
    count = len(columns[0])
    starts = range(0, count, _CHUNK)
    made = made_in_turns(lambda at: spell(at, [each[at : at + _CHUNK] for each in columns]), starts)
    for start, chunk in zip(starts, made, strict=True):
        log.info("Writing row %s of %s", f"{start:,}", f"{count:,}")
        yield chunk


def digits(*columns: Column) -> list[str]:
    """For each row, the shortest texts that read back as its numbers, with commas between them.

    orjson is far quicker at it than `repr`.
    """
    # A last, empty column puts a comma after every number.
    block = np.column_stack([*columns, np.full(len(columns[0]), np.nan)])
    listed = orjson.dumps(block, option=orjson.OPT_SERIALIZE_NUMPY)
    # Replacing by as many letters takes one pass, not two. They are then deleted with each "null".
    rows = listed.replace(b".0,", b"nn,").translate(None, b"nul[").decode().split(",],")
    rows[-1] = rows[-1].removesuffix(",]]")
    return rows
