import numpy as np
import pytest

from tests.support.items import each, random_items
from tests.support.simulation import simulate
from xl_tradecredit import InputError
from xl_tradecredit.models.catalogue import CARDS
from xl_tradecredit.models.classes import MODELS

pytestmark = pytest.mark.parametrize("card", CARDS.values(), ids=CARDS)


def allowed(values, decision):
    soonest = values["customer_credit_period"] if "discount_rate" in values else 1e-9
    return np.clip(decision, np.maximum(soonest, 1e-9), values.get("fixed_cycle", np.inf))


def slack(plan):
    return 1e-13 * (plan.annual_purchases + abs(plan.annual_profit) + plan.annual_ordering)


@pytest.mark.slow
def test_every_part_of_the_cost_equals_the_integral_of_stock_and_cash(card):
    rng = np.random.default_rng(1)
    for values in each(random_items(card.name, 60)):
        item = MODELS[card.name](**values)
        best = getattr(item.optimum(), card.decision)
        for decision in (best, float(allowed(values, rng.uniform(0.005, 0.7)))):
            plan = item.evaluate(**{card.decision: decision})
            for name, expected in simulate(card.name, values, decision).items():
                assert getattr(plan, name) == pytest.approx(expected, rel=1e-9, abs=1e-9), name


def test_no_other_decision_beats_the_optimum(card):
    values = random_items(card.name, 3000, seed=2)
    items = MODELS[card.name](**values)
    best = items.optimum()
    factors = np.concatenate(
        [np.geomspace(0.02, 12, 150), 1 + np.array([-1e-3, 1e-3, -1e-5, 1e-5])]
    )
    rivals = [factor * getattr(best, card.decision) for factor in factors]
    rivals += [values[name] for name in values if name.endswith("_period")]
    if "credit_threshold" in values:
        rivals.append(values["credit_threshold"] / values["demand"])
    other = items.evaluate(**{card.decision: allowed(values, np.array(rivals))})
    assert (other.annual_profit <= best.annual_profit + slack(best)).all()


def test_a_quantity_and_its_decision_are_priced_alike(card):
    values = random_items(card.name, 2000, seed=3)
    if card.name == "ramp":  # Without a drain on stock, every decision orders the same.
        values["decay_rate"] += 0.05
    items = MODELS[card.name](**values)
    best = items.optimum()
    again = items.evaluate(order_quantity=best.order_quantity)
    assert again.annual_cost == pytest.approx(best.annual_cost, rel=1e-8)


def test_an_item_gets_the_same_answer_alone_and_among_many(card):
    values = random_items(card.name, 20_000, seed=4)
    many = MODELS[card.name](**values).optimum()
    for index in (0, 8191, 8192, 19_999):
        alone = MODELS[card.name](
            **{name: column[index] for name, column in values.items()}
        ).optimum()
        figures = dict(vars(alone))
        assert figures.pop("case") == many.case[index]
        for name, figure in figures.items():
            assert getattr(many, name)[index] == pytest.approx(figure, rel=1e-13, nan_ok=True)


@pytest.mark.slow
def test_the_best_whole_packs_are_those_found_by_trying_every_quantity(card):
    rng = np.random.default_rng(5)
    solved = 0
    for values in each(random_items(card.name, 250, seed=5)):
        item = MODELS[card.name](**values)
        free = item.optimum()
        least, most = 0, 6 * free.order_quantity
        if card.name == "ramp":
            least, most = item.evaluate(stockout_time=[0, values["fixed_cycle"]]).order_quantity
        elif card.name == "two_stage":
            least = item.evaluate(cycle=allowed(values, 0)).order_quantity
        pack = max(most - least, 1) / rng.uniform(3, 90)
        low, high = np.sort(least + (most - least) * rng.uniform(0.001, 1, 2) ** 2)
        shelf_life = getattr(free, card.decision) * rng.uniform(0.5, 6)
        limits = {"min_order": low, "max_order": high, "shelf_life_days": shelf_life * 365}
        quantities = pack * np.arange(np.ceil(low / pack), np.floor(high / pack) + 1)
        tried = item.evaluate(order_quantity=quantities)
        profits = tried.annual_profit[getattr(tried, card.decision) <= shelf_life]
        if not profits.size:
            with pytest.raises(InputError, match=r"No order meets min_order .* pack_size"):
                item.optimum(pack_size=pack, **limits)
            continue
        plan = item.optimum(pack_size=pack, **limits)
        assert plan.order_quantity in quantities
        assert plan.annual_profit == pytest.approx(profits.max(), rel=1e-11)
        solved += 1
    assert solved > 50


def test_no_allowed_decision_beats_the_optimum_between_two_limits(card):
    values = random_items(card.name, 1000, seed=6)
    if card.name == "ramp":  # Under a tiny drain, a quantity's last digit moves the decision.
        values["decay_rate"] += 0.05 * (values["decay_rate"] + values["stock_sensitivity"] > 0)
    items = MODELS[card.name](**values)
    factors = np.sort(np.random.default_rng(6).uniform(0.2, 3, (2, 1000)), axis=0)
    low, high = allowed(values, getattr(items.optimum(), card.decision) * factors)
    tried = items.evaluate(**{card.decision: np.linspace(low, high, 200)})
    least, most = tried.order_quantity[0], tried.order_quantity[-1]
    plan = items.optimum(min_order=least, max_order=most)
    assert ((least <= plan.order_quantity) & (plan.order_quantity <= most)).all()
    assert (tried.annual_profit <= plan.annual_profit + 100 * slack(plan)).all()
