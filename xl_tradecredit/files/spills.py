"""The metadata that tells Excel an array formula may spill."""

from .workbook import Workbook

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_DYNAMIC = "http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray"
_BEHAVIOURS = (
    "copy pasteAll pasteValues merge splitFirst rowColShift clearFormats clearComments "
    "assign coerce cellMeta"
)


def allow_spills(book: Workbook) -> None:
    """For a workbook that has no cell metadata yet. Its spilling cells then take `cm="1"`."""
    flags = " ".join(f'{behaviour}="1"' for behaviour in _BEHAVIOURS.split())
    book.package.add(
        "xl/metadata.xml",
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
        f'<metadata xmlns="{_MAIN}" xmlns:xda="{_DYNAMIC}"><metadataTypes count="1">'
        f'<metadataType name="XLDAPR" minSupportedVersion="120000" {flags}/></metadataTypes>'
        '<futureMetadata name="XLDAPR" count="1"><bk><extLst>'
        '<ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}">'
        '<xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext></extLst></bk>'
        '</futureMetadata><cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata>'
        "</metadata>",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml",
        book.part,
        "http://schemas.openxmlformats.org/officeDocument/2006/relationships/sheetMetadata",
    )
