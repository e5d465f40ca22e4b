"""Checks and phrases for samples that are ranked against each other."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from nonparam_core.catalog.model import Check, Fix, Output, Status
from nonparam_core.cells.values import listed
from nonparam_core.methods.common.pooling import PooledResult
from nonparam_core.tables.samples import Data


def beyond_limits(data: Data) -> str:
    """Such as "3 of the 14 values are beyond a detection limit"."""
    count, total = sum(len(sample) - len(sample.measured) for sample in data.samples), sum(map(len, data.samples))
    return f"{count:,} of the {total:,} values {'is' if count == 1 else 'are'} beyond a detection limit"


def pooled_ties_check(result: PooledResult) -> Check:
    sizes = np.unique(np.concatenate([sample.measured for sample in result.data.samples]), return_counts=True)[1]
    values = "measured values" if result.data.has_limits else "values"
    if tied := int(sizes[sizes > 1].sum()):
        return Check("Ties", Status.FINE, f"{tied:,} {values} are tied with another; the p-value allows for that.")
    return Check("Ties", Status.FINE, f"No {values} are tied.")


def pooled_limits_check(result: PooledResult) -> Check | None:
    if not result.data.has_limits:
        return None
    pool, status, fix = result.pool, Status.NOTE, None
    text = "Two values count as ordered only when their order is certain (Gehan's scores). "
    if pool.was_tied:
        status, text = (
            Status.WARNING,
            "The limits clearly differ between the groups, which could pass for an effect. So all values beyond the "
            "least sensitive limit were taken as equal, which can hide a real difference.",
        )
    elif pool.is_ranking:
        text = "Such values tie with each other, beyond all the measured ones."
    elif result.by_risk_sets:
        text += "The limits clearly differ between the groups, so the" if pool.limits_differ else "The"
        text += " p-value uses the hypergeometric variance, which does not assume that the groups share their limits."
    elif pool.limits_differ:
        status, fix = Status.WARNING, Fix("Allow for the limits", {"method": "auto"})
        text += (
            "This p-value assumes that the limits have nothing to do with the group, but they clearly do, "
            'which raises false alarms. The method "auto" allows for that.'
        )
    else:
        text += "The p-value assumes that the limits have nothing to do with the group; the data do not contradict it."
    harm = "so a real difference may be hidden" if pool.was_tied else "which can pass for an effect"
    line = f"The detection limits differ between the groups, {harm}." if status is Status.WARNING else ""
    return Check("Detection limits", status, f"{beyond_limits(result.data)}. {text}", fix, line=line)


POOLED_CHECKS = (pooled_ties_check, pooled_limits_check)
Z_AND_R: tuple[Output[Any], ...] = (
    Output("z", lambda result: result.z, is_cited=True),
    Output("Effect size r", lambda result: result.r, is_cited=True),
)


def the_rest(shares: Sequence[float], data: Data) -> str:
    """What closes a sentence on the shares of pairs that go each way."""
    if sum(shares) > 1 - 1e-12:
        return "."
    return "; the rest are tied or in an unknown order." if data.has_limits else "; the rest are tied."


def shows_direction(estimate: float, lead: float) -> bool:
    """Whether an estimate can stand beside the test: ties can make it zero, or even turn it round."""
    return bool(np.sign(estimate) == np.sign(lead))


def highest_and_lowest(names: Sequence[str], heights: Sequence[float]) -> str:
    """Such as "A and B rank highest and C lowest", or nothing if all rank alike."""
    top, bottom = (
        [name for name, height in zip(names, heights, strict=True) if height == end]
        for end in (max(heights), min(heights))
    )
    if top == bottom:
        return ""
    joint = ", and" if len(top) + len(bottom) > 2 else " and"
    return f"{_all_of(top)} rank{'s' if len(top) == 1 else ''} highest{joint} {_all_of(bottom)} lowest"


def _all_of(names: Sequence[str]) -> str:
    return listed(names, 3) if len(names) != 2 else " and ".join(names)
