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

pytestmark = pytest.mark.slow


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


def test_the_summary_gives_the_saving_and_totals_the_chosen_offers(report):
    report(TEMPLATES / "catalogue.csv", "--choose-by", "sku", "--set", "price=30")
    chosen = [row for row in records("report.xlsx", "Plan") if row["rank"] == 1]
    summary = {row[0]: row[1] for row in values("report.xlsx") if row[0]}
    labels = list(summary)
    saving = "Saving a year against the classic EOQ"
    assert labels.index("To order today, on the Orders sheet") == 2 < labels.index(saving)
    assert summary[saving] == pytest.approx(sum(row["saving_vs_eoq"] for row in chosen))
    assert summary["Annual cost"] == pytest.approx(sum(row["annual_cost"] for row in chosen))
    best = max(chosen, key=lambda row: row["saving_vs_eoq"])
    assert labels[labels.index("Items that save most") + 1] == f"1. {best['sku']} {best['name']}"
    assert (summary["method"], summary["price"]) == ("exact", 30)
    assert summary["Column K, with the heading “shelf_life_days”"] == "read as shelf_life in days"
    assert b"barChart" in parts("report.xlsx")["xl/charts/chart1.xml"]


def test_the_plan_has_formats_frozen_headings_and_a_filter(report):
    plan = report([HEADINGS, KETTLE, TOASTER])["Plan"]
    assert (plan["F1"].value, plan["F2"].number_format) == ("order_quantity", "#,##0.00")
    assert (plan.freeze_panes, plan.auto_filter.ref) == ("B2", plan.dimensions)


def test_rows_that_need_attention_are_listed_with_place_and_fix(report):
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
    assert (book["Orders"]["B5"].value, book["Orders"]["B5"].data_type) == (text, "s")
    formulas = [
        (s.title, c.column_letter) for s in book for row in s for c in row if c.data_type == "f"
    ]
    assert set(formulas) == {("Orders", "G")}


def test_a_workbooks_dates_and_formats_are_carried_through(report):
    def padded(book):
        book["Items"]["A2"].number_format = "00000"

    day = datetime.datetime(2024, 3, 1)
    plan = report(workbook([[*HEADINGS, "since"], [42, *KETTLE[1:], day]], change=padded))["Plan"]
    assert (plan["A2"].value, plan["A2"].number_format, plan["F2"].value) == (42, "00000", day)


def sheet_lines(name):
    return [[cell for cell in row if cell != ""] for row in values("report.xlsx", name) if any(row)]


STOCKED = [
    ["item", "vendor", "demand", "unit_cost", "terms", "pack_size", "lead_time", "on_hand"],
    ["Hinge", "North", 1200, 10, "Net 30", 12, 10, 30],
    ["Latch", "South", 3650, 5, "2/10 net 30", None, 10, 20],
    ["Latch", "North", 3650, 6, "Net 30", None, 10, 20],
    ["Bolt", "North", 3650, 2, "COD", None, 10, 60],
    ["Knob", "South", 365, 4, "Net 30", None, 10, 22],
    ["Hook", "South", 365, 4, "Net 30", None, 10, None],
    ["Nail", "South", "lots", 1, "Net 30", None, 10, 0],
]
COSTS = ["--set", "order_cost=50", "--set", "holding_rate=20%", "--set", "interest_charged=12%"]


def order_lines():
    lines = records("report.xlsx", "Orders", 3)
    return [(line["Code"] or line["Description"], line) for line in lines if any(line.values())]


def test_the_orders_are_the_chosen_offers_by_supplier_most_urgent_first(report):
    book = report(STOCKED, *COSTS, "--choose-by", "item", "--set", "as_of=2026-03-02")
    names, lines = zip(*order_lines(), strict=True)
    assert names == ("Latch", "Knob", "Hook", "Subtotal", "Bolt", "Hinge", "Subtotal", "Total")
    plan = {row["item"]: row for row in records("report.xlsx", "Plan") if row["rank"] == 1}
    latch, bolt, hinge = (plan[item]["order_now"] for item in ("Latch", "Bolt", "Hinge"))
    assert [lines[5][each] for each in ("When", "Quantity", "Pack", "Value")] == [
        "Today",
        hinge,
        12,
        10 * hinge,
    ]
    assert (lines[4]["In stock"], lines[4]["Expected sales"]) == (60, pytest.approx(100))
    assert lines[4]["Runs out"] == datetime.date(2026, 3, 8)
    assert (
        lines[0]["When to pay, and why"]
        == f"On {plan['Latch']['pay_date']}, for 2% off: worth 37.2% a year"
    )
    assert lines[6]["Value"] == 2 * bolt + 10 * hinge
    assert lines[7]["Value"] == 5 * latch + 2 * bolt + 10 * hinge
    assert (lines[1]["When"], lines[1]["Quantity"]) == ("In 12 days", 0)
    assert lines[1]["Usual order"] == round(plan["Knob"]["order_quantity"])
    assert "1 row with an error" in book["Orders"]["A3"].value
    assert book["Orders"].sheet_properties.pageSetUpPr.fitToPage


def test_the_summary_names_what_will_run_out_and_what_is_idle(report):
    rows = [[*STOCKED[0], "discontinued"], [*STOCKED[4], "no"]]
    rows += [["Knob", "South", 365, 4, "", None, 10, 1000, "no"], [*STOCKED[1], "yes"]]
    report(rows, *COSTS, "--set", "as_of=2026-03-02")
    summary = {row[0]: row[1:3] for row in values("report.xlsx")}
    assert summary["Order plan"][0] == datetime.date(2026, 3, 2)
    assert summary["• Bolt"] == [datetime.date(2026, 3, 8), "lead time 10 days"]
    assert summary["• Hinge"] == [300, "30 units of dead stock"]
    assert summary["• Knob"] == [4 * (1000 - 183), "817 units in excess"]  # 183 last six months.


def test_todays_order_is_in_view_and_the_report_reads_back_whole(report, cli):
    plan = report(STOCKED[:3], *COSTS)["Plan"]
    widths = {cell.value: plan.column_dimensions[cell.column_letter] for cell in plan[1]}
    shown = {title: each.width for title, each in widths.items() if not each.hidden}
    assert "order_now" in shown
    assert sum(shown.values()) < 160
    cli("export", "report.xlsx", "-o", "again.xlsx")
    assert values("again.xlsx", "Plan") == values("report.xlsx", "Plan")


def test_a_slow_item_with_enough_for_a_base_cycle_is_said_to_wait(report):
    rows = [["item", "demand", "unit_cost", "on_hand"], ["Fast", 9000, 9, 900], ["Slow", 36, 1, 9]]
    joint = ["supplier=A", "supplier_order_cost=200", "lead_time=10"]
    report([*rows, ["Empty", 36, 1, 1]], *COSTS, *(f"--set={each}" for each in joint))
    notes = {name: line["Note"] for name, line in order_lines()}
    assert notes["Slow"] == "Can wait for this supplier's next order."
    assert notes["Fast"] == notes["Empty"] == "Lasts until its next joint order."


def test_without_stock_the_orders_sheet_gives_the_usual_orders(report):
    report([HEADINGS, KETTLE, TOASTER])
    lines = [(name, line["When"], line["Usual order"]) for name, line in order_lines()[:2]]
    assert lines == [("Toaster", "Each cycle", 612), ("Kettle", "Each cycle", 173)]


def test_the_users_own_reorder_point_keeps_its_heading_and_its_values(report):
    report([[*HEADINGS, "Lead time", "Reorder point"], [*KETTLE, 73, 99]])
    (row,) = records("report.xlsx", "Plan")
    assert (row["Reorder point"], row["reorder_point (planned)"]) == (99, pytest.approx(240))
    assert list(row)[-3:] == ["safety_stock", "reorder_point (planned)", "annual_safety_cost"]


def test_the_what_ifs_are_ranked_in_total_and_by_supplier(report):
    rows = [STOCKED[n] for n in (0, 1, 2, 4)]
    report(rows, *COSTS, "--what-if", "terms=Net 60", "--what-if", "unit_cost=-2%")
    plan, lines = records("report.xlsx", "Plan"), sheet_lines("What if")[3:]
    assert [line[0] for line in lines] == [
        *("2. unit_cost=-2%", "1. terms=Net 60"),
        *("2. unit_cost=-2%, by supplier", "North", "South"),
        *("1. terms=Net 60, by supplier", "North", "South"),
    ]
    assert lines[0][1:4] == pytest.approx([3, sum(row["gain_2"] for row in plan), 0.02])
    gain, cash = (sum(row[n] for row in plan[::2]) for n in ("gain_1", "cash_freed_1"))
    _, _, shown, cut, freed, sentence = lines[6]
    assert (shown, freed) == pytest.approx((gain, cash))
    assert sentence == (
        f"Terms of Net 60 would be worth {gain:.2f} a year to us, equivalent to {cut:.2%} off "
        "your prices."
    )
    assert b"barChart" in parts("report.xlsx")["xl/charts/chart2.xml"]
    report(rows, *COSTS, "--what-if", f"unit_cost=-{100 * cut:.12f}%")
    assert sum(row["gain_1"] for row in records("report.xlsx", "Plan")[::2]) == pytest.approx(gain)


def test_a_gain_from_changing_supplier_stands_under_the_new_one(report):
    offers = [["Latch", "Incumbent", 1000, 10, "Net 60"], ["Latch", "Rival", 1000, 9.9, "COD"]]
    options = ["--choose-by", "item", "--set", "interest_earned=9%", "--what-if", "terms=Net 60"]
    report([STOCKED[0][:5], *offers], *COSTS, *options)
    assert [row["rank"] for row in records("report.xlsx", "Plan")] == [1, 2]
    assert [line[0] for line in sheet_lines("What if")[5:]] == ["Rival"]


def test_a_saving_is_split_into_paying_early_and_the_quantity(cli):
    item = ["Blender", 1000, 50, 10, 2, "2/10 net 30", 0.12]
    Path("items.csv").write_text(as_csv([[*HEADINGS, "terms", "interest_charged"], item]))
    out = cli("export", "items.csv", "-o", "report.xlsx").out
    years = (2 * 50 / 1000 / 3.2) ** 0.5
    late, early = (
        0.12 * 1000 * c * (years - day / 365) ** 2 / 2 / years for c, day in ((10, 30), (9.8, 10))
    )
    summary = {row[0].strip(): row[1] for row in values("report.xlsx")}
    assert summary["from paying early"] == pytest.approx(200 + late - early)
    whole = summary["from paying early"] + summary["from order quantities"]
    assert whole == pytest.approx(records("report.xlsx", "Plan")[0]["saving_vs_eoq"])
    assert f"{200 + late - early:.2f} from paying early" in out


def test_libreoffice_opens_the_report(report, office):
    report(TEMPLATES / "catalogue.csv")
    (copy,) = office.convert(["report.xlsx"], "xlsx", "copy")
    for ours, theirs in zip(records("report.xlsx", "Plan"), records(copy, "Plan"), strict=True):
        assert theirs.pop("discount_taken") == ours.pop("discount_taken")  # It saves TRUE as 1.
        assert theirs == pytest.approx(ours)
