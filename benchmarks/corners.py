"""A search for the slowest small input of every analysis: python -m benchmarks.corners [TRIES [ANALYSIS ...]]"""

import sys
import zlib
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from typing import Any

import numpy as np

from benchmarks.measuring import measure, print_table
from benchmarks.small_inputs import small_input, takes_data
from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis
from nonparam_core.errors import NonparamError
from nonparam_core.requests.outcome import run


def case(analysis: AnyAnalysis, number: int) -> dict[str, Any]:
    return small_input(analysis, np.random.default_rng([zlib.crc32(analysis.name.encode()), number]))


def whole_result(analysis: AnyAnalysis, given: dict[str, Any]) -> Any:
    """With its sentence, all its numbers and its checks."""
    with suppress(NonparamError):
        return run(analysis, given).result
    return None


def _rows(tries: int, names: list[str]) -> Iterator[list[str]]:
    for name in names:
        analysis = catalog.find(name)
        found = [measure(whole_result, analysis, case(analysis, number)) for number in range(tries)]
        slowest = max(range(tries), key=lambda number: found[number].seconds)
        exact = [one.method.startswith(("exact", "permutation")) for one in found if one.method]
        share = f"{np.mean(exact):.0%}" if exact else ""
        yield [
            analysis.title,
            found[slowest].time,
            str(slowest),
            f"{max(one.megabytes for one in found):.0f} MB",
            share,
        ]


def main() -> None:
    import_module("scipy.special")  # once, and not in each try
    tries = int(sys.argv[1]) if sys.argv[1:] else 200
    names = sys.argv[2:] or [name for name, analysis in catalog.ANALYSES.items() if takes_data(analysis)]
    print_table(["Analysis", "Slowest", "Its seed", "Peak memory", "Exact"], _rows(tries, names))


if __name__ == "__main__":
    main()
