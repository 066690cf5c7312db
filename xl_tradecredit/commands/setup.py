"""setup: drafts a setup workbook from the buyer's files, or refreshes one."""

import logging
import os
import re
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

from ..errors import InputError, counted, listed
from ..files.saving import check_target, saving
from ..reports.setup_sheets import write_setup
from ..tables.apply.items import Reading
from ..tables.apply.what_ifs import read_what_ifs
from ..tables.detect.stored_setups import stored_setups
from ..tables.drafting import draft_setup
from ..tables.parse.labels import as_key
from ..tables.preview import TablePreview, previewed, still_needed
from ..tables.read import Flags
from ..tables.settings import given_settings, overridden
from ..tables.setup import UNREAD, WITH_VALUES, Holds, Part, Setup
from ..tables.setup_workbook import is_a_setup, read_setup
from ..tables.table import Table
from .loading import Loader
from .options import Options, Outcome, section
from .refusal import command_line
from .setup_folder import SetupFolder

log = logging.getLogger(__name__)

_DATE_IN_A_NAME = re.compile(
    r"(?<!\d)(?:20\d\d[-_.]?\d\d[-_.]?\d\d|\d\d[-_.]\d\d[-_.]20\d\d)(?:[-_T ]?\d[\d_.:-]*\d)?"
)


def setup(options: Options) -> Outcome:
    output, loader = options.output, Loader(options.encoding)
    if output.suffix.lower() != ".xlsx":
        raise InputError(f"Cannot write {output}: a setup's name must end in .xlsx.")
    given = given_settings(options.settings, "--set")
    read_what_ifs(given)
    Reading(Table([], []), overridden((), given))  # To refuse a bad value before any work.
    paths = list(dict.fromkeys([options.source, *options.more_sources]))
    old_path, paths = _earlier_setup(paths, output, loader)
    check_target(output, paths)
    home = options.folder or (old_path.parent if old_path else _common_folder(output, paths))
    folder = SetupFolder(home, loader.sheets_of, [output, *filter(None, [old_path])])

    defaults = given_settings([] if old_path else [("forecast", "auto")], "setup")
    draft = read_setup(loader.source(old_path).sheets, is_complete=False) if old_path else None
    known = (
        {
            folder.path(part).resolve()
            for each in draft.tables
            for part in each.parts
            if each.holds is not Holds.IGNORE
        }
        if draft
        else set()
    )
    if draft is None or any(path.resolve() not in known for path in paths):
        sheets = [
            sheet
            for path in dict.fromkeys([*sorted(known), *(p.resolve() for p in paths)])
            for sheet in loader.sheets_of(path)
        ]
        log.info("Drafting the setup")
        flags = Flags(given, options.mapping, exports=stored_setups())
        new = draft_setup(sheets, flags, partial(_name_in, folder))
        draft = _with_new_tables(draft, new, folder) if draft else new
    elif options.mapping:
        raise InputError("--map cannot change a setup. Choose the role on its Columns sheet.")
    if options.encoding:
        draft = _with_encoding(draft, options.encoding)

    log.info("Checking the setup against the files")
    settings = overridden([*defaults, *draft.settings.values()], given)
    tables = [previewed(each, folder.sheet) for each in draft.tables]
    check_target(output, [path for path in loader.paths if path != old_path])
    needed = still_needed(tables, settings)
    with saving(output) as stream:
        write_setup(stream, output.name, tables, settings, needed)
    return Outcome(_described(tables, needed, options, home))


def _earlier_setup(
    paths: list[Path], output: Path, loader: Loader
) -> tuple[Path | None, list[Path]]:
    """The setup to refresh, and the other files. One that would be written over is refreshed."""
    setups = [path for path in paths if is_a_setup(loader.source(path).sheets)]
    if len(setups) > 1:
        raise InputError(f"{setups[0]} and {setups[1]} are both setups. Name one of them.")
    others = [path for path in paths if path not in setups]
    if output.is_file() and not any(output.samefile(path) for path in paths):
        if setups or not is_a_setup(loader.source(output).sheets):
            raise InputError(
                f"Cannot write {output}: it already exists and may contain your work. Choose "
                "another name."
            )
        setups = [output]
    return next(iter(setups), None), others


def _common_folder(output: Path, paths: list[Path]) -> Path:
    """The setup's own folder if that holds all the files, else the nearest that does."""
    home, files = output.resolve().parent, [path.resolve() for path in paths]
    if all(file.is_relative_to(home) for file in files):
        return home
    try:
        return Path(os.path.commonpath([file.parent for file in files]))
    except ValueError:
        raise InputError("The files are on different drives. Copy them into one folder.") from None


def _name_in(folder: SetupFolder, file: str, is_one_of_several: bool) -> str:
    """A date in the name becomes a *, so that next week's export is found."""
    path, root = Path(file).resolve(), folder.folder.resolve()
    if not path.is_relative_to(root):
        raise InputError(f"{file} is outside the setup's folder, {root}. Move it there.")
    name = path.relative_to(root)
    pattern = name.with_name(_DATE_IN_A_NAME.sub("*", name.name)).as_posix()
    is_newest = pattern[0] != "*" and folder.path(Part(pattern)).resolve() == path
    return pattern if is_newest and not is_one_of_several else name.as_posix()


def _with_new_tables(old: Setup, new: Setup, folder: SetupFolder) -> Setup:
    """The user's tables stay as they are. New rows of sales go on under their table's name."""

    def place(part: Part) -> tuple[Path, str] | None:
        with suppress(InputError):
            sheet = folder.sheet(part)
            return Path(sheet.file).resolve(), sheet.tab
        return None

    tables = list(old.tables)
    known = {place(part): n for n, each in enumerate(old.tables) for part in each.parts}
    for table in new.tables:
        parts = tuple(part for part in table.parts if place(part) not in known)
        if earlier := [known[place(part)] for part in table.parts if place(part) in known]:
            tables[earlier[0]] = replace(tables[earlier[0]], parts=tables[earlier[0]].parts + parts)
            continue
        holds = table.holds
        if holds is Holds.ITEMS and any(each.holds is Holds.ITEMS for each in tables):
            holds = Holds.LOOKUP
        taken_ = {as_key(each.name) for each in tables}
        names = chain([table.name], (f"{table.name} {n}" for n in range(2, len(tables) + 3)))
        name = next(name for name in names if as_key(name) not in taken_)
        tables.append(
            replace(table, name=name, holds=holds, why=f"It is new. {table.why}", is_sure=False)
        )
    return Setup(tuple(tables), old.settings)


def _with_encoding(draft: Setup, encoding: str) -> Setup:
    tables = (
        replace(
            each,
            parts=tuple(
                p if p.sheet or p.encoding else replace(p, encoding=encoding) for p in each.parts
            ),
        )
        for each in draft.tables
    )
    return replace(draft, tables=tuple(tables))


def _described(
    tables: list[TablePreview], needed: list[str], options: Options, home: Path
) -> list[str]:
    used = [table for table in tables if table.setup.holds is not Holds.IGNORE]
    columns = [(table.setup.name, column.setup) for table in used for column in table.columns]
    lines = section("Tables:", list(map(_table_line, tables)))
    lines += section(
        "Check on the Columns sheet:",
        [f'{name}, "{c.heading}" as {c.role}: {c.why}' for name, c in columns if not c.is_sure],
    )
    lines += section(
        "Fill in on the Values sheet:",
        [
            f'{name}, "{column.heading}": {listed(unknown[:10])}'
            for name, column in columns
            if column.role in WITH_VALUES
            and (unknown := [text for text, n in (column.values or {}).items() if n is None])
        ],
    )
    lines += section("Fill in on the Settings sheet:", [listed(needed)] if needed else [])
    is_beside = home.resolve() == options.output.resolve().parent
    export = Options(
        options.output, options.output.with_name("report.xlsx"), folder=None if is_beside else home
    )
    return [
        *lines,
        f"Setup: {options.output}",
        "Check it in Excel, save it, and run:",
        command_line("export", export),
    ]


def _table_line(table: TablePreview) -> str:
    own = table.setup
    files = listed("!".join(filter(None, (part.file, part.sheet))) for part in own.parts)
    if own.holds is Holds.IGNORE:
        return f"{files}: not read."
    roles = [
        f'{c.setup.role} from "{c.setup.heading}"'
        for c in table.columns
        if c.setup.role not in (*UNREAD, "period")
    ]
    if periods := sum(column.setup.role == "period" for column in table.columns):
        roles.append(counted(periods, "period"))
    return f"{files}: {own.holds}, with {listed(roles or ['nothing'])}."
