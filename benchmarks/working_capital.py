"""The limit on working capital: the profit it gives up beside scipy's MILP, and its speed."""

import csv
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.orders import ITEMS, JOINT, export, write_items
from benchmarks.timing import at_most_times, report
from tests.support.limit import catalogue, most_joint_profit, most_profit, totals
from xl_tradecredit import plan_items
from xl_tradecredit.models.catalogue import CARDS

CUTS = (0.02, 0.2, 0.6, 1.2)
"""Below the best plan's capital, as shares of its average stock at cost."""
NO_LIMIT, SUPPLIER_ORDER_COST = 1e15, 150


def excesses(rows: list[dict[str, Any]], least: Any, **settings: Any) -> list[float]:
    """For each limit that can be met: how much more profit is given up than by the MILP."""
    results = plan_items(rows, working_capital_limit=NO_LIMIT, **settings)
    free, found = totals(results), []
    stock = sum(
        result["order_quantity"] * row["unit_cost"] / 2
        for row, result in zip(rows, results, strict=True)
        if result.get("rank", 1) == 1
    )
    for limit in free.capital - stock * np.array(CUTS):
        if (best := least(rows, limit)) is not None:
            ours = totals(plan_items(rows, working_capital_limit=limit, **settings))
            assert ours.capital <= limit + 1e-6
            found.append((free.profit - ours.profit) / (free.profit - best) - 1)
    return found


def closeness() -> list[bool]:
    results = []
    for count, seeds in ((5, 12), (12, 8), (40, 6), (200, 2)):
        found = [
            excess
            for seed in range(seeds)
            for models in (("conditional",), tuple(CARDS))
            for excess in excesses(
                catalogue(count, seed, models, offers=seed % 2 == 1), most_profit, choose_by="sku"
            )
        ]
        measured = (
            f"at worst {max(found):+.2%}, median {np.median(found):+.2%}, {len(found)} limits"
        )
        results.append(
            report(f"{count} items, within 2% of the MILP's loss", measured, max(found) <= 0.02)
        )
    return results


def joint_closeness() -> None:
    for count, suppliers in ((6, 1), (12, 3), (40, 4)):
        found = []
        for seed in range(5):
            rows = [
                row | {"supplier": f"V{number % suppliers}", "order_cost": row["order_cost"] / 5}
                for number, row in enumerate(catalogue(count, seed, limits=False))
            ]
            least = partial(most_joint_profit, supplier_order_cost=SUPPLIER_ORDER_COST)
            found += excesses(rows, least, supplier_order_cost=SUPPLIER_ORDER_COST)
        print(
            f"       {count} items from {suppliers} suppliers, jointly, above the MILP: "
            f"at worst {max(found):+.2%}, median {np.median(found):+.2%}, {len(found)} limits",
            flush=True,
        )


def speed(items: Path, suffix: str, options: list[str]) -> bool:
    free = export(items, ".csv", *options, "--set", f"working_capital_limit={NO_LIMIT:.0f}")
    with free.open(encoding="utf-8-sig") as stream:
        capital = np.array([float(row["working_capital"]) for row in csv.DictReader(stream)])
    limit = f"working_capital_limit={capital.sum() - 0.1 * np.abs(capital).sum():.0f}"
    what = f"{ITEMS:,} items to {suffix}{', ordered jointly,' if options else ''} within a limit"
    plain = partial(export, items, suffix, *options)
    return at_most_times(3, what, partial(plain, "--set", limit), plain)


def speeds() -> list[bool]:
    with tempfile.TemporaryDirectory() as folder:
        write_items(items := Path(folder, "items.csv"))
        return [
            speed(items, suffix, options) for options in ([], JOINT) for suffix in (".csv", ".xlsx")
        ]


def run() -> list[bool]:
    results = closeness()
    joint_closeness()
    return results + speeds()
