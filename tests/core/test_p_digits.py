"""A p-value shows the digits that it has."""

import numpy as np
import pytest

import nonparam_core as npc
from nonparam_core.catalog import ANALYSES, words
from nonparam_core.distributions.engines.null import FAR_TAIL, PValue, Tails, simulated_p
from nonparam_core.requests.outcome import as_text, run


@pytest.mark.parametrize(
    ("p", "text"),
    [
        (PValue(2.4106e-16, "exact"), "2.41e-16"),
        (PValue(0.050004, "exact"), "0.050004"),
        (PValue(0.05, "exact"), "0.05"),
        (PValue(1e-320, "exact"), "below 2.2e-308"),
        (PValue(0.012345, "approximate"), "0.012"),
        (PValue(0.05034, "approximate"), "0.0503"),
        (PValue(0.000372, "approximate"), "0.0004"),
        (PValue(9e-5, "approximate"), "below 0.001"),
        (PValue(2.87e-12, "approximate"), "below 0.0001"),
        (simulated_p(2468, 199_999), "0.012"),
        (simulated_p(73, 199_999), "0.0004"),
        (simulated_p(0, 1_999), "below 0.003"),
        (simulated_p(0, 999_999), "below 0.000006"),
    ],
)
def test_the_text(p, text):
    assert words.p_text(p) == text


def test_neither_the_sentence_nor_the_table_shows_a_curves_far_tail():
    outcome = run(ANALYSES["spearman"], {"x": list(range(40)), "y": [value * 7 % 10 + value for value in range(40)]})
    assert "(approximate p below 0.0001)" in outcome.sentence
    assert "e-" not in as_text(outcome).split("Rho  ")[0]


@pytest.mark.parametrize("zeros", [0, 0.8])
def test_the_bound_holds_where_the_exact_value_can_tell(zeros):
    generator = np.random.default_rng(3)
    values = generator.integers(1, 5, (12, 4)) * (generator.random((12, 4)) >= zeros)
    tests = npc.kruskal(values[:, :3]), npc.friedman(values), npc.kendall(*values.reshape(2, -1))
    for null in (test.null for test in tests):
        outcomes, chances = null.table()
        at_the_bound = outcomes[np.cumsum(chances[::-1])[::-1] > 10 * FAR_TAIL][-1]
        assert null.approximate(Tails(high=at_the_bound)).value >= FAR_TAIL


@pytest.mark.parametrize(("sizes", "expected"), [((900, 1000, 1000), 900 * 899 / (2900 * 2899)), ((1000,) * 3, 0.3331)])
def test_two_odd_values_among_thousands_are_no_discovery(sizes, expected):
    groups = [np.zeros(size) for size in sizes]
    groups[0][:2] = 1
    assert npc.kruskal(groups).pvalue == pytest.approx(expected, abs=0.002)


def test_a_table_of_series_shows_no_more_digits_than_a_sentence():
    values = [*range(160), *(37 * at % 160 for at in range(160))]
    table = {"Site": [0] * 160 + [1] * 160, "Dose": [at // 16 for at in range(160)] * 2, "Value": values}
    found = npc.for_each(npc.kruskal, table, by="Site", values="Value", groups="Dose")
    assert found.texts()[1][1] == "below 0.0001"
    assert len(found.texts()[2][1].lstrip("0.")) <= 2
