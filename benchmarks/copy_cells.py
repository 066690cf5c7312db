"""The baselines for `export`: read the items, write the report's cells, and solve nothing.

Usage: copy_cells.py ITEMS REPORT OUT. The first rows of REPORT stand in for all the results.
"""

import sys
from itertools import chain, cycle, islice

SAMPLE = 1000


def with_openpyxl(items: str, report: str, out: str) -> None:
    import openpyxl

    rows = openpyxl.load_workbook(items, read_only=True).active.values
    plan = openpyxl.load_workbook(report, read_only=True)["Plan"].values
    headings, *sample = islice(plan, SAMPLE + 1)
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row, results in zip(rows, chain([headings], cycle(sample)), strict=False):
        sheet.append(row + results[len(row) :])
    book.save(out)


def with_pandas(items: str, report: str, out: str) -> None:
    import numpy as np
    import pandas as pd

    table = pd.read_csv(items)
    sample = pd.read_csv(report, nrows=SAMPLE).iloc[:, table.shape[1] :]
    results = sample.iloc[np.arange(len(table)) % SAMPLE].reset_index(drop=True)
    pd.concat([table, results], axis=1).to_csv(out, index=False)


if __name__ == "__main__":
    (with_pandas if sys.argv[1].endswith(".csv") else with_openpyxl)(*sys.argv[1:])
