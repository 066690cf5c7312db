"""Installs, removes and checks the add-in."""

import os
import platform
import sys
from importlib.metadata import version
from pathlib import Path

from ...errors import InputError
from ...files.reading import reading
from ...files.saving import saving
from .build import PROJECT, build, configuration, recorded

_REINSTALL = "Close Excel and run: xl-tradecredit addin install"


def location() -> Path:
    """Excel loads, and by default trusts, whatever is in the user's XLSTART folder."""
    if platform.system() != "Windows":
        raise InputError(
            "xlwings formulas need Excel for Windows. On this system, use "
            "xl-tradecredit export, fill or recalc, which need no Excel."
        )
    roaming = Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming")
    return roaming / "Microsoft" / "Excel" / "XLSTART" / f"{PROJECT}.xlam"


def install() -> Path:
    path, addin = location(), build()
    path.parent.mkdir(parents=True, exist_ok=True)
    with saving(path) as stream:
        stream.write(addin)
    return path


def uninstall() -> Path | None:
    """The file that was removed, if there was one."""
    path = location()
    try:
        path.unlink()
    except FileNotFoundError:
        return None
    except PermissionError:
        raise InputError(f"Cannot remove {path}: Excel has it open. Close Excel first.") from None
    return path


def faults() -> list[str]:
    """What keeps the installed add-in from working, each with its cure."""
    path = location()
    if not path.exists():
        return [f"The add-in is missing from {path.parent}. {_REINSTALL}"]
    try:
        with reading(path):
            built = recorded(path.read_bytes())
    except InputError:
        return [f"The add-in {path} is damaged. {_REINSTALL}"]
    found, now = [], configuration()
    python = Path(built.get("Interpreter_Win", ""))
    if not python.is_file():
        found.append(f"Python has moved: the add-in starts {python}, which is gone.")
    elif python.parent != Path(sys.executable).parent:
        found.append(f"The add-in starts {python}, not this Python, {sys.executable}.")
    for package in ("xlwings", "xl-tradecredit"):
        old, new = (each.get(f"{package} version") for each in (built, now))
        if old != new:
            found.append(f"The add-in was built for {package} {old}, and {new} is installed.")
    return [f"{fault} {_REINSTALL}" for fault in found] + _missing_library()


def _missing_library() -> list[str]:
    """The add-in looks for xlwings' DLL only beside Python, and in the folder above."""
    name, python = f"xlwings64-{version('xlwings')}.dll", Path(sys.executable)
    if any((folder / name).is_file() for folder in python.parents[:2]):
        return []
    return [
        f"{name} is not beside {python}, as happens after pip install --user. "
        "Install xl-tradecredit in a virtual environment, and the add-in from there."
    ]
