"""Putting data on axes so that ties stay visible and a million values stay quick."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm, to_rgba

from desktop.charts.style import ABOVE_KEY, BELOW_KEY, Theme, marker
from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.text import ABOVE, BELOW

MOST_POINTS = 4_000
"""Beyond so many, points are thinned or binned."""

_BINS = 120
_ROWS = 40


def thinned(count: int, most: int = MOST_POINTS) -> Ints:
    """Which of so many sorted values to draw: all those at both ends, and evenly spaced ones between."""
    if count <= most:
        return np.arange(count)
    ends = np.arange(most // 8)
    between = np.linspace(0, count - 1, most - 2 * len(ends)).astype(np.int64)
    return np.unique(np.concatenate([ends, between, count - 1 - ends]))


def dot_area(count: int) -> float:
    """The area of a point, in square points, where there are so many."""
    return float(np.clip(260 / np.sqrt(max(count, 1)), 6, 36))


def points(axes: Axes, theme: Theme, x: Floats, y: Floats, *, colour: str = "", label: str = "") -> None:
    """A scatter. Coinciding points share a larger dot, and very many points become shaded bins."""
    if not len(x) and theme.small:
        return
    colour = colour or theme.data
    places, counts = np.unique(x + 1j * y, return_counts=True)
    if len(places) > MOST_POINTS:
        _binned(axes, x, y, colour, label)
        return
    area = dot_area(len(places))
    look = {"color": to_rgba(colour, 0.8), "edgecolors": theme.paper, "linewidths": 0.4, "zorder": 3}
    most = int(counts.max(initial=1))
    # Area follows the count, until the largest dot would cover its neighbours.
    areas = area * (1 + (counts - 1) * min(1, (400 / area - 1) / max(most - 1, 1)))
    axes.scatter(places.real, places.imag, s=areas, **look)  # type: ignore[arg-type]
    if label:
        axes.scatter([], [], s=area, label=label, **look)  # type: ignore[arg-type]
    if most > 1:
        axes.scatter([], [], s=2.5 * area, label=f"Larger dots: ties, up to {most:,} points", **look)  # type: ignore[arg-type]


def non_detects(axes: Axes, theme: Theme, x: Floats, y: Floats, sides: Ints, *, across: bool = False) -> None:
    """Open triangles at the limits, pointing to where the values lie: along x if `across`."""
    for side, label, markers in ((BELOW, BELOW_KEY, "v<"), (ABOVE, ABOVE_KEY, "^>")):
        places = np.unique((x + 1j * y)[sides == side])
        if len(places):
            shown = places[thinned(len(places))]
            look: dict[str, Any] = {"facecolors": "none", "edgecolors": theme.data, "linewidths": 1, "zorder": 3}
            axes.scatter(shown.real, shown.imag, s=1.2 * dot_area(len(x)), marker=markers[across], label=label, **look)


def _binned(axes: Axes, x: Floats, y: Floats, colour: str, label: str) -> None:
    counts, x_edges, y_edges = np.histogram2d(x, y, bins=_BINS)
    shades = LinearSegmentedColormap.from_list("density", [to_rgba(colour, 0.3), to_rgba(colour, 1)])
    filled = np.ma.masked_equal(counts.T, 0)
    mesh = axes.pcolormesh(x_edges, y_edges, filled, cmap=shades, norm=LogNorm(), rasterized=True, zorder=1)
    mesh.sticky_edges.x.clear()
    mesh.sticky_edges.y.clear()
    text = f"{label or 'Data'}: {len(x):,} points in bins, stronger where denser"
    axes.scatter([], [], marker="s", color=colour, label=text)


def strip(axes: Axes, theme: Theme, values: Floats, place: float, *, colour: str = "", across: bool = False) -> None:
    """One sample as a swarm of points around x = `place`, or y = `place` if `across`. It is up to 0.6 wide."""
    strips(axes, theme, [values], [place], colour=colour, across=across)


def strips(
    axes: Axes,
    theme: Theme,
    samples: Sequence[Floats],
    places: Sequence[float],
    *,
    colour: str = "",
    across: bool = False,
    sides: Sequence[Ints] = (),
    colours: Sequence[str] = (),
) -> float:
    """Swarms side by side; gives how far they reach from their places.

    A large sample is thinned to evenly spaced order statistics, extremes included. `sides` holds each one's marks,
    and `colours` each one's own colour.
    """
    most = int(np.clip(2 * MOST_POINTS // len(samples), 16, MOST_POINTS // 4))
    kept = [
        np.argsort(values)[np.linspace(0, len(values) - 1, min(len(values), most)).round().astype(int)]
        for values in samples
    ]
    shown = [values[at] for values, at in zip(samples, kept, strict=True)]
    along = np.concatenate(shown)
    scale = (axes.xaxis if across else axes.yaxis).get_transform()
    steps = _side_steps([scale.transform(values) for values in shown])
    beside = np.repeat(places, list(map(len, shown))) + steps
    x, y = (along, beside) if across else (beside, along)
    own = colours or [colour or theme.data] * len(samples)
    fills = np.repeat([to_rgba(one, 0.8) for one in own], list(map(len, shown)), axis=0)
    if sides:
        marked = np.concatenate([marks[at] for marks, at in zip(sides, kept, strict=True)])
        non_detects(axes, theme, x, y, marked, across=across)
        x, y, fills = x[marked == 0], y[marked == 0], fills[marked == 0]
    axes.scatter(
        x,
        y,
        s=dot_area(len(along)) * min(theme.scale, 1) ** 4,
        marker=marker(theme.level),
        color=fills if len(set(own)) > 1 else to_rgba(own[0], 0.8),
        edgecolors=theme.paper,
        linewidths=0.3 if len(along) < 500 else 0,
        zorder=3,
    )
    if len(along) < sum(map(len, samples)):
        axes.plot([], [], " ", label=f"Large samples are thinned to {most:,} points")
    return float(np.abs(steps).max(initial=0))


def _side_steps(samples: Sequence[Floats]) -> Floats:
    """How far to move each sorted value aside, so that equal and close values lie next to each other."""
    halves = np.concatenate(samples) / 2  # the span of the values themselves may overflow
    if len(halves) == 0:
        return halves
    heights = np.floor((halves - halves.min()) / (np.ptp(halves) or 1.0) * _ROWS)
    rows = heights + np.repeat(np.arange(len(samples)), list(map(len, samples))) * (_ROWS + 1)
    _, firsts, row_of, sizes = np.unique(rows, return_index=True, return_inverse=True, return_counts=True)
    # Each row is shuffled by the golden ratio, or it would look like a slope.
    seats = np.lexsort((np.arange(len(rows)) * 0.618034 % 1, rows)).argsort()
    from_middle = seats - firsts[row_of] - (sizes[row_of] - 1) / 2
    steps: Floats = from_middle * min(0.012 * (len(samples) + 1.5), 0.6 / sizes.max())
    return steps


def staircase(values: Floats) -> tuple[Floats, Floats]:
    """The corners of an empirical distribution function, for `axes.step(..., where="post")`."""
    levels, counts = np.unique(values, return_counts=True)
    kept = thinned(len(levels))
    shares = np.cumsum(counts) / len(values)
    # Thinning must not smooth away the jump of a large tie.
    jumps = np.flatnonzero(counts > len(values) / MOST_POINTS)
    kept = np.unique(np.concatenate([kept, jumps, np.maximum(jumps - 1, 0)]))
    return np.append(levels[0], levels[kept]), np.append(0.0, shares[kept])
