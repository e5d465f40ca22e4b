"""Groups, pairs and blocks with detection limits, against definitions that compare every two cells."""

import itertools
import math

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from nonparam_core.catalog import ANALYSES
from nonparam_core.catalog.model import Status
from nonparam_core.requests.outcome import run
from tests.core.brute_force import regroupings, tail


def span(cell):
    if not isinstance(cell, str):
        return (cell, 0), (cell, 0)
    limit = float(cell[1:])
    return ((-math.inf, 0), (limit, -1)) if cell[0] == "<" else ((limit, 1), (math.inf, 0))


def order(a, b):
    """1 if a is certainly higher, -1 if it is certainly lower."""
    return int(span(a)[0] > span(b)[1]) - int(span(a)[1] < span(b)[0])


def lead(x, y):
    return sum(order(a, b) for a in x for b in y)


def cells(generator, count, marks):
    values, kinds = generator.integers(1, 8, count).tolist(), generator.choice(["", "", *marks], count)
    return [f"{kind}{value}" if kind else value for value, kind in zip(values, kinds, strict=True)]


def checks(name, **given):
    return {check.title: check for check in run(ANALYSES[name], given).checks}


MARKS = pytest.mark.parametrize("marks", ["<", ">", "<>"])
SEEDS = pytest.mark.parametrize("seed", range(6))


@MARKS
@SEEDS
def test_two_samples_permute_gehans_scores(marks, seed):
    generator = np.random.default_rng(seed)
    x, y = cells(generator, 6, marks), cells(generator, 4, marks)
    outcomes = [lead(*groups) for groups in regroupings([x, y])]
    for alternative in ("two-sided", "less", "greater"):
        result = npc.wilcoxon(x, y, alternative=alternative, method="exact")
        assert result.pvalue == pytest.approx(tail(outcomes, lead(x, y), alternative))
    assert result.statistic == npc.wilcoxon_u(x, y) == (24 + lead(x, y)) / 2
    signs = [order(a, b) for a in x for b in y]
    assert result.shares == pytest.approx((signs.count(1) / 24, signs.count(-1) / 24))
    assert result.superiority == pytest.approx(result.statistic / 24)


@MARKS
@SEEDS
def test_several_groups(marks, seed):
    generator = np.random.default_rng(seed)
    groups = [cells(generator, size, marks) for size in (3, 2, 3)]
    everything = [cell for group in groups for cell in group]

    def squares(parts):
        return sum(lead(part, everything) ** 2 / len(part) for part in parts)

    def trend(parts):
        return sum(lead(later, earlier) for earlier, later in itertools.combinations(parts, 2))

    dealt = list(regroupings(groups))
    assert npc.kruskal(groups, method="exact").pvalue == pytest.approx(tail(map(squares, dealt), squares(groups)))
    result = npc.jonckheere(groups, alternative="greater", method="exact" if len(marks) == 1 else "monte-carlo")
    assert result.statistic == (21 + trend(groups)) / 2
    assert result.pvalue == pytest.approx(tail(map(trend, dealt), trend(groups)), abs=1e-9 if len(marks) == 1 else 3e-3)
    assert result.null.variance == pytest.approx(np.var(list(map(trend, dealt))))


@MARKS
@SEEDS
def test_blocks(marks, seed):
    generator = np.random.default_rng(seed)
    table = [cells(generator, 3, marks) for _ in range(4)]
    scores = [[lead([cell], row) for cell in row] for row in table]
    totals, seen = np.sum(list(itertools.product(*map(itertools.permutations, scores))), axis=1), np.sum(scores, axis=0)
    assert npc.friedman(table).pvalue == pytest.approx(tail((totals**2).sum(axis=1), seen @ seen))
    assert npc.page(table, alternative="less").pvalue == pytest.approx(
        tail(totals @ [1, 2, 3], seen @ [1, 2, 3], "less")
    )


@SEEDS
def test_the_hypergeometric_variance_by_its_definition(seed):
    generator = np.random.default_rng(seed)
    x, y = [*cells(generator, 14, "<"), 1, "<7"], cells(generator, 9, "<")
    variance = 0
    for level in {cell for cell in x + y if not isinstance(cell, str)}:
        m, n = (sum(span(cell)[1] <= (level, 0) for cell in sample) for sample in (x, y))
        drawn = (x + y).count(level)
        variance += m * n * drawn * (m + n - drawn) / max(m + n - 1, 1)
    z = lead(x, y) / math.sqrt(variance)
    assert npc.wilcoxon(x, y, alternative="greater", method="asymptotic").pvalue == pytest.approx(stats.norm.sf(z))
    assert npc.jonckheere([y, x], alternative="greater", method="asymptotic").pvalue == pytest.approx(stats.norm.sf(z))
    assert npc.kruskal([x, y], method="asymptotic").statistic == pytest.approx(z * z)


def censored(values, limit):
    return [value if value >= limit else f"<{limit}" for value in values.tolist()]


@pytest.mark.parametrize("test", [npc.wilcoxon, npc.median, npc.smirnov])
def test_limits_that_go_with_the_group_raise_no_false_alarms(test):
    generator = np.random.default_rng(5)
    draws = [generator.lognormal(0.5, 1, 50) for _ in range(300)]
    alarms = [test(censored(values[:35], 4), censored(values[35:], 0.5)).pvalue <= 0.05 for values in draws]
    assert np.mean(alarms) < 0.075


def test_the_result_says_what_it_did_about_limits_that_go_with_the_group():
    x, y = ["<5"] * 9 + [6, 7, 9], ["<1", 1.5, 2, 2.2, 2.5, 3, 3.5, 4, 4.5, 4.8, 6.5, 8]
    assert "hypergeometric" in npc.wilcoxon(x, y).method
    assert checks("wilcoxon", x=x, y=y)["Detection limits"].status is Status.NOTE
    shuffled = checks("wilcoxon", x=x, y=y, method="exact")["Detection limits"]
    assert (shuffled.status, shuffled.fix.options) == (Status.WARNING, {"method": "auto"})
    assert checks("smirnov", x=x, y=y)["Detection limits"].status is Status.WARNING
    assert checks("friedman", table=list(zip(x, y, strict=True)))["Detection limits"].status is Status.WARNING
    assert "Detection limits" not in checks("wilcoxon", x=[1, 2], y=[3, 4])


@pytest.mark.parametrize("test", [npc.wilcoxon, npc.median, npc.smirnov, npc.brunner_munzel])
def test_one_limit_under_all_values_is_a_tie(test):
    marked = test(["<1", "<1", 1, 3, 2, "<1"], [4, "<1", 5, 2, ">9", 9])
    assert marked.pvalue == pytest.approx(test([0, 0, 1, 3, 2, 0], [4, 0, 5, 2, 10, 9]).pvalue)


def test_pairs_are_compared_pair_by_pair():
    x, y = ["<50", 3, 4, "<5", "<2", 8, 5, ">7"], [60, 5, 7, 3, 2, 12, 6, 7]
    result = npc.sign(x, y)
    assert (result.positive, result.negative, result.zeros) == (1, 6, 1)
    assert result.pvalue == pytest.approx(16 / 128)
    assert "unknown in row 4;" in checks("sign", x=x, y=y)["Detection limits"].text
    assert npc.friedman_posthoc(list(zip(x, y, strict=True)))[0].pvalue == pytest.approx(16 / 128)


def test_what_needs_sizes_refuses_and_names_what_works():
    with pytest.raises(npc.InputError, match="sign test"):
        npc.signed_rank(["<5", 7, 8], [6, 5, 9])
    with pytest.raises(npc.InputError, match="either side of 3"):
        npc.sign(["<5", 7, 8], 3)
    with pytest.raises(npc.ImpossibleError, match=r"P\(X > Y\)"):
        _ = npc.wilcoxon(["<5", 7, 8], [6, 5, 9]).shift
    with pytest.raises(npc.ImpossibleError, match="No value was measured"):
        npc.kruskal([["<1", "<2"], ["<1", "<5"]])


def test_each_pair_of_groups_gets_gehans_test():
    groups = [["<2", 1, "<5", 3], [4, "<5", 6, 7], [9, 8, 10, 12]]
    for row, (x, y) in zip(npc.posthoc(groups), itertools.combinations(groups, 2), strict=True):
        assert row.pvalue == pytest.approx(tail((lead(*two) for two in regroupings([x, y])), lead(x, y), "two-sided"))
        assert row.difference is None


@pytest.mark.parametrize(
    "name",
    [
        "wilcoxon",
        "brunner-munzel",
        "median",
        "smirnov",
        "sign",
        "kruskal",
        "jonckheere",
        "terpstra",
        "friedman",
        "page",
    ],
)
@MARKS
def test_every_outcome_can_be_told(name, marks):
    for seed in range(4):
        generator = np.random.default_rng(seed)
        x, y, z = ([*cells(generator, 4, marks), seed + 1.5 + at] for at in range(3))
        forms = {"x": x, "y": y, "values": [x[1:], y[2:], z[2:]], "table": list(zip(x, y, z, strict=True))}
        outcome = run(ANALYSES[name], {a.name: forms.get(a.name) for a in ANALYSES[name].arguments})
        assert "nan" not in outcome.sentence.split()
        assert ("Detection limits" in [check.title for check in outcome.checks]) == outcome.result.data.has_limits
