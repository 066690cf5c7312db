"""planner_no_addin.xlsx, as a new buyer uses it."""

import re
from itertools import groupby
from pathlib import Path

import pytest

from tests.support.live import as_records, assert_same_plans, read_rows, typed_into
from tests.support.workbooks import TEMPLATES, as_csv, parts, records, values

pytestmark = pytest.mark.slow


PLANNER, HEADING_ROW, ORDERS_ROW = TEMPLATES / "planner_no_addin.xlsx", 5, 5
BASICS = ["sku", "name", "supplier", "demand", "unit_cost", "terms", "lead_time_days", "on_hand"]
RATES = ["order_cost=50", "holding_rate=20%", "interest_earned=5%", "interest_charged=12%"]
AS_IN_SETTINGS = [f"--set={each}" for each in RATES]
TERMS = ["Net 40", "40 days", "2/10 net 30", "2% 10 Net 30", "NET25", "0.1/5 net 75", "COD"]
CODES = ["007", "", "007", "", "K*", *(f"P{n}" for n in range(15))]
SUPPLIERS = ["Acme", "Bolt*", "", "acme ", "Bolts", "Bolt*"]
ITEMS = [
    [code, f"Item {n}", SUPPLIERS[n % 6], 370 + 91 * n, 3.5 + n, TERMS[n % 7], 7 + n, n % 4 * 90]
    for n, code in enumerate(CODES)
]
DECEMBER_1ST = 46357


def pasted(rows, first=0, column=0):
    top = HEADING_ROW + 1 + first
    return [["Plan", "type_in", line, column, *row] for line, row in enumerate(rows, top)]


def plan(path):
    rows = [row for row in records(path, "Plan", HEADING_ROW) if row["status"]]
    return [row | {"safety_stock": row["safety_stock (planned)"]} for row in rows]


def order_lines(path):
    return [row for row in records(path, "Orders", ORDERS_ROW) if row["Quantity"]]


@pytest.fixture(scope="module")
def edited(office, tmp_path_factory):
    """Copies that were opened in LibreOffice, typed into and saved."""
    folder, offer = tmp_path_factory.mktemp("planner"), ITEMS[8]
    copies = {
        "twenty": [*pasted(ITEMS), ["Orders", "type_in", 1, 1, DECEMBER_1ST]],
        "figures": pasted([row[3:] for row in ITEMS], column=3),
        "mixed": [
            *pasted([offer, [*offer[:2], "Cheap", offer[3], 9, *offer[5:]]]),
            *pasted([["A", "", "", 100, 5, "Net 40 EOM", 7, 0]], 2),
            *pasted([["B", "", "", 100, 5, "Net 30", "", ""]], 3),
            ["Plan", "delete_row", HEADING_ROW + 5],
        ],
    }
    paths = {name: folder / f"{name}.xlsx" for name in copies}
    office.edit(PLANNER, {str(paths[name]): edits for name, edits in copies.items()})
    return paths


@pytest.fixture
def planned(plans):
    Path("items.csv").write_text(as_csv([BASICS, *ITEMS]), "utf-8")
    return plans("items.csv", *AS_IN_SETTINGS)


@pytest.mark.parametrize("name", ["twenty", "figures"])
def test_ordinary_items_pasted_over_the_examples_are_all_ok(edited, planned, plans, name):
    rows = plan(edited[name])
    assert [(row["status"], row["message"], row["rank"]) for row in rows] == [("ok", "", 1)] * 20
    assert_same_plans(rows, planned)
    exported = plans(edited[name])
    assert [row["status"] for row in exported] == ["ok"] * 20
    assert [row["order_now"] for row in exported] == [row["order_now"] for row in planned]


def test_the_orders_sheet_lists_what_is_due_by_supplier(edited, planned):
    due = [row for row in planned if row["order_now"]]
    lines = order_lines(edited["twenty"])
    assert 5 < len(due) < 20
    assert {each["Description"]: each["Value"] for each in lines} == pytest.approx(
        {row["name"]: row["order_now"] * row["unit_cost"] for row in due}
    )
    groups = [(name, list(own)) for name, own in groupby(lines, lambda each: each["Supplier"])]
    assert sorted(name for name, _ in groups) == ["Acme", "Bolt*", "Bolts", "No supplier named"]
    for _, own in groups:
        *above, total = (each["Supplier's total"] for each in own)
        assert (any(above), total) == (False, pytest.approx(sum(each["Value"] for each in own)))
    assert values(edited["twenty"], "Orders")[2][1] == pytest.approx(sum(x["Value"] for x in lines))
    pay = {each["Description"]: each["When to pay"] for each in lines}
    assert (pay["Item 0"], pay["Item 16"]) == ("On day 40", "On day 10, for the discount")


def test_the_orders_command_reads_that_sheet_once_it_has_a_date(edited, planned, cli):
    assert '"Order date"' in cli("orders", PLANNER, "-o", "orders").refusal
    assert cli("orders", edited["twenty"], "-o", "orders").status == 0
    lines = as_records(read_rows("orders/orders.csv"))
    due = [row["order_now"] for row in planned if row["order_now"]]
    assert sorted(each["quantity"] for each in lines) == sorted(due)
    assert (lines[0]["item"], lines[0]["due_date"]) == ("007", "2026-12-08")


def test_the_orders_sheet_says_what_it_leaves_out(edited):
    assert [each["Supplier"] for each in order_lines(edited["mixed"])] == ["Cheap"]
    top = " ".join(row[0] for row in values(edited["mixed"], "Orders")[:ORDERS_ROW])
    for why in ("an error", "no lead time or stock figure", "a better rival offer"):
        assert f"Left out: 1 row with {why}." in top
    assert "without formulas" not in top


def test_a_few_labelled_columns_are_in_view_with_the_reason_beside_the_status():
    xml = parts(PLANNER)["xl/worksheets/sheet1.xml"]
    groups = re.findall(rb'<col [^>]*hidden="1"[^>]*min="(\d+)" max="(\d+)"', xml)
    folded = {n for first, last in groups for n in range(int(first), int(last) + 1)}
    heads = zip(*values(PLANNER, "Plan")[HEADING_ROW - 2 : HEADING_ROW + 1], strict=True)
    shown = [head for n, head in enumerate(heads, 1) if n not in folded]
    names = [name for _, _, name in shown]
    assert (names[:8], len(names)) == (BASICS, 17)
    assert names[names.index("status") + 1] == "message"
    assert all(label and (hint or name == "status") for label, hint, name in shown)


def test_export_reads_the_examples_and_has_nothing_to_remark(cli):
    outcome = cli("export", PLANNER, "-o", "plans.csv")
    assert "5 lines read = 5 used + 0 left out" in outcome.out
    assert (outcome.status, "Not read" in outcome.out) == (0, False)
    assert_same_plans(records(PLANNER, "Plan", HEADING_ROW)[:5], as_records(read_rows("plans.csv")))


@pytest.mark.parametrize("options", [(), ("--choose-by", "sku")])
def test_fill_ranks_the_catalogues_offers_and_keeps_its_safety_stock(cli, plans, options):
    catalogue = TEMPLATES / "catalogue.csv"
    outcome = cli("fill", PLANNER, "--items", catalogue, *options, "-o", "out.xlsx")
    assert (outcome.status, "Excel" in outcome.out, "(fixed)" in outcome.out) == (0, False, False)
    assert "planned alone" not in outcome.out
    planned = plans(catalogue, "--choose-by", "sku")
    assert_same_plans(plan("out.xlsx"), planned)
    assert len(order_lines("out.xlsx")) == sum(bool(row["order_now"]) for row in planned)


def test_recalc_follows_a_change_through_to_the_orders(cli):
    typed = typed_into(PLANNER, "typed.xlsx", {"on_hand": {0: 0.0}}, heading_row=HEADING_ROW)
    outcome = cli("recalc", typed, "-o", "out.xlsx")
    assert (outcome.status, "Excel" in outcome.out) == (0, False)
    assert [each["Code"] for each in order_lines("out.xlsx")] == [
        "00110",
        "00120",
        "00130",
        "00340",
    ]


def test_more_lines_than_the_orders_sheet_holds_stop_the_orders_command(cli, office):
    due = [[f"P{n}", "", "Acme", 1000, 5, "Net 30", 7, 0] for n in range(301)]
    Path("items.csv").write_text(as_csv([BASICS, *due]), "utf-8")
    assert cli("fill", PLANNER, "--items", "items.csv", "-o", "out.xlsx").status == 0
    assert "More lines are due than fit here" in values("out.xlsx", "Orders")[3][0]
    dated = Path("dated.xlsx").resolve()
    office.edit(
        Path("out.xlsx").resolve(), {str(dated): [["Orders", "type_in", 1, 1, DECEMBER_1ST]]}
    )
    assert "More lines are due than fit here" in cli("orders", dated, "-o", "orders").refusal


@pytest.mark.parametrize("name", ["tables", "calculators"])
def test_a_workbook_with_no_list_of_items_points_to_the_planner(cli, name):
    book, items = TEMPLATES / f"{name}_no_addin.xlsx", TEMPLATES / "catalogue.csv"
    refusal = cli("fill", book, "--items", items, "-o", "out.xlsx").refusal
    assert refusal.endswith("Use --set to change its inputs, or fill planner_no_addin.xlsx.")


def test_a_weekly_review_raises_the_reorder_point_by_a_weeks_sales(cli):
    assert cli("fill", PLANNER, "--set", "review_period=7 days", "-o", "out.xlsx").status == 0
    kettle = plan("out.xlsx")[0]
    assert kettle["reorder_point"] == pytest.approx(1200 * (14 + 7) / 365)
