"""Parting the rows of a table into series, by their labels."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Flags, Ints
from nonparam_core.cells.codes import combined
from nonparam_core.cells.labels import Labels
from nonparam_core.errors import TooLargeError

MOST_SERIES = 100_000
NO_LABEL = "(blank)"


class Split(NamedTuple):
    labels: tuple[str, ...]
    positions: Ints


def members(codes: Ints) -> list[Ints]:
    """The positions of each code, from the lowest code up."""
    order = np.argsort(codes, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(codes[order])) + 1) if len(order) else []


def require_few_enough(count: int) -> None:
    if count > MOST_SERIES:
        raise TooLargeError(
            f"That makes {count:,} series, and {MOST_SERIES:,} is the most at once. Is each column one of labels?"
        )


def split(labels: Sequence[Labels], positions: Ints, holds_value: Flags) -> list[Split]:
    """The series in order of first appearance. Values without a label make a series too, so that none is lost."""
    unlabelled = np.any([one.codes[positions] < 0 for one in labels], axis=0)
    positions = positions[~unlabelled | holds_value[positions]]
    codes = combined([one.codes[positions] for one in labels])
    require_few_enough(len(np.unique(codes)))
    found = sorted((positions[at] for at in members(codes)), key=lambda own: own[0])
    names = [(*one.names, NO_LABEL) for one in labels]  # the code -1 takes the last
    return [
        Split(tuple(name[one.codes[own[0]]] for name, one in zip(names, labels, strict=True)), own) for own in found
    ]
