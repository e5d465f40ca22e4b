"""What the analyses of limits, exceedance and outliers say, and that awkward arguments never break them."""

import random
import re

import numpy as np
import pytest
from scipy import stats

from nonparam_core import NonparamError
from nonparam_core.catalog import ANALYSES
from nonparam_core.catalog.model import Family, Kind, Status
from nonparam_core.catalog.tolerance.parts import ordinal, precisely, vouched
from nonparam_core.requests.outcome import as_text, run
from tests.core.limits_support import sample_with

RAIN = {"Rain": sample_with(74, 75, 39)}
READINGS = [10.02, 9.98, 10.01, 9.99, 10.03, 9.97, 10.0, 10.01, 9.99, 10.02, 9.98]


def outcome(name, **given):
    return run(ANALYSES[name], given)


def test_a_promise_is_never_rounded_up():
    shares = (0.95, 0.949999, 0.57579, 0.9999999, 0.1 + 0.2)
    assert list(map(vouched, shares)) == ["95%", "94.99%", "57.57%", "99.99999%", "30%"]


def test_ranks_and_digits_in_words():
    assert [ordinal(rank, "largest").split()[0] for rank in (1, 2, 13, 23)] == ["largest", "2nd", "13th", "23rd"]
    assert [precisely(1013.256789, gap) for gap in (500, 4, 0.05, 0)] == ["1013", "1013.3", "1013.257", "1013"]


@pytest.mark.parametrize(
    ("name", "given", "text"),
    [
        ("tolerance-n", {"coverage": 0.95, "confidence": 0.95, "cuts": 1}, "Measure 59.*above the smallest"),
        ("tolerance-n", {"coverage": 0.95, "confidence": 0.95, "cuts": 1, "lot_size": 100}, "45.*the lot of 100"),
        ("tolerance-future", {"future": 1, "at_least": 1, "confidence": 0.95}, "Measure 39 first.*95%"),
        ("tolerance-limits", {"x": range(124), "coverage": 0.95, "confidence": 0.95, "side": "lower"}, "2 or more"),
        ("exceedance", {"x": RAIN, "threshold": 5, "tail": "lower"}, "Rain falls below 5 is 3.6%"),
        ("exceedance", {"x": RAIN, "threshold": 1e6}, r"exceeds 1000000 is practically 0%\."),
        ("return-period", {"x": RAIN, "threshold": 200, "model": "free"}, r"too rarely.*at least 20\.6"),
        ("return-level", {"x": 1013 + sample_with(30, 0, 0.1), "period": 100, "model": "normal"}, r"1013\.23 "),
        ("outliers", {"x": [*READINGS, 12, 30]}, r"2 outliers: 30 \(row 13\), 12 \(row 12\).*Nothing has been removed"),
        ("outliers", {"x": [10.0, 10.0, 10.1]}, "rounded too coarsely"),
        ("grubbs", {"x": READINGS}, "do not show"),
    ],
)
def test_sentences(name, given, text):
    assert re.search(text, outcome(name, **given).sentence)


SKEWED = stats.lognorm.ppf(np.linspace(0.01, 0.99, 99), 1)
LONG_TAIL = [*sample_with(200, 0, 1), 4, 4.1, 4.2, 4.3]
REMOTE = {"y": READINGS, "x": [*range(10), 30]}


@pytest.mark.parametrize(
    ("name", "given", "title", "status"),
    [
        ("exceedance", {"x": SKEWED, "threshold": 9}, "Model fit", Status.WARNING),
        ("exceedance", {"x": SKEWED, "threshold": 9, "model": "lognormal"}, "Model fit", Status.FINE),
        ("exceedance", {"x": READINGS[:7], "threshold": 9}, "Model fit", Status.NOTE),
        ("exceedance", {"x": LONG_TAIL, "threshold": 3.9}, "At this level", Status.WARNING),
        ("exceedance", {"x": RAIN, "threshold": 120}, "At this level", Status.FINE),
        ("return-level", {"x": RAIN, "period": 1000, "model": "normal"}, "At this level", Status.NOTE),
        ("outliers", {"x": SKEWED}, "Model fit", Status.WARNING),
        ("outliers", {"x": [*READINGS, 10.5, 10.5]}, "Masking", Status.WARNING),
        ("outliers", {"x": READINGS, "criterion": "levert"}, "False alarms", Status.NOTE),
        ("regression-outliers", {**REMOTE, "criterion": "levert"}, "False alarms", Status.WARNING),
    ],
)
def test_checks(name, given, title, status):
    assert {check.title: check.status for check in outcome(name, **given).checks}[title] is status


AWKWARD = {
    Kind.FRACTION: (0.5, 0.9, 0.95, 0.999999, 1 - 1e-15, 1e-9, 1e-99, 1e-300),
    Kind.WHOLE: (1, 2, 3, 10, 1000, 10**6, 10**12),
    Kind.NUMBER: (0, -1, 1.6, 100, 1.0000000001, 1e-300, 1e15, 1e300, -9.99e307),
}


def awkward_column(chooser, n):
    z = np.random.default_rng(n).normal(size=n)
    spike, scales = np.eye(n)[0], (1, 1e-300, 1e290)
    return chooser.choice([z.round(), np.exp(100 * z), 5 + spike, z + 1e299 * spike, *(z * unit for unit in scales)])


def awkward_value(chooser, argument, n):
    if argument.name == "counts" or (not argument.required and chooser.random() < 0.4):
        return None
    if argument.kind is Kind.COLUMNS:
        return np.column_stack([awkward_column(chooser, n), awkward_column(chooser, n)])
    if argument.kind in (Kind.LABELS, Kind.ORDER):
        return ["A", "B"] if argument.kind is Kind.ORDER else chooser.choices("ABCD", k=n)
    if argument.kind is Kind.COLUMN:
        return awkward_column(chooser, n)
    return chooser.choice(argument.choices or AWKWARD[argument.kind])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "name", [name for name, one in ANALYSES.items() if one.family in (Family.TOLERANCE, Family.EXCEEDANCE)]
)
def test_awkward_arguments_get_an_answer_or_a_reason(name):
    chooser, answers = random.Random(name), 0
    for _ in range(40):
        n = chooser.choice((2, 4, 9, 30))
        try:
            text = as_text(outcome(name, **{a.name: awkward_value(chooser, a, n) for a in ANALYSES[name].arguments}))
            answers += 1
        except NonparamError as error:
            text = str(error)
        assert not re.search(r"\b(nan|inf)\b", text)
    assert answers
