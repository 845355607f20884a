"""Draws one figure of a lab and writes its files."""

import csv
import traceback
from collections.abc import Callable
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from fdlab.gallery._records import Report
from fdlab.gallery._sheet import Sheet
from fdlab.plotting import STYLE

Painter = Callable[[Sheet], object]


def draw(painter: Painter, report: Report, figure: Figure | None = None) -> Figure:
    """Run a figure's function. What it finds, or the error that stops it, goes into `report`."""
    with rc_context(STYLE):
        figure = figure or Figure()
        figure.set_size_inches(STYLE["figure.figsize"])
        figure.set_layout_engine("constrained")
        try:
            painter(Sheet(figure, report))
            if not figure.axes and not report.tables:
                raise ValueError(f"{report.id} drew neither a picture nor a table")
        except (Exception, SystemExit) as error:
            record_error(report, error)
    return figure


def save(figure: Figure, report: Report, folder: Path, file_format: str) -> None:
    """Write the picture, and each table as CSV. A figure of tables alone gets a picture of them."""
    with rc_context(STYLE):
        try:
            if figure.axes:
                _save_picture(figure, report, folder, file_format)
            elif report.tables:
                name = f"{report.id}.{file_format}"
                text = "\n\n".join(map(str, report.tables))
                figure = Figure()
                figure.text(0, 0, text, family="monospace", parse_math=False)
                figure.savefig(folder / name, bbox_inches="tight")
                report.files.append(name)
            for number, table in enumerate(report.tables, 1):
                name = f"{report.id}{f'_{number}' if number > 1 else ''}.csv"
                with (folder / name).open("w", newline="", encoding="utf-8") as file:
                    csv.writer(file).writerows(table.as_text())
                report.files.append(name)
        except Exception as error:
            record_error(report, error)


def _save_picture(figure: Figure, report: Report, folder: Path, file_format: str) -> None:
    name = f"{report.id}.{file_format}"
    figure.savefig(folder / name)
    report.files.append(name)
    if file_format == "pdf":  # which a web page cannot show as an image
        name = f"previews/{report.id}.png"
        (folder / name).parent.mkdir(exist_ok=True)
        figure.savefig(folder / name)
    report.picture = name


def record_error(report: Report, error: BaseException) -> None:
    report.fail("".join(traceback.format_exception(error)), f"{type(error).__name__}: {error}")
