"""Turns the tables that detection has looked at into those of a setup."""

import re
from dataclasses import replace
from pathlib import PurePath

from ...cells import as_text
from ...solver.parameters import INPUTS, Kind
from .. import lexicon
from ..apply.cutting import stacked
from ..apply.roles import may_have
from ..cell_kinds import WORD, kinds_of
from ..column import Column
from ..parse.headings import TEXT_COLUMNS, Heading, as_customary, read_as, unit_text
from ..parse.labels import BARE, as_key, compact, item_rank
from ..setup import KEEP, ROLES, UNREAD, Holds, Part, TableSetup
from ..table import Table
from .columns import values_of
from .documents import Borrowed, lenders
from .flags import Vocabulary
from .lines import shape
from .row_values import choose_currency, choose_units_of_measure, sizes_by_item

_BY_HEADING = "Recognised from its heading."


class Drafter:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.setups: list[TableSetup] = []
        self.tables: dict[str, Table] = {}
        self.asked: dict[str, str] = {}

    def add(self, table: Table, priority: int = 1, asked: str = "") -> None:
        """The first is the main table."""
        assert table.holds
        borrowed = [
            c for c in table.columns if isinstance(c, Borrowed) and c.role not in ("", *UNREAD)
        ]
        whole, table = (
            table,
            replace(table, columns=[c for c in table.columns if not isinstance(c, Borrowed)]),
        )
        self._settle(table, is_main=not self.setups)
        name = self._enter(table, table.holds or Holds.LOOKUP, priority)
        if asked:
            self.asked[name] = asked
        for lender, link in {c.lender: c.link for c in borrowed if c.lender and c.link}.items():
            assert link
            heading = next(text for text, c in table.by_heading.items() if c.setup is link[0].setup)
            link[1].setup.choose(
                "key", f"It links each line of {name} to its order.", matches=f"{name}!{heading}"
            )
            lookup = stacked([each for each in lenders(whole) if shape(each) == shape(lender)])
            for column in lookup.columns:
                column.setup.role = column.role or "ignore"
            self._enter(lookup, Holds.LOOKUP, priority)

    def ignore(self, table: Table, why: str) -> None:
        table = replace(table, columns=[c for c in table.columns if not isinstance(c, Borrowed)])
        if self.vocabulary.is_drafting:
            self._settle(table, is_main=False)
        self._enter(table, Holds.IGNORE, why=why)

    def _enter(self, table: Table, holds: Holds, priority: int = 1, why: str = "") -> str:
        name = self._name(table, holds)
        columns = []
        for heading, column in table.by_heading.items():
            column.setup.heading = heading
            columns.append(replace(column.setup))
        parts = tuple(Part(counts_as=part.counts_as) for _, part in table.parts or [(0, table)])
        self.setups.append(TableSetup(name, holds, parts, tuple(columns), priority, why))
        self.tables[name] = table
        return name

    def _name(self, table: Table, holds: Holds) -> str:
        sheet = table.sheet
        own = (
            (
                sheet.tab
                if sheet.tab and not re.fullmatch(r"\D+ ?1", sheet.tab)
                else PurePath(sheet.file).stem
            )
            if sheet
            else ""
        )
        stem = (
            own if holds in (Holds.LOOKUP, Holds.IGNORE) and own else holds.capitalize()
        ).replace("!", "")
        names = (stem if n == 1 else f"{stem} {n}" for n in range(1, len(self.tables) + 2))
        return next(name for name in names if as_key(name) not in map(as_key, self.tables))

    def _settle(self, table: Table, is_main: bool) -> None:
        """A column that nothing else has been decided for has the role that its heading gives."""
        used = {*table.inputs.values(), *table.extras.values()}
        is_copied = is_main or self.vocabulary.is_drafting
        for column in table.columns + table.appended:
            setup, meaning = column.setup, column.meaning
            if column.mapped:
                setup.why = setup.why or "Set by you with --map."
            if setup.role:
                pass
            elif (
                meaning and column in used and meaning.name in (*INPUTS, *TEXT_COLUMNS, "supplier")
            ):
                setup.choose(meaning.name, _BY_HEADING)
                setup.unit = setup.unit or _unit(column, meaning)
            elif meaning and meaning.name in table.extras and not table.is_report:
                setup.doubt(f"{table.extras[meaning.name].quoted} gives {meaning.name} too.")
                if meaning.name != "supplier":
                    table.notes.append(
                        f"{meaning.name} is read from {table.extras[meaning.name].quoted}, and "
                        f"not from {column.quoted}."
                    )
            elif (
                column.said in ROLES
                and column.said not in UNREAD
                and (is_copied or column.said not in ("name", "supplier_item"))
            ):
                setup.choose(
                    column.said if may_have(table.holds or Holds.LOOKUP, column.said) else "", ""
                )
            elif is_copied and not column.mapped:
                _choose_label(table, column)
            if column.mapped and setup.values is None:
                self._list_values(table, column)
            setup.role = setup.role or ("carry" if is_main else "ignore")
        item = table.first_with("item")
        if (
            item
            and table.holds is Holds.ITEMS
            and not item.setup.empty
            and not item.mapped
            and item.blank.any()
        ):
            item.setup.empty = KEEP
            item.setup.doubt("Some rows have no item, and are still planned.")

    def _list_values(self, table: Table, column: Column) -> None:
        if column.role == "unit_of_measure":
            sizes = sizes_by_item(column, table.first_with("item"))
            choose_units_of_measure(column, self.vocabulary, True, sizes)
        elif column.role == "currency":
            choose_currency(column, self.vocabulary)
        elif column.role == "filter":
            texts = values_of(column)
            column.setup.values = {text: self.vocabulary.counts_as(text) for text in texts}


def _choose_label(table: Table, column: Column) -> None:
    title, item = compact(column.title), table.first_with("item")
    is_a_name = item_rank(column.title) in range(1, BARE + 1) and WORD in kinds_of(
        column.cells[:50]
    )
    if lexicon.SUPPLIER_ITEM.fullmatch(title) and not table.with_role("supplier_item"):
        column.setup.choose("supplier_item", _BY_HEADING)
    elif item and is_a_name and not table.with_role("name"):
        column.setup.choose("name", _BY_HEADING)


def _unit(column: Column, meaning: Heading) -> str:
    """Empty where the heading alone gives the same, and the unit is only the customary one."""
    if meaning.name not in INPUTS or meaning.assumed:
        return ""
    text, parameter = unit_text(meaning), INPUTS[meaning.name]
    plain = read_as(as_text(column.title), meaning.name)
    if meaning.name == "demand" or not plain or as_customary(plain).unit.span != meaning.unit.span:
        span = (
            "years" if parameter.kind is Kind.PERIOD else "per year" if parameter.is_yearly else ""
        )
        return text if meaning.unit.span else f"{text} {span}".strip()
    return text
