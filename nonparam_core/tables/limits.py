"""The limit that a bare "ND" stands for."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nonparam_core.cells.scan import UNSTATED
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.tables.samples import Sample


def with_limits_stated(pool: Sequence[Sample]) -> tuple[list[Sample], list[str]]:
    """Give each bare mark the widest limit that the pool states, or else put it beyond all values. With warnings."""
    samples, warnings = list(pool), []
    if all(sample.marks is None for sample in pool):
        return samples, []
    values, marks = np.concatenate([s.values for s in pool]), np.concatenate([s.all_marks for s in pool])
    for mark, end in ((BELOW, "lowest"), (ABOVE, "highest")):
        if not (marks == mark * UNSTATED).any():
            continue
        stated, known = mark * values[marks == mark], mark * values[(np.abs(marks) != UNSTATED) & ~np.isnan(values)]
        limit = mark * (stated.min() if stated.size else known.max() if known.size else 0.0)
        bare = [sample.all_marks == mark * UNSTATED for sample in samples]
        if not stated.size:
            names = " and ".join(sample.name for sample, at in zip(samples, bare, strict=True) if at.any())
            warnings.append(
                f"{names}: no detection limit is stated, so the values beyond it were taken as the {end}. "
                "That assumes one constant limit; a limit that changed can pass for an effect."
            )
        samples = [
            replace(s, values=np.where(at, limit, s.values), marks=np.where(at, mark, s.all_marks)) if at.any() else s
            for s, at in zip(samples, bare, strict=True)
        ]
    return samples, warnings
