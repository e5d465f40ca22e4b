"""Prediction limits with retesting: their risk of a false alarm, and the background that a risk takes."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from nonparam_core import options
from nonparam_core.cells.values import counted
from nonparam_core.distributions.extremes.retesting import PLANS, false_alarm_risk
from nonparam_core.errors import Code, ImpossibleError, InputError, TooLargeError
from nonparam_core.methods.common.order_statistics import Reading, outer_limit
from nonparam_core.methods.common.results import Result
from nonparam_core.methods.common.solving import LARGEST_COUNT, first_where, last_where, size
from nonparam_core.methods.tolerance.plans import sample_and_cuts
from nonparam_core.tables.layouts import read_samples
from nonparam_core.tables.samples import Sample

PLAN_NAMES = tuple(PLANS)
LIMIT_SIDES = ("upper", "lower")


@dataclass(frozen=True, kw_only=True)
class PredictionPlan(Result):
    """`risk` is the one that the others really give."""

    n: int
    comparisons: int
    plan: str
    rank: int
    risk: float
    accepted_risk: float | None = None
    """The risk that was asked for, if n was solved from it."""


class PredictionLimit(NamedTuple):
    limit: Reading
    rank: int
    risk: float | None
    """None where nothing was detected, so that no value of the background serves as the limit."""


def is_within(risk: float, accepted: float) -> bool:
    """A risk that equals the accepted one but for rounding is within it."""
    return risk <= accepted + 1e-12 * min(accepted, 1 - accepted)


def prediction_risk(n: int, comparisons: int, *, plan: str = "1-of-1", rank: int = 1) -> float:
    """The chance of any false alarm, with the rank-th largest of n background values as the limit."""
    n, rank = sample_and_cuts(n, rank, "rank")
    chosen = PLANS[options.choice("plan", plan, PLAN_NAMES)]
    return false_alarm_risk(n, size("number of comparisons", comparisons), chosen, rank)


def prediction_n(risk: float, comparisons: int, *, plan: str = "1-of-1", rank: int = 1) -> int:
    """The smallest background that keeps the chance of any false alarm within `risk`."""
    risk, rank = options.fraction("risk", risk), size("rank", rank)
    n = first_where(lambda n: is_within(prediction_risk(n, comparisons, plan=plan, rank=rank), risk), rank)
    if n is None:
        raise TooLargeError(f"That takes a background of more than {LARGEST_COUNT:,} values.")
    return n


def prediction_plan(
    *, comparisons: int, n: int | None = None, risk: float | None = None, plan: str = "1-of-1", rank: int = 1
) -> PredictionPlan:
    """The risk that goes with a background of n values, or the n that goes with a risk."""
    if n is None and risk is not None:
        n = prediction_n(risk, comparisons, plan=plan, rank=rank)
    elif n is None or risk is not None:
        raise InputError("Give either the size of the background or the accepted risk. The other is then computed.")
    reached = prediction_risk(n, comparisons, plan=plan, rank=rank)
    plan = options.choice("plan", plan, PLAN_NAMES)
    (n, rank), comparisons = sample_and_cuts(n, rank), size("number of comparisons", comparisons)
    return PredictionPlan(n=n, comparisons=comparisons, plan=plan, rank=rank, risk=reached, accepted_risk=risk)


def shared_risk(risk: float, parts: int) -> float:
    """The risk for each of so many independent parts, which together have `risk`."""
    return risk if parts == 1 else -math.expm1(math.log1p(-risk) / parts)


def deepest_rank(n: int, comparisons: int, plan: str, risk: float) -> int | None:
    """The rank of the tightest limit within a risk; None if even the most extreme value is not."""
    return last_where(lambda rank: is_within(prediction_risk(n, comparisons, plan=plan, rank=rank), risk), 1, n)


def limit_at(sample: Sample, rank: int, comparisons: int, plan: str, side: str) -> PredictionLimit:
    risk = prediction_risk(len(sample), comparisons, plan=plan, rank=rank)
    return PredictionLimit(outer_limit(sample, rank, side), rank, risk if len(sample.measured) else None)


def prediction_limit(
    x: Any, comparisons: int, *, plan: str = "1-of-1", risk: float | None = None, side: str = "upper"
) -> PredictionLimit:
    """The tightest limit within `risk`, or without that the most extreme value, with its rank and its real risk."""
    side, (sample,) = options.choice("side", side, LIMIT_SIDES), read_samples(x=x, limits=("x",)).samples
    rank, comparisons = 1, size("number of comparisons", comparisons)
    if risk is not None and len(sample.measured):
        rank = deepest_rank(len(sample), comparisons, plan, options.fraction("risk", risk)) or 0
        if not rank:
            raise ImpossibleError(
                f"A risk of {risk * 100:.4g}% over {counted(comparisons, 'comparison')} needs at least "
                f"{prediction_n(risk, comparisons, plan=plan):,} background values under this plan, not "
                f"{len(sample):,}. A plan with more resamples needs fewer.",
                code=Code.TOO_FEW,
            )
    return limit_at(sample, rank, comparisons, plan, side)
