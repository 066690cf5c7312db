"""The VBA that is generated from the formulas' declarations."""

from collections.abc import Iterable
from itertools import groupby

from ...cells import ERROR_NUMBERS
from ..functions import CATEGORY, FUNCTIONS, Function


def formulas_module() -> str:
    """One worksheet function for each formula; nothing else, so the wizard lists nothing else."""
    return "Option Explicit\n\n" + "\n".join(map(_wrapper, FUNCTIONS.values()))


def declarations_module() -> str:
    """What the add-in's own VBA needs to know of the formulas."""
    errors = "".join(
        f'        Case "{text}": ErrorNumber = {number}\n' for number, text in ERROR_NUMBERS.items()
    )
    return (
        "Option Explicit\nOption Private Module\n\n"
        f'Public Const FORMULA_NAMES As String = " {" ".join(FUNCTIONS)} "\n'
        f'Public Const FORMULA_CATEGORY As String = "{CATEGORY}"\n\n'
        "Public Function ErrorNumber(ByVal spelling As String) As Long\n"
        f"    Select Case spelling\n{errors}    End Select\nEnd Function\n\n"
        "Public Sub DescribeFormulas()\n    Dim hints() As String\n"
        f"{''.join(map(_description, FUNCTIONS.values()))}End Sub\n"
    )


def _wrapper(function: Function) -> str:
    name = function.name
    return (
        f"Public Function {name}({_continued(f'Optional {each}' for each in function.arguments)})\n"
        f"Attribute {name}.VB_Description = {_literal(function.help)}\n"
        f'    {name} = CallPython("{name}", Array({_continued(function.arguments)}))\n'
        "End Function\n"
    )


def _description(function: Function) -> str:
    hints = enumerate(function.arguments.values())
    return (
        f"    ReDim hints(0 To {len(function.arguments) - 1})\n"
        + "".join(f"    hints({place}) = {_literal(hint)}\n" for place, hint in hints)
        + f'    Describe "{function.name}", {_literal(function.help)}, hints\n'
    )


def _continued(items: Iterable[str]) -> str:
    """Four to a line: VBA allows 1,023 characters a line and 24 continuations."""
    lines = groupby(enumerate(items), lambda each: each[0] // 4)
    return ", _\n        ".join(", ".join(item for _, item in line) for _, line in lines)


def _literal(text: str) -> str:
    """VBA source is in a code page, so anything but ASCII is spelt by number."""
    parts = []
    for is_ascii, run in groupby(text, str.isascii):
        characters = "".join(run)
        quoted = '"{}"'.format(characters.replace('"', '""'))
        parts += [quoted] if is_ascii else [f"ChrW({ord(each)})" for each in characters]
    return " & ".join(parts)
