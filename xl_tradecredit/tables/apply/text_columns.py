"""The columns of items that hold text: the model, the terms, the supplier and rival offers."""

from collections.abc import Mapping
from dataclasses import astuple
from typing import Any

import numpy as np

from ...cells import ERRORS, as_text
from ...errors import InputError, listed, suggestion
from ...items import UNKNOWN, UNNAMED, PaymentTerms
from ...models.catalogue import CARDS
from ...problems import NOT_UNDERSTOOD, Problems
from ...solver.numerics import Codes
from ..parse.headings import key
from ..parse.labels import as_key
from ..parse.terms import read_with_rules
from ..settings import Setting, as_choice, option
from ..table import Table

_UNREAD: tuple[Any, ...] = (*[np.nan] * 5, None, None)
_POSITIONS = {name: position for position, name in enumerate(CARDS)}


def named_models(table: Table, settings: Mapping[str, Setting], problems: Problems) -> Codes:
    """Each item's position in the catalogue: from its cell, else the setting."""
    usual = _POSITIONS.get(option(settings, "model", CARDS), UNNAMED)
    if "model" not in table.inputs:
        return np.array(usual)
    texts = [as_text(cell).strip() for cell in table.inputs["model"].cells]
    codes = {text: _POSITIONS.get(as_choice(text), UNKNOWN) for text in set(texts)} | {"": usual}
    models = np.array([codes[text] for text in texts], int)
    for item in np.flatnonzero(models == UNKNOWN).tolist():
        text = texts[item]
        error = text if text in ERRORS else NOT_UNDERSTOOD
        problems.add(item, "model", f'model is "{text}". {suggestion(text, CARDS)}', error)
    return models


def rival_offers(table: Table, settings: Mapping[str, Setting], problems: Problems) -> Codes | None:
    """Rows that share a value share a number. A row with none stands alone."""
    if "choose_by" not in settings:
        return None
    setting = settings["choose_by"]
    column = next((c for c in table.columns if key(c.title) == key(setting.cell)), None)
    if column is None:
        headings = listed([as_text(column.title) for column in table.columns], "or")
        raise InputError(f'{setting.place}: no column is headed "{setting.cell}". Use {headings}.')
    firsts: dict[str, int] = {}
    texts = [as_text(cell).strip().lower() for cell in column.cells]
    if any(texts):
        alone = (
            f"{column.title} is empty, so this row has no rival offers. Fill it in if there are "
            "any."
        )
        problems.warn(np.array([not text for text in texts]), "", alone)
    return np.array(
        [firsts.setdefault(text, n) if text else n for n, text in enumerate(texts)], int
    )


def supplier_names(table: Table, settings: Mapping[str, Setting]) -> tuple[Codes, list[str]]:
    """Each item's position among the suppliers' names, or −1; and those names, as first spelt."""
    column, setting = table.extras.get("supplier"), settings.get("supplier")
    usual = as_text(setting.cell) if setting else ""
    cells = column.cells if column else [None] * len(table.lines)
    known: dict[str, tuple[int, str]] = {}
    codes = {}
    for cell in dict.fromkeys(cells):
        name = " ".join((as_text(cell).strip() or usual).split())
        codes[cell] = known.setdefault(k, (len(known), name))[0] if (k := as_key(name)) else -1
    return np.array([codes[cell] for cell in cells], int), [name for _, name in known.values()]


def own_terms(table: Table, problems: Problems) -> PaymentTerms | None:
    if "terms" not in table.inputs:
        return None
    codes, cells = table.inputs["terms"].coded
    known, refusals = [], {}
    for code, text in enumerate(as_text(cell).strip() for cell in cells):
        try:
            known.append((text, *(_figures(text) if text else _UNREAD)))
        except InputError as error:
            known.append((text, *_UNREAD))
            refusals[code] = str(error), text if text in ERRORS else NOT_UNDERSTOOD
    for item in np.flatnonzero(np.isin(codes, list(refusals))).tolist():
        problems.add(item, "terms", *refusals[codes[item]])
    return _columns(known, codes)


def shared_terms(settings: Mapping[str, Setting]) -> PaymentTerms | None:
    if "terms" not in settings:
        return None
    return one_set_of_terms(as_text(settings["terms"].cell).strip(), settings["terms"].place)


def one_set_of_terms(text: str, place: str) -> PaymentTerms:
    try:
        return _columns([(text, *_figures(text))], (0, ...))
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _figures(text: str) -> tuple[Any, ...]:
    terms, rules = read_with_rules(text)
    return (*astuple(terms), terms.implied_rate, *rules)


def _columns(known: list[tuple[Any, ...]], picked: Any) -> PaymentTerms:
    rows = np.array(known, object).reshape(-1, len(PaymentTerms._fields))
    texts, *figures, net, discount = rows.T
    columns = texts, *(each.astype(float) for each in figures), net, discount
    return PaymentTerms(*(each[picked] for each in columns))
