"""The error of each approximation just past the exact reach: python -m benchmarks.approximations"""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import nonparam_core as npc
from benchmarks.measuring import balanced, five_points, one_decimal, print_table, untied
from nonparam_core.distributions.engines.null import AUTO_BUDGET, Centred, Cost, Null, Tails, sample
from nonparam_core.distributions.rank_sums.studentized import Studentized, loose_tails

_LEVELS = np.geomspace(0.001, 0.1, 5)
_ALLOWED = Cost(seconds=6, megabytes=4000)
# Each job is a test, its data at a given size, and the size to start growing from.
_JOBS: dict[str, tuple[Callable[..., Any], Callable[[int], list[Any]], int]] = {
    "Wilcoxon, one decimal, n against n": (npc.wilcoxon, lambda n: [one_decimal(n), one_decimal(n)], 7000),
    "Wilcoxon, five points, n against n": (npc.wilcoxon, lambda n: [five_points(n), five_points(n)], 7000),
    "Wilcoxon, one decimal, 20 against n": (npc.wilcoxon, lambda n: [one_decimal(20), one_decimal(n)], 20_000),
    "Signed rank, one decimal": (npc.signed_rank, lambda n: [one_decimal(n)], 8000),
    "Smirnov, n against n": (npc.smirnov, lambda n: [untied(n), untied(n)], 60_000),
    "Kendall, both to one decimal": (npc.kendall, lambda n: [one_decimal(n), one_decimal(n)], 18),
    "Kendall, 5 x 5 levels": (npc.kendall, lambda n: [balanced(n, 5), balanced(n, 5)], 42),
    "Jonckheere, 3 groups, five points": (npc.jonckheere, lambda n: [five_points(n), balanced(n, 3)], 120),
    "Spearman": (npc.spearman, lambda n: [untied(n), untied(n)], 15),
    "Spearman, five points": (npc.spearman, lambda n: [five_points(n), five_points(n)], 30),
    "Friedman, 4 treatments, n blocks": (npc.friedman, lambda n: [untied((n, 4))], 70),
    "Friedman, 5 treatments, five points": (npc.friedman, lambda n: [five_points((n, 5))], 13),
    "Friedman, 7 treatments": (npc.friedman, lambda n: [untied((n, 7))], 4),
    "Kruskal-Wallis, 3 groups of n": (npc.kruskal, lambda n: [untied((n, 3))], 16),
    "Kruskal-Wallis, 3 groups of n, five points": (npc.kruskal, lambda n: [five_points((n, 3))], 13),
    "Kruskal-Wallis, 4 groups of n": (npc.kruskal, lambda n: [untied((n, 4))], 5),
    "Terpstra's U², 3 groups of n": (npc.terpstra, lambda n: [untied((n, 3))], 7),
    "Page, 8 treatments, n blocks": (npc.page, lambda n: [untied((n, 8))], 700),
    "Brunner-Munzel, n against n": (npc.brunner_munzel, lambda n: [untied(n), untied(n)], 10),
}


def _first_beyond_reach(test: Callable[..., Any], make: Callable[[int], list[Any]], n: int) -> tuple[int, Null]:
    while True:
        null: Null = test(*make(n), method="asymptotic").null
        if not null.cost().fits(AUTO_BUDGET) and null.cost().fits(_ALLOWED):
            return n, null
        n += (1 + n // 20) if null.cost().fits(AUTO_BUDGET) else -1


def _tails(null: Null) -> Iterator[Tails]:
    """At outcomes that occur, with chances from 0.001 to 0.1."""
    draws = np.abs(sample(null, min(20_000, 300_000_000 // null.draw_work)))
    two_sided = partial(loose_tails if isinstance(null, Studentized) else Tails.beyond, alternative="two-sided")
    for edge in np.quantile(draws, 1 - _LEVELS, method="lower").tolist():
        yield two_sided(edge) if isinstance(null, Centred | Studentized) else Tails.at_least(edge)


def _rows(wanted: str) -> Iterator[list[str]]:
    for name in (name for name in _JOBS if wanted in name):
        n, null = _first_beyond_reach(*_JOBS[name])
        ours, textbook = [], []
        for tails in _tails(null):
            exact, found = null.exact(tails), null.approximate(tails)
            ours.append(abs(found.value / exact - 1))
            textbook.append(abs(null.asymptotic(tails, corrected=True).value / exact - 1))
        method = found.method.removeprefix("approximate (").removesuffix(")" * found.method.startswith("approximate"))
        yield [name, f"{n:,}", method, f"{max(ours):.2%}", f"{max(textbook):.1%}"]


def main(wanted: str = "") -> None:
    print_table(["Test", "First n past the reach", "Method", "Largest error of p", "Textbook curve"], _rows(wanted))


if __name__ == "__main__":
    main(*sys.argv[1:])
