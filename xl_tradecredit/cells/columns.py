"""Long columns of cells, and the quick ways to go through any column."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count
from typing import TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from . import Cell

Key = TypeVar("Key")

_CHUNK = 4096
_LONGEST_HASHED, _SLOT_BITS, _MIXER = 32, 19, 0x9E3779B97F4A7C15
_MASKS = np.array([256**size - 1 for size in range(9)], np.uint64)
_LACKING = b"\xff\0"
"""In place of None. No UTF-8 text holds that byte."""


class Texts(Sequence[str | None]):
    """A text file's column as one block of UTF-8, in which a NUL ends each field.

    A million strings would cost 60 MB, and a cache miss at each visit. These are made a few
    thousand at a time, as they are asked for.
    """

    def __init__(self, data: bytes, bounds: NDArray[np.int32] | None = None) -> None:
        """`data` is what `pack` gives. Field n runs from `bounds[n]` up to `bounds[n + 1]`."""
        if bounds is None:
            ends = np.flatnonzero(np.frombuffer(data, np.uint8) == 0)
            bounds = np.append(0, ends + 1).astype(np.int32)
        self._data, self._bounds = data, bounds

    @staticmethod
    def pack(fields: Sequence[str | None]) -> bytes:
        try:
            return "\0".join([*fields, ""]).encode()  # type: ignore[list-item]
        except TypeError:
            return b"".join([_LACKING if f is None else f"{f}\0".encode() for f in fields])

    @staticmethod
    def gather(data: bytes, starts: NDArray[np.integer], sizes: NDArray[np.integer]) -> "Texts":
        """These stretches of the data, each of which ends with its NUL."""
        parts = (slice(start, start + _CHUNK) for start in range(0, len(sizes), _CHUNK))
        packed = b"".join([_gathered(data, starts[part], sizes[part]) for part in parts])
        return Texts(packed, _bounds_of([sizes]))

    @staticmethod
    def chained(parts: Sequence["Texts"]) -> "Texts":
        packed = b"".join([part.packed() for part in parts])
        return Texts(packed, _bounds_of([np.diff(part._bounds) for part in parts]))

    def __len__(self) -> int:
        return len(self._bounds) - 1

    @overload
    def __getitem__(self, index: int) -> str | None: ...
    @overload
    def __getitem__(self, index: slice) -> "Texts": ...
    def __getitem__(self, index: int | slice) -> "str | Texts | None":
        rows = range(len(self))[index]
        if isinstance(rows, int):
            field = self._data[self._bounds.item(rows) : self._bounds.item(rows + 1)]
            return None if field == _LACKING else field[:-1].decode()
        if rows.step != 1:
            return self.take(np.arange(rows.start, rows.stop, rows.step))
        return Texts(self._data, self._bounds[rows.start : rows.start + len(rows) + 1])

    def __iter__(self) -> Iterator[str | None]:
        chunks = (self[start : start + _CHUNK]._listed() for start in range(0, len(self), _CHUNK))
        return chain.from_iterable(chunks)

    def __contains__(self, field: object) -> bool:
        return _LACKING in self.packed() if field is None else super().__contains__(field)

    def packed(self) -> bytes:
        return self._data[self._bounds[0] : self._bounds[-1]]

    def _listed(self) -> Sequence[str | None]:
        packed = self.packed()
        fields = packed.decode(errors="surrogateescape").split("\0")[:-1]
        if _LACKING[0] in packed:
            return [None if field == "\udcff" else field for field in fields]
        return fields

    def joined(self) -> str:
        """The fields with NULs between them."""
        return self.packed()[:-1].decode(errors="ignore")

    def byte(self, offset: int) -> NDArray[np.uint8]:
        """Each field's byte at this offset; 0 beyond its end."""
        places = np.minimum(self._bounds[:-1] + offset, self._bounds[1:] - 1)
        found = np.frombuffer(self._data, np.uint8)[places]
        found[found == _LACKING[0]] = 0
        return found

    def bytes_by_offset(self, most: int) -> NDArray[np.uint8] | None:
        """What `byte` gives at each offset, unless a field is longer than this."""
        starts, sizes = self._bounds[:-1] - self._bounds[0], np.diff(self._bounds) - 1
        if (width := int(sizes.max(initial=1))) > most:
            return None
        records, is_inside = _records(self.packed() + bytes(width), starts, sizes, width)
        return np.ascontiguousarray(
            (records * (is_inside & (records != _LACKING[0]))).reshape(-1, width).T
        )

    def firsts(self) -> NDArray[np.intp] | None:
        """For each field, the first that is equal to it. None if the fields are too long.

        Short fields are compared as a few whole numbers, several times faster than as strings.
        """
        starts, sizes = self._bounds[:-1] - self._bounds[0], np.diff(self._bounds) - 1
        if len(self) < _CHUNK or sizes.max() > _LONGEST_HASHED:
            return None
        data = self.packed() + bytes(_LONGEST_HASHED)
        eights: NDArray[np.uint64] = np.ndarray(len(data) - 7, "<u8", data, strides=(1,))
        parts = [
            eights[starts + offset] & _MASKS[np.clip(sizes - offset, 0, 8)]
            for offset in range(0, max(sizes.max(), 1), 8)
        ]
        return _first_equal(parts)

    def take(self, rows: NDArray[np.intp]) -> "Texts":
        starts = self._bounds[rows]
        return Texts.gather(self._data, starts, self._bounds[rows + 1] - starts)


def _bounds_of(sizes: Sequence[NDArray[np.integer]]) -> NDArray[np.int32]:
    return np.concatenate([[0], *sizes], dtype=np.int32).cumsum(dtype=np.int32)


def _gathered(data: bytes, starts: NDArray[np.integer], sizes: NDArray[np.integer]) -> bytes:
    """These stretches of the data, one after another.

    Short ones are copied whole, as records of one width, and then cut to size.
    """
    width = int(sizes.max(initial=1))
    if width > _LONGEST_HASHED or starts.max(initial=0) + width > len(data):
        places = np.repeat(starts + sizes - sizes.cumsum(), sizes) + np.arange(sizes.sum())
        return np.take(np.frombuffer(data, np.uint8), np.asarray(places, np.intp)).tobytes()
    records, is_inside = _records(data, starts, sizes, width)
    return records[is_inside].tobytes()


def _records(
    data: bytes, starts: NDArray[np.integer], sizes: NDArray[np.integer], width: int
) -> tuple[NDArray[np.uint8], NDArray[np.bool_]]:
    """So many bytes from each start, and which of them are within its size."""
    records: NDArray[np.void] = np.ndarray(len(data) - width + 1, f"V{width}", data, strides=(1,))
    masks = np.tri(width + 1, width, -1, bool).view(f"V{width}").ravel()
    return records[starts].view(np.uint8), masks.take(sizes).view(bool)


def picked(cells: Sequence[Cell], rows: Sequence[int] | NDArray[np.intp]) -> Sequence[Cell]:
    """The cells in these rows, which ascend. A row beyond the column's end gives None."""
    if not len(rows):
        return []
    if rows[-1] >= len(cells):
        cells = [*cells, *[None] * (rows[-1] + 1 - len(cells))]
    if rows[-1] - rows[0] + 1 == len(rows):
        return cells[rows[0] : rows[-1] + 1]
    return taken(cells, np.asarray(rows, np.intp))


def joined(cells: Sequence[Cell]) -> str:
    """The cells with NULs between them, to search at one go. What is not text is left empty."""
    if isinstance(cells, Texts):
        return cells.joined()
    return "\0".join([cell.replace("\0", " ") if isinstance(cell, str) else "" for cell in cells])


def coded(cells: Sequence[Cell]) -> tuple[NDArray[np.intp], list[Cell]]:
    """Each cell's position among the distinct cells; and those, in the order of first meeting.

    Most columns repeat themselves, so read the distinct cells and index the answers:

    >>> coded(["Nut", 1.0, "Nut", True])
    (array([0, 1, 0, 2]), ['Nut', 1.0, True])
    """
    if isinstance(cells, Texts):
        if (firsts := cells.firsts()) is not None:
            is_first = firsts == np.arange(len(firsts))
            return (np.cumsum(is_first) - 1)[firsts], [*cells.take(np.flatnonzero(is_first))]
        codes, texts = _numbered(cells, len(cells))
        return codes, [*texts]
    # The type is in the key because TRUE equals 1, and 20% equals 0.2.
    codes, typed = _numbered(zip(map(type, cells), cells, strict=True), len(cells))
    return codes, [cell for _, cell in typed]


def all_differ(cells: Sequence[Cell]) -> bool:
    if isinstance(cells, Texts) and (firsts := cells.firsts()) is not None:
        return bool((firsts == np.arange(len(firsts))).all())
    return len(coded(cells)[1]) == len(cells)


def _numbered(keys: Iterable[Key], size: int) -> tuple[NDArray[np.intp], list[Key]]:
    known: dict[Key, int] = defaultdict(count().__next__)
    return np.fromiter(map(known.__getitem__, keys), np.intp, size), list(known)


def chained(columns: Sequence[Sequence[Cell]]) -> Sequence[Cell]:
    """One column after another."""
    texts = [column for column in columns if isinstance(column, Texts)]
    if len(texts) == len(columns):
        return Texts.chained(texts)
    return list(chain.from_iterable(columns))


def taken(cells: Sequence[Cell], rows: NDArray[np.intp]) -> Sequence[Cell]:
    """The cells in these rows, in any order."""
    if isinstance(cells, Texts):
        return cells.take(rows)
    return [cells[row] for row in rows.tolist()]


def _first_equal(parts: list[NDArray[np.uint64]]) -> NDArray[np.intp]:
    """Each row is hashed to a slot, which keeps its first row. One that differs tries again."""
    rows = np.arange(len(parts[0]))
    firsts, slots, salt = rows.copy(), np.empty(1 << _SLOT_BITS, np.intp), 1
    while rows.size:
        hashes = np.zeros(len(rows), np.uint64)
        for part in parts:
            hashes ^= part
            hashes *= np.uint64(_MIXER * salt % 2**64)
            hashes ^= hashes >> np.uint64(32)
        hashes &= np.uint64(len(slots) - 1)
        places = hashes.view(np.int64)
        slots[places[::-1]] = np.arange(len(rows))[::-1]
        found = slots[places]
        firsts[rows] = rows[found]
        differs = np.flatnonzero(np.any([part != part[found] for part in parts], axis=0))
        rows, parts, salt = rows[differs], [part[differs] for part in parts], salt + 2
    return firsts
