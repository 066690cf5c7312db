"""Chen, Teng and Skouri (2014): perishable goods that you make, and sell partly on credit."""

from functools import cached_property

import numpy as np

from ..solver.equations import Flows, Piece
from ..solver.model import Model
from ..solver.numerics import Codes, Floats, exp_remainder, gap, log_ratio, solve_rising, square
from .catalogue import CARDS
from .credit import CreditEquations, banked, best_cycle, financed

LARGEST_EXPONENT = 600


class Production(CreditEquations, Model):
    """A lot is made at `production_rate` and decays; customers pay a deposit, the rest later.

    >>> item = Production(2500, 150, 50, 75, 15, 0.1, 0.15, 0.1, 0.05, 0.05, 3000, 0.05)
    >>> round(item.optimum().annual_cost, 2)
    1810.24
    """

    card = CARDS["production"]
    cases = (
        "customers have all paid before payment is due",
        "sold before payment is due, some customers pay after",
        "stock outlasts the credit",
        "sold before payment is due, all balances come after",
        "stock outlasts the credit, all balances come after",
    )
    paper_cases = (
        "Sub-case 1.3: TRC3, Theorem 4(5)",
        "Sub-case 1.2: TRC2, Theorem 4(3)",
        "Sub-case 1.1: TRC1, Theorem 4(1)",
        "Sub-case 2.2: TRC5, Theorem 7(3)",
        "Sub-case 2.1: TRC4, Theorem 7(1)",
    )

    customer_credit_period: Floats
    deposit_share: Floats
    production_rate: Floats
    decay_rate: Floats

    @cached_property
    def _busy(self) -> Floats:
        return self.demand / self.production_rate

    @cached_property
    def _idle(self) -> Floats:
        """ρ = 1 − D/P, in a form that keeps its digits when P is barely above D."""
        rate = self.production_rate
        return np.where(np.isinf(rate), 1.0, (rate - self.demand) / rate)

    @cached_property
    def _carrying(self) -> Floats:
        return self.holding_cost + self.decay_rate * self.unit_cost

    @cached_property
    def _window(self) -> Floats:
        """How long customers' balances come in before the supplier is paid: M − N, or nothing."""
        return np.maximum(self.credit_period - self.customer_credit_period, 0)

    def quantity(self, decision: Floats) -> Floats:
        """P·t1, from eq. (5). Past the largest exponent, a longer cycle is all production."""
        years = np.minimum(decision, LARGEST_EXPONENT / self.decay_rate)
        all_at_once = years * exp_remainder(self.decay_rate * years, 1)
        lot = self.demand * all_at_once * log_ratio(self._busy * self.decay_rate * all_at_once)
        if (years < decision).any():
            return np.where(years < decision, lot + self.production_rate * (decision - years), lot)
        return lot

    def _peak_stock(self, quantity: Floats) -> Floats:
        """Eq. (3) at t1."""
        decayed = self.decay_rate * quantity / self.production_rate
        return self._idle * quantity * exp_remainder(-decayed, 1)

    def decision(self, quantity: Floats) -> Floats:
        cover = self._peak_stock(quantity) / self.demand
        return quantity / self.production_rate + cover * log_ratio(self.decay_rate * cover)

    def _unit_years(self, cycle: Floats, quantity: Floats) -> Floats:
        """The two integrals of eq. (7), summed as they stand: (P·t1 − D·T)/θ would cancel."""
        making = quantity / self.production_rate
        selling = cycle - making
        rising = self._idle * quantity * making * exp_remainder(-self.decay_rate * making, 2)
        return rising + self.demand * square(selling) * exp_remainder(self.decay_rate * selling, 2)

    def case(self, decision: Floats) -> Codes:
        outlasts = decision > self.credit_period
        return np.where(self._window > 0, decision > self._window, 3) + outlasts

    def flows(self, decision: Floats, case: Codes) -> Flows:
        """Eqs. (13), (16), (18), (22) and (25): deposits and balances each have their own delay."""
        cycle, due, window, deposit = decision, self.credit_period, self._window, self.deposit_share
        quantity = self.quantity(cycle)
        unit_years = self._unit_years(cycle, quantity)
        balances_late = cycle * np.maximum(self.customer_credit_period - due, 0)
        owing = deposit * financed(cycle, due)
        owing = owing + (1 - deposit) * (financed(cycle, window) + balances_late)
        in_bank = deposit * banked(cycle, due) + (1 - deposit) * banked(cycle, window)
        return Flows(
            cycle=cycle,
            annual_units=self.demand,
            annual_revenue=self.price * self.demand,
            quantity=quantity,
            max_stock=self._peak_stock(quantity),
            production_time=quantity / self.production_rate,
            holding=self.holding_cost * unit_years,
            decay=self.decay_rate * self.unit_cost * unit_years,
            interest_paid=self.charge * self.demand * owing,
            interest_received=self.earning * self.demand * in_bank,
        )

    def _balancing_order_cost(self, cycle: Floats) -> tuple[Floats, Floats]:
        """The order cost at which this cycle is best, and its slope; eqs. (28)-(30), (33), (34)."""
        due, window, deposit = self.credit_period, self._window, self.deposit_share
        quantity = self.quantity(cycle)
        peak = self._peak_stock(quantity)
        stock = self._carrying * (cycle * peak - self._unit_years(cycle, quantity))
        decayed = self.decay_rate * quantity / self.production_rate
        peak_growth = self._idle * np.exp(-decayed) * (self.demand + self.decay_rate * peak)
        early = deposit * square(np.minimum(cycle, due)) + (1 - deposit) * square(
            np.minimum(cycle, window)
        )
        interest = self.earning * early + self.charge * (cycle * cycle - early)
        early_share = deposit * (cycle < due) + (1 - deposit) * (cycle < window)
        rate = self.earning * early_share + self.charge * (1 - early_share)
        slope = cycle * (self._carrying * peak_growth + self.demand * rate)
        return stock + self.demand * interest / 2, slope

    def pieces(self) -> list[Piece]:
        """Cost has one trough. Search from where it would lie if stock did not shrink."""
        due, window, deposit = self.credit_period, self._window, self.deposit_share
        carrying, spread = self._carrying * self._idle, self.earning - self.charge
        all_paid = np.sqrt(self.setup / (carrying + self.earning))
        some_unpaid = best_cycle(
            self.setup - (1 - deposit) * square(window) * spread,
            carrying + self.charge + deposit * spread,
            carrying + self.charge,
            due,
        )
        start = np.where(all_paid <= window, all_paid, some_unpaid)
        if (self.charge == 0).any():
            start = np.where(self.order_cost > self._greatest_order_cost(), np.inf, start)
        return [Piece(solve_rising(self._balancing_order_cost, self.order_cost, start))]

    def _greatest_order_cost(self) -> Floats:
        """Above this, never stopping is best: decay caps the stock, and no interest is charged."""
        log_ratio_of_rates = np.log1p(self._idle / self._busy)
        stock = self._carrying * self.production_rate * log_ratio_of_rates / square(self.decay_rate)
        deposit = self.deposit_share
        early = deposit * square(self.credit_period) + (1 - deposit) * square(self._window)
        capped = (self.charge == 0) & (self.decay_rate > 0)
        return np.where(capped, stock + self.earning * self.demand * early / 2, np.inf)

    def deltas(self) -> tuple[Floats, ...]:
        """Eqs. (31) and (32) where N < M, and (35) where N ≥ M."""
        at_window, at_due = (
            gap(self._balancing_order_cost(cycle)[0], self.order_cost)
            for cycle in (self._window, self.credit_period)
        )
        passes_on_less = self._window > 0
        return (
            np.where(passes_on_less, at_window, np.nan),
            np.where(passes_on_less, at_due, np.nan),
            np.where(passes_on_less, np.nan, at_due),
        )
