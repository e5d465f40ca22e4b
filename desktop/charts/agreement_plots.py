"""Two methods on the same samples."""

from contextlib import suppress

import numpy as np
from matplotlib.figure import Figure

from desktop.charts import marks, style
from desktop.charts.numbers import percentage
from desktop.charts.style import Drawer, Theme
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Plot
from nonparam_core.errors import ImpossibleError
from nonparam_core.requests.outcome import Outcome
from nonparam_core.tables.samples import titled


def method_line(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result = outcome.result
    y, x = result.data.samples
    title = " against ".join(style.shortened(name, 40) for name in result.data.names)
    axes = style.new_axes(figure, theme, title, x.title, y.title, values="xy")
    marks.points(axes, theme, x.values, y.values)
    xs = np.linspace(min([x.values.min(), *result.levels]), max([x.values.max(), *result.levels]), 201)
    axes.plot(xs, xs, color=theme.ink, linewidth=1, linestyle=style.DASHES[1], label="Identity: y = x")
    sign = "−" if result.intercept < 0 else "+"
    text = f"Passing-Bablok: y = {words.number(result.slope)} x {sign} {words.number(abs(result.intercept))}"
    axes.plot(xs, result.intercept + result.slope * xs, color=theme.accent, linewidth=2, zorder=4, label=text)
    axes.set_ylim(axes.get_ylim())  # a wide band must not squeeze the data
    with suppress(ImpossibleError):
        text = f"Its {percentage(result.confidence)} interval at each level"
        axes.fill_between(xs, *result.band(xs), color=theme.accent, alpha=0.16, linewidth=0, label=text)
    if result.judged:
        allowed = np.array([result.allowed_at(level) for level in xs.tolist()])
        for edge, label in ((xs - allowed, "Allowable bias"), (xs + allowed, "")):
            axes.plot(xs, edge, color=theme.colour(2), linewidth=1.2, linestyle=style.DASHES[3], label=label)
    for at, level in enumerate(result.levels):
        axes.axvline(
            level, color=theme.muted, linewidth=1, linestyle=style.DASHES[2], label="Decision level" if not at else ""
        )


def differences(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result = outcome.result
    y, x = result.data.samples
    across, up = titled(f"Mean of {y.name} and {x.name}", x.unit), titled(f"{y.name} minus {x.name}", x.unit)
    axes = style.new_axes(figure, theme, "The differences against the means", across, up, values="x")
    marks.points(axes, theme, y.values / 2 + x.values / 2, result.differences)
    axes.axhline(0, color=theme.ink, linewidth=1, linestyle=style.DASHES[1], label="No difference")
    median = result.median_difference
    axes.axhline(median, color=theme.accent, linewidth=2, label=f"Median: {words.number(median)}")
    with suppress(ImpossibleError):
        interval = result.median_interval
        text = f"Its {percentage(result.confidence)} interval"
        axes.axhspan(interval.low, interval.high, color=theme.accent, alpha=0.16, linewidth=0, label=text)
    with suppress(ImpossibleError):
        low, high = result.limit("lower"), result.limit("upper")
        text = f"Limits for {percentage(result.coverage)}: {words.number(low)} to {words.number(high)}"
        for limit, label in ((low, text), (high, "")):
            axes.axhline(limit, color=theme.accent, linewidth=1.3, linestyle=style.DASHES[3], label=label)


DRAWERS: dict[Plot, Drawer] = {Plot.METHOD_LINE: method_line, Plot.DIFFERENCES: differences}
