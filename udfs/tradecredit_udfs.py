"""The TC_ formulas as xlwings UDFs. Name this module under "UDF Modules" to import them by hand."""

import inspect
from collections.abc import Callable
from typing import Any

import xlwings as xw

from xl_tradecredit.excel.com import call_from_excel
from xl_tradecredit.excel.functions import CATEGORY, FUNCTIONS, Function


def _udf(function: Function) -> Callable[..., Any]:
    def udf(*arguments: Any) -> Any:
        return call_from_excel(function, *arguments)

    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    parameters = [inspect.Parameter(name, kind, default=None) for name in function.arguments]
    udf.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    udf.__name__, udf.__doc__ = function.name, function.help
    udf.__annotations__ = {}  # xlwings would take the hints for converters.
    for name, text in function.arguments.items():
        xw.arg(name, doc=text, ndim=2, err_to_str=True)(udf)
    # Last, because xw.arg puts the category back to its default.
    xw.func(category=CATEGORY)(udf)
    return udf


globals().update({name: _udf(function) for name, function in FUNCTIONS.items()})
