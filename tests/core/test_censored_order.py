"""Gehan's scores and Kaplan and Meier's distribution, against their definitions and against scipy."""

import numpy as np
import pytest
from scipy import stats

from nonparam_core.methods.common.gehan import certain_signs, gehan_scores, pooled_spans
from nonparam_core.methods.common.kaplan_meier import KaplanMeier
from nonparam_core.tables.layouts import read_samples


def sample(*cells):
    return read_samples(x=list(cells), limits=("x",)).samples[0]


def test_scores_count_only_certain_orders():
    # 5 is above <5 and below >5; 3 is above <2 alone, and below 5 and >5.
    assert gehan_scores(sample("<5", 5, 3), sample("<2", ">5")).tolist() == [-2, 2, -1, -3, 4]
    assert certain_signs(sample("<5", 5, 3, "<1", 2), sample(3, "<5", ">3", "<2", 2)).tolist() == [0, 1, -1, 0, 0]


def test_limits_under_all_measured_values_are_plain_ties():
    assert pooled_spans(sample("<1", "<2", 2, 3, 3, ">9")).is_ranking
    assert not pooled_spans(sample("<5", 2, 3)).is_ranking


@pytest.mark.parametrize("side", ["<", ">"])
def test_kaplan_meier_agrees_with_scipy(side):
    generator, sign = np.random.default_rng(1), -1 if side == "<" else 1
    values, hidden = generator.integers(1, 15, 60).astype(float), generator.random(60) < 0.4
    found = KaplanMeier(sample(sign * 99.0, *(f"{side}{v}" if h else v for v, h in zip(values, hidden, strict=True))))
    data = stats.CensoredData(np.append(sign * values[~hidden], 99), right=sign * values[hidden])
    assert np.cumsum(found.shares[::sign]) == pytest.approx(stats.ecdf(data).cdf.evaluate(sign * found.values[::sign]))


def test_the_lowest_non_detects_count_at_their_limit():
    found = KaplanMeier(sample("<2", 4, "<5", 8))  # <5 is shared evenly between <2 and 4
    assert found.shares == pytest.approx([3 / 8, 3 / 8, 1 / 4])
    assert (found.mean, found.sd) == pytest.approx((4.25, (23.5 - 4.25**2) ** 0.5))
    assert [found.quantile(q) for q in (0.25, 0.5, 0.75)] == [(2, -1), (4, 0), (6, 0)]


def test_a_quantile_among_non_detects_claims_no_lower_limit_than_the_data_show():
    assert KaplanMeier(sample("<1", "<5", "<5", "<5", 7)).quantile(0.5) == (5, -1)
    assert KaplanMeier(sample("<1", "<1", "<1", "<5", 7)).quantile(0.5) == (1, -1)


def test_limits_on_both_sides():
    # The likelihood p1 p2 p3 (p1 + p2) (p2 + p3) is symmetric: a^2 (1 - 2a) (1 - a)^2 peaks at (5 - sqrt 5) / 10.
    a = (5 - 5**0.5) / 10
    assert KaplanMeier(sample(1, 2, 3, "<2.5", ">1.5")).shares == pytest.approx([a, 1 - 2 * a, a])
