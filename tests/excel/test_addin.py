import platform
import re
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from tests.support import vba, xml_rules
from tests.support.workbooks import values
from xl_tradecredit.excel.addin import build
from xl_tradecredit.excel.functions import FUNCTIONS

# The reserved identifiers of [MS-VBAL], 3.3.5.2.
RESERVED = """
abs addressof and any array as attribute boolean byref byte byval call case cbool cbyte
ccur cdate cdbl cdec cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar
cverr date debug decimal declare dim do doevents double each else elseif empty end endif enum eqv
erase event exit false fix for friend function get global gosub goto if imp implements in input
inputb int integer is lbound len lenb let like lineinput lock long longlong longptr loop lset me mod
new next not nothing null on open option optional or paramarray preserve print private pset public
put raiseevent redim rem resume return rset scale seek select set sgn shared single spc static stop
string sub tab then to true type typeof ubound unlock until variant wend while with withevents write
xor"""
INSTALLED = Path("Roaming/Microsoft/Excel/XLSTART/tradecredit.xlam")


def ours():
    return {n: source for n, source in vba.modules().items() if n.startswith(("Trade", "This"))}


def procedures(source):
    return re.findall(r"(?im)^(?:Public )?(?:Function|Sub|Const) (\w+)", source)


@pytest.fixture
def windows(cli, monkeypatch, tmp_path):
    """A made-up Windows profile, and a virtual environment in it."""
    python = tmp_path / "venv" / "Scripts" / "python.exe"
    python.parent.mkdir(parents=True)
    python.touch()
    python.parents[1].joinpath(f"xlwings64-{version('xlwings')}.dll").touch()
    monkeypatch.setattr(platform, "system", lambda: "Windows")
    monkeypatch.setattr(sys, "executable", str(python))
    monkeypatch.setenv("APPDATA", str(tmp_path / "Roaming"))
    return python


def test_the_add_in_points_at_this_python_and_this_xlwings(cli):
    assert cli("addin", "build", "ours.xlam").status == 0
    xml_rules.check("ours.xlam")
    settings = dict(
        row[:2] for row in values(Path("ours.xlam").rename("a.xlsm"), "tradecredit.conf")
    )
    assert settings["Interpreter_Win"] == sys.executable
    assert f"xlwings64-{version('xlwings')}.dll" in vba.modules()["xlwings"]
    assert 'PROJECT_NAME As String = "tradecredit"' in vba.modules()["xlwings"]


def test_only_the_formulas_are_public_so_the_stock_add_in_can_stand_beside_it():
    public = [
        name
        for source in vba.modules().values()
        if "Option Private Module" not in source and "VB_Base" not in source
        for name in procedures(source)
    ]
    assert public == list(FUNCTIONS)


def test_no_name_is_declared_twice():
    standard = [source for source in vba.modules().values() if "VB_Base" not in source]
    names = [name for source in standard for name in set(map(str.lower, procedures(source)))]
    assert len(names) == len(set(names))


def test_our_vba_is_within_the_limits_of_the_language():
    for name, source in ours().items():
        assert len(name) <= 31
        assert source.isascii()
        assert max(map(len, source.splitlines())) <= 1023
        assert not re.search(r"(?:.* _\r\n){25}", source)
        assert not re.search("Volatile|MsgBox", source)
        assert not {word.lower() for word in re.findall(r"(\w+)(?:\(\))? As ", source)} & set(
            RESERVED.split()
        )
    for function in FUNCTIONS.values():
        arguments = {name.lower() for name in function.arguments}
        assert len(arguments) == len(function.arguments) <= 60
        assert not arguments & set(RESERVED.split())


def test_install_status_and_uninstall(cli, windows):
    assert "is missing" in cli("addin", "status").out
    assert cli("addin", "install").status == 0
    assert build.recorded(INSTALLED.read_bytes())["Interpreter_Win"] == str(windows)
    assert cli("addin", "status").status == 0
    assert cli("addin", "uninstall").status == 0
    assert not list(INSTALLED.parent.iterdir())
    assert "was not installed" in cli("addin", "uninstall").out


@pytest.mark.parametrize(
    ("spoil", "says"),
    [
        (lambda python, patch: python.unlink(), "Python has moved"),
        (lambda python, patch: patch.setattr(build, "version", lambda _: "9"), "9 is installed"),
        (lambda python, patch: INSTALLED.write_text("?"), "is damaged"),
        (lambda python, patch: next(python.parents[1].glob("*.dll")).unlink(), "dll is not beside"),
    ],
)
def test_status_names_what_is_wrong_and_the_cure(cli, windows, monkeypatch, spoil, says):
    cli("addin", "install")
    spoil(windows, monkeypatch)
    run = cli("addin", "status")
    assert run.status == 1
    assert says in run.out
    assert "install" in run.out


@pytest.mark.parametrize("system", ["Darwin", "Linux"])
def test_elsewhere_install_points_to_the_headless_commands(cli, monkeypatch, system):
    monkeypatch.setattr(platform, "system", lambda: system)
    refusal = cli("addin", "install").refusal
    assert "need Excel for Windows" in refusal
    assert "export, fill or recalc" in refusal
