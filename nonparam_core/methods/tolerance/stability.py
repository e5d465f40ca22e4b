"""Whether the values of a sample drift, in the order in which they came about."""

from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Floats
from nonparam_core.methods.tolerance import soundness
from nonparam_core.tables.samples import Sample

_FEWEST_TIMES = 4
"""With fewer dates, such as those of a lot that took two days, the rows tell the order more finely."""


class Order(NamedTuple):
    places: Floats
    """For each value its time, which may be NaN, or else its row."""
    name: str = ""
    """The heading of the times; nothing for the rows."""
    are_dates: bool = False


class Drift(NamedTuple):
    order: Order
    s: float
    pvalue: float
    """Mann and Kendall's S, and its two-sided p-value."""


def is_sorted(values: Floats) -> bool:
    """By size, as a whole or in long blocks that each start again from the far end."""
    steps = np.diff(values / 2)
    steps = steps[steps != 0]
    back = min(steps[steps < 0], steps[steps > 0], key=len)
    return not len(back) or bool(len(back) <= len(steps) / 8 and np.abs(back).min() > np.ptp(values / 2) / 2)


def order_of(sample: Sample) -> Order | None:
    """Sorted values, frequency tables and blocks of several columns have lost their order, unless they are dated."""
    rows = None if (np.diff(sample.rows) <= 0).any() or is_sorted(sample.measured) else Order(sample.rows.astype(float))
    if record := sample.record:
        known = record.times[~np.isnan(record.times)]
        if len(known) > len(sample) / 2 and len(np.unique(known)) >= (_FEWEST_TIMES if rows else 2):
            return Order(record.times, record.name, record.are_dates)
    return rows


def drift_of(sample: Sample, order: Order | None) -> Drift | None:
    if order is None:
        return None
    is_placed = ~np.isnan(order.places)
    return Drift(order, *soundness.drift(sample.taken(is_placed), order.places[is_placed]))
