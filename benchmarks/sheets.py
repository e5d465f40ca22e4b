"""What formulas cost: python -m benchmarks.sheets"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.measuring import TIES, print_table, untied
from excel_addin import udfs
from excel_addin.calc import setup
from excel_addin.incoming import RANGE_TAG
from nonparam_core.cells.ranges import MAX_ROWS
from tests.addin.commands import addin_command
from tests.addin.headless_calc import HeadlessCalc, private_environment

Figure = tuple[str, str]
"""The job, and what it took."""
_SAMPLES = "[1.1, 2.3, 4.5, 0.2, 3.3], [3.1, 5.2, 6.4, 4.4]"


def _packed(values: Any, height: int | None = None) -> tuple[Any, ...]:
    """A column as the add-in's VBA sends it."""
    return (RANGE_TAG, tuple((value,) for value in values.tolist()), height or len(values), 1, 1, 1)


def _seconds(function: Callable[..., Any], *calls: tuple[Any, ...]) -> float:
    started = time.process_time()
    answers = [function(*given) for given in calls]
    assert all(isinstance(answer, float) for answer in answers), answers[0]
    return time.process_time() - started


def from_python() -> Iterator[Figure]:
    udfs.WILCOXON_P([1, 2, 4], [3, 5, 6])  # imports are the last figure's business
    for kind, make in TIES.items():
        seconds = _seconds(udfs.WILCOXON_P, *((_packed(make(20)), _packed(make(20))) for _ in range(1000)))
        yield f"1,000 `WILCOXON_P` cells of 20 against 20, {kind}", f"{seconds:.2f} s"
    x, y = untied((2, MAX_ROWS)).round(6)
    seconds = _seconds(udfs.KENDALL_TAU, (_packed(x[:1000], MAX_ROWS), _packed(y[:1000], MAX_ROWS)))
    yield "`KENDALL_TAU(A:A,B:B)` on 1,000 rows", f"{seconds * 1000:.0f} ms"
    untrimmed = tuple(_packed(values[:1000])[1] + ((None,),) * (MAX_ROWS - 1000) for values in (x, y))
    yield "The same untrimmed, from the stock xlwings add-in", f"{_seconds(udfs.KENDALL_TAU, untrimmed):.2f} s"
    labels, times = np.divmod(np.arange(40_000.0), 40)
    columns, started = (
        [_packed(column, MAX_ROWS) for column in (labels, x[:40_000].round(2), times)],
        time.process_time(),
    )
    assert len(udfs.NONPARAM_BY("MANN_KENDALL_TEST", *columns)) == 1_001
    yield "`NONPARAM_BY` with `MANN_KENDALL_TEST`, 1,000 series of 40", f"{time.process_time() - started:.1f} s"
    full = (_packed(x), _packed(y))
    for name in ("WILCOXON_P", "KENDALL_P"):
        yield f"`{name}` on two full columns", f"{_seconds(getattr(udfs, name), full):.1f} s"


def _fresh(code: str) -> float:
    """The shortest of five runs. -E lets Python keep its bytecode, as it does for a user."""
    times = []
    for _ in range(5):
        started = time.perf_counter()
        subprocess.run([sys.executable, "-E", "-c", code], check=True)
        times.append(time.perf_counter() - started)
    return min(times)


def from_a_fresh_process() -> Iterator[Figure]:
    ours = _fresh(f"from excel_addin import udfs; assert udfs.WILCOXON_P({_SAMPLES}) < 1")
    theirs = _fresh(f"from scipy import stats; stats.mannwhitneyu({_SAMPLES})")
    yield "Fresh process to the first `WILCOXON_P`", f"{ours:.2f} s, {theirs / ours:.1f} times scipy's speed"


def _recalculation(calc: HeadlessCalc, rows: int, formulas: list[str]) -> float:
    calc.do("open")
    calc.do("put", "A1", untied((rows, 2)).tolist())
    calc.do("put", "D1", [[formula] for formula in formulas])
    assert isinstance(calc.value("D1"), float)
    calc.do("act", "document.enableAutomaticCalculation(False)")
    times = []
    for value in untied(5).tolist():
        calc.do("put", "A1", [[value]])  # or the answer would only be remembered
        times.append(calc.do("recalculate"))
    return statistics.median(times)


def in_calc() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        environment = private_environment(Path(folder))
        addin_command(environment, "install", "--host", "calc").check_returncode()
        with HeadlessCalc(environment) as calc:
            for formula in ("KENDALL_TAU(A:A;B:B)", "SIGN_P(A1:A1000;B1:B1000)", "SIGN_P(A:A;B:B)"):
                seconds = _recalculation(calc, 1000, [f"={formula}"])
                yield f"In Calc: `{formula}` on 1,000 rows", f"{seconds * 1000:.0f} ms"
            cells = [f"=WILCOXON_P(A{top}:A{top + 19};B{top}:B{top + 19})" for top in range(1, 1001)]
            seconds = _recalculation(calc, 1020, cells)
            yield "In Calc: 1,000 `WILCOXON_P` cells of 20 against 20", f"{seconds:.1f} s"


def main() -> None:
    parts = (from_python, from_a_fresh_process, *([in_calc] if setup.extension_manager() else []))
    print_table(("Job", "Time"), (figure for part in parts for figure in part()))


if __name__ == "__main__":
    main()
