"""The rules by which cells become numbers."""

import datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nonparam_core as npc
from nonparam_core.cells.decimals import as_typed, differences
from nonparam_core.tables.layouts import MOST_VALUES, read_groups, read_paired, read_samples, read_table


def values(data):
    return [sample.values.tolist() for sample in data.samples]


def test_headings_notes_marks_and_logicals_are_skipped_and_counted():
    data = read_samples(x=["Lead", "mg/l", 1, None, " 2.5 ", "n/a", "(NA)", True, "-", 4, "", "checked by the lab"])
    assert (values(data), data.names, data.rows_used) == ([[1, 2.5, 4]], ("Lead",), "3 to 10")
    assert data.left_out == {"blank": 1, "marked as missing": 3, "logical": 1}
    assert "checked by the lab" in data.notes[0]


@pytest.mark.parametrize("text", ["<0.5", "ND", "BDL", "ND<10", "1,234", "#N/A", "#DIV/0!"])
@pytest.mark.parametrize("row", [0, 1, 2])
def test_some_text_is_never_a_heading_or_a_note(text, row):
    column = [1, 2]
    column.insert(row, text)
    with pytest.raises(npc.InputError, match=f'Row {row + 1} of x: "{text}"'):
        read_samples(x=column)


def test_other_text_among_the_numbers_is_named():
    with pytest.raises(npc.InputError, match='Row 3 of Mass: "spilt"'):
        read_samples(x=["Mass", 1, "spilt", 2])
    assert read_samples(x=["12 mg", 1, 2]).names == ("12 mg",)
    with pytest.raises(npc.InputError, match='"12 mg"'):
        read_samples(x=[1, 2, "12 mg"])


def test_rows_never_shift():
    data = read_paired(x=["x", 1, None, 3, 4], y=["y", 5, 6, "?", 8])
    assert values(data) == [[1, 4], [5, 8]]
    assert data.left_out["in an incomplete row"] == 2
    assert values(read_table([[1, 2, 3], [4, None, 6], [7, 8, 9]])) == [[1, 7], [2, 8], [3, 9]]
    with pytest.raises(npc.MismatchError, match="x has 3 cells and y has 2"):
        read_paired(x=[1, 2, 3], y=[1, 2])


@pytest.mark.parametrize(
    "source",
    [
        [[0.1], [None], [2], [3]],
        [[0.1, None, 2, 3]],
        [[0.1, 2], [None, 3]],
        (Decimal("0.1"), 2, 3),
        np.array([0.1, np.nan, 2, 3], np.float32),
        np.ma.array([0.1, 9, 2, 3], mask=[0, 1, 0, 0]),
        pd.Series([0.1, None, 2, 3], dtype="Float64"),
        pd.Series(["0.1", None, "2", "3"]),
    ],
)
def test_every_container_gives_the_same_sample(source):
    assert values(read_samples(x=source)) == [[0.1, 2, 3]]


def test_dates_are_serial_days():
    days = [datetime.date(1900, 3, 1), datetime.datetime(2024, 2, 29, 6)]
    for source in (days, pd.Series(pd.to_datetime(days))):
        (sample,) = read_samples(x=source).samples
        assert (sample.values.tolist(), sample.is_date) == ([61, 45351.25], True)


def test_group_labels():
    data = read_groups([1, 2, 3, 4, 5, 6], ["b", "É", "B ", "e\u0301", None, "b"])
    assert (data.names, values(data), data.left_out) == (("b", "É"), [[1, 3, 6], [2, 4]], {"without a group": 1})
    assert read_groups([1, 2, 3], [10, "9", 2.0]).names == ("2", "9", "10")
    with pytest.raises(npc.InputError, match="Give their order"):
        npc.jonckheere([1, 2, 3, 4], ["low", "high", "low", "high"])
    assert read_groups([1, 2], ["high", "low"], ["Low", "High"], ordered=True).names == ("low", "high")


@pytest.mark.parametrize(
    ("column", "warning"),
    [
        ([2023, 4, 7, 5, 6], "looks like a heading"),
        ([4, 7, 5, 16], "equals the sum"),
        ([4, 7, 4, 5], "equals the mean"),
        ([100.3 - 100.1, 0.2, 5], "ROUND"),
    ],
)
def test_warnings(column, warning):
    assert warning in read_samples(x=column).warnings[0]


decimals = st.builds(
    lambda digits, power: Decimal(digits).scaleb(power), st.integers(-(10**15) + 1, 10**15 - 1), st.integers(-290, 290)
)


@given(st.floats(-1e300, 1e300, allow_subnormal=False))
def test_long_columns_round_to_15_digits_as_text_does(value):
    assert set(as_typed(np.full(200, value))) == {float(f"{value:.15g}")}


@given(decimals, st.integers(-(10**6), 10**6))
def test_differences_are_those_of_the_decimals(x, steps):
    y = Decimal(f"{x + Decimal(steps).scaleb(x.as_tuple().exponent):.15g}")
    assert differences(np.array([float(x)]), np.array([float(y)]))[0] == float(x - y)


def test_values_that_were_typed_differently_stay_different():
    assert npc.wilcoxon_u([1.00000000000001, 0.1 + 0.2], [1, 0.3]) == 2.5


def test_too_many_values_are_refused():
    with pytest.raises(npc.TooLargeError, match="2,500,001 values"):
        read_samples(x=np.zeros(MOST_VALUES + 1))


def test_measurements_of_full_precision_round_as_text_does():
    measured = np.random.default_rng(1).normal(size=20_000) * 10.0 ** (np.arange(20_000) % 50 - 25)
    assert as_typed(measured).tolist() == [float(f"{value:.15g}") for value in measured]
