import datetime

import openpyxl
import pytest

from tests.support.setups import COSTS
from tests.support.workbooks import ROOT, TEMPLATES, values, workbook

pytestmark = pytest.mark.slow


def test_a_date_is_a_date_where_its_cell_shows_one_and_text_elsewhere(cli):
    def formatted(book):
        book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
        book["Items"]["F2"].number_format = "dd/mm/yyyy"

    headings = ["SKU", "demand", "unit_cost", "lead_time", "on_hand", "order_date", "arrival_date"]
    source = workbook([headings, ["Hinge", 3650, 10, 14, 190]], change=formatted)
    for day, output in ((1, "once.xlsx"), (2, "twice.xlsx")):
        cli("fill", source, "-o", output, *COSTS, "--set", f"as_of=2026-03-0{day}")
        source = output
    row = [cell.value for cell in openpyxl.load_workbook(source)["Items"][2][5:]]
    assert row == [datetime.datetime(2026, 3, 7), "2026-03-21"]


def test_the_planner_gets_no_discontinued_item_and_is_told_of_due_dates(cli):
    setup = ROOT / "example" / "setup.xlsx"
    run = cli("fill", TEMPLATES / "planner.xlsx", "--items", setup, "-o", "out.xlsx")
    assert "Left out, as they are discontinued: T-330" in run.out
    assert "Due dates are not copied" in run.out
    cells = str(values("out.xlsx", "Plan"))
    assert ("T-320" in cells, "T-330" in cells) == (True, False)
