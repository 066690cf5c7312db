import datetime
from pathlib import Path

import openpyxl
import pytest

from tests.support import xml_rules
from tests.support.workbooks import (
    HEADINGS,
    KETTLE,
    TEMPLATES,
    TOASTER,
    as_csv,
    parts,
    records,
    values,
    workbook,
)


@pytest.fixture
def report(cli):
    def make(items, *options):
        if isinstance(items, list):
            Path("items.csv").write_text(as_csv(items))
            items = "items.csv"
        assert cli("export", items, "-o", "report.xlsx", *options).status < 2
        xml_rules.check("report.xlsx")
        return openpyxl.load_workbook("report.xlsx")

    return make


def test_the_summary_leads_with_the_saving_and_totals_the_chosen_offers(report):
    report(TEMPLATES / "catalogue.csv", "--choose-by", "sku", "--set", "price=30")
    chosen = [row for row in records("report.xlsx", "Plan") if row["rank"] == 1]
    summary = {row[0]: row[1] for row in values("report.xlsx") if row[0]}
    labels = list(summary)
    assert labels[2] == "Saving a year against the classic EOQ"
    assert summary[labels[2]] == pytest.approx(sum(row["saving_vs_eoq"] for row in chosen))
    assert summary["Annual cost"] == pytest.approx(sum(row["annual_cost"] for row in chosen))
    best = max(chosen, key=lambda row: row["saving_vs_eoq"])
    assert labels[labels.index("Items that save most") + 1] == f"1. {best['sku']} {best['name']}"
    assert (summary["method"], summary["price"]) == ("exact", 30)
    assert summary["Column K, headed “shelf_life_days”"] == "read as shelf_life in days"
    assert b"barChart" in parts("report.xlsx")["xl/charts/chart1.xml"]


def test_the_plan_has_formats_frozen_headings_and_a_filter(report):
    plan = report([HEADINGS, KETTLE, TOASTER])["Plan"]
    assert (plan["F1"].value, plan["F2"].number_format) == ("order_quantity", "#,##0.00")
    assert (plan.freeze_panes, plan.auto_filter.ref) == ("B2", plan.dimensions)


def test_rows_that_need_attention_are_listed_with_place_and_cure(report):
    report(workbook([[*HEADINGS, "price"], [*KETTLE, 10], ["Toaster", -1, *TOASTER[2:]]]))
    error, warning = values("report.xlsx", "Needs attention")[1:]
    assert error[:3] == ["error", "Items!B3", "Toaster"]
    assert warning == [
        "warning",
        "Items!F2",
        "Kettle",
        "price 10 is below unit_cost 20. Check both.",
    ]


def test_a_report_is_written_even_if_no_row_can_be_planned(report):
    assert report([HEADINGS, ["Kettle", 0, *KETTLE[2:]]])["Needs attention"]["A2"].value == "error"


@pytest.mark.parametrize("text", ["=1+1", "+1+1", "-1+1", "@SUM(A1)", "00042", "1E5", "#N/A"])
def test_the_users_text_stays_text(report, text):
    book = report([[text, *HEADINGS[1:], "price"], [text, *KETTLE[1:], 1]])
    cells = [book["Plan"]["A1"], book["Plan"]["A2"], book["Needs attention"]["C2"]]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s")] * 3
    assert not any(b"<f>" in xml for name, xml in parts("report.xlsx").items() if "sheet" in name)


def test_a_workbooks_dates_and_formats_are_carried_through(report):
    def padded(book):
        book["Items"]["A2"].number_format = "00000"

    day = datetime.datetime(2024, 3, 1)
    plan = report(workbook([[*HEADINGS, "since"], [42, *KETTLE[1:], day]], change=padded))["Plan"]
    assert (plan["A2"].value, plan["A2"].number_format, plan["F2"].value) == (42, "00000", day)


def test_libreoffice_opens_the_report(report, office):
    report(TEMPLATES / "catalogue.csv")
    (copy,) = office.convert(["report.xlsx"], "xlsx", "copy")
    for ours, theirs in zip(records("report.xlsx", "Plan"), records(copy, "Plan"), strict=True):
        assert theirs.pop("discount_taken") == ours.pop("discount_taken")  # It saves TRUE as 1.
        assert theirs == pytest.approx(ours)
