"""Every number of each analysis's example, against an independent value. A new output fails until it has one."""

import numpy as np
import pytest

from nonparam_core.catalog import ANALYSES
from nonparam_core.catalog.derive import SUMMARIES
from nonparam_core.catalog.model import Picked
from nonparam_core.requests.outcome import run
from tests.core.outputs import comparisons, experiments, limits, trends
from tests.core.outputs.common import ELSEWHERE
from tests.core.test_catalog import as_given


def as_arrays(value):
    if not isinstance(value, Picked):
        return value
    columns = {name: np.array(value.dataset.columns[name]) for name in value.names}
    return columns if len(columns) > 1 else columns[value.names[0]]


def matching(expected, found):
    """What `found` must equal."""
    if expected is ELSEWHERE:
        assert found is not None
        return found
    if isinstance(expected, list):
        return [matching(*pair) for pair in zip(expected, found, strict=True)]
    return expected if expected is None or isinstance(expected, str) else pytest.approx(expected, rel=1e-6, abs=1e-12)


@pytest.mark.parametrize("name", ANALYSES)
def test_the_example(name):
    analysis = ANALYSES[name]
    expect = (vars(comparisons) | vars(trends) | vars(limits) | vars(experiments))[name.replace("-", "_")]
    expected = expect(**{key: as_arrays(value) for key, value in analysis.example.items()})
    outcome = run(analysis, as_given(analysis.example))
    found = {row.label: row.value for row in outcome.rows} | {
        one.title: one.rows for one in outcome.listings if one.rows
    }
    for sample, row in zip(outcome.result.data.samples, found.pop(SUMMARIES.title, ()), strict=False):
        assert row[1:] == pytest.approx([len(sample), *np.quantile(sample.values, [0.5, 0, 0.25, 0.75, 1])])
    assert found.keys() == expected.keys()
    assert found == {label: matching(expected[label], value) for label, value in found.items()}
    for label in (label for label in found if expected.get(f"{label}, low") is ELSEWHERE):
        assert found[f"{label}, low"] < found[label] < found[f"{label}, high"]
