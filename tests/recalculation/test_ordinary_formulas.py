"""Ordinary formulas: the engine gives LibreOffice's value, or the cell is left to Excel."""

import pytest

from tests.support.workbooks import stored, workbook

pytestmark = pytest.mark.slow

DATA = [
    ["sku", "qty", "cost", "day", "from", "off"],
    ["A-1", 10, 2.5, 45306, 0, 0],
    ["B-2", "12", 7.25, 45324, 100, 0.02],
    ["a-1", None, 4, 45340, 200, 0.05],
    ["C-3", "$1,200", 8, 45410, 500, 0.1],
]
COMPUTED = """
SUM(D!C:C)/COUNT(D!C2:C5)
VLOOKUP("b-2",D!A:C,3,FALSE)
VLOOKUP(250,D!E:F,2)
IFERROR(VLOOKUP(D!Z1,D!E2:F5,2,FALSE),"none")
INDEX(D!C2:C5,MATCH(MAX(D!D2:D5),D!D2:D5,0))
SUMIFS(D!C2:C5,D!A2:A5,"A-1",D!D2:D5,">"&D!D2)
COUNTIF(D!A:A,"A*")
SUMPRODUCT(D!B2:B5,D!C2:C5)
SUMPRODUCT((D!A2:A5="A-1")*D!C2:C5)
CEILING(1.1*100,10)+CEILING(25,0)+CEILING(-2.5,-2)
FLOOR(4.35,0.05)
_xlfn.CEILING.MATH(2.1,0.3)
ROUNDUP(2.1/0.3,0)+MROUND(10,3)
IF(0.1+0.2=0.3,"equal","not")
1.1*100&" units"
CONCATENATE(1.1*100," ",UPPER(LEFT(D!A4,1)))
-2^2+10%*(3-(2-1))
TEXT(D!D2,"yyyy-mm")&TEXT(1234.5,"#,##0.00")
EOMONTH(D!D2,1)-D!D2+NETWORKDAYS(D!D2,D!D3)
NPV(0.1,D!C2:C5)+LARGE(D!C2:C5,2)
IFERROR(INDEX(D!$B:$B,9)+INDEX(D!A:C,9,2)+1,"none")
IF(ISNUMBER(D!B5),D!B5*1,-1)
"""
LEFT_TO_EXCEL = """
SUMPRODUCT((LEFT(D!A2:A5,1)="A")*D!C2:C5)
SUMPRODUCT(--(MOD(ROW(D!C2:C5),2)=0),D!C2:C5)
SUMPRODUCT(ROUND(D!C2:C5*2,0))
SUM(SUMIFS(D!C2:C5,D!A2:A5,{"A-1","B-2"}))
ROUND(TC_CONDITIONAL(100,D!C2:C5,10,,2),0)
MAX(D!B2:B5*D!C2:C5)
LOOKUP(2,1/(D!A2:A5="A-1"),D!C2:C5)
MATCH(1E+99,D!B:B)
COUNTIF(D!F2:F5,">2%")
IFERROR(VALUE(D!B5),0)
IFERROR(D!B5*1,0)
YEAR("2024-03-05")
TEXT(12345,"0.00E+00")
COUNTA(_xlfn.UNIQUE(D!A2:A5))
"""


def with_formulas(lines):
    return workbook([[f"={line}"] for line in lines], D=DATA)


def answers(path):
    return [cell.value for cell in stored(path)["Items"]["A"]]


def test_everyday_formulas_get_the_values_that_libreoffice_gives(cli, office):
    book = with_formulas(COMPUTED.strip().splitlines())
    assert cli("recalc", book, "-o", "out.xlsx").status == 0
    assert answers("out.xlsx") == pytest.approx(answers(*office.convert([book], "xlsx", "theirs")))


@pytest.mark.parametrize("formula", LEFT_TO_EXCEL.strip().splitlines())
def test_a_formula_that_the_engine_gets_wrong_gets_no_value(cli, formula):
    run = cli("recalc", with_formulas([formula]), "-o", "out.xlsx")
    assert (answers("out.xlsx"), "Items!A1: " in run.out) == ([None], True)
