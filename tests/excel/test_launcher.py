"""The launcher's VBA, executed by an interpreter, with a stand-in for xlwings' DLL."""

import pytest
from pyopenvba.interpreter._values import VBAErrorValue

from tests.support import vba
from tests.support.vba import Dll, Server, Thing
from xl_tradecredit.excel.addin.launch import Launch

pytestmark = pytest.mark.slow

VALUE = VBAErrorValue(2015)
CALL, MESSAGE = 'TC_TERMS("Net 60")', 'TC_TERMS("Net 60", "message")'
NO_PROCESS = "Could not create Python process.\nError message: Access denied.\r\n\nCommand: x"
NO_NUMPY = "ModuleNotFoundError: No module named 'numpy'\n    import numpy"


def test_one_python_serves_every_workbook_and_no_sheet_changes_it():
    dll = Dll()
    excel = vba.excel(dll=dll)
    excel.add_module('Sub NameTheSheet()\nActiveSheet.Name = "tradecredit.conf"\nEnd Sub')
    for _ in range(2):
        excel.add_workbook()
        excel.run("NameTheSheet")
        excel.sheet().set_value("A1", "Interpreter_Win")
        excel.sheet().set_value("B1", "other.exe")
        assert excel.evaluate(CALL) == 60
    assert (len(dll.loaded), dll.started) == (1, [f"{Launch.of_this_python().command} 0"])


@pytest.mark.parametrize(
    ("server", "says"),
    [
        (NO_PROCESS, "(Could not create Python process: Access denied)"),
        (Server(lambda *_: NO_NUMPY), "(ModuleNotFoundError: No module named 'numpy')"),
    ],
)
def test_a_failed_start_is_tried_once_and_message_gives_its_reason(server, says):
    dll = Dll(server)
    excel = vba.excel(dll=dll)
    assert excel.evaluate(CALL) == VALUE
    dll.running = None
    assert [excel.evaluate(CALL) for _ in range(20)] == [VALUE] * 20
    assert len(dll.started) == 1
    for words in (says, "addin status", "TradeCreditRestart"):
        assert words in excel.evaluate(MESSAGE)
    assert not excel.dialogs


def test_a_dll_that_does_not_load_is_never_called():
    dll = Dll()
    dll.is_there = False
    excel = vba.excel(dll=dll)
    assert ".dll is missing or blocked" in excel.evaluate(MESSAGE)
    excel.run("TradeCreditRestart")
    assert (len(dll.loaded), dll.started) == (2, [])


def test_only_the_argument_that_names_results_can_ask_for_the_message():
    excel = vba.excel(dll=Dll(NO_PROCESS))
    excel.sheet().set_value("A2", "Message")
    assert "Access denied" in excel.evaluate('TC_PLAN(1, "advice,message")')
    assert "Access denied" in excel.evaluate('TC_PLAN(1, Range("A1:A2"))')
    assert excel.evaluate('TC_PLAN(Range("A1:A2"))') == VALUE
    assert excel.evaluate('TC_TERMS("message")') == VALUE


def test_a_call_that_fails_in_a_sound_python_affects_no_other():
    excel = vba.excel(dll=Dll(Server(lambda _, given: "MemoryError" * (given[0] == "Net 60"))))
    assert excel.evaluate(MESSAGE) == "MemoryError"
    assert excel.evaluate('TC_TERMS("Net 45")') == 45


def test_a_restart_replaces_a_running_python():
    dll = Dll()
    excel = vba.excel(Thing(Workbooks=[], CalculateFull=lambda: None), dll)
    excel.evaluate(CALL)
    excel.run("TradeCreditRestart")
    assert len(set(dll.started)) == 2
