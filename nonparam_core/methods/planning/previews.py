"""Quick stand-ins for exact answers that are too slow: for a chart's curves, and while a marker moves."""

import bisect
import math
from functools import lru_cache
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from nonparam_core.arrays import Floats
from nonparam_core.cells.ranges import MAX_ROWS
from nonparam_core.distributions.engines.factor_product import FactorProduct
from nonparam_core.distributions.engines.null import SEED, Cost, Tails
from nonparam_core.distributions.groups.friedman import Concordance
from nonparam_core.distributions.rank_sums.shifted import curve_chances
from nonparam_core.methods.common.solving import first_where

_MOST_PAIRS_SIMULATED = 400
_QUICK = Cost(seconds=0.1, megabytes=100)


@lru_cache(maxsize=256)
def _turning_shifts(m: int, n: int, distribution: str, risk: float) -> Floats:
    """For simulated samples, the shift from which on they are significant: a ranked difference of an x and a y.

    For normal samples the difference of the means is taken out. It is independent of the rest, and known exactly.
    """
    critical, _ = FactorProduct.of_groups((m, n)).critical(risk)
    if critical < 0:
        return np.array([math.inf])
    critical = min(critical, m * n - 1)
    generator = np.random.default_rng(SEED)
    if distribution == "normal":
        x, y = (generator.normal(size=(1_000, size)) for size in (m, n))
        x, y = x - x.mean(axis=1, keepdims=True), y - y.mean(axis=1, keepdims=True)
    else:
        x, y = (generator.random((2_000_000 // max(m * n, 100), size)) for size in (m, n))
    differences = (x[:, :, None] - y[:, None, :]).reshape(len(x), -1)
    return np.sort(-np.partition(differences, critical)[:, critical])


@lru_cache(maxsize=256)
def _edge(m: int, n: int, risk: float) -> float:
    if min(m, n) <= 30:
        return FactorProduct.of_groups((m, n)).critical(risk)[0] + 0.5
    return m * n / 2 + NormalDist().inv_cdf(risk) * math.sqrt(m * n * (m + n + 1) / 12)


def _interpolated(m: int, n: int, shifts: Floats, distribution: str, risk: float, sides: int) -> Floats:
    """Each new shift is dear and each new size cheap, so all sizes share a grid of shifts.

    As a normal score, a tail's chance runs nearly straight from one of them to the next.
    """
    from scipy.special import ndtr, ndtri

    if (edge := _edge(m, n, risk)) <= 0:
        return np.zeros_like(shifts)
    steps = np.floor(2 * np.log2(np.clip(shifts[shifts > 0], 2**-12, 16)))
    grid = 2 ** (np.union1d(steps, steps + 1) / 2)
    tails = np.array([(risk, risk), *(curve_chances(m, n, shift, distribution, edge) for shift in grid.tolist())])
    scores = ndtri(np.clip(tails.T[:sides], 1e-15, 1 - 1e-15))
    return np.asarray(sum(ndtr(np.interp(shifts, np.append(0, grid), line)) for line in scores))


def power_curve(m: int, n: int, shifts: ArrayLike, distribution: str, alpha: float, sides: int) -> Floats:
    """The power of Wilcoxon's test at shifts from 0 upwards, in the direction that is tested."""
    from scipy.special import ndtr

    amounts, risk = np.asarray(shifts, dtype=np.float64), alpha / sides
    if m * n > _MOST_PAIRS_SIMULATED:
        return _interpolated(m, n, amounts, distribution, risk, sides)
    turning, ways = _turning_shifts(m, n, distribution, risk), np.array([amounts, -amounts])[:sides]
    if distribution == "uniform":
        return np.asarray(np.searchsorted(turning, ways).sum(axis=0) / len(turning))
    return np.asarray(ndtr((ways[..., None] - turning) / math.sqrt(1 / m + 1 / n)).mean(axis=-1).sum(axis=0))


def size_preview(shift: float, power: float, distribution: str, alpha: float, sides: int) -> int | None:
    """About the size per group that has this power, or None if a sheet cannot hold it."""
    return first_where(lambda n: bool(power_curve(n, n, [shift], distribution, alpha, sides)[0] >= power), 2, MAX_ROWS)


def friedman_preview(m: int, n: int, alpha: float) -> float | None:
    """About the critical S for m rankings of n objects, or None if the real one is as quickly found."""
    null = Concordance(np.tile(np.arange(1 - n, n, 2), (m, 1)))
    if null.table_cost().fits(_QUICK):
        return None
    outcomes = range(m * m * (n**3 - n) // 12)
    return bisect.bisect_left(outcomes, True, key=lambda s: null.approximate(Tails(high=4 * s)).value <= alpha)
