"""Shapes that were met in published exports, each as a small made-up file."""

import datetime

import openpyxl
import pytest

from tests.support.setups import (
    SETUP,
    both_routes,
    correct,
    draft,
    export_drafted,
    figures,
    planned,
    write_files,
)
from tests.support.workbooks import workbook

pytestmark = pytest.mark.slow

COST = ("--set", "unit_cost=10")


def plan(cli, route, *corrections, **tables):
    return planned(cli, route, write_files(tables), *COST, corrections=corrections)


def sold(run, key, days=5):
    """Each item's units over the days that its file covers."""
    demands = figures(run, "demand", key)
    return {item: round(demand * days / 365, 6) for item, demand in demands.items() if demand}


def roles():
    return {row[1]: row[2] for row in openpyxl.load_workbook(SETUP)["Columns"].values}


def test_a_translated_order_date_dates_the_sales(cli):
    sales = "ProduktID,Menge,Bestelldatum; A,2,13.01.2025; B,3,14.01.2025; A,4,17.01.2025"
    assert sold(plan(cli, "setup", sales=sales), "ProduktID") == {"A": 6, "B": 3}


@both_routes
def test_a_listing_that_was_renamed_is_one_item(cli, route):
    sales = """Sale Date,Item Name,Quantity,Listing ID,SKU;
        2025-01-13,Cat sticker,2,801,; 2025-01-14,Dog,3,802,; 2025-01-17,Cute cat sticker,4,801,"""
    assert sold(plan(cli, route, sales=sales), "Listing ID") == {"801": 6, "802": 3}


@both_routes
def test_the_last_sales_of_a_dwindling_shop_are_not_mistyped_dates(cli, route):
    days = [*range(100), 112, 135, 175, 245]
    lines = (f"{datetime.date(2025, 1, 1) + datetime.timedelta(day)},A,1" for day in days)
    run = plan(cli, route, sales=";".join(["Date,SKU,Qty sold", *lines]))
    assert sold(run, "SKU", 246) == {"A": 104}


def test_lines_with_no_price_are_named_and_can_be_left_out(cli):
    sales = """Date,SKU,Quantity,Unit price;
        2025-01-13,A,90,20; 2025-01-14,A,-10,20; 2025-01-15,A,-30,0; 2025-01-17,B,40,20"""
    run = plan(cli, "flags", sales=sales)
    assert sold(run, "SKU") == {"A": 50, "B": 40}
    assert "is 0 on 1 line, which may be stock corrections" in run.out + run.err
    run = plan(cli, "setup", ("Values", "0", "Counts as", 0), sales=sales)
    assert sold(run, "SKU") == {"A": 80, "B": 40}


@both_routes
def test_stock_in_all_plants_joins_sales_from_all_plants(cli, route):
    issues = """Material,Plant,Movement Type,Posting Date,Material Document,Quantity;
        M1,P1,261,2025-01-13,1,-2; M1,P2,261,2025-01-14,2,-3; M2,P1,261,2025-01-17,3,-4"""
    stock = "Material,Plant,Unrestricted; M1,P1,5; M1,P2,6; M2,P2,7"
    run = plan(cli, route, MB51=issues, MB52=stock)
    assert figures(run, "on_hand", "Material") == {"M1": 11, "M2": 7}


ORDERS = """Name,Created at,Lineitem quantity,Lineitem price,Lineitem compare at price,Lineitem sku;
    #1,2025-01-13,2,20,25,A; #2,2025-01-14,3,20,25,B; #3,2025-01-17,4,20,25,A"""


def test_a_product_lists_handle_is_no_order_number(cli):
    products = """Handle,Title,Option1 Value,Variant SKU,Variant Price,Variant Inventory Policy,\
        Cost per item; mug,Mug,Red,A,20,deny,7; mug,,Blue,B,20,deny,8"""
    run = plan(cli, "flags", orders=ORDERS, products=products)
    assert figures(run, "unit_cost", "Lineitem sku") == {"A": 7, "B": 8}


def test_a_compare_at_price_is_not_proposed_as_the_cost(cli):
    draft(cli, *write_files({"orders": ORDERS}))
    assert "unit_cost" not in roles().values()


@both_routes
def test_an_item_may_stand_above_its_lines(cli, route):
    sales = """Type,Date,Num,Memo,Name,Qty,Sales Price,Amount; Parts,,,,,,,; A1 (Mug),,,,,,,;
        Invoice,01/13/2025,1,Mug,X,2,20,40; Invoice,01/17/2025,2,Gift,Y,4,20,80;
        Total A1 (Mug),,,,,6,,120; B2 (Cup),,,,,,,; Invoice,01/14/2025,3,Gift,X,3,20,60;
        Total B2 (Cup),,,,,3,,60; TOTAL,,,,,9,,180"""
    assert sold(plan(cli, route, sales=sales), "(group heading)") == {"A1 (Mug)": 6, "B2 (Cup)": 3}


@both_routes
def test_a_date_may_stand_above_its_lines(cli, route):
    sales = """Item no,Item name,Qty; 01/13/2025,,; A,Tea,2; B,Coffee,3;
        01/17/2025,,; A,Tea,4; B,Coffee,1"""
    run = plan(cli, route, sales=sales)
    assert sold(run, "Item no") == {"A": 6, "B": 4}
    assert "6 lines read = 4 used + 2 left out" in run.out


@both_routes
def test_a_code_in_brackets_is_one_item_under_any_name(cli, route):
    sales = """Date,Description,Quantity; 2025-01-13,[A1] Mug,2; 2025-01-14,[A1] Mug (gift),1;
        2025-01-15,[B2] Cup,3; 2025-01-17,[A1] Mug,4"""
    assert sold(plan(cli, route, sales=sales), "Description") == {"[A1] Mug": 7, "[B2] Cup": 3}


def test_a_tag_in_brackets_is_no_code(cli):
    sales = """Date,Description,Quantity; 2025-01-13,[NEW] Mug,2; 2025-01-14,[NEW] Jug,1;
        2025-01-15,Cup,3; 2025-01-17,[NEW] Mug,4"""
    assert len(plan(cli, "flags", sales=sales).rows) == 3


def test_lines_with_no_quantity_keep_their_item_and_a_dine_in_is_no_receipt(cli):
    sales = """date,item_name,transaction_type,customer_id; 2025-01-13,Tea,Dine-in,501;
        2025-01-14,Tea,Takeout,777; 2025-01-15,Latte,Dine-in,640; 2025-01-17,Tea,Dine-in,501"""
    assert plan(cli, "setup", sales=sales).status == 2
    correct(("Values", "Dine-in", "Counts as", 1), ("Values", "Takeout", "Counts as", 1))
    assert sold(export_drafted(cli), "item_name") == {"Tea": 3, "Latte": 1}


def test_a_column_for_each_item_may_end_in_totals(cli):
    items = ["Tea", "Cola", "Bun", "Pie", "Soup", "Wrap", "Cake", "Roll"]
    days = (f"2025-01-{day},1,2,3,4,5,6,7,8,36,720" for day in range(13, 18))
    sales = ";".join([f"Date,{','.join(items)},Units sold,Revenue", *days])
    run = plan(cli, "setup", sales=sales)
    assert sold(run, "Date") == {item: 5 * n for n, item in enumerate(items, 1)}


def test_a_name_with_several_codes_stops_the_run(cli):
    pairs = ["T01,Tomato", "T02,Tomato", "P01,Penne"] * 3
    lines = (f"2025-01-{13 + n},{pair},2" for n, pair in enumerate(pairs))
    run = plan(cli, "flags", sales=";".join(["Date,Description,Product,Qty", *lines]))
    assert run.status == 2
    assert 'several codes under "Description"' in run.err
    assert "xl-tradecredit setup" in run.err


def monthly_report(name, months):
    """As 1C writes it: each month is merged over its columns, and some cells over empty ones."""
    rows = [
        [None, *(cell for month in months for cell in (month, None, None, None))],
        ["Артикул", *["Количество", "Выручка", None, None] * len(months)],
        *(
            [item, *[units, units * 20.5, None, None] * len(months)]
            for item, units in (("A", 2), ("B", 3), ("C", 4), ("Итого", 9))
        ),
    ]
    path = workbook(name=name, Sheet1=rows)
    book = openpyxl.load_workbook(path)
    for left in range(2, 4 * len(months), 4):
        book.active.merge_cells(None, 1, left, 1, left + 3)
        book.active.merge_cells(None, 2, left + 1, 2, left + 3)
    book.save(path)
    return path


@pytest.mark.parametrize("months", [["Июнь 2025 г."], ["Июнь 2025 г.", "Июль 2025 г."]])
def test_russian_months_under_merged_headings(cli, months):
    stock = write_files({"Остатки": "Артикул,В наличии,Расход; A,5,1; B,6,1; C,7,1"})
    run = planned(cli, "setup", [monthly_report("Продажи.xlsx", months), *stock], *COST)
    assert figures(run, "demand", "Артикул") == {"A": 24, "B": 36, "C": 48}
    assert figures(run, "on_hand", "Артикул") == {"A": 5, "B": 6, "C": 7}
    assert not {*months} & roles().keys()
    assert not any(row[-1] for row in list(openpyxl.load_workbook(SETUP)["Columns"].values)[1:])
