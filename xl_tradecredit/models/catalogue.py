"""The five models' cards."""

from ..solver.card import Card, Ordering


def _symbols(names: str, symbols: str) -> dict[str, str]:
    return dict(zip(names.split(), symbols.split(), strict=True))


def _deltas(count: int) -> tuple[str, ...]:
    return tuple(f"delta{number}" for number in range(1, count + 1))


_EIGHT = (
    "demand order_cost unit_cost price holding_cost interest_earned interest_charged credit_period"
)

_CARDS = (
    Card(
        "conditional",
        "Full credit on large orders, and partial credit on small ones",
        "Your supplier lets you pay later if you order at least a threshold quantity. On a "
        "smaller order, only part of the invoice can be paid later.",
        "Chen, S.-C., Cárdenas-Barrón, L. E. and Teng, J.-T. (2014). Retailer's economic order "
        "quantity when the supplier offers conditionally permissible delay in payments link to "
        "order quantity. International Journal of Production Economics 155, 284–291. "
        "doi:10.1016/j.ijpe.2013.05.032",
        _symbols(f"{_EIGHT} credit_threshold deferred_share", "D A c p h Ie Ik M W α"),
        _deltas(6),
    ),
    Card(
        "flexible",
        "Small orders pay a surcharge after a grace period",
        "Your supplier lets you pay later on every order. "
        "Below a threshold quantity, you pay a higher interest once a grace period has passed.",
        "Tyagi, A. P. (2016). An inventory model with a new credit drift: Flexible trade credit "
        "policy. International Journal of Industrial Engineering Computations 7(1), 67–82. "
        "doi:10.5267/j.ijiec.2015.7.005",
        _symbols(
            f"{_EIGHT} credit_threshold grace_period interest_surcharge", "D A c s h Ie Ik N W M Ip"
        ),
        _deltas(9),
        (Ordering("grace_period", "credit_period"),),
    ),
    Card(
        "two_stage",
        "Credit to customers raises demand; discounted cash flow",
        "Your supplier gives you credit, and you pass some of it on, which brings in extra sales. "
        "Every payment is discounted to its present value.",
        "Jaggi, C. K., Aggarwal, K. K. and Goel, S. K. (2007). Retailer's optimal ordering policy "
        "under two stage trade credit financing. Advanced Modeling and Optimization 9(1), 67–80.",
        _symbols(
            f"{_EIGHT} customer_credit_period credit_demand_slope discount_rate",
            "λ A C P I·C Ie Ip M N α r",
        ),
        ("margin", "slope_bound1", "slope_bound2"),
        (Ordering("customer_credit_period", "credit_period"),),
        needs_price=True,
    ),
    Card(
        "production",
        "Perishable goods that you make, and sell partly on credit",
        "You make perishable goods, from materials bought on credit. Your customers pay a deposit "
        "at once and the rest later.",
        "Chen, S.-C., Teng, J.-T. and Skouri, K. (2014). Economic production quantity models for "
        "deteriorating items with up-stream full trade credit and down-stream partial trade "
        "credit. International Journal of Production Economics 155, 302–309. "
        "doi:10.1016/j.ijpe.2013.07.024",
        _symbols(
            f"{_EIGHT} customer_credit_period deposit_share production_rate decay_rate",
            "D A c p h Ie Ic M N α P θ",
        ),
        _deltas(3),
        (Ordering("demand", "production_rate", strictly=True),),
    ),
    Card(
        "ramp",
        "A new, perishable product with rising demand and backorders",
        "Demand for a new, perishable product climbs and levels off, and a full shelf sells more. "
        "Deliveries come at fixed times, and you choose when to let the stock run out.",
        "Wu, K.-S., Ouyang, L.-Y. and Yang, C.-T. (2008). Retailer's optimal ordering policy for "
        "deteriorating items with ramp-type demand under stock-dependent consumption rate. "
        "International Journal of Information and Management Sciences 19(2), 245–262.",
        _symbols(
            "demand_slope order_cost unit_cost price holding_cost shortage_cost ramp_period "
            "fixed_cycle stock_sensitivity decay_rate",
            "D0 A c s h cs μ T α θ",
        ),
        ("stock_benefit", "delta1"),
        needs_price=True,
        decision="stockout_time",
    ),
)

CARDS = {card.name: card for card in _CARDS}
