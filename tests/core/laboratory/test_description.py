"""The numbers that describe each group, against numpy and scipy."""

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from excel_addin import udfs

VALUES = np.random.default_rng(1).lognormal(size=30).round(2)


def test_each_number_by_group():
    labels = [["Site"], *[["a"], ["b"]] * 15, ["b"], ["b"]]
    headings, *rows = udfs.DESCRIBE([["Zinc"], *VALUES[:, None].tolist(), ["n/a"], [None]], labels)
    assert headings[:4] == ["Group", "n", "Missing", "Median"]
    for row, values, start in zip(rows, (VALUES[::2], VALUES[1::2]), (["a", 15, 0], ["b", 15, 2]), strict=True):
        median = [
            np.median(values),
            *stats.quantile_test(values).confidence_interval(),
            1 - 2 * stats.binom.cdf(3, 15, 0.5),
        ]
        spread = [*np.quantile(values, [0.25, 0.75, 0, 1]), values.mean(), values.std(ddof=1)]
        assert (row[:3], row[3:]) == (start, pytest.approx(median + spread))


def test_what_is_not_known_is_not_given():
    (group,) = npc.describe(["<5", "<5", "<5", 7, 9]).groups
    assert (group.median, group.highest, group.mean, group.sd, group.median_low) == ("below 5", 9, None, None, None)


def test_equal_values_have_no_spread():
    assert npc.describe([0.1] * 7).groups[0][-2:] == (0.1, 0)


def test_gaps_in_a_column_are_counted_but_not_its_heading_or_what_follows():
    cells = [["A", "B"], [1, 5], [None, 6], [3, "n/a"], [4, None], [5, 9], [None, None]]
    assert [row[:3] for row in udfs.DESCRIBE(cells)[1:]] == [["A", 4, 1], ["B", 3, 2]]
