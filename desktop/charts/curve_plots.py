"""Curves of shares: Kaplan and Meier's, the ROC curve, and the power of a plan."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter
from matplotlib.transforms import ScaledTranslation

from desktop.charts import marks, scales, style
from desktop.charts.numbers import percentage
from desktop.charts.style import Drawer, Theme
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Plot
from nonparam_core.methods.experiments.survival import Curve
from nonparam_core.requests.outcome import Outcome

_MOST_BANDS, _MOST_AT_RISK = 2, 8
_ROW_POINTS = 13


def _steps(curve: Curve, shares: Any) -> tuple[Any, Any]:
    """From time 0 to the last time that was seen."""
    kept = marks.thinned(len(curve.times))
    heights = np.append(1.0, shares[kept])
    return np.concatenate(([0], curve.times[kept], curve.all_times[-1:])), np.append(heights, heights[-1])


def _numbers_at_risk(axes: Axes, theme: Theme, curves: tuple[Curve, ...]) -> None:
    """A row for each group, under the title of the axis of time."""
    low, high = theme.settings.x_low or 0, theme.settings.x_high or axes.get_xlim()[1]
    locator = MaxNLocator(int(np.clip(axes.figure.bbox.width / axes.figure.dpi, 3, 8)), steps=[1, 2, 2.5, 5, 10])
    times = np.array([time for time in locator.tick_values(low, high) if low <= time <= high])
    axes.set_xticks(times)

    def write(x: float, row: int, text: str, *, is_name: bool = False, **look: Any) -> None:
        shift = ScaledTranslation(
            -16 * theme.scale / 72 if is_name else 0,
            -(44 + row * _ROW_POINTS) * theme.scale / 72,
            axes.figure.dpi_scale_trans,
        )
        base = axes.transAxes if is_name else axes.get_xaxis_transform()
        side = "right" if is_name else "center"
        axes.text(x, 0, text, transform=base + shift, ha=side, va="center", fontsize=style.SMALL_SIZE, **look)

    write(0, 0, "At risk", is_name=True, color=theme.ink, fontweight="bold")
    for at, curve in enumerate(curves):
        write(0, at + 1, style.shortened(curve.name, 18), is_name=True, color=theme.colour(at))
        for time, count in zip(times.tolist(), curve.at_risk(times).tolist(), strict=True):
            write(time, at + 1, f"{count:,}", color=theme.ink)


def survival(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result, curves = outcome.result, outcome.result.curves
    title = "The share that is still without the event"
    axes = style.new_axes(figure, theme, title, result.data.measured_title or "Time", "Without the event", grid="y")
    for at, curve in enumerate(curves):
        colour, dashes = theme.colour(at), style.DASHES[at % len(style.DASHES)]
        name = style.series_name(curve.name)
        axes.step(*_steps(curve, curve.shares), where="post", color=colour, linestyle=dashes, linewidth=1.8, label=name)
        if len(curves) <= _MOST_BANDS:
            (times, low), (_, high) = _steps(curve, curve.low), _steps(curve, curve.high)
            # A share of 0 has no limits, but the step before it must still be drawn to its end.
            end = int(np.isnan(low).argmax()) if np.isnan(low).any() else len(low) - 1
            look: dict[str, Any] = {"step": "post", "color": colour, "alpha": 0.12, "linewidth": 0}
            low, high = (np.append(own[:end], own[end - 1]) for own in (low, high))
            axes.fill_between(times[: end + 1], low, high, **look)
        censored = curve.censored[marks.thinned(len(curve.censored), 400)]
        heights = np.append(1.0, curve.shares)[np.searchsorted(curve.times, censored, side="right")]
        axes.plot(censored, heights, "|", color=colour, markersize=8, markeredgewidth=1.3)
    if result.events < result.n:
        axes.plot([], [], "|", color=theme.ink, markersize=8, label="Censored")
    if len(curves) <= _MOST_BANDS:
        axes.fill([], [], color=theme.muted, alpha=0.2, linewidth=0, label=f"{percentage(result.confidence)} interval")
    axes.set(xlim=(0, 1.03 * float(result.table.times.max()) or 1), ylim=(0, 1.04))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    if theme.small is None and len(curves) <= _MOST_AT_RISK:
        _numbers_at_risk(axes, theme, curves)


def roc(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result = outcome.result
    title = f"ROC curve of {result.data.measured}" if result.data.measured else "ROC curve"
    axes = style.new_axes(figure, theme, title, "False positives (100% − specificity)", "Sensitivity")
    _, true, false = result.curve
    kept = marks.thinned(len(true))
    x, y = np.append(0, false[kept] / result.others), np.append(0, true[kept] / result.events)
    text = f"Area {words.short(result.area)}{words.interval_phrase(lambda: result.interval, words.short)}"
    axes.plot(x, y, color=theme.data, linewidth=2, label=text)
    axes.plot([0, 1], [0, 1], color=theme.muted, linewidth=1, linestyle=style.DASHES[1], label="No better than chance")
    if result.cutoff is not None:
        sensitivity, specificity = result.at_cutoff[3:]
        across, up = 1 - specificity.estimate, sensitivity.estimate
        text = f"Cut-off {words.number(result.cutoff)}, with {percentage(result.confidence)} intervals"
        axes.plot(across, up, "D", color=theme.accent, zorder=4, label=text)
        axes.hlines(up, 1 - specificity.high, 1 - specificity.low, color=theme.accent, linewidth=1.3)
        axes.vlines(across, sensitivity.low, sensitivity.high, color=theme.accent, linewidth=1.3)
    axes.set(xlim=(-0.02, 1.02), ylim=(-0.02, 1.02), aspect="equal")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(PercentFormatter(1))


def power(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result = outcome.result
    axes = style.new_axes(figure, theme, "The power of each size", outcome.rows[0].label, "Power")
    axes.plot(list(result.curve), list(result.curve.values()), color=theme.data, marker=".", label="Power")
    text = f"Wanted: {percentage(result.wanted)}"
    axes.axhline(result.wanted, color=theme.ink, linewidth=1, linestyle=style.DASHES[1], label=text)
    axes.plot(result.n, result.power, "D", color=theme.accent, label=f"The fewest that reach it: {result.n:,}")
    axes.set_ylim(0, 1.02)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    scales.whole_numbers(axes.xaxis)


DRAWERS: dict[Plot, Drawer] = {Plot.SURVIVAL: survival, Plot.ROC: roc, Plot.POWER: power}
