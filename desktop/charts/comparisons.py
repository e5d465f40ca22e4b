"""Brackets with p-values or stars, or letters, beyond the values of samples that stand at the places 0, 1, 2, ..."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from desktop.charts.fitting import points_of
from desktop.charts.fonts import Font
from desktop.charts.style import SMALLEST_SIZE, Theme
from nonparam_core.arrays import Floats
from nonparam_core.catalog import words
from nonparam_core.distributions.engines.null import ROUNDING
from nonparam_core.methods.common.compared import Compared, ComparedPair

_ALL_UP_TO = 3
"""With more pairs than this, and no control, only those that differ get a bracket."""

_MOST_ROOM = 0.62
_ROW = 1.65  # the height of a bracket with its text, in font sizes
_STAR_LEVELS = (0.01, 0.001, 0.0001)
Rows = list[list[ComparedPair]]
Wording = Callable[[ComparedPair], str]


def turned(across: bool, places: Any, values: Any) -> tuple[Any, Any]:
    return (values, places) if across else (places, values)


def show_comparisons(axes: Axes, theme: Theme, compared: Compared | None, *, across: bool) -> None:
    """They are drawn last, when the size of the axes is known."""
    if theme.settings.comparisons != "none" and compared is not None:
        theme.finishing.append(lambda: _show(axes, theme, compared, across))


def _show(axes: Axes, theme: Theme, compared: Compared, across: bool) -> None:
    """Where the kind that was asked for cannot be had, the other is used, and the caption says so."""
    wanted, level = theme.settings.comparisons, words.percent(compared.alpha)
    is_whole = len(compared.pairs) <= _ALL_UP_TO or not compared.has_letters
    rows = _stacked(compared.pairs if is_whole else compared.differing)
    wants_letters = wanted == "letters" and compared.has_letters
    if wants_letters or not _try_brackets(axes, theme, rows, compared, across=across):
        if not wants_letters:
            theme.notes.append(f"A figure of this size has no room for {sum(map(len, rows))} brackets")
        if compared.has_letters:
            _letters(axes, theme, compared.letters, across)
            theme.notes.append(f"Groups that share a letter are not shown to differ at {level}")
        else:
            differing = {pair.first for pair in compared.differing}
            _letters(axes, theme, tuple("*" if at in differing else "" for at in range(len(compared.heights))), across)
            theme.notes.append(f"A group with * differs from the control at {level}")
    if compared.method:
        theme.notes.append(f"Pairs were compared by {compared.method}")


def show_within_levels(axes: Axes, theme: Theme, compared: Compared | None, places: Floats) -> None:
    """Brackets for upright samples that stand at these places, of which only some pairs were compared."""
    if theme.settings.comparisons == "none" or compared is None:
        return
    shown = compared.pairs if len(compared.pairs) <= 4 else compared.differing
    rows = _stacked(tuple(one._replace(first=places[one.first], second=places[one.second]) for one in shown))

    def show() -> None:
        if not _try_brackets(axes, theme, rows, compared, across=False):
            theme.notes.append(f"A figure of this size has no room for {len(shown)} brackets")
        theme.notes.append(f"Pairs were compared by {compared.method}")

    theme.finishing.append(show)


def _try_brackets(axes: Axes, theme: Theme, rows: Rows, compared: Compared, *, across: bool) -> bool:
    """False if they have no room."""
    if (found := _fitting(axes, theme, rows, compared.alpha, across)) is None:
        return False
    _brackets(axes, theme, rows, *found, across)
    if rows:
        has_stars = theme.settings.comparisons == "stars"
        theme.notes.append(_star_key(compared.alpha) if has_stars else "The brackets give p-values")
    if sum(map(len, rows)) < len(compared.pairs):
        tested = "Pairs" if compared.has_letters else "Compared pairs"
        theme.notes.append(f"{tested} without a bracket are not shown to differ at {words.percent(compared.alpha)}")
    return True


def _star_levels(alpha: float) -> list[float]:
    return [alpha, *(level for level in _STAR_LEVELS if level < alpha * (1 - 1e-9))]


def _star_key(alpha: float) -> str:
    levels = [f"{'*' * count} p ≤ {level:.4g}" for count, level in enumerate(_star_levels(alpha), 1)]
    return f"On the brackets: ns p > {alpha:.4g}, {', '.join(levels)}"


def _wordings(theme: Theme, alpha: float) -> list[Wording]:
    """The fullest first."""
    if theme.settings.comparisons == "stars":
        return [lambda pair: "*" * sum(pair.p.value <= one * (1 + ROUNDING) for one in _star_levels(alpha)) or "ns"]
    return [
        lambda pair: words.p_equals(pair.p, alpha).replace("below", "<"),
        lambda pair: words.p_text(pair.p, alpha).replace("below ", "<"),
    ]


def _per_place(axes: Axes, across: bool) -> float:
    return points_of(axes)[across] / float(np.ptp(axes.get_ylim() if across else axes.get_xlim()))


def _fitting(axes: Axes, theme: Theme, rows: Rows, alpha: float, across: bool) -> tuple[Wording, Font] | None:
    """The fullest wording and the largest font for which all brackets have room."""
    per_place, font = _per_place(axes, across), theme.font
    tallest = min(font.size, _MOST_ROOM * points_of(axes)[not across] / _ROW / max(len(rows), 1))
    wordings = _wordings(theme, alpha)
    for wording in wordings:
        pairs = (pair for row in rows for pair in row)
        widths = (font.size * (abs(p.first - p.second) * per_place - 2) / font.width(wording(p)) for p in pairs)
        size = min([tallest, *widths])
        if size >= (min(SMALLEST_SIZE, font.size) if wording is wordings[-1] else 0.9 * tallest) and tallest >= 5:
            return wording, font._replace(size=size)
    return None


def _stacked(pairs: tuple[ComparedPair, ...]) -> Rows:
    """Rows of brackets that do not overlap, the short ones nearest to the values."""
    rows: Rows = []
    for pair in sorted(pairs, key=lambda pair: (abs(pair.first - pair.second), min(pair[:2]))):
        free = (row for row in rows if all(max(a[:2]) <= min(pair[:2]) or max(pair[:2]) <= min(a[:2]) for a in row))
        if (row := next(free, None)) is None:
            rows.append(row := [])
        row.append(pair)
    return rows


def _make_room(axes: Axes, points: float, across: bool) -> float:
    """Lengthen the axis of values, and give the share of it that is now free."""
    share = min(points / points_of(axes)[not across], _MOST_ROOM)
    scale = (axes.xaxis if across else axes.yaxis).get_transform()
    low, high = scale.transform(np.array(axes.get_xlim() if across else axes.get_ylim()))
    ends = scale.inverted().transform(np.array([low, low + (high - low) / (1 - share)]))
    (axes.set_xlim if across else axes.set_ylim)(*ends)
    return share


def _look(axes: Axes, theme: Theme, across: bool) -> dict[str, Any]:
    """Positions are a place, and a share of the axis of values."""
    transform = axes.get_yaxis_transform() if across else axes.get_xaxis_transform()
    return {"transform": transform, "color": theme.ink, "in_layout": False}


def _brackets(axes: Axes, theme: Theme, rows: Rows, wording: Wording, font: Font, across: bool) -> None:
    if not rows:
        return
    roomy = min(1.2 * _ROW * font.size * len(rows), 0.35 * points_of(axes)[not across])
    share, look = _make_room(axes, max(len(rows) * _ROW * font.size, roomy), across), _look(axes, theme, across)
    step = share / len(rows)
    way: dict[str, Any] = (
        {"ha": "left", "va": "center", "rotation": -90} if across else {"ha": "center", "va": "bottom"}
    )
    for at, row in enumerate(rows):
        height = 1 - share + (at + 0.2) * step
        for pair in row:
            start, end = min(pair[:2]) + 0.03, max(pair[:2]) - 0.03
            corners = [start, start, end, end], height - np.array([0.17, 0, 0, 0.17]) * step
            axes.plot(*turned(across, *corners), linewidth=0.7, scalex=False, scaley=False, **look)
            x, y = turned(across, (start + end) / 2, height + 0.02 * step)
            axes.text(x, y, wording(pair), fontsize=font.size, **way, **look)


def _letters(axes: Axes, theme: Theme, letters: tuple[str, ...], across: bool) -> None:
    font, per_place = theme.font, _per_place(axes, across)
    widest = max(*map(font.width, letters), 1)
    share = _make_room(axes, 7 + widest if across else 2 * font.size, across)
    size = min(font.size, 0.75 * per_place if across else font.size * per_place / widest)
    for place, text in enumerate(letters):
        x, y = turned(across, place, 1 - share / 2)
        axes.text(x, y, text, ha="center", va="center", fontsize=size, **_look(axes, theme, across))
