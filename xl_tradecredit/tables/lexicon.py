"""Every word list of the reader, by concept.

A pattern is matched against a heading in lower case, either without its spaces and punctuation
("qtyreceived") or, if the pattern has spaces or word boundaries, as words with single spaces.
The grammar of payment terms is in `parse/terms.py`, and other languages are in `translations.py`.
"""

import re

from ..solver.parameters import LIMITS


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Parameters

SYNONYMS = {
    "demand": "demand rate, usage, units sold, sales units, unit sales, sales volume, consumption",
    "order_cost": "ordering cost, setup cost, cost per order, fixed order cost, reorder cost",
    "unit_cost": "cost, purchase price, purchase cost, cost price, buy price, item cost, "
    "standard cost, unit purchase cost, unit purchase price, supplier price, vendor price",
    "price": "list price, selling price, sale price, sales price, sell price, retail price, "
    "unit price, unit selling price",
    "holding_cost": "carrying cost, storage cost, unit holding cost, inventory holding cost, "
    "inventory carrying cost",
    "holding_rate": "carrying rate, holding cost rate, carrying cost rate, carrying charge, "
    "holding %, carrying %, inventory carrying rate",
    "interest_earned": "interest earned rate, interest rate earned, earning rate, deposit rate",
    "interest_charged": "interest charged rate, interest rate charged, interest payable, "
    "borrowing rate, cost of capital",
    "credit_period": "credit, supplier credit, supplier credit period, trade credit period, "
    "payment period, permissible delay, net days, payment days",
    "credit_threshold": "threshold quantity",
    "grace_period": "grace",
    "customer_credit_period": "customer credit",
    "decay_rate": "deterioration rate, spoilage rate",
    "shortage_cost": "backorder cost, backlog cost",
    "min_order": "moq, minimum order, min qty, minimum quantity, min quantity, minimum qty, "
    "min lot size, minimum lot size",
    "max_order": "maximum order, max qty, maximum quantity, max quantity, maximum qty, "
    "max lot size, maximum lot size",
    "pack_size": "pack qty, pack quantity, case pack, case size, carton size, order multiple, "
    "units per pack, units per case, units per carton, case qty, case quantity, "
    "carton qty, qty per pack, qty per case, qty per carton, order increment",
    "current_order": "current quantity, current qty, current lot size",
    "terms": "payment terms, payment term, credit terms, terms of payment, pay terms, "
    "terms description, payment terms description",
}

SPREADS = "standard deviation, std dev, std deviation, st dev, standard dev, std, sd, sigma"

EXTRA_SYNONYMS = {
    "lead_time": "order lead time, delivery lead time, purchase lead time, delivery time, "
    "planned delivery time, order time, replenishment time, lead times, lead, lt",
    "demand_sd": SPREADS,
    "service_level": "target service level, desired service level, cycle service level, "
    "service target, csl",
    "safety_factor": "z value, z score, z factor, service factor, service level z, service level k",
    "safety_stock": "buffer stock, safety inventory, safety stock level",
    "on_hand": "stock, stock on hand, current stock, stock level, current stock level, "
    "available stock, stock available, qty in stock, quantity in stock, units in stock, "
    "num in stock, inventory level, current inventory, inventory on hand, on hand inventory, "
    "on hand stock, soh, qoh, stock levels, inventory, stock balance, closing stock, "
    "hand in stock, "
    "available quantity, available qty, quantity available, qty available",
    "on_order": "stock on order, open po, open purchase orders, incoming stock, incoming, on po, "
    "on purchase order, in transit, stock in transit, goods in transit, open po qty, due in",
    "supplier_order_cost": "vendor order cost, supplier ordering cost, joint order cost, "
    "major order cost",
    "review_period": "review interval, review time, review cycle",
    "out_of_stock_days": "days out of stock, stockout days, stock out days, oos days, days oos",
    "min_order_value": "minimum order value, min order amount, minimum order amount, minimum "
    "spend, mov",
    "freight_cost": "freight per order, freight charge, delivery charge, shipping charge",
    "free_freight_value": "free freight, free freight from, free freight over, free freight "
    "threshold, free shipping threshold, free shipping over, free delivery over, carriage paid, "
    "carriage paid value",
    "supplier_credit_limit": "vendor credit limit, credit limit",
    "purchase_unit": "units per purchase unit, purchase unit size, purchase conversion factor, "
    "purchase uom conversion, purchase factor",
    "trade_discount": "supplier discount, vendor discount, purchase discount",
    "cash_discount": "early payment discount, settlement discount, prompt payment discount, "
    "payment discount, terms discount, skonto",
    "cash_discount_period": "discount days, cash discount days, discount period, skontotage",
    "discontinued": "is discontinued, obsolete, is obsolete, end of life, eol, do not order, "
    "do not reorder, delisted, inactive, purchasing blocked",
    "supplier": "vendor, supplier name, vendor name, supplier id, vendor id, supplier code, "
    "vendor code, supplier no, vendor no, supplier number, vendor number, preferred supplier, "
    "preferred vendor, main supplier, primary supplier",
}
NEUTRAL_BESIDE = {
    "lead_time": ("typical", "standard", "mean", "supplier", "vendor"),
    "demand_sd": ("of", "demand", "sales", "usage"),
    "on_hand": ("current", "total"),
} | dict.fromkeys((*LIMITS, "terms", "credit_period", "credit_threshold"), ("supplier", "vendor"))
SYMBOL = re.compile(r"[^\W\d]|i[ekpc]|c[sho]|d0|alpha|theta|lambda|mu|(19|20)\d\d|avg|average")
REMARKS = {"est", "estimate", "estimated", "approx", "actual", "forecast"}
OTHER_TERMS = {"delivery", "shipping", "freight", "inco", "price", "search", "customer"}

YES = _words("yes y true x 1 ja si sí sim oui")
NO = _words("no n false 0 nein não non")

# Units

_SPANS = {
    "day": "d day days tage jours días",
    "week": "w wk wks week weeks wochen semaines semanas",
    "month": "mo mos mon mth mths month months monate mois meses",
    "quarter": "qtr quarter quarters",
    "year": "y yr yrs year years annum",
}
SPANS = {word: span for span, words in _SPANS.items() for word in words.split()}
EVERY = {
    "daily": "day",
    "weekly": "week",
    "monthly": "month",
    "quarterly": "quarter",
    "qtrly": "quarter",
    **dict.fromkeys(("pw", "wkly"), "week"),
    **dict.fromkeys(("pm", "pcm", "mthly", "mnthly"), "month"),
} | dict.fromkeys(("annual", "annually", "yearly", "pa"), "year")
PERCENT = frozenset(("%", "pct", "percent", "percentage"))
CURRENCY = re.compile(
    "usd|eur|gbp|chf|jpy|cny|rmb|inr|cad|aud|nzd|sek|nok|dkk|pln|czk|huf|brl|mxn|zar|sgd|hkd|krw"
    "|aed|egp|sar|ngn|kes|pkr|idr|myr|php|thb|vnd|kr|zł|kč|ft|fr|rs|us|dollars?|euros?|money"
)
PIECES = re.compile("units?|items?|pieces?|pcs?|each|ea|qty|quantity")
MEASURES = {
    word: spellings.split()[0]
    for spellings in (
        "kg kgs kilo kilos kilogram kilograms",
        "lb lbs",
        "tonne tonnes",
        "ton tons",
        "litre litres liter liters ltr",
        "gallon gallons gal",
        "metre metres meter meters",
    )
    for word in spellings.split()
}
ORDERS = ("order", "po", "setup", "run", "batch")
WORKING = _words("working work business")
WORKING_DAYS = _words("workday workdays wd werktage arbeitstage")
THOUSANDS = re.compile("k|1?000s?|thousands?|millions?")
IN_THOUSANDS = re.compile(r"(?i)\bin (?:thousands|millions)|['’(]000s?\b")
PACK_SIZES = {"dozen": 12, "doz": 12, "dz": 12, "pair": 2, "pr": 2, "gross": 144, "hundred": 100}
PACK = re.compile("box(?:es)?|bx|cases?|cs|cartons?|ctn|packs?|pk|pallets?|bags?|bundles?|crates?")

# Time

MONTHS = {
    name: number
    for number, names in enumerate(
        (
            "jan january januar janvier janv enero ene januari janeiro gennaio январь",
            "feb february februar février févr febrero februari fev fevereiro febbraio февраль",
            "mar march märz mär mrz mars marzo maart mrt março март",
            "apr april avril avr abril abr aprile апрель",
            "may mai mayo mei maj maio maggio май",
            "jun june juni juin junio junho giugno июнь",
            "jul july juli juillet juil julio julho luglio июль",
            "aug august août agosto augustus augusti август",
            "sep sept september septembre septiembre setembro settembre сентябрь",
            "oct october okt oktober octobre octubre outubro ottobre октябрь",
            "nov november novembre noviembre novembro ноябрь",
            "dec december dez dezember déc décembre dic diciembre dezembro dicembre декабрь",
        ),
        1,
    )
    for name in names.split()
}
NUMBERED_PERIODS = {
    word: span
    for span, spellings in {
        "quarter": "q qtr quarter",
        "week": "w wk week kw cw",
        "month": "m mo mth month",
        "half-year": "h half",
        "day": "d day",
        "period": "p period",
        "year": "year yr",
    }.items()
    for word in spellings.split()
}
DATE_HEADING = re.compile("date|datum|fecha|time|created|^(?:ds|dt|when|posted|soldon)$")
NUMBER_WORDS = {"two": 2, "three": 3, "four": 4, "six": 6, "nine": 9, "twelve": 12}
UP_TO = re.compile(r"\b(?:to|until|as (?:of|at)|y / e|[lt]tm|rolling|annual|yearly|year end\w*)\b")
RANGE_WORDS = ("to", "from", "through", "until", "between", "and")
PART_OF_A_YEAR = re.compile(r"\b(?:[ymq]td|to date|bi ?monthly)\b")
UNFINISHED = re.compile(r"\b(?:[wmq]td|to date|so far|partial|incomplete|part month|running)\b")
NOT_A_SALES_DATE = re.compile(
    r"\b(?:added|updated?|modified|changed|exp|expir\w+|mfg|manufactur\w+|last|next|valid|effective"
    r"|quoted?|restock\w*|launch\w*|review\w*|since|counted|birth|until|before|lead|cover)\b"
)
DUE_DATE = re.compile(r"\b(?:due|eta|expected|delivery|arrival|promised|required|scheduled)\b")
EXPIRY_DATE = re.compile(
    r"\b(?:exp|expir\w+|best before|bbd|use by|sled"
    r"|valid (?:until|to|till|through)|end(?:ing)? date)\b"
)
RECEIPT_DATE = re.compile(r"\b(?:receiv\w+|receipt|purchased?|arriv\w+|production|made|grn)\b")
PERIOD_COLUMN = re.compile("(?:demand|usage|time)?(?:per|period|basis|unit)")
PERIOD_LENGTH = re.compile("(?:no|numberof)?(day|week|month)s(?:inperiod|of(?:sales|history|data))")
NOT_A_PERIOD = re.compile(r"\b(?:as (?:of|at)|updated?|printed|to|ending|ended|since|until|plan)\b")
LATEST_PERIODS = re.compile(r"\b(?:last|past) (?:\w+ )?(?:day|week|month|quarter)s?\b")
TITLE_FILLERS = _words("for in of the month report summary data by item product")
NUMBERING = _words("no number num fiscal name of")
NOT_A_MONTH = re.compile(r"(?i)total|sum|av[ge]|ytd|q\d")

# What a column names

_THING = (
    "(?:stock|inventory)?(?:item|product|prod|part|material|article|sku|variant|goods|component"
    "|ingredient|drug|medicine)s?"
)
_CODE = "(?:id|code|no|nr|num|number|ref|reference|key|sku)"
_NAME = "(?:name|description|desc|title)"
ITEM = [
    re.compile(pattern)
    for pattern in (
        f"{_THING}{_CODE}|{_CODE}{_THING}|(?:lineitem)?sku|stock{_CODE}|internalreference",
        f"{_THING}|upc|ean|gtin|asin|barcode|listing{_CODE}",
        f"(?:line)?{_THING}{_NAME}|{_NAME}{_THING}",
        f"{_NAME}|rowlabels",
        _CODE,
    )
]
"""From the surest heading for an item's key to the least sure."""


def _named(thing: str) -> re.Pattern[str]:
    return re.compile(f"(?:{thing})(?:{_CODE}|{_NAME})?|(?:{_CODE}|{_NAME})(?:{thing})")


SITE = _named(
    "warehouse|site|store|location|branch|plant|depot|shop|outlet|region|country|city|whse?|godown"
)
BATCH = _named("batch|lot|bin")
CUSTOMER = _named("customer|client|cust|soldto")
PURCHASE_ORDER = _named("po|purchaseorder")
_PAPER = "(?:sales?|customer|purchase)?(?:order|invoice|transaction|bill|ticket|document|doc)"
DOCUMENT = re.compile(
    f"{_PAPER}{_CODE}?|{_CODE}{_PAPER}|(?:sales?|so|receipt){_CODE}|{_CODE}sales?|po{_CODE}?"
)
SERIAL = re.compile("(?:s|sr|sl|serial|row|line)(?:no|number)|sn|row|line|index|rank|")
SUPPLIER_ITEM = re.compile(f"(?:supplier|vendor)s?(?:{_THING}{_CODE}?|ref|reference|catalog\\w*)")
VARIANT = re.compile("(?:item|product)?(?:size|colou?r|flavou?r|variant|style)")
NOT_AN_ITEM = re.compile(
    "customer|client|note|comment|remark|type|status|channel|order|invoice|day|payment|currency"
)
CODE = re.compile(r"\b(?:id|code|no|number)$")
CURRENCY_COLUMN = re.compile(
    "(?:price|cost|purchase|vendor|supplier)?(?:currency(?:code)?|curr|ccy)"
)
UNIT_COLUMN = re.compile("unit|u/?m|(?:base|sales|stock|order)?(?:uom|unitofmeasure(?:code)?)")
PURCHASE_UNIT_COLUMN = re.compile("(?:purch(?:ase|asing)?|buy(?:ing)?|order)(?:uom|unit\\w*)")

# What a column of figures counts

DEMAND = _words(
    "demand usage use used consumption consumed sold issue issued issues shipped shipments "
    "dispatched despatched outflow out offtake absatz verbrauch"
)
QUANTITY = _words("units qty quantity quantities pcs pieces volume vol kg litres liters menge")
SALES = _words("sales sale")
FORECAST = _words("forecast forecasts forecasted fcst projected predicted expected")
MONEY = _words("value revenue amount amt turnover cost costs price prices margin profit spend")
RETURNS = _words("returns return returned refunded")
NEUTRAL = _words(
    "actual actuals net total sum of in per by the for history historical unit no number item "
    "items product order ordered line lineitem invoice invoiced billed ending beginning starting "
    "commencing end start w c e wc we fy"
)
BUYING = _words(
    "purchase purchases purchased purchasing po receipt receipts received receiving inflow "
    "inbound restock restocks restocked restocking grn batch batches production"
)
LEVELS = _words("hand onhand closing opening balance level levels budget target targets capacity")
STOCK = _words("stock inventory")
OF_A_SALE = re.compile("sold|sales|shipped|issued|billed|invoiced")
STOCK_SNAPSHOT = re.compile("(?:running|stock)?balance|snapshot(?:date)?|(?:stock)?countdate")
PER_UNIT = re.compile("unit|each|per")


def _counted(what: str) -> re.Pattern[str]:
    count = "(?:qty|quantity|stock|units)?"
    return re.compile(f"{count}(?:{what}){count}")


UNAVAILABLE = _counted(
    "allocated|reserved|committed|backorder(?:s|ed)?|onbackorder|onsalesorders?|damaged|expired"
    "|quarantined?|inquarantine|onhold|defective|blocked|(?:in|under)?(?:quality)?inspection"
)
RECEIVED = _counted("(?:already)?(?:received|delivered|recd|rcvd)(?:todate|sofar)?|cancell?ed")
ENDED = re.compile(
    "(?:is|date)?(?:cancell?ed|closed|completed?|voided|deleted)(?:at|on|date|flag)?"
)
RECEIVED_ON = re.compile("(?:received|delivered)(?:at|on|date)|date(?:received|delivered)")
OUTSTANDING = _counted(
    "outstanding|open|remaining|pending|balance|due|to(?:be)?(?:receive|deliver)d?"
)
STOCK_COUNT = _counted("(?:closing|ending|current)?balance|available|unrestricted|count|closing")
CANCELLED = _counted("cancell?ed")
ALREADY_NET = re.compile(r"\b(?:available|free|net|unrestricted)\b")

# Tables, by the name of their sheet or file

DEFAULT_SHEET = re.compile(
    r"(?i)(?:(?:work)?sheet|tab(?:le|elle)|hoja|feuil|planilha|foglio|blad|data|export|report) ?\d*"
)
STOCK_TABLE = re.compile(
    r"\b(?:stocks?|inventory|on ?hand|soh|warehouses?|lots|batches|(?:lot|batch) (?:list|report))\b"
)
MOVEMENTS_TABLE = re.compile(
    r"\b(?:in|out|movements?|transactions?|ledger|log|issues?|sales|usage|min|max|safety|plan\w*"
    r"|reorder|target|opening|adjust\w*|value|budget)\b"
)
OPEN_ORDERS_TABLE = re.compile(
    r"\b(?:(?:open|outstanding|pending) (?:purchases?|pos?)|on order|incoming|in transit|due in)\b"
)
PURCHASES_TABLE = re.compile(r"\b(?:pos?|purchases?|purchasing|(?:supplier|vendor) orders?)\b")
OTHERS_TABLE = _words("customer client competitor old archive backup previous scenario")
COPIED_TABLE = re.compile(r"raw|clean|copy|backup|old|orig|final|\(\d\)")

# Types and statuses of lines

LINE_TYPES = {
    counts_as: re.compile(rf"\b(?:{spellings})\b")
    for counts_as, spellings in {
        0: r"purchas\w+|po|grn|(?<!sales )(?<!sale )(?<!cash )receipts?|receiv\w+|restock\w*"
        r"|(?<!dine )(?<!eat )(?<!walk )(?<!drive )(?<!phone )in(?! \w)"
        r"|replenish\w*|inbound|inward|inflow|incoming|buy|bought|opening|closing"
        r"|initial|adj\w*|(?<!bank )(?<!wire )transfers?|count|stocktake|write off|scrap\w*"
        r"|damage\w*|waste|shrinkage|expired|output|vendors?|suppliers?|cancel\w*|void\w*|draft"
        r"|quote|quotation|estimate|forecast|budget|on hand|einkauf|zugang|\w*eingang|achat|entrée"
        r"|entrada|compra|acquisto",
        -1: r"returns?|returned|refund\w*|credit (?:note|memo)|rma",
        1: r"sales?|sold|sell|so|issues?|issued|out|outbound|outward|outflow|outgoing|ship\w*"
        r"|d[ie]spatch\w*|inv|invoice\w*|consum(?:ed|ption)|usage|used|demand|actuals?"
        r"|delivery note|cash|card|online|retail|wholesale|pos|customers?"
        r"|verkauf|abgang|\w*ausgang|vente|sortie|salida|saída|ven[dt]a|vendita",
    }.items()
}
"""What a line of each type counts as: left out, a return, or a sale. The first match decides."""
SIGNS = {"+": 0, "-": 1}
TYPE_CODES = (
    *("s p r", "i o", "d c", "dr cr", "debit credit", "s h", "r i"),
    "101 102 201 261 301 311 601 651",
)
NOT_A_SALE = re.compile(
    r"\b(?:purchases?|receipts?|received|restock\w*|replenish\w*|suppliers?|vendors?|inbound)\b"
)
SALES_ORDER = re.compile("(?:sales?)?order")
DELIVERY = re.compile("(?:sales?)?(?:invoice|shipment)")
SURE_TYPE_COLUMN = re.compile(
    "(?:transaction|trans|txn|movement|mvt|entry|document|doc|vch|voucher)(?:type|kind)"
)
BARE_TYPE_COLUMN = re.compile("type|kind|dir(?:ection)?|mvt|movement(?:code)?|action|i/?o|in/?out")
TYPE_COLUMN = re.compile("type|kind|movement|direction|action|event|activity|operation|in/?out")
NOT_A_TYPE_COLUMN = re.compile(
    "product|item|customer|pay|stockstatus|inventorystatus|store|id$|no$"
)
DESCRIPTIVE_COLUMN = re.compile("pay(?!mentstatus)|tender|ship(?:ping)?(?:mode|method)|carrier")
STATUS_COLUMN = re.compile(
    r"\b(?:status|state|stage|condition|quality|qc|disposition|life ?cycle)\b"
)
FLAG_COLUMNS = {
    0: re.compile("(?:is)?(?:cancell?ed|void(?:ed)?|returned|refunded|deleted)(?:flag)?"),
    -1: re.compile("(?:is)?(?:return|refund)(?:flag)?"),
}
CANCELLED_ON = re.compile("(?:cancell?ed|voided|cancell?ation|cancel)(?:at|on|date)")
_CANCELLED = (
    r"cancel\w*|void\w*|reject\w*|declined|deleted|draft|quot\w+|storn\w+|an+ul+\w+|geannuleerd"
    r"|batal|dibatalkan|iptal|отмен\w+"
)
NOT_SOLD = re.compile(rf"\b(?:{_CANCELLED}|failed|return\w*|refunded|devuelt\w|devolvid\w)\b")
PARTLY = re.compile(r"\b(?:part|partial\w*|partly|teil\w*|parcial\w*|not|un\w+|to|awaiting)\b")
ORDER_CLOSED = re.compile(
    rf"\b(?:{_CANCELLED}|closed|completed?|received|delivered|done|fulfilled|finished|rfq"
    r"|geschlossen|erledigt|geliefert|cerrad\w|recibid\w|recebid\w|reçue?|clôturée?)\b"
)
ORDER_OPEN = re.compile(
    r"\b(?:open|ordered|on order|pending|approved|confirmed|released|sent|issued|placed|active|new"
    r"|submitted|acknowledged|shipped|transit|back ?order\w*|overdue|late|delayed|outstanding"
    r"|progress|processing|purchase|expected|offen|bestellt|abiert\w|pendiente|abert\w|ouverte?)\b"
)
UNUSABLE_STOCK = re.compile(
    r"\b(?:damage\w*|quarantin\w*|expired|blocked|hold|held|defect\w*|scrap\w*|reject\w*|broken"
    r"|faulty|unsell?able|unusable|unavailable|inspection|recalled|reserved|allocated|committed"
    r"|gesperrt|beschädigt|dañad\w|bloquead\w|vencid\w|caducad\w|cuarentena)\b"
)
PLACE_OF_STOCK = _words("stock goods in on area zone bin location store warehouse wh quality qc")
DISCONTINUED = re.compile(
    r"\b(?:discontinued|obsolete|inactive|archived|delisted|end of life|eol|do not (?:re)?order)\b"
)
ACTIVE_COLUMN = re.compile("(?:is|item|product)?(?:active|enabled)")

# Headings whose meaning depends on the rest of their table

PRICE_UNIT = re.compile("(?:price|cost)?per|pric(?:e|ing)(?:qty|quantity)|pricingunit")
CODED_TERMS = re.compile("(?:payment|pay|credit)?terms?(?:code|id|key)")
ORDER_RESULT = re.compile(
    "eoq|economic(?:order|lot|batch)|optim(?:al|um)(?:order|lot|q)|q(?:opt)?$|ordersperyear"
)
YEARLY_ORDERING = re.compile("(?:annual|yearly|total)+(?:order|ordering|setup)costs?")
LEVEL_OR_LIMIT = re.compile("(?:min|max)(?:imum)?(?:qty|quantity)")
STOCK_CONTROL = re.compile("reorder(?:point|level|threshold)|rop$|safetystock|m(?:in|ax)stock")
STOCK_FIGURE = re.compile("(?:free|net|total)?(?:stock|balance|available)$|unrestricted|binq")
LEAD_TIME_UNIT = re.compile("(?:leadtime|lt)(?:uom|unitofmeasure|units?)")
NOT_UNITS = re.compile(r"(?i)[€£¥₹]|(?<!\[)\$|case|carton|box|pallet|pack|dozen")
YEARLY_HOLDING = re.compile("(?:annual|yearly|total)+holdingcosts?")
SUPPLIERS_PRICE = re.compile("vendor|supplier|purchase")
CONVERSION_FACTOR = re.compile("(?:uom)?conv(?:ersion)?(?:factor|rate|qty)?|factor")
BREAK_QUANTITY = re.compile(
    "(?:price)?(?:from|break|tier)(?:qty|quantity)|(?:qty|quantity)(?:from|break|tier)"
)
DISCOUNT = re.compile("(?:line)?disc(?:ount)?(?:%|pct|percent(?:age)?)?")

# Rows that are not items, and names that are not settings

PROSE = re.compile(
    r"(?i)\s*(?:[*#†]|[-=_]{3}|(?:notes?|sources?|nb|page \d+)\b|[^:]*:(?:\s|$)|(?:\S+\s+){4}\S)"
)
SUMMARY_HEADING = re.compile(
    r"(?i)%|\b(?:class|group|categor|segment|count|share|total|sum\b|line|item|sku|spend|value"
    r"|average|avg|mean|number|percent|amount|revenue|sales|qty|quantit|unit|supplier|vendor|lead"
    r"|stock|metric|date|month|name)"
)
LEGEND_TITLE = re.compile(r"(?i)\W*(?:legend|glossary|definitions):\W*")
SUMMARY_TITLE = re.compile(
    r"(?i)\W*(?:(?:\w+ )?summary(?: by \w+)?|statistics|kpis?|key figures)\W*"
)
STATISTIC = re.compile("coef|correl|pvalue|count|sumof|importance|missing|null|beta$")
RESULTS_TITLE = re.compile(
    r"\b(?:kpis?|p value|correlations?|scorecard|weights?|length|data type)\b"
)
DASHBOARD = re.compile("(?i)dashboard|kpi")
SCENARIO = re.compile("value|input|base|case|scenario|current|default|used|actual|low|high|min|max")
_TOTAL = (
    r"(?:grand |overall |sub[ -]?)?(?:totals?|result|sum|summe|gesamt|totaal|totale|итого|всего)"
    "|average"
)
TOTAL = re.compile(rf"\b(?:{_TOTAL})\b")
ONLY_TOTAL = re.compile(rf"(?i)\W*(?:{_TOTAL})(?: \(.*\))?\W*")
NAMED_AS_A_SUM = re.compile(
    r"(?i)^\W*(?:(?:all|overall)(?: \w+)?|everything|combined)\W*$|\b(?:sub)?totals?\b|\(\d+\)\s*$"
)
TOTAL_STEMS = ("tota", "sum", "gesamt", "average", "result", "итого", "всего")
ALL_ITEMS = re.compile(r"^all\b|\b(?:sub)?totals?\b")

# Hints: a column that is only ever suggested for a missing parameter

_TOTALS = "total|sum|cumulative|annual|%|count"
NOT_A_FIGURE = (
    "std|sd|dev|deviation|var\\w*|cv|class|rank|trend|growth|date|during|lead|lt|id|share"
    "|cum|cumulative|running"
)
_MONEY = "value|revenue|amount|cost|price|margin|profit|turnover"
_NOT_A_COST = f"{_TOTALS}|order\\w*|setup|hold\\w*|carry\\w*|storage|ship\\w*|freight|stock\\w*"
NOT_A_PART = f"{NOT_A_FIGURE}|{_MONEY}|min|max|peak|avg|average|forecast|daily|\\w+ly|annual"
HINTS = {
    # For each name, in falling order: words that a heading has, and words that it must not have.
    "demand": [
        ("demand|usage|consumption|sold|requirements?", f"{NOT_A_FIGURE}|{_MONEY}|%"),
        ("(?:annual|yearly|monthly|weekly|daily) (?:units|qty|quantity|volume)", NOT_A_FIGURE),
        ("sales?", f"{NOT_A_FIGURE}|{_MONEY}|%"),
        ("forecast|shipped|issue[ds]?|used?", f"{NOT_A_FIGURE}|{_MONEY}|%"),
        ("amount (?:of )?(?:used?|usage|sold|demand)", NOT_A_FIGURE),
    ],
    "unit_cost": [
        ("costs?|cogs|unit value|(?:pur\\w+|buy\\w*) (?:price|rate)", f"{_NOT_A_COST}|inventory"),
        ("price|mrp", f"{_NOT_A_COST}|{NOT_A_FIGURE}|compare"),
    ],
    "order_cost": [("(?:order\\w*|setup|set up) (?:\\w+ )?cost|cost per po", "total|annual")],
    "holding_rate": [("(?:hold|carry)\\w* .*(?:rate|%|pct|percent\\w*)", "total")],
    "holding_cost": [("(?:holding|carrying|storage) cost", "total|rate|%")],
}
EXTRA_HINTS = {
    "lead_time": ("lead ?time", "demand|during|usage|max\\w*|min\\w*|var\\w*|std|sd|dev\\w*"),
    "safety_stock": ("(?:safety|buffer) (?:stock|days|weeks)", _MONEY),
    "on_order": (
        "on order|open (?:orders?|pos?|purchase)|on po|on purch\\w*|ordered|in transit"
        "|incoming|outstanding|inbound",
        f"{_MONEY}|date|days|sales|customer",
    ),
    "on_hand": (
        "on ?hand|in stock|(?:current|closing|available) (?:stock|inventory|balance)",
        f"{_MONEY}|date|days|weeks|months|status",
    ),
}
