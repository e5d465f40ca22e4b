"""How often each check warns, with and without its flaw: python -m benchmarks.checks [RUNS [ANALYSIS ...]]"""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from benchmarks.flaws import TRIALS, Maker, Trial
from benchmarks.measuring import print_table
from nonparam_core import catalog
from nonparam_core.errors import NonparamError
from nonparam_core.methods.agreement.comparison import MethodComparison
from nonparam_core.methods.common.results import Result, TestResult
from nonparam_core.requests.outcome import started

ANY = "any"


def _claims(result: Result) -> bool:
    if isinstance(result, MethodComparison):
        return not result.slope_interval.low <= 1 <= result.slope_interval.high or not (
            result.intercept_interval.low <= 0 <= result.intercept_interval.high
        )
    return isinstance(result, TestResult) and result.pvalue <= 0.05


def warning_rates(analysis: str, make: Maker, runs: int, *, if_claimed: bool = False) -> tuple[Counter[str], float]:
    """The percentage of runs with each warning, and with any; and the share of the runs that counted."""
    generator, found, counted = np.random.default_rng(23), Counter[str](), 0
    for _ in range(runs):
        with suppress(NonparamError):
            outcome = started(catalog.find(analysis), make(generator))
            if not if_claimed or _claims(outcome.result):
                titles = {check.title for check in outcome.warnings}
                found.update({*titles, ANY} if titles else ())
                counted += 1
    return Counter({title: round(100 * count / counted) for title, count in found.items()}), counted / runs


def _rows(trial: Trial, runs: int) -> Iterator[list[str]]:
    clean, _ = warning_rates(trial.analysis, trial.clean, runs)
    yield [f"**{catalog.find(trial.analysis).title}**: {trial.words}", f"**{clean[ANY]}%**", "", ""]
    for flaw in trial.flaws:
        caught, share = warning_rates(trial.analysis, flaw.make, runs, if_claimed=flaw.if_claimed)
        among = f" of the {share:.0%} false findings" if flaw.if_claimed else ""
        yield [flaw.check, f"{clean[flaw.check]}%", flaw.words, f"{caught[flaw.check]}%{among}"]


def main() -> None:
    runs, names = int(sys.argv[1]) if sys.argv[1:] else 300, sys.argv[2:]
    trials = [trial for trial in TRIALS if not names or trial.analysis in names]
    rows = (row for trial in trials for row in _rows(trial, runs // trial.cost))
    print_table(["Clean data, and each check", "Warned", "Flaw", "Caught"], rows)


if __name__ == "__main__":
    main()
