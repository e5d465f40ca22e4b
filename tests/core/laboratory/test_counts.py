"""Counts and answers, against enumeration and scipy. The data are invented."""

import math
from fractions import Fraction
from itertools import permutations, product

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from excel_addin import udfs
from nonparam_core.catalog import find
from nonparam_core.methods.counts.shares import difference_apart, difference_paired
from nonparam_core.requests.outcome import run


def tables(rows, columns):
    if len(rows) == 1:
        yield [columns]
        return
    for first in product(*(range(min(total, rows[0]) + 1) for total in columns)):
        if sum(first) == rows[0]:
            for rest in tables(rows[1:], [total - cell for total, cell in zip(columns, first, strict=True)]):
                yield [first, *rest]


def fisher_by_listing(counts):
    def weight(table):
        return Fraction(1, math.prod(math.factorial(cell) for row in table for cell in row))

    weights, seen = list(map(weight, tables(counts.sum(axis=1).tolist(), counts.sum(axis=0).tolist()))), weight(counts)
    return float(sum(one for one in weights if one <= seen) / sum(weights))


@pytest.mark.parametrize("shape", [(2, 2), (2, 3), (2, 6), (3, 3), (4, 2), (3, 4), (4, 4)])
@pytest.mark.parametrize("seed", range(6))
def test_fisher_sums_the_tables_that_are_no_more_likely(shape, seed):
    generator = np.random.default_rng([seed, *shape])
    counts = generator.multinomial(9 if min(shape) > 2 else 25, generator.dirichlet(np.ones(math.prod(shape)) / 2))
    counts = counts.reshape(shape) + np.eye(*shape, dtype=int)
    counts[0] += counts.sum(axis=0) == 0
    counts[:, 0] += counts.sum(axis=1) == 0
    result = npc.fisher_exact(counts, layout="counts")
    assert (result.pvalue, result.method) == (pytest.approx(fisher_by_listing(counts), rel=1e-9), "exact")
    chi_squared = stats.chi2_contingency(counts, correction=False)
    assert result.statistic == pytest.approx(chi_squared.statistic)
    assert result.cramers_v == pytest.approx(stats.contingency.association(counts))
    assert npc.fisher_exact(counts, layout="counts", method="asymptotic").pvalue == pytest.approx(chi_squared.pvalue)


def test_fisher_keeps_its_digits_in_the_far_tail():
    ways = math.factorial(90) // math.factorial(30) ** 3
    assert npc.fisher_exact(30 * np.eye(3, dtype=int)).pvalue == pytest.approx(6 / ways, rel=1e-9)


def test_past_its_reach_fisher_simulates_and_says_so():
    counts = np.random.default_rng(1).poisson(40, (6, 6))
    result = npc.fisher_exact(counts)
    assert "monte-carlo" in result.method
    assert result.pvalue == pytest.approx(stats.chi2_contingency(counts).pvalue, abs=0.02)


@pytest.mark.parametrize("counts", [[[9, 11], [2, 18]], [[0, 7], [5, 3]], [[120, 40], [95, 77]]])
def test_the_fourfold_table(counts):
    for alternative in ("two-sided", "less", "greater"):
        expected = stats.fisher_exact(counts, alternative).pvalue
        assert npc.fisher_exact(counts, alternative=alternative).pvalue == pytest.approx(expected)
    result, odds = npc.fisher_exact(counts), stats.contingency.odds_ratio(counts)
    assert result.odds_ratio[:3] == pytest.approx((odds.statistic, *odds.confidence_interval()))
    for share, row in zip(result.shares, counts, strict=True):
        limits = stats.binomtest(row[0], sum(row)).proportion_ci()
        assert share.interval[:3] == pytest.approx((row[0] / sum(row), *limits))


def test_the_difference_in_shares_is_newcombes():
    # Newcombe (1998), table II, example (a), method 11.
    assert npc.fisher_exact([[56, 14], [48, 32]]).difference[:3] == pytest.approx((0.2, 0.0428, 0.3422), abs=5e-5)


SEALS = stats.fisher_exact([[9, 11], [2, 18]]).pvalue


def answers(yes, no):
    return [["A", yes]] * 9 + [["A", no]] * 11 + [["B", yes]] * 2 + [["B", no]] * 18


@pytest.mark.parametrize(
    "cells",
    [
        [["Make", "Leaked", "Held"], ["A", 9, 11], ["B", 2, 18]],
        [[None, "Leaked", "Held", "Total"], ["A", 9, 11, 20], ["B", 2, 18, 20], ["Total", 11, 29, 40]],
        [[9, 11, 20], [2, 18, 20], [11, 29, 40]],
        [["Make", "Leaked", "Total"], ["A", 9, 20], ["B", 2, 20]],
        [["Make", "Leaks", "Count"], ["A", "yes", 9], ["A", "no", 11], ["B", "yes", 2], ["B", "no", 18]],
        *(
            [["Make", "Leaks"], *answers(*words)[::-1]]
            for words in (("yes", "no"), ("Pass", "fail"), (True, False), (1, 0))
        ),
    ],
)
def test_counts_and_raw_answers_give_one_result(cells):
    assert udfs.FISHER_EXACT_P(cells) == pytest.approx(SEALS)


@pytest.mark.parametrize(("event", "way"), [(None, "higher"), ("no", "lower")])
def test_the_sentence_names_the_event_and_its_direction(event, way):
    table = dict(zip(("Make", "Leaks"), map(list, zip(*answers("yes", "no"), strict=True)), strict=True))
    sentence = run(find("fisher"), {"table": table, "event_is": event}).sentence
    assert sentence.startswith(f'The share of "{event or "yes"}" in Leaks is {way} for A than for B (exact p = 0.031).')
    assert ("55% (11 of 20) against 90% (18 of 20)" if event else "45% (9 of 20) against 10% (2 of 20)") in sentence


@pytest.mark.parametrize("count", [-2, 2.5])
def test_a_count_that_cannot_be_one_is_named(count):
    with pytest.raises(npc.InputError, match=rf"(?=.*ow 2)(?=.*Held)(?=.*{count})"):
        npc.fisher_exact({"Leaked": [9, 4], "Held": [11, count]})


@pytest.mark.parametrize(("first_only", "second_only"), [(9, 2), (0, 6), (3, 3), (40, 71)])
def test_mcnemar(first_only, second_only):
    rows = [("yes", "no")] * first_only + [("no", "yes")] * second_only + [("yes", "yes")] * 5 + [("no", "no")] * 7
    x, y = map(list, zip(*rows, strict=True))
    for alternative in ("two-sided", "less", "greater"):
        expected = stats.binomtest(first_only, first_only + second_only, alternative=alternative).pvalue
        assert npc.mcnemar(x, y, alternative=alternative).pvalue == pytest.approx(expected)
        assert npc.mcnemar([[5, first_only], [second_only, 7]], alternative=alternative).pvalue == pytest.approx(
            expected
        )
    found = run(find("mcnemar"), {"x": x, "y": y})
    assert (found.result.both, found.result.difference.estimate) == (5, (first_only - second_only) / len(rows))
    low, high = stats.binomtest(first_only, first_only + second_only).proportion_ci()
    assert found.result.odds_ratio[:3] == pytest.approx((first_only / second_only, low / (1 - low), high / (1 - high)))
    if first_only != second_only and first_only != 9:
        assert found.sentence.startswith('The share of "yes" is lower for x than for y')


def test_a_third_answer_is_named():
    with pytest.raises(npc.InputError, match='"maybe", is in row 3 of y'):
        npc.mcnemar(["yes", "no", "yes", "no"], ["no", "yes", "maybe", "no"])


@pytest.mark.parametrize("seed", range(8))
def test_cochran_shuffles_each_row(seed):
    table = (np.random.default_rng(seed).random((6, 3 + seed % 2)) < np.linspace(0.2, 0.8, 3 + seed % 2)).astype(int)
    shuffles = product(*(set(permutations(row)) for row in table.tolist()))
    squares = [sum(sum(column) ** 2 for column in zip(*one, strict=True)) for one in shuffles]
    result = npc.cochran_q(table)
    assert result.pvalue == pytest.approx(np.mean(np.array(squares) >= (table.sum(axis=0) ** 2).sum()))
    assert result.statistic == pytest.approx(stats.friedmanchisquare(*table.T).statistic)
    assert [share.hits for share in result.shares] == table.sum(axis=0).tolist()
    steps = table[:, 0] - table[:, -1]
    pair = result.pairs[table.shape[1] - 2]
    assert pair.pvalue == pytest.approx(stats.binomtest(int((steps > 0).sum()), np.count_nonzero(steps)).pvalue)


@pytest.mark.parametrize("n", [10, 25, 60])
def test_the_intervals_for_a_difference_cover(n):
    for p, q in ((0.5, 0.5), (0.3, 0.1), (0.05, 0.6), (0.2, 0.02)):
        apart = paired = 0.0
        for a, b in product(range(n + 1), repeat=2):
            found = difference_apart(np.array([[a, n - a], [b, n - b]]), 0.95)
            apart += (
                (found.low <= p - q <= found.high)
                * chance(n, (a, n - a), (p, 1 - p))
                * chance(n, (b, n - b), (q, 1 - q))
            )
            if a + b <= n:
                found = difference_paired(a, b, n, 0.95)
                paired += (found.low <= p - q <= found.high) * chance(n, (a, b, n - a - b), (p, q, 1 - p - q))
        assert min(apart, paired) >= 0.93


def chance(n, counts, shares):
    return math.factorial(n) * math.prod(p**k / math.factorial(k) for k, p in zip(counts, shares, strict=True))


def test_cochran_takes_patterns_with_their_counts():
    patterns, times = [["yes", "no", "no"], ["yes", "yes", "no"], ["no", "no", "yes"]], [6, 3, 1]
    counted = [["A", "B", "C", "Subjects"], *([*row, n] for row, n in zip(patterns, times, strict=True))]
    expected = stats.friedmanchisquare(*(np.repeat(patterns, times, axis=0) == "yes").T.astype(int)).statistic
    assert npc.cochran_q(counted).statistic == pytest.approx(expected)
