"""What our charts share."""

from typing import Any

from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties


def finish_axes(chart: Any, title: str, x_title: str = "", y_title: str = "") -> None:
    """openpyxl's defaults hide the axes in Excel, and lay titles over the plot."""
    chart.roundedCorners = False
    chart.x_axis.majorGridlines = None
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E0E0E0"))
    chart.y_axis.number_format = "#,##0"
    chart.y_axis.numFmt.sourceLinked = False
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete, axis.tickLblPos = False, "low"
    for part, text, size in (
        (chart, title, 1200),
        (chart.x_axis, x_title, 1000),
        (chart.y_axis, y_title, 1000),
    ):
        if text:
            part.title = text
            part.title.overlay = False
            part.title.tx.rich.p[0].r[0].rPr = CharacterProperties(sz=size, b=part is chart)
