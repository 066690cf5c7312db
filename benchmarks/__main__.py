"""`python -m benchmarks [models] [formulas] [files]`; exits 1 if a target is missed."""

import sys
from importlib import import_module

parts = sys.argv[1:] or ["models", "formulas", "files"]
results = [met for part in parts for met in import_module(f"benchmarks.{part}").run()]
sys.exit(not all(results))
