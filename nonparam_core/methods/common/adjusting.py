"""P-values that allow for how many tests were made."""

import numpy as np

from nonparam_core.arrays import Floats

ADJUSTMENT_NAMES = {"holm": "Holm's", "bonferroni": "Bonferroni's", "bh": "Benjamini and Hochberg's", "none": "no"}


def adjusted(pvalues: Floats, adjust: str) -> Floats:
    order, count = np.argsort(pvalues), len(pvalues)
    rising, found = pvalues[order], np.empty(count)
    if adjust == "holm":
        found[order] = np.maximum.accumulate(rising * np.arange(count, 0, -1))
    elif adjust == "bh":
        found[order] = np.minimum.accumulate((rising * count / np.arange(1, count + 1))[::-1])[::-1]
    else:
        found = pvalues * (count if adjust == "bonferroni" else 1)
    return np.minimum(found, 1.0)
