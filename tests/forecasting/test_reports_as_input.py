"""A report that was planned from a forecast, planned again."""

import pytest

from tests.support import xml_rules
from tests.support.seasons import flags, grid, plans, shop
from tests.support.setups import column
from tests.support.workbooks import ROOT, records, workbook

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("options", [[], ["--live"]])
def test_a_report_is_forecast_again_from_its_sales(cli, options):
    cli("export", workbook(grid(shop())), "-o", "plan.xlsx", *flags(), *options)
    run = cli("export", "plan.xlsx", "-o", "report.csv", *flags())
    assert run.status == 0
    assert column(run, "order_now") == [each["order_now"] for each in plans(*shop())]


def test_fill_forecasts_a_report_again(cli):
    cli("export", workbook(grid(shop())), "-o", "plan.xlsx", *flags())
    assert cli("fill", "plan.xlsx", "-o", "out.xlsx", "--set", "as_of=2026-12-01").status == 0
    orders = [row["order_now"] for row in records("out.xlsx", "Plan")]
    assert orders == [each["order_now"] for each in plans(*shop())]


def test_a_report_without_its_sales_says_so(cli):
    cli("export", ROOT / "example" / "setup.xlsx", "-o", "plan.xlsx")
    printed = cli("export", "plan.xlsx", "-o", "report.csv").out
    assert "does not include joined sales" in printed.partition("Read:")[0]


def test_the_example_makes_a_live_report_that_opens(cli):
    assert cli("export", ROOT / "example" / "setup.xlsx", "--live", "-o", "live.xlsx").status == 0
    minimums = {row["min_order_value"] for row in records("live.xlsx", "Plan")}
    assert len(minimums) > 1
    xml_rules.check("live.xlsx")


def test_an_item_that_equals_another_beside_an_unsold_one_is_no_total(export):
    months = "SKU,Jan,Feb,Mar,Apr\nA,100,90,110,80\nB,100,90,110,80\nC,0,0,0,0\n"
    run = export(months, *flags(), "--set", "unit_cost=5")
    assert [row["SKU"] for row in run.rows] == ["A", "B", "C"]
