"""How long LibreOffice takes to open and compute a live report, as its rows grow."""

import csv
import io
import os
import tempfile
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path

import numpy as np

from tests.support import libreoffice
from tests.support.live import as_records, by_libreoffice, typed_into
from xl_tradecredit.cli import main
from xl_tradecredit.shipped import shipped
from xl_tradecredit.tables.live import MOST_ROWS

from .timing import report, seconds

_GROWTH, _LEEWAY = 4, 1.25
_FEWEST = 14


def _catalogue(path: Path, count: int) -> Path:
    """The example's rows over and over, shuffled, so that rival offers stand far apart."""
    rows = list(csv.DictReader(shipped("workbooks/catalogue.csv").read_text("utf-8").splitlines()))
    with path.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, rows[0])
        writer.writeheader()
        for number in np.random.default_rng(0).permutation(count).tolist():
            copy, row = number // len(rows), rows[number % len(rows)]
            demand = float(row["demand"]) + copy
            writer.writerow(row | {"sku": f"{row['sku']}-{copy}", "demand": demand})
    return path


def _times(folder: Path, count: int) -> tuple[float, float]:
    """To export; and LibreOffice's processor time to start, open, compute and write it out."""
    items, live = _catalogue(folder / "items.csv", count), folder / "live.xlsx"
    command = ["export", str(items), "-o", str(live), "--live", "--set", "choose_by=sku"]
    with redirect_stdout(io.StringIO()):
        exporting = seconds(partial(main, command), repeats=1)
    emptied, before = typed_into(live, folder / f"rows{count}.xlsx"), os.times()
    (book,) = by_libreoffice(emptied)
    computing = sum(os.times()[2:4]) - sum(before[2:4])
    ranks = [row["rank"] for row in as_records(book["Plan"])]
    assert len(ranks) == count
    assert set(ranks) == {1, 2, 3}
    return exporting, computing


def run() -> list[bool]:
    if not libreoffice.is_installed():
        print("skipped the live report: it needs LibreOffice on Linux")
        return []
    counts = (_FEWEST, MOST_ROWS // _GROWTH, MOST_ROWS)
    with tempfile.TemporaryDirectory() as folder:
        (_, start), (_, few), (exporting, many) = (_times(Path(folder), n) for n in counts)
    growth = (many - start) / (few - start)
    measured = (
        f"{many:.1f} s, against {few:.1f} s for {counts[1]:,} and {start:.1f} s for {_FEWEST}: "
        f"{growth:.1f} times as long for {_GROWTH} times the rows. Exporting took {exporting:.1f} s"
    )
    what = f"LibreOffice computes {MOST_ROWS:,} live rows, with ranks, in linear time"
    return [report(what, measured, growth <= _GROWTH * _LEEWAY)]
