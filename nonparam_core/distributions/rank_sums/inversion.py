"""The lower tail of a tied rank sum, by inverting its generating function in both count and sum."""

import math

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.circle import NEGLIGIBLE, Circle, Complexes, angles, fft_size
from nonparam_core.distributions.engines.compositions import merge, spread_out
from nonparam_core.distributions.engines.null import OUT_OF_REACH, Cost, cheapest
from nonparam_core.distributions.rank_sums.counting import Urn
from nonparam_core.distributions.rank_sums.tilt import Tilt, saddlepoint, untilted

_SCREEN = 34.0
"""Points whose term is provably below exp(-_SCREEN) are skipped."""
_CHUNK = 60_000


def inversion_cost(urn: Urn) -> Cost:
    """For two tails near the centre, where the circle is longest."""
    tilt = untilted(urn, urn.least)
    one = cheapest(*(cost(tilt, 21 * tilt.spread) for cost in (_screening_cost, _power_sum_cost)))
    return Cost(2 * one.seconds + 0.003, one.megabytes)


def lower_tail(urn: Urn, limit: int) -> float:
    """P(sum <= limit), for a limit from the least sum up to the mean."""
    best = saddlepoint(urn, limit + 0.5)
    if best is None:
        return 0.0
    tilt = _steeper(best)
    size = fft_size(_alias_free_size(tilt, best.log_bound))
    use_power_sums = _power_sum_cost(tilt, size).burden < _screening_cost(tilt, size).burden
    steps, terms = _by_power_sums(tilt, size) if use_power_sums else _by_screening(tilt, size)
    terms = terms * np.exp(1j * angles(steps, limit - urn.drawn * tilt.pivot, size))
    return Circle(size, tilt.slope, steps, terms, tilt.log_bound - tilt.slope / 2).tail()


def rounded_lower_tail(urn: Urn, limit: int) -> float:
    """The same tail with the scores rounded to a grid, so that the work no longer grows with the sizes."""
    tilt = saddlepoint(urn, limit + 0.5)
    if tilt is None:
        return 0.0
    scale = min(max(3_000, 40 * math.sqrt(tilt.count_variance)) / tilt.spread, 1)
    scores = np.rint(urn.scores * scale)
    # Rounding moves the sums that matter by its mean under the tilt.
    drift = (urn.sizes * tilt.chances) @ (scores - urn.scores * scale)
    distinct, sizes = merge(scores.astype(np.int64), urn.sizes.astype(np.float64))
    coarse = Urn(distinct, sizes.astype(np.int64), urn.drawn)
    return lower_tail(coarse, max(math.floor((limit + 0.5) * scale + drift), coarse.least))


def _steeper(best: Tilt) -> Tilt:
    """A tilt whose bound is about e^2 above the best: one digit lost buys a much shorter circle."""
    low, high, step = 0.0, math.inf, min(2 / best.spread, 2 * best.slope + 4 / int(best.urn.scores[-1]))
    while not 1.6 < (loss := (tilt := best.at(best.slope + step)).log_bound - best.log_bound) < 3:
        low, high = (step, high) if loss < 2 else (low, step)
        step = min(1.5 * step, (low + high) / 2)
    return tilt


def _alias_free_size(tilt: Tilt, log_tail: float) -> float:
    """A circle of this size adds to the tail those a whole turn away; Chernoff bounds keep both negligible."""

    def enough(change: float) -> float:
        return (tilt.at(tilt.slope + change).log_bound - log_tail + NEGLIGIBLE - 2) / abs(change)

    changes = [multiple / tilt.spread for multiple in (1, 3, 8)]
    from_above = min(map(enough, {-min(change, tilt.slope) for change in changes}))
    from_below = min(tilt.limit - tilt.urn.least + 1, *map(enough, changes))
    return max(from_above, from_below)


def _count_points(tilt: Tilt) -> int:
    return min(tilt.urn.total + 1, int(8.5 * math.sqrt(tilt.count_variance)) + 12)


def _active(tilt: Tilt) -> Ints:
    """The levels that the tilted sample can reach at all, ordered by size."""
    levels = np.flatnonzero(tilt.log_odds > -NEGLIGIBLE - math.log(tilt.urn.total))
    return levels[np.argsort(tilt.urn.sizes[levels], kind="stable")]


def _surviving_share(variances: Floats) -> float:
    """Chernoff's bound on the share of points that pass the screen, were the levels' phases random."""
    distinct, repeats = np.unique(variances, return_counts=True)
    rates = np.geomspace(0.003, 3, 13)
    x = np.outer(rates, distinct)
    logs = np.where(x < 50, np.log(np.i0(np.minimum(x, 50))) - x, -0.5 * np.log(2 * np.pi * np.maximum(x, 50)))
    return math.exp(min(0.0, float((rates * _SCREEN + logs @ repeats).min()) - 1))


def _screening_cost(tilt: Tilt, size: float) -> Cost:
    levels = _active(tilt)
    points = size / 2 * _count_points(tilt) * _surviving_share(tilt.variances[levels]) + 700
    per_point = 1e-8 * len(levels) + 8e-8 * len(np.unique(tilt.urn.sizes[levels])) + 1e-7
    return Cost(4e-8 * size + points * per_point, 32e-6 * size + 20)


def _by_screening(tilt: Tilt, size: int) -> tuple[Ints, Complexes]:
    """The product over levels, at those pairs of angles (count, sum) where it can matter.

    Its modulus is at most exp(-(V - Re(exp(i f) A(h)))), and one FFT gives A at every h.
    """
    levels = _active(tilt)
    sizes, offsets, points = tilt.urn.sizes[levels], tilt.offsets[levels], _count_points(tilt)
    joins, misses = tilt.chances[levels], np.exp(-tilt.log_misses[levels])
    resultants = np.fft.rfft(np.bincount(offsets % size, tilt.variances[levels], size))
    needed = tilt.count_variance - _SCREEN
    steps = np.flatnonzero(np.abs(resultants) > needed)
    resultants = resultants[steps]
    half_width = np.arccos(np.clip(needed / np.maximum(np.abs(resultants), 1e-300), -1, 1))
    firsts = np.ceil((-np.angle(resultants) - half_width) * points / (2 * np.pi)).astype(np.int64)
    widths = np.minimum(np.floor(half_width * points / np.pi).astype(np.int64) + 1, points)
    starts = np.flatnonzero(np.diff(sizes, prepend=0))  # levels of one size share a single logarithm
    count_turns = np.exp(1j * angles(np.arange(points), 1, points))
    terms = np.empty(len(steps), np.complex128)
    batch = max(1, _CHUNK // (len(levels) * int(widths.max())))
    for part in (slice(start, start + batch) for start in stoppable(range(0, len(steps), batch))):
        owners, within = spread_out(widths[part])
        turns = (firsts[part][owners] + within) % points
        factors = (joins * np.exp(-1j * angles(steps[part, None], offsets, size)))[owners]
        factors *= count_turns[turns, None]
        factors += misses
        products = np.multiply.reduceat(factors, starts, axis=1)
        moduli = 0.5 * np.log(np.maximum(products.real**2 + products.imag**2, 1e-300)) @ sizes[starts]
        phases = np.angle(products) @ sizes[starts] - angles(turns, tilt.urn.drawn, points)
        values = np.exp(np.maximum(moduli, -200) + 1j * phases)
        terms[part] = np.add.reduceat(values, np.cumsum(widths[part]) - widths[part]) / points
    return steps, terms


def _power_sum_cost(tilt: Tilt, size: float) -> Cost:
    drawn = tilt.urn.drawn
    if drawn > 80 or tilt.log_odds[0] > 0:
        return OUT_OF_REACH
    # Newton's identities alternate in sign; with every sign positive they show how much cancels.
    sums = np.array([[tilt.urn.sizes @ np.exp(j * tilt.log_odds)] for j in range(1, drawn + 1)])
    log_signed = tilt.urn.sizes @ tilt.log_misses - 0.5 * math.log(1 + 2 * math.pi * tilt.count_variance)
    if math.log(_newton(sums)[0].real) - log_signed > 8:
        return OUT_OF_REACH
    return Cost(size * drawn * (2e-8 + 5e-10 * drawn) + 3e-5 * drawn, 8e-6 * size * (drawn + 5))


def _newton(signed_sums: Complexes | Floats) -> Complexes:
    """The last elementary symmetric function from the power sums, which carry their alternating signs."""
    count = len(signed_sums)
    elementary = np.ones((count + 1, signed_sums.shape[1]), np.complex128)
    for k in range(1, count + 1):
        elementary[k] = np.einsum("ij,ij->j", signed_sums[:k], elementary[k - 1 :: -1]) / k
    return np.asarray(elementary[count])


def _by_power_sums(tilt: Tilt, size: int) -> tuple[Ints, Complexes]:
    """For a small sample from many items: one FFT per item drawn, however many levels there are."""
    urn = tilt.urn
    sums = np.empty((urn.drawn, size // 2 + 1), np.complex128)
    for j in range(1, urn.drawn + 1):
        weights = urn.sizes * np.exp(j * tilt.log_odds) * (-1) ** (j + 1)
        sums[j - 1] = np.fft.rfft(np.bincount(j * tilt.offsets % size, weights, size))
    terms = np.concatenate(
        [_newton(sums[:, start : start + 1024]) for start in stoppable(range(0, sums.shape[1], 1024))]
    )
    return np.arange(len(terms)), terms * math.exp(-urn.sizes @ tilt.log_misses)
