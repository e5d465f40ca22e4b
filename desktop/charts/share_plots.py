"""Bars for the shares of answers."""

from typing import Any

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from desktop.charts import style
from desktop.charts.group_plots import named_axes
from desktop.charts.numbers import percentage
from desktop.charts.style import Drawer, Theme
from nonparam_core.catalog.model import Plot
from nonparam_core.requests.outcome import Outcome


def shares(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    """One answer as bars with their intervals; several as bars that are stacked to 100%."""
    result = outcome.result
    per_group = result.shares_per_group
    firsts = result.shares[::per_group]
    title = f'The share of "{firsts[0].answer}"' if per_group == 1 else "The shares of the answers"
    names = [f"{share.group} (n = {share.n:,})" for share in firsts]
    axes, across = named_axes(figure, theme, title, "Share", names, of_values=False)
    places, base, bars = np.arange(len(names)), np.zeros(len(names)), axes.barh if across else axes.bar
    for at in range(per_group):
        heights, low, high = np.transpose([share.interval[:3] for share in result.shares[at::per_group]])
        look: dict[str, Any] = {"facecolor": to_rgba(theme.colour(at), 0.45), "edgecolor": theme.colour(at)}
        label = style.series_name(result.shares[at].answer)
        bars(places, heights, 0.6, base, hatch=style.hatch(at), label=label, **look)
        base += heights
    if per_group == 1:
        text = f"{percentage(result.confidence)} interval"
        (axes.hlines if across else axes.vlines)(places, low, high, color=theme.accent, linewidth=2, label=text)
    (axes.xaxis if across else axes.yaxis).set_major_formatter(PercentFormatter(1))
    (axes.set_xlim if across else axes.set_ylim)(0, min(1.08 * high.max(), 1) if per_group == 1 else 1)


DRAWERS: dict[Plot, Drawer] = {Plot.SHARES: shares}
