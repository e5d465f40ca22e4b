import itertools

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from nonparam_core.distributions.counts.two_binomials import fisher_power
from nonparam_core.distributions.rank_sums.shifted_signs import exact_powers
from nonparam_core.requests.paragraph import paragraph_of
from tests.core.experiments.support import outcome


@pytest.mark.parametrize(("n", "shift", "critical"), [(11, 1, 10), (25, 0.4, 89), (50, 0.4, 434)])
def test_the_power_for_pairs_against_simulation(n, shift, critical):
    """The critical values are those of the usual table."""
    steps = np.random.default_rng(n).normal(shift, 1, (100_000, n))
    sums = (np.take_along_axis(steps, abs(steps).argsort(axis=1), axis=1) < 0) @ np.arange(1, n + 1)
    rejected = np.minimum(sums, n * (n + 1) // 2 - sums) <= critical
    assert exact_powers(range(n, n + 1), shift, 0.05)[0] == pytest.approx(rejected.mean(), abs=0.004)


def test_six_pairs_must_all_go_one_way():
    chance = stats.norm.cdf(1.5)
    assert exact_powers(range(6, 7), 1.5, 0.05)[0] == pytest.approx(chance**6 + (1 - chance) ** 6, abs=1e-6)
    assert npc.signed_rank_n(-50) == 6


@pytest.mark.parametrize("shift", [0.25, 0.05])
def test_many_pairs_follow_the_efficiency_of_three_over_pi(shift):
    by_z = ((stats.norm.ppf(0.975) + stats.norm.ppf(0.8)) / shift) ** 2
    assert 0 < npc.signed_rank_n(shift) - by_z * np.pi / 3 < 4


@pytest.mark.parametrize(("p1", "p2", "power"), [(0.1, 0.8, 0.8), (0.9, 0.25, 0.7), (0, 0.6, 0.9), (1, 0, 0.8)])
def test_the_smallest_groups_against_every_table(p1, p2, power):
    def power_of(n):
        tables = itertools.product(range(n + 1), repeat=2)
        rejected = [(x, y) for x, y in tables if stats.fisher_exact([[x, n - x], [y, n - y]]).pvalue <= 0.05]
        return sum(stats.binom.pmf(x, n, p1) * stats.binom.pmf(y, n, p2) for x, y in rejected)

    size = npc.fisher_n(p1, p2, power=power)
    powers = [power_of(n) for n in range(1, size + 1)]
    assert max(powers[:-1]) < power <= powers[-1]
    assert [fisher_power(n, p1, p2, 0.05).power for n in range(1, size + 1)] == pytest.approx(powers, abs=1e-12)


def test_the_bound_that_shortens_the_search_rises_and_is_never_passed():
    powers, bounds = np.transpose([fisher_power(n, 0.3, 0.55, 0.05) for n in range(1, 120)])
    assert (np.diff(bounds) >= 0).all()
    assert (bounds >= powers).all()
    assert (np.diff(powers) < 0).any()
    assert fisher_power(30, 0.4, 0.4, 0.05).bound == pytest.approx(0.05)


def test_no_effect_is_refused():
    for call in (lambda: npc.signed_rank_n(0), lambda: npc.fisher_n(0.3, 0.3)):
        with pytest.raises(npc.ImpossibleError, match="large enough"):
            call()


@pytest.mark.parametrize(
    ("name", "given", "said"),
    [
        ("signed-rank-n", {"shift": 1}, "two-sided test at the 5% level"),
        ("fisher-n", {"p1": 0.15, "p2": 0.6}, "is 82.7% in a two-sided test at the 5% level"),
        ("wilcoxon-n", {"shift": 1, "alpha": 0.01, "alternative": "greater"}, "one-sided test at the 1% level"),
    ],
)
def test_the_text_for_a_paper_states_level_sides_and_power(name, given, said):
    text = paragraph_of(outcome(name, **given))
    assert said in text
    assert "the power" in text
