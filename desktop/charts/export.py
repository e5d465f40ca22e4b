"""Charts as files, and as pictures for a report."""

import io
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from desktop.charts import plots
from desktop.charts.many import draw_many
from desktop.charts.nomograms import Reading, drawing, tables
from desktop.charts.nomograms.readings import table_of
from desktop.charts.settings import least_height, settings_for, settings_from
from desktop.files.saving import Old, save_made
from nonparam_core.catalog.model import Plot
from nonparam_core.errors import InputError
from nonparam_core.requests.outcome import Outcome
from nonparam_core.requests.performing import AnyOutcome
from nonparam_core.requests.series import Series

PICTURES = (".png", ".svg", ".pdf")
PLOT_SIZE, NOMOGRAM_SIZE, PAGE_SIZE = (720, 380), (720, 540), (960, 600)
"""In pixels at 96 to the inch, as a report shows them."""

MOST_IN_A_FIGURE = 60
_MOST_PIXELS = 120_000_000
_TEXT_STAYS_TEXT: dict[Any, Any] = {"svg.fonttype": "none", "pdf.fonttype": 42}


def _figure(size: tuple[float, float]) -> Figure:
    return Figure((size[0] / 96, size[1] / 96))


def _encoded(figure: Figure, suffix: str, dpi: int) -> bytes:
    content = io.BytesIO()
    with nullcontext() if suffix == ".png" else matplotlib.rc_context(_TEXT_STAYS_TEXT):
        figure.savefig(content, format=suffix[1:], dpi=dpi)
    return content.getvalue()


def plot_png(outcome: Outcome, plot: Plot, saved: Mapping[str, Any]) -> bytes:
    """As wide as a report's page; a size that the user chose gives its shape."""
    settings = settings_for(saved, is_main=plot is plots.available(outcome, most=1)[0])
    shape = min(settings.height / settings.width, 1) if saved.keys() & {"width", "height"} else 0
    usual = max(PLOT_SIZE[1], min(96 * least_height(outcome, plot), PLOT_SIZE[0]))
    figure = _figure((PLOT_SIZE[0], PLOT_SIZE[0] * max(shape, 0.4) if shape else usual))
    plots.draw(figure, outcome, plot, settings=settings)
    return _encoded(figure, ".png", 192)


def chart_pages(series: Sequence[Series], saved: Mapping[str, Any]) -> Iterator[bytes]:
    across, down = (2, 2) if len(series) <= 8 else (4, 3)
    for start in range(0, len(series), across * down):
        figure = _figure(PAGE_SIZE)
        draw_many(figure, series[start : start + across * down], replace(settings_from(saved), title=""), across, down)
        yield _encoded(figure, ".png", 170)


def figure_bytes(outcome: AnyOutcome, plot: Plot | None, saved: Mapping[str, Any], suffix: str) -> bytes:
    """A figure for a paper, at the size and resolution of its settings. Many series give their small charts."""
    if suffix not in PICTURES:
        raise InputError("The figure's name must end in .png, .svg or .pdf.")
    if not outcome.analysis.plots or (isinstance(outcome, Outcome) and not plots.available(outcome, most=1)):
        raise InputError("This result has no plot.")
    settings = settings_from(saved)
    if (
        min(settings.width, settings.height, settings.dpi) < 30
        or settings.width * settings.height * (settings.dpi / 25.4) ** 2 > _MOST_PIXELS
    ):
        raise InputError("A figure needs at least 30 mm each way and 30 dpi, and can have up to 120 million pixels.")
    figure = Figure((settings.width / 25.4, settings.height / 25.4))
    if isinstance(outcome, Outcome):
        main = plots.available(outcome, most=1)[0]
        if "height" not in saved:
            figure.set_figheight(max(settings.height / 25.4, least_height(outcome, plot or main)))
        plots.draw(figure, outcome, plot or main, settings=settings_for(saved, is_main=plot in (None, main)))
    elif len(outcome) > MOST_IN_A_FIGURE:
        raise InputError(f"A figure holds up to {MOST_IN_A_FIGURE} series. A report has pages of them.")
    else:
        across = max(min(int(settings.width / 45), len(outcome)), 1)
        figure.set_figheight(max(settings.height / 25.4, 0.7 + 1.7 * math.ceil(len(outcome) / across)))
        draw_many(figure, outcome.series, settings, across)
    return _encoded(figure, suffix, int(settings.dpi))


def save_figure(
    path: Path, outcome: AnyOutcome, plot: Plot | None, saved: Mapping[str, Any], old: Old = Old.KEEP_UNLESS_OURS
) -> Path | None:
    return save_made(path, lambda: figure_bytes(outcome, plot, saved, path.suffix.lower()), old)


def nomogram_png(reading: Reading) -> bytes:
    figure = _figure(NOMOGRAM_SIZE)
    drawing.draw(figure, reading)
    return _encoded(figure, ".png", 192)


def _content(suffix: str, reading: Reading, *, blank: bool, dark: bool) -> bytes:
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
    path: Path, reading: Reading, *, blank: bool = False, dark: bool = False, old: Old = Old.KEEP_UNLESS_OURS
) -> Path | None:
    """Save a chart, or its table, in the format that the suffix names. A `blank` chart shows no reading."""
    return save_made(path, lambda: _content(path.suffix.lower(), reading, blank=blank, dark=dark), old)
