"""Runs Python on this checkout, or on the release as git's history holds it."""

import io
import os
import subprocess
import sys
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from pathlib import Path
from subprocess import PIPE
from time import perf_counter, sleep
from typing import NamedTuple

import psutil

FIRST_RELEASE, RELEASE = "7aefb69", "fb6be39"
ROOT = Path(__file__).parents[1]
EXPORT = ["-m", "xl_tradecredit", "export"]


class Run(NamedTuple):
    seconds: float
    memory: float
    """The peak of the largest process, in GB."""
    output: str


def unpack(commit: str, folder: Path) -> None:
    archive = subprocess.check_output(["git", "archive", "--format=zip", commit], cwd=ROOT)
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)


@cache
def _unpacked(commit: str) -> tempfile.TemporaryDirectory:
    folder = tempfile.TemporaryDirectory()
    unpack(commit, Path(folder.name))
    return folder


def started(*arguments: object, release: str = "") -> subprocess.Popen:
    tree = Path(_unpacked(release).name) if release else ROOT
    environment = os.environ | {"PYTHONPATH": f"{tree}{os.pathsep}{tree / 'udfs'}"}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed package is compiled.
    command = [sys.executable, "-P", *map(str, arguments)]
    return subprocess.Popen(command, stdin=PIPE, stdout=PIPE, env=environment, text=True)


def process(*arguments: object, release: str = "") -> Run:
    with started(*arguments, release=release) as child, ThreadPoolExecutor(1) as watcher:
        start, ending = perf_counter(), watcher.submit(_wait_for, child)
        output = child.stdout.read()
        status, peak = ending.result()
    assert status == 0, arguments
    return Run(perf_counter() - start, peak / 1e9, output)


def _wait_for(child: subprocess.Popen) -> tuple[int, int]:
    """Its exit status, and its peak memory in bytes."""
    if sys.platform != "win32":
        _, status, usage = os.wait4(child.pid, 0)
        return status, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    peak = 0
    while child.poll() is None:
        with suppress(psutil.Error):  # A virtual environment's python.exe starts the real one.
            launcher = psutil.Process(child.pid)
            for each in (launcher, *launcher.children()):
                peak = max(peak, each.memory_info().peak_wset)
        sleep(0.01)
    return child.returncode, peak


def in_turns(*arguments: object, release: str, repeats: int = 2) -> tuple[list[Run], list[Run]]:
    """Our runs and the release's. They alternate, so that a busy spell slows both."""
    runs = [process(*arguments, release=each) for _ in range(repeats) for each in (release, "")]
    return runs[1::2], runs[::2]


def memory_of_children(*arguments: object) -> float:
    """The most that the processes which a run starts hold of their own, in GB.

    Looking takes time, so this is a run apart. On Windows, `process` has already counted them.
    """
    peak = 0
    with started(*arguments) as child:
        while sys.platform != "win32" and child.poll() is None:
            with suppress(psutil.Error):
                others = psutil.Process(child.pid).children()
                peak = max(peak, sum(each.memory_full_info().uss for each in others))
            sleep(0.02)
        child.stdout.read()
    return peak / 1e9
