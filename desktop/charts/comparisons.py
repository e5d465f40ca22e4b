"""Brackets with p-values, or letters, beyond the values of samples that stand at the places 0, 1, 2, ..."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from desktop.charts import scales, style
from desktop.charts.style import Theme
from nonparam_core.arrays import Floats
from nonparam_core.catalog import words
from nonparam_core.methods.common.compared import Compared, ComparedPair

_ALL_UP_TO = 3
"""With more pairs than this, and no control, only those that differ get a bracket."""

_ROW_INCHES = 0.24
_MOST_ROOM = 0.55


def turned(across: bool, places: Any, values: Any) -> tuple[Any, Any]:
    return (values, places) if across else (places, values)


def show_comparisons(axes: Axes, theme: Theme, compared: Compared | None, *, across: bool) -> None:
    """Call it once the values are drawn. Where the kind that was asked for cannot be had, the other is used."""
    if theme.settings.comparisons == "none" or compared is None:
        return
    is_whole = len(compared.pairs) <= _ALL_UP_TO or not compared.has_letters
    rows = _stacked(compared.pairs if is_whole else compared.differing)
    along, aside = turned(across, *_inches(axes))
    has_room = len(rows) * _ROW_INCHES <= _MOST_ROOM * aside and along / len(compared.heights) > 0.3
    level = words.percent(compared.alpha)
    if compared.has_letters and (theme.settings.comparisons == "letters" or not has_room):
        _letters(axes, theme, compared.letters, across)
        notes = [f"Sharing a letter: not shown to differ at {level}"]
    elif has_room:
        _brackets(axes, theme, rows, compared.alpha, across)
        notes = (
            []
            if sum(map(len, rows)) == len(compared.pairs)
            else [f"Pairs without a bracket are not shown to differ at {level}"]
        )
    else:
        _stars(axes, theme, compared, across)
        notes = [f"*: differs from the control at {level}"]
    for note in filter(None, (*notes, compared.method[:1].upper() + compared.method[1:])):
        axes.plot([], [], " ", label=note)


def show_within_levels(axes: Axes, theme: Theme, compared: Compared | None, places: Floats) -> None:
    """Brackets for upright samples that stand at these places, of which only some pairs were compared."""
    if theme.settings.comparisons == "none" or compared is None:
        return
    shown = compared.pairs if len(compared.pairs) <= 4 else compared.differing
    rows = _stacked(tuple(one._replace(first=places[one.first], second=places[one.second]) for one in shown))
    along, aside = _inches(axes)
    if len(rows) * _ROW_INCHES > _MOST_ROOM * aside or along / len(places) < 0.3:
        axes.plot([], [], " ", label="Too many pairs for brackets: see the table")
        return
    _brackets(axes, theme, rows, compared.alpha, across=False)
    if len(shown) < len(compared.pairs):
        axes.plot(
            [], [], " ", label=f"Pairs without a bracket are not shown to differ at {words.percent(compared.alpha)}"
        )
    axes.plot([], [], " ", label=compared.method)


def _inches(axes: Axes) -> tuple[float, float]:
    """About the width and the height that the axes will get."""
    width, height = np.divide(axes.figure.bbox.size, axes.figure.dpi).tolist()
    return max(width - 1.3, 0.5), max(height - 1.6, 0.5)


def _stacked(pairs: tuple[ComparedPair, ...]) -> list[list[ComparedPair]]:
    """Rows of brackets that do not overlap, the short ones nearest to the values."""
    rows: list[list[ComparedPair]] = []
    for pair in sorted(pairs, key=lambda pair: (abs(pair.first - pair.second), min(pair[:2]))):
        free = (row for row in rows if all(max(a[:2]) <= min(pair[:2]) or max(pair[:2]) <= min(a[:2]) for a in row))
        if (row := next(free, None)) is None:
            rows.append(row := [])
        row.append(pair)
    return rows


def _make_room(axes: Axes, inches: float, across: bool) -> float:
    """Lengthen the axis of values, and give the share of it that is now free."""
    share = min(inches / _inches(axes)[not across], _MOST_ROOM)
    scale = (axes.xaxis if across else axes.yaxis).get_transform()
    low, high = scale.transform(np.array(axes.get_xlim() if across else axes.get_ylim()))
    ends = scale.inverted().transform(np.array([low, low + (high - low) / (1 - share)]))
    (axes.set_xlim if across else axes.set_ylim)(*ends)
    return share


def _look(axes: Axes, theme: Theme, across: bool) -> dict[str, Any]:
    """Positions are a place, and a share of the axis of values."""
    return {"transform": axes.get_yaxis_transform() if across else axes.get_xaxis_transform(), "color": theme.ink}


def _brackets(axes: Axes, theme: Theme, rows: list[list[ComparedPair]], alpha: float, across: bool) -> None:
    if not rows:
        return
    share, look = _make_room(axes, len(rows) * _ROW_INCHES, across), _look(axes, theme, across)
    step = share / len(rows)
    per_place = 72 * _inches(axes)[across] / float(np.ptp(axes.get_ylim() if across else axes.get_xlim()))
    way: dict[str, Any] = (
        {"ha": "left", "va": "center", "rotation": -90} if across else {"ha": "center", "va": "bottom"}
    )
    for at, row in enumerate(rows):
        height = 1 - share + (at + 0.2) * step
        for pair in row:
            start, end = min(pair[:2]) + 0.03, max(pair[:2]) - 0.03
            corners = [start, start, end, end], height - np.array([0.17, 0, 0, 0.17]) * step
            axes.plot(*turned(across, *corners), linewidth=0.8, scalex=False, scaley=False, **look)
            text = words.p_equals(pair.p, alpha)
            size = style.SMALL_SIZE * min(1, (end - start) * per_place / scales.text_width(text))
            x, y = turned(across, (start + end) / 2, height + 0.05 * step)
            axes.text(x, y, text, fontsize=size, **way, **look)


def _letters(axes: Axes, theme: Theme, letters: tuple[str, ...], across: bool) -> None:
    widest = max(map(scales.text_width, letters))
    share = _make_room(axes, 0.1 + widest / 72 if across else _ROW_INCHES, across)
    per_place = 72 * _inches(axes)[across] / len(letters)
    size = min(style.LABEL_SIZE, 0.75 * per_place if across else style.SMALL_SIZE * per_place / max(widest, 1))
    for place, text in enumerate(letters):
        x, y = turned(across, place, 1 - share / 2)
        axes.text(x, y, text, ha="center", va="center", fontsize=size, **_look(axes, theme, across))


def _stars(axes: Axes, theme: Theme, compared: Compared, across: bool) -> None:
    differing = {pair.first for pair in compared.differing}
    _letters(axes, theme, tuple("*" * (place in differing) for place in range(len(compared.heights))), across)
