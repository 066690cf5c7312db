"""What the benchmarks share: a clock, and the line that reports a result."""

from collections.abc import Callable
from time import perf_counter

NOISE = 1.05
"""The same code on both sides differs by about this much."""


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The best of a few runs."""
    times = []
    for _ in range(repeats):
        start = perf_counter()
        work()
        times.append(perf_counter() - start)
    return min(times)


def report(what: str, measured: str, met: bool) -> bool:
    print(f"{'met   ' if met else 'MISSED'} {what}: {measured}", flush=True)
    return met


def at_most_times(
    most: float, what: str, work: Callable[[], object], baseline: Callable[[], object]
) -> bool:
    """The two take turns, so that a busy spell slows both. Each counts with its best time."""
    turns = [(seconds(work, 1), seconds(baseline, 1)) for _ in range(3)]
    ours, plain = map(min, zip(*turns, strict=True))
    measured = f"{ours:.2f} s; baseline {plain:.2f} s, {ours / plain:.2f} times"
    return report(f"{what}, at most {most} times as long", measured, ours <= most * plain)
