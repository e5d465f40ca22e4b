"""The plot of wells against the limit from their background."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from desktop.charts import marks, scales, style
from desktop.charts.style import Drawer, Theme
from nonparam_core.arrays import Ints
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Plot
from nonparam_core.catalog.tolerance.parts import in_full, with_unit
from nonparam_core.methods.common.order_statistics import least, most
from nonparam_core.methods.tolerance.background import EXCEEDS, INCONCLUSIVE, RESAMPLE, Background
from nonparam_core.requests.outcome import Outcome

_FLAGS = {EXCEEDS: ("X", "Exceeds"), INCONCLUSIVE: ("P", "Inconclusive"), RESAMPLE: ("D", "Needs a resample")}


def _places(result: Background) -> list[tuple[str, Ints]]:
    """What stands at each place along the axis, in order of time. A well's own past stands with it."""
    past = np.flatnonzero(result.in_background)
    past = past[np.argsort(result.time.values[past], kind="stable")] if result.time else past
    if result.until is None:
        return [("Background", past), *((well.name, well.places) for well in result.wells)]
    codes = result.labels.codes
    return [(well.name, np.append(past[codes[past] == codes[well.places[0]]], well.places)) for well in result.wells]


def _draw_limits(axes: Axes, result: Background, theme: Theme) -> None:
    edges = [most(one.value) if result.side == "upper" else least(one.value) for one in result.limits]
    if result.limit is None:
        at = np.flatnonzero(np.isfinite(edges))
        axes.hlines(
            np.array(edges)[at], at - 0.45, at + 0.45, theme.accent, linewidth=1.3, label="The well's own limit"
        )
        return
    if math.isfinite(edges[0]):
        label = (
            f"Limit: {with_unit(in_full(result.limit) if result.k is None else words.number(edges[0]), result.sample)}"
        )
        axes.axhline(edges[0], color=theme.accent, linewidth=1.3, zorder=2, label=label)
    axes.axvspan(-0.5, 0.5, color=theme.grid, alpha=0.45, linewidth=0, zorder=0)


def draw_wells(axes: Axes, result: Background, theme: Theme) -> None:
    """The background and then each well, its values side by side in order of time. It also suits a small chart."""
    sample, across, places = result.sample, np.full(len(result.sample), np.nan), _places(result)
    for place, (_, members) in enumerate(places):
        across[members] = place + (np.arange(len(members)) - (len(members) - 1) / 2) * min(0.14, 0.7 / len(members))
    judged, measured = np.zeros(len(sample), bool), sample.all_marks == 0
    judged[result.judged] = True
    for chosen, colour, label in ((judged, theme.data, "Judged"), (~judged, theme.muted, "Background, or not judged")):
        if (shown := chosen & measured & ~np.isnan(across)).any():
            marks.points(axes, theme, across[shown], sample.values[shown], colour=colour, label=label)
    marks.non_detects(axes, theme, across, sample.values, sample.all_marks)
    for verdict, (marker, label) in _FLAGS.items():
        flagged = [
            at for well in result.wells if well.verdict == verdict for at in well.deciding.places if measured[at]
        ]
        if flagged:
            x, y = across[flagged], sample.values[flagged]
            axes.scatter(x, y, s=46, marker=marker, color=theme.accent, linewidths=0, zorder=4, label=label)
    _draw_limits(axes, result, theme)
    axes.set_xlim(-0.5, len(places) - 0.5)
    scales.name_places(axes.xaxis, [name for name, _ in places])
    scales.show_as(axes.yaxis, sample)


def wells(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    name, title = outcome.result.data.names[0], outcome.result.sample.title
    axes = style.new_axes(figure, theme, f"{name} against its background", "", title, grid="y", values="y")
    draw_wells(axes, outcome.result, theme)


DRAWERS: dict[Plot, Drawer] = {Plot.BACKGROUND: wells}
