"""What must get no slower than the release: the models, one cell's call and `--help`."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from subprocess import Popen

from benchmarks.timing import NOISE, report
from benchmarks.versions import RELEASE, process, started
from xl_tradecredit.models.catalogue import CARDS


def no_slower(what: str, timed: Callable[[bool], float], turns: int) -> bool:
    """The two take short turns, so that a busy spell slows both. `timed(True)` is the release."""
    pairs = [(timed(False), timed(True)) for _ in range(turns)]
    ours, old = (1e3 * median(side) for side in zip(*pairs, strict=True))
    ratio = median(ours / old for ours, old in pairs)
    measured = f"{ours:.3g} ms; release {old:.3g} ms; {ratio:.2f} of its time"
    return report(f"{what}, no slower than the release", measured, ratio <= NOISE)


def _ask(children: tuple[Popen, Popen], question: str, release: bool) -> float:
    print(question, file=children[release].stdin, flush=True)
    return float(children[release].stdout.readline())


def _help(release: bool) -> float:
    return process("-m", "xl_tradecredit", "--help", release=RELEASE if release else "").seconds


def run() -> list[bool]:
    script = Path(__file__).with_name("public_calls.py")
    with started(script) as ours, started(script, release=RELEASE) as old:
        calls = [
            no_slower(f"{name}, a {size}", partial(_ask, (ours, old), f"{name} {size}"), turns)
            for size, turns in (("million", 15), ("cell", 101))
            for name in CARDS
        ]
    return [*calls, no_slower("--help", _help, 21)]
