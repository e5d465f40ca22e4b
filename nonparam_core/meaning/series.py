"""Which labels part the rows of a table into series: those under which the same times come back."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.cells.codes import combined, repeats_among

_FEWEST_ROWS_A_LABEL = 2.5  # labels that hardly repeat, such as sample numbers, would part any rows


def parting_labels(known: Sequence[Ints], candidates: Mapping[str, Ints]) -> list[str]:
    """The fewest candidates that tell apart most rows with the same `known` codes, of which the first are times."""
    codes, size = [combined(known)], len(known[0])
    at_first = left = repeats_among(codes)
    if at_first < max(2, size / 20):
        return []
    others = {name: own for name, own in candidates.items() if 1 < len(np.unique(own)) <= size / _FEWEST_ROWS_A_LABEL}
    names: list[str] = []
    while left and others:
        fewer = {name: repeats_among([*codes, own]) for name, own in others.items()}
        name = min(fewer, key=fewer.__getitem__)
        if left - fewer[name] < 0.1 * at_first:
            break
        names, codes, left = [*names, name], [*codes, others.pop(name)], fewer[name]
    return sorted(names, key=list(candidates).index) if left <= at_first / 2 else []
