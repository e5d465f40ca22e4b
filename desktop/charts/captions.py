"""The caption of a figure: what its marks stand for, and all that takes too many words for a legend."""

from collections.abc import Iterable, Mapping
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle

from desktop.charts.style import DASHES

_MARKERS = {"o": "dots", ".": "dots", "D": "diamonds", "s": "squares", "X": "crosses", "P": "crosses"}
_MARKERS |= {"^": "triangles", "v": "inverted triangles", "<": "triangles to the left", ">": "triangles to the right"}
_MARKERS |= {"|": "ticks"}
_LINES = ("line", "dashed line", "dotted line", "dash-dot line", "dash-dot-dot line")
"""What each of DASHES is called."""


def keys_of(drawn: Iterable[Axes]) -> dict[str, Any]:
    """Everything that was drawn with a `label`."""
    return {label: mark for axes in drawn for mark, label in zip(*axes.get_legend_handles_labels(), strict=True)}


def is_remark(mark: Any) -> bool:
    """Whether a label has no mark, as that of `axes.plot([], [], " ", label=...)`."""
    return isinstance(mark, Line2D) and mark.get_linestyle() == "None" and str(mark.get_marker()) in ("None", "", " ")


def _is_drawn_as(points: PathCollection, marker: str) -> bool:
    shape = MarkerStyle(marker)
    ours, theirs = shape.get_path().transformed(shape.get_transform()).vertices, points.get_paths()[0].vertices
    return ours.tolist() == theirs.tolist()  # type: ignore[union-attr]


def _line_of(line: Line2D) -> str:
    # Matplotlib's public getter calls every pattern of our own "--".
    offset, lengths = line._unscaled_dash_pattern  # type: ignore[attr-defined]
    dashes = (offset, tuple(lengths or ()))
    return dict(zip(DASHES, _LINES, strict=True)).get(dashes, "dashed line") if line.is_dashed() else "line"


def _look_of(mark: Any) -> str:
    if isinstance(mark, PathCollection):
        return next((name for marker, name in _MARKERS.items() if _is_drawn_as(mark, marker)), "marks")
    if isinstance(mark, Line2D):
        return _MARKERS.get(str(mark.get_marker()), _line_of(mark))
    return "lines" if isinstance(mark, LineCollection) else "shaded"


def caption_of(titles: Iterable[str], keys: Mapping[str, Any], notes: Iterable[str]) -> str:
    marks = [f"{label.strip()} ({_look_of(mark)})" for label, mark in keys.items() if not is_remark(mark)]
    remarks = [label for label, mark in keys.items() if is_remark(mark)]
    sentences = dict.fromkeys(filter(None, (*titles, *marks, *remarks, *notes)))
    return " ".join(f"{' '.join(sentence.split()).rstrip('.')}." for sentence in sentences)
