"""Turns a column of payment terms into the models' parameters."""

from dataclasses import astuple, dataclass
from math import nan
from typing import Any

import numpy as np

from ..cells import BAD_VALUE, ERRORS, Cell, ErrorValue, as_text
from ..errors import InputError
from ..models.numerics import Codes, Floats
from ..models.parameters import DAYS_PER_YEAR
from .choice import MODELS
from .items import MISSING, Items, at
from .terms import read_terms


@dataclass
class Discounts:
    """For each item, what paying early saves and by when; NaN where nothing is offered."""

    share: Floats
    days: Floats
    implied_rate: Floats


def apply_terms(items: Items, models: Codes) -> Discounts | None:
    """Sets each item's credit as its terms give it, and returns the discounts on offer."""
    if not items.is_given("terms"):
        return None
    column = items.table.inputs.get("terms")
    texts = [as_text(cell).strip() for cell in column.cells] if column else [""] * items.count
    own_period = items.own.get("credit_period", MISSING)
    has_credit = np.array(["credit_period" in card.symbols for card in MODELS])[models]
    if setting := items.settings.get("terms"):
        shared = _shared(setting.cell, setting.place)
        takes = (has_credit & np.isnan(own_period)).tolist()
        texts = [text or shared * fits for text, fits in zip(texts, takes, strict=True)]
    days, discount, discount_days, share, implied_rate = _read(items, texts).T

    def fail(where: Floats, text: str) -> None:
        items.problems.fail(where, "terms", lambda i: f'terms "{texts[i]}" {text}', BAD_VALUE)

    def contradict(name: str, stated: Any, differs: Floats, unit: str) -> None:
        items.problems.fail(
            differs,
            "terms",
            lambda i: (
                f'terms "{texts[i]}" contradict {name}, which is {at(stated, i):.4g}{unit}. '
                "Clear one of them."
            ),
            BAD_VALUE,
        )

    own_days, own_share = own_period * DAYS_PER_YEAR, items.own.get("deferred_share", MISSING)
    in_parts = share < 1
    contradict("credit_period", own_days, np.abs(own_days - days) > 0.5, " days")
    contradict("deferred_share", own_share, in_parts & (np.abs(own_share - share) > 1e-6), "")
    can_split = np.array(["deferred_share" in card.symbols for card in MODELS])[models]
    fail(in_parts & ~can_split & has_credit, "need the conditional model. Use it, or other terms.")
    fail((days > 0) & ~has_credit, "give credit, which this model lacks. Clear the cell.")

    items.own["credit_period"] = np.where(
        has_credit & (days >= 0), days / DAYS_PER_YEAR, own_period
    )
    if in_parts.any():
        own = items.own.get("credit_threshold", MISSING)
        items.own["deferred_share"] = np.where(in_parts, share, own_share)
        # With no threshold in the row, the split holds for an order of any size.
        items.own["credit_threshold"] = np.where(in_parts & ~(own > 0), np.inf, own)
    return Discounts(np.where(discount > 0, discount, nan), discount_days, implied_rate)


def _shared(cell: Cell, place: str) -> str:
    text = as_text(cell).strip()
    try:
        read_terms(text)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    return text


def _read(items: Items, texts: list[str]) -> Floats:
    codes = {text: code for code, text in enumerate(dict.fromkeys(texts))}
    known, refusals = np.full((len(codes), 5), nan), {}
    for text, code in codes.items():
        try:
            if text:
                known[code] = (*astuple(terms := read_terms(text)), terms.implied_rate)
        except InputError as error:
            refusals[text] = str(error)
    for item, text in enumerate(texts if refusals else ()):
        if text in refusals:
            shown = ErrorValue(text) if text in ERRORS else BAD_VALUE
            items.problems.add(item, "terms", refusals[text], shown)
    return known[[codes[text] for text in texts]]
