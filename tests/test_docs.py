import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from scripts.build_docs import PAGES, build
from tests.support.workbooks import ROOT, TEMPLATES, records, values, workbook
from xl_tradecredit.excel.functions import FUNCTIONS


def text(name):
    return (ROOT / name).read_text("utf-8")


def commands(page):
    return [
        shlex.split(line)
        for line in re.findall(
            r"xl-tradecredit (.+)", "".join(re.findall(r"(?s)```sh(.*?)```", page))
        )
    ]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_generated_blocks_are_up_to_date(page):
    assert text(page) == build(page), "Run: python -m scripts.build_docs"


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_examples_give_what_they_show(page):
    failed, tried = doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8")
    assert tried
    assert not failed


def test_each_formula_has_an_example_that_gives_what_it_shows(cli):
    examples = dict(re.findall(r"\| `(=.+)` \| (.+) \|", text("docs/formulas.md")))
    assert set(re.findall(r"TC_\w+", "".join(examples))) == set(FUNCTIONS)
    cli("recalc", workbook([[formula] for formula in examples]), "-o", "out.xlsx")
    assert [round(cell, 3) for (cell,) in values("out.xlsx")] == list(map(float, examples.values()))


def test_the_commands_shown_work(cli):
    shutil.copytree(TEMPLATES, "workbooks")
    workbook([["demand", "unit_cost"], [100, 5]], "items.xlsx")
    shown = commands(text("README.md") + text("docs/commands.md"))
    assert [cli(*command).status for command in shown] == [0] * 5


def test_the_guides_quotes_give_its_table_and_its_advice(cli):
    guide = text("docs/guide.md")
    Path("quotes.csv").write_text(re.search(r"(?s)```csv\n(.*?)```", guide)[1])
    cli(*commands(guide)[0])
    plan = records("report.xlsx", "Plan")
    names = re.search(r"\| supplier \| rank \|(.*)\|", guide)[1].replace("|", "").split()
    for row in plan:
        figures = "".join(f" {row[name]:,.2f} |" if row[name] != "" else " |" for name in names)
        assert f"| {row['supplier']} | {row['rank']:.0f} |{figures}" in guide
    assert f"> {plan[1]['advice']}\n" in guide


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(r"(?m)^python3 .*pytest$", text("README.md"))
    assert text(".ci/run").endswith(f"{command}\n")
