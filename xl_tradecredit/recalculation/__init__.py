"""Computes a workbook's formulas and stores their values. What is in doubt is left as it is."""

import logging
from dataclasses import dataclass, field
from importlib.util import find_spec
from math import isclose

from ..cells import BAD_NUMBER, BAD_VALUE, Cell
from ..excel.functions import FUNCTIONS
from ..files.sheet_editor import Editors
from ..files.workbook import Workbook
from ..files.xlsx import Formula, Place, read_xlsx
from .state import Calculation

log = logging.getLogger(__name__)


@dataclass
class Recalculated:
    computed: int = 0
    kept: dict[Place, str] = field(default_factory=dict)
    """The formulas that were not computed, and why."""
    refused: list[Place] = field(default_factory=list)
    """The TC_ formulas that answered with an error for bad input."""
    calls: set[str] = field(default_factory=set)
    """The TC_ functions that the workbook uses."""


def has_engine() -> bool:
    """Not on every Windows: see hatch_build.py. Without it, each formula keeps its value."""
    return find_spec("formualizer") is not None


def recalculate(book: Workbook) -> Recalculated:
    contents = read_xlsx(book, formats=False)
    if not contents.formulas:
        return Recalculated()
    if not has_engine():
        return _left_to_excel(book, contents.formulas)
    from .computing import compute

    log.info("Computing %s formulas", f"{len(contents.formulas):,}")
    work = Calculation({sheet.name: sheet for sheet in contents.sheets}, contents.formulas)
    compute(work, book, contents.hides_rows)
    done = [place for place in work.formulas if place not in work.kept]
    log.info("Storing the formulas' values")
    with Editors(book) as editors:
        for place in done:
            _store(work, editors, place)
    if work.kept:
        book.ask_for_recalculation()
    ours = [place for place, each in work.translations.items() if each.calls_ours]
    refused = [p for p in ours if p not in work.kept and work.gives(p, BAD_VALUE, BAD_NUMBER)]
    calls = {name for place in ours for name in work.translations[place].functions}
    return Recalculated(len(done), work.kept, refused, calls & FUNCTIONS.keys())


def _left_to_excel(book: Workbook, formulas: dict[Place, Formula]) -> Recalculated:
    book.ask_for_recalculation()
    text = " ".join({each.written for each in formulas.values()}).upper()
    kept = dict.fromkeys(formulas, "the formula engine is not installed")
    return Recalculated(kept=kept, calls={name for name in FUNCTIONS if f"{name}(" in text})


def _store(work: Calculation, editors: Editors, place: Place) -> None:
    name, top, left = place
    if not (formula := work.formulas[place]).area:
        value = work.answers[place][0][0]
        if not (formula.has_value and _same(work.sheets[name].cell(top, left), value)):
            editors[name].store(top, left, value)
        return
    old, new = work.old_area(place), work.new_area(place)
    values: dict[tuple[int, int], Cell] = dict.fromkeys(old.cells())
    for cell, value in (values | work.values(place)).items():
        is_anchor = cell == (top, left)
        must_write = is_anchor and (new != old or not formula.has_value)
        if must_write or not _same(work.sheets[name].cell(*cell), value):
            editors[name].store(*cell, value, new if is_anchor and new != old else None)


def _same(stored: Cell, computed: Cell) -> bool:
    """Last digits differ from one program to the next, and are no reason to touch a file."""
    if type(stored) is float and type(computed) is float:
        return isclose(stored, computed, rel_tol=1e-13)
    if stored is None:
        return computed in (None, "")
    return type(stored) is type(computed) and stored == computed
