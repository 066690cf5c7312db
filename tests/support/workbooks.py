"""Makes workbooks for tests, and reads ours back with other people's readers."""

import zipfile
from pathlib import Path

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

ROOT = Path(__file__).parents[2]
TEMPLATES = ROOT / "workbooks"

# Two made-up items whose classic EOQs are sqrt(2·50·1200/4) and sqrt(2·60·5000/1.6).
HEADINGS = ["item", "demand", "order_cost", "unit_cost", "holding_cost"]
KETTLE, TOASTER = ["Kettle", 1200, 50, 20, 4], ["Toaster", 5000, 60, 8, 1.6]
ITEMS = [HEADINGS, KETTLE, TOASTER]
EOQS = [173.205, 612.372]


def outside(name):
    """A file of other people's, which the project does not carry."""
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"{name} is not beside the project.")
    return path


def as_csv(rows, delimiter=","):
    lines = (delimiter.join("" if c is None else str(c) for c in row) for row in rows)
    return "\n".join(lines) + "\n"


def workbook(rows=(), name="book.xlsx", change=None, **sheets):
    """`rows` go on the sheet Items. `change` may edit the workbook before it is saved."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, lines in ({"Items": rows} | sheets if rows else sheets).items():
        sheet = book.create_sheet(title)
        for line in lines:
            sheet.append(line)
    if change:
        change(book)
    book.save(name)
    return Path(name)


def values(path, sheet=0):
    """A sheet's stored values by calamine, to which an empty cell or an error is ""."""
    book = CalamineWorkbook.from_path(str(path))
    name = book.sheet_names[sheet] if isinstance(sheet, int) else sheet
    return book.get_sheet_by_name(name).to_python(skip_empty_area=False)


def records(path, sheet=0, heading_row=0):
    headings, *rows = values(path, sheet)[heading_row:]
    return [dict(zip(headings, row, strict=True)) for row in rows]


def stored(path):
    return openpyxl.load_workbook(path, data_only=True)


def parts(path):
    with zipfile.ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist()}


def pack(path, contents):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as package:
        for name, content in contents.items():
            package.writestr(name, content)
    return Path(path)


def edit(path, old, new, part="xl/worksheets/sheet1.xml"):
    """Changes a part's XML, for what openpyxl cannot write."""
    contents = parts(path)
    assert old.encode() in contents[part], contents[part]
    return pack(path, contents | {part: contents[part].replace(old.encode(), new.encode())})


def with_cells(path, rows_xml):
    """A workbook whose one sheet holds exactly these rows."""
    contents = parts(workbook([[None]], path))
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    sheet = f'<worksheet xmlns="{main}"><sheetData>{rows_xml}</sheetData></worksheet>'
    return pack(path, contents | {"xl/worksheets/sheet1.xml": sheet})
