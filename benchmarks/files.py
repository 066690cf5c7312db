"""`export` as a whole process, beside libraries that only move the same cells."""

import csv
import random
import tempfile
from collections.abc import Callable, Iterator
from itertools import cycle
from pathlib import Path

import openpyxl

from benchmarks import baseline
from benchmarks.timing import NOISE, report, seconds
from benchmarks.versions import EXPORT, RELEASE, ROOT, Run, in_turns, memory_of_children, process

COPY = [str(Path(__file__).with_name("copy_cells.py"))]


Rows = Callable[[int], Iterator[list[object]]]


def numbers(count: int) -> Iterator[list[object]]:
    """A code, a name, and the model's ten parameters as plain numbers."""
    columns = baseline.items("conditional", count)
    yield ["sku", "name", *columns]
    rounded = (column.round(4 if column.max() <= 1 else 2).tolist() for column in columns.values())
    for number, row in enumerate(zip(*rounded, strict=True)):
        yield [f"SKU-{number:07}", f"Made-up item {number}", *row]


def catalogue(count: int) -> Iterator[list[object]]:
    """The sample catalogue over and over, with its terms, percentages, quotes and empty cells."""
    with (ROOT / "workbooks" / "catalogue.csv").open(encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream))
    yield list(rows[0])
    chance = random.Random(1)
    for number, row in zip(range(count), cycle(rows), strict=False):
        demand = round(float(row["demand"]) * chance.uniform(0.5, 2))
        changed = row | {"sku": f"SKU-{number:07}", "demand": str(demand)}
        yield list(map(_as_typed, changed.values()))


def _as_typed(text: str) -> object:
    if text.replace(".", "").isdigit():
        return float(text) if "." in text else int(text)
    return text or None


def write(path: Path, rows: Iterator[list[object]]) -> Path:
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8", newline="") as stream:
            csv.writer(stream).writerows(rows)
    else:
        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        book.save(path)
    return path


def compare(folder: Path, rows: Rows, suffix: str, count: int, rival: str, most: int) -> list[bool]:
    """The programs take turns, so that a busy spell slows them all."""
    out, sample = folder / f"report{suffix}", folder / "sample.csv"
    small, large = (write(folder / f"{n}{suffix}", rows(n)) for n in (count // 10, count))
    process(*EXPORT, small, "-o", sample)

    def afresh(*arguments: object, release: str = "") -> Run:
        out.unlink(missing_ok=True)  # Replacing a large file takes time of its own.
        return process(*arguments, out, release=release)

    turns = [
        (
            afresh(*EXPORT, small, "-o"),
            afresh(*EXPORT, large, "-o"),
            afresh(*COPY, large, sample),
            afresh(*EXPORT, large, "-o", release=RELEASE),
        )
        for _ in range(3)
    ]
    tenth, ours, theirs, old = map(min, zip(*turns, strict=True))
    name = f"{count:,} items as {suffix} ({rows.__name__})"
    times, growth = ours.seconds / theirs.seconds, ours.seconds / tenth.seconds
    measured = (
        f"{ours.seconds:.2f} s; {theirs.seconds:.2f} s, {times:.1f} times; "
        f"release {old.seconds:.2f} s"
    )
    peak = ours.memory + memory_of_children(*EXPORT, large, "-o", out)
    memory = f"{peak:.3f} GB, of which the main process {ours.memory:.3f}; release {old.memory:.3f}"
    aim, most_memory = ("in no more memory", old.memory) if suffix == ".csv" else ("under 2 GB", 2)
    return [
        report(f"{name}, at most {most} times as long as {rival}", measured, times <= most),
        report(f"{name}, {aim}", memory, peak <= most_memory),
        report(f"{name}, 12 times a tenth at most", f"{growth:.1f} times", growth <= 12),
    ]


def beside_the_release(what: str, *arguments: object) -> list[bool]:
    ours, old = map(min, in_turns(*arguments, release=RELEASE, repeats=5))
    times = f"{ours.seconds:.2f} s; release {old.seconds:.2f} s"
    memory = f"{ours.memory:.3f} GB; release {old.memory:.3f} GB"
    return [
        report(f"{what}, no slower than the release", times, ours.seconds <= NOISE * old.seconds),
        report(f"{what}, in no more memory", memory, ours.memory <= NOISE * old.memory),
    ]


def start_up() -> bool:
    ours = seconds(lambda: process("-m", "xl_tradecredit", "--help"))
    numpy = seconds(lambda: process("-c", "import numpy, scipy, openpyxl"))
    measured = f"{ours:.2f} s; importing the libraries {numpy:.2f} s"
    return report("--help does not wait for them", measured, ours < numpy)


def run() -> list[bool]:
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for rows in (numbers, catalogue):
            results += compare(Path(folder), rows, ".xlsx", 50_000, "the Rust libraries", 2)
            results += compare(Path(folder), rows, ".csv", 500_000, "polars", 5)
    return [*results, start_up()]
