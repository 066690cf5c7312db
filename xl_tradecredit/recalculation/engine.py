"""Computes formulas with formualizer, which calls our functions back."""

import logging
from collections.abc import Callable
from functools import partial
from typing import Any

import formualizer

from ..cells import NOT_AVAILABLE, Cell, Sheet
from ..excel.functions import FUNCTIONS, Function
from ..excel.grids import Grid, as_grid
from ..files.xlsx import Formula, Place
from ..tables.records import as_cell
from .calls import Calls
from .conversion import from_engine, grid_to_engine, to_engine
from .filled_down import Translated
from .guards import CHECKS, as_shown
from .together import plans_items

log = logging.getLogger(__name__)

_BATCH = 5000


class Engine:
    """Every formula is wrapped in a call that records its answer, then shapes it as Excel would."""

    def __init__(self, sheets: list[Sheet], from_1904: bool, calls: Calls) -> None:
        settings = formualizer.EvaluationConfig()
        settings.date_system = "1904" if from_1904 else "1900"
        settings.enable_parallel = False
        config = formualizer.WorkbookConfig(eval_config=settings, enable_changelog=False)
        self._book = formualizer.Workbook(config=config)
        self._formulas: list[tuple[Place, Formula]] = []
        self._interrupted: BaseException | None = None
        self.answers: dict[Place, Grid] = {}
        self.doubts: dict[Place, str] = {}
        self._register("TC_RECORD", self._record)
        self._register("TC_SHOWN", as_shown)
        for name, (test, doubt) in CHECKS.items():
            self._register(name, partial(self._check, test, doubt))
        for name, function in FUNCTIONS.items():
            if plans_items(function):  # Being volatile, these are asked again at each `compute`.
                self._register(name, partial(calls.answer, name), volatile=True)
            else:
                self._register(name, _callback(function))
        for sheet in sheets:
            self._book.add_sheet(sheet.name)
        for sheet in sheets:
            self._load(sheet)

    def _load(self, sheet: Sheet) -> None:
        for column, cells in enumerate(sheet.columns):
            for start in range(0, len(cells), _BATCH):
                batch = cells[start : start + _BATCH]
                while batch and batch[-1] is None:
                    batch.pop()
                if batch:
                    rows = [[to_engine(cell)] for cell in batch]
                    self._book.set_values_batch(sheet.name, start + 1, column + 1, rows)

    def _register(self, name: str, callback: Callable[..., Any], volatile: bool = False) -> None:
        def interruptible(*arguments: Any) -> Any:
            # The engine would turn Ctrl-C, or a fault of ours, into a cell's #VALUE!.
            try:
                return None if self._interrupted else callback(*arguments)
            except BaseException as interruption:
                self._interrupted = interruption
                self._book.cancel()

        self._book.register_function(name, interruptible, volatile=volatile)

    def add(self, place: Place, formula: Formula, translated: Translated) -> None:
        sheet, row, column = place
        self._book.set_formula(
            sheet, row + 1, column + 1, translated.for_engine(len(self._formulas))
        )
        self._formulas.append((place, formula))

    def compute(self) -> None:
        try:
            self._book.evaluate_all()
        finally:
            if self._interrupted:
                raise self._interrupted

    def collect_errors(self) -> None:
        """Some errors, a circular reference among them, pass the recording call by."""
        for place, formula in self._formulas:
            value = self._book.get_value(place[0], place[1] + 1, place[2] + 1)
            if isinstance(value, dict) and value["kind"] != "Spill":
                error = from_engine(value)
                if place not in self.answers or self.answers[place][0][0] != error:
                    self.answers[place] = _fitted([[error]], formula)

    def _check(self, test: Callable[[Any], bool], doubt: str, number: float, value: Any) -> Any:
        if not test(value):
            self.doubts[self._formulas[int(number)][0]] = doubt
        return value

    def _record(self, number: float, answer: Any) -> Any:
        place, formula = self._formulas[int(number)]
        if (done := len(self.answers) + 1) % _BATCH == 0:
            log.info("Computing formula %s of %s", f"{done:,}", f"{len(self._formulas):,}")
        if type(answer) is float and not formula.area:
            self.answers[place] = [[as_cell(answer)]]
            return answer
        grid = as_grid(answer, lambda value: 0.0 if value is None else from_engine(value))
        self.answers[place] = grid = _fitted(grid, formula)
        return grid_to_engine(grid if formula.area else [grid[0][:1]])


def _fitted(grid: Grid, formula: Formula) -> Grid:
    """A Ctrl+Shift+Enter formula repeats a single row or column, and pads with #N/A."""
    area = formula.area
    if not area or formula.spills:
        return grid
    height, width = area.bottom - area.top + 1, area.right - area.left + 1
    missing: list[Cell] = [NOT_AVAILABLE]
    rows = grid * height if len(grid) == 1 else grid + [missing] * height
    return [
        (row * width if len(row) == 1 else row + missing * width)[:width] for row in rows[:height]
    ]


def _callback(function: Function) -> Callable[..., Any]:
    return lambda *arguments: grid_to_engine(function(*arguments, convert=from_engine))
