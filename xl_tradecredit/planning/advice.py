"""Each item's plan in one sentence."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain
from typing import Any, overload

import numpy as np

from ..items import Items
from ..solver.limits import BINDING
from ..solver.numerics import NOISE, Mask
from ..solver.parameters import DAYS_PER_YEAR
from .leftover import is_uneven
from .plans import Plans

NOT_CHOSEN = "Not chosen."
_CHUNK = 8192


def advise(items: Items, results: Plans) -> "Sentences":
    """`results` also holds `binding`, `discount` and the `credit_threshold` that applied."""
    figure = results.peek
    quantity, threshold = figure("order_quantity"), figure("credit_threshold")
    pack, binding, discount = items.given("pack_size"), figure("binding"), figure("discount")
    # Whole units are near enough, unless rounding could cross a limit or the threshold.
    exact = (binding > 0) | (pack > 0) | (np.abs(quantity - threshold) < 1)
    advice = Sentences(~results.problems.failed)
    loses, base = figure("rank") > 1, figure("supplier_cycle_days")
    in_turn = (base > 0) & is_uneven(quantity, pack)
    advice.add(advice.planned, lambda lost: f"{NOT_CHOSEN} At best " if lost else "Order ", loses)
    advice.add(exact & ~in_turn, _exactly, quantity)
    advice.add(~exact, _roughly, _whole(quantity))
    advice.add((pack > 0) & (pack != 1) & ~in_turn, _packs, np.round(quantity / pack))
    advice.add(in_turn, cache(_in_turn), np.floor(quantity / pack), pack)
    advice.add(advice.planned, _every, _whole(figure("cycle_days")))
    advice.add(base > 0, _with_the_supplier, np.rint(figure("cycle_days") / base))
    advice.add(discount > 0, " and pay on day {:.0f}".format, figure("pay_day"))

    is_limited, taken = figure("is_limited") == 1, figure("discount_taken")
    advice.because(is_limited, lambda _: "this keeps working capital within its limit", is_limited)
    for where, verdict in (
        (taken == 1, "is worth"),
        ((taken == 0) & ~is_limited, "earns only"),
        ((taken == 0) & is_limited, "is not taken, though it is worth"),
    ):
        reason = f"the {{:g}}% discount {verdict} {{:.1%}} a year".format
        advice.because(where, cache(reason), 100 * discount, figure("implied_rate"))
    for name, wording, scale in (
        ("min_order", "the minimum order is {}", 1),
        ("max_order", "the maximum order is {}", 1),
        ("shelf_life", "a delivery keeps only {} days", DAYS_PER_YEAR),
    ):
        advice.because(binding == BINDING.index(name), _about(wording), items.given(name) * scale)
    qualifies = quantity >= threshold * (1 - NOISE)
    advice.because((threshold > 0) & qualifies, _about("{} or more earns full credit"), threshold)
    if items.method == "exact":
        reachable = (
            np.isfinite(threshold)
            & np.isnan(base)
            & ~is_limited
            & np.isin(binding, (0, BINDING.index("pack_size")))
        )
        advice.because(
            reachable & ~qualifies, _about("ordering {} for full credit does not pay"), threshold
        )
    stockout = figure("stockout_time")
    advice.because(
        stockout < figure("cycle"),
        "let stock run out on day {:.0f}".format,
        stockout * DAYS_PER_YEAR,
    )
    advice.because(
        figure("can_wait") == 1, lambda _: "today's stock can wait for the next joint order", base
    )
    advice.because(loses, _outdone, figure("extra_cost"))
    return advice


class Sentences(Sequence[str]):
    """Kept as shared phrases, and put together a few thousand at a time as they are read."""

    def __init__(self, planned: Mask) -> None:
        self.planned = planned
        self._phrases: list[Any] = []
        self._has_reason = np.zeros(len(planned), bool)

    def add(self, where: Any, phrase: Callable[..., str], *figures: Any, lead: str = "") -> None:
        """Extends the sentences of these items by a phrase made of their figures."""
        if not (chosen := np.flatnonzero(where & self.planned)).size:
            return
        own = [np.broadcast_to(each, self.planned.shape)[chosen] for each in figures]
        codes: Any = slice(None)
        if len(own) == 1 and chosen.size > 1:  # Many items share a figure, which is worded once.
            own[0], codes = np.unique(own[0], return_inverse=True)
        phrases = [lead + text for text in map(phrase, *(each.tolist() for each in own))]
        places = np.full(len(self.planned), len(phrases), np.int32)
        places[chosen] = np.arange(len(phrases))[codes]
        self._phrases.append((np.array([*phrases, ""], object), places))

    def because(self, where: Mask, phrase: Callable[..., str], *figures: Any) -> None:
        if where.any():
            self.add(where & self._has_reason, phrase, *figures, lead="; ")
            self.add(where & ~self._has_reason, phrase, *figures, lead=": ")
            self._has_reason |= where

    def __len__(self) -> int:
        return len(self.planned)

    @overload
    def __getitem__(self, rows: int) -> str: ...
    @overload
    def __getitem__(self, rows: slice) -> list[str]: ...
    def __getitem__(self, rows: int | slice) -> str | list[str]:
        if not isinstance(rows, slice):
            return "".join(phrases[places[rows]] for phrases, places in self._phrases)
        parts = [phrases[places[rows]].tolist() for phrases, places in self._phrases]
        return list(map("".join, zip(*parts, strict=True))) or [""] * len(self.planned[rows])

    def __iter__(self) -> Iterator[str]:
        starts = range(0, len(self), _CHUNK)
        return chain.from_iterable(self[start : start + _CHUNK] for start in starts)


def _whole(numbers: Any) -> Any:
    """Rounded where `_roughly` would round them, so that more are alike."""
    return np.where(numbers >= 10, np.rint(numbers), numbers)


def _about(wording: str) -> Callable[[float], str]:
    before, after = wording.split("{}")
    return lambda number: f"{before}{_exactly(number)}{after}"


def _exactly(number: float) -> str:
    return f"{number:,.3f}".rstrip("0").rstrip(".") if number >= 1 else f"{number:.3g}"


def _roughly(number: float) -> str:
    return f"{number:,.0f}" if number >= 10 else f"{number:.2g}"


def _packs(count: float) -> str:
    return " (1 pack)" if count == 1 else f" ({count:,.0f} packs)"


def _in_turn(fewer_packs: float, pack: float) -> str:
    counts = f" ({fewer_packs:,.0f} or {fewer_packs + 1:,.0f} packs)" if pack != 1 else ""
    return f"{_exactly(fewer_packs * pack)} or {_exactly((fewer_packs + 1) * pack)}{counts} in turn"


def _with_the_supplier(multiple: float) -> str:
    which = "every joint order" if multiple == 1 else f"one joint order in {multiple:,.0f}"
    return f" ({which})"


def _every(days: float) -> str:
    return " every day" if (shown := _roughly(days)) == "1" else f" every {shown} days"


def _outdone(extra_cost: float) -> str:
    if extra_cost < 0:
        return f"it would earn {-extra_cost:,.2f} a year more, but ties up more working capital"
    return f"another offer is {f'{extra_cost:,.2f} a year better' if extra_cost else 'as good'}"
