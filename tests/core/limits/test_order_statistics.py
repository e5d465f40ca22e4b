"""Quantiles of samples with detection limits, against the same samples with the hidden values filled in."""

import pickle

import numpy as np
import pytest

from nonparam_core.methods.common.order_statistics import least, most, sample_quantile
from nonparam_core.methods.one_sample.quantiles import order_interval, sample_interval
from nonparam_core.tables.layouts import read_samples


def sample_of(*cells):
    return read_samples(x=list(cells), limits=("x",)).samples[0]


@pytest.mark.parametrize(
    ("cells", "median"),
    [
        (("<5", "<5", 7), "below 5"),
        (("<5", 6, 7), 6),
        (("<5", 5, 7), 5),
        (("<5", "<5", 7, 8), "below 6"),
        (("<5", 1, 2, 3, 4), "between 2 and 3"),
        ((1, ">2400", ">2400"), "above 2400"),
        (("<1", ">9"), "unknown"),
    ],
)
def test_a_median_among_unmeasured_values_is_text(cells, median):
    found = sample_quantile(sample_of(*cells), 0.5)
    assert found == median
    assert most(pickle.loads(pickle.dumps(found))) == most(found)


def test_what_the_limits_hide_lies_within_the_answer():
    generator = np.random.default_rng(1)
    for _ in range(100):
        truth, limits = generator.lognormal(size=25).round(3), generator.choice([0.5, 1, 2], 25)
        pairs = zip(truth.tolist(), limits.tolist(), strict=True)
        sample, q = (
            sample_of(*(f"<{k}" if v < k else ">4" if v > 4 else v for v, k in pairs)),
            generator.uniform(0.3, 0.7),
        )
        found, hidden = sample_interval(sample, q, 0.9), order_interval(truth, q, 0.9)
        assert least(found.estimate) - 1e-8 <= np.quantile(truth, q) <= most(found.estimate) + 1e-8
        assert least(found.low) <= hidden.low and hidden.high <= most(found.high)
