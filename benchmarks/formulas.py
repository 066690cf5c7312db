"""One cell's call, a whole table's call, and recalculation."""

import tempfile
from pathlib import Path

import numpy as np
import openpyxl
import tradecredit_udfs

from benchmarks import baseline
from benchmarks.timing import report, seconds
from benchmarks.versions import FIRST_RELEASE, in_turns, process
from tests.support import libreoffice
from xl_tradecredit.models.catalogue import CARDS

ROWS = 10_000
RECALC = ["-m", "xl_tradecredit", "recalc"]


def one_cell(model: str) -> bool:
    formula = getattr(tradecredit_udfs, f"TC_{model.upper()}")
    rows = baseline.rows(baseline.items(model, 500), 500)
    call = seconds(lambda: [formula(*row) for row in rows], repeats=5) / len(rows)
    search = baseline.search_seconds(model)
    measured = f"{call * 1e6:.0f} µs, {call / search:.1f} searches of {search * 1e6:.0f} µs"
    return report(f"{formula.__name__}, one cell in ten searches", measured, call <= 10 * search)


def whole_table() -> bool:
    columns = baseline.items("conditional", ROWS)
    rows = baseline.rows(columns, ROWS)
    single = seconds(lambda: [tradecredit_udfs.TC_CONDITIONAL(*row) for row in rows], repeats=1)
    table = seconds(lambda: tradecredit_udfs.TC_PLAN([list(columns), *rows]))
    measured = f"{table:.3f} s; single calls {single:.1f} s, {single / table:.0f} times"
    return report(
        f"TC_PLAN on {ROWS:,} rows, 20 times single calls", measured, single >= 20 * table
    )


def _workbook(path: Path, count: int, *formulas: str) -> Path:
    """In each formula, {cells} stands for the item's parameters and {row} for its row."""
    book = openpyxl.Workbook()
    for row, item in enumerate(baseline.rows(baseline.items("conditional", count), count), 1):
        cells = ",".join(f"{letter}{row}" for letter in "ABCDEFGHIJ")
        book.active.append([*item, *(each.format(cells=cells, row=row) for each in formulas)])
    book.save(path)
    return path


def _values(path: Path) -> list[tuple]:
    return list(openpyxl.load_workbook(path, data_only=True).active.values)


def _beside_the_release(what: str, path: Path) -> tuple[float, bool]:
    """Our seconds, and whether they are a quarter of the release's."""
    new, old = path.with_name("new.xlsx"), path.with_name("old.xlsx")
    process(*RECALC, path, "-o", new)
    process(*RECALC, path, "-o", old, release=FIRST_RELEASE)
    for ours, theirs in zip(_values(new), _values(old), strict=True):
        assert np.allclose(ours, theirs, rtol=1e-13, atol=0), "The release has other values."
    turns = in_turns(*RECALC, path, "-o", new, release=FIRST_RELEASE)
    ours, theirs = (min(runs).seconds for runs in turns)
    measured = f"{ours:.2f} s; release {theirs:.1f} s, {theirs / ours:.1f} times"
    return ours, report(f"recalc of {what}, 4 times the release", measured, theirs >= 4 * ours)


def recalculation(folder: Path) -> list[bool]:
    plain = "=TC_CONDITIONAL({cells})"
    nested = "=ROUND(TC_CONDITIONAL({cells}),0)", "=TC_CONDITIONAL_COST(K{row}/A{row},{cells})"
    small, large = (_workbook(folder / f"{n}.xlsx", n, plain) for n in (ROWS // 10, ROWS))
    ours, plain_met = _beside_the_release(f"{ROWS:,} plain calls", large)
    chained = _workbook(folder / "chained.xlsx", ROWS // 2, *nested)
    _, nested_met = _beside_the_release(f"{ROWS:,} nested and dependent calls", chained)
    tenth = seconds(lambda: process(*RECALC, small, "-o", folder / "new.xlsx"))
    growth = f"{ROWS // 10:,} formulas {tenth:.2f} s; {ROWS:,} {ours:.2f} s"
    results = [plain_met, nested_met, report("recalc grows linearly", growth, ours <= 12 * tenth)]
    target = "recalc, 10 times LibreOffice"
    if not libreoffice.is_installed():
        print(f"skipped {target}: it needs LibreOffice on Linux")
        return results
    theirs = seconds(lambda: libreoffice.recalculate([large], folder / "theirs"), repeats=1)
    measured = f"{ours:.2f} s; LibreOffice {theirs:.1f} s, {theirs / ours:.1f} times"
    return [*results, report(target, measured, theirs >= 10 * ours)]


def run() -> list[bool]:
    with tempfile.TemporaryDirectory() as folder:
        return [*map(one_cell, CARDS), whole_table(), *recalculation(Path(folder))]
