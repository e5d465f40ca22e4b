"""Tolerance limits put to a second sample: how many of it fall inside, and any one unknown from the rest."""

from collections.abc import Callable
from dataclasses import dataclass

from nonparam_core import options
from nonparam_core.distributions.extremes.coverage import LARGEST_JOINT_FUTURE, chance_in_both, chance_in_future
from nonparam_core.errors import ImpossibleError, InputError
from nonparam_core.methods.common.results import Result
from nonparam_core.methods.common.solving import LARGEST_COUNT, first_where, last_where, meets, size
from nonparam_core.methods.tolerance.plans import sample_and_cuts


@dataclass(frozen=True, kw_only=True)
class FuturePlan(Result):
    """At least `at_least` of `future` new items pass limits taken from n, with chance `confidence`."""

    n: int
    future: int
    at_least: int
    confidence: float
    cuts: tuple[int, ...]
    """For each property, the number of blocks cut off."""
    solved_for: str
    expected: float
    """The mean number of new items that pass."""


def _second_sample(future: int, at_least: int) -> tuple[int, int]:
    future, at_least = size("size of the second sample", future), size("number inside", at_least, 0)
    if at_least > future:
        raise ImpossibleError(f"A second sample of {future:,} cannot have {at_least:,} inside the limits.")
    return future, at_least


def tolerance_future(n: int, future: int, at_least: int, *, cuts: int = 2) -> float:
    """The chance that at least so many of a second sample fall inside limits taken from the first."""
    return chance_in_future(*sample_and_cuts(n, cuts), *_second_sample(future, at_least))


def tolerance_joint(n: int, future: int, at_least: int, *, r: int = 1, s: int = 1) -> float:
    """The same for lower limits on two independent properties, at the r-th and the s-th smallest value."""
    (n, r), (n, s) = sample_and_cuts(n, r, "rank r"), sample_and_cuts(n, s, "rank s")
    return chance_in_both(n, r, s, *_second_sample(future, at_least))


def future_plan(
    *,
    n: int | None = None,
    future: int | None = None,
    at_least: int | None = None,
    cuts: int | None = None,
    confidence: float | None = None,
) -> FuturePlan:
    """Solve for the argument that is left out. The cuts are 2 unless they are the only one."""
    if cuts is None and n is not None and future is not None and at_least is not None and confidence is not None:
        first, second = size("sample size", n), _second_sample(future, at_least)
        wanted = options.fraction("confidence", confidence)
        most = last_where(lambda cuts: meets(chance_in_future(first, cuts, *second), wanted), 1, first)
        if most is None:
            needed = future_plan(future=future, at_least=at_least, cuts=1, confidence=wanted).n
            raise ImpossibleError(f"Even a single limit needs a first sample of at least {needed:,} for that.")
        return _plan(first, *second, (most,), "cuts")
    return _solve(n, future, at_least, confidence, (size("number of cuts", 2 if cuts is None else cuts),))


def joint_plan(
    *,
    n: int | None = None,
    future: int | None = None,
    at_least: int | None = None,
    r: int = 1,
    s: int = 1,
    confidence: float | None = None,
) -> FuturePlan:
    """Solve for the one of n, future, at_least and confidence that is left out."""
    return _solve(n, future, at_least, confidence, (size("rank r", r), size("rank s", s)))


def _chance(n: int, future: int, at_least: int, cuts: tuple[int, ...]) -> float:
    if len(cuts) == 1:
        return tolerance_future(n, future, at_least, cuts=cuts[0])
    return tolerance_joint(n, future, at_least, r=cuts[0], s=cuts[1])


def _plan(n: int, future: int, at_least: int, cuts: tuple[int, ...], solved_for: str) -> FuturePlan:
    n, (future, at_least) = size("sample size", n), _second_sample(future, at_least)
    confidence, expected = _chance(n, future, at_least, cuts), float(future)
    for count in cuts:
        expected *= 1 - count / (n + 1)
    return FuturePlan(
        n=n,
        future=future,
        at_least=at_least,
        confidence=confidence,
        cuts=cuts,
        solved_for=solved_for,
        expected=expected,
    )


def _smallest(holds: Callable[[int], bool], low: int, high: int, name: str) -> int:
    found = first_where(holds, low, high)
    if found is None:
        raise ImpossibleError(f"That takes a {name} of more than {high:,}.")
    return found


def _solve(
    n: int | None, future: int | None, at_least: int | None, confidence: float | None, cuts: tuple[int, ...]
) -> FuturePlan:
    def enough(n: int, future: int, at_least: int) -> bool:
        return meets(_chance(n, future, at_least, cuts), options.fraction("confidence", confidence))

    if n is not None and future is not None and at_least is not None and confidence is None:
        return _plan(n, future, at_least, cuts, "confidence")
    if n is None and future is not None and at_least is not None and confidence is not None:
        found = _smallest(lambda n: enough(n, future, at_least), max(cuts), LARGEST_COUNT, "first sample")
        return _plan(found, future, at_least, cuts, "n")
    if n is not None and future is None and at_least is not None and confidence is not None:
        fewest, most = size("number inside", at_least), LARGEST_COUNT if len(cuts) == 1 else LARGEST_JOINT_FUTURE
        found = _smallest(lambda future: enough(n, future, at_least), fewest, most, "second sample")
        return _plan(n, found, at_least, cuts, "future")
    if n is not None and future is not None and at_least is None and confidence is not None:
        total = size("size of the second sample", future)
        outside = _smallest(lambda outside: enough(n, total, total - outside), 0, total, "number outside")
        return _plan(n, total, total - outside, cuts, "at_least")
    raise InputError(
        "Leave exactly one of these empty, to have it computed: the first sample (n), the second sample (future), "
        "the number inside (at_least) or the confidence."
    )
