"""What a column's heading means."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

from ...cells import Cell
from ...results import EXTRA_RESULTS, PLANNED, RESULTS, WHAT_IF_RESULTS
from ...solver.parameters import COUNTED_IN_DAYS, EXTRAS, INPUTS, PARAMETERS, Kind
from .. import lexicon
from .durations import duration_of, is_a_duration, split_range
from .units import Unit, read_unit, spaced, unit_words_in, words

TEXT_COLUMNS = ("model", "terms")
OPTIONS = ("method", "choose_by", "decimal_mark")
"""Names that only a setting can have, never a column."""
RENAMED = " (input)"
"""What a report adds to a user's heading that is also a result's name."""
USED = " (used)"
"""What ends the heading of a figure that the reader worked out from the user's own."""
WORKING = "working: "
"""What begins the heading of a hidden step in a live report."""


_EXTRA_RESULTS = {name.replace("_", ""): name for name in EXTRA_RESULTS}
_WHAT_IFS = {name.replace("_", ""): name for name in WHAT_IF_RESULTS}
_OF_A_WHAT_IF = re.compile(rf"({'|'.join(_WHAT_IFS)})([1-9]\d?)")


def _spellings(names: Iterable[str], synonyms: Mapping[str, str]) -> dict[str, str]:
    return {name.replace("_", ""): name for name in names} | {
        each.replace(" ", ""): name for name, also in synonyms.items() for each in also.split(",")
    }


NAMES = _spellings((*PARAMETERS, *TEXT_COLUMNS, *OPTIONS), lexicon.SYNONYMS)
EXTRA_NAMES = _spellings(
    (*EXTRAS, "supplier", "what_if", "date_order", "as_of"), lexicon.EXTRA_SYNONYMS
) | {
    form.format(spread): "lead_time_sd"
    for spread in lexicon.SPREADS.replace(" ", "").split(",")
    for form in ("leadtime{}", "lt{}", "{}leadtime", "{}ofleadtime", "{}lt")
}
_RESULTS = {name.replace("_", ""): name for name in RESULTS if name != "model"}
LONGEST_HEADING = 80


@dataclass(frozen=True)
class Heading:
    name: str
    unit: Unit = field(default_factory=Unit)
    assumed: str = ""
    """What to tell the user, if the heading leaves its unit to custom."""


def key(cell: Cell) -> str:
    """A heading without its case, spacing and punctuation."""
    return "".join(words(cell)) if isinstance(cell, str) else ""


def result_named(cell: Cell) -> str | None:
    return _RESULTS.get(key(cell))


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading | None:
    """The parameter that a heading names, if every word of it is understood."""
    return _read(text, NAMES)


@lru_cache(maxsize=4096)
def read_extra(text: str) -> Heading | None:
    """The same for the extras. They are read apart, so that they never move a table's bounds."""
    heading = None if read_heading(text) else _read(text, EXTRA_NAMES)
    is_a_code = re.search(r"\w\s*[#№]\W*$", text)  # "Stock #" names an item.
    if heading and heading.name == "on_hand" and words(text)[-1] == "in":  # Goods received.
        return None
    return None if heading and is_a_code and heading.name != "supplier" else heading


def _read(text: str, names: Mapping[str, str]) -> Heading | None:
    parts = words(text.removesuffix(RENAMED)) if len(text) <= LONGEST_HEADING else []
    if "".join(parts) in _RESULTS or text.startswith(WORKING):
        return None
    for length in range(min(len(parts), 6), 0, -1):
        for start in range(min(len(parts) - length, 2) + 1):
            name = names.get("".join(parts[start : start + length]))
            if name and (heading := _with_unit(name, text, parts, start, start + length)):
                return heading
    return None


def _with_unit(name: str, text: str, parts: list[str], start: int, end: int) -> Heading | None:
    rest = parts[:start] + [word for word in parts[end:] if (word, name) != ("moq", "min_order")]
    rest = [word for word in rest if word not in lexicon.NEUTRAL_BESIDE.get(name, ())]
    if name == "terms" and any(len(word) > 1 and word in lexicon.SPANS for word in rest):
        name = "credit_period"
    if name not in INPUTS:
        return None if rest else Heading(name)
    if parts[end - 1] in ("days", "%"):
        rest.append(parts[end - 1])
    if name == "holding_cost" and lexicon.PERCENT & set(rest):
        name = "holding_rate"
        rest = [word for word in rest if word not in ("of", "unit", "cost", "value")]
    kept = [
        word
        for before, word in zip(["", *rest], rest, strict=False)
        if not _is_symbol(word, before, name, text)
    ]
    unit = read_unit(kept, INPUTS[name])
    if unit and unit.span == "year" and INPUTS[name].is_yearly:
        unit = replace(unit, span="")
    return Heading(name, unit) if unit else None


def _is_symbol(word: str, before: str, name: str, text: str) -> bool:
    """Whether this is a textbook symbol beside the name, and cannot be a unit."""
    is_period, is_capital = (
        INPUTS[name].kind is Kind.PERIOD,
        re.search(rf"\b{re.escape(word.upper())}\b", text),
    )
    may_be_a_unit = {
        "d": is_period,
        "w": is_period or name in ("demand", "demand_sd"),
        "q": name == "demand",  # Quarterly.
        "k": name not in ("order_cost", "safety_factor"),  # Thousands.
        "m": not (is_capital and name in ("credit_period", "grace_period")),  # Months, or millions.
        "p": not is_capital and name != "price",  # Pence.
    }
    return bool(lexicon.SYMBOL.fullmatch(word)) and not (
        before in ("/", "per") or may_be_a_unit.get(word)
    )


def read_setting(text: str) -> Heading | None:
    """A column headed Forecast holds figures, so only a setting goes by that name."""
    return Heading("forecast") if key(text) == "forecast" else read_any(text)


def read_any(text: str) -> Heading | None:
    return read_heading(text) or read_extra(text)


def as_customary(heading: Heading) -> Heading:
    if heading.name not in COUNTED_IN_DAYS or heading.unit.span:
        return heading
    return Heading(heading.name, Unit("day"), f"{heading.name} has no unit, so it is read as days.")


def in_unit(heading: Heading | None, text: str) -> Heading | None:
    """The heading with a unit that another cell gives, or None if that is not understood."""
    fuller = read_any(f"{heading.name} ({text})") if heading else None
    return heading if fuller and fuller.unit == Unit() else fuller


def extra_result_named(cell: Cell) -> str | None:
    """The result that a heading names, such as "Reorder point" or "gain_1 (planned)"."""
    spelling = key(cell).removesuffix(key(PLANNED))
    if found := _OF_A_WHAT_IF.fullmatch(spelling):
        return f"{_WHAT_IFS[found[1]]}_{found[2]}"
    return _EXTRA_RESULTS.get(spelling)


def is_marked_as_ours(cell: Cell) -> bool:
    return bool(extra_result_named(cell)) and key(cell).endswith(key(PLANNED))


def result_titles(names: Iterable[str], own_titles: Iterable[Cell]) -> list[str]:
    """The headings for these results, beside the user's own."""
    taken = set(map(extra_result_named, own_titles))
    return [name + PLANNED if name in taken else name for name in names]


def unit_text(heading: Heading) -> str:
    """A heading's unit as a setup spells it."""
    if heading.name not in INPUTS:
        return ""
    parts = (
        heading.unit.describe(INPUTS[heading.name]).removeprefix("in "),
        "%" if heading.unit.percent else "",
    )
    return " ".join(filter(None, reversed(parts)))


def with_unit_text(name: str, text: str) -> Heading | None:
    """The inverse of `unit_text`. None if the text does not suit the parameter."""
    if name not in INPUTS:
        return None
    unit = read_unit(words(text), INPUTS[name])
    if not unit and INPUTS[name].is_yearly and is_a_duration(text):
        unit = duration_of(text)
    if unit and (unit.span, unit.count) == ("year", 1) and INPUTS[name].kind is Kind.FLOW:
        unit = replace(unit, span="")
    return Heading(name, unit) if unit else None


def read_as(title: str, name: str) -> Heading | None:
    """A heading that is said to give this parameter, with any unit that can be picked out of it.

    None if it is for a part of the year, and does not say how long that is.
    """
    if name not in INPUTS:
        return Heading(name)
    if (whole := read_any(title)) and whole.name == name:
        return whole
    unit = read_unit(unit_words_in(title, INPUTS[name]), INPUTS[name]) or Unit()
    if name == "demand" and not unit.span:
        duration = duration_of(title)
        if lexicon.PART_OF_A_YEAR.search(spaced(title)) or (split_range(title) and not duration):
            return None
        unit = duration or unit
    return Heading(name, unit)
