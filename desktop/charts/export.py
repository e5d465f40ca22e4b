"""Charts as files, and as pictures for a report."""

import io
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from desktop.charts import many, plots
from desktop.charts.nomograms import NomogramQuestion, drawing, tables
from desktop.charts.nomograms.readings import table_of
from desktop.charts.settings import least_height, settings_for, settings_from
from desktop.files.saving import NotSaved, Old, save_made
from nonparam_core.catalog.model import Plot
from nonparam_core.errors import InputError
from nonparam_core.requests.outcome import Outcome
from nonparam_core.requests.performing import AnyOutcome
from nonparam_core.requests.series import Series

PICTURES = (".png", ".svg", ".pdf")
PLOT_SIZE, NOMOGRAM_SIZE, CHARTS_WIDTH = (180, 95), (180, 135), 180
"""In millimetres, as a report shows them."""

MOST_IN_A_FIGURE = 60
_REPORT_DPI, _CHARTS_DPI = 220, 170
_LAYOUT_DPI = 200
_ACROSS, _DOWN = 3, 5
_TEXT_STAYS_TEXT: dict[Any, Any] = {"svg.fonttype": "none", "pdf.fonttype": 42}


class Picture(NamedTuple):
    png: bytes
    width: float
    height: float
    """Both in points."""

    caption: str = ""


def _figure(width: float, height: float, dpi: float = _LAYOUT_DPI) -> Figure:
    figure = Figure((width / 25.4, height / 25.4), dpi)
    FigureCanvasAgg(figure)
    return figure


def _encoded(figure: Figure, suffix: str, dpi: int) -> bytes:
    content = io.BytesIO()
    with nullcontext() if suffix == ".png" else matplotlib.rc_context(_TEXT_STAYS_TEXT):
        figure.savefig(content, format=suffix[1:], dpi=dpi)
    return content.getvalue()


def _picture(figure: Figure, png: bytes, caption: str = "") -> Picture:
    return Picture(png, figure.get_figwidth() * 72, figure.get_figheight() * 72, caption)


def drawn(
    outcome: AnyOutcome, plot: Plot | None, saved: Mapping[str, Any], *, dark: bool = False
) -> tuple[Figure, str]:
    """A figure at the size of its settings, and its caption. The preview, a file and a report all show this one."""
    if not outcome.analysis.plots or (isinstance(outcome, Outcome) and not plots.available(outcome, most=1)):
        raise InputError("This result has no plot.")
    settings = settings_from(saved)
    if problem := settings.problem():
        raise InputError(problem)
    figure = _figure(settings.width, settings.height)
    if isinstance(outcome, Outcome):
        main = plots.available(outcome, most=1)[0]
        if "height" not in saved:
            figure.set_figheight(max(settings.height / 25.4, least_height(outcome, plot or main)))
        own = settings_for(saved, is_main=plot in (None, main))
        return figure, plots.draw(figure, outcome, plot or main, dark=dark, settings=own)
    if not outcome.series:
        raise InputError("No series is chosen, so there is nothing to draw.")
    if len(outcome) > MOST_IN_A_FIGURE:
        raise InputError(f"A figure holds up to {MOST_IN_A_FIGURE} series. A report has pages of them.")
    across = 2 if len(outcome) == 4 and settings.width >= 110 else max(min(int(settings.width / 55), len(outcome)), 1)
    figure.set_figheight(max(settings.height / 25.4, _inches_for(len(outcome), across) + 0.3))
    many.SmallCharts(figure, settings, dark=dark).draw(outcome.series, across)
    return figure, ""


def _inches_for(count: int, across: int) -> float:
    return many.FOOT_INCHES + many.ROW_INCHES * math.ceil(count / across)


def plot_picture(outcome: Outcome, plot: Plot, saved: Mapping[str, Any]) -> Picture:
    """For a report, at the size that the user chose. A size that cannot be drawn must not stop the work being saved."""
    usual = {"width": PLOT_SIZE[0], "height": max(PLOT_SIZE[1], min(25.4 * least_height(outcome, plot), 200))}
    own = {**(saved if saved.keys() & usual.keys() else usual), **saved, "dpi": _REPORT_DPI}
    if settings_from(own).problem():
        own |= usual | {"font_size": None}
    figure, caption = drawn(outcome, plot, own)
    return _picture(figure, _encoded(figure, ".png", _REPORT_DPI), caption)


class ChartPages:
    """Small charts for a report, in pictures of up to a page."""

    def __init__(self, saved: Mapping[str, Any], count: int) -> None:
        self._across = 2 if count <= 8 else _ACROSS
        self._figure = _figure(CHARTS_WIDTH, CHARTS_WIDTH, _CHARTS_DPI)
        self._charts = many.SmallCharts(
            self._figure, replace(settings_from(saved), title="", font_size=None), quick=True
        )

    def pictures(self, series: Sequence[Series]) -> Iterator[tuple[Picture, int]]:
        """Each with the number of charts that it holds."""
        across = self._across
        for start in range(0, len(series), across * _DOWN):
            some = series[start : start + across * _DOWN]
            self._figure.set_figheight(_inches_for(len(some), across))
            self._charts.draw(some, across)
            yield _picture(self._figure, self._small_png()), len(some)

    def _small_png(self) -> bytes:
        """Without transparency, and lightly compressed, as there may be hundreds."""
        canvas: Any = self._figure.canvas
        canvas.draw()
        pixels = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba()).convert("RGB")
        pixels.save(content := io.BytesIO(), "png", compress_level=2)
        return content.getvalue()


def figure_file(outcome: AnyOutcome, plot: Plot | None, saved: Mapping[str, Any], suffix: str) -> tuple[bytes, str]:
    """A figure for a paper, at the resolution of its settings, and its caption. Many series give their small charts."""
    if suffix not in PICTURES:
        raise InputError("The figure's name must end in .png, .svg or .pdf.")
    figure, caption = drawn(outcome, plot, saved)
    return _encoded(figure, suffix, int(settings_from(saved).dpi)), caption


def save_figure(
    path: Path, outcome: AnyOutcome, plot: Plot | None, saved: Mapping[str, Any], old: Old = Old.KEEP_UNLESS_OURS
) -> tuple[Path | None, str]:
    """Gives where the old file is kept, if it is, and the caption."""
    try:
        content, caption = figure_file(outcome, plot, saved, path.suffix.lower())
    except InputError as error:
        raise NotSaved(path, str(error)) from error
    return save_made(path, lambda: content, old), caption


def nomogram_picture(reading: NomogramQuestion) -> Picture:
    figure = _figure(*NOMOGRAM_SIZE)
    drawing.draw(figure, reading)
    return _picture(figure, _encoded(figure, ".png", _REPORT_DPI))


def _content(suffix: str, reading: NomogramQuestion, *, blank: bool, dark: bool) -> bytes:
    if suffix in PICTURES:
        figure = Figure()
        drawing.draw_page(figure, reading, a4=suffix == ".pdf", blank=blank, dark=dark)
        return _encoded(figure, suffix, 200)
    table = table_of(reading)
    if table is not None and suffix in tables.WRITERS:
        return tables.WRITERS[suffix](table)
    as_table = "" if table is None else f", or for the table in {' or '.join(tables.WRITERS)}"
    raise InputError(f"The file's name must end in .png, .svg or .pdf{as_table}.")


def save_nomogram(
    path: Path, reading: NomogramQuestion, *, blank: bool = False, dark: bool = False, old: Old = Old.KEEP_UNLESS_OURS
) -> Path | None:
    """Save a chart, or its table, in the format that the suffix names. A `blank` chart shows no reading."""
    return save_made(path, lambda: _content(path.suffix.lower(), reading, blank=blank, dark=dark), old)
