"""What a setup workbook says to explain its choices."""

from ..solver.parameters import INPUTS, Kind
from ..tables.setup import (
    BALANCE,
    BRACKETED,
    FILL_DOWN,
    KEEP,
    LINE_TOTAL,
    MOVEMENT,
    NEGATIVE,
    ONE_A_ROW,
    USE_NAME,
    ZERO,
    Holds,
)

OPTION_MEANINGS = {
    "terms": 'Payment terms, such as "2/10 net 30", for the items that have none of their own.',
    "supplier": "The supplier for items that do not have one.",
    "as_of": 'The date of the plan, such as 2026-03-31, or "today". The default is today.',
    "forecast": "auto forecasts each item's level and seasonality. average uses the last "
    "twelve months' average. The default is average.",
    "choose_by": "A column heading. Rows with the same value in that column are rival offers, "
    "and the best is ordered.",
    "date_order": "dmy, mdy or ymd, for the date columns that have no Unit.",
    "decimal_mark": 'The decimal mark, "." or ",", for files in which it is ambiguous.',
    "what_if": 'A change to evaluate, such as "terms=Net 60". Add a row for each.',
    "model": "The inventory model. By default it is chosen from each item's columns.",
    "method": "exact gives the true optimum, and paper the published rule. The default is exact.",
}

HOLDS_MEANINGS = {
    Holds.ITEMS: "A row for each item to plan. Without one, the items are those in the sales.",
    Holds.SALES: "What was sold: dated lines, or a column for each period. Added up by item.",
    Holds.STOCK: "Stock on hand, added up by item. With a date, only the latest counts.",
    Holds.OPEN_ORDERS: "Purchase orders that have not arrived, added up by item.",
    Holds.OFFERS: "Quotes or price breaks. An item gets a row for each, and the best is ordered.",
    Holds.SUPPLIERS: "A row for each supplier, with terms, lead time and so on.",
    Holds.LOOKUP: "Any other values, by item, or by a key such as an order number.",
    Holds.IGNORE: "Not read.",
}

UNIT_MEANINGS = {
    "per day": 'The period that a demand or rate covers. You can also type, say, "per 9 months".',
    "days": "The unit of a lead time, or the length of time that each date or period covers.",
    "working days": "A week has five working days.",
    "%": "The column holds 12 for 12%.",
    "dmy": "The order of day, month and year in a date.",
    LINE_TOTAL: "A cost or a price that is for the line's whole quantity.",
    NEGATIVE: "Sales are negative, as in a stock ledger.",
    MOVEMENT: "Only negative quantities are sales.",
    BALANCE: "If an item has several rows on its latest date, only the last is used.",
    ONE_A_ROW: "Each row counts as one unit, whatever the column holds.",
    BRACKETED: "For the item: names that begin with the same code in brackets are one item.",
}

EMPTY_MEANINGS = {
    FILL_DOWN: "An empty cell takes the value above it.",
    ZERO: "For the quantity in stock: an item with no figure or no row has zero stock.",
    KEEP: "For the item: a row with no item is still planned.",
    USE_NAME: "For the item: a row with no item code is identified by its name.",
}

VALUE_MEANINGS = {
    "filter": "1 counts, 0 is left out, -1 changes the sign",
    "unit_of_measure": "Number of stock units in this unit",
    "currency": "Exchange rate to your own currency",
    "discontinued": "1 is never ordered, 0 is ordered",
    "item": "0 is not an item",
    "price": "Lines at this price: 1 counts, 0 is left out",
}

SETUP_STEPS = (
    "1. Columns: check each column's role against its examples. Yellow rows are guesses. Correct "
    "or confirm each, and clear its Why cell.",
    "2. Values: say what each status, unit or currency counts as. 1 counts, 0 is left out, -1 is "
    "subtracted, and 12 is a dozen.",
    "3. Settings: fill in the red cells. A setting applies to the items that have no value of "
    "their own.",
    "4. Save the workbook, and run: xl-tradecredit export {name} -o report.xlsx",
    "If the item or the date stands alone on a row above its lines, add a row to Columns for the "
    'column "(group heading)", and give it that role.',
    "Each week, replace the files and run that command again. If their columns or values change, "
    "run: xl-tradecredit setup {name} -o {name}",
)


def setting_meaning(name: str) -> str:
    if name not in INPUTS:
        return OPTION_MEANINGS[name]
    parameter = INPUTS[name]
    example = "An amount of money" if parameter.unit == "money" else f"In {parameter.unit}"
    if parameter.kind is Kind.PERIOD:
        example = "Such as 14 days"
    elif parameter.takes_percent:
        example = f"Such as {'95%' if name == 'service_level' else '12%'}"
        if parameter.is_yearly:
            example += " a year"
    elif parameter.kind is Kind.FLAG:
        example = "Yes or no"
    otherwise = (
        f" Default: {parameter.left_out}." if parameter.left_out and name != "holding_rate" else ""
    )
    return f"{parameter.meaning}. {example}.{otherwise}"
