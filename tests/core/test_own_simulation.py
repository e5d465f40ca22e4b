"""Every exact distribution in the catalog against its own draws, at the smallest sizes, where special cases lie."""

import numpy as np
import pytest

from benchmarks.small_inputs import small_input, takes_data
from nonparam_core.catalog import ANALYSES
from nonparam_core.distributions.correlations.pair_score import PairScore
from nonparam_core.distributions.engines import null as engine
from nonparam_core.errors import NonparamError

SIMULATED = [
    name
    for name, analysis in ANALYSES.items()
    if takes_data(analysis) and any("monte-carlo" in argument.choices for argument in analysis.arguments)
]
DRAWS = 1_999


@pytest.mark.parametrize("name", SIMULATED)
def test_exact_and_simulated_p_values_agree(name, monkeypatch):
    monkeypatch.setattr(engine, "draws_for", lambda null: DRAWS)
    analysis, generator, compared = ANALYSES[name], np.random.default_rng(5), 0
    for attempt in range(70):
        given = small_input(analysis, generator, 2, 2 + attempt % 7, widest=4)
        try:
            exact, drawn = (analysis.compute(**given, method=method).p for method in ("exact", "monte-carlo"))
        except NonparamError:
            continue
        error = np.sqrt(exact.value * (1 - exact.value) / DRAWS)
        assert drawn.value == pytest.approx(exact.value, abs=4.5 * error + 2 / DRAWS), given
        compared += 1
    assert compared >= 10


def test_a_computed_zero_is_a_fault_unless_the_chance_is_too_small_for_a_float(monkeypatch):
    monkeypatch.setattr(PairScore, "exact", lambda self, tails: 0.0)
    few, many = (PairScore(np.ones(n, int), np.ones(n, int)) for n in (8, 200))
    assert engine.p_value(many, engine.Tails(high=19_900), "auto").value == engine.SMALLEST_P
    with pytest.raises(ArithmeticError, match="came out as 0"):
        engine.p_value(few, engine.Tails(high=28), "auto")
