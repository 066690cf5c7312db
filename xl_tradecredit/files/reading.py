"""Opens any supported file, going by what it holds and not by its name."""

import logging
import os
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from ..cells import Sheet
from ..errors import InputError
from .limits import MOST_FILE_BYTES, within
from .package import DAMAGE, Package
from .text import read_text
from .workbook import Workbook
from .xlsx import read_xlsx

log = logging.getLogger(__name__)

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_PROTECTED = "it is password-protected. Save a copy without the password, and use that."


@dataclass
class Source:
    sheets: list[Sheet]
    notes: list[str] = field(default_factory=list)
    uncomputed: Workbook | None = None
    """The workbook, if its formulas lack stored values or it says that they are stale."""


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Turns whatever goes wrong with this file into one line that names it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"Cannot read {path}: {error}") from None
    except FileNotFoundError:
        raise InputError(f"Cannot read {path}: there is no such file. Check the path.") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {_reason(path, error)}") from None
    except (*DAMAGE, LookupError, ValueError, OverflowError, RuntimeError, struct.error) as error:
        if "memory" in str(error) and isinstance(error, DAMAGE):
            raise MemoryError from error
        raise InputError(
            f"Cannot read {path}: it is damaged, or is not a workbook ({str(error)[:80]}). Open "
            "it in Excel and save it again."
        ) from None


def _reason(path: Path, error: OSError) -> str:
    if os.path.isdir(path):
        return "it is a folder. Name a file."
    if isinstance(error, PermissionError):
        return (
            "it is open in another program, or you do not have permission to read it. Close it, "
            "or ask for access."
        )
    return f"{(error.strerror or str(error)).lower()}. Check the path."


def read_file(path: Path, encoding: str = "") -> Source:
    """The rarer formats' readers are loaded only when they are needed, to start sooner."""
    with reading(path):
        data = _bytes(path)
        if data.startswith(_COMPOUND):
            return Source(_read_xls(data))
        if not data.startswith(_ZIP):
            return Source(*read_text(data, encoding))
        package = Package(data)
        if "content.xml" in package:
            if "META-INF/manifest.xml" in package and "encryption-data" in package.text(
                "META-INF/manifest.xml"
            ):
                raise InputError(_PROTECTED)
            from .ods import read_ods

            return Source(read_ods(package))
        if (part := package.related("", "officeDocument")[0]).endswith(".bin"):
            from .xlsb import read_xlsb

            return Source(read_xlsb(package, part))
        book = Workbook(package)
        contents = read_xlsx(book)
        doubted = book.asks_for_recalculation
        stale = any(doubted or not formula.has_value for formula in contents.formulas.values())
        return Source(contents.sheets, uncomputed=book if stale else None)


def open_workbook(path: Path) -> Workbook:
    """A workbook that is to be edited."""
    with reading(path):
        data = _bytes(path)
        package = Package(data) if data.startswith(_ZIP) else None
        parts = package.related("", "officeDocument") if package else []
        if not (package and parts and parts[0].endswith(".xml")):
            raise InputError("it is not an xlsx or xlsm workbook. Save it as one of those.")
        package.verify()
        book = Workbook(package)
        if not book.sheets:
            raise InputError("it has no worksheets. Name an xlsx or xlsm workbook.")
        return book


def _bytes(path: Path) -> bytes:
    log.info("Reading %s", path.name[:60])
    within(path.stat().st_size, MOST_FILE_BYTES, "bytes")
    data = path.read_bytes()
    if not data or data.isspace():
        raise InputError("it is empty. Save the items in it first.")
    if data.startswith(_COMPOUND) and _ENCRYPTED in data:
        raise InputError(_PROTECTED)
    return data


def _read_xls(data: bytes) -> list[Sheet]:
    from .xls import read_xls

    try:
        return read_xls(data)
    except PermissionError:
        raise InputError(_PROTECTED) from None
