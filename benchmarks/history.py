"""`export` of made-up sales lines as a whole process, beside pandas reading and grouping them."""

import datetime
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.files import beside_the_release
from benchmarks.timing import report
from benchmarks.versions import EXPORT, process

LINES, ITEMS = 1_000_000, 10_000
COSTS = ["--set", "order_cost=50", "--set", "holding_rate=20%"]
PANDAS = "import sys, pandas; pandas.read_csv(sys.argv[1]).groupby('SKU')['Units sold'].sum()"


def write(folder: Path, lines: int, items: int) -> tuple[Path, Path]:
    """A list of items, and a year of their sales in the order of their dates."""
    chance, start = np.random.default_rng(1), datetime.date(2025, 1, 1)
    dates = [start + datetime.timedelta(day) for day in range(365)]
    columns = (
        np.sort(chance.integers(365, size=lines)),
        *chance.integers([[0], [1]], [[items], [30]], (2, lines)),
    )
    rows = zip(*(column.tolist() for column in columns), strict=True)
    listed, sold = folder / f"items-{lines}.csv", folder / f"sales-{lines}.csv"
    listed.write_text(
        "SKU,Unit cost\n" + "".join(f"SKU-{n:05},{5 + n % 90}\n" for n in range(items))
    )
    sold.write_text(
        "Date,SKU,Units sold\n"
        + "".join(f"{dates[d]},SKU-{n:05},{units}\n" for d, n, units in rows)
    )
    return listed, sold


def run() -> list[bool]:
    with tempfile.TemporaryDirectory() as name:
        folder, results = Path(name), []
        export = [*EXPORT, "-o", folder / "report.csv"]
        # Elsewhere, since a child process starts with its parent's peak of memory.
        with ProcessPoolExecutor(1) as pool:
            items, sales = pool.submit(write, folder, LINES, ITEMS).result()
        process("-m", "xl_tradecredit", "setup", items, sales, "-o", folder / "setup.xlsx", *COSTS)
        timed = [
            (process(*export, folder / "setup.xlsx").seconds, process("-c", PANDAS, sales).seconds)
            for _ in range(5)
        ]
        ours, pandas = map(min, zip(*timed, strict=True))
        measured = f"{ours:.2f} s; pandas {pandas:.2f} s, {ours / pandas:.2f} times"
        what = f"{LINES:,} sales lines"
        results.append(
            report(f"{what} through a setup, twice pandas at most", measured, ours <= 2 * pandas)
        )
        for how, arguments in (
            (f"joined to {ITEMS:,} items", [items, "--join", sales]),
            ("alone", [sales, "--set", "unit_cost=10"]),
        ):
            results += beside_the_release(f"{what} {how}", *export, *COSTS, *arguments)
    return results
