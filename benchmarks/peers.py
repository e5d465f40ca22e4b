"""The same jobs in scipy and, where it is installed, in R: python -m benchmarks.peers"""

import shutil
import subprocess
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import nonparam_core as npc
from benchmarks.measuring import Measured, five_points, median_of, one_decimal, print_table, untied
from nonparam_core.arrays import Floats

_COIN = "pvalue(wilcox_test(v ~ g, distribution = 'exact'))"
_K_SAMPLES = "qn.test(split(v, g), test = 'KW', method = 'exact', Nsim = 2e7)"


def _in_r(package: str, call: str, groups: list[Floats]) -> Measured | None:
    """The processor time of the call alone, after the package has loaded."""
    if not shutil.which("Rscript"):
        return None
    script = (
        f"suppressMessages(library({package})); v <- scan('stdin', quiet = TRUE);"
        f"g <- gl({len(groups)}, {len(groups[0])}); cat(sum(system.time({call})[1:2]))"
    )
    values = " ".join(map(str, np.concatenate(groups).tolist()))
    done = subprocess.run(["Rscript", "-e", script], input=values, text=True, capture_output=True, check=False)
    return Measured(float(done.stdout), 0, "") if done.returncode == 0 else None


def _row(name: str, ours: Measured, peer: str, theirs: Measured | None) -> list[str]:
    if theirs is None:
        return [name, ours.time, f"{peer}: not installed", ""]
    ratio = theirs.seconds / ours.seconds
    return [name, ours.time, f"{peer} {theirs.time}", f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.2f}"]


def _beside_scipy(name: str, n: int, ours: Callable[..., Any], theirs: Callable[..., Any]) -> list[str]:
    def make() -> list[Floats]:
        return [untied(n), untied(n)]

    return _row(name, median_of(9, ours, make), "scipy", median_of(3, theirs, make))


def _rows() -> Iterator[list[str]]:
    exact_u, exact_tau = partial(stats.mannwhitneyu, method="exact"), partial(stats.kendalltau, method="exact")
    yield _beside_scipy("Exact Wilcoxon, 500 against 500", 500, npc.wilcoxon, exact_u)
    for kind, make in (("five-point scale", five_points), ("one decimal", one_decimal)):
        ours = median_of(5, npc.wilcoxon, lambda make=make: [make(200), make(200)])
        theirs = _in_r("coin", _COIN, [make(200), make(200)])
        yield _row(f"Exact Wilcoxon, 200 against 200, {kind}", ours, "R coin", theirs)
    yield _beside_scipy("Exact Kendall, n = 1,000", 1000, npc.kendall, exact_tau)
    yield _beside_scipy("Theil's slope with interval, n = 5,000", 5000, npc.theil_ci, stats.theilslopes)
    yield _beside_scipy("Tau of a million pairs", 1_000_000, npc.kendall_tau, stats.kendalltau)
    ours = median_of(5, npc.kruskal, lambda: [untied((6, 3))])
    theirs = _in_r("kSamples", _K_SAMPLES, list(untied((3, 6))))
    yield _row("Exact Kruskal-Wallis, 3 groups of 6", ours, "R kSamples", theirs)


def main() -> None:
    print_table(["Job", "Nonparam", "Peer", "Times faster"], _rows())


if __name__ == "__main__":
    main()
