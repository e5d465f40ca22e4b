"""The plots that go with an outcome."""

import importlib
import pkgutil
from collections.abc import Sequence
from itertools import islice

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from desktop import charts
from desktop.charts import style
from desktop.charts.nomograms import drawing
from desktop.charts.nomograms.from_outcome import reading_for
from desktop.charts.settings import Settings
from desktop.charts.style import Drawer, Theme
from nonparam_core.arrays import Floats
from nonparam_core.catalog.model import Plot
from nonparam_core.errors import ImpossibleError, NonparamError
from nonparam_core.requests.outcome import Outcome


def _nomogram(figure: Figure, outcome: Outcome, theme: Theme) -> None:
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


def require_drawable(outcome: Outcome) -> None:
    """Matplotlib's axes overflow on the way to their limits."""
    for sample in outcome.result.data.samples:
        if abs(sample.values).max(initial=0) > 1e300:
            raise ImpossibleError(f"{sample.name} holds a value that is too large to draw.")


def _measured(outcome: Outcome) -> Floats:
    return np.concatenate([[], *(s.values for s in outcome.result.data.samples if not s.is_time and not s.categories)])


def suits_log(outcome: Outcome) -> bool:
    """Whether the values span several powers of ten."""
    values = _measured(outcome)
    return bool(len(values) and 0 < 100 * values.min() <= values.max())


def note_hidden_by_log(drawn: Sequence[Axes], outcome: Outcome, theme: Theme) -> None:
    logarithmic = [axes for axes in drawn if "log" in (axes.get_xscale(), axes.get_yscale())]
    if theme.settings.log and logarithmic and (_measured(outcome) <= 0).any():
        logarithmic[0].plot([], [], " ", label=style.HIDDEN_KEY)


def _set_ranges(figure: Figure, settings: Settings) -> None:
    for axes in figure.axes:
        if (settings.x_low, settings.x_high) != (None, None):
            axes.set_xlim(settings.x_low, settings.x_high)
        if (settings.y_low, settings.y_high) != (None, None):
            axes.set_ylim(settings.y_low, settings.y_high)


def draw(figure: Figure, outcome: Outcome, plot: Plot, *, dark: bool = False, settings: Settings | None = None) -> None:
    """Clear the figure and draw one plot on it."""
    theme = style.theme_for(dark, settings)
    style.start(figure, theme)
    try:
        require_drawable(outcome)
        DRAWERS[plot](figure, outcome, theme)
        _set_ranges(figure, theme.settings)
        note_hidden_by_log(figure.axes, outcome, theme)
        if not figure.legends:
            style.legend(figure, theme)
    except NonparamError as error:
        style.start(figure, theme)
        style.say(figure, theme, str(error))
    style.finish(figure)
