"""When plain numbers are years, and when they are a spreadsheet's count of days."""

from collections.abc import Sequence

import numpy as np

from nonparam_core.arrays import Floats

YEARS = (1500, 2200)
_POSSIBLE_DAYS = (3_000, 80_000)  # 1908 to 2119, well clear of the years
_USUAL_DAYS = (18_264, 73_050)  # 1950 to 2099


def _all_within(values: Floats | Sequence[float], span: tuple[int, int]) -> bool:
    return len(values) > 0 and bool(span[0] <= np.min(values) and np.max(values) <= span[1])


def are_years(values: Floats | Sequence[float]) -> bool:
    """Whether all lie in the range of years. They may have a fraction."""
    return _all_within(values, YEARS)


def can_be_days(values: Floats | Sequence[float]) -> bool:
    """Whether numbers bear out a heading, or an option, which says that they are dates."""
    return _all_within(values, _POSSIBLE_DAYS)


def are_days_in_a_formula(values: Floats | Sequence[float]) -> bool:
    """A formula gets its dates as bare numbers, without a heading. There the range alone must tell."""
    return _all_within(values, _USUAL_DAYS)
