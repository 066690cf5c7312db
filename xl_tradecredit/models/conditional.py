"""Chen, Cárdenas-Barrón and Teng (2014): full credit on large orders, partial on small ones."""

import numpy as np

from ..solver.equations import Flows, Piece
from ..solver.model import Model
from ..solver.numerics import Codes, Floats, gap, square
from .catalogue import CARDS
from .credit import ThresholdEquations, banked, best_cycle, financed


class Conditional(ThresholdEquations, Model):
    """An order of `credit_threshold` or more is paid late; a smaller one only in part.

    >>> item = Conditional(1000, 20, 10, 30, 2.8, 0.04, 0.04, 0.2, 150, 0.2)
    >>> item.optimum().order_quantity, round(item.optimum(method="paper").order_quantity, 1)
    (150.0, 109.1)
    """

    card = CARDS["conditional"]
    cases = (
        "full credit, sold before payment is due",
        "full credit, stock outlasts the credit",
        "below the threshold, sold before payment is due",
        "below the threshold, stock outlasts the credit",
    )
    paper_cases = (
        "Sub-case 1.2: TRC2",
        "Sub-case 1.1 or 2.1: TRC1 = TRC4",
        "Sub-case 1.3 or 2.3: TRC3 = TRC6",
        "Sub-case 2.2: TRC5",
    )

    deferred_share: Floats

    def case(self, decision: Floats) -> Codes:
        return np.int8(2) * self.is_small(decision) + (decision > self.credit_period)

    def flows(self, decision: Floats, case: Codes) -> Flows:
        """Eqs. (5) to (10), which differ only in the share deferred and in who is first, T or M."""
        cycle, delay = decision, self.credit_period
        deferred = np.maximum(case < 2, self.deferred_share)
        held = cycle * cycle / 2
        owing = (1 - deferred) * held + deferred * financed(cycle, delay)
        return Flows(
            cycle=cycle,
            annual_units=self.demand,
            annual_revenue=self.price * self.demand,
            holding=self.holding_cost * self.demand * held,
            interest_paid=self.charge * self.demand * owing,
            interest_received=self.earning * self.demand * deferred * banked(cycle, delay),
        )

    def pieces(self) -> list[Piece]:
        share = self.deferred_share
        early = self.holding_cost + share * self.earning + (1 - share) * self.charge
        small = best_cycle(self.setup, early, self.holding_cost + self.charge, self.credit_period)
        return [
            Piece(self.full_credit_cycle(), low=self.reachable_threshold()),
            Piece(small, high=self.threshold_cycle),
        ]

    def deltas(self) -> tuple[Floats, ...]:
        """Eqs. (14), (17), (20), (24) and (27)."""
        D, M, Tw, a = self.demand, self.credit_period, self.threshold_cycle, self.deferred_share
        h, pIe, cIk, A2 = self.holding_cost, self.earning, self.charge, 2 * self.order_cost
        return (
            gap(A2, D * square(M) * (h + pIe)),
            gap(A2, D * square(Tw) * (h + pIe)),
            gap(A2, D * square(Tw) * (h + a * pIe + (1 - a) * cIk)),
            gap(A2, D * square(M) * (pIe - cIk) + D * square(Tw) * (h + cIk)),
            gap(A2, a * D * square(M) * (pIe - cIk) + D * square(Tw) * (h + cIk)),
            gap(A2, a * D * square(M) * (pIe - cIk) + D * square(M) * (h + cIk)),
        )

    def rule(self) -> tuple[Floats, Codes]:
        """Theorems 1 and 2. Clauses overlap when p·Ie < c·Ik, and then the first one counts."""
        D, M, Tw, a = self.demand, self.credit_period, self.threshold_cycle, self.deferred_share
        h, pIe, cIk, A2 = self.holding_cost, self.earning, self.charge, 2 * self.order_cost
        d1, d2, d3, d4, d5, d6 = self.deltas()
        T1 = np.sqrt((A2 - D * square(M) * (pIe - cIk)) / (D * (h + cIk)))  # (12), (22)
        T2 = np.sqrt(A2 / (D * (h + pIe)))  # (15)
        T3 = np.sqrt(A2 / (D * (h + a * pIe + (1 - a) * cIk)))  # (18), (28)
        T5 = np.sqrt((A2 - a * D * square(M) * (pIe - cIk)) / (D * (h + cIk)))  # (25)
        theorem1 = np.select(
            [d1 > 0, d1 == 0, d2 > 0, (d3 >= 0) | (a == 1), d3 < 0], [T1, M, T2, Tw, T3], np.nan
        )
        at_threshold = np.where(a == 1, d6 > 0, d5 >= 0)
        theorem2 = np.select(
            [d4 > 0, at_threshold, d6 > 0, d6 == 0, d6 < 0], [T1, Tw, T5, M, T3], np.nan
        )
        cycle = np.where(gap(Tw, M) <= 0, theorem1, theorem2)
        return cycle, self.case(cycle)
