"""Wu, Ouyang and Yang (2008): a new, perishable product with rising demand and backorders."""

from functools import cached_property

import numpy as np

from ..solver.equations import Flows, Piece
from ..solver.model import Model
from ..solver.numerics import Codes, Floats, exp_remainder, gap, solve_rising, square
from .catalogue import CARDS


class Ramp(Model):
    """Deliveries come every `fixed_cycle`; the decision is when stock runs out.

    >>> item = Ramp(400, 50, 15, 20, 3, 5, 0.6, 1, 0.1, 0.05)
    >>> round(item.optimum().stockout_time, 4)
    0.5953
    """

    card = CARDS["ramp"]
    cases = (
        "stock runs out while demand still rises",
        "stock runs out after demand levels off",
        "stock lasts the whole cycle",
    )
    paper_cases = (
        "Case 2: Z2, Theorem 1(a)(ii)",
        "Case 1: Z1, Theorem 1(a)(i)",
        "Case 1 at t1 = T: Z1, Theorem 1(b)",
    )

    demand_slope: Floats
    shortage_cost: Floats
    ramp_period: Floats
    fixed_cycle: Floats
    stock_sensitivity: Floats
    decay_rate: Floats

    @cached_property
    def _drain(self) -> Floats:
        """How fast stock goes for merely being there: θ + α."""
        return self.decay_rate + self.stock_sensitivity

    @cached_property
    def _stock_benefit(self) -> Floats:
        """What a unit on display earns in a year, less what it costs; Remark 1."""
        carrying = self.holding_cost + self.decay_rate * self.unit_cost
        return gap(self.stock_sensitivity * (self.price - self.unit_cost), carrying)

    def _demand_until(self, time: Floats) -> Floats:
        rising = np.minimum(time, self.ramp_period)
        return np.asarray(self.demand_slope * rising * (time - rising / 2))

    def _unit_years(self, stockout: Floats) -> Floats:
        """The integral in eq. (13), regrouped into positive terms."""
        rising = np.minimum(stockout, self.ramp_period)
        level = stockout - rising
        x = self._drain * rising
        third = exp_remainder(x, 3)
        second = 1 / 2 + x * third
        during = rising * rising * (second - third)
        after = np.exp(x) * level * exp_remainder(self._drain * level, 2) + rising * (
            1 + x * second
        )
        return np.asarray(self.demand_slope * rising * (during + level * after))

    def _backlog_years(self, stockout: Floats) -> Floats:
        """The integral in eq. (15), and its counterpart in eq. (30)."""
        levelled = np.minimum(np.maximum(self.ramp_period, stockout), self.fixed_cycle)
        rising, level = levelled - stockout, self.fixed_cycle - levelled
        during = stockout * (level + rising / 2) + rising * (level / 2 + rising / 6)
        return np.asarray(
            self.demand_slope * (rising * during + self.ramp_period * square(level) / 2)
        )

    def span(self) -> tuple[float, Floats]:
        return 0.0, self.fixed_cycle

    def quantity(self, decision: Floats) -> Floats:
        """Eqs. (12) and (29)."""
        return self._demand_until(self.fixed_cycle) + self._drain * self._unit_years(decision)

    def decision(self, quantity: Floats) -> Floats:
        def drained(stockout: Floats) -> tuple[Floats, Floats]:
            rate = self.demand_slope * np.minimum(stockout, self.ramp_period)
            return self._drain * self._unit_years(stockout), rate * np.expm1(self._drain * stockout)

        surplus = gap(quantity, self._demand_until(self.fixed_cycle))
        start = np.where(surplus == 0, 0.0, np.nan)
        start = np.where((surplus > 0) & (self._drain > 0), self.fixed_cycle, start)
        return solve_rising(drained, surplus, start)

    def case(self, decision: Floats) -> Codes:
        return np.maximum(np.int8(2) * (decision >= self.fixed_cycle), decision >= self.ramp_period)

    def flows(self, decision: Floats, case: Codes) -> Flows:
        """Eqs. (17) and (30), with the cost of decayed units kept apart from purchases."""
        cycle, unit_years = self.fixed_cycle, self._unit_years(decision)
        demanded, drained = self._demand_until(cycle), self._drain * unit_years
        sold = (demanded + self.stock_sensitivity * unit_years) / cycle
        return Flows(
            cycle=cycle,
            annual_units=sold,
            annual_revenue=self.price * sold,
            quantity=demanded + drained,
            max_stock=self._demand_until(decision) + drained,
            stockout_time=decision,
            holding=self.holding_cost * unit_years,
            decay=self.unit_cost * self.decay_rate * unit_years,
            shortage=self.shortage_cost * self._backlog_years(decision),
        )

    def _balancing_backlog(self, stockout: Floats) -> tuple[Floats, Floats]:
        """What cs·T must be for this stock-out time to be best, and its slope; eq. (31)."""
        kept = stockout * exp_remainder(self._drain * stockout, 1)
        return (
            self.shortage_cost * stockout - self._stock_benefit * kept,
            self.shortage_cost - self._stock_benefit * (1 + self._drain * kept),
        )

    def pieces(self) -> list[Piece]:
        """Theorem 1: stock that pays for itself lasts the cycle; else eq. (31) has one root."""
        pays, target = self._stock_benefit >= 0, self.shortage_cost * self.fixed_cycle
        linear = self.shortage_cost - self._stock_benefit
        curved = np.sqrt(linear * linear - 2 * self._stock_benefit * self._drain * target)
        second_order_root = 2 * target / (linear + curved)
        root = solve_rising(self._balancing_backlog, target, second_order_root * ~pays)
        return [Piece(np.where(pays, self.fixed_cycle, root), high=self.fixed_cycle)]

    def deltas(self) -> tuple[Floats, ...]:
        """Remark 1's benefit of stock, and Δ = F(μ)."""
        balancing, _ = self._balancing_backlog(self.ramp_period)
        return self._stock_benefit, gap(self.shortage_cost * self.fixed_cycle, balancing)
