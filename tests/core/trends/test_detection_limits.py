import itertools

import numpy as np
import pytest

import nonparam_core as npc
from nonparam_core import catalog
from nonparam_core.distributions.engines.table_walk import TableWalk
from nonparam_core.errors import ImpossibleError, InputError
from nonparam_core.methods.lines.pair_slopes import FewSlopes, PairSlopes
from nonparam_core.requests.outcome import run
from tests.core.trends import plainly


@pytest.mark.parametrize("seed", range(36))
def test_s_and_its_exact_p_agree_with_enumeration(seed):
    generator = np.random.default_rng(seed)
    y = plainly.with_limits(generator, 6, ("<", ">", "<>")[seed % 3])
    x = [list(range(6)), generator.integers(0, 4, 6).tolist(), plainly.with_limits(generator, 6)][seed // 3 % 3]
    scores = plainly.shuffled_scores(y, x)
    if not any(scores):
        with pytest.raises(ImpossibleError):
            npc.kendall(x, y)
        return
    for alternative in ("two-sided", "less", "greater"):
        result = npc.kendall(x, y, alternative=alternative)
        assert (result.s, result.method) == (scores[0], "exact")
        assert result.pvalue == pytest.approx(plainly.chance(scores, scores[0], alternative), rel=1e-12)
    assert result.null.variance == pytest.approx(np.var(scores))


@pytest.mark.parametrize("seed", range(6))
def test_seasons_with_limits_agree_with_enumeration(seed):
    generator = np.random.default_rng(seed)
    halves = [[3, *plainly.with_limits(generator, 3), 12] for _ in range(2)]
    scores = np.add.outer(*(plainly.shuffled_scores(half, range(5)) for half in halves)).ravel()
    result = npc.mann_kendall(halves[0] + halves[1], [*range(5)] * 2, seasons=["dry"] * 5 + ["wet"] * 5)
    assert (result.statistic, result.method) == (scores[0], "exact")
    assert result.pvalue == pytest.approx((abs(scores) >= abs(scores[0])).mean())


def test_limits_on_one_side_stay_exact_in_a_long_series():
    y = [
        f"<{1 + at % 3}" if value < 1 + at % 3 else value
        for at, value in enumerate(np.random.default_rng(1).lognormal(1, 1, 1500))
    ]
    exact, normal = (npc.mann_kendall(y, method=method) for method in ("auto", "asymptotic"))
    assert exact.method == "exact"
    assert exact.pvalue == pytest.approx(normal.pvalue, rel=2e-3)


@pytest.mark.parametrize("seed", range(24))
def test_the_slope_is_where_s_of_the_residuals_changes_sign(seed):
    generator = np.random.default_rng(seed)
    y, time = [4, 9, *plainly.with_limits(generator, 9, ("<", "<>")[seed % 2])], generator.integers(0, 20, 11).tolist()
    seasons = [0, 0, *generator.integers(0, 2, 9).tolist()] if seed % 3 == 0 else None
    assert npc.mann_kendall(y, time, seasons=seasons).slope == pytest.approx(plainly.crossing(y, time, seasons))


@pytest.mark.parametrize("seed", range(4))
def test_selecting_among_many_slopes_finds_what_listing_them_does(seed):
    generator = np.random.default_rng(seed)
    y, x = generator.normal(size=700).round(2), generator.integers(0, 300, 700).astype(float)
    marks, seasons = generator.choice([-1, 0, 0, 1], 700), generator.integers(0, 2, 700) if seed % 2 else None
    few, many = FewSlopes(y, x, seasons, marks), PairSlopes(y, x, seasons, marks)
    ranks = [0, few.rising - 1, few.rising, few.count // 5, few.count - 1]
    assert (many.count, many.rising) == (few.count, few.rising)
    assert many.ranked(ranks) == pytest.approx(few.ranked(ranks))


def test_the_interval_covers_the_true_slope():
    generator, time, covered = np.random.default_rng(3), np.arange(20.0), 0
    for _ in range(400):
        y = 4 - 0.1 * time + generator.standard_t(3, 20)
        limits = np.where(time < 10, 3.0, 2.0)
        interval = npc.mann_kendall(
            [f"<{limit}" if v < limit else v for v, limit in zip(y, limits, strict=True)], time
        ).interval
        covered += interval.low <= -0.1 <= interval.high
    assert 0.93 <= covered / 400 <= 0.99


def test_falling_limits_make_no_trend_and_no_slope():
    outcome = run(catalog.find("mann-kendall"), {"y": ["<10", "<10", "<5", "<5", 3, "<2", "<1", "<1"]})
    assert outcome.result.statistic == -3
    assert outcome.sentence.startswith("The data do not show that y has a trend")
    assert "A slope needs at least 2 detected values" in outcome.sentence


def test_a_bare_mark_takes_the_largest_limit_or_warns():
    assert npc.mann_kendall(["ND", 3, "<4", 5, 6]).statistic == npc.mann_kendall(["<4", 3, "<4", 5, 6]).statistic == 7
    assert "one constant limit" in " ".join(npc.mann_kendall(["ND", 3, 4, 5, 6]).notes)


def test_a_method_that_needs_sizes_names_what_works():
    with pytest.raises(InputError, match="rank tests"):
        npc.line_fit([1, "<2", 3], [1, 2, 3], estimator="least-squares")


def test_kaplan_meier_summary_by_hand():
    # From the top: 8 holds 1/6; 6 holds 1/5 of the rest; "<5" leaves; 4 and 3 hold 1/3 and 1/2 of what remains.
    shares = {8: 1 / 6, 6: 1 / 6, 4: 2 / 9, 3: 2 / 9, 2: 2 / 9}
    mean = sum(value * share for value, share in shares.items())
    result = npc.nondetect_summary([8, "<2", 3, "<5", 6, 4])
    assert (result.n, result.detected, result.median) == (6, 4, 4)
    assert (result.quantile(0.25), result.quantile(0.75), result.quantile(0.1)) == (3, 6, "below 2")
    assert (result.mean, result.sd) == pytest.approx((mean, sum((v - mean) ** 2 * s for v, s in shares.items()) ** 0.5))
    assert (result.interval.low, result.interval.high) == ("below 2", 8)


def test_without_non_detects_the_standard_error_is_the_usual_one():
    values = [3.1, 4.5, 4.5, 9, 12, 2]
    assert npc.nondetect_summary(values).standard_error == pytest.approx(np.std(values, ddof=1) / 6**0.5)


def test_spearman_permutes_the_scores():
    y, scores = ["<3", 2, "<1", 5, 4, 7], np.array([-3, -2, -4, 3, 1, 5])
    sums = [abs(np.arange(6) @ scores[list(order)]) for order in itertools.permutations(range(6))]
    assert npc.spearman(range(6), y).pvalue == pytest.approx(np.mean(np.array(sums) >= sums[0]))


@pytest.mark.parametrize("seed", range(6))
def test_repeated_times_with_limits_agree_with_the_walk_over_whole_tables(seed):
    generator = np.random.default_rng(seed)
    y, time = plainly.with_limits(generator, 13, "<>"[seed % 2]), [0, 0, 0, *generator.integers(1, 14, 10).tolist()]
    null = npc.mann_kendall(y, time).null
    kinds, sizes = null.y.kinds
    expected = TableWalk(null.x.kinds[1], sizes, signs=kinds.signs).table()
    assert np.array(null.table()) == pytest.approx(np.array(expected), rel=1e-11, abs=0)


def test_a_short_series_with_ties_limits_and_repeated_times_is_little_work():
    y = ["<1", "<1", 1, 1, 1, 1, 1, 2, 2, "<5", "<5", 3, 4, 5, 6, 7, 7, 8, 9, 11, 11]
    result = npc.mann_kendall(y, [*range(9), 8, 8, *range(9, 19)])
    assert result.method == "exact"
    assert result.null.cost().seconds < 0.05
