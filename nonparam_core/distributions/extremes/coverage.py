"""What is left when `cuts` of the n + 1 blocks between sample values are cut off (Wilks, 1941 and 1942)."""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from nonparam_core.arrays import Flags, Floats
from nonparam_core.errors import TooLargeError

LARGEST_JOINT_FUTURE = 2_000_000


def complement(share: float) -> float:
    """1 - share for the decimal that was typed; in binary, 1 - 0.999999999 has only seven right digits."""
    return float(1 - Fraction(repr(share)))


def chance_to_cover(n: int, cuts: int, coverage: float) -> float:
    """The chance that the remaining blocks hold at least `coverage` of an endless population."""
    from scipy.special import betainc, betaincc

    if coverage < 0.5:
        return float(betaincc(n - cuts + 1, cuts, coverage))
    return float(betainc(cuts, n - cuts + 1, complement(coverage)))


def beta_point(a: ArrayLike, b: ArrayLike, chance: float, *, above: bool = False) -> Floats:
    """The share that a beta variable stays below, or rises `above`, with the given chance.

    scipy's inverse is far off when a or b is 1,000 and the other is huge, and gives NaN for tiny chances.
    So each answer is checked against the distribution itself, and found by bisection where it fails.
    """
    from scipy import special

    if chance > 0.5:
        chance, above = complement(chance), not above
    a, b = np.broadcast_arrays(np.asarray(a, dtype=np.float64), np.asarray(b, dtype=np.float64))

    def is_past(a: Floats, b: Floats, share: Floats) -> Flags:
        return np.asarray(special.betaincc(a, b, share) <= chance if above else special.betainc(a, b, share) >= chance)

    point = np.array((special.betainccinv if above else special.betaincinv)(a, b, chance))
    slack = 1e-11 * np.minimum(point, 1 - point) + 1e-15 * point + 1e-323
    right = is_past(a, b, np.minimum(point + slack, 1)) & ~is_past(a, b, np.maximum(point - slack, 0))
    wrong = ~right & (a > 0) & (b > 0)
    # Positive floats are in the order of their bits, so 62 halvings reach the last digit.
    low, high = np.zeros(wrong.sum(), np.int64), np.ones(wrong.sum()).view(np.int64)
    while (high - low > 1).any():
        middle = (low + high) // 2
        past = is_past(a[wrong], b[wrong], middle.view(np.float64))
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    point[wrong] = high.view(np.float64)
    return point


def chance_in_lot(n: int, cuts: int, lot_size: int, inside: int) -> float:
    """The chance that at least so many items of a lot, the sample included, lie strictly inside.

    Only the number of blocks cut off matters, so take them all from the low end. Enough is then left when
    the lot's lowest `lot_size - inside` items include `cuts` of the sample: a hypergeometric tail.
    """
    first, weights = _hypergeometric(lot_size, lot_size - inside, n)
    split = max(cuts - first, 0)
    short, enough = float(weights[:split].sum()), float(weights[split:].sum())
    return enough / (short + enough)


def _hypergeometric(total: int, marked: int, drawn: int) -> tuple[int, Floats]:
    """The first count that is likely enough to be represented, and relative chances from there on."""
    mode = (drawn + 1) * (marked + 1) // (total + 2)
    variance = drawn * marked * (total - drawn) * (total - marked) / total**3
    reach = int(40 * math.sqrt(variance)) + 200
    if reach > 500_000:
        raise TooLargeError("The sample and the lot are too large to count. Treat the lot as endless.")
    first, last = max(0, drawn + marked - total, mode - reach), min(drawn, marked, mode + reach)
    count = np.arange(first, last, dtype=np.float64)
    return first, _single_peak((marked - count) * (drawn - count) / (count + 1) / (total - marked - drawn + count + 1))


def _single_peak(ratios: Floats) -> Floats:
    """Relative chances from the ratio of each to the one before. Starting at the peak, nothing overflows."""
    peak = int((ratios > 1).sum())
    return np.concatenate([np.cumprod(1 / ratios[:peak][::-1])[::-1], [1.0], np.cumprod(ratios[peak:])])


def chance_in_future(n: int, cuts: int, future: int, at_least: int) -> float:
    """The chance that at least so many of a second sample fall in the remaining blocks."""
    return chance_in_lot(n, cuts, n + future, at_least + n - cuts)


def chance_in_both(n: int, r: int, s: int, future: int, at_least: int) -> float:
    """The chance that at least so many future items pass two independent lower limits, at ranks r and s.

    The items that pass the first limit are a second sample for the other one. Summing over their number
    has positive terms only, where the published sum alternates and cancels.
    """
    if future > LARGEST_JOINT_FUTURE:
        raise TooLargeError(f"With two limits, the second sample can be at most {LARGEST_JOINT_FUTURE:,}.")
    if at_least == 0:
        return 1.0
    count = np.arange(future, dtype=np.float64)
    pass_first = _single_peak((future - count) * (count + 1 + n - r) / ((future - count + r - 1) * (count + 1)))
    tried = count[at_least:]
    # How many items must be tried on the second limit before `at_least` of them have passed it.
    done_by = np.cumsum(_single_peak(tried * (s + tried - at_least) / ((tried - at_least + 1) * (n + 1 + tried))))
    share = float(pass_first[at_least:] @ (done_by / done_by[-1]) / pass_first.sum())
    return min(share, 1.0) * chance_in_future(n, s, future, at_least)
