"""The search for the options that give up least profit within a limit on working capital."""

from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...items import Items
from ...solver.numerics import Floats
from ..cash.working_capital import working_capital
from ..offers import comparable_worth
from ..plans import Plans
from .candidates import Candidates
from .knapsack import Knapsack
from .options import Branches, Options, joined

_LOWEST, _HIGHEST = -7.0, 9.0
"""Positions on a branch."""
_OPTIONS_IN_ALL, _FEWEST_POINTS, _MOST_POINTS = 20_000, 7, 255
_ROUNDS = 3
_USUAL_PRICE, _HIGHEST_PRICE = 0.3, 1e6
_FEW_ROWS, _VERY_FEW_ROWS, _MOST_BASES = 2000, 100, 200


class Found(NamedTuple):
    options: Options
    """One for each item."""
    price: float
    """Of capital, a year. It is infinite if the limit is not met."""
    loss: float
    """The profit given up, a year."""
    base: Floats
    """Each supplier's base cycle, in days."""


class _Trials:
    """The base cycles that have been tried, and what each gave."""

    def __init__(self, search: Callable[[Floats], Found]) -> None:
        self._search = search
        self.found: dict[bytes, Found] = {}

    def of(self, base: Floats) -> Found:
        if (name := base.tobytes()) not in self.found:
            self.found[name] = self._search(base)
        return self.found[name]

    @property
    def best(self) -> Found:
        return min(self.found.values(), key=lambda each: (each.price == np.inf, each.loss))


class Search:
    def __init__(self, items: Items, free: Plans, safety: Floats) -> None:
        """`free` is the plan with no limit. Its choice for an item counts as no loss."""
        self.candidates = Candidates(items, free, safety)
        rows = np.flatnonzero(free["rank"] == 1)
        groups = np.arange(items.count) if items.offers is None else items.offers
        places = np.full(items.count, -1)
        places[groups[rows]] = range(len(rows))
        self.owners, self.is_small = places[groups], items.count <= _FEW_ROWS
        shared = np.nan_to_num(free["shared_cost"])
        self.usual_loss = -(comparable_worth(items, free) + shared)[rows]
        self.usual_shared_cost = shared[rows].sum()
        decision = np.where(np.isnan(free["stockout_time"]), free["cycle"], free["stockout_time"])
        figures = working_capital(free, safety), decision, free["order_quantity"]
        pays_early = free["discount_taken"][rows] == 1
        self.usual = Options._make(
            [rows, self.usual_loss, *(each[rows] for each in figures), pays_early]
        )
        self.points = int(np.clip(_OPTIONS_IN_ALL // items.count, _FEWEST_POINTS, _MOST_POINTS)) | 1

    def best(self, limit: float) -> Found:
        """If nothing is within the limit, the lowest choice."""
        return self._within(limit, self._best_base(limit), _ROUNDS)

    def losses(self, limits: Floats) -> Floats:
        """Close to those of `best`, for many limits at once. NaN where none was found."""
        prices = [0.0]
        if self.candidates.joint:
            prices += list(np.geomspace(0.02, 3, 10)) if self.is_small else [0.1, 0.5]
        losses = np.full(len(limits), np.nan)
        for base in np.unique([self.candidates.base_at(price) for price in prices], axis=0):
            branches = self.candidates.branches(base)
            points = np.linspace(_LOWEST / 2, _HIGHEST / 2, self.points + 4)
            options = joined(
                [*self._fixed(branches, base), *(each.at(points) for each in branches)]
            )
            knapsack = self._knapsack(options)
            for number, limit in enumerate(limits.tolist()):
                chosen, price = knapsack.best(limit)
                if price < np.inf:
                    losses[number] = np.fmin(losses[number], self._loss(options.part(chosen), base))
        return losses

    def _best_base(self, limit: float) -> Floats:
        if not self.candidates.joint:
            return self.candidates.usual_base
        trials = _Trials(partial(self._within, limit, rounds=1))
        has_very_few = len(self.owners) <= _VERY_FEW_ROWS
        self._bisect_prices(trials)
        if has_very_few:  # They move in large steps, which bisection can miss.
            for price in np.geomspace(0.003, 30, 17).tolist():
                trials.of(self.candidates.base_at(price))
            usual = self.candidates.usual_base
            for base in islice(self.candidates.neighbours(usual, usual[None]), _MOST_BASES // 5):
                trials.of(base)
        if trials.best.price == np.inf:
            shortest = self.candidates.base_at(_HIGHEST_PRICE)
            if trials.of(shortest).price == np.inf:
                return shortest
        if has_very_few:
            self._try_neighbours(trials)
        return trials.best.base

    def _bisect_prices(self, trials: _Trials) -> None:
        """Dearer capital shortens the base cycles, and those lower the price that the limit needs.

        This looks for the price at which the two agree, on a scale from 0 to 1.
        """
        low, high, level = 0.0, 1.0, 0.0
        for _ in range(8 if self.is_small else 3):
            price = trials.of(self.candidates.base_at(_USUAL_PRICE * level / (1 - level))).price
            needed = 1 - _USUAL_PRICE / (price + _USUAL_PRICE)
            low, high = (level, min(high, needed)) if needed > level else (max(low, needed), level)
            level = (low + high) / 2

    def _try_neighbours(self, trials: _Trials) -> None:
        """Moves to a better neighbour of the best cycles, until there is none."""
        searched, by_price = None, np.array([each.base for each in trials.found.values()])
        while searched is not trials.best:
            searched = trials.best
            for base in self.candidates.neighbours(searched.base, by_price):
                if len(trials.found) >= _MOST_BASES:
                    return
                if trials.of(base) is trials.best is not searched:
                    break

    def _within(self, limit: float, base: Floats, rounds: int) -> Found:
        """Each round looks more closely around each branch's best option at the price so far."""
        branches = self.candidates.branches(base)
        kept, reach = self._fixed(branches, base), (_HIGHEST - _LOWEST) / 2
        centres = [np.full_like(each.top, _LOWEST + reach) for each in branches]
        for _ in range(rounds):
            grids = [each + reach * np.linspace(-1, 1, self.points) for each in centres]
            parts = [each.at(grid) for each, grid in zip(branches, grids, strict=True)]
            options = joined([*kept, *parts])
            if not np.bincount(self.owners[options.row], minlength=len(self.usual.row)).all():
                return Found(self.usual, np.inf, np.inf, base)  # An item cannot keep to it.
            knapsack = self._knapsack(options)
            places, price = knapsack.best(limit)
            chosen = options.part(places)
            if not 0 < price < np.inf:
                break
            kept = [options.part(knapsack.places) if self.is_small else chosen]
            centres = [
                self._centres(*each, chosen, price)
                for each in zip(branches, grids, parts, strict=True)
            ]
            reach *= 2 / (self.points - 1)
        return Found(chosen, price, self._loss(chosen, base), base)

    def _centres(
        self, branches: Branches, grid: Floats, options: Options, chosen: Options, price: float
    ) -> Floats:
        best = np.nan_to_num(options.loss + price * options.capital, nan=np.inf).argmin(axis=1)
        own = chosen.part(self.owners[branches.batch.rows])
        position = branches.position_of(own.decision[:, None])
        is_chosen = (own.row == branches.batch.rows) & (own.pays_early == branches.pays_early)
        is_chosen = is_chosen[:, None] & (np.abs(position) < 2 * _HIGHEST)
        return np.where(is_chosen, position, np.take_along_axis(grid, best[:, None], axis=1))

    def _fixed(self, branches: list[Branches], base: Floats) -> list[Options]:
        usual = self.usual.part(self.candidates.keeps_its_base(self.usual.row, base))
        # Of equals, and of options that differ only by rounding, the usual one is to win.
        slightly = 1e-12 * np.abs(usual.loss)
        return [usual._replace(loss=usual.loss - slightly), *(each.ends for each in branches)]

    def _knapsack(self, options: Options) -> Knapsack:
        owners = self.owners[options.row]
        return Knapsack(owners, options.capital, options.loss - self.usual_loss[owners])

    def _loss(self, chosen: Options, base: Floats) -> float:
        shared = self.candidates.shared_cost(chosen.row, base) - self.usual_shared_cost
        return float((chosen.loss - self.usual_loss).sum() + shared)
