"""Designed experiments, beside R's coin where it is installed: python -m benchmarks.experiments"""

import math
import shutil
import subprocess
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import scipy.special  # noqa: F401  # loaded beforehand, as R's package is

import nonparam_core as npc
from benchmarks.measuring import Measured, five_points, measure, median_of, one_decimal, print_table, untied
from nonparam_core.catalog import ANALYSES
from nonparam_core.requests.outcome import run

_PATIENCE = 30
# coin counts exactly within blocks only for whole scores, so it gets the weights that Nonparam uses.
_STRATIFIED = (
    "s <- ave(d$V1, d$V3, FUN = function(v) round(2 * {multiple} * rank(v) / (length(v) + 1)));"
    "pvalue(independence_test(s ~ factor(V2) | factor(V3), d, distribution = 'exact'))"
)
_LOG_RANK = "pvalue(logrank_test(Surv(V1, V2) ~ factor(V3), d, distribution = 'exact'))"


def _in_coin(call: str, columns: list[Any]) -> tuple[Measured, float] | str:
    """The processor time of the call alone, and its p-value; or why there is none."""
    if not shutil.which("Rscript"):
        return "not installed"
    script = (
        "suppressMessages(library(coin)); d <- read.table('stdin');"
        f"t <- system.time(p <- {{{call}}}); cat(sum(t[1:2]), format(p, digits = 15))"
    )
    rows = "\n".join(" ".join(map(str, row)) for row in np.column_stack(columns).tolist())
    try:
        done = subprocess.run(
            ["Rscript", "-e", script], input=rows, text=True, capture_output=True, check=True, timeout=_PATIENCE
        )
    except subprocess.TimeoutExpired:
        return f"over {_PATIENCE} s"
    except subprocess.CalledProcessError:
        return "fails"
    seconds, pvalue = map(float, done.stdout.split())
    return Measured(seconds, 0, ""), pvalue


def _beside_coin(name: str, test: Callable[..., Any], call: str, columns: list[Any]) -> list[str]:
    ours, theirs = median_of(5, test, lambda: columns), _in_coin(call, columns)
    if isinstance(theirs, str):
        return [name, ours.method, ours.time, theirs, "", ""]
    agrees = "yes" if math.isclose(test(*columns).pvalue, theirs[1], rel_tol=1e-6) else "no"
    return [name, ours.method, ours.time, theirs[0].time, f"{theirs[0].seconds / ours.seconds:,.1f}", agrees]


def _exact_tests() -> Iterator[list[str]]:
    generator = np.random.default_rng(1)
    for sizes in ([10] * 5, [50] * 4, [8, 9, 10, 11], [20, 23, 31], [20] * 30):
        strata = np.repeat(range(len(sizes)), sizes)
        columns = [generator.normal(size=len(strata)).round(1), np.arange(len(strata)) % 2, strata]
        call = _STRATIFIED.format(multiple=math.lcm(*(size + 1 for size in sizes)))
        name = f"{len(sizes)} strata of {sizes[0]}" if len(set(sizes)) == 1 else f"Strata of {str(sizes)[1:-1]}"
        yield _beside_coin(name, npc.stratified, call, columns)
    for size in (10, 15, 18, 20):
        times, events = generator.exponential(size=2 * size), (generator.random(2 * size) < 0.9).astype(int)
        columns = [times, events, np.arange(2 * size) % 2]
        yield _beside_coin(f"Log-rank, {size} against {size}", partial(npc.logrank, method="exact"), _LOG_RANK, columns)


def _whole(name: str, given: dict[str, Any]) -> Any:
    """With the sentence, the checks and all tables."""
    return run(ANALYSES[name], given)


def _usual_sizes() -> Iterator[list[str]]:
    rows, (subjects, visits) = np.arange(200), np.indices((48, 12)).reshape(2, -1)
    jobs: dict[str, tuple[str, dict[str, Any]]] = {
        "2 x 4 factors, 25 in each": ("factorial", {"values": untied(200), "a": rows % 2, "b": rows // 50}),
        "4 groups of 12, at 12 times": (
            "factorial",
            {"values": one_decimal(576), "a": subjects % 4, "b": visits, "subjects": subjects},
        ),
        "Mantel-Haenszel, 10 strata of 20": (
            "mantel-haenszel",
            {"outcome": untied(200) > 0, "groups": rows % 2, "strata": rows // 20},
        ),
        "Log-rank, 4 groups of 50": ("log-rank", {"time": abs(untied(200)), "event": rows % 5 > 0, "groups": rows % 4}),
        "Kendall, 50 columns of 1,000": ("correlations", {"table": one_decimal((1000, 50))}),
        "Spearman, 50 columns of 1,000": ("correlations", {"table": untied((1000, 50)), "kind": "spearman"}),
        "20 items, 2 groups of 100": ("questionnaire", {"items": five_points((200, 20)) + 3, "groups": rows % 2}),
        "ROC, 1,000 subjects": ("roc", {"values": untied(1000), "outcome": untied(1000) > 0}),
        "Pairs for a shift of 0.2": ("signed-rank-n", {"shift": 0.2}),
        "Groups for 45% against 50%": ("fisher-n", {"p1": 0.45, "p2": 0.5}),
    }
    for title, job in jobs.items():
        measured = measure(_whole, *job)
        yield [title, measured.time, f"{measured.megabytes:.0f} MB"]


if __name__ == "__main__":
    print_table(["Job", "p-value", "Nonparam", "R coin", "Times faster", "Same p"], _exact_tests())
    print()
    print_table(["Whole result", "Time", "Memory"], _usual_sizes())
