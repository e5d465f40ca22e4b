"""Charts as files, and as pictures for a report."""

import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from desktop.charts import plots
from desktop.charts.nomograms import Reading, drawing, tables
from desktop.charts.nomograms.readings import table_of
from desktop.charts.settings import settings_from
from desktop.files.saving import replacing
from nonparam_core.catalog.model import Plot
from nonparam_core.errors import InputError
from nonparam_core.requests.outcome import Outcome
from nonparam_core.requests.performing import AnyOutcome

PICTURES = (".png", ".svg", ".pdf")
PLOT_SIZE, NOMOGRAM_SIZE = (720, 430), (720, 540)
"""In pixels at 96 to the inch, as a report shows them."""


def _figure(size: tuple[int, int]) -> Figure:
    return Figure((size[0] / 96, size[1] / 96))


def _encoded(figure: Figure, suffix: str, dpi: int) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=suffix[1:], dpi=dpi)
    return content.getvalue()


def plot_png(outcome: Outcome, plot: Plot) -> bytes:
    figure = _figure(PLOT_SIZE)
    plots.draw(figure, outcome, plot)
    return _encoded(figure, ".png", 192)


def save_first_plot(path: Path, outcome: AnyOutcome, saved: Mapping[str, Any]) -> None:
    if path.suffix.lower() not in PICTURES:
        raise InputError("The figure's name must end in .png, .svg or .pdf.")
    if not isinstance(outcome, Outcome) or not plots.available(outcome):
        raise InputError("This result has no plot.")
    settings = settings_from(saved)
    figure = Figure((settings.width / 25.4, settings.height / 25.4))
    plots.draw(figure, outcome, plots.available(outcome)[0], settings=settings)
    with replacing(path) as file:
        file.write(_encoded(figure, path.suffix.lower(), settings.dpi))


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


def save_nomogram(path: Path, reading: Reading, *, blank: bool = False, dark: bool = False) -> None:
    """Save a chart, or its table, in the format that the suffix names. A `blank` chart shows no reading."""
    content = _content(path.suffix.lower(), reading, blank=blank, dark=dark)
    with replacing(path) as file:
        file.write(content)
