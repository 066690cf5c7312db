"""The live Summary, and the live list of rows that need attention."""

from collections.abc import Sequence

import openpyxl
from openpyxl.formatting.rule import FormulaRule
from openpyxl.worksheet.pagebreak import Break

from ... import __version__
from ...cells import SHEET_ROWS
from ...pipeline import Planned
from ...planning.savings import EARLY_PARTS
from ...results import BASELINES
from ...solver.steps.expressions import (
    ABS,
    COUNT,
    COUNTA,
    COUNTIF,
    FIXED,
    IF,
    IFERROR,
    INDEX,
    ISNUMBER,
    LARGE,
    LEFT,
    MATCH,
    MOD,
    ROW,
    SMALL,
    SUM,
    SUMIF,
    TRIM,
    Down,
    Expr,
    N,
    first_of,
    flag,
    joined,
)
from ..style import ERROR, LONGEST_LABEL, MONEY, Page, colour_statuses
from ..summary import TOTALS, add_cost_chart
from .cells import FIXED_MARK
from .grid import Grid, Headings
from .row import Row

_TOP_SAVERS, _TOP_COSTS, _LISTED = 5, 10, 40


class Totals:
    """Formulas over the Plan's whole columns. `wanted` are the steps that the Plan has to hold."""

    def __init__(
        self, row: Row, labels: Sequence[Expr], needed_cell: Expr, names: set[str]
    ) -> None:
        self.row, self.labels, self.needed_cell = row, labels, needed_cell
        self.names = names & row.results.keys()
        self.chosen = row.step("counts in the totals", flag(row["rank"].equals(1)))
        step = row.step.within("summary").where(self.chosen.equals(1))
        self.places = {
            # The row's number parts equal figures, so that LARGE names each row once.
            name: step(
                f"place by {name}",
                IF(ISNUMBER(row[name]), row[name] - (ABS(row[name]) + 1) * ROW() * 1e-12, ""),
            )
            for name in (*BASELINES, "annual_cost", "annual_profit")
            if name in self.names
        }
        status = row["status"]
        urgency = [(status.equals("error"), ROW()), (status.equals("warning"), ROW() + SHEET_ROWS)]
        self.attention = row.if_used("summary, place by urgency", first_of(urgency, ""))
        self.has_cell = row.always("summary, has formulas", IF(COUNTA(needed_cell), 1, ""))
        self.early = {
            name: row[part]
            for name, part in EARLY_PARTS.items()
            if name in self.names and part in row.results
        }
        self.due = step("value to order today", N(row["order_now"]) * row.item.given["unit_cost"])
        self.wanted = [
            *self.places.values(),
            *self.early.values(),
            self.attention,
            self.has_cell,
            self.due,
        ]

    def of(self, cell: Expr) -> Expr:
        return SUMIF(Down(self.chosen), 1, Down(cell))

    def count(self, status: str) -> Expr:
        return COUNTIF(Down(self.row["status"]), status)

    @property
    def bare(self) -> Expr:
        """The rows that have inputs and no formulas."""
        cells = COUNTA(Down(self.needed_cell)) - COUNTA(Headings(self.needed_cell))
        return cells - SUM(Down(self.has_cell))

    def label(self, line: Expr) -> Expr:
        names = joined(IFERROR(" " & INDEX(Down(cell), line), "") for cell in self.labels)
        return TRIM(names) if self.labels else "Row " & line


def counted(number: Expr, noun: str) -> Expr:
    return FIXED(number, 0) & IF(number.equals(1), f" {noun}", f" {noun}s")


class Summary:
    def __init__(self, book: openpyxl.Workbook, totals: Totals, grid: Grid) -> None:
        self.page = Page(book, "Summary", [56, 20, 26, 2, *[11] * 9])
        self.totals, self.grid = totals, grid

    def lay_out(self, planned: Planned, source: str, remarks: Sequence[str]) -> None:
        page, totals = self.page, self.totals
        page.line("Order plan", "title")
        page.line(f"{source}. Made by xl-tradecredit {__version__}.", "quiet")
        self._tally()
        for caution in planned.cautions():
            page.paragraph(f"{caution} (As exported; not updated.)", 3, "alert")
        page.row += 1
        self._savings(planned)
        if "order_now" in totals.names:
            page.line("To order today", "headline")
            self._put(2, SUM(Down(totals.due)), "headline", MONEY)
            items = counted(COUNTIF(Down(totals.due), ">0"), "item")
            self._put(3, "for " & items, "quiet", align="left")
        if "saving_vs_eoq" in totals.names and not planned.count_with("supplier_cycle_days"):
            self._largest("Items that save most", "Saving a year", "saving_vs_eoq", _TOP_SAVERS)
        self._totals()
        first = self._largest("Costliest items", "Annual cost", "annual_cost", _TOP_COSTS)
        add_cost_chart(page, first)
        page.sheet.row_breaks.append(Break(id=page.row + 1))
        page.headings("How this workbook works", "", "")
        for remark in remarks:
            page.paragraph(remark, 3)

    def _savings(self, planned: Planned) -> None:
        page, totals = self.page, self.totals
        for name, against in BASELINES.items():
            label = f"Saving a year against {against}"
            if name in totals.names and (planned.count_with(name) or totals.row.joint is None):
                page.line(label, "headline")
                saving = self._put(2, totals.of(totals.row[name]), "headline", MONEY)
                self._put(3, "over " & counted(self._having(name), "item"), "quiet", align="left")
                if name in totals.early:
                    page.line("    from paying early")
                    early = self._put(2, totals.of(totals.early[name]), "plain", MONEY)
                    page.line("    from order quantities")
                    self._put(2, saving - early, "plain", MONEY)
            elif planned.count_with(name):
                page.line(label, "headline")
                page.put(2, planned.total(name), "quiet", MONEY + FIXED_MARK)
                page.put(3, "as exported; not updated", "quiet", align="left")

    def _put(
        self, column: int, formula: Expr, look: str = "plain", form: str = "", align: str = ""
    ) -> Expr:
        cell = self.page.formula(column, self.grid.from_outside(formula), look, form, align)
        return Expr([cell.coordinate])

    def _having(self, name: str) -> Expr:
        return COUNT(Down(self.totals.places[name]))

    def _tally(self) -> None:
        totals, page = self.totals, self.page
        rows, planned = (SUM(Down(each)) for each in (totals.row.used, totals.row.planned))
        tally = (counted(totals.count(status), status) for status in ("warning", "error"))
        text = FIXED(planned, 0) & " of " & counted(rows, "row") & " planned"
        page.row += 1
        text &= joined(", " & each for each in tally) & "."
        bare = totals.bare
        left_out = (
            "LEFT OUT: " & counted(bare, "row") & " without formulas. Copy a whole row there."
        )
        line = self._put(1, IF(bare > 0, left_out, text), "strong").spelt(str)
        rule = FormulaRule([f'LEFT({line},4)="LEFT"'], fill=ERROR)
        page.sheet.conditional_formatting.add(line, rule)

    def _totals(self) -> None:
        page, totals = self.page, self.totals
        chosen = SUM(Down(totals.chosen))
        page.headings("", "A year", "")
        self._put(1, "Totals for " & counted(chosen, "item"), "heading")
        for name, label in TOTALS.items():
            if name in totals.names:
                look = "strong" if name == "annual_cost" else "plain"
                page.line(label, look)
                self._put(2, totals.of(totals.row[name]), look, MONEY)
            if name == "annual_profit":
                priced = self._having(name)
                some = IF(priced < chosen, "of the " & FIXED(priced, 0) & " with a price", "")
                self._put(3, some, "quiet", align="left")

    def _largest(self, title: str, unit: str, name: str, count: int) -> int:
        """Returns the list's first row."""
        page, places = self.page, Down(self.totals.places[name])
        page.headings(title, unit, "Row of the Plan", numbers=range(2, 4))
        for place in range(1, count + 1):
            page.row += 1
            line = self._put(3, IFERROR(MATCH(LARGE(places, place), places, 0), ""), "quiet")
            label = LEFT(f"{place}. " & self.totals.label(line), LONGEST_LABEL)
            self._put(1, IF(ISNUMBER(line), label, ""))
            figure = INDEX(Down(self.totals.row[name]), line)
            self._put(2, IF(ISNUMBER(line), figure, ""), "plain", MONEY)
        return page.row - count + 1


def add_attention(book: openpyxl.Workbook, totals: Totals, grid: Grid) -> None:
    page = Page(book, "Needs attention", [12, 18, 44, 100], grid=True)
    page.headings("status", "row of the Plan", "item", "problem and fix", gap=0)
    page.sheet.freeze_panes = "A2"
    colour_statuses(page, f"A2:A{_LISTED + 1}")
    urgency = Down(totals.attention)
    for place in range(1, _LISTED + 1):
        page.row += 1
        line = Expr([f"B{page.row}"])
        none = "No row needs attention." if place == 1 else ""
        for column, formula in enumerate(
            (
                IF(ISNUMBER(line), INDEX(Down(totals.row["status"]), line), ""),
                IF(COUNT(urgency) < place, "", MOD(SMALL(urgency, place), SHEET_ROWS)),
                IF(ISNUMBER(line), totals.label(line), ""),
                IF(ISNUMBER(line), INDEX(Down(totals.row["message"]), line), none),
            ),
            1,
        ):
            page.formula(column, grid.from_outside(formula), align="" if column == 2 else "left")
    page.row += 1
    more = "And " & FIXED(COUNT(urgency) - _LISTED, 0) & " more: filter the Plan by its status."
    page.formula(
        4, grid.from_outside(IF(COUNT(urgency) > _LISTED, more, "")), "strong", align="left"
    )
