"""addin: install, uninstall, status and build."""

from pathlib import Path

from ..errors import InputError
from ..excel.addin import install
from ..excel.addin.build import build
from ..files.saving import check_target, saving
from .options import Outcome


def addin(action: str, path: Path | None = None) -> Outcome:
    if path:
        if path.suffix.lower() != ".xlam":
            raise InputError(f"Cannot write {path}: an add-in's name ends in .xlam.")
        check_target(path)
        with saving(path) as stream:
            stream.write(build())
        return Outcome([f"Add-in: {path}"])
    if action == "install":
        done, faults = f"Installed {install.install()}", install.faults()
        advice = faults or ["Start Excel afresh to use the TC_ formulas."]
        return Outcome([done, *advice], bool(faults))
    if action == "uninstall":
        removed = install.uninstall()
        return Outcome([f"Removed {removed}" if removed else "The add-in was not installed."])
    faults = install.faults()
    return Outcome(faults or [f"The add-in is in order: {install.location()}"], bool(faults))
