"""Each approximation, against the exact value at a size where that is still quick."""

import numpy as np
import pytest

import nonparam_core as npc
from nonparam_core.distributions.engines.null import Centred, Tails, sample

GENERATOR = np.random.default_rng(5)


def normal(shape, decimals=12):
    return GENERATOR.normal(size=shape).round(decimals)


# These sizes are below the switch-over, where the errors are smaller still.
CASES = {
    "rank sum": (npc.wilcoxon, [normal(1500, 1), normal(1000, 1)], 0.005),
    "rank sum, small against large": (npc.wilcoxon, [normal(6, 1), normal(3000, 1)], 0.005),
    "signed rank": (npc.signed_rank, [normal(800, 1)], 0.001),
    "smirnov": (npc.smirnov, [normal(3000), normal(4001)], 0.01),
    "kendall": (npc.kendall, [normal(26, 0), normal(26, 0)], 0.03),
    "spearman": (npc.spearman, [normal(14), normal(14)], 0.01),
    "friedman": (npc.friedman, [normal((25, 4), 0)], 0.02),
    "kruskal": (npc.kruskal, [normal((12, 3))], 0.03),
    "page": (npc.page, [normal((60, 5), 0)], 0.005),
}


@pytest.mark.parametrize("name", CASES)
def test_the_error_is_small(name):
    test, data, allowed = CASES[name]
    null = test(*data, method="asymptotic").null
    for edge in np.quantile(np.abs(sample(null, 2000)), [0.9, 0.995], method="lower"):
        tails = Tails.beyond(edge, "two-sided") if isinstance(null, Centred) else Tails.at_least(edge)
        found = null.approximate(tails)
        assert not found.method.startswith("exact")
        assert found.value == pytest.approx(null.exact(tails), rel=allowed)


@pytest.mark.parametrize("test", [npc.kendall, npc.spearman])
@pytest.mark.parametrize(("n", "decimals"), [(30, 1), (60, 0), (95, 2)])
def test_a_stronger_relation_never_gets_a_larger_p(test, n, decimals):
    null = test(normal(n, decimals), normal(n, decimals), method="asymptotic").null
    scores = np.linspace(1, null.extremes[1], 60).round() // 2 * 2
    found = [null.approximate(Tails(high=score)).value for score in scores]
    assert found == sorted(found, reverse=True)
    assert found[-1] >= null.rarest * (1 - 1e-9)
