import itertools

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from tests.core.experiments.support import outcome, warned
from tests.core.outputs.common import holm


@pytest.mark.parametrize("kind", ["kendall", "spearman"])
def test_each_pair_uses_the_rows_that_both_have(kind):
    generator = np.random.default_rng(4)
    table = np.where(generator.random((11, 4)) < 0.15, np.nan, generator.integers(8, size=(11, 4)))
    columns = {name: table[:, at].tolist() for at, name in enumerate("abcd")}
    columns["d"][0] = "<1"
    singles = [getattr(npc, kind)(columns[x], columns[y]) for x, y in itertools.combinations(columns, 2)]
    rows = npc.correlations(columns, kind=kind)
    assert [row[:2] for row in rows] == list(itertools.combinations(columns, 2))
    assert [row[2:5] for row in rows] == [pytest.approx((one.n, one.statistic, one.pvalue)) for one in singles]
    assert npc.correlation_matrix(columns, kind=kind).interval_of(rows[0]) == singles[0].interval
    assert [row.adjusted for row in rows] == pytest.approx(holm([one.pvalue for one in singles]))


@pytest.mark.parametrize(("kind", "peer"), [("kendall", stats.kendalltau), ("spearman", stats.spearmanr)])
def test_a_large_matrix_against_scipy(kind, peer):
    table = np.random.default_rng(1).normal(size=(300, 16)).round(1)
    result = npc.correlation_matrix(table, kind=kind, adjust="bh")
    expected = [peer(table[:, 0], other) for other in table.T[1:]]
    assert result.matrix[1:, 0] == pytest.approx([one.statistic for one in expected])
    assert [pair.pvalue for pair in result.pairs[:15]] == pytest.approx([one.pvalue for one in expected], abs=0.001)
    assert [p.adjusted for p in result.pairs] == pytest.approx(
        stats.false_discovery_control([p.pvalue for p in result.pairs])
    )


def test_a_constant_column_spoils_only_its_own_pairs():
    found = outcome("correlations", table={"a": range(8), "b": range(8, 0, -1), "c": [1] * 8})
    assert [pair.adjusted for pair in found.result.pairs] == [pytest.approx(2 / 40320), None, None]
    assert '"a" and "b", which move in opposite directions' in found.sentence
    assert warned(found) == ["Pairs"]
