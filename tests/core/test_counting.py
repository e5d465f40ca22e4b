"""Engines that count cleverly, against those that count everything."""

import itertools
import math

import numpy as np
import pytest

import nonparam_core as npc
from nonparam_core.distributions.engines.null import Tails
from nonparam_core.distributions.engines.remainder_walk import RemainderWalk
from nonparam_core.distributions.engines.table_walk import TableWalk
from nonparam_core.distributions.groups.kruskal import KruskalWallis
from nonparam_core.distributions.groups.sum_boxes import ways_by_sums
from tests.core.brute_force import splits


@pytest.mark.parametrize("sizes", [(4, 4), (3, 3, 3), (1, 4, 4), (2, 2, 5), (2, 2, 2, 2), (1, 2, 3, 3)])
def test_the_boxes_count_every_way_to_deal_the_scores(sizes):
    scores = np.sort(np.random.default_rng(sum(sizes)).integers(0, 12, sum(sizes)))
    dealt = [[sum(group) for group in groups[:-1]] for groups in splits(scores.tolist(), sizes)]
    np.testing.assert_equal(ways_by_sums(np.array(sizes), scores), np.unique(dealt, axis=0, return_counts=True))


def test_groups_that_do_not_overlap_get_their_exact_p_value_past_the_reach():
    result = npc.kruskal(np.arange(32.0).reshape(4, 8).tolist())
    assert result.method == "exact"
    assert result.pvalue == pytest.approx(24 * math.factorial(8) ** 4 / math.factorial(32), rel=1e-10, abs=0)


def test_rows_that_all_agree_get_their_exact_p_value_past_the_reach():
    rows = [list(range(7))] * 9
    assert npc.friedman([*rows, rows[0]]).pvalue == pytest.approx(5040.0**-9, rel=1e-10, abs=0)
    one_swap = npc.friedman([*rows, [1, 0, 2, 3, 4, 5, 6]], method="exact")
    assert one_swap.pvalue == pytest.approx((1 + 10 * 6) * 5040.0**-9, rel=1e-10, abs=0)


@pytest.mark.parametrize("levels", [[1] * 18, [3, 1, 1, 4, 2, 1, 1, 5]])
@pytest.mark.parametrize("groups", [(6, 6, 6), (3, 4, 5, 6)])
def test_a_far_tail_of_h_is_that_of_the_whole_distribution(groups, levels):
    null = KruskalWallis(np.array(groups), np.array(levels))
    outcomes, chances = null.table()
    for depth in (1, 2, 9, 25):
        found = null.far_tail(Tails.at_least(outcomes[-depth]))
        assert found == pytest.approx(chances[-depth:].sum(), rel=1e-10, abs=0)


@pytest.mark.parametrize("seed", range(8))
def test_the_walk_over_what_is_left_gives_kendalls_s_of_all_orders(seed):
    x, y = np.random.default_rng(seed).integers(0, 2 + seed, (2, 7))
    scores = np.sign(x[:, None] - x) * np.sign(
        (orders := y[list(itertools.permutations(range(7)))])[:, :, None] - orders[:, None]
    )
    expected, ways = np.unique(scores.sum(axis=(1, 2)) // 2, return_counts=True)
    outcomes, chances = RemainderWalk(*(np.unique(values, return_counts=True)[1] for values in (x, y))).table()
    assert list(outcomes[chances > 0]) == list(expected)
    assert chances[chances > 0] == pytest.approx(ways / 5040)


def test_both_walks_agree_far_into_the_tail():
    rows, columns = np.array([1, 2, 1, 1, 3, 1, 1, 2, 1, 1, 1, 1]), np.array([2, 1, 1, 1, 1, 2, 1, 4, 1, 1, 1])
    for tails in (Tails(-20, 20), Tails(high=100), Tails(low=-104)):
        expected = TableWalk(rows, columns).chance(tails)
        assert expected and RemainderWalk(rows, columns).chance(tails) == pytest.approx(expected, rel=1e-10, abs=0)
