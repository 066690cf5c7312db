"""The table door for Python programs."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from math import isnan
from numbers import Real
from typing import Any

import numpy as np

from ..cells import Cell, Moment
from ..errors import InputError
from .headings import Vocabulary
from .layout.columns import one_column_each
from .output import result_cells
from .planner import plan_table
from .results import RESULTS
from .settings import given_settings
from .table import Column, Table, overridden


def plan_items(
    rows: Iterable[Mapping[str, Any]], *, discriminants: bool = False, **settings: Any
) -> list[dict[str, Any]]:
    """The results for each row, as `export` gives them. Keys are headings, and values are cells.

    `settings` supply what a row leaves out, and may name `model`, `method` and `choose_by`.

    >>> item = {"demand": 1000, "unit_cost": 10, "price": 15, "terms": "2/10 net 30"}
    >>> rates = {"interest_earned": "5%", "interest_charged": "12%"}
    >>> plan_items([item], order_cost=50, holding_cost=2, **rates)[0]["advice"]
    'Order 178 every 65 days and pay on day 10: the 2% discount is worth 37.2% a year'
    """
    records, vocabulary = list(rows), Vocabulary()
    if not all(isinstance(record, Mapping) for record in records):
        raise InputError('rows must be a list of dicts, such as [{"demand": 1000, ...}].')
    if not records:
        return []
    titles = dict.fromkeys(title for record in records for title in record)
    columns = [
        Column(title, vocabulary.read(title), [as_cell(record.get(title)) for record in records])
        for title in titles
    ]
    given = given_settings(((name, as_cell(value)) for name, value in settings.items()), "Setting")
    shared = overridden((), given)
    planned = plan_table(
        one_column_each(Table(columns, range(len(records))), vocabulary), shared, RESULTS
    )
    names = planned.usual_results(discriminants)
    cells = zip(*(result_cells(planned, name) for name in names), strict=True)
    return [dict(zip(names, row, strict=True)) for row in cells]


def as_cell(value: Any) -> Cell:
    """Any Python value as a cell. NaN is empty, as it is in a data frame."""
    if type(value) is float:
        return None if isnan(value) else value
    if value is None or isinstance(value, str | bool | Moment):
        return value
    if isinstance(value, Real | Decimal):
        return as_cell(float(value))
    return bool(value) if isinstance(value, np.bool_) else str(value)
