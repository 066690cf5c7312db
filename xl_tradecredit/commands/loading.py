"""Loads a file of items, and the files that join it."""

import logging
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..cells import ErrorValue, Sheet
from ..errors import InputError, counted, listed
from ..files.reading import Source, read_file, reading
from ..tables.apply.what_ifs import read_what_ifs
from ..tables.detect.flags import Vocabulary
from ..tables.detect.stored_setups import stored_setups
from ..tables.read import Flags, read
from ..tables.refusals import Fix, Refusal
from ..tables.settings import Setting, given_settings
from ..tables.setup_workbook import is_a_setup
from ..tables.table import Table
from .options import Options
from .setup_folder import SetupFolder

if TYPE_CHECKING:
    from ..files.workbook import Workbook
    from ..files.xlsx import Contents

log = logging.getLogger(__name__)

NO_JOINS = "none"


class Loader:
    """Reads each file once, however often a command is tried."""

    def __init__(self, encoding: str) -> None:
        self.encoding = encoding
        self._read: dict[tuple[Path, str], Source] = {}

    @property
    def paths(self) -> list[Path]:
        return [path for path, _ in self._read]

    def source(self, path: Path, encoding: str = "") -> Source:
        encoding = encoding or self.encoding
        if (path, encoding) not in self._read:
            source = _computed(path, read_file(path, encoding))
            source.sheets = [replace(each, file=str(path), tab=each.name) for each in source.sheets]
            self._read[path, encoding] = source
        return self._read[path, encoding]

    def sheets_of(self, path: Path, encoding: str = "") -> list[Sheet]:
        """Under names that tell them from those of other files."""
        sheets = self.source(path, encoding).sheets
        return [replace(s, name="!".join(filter(None, (path.name, s.name)))) for s in sheets]

    def items(self, path: Path, options: Options) -> tuple[Table, dict[str, Setting]]:
        """The table, with what was assumed in its notes, and its settings."""
        given = given_settings(options.settings, "--set")
        read_what_ifs(given)  # To refuse a bad one before any work.
        Vocabulary(options.mapping)  # Likewise.
        sheets = self.source(path).sheets
        if options.folder and not is_a_setup(sheets):
            raise InputError(
                f"--from is for a setup workbook, and {path} is not one. Leave it out."
            )
        log.info("Finding the items")
        folder = SetupFolder(options.folder or path.parent, self.sheets_of, [path, options.output])
        flags = self.flags(path, sheets, options.joins, given)
        table, settings = read(
            sheets, replace(flags, mapping=options.mapping, sheet=options.sheet), folder.sheet
        )
        if not table.lines:
            place = table.place(table.heading_line)
            raise InputError(f"{place}: there are no items under the headings. Add at least one.")
        table.notes[:0] = [
            note if other == path else f"{other.name}: {note}"
            for (other, _), source in self._read.items()
            for note in source.notes
        ]
        table.unread += folder.unread_sheets()
        if found := [f"{name} from {each.place}" for name, each in settings.items() if each.at]:
            table.notes.append(f"Shared values: {'; '.join(found)}.")
        return table, settings

    def flags(
        self, path: Path, sheets: Sequence[Sheet], joins: list[str], given: list[Setting]
    ) -> Flags:
        names = [name for name in dict.fromkeys(joins) if name.lower() != NO_JOINS]
        named_ = [(name, self._named(name, path, sheets)) for name in names]
        return Flags(
            given,
            joins=named_,
            joins_automatically=len(names) == len(set(joins)),
            exports=stored_setups(),
        )

    def _named(self, name: str, own: Path, own_sheets: Sequence[Sheet]) -> Sequence[Sheet]:
        path, tab = _file_and_sheet(name, own, own_sheets)
        is_own = path.resolve() == own.resolve()
        sheets = own_sheets if is_own else self.sheets_of(path)
        tabs = [each.tab or (each.name if is_own else "") for each in sheets]
        if not tab:
            return [each for each in sheets if is_own or not each.hidden]
        if chosen := [
            s for s, each in zip(sheets, tabs, strict=True) if each.strip().lower() == tab.lower()
        ]:
            return chosen
        raise Refusal(
            f'--join {name}: there is no sheet "{tab}". '
            + (f"Use {listed(tabs, 'or')}." if any(tabs) else "Leave it out."),
            Fix("--join", name, None),
            Fix("--join", str(path)),
        )


def joined_files(options: Options) -> list[Path]:
    return [_file_and_sheet(name, options.source, [])[0] for name in options.joins]


def _file_and_sheet(name: str, own: Path, sheets: Sequence[Sheet]) -> tuple[Path, str]:
    """Either may hold a "!". A sheet of the items' own workbook needs no file."""
    cuts = [len(name), *(n for n, sign in enumerate(name) if sign == "!")]
    for cut in cuts:
        if os.path.isfile(name[:cut]):
            return Path(name[:cut]), name[cut + 1 :].strip("' ")
    sheet = name.removeprefix("!").strip("' ")
    if any(each.name.strip().lower() == sheet.lower() for each in sheets):
        return own, sheet
    return Path(name[: cuts[-1]]), ""


def _computed(path: Path, source: Source) -> Source:
    if source.uncomputed:
        from ..recalculation import has_engine, recalculate  # The engine is slow to load.

        with reading(path):
            computed = recalculate(source.uncomputed).computed
            source.sheets = stored_values(source.uncomputed).sheets
        if computed:
            source.notes.append(
                f"{counted(computed, 'formula')} had no reliable saved value and had to be "
                "recalculated."
            )
        if not has_engine():
            source.notes.append(
                "Its formulas' values may be out of date, and the formula engine is not "
                "installed. Open it in Excel and save it first."
            )
    return source


def stored_values(book: "Workbook") -> "Contents":
    """The sheets, with an error for each formula that has no value: it must not pass for empty."""
    from ..files.xlsx import read_xlsx  # A text file does not wait for it.

    contents = read_xlsx(book)
    sheets = {sheet.name: sheet for sheet in contents.sheets}
    for (name, row, column), formula in contents.formulas.items():
        if not formula.has_value:
            sheets[name].put(row, column, ErrorValue("#NAME?"))
    return contents
