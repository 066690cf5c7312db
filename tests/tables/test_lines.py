"""Lines are added up only where the file shows that they are sales, and for how long."""

import datetime as dt
from pathlib import Path

import pytest

from tests.support.history import COSTS, LIST, MONTHS, ORDERS, figures, pasted, sales
from tests.support.workbooks import as_csv, records, workbook

pytestmark = pytest.mark.slow

SET = (*COSTS, "--set", "unit_cost=10")
TITLES, *SOLD = sales(titles=("Date", "Part", "Qty"))


def mixed(titles, on_a_sale, on_another):
    others = [[f"{date[:8]}02", part, 500, *on_another] for date, part, _ in SOLD]
    return as_csv([[*TITLES, *titles], *([*line, *on_a_sale] for line in SOLD), *others])


@pytest.mark.parametrize(
    "text",
    [
        mixed(["Type"], ["Sale"], ["Receipt"]),
        mixed(["Reason"], ["Customer order"], ["Supplier delivery"]),
        mixed(["Tipo"], ["Salida"], ["Entrada"]),
        mixed(["Sign"], ["-"], ["+"]),
        mixed(["Type"], ["Invoice"], ["Sales Order"]),
        mixed(["Notes"], [None], ["Restock"]),
        mixed(["Cancelled"], ["No"], ["Yes"]),
        mixed(["Customer", "Supplier"], ["Shop", None], [None, "North"]),
        mixed(["Type", "Channel"], ["Sale", "Web"], ["Receipt", "Supplier"]),
    ],
)
def test_what_is_no_sale_is_left_out_under_any_heading(export, text):
    assert export(text, *SET).quantities == ORDERS


@pytest.mark.parametrize(
    ("title", "sale", "other"),
    [
        ("Dir", "O", "I"),
        ("MvT", 601, 101),
        ("Type", "Myynti", "Osto"),
        ("BWART", 601, 101),
        ("Side", "Cr", "Dr"),
    ],
)
def test_kinds_that_are_not_understood_are_asked_about(export, title, sale, other):
    text = mixed([title], [sale], [other])
    assert f"--map {sale}=___ --map {other}=___" in export(text, *SET).refusal
    answers = "--map", f"{sale}=sale", "--map", f"{other}=ignore"
    assert export(text, *SET, *answers).quantities == ORDERS


def test_an_items_own_type_is_no_kind_of_line(export):
    rows = [[*TITLES, "Type"], *([*line, line[1][0]] for line in SOLD)]
    assert export(as_csv(rows), *SET).quantities == ORDERS


def test_counts_of_stock_are_not_sales(export):
    assert "mentions stock" in export(workbook(Stock=[TITLES, *SOLD]), *SET).refusal
    assert "no column gives demand" in export(workbook(LIST, Stock=[TITLES, *SOLD]), *COSTS).refusal


def test_a_command_that_would_read_money_as_units_has_a_gap(export):
    rows = [["Date", "Part", "Amount"], *([*line[:2], line[2] * 9.99] for line in SOLD)]
    assert "--map Amount=___" in export(as_csv(rows), *SET).refusal


def test_a_lines_total_cost_is_divided_by_its_units(export):
    rows = [[*TITLES, "Cost"], *([*line, 10 * line[2]] for line in SOLD)]
    assert export(as_csv(rows), *COSTS).quantities == ORDERS


def test_a_zero_on_the_latest_line_hides_no_lead_time(export):
    rows = [[*TITLES, "Lead time"], *([*line, 73 * ("-03-" in line[0])] for line in SOLD)]
    assert figures(export(as_csv(rows), *SET), "reorder_point") == pytest.approx([240, 720])


def test_a_customers_terms_are_not_the_suppliers(export):
    rows = [[*TITLES, "Customer", "Terms"], *([*line, "Shop", "Net 60"] for line in SOLD)]
    run = export(as_csv(rows), *SET, "--set", "interest_earned=10%")
    assert (run.quantities, "pay_by_day" in run.rows[0]) == (ORDERS, False)


def test_lines_that_total_the_others_are_no_item(export):
    pairs = zip(SOLD[::2], SOLD[1::2], strict=True)
    totals = [[hinge[0], "All items", hinge[2] + latch[2]] for hinge, latch in pairs]
    assert export(as_csv([TITLES, *totals, *SOLD]), *SET).quantities == ORDERS


def test_names_that_differ_by_a_dash_are_pointed_out(export):
    rows = [TITLES, *SOLD, ["2025-03-15", "Hin-ge", 5]]
    assert '"hinge" and "hin-ge"' in export(as_csv(rows), *SET).out


@pytest.mark.parametrize(
    ("title", "date"),
    [
        ("When", lambda month: f"15/{month:02}/25"),
        ("Posted", lambda month: 45658 + round(30.4 * month) - 15),
        ("Date", lambda month: f"Mon 15 {MONTHS[month - 1]} 2025"),
        ("Mon", lambda month: month),
    ],
)
def test_dates_go_by_more_spellings(export, title, date):
    assert export(as_csv(sales(date, (title, "Part", "Demand"))), *SET).quantities == ORDERS


@pytest.mark.parametrize("beside_a_list", [False, True])
def test_lines_with_no_date_are_added_up_over_the_time_that_the_user_gives(
    cli, export, beside_a_list
):
    rows = [["Part", "Units sold"], *(line[1:] for line in SOLD)]
    book = workbook(LIST, Sales=rows) if beside_a_list else workbook(rows)
    command = [each.replace("___", "6") for each in pasted(export(book, *COSTS))]
    assert figures(cli(*command), "demand") == [2400, 7200]


def test_rows_for_each_warehouse_are_planned_apart_unless_grouped(export):
    text = "Part,Warehouse,Usage\nHinge,N,600\nHinge,S,600\nLatch,N,3600\n"
    apart = export(text, *SET)
    assert apart.quantities == [173.205, 173.205, ORDERS[1]]
    assert '"Hinge" is on 2 rows' in apart.out
    assert export(text, *SET, "--map", "Part=group").quantities == ORDERS


def test_a_line_has_the_date_and_the_status_of_its_order(export):
    lines = [["Order no", "Part", "Qty"], *([n, *line[1:]] for n, line in enumerate(SOLD))]
    orders = [
        ["Order no", "Date", "Status"],
        *([n, line[0], "Sent"] for n, line in enumerate(SOLD)),
    ]
    lines += [[98, "Hinge", 500], [99, "Hinge", 500]]
    orders += [[98, "2025-03-15", "Cancelled"]]
    run = export(workbook(LIST, Details=lines, Orders=orders), *COSTS)
    assert run.quantities == ORDERS
    assert "1 not found in Orders!A1" in run.out
    for name, rows in (("lines.csv", lines), ("orders.csv", orders)):
        Path(name).write_text(as_csv(rows))
    joins = "--join", "lines.csv", "--join", "orders.csv"
    assert export(as_csv(LIST), *COSTS, *joins).quantities == ORDERS


def test_returns_subtract_and_purchases_do_not_count_from_any_file(export):
    back = [TITLES, ["2025-03-15", "Hinge", 200]]
    for name, rows in (("returns", back), ("sales", [TITLES, *SOLD]), ("purchases", back)):
        Path(f"{name}.csv").write_text(as_csv(rows))
    joins = ("--join", "returns.csv", "--join", "sales.csv", "--join", "purchases.csv")
    assert figures(export(as_csv(LIST), *COSTS, *joins[:4]), "demand") == [1000, 3600]
    assert "--join purchases.csv supplies nothing" in export(as_csv(LIST), *COSTS, *joins).refusal
    book = workbook(LIST, Sales=[TITLES, *SOLD], Returns=back, Purchases=back)
    run = export(book, *COSTS)
    assert figures(run, "demand") == [1000, 3600]
    assert 'Purchases!A1: these lines, with "Qty", are not read.' in run.out


def test_an_accent_is_one_letter_however_it_is_encoded(export):
    names = ["Caf\u00e9", "Cafe\u0301"]
    rows = [TITLES, *([date, names[n % 2], units] for n, (date, _, units) in enumerate(SOLD))]
    assert figures(export(as_csv(rows), *SET), "demand") == [4800]


def test_a_line_with_no_quantity_is_pointed_out(export):
    run = export(as_csv([TITLES, *SOLD, ["2025-03-15", "Hinge", None]]), *SET)
    assert run.quantities == ORDERS
    assert '"Qty" is empty on 1 line, as Row 26, column C' in run.out


@pytest.mark.parametrize(("items", "cell", "demand"), [(1, None, 1200), (5, 0, 1200), (1, 0, 600)])
def test_last_months_with_no_sales_are_yet_to_come_if_empty_or_so_for_many(
    export, items, cell, demand
):
    figures_of_one = [100] * 6 + [cell] * 6
    names = [f"Part {letter}" for letter in "ABCDE"[:items]]
    lines = [[*each, name] for name in names for each in zip(MONTHS, figures_of_one, strict=True)]
    for rows in (
        [["Month", "Units sold", "Part"], *lines],
        [["Part", *MONTHS], *([name, *figures_of_one] for name in names)],
    ):
        assert figures(export(as_csv(rows), *SET), "demand") == [demand] * items


def test_a_lines_cost_with_a_fee_on_top_is_a_total_too(export):
    rows = [[*TITLES, "Cost"], *([*line, 100 + 10 * line[2]] for line in SOLD)]
    assert figures(export(as_csv(rows), *COSTS), "Cost") == pytest.approx([11, 10 + 1 / 3])


def test_a_price_that_rises_with_demand_is_no_total(export):
    rows = [[*TITLES, "Price"], *([*line, 15 + line[2] / 100] for line in SOLD)]
    assert figures(export(as_csv(rows), *SET), "Price") == [15.8, 17.95]


@pytest.mark.parametrize("titles", [["Product", "Size"], ["Shape", "Taste"]])
def test_an_item_may_take_two_columns_to_name(export, titles):
    lines = ([month, a, b, 100] for month in MONTHS for a in ("Cup", "Tub") for b in ("S", "L"))
    run = export(as_csv([["Month", *titles, "Qty"], *lines]), *SET)
    assert figures(run, "demand") == [1200] * 4


def test_months_that_excel_took_for_days_are_months(export):
    days = [f"2025-{month:02}-{24 + (month < 7)}" for month in [*range(7, 13), *range(1, 7)]]
    older = [f"2025-{month:02}-24" for month in range(1, 7)]
    rows = [["Part", *older, *days], ["Hinge", *[5] * 6, *[100] * 12]]
    assert figures(export(as_csv(rows), *SET), "demand") == [1200]


def test_fill_keeps_order_quantities_that_belong_to_single_lines(cli):
    titles = ["Date", "Part", "Units sold", "Order quantity", "annual_cost"]
    book = workbook([titles, *([*line, 7] for line in SOLD)])
    assert cli("fill", book, "-o", "out.xlsx", *SET).status == 0
    assert {row["Order quantity"] for row in records("out.xlsx")} == {7}
    Path("new.csv").write_text("Part,Demand\nBolt,5\n")
    assert "dated lines" in cli("fill", book, "--items", "new.csv", "-o", "new.xlsx").refusal


def test_fill_counts_the_lines_on_other_sheets(cli):
    book = workbook([[*TITLES, "order_quantity"], *SOLD[:12]], More=[TITLES, *SOLD[12:]])
    assert cli("fill", book, "-o", "out.xlsx", *SET).status == 0
    assert [round(row["order_quantity"], 3) for row in records("out.xlsx")[:2]] == ORDERS


def test_lines_every_second_week_stand_for_two_weeks(export):
    days = (dt.date(2025, 1, 6) + dt.timedelta(14 * n) for n in range(4))
    run = export(as_csv([TITLES, *([day, "Hinge", 28] for day in days)]), *SET)
    assert figures(run, "demand") == [730]


def test_lines_that_two_exports_share_count_once(export):
    for name, lines in (("early.csv", SOLD[:16]), ("late.csv", SOLD[10:])):
        Path(name).write_text(as_csv([TITLES, *lines]))
    run = export(as_csv(LIST), *COSTS, "--join", "early.csv", "--join", "late.csv")
    assert run.quantities == ORDERS
    assert "6 where late.csv!A1 repeats early.csv!A1" in run.out


@pytest.mark.parametrize(
    ("names", "demand"), [(("North", "South"), [1800, 5400]), (("Raw", "Cleaned"), [600, 1800])]
)
def test_the_refusals_command_adds_up_stores_and_picks_a_cleaned_copy(cli, export, names, demand):
    halves = [[*line[:2], line[2] / 2] for line in SOLD]
    book = workbook(LIST, **{names[0]: [TITLES, *SOLD], names[1]: [TITLES, *halves]})
    assert figures(cli(*pasted(export(book, *COSTS))), "demand") == pytest.approx(demand)


def test_spellings_of_one_measure_are_one_measure(export):
    rows = [[*TITLES, "Unit"], *([*line, ("kg", "Kgs")[n % 3 > 0]] for n, line in enumerate(SOLD))]
    assert export(as_csv(rows), *SET).quantities == ORDERS
