import math

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from nonparam_core.requests.paragraph import paragraph_of
from tests.core.experiments import plainly
from tests.core.experiments.support import outcome, warned

TIMES, GROUPS = [3, 5, 8, 9, 6, 12, 15, 20], list("aaaabbbb")


@pytest.mark.parametrize("sizes", [(5, 5), (3, 9), (1, 6), (3, 3, 3), (2, 3, 4), (2, 2, 2, 2)])
@pytest.mark.parametrize("longest", [4, 99])
def test_against_enumeration(sizes, longest):
    generator, groups = np.random.default_rng(sum(sizes) + longest), np.repeat(range(len(sizes)), sizes)
    times = (generator.integers(1, longest, len(groups)) + groups).tolist()
    events = [1, *(generator.random(len(groups) - 1) < 0.75).astype(int).tolist()]
    expected = plainly.log_rank(times, events, groups.tolist())
    assert npc.logrank(times, events, groups, method="exact").pvalue == pytest.approx(expected, rel=1e-10)


def test_groups_that_do_not_overlap():
    result = npc.logrank(range(1, 29), [1] * 28, [0] * 14 + [1] * 14)
    assert (result.pvalue, result.method) == (pytest.approx(2 / math.comb(28, 14)), "exact")
    assert result.hazard_ratio.estimate == result.hazard_ratio.high == math.inf


@pytest.mark.parametrize("n", [60, 4000])
def test_larger_groups_against_scipy(n):
    generator, groups = np.random.default_rng(n), np.arange(n) % 2
    times, events = generator.exponential(size=n).round(3), generator.random(n) < 0.7
    samples = [stats.CensoredData.right_censored(times[groups == g], ~events[groups == g]) for g in (0, 1)]
    result, textbook = npc.logrank(times, events, groups), stats.logrank(*samples).pvalue
    assert result.textbook_pvalue == pytest.approx(textbook)
    assert result.pvalue == pytest.approx(textbook, abs=1 / n**0.5 / 3)
    curve, theirs = result.curves[1], stats.ecdf(samples[1]).sf
    assert curve.shares == pytest.approx(theirs.evaluate(curve.times))


def test_unlike_censoring_makes_it_asymptotic_and_says_why():
    times, events = [*range(1, 11), *range(8, 28, 2)], [0, 0, 1, 0, 0, 0, 1, 0, 0, 0] + [1] * 10
    given = {"time": times, "event": events, "groups": ["a"] * 10 + ["b"] * 10}
    found = outcome("log-rank", **given)
    assert found.result.pvalue == found.result.textbook_pvalue
    assert any("censored at different times" in check.text for check in found.checks)
    assert warned(outcome("log-rank", **given, method="exact")) == ["Censoring"]


def test_the_sentence_says_what_the_event_is_and_who_has_it_sooner():
    given = {"time": [*range(1, 7), *range(11, 17)], "event": ["failed"] * 11 + ["suspended"]}
    for groups, way in ((["a"] * 6 + ["b"] * 6, "sooner"), ([2] * 6 + [1] * 6, "later")):
        assert outcome("log-rank", **given, groups=groups).sentence.startswith(f'The event ("failed") comes {way} for')


def test_curves_that_cross_are_a_warning():
    times = [*range(1, 16), *range(61, 76), *range(21, 51)]
    assert warned(outcome("log-rank", time=times, event=[1] * 60, groups=[0] * 30 + [1] * 30)) == ["Hazards"]


@pytest.mark.parametrize(
    ("yes", "no", "named"),
    [(1, 0, None), (True, False, None), ("Dead", "alive", None), (2, 1, 2), (0, 1, 0), ("fail", "pass", "FAIL")],
)
def test_ways_to_write_an_event(yes, no, named):
    flags = [1, 1, 0, 1, 1, 0, 1, 0]
    result = npc.logrank(TIMES, [yes if flag else no for flag in flags], GROUPS, event_is=named)
    assert result.pvalue == pytest.approx(plainly.log_rank(TIMES, flags, GROUPS))


@pytest.mark.parametrize(
    ("events", "said"),
    [
        ([1, 0, 1, 2, 1, 0, 1, 1], 'Row 4 of event: "2" is neither yes nor no'),
        ([1, 2, 1, 2, 1, 2, 1, 1], "Say which of them counts as the event"),
        (["pass", "fail"] * 4, "Say which of them counts as the event"),
        ({"Censored": [1, 0] * 4}, "may mean that there was no event"),
        ([0] * 8, "No subject had the event"),
    ],
)
def test_an_event_is_never_guessed(events, said):
    with pytest.raises(npc.NonparamError, match=said):
        npc.logrank(TIMES, events, GROUPS)


def test_a_time_is_a_duration():
    with pytest.raises(npc.InputError, match="Row 1 of time is negative"):
        npc.logrank([-1, *TIMES[1:]], [1] * 8, GROUPS)
    with pytest.raises(npc.InputError, match="holds dates"):
        npc.logrank(np.datetime64("2020-01-01") + np.array(TIMES), [1] * 8, GROUPS)


def test_a_paper_counts_the_events():
    text = paragraph_of(outcome("log-rank", time=TIMES, event=[1, 1, 0, 1, 1, 0, 0, 1], groups=GROUPS))
    assert "The event occurred in 3 of 4 for a, 2 of 4 for b; the other times were censored." in text
