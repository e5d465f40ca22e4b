"""Numbers and dates as text. Python's own formatting and calendar write what the parsers must read."""

import datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.cells.values import cell_from_text, cell_text

AMOUNTS = st.builds(lambda digits, places: Decimal(digits).scaleb(-places), st.integers(0, 10**13), st.integers(0, 6))
MOMENTS = st.datetimes(datetime.datetime(1700, 1, 1), datetime.datetime(2200, 1, 1)).map(
    lambda moment: moment.replace(microsecond=0)
)
CONVENTIONS = [(".", mark) for mark in ("", ",", " ", "'", "’")] + [(",", m) for m in ("", ".", " ", "\xa0", "\u202f")]


def serial(moment):
    """Excel shows 1 January 2000 as 36526."""
    return 36526 + (moment - datetime.datetime(2000, 1, 1)).total_seconds() / 86400


def written(amount, decimal, thousands):
    return f"{amount:,f}".translate({ord(","): thousands, ord("."): decimal})


@given(
    AMOUNTS, st.sampled_from(CONVENTIONS), st.sampled_from(["", "+", "-", "−"]), st.sampled_from(["{}", " {} €", "${}"])
)
def test_a_number_is_read_under_its_convention(amount, convention, sign, frame):
    reading = read_text(frame.format(sign + written(amount, *convention)), convention[0])
    assert (reading.meaning, reading.value) == (Meaning.NUMBER, float(-amount if sign in ("-", "−") else amount))


@given(AMOUNTS, st.sampled_from([convention for convention in CONVENTIONS if convention != (",", ".")]))
def test_without_its_convention_a_number_is_right_or_ambiguous(amount, convention):
    reading = read_text(written(amount, *convention))
    assert reading.meaning is Meaning.AMBIGUOUS or reading.value == float(amount)


@given(AMOUNTS)
def test_a_percentage_equals_the_decimal_that_one_would_type(amount):
    assert read_text(f"{amount:f}%").value == float(amount / 100)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_float_survives_its_shortest_text(number):
    assert read_text(repr(number)).value == number


@given(MOMENTS, st.sampled_from(["%Y-%m-%d", "%Y/%m/%d", "%d %B %Y", "%b %d, %Y", "%d-%b-%Y", "%A, %B %d, %Y"]))
def test_a_date_with_one_reading(moment, spelling):
    assert read_text(moment.strftime(spelling)).value == serial(moment.replace(hour=0, minute=0, second=0))


@given(MOMENTS, st.sampled_from(["%H:%M:%S", "%I:%M:%S %p"]), st.sampled_from("/.-"), st.booleans())
def test_a_date_with_a_time_under_its_order(moment, clock, mark, day_first):
    text = moment.strftime(mark.join(["%d", "%m", "%Y"] if day_first else ["%m", "%d", "%Y"]) + " " + clock)
    assert read_text(text, None, "day-first" if day_first else "month-first").value == pytest.approx(
        serial(moment), abs=1e-9
    )
    has_two_readings = moment.day <= 12 and moment.day != moment.month
    assert (read_text(text).meaning is Meaning.AMBIGUOUS) == has_two_readings


@given(MOMENTS.filter(lambda moment: not -4 < serial(moment) < 4))
def test_a_date_as_shown_reads_back(moment):
    assert cell_from_text(cell_text(serial(moment), "date")) == pytest.approx(serial(moment), abs=1e-9)


@given(st.text("0123456789.,-+eE:/ %<>$'a−٣²", max_size=12) | st.text(max_size=12))
def test_any_text_has_a_meaning_and_a_number_is_finite(text):
    reading = read_text(text)
    assert reading.meaning is not Meaning.NUMBER or abs(reading.value) < float("inf")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("45%", 0.45),
        ("1,5", 1.5),
        ("0,125", 0.125),
        ("1.234,5", 1234.5),
        ("12,34,567.5", 1234567.5),
        ("１２．５", 12.5),
        ("2.5D-03", 0.0025),
        ("3.4 × 10⁴", 34000),
        ("1.2x10^-2", 0.012),
        ("18:00", 0.75),
        ("1:12.0", 72 / 86400),
        ("2000-01-01T12:00:00+06:00", 36526.25),
        ("3. März 2000", 36588),
    ],
)
def test_spellings(text, value):
    assert read_text(text).value == value


@pytest.mark.parametrize(
    ("meaning", "texts"),
    [
        (Meaning.MISSING, ["n/a", "NA", "NaN", "-", ".", "?", "(missing)", "[c]", ": c", "#-1"]),
        (Meaning.DETECTION_LIMIT, ["<0.5", "ND", "n.d.", "BDL", "ND<10", "< LOQ", ">2400", "0.5 U", "<0.5 mg/L"]),
        (Meaning.AMBIGUOUS, ["1,234", "01/02/2024", "<1,234"]),
        (
            Meaning.NUMBER_WITH_TEXT,
            ["12 mg", "2,5,8", "1.2.3", "1/2", "2009-10", "31/02/2024", "1e999", "1_000", "1d2"],
        ),
        (Meaning.WORDS, ["inf", "lost", "May"]),
    ],
)
def test_what_is_no_number(meaning, texts):
    assert {text: read_text(text).meaning for text in texts} == dict.fromkeys(texts, meaning)
