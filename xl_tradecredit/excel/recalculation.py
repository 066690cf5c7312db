"""Computes a workbook's formulas and stores their values. What is in doubt is left as it is."""

import logging
from collections import defaultdict
from dataclasses import dataclass, field
from math import isclose

import formualizer
import numpy as np

from ..cells import BAD_NUMBER, BAD_VALUE, SHEET_COLUMNS, SHEET_ROWS, Cell, ErrorValue, Sheet
from ..files.sheet_editor import Editors
from ..files.workbook import Area, Workbook
from ..files.xlsx import Contents, Place, read_xlsx
from .engine import Engine
from .grids import Grid
from .translate import Translation, Translator, Uncomputable

log = logging.getLogger(__name__)

_ENGINE_FAULTS = (formualizer.ExcelEvaluationError, formualizer.ParserError, RuntimeError)
_NEVER_TRUSTED = ("#NAME?", "#CALC!", "#SPILL!")
_DOUBTFUL = ("#VALUE!", "#REF!")
"""Errors that the engine also gives for what it does not implement."""


@dataclass
class Recalculated:
    computed: int = 0
    kept: dict[Place, str] = field(default_factory=dict)
    """The formulas that were not computed, and why."""
    refused: list[Place] = field(default_factory=list)
    """The TC_ formulas that answered with an error for bad input."""
    calls_ours: bool = False


def recalculate(book: Workbook) -> Recalculated:
    contents = read_xlsx(book, formats=False)
    return _Recalculation(book, contents).run() if contents.formulas else Recalculated()


class _Recalculation:
    def __init__(self, book: Workbook, contents: Contents) -> None:
        self.book, self.formulas = book, contents.formulas
        self.sheets = {sheet.name: sheet for sheet in contents.sheets}
        self.translator = Translator(book, contents.hides_rows)
        self.translations: dict[Place, Translation] = {}
        self.answers: dict[Place, Grid] = {}
        self.kept: dict[Place, str] = {}

    def run(self) -> Recalculated:
        log.info("Computing %s formulas", f"{len(self.formulas):,}")
        self._compute()
        self._keep_dependents()
        done = [place for place in self.formulas if place not in self.kept]
        with Editors(self.book) as editors:
            for place in done:
                self._store(editors, place)
        if self.kept:
            self.book.ask_for_recalculation()
        refused = [
            place
            for place in done
            if self.translations[place].calls_ours
            and any(
                _is_error(cell, BAD_VALUE, BAD_NUMBER)
                for row in self.answers[place]
                for cell in row
            )
        ]
        calls_ours = any(each.calls_ours for each in self.translations.values())
        return Recalculated(len(done), self.kept, refused, calls_ours)

    def _compute(self) -> None:
        for place, formula in self.formulas.items():
            try:
                if formula.kind == "dataTable":
                    raise Uncomputable("a data table needs Excel")
                self.translations[place] = self.translator.translate(
                    formula.text(*place[1:]), *place
                )
            except Uncomputable as reason:
                self.kept[place] = str(reason)
        engine = Engine(self._constants(), self.book.from_1904)
        for place, translation in self.translations.items():
            try:
                engine.add(place, self.formulas[place], translation.text)
            except _ENGINE_FAULTS:
                self.kept[place] = "the formula cannot be parsed"
        try:
            engine.compute()
        except _ENGINE_FAULTS as fault:
            self.kept |= dict.fromkeys(self.translations, f"the engine stopped: {fault}")
        self.answers = engine.answers
        for place in self.translations:
            if place not in self.kept:
                if place not in self.answers or engine.is_circular(place):
                    self.kept[place] = "it is circular, or the engine does not support it"
                elif doubt := self._doubt(place):
                    self.kept[place] = doubt

    def _constants(self) -> list[Sheet]:
        """The sheets without the stored values of the formulas that are to be computed."""
        sheets = {
            name: Sheet(name, [list(c) for c in s.columns]) for name, s in self.sheets.items()
        }
        for place in self.translations:
            columns = sheets[place[0]].columns
            for row, column in self._old_area(place).cells():
                if column < len(columns) and row < len(columns[column]):
                    columns[column][row] = None
        return list(sheets.values())

    def _old_area(self, place: Place) -> Area:
        return self.formulas[place].area or Area(*place[1:], *place[1:])

    def _new_area(self, place: Place) -> Area:
        _, row, column = place
        if not (self.formulas[place].spills and place in self.answers):
            return self._old_area(place)
        grid = self.answers[place]
        return Area(row, column, row + len(grid) - 1, column + len(grid[0]) - 1)

    def _doubt(self, place: Place) -> str:
        formula, grid, translation = (
            self.formulas[place],
            self.answers[place],
            self.translations[place],
        )
        first, sheet = grid[0][0], self.sheets[place[0]]
        if any(_is_error(cell, *_NEVER_TRUSTED) for row in grid for cell in row):
            return "the engine does not support it"
        if formula.spills and self._is_blocked(place):
            return "it has no room to spill"
        if not formula.area and len(grid) * len(grid[0]) > 1 and not translation.calls_ours:
            return "it takes one value from a range, which needs Excel"
        was_good = formula.has_value and not isinstance(sheet.cell(*place[1:]), ErrorValue)
        if was_good and _is_error(first, *_DOUBTFUL) and not translation.calls_ours:
            if not any(self._holds_error(name, area) for name, area in translation.reads):
                return f"the engine gives {first}, where Excel had a value"
        return ""

    def _is_blocked(self, place: Place) -> bool:
        name, area, old = place[0], self._new_area(place), set(self._old_area(place).cells())
        rivals = (p for p, formula in self.formulas.items() if formula.spills and p != place)
        return (
            area.bottom >= SHEET_ROWS
            or area.right >= SHEET_COLUMNS
            or any(rival[0] == name and self._new_area(rival).overlaps(area) for rival in rivals)
            or any(
                self.sheets[name].cell(*cell) is not None or (name, *cell) in self.formulas
                for cell in area.cells()
                if cell not in old
            )
        )

    def _holds_error(self, name: str, area: Area) -> bool:
        """Whether an error that a formula merely passes on lies here."""
        columns = enumerate(self.sheets[name].columns[area.left : area.right + 1], area.left)
        stored = any(
            isinstance(c, ErrorValue)
            for _, cells in columns
            for c in cells[area.top : area.bottom + 1]
        )
        single = (name, area.top, area.left)
        nearby = [single] if area[:2] == area[2:] and single in self.answers else self.answers
        return stored or any(
            isinstance(cell, ErrorValue)
            for place in nearby
            if place[0] == name and self._new_area(place).overlaps(area)
            for row in self.answers[place]
            for cell in row
        )

    def _keep_dependents(self) -> None:
        if not self.kept:
            return
        readers: dict[Place, list[Place]] = defaultdict(list)
        ranges: dict[str, dict[Area, list[Place]]] = defaultdict(lambda: defaultdict(list))
        for place, translation in self.translations.items():
            if translation.reads_anywhere:
                self.kept.setdefault(place, "it may read a cell that was not computed")
            for name, area in translation.reads:
                is_cell = area[:2] == area[2:]
                (readers[name, area.top, area.left] if is_cell else ranges[name][area]).append(
                    place
                )
        bounds = {name: (list(areas), np.array(list(areas)).T) for name, areas in ranges.items()}
        waiting = list(self.kept)
        while waiting:
            name, row, column = source = waiting.pop()
            area = Area(
                row, column, *np.maximum(self._old_area(source), self._new_area(source))[2:]
            )
            found = [reader for cell in area.cells() for reader in readers.pop((name, *cell), ())]
            if name in bounds:
                areas, (top, left, bottom, right) = bounds[name]
                hits = (
                    (top <= area.bottom)
                    & (bottom >= row)
                    & (left <= area.right)
                    & (right >= column)
                )
                found += [
                    r for hit in np.flatnonzero(hits) for r in ranges[name].pop(areas[hit], ())
                ]
            for reader in found:
                if reader not in self.kept:
                    self.kept[reader] = f"it depends on {self.sheets[name].place(row, column)}"
                    waiting.append(reader)

    def _store(self, editors: Editors, place: Place) -> None:
        name, top, left = place
        sheet, grid = self.sheets[name], self.answers[place]
        old, new = self._old_area(place), self._new_area(place)
        values: dict[tuple[int, int], Cell] = dict.fromkeys(old.cells())
        values |= {(row, column): grid[row - top][column - left] for row, column in new.cells()}
        for cell, value in values.items():
            is_anchor = cell == (top, left)
            must_write = is_anchor and (new != old or not self.formulas[place].has_value)
            if must_write or not _same(sheet.cell(*cell), value):
                editors[name].store(*cell, value, new if is_anchor and new != old else None)


def _is_error(cell: Cell, *errors: str) -> bool:
    return isinstance(cell, ErrorValue) and cell in errors


def _same(stored: Cell, computed: Cell) -> bool:
    """Last digits differ from one program to the next, and are no reason to touch a file."""
    if type(stored) is float and type(computed) is float:
        return isclose(stored, computed, rel_tol=1e-13)
    return (stored is None and computed == "") or (
        type(stored) is type(computed) and stored == computed
    )
