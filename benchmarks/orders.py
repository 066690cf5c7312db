"""Joint orders, what-ifs and a week's buying, file to file, beside the same export without them."""

import csv
import datetime
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks import baseline
from benchmarks.timing import at_most_times
from benchmarks.versions import EXPORT, process

ITEMS, SUPPLIERS = 50_000, 500
JOINT = ["--set", "supplier_order_cost=45"]
CHANGES = ("terms=Net 60", "terms=1/10 net 45", "unit_cost=-2%", "demand=+20%", "order_cost=-50%")
WHAT_IFS = [word for change in CHANGES for word in ("--what-if", change)]
TODAY = datetime.date(2027, 1, 4)


def write_items(path: Path, count_of_suppliers: int = SUPPLIERS, slow_items: bool = False) -> None:
    """A quarter of the suppliers offer a discount, and half of the items come in packs."""
    rng, values = np.random.default_rng(1), baseline.items("conditional", ITEMS)
    suppliers = rng.integers(0, SUPPLIERS, ITEMS)
    columns = {
        "sku": [f"SKU-{number:07}" for number in range(ITEMS)],
        "supplier": [f"Made-up supplier {number % count_of_suppliers}" for number in suppliers],
        "demand": values["demand"].round(),
        "order_cost": (values["order_cost"] / 10).round(2),
        **{name: values[name].round(2) for name in ("unit_cost", "price", "holding_cost")},
        **{name: values[name].round(4) for name in ("interest_earned", "interest_charged")},
        "terms": np.array(["Net 30", "Net 45", "Net 60", "2/10 net 30"])[suppliers % 4],
        "pack_size": rng.choice(["", "", "6", "24"], ITEMS),
    }
    if slow_items:
        columns["min_order"] = rng.choice([0, 0, 50, 200], ITEMS)
        columns["demand"][::500] = 100
    write_columns(path, columns)


def write_columns(path: Path, columns: dict[str, Any]) -> None:
    with path.open("w", newline="") as stream:
        csv.writer(stream).writerows([list(columns), *zip(*columns.values(), strict=True)])


def export(items: Path, suffix: str, *options: object) -> Path:
    process(*EXPORT, items, *options, "-o", out := items.with_name(f"report{suffix}"))
    return out


def compare(items: Path, suffix: str, name: str, options: list[str], most: int) -> bool:
    what, plain = f"{ITEMS:,} items to {suffix} with {name}", partial(export, items, suffix)
    return at_most_times(most, what, partial(plain, *options), plain)


def compare_suppliers(folder: Path) -> bool:
    """A few items have a minimum order that lasts two years, which is the harder case."""
    write_items(one := folder / "one.csv", 1, slow_items=True)
    write_items(many := folder / "many.csv", SUPPLIERS, slow_items=True)
    what = f"{ITEMS:,} items ordered jointly from one supplier, beside {SUPPLIERS}"
    return at_most_times(2, what, *(partial(export, each, ".csv", *JOINT) for each in (one, many)))


def write_week(items: Path, suffix: str, with_all: bool) -> Callable[[], Path]:
    """Stock, open orders and suppliers for the items. Gives the export that reads them."""
    rng = np.random.default_rng(2)
    with items.open(newline="") as stream:
        columns: dict[str, Any] = {
            each[0]: each[1:] for each in zip(*csv.reader(stream), strict=True)
        }
    daily, cost = np.array(columns["demand"], float) / 365, np.array(columns["unit_cost"], float)
    columns["on_hand"] = (daily * rng.uniform(5, 120, ITEMS)).round()
    names, places = np.unique(columns["supplier"], return_inverse=True)
    suppliers = {"supplier": names, "lead_time_days": rng.integers(3, 30, SUPPLIERS)}
    ordered = rng.integers(0, ITEMS, ITEMS // 2)
    orders: dict[str, Any] = {"PO": [f"PO-{number}" for number in range(len(ordered))]}
    orders |= {"sku": np.array(columns["sku"])[ordered], "Qty": np.ceil(30 * daily[ordered])}
    options = []
    if with_all:
        orders["Due date"] = np.datetime64(TODAY) + rng.integers(-3, 45, len(ordered))
        minimum = (np.bincount(places, daily * cost) * rng.uniform(2, 14, SUPPLIERS)).round()
        suppliers |= {"min_order_value": minimum, "free_freight_value": 1.5 * minimum}
        suppliers["freight_cost"] = rng.integers(20, 400, SUPPLIERS)
        options = ["--set", "review_period=7 days", "--set", f"as_of={TODAY}"]
    tables = {"stocked items": columns, "Open POs": orders, "Suppliers": suppliers}
    (folder := items.with_name("all" if with_all else "plain")).mkdir(exist_ok=True)
    paths = [folder / f"{name}.csv" for name in tables]
    for path, table in zip(paths, tables.values(), strict=True):
        write_columns(path, table)
    return partial(export, paths[0], suffix, "--join", paths[1], "--join", paths[2], *options)


def compare_weeks(items: Path, suffix: str) -> bool:
    what = f"{ITEMS:,} items to {suffix} with due dates, minimums, freight and a review period"
    ours, plain = (write_week(items, suffix, with_all) for with_all in (True, False))
    return at_most_times(2, what, ours, plain)


def run() -> list[bool]:
    with tempfile.TemporaryDirectory() as folder:
        write_items(items := Path(folder, "items.csv"))
        results = [compare_suppliers(Path(folder))]
        for suffix in (".csv", ".xlsx"):
            results.append(compare(items, suffix, "joint orders", JOINT, 3))
            results.append(compare(items, suffix, "five what-ifs", WHAT_IFS, 2))
            results.append(compare_weeks(items, suffix))
        return results
