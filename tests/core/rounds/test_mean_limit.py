"""The upper confidence limit of the mean."""

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from nonparam_core import catalog
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.one_sample.mean_limit import means_and_errors
from nonparam_core.requests.outcome import run

SKEWED = [1.1, 1.4, 1.9, 2.2, 2.6, 3.3, 3.8, 4.9, 6.1, 8.8, 12.5, 19.0]


def test_student_and_chebyshev():
    mean, error = np.mean(SKEWED), stats.sem(SKEWED)
    assert npc.mean_ucl(SKEWED, method="t").limit == pytest.approx(mean + stats.t.ppf(0.95, 11) * error)
    assert npc.mean_ucl(SKEWED, method="chebyshev", confidence=0.9).limit == pytest.approx(mean + 3 * error)


def test_the_bootstrap_agrees_with_a_plain_one_and_is_the_default_where_it_is_larger():
    drawn = np.random.default_rng(0).choice(SKEWED, (200_000, 12))
    pivots = (drawn.mean(axis=1) - np.mean(SKEWED)) / stats.sem(drawn, axis=1)
    result = npc.mean_ucl(SKEWED)
    assert result.method == "bootstrap-t" and result.limit == npc.mean_ucl(SKEWED).limit
    assert result.limit == pytest.approx(np.mean(SKEWED) - np.quantile(pivots, 0.05) * stats.sem(SKEWED), rel=0.03)
    assert npc.mean_ucl([20 - value for value in SKEWED]).method == npc.mean_ucl(SKEWED[3:]).method == "t"


def test_each_resample_gets_kaplan_and_meiers_mean():
    cells = ["<1", 1, 1.5, "<2", 2.5, "<4", 4, 9, "<12"]
    levels = np.array([float(str(cell).lstrip("<")) for cell in cells])
    counts = np.random.default_rng(3).multinomial(9, np.full(9, 1 / 9), 200)
    means, errors = means_and_errors(levels, np.array([not isinstance(cell, str) for cell in cells], int), counts)
    for own, mean, error in zip(counts, means, errors, strict=True):
        drawn = [cell for cell, count in zip(cells, own, strict=True) for _ in range(count)]
        if len({cell for cell in drawn if not isinstance(cell, str)}) < 2:
            assert np.isnan(error)
        else:
            summary = npc.nondetect_summary(drawn)
            assert (mean, error) == pytest.approx((summary.mean, summary.standard_error))


def warnings(values, **options):
    return [check.title for check in run(catalog.find("mean-ucl"), {"x": values, **options}).warnings]


def test_it_warns_where_it_cannot_be_trusted():
    assert warnings(SKEWED) == []
    assert warnings(SKEWED[:8]) == warnings(["<2"] * 9 + [3, 4, 5]) == ["Sample size"]
    assert (warnings([*SKEWED, 150]), warnings([*SKEWED, 150], method="chebyshev")) == (["Skew"], [])


def test_the_sentence_names_the_method_and_the_limit_of_all_methods():
    sentence = run(catalog.find("mean-ucl"), {"x": {"Lead (mg/kg)": [2, 4, 6]}}).sentence
    assert "is 4 mg/kg, and its 95% upper confidence limit is 7.372 mg/kg, by Student's t" in sentence
    assert "not sampled can make that too low" in sentence


@pytest.mark.parametrize("values", [["<1"] * 5, ["<1", 2, 2], [1, 2, 3, ">9"]])
def test_refusals(values):
    with pytest.raises(ImpossibleError):
        npc.mean_ucl(values)
