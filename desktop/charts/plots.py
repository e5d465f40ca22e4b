"""The plots that go with an outcome."""

import importlib
import pkgutil
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from desktop import charts
from desktop.charts import captions, fitting, scales, style
from desktop.charts.nomograms import drawing
from desktop.charts.nomograms.from_outcome import reading_for
from desktop.charts.settings import Settings
from desktop.charts.style import Drawer, Theme
from nonparam_core.arrays import Floats
from nonparam_core.catalog.model import Plot
from nonparam_core.errors import ImpossibleError, NonparamError
from nonparam_core.requests.outcome import Outcome
from nonparam_core.tables.samples import Data

_OF_THE_METHOD = (Plot.NULL, Plot.NOMOGRAM, Plot.LATTICE_PATH, Plot.MEDIAN_PATH)
_OUT_OF_RANGE = "Some values lie beyond the ends of the axes"
_MOST_NAMED = 60
_SMALLEST_NOMOGRAM = (150, 95)


def _nomogram(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    if (figure.get_size_inches() * 25.4 < _SMALLEST_NOMOGRAM).any():
        raise ImpossibleError(
            "To be read, a nomogram must be at least {} mm wide and {} mm high.".format(*_SMALLEST_NOMOGRAM)
        )
    reading = reading_for(outcome)
    assert reading is not None
    drawing.draw(figure, reading, theme)


def _drawers() -> dict[Plot, Drawer]:
    """Each module whose name ends in "_plots" lists its own."""
    names = [module.name for module in pkgutil.iter_modules(charts.__path__) if module.name.endswith("_plots")]
    tables = [importlib.import_module(f"{charts.__name__}.{name}").DRAWERS for name in names]
    return {Plot.NOMOGRAM: _nomogram} | {plot: drawer for table in tables for plot, drawer in table.items()}


DRAWERS = _drawers()
_TITLES = {Plot.LINES: "Line", Plot.GROUPS: "Values", Plot.PAIRED_LINES: "Pairs", Plot.OUTLIER_LINES: "Outliers"}
_SIDE_BY_SIDE = {Plot.GROUPS, Plot.PAIRED_LINES, Plot.RANK_PROFILES, Plot.HISTOGRAM, Plot.BOXES}
"""For answers on one scale, diverging bars come before these."""


def title(plot: Plot) -> str:
    """A short name, for a tab or a caption."""
    return _TITLES.get(plot, plot.capitalize())


def _can_draw(outcome: Outcome, plot: Plot) -> bool:
    if plot is Plot.NULL:
        return outcome.result.null_shape is not None
    if plot is Plot.SEASONS:
        return outcome.result.seasons is not None
    return plot in DRAWERS and (plot is not Plot.NOMOGRAM or reading_for(outcome) is not None)


def available(outcome: Outcome, most: int | None = None) -> tuple[Plot, ...]:
    """The plots that can be drawn for this outcome, the main one first."""
    analysis, samples = outcome.analysis, outcome.result.data.samples
    first = [analysis.main_plot(outcome.result)] if analysis.main_plot else []
    are_answers = all(one.grades and one.shares_scale_with(samples[0]) for one in samples)
    if are_answers and _SIDE_BY_SIDE.intersection(analysis.plots[:1]):
        first = [Plot.GRADES]
    return tuple(islice((plot for plot in dict.fromkeys((*first, *analysis.plots)) if _can_draw(outcome, plot)), most))


def in_report(outcome: Outcome, saved: Mapping[str, Any]) -> tuple[Plot, ...]:
    """Those that the user chose; else the main one, and all others that show the data rather than the method."""
    every = available(outcome)
    if "plots" in saved:
        return tuple(plot for plot in every if plot in saved["plots"])
    return tuple(plot for plot in every if plot is every[0] or plot not in _OF_THE_METHOD)


def require_drawable(data: Data) -> None:
    """Matplotlib's axes overflow on the way to their limits."""
    for sample in data.samples:
        if abs(sample.values).max(initial=0) > 1e300:
            raise ImpossibleError(f"{sample.name} holds a value that is too large to draw.")


def _measured(data: Data) -> Floats:
    return np.concatenate([[], *(s.values for s in data.samples if not s.is_time and not s.categories)])


def suits_log(outcome: Outcome) -> bool:
    """Whether the values span several powers of ten."""
    values = _measured(outcome.result.data)
    return bool(len(values) and 0 < 100 * values.min() <= values.max())


def _dots(axes: Axes) -> Floats:
    """The x and the y of each value that was drawn as a mark of its own."""
    drawn = [np.asarray(one.get_offsets()) for one in axes.collections if isinstance(one, PathCollection)]
    return np.concatenate([np.empty((0, 2)), *drawn])


def log_hides(drawn: Sequence[Axes], data: Data) -> bool:
    """Whether a logarithmic axis has no place for some of the values."""
    for axes in drawn:
        is_log, dots = [axes.get_xscale() == "log", axes.get_yscale() == "log"], _dots(axes)
        if any(is_log) and ((dots[:, is_log] if len(dots) else _measured(data)) <= 0).any():
            return True
    return False


def set_ranges(drawn: Sequence[Axes], settings: Settings) -> bool:
    """Gives whether that leaves values out of view. A logarithmic axis cannot end at 0, and keeps its own end."""
    hides = False
    for axes in drawn:
        ranges = ((settings.x_low, settings.x_high), (settings.y_low, settings.y_high))
        for at, axis in enumerate((axes.xaxis, axes.yaxis)):
            ends = [None if end is not None and end <= 0 and axis.get_scale() == "log" else end for end in ranges[at]]
            if ends != [None, None]:
                low, high = sorted(axes.set_ylim(ends[0], ends[1]) if at else axes.set_xlim(ends[0], ends[1]))
                hides |= bool(((_dots(axes)[:, at] < low) | (_dots(axes)[:, at] > high)).any())
    return hides


def _complete(figure: Figure, data: Data, theme: Theme) -> str:
    """Add what all plots have, and give the caption. That values are missing is said in the figure itself too."""
    settings, titles = theme.settings, [axes.get_title("left") for axes in figure.axes]
    missing = [_OUT_OF_RANGE] if set_ranges(figure.axes, settings) else []
    missing += [style.HIDDEN_KEY] if log_hides(figure.axes, data) else []
    for axes in () if settings.has_title else figure.axes:
        axes.set_title("", loc="left")
    keys, warnings = captions.keys_of(figure.axes), dict.fromkeys(missing, Line2D([], [], linestyle="None"))
    marks = {label: mark for label, mark in keys.items() if settings.has_legend and not captions.is_remark(mark)}
    for entries in (marks | warnings, warnings):
        if entries and fitting.add_legend(figure, theme, entries):
            break
    fitting.fit(figure, theme)
    for names in (axis.get_major_locator() for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        if isinstance(names, scales.Names) and not names.are_whole and len(names.names) <= _MOST_NAMED:
            theme.notes.append(f"In the order shown: {'; '.join(names.names)}")
    return captions.caption_of(titles, keys | warnings, theme.notes)


def draw(figure: Figure, outcome: Outcome, plot: Plot, *, dark: bool = False, settings: Settings | None = None) -> str:
    """Clear the figure and draw one plot on it. Gives its caption."""
    theme = style.theme_for(dark, replace(settings or Settings(), width=figure.get_figwidth() * 25.4))
    style.start(figure, theme)
    try:
        require_drawable(outcome.result.data)
        DRAWERS[plot](figure, outcome, theme)
        return "" if plot is Plot.NOMOGRAM else _complete(figure, outcome.result.data, theme)
    except NonparamError as error:
        style.start(figure, theme, fitted=False)
        style.say(figure, theme, str(error))
        style.finish(figure, theme)
        return ""
