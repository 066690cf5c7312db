import logging
import re
import subprocess
import sys
import threading

import pytest

from tests.support.workbooks import ITEMS, ROOT, as_csv
from xl_tradecredit import __version__
from xl_tradecredit.commands import terminal
from xl_tradecredit.models.catalogue import CARDS
from xl_tradecredit.solver.parameters import PARAMETERS


def process(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "xl_tradecredit", *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)


def test_help_lists_the_models_and_the_parameters_with_units():
    lines = process("--help").stdout.splitlines()
    assert any(line.startswith("  lead_time ") and line.endswith("(days)") for line in lines)
    for name in CARDS:
        assert any(line.startswith(f"  {name}: ") for line in lines)
    for name, parameter in PARAMETERS.items():
        assert any(line.startswith(f"  {name} ") and parameter.unit[:5] in line for line in lines)


@pytest.mark.parametrize(("flag", "says"), [("--help", "usage"), ("--version", __version__)])
def test_help_and_version_load_no_large_library(flag, says):
    run = process(flag)
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert says in run.stdout
    assert "argparse" in loaded
    assert not loaded & {"numpy", "scipy", "openpyxl"}


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_on_a_terminal_and_not_in_a_pipe(export, monkeypatch, is_terminal):
    monkeypatch.setattr(terminal, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    shown = export(as_csv(ITEMS)).err
    assert "Planning 2 items" in shown if is_terminal else shown == ""


def test_a_step_that_reports_nothing_still_shows_its_name_and_the_time(capsys, monkeypatch):
    monkeypatch.setattr(terminal, "_TICK_SECONDS", 0.01)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    shown = threading.Event()
    monkeypatch.setattr(sys.stderr, "flush", shown.set)
    with terminal.progress():
        logging.getLogger("xl_tradecredit.files").info("Sorting")
        monkeypatch.setattr(terminal, "_QUIET_SECONDS", 0)
        assert shown.wait(30)
    assert re.search(r"Sorting\.\.\. \d+ s", capsys.readouterr().err)
