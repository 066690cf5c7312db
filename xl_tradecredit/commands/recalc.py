"""recalc: computes a workbook's formulas without Excel."""

from ..cells import address
from ..errors import InputError, counted
from ..files.reading import open_workbook, reading
from ..files.saving import check_target, saving
from ..files.workbook import Workbook
from ..recalculation import Recalculated, has_engine, recalculate
from .options import Options, Outcome, first_few

_MOST_NAMED = 50


def recalc(options: Options) -> Outcome:
    if not has_engine():
        raise ModuleNotFoundError(name="formualizer")
    book = open_for_editing(options)
    with reading(options.source):
        outcome = described(recalculate(book))
    return outcome + save(book, options)


def open_for_editing(options: Options) -> Workbook:
    check_target(options.output, [options.source, options.items])
    book = open_workbook(options.source)
    suffix = options.source.suffix.lower()
    if suffix.startswith(".xl") and options.output.suffix.lower() != suffix:
        raise InputError(
            f"Cannot write {options.output}: Excel would not open it with that extension. End its "
            f"name in {suffix}."
        )
    return book


def save(book: Workbook, options: Options) -> Outcome:
    with saving(options.output) as stream:
        book.package.save(stream)
    return Outcome([f"Workbook: {options.output}"])


def described(result: Recalculated) -> Outcome:
    lines = [f"Computed {counted(result.computed, 'formula')}."]
    if result.kept:
        named = [f"{sheet}!{address(*cell)}: {why}" for (sheet, *cell), why in result.kept.items()]
        lines.append(f"Left {len(named):,} as stored, for Excel to compute when it opens the file:")
        lines += first_few(named, len(named), _MOST_NAMED)
    if result.refused:
        named = [f"{sheet}!{address(*cell)}" for sheet, *cell in result.refused]
        lines.append(
            f"{counted(len(named), 'TC_ formula')} had invalid input, in "
            f"{', '.join(named[:5])}{' and others' if len(named) > 5 else ''}. The output "
            '"message" gives the reason.'
        )
    return Outcome(lines, bool(result.kept or result.refused))
