"""What the declarations for counts have in common."""

import math
from typing import Any

from nonparam_core.catalog import words
from nonparam_core.catalog.model import Argument, Kind, Listing, Style
from nonparam_core.methods.common.results import Interval
from nonparam_core.methods.counts.shares import Share

EVENT = Argument(
    "event_is",  # VBA reserves "event"
    "Event",
    "The answer whose share is given. If left out: yes, pass, TRUE or 1, or else the first answer or column.",
    Kind.LABEL,
)
SHARES: Listing[Any] = Listing(
    "Shares",
    (
        ("Group", Style.TEXT),
        ("Answer", Style.TEXT),
        ("Count", Style.COUNT),
        ("Of", Style.COUNT),
        *((heading, Style.PERCENT) for heading in ("Share", "Low", "High")),
    ),
    lambda result: [[*share[:4], *share.interval[:3]] for share in result.shares],
)


def share_phrase(share: Share) -> str:
    return f"{words.percent(share.interval.estimate)} ({share.hits:,} of {share.n:,})"


def two_shares(first: Share, second: Share, difference: Interval) -> str:
    def points(share: float) -> str:
        return words.percent(share).removesuffix("%")

    return (
        f"It is {share_phrase(first)} against {share_phrase(second)}, a difference of {points(difference.estimate)} "
        f"percentage points{words.interval_phrase(lambda: difference, points)}."
    )


def odds_phrase(odds: Interval) -> str:
    size = "infinite" if math.isinf(odds.estimate) else words.number(odds.estimate, 3)
    if math.isinf(odds.high):
        return f"The odds ratio is {size} ({words.percent(odds.confidence)} interval from {odds.low:.3g} upwards)."
    return f"The odds ratio is {size}{words.interval_phrase(lambda: odds, lambda end: words.number(end, 3))}."


def share_range(shares: list[Share], subject: str) -> str:
    low, high = (pick(shares, key=lambda share: share.interval.estimate) for pick in (min, max))
    if low.interval.estimate == high.interval.estimate:
        return f"{subject} is {words.percent(low.interval.estimate)} throughout."
    return f"{subject} runs from {share_phrase(low)} for {low.group} to {share_phrase(high)} for {high.group}."
