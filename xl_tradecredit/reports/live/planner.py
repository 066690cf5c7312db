"""planner_no_addin.xlsx: a live plan to type or paste into, with a few labelled inputs in view."""

from typing import NamedTuple

from openpyxl.styles import Alignment, Font

from ...cells import Cell, Sheet
from ...files.workbook import Workbook
from ...pipeline import Planned, plan_table
from ...solver.steps.expressions import IF, IFERROR, ROW, TRIM, Expr, Scope, Stage
from ...tables.detect.flags import Vocabulary
from ...tables.detect.layout import read_layout
from ...tables.settings import given_settings
from ..style import GREY, fill
from .columns import CHOICE_IS_FIXED, Columns
from .grid import Entry
from .inputs import Source
from .orders import OrderLines
from .report import LiveBook


class _Label(NamedTuple):
    text: str
    hint: str = ""
    width: float = 15


_INPUTS = {
    "sku": _Label("Code", "Optional", 12),
    "name": _Label("Description", "Optional", 24),
    "supplier": _Label("Supplier", "Optional. Groups the Orders sheet", 16),
    "demand": _Label("Yearly demand", "Units that you sell or use in a year", 13),
    "unit_cost": _Label("Unit cost", "What you pay for one unit", 12),
    "terms": _Label("Payment terms", "Such as Net 30, 45 days, 2/10 net 30 or COD", 20),
    "lead_time_days": _Label("Lead time", "Days from order to delivery", 14),
    "on_hand": _Label("In stock", "Units that you have now", 11),
    "on_order": _Label("On order", "Optional. Units not yet delivered", 13),
    "min_order": _Label("Minimum order", "Optional. Units", 12),
    "pack_size": _Label("Pack size", "Optional. Units in a pack", 12),
}
_FOLDED_INPUTS = {
    "safety_stock": _Label("Safety stock", "Units to keep in reserve"),
    "price": _Label("Selling price", "Per unit. Needed to show profit"),
    "max_order": _Label("Maximum order", "Units"),
    "shelf_life_days": _Label("Shelf life", "Days that the goods can be stored"),
    "current_order": _Label("Current order", "Your usual order quantity, to show the saving"),
    "credit_threshold": _Label("Order for full credit", "Units. Smaller orders get less credit"),
    "deferred_share": _Label("Share paid later", "% of an order below that quantity"),
    "demand_sd": _Label("Demand variation", "Standard deviation of yearly demand"),
    "lead_time_sd_days": _Label("Lead time variation", "Standard deviation in days", 17),
    "service_level": _Label("Service level", "%. Sets safety stock if a variation is given"),
    "review_period_days": _Label("Review period", "Days. Overrides Settings", 19),
    "order_cost": _Label("Cost of an order", "Overrides Settings"),
    "holding_rate": _Label("Holding rate", "% a year. Overrides Settings"),
    "holding_cost": _Label("Holding cost", "Per unit per year, instead of a rate"),
    "interest_earned": _Label("Interest earned", "% a year. Overrides Settings"),
    "interest_charged": _Label("Interest charged", "% a year. Overrides Settings"),
    "credit_period_days": _Label("Days of credit", "Instead of payment terms", 17),
}
_ANSWER = {
    "order_now": _Label("Order today", "Units. Needs a lead time and stock", 14),
    "order_quantity": _Label("Best order", "Units in each usual order", 14),
    "status": _Label("Status", "", 10),
    "message": _Label("What to correct", "Empty if the status is ok", 66),
    "days_until_order": _Label("Next order", "Days from today"),
    "advice": _Label("Advice", "Click + on the right to show costs and other results", 100),
}
# They fill only the first columns, so that a paste over them leaves none of their figures behind.
_MADE_UP = [
    ("00110", "Steel kettle (made up)", "Supplier A", "1200", "20", "Net 30", "14", "310"),
    ("00120", "Toaster (made up)", "Supplier A", "4800", "8", "60 days", "14", "150"),
    ("00130", "Blender (made up)", "Supplier B", "1000", "10", "2/10 net 30", "10", "25"),
    ("00230", "Descaler (made up)", "Supplier C", "900", "2.4", "COD", "7", "420"),
    ("00340", "Mixer (made up)", "Supplier B", "260", "210", "1.5% 15 Net 45", "10", "6"),
]
_OFFER = "offer_for"
_SETTINGS = {
    "choose_by": _OFFER,
    "order_cost": "50",
    "holding_rate": "20%",
    "interest_earned": "5%",
    "interest_charged": "12%",
    "review_period_days": "0",
    "service_level": "95%",
    "safety_stock": "0",  # Holds for a row with no spread, which could not meet a service level.
}
_MEANINGS = {
    "order_cost": "What it costs you to place and receive one order of an item",
    "holding_rate": "Storage, insurance and losses, without interest",
    "interest_earned": "What your cash earns until you pay the supplier",
    "interest_charged": "What the money in your stock costs, once it is paid for",
    "review_period_days": "Days between your checks of this planner: 7 if you order weekly",
    "service_level": "Chance of no stock-out. Only for rows that give a variation",
    "safety_stock": "Safety stock for items that have no value of their own",
    "choose_by": "Fixed. Rows with the same code and demand are rival offers",
}
_ROWS, _HEADING_ROW = 300, 6
_ADVICE = (
    "Paste your items over the made-up ones, as values, and delete any that remain. Put your own "
    "cost of an order and your rates on the Settings sheet. The Orders sheet lists what to order.",
    "Click + above the columns for more inputs, such as safety stock, which is zero unless you "
    "set it. Rows with the same code and demand are rival offers, and only the best is ordered.",
)


class _Columns(Columns):
    """A code that is missing, or repeated with another demand, is just another item."""

    def __init__(self, planned: Planned) -> None:
        super().__init__(planned, False)
        self.own = [entry for entry in self.own if entry.title != _OFFER]
        self.by_title = {entry.title: entry.cell for entry in self.own}

    def offers(self, choice: Source, filled: Expr) -> tuple[Expr, Expr]:
        code, by_code = TRIM(self.by_title["sku"]), choice.cell.equals("sku")
        alone = "Row " & ROW()
        item = IF(code.equals(""), alone, code & ", " & self.by_title["demand"] & " a year")
        step = Scope(Stage())(_OFFER, IF(filled, IFERROR(IF(by_code, code, item), alone), ""))
        self.late.append(Entry(_OFFER, step, width=24, is_text=True))
        return step, IF(by_code, "", IF(choice.cell.equals(_OFFER), "", CHOICE_IS_FIXED))


class _Planner(LiveBook):
    def __init__(self) -> None:
        self.columns = _Columns(_planned_examples())
        super().__init__(self.columns, list(_ANSWER), _HEADING_ROW, _ROWS - len(_MADE_UP))
        self.orders.add_sheet(self.layout, self.grid)
        self._introduce()
        self._label()
        for name, _, _, meaning in self.layout["Settings"].iter_rows(max_col=4):
            meaning.value = _MEANINGS.get(str(name.value), meaning.value)

    def wanted(self) -> list[Expr]:
        names = (self.columns.by_title[title] for title in ("supplier", "sku", "name"))
        self.orders = OrderLines(self.totals, *names)
        return [*super().wanted(), *self.orders.wanted]

    def _introduce(self) -> None:
        page, sheet = self.plan, self.plan.sheet
        page.row = 0
        page.line("Order planner", "title")
        for advice in _ADVICE:
            page.line(advice, "quiet")
        last = self.grid.letters[self.results["message"].cell]
        sheet.print_area = f"A1:{last}{self.grid.rows[-1]}"
        sheet.print_title_rows = f"{_HEADING_ROW - 2}:{_HEADING_ROW}"
        sheet.page_setup.fitToWidth = 1

    def _label(self) -> None:
        """Labels and hints stand over the names, by which messages and commands know a column."""
        page, labels, was_folded = self.plan, _INPUTS | _FOLDED_INPUTS | _ANSWER, False
        for number, entry in enumerate(self.grid.entries, 1):
            column = page.sheet.column_dimensions[self.grid.letters[entry.cell]]
            is_folded = entry.title not in _INPUTS | _ANSWER
            column.hidden, column.outlineLevel = is_folded, int(is_folded)
            column.collapsed, was_folded = was_folded and not is_folded, is_folded
            if label := labels.get(entry.title):
                column.width = label.width
                self._head(number, label, "left" if entry.is_text else "right")
        for row, height in enumerate((32, 42, 16), _HEADING_ROW - 2):
            page.sheet.row_dimensions[row].height = height

    def _head(self, number: int, label: _Label, side: str) -> None:
        page, pale = self.plan, fill("E7ECF4")
        page.row = _HEADING_ROW - 2
        text = page.put(number, label.text, "heading")
        page.row += 1
        hint = page.put(number, label.hint or None, "quiet")
        name = page.sheet.cell(_HEADING_ROW, number)
        text.alignment = Alignment(side, "center", wrap_text=True, indent=1)
        hint.alignment = Alignment(side, "top", wrap_text=True, indent=1)
        hint.font, hint.fill = Font(name="Calibri", size=9, color=GREY), pale
        name.font, name.fill = Font(name="Calibri", size=8, italic=True, color=GREY), pale


def _planned_examples() -> Planned:
    titles = [*_INPUTS, *_FOLDED_INPUTS, _OFFER]
    rows = [dict(zip(titles, row, strict=False)) for row in _MADE_UP]
    columns: list[list[Cell]] = [[each, *(row.get(each, "") for row in rows)] for each in titles]
    table = read_layout([Sheet("", columns, delimiter=",")], Vocabulary()).items()
    settings = given_settings(_SETTINGS.items(), "Settings")
    return plan_table(table, {each.heading.name: each for each in settings})


def lay_out_live_planner() -> Workbook:
    planner = _Planner()
    planner.add_summary("The items of the Plan sheet")
    book, _ = planner.finish(("Plan", "Orders", "Settings", "Terms", "Summary"))
    return book
