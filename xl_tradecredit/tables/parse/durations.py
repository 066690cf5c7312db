"""The length of time that a total is for: "last 90 days", "Jan–Jun", "fortnightly"."""

import datetime
import re

from .. import lexicon
from .periods import Period, split_period
from .units import Unit, words

_COUNTED = re.compile(rf"\b(?:(\d{{1,3}}|{'|'.join(lexicon.NUMBER_WORDS)}) )?([a-z]+)\b")
_MULTIPLES = {
    r"fortnight(?:ly)?|bi ?weekly": Unit("week", count=2),
    r"(?:semi|half) ?(?:annual|year)(?:ly)?": Unit("month", count=6),
}
_OF_MONTHS = {1: "month", 3: "quarter", 6: "half-year"}
_IN_A_YEAR = {"month": 12, "quarter": 4, "week": 52}
_OF_TIME = re.compile(
    rf"(?:[1-9]\d*|/|per|a|last|past|units|fortnight|{'|'.join(lexicon.NUMBER_WORDS)})$"
)


def duration_of(text: str) -> Unit | None:
    """None if the text names none, or one that could be read in two ways.

    >>> duration_of("Sales, last 90 days").count, duration_of("Sold last month").span
    (90, 'month')
    >>> duration_of("Usage Nov–Feb").count, duration_of("01/03/2025 to 31/03/2025").count
    (4, 31)
    """
    if ends := split_range(text):
        return length_of(*ends[:2])
    spaced = " ".join(re.findall(r"\d+|[^\d ]+", " ".join(words(text))))
    for form, unit in _MULTIPLES.items():
        if re.search(rf"\b(?:{form})\b", spaced):
            return unit
    for number, word in _COUNTED.findall(spaced):
        span = "month" if number and word == "m" else lexicon.SPANS.get(word)
        count = lexicon.NUMBER_WORDS.get(number) or int(number or 1)
        if span and count and (number or len(word) > 1):
            return Unit(span, count=count)
    return None


def is_a_duration(text: str) -> bool:
    """Whether it says nothing else, as "pallets a fortnight" does."""
    ends = split_range(text)
    rest = ends[2] if ends else words(text)
    return bool(duration_of(text)) and all(
        word in lexicon.SPANS or _OF_TIME.match(word) for word in rest
    )


def ends_a_duration(text: str) -> bool:
    """Whether its date only says when a longer time ended: "Year to March", "Sales 2011-12"."""
    years = re.search(r"\b20(\d\d)[-/](\d\d)$", text)
    is_fiscal = years and int(years[2]) == int(years[1]) + 1
    return bool(is_fiscal or lexicon.UP_TO.search(" ".join(words(text))))


def split_range(text: str) -> tuple[Period, Period, tuple[str, ...]] | None:
    """The first and the last period that a text names, and its other words."""
    for joint in re.finditer(r"(?i)[-–—~]|\b(?:to|through|until|and)\b", text[:120]):
        first, before = split_period(text[: joint.start()][-80:])
        last, after = split_period(text[joint.end() :])
        is_cut_clean = not any(word.isdecimal() for word in (*before[-1:], *after[:1]))
        if first and last and first.span == last.span != "year" and is_cut_clean:
            if first.doubt == last.doubt == "year" and last.year - first.year not in (0, 1):
                first, last = (each._replace(span="day", year=0) for each in (first, last))
            return (
                first,
                last,
                tuple(each for each in before + after if each not in lexicon.RANGE_WORDS),
            )
    return None


def length_of(first: Period, last: Period) -> Unit | None:
    if first.span in _IN_A_YEAR:
        cycle, count = _IN_A_YEAR[first.span], last.number - first.number
        is_dated = first.year and last.year
        count = count + cycle * (last.year - first.year) if is_dated else count % cycle
        return Unit(first.span, count=count + 1) if 0 <= count <= 10 * cycle else None
    lengths = {_days(first, last, swap) for swap in {False, first.doubt == "order"}} - {0}
    return Unit("day", count=lengths.pop()) if len(lengths) == 1 else None


def _days(first: Period, last: Period, swap: bool) -> int:
    """0 if these are no dates, or are in the wrong order."""
    try:
        start, end = (
            datetime.date(
                each.year or last.year or 2001,
                *((each.day, each.number) if swap else (each.number, each.day)),
            )
            for each in (first, last)
        )
    except ValueError:
        return 0
    return max((end - start).days + 1, 0)


def split_title(title: str) -> tuple[Period | None, tuple[str, ...]]:
    """The one period that a heading names, and its other words. "Jan–Mar" is a quarter."""
    if not (ends := split_range(title)):
        return split_period(title)
    first, length = ends[0], length_of(*ends[:2])
    if first.span == "day" or not length:
        return first, ends[2]
    span = _OF_MONTHS.get(length.count) if first.span == "month" else None
    number = (first.number - 1) // length.count + 1
    return Period(span, number, first.year) if span else None, ends[2]
