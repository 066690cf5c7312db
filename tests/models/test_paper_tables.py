import math

import pytest

from tests.support.papers import IDS, ROWS, by_the_paper, item_of, reproduces
from xl_tradecredit import Conditional, Flexible, Ramp, TwoStage
from xl_tradecredit.reports import papers

ERRATA = {(e["table"], int(e["row"]), e["figure"]): e for e in papers.errata()}


def test_all_138_rows_are_here():
    assert len(ROWS) == 138


@pytest.mark.parametrize(("table", "number"), ROWS, ids=IDS)
@pytest.mark.parametrize(("method", "prefix"), [("exact", "exact_"), ("paper", "rule_")])
def test_each_method_gives_the_reference_answer(table, number, method, prefix):
    row = table.rows[number - 1]
    if "rule_cycle" not in row:  # These papers' rules are exact.
        prefix = "exact_"
    plan = item_of(table, row).optimum(method)
    expected = {name[len(prefix) :]: row[name] for name in row if name.startswith(prefix)}
    assert len(expected) == 3
    for name, text in expected.items():
        if text:
            digit = 10 ** -table.decimals(prefix + name)
            assert getattr(plan, name) == pytest.approx(float(text), abs=digit, rel=1e-6)
        else:
            assert math.isnan(getattr(plan, name))
            assert "no answer" in plan.case


@pytest.mark.parametrize(("table", "number"), ROWS, ids=IDS)
def test_a_printed_figure_reproduces_unless_it_is_an_erratum(table, number):
    row = table.rows[number - 1]
    for figure in table.figures:
        printed, value = row[f"printed_{figure}"], by_the_paper(table, row, figure)
        erratum = ERRATA.get((table.name, number, figure))
        assert reproduces(table, figure, printed, value) == (erratum is None), figure
        if erratum:
            assert erratum["printed"] == printed
            assert reproduces(table, figure, erratum["right"], value)


def test_every_erratum_names_a_printed_figure():
    printed = {(table.name, number, figure) for table, number in ROWS for figure in table.figures}
    assert ERRATA.keys() <= printed


@pytest.mark.parametrize(
    ("order_cost", "threshold", "share", "printed"),
    [
        (120, 150, 0.2, {"delta1": 80}),
        (60, 150, 0.2, {"delta1": -40, "delta2": 30}),
        (40, 150, 0.2, {"delta2": -10, "delta3": 4.4}),
        (120, 250, 0.2, {"delta4": 8}),
        (80, 250, 0.2, {"delta5": -46.4, "delta6": 25.6}),
        (80, 250, 0.5, {"delta5": -56, "delta6": 16}),
    ],
)
def test_conditional_discriminants_are_those_of_table_1(order_cost, threshold, share, printed):
    item = Conditional(1000, order_cost, 10, 30, 2.8, 0.04, 0.04, 0.2, threshold, share)
    assert {name: item.discriminants()[name] for name in printed} == pytest.approx(printed)


def test_a_discriminant_that_is_zero_on_paper_is_exactly_zero():
    item = Conditional(1000, 80, 10, 30, 2.8, 0.04, 0.04, 0.2, 150, 0.2)
    assert item.discriminants()["delta1"] == 0


def test_flexible_discriminants_follow_equations_27_to_36():
    D, A, c, s, h, Ie, Ik, N, W, M, Ip = 1000, 50, 10, 30, 5, 0.07, 0.1, 0.12, 100, 0.06, 0.04
    delta6 = -2 * A + W**2 / D * (h + c * Ik) - D * N**2 * (c * Ik - s * Ie)
    surcharge = c * D * (Ik + Ip)
    expected = [
        -2 * A + D * M**2 * (h + s * Ie),
        -2 * A + W**2 / D * (h + s * Ie),
        -2 * A + D * N**2 * (h + s * Ie),
        -2 * A - surcharge * M**2 + W**2 / D * (h + s * Ie - c * (Ik + Ip)),
        -2 * A - 2 * surcharge * M**2 + D * M**2 * (h + s * Ie),
        delta6,
        delta6 - surcharge * (N - M) ** 2,
        -2 * A + D * N**2 * (h + c * Ik) - D * N**2 * (c * Ik - s * Ie) - surcharge * (N - M) ** 2,
        -2 * A + D * N**2 * (h + s * Ie - c * (Ik + Ip)) - surcharge * M**2,
    ]
    found = Flexible(D, A, c, s, h, Ie, Ik, N, W, M, Ip).discriminants()
    assert list(found.values()) == pytest.approx(expected)


def test_the_flexible_rule_has_no_answer_where_its_premise_fails():
    item = Flexible(1000, 50, 10, 12, 1, 0.01, 0.1, 0.12, 100, 0.06, 0.3)
    assert math.isnan(item.optimum("paper").cycle)
    assert item.optimum().order_quantity >= 100


def test_two_stage_bounds_follow_the_formula_and_do_not_exist_without_customer_credit():
    waits = [10 / 365, 0]
    found = TwoStage(1000, 500, 50, 60, 7.5, 0.09, 0.14, 30 / 365, waits, 0, 0.13).discriminants()
    assert found["slope_bound1"] == pytest.approx([113_680, math.nan], abs=1, nan_ok=True)
    assert found["slope_bound2"] == pytest.approx([130_108, math.nan], abs=1, nan_ok=True)


def test_ramp_discriminants_are_those_of_example_1():
    found = Ramp(400, 50, 15, 20, 3, 5, [0.4, 0.6], 1, 0.1, 0.05).discriminants()
    assert found["stock_benefit"] == pytest.approx([-3.25, -3.25])
    assert found["delta1"] == pytest.approx([1.660, -0.0404], abs=3e-4)
