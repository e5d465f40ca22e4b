"""Stamps whose time of day stands before the date or the year. All data are invented."""

import pytest

from desktop.files.reading import read_pasted
from nonparam_core.cells.choices import AmbiguousFile


def column_of(*stamps):
    return read_pasted("\n".join(["Stamp\tLevel", *(f"{stamp}\t{at}.5" for at, stamp in enumerate(stamps))])).columns[0]


@pytest.mark.parametrize(
    "stamp",
    [
        "18:00:00 03/15/23",
        "18:00 15.03.2023",
        "6:00 PM, 15 March 2023",
        "18:00:00 UTC 2023-03-15",
        "18:00 - 15/03/2023",
        "Wed Mar 15 18:00:00 2023",
    ],
)
def test_the_clock_may_come_first(stamp):
    """Excel counts 15 March 2023 as day 45,000."""
    column = column_of(stamp, stamp.replace("15", "16"), stamp.replace("15", "17"))
    assert (column.kind, list(column.cells)) == ("date", [45_000.75, 45_001.75, 45_002.75])


@pytest.mark.parametrize("stamp", ["18:00 0{}/03/2023", "18:00 23/03/1{}"])
def test_two_readings_are_still_asked_about(stamp):
    with pytest.raises(AmbiguousFile):
        column_of(*map(stamp.format, (4, 5, 6)))


def test_a_clock_before_other_text_is_no_date():
    assert column_of("18:00 evening", "10:00 - 11:00", "9:00 morning").kind == "text"
