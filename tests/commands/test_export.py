import datetime
import os
from pathlib import Path

import pytest

from tests.support.items import EXAMPLES
from tests.support.workbooks import (
    EOQS,
    HEADINGS,
    ITEMS,
    KETTLE,
    TEMPLATES,
    TOASTER,
    as_csv,
    outside,
    records,
    values,
    workbook,
)
from xl_tradecredit.commands import export as export_command

CATALOGUE = TEMPLATES / "catalogue.csv"
RATES = ("--set=order_cost=50", "--set=interest_earned=5%", "--set=interest_charged=12%")


def test_a_real_catalogue_is_planned(cli):
    items = outside("wide_world_importers.csv")
    run = cli("export", items, "-o", "report.xlsx", *RATES, "--set", "holding_rate=15%")
    assert run.status == 0
    assert run.out.startswith("Planned 227 items. Total annual_cost 101,558.76.")
    plan = records("report.xlsx", "Plan")
    assert round(plan[0]["order_quantity"], 3) == 261.174
    assert [row["status"] for row in records("report.xlsx", "Needs attention")] == ["warning"] * 4


def test_a_vendors_limits_are_kept_with_no_map(export):
    rows = export(outside("adventure_works.csv"), *RATES, "--set", "holding_rate=25%").rows
    planned = [row for row in rows if row["status"] != "error"]
    assert (len(rows), len(planned)) == (265, 263)
    for row in planned:
        assert (
            float(row["MinOrderQty"]) <= float(row["order_quantity"]) <= float(row["MaxOrderQty"])
        )


def test_the_input_comes_first_and_unchanged_then_the_answer(export):
    run = export(as_csv([["code", *HEADINGS, "note"], ["00042", *KETTLE, '" a, ""b"" "']]))
    (row,) = run.rows
    assert list(row)[:9] == ["code", *HEADINGS, "note", "order_quantity", "cycle_days"]
    assert (row["code"], row["note"]) == ("00042", ' a, "b" ')
    assert float(row["order_quantity"]) == pytest.approx(30_000**0.5, rel=1e-15)


def test_a_bad_row_affects_no_other(export):
    run = export(workbook([HEADINGS, KETTLE, ["Blender", "lots", 50, 20, 4], TOASTER]))
    assert (run.status, run.quantities) == (1, [EOQS[0], None, EOQS[1]])
    assert run.out.startswith("Planned 2 of 3 items.")
    assert 'Items!B3: demand "lots" is not understood. Write a number.' in run.out


def test_models_mix_in_one_table(export):
    names = list(dict.fromkeys(name for item in EXAMPLES.values() for name in item))
    text = as_csv([names, *([item.get(name) for name in names] for item in EXAMPLES.values())])
    rows = export(text, "--discriminants").rows
    assert [row["model"] for row in rows] == list(EXAMPLES)
    assert [bool(row["margin"]) for row in rows] == [name == "two_stage" for name in EXAMPLES]
    assert export(text, "--method", "paper").quantities[0] == 109.109
    assert export(text).quantities[0] == 150


@pytest.mark.parametrize("text", ["=1+1", "+1+1", "-1+1", "@SUM(A1)"])
def test_text_that_looks_like_a_formula_is_marked_as_text_in_csv(export, text):
    (row,) = export(as_csv([[text, *HEADINGS[1:]], [text, *KETTLE[1:]]])).rows
    assert row[f"'{text}"] == f"'{text}"


def test_a_column_that_shares_a_results_name_is_kept(export):
    (row,) = export(as_csv([[*HEADINGS, "status", "order_quantity"], [*KETTLE, "new", 99]])).rows
    assert (row["status (input)"], row["order_quantity (input)"]) == ("new", "99")
    assert row["status"] == "ok"


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_exporting_our_own_report_gives_the_same_plan(cli, export, suffix):
    first = export(CATALOGUE, "--choose-by", "sku").rows
    cli("export", CATALOGUE, "-o", f"first{suffix}", "--choose-by", "sku")
    again = export(Path(f"first{suffix}"), *["--choose-by", "sku"] * (suffix == ".csv")).rows
    assert again == first


def test_an_xlsx_report_carries_its_settings_and_the_users_columns_along(cli, export):
    rows = [[*HEADINGS[:4], "status", "since"], [*KETTLE[:4], "new", datetime.date(2024, 3, 1)]]
    settings = ["--set=holding_rate=20%", "--set=credit_period=45d", "--set=interest_earned=4%"]
    cli("export", workbook(rows), "-o", "first.xlsx", *settings)
    assert export(Path("first.xlsx")).rows == export(workbook(rows), *settings).rows


def test_totals_count_only_the_chosen_offers(export):
    run = export(CATALOGUE, "--choose-by", "sku")
    total = sum(float(row["annual_cost"]) for row in run.rows if row["rank"] == "1")
    assert run.out.startswith(f"Planned 14 offers, and chose 11. Total annual_cost {total:,.2f}.")


def test_a_missing_column_is_one_line_with_the_fix(export):
    refusal = export(as_csv([row[:2] + row[3:] for row in ITEMS])).refusal
    assert "no column gives order_cost" in refusal
    assert "--set order_cost=VALUE" in refusal


@pytest.mark.parametrize(
    ("target", "says"),
    [("book.xlsx", "it is an input"), ("no/r.csv", "no folder"), ("r.pdf", ".xlsx or .csv")],
)
def test_an_output_that_cannot_be_is_refused(cli, target, says):
    before = workbook(ITEMS).read_bytes()
    assert says in cli("export", "book.xlsx", "-o", target).refusal
    assert Path("book.xlsx").read_bytes() == before


def test_a_report_that_is_open_is_left_as_it_is(export, monkeypatch):
    def locked(*_):
        raise PermissionError

    Path("report.csv").write_text("old")
    monkeypatch.setattr(os, "replace", locked)
    assert "it is open in another program" in export(as_csv(ITEMS)).refusal
    assert sorted(os.listdir()) == ["items.csv", "report.csv"]
    assert Path("report.csv").read_text() == "old"


def test_ctrl_c_leaves_no_partial_file(export, monkeypatch):
    def interrupted(stream, *_):
        stream.write(b"half")
        raise KeyboardInterrupt

    monkeypatch.setattr(export_command, "write_csv", interrupted)
    assert export(as_csv(ITEMS)).status == 130
    assert os.listdir() == ["items.csv"]


STOCKED = "sku,demand,unit_cost,lead_time_days,on_hand,demand_sd\nA,1200,20,14,10,130\n"
COSTS = ("--set", "order_cost=50", "--set", "holding_rate=20%")


def test_orders_with_no_safety_stock_are_warned_of_wherever_a_buyer_looks(cli):
    Path("items.csv").write_text(STOCKED, "utf-8")
    printed = cli("export", "items.csv", "-o", "report.xlsx", *COSTS).out
    assert "Warning: no safety stock is kept" in printed.partition("Read:")[0]
    assert values("report.xlsx", "Summary")[2][0].startswith("Warning: no safety stock is kept")
    assert "read the 1 warning on the Summary sheet" in values("report.xlsx", "Orders")[2][0]


def test_a_live_report_has_the_warnings_about_the_whole_plan_too(cli):
    Path("items.csv").write_text(STOCKED, "utf-8")
    cli("export", "items.csv", "-o", "report.xlsx", "--live", *COSTS)
    assert values("report.xlsx", "Summary")[3][0].startswith("Warning: no safety stock is kept")


@pytest.mark.parametrize("setting", ["service_level=95%", "safety_factor=2", "safety_stock=0"])
def test_any_choice_of_safety_stock_ends_that_warning(export, setting):
    run = export(STOCKED, *COSTS, "--set", setting)
    assert (run.status, "Warning" in run.out) == (0, False)


def test_a_problem_on_the_terminal_names_its_item(export):
    assert "Correct it. (Nut)" in export(f"{STOCKED}Nut,-5,20,14,10,1\n", *COSTS).out
