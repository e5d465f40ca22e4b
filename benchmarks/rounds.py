"""A site of 2,000 series with duplicates and non-detects, from its table to the grid: python -m benchmarks.rounds"""

import datetime
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.measuring import measure, print_table
from desktop.document.state import State, compute
from nonparam_core.cells.table import Table, from_columns
from nonparam_core.meaning.standards import Standard
from nonparam_core.requests.grades import grid_of
from nonparam_core.requests.newer import with_round
from nonparam_core.requests.request import Request
from nonparam_core.requests.series import Outcomes

WELLS, SUBSTANCES, ROUNDS = 50, 40, 20


def _site(rounds: range) -> Table:
    """Quarterly lognormal results, a third of them under one of two limits. One sample in ten has a duplicate."""
    generator, rows = np.random.default_rng(rounds.start), []
    for at in rounds:
        day, limit = datetime.date(2019, 2, 1) + datetime.timedelta(91 * at), 2 if at < ROUNDS / 2 else 1.5
        for well in range(WELLS):
            for kind in ("Normal", "Duplicate")[: 1 + (generator.random() < 0.1)]:
                for substance, value in enumerate(generator.lognormal(0.8, 0.6, SUBSTANCES).round(2).tolist()):
                    result = f"<{limit}" if value < limit else value
                    rows.append((f"MW-{well + 1}", f"Substance {substance + 1}", day, kind, result, "ug/L"))
    headings = ("Well", "Substance", "Date", "Sample type", "Result", "Unit")
    return from_columns(dict(zip(headings, map(list, zip(*rows, strict=True)), strict=True)))


def _requests() -> dict[str, Request]:
    standards = tuple(Standard(f"Substance {at + 1}", 0.008, unit="mg/L") for at in range(SUBSTANCES))
    each = Request("standards", {"x": ("Result",), "time": ("Date",)}, by=("Well", "Substance"), duplicates="max")
    wells = Request("background", {"x": ("Result",), "wells": ("Well",), "time": ("Date",)}, by=("Substance",))
    return {
        "Against standards": replace(each, standards=standards),
        "Against five background wells": replace(
            wells, options={"background": [f"MW-{at}" for at in range(1, 6)], "plan": "1-of-2"}
        ),
        "Each well against its own past": replace(
            wells, options={"until": 2021, "plan": "1-of-2", "model": "lognormal"}
        ),
        "Trends": replace(each, analysis="mann-kendall", columns={"y": ("Result",), "time": ("Date",)}),
    }


def _grid(state: State, request: Request) -> None:
    outcome = compute(state, request)
    if not isinstance(outcome, Outcomes) or grid_of(outcome) is None:
        raise RuntimeError("There is no grid, so there is nothing to time.")


def _with_a_round(earlier: Table, latest: Table, request: Request) -> None:
    added = with_round(earlier, latest, [request])
    _grid(State(added.table, earlier=earlier, added=added), request)


def _rows() -> Iterator[list[str]]:
    whole, earlier, latest = _site(range(ROUNDS)), _site(range(ROUNDS - 1)), _site(range(ROUNDS - 1, ROUNDS))
    for name, request in _requests().items():
        first, again = measure(_grid, State(whole), request), measure(_with_a_round, earlier, latest, request)
        yield [name, first.time, again.time, f"{max(first.megabytes, again.megabytes):.0f} MB"]


if __name__ == "__main__":
    print_table(["Grid", "From the table", "Adding a round", "Peak memory"], _rows())
