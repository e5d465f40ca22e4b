"""How often each nominal 95% interval holds the truth: python -m benchmarks.coverage [NAME [RUNS]]"""

import itertools
import sys
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

import nonparam_core as npc
from benchmarks.measuring import print_table
from nonparam_core.arrays import Floats

Generator = np.random.Generator
Shape = Callable[[Generator, int, Callable[[Floats], Floats]], Floats]
"""Makes so many rows of three columns. The effect acts on independent noise, before that is cut to a scale."""

_POPULATION = 200_000
_QUICK = {"method": "asymptotic"}
SHAPES: dict[str, Shape] = {
    "Normal": lambda g, n, effect: effect(g.normal(size=(n, 3))),
    "Heavy-tailed": lambda g, n, effect: effect(g.normal(size=(n, 3)) / np.abs(g.normal(size=(n, 1)))),
    "Skewed": lambda g, n, effect: effect(g.lognormal(size=(n, 3))),
    "Five-point": lambda g, n, effect: effect(g.normal(size=(n, 3))).round().clip(-2, 2),
    "Mostly zero": lambda g, n, effect: np.maximum(effect(g.normal(size=(n, 3))) - 0.84, 0),
}


def _related(shape: Shape, generator: Generator, n: int, strength: float) -> list[Floats]:
    mixing = np.array([[1, strength], [0, np.sqrt(1 - strength**2)], [0, 0]])
    return list(shape(generator, n, lambda noise: noise @ mixing).T)


def _blocks(shape: Shape, generator: Generator, n: int, strength: float) -> list[Floats]:
    return [shape(generator, n, lambda noise: noise + 1.5 * strength * np.array([-1, 0, 1]))]


def _groups(shape: Shape, generator: Generator, n: int, strength: float) -> list[list[Floats]]:
    return [[_blocks(shape, generator, n, strength)[0][:, at] for at in range(3)]]


def _two(shape: Shape, generator: Generator, n: int, strength: float) -> list[Floats]:
    first, _, last = _groups(shape, generator, n, strength)[0]
    return [last[: n * 2 // 3], first]


def _two_relations(shape: Shape, generator: Generator, n: int, strength: float) -> list[Floats]:
    return [*_related(shape, generator, n, strength), *_related(shape, generator, n, 0)]


def _series(shape: Shape, generator: Generator, n: int, strength: float) -> list[Any]:
    """A line, seen through a detection limit that drops halfway."""
    time = np.linspace(-1, 1, n)
    values = shape(generator, n, lambda noise: noise)[:, 0] + strength * time
    limits = np.where(time < 0, 0.35, -0.15)
    return [
        [f"<{limit}" if value < limit else value for value, limit in zip(values.tolist(), limits, strict=True)],
        time,
    ]


class Job(NamedTuple):
    data: Callable[[Shape, Generator, int, float], list[Any]]
    interval: Callable[..., npc.Interval]
    is_strength: bool = False
    """Whether the truth is the strength itself."""


JOBS = {
    "Tau": Job(_related, npc.kendall_ci),
    'Tau, by "bound"': Job(_related, lambda *data: npc.kendall_ci(*data, method="bound")),
    "Difference of taus": Job(_two_relations, lambda *data: npc.kendall_compare(*data).interval),
    "Rho": Job(_related, lambda *data: npc.spearman(*data, **_QUICK).interval),
    "P(X > Y)": Job(_two, lambda *data: npc.wilcoxon(*data, **_QUICK).superiority_interval),
    "Epsilon squared": Job(_groups, lambda data: npc.kruskal(data, **_QUICK).epsilon_interval),
    "Jonckheere's tau": Job(_groups, lambda data: npc.jonckheere(data, **_QUICK).interval),
    "W": Job(_blocks, lambda data: npc.friedman(data, **_QUICK).interval),
    "Page's mean rho": Job(_blocks, lambda data: npc.page(data, **_QUICK).interval),
    "Slope with detection limits": Job(_series, npc.theil_ci, is_strength=True),
}


@cache
def _truth(job: str, shape: str, strength: float) -> float:
    """The estimate from a very large sample. Without an effect it is known, and rounding finds it."""
    make, interval, is_strength = JOBS[job]
    if is_strength:
        return strength
    estimate = interval(*make(SHAPES[shape], np.random.default_rng(0), _POPULATION, strength)).estimate
    return estimate if strength else round(estimate, 1)


def coverage(job: str, shape: str, n: int, strength: float, runs: int) -> float:
    """Among the samples that get an interval."""
    (make, interval, _), generator, hits = JOBS[job], np.random.default_rng([n, int(100 * strength)]), []
    for _ in range(runs):
        try:
            found = interval(*make(SHAPES[shape], generator, n, strength))
        except npc.ImpossibleError:
            continue
        hits.append(found.low <= _truth(job, shape, strength) <= found.high)
    return float(np.mean(hits))


def _rows(wanted: str, runs: int) -> Iterator[list[str]]:
    settings = list(itertools.product((10, 25, 60), (0, 0.5, 0.9)))
    for job in (job for job in JOBS if wanted in job):
        yield [job, *(f"{min(coverage(job, shape, *one, runs) for one in settings):.1%}" for shape in SHAPES)]


def main(wanted: str = "", runs: str = "2000") -> None:
    print_table(["Interval", *SHAPES], _rows(wanted, int(runs)))


if __name__ == "__main__":
    main(*sys.argv[1:])
