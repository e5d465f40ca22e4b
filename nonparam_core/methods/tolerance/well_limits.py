"""The limit that a background gives: one of its own values, or that of a normal or lognormal model."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Flags
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.cells.values import counted
from nonparam_core.distributions.extremes.normal_retesting import normal_k
from nonparam_core.distributions.extremes.retesting import PLANS
from nonparam_core.errors import Code, ImpossibleError, InputError
from nonparam_core.methods.common.kaplan_meier import KaplanMeier
from nonparam_core.methods.common.order_statistics import Reading, is_strict, least, most
from nonparam_core.methods.common.solving import size
from nonparam_core.methods.tolerance.prediction import PLAN_NAMES, deepest_rank, is_within, limit_at, prediction_n
from nonparam_core.tables.samples import Sample

FREE, NORMAL, LOGNORMAL = MODELS = ("free", "normal", "lognormal")
_FEWEST_FOR_A_MODEL = 4
_SMALLEST_RISK = 1e-12


def prediction_k(n: int, comparisons: int, *, plan: str = "1-of-1", risk: float = 0.1) -> float:
    """How many standard deviations above the mean of n normal values a limit must lie, to have this risk."""
    n, comparisons, risk = (
        size("background size", n),
        size("number of comparisons", comparisons),
        options.fraction("risk", risk),
    )
    if n < 2:
        raise ImpossibleError("A standard deviation needs at least 2 background values.", code=Code.TOO_FEW)
    if not _SMALLEST_RISK <= risk <= 1 - _SMALLEST_RISK:
        raise InputError(f"The risk must lie between {_SMALLEST_RISK:g} and 1 - {_SMALLEST_RISK:g}.")
    return normal_k(n, comparisons, PLANS[options.choice("plan", plan, PLAN_NAMES)], risk)


class Terms(NamedTuple):
    """What the user asks of every limit."""

    plan: str
    side: str
    model: str
    rank: int | None
    risk: float
    """That one limit may take."""


class WellLimit(NamedTuple):
    background: Sample
    value: Reading
    side: str
    plan: str
    model: str = FREE
    risk: float | None = None
    """The real chance of any false alarm under it. None where the background has no detected value."""
    rank: int | None = None
    k: float | None = None
    needed: int | None = None
    """The size of background that the accepted risk takes, if this one is too small."""

    @property
    def _sign_and_edge(self) -> tuple[int, float]:
        """The sign that turns its side into the upper one, and the farthest out that the limit can then lie."""
        return (1, most(self.value)) if self.side == "upper" else (-1, -least(self.value))

    @property
    def is_undetected(self) -> bool:
        """Whether nothing was measured in the background, so that any measured value lies beyond it."""
        return _is_undetected(self.background, self.side)

    def beyond(self, sample: Sample) -> Flags:
        """Which values certainly lie beyond it. One that equals it does not."""
        if self.is_undetected:
            return np.asarray(sample.all_marks != BELOW)
        sign, edge = self._sign_and_edge
        values, marks = sign * sample.values, sign * sample.all_marks
        on_edge = (values == edge) & ((marks == ABOVE) | is_strict(self.value))
        return np.asarray((marks != BELOW) & ((values > edge) | on_edge))

    def hidden(self, sample: Sample) -> Flags:
        """Which values were not measured, under a detection limit that itself lies beyond this limit."""
        sign, edge = self._sign_and_edge
        return np.asarray((sign * sample.all_marks == BELOW) & (sign * sample.values > edge))


def _is_undetected(background: Sample, side: str) -> bool:
    return side == "upper" and bool((background.all_marks == BELOW).all())


def plan_for(background: Sample, terms: Terms) -> str:
    """Where nothing was ever measured, a first measured value calls for a resample, and a second confirms it."""
    lacks_a_resample = PLANS[terms.plan].stages[0] > 1 or terms.plan == "1-of-1"
    return "1-of-2" if lacks_a_resample and _is_undetected(background, terms.side) else terms.plan


def suits(background: Sample, model: str) -> bool:
    """Whether a model can be fitted at all: enough values, most of them measured, and not all alike."""
    measured = background.measured
    is_enough = len(measured) >= max(len(background) / 2, _FEWEST_FOR_A_MODEL) and np.ptp(measured) > 0
    return bool(is_enough and (model != LOGNORMAL or background.values.min() > 0))


def limit_of(background: Sample, comparisons: int, terms: Terms) -> WellLimit:
    """Where the model cannot be fitted, the limit is distribution-free, and says so."""
    plan = plan_for(background, terms)
    if terms.model != FREE and suits(background, terms.model):
        k = prediction_k(len(background), comparisons, plan=plan, risk=terms.risk)
        return WellLimit(background, _modelled(background, k, terms), terms.side, plan, terms.model, terms.risk, k=k)
    if terms.rank is not None and terms.rank > len(background):
        raise ImpossibleError(
            f"A limit of rank {terms.rank:,} needs as many background values, and there "
            f"{'is' if len(background) == 1 else 'are'} only {counted(len(background), 'value')}.",
            code=Code.TOO_FEW,
        )
    deepest = deepest_rank(len(background), comparisons, plan, terms.risk) if len(background.measured) else 1
    found = limit_at(background, terms.rank or deepest or 1, comparisons, plan, terms.side)
    is_too_risky = found.risk is not None and not is_within(found.risk, terms.risk)
    needed = prediction_n(terms.risk, comparisons, plan=plan, rank=found.rank) if is_too_risky else None
    return WellLimit(background, found.limit, terms.side, plan, FREE, found.risk, found.rank, needed=needed)


def _on_its_scale(background: Sample, model: str) -> Sample:
    return replace(background, values=np.log(background.values)) if model == LOGNORMAL else background


def _modelled(background: Sample, k: float, terms: Terms) -> float:
    """With non-detects, the mean and the standard deviation are Kaplan and Meier's."""
    curve, n = KaplanMeier(_on_its_scale(background, terms.model)), len(background)
    limit = curve.mean + (k if terms.side == "upper" else -k) * curve.sd * math.sqrt(n / (n - 1))
    if terms.model == LOGNORMAL and limit > 700:
        raise ImpossibleError(f"The lognormal limit of {background.name} is too large to mean anything.")
    return math.exp(limit) if terms.model == LOGNORMAL else limit


def skew_score(backgrounds: Sequence[Sample], model: str) -> float | None:
    """How far the backgrounds together lean to high values under a model, in standard errors.

    Eight values say little of their shape, but ten such wells say much. If the model holds, each well's skew has a
    known variance, so they can be pooled. Wells with non-detects are passed over. None says that none is left.
    """
    skews, variances = [], []
    for background in (one for one in backgrounds if one.marks is None and suits(one, model)):
        values, n = _on_its_scale(background, model).values, len(background)
        centred = (values - values.mean()) / np.ptp(values)
        skews.append(np.mean(centred**3) / np.mean(centred**2) ** 1.5)
        variances.append(6 * (n - 2) / (n + 1) / (n + 3))
    return float(sum(skews) / math.sqrt(sum(variances))) if skews else None
