"""Turns xlwings' own add-in template into ours."""

import re
import sys
import tempfile
from importlib.metadata import distribution, version
from pathlib import Path

from pyopenvba import ExcelFile

from ... import __version__
from ...errors import InputError
from ...files.package import Package
from ...files.sheet_editor import Editors
from ...files.workbook import Workbook
from ...files.xlsx import read_xlsx
from ...shipped import shipped
from .wrappers import declarations_module, formulas_module

PROJECT = "tradecredit"
_TEMPLATE_SHEET = "_myaddin.conf"


def configuration() -> dict[str, str]:
    """What an add-in built now would record. xlwings reads the first three; `status` the rest."""
    return {
        "Interpreter_Win": sys.executable,
        "UDF Modules": "tradecredit_udfs",
        # Otherwise Python would import whatever lies in the folder of any workbook that is opened.
        "Add_Workbook_To_PYTHONPATH": "false",
        "xlwings version": version("xlwings"),
        "xl-tradecredit version": __version__,
    }


def recorded(addin: bytes) -> dict[str, str]:
    (sheet,) = read_xlsx(Workbook(Package(addin))).sheets
    return {str(name): str(value) for name, value in zip(*sheet.columns[:2], strict=False)}


def build() -> bytes:
    template = Path(str(distribution("xlwings").locate_file("xlwings/quickstart_addin.xlam")))
    package = Package(template.read_bytes())
    _configure(Workbook(package))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"{PROJECT}.xlam")
        with path.open("wb") as stream:
            package.save(stream)
        with ExcelFile(path) as addin:
            _add_our_vba(addin)
            addin.save()
        return path.read_bytes()


def _configure(book: Workbook) -> None:
    (sheet,) = read_xlsx(book).sheets
    names = [name for name in sheet.columns[0] if name]
    with Editors(book) as editors:
        for name, value in configuration().items():
            names += [name] * (name not in names)
            editors[sheet.name].write(names.index(name), 0, name)
            editors[sheet.name].write(names.index(name), 1, value)
    directory = _changed(
        book.package.text(book.part), re.escape(_TEMPLATE_SHEET), f"{PROJECT}.conf"
    )
    book.package.replace(book.part, directory)


def _add_our_vba(addin: ExcelFile) -> None:
    runtime = _changed(addin.get_module("xlwings"), '= "myaddin"', f'= "{PROJECT}"')
    # Private to this project, it neither clashes with the stock add-in nor shows in the wizard.
    runtime = _changed(runtime, r"(?m)^(?=#Const App)", "Option Private Module\r\n")
    addin.set_module("xlwings", runtime)
    project = addin.vba_project()
    project.delete_module("Module1")
    modules = {path.stem: path.read_text("ascii") for path in sorted(shipped("udfs/vba").iterdir())}
    modules |= {"TradeCreditFormulas": formulas_module(), "TradeCreditNames": declarations_module()}
    for name, source in modules.items():
        source = source.replace("\n", "\r\n")
        if name == "ThisWorkbook":
            addin.set_module(name, addin.get_module(name) + source)
        else:
            project.add_module(name, source)


def _changed(text: str, pattern: str, new: str) -> str:
    changed, count = re.subn(pattern, new, text, count=1)
    if not count:
        raise InputError(
            f"The add-in template of xlwings {version('xlwings')} is not as expected. "
            'Run: pip install "xlwings==0.37.8"'
        )
    return changed
