"""What the values look like."""

from dataclasses import replace

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from desktop.charts import scales, style
from desktop.charts.group_plots import groups
from desktop.charts.style import Drawer, Theme
from nonparam_core.arrays import Floats
from nonparam_core.catalog.model import Plot
from nonparam_core.errors import ImpossibleError
from nonparam_core.requests.outcome import Outcome

_MOST_OUTLINES = 5
_MOST_BINS = 60


def boxes(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    marks = "boxes" if theme.settings.marks == "points" else theme.settings.marks
    groups(figure, outcome, replace(theme, settings=replace(theme.settings, marks=marks)))


def _edges(values: Floats, typical_size: int) -> Floats:
    """Rounded values get bins of a whole number of their steps, or the bars would rise and fall by rounding alone."""
    distinct = np.unique(values)
    span, count = distinct[-1] - distinct[0], int(np.clip(2 * typical_size ** (1 / 3), 5, _MOST_BINS))
    step = float(np.diff(distinct).min()) if span else max(abs(distinct[0]), 1) / 10
    if span > 1000 * step or not np.allclose(np.rint(places := (distinct - distinct[0]) / step), places, atol=1e-3):
        return np.linspace(distinct[0], distinct[-1], count + 1)
    width = step * max(round(span / step / count), 1)
    return distinct[0] - step / 2 + width * np.arange(int((span + step / 2) // width) + 2)


def bin_edges(values: Floats, typical_size: int, *, log: bool) -> Floats:
    if not len(values):
        raise ImpossibleError("No value was measured, so there is no histogram.")
    if log and values.min() <= 0:
        raise ImpossibleError("There are values of 0 or less, which a logarithmic axis cannot show.")
    edges = 10 ** _edges(np.log10(values), typical_size) if log else _edges(values, typical_size)
    edges[0], edges[-1] = min(edges[0], values.min()), max(edges[-1], values.max())
    return edges


def histogram(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    data = outcome.result.data
    samples = data.samples[:_MOST_OUTLINES]
    values, is_single = np.concatenate([sample.measured for sample in samples]), len(samples) == 1
    edges = bin_edges(values, len(values) // len(samples), log=theme.settings.log)
    measure = data.measured_title or (samples[0].title if is_single else "Value")
    title = f"Histogram of {data.measured or (data.names[0] if is_single else 'the values')}"
    axes = style.new_axes(
        figure, theme, title, measure, "Count" if is_single else "Share of the group", grid="y", values="x"
    )
    for at, sample in enumerate(samples):
        counts, colour = np.histogram(sample.measured, edges)[0], theme.colour(at)
        heights = counts if is_single else counts / len(sample)
        axes.stairs(heights, edges, fill=True, color=to_rgba(colour, 0.35 if is_single else 0.12), linewidth=0)
        label = f"{style.series_name(sample.name)} (n = {len(sample):,})"
        axes.stairs(heights, edges, color=colour, linewidth=1.5, linestyle=style.DASHES[at], label=label)
    if unmeasured := sum(map(len, samples)) - len(values):
        axes.plot([], [], " ", label=f"Not drawn: {unmeasured:,} beyond a detection limit")
    if len(data.samples) > len(samples):
        axes.plot([], [], " ", label=f"The first {len(samples)} of {len(data.samples):,} groups")
    scales.whole_numbers(axes.yaxis) if is_single else axes.yaxis.set_major_formatter(PercentFormatter(1))
    scales.show_as(axes.xaxis, samples[0])


DRAWERS: dict[Plot, Drawer] = {Plot.BOXES: boxes, Plot.HISTOGRAM: histogram}
