"""Long columns, a chunk at a time, for the two streaming writers."""

import logging
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
import orjson

log = logging.getLogger(__name__)

Column: TypeAlias = Any
"""A list of cells, or an array of floats in which NaN is an empty cell."""

_CHUNK = 5000


def chunks(columns: Sequence[Column]) -> Iterator[tuple[int, list[Column]]]:
    count = len(columns[0])
    for start in range(0, count, _CHUNK):
        log.info("Writing row %s of %s", f"{start:,}", f"{count:,}")
        yield start, [column[start : start + _CHUNK] for column in columns]


def digits(numbers: Column) -> list[str]:
    """The shortest text that reads back as each number. orjson is far quicker at it than `repr`."""
    listed = orjson.dumps(np.ascontiguousarray(numbers), option=orjson.OPT_SERIALIZE_NUMPY)
    return f"{listed[1:-1].decode()},".replace("null", "").replace(".0,", ",").split(",")[:-1]
