"""Ranked pairs found by selection, against sorting them all."""

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from nonparam_core.distributions.engines.inversions import count_inversions
from nonparam_core.methods.common.pair_sums import PairSums
from nonparam_core.methods.common.ranks import levels
from nonparam_core.methods.lines.pair_slopes import PairSlopes

N = 900


def kinds(generator):
    normal = generator.normal(size=N)
    return {
        "continuous": normal,
        "one decimal": normal.round(1),
        "two values": (normal > 0) * 0.1,
        "mostly zero": np.maximum(normal - 1.5, 0).round(2),
        "offset": (1e9 + normal).round(2),
        "huge and tiny": np.where(normal > 0.5, 1e20, normal * 1e-9),
        "thirds": generator.integers(0, 30, N) / 3,
    }


X, Y = kinds(np.random.default_rng(1)), kinds(np.random.default_rng(2))


def assert_ranked(pairs, everything, scale):
    rising = np.sort(everything)
    ranks = [0, 1, *(int(share * len(rising)) for share in (0.01, 0.3, 0.48, 0.5, 0.52, 0.9)), len(rising) - 1]
    assert pairs.count == len(rising)
    assert pairs.ranked(ranks) == {
        rank: pytest.approx(rising[rank], rel=scale, abs=1e-13 if scale > 1e-12 else 0) for rank in ranks
    }


@pytest.mark.parametrize("kind", X)
def test_differences_and_averages(kind):
    x, y = X[kind], Y[kind][:700]
    assert_ranked(PairSums.differences(x, y), (x[:, None] - y).ravel(), 1e-5 if kind == "offset" else 1e-9)
    assert_ranked(PairSums.averages(x), ((x[:, None] + x) / 2)[np.triu_indices(N)], 1e-9)


@pytest.mark.parametrize("x_kind", X)
@pytest.mark.parametrize("y_kind", Y)
@pytest.mark.parametrize("season_count", [1, 2])
def test_slopes(x_kind, y_kind, season_count):
    x, y, seasons = X[x_kind], Y[y_kind], np.arange(N) % season_count
    i, j = np.triu_indices(N, 1)
    paired = (x[i] != x[j]) & (seasons[i] == seasons[j])
    slopes = (y[j] - y[i])[paired] / (x[j] - x[i])[paired]
    assert_ranked(PairSlopes(y, x, seasons), slopes, 1e-4 if "offset" in (x_kind, y_kind) else 1e-7)


def test_estimates_are_the_decimals_as_typed():
    x = np.arange(3000) / 10
    assert npc.theil_ci((100.1 + 0.3 * x).round(2), x)[:3] == (0.3, 0.3, 0.3)
    assert npc.theil_intercept((100.1 + 0.3 * x).round(2), x) == 100.1
    assert npc.shift_ci([100.3] * 500, [100.1] * 500)[:3] == (0.2, 0.2, 0.2)


def test_a_perfect_line_of_long_decimals():
    x = np.random.default_rng(3).normal(size=5000)
    assert npc.theil_ci(x / 3, x)[:3] == pytest.approx([1 / 3] * 3, rel=1e-12)


def test_theil_agrees_with_scipy():
    expected = stats.theilslopes(Y["continuous"], X["continuous"], method="joint")
    found = npc.theil(Y["continuous"], X["continuous"])
    assert (found.slope, found.intercept) == pytest.approx(expected[:2], rel=1e-11)
    # scipy takes its ranks from the normal curve, which is a few slopes off.
    assert found.interval[1:3] == pytest.approx(expected[2:], abs=1e-4)


@pytest.mark.parametrize("n", [1, 2, 5, 32, 33, 300, 700])
def test_inversions_are_counted_row_by_row(n):
    rows = np.random.default_rng(n).permuted(np.tile(np.arange(n), (3, 1)), axis=1)
    assert count_inversions(rows).tolist() == [np.triu(row[:, None] > row).sum() for row in rows]


@pytest.mark.parametrize("offset", [0, 1e12])
@pytest.mark.parametrize("decimals", [0, 3, 17])
def test_many_values_are_ranked_as_by_numpy(offset, decimals):
    values = np.r_[np.random.default_rng(1).normal(size=9_000).round(decimals) + offset, 0.0, -0.0, 5e-324, -1e308]
    _, codes, sizes = np.unique(values, return_inverse=True, return_counts=True)
    found = levels(values)
    assert (found.codes.tolist(), found.sizes.tolist()) == (codes.tolist(), sizes.tolist())
