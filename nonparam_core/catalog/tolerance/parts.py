"""What the declarations for tolerance limits, exceedance and outliers share."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_UP, Context, Decimal
from functools import partial

from nonparam_core.catalog import words
from nonparam_core.catalog.arguments import choice, count
from nonparam_core.catalog.model import Argument, Check, Fix, Kind, Status, Unit
from nonparam_core.cells.values import listed
from nonparam_core.methods.common.order_statistics import MarkedInterval, Unmeasured
from nonparam_core.methods.common.results import Interval, Result
from nonparam_core.methods.exceedance.k_factors import K_METHODS
from nonparam_core.methods.exceedance.models import FEWEST_TO_CHECK, Fit
from nonparam_core.methods.tolerance.soundness import as_written
from nonparam_core.methods.tolerance.stability import Drift
from nonparam_core.tables.samples import Sample

N = count("n", "Sample size", "The number of values in the sample.")
COVERAGE = Argument(
    "coverage", "Coverage", "The share of the population that must lie inside, such as 0.95 (95%).", Kind.FRACTION, True
)
SURENESS = Argument("confidence", "Confidence", "How sure that must be, such as 0.95 (95%).", Kind.FRACTION, True)
CUTS = Argument(
    "cuts",
    "One limit or two?",
    "1 for the smallest or the largest value as a single limit, 2 for both. "
    "Each step inwards counts one more: 4 for the second-outermost pair, or for a rectangle.",
    Kind.WHOLE,
    default=2,
)
LOT_SIZE = Argument(
    "lot_size",
    "Lot size",
    "The number of items in the lot, the sample included. Empty: endless.",
    Kind.WHOLE,
    rare=True,
)
COUNTS = Argument(
    "counts", "Counts", "For a frequency table: how many times each value occurred.", Kind.COLUMN, rare=True
)
K_METHOD = replace(
    choice("method", "Method", "The approximation serves to reproduce older reports.", K_METHODS),
    wording=("Exact", "Levert's approximation"),
    rare=True,
)
RISK = Argument(
    "risk",
    "Risk",
    "For Levert's criterion: the accepted risk that the sample's mean and sd make the limit too tight.",
    Kind.FRACTION,
    default=0.05,
    rare=True,
)

TREND_LEVEL = 0.01
"""For a trend that voids a promise. A site has many series, so 5% would find one at most sites."""
RANDOM_SAMPLE = "The items are drawn at random, independently, from one population that does not change."
NORMAL = "The population is normal, also in its tails."


def vouched(share: float) -> str:
    """A share that is promised, as a percentage that never rounds up: 94.96%, not 95%."""
    shortfall = Context(prec=3 if share > 0.9 else 4, rounding=ROUND_UP).plus(1 - Decimal(f"{share:.13g}"))
    return f"{float(100 - 100 * shortfall):.13g}%"


def at_most(share: float) -> str:
    """A bound on a share, as a percentage that never rounds down."""
    return f"{float(100 * Context(prec=3, rounding=ROUND_UP).plus(Decimal(f'{share:.13g}'))):.13g}%"


def precisely(value: float, gap: float) -> str:
    """A number with enough digits to show a difference of `gap`: 1013.26 where 1013 would hide it."""
    finer = abs(value) / abs(gap) if gap else 1.0
    return words.number(value, min(3 + math.floor(math.log10(finer)), 15) if 10 < finer < math.inf else 4)


def in_full(value: float | str) -> str:
    """A limit that is one of the user's values. Rounding could move it inwards."""
    return value if isinstance(value, str) else f"{value:.15g}"


def rounded(value: float | str) -> str:
    return value if isinstance(value, str) else words.number(value)


def span(interval: Interval | MarkedInterval) -> str:
    """Such as " (95.1% interval below 5 to 12.3)". Its ends are values of the sample."""
    level, low, high = words.percent(interval.confidence), in_full(interval.low), in_full(interval.high)
    if interval.low == -math.inf:
        return f" ({'at most ' * isinstance(interval.high, float)}{high} with {level} confidence)"
    if interval.high == math.inf:
        return f" ({'at least ' * isinstance(interval.low, float)}{low} with {level} confidence)"
    return (
        f" ({level} interval: all {low})"
        if low == high and isinstance(interval.low, str)
        else f" ({level} interval {low} to {high})"
    )


def open_check(*answers: object) -> Check | None:
    """Explains an answer that is text."""
    if not any(isinstance(answer, Unmeasured) for answer in answers):
        return None
    text = (
        "An answer that falls among values beyond a detection limit is given in words. Nothing is put in their place."
    )
    return Check("Detection limits", Status.NOTE, text)


def with_unit(text: str, sample: Sample) -> str:
    return f"{text} {sample.unit}".rstrip()


def standing_apart(strays: Sample, place: str = "row") -> str:
    """Such as "95 (row 3) stands far apart from the rest"."""
    cells = zip(strays.values.tolist(), strays.all_marks.tolist(), strays.rows.tolist(), strict=True)
    named = listed([f"{in_full(as_written(value, mark))} ({place} {row})" for value, mark, row in cells])
    return f"{named} {'stands' if len(strays) == 1 else 'stand'} far apart from the rest"


def time_text(time: Sample, at: int) -> str:
    return words.date(float(time.days[at])) if time.is_date else words.number(float(time.values[at]))


def own_unit(result: Result) -> Unit:
    """The unit of the values, for an output that is one of them."""
    return Unit(result.data.samples[0].unit)


def worded(argument: Argument, *wording: str, rare: bool = False) -> Argument:
    return replace(argument, wording=wording, rare=rare)


def ordinal(rank: int, word: str) -> str:
    """Such as "smallest" or "3rd smallest"."""
    suffix = "th" if rank % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(rank % 10, "th")
    return word if rank == 1 else f"{rank:,}{suffix} {word}"


def inside(cuts: int) -> str:
    """Where a value must lie to be inside limits with so many cuts."""
    if cuts % 2:
        return f"above the {ordinal(cuts, 'smallest')} (or, likewise, below the {ordinal(cuts, 'largest')}) value"
    return f"between the {ordinal(cuts // 2, 'smallest')} and the {ordinal(cuts // 2, 'largest')} value"


def fit_check(fit: Fit, model: str, advice: str, fix: Fix | None = None) -> Check:
    """How a model fits; `advice` says what to do when it does not."""
    if fit.pvalue is None:
        text = f"The {model} model could not be checked: that takes {FEWEST_TO_CHECK} values, not all equal."
        return Check("Model fit", Status.NOTE, text)
    size = "below 0.001" if fit.pvalue < 0.001 else "above 0.99" if fit.pvalue > 0.99 else f"= {fit.pvalue:.2g}"
    evidence = f"Anderson-Darling p {size}"
    if fit.is_poor:
        return Check("Model fit", Status.WARNING, f"The {model} model fits poorly ({evidence}). {advice}", fix)
    text = f"The data do not contradict the {model} model ({evidence}), but they cannot show that it holds beyond them."
    return Check("Model fit", Status.FINE, text)


def unchecked_model(_: object) -> Check:
    text = "This holds for a normal population. There are no data here to check that; the exceedance analysis does."
    return Check("Model fit", Status.NOTE, text)


def chance(share: float) -> str:
    """A chance in running text; percentages stop making sense in the far tail."""
    return f"{share:.2g}" if 0 < share < 1e-6 else words.percent(share)


def level_with_limits(interval: Interval) -> str:
    """Such as "165.7 (90% interval 152.9 to 182.3)"."""
    show = partial(precisely, gap=interval.high - interval.low)
    return show(interval.estimate) + words.interval_phrase(lambda: interval, show)


def chance_with_limits(interval: Interval) -> str:
    """Such as "5.5% (90% interval 1.6% to 15.3%)"."""
    if interval.high == 0 or interval.low == 1:  # only by rounding: no model rules a value out
        return f"practically {chance(interval.estimate)}"
    return chance(interval.estimate) + words.interval_phrase(lambda: interval, chance)


def drifting(drift: Drift) -> str:
    """Such as "rising from row to row (Mann-Kendall, p = 0.002)"."""
    order = f"over time, by {drift.order.name}" if drift.order.name else "from row to row"
    size = f"= {drift.pvalue:.1g}" if drift.pvalue >= 1e-4 else "below 0.0001"
    return f"{'rising' if drift.s > 0 else 'falling'} {order} (Mann-Kendall, p {size})"


def stability_check(names: Sequence[str], drifts: Sequence[Drift | None]) -> Check:
    """For a promise about a lot or a process, of one property or several."""
    known = [(name, drift) for name, drift in zip(names, drifts, strict=True) if drift]
    if not known:
        text = "The rows are sorted or tallied, so they cannot show whether the process was stable."
        return Check("Stability", Status.NOTE, text)
    name, drift = min(known, key=lambda one: one[1].pvalue)
    if drift.pvalue * len(known) > TREND_LEVEL:
        order = f"by {drift.order.name}" if drift.order.name else "of the rows"
        return Check("Stability", Status.FINE, f"In the order {order}, the values show no steady change.")
    text = (
        f"{name} drifts: it is {drifting(drift)}. The answer holds only for a stable process, "
        "so do not rely on it for the items that come next."
    )
    line = f"The process is not stable: {name} is {'rising' if drift.s > 0 else 'falling'}, so this may not hold."
    return Check("Stability", Status.WARNING, text, line=line)
