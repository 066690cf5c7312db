"""Has a second process make every other piece of a long file, where that is cheap and safe."""

import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import IO

_FEWEST_PIECES = 20
_PIPE_BYTES = 1 << 20
"""The most that Linux allows by default. It lets the second process work ahead of the first."""


def made_in_turns(make: Callable[[int], bytes], pieces: Sequence[int]) -> Iterator[bytes]:
    """Each piece, in order. Any that the second process fails to deliver is made by this one."""
    if sys.platform != "linux" or len(pieces) < _FEWEST_PIECES:
        yield from map(make, pieces)
        return
    import fcntl  # Windows has none.

    reading, writing = os.pipe()
    with suppress(OSError):
        fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    with open(reading, "rb") as pipe:
        child = _forked(make, pieces[1::2], reading, writing)
        os.close(writing)
        try:
            for number, piece in enumerate(pieces):
                yield (_received(pipe) if number % 2 else b"") or make(piece)
        finally:
            if child:
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)


def _forked(make: Callable[[int], bytes], pieces: Sequence[int], reading: int, writing: int) -> int:
    """The child's process id, or 0 if none could be started."""
    try:
        if child := os.fork():
            return child
    except OSError:
        return 0
    try:
        os.close(reading)
        with open(writing, "wb") as pipe:
            for made in map(make, pieces):
                pipe.writelines([len(made).to_bytes(8), made])
                pipe.flush()
    finally:
        os._exit(0)  # Whatever has happened, the parent's files and clean-ups are not its own.


def _received(pipe: IO[bytes]) -> bytes:
    size = int.from_bytes(pipe.read(8))
    return made if len(made := pipe.read(size)) == size else b""
