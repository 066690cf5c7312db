"""`export` as a whole process, beside libraries that only move the same cells."""

import csv
import tempfile
from collections.abc import Iterator
from pathlib import Path

import openpyxl

from benchmarks import baseline
from benchmarks.timing import NOISE, report, seconds
from benchmarks.versions import EXPORT, RELEASE, in_turns, memory_of_children, process

COPY = [str(Path(__file__).with_name("copy_cells.py"))]


def catalogue(count: int) -> Iterator[list[object]]:
    columns = baseline.items("conditional", count)
    yield ["sku", "name", *columns]
    rounded = (column.round(4 if column.max() <= 1 else 2).tolist() for column in columns.values())
    for number, row in enumerate(zip(*rounded, strict=True)):
        yield [f"SKU-{number:07}", f"Made-up item {number}", *row]


def write(path: Path, count: int) -> Path:
    if path.suffix == ".csv":
        with path.open("w", newline="") as stream:
            csv.writer(stream).writerows(catalogue(count))
    else:
        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in catalogue(count):
            sheet.append(row)
        book.save(path)
    return path


def compare(folder: Path, suffix: str, count: int, rival: str, most: int) -> list[bool]:
    """The programs take turns, so that a busy spell slows them all."""
    out, copy, sample = (
        folder / name for name in (f"report{suffix}", f"copy{suffix}", "sample.csv")
    )
    small, large = (write(folder / f"{n}{suffix}", n) for n in (count // 10, count))
    process(*EXPORT, small, "-o", sample)
    commands = (
        [*EXPORT, small, "-o", out],
        [*EXPORT, large, "-o", out],
        [*COPY, large, sample, copy],
    )
    runs = [[process(*command) for command in commands] for _ in range(3)]
    tenth, ours, theirs = map(min, zip(*runs, strict=True))
    old = process(*EXPORT, large, "-o", out, release=RELEASE)
    name, times, growth = (
        f"{count:,} items as {suffix}",
        ours.seconds / theirs.seconds,
        ours.seconds / tenth.seconds,
    )
    measured = (
        f"{ours.seconds:.2f} s; {theirs.seconds:.2f} s, {times:.1f} times; "
        f"release {old.seconds:.2f} s"
    )
    peak = ours.memory + memory_of_children(*commands[1])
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
    with tempfile.TemporaryDirectory() as folder:
        return [
            *compare(Path(folder), ".xlsx", 50_000, "the Rust libraries", 2),
            *compare(Path(folder), ".csv", 500_000, "polars", 5),
            start_up(),
        ]
