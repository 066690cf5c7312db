"""The command line's arguments, and its help."""

import argparse
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .. import __version__
from ..models.catalogue import CARDS
from ..solver.parameters import INPUTS, METHODS, unit_in_a_table
from .options import Options

_AS_GIVEN = (
    "sheet",
    "encoding",
    "items",
    "discriminants",
    "joins",
    "live",
    "folder",
    "more_sources",
)
_SOURCES = {
    "ITEMS": "a setup workbook, or a workbook or text file with a row for each item",
    "FILE": "a file of items or sales, or an existing setup workbook",
    "REPORT": "an .xlsx report written by export",
    "WORKBOOK": "an .xlsx or .xlsm workbook",
}
_OUTPUTS = {
    "export": "report to write, as a workbook or a CSV file",
    "setup": "setup workbook to create or update",
    "orders": "folder for the purchase orders",
    "fill": "copy of the workbook to write",
    "recalc": "copy of the workbook to write",
}


def parse(arguments: Sequence[str] | None) -> tuple[str, tuple[object, ...]]:
    """The command's name, and what to call it with."""
    asked = _parser().parse_args(arguments)
    if asked.command == "templates":
        return asked.command, (asked.folder,)
    if asked.command == "addin":
        return asked.command, (asked.action, getattr(asked, "path", None))
    return asked.command, (_options(vars(asked)),)


def _options(given: dict[str, Any]) -> Options:
    flags = [(name, given[name]) for name in ("model", "method", "choose_by") if given.get(name)]
    flags += [("what_if", text) for text in given.get("what_if", ())]
    return Options(
        given["source"],
        given["output"],
        [*given.get("set", ()), *flags],
        dict(given.get("map", ())),
        **{name: given[name] for name in _AS_GIVEN if name in given},
    )


def _setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (name.strip() and equals and value.strip()):
        raise argparse.ArgumentTypeError(
            f'"{text}" must have the form NAME=VALUE, such as order_cost=50'
        )
    return name.strip(), value


def _mapping(text: str) -> tuple[str, str]:
    heading, _, name = text.rpartition("=")
    if not heading:
        raise argparse.ArgumentTypeError(
            f'"{text}" must have the form HEADING=NAME, such as Sales=demand'
        )
    return heading, name


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="xl-tradecredit",
        description="Calculate how much to order and when, given your suppliers' payment terms.",
        epilog=_reference(),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, source: str, output: str) -> argparse.ArgumentParser:
        added = _add(commands, name, summary)
        added.add_argument("source", type=Path, metavar=source, help=_SOURCES[source])
        added.add_argument(
            "-o",
            "--output",
            type=Path,
            required=True,
            metavar=output,
            help=f"the {_OUTPUTS[name]}",
        )
        return added

    export = command(
        "export",
        "plan orders from a setup workbook or a file of items, and write a report",
        "ITEMS",
        "REPORT(.xlsx|.csv)",
    )
    setup = command(
        "setup",
        "create or update a setup workbook, which describes how to read your files",
        "FILE",
        "SETUP.xlsx",
    )
    setup.add_argument(
        "more_sources",
        type=Path,
        nargs="*",
        metavar="FILE",
        help="more input files, such as sales, stock, open orders and suppliers",
    )
    command("orders", "write purchase orders from a report's Orders sheet", "REPORT", "DIR")
    fill = command("fill", "write results into your own workbook", "WORKBOOK", "OUT")
    command("recalc", "compute a workbook's formulas without Excel", "WORKBOOK", "OUT")
    for planning in (export, fill, setup):
        planning.epilog = "For the models and all parameters, run: xl-tradecredit --help"
        add = planning.add_argument
        add(
            "--set",
            type=_setting,
            action="append",
            default=[],
            metavar="NAME=VALUE",
            help="set a default for the rows that have no value, such as order_cost=50",
        )
        add(
            "--map",
            type=_mapping,
            action="append",
            default=[],
            metavar="HEADING=NAME",
            help="say what a column contains, such as Sales=demand; HEADING=ignore skips the "
            "column, and TABLE!HEADING=NAME applies to one table only",
        )
        add(
            "--encoding",
            default="",
            help="the encoding of a text file that is not Unicode, such as cp1250",
        )
        add(
            "--from",
            dest="folder",
            type=Path,
            metavar="DIR",
            help="the folder with the setup's input files (default: the setup's own folder)",
        )
        add(
            "--choose-by",
            metavar="HEADING",
            help="treat rows with the same value in this column as rival offers, and choose the "
            "best",
        )
    for planning in (export, fill):
        add = planning.add_argument
        add(
            "--join",
            dest="joins",
            action="append",
            default=[],
            metavar="FILE[!SHEET]",
            help='also read this table, such as sales, stock or suppliers; "none" turns off '
            "automatic joins",
        )
        add(
            "--what-if",
            action="append",
            default=[],
            metavar="NAME=VALUE",
            help='show what a change would gain, such as "terms=Net 60" or unit_cost=-2%%',
        )
        add(
            "--model",
            help=f"the model for rows that do not name one: {', '.join(CARDS)} (default: chosen "
            "from their columns)",
        )
        add("--method", help=f"{' or '.join(METHODS)} (default: {METHODS[0]})")
        add(
            "--sheet",
            default="",
            help="the sheet that contains the items, or the cell of their first heading",
        )
    export.add_argument(
        "--discriminants", action="store_true", help="add the papers' discriminants to the report"
    )
    export.add_argument(
        "--live",
        action="store_true",
        help="write ordinary Excel formulas that recalculate without the add-in",
    )
    fill.add_argument(
        "--items",
        type=Path,
        metavar="ITEMS",
        help="load the items from this file into the workbook before planning",
    )

    templates = _add(commands, "templates", "write the planners and the workbooks for the papers")
    templates.add_argument("folder", type=Path, metavar="DIR", help="the folder to write to")
    addin = _add(commands, "addin", "manage the add-in that gives Excel the TC_ formulas")
    actions = addin.add_subparsers(dest="action", required=True, metavar="ACTION")
    _add(actions, "install", "build the add-in and install it in Excel")
    _add(actions, "uninstall", "remove the add-in")
    _add(actions, "status", "check the add-in, and explain how to fix any problems")
    for action, summary in (
        ("build", "write the add-in to a file without installing it"),
        ("lite", "write the formulas for xlwings Lite (Excel for Mac and the web)"),
    ):
        added = _add(actions, action, summary)
        added.add_argument("path", type=Path, metavar="PATH", help="the file to write")
    return parser


def _add(choices: Any, name: str, summary: str) -> argparse.ArgumentParser:
    description = f"{summary[0].upper()}{summary[1:]}."
    added: argparse.ArgumentParser = choices.add_parser(name, help=summary, description=description)
    return added


def _reference() -> str:
    lines = ["models and their parameters (optional ones are in brackets):"]
    for card in CARDS.values():
        names = " ".join(name if name in card.required else f"[{name}]" for name in card.symbols)
        lines += [
            f"  {card.name}: {card.summary}",
            textwrap.indent(textwrap.fill(names, 73), " " * 6),
        ]
    lines += ["", "parameters:"]
    lines += [f"  {name:<23}{p.meaning} ({unit_in_a_table(name)})" for name, p in INPUTS.items()]
    lines += [
        "  terms".ljust(25) + 'Payment terms, such as "2/10 net 30"',
        "",
        'Give a period with its unit ("30 days"), or add _days to its name.',
        "Exit status: 0 on success, 1 if some rows have errors, 2 if nothing was written.",
    ]
    return "\n".join(lines)
