"""The search for each supplier's base cycle, and each item's multiple of it.

Every item is priced at every whole number of days, from one to past its last peak of profit.
Beyond that it only does worse, which tells whether the search has reached far enough.
"""

import logging
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ...errors import counted
from ...solver.equations import Equations
from ...solver.limits import Orderable
from ...solver.numerics import NOISE, Codes, Floats, Mask
from ...solver.optimum import Columns
from ...solver.parameters import DAYS_PER_YEAR
from ..batch import Batch, limits_in, parts_of
from ..cash.working_capital import tied_up
from ..leftover import idle_costs, mean_leftover

log = logging.getLogger(__name__)


LONGEST_DAYS = 10 * DAYS_PER_YEAR
_FIRST_REACH = 32
_CELLS_IN_CACHE, _CELLS_IN_MEMORY = 40_000, 2_000_000


def has_whole_day(batch: Batch) -> Mask:
    """Whether the limits allow each item a cycle of whole days."""

    def check(equations: Equations, values: Mapping[str, Any]) -> Columns:
        orderable = Orderable(equations, limits_in(values))
        cycle = _first_day(orderable) / DAYS_PER_YEAR
        return {"allowed": np.asarray(allows(orderable, cycle, equations.quantity(cycle)))}

    return np.broadcast_to(batch.run(check)["allowed"], batch.rows.shape)


class Rhythm(NamedTuple):
    """What each supplier's base cycle has to respect."""

    order_cost: Floats
    shortest: Floats
    """The days in which its items sell its minimum order value."""
    review: Floats
    """The days between reviews, of which it is a multiple."""


def base_cycles(batches: list[Batch], suppliers: Codes, rhythm: Rhythm) -> tuple[Floats, Floats]:
    """Each supplier's base cycle in days, and each item's least loss on any cycle.

    `suppliers` holds each item's position in `rhythm`.
    """
    base, least = np.ones(len(rhythm.order_cost)), np.zeros(len(suppliers))
    waiting, reach = _suppliers_in(batches, suppliers), _FIRST_REACH
    while waiting.size:
        log.info("Trying cycles of up to %s days for %s", reach, counted(waiting.size, "supplier"))
        unsettled = []
        for group in np.array_split(waiting, 1 + waiting.size * reach // _CELLS_IN_MEMORY):
            base[group], settled = _search(batches, suppliers, group, rhythm, reach, least)
            unsettled.append(group[~settled & (reach < LONGEST_DAYS)])
        waiting, reach = np.concatenate(unsettled), min(2 * reach, LONGEST_DAYS)
    return base, least


def common_cycles(batches: list[Batch], suppliers: Codes, rhythm: Rhythm, least: Floats) -> Floats:
    """The best days between orders that each hold every item. NaN if the limits allow none.

    The search starts at the first day that all of a supplier's items allow, which may be late.
    """
    count = len(rhythm.order_cost)
    start, peaks = np.ones(count), np.zeros(len(suppliers))
    for batch in batches:
        first = batch.run(lambda items, at: {"day": _first_day(Orderable(items, limits_in(at)))})
        np.maximum.at(start, suppliers[batch.rows], first["day"])
        peaks[batch.rows] = _last_peaks(batch.ways_to_pay())
    # The first of each pair is among the cycles that fit the rhythm, and the second among all.
    best, days = np.full((2, count), np.inf), np.full((2, count), np.nan)
    waiting, width = _suppliers_in(batches, suppliers), _FIRST_REACH // 2
    while waiting.size:
        cycles = start[waiting, None] + np.arange(width)
        totals, bound = (
            rhythm.order_cost[waiting, None] * DAYS_PER_YEAR / cycles,
            np.zeros(len(waiting)),
        )
        for batch in parts_of(batches, np.isin(suppliers, waiting)):
            ways, owners = batch.ways_to_pay(), np.searchsorted(waiting, suppliers[batch.rows])
            for picked in np.array_split(
                np.arange(len(owners)), 1 + len(owners) * width // _CELLS_IN_CACHE
            ):
                own, rows = cycles[owners[picked]], batch.rows[picked]
                losses, beyond = _losses(ways, picked, own / DAYS_PER_YEAR)
                is_past = (own[:, -1] >= peaks[rows]) | np.isinf(beyond)
                _add_by_owner(totals, owners[picked], losses)
                _add_by_owner(bound, owners[picked], np.where(is_past, beyond, least[rows]))
        for kind, own in enumerate(
            (np.where(_fits(rhythm, waiting, cycles), totals, np.inf), totals)
        ):
            is_better = own.min(axis=1) < best[kind, waiting]
            best[kind, waiting[is_better]] = own.min(axis=1)[is_better]
            days[kind, waiting[is_better]] = (start[waiting] + own.argmin(axis=1))[is_better]
        start[waiting] += width
        waiting = waiting[(bound < best[0, waiting]) & (start[waiting] <= LONGEST_DAYS)]
        width = min(2 * width, 4 * _FIRST_REACH)
    return np.asarray(np.where(np.isnan(days[0]), days[1], days[0]))


def best_multiples(batch: Batch, base: Floats) -> Floats:
    """Each item's best cycle, in days, among the multiples of its base cycle."""
    days = np.empty(batch.rows.shape)
    for picked, losses, *_ in _priced(batch, base, 1):
        days[picked] = base[picked] * (1 + losses.argmin(axis=1))
    return days


def _suppliers_in(batches: list[Batch], suppliers: Codes) -> Codes:
    return np.asarray(np.unique(np.concatenate([suppliers[batch.rows] for batch in batches])))


def _fits(rhythm: Rhythm, group: Codes, cycles: Floats) -> Mask:
    shortest, review = rhythm.shortest[group, None], rhythm.review[group, None]
    return np.asarray((cycles >= shortest) & (cycles % review == 0))


def _search(
    batches: list[Batch], suppliers: Codes, group: Codes, rhythm: Rhythm, reach: int, least: Floats
) -> tuple[Codes, Mask]:
    """The best base cycles up to `reach`, and whether no longer one can do better.

    It enters each item's least loss in `least`.
    """
    cycles = np.arange(1.0, reach + 1)
    totals = rhythm.order_cost[group, None] * DAYS_PER_YEAR / cycles
    out_of_reach = np.zeros(len(group))
    for batch in parts_of(batches, np.isin(suppliers, group)):
        owners = np.searchsorted(group, suppliers[batch.rows])
        for picked, losses, best, beyond in _priced(batch, np.ones(len(owners)), reach):
            least[batch.rows[picked]] = best[:, 0]
            _add_by_owner(totals, owners[picked], best)
            _add_by_owner(
                out_of_reach, owners[picked], np.minimum(losses[:, reach:].min(axis=1), beyond)
            )
    # Where the items' own limits, such as a shelf life, rule out every fitting cycle, they win.
    fits = _fits(rhythm, group, cycles)
    can_fit = (fits & np.isfinite(totals)).any(axis=1, keepdims=True)
    totals[can_fit & ~fits] = np.inf
    return 1 + totals.argmin(axis=1), (out_of_reach >= totals.min(axis=1)) & fits.any(axis=1)


def _add_by_owner(totals: Floats, owners: Codes, figures: Floats) -> None:
    order = np.argsort(owners, kind="stable")
    distinct, starts = np.unique(owners[order], return_index=True)
    totals[distinct] += np.add.reduceat(figures[order], starts)


class _Priced(NamedTuple):
    picked: Codes
    losses: Floats
    """At each multiple of the step."""
    best: Floats
    """The least at every nth multiple, for each n up to the reach."""
    beyond: Floats
    """No later multiple loses less."""


def _priced(batch: Batch, step: Floats, reach: int) -> Iterator[_Priced]:
    """Some items at a time. One whose packs may come out even later on is priced further."""
    ways = batch.ways_to_pay()
    last_peak, spare = _last_peaks(ways), step * (reach + 1)
    waiting = np.arange(len(step))
    while waiting.size:
        counts = np.ceil((last_peak + spare) / step).astype(int)
        order, unsettled = waiting[np.argsort(-counts[waiting], kind="stable")], []
        while order.size:
            count = counts[order[0]]
            picked, order = np.split(order, [max(_CELLS_IN_CACHE // count, 1)])
            cycles = step[picked, None] * np.arange(1, count + 1) / DAYS_PER_YEAR
            losses, beyond = _losses(ways, picked, cycles)
            by_day = np.ascontiguousarray(losses.T)
            best = np.array([by_day[n - 1 :: n].min(axis=0) for n in range(1, reach + 1)]).T
            settled = (best.max(axis=1) <= beyond) | (spare[picked] >= LONGEST_DAYS)
            unsettled.append(picked[~settled])
            if settled.any():
                yield _Priced(*(each[settled] for each in (picked, losses, best, beyond)))
        waiting = np.concatenate(unsettled)
        spare = np.minimum(np.maximum(3 * spare, last_peak), LONGEST_DAYS)


def _last_peaks(ways: list[Batch]) -> Floats:
    return np.asarray(np.maximum.reduce([way.run(_last_peak)["day"] for way in ways]))


def _losses(ways: list[Batch], picked: Codes, cycles: Floats) -> tuple[Floats, Floats]:
    """Profit given up, with any `capital_price` charged. It is infinite where a limit is broken."""
    losses, beyond = np.full(cycles.shape, np.inf), np.full(len(cycles), np.inf)
    allowed, leftover = None, np.zeros(())
    for way in ways:
        values = {n: each[picked, None] if each.ndim else each for n, each in way.values.items()}
        items = way.model.unchecked(values)
        flows = items.flows(cycles, items.case(cycles))
        margin = np.nan_to_num(flows.annual_revenue) - items.unit_cost * flows.annual_units
        loss = flows.annual_cost(items.order_cost) - margin
        if allowed is None:  # The quantities are the same however they are paid for.
            quantity = items.quantity(cycles) if flows.quantity is None else flows.quantity
            allowed = allows(Orderable(items, limits_in(values)), cycles, quantity)
            if "pack_size" in values:
                leftover = mean_leftover(quantity, values["pack_size"])
        idle_cost = sum(idle_costs(values))
        if price := values.get("capital_price"):
            loss = loss + price * tied_up(
                way.model, values, cycles, quantity, values["safety_stock"]
            )
            idle_cost = idle_cost + price * items.unit_cost
        beyond = np.fmin(beyond, loss[:, -1])
        losses = np.fmin(losses, loss + leftover * idle_cost)
    assert allowed is not None
    return np.where(allowed, losses, np.inf), np.where(allowed[:, -1], beyond, np.inf)


def allows(orderable: Orderable, cycle: Floats, quantity: Floats) -> Mask:
    """A mean order within whole packs' bounds has both neighbouring packs within them too."""
    in_time = (cycle >= orderable.soonest * (1 - NOISE)) & (cycle <= orderable.latest * (1 + NOISE))
    in_size = (quantity >= orderable.least * (1 - NOISE)) & (
        quantity <= orderable.most * (1 + NOISE)
    )
    return np.asarray(in_time & in_size)


def _first_day(orderable: Orderable) -> Floats:
    soonest = orderable.decision(orderable.least) * DAYS_PER_YEAR
    return np.asarray(np.maximum(np.ceil(soonest * (1 - NOISE)), 1))


def _last_peak(equations: Equations, values: Mapping[str, Any]) -> Columns:
    orderable, longest = Orderable(equations, limits_in(values)), LONGEST_DAYS / DAYS_PER_YEAR
    longest = np.fmin(np.fmin(longest, orderable.latest), equations.decision(orderable.most))
    day = _first_day(orderable)
    for peak, low, high in equations.pieces():
        cycle = np.where(low <= longest, np.fmin(np.clip(peak, low, high), longest), 0)
        day = np.maximum(day, cycle * DAYS_PER_YEAR)
    return {"day": day}
