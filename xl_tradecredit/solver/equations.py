"""What a paper has to supply for the solver."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from .card import Card
from .numerics import Codes, Floats


class Piece(NamedTuple):
    """A stretch of the decision range over which profit has one peak, perhaps outside it."""

    peak: Floats
    low: Floats | float = 0.0
    high: Floats | float = np.inf


@dataclass
class Flows:
    """The stock and the money of one decision. Costs are per cycle; sales are per year."""

    cycle: Floats
    annual_units: Floats
    annual_revenue: Floats
    holding: Floats
    decay: Floats | float = 0.0
    shortage: Floats | float = 0.0
    interest_paid: Floats | float = 0.0
    interest_received: Floats | float = 0.0
    quantity: Floats | None = None
    """The order, where pricing it has worked it out anyway."""
    max_stock: Floats | None = None
    """None where the whole order arrives on an empty shelf."""
    stockout_time: Floats | float = np.nan
    production_time: Floats | float = np.nan

    def annual_cost(self, order_cost: Floats) -> Floats:
        interest = self.interest_paid - self.interest_received
        return (order_cost + self.holding + (self.decay + self.shortage) + interest) / self.cycle


class Equations(ABC):
    """One paper's equations, over arrays of items. The decision is `card.decision`."""

    card: ClassVar[Card]
    cases: ClassVar[tuple[str, ...]]
    paper_cases: ClassVar[tuple[str, ...]]
    """What the paper calls each of the `cases`."""

    order_cost: Floats
    unit_cost: Floats
    price: Floats
    holding_cost: Floats

    @classmethod
    def unchecked(cls, values: Mapping[str, Any]) -> Self:
        """Items whose values the caller has already checked and completed."""
        items = object.__new__(cls)
        vars(items).update(values)
        return items

    @cached_property
    def unit_revenue(self) -> Floats:
        """What a sale brings in: its price or, with none, its cost, as in Goyal (1985)."""
        unpriced = np.isnan(self.price)
        if not np.count_nonzero(unpriced):
            return self.price
        return np.where(unpriced, self.unit_cost, self.price)

    def span(self) -> tuple[Floats | float, Floats | float]:
        """The least and the greatest decision that the model describes."""
        return 0.0, np.inf

    @abstractmethod
    def pieces(self) -> list[Piece]:
        """Pieces that cover the span. A peak at infinity means that profit rises for ever."""

    @abstractmethod
    def quantity(self, decision: Floats) -> Floats:
        """The order that a decision calls for. It never falls as the decision grows."""

    @abstractmethod
    def decision(self, quantity: Floats) -> Floats:
        """The inverse of `quantity`."""

    @abstractmethod
    def case(self, decision: Floats) -> Codes:
        """The position in `cases` of the one that holds."""

    @abstractmethod
    def flows(self, decision: Floats, case: Codes) -> Flows:
        """The decision priced by that case's formula."""

    @abstractmethod
    def deltas(self) -> tuple[Floats, ...]:
        """The discriminants, in the order of `card.discriminants`."""

    def rule(self) -> tuple[Floats, Codes]:
        """The paper's decision, NaN where it has none, and the case that it names.

        Unless a model says otherwise, its paper's rule is exact.
        """
        (piece,) = self.pieces()
        decision = np.where(np.isinf(piece.peak), np.nan, piece.peak)
        return decision, self.case(decision)
