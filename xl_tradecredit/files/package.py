"""A zip of XML parts. Parts that are not replaced are saved byte for byte."""

import contextlib
import io
import logging
import posixpath
import re
import shutil
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import IO, NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.parsers import expat

from ..errors import InputError
from .limits import MOST_COMPRESSION, MOST_UNPACKED_BYTES, within

log = logging.getLogger(__name__)

DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ElementTree.ParseError, expat.ExpatError)
_TYPES = "[Content_Types].xml"


class Relationship(NamedTuple):
    id: str
    kind: str
    part: str


class _RootReached(Exception):
    pass


class Package:
    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        entries = self._zip.infolist()
        within(sum(entry.file_size for entry in entries), MOST_UNPACKED_BYTES, "bytes unpacked")
        for entry in entries:
            if entry.file_size > max(50_000_000, MOST_COMPRESSION * entry.compress_size):
                raise InputError(
                    f"its part {entry.filename} unpacks to {entry.file_size:,} bytes, over "
                    f"{MOST_COMPRESSION} times its size. Save it again from Excel."
                )
        self._entries = {_folded(entry.filename): entry for entry in entries}
        self._replaced: dict[str, bytes | Iterable[bytes] | None] = {}

    def __contains__(self, part: str) -> bool:
        return _folded(part) in self._entries and self._replaced.get(_folded(part), b"") is not None

    @property
    def parts(self) -> list[str]:
        return [entry.filename for entry in self._entries.values() if entry.filename in self]

    def open(self, part: str) -> IO[bytes]:
        replaced = self._replaced.get(_folded(part))
        if isinstance(replaced, bytes):
            return io.BytesIO(replaced)
        return self._zip.open(self._entries[_folded(part)])

    def verify(self) -> None:
        if damaged := self._zip.testzip():
            raise zipfile.BadZipFile(f"its part {damaged} fails its checksum")

    def size(self, part: str) -> int:
        return self._entries[_folded(part)].file_size

    def text(self, part: str) -> str:
        data = self.open(part).read()
        if data[:2] not in (b"\xff\xfe", b"\xfe\xff"):
            return data.decode("utf-8")
        return re.sub(r"(?i)(encoding=.)utf-16", r"\1UTF-8", data.decode("utf-16"), count=1)

    def xml(self, part: str) -> ElementTree.Element:
        self._refuse_entities(part)
        return ElementTree.parse(self.open(part)).getroot()

    def elements(self, part: str, *names: str) -> Iterator[ElementTree.Element]:
        """Each element of these names in turn, emptied afterwards to save memory."""
        self._refuse_entities(part)
        wanted: dict[str, bool] = {}
        for _, element in ElementTree.iterparse(self.open(part)):
            if (is_wanted := wanted.get(element.tag)) is None:
                is_wanted = wanted[element.tag] = local_name(element) in names
            if is_wanted:
                yield element
                element.clear()

    def grandchildren(
        self, part: str, sift: Callable[[Iterator[bytes]], Iterator[bytes]] = iter
    ) -> Iterator[ElementTree.Element]:
        """Those of the root, such as a sheet's rows, in turn. It is quicker than `elements`.

        `sift` may take some of them out of the XML before it is parsed.
        """
        self._refuse_entities(part)
        builder = ElementTree.TreeBuilder()
        holder = builder.start("holder", {})  # It shows the tree while that is still growing.
        parser = ElementTree.XMLParser(target=builder)
        for chunk in sift(iter(partial(self.open(part).read, 1 << 17), b"")):
            parser.feed(chunk)
            for root in holder:
                for child in root:
                    whole = slice(-1 if child is root[-1] else None)
                    yield from child[whole]
                    del child[whole]
        parser.close()
        yield from holder.iterfind("*/*/*")

    def relationships(self, part: str = "") -> list[Relationship]:
        if _relationships_part(part) not in self:
            return []
        return [
            Relationship(
                link.attrib["Id"],
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(
                    posixpath.join("/", posixpath.dirname(part), unquote(link.attrib["Target"]))
                ).lstrip("/"),
            )
            for link in self.xml(_relationships_part(part))
        ]

    def related(self, part: str, kind: str) -> list[str]:
        return [
            link.part
            for link in self.relationships(part)
            if link.kind == kind and link.part in self
        ]

    def replace(self, part: str, content: str | Iterable[bytes]) -> None:
        """An iterable is streamed when the package is saved."""
        self._replaced[_folded(part)] = content.encode() if isinstance(content, str) else content

    def add(self, part: str, text: str, content_type: str, owner: str, relationship: str) -> None:
        self._entries[_folded(part)] = zipfile.ZipInfo(part)
        self.replace(part, text)
        self._append(_TYPES, f'<Override PartName="/{part}" ContentType="{content_type}"/>')
        target = posixpath.relpath(part, posixpath.dirname(owner))
        name = re.sub(r"\W", "", part)
        link = f'<Relationship Id="{name}" Type="{relationship}" Target="{target}"/>'
        self._append(_relationships_part(owner), link)

    def remove(self, part: str, owner: str) -> None:
        self._replaced[_folded(part)] = None
        name = re.escape(posixpath.basename(part))
        mention = rf"<(?:\w+:)?(?:Override|Relationship)\b[^>]*[/\"']{name}[\"'][^>]*/>"
        for index in (_TYPES, _relationships_part(owner)):
            self.replace(index, re.sub(mention, "", self.text(index)))

    def save(self, stream: IO[bytes]) -> None:
        log.info("Saving the workbook")
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as saved:
            for folded, entry in self._entries.items():
                content = self._replaced.get(folded, b"")
                if content is None:
                    continue
                with saved.open(entry.filename, "w") as target:
                    if isinstance(content, bytes):
                        shutil.copyfileobj(self.open(entry.filename), target)
                    else:
                        _write_meanwhile(target, content)

    def _append(self, part: str, element: str) -> None:
        start, tag, end = self.text(part).rpartition("</")
        self.replace(part, start + element + tag + end)

    def _refuse_entities(self, part: str) -> None:
        def refuse(*_: object) -> None:
            raise InputError(
                f"its part {part} declares a DTD or XML entities, which workbooks do not. Save it "
                "again from Excel."
            )

        def stop(*_: object) -> None:
            raise _RootReached

        prolog = expat.ParserCreate()
        prolog.StartDoctypeDeclHandler, prolog.StartElementHandler = refuse, stop
        with contextlib.suppress(_RootReached):
            prolog.ParseFile(self.open(part))


def _write_meanwhile(target: IO[bytes], chunks: Iterable[bytes]) -> None:
    """A second core compresses each chunk while the next is being made."""
    with contextlib.suppress(ImportError):  # It has no wheel for 32-bit or ARM Windows.
        from isal import isal_zlib

        # Three times faster than zlib. zipfile has no public way to choose a compressor.
        vars(target)["_compressor"] = isal_zlib.compressobj(1, wbits=-zlib.MAX_WBITS)
    with ThreadPoolExecutor(1) as compressor:
        written = compressor.submit(target.write, b"")
        for chunk in chunks:
            written.result()
            written = compressor.submit(target.write, chunk)
        written.result()


def local_name(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def attribute(element: ElementTree.Element, name: str) -> str:
    """An attribute in whatever namespace, or nothing."""
    return next((v for key, v in element.attrib.items() if key.rpartition("}")[2] == name), "")


def _folded(part: str) -> str:
    return part.replace("\\", "/").lower()


def _relationships_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")
