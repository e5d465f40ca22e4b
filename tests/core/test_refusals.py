"""What cannot be answered gets a reason; what can, a number, however odd the data."""

import contextlib
import math
import zlib

import numpy as np
import pytest

import nonparam_core as npc
from nonparam_core.catalog import ANALYSES
from nonparam_core.catalog.model import Family, Kind, Layout, Purpose, Status, Style
from nonparam_core.requests.outcome import run

LONG = np.arange(400) % 7


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: npc.wilcoxon([], [1]), "no numbers in x"),
        (lambda: npc.wilcoxon([2, 2], [2]), "All values are equal"),
        (lambda: npc.wilcoxon([1], [2], alternative="up"), '"two-sided", "less" or "greater"'),
        (lambda: npc.wilcoxon([1], [2], confidence=95), "write 0.95"),
        (lambda: npc.kendall([1, 2, 3], [5, 5, 5]), "All values of y are equal"),
        (lambda: npc.kendall(LONG, LONG // 2, method="exact"), '"auto"'),
        (lambda: npc.shift_ci([1, 2, 3], [4, 5, 6]), "at least 4 values in each sample"),
        (lambda: npc.shift_ci([1, 2], [4, 5, 6]), "or 8 against these 2"),
        (lambda: npc.median_diff_ci([1], [4, 5, 6]), "or 39 against these 1"),
        (lambda: npc.quantile_ci(range(30), 0.9), "at least 36 values"),
        (lambda: npc.theil_ci([1, 3, 2, 5], [1, 2, 3, 4]), "at least 5 points"),
        (lambda: npc.theil_ci(range(11), range(11), kind="incomplete"), "at least 12 points"),
        (lambda: npc.theil_region(range(6), range(6)), "at least 7 points"),
        (lambda: npc.kendall_crit(4), "at least 5 rows"),
        (lambda: npc.wilcoxon_crit(3, 4), "at least 4 values"),
        (lambda: npc.friedman_crit(2, 3), "at least 3 rankings"),
        (lambda: npc.wilcoxon_n(0), "shift of 0"),
        (lambda: npc.wilcoxon_n(1, alternative="less"), "cannot show"),
        (lambda: npc.fraction_ci(5, 4), "cannot be more"),
        (lambda: npc.terpstra([[0, 1], [1, 1], [0, 0]]), "3 different values"),
        (lambda: npc.kruskal([1, 2, 3], ["a", "a", "a"]), "only one group"),
        (lambda: npc.kolmogorov([1, 2, 0, 4], "lognormal"), "Row 3"),
        (lambda: npc.kolmogorov([1, 2, 3, 5], "normal", method="exact"), "estimated parameters"),
        (lambda: npc.mann_kendall(range(8), [1, 2, 3, 5, 6, 7, 8, 9], seasons=4), "jumps at row 4"),
    ],
)
def test_the_reason_is_given(call, reason):
    with pytest.raises(npc.NonparamError, match=reason):
        call()


def test_a_test_keeps_its_p_value_when_the_interval_is_out_of_reach():
    outcome = run(ANALYSES["wilcoxon"], {"x": [1, 2, 3], "y": [4, 5, 6]})
    rows = {row.label: row.value for row in outcome.rows}
    assert (rows["p-value"], rows["Shift, first minus second"], rows["Shift, low"]) == (pytest.approx(0.1), -3, None)
    assert any(check.status is Status.WARNING and "cannot fall below 0.1" in check.text for check in outcome.checks)


def test_a_p_value_below_the_smallest_number_is_called_so():
    outcome = run(ANALYSES["wilcoxon"], {"x": range(600), "y": range(600, 1200)})
    assert outcome.result.pvalue == 2.2251e-308
    assert "p below" in outcome.sentence


def test_a_gap_keeps_its_place_in_time_and_in_the_cycle():
    assert npc.mann_kendall([1, 2, None, None, 5, 6]).slope == 1
    series = [1, 50, 2, None, 3, 52, 4, 53]
    assert (
        npc.mann_kendall(series, seasons=2).statistic
        == npc.mann_kendall(series, seasons=list("abababab")).statistic
        == 9
    )


def test_serial_correlation_is_warned_of_in_a_random_walk_only():
    steps = np.random.default_rng(1).normal(size=80)
    for series, status in ((steps.cumsum(), Status.WARNING), (steps + np.arange(80), Status.FINE)):
        checks = run(ANALYSES["mann-kendall"], {"y": series}).checks
        assert [check.status for check in checks if check.title == "Serial correlation"] == [status]


def odd_column(generator, n):
    pools = [
        [0, 1],
        [5],
        [0, 0, 0, 0, 3],
        [-9.9e307, 9.9e307, 1],
        [1e-300, 2e-300, 0],
        [1e15, 1e15 + 10, -1],
        [None, 1, 2, 3.5],
        range(1000),
    ]
    pool = pools[generator.integers(len(pools))]
    return [pool[at] for at in generator.integers(len(pool), size=n)]


RANK_ANALYSES = [
    name
    for name, analysis in ANALYSES.items()
    if analysis.layout is not Layout.NONE and analysis.family not in (Family.TOLERANCE, Family.EXCEEDANCE)
]


def odd_arguments(analysis, generator):
    n, given = generator.choice([1, 2, 3, 4, 6]), {}
    for argument in (one for one in analysis.arguments if one.required or generator.random() < 0.5):
        if argument.kind is Kind.COLUMNS:
            given[argument.name] = {name: odd_column(generator, n) for name in "abc"[: generator.integers(2, 4)]}
        elif argument.kind in (Kind.COLUMN, Kind.COLUMN_OR_NUMBER):
            given[argument.name] = odd_column(generator, n)
        elif argument.purpose is Purpose.EVENT:
            given[argument.name] = generator.integers(2, size=n).tolist()
        elif argument.kind is Kind.LABELS and argument.required:
            given[argument.name] = generator.choice(["north", "south"], n, p=[0.8, 0.2]).tolist()
        elif argument.choices:
            given[argument.name] = generator.choice([word for word in argument.choices if word != "monte-carlo"])
        elif argument.kind is Kind.FRACTION:
            given[argument.name] = generator.choice([1e-9, 0.5, 0.999999999])
        elif argument.kind in (Kind.NUMBER, Kind.LABELS_OR_NUMBER):
            given[argument.name] = int(generator.integers(1, 4))
    return given


@pytest.mark.parametrize("name", RANK_ANALYSES)
def test_odd_data_give_sound_numbers_or_a_reason(name):
    generator, answered = np.random.default_rng(zlib.crc32(name.encode())), 0
    for _ in range(120):
        with contextlib.suppress(npc.NonparamError):
            outcome = run(ANALYSES[name], odd_arguments(ANALYSES[name], generator))
            answered += 1
            assert not {"nan", "inf"} & set(outcome.sentence.replace(".", " ").replace("-", " ").split())
            assert all(0 < row.value <= 1 for row in outcome.rows if row.style is Style.P and row.value is not None)
            assert not math.isnan(getattr(outcome.result, "statistic", 0))
    assert answered >= 3


def test_a_slope_over_dates_names_its_unit():
    days = np.datetime64("2020-01-01") + np.arange(0, 800, 100)
    outcome = run(ANALYSES["mann-kendall"], {"y": np.arange(8.0), "time": days})
    rows = {row.label: row.value for row in outcome.rows}
    assert (rows["Slope"], rows["Slope is per"]) == (0.01, "day")
    assert "3.6525 per year" in outcome.sentence
    assert outcome.listings[0].rows[1][3] == "2020-01-01"
