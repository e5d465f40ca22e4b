"""The fast engines against big integers, at the centre and in the far tails."""

import functools

import numpy as np
import pytest
from scipy import stats

from nonparam_core.distributions.engines.cache import Cache
from nonparam_core.distributions.engines.factor_product import FactorProduct
from nonparam_core.distributions.engines.null import Tails
from nonparam_core.distributions.gaps.kolmogorov import Kolmogorov
from nonparam_core.distributions.gaps.smirnov import Smirnov
from nonparam_core.distributions.rank_sums.counting import by_listing
from nonparam_core.distributions.rank_sums.inversion import lower_tail
from nonparam_core.distributions.rank_sums.rank_sum import RankSum
from tests.core import big_integers as big

close = functools.partial(pytest.approx, rel=1e-10, abs=0)


def spread_over(last):
    return np.unique(np.concatenate((np.geomspace(1, last + 1, 12) - 1, np.linspace(0, last, 14))).astype(int)).tolist()


@pytest.mark.parametrize(
    "sizes",
    [(60, 60), (61, 70), (130, 140), (20, 2000), (3, 20_000), (40, 900), (1,) * 160, (30, 40, 50, 5, 1)],
    ids=str,
)
def test_inversions(sizes):
    product = FactorProduct.of_groups(sizes)
    expected = big.inversion_cdf(sizes, product.degree // 2)
    for u in spread_over(product.degree // 2):
        assert product.at_most(u) == close(expected[u])
    for alpha in (0.3, 0.025, 1e-6):
        critical = int(np.searchsorted(expected, alpha, side="right")) - 1
        assert product.critical(alpha) == (critical, close(expected[critical]))


@pytest.mark.parametrize("sizes", [(490, 500), (1,) * 300], ids=len)
def test_inversions_down_to_the_smallest_floats(sizes):
    product, expected = FactorProduct.of_groups(sizes), big.inversion_cdf(sizes, 1500)
    for u in spread_over(1500):
        assert product.at_most(u) == (close(expected[u]) if expected[u] > 1e-300 else pytest.approx(0, abs=1e-299))


@pytest.mark.parametrize("sizes", [[1] * 400, [100, 200, 150], [1, 2, 7, 30, 1, 90, 3] * 3, [1100], [1000, 1]], ids=len)
def test_signed_ranks(sizes):
    scores = np.repeat(2 * np.cumsum(sizes) - np.array(sizes) + 1, sizes)
    scores //= np.gcd.reduce(scores)
    if len(sizes) == 2:
        scores = np.array([2] * 1000 + [5])
    product, expected = FactorProduct.of_signs(scores), big.subset_sum_cdf(scores.tolist())
    for u in spread_over(product.degree // 2):
        assert product.at_most(u) == (close(expected[u]) if expected[u] > 1e-300 else pytest.approx(0, abs=1e-299))


def tie_patterns():
    generator = np.random.default_rng(3)
    for total, drawn, decimals in [
        (120, 60, 0),
        (120, 50, 1),
        (100, 50, 2),
        (400, 8, 1),
        (300, 15, 3),
        (600, 3, 2),
        (40, 20, 1),
        (110, 80, 1),
    ]:
        for values in (generator.normal(size=total), generator.exponential(0.3, total) ** 2):
            yield np.unique(values.round(decimals), return_counts=True)[1].tolist(), drawn


@pytest.mark.parametrize(("sizes", "drawn"), list(tie_patterns()), ids=lambda v: v if isinstance(v, int) else len(v))
def test_every_engine_for_tied_rank_sums(sizes, drawn):
    counts, null = big.rank_sum_counts(sizes, drawn), RankSum(np.array(sizes), drawn)
    outcomes, total = sorted(counts), sum(counts.values())
    places = spread_over(len(outcomes) // 2)[::3]
    for score in [outcomes[at] for at in places] + [outcomes[-1 - at] for at in places]:
        tails = Tails.beyond(score, "two-sided" if score else "less")
        expected = sum(count for s, count in counts.items() if s <= tails.low or s >= tails.high) / total
        assert null.exact(tails) == close(expected)
        if len(sizes) > 2:
            assert null._by_tails(tails, lower_tail) == close(expected)
        if len(sizes) <= 8:
            assert by_listing(null._frame[0], *null._limits(tails)) == close(expected)


@pytest.mark.parametrize("z", [0.1, 2, 8, 20, 29])
def test_a_large_three_point_scale(z):
    sizes, drawn = [300, 500, 400], 550
    null = RankSum(np.array(sizes), drawn)
    tails = Tails(low=-round(z * null.variance**0.5))
    expected = big.few_level_tail(sizes, drawn, tails.low)
    assert null.exact(tails) == close(expected)
    assert null._by_tails(tails, lower_tail) == close(expected)


@pytest.mark.parametrize("sizes", [[1] * 700, [3, 40, 1, 1, 200, 90, 7] * 2], ids=len)
@pytest.mark.parametrize("share", [0.03, 0.1, 0.5, 0.9])
def test_smirnov(sizes, share):
    m = 300
    gap = round(share * m * (sum(sizes) - m))
    assert Smirnov(np.array(sizes), m, "two-sided").exact(Tails(high=gap)) == close(big.smirnov_tail(sizes, m, gap))


@pytest.mark.parametrize("n", [1, 2, 7, 40, 140])
def test_kolmogorov_agrees_with_scipy_where_that_is_exact(n):
    for gap in np.linspace(0.011, 0.97, 23):
        assert Kolmogorov(n, "two-sided").exact(Tails(high=gap)) == pytest.approx(
            stats.kstwo.sf(gap, n), rel=1e-6, abs=0
        )
        assert Kolmogorov(n, "less").exact(Tails(high=gap)) == close(stats.ksone.sf(gap, n))


def test_the_cache_stays_within_its_bytes_and_keeps_what_was_used_last():
    cache, computed = Cache(limit=30_000), []

    def fetch(key):
        return cache.get((key,), lambda: computed.append(key) or np.zeros(1000))

    for key in "abcadab":
        fetch(key)
    assert computed == list("abcdb")
    assert cache.bytes <= 30_000
