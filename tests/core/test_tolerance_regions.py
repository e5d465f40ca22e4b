import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from nonparam_core import ImpossibleError, InputError
from nonparam_core.methods.tolerance.regions import SHAPES, tolerance_limits, tolerance_region
from tests.core.limits_support import EXAMPLES, FULL_COLUMN, as_often_as, close


def test_the_course_limits_enclose_52_percent_and_not_the_printed_75():
    example = EXAMPLES["tolerance-limits"]
    known, limits = example["recomputed"], tolerance_limits(example["data"], 0.5219285, 0.9)
    assert (limits.low, limits.high, limits.cuts) == (known["lower"], known["upper"], 6)
    assert limits.confidence == close(0.9, 1e-6)
    assert tolerance_limits(example["data"], 0.75, 0.9).cuts == 2


def test_sides_and_equal_cuts_at_both_ends():
    values = range(1, 125)  # three cuts are allowed, of which two limits can use two
    both, lower, upper = (tolerance_limits(values, 0.95, 0.95, side=side) for side in ("both", "lower", "upper"))
    assert [(one.low, one.high) for one in (both, lower, upper)] == [(1, 124), (3, math.inf), (-math.inf, 122)]
    assert (both.confidence, lower.confidence) == close(tuple(stats.binom.sf([1, 2], 124, 0.05)))


def test_too_few_values_says_how_many_are_needed():
    with pytest.raises(ImpossibleError, match="at least 93 values, not 92"):
        tolerance_limits(range(92), 0.95, 0.95)
    assert tolerance_limits(range(92), 0.95, 0.95, lot_size=500).low == 0


def test_a_frequency_table_equals_its_values_and_ties_only_add_confidence():
    counted = tolerance_limits(["Size", 1, 2, 3, 4], 0.8, 0.9, counts=["Seen", 2, 40, 0, 30])
    plain = tolerance_limits([1] * 2 + [2] * 40 + [4] * 30, 0.8, 0.9)
    assert (counted.low, counted.high, counted.n, counted.confidence) == (2, 4, 72, plain.confidence)
    assert (counted.data.names, counted.basis) == (("Size",), "at least")


@pytest.mark.parametrize(("counts", "text"), [([1, -1], "Row 2"), ([0.5, 1], "Row 1"), ([0, 0], "Every count")])
def test_what_is_no_count_is_refused(counts, text):
    with pytest.raises(InputError, match=text):
        tolerance_limits([1, 2], 0.1, 0.1, counts=counts)


@pytest.mark.parametrize("side", ["both", "lower", "upper"])
def test_limits_cover_as_often_as_they_say(side):
    samples = np.random.default_rng(2).exponential(size=(1000, 40))
    found = [tolerance_limits(sample, 0.8, 0.7, side=side) for sample in samples]
    shares = np.diff(stats.expon.cdf([[limits.low, limits.high] for limits in found]))
    assert (shares >= 0.8).mean() == as_often_as(found[0].confidence, 1000)


def test_limits_cover_a_lot_as_often_as_they_say():
    generator = np.random.default_rng(3)
    found = [tolerance_limits(generator.permutation(50)[:20], 0.7, 0.7, lot_size=50) for _ in range(1000)]
    assert np.mean([one.high - one.low - 1 >= 35 for one in found]) == as_often_as(found[0].confidence, 1000)


def test_a_box_cuts_each_column_among_the_points_still_left():
    # The extremes of y sit on the extremes of x, so they are gone by the time that y is cut.
    region = tolerance_region({"a": [1, 2, 3, 4, 5, 6], "b": [90, 4, 2, 3, 1, -90]}, 0.3, 0.6)
    assert region.bounds == ((1, "a", 1, 6), (1, "b", 1, 4))
    assert region.confidence == close(stats.binom.sf(3, 6, 0.7))


def cloud(generator, n, columns=2):
    return generator.exponential(size=(n, columns)).cumsum(axis=1)


@pytest.mark.parametrize(("shape", "columns"), [("box", 2), ("box", 4), ("strips", 2), ("polygon", 2)])
def test_a_region_holds_the_share_that_its_cuts_leave(shape, columns):
    generator, shares = np.random.default_rng(4), []
    for _ in range(400):
        region = tolerance_region(cloud(generator, 40, columns), 0.6, 0.8, shape=shape)
        shares.append(region.holds(*cloud(generator, 2000, columns).T).mean())
    assert region.cuts == 12
    assert (np.array(shares) >= 0.6).mean() == as_often_as(region.confidence, 400)
    # One cut more or less would move the mean by 0.024.
    assert np.mean(shares) == pytest.approx(1 - 12 / 41, abs=0.011)


@given(st.integers(4, 24), st.sampled_from(SHAPES), st.sampled_from([0.01, 0.1, 0.3, 0.6]), st.integers(0, 99))
def test_a_new_point_is_as_likely_inside_as_the_cuts_say(n, shape, coverage, seed):
    """Of n + 1 points, exactly `cuts` lie outside the region of the other n, whatever the points."""
    points = np.random.default_rng(seed).random((n + 1, 2)).round(9)
    try:
        regions = [tolerance_region(np.delete(points, at, 0), coverage, 0.5, shape=shape) for at in range(len(points))]
    except ImpossibleError:
        assert stats.binom.sf(3, len(points) - 1, 1 - coverage) < 0.5
        return
    outside = sum(not region.holds(*point[:, None])[0] for region, point in zip(regions, points, strict=True))
    assert outside == regions[0].cuts


@pytest.mark.parametrize("shape", SHAPES)
def test_ties_leave_a_region_safe_and_free_of_the_row_order(shape):
    generator = np.random.default_rng(5)
    points = generator.integers(0, 7, (41, 2)) / 10
    regions = [tolerance_region(np.delete(points, at, 0), 0.6, 0.8, shape=shape) for at in range(41)]
    assert sum(not region.holds(*point[:, None])[0] for region, point in zip(regions, points, strict=True)) <= 12
    assert tolerance_region(generator.permutation(points[1:]), 0.6, 0.8, shape=shape).bounds == regions[0].bounds


def test_the_diagonals_follow_the_units_they_are_given():
    points = cloud(np.random.default_rng(6), 80).round(3)
    plain = tolerance_region(points, 0.7, 0.8, shape="polygon")
    scaled = tolerance_region(points * [1, 100], 0.7, 0.8, shape="polygon", diagonal=100)
    assert [bound.high for bound in scaled.bounds[1:]] == close([100 * bound.high for bound in plain.bounds[1:]])
    assert scaled.bounds[2].variable == "Column 2 - 100 * Column 1"


def test_regions_that_cannot_be_made():
    with pytest.raises(InputError, match="two columns"):
        tolerance_region(np.ones((50, 3)), 0.5, 0.5, shape="strips")
    with pytest.raises(ImpossibleError, match="at least 153 values"):
        tolerance_region(np.ones((50, 2)), 0.95, 0.95)


def test_a_full_column():
    points = np.random.default_rng(7).random((FULL_COLUMN, 2))
    limits = tolerance_limits(points[:, 0], 0.99, 0.99, side="lower")
    rank = int(stats.binom.ppf(0.01, FULL_COLUMN, 0.01))
    assert limits.low == close(np.sort(points[:, 0])[rank - 1], 1e-14)
    strips = tolerance_region(points, 0.9, 0.99, shape="strips").parts
    assert sum((x.high - x.low) * (y.high - y.low) for x, y in strips) == pytest.approx(0.9007, abs=0.001)
