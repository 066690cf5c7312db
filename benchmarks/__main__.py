"""`python -m benchmarks [PART]...`; exits 1 if a target is missed. A part is a file with `run`."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

files = sorted(Path(__file__).parent.glob("[a-z]*.py"))
parts = [file.stem for file in files if "\ndef run(" in file.read_text("utf-8")]
if unknown := set(sys.argv[1:]) - set(parts):
    sys.exit(f"There is no part {min(unknown)}. Choose from {', '.join(parts)}.")
chosen = sys.argv[1:] or parts
if len(chosen) == 1:
    sys.exit(not all(import_module(f"benchmarks.{chosen[0]}").run()))
# On Linux a child's peak memory is at least its parent's, so each part gets a process of its own.
statuses = [subprocess.call([sys.executable, "-m", "benchmarks", part]) for part in chosen]
sys.exit(any(statuses))
