"""Output appears whole or not at all."""

import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from ..errors import InputError


def check_target(path: Path, inputs: Iterable[Path | None] = ()) -> None:
    """Refuses, before any work is done, what is sure to fail or would change an input."""
    if path.is_dir():
        raise InputError(f"Cannot write {path}: it is a folder. Name a file.")
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {path.parent}. Make it first.")
    if path.exists():
        if any(source and source.exists() and path.samefile(source) for source in inputs):
            raise InputError(f"Cannot write {path}: it is an input. Choose another name.")
        with _writing(path):
            path.open("ab").close()


@contextmanager
def saving(path: Path) -> Iterator[IO[bytes]]:
    draft = path.with_name(f".{path.name[:100]}.{secrets.token_hex(4)}.tmp")
    with _writing(path):
        try:
            with draft.open("xb") as stream:
                yield stream
            os.replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError:
        raise InputError(
            f"Cannot write {path}: it is open in another program, or read-only. "
            "Close it, or choose another name."
        ) from None
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None
