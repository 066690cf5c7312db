"""The baselines for `export`: read the items, write the report's cells, and solve nothing.

Usage: copy_cells.py ITEMS REPORT OUT. The first rows of REPORT, a CSV, stand for all the results.
"""

import sys

import polars as pl

SAMPLE = 1000


def with_results(table: pl.DataFrame, sample: pl.DataFrame) -> pl.DataFrame:
    results = sample[:, table.width :]
    return table.hstack(results.select(pl.all().gather(pl.int_range(len(table)) % len(sample))))


def copy_csv(items: str, report: str, out: str) -> None:
    sample = pl.read_csv(report, n_rows=SAMPLE, infer_schema_length=SAMPLE)
    with_results(pl.read_csv(items), sample).write_csv(out)


def copy_xlsx(items: str, report: str, out: str) -> None:
    """With calamine and rust_xlsxwriter, through their Python bindings."""
    import fastexcel
    from rustpy_xlsxwriter import FastExcel

    table = fastexcel.read_excel(items).load_sheet(0).to_polars()
    sample = pl.read_csv(report, n_rows=SAMPLE, infer_schema_length=SAMPLE)
    FastExcel(out).sheet("Plan", with_results(table, sample)).save()


if __name__ == "__main__":
    (copy_csv if sys.argv[1].endswith(".csv") else copy_xlsx)(*sys.argv[1:])
