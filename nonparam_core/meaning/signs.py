"""Signs in the structure of a table that a column which nobody named bears on the values. They hold in any language.

Each rule looks at one series, and at the codes that one such column has there. None of them changes a value.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cells.codes import repeats_among


class Spans(NamedTuple):
    """Where each value of a series lies. A non-detect spans from zero to its limit."""

    low: Floats
    high: Floats


def _sizes(codes: Ints) -> dict[int, int]:
    labels, sizes = np.unique(codes, return_counts=True)
    return dict(zip(labels.tolist(), sizes.tolist(), strict=True))


def labels_of_blanks(codes: Ints, is_blank: Flags) -> list[int]:
    """The labels that go with the blank values, which may therefore be non-detects."""
    sizes = _sizes(codes)
    if len(sizes) > 5 or is_blank.all():
        return []
    blank = [label for label, size in _sizes(codes[is_blank]).items() if size == sizes[label] >= 2]
    return blank if sum(map(sizes.__getitem__, blank)) >= 0.8 * is_blank.sum() else []


def are_round(values: Floats) -> Flags:
    """Which have one significant digit, as 0.5, 2 and 100 have."""
    size = np.where(values > 0, values, np.nan)
    first = size / 10 ** np.floor(np.log10(size))
    return np.asarray(np.abs(first - np.rint(first)) < 1e-9)


def label_of_round_values(codes: Ints, values: Floats) -> int | None:
    """The label that goes with a few round values, which may therefore be detection limits."""
    sizes, is_round = _sizes(codes), are_round(values)
    for label in (label for label, size in sizes.items() if size >= 4 and len(sizes) <= 3):
        own, others = values[codes == label], values[codes != label]
        are_few = is_round[codes == label].all() and 2 * len(set(own.tolist())) <= len(own)
        if are_few and 2 * len(set(others.tolist())) > len(others) and not is_round.all():
            return label
    return None


def steps_with_label(codes: Ints, spans: Spans, times: Floats) -> bool:
    """Whether the label changes once, and the values jump there. The rows are in the order of time."""
    changes = np.flatnonzero(codes[1:] != codes[:-1]) + 1
    if len(changes) != 1 or not (spans.high > 0).all():
        return False
    before, after = slice(changes[0]), slice(changes[0], None)
    if min(len(set(times[part].tolist())) for part in (before, after)) < 4:
        return False
    return any(
        spans.high[lower].max() < spans.low[upper].min()
        and 2 * np.median(spans.high[lower]) <= np.median(spans.low[upper])
        for lower, upper in ((before, after), (after, before))
    )


def labels_apart(codes: Ints, spans: Spans) -> list[int]:
    """The rare labels whose values lie far from those of the usual one, as blanks and spikes do."""
    sizes = _sizes(codes)
    usual = max(sizes, key=sizes.__getitem__)
    if len(codes) < 8 or len(sizes) > 4 or sizes[usual] < 0.75 * len(codes):
        return []
    lowest, highest = spans.low[codes == usual].min(), spans.high[codes == usual].max()
    is_ever_measured = spans.low[codes == usual].max() > 0  # a first detection always stands apart
    if not is_ever_measured or not (spans.high[codes == usual] > 0).all():
        return []
    return [
        label
        for label in sizes
        if spans.low[codes == label].min() > 5 * highest or spans.high[codes == label].max() < lowest / 5
    ]


def repeats_within_groups(codes: Ints, groups: Ints) -> bool:
    """Whether each label covers several rows of one group, as an animal does that was weighed again and again."""
    sizes, group_count = list(_sizes(codes).values()), len(_sizes(groups))
    is_nested = repeats_among([codes, groups]) == len(codes) - len(sizes)
    return is_nested and len(sizes) >= 2 * group_count and bool(np.median(sizes) >= 2)


def are_equally_large(codes: Ints) -> bool:
    sizes = np.array(list(_sizes(codes).values()))
    return max(_sizes(sizes).values()) >= 0.8 * len(sizes)


def are_told_apart(codes: Ints, others: Sequence[Ints]) -> bool:
    """Whether another column, such as the day or the visit, has its few labels once under each of these."""
    largest = max(_sizes(codes).values())
    return any(
        len(_sizes(other)) <= min(2 * largest, len(other) / 2) and not repeats_among([codes, other]) for other in others
    )
