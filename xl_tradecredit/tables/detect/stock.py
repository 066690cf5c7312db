"""Recognises tables of stock and of open orders, and gives their columns roles."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ...cells import as_text
from ...errors import listed
from .. import lexicon
from ..apply.grouping import groups_of
from ..apply.keys import Link
from ..apply.transactions import date_periods
from ..column import Column
from ..parse.headings import Heading, key
from ..parse.labels import as_key, compact, is_batch, is_customer, is_document, is_site
from ..parse.periods import period_of
from ..parse.units import measure_of, size_of, spaced, words
from ..refusals import PLACEHOLDER, Fix
from ..settings import Setting
from ..setup import BALANCE, COUNTED, EMPTY_VALUE, OTHER_VALUES, Holds
from ..table import Table
from .columns import free_columns, headed, holds_figures, said_to_be, speaking_of, values_of
from .dates import choose_date_units, date_columns, has_dates, holds_dates
from .flags import Vocabulary
from .line_types import Counts, is_a_status, varies_within
from .lists import choose_due_date, choose_unavailable
from .measures import Measure, measure_in, measure_named, shows_money
from .row_values import choose_units_of_measure, sizes_by_item
from .series import filled_series

_MOST_STATUSES = 30


def with_stock_named(table: Table, is_asked: bool) -> Table:
    """On a sheet called "Stock" or "Open POs", that is what "Qty" is."""
    holds = table.holds or _holds(table, is_asked)
    if holds not in COUNTED:
        return table
    name = COUNTED[holds]
    if name in table.extras:
        return table if holds is Holds.STOCK and not table.holds else replace(table, holds=holds)
    counts = said_to_be(table, "quantity") or _counts(table, holds)
    if len(counts) != 1:
        return table
    named_ = replace(counts[0], heading=None, extra=Heading(name))
    return replace(table.with_columns(lambda c: named_ if c is counts[0] else c), holds=holds)


def _name(table: Table) -> str:
    """That of its sheet or, where that is only "Sheet1", of its file."""
    file, _, tab = table.sheet.name.rpartition("!") if table.sheet else ("", "", "")
    return spaced(file if lexicon.DEFAULT_SHEET.fullmatch(tab) else tab)


def _holds(table: Table, is_asked: bool) -> Holds | None:
    name = _name(table)
    titles = [as_text(column.title) for column in table.columns]
    if table.has_demand or any(map(is_customer, titles)) or is_of_others(table):
        return None
    is_of_purchases = lexicon.PURCHASES_TABLE.search(name) or any(
        lexicon.PURCHASE_ORDER.fullmatch(compact(t)) for t in titles
    )
    shows_what_is_open = any(
        is_a_status(c)
        or any(form.fullmatch(compact(c.title)) for form in (lexicon.RECEIVED, lexicon.OUTSTANDING))
        for c in table.columns
    )
    is_due = (
        is_asked
        and any(map(holds_dates, speaking_of(table, lexicon.DUE_DATE)))
        and not lexicon.STOCK_TABLE.search(name)
    )
    if lexicon.OPEN_ORDERS_TABLE.search(name) or (
        is_of_purchases and "on_hand" not in table.extras and (shows_what_is_open or is_due)
    ):
        return Holds.OPEN_ORDERS
    has_lots, has_places = (any(map(test, titles)) for test in (is_batch, is_site))
    is_named = lexicon.STOCK_TABLE.search(name) and not lexicon.MOVEMENTS_TABLE.search(name)
    is_likely = is_asked and (has_lots or has_places) and measure_in(words(name)) is Measure.UNSAID
    is_likely = is_likely and not filled_series(table, Vocabulary())
    # With dates, a table of stock may as well hold its movements.
    is_plain = not date_columns(table) or (has_lots and is_named) or said_to_be(table, "quantity")
    return Holds.STOCK if (is_named or is_likely) and is_plain else None


def _counts(table: Table, holds: Holds) -> list[Column]:
    figures = list(filter(holds_figures, free_columns(table)))
    plain = [
        c
        for c in figures
        if measure_named(words(as_text(c.title))) is Measure.QUANTITY
        or compact(c.title) == "ordered"
    ]
    if holds is Holds.STOCK:
        return plain or [c for c in figures if lexicon.STOCK_COUNT.fullmatch(compact(c.title))]
    plain = [c for c in plain if not lexicon.OF_A_SALE.search(compact(c.title))] or plain
    left = [
        c for c in figures if lexicon.OUTSTANDING.fullmatch(compact(c.title)) and not holds_dates(c)
    ]
    is_counted = [c for c in left if re.search("qty|quantity|units", compact(c.title))]
    return is_counted or (
        plain
        if plain and (headed(table, lexicon.RECEIVED) or _may_be_money(left))
        else left or plain
    )


def _may_be_money(columns: list[Column]) -> bool:
    return any(shows_money(c.cells) or compact(c.title) in ("balance", "due") for c in columns)


def is_of_others(table: Table) -> bool:
    """Whether its terms and prices are a customer's, a competitor's or those of another time."""
    named_ = {word.removesuffix("s") for word in words(table.sheet.name)} if table.sheet else set()
    titles = [column.title for column in table.columns]
    return bool(named_ & lexicon.OTHERS_TABLE) or any(
        is_customer(t) or "competitor" in key(t) for t in titles
    )


def is_a_log(table: Table, item: Column) -> bool:
    return len(item.keys[1]) < len(table.lines) and has_dates(table)


def what_is_counted(table: Table, item: Column) -> Holds | None:
    """Whether its rows are to be added up.

    Beside a supplier's price, each only repeats the total.
    """
    if table.holds in COUNTED and COUNTED[table.holds] in table.extras:
        return table.holds
    titles = [column.title for column in table.columns]
    is_in_places = any(is_site(title) or is_batch(title) for title in titles)
    if stock := table.extras.get("on_hand"):
        is_each_once = len(item.keys[1]) == np.count_nonzero(~item.blank)
        is_named = (
            _holds(table, False) is Holds.STOCK
            and varies_within(stock, item)
            and "supplier" not in table.extras
        )
        if is_in_places or is_each_once or is_named or is_a_log(table, item):
            return Holds.STOCK
    is_by_order = any(map(is_document, titles)) or not (table.inputs or stock)
    return (
        Holds.OPEN_ORDERS if "on_order" in table.extras and (is_in_places or is_by_order) else None
    )


def choose_stock_roles(
    table: Table, link: Link, items: Table, settings: Mapping[str, Setting], vocabulary: Vocabulary
) -> None:
    assert table.holds
    count = table.extras[COUNTED[table.holds]]
    count.setup.choose("quantity", f"It is the quantity in this table of {table.holds}.")
    if table.holds is Holds.STOCK:
        _choose_flags(headed(table, lexicon.UNAVAILABLE), "It says which stock cannot be sold.")
        choose_unavailable(table)
        choose_end_date(table, settings, vocabulary)
        _choose_count_date(table, link.theirs, count, settings, vocabulary)
        _choose_places_set_aside(table, link.theirs)
    else:
        _choose_what_has_ended(table, count)
        choose_due_date(table)
    for column in said_to_be(table, "filter") + list(filter(is_a_status, free_columns(table))):
        if column.setup.values is None and (
            column.mapped or len(column.coded[1]) <= _MOST_STATUSES
        ):
            _choose_status(table, column, vocabulary)
    for column in said_to_be(table, "unit_of_measure") or headed(table, lexicon.UNIT_COLUMN)[:1]:
        _choose_unit(table, column, link, items, vocabulary)


def _choose_what_has_ended(table: Table, count: Column) -> None:
    """What was received, cancelled or closed: as a yes, a quantity or a date."""
    why = "It says which orders are no longer open."
    _choose_flags(headed(table, lexicon.ENDED), why, may_be_1=True)
    _choose_flags(headed(table, lexicon.RECEIVED), why)
    is_net = lexicon.OUTSTANDING.fullmatch(compact(count.title)) or "open" in words(
        as_text(count.title)
    )
    # Beside a quantity or a status, a date of receipt may be that of only a part.
    is_told = is_net or headed(table, lexicon.RECEIVED) or any(map(is_a_status, table.columns))
    for column in [] if is_net else headed(table, lexicon.RECEIVED):
        if not holds_dates(column):
            column.setup.choose("less", "It counts units that were already received or cancelled.")
    dates = headed(table, lexicon.ENDED) + ([] if is_told else headed(table, lexicon.RECEIVED_ON))
    for column in dates:
        if holds_dates(column) or column.blank.all():
            column.setup.choose("filter", why, values={EMPTY_VALUE: 1, OTHER_VALUES: 0})


def _choose_flags(columns: list[Column], why: str, may_be_1: bool = False) -> None:
    """Leaves out the rows that say yes. Unless it `may_be_1`, a 1 is a quantity."""
    for column in columns:
        texts = values_of(column)
        is_flag = any(text.isalpha() or (may_be_1 and text == "1") for text in texts)
        if is_flag and set(map(as_key, texts)) <= {*lexicon.YES, *lexicon.NO, EMPTY_VALUE}:
            counts: Counts = {text: float(as_key(text) not in lexicon.YES) for text in texts}
            column.setup.choose("filter", why, values=counts)


def _choose_places_set_aside(table: Table, keys: list[Column]) -> None:
    """A location, or a type of stock, that is called nothing but "Quarantine" or "Damaged"."""
    for column in free_columns(table) + table.with_role("location"):
        title = compact(column.title)
        is_type = lexicon.TYPE_COLUMN.search(title) and not lexicon.NOT_A_TYPE_COLUMN.search(title)
        if column in keys or not (is_type or is_site(column.title) or title == "bin"):
            continue
        counts: Counts = {}
        for text in values_of(column):
            telling = [w for w in words(text) if w.isalpha() and w not in lexicon.PLACE_OF_STOCK]
            if telling and all(map(lexicon.UNUSABLE_STOCK.fullmatch, telling)):
                counts[text] = 0
        if counts:
            column.setup.doubt("Some of its values name stock that cannot be sold.")
            column.setup.choose(column.role or "filter", "", values=counts | {OTHER_VALUES: 1})


def choose_end_date(table: Table, settings: Mapping[str, Setting], vocabulary: Vocabulary) -> None:
    """A lot's expiry, or a quote's end."""
    for column in (
        said_to_be(table, "valid_until")
        or list(filter(holds_dates, speaking_of(table, lexicon.EXPIRY_DATE)))[:1]
    ):
        column.setup.choose("valid_until", "A row is left out once this date has passed.")
        periods = [period_of(cell, "date") for cell in column.coded[1]]
        choose_date_units(table, [column], periods, settings, vocabulary)


def _choose_count_date(
    table: Table,
    keys: list[Column],
    count: Column,
    settings: Mapping[str, Setting],
    vocabulary: Vocabulary,
) -> None:
    """Stock that is counted again and again has a date. Lots that came on different days add up."""
    date = next(iter(date_columns(table)), None)
    if not date or not (date.mapped or is_a_log(table, keys[0])):
        return
    sites = [
        c for c in table.columns if c not in keys and (is_site(c.title) or c.said == "location")
    ]
    lots = [column for column in table.columns if is_batch(column.title)]
    everything = np.ones(len(table.lines), bool)

    def repeats(*columns: Column) -> bool:
        groups, number = groups_of([*keys, *sites, *lots, *columns], everything)
        return bool(number < np.count_nonzero(groups >= 0))

    is_of_receipt = lexicon.RECEIPT_DATE.search(spaced(as_text(date.title)))
    if not date.mapped and (is_of_receipt or (lots and not repeats())):
        return
    date.setup.choose("date", "Only the stock of the latest date counts.")
    choose_date_units(table, [date], date_periods(table, date)[1], settings, vocabulary)
    for column in sites:
        column.setup.choose("location", "Its heading names a location.")
    if repeats(date):
        count.setup.add_unit(BALANCE)
        count.setup.doubt("An item has several rows on one date, and the last of them counts.")


def _choose_status(table: Table, column: Column, vocabulary: Vocabulary) -> None:
    counts: Counts = {}
    for text in values_of(column):
        said = vocabulary.counts_as(text)
        counts[text] = _status_counts_as(text, table.holds) if said is None else said
    unknown = [text for text, number in counts.items() if number is None]
    if len(counts) == 1 and unknown:
        counts = dict.fromkeys(counts, 1.0)
    elif unknown:
        quoted = listed((f'"{text}"' for text in unknown), "or")
        vocabulary.ask(
            table,
            column,
            f"it is not known whether an order that is {quoted} is still open.",
            f'Map each to 1 if it is, or to 0, as in --map "{unknown[0]}=1".',
            *(Fix("--map", text, PLACEHOLDER, "1") for text in unknown),
        )
    if (
        vocabulary.is_drafting
        or column.mapped
        or table.holds is Holds.OPEN_ORDERS
        or 0 in counts.values()
    ):
        column.setup.choose("filter", "It says which rows count.", values=counts)
    if 0 in counts.values() or unknown:
        counting = [f'"{text}"' for text, number in counts.items() if number]
        table.notes += (
            [f"{table.corner}: rows whose {column.quoted} is {listed(counting, 'or')} count."]
            if counting
            else []
        )


def _status_counts_as(status: str, holds: Holds | None) -> float | None:
    text = " ".join(words(status))
    if holds is Holds.STOCK:
        return float(
            not lexicon.UNUSABLE_STOCK.search(text) or bool(re.search(r"\bnot\b(?! avail)", text))
        )
    is_partly = lexicon.PARTLY.search(text) and not re.match(
        "(?:unapproved|unconfirmed|to approve)", text
    )
    if lexicon.ORDER_CLOSED.search(text) and not is_partly:
        return 0
    return 1 if is_partly or status == EMPTY_VALUE or lexicon.ORDER_OPEN.search(text) else None


def _choose_unit(
    table: Table, column: Column, link: Link, items: Table, vocabulary: Vocabulary
) -> None:
    """Rows in dozens or boxes are converted, unless the items are counted in just those units."""
    own = next((c for c in items.columns if lexicon.UNIT_COLUMN.fullmatch(compact(c.title))), None)
    sizes = _in_own_units(column, own, link) if own else {}
    if not column.mapped and set(sizes.values()) == {1}:
        return
    is_packed = (
        size_of(text) not in (1, None) or any(map(lexicon.PACK.fullmatch, words(text)))
        for text in values_of(column)
    )
    is_mixed = (
        varies_within(column, link.theirs[0])
        and len({measure_of(text) for text in column.keys[1]}) > 1
    )
    if not (
        column.mapped or own or is_mixed or (table.holds is Holds.OPEN_ORDERS and any(is_packed))
    ):
        return
    choose_units_of_measure(
        column, vocabulary, True, sizes or sizes_by_item(column, link.theirs[0])
    )
    values = column.setup.values or {}
    if unknown := [text for text, number in values.items() if number is None]:
        quoted = listed((f'"{text}"' for text in unknown), "or")
        vocabulary.ask(
            table,
            column,
            f"it is not known how many stock units {quoted} holds.",
            f'Specify it with a flag such as --map "{unknown[0]}=12".',
            *(Fix("--map", text, PLACEHOLDER, "1") for text in unknown),
        )
    elif packs := [f'"{text}" as {number:g}' for text, number in values.items() if number != 1]:
        table.notes.append(f"{table.corner}: {column.quoted} counts {listed(packs)}.")


def _in_own_units(column: Column, own: Column, link: Link) -> Counts:
    """How many of the items' own units each of the rows' units holds, if that is one number."""
    ours, theirs = link.codes()
    usual = dict(zip(ours.tolist(), map(as_key, own.cells), strict=True))
    found: dict[str, set[float | None]] = defaultdict(set)
    for code, unit in set(zip(theirs.tolist(), map(as_key, column.cells), strict=True)):
        if unit and code >= 0 and (stock_unit := usual.get(code)):
            size, stock_size = size_of(unit), size_of(stock_unit)
            is_same = measure_of(unit) == measure_of(stock_unit)
            found[unit].add(1 if is_same else size and stock_size and size / stock_size)
    return {unit: sizes.pop() if len(sizes) == 1 else None for unit, sizes in found.items()}
