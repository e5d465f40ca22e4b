"""Probability paper: values against the chance of passing them, on a scale that makes the model a straight line."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator, FuncFormatter, NullLocator
from numpy.typing import ArrayLike

from desktop.charts import marks, scales, style
from desktop.charts.numbers import decimal, one_two_five, percentage, round_chances
from desktop.charts.style import Drawer, Theme
from nonparam_core.arrays import Floats
from nonparam_core.catalog import words
from nonparam_core.catalog.exceedance.cautions import model_name, steps, subject
from nonparam_core.catalog.model import Plot
from nonparam_core.catalog.tolerance.parts import chance, chance_with_limits, level_with_limits
from nonparam_core.distributions.extremes import gumbel
from nonparam_core.methods.exceedance.fitting import OF_LOGARITHMS, WITH_A_SHAPE
from nonparam_core.methods.exceedance.k_factors import normal_point, normal_tail, risk_per_side
from nonparam_core.methods.exceedance.models import Tail
from nonparam_core.methods.exceedance.tails import Exceedance, ReturnLevel, TailResult
from nonparam_core.requests.outcome import Outcome
from nonparam_core.tables.samples import Sample, titled

_FARTHEST = 1e-8
"""The paper ends at this chance."""
_LARGEST = 1e100
"""No view is stretched to a level beyond this, or on log paper below its inverse."""
_MOST_DOTS = 1_000
_PERIODS = tuple(dict.fromkeys((100, 10, 2, *one_two_five(1, 8), 5)))


class Paper:
    """Axes whose x is a score, marked as the chance of passing. The tail of interest is on the right."""

    def __init__(
        self, figure: Figure, theme: Theme, title: str, sample: Sample, result: TailResult | None = None
    ) -> None:
        """Without a `result`, it is normal paper for the upper tail, and has no scale of return periods."""
        self.theme, self._sign = theme, result.sign if result else 1
        self._is_gumbel = result is not None and result.model in ("gumbel", "gev")
        wants_log = theme.settings.log or (result is not None and result.model in OF_LOGARITHMS)
        self._is_log = wants_log and sample.values.min() > 0
        passing = f"Chance of a {'higher' if self._sign == 1 else 'lower'} value"
        is_of_means = result is not None and sample.record is not None and sample.record.window > 1
        measure = (
            titled(subject(result).replace("the", "The", 1), sample.unit) if result and is_of_means else sample.title
        )
        self.axes = style.new_axes(figure, theme, title, passing, measure)
        self._mark(self.axes.xaxis, [c for c in round_chances() if min(c, 1 - c) >= _FARTHEST], percentage)
        if result:
            top: Any = self.axes.secondary_xaxis("top", xlabel=f"Return period, in {steps(result)}")
            style.dress(top, theme, grid="none")
            self._mark(top.xaxis, [1 / period for period in _PERIODS], lambda chance: decimal(round(1 / chance)))
        if self._is_log:
            self._make_logarithmic(sample.values)
        else:
            scales.show_as(self.axes.yaxis, sample)

    def score(self, chance: ArrayLike) -> Floats:
        within = np.clip(chance, 1e-300, 1 - 1e-16)
        return gumbel.point(within) if self._is_gumbel else normal_point(within)

    def chance(self, scores: Floats) -> Floats:
        return np.clip(gumbel.tail(scores) if self._is_gumbel else normal_tail(scores), 1e-300, 1 - 1e-16)

    def curve(self, model: Tail, scores: Floats, **look: Any) -> None:
        self.axes.plot(scores, self.drawable(model.level_at(self.chance(scores))), **look)

    def _mark(self, axis: Axis, chances: Sequence[float], label: Callable[[float], str]) -> None:
        named = dict(zip(self.score(chances).tolist(), map(label, chances), strict=True))
        scales.mark(axis, list(named), lambda score: named.get(score, ""))

    def _make_logarithmic(self, values: Floats) -> None:
        self.axes.set_yscale("log")
        axis, first, last = self.axes.yaxis, math.log10(values.min()), math.log10(values.max())
        axis.set_minor_locator(NullLocator())
        if last - first > 0.7:
            steps = (1, 5, 2) if last - first < 4 else (1,)
            scales.mark(axis, one_two_five(max(int(first) - 20, -307), min(int(last) + 20, 307), steps))
        else:
            axis.set_major_locator(AutoLocator())
            axis.set_major_formatter(FuncFormatter(lambda value, _: decimal(value)))

    def positions(self, values: Floats) -> Floats:
        """The score of each value: the m-th most extreme of n is passed with a mean chance of m / (n + 1)."""
        ranks = np.empty(len(values))
        ranks[np.argsort(-self._sign * values, kind="stable")] = np.arange(1, len(values) + 1)
        return self.score(ranks / (len(values) + 1))

    def dots(self, scores: Floats, values: Floats, label: str = "Values") -> None:
        shown = np.argsort(scores)
        if len(shown) > _MOST_DOTS:  # evenly along the paper, which keeps every value in the tails
            evenly = np.linspace(scores.min(), scores.max(), _MOST_DOTS)
            shown = shown[np.unique(np.searchsorted(scores[shown], evenly))]
        label += f", thinned to {len(shown):,}" if len(shown) < len(values) else ""
        area = marks.dot_area(len(shown))
        self.axes.scatter(
            scores[shown], values[shown], s=area, color=self.theme.data, linewidths=0, zorder=3, label=label
        )

    def take_in(self, chances: Floats, levels: Floats) -> bool:
        """Widen the view to those of the points that the paper can hold; say whether the first is among them."""
        fits = (np.minimum(chances, 1 - chances) >= _FARTHEST) & (np.abs(levels) < _LARGEST)
        if self._is_log:
            fits &= levels > 1 / _LARGEST
        self.axes.update_datalim(np.column_stack([self.score(chances), levels])[fits])
        return bool(fits[0])

    def settle(self) -> Floats:
        """Fix the view on what it holds now, so that a wide band cannot dwarf the values; give scores across it."""
        self.axes.autoscale_view()
        self.axes.set(xlim=self.axes.get_xlim(), ylim=self.axes.get_ylim())
        return np.linspace(*self.axes.get_xlim(), 41)

    def drawable(self, levels: Floats) -> Floats:
        """A limit may be infinite, or 0 on log paper."""
        return np.clip(levels, 1e-300 if self._is_log else -1e300, 1e300)


def _answer(result: Exceedance | ReturnLevel) -> tuple[Floats, Floats, str]:
    """The chances and the levels of the estimate and its two limits, and their label."""
    if isinstance(result, ReturnLevel):
        label = f"Once in {words.number(result.period)}: {level_with_limits(result.level)}"
        return np.full(3, 1 / result.period), np.array(result.level[:3]), label
    beyond = "Above" if result.tail == "upper" else "Below"
    label = f"{beyond} {words.number(result.threshold)}: {chance_with_limits(result.chance)}"
    return np.array(result.chance[:3]), np.full(3, result.threshold), label


def with_model(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    """The values, the answer with its interval, and the model with its confidence band."""
    result: Exceedance | ReturnLevel = outcome.result
    (sample,), model = result.data.samples, result.fitted
    title = f"{result.data.names[0]} on {model_name(result) if model else 'normal'} probability paper"
    title = f"{result.data.names[0]} and its {model_name(result)} model" if result.model in WITH_A_SHAPE else title
    paper = Paper(figure, theme, title, sample, result)
    paper.dots(paper.positions(sample.values), sample.values)
    chances, levels, label = _answer(result)
    label += "" if paper.take_in(chances, levels) else ", off the paper"
    axes, scores = paper.axes, paper.settle()
    order = [1, 0, 2]
    answer = paper.score(chances)[order], paper.drawable(levels)[order]
    axes.plot(*answer, color=theme.ink, marker="D", markersize=5.5, markevery=[1], zorder=4, label=label)
    if model is None:
        return
    paper.curve(model, scores, color=theme.accent, label="Fitted model")
    low, high = map(paper.drawable, model.level_limits(paper.chance(scores), risk_per_side(result.confidence)))
    label = f"{words.percent(result.confidence)} band, for one level at a time"
    axes.fill_between(scores, low, high, color=theme.accent, alpha=0.16, linewidth=0, label=label)


def free_bands(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    """Both of Levert's bands that need no model, with the model beside them if there is one."""
    result: TailResult = outcome.result
    (sample,), bands, level = result.data.samples, result.bands(300), words.percent(result.confidence)
    paper = Paper(figure, theme, f"{result.data.names[0]}: limits that assume no model", sample, result)
    axes = paper.axes
    paper.dots(paper.positions(sample.values), sample.values)
    by_rank = paper.score(bands.rank_low), paper.score(bands.rank_high)
    axes.fill_betweenx(bands.values, *by_rank, color=theme.data, alpha=0.16, linewidth=0, label=f"{level} band by rank")
    scores = paper.settle()
    look: dict[str, Any] = {"color": theme.colour(2), "linestyle": style.DASHES[1], "linewidth": 1.2}
    axes.plot(paper.score(bands.binomial_low), bands.values, label=f"{level} band by count", **look)
    axes.plot(paper.score(bands.binomial_high), bands.values, **look)
    if result.fitted:
        label = f"Fitted {model_name(result)} model"
        paper.curve(result.fitted, scores, color=theme.accent, label=label)


def models(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    """Every model that can take the values, on the paper of the one that was chosen."""
    result: Exceedance | ReturnLevel = outcome.result
    paper, values = (
        Paper(figure, theme, f"{result.data.names[0]}: the models side by side", result.sample, result),
        result.values,
    )
    paper.dots(paper.positions(values), values)
    look: dict[str, Any] = {"color": theme.muted, "linewidth": 0.8, "zorder": 1}
    answers = np.array([one.answer for one in result.rivals] or [np.nan])
    if isinstance(result, ReturnLevel):
        paper.take_in(np.full_like(answers, 1 / result.period), answers)
        scores = paper.settle()
        paper.axes.axvline(float(paper.score(1 / result.period)), **look)
    else:
        paper.take_in(answers, np.full_like(answers, result.threshold))
        scores = paper.settle()
        paper.axes.axhline(result.threshold, **look)
    for index, one in enumerate(result.rivals):
        answer = words.number(one.answer) if isinstance(result, ReturnLevel) else chance(one.answer)
        label = f"{model_name(result, one.model)}: {answer}{', poor fit' if one.fit.is_poor else ''}"
        look = {"linestyle": style.DASHES[index], "linewidth": 2.2 if one.model == result.model else 1.3}
        paper.curve(one.fitted, scores, color=theme.colour(index + 1), label=label[0].upper() + label[1:], **look)


DRAWERS: dict[Plot, Drawer] = {Plot.PROBABILITY_PAPER: with_model, Plot.FREE_BANDS: free_bands, Plot.MODELS: models}
