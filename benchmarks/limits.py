"""Limits with a verdict, and floods, each with all its checks and tables: python -m benchmarks.limits"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import scipy.special  # noqa: F401  (loaded once, as in a running app)

from benchmarks.measuring import measure, print_table
from nonparam_core.catalog import ANALYSES
from nonparam_core.requests.outcome import run


def _jobs() -> Iterator[tuple[str, str, dict[str, Any]]]:
    values = np.random.default_rng().lognormal
    wells = ["Background"] * 200 + [f"Well {at // 4}" for at in range(1_000)]
    site = {"x": values(size=1_200), "wells": wells, "background": ["Background"], "plan": "1-of-3", "rounds": 4}
    yield "200 background values, 1,000 comparisons", "background", site
    yield "The background for 1,000 comparisons", "prediction-plan", {"comparisons": 1_000, "risk": 0.01}
    yield "A quantile of 1,000 values against a standard", "quantile", {"x": values(size=1_000), "standard": 2}
    lot = {"x": values(size=1_000), "coverage": 0.99, "confidence": 0.95, "upper_spec": 20}
    yield "1,000 values against a specification", "tolerance-limits", lot
    yield "Reference limits from 1,000 values", "reference-limits", {"x": values(size=1_000)}
    for model in ("gev", "gumbel"):
        yield (
            f"The 100-year flood from 100 years, {model}",
            "return-level",
            {"x": values(size=100), "period": 100, "model": model},
        )


def main() -> None:
    rows = ([what, measure(partial(run, ANALYSES[name], given)).time] for what, name, given in _jobs())
    print_table(["Analysis", "Processor time"], rows)


if __name__ == "__main__":
    main()
