"""What writing a result in Calc costs, in processor time: python -m benchmarks.workbook"""

import os
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import print_table, untied
from desktop.files.reading import read_table
from desktop.in_workbook.task import Task
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request
from tests.addin.commands import addin_command
from tests.addin.headless_calc import HeadlessCalc, private_environment
from tests.addin.relay import Relay

_REQUEST = Request("mann-kendall", {"y": ("Result",), "time": ("Year",)}, by=("Well", "Substance"))


def _seconds_of(calc: HeadlessCalc) -> float:
    """Of Calc and of the process that computes its formulas."""
    fields = (Path(f"/proc/{one}/stat").read_text().rpartition(")")[2].split() for one in calc.processes(""))
    return sum(int(own[11]) + int(own[12]) for own in fields) / os.sysconf("SC_CLK_TCK")


def _written(calc: HeadlessCalc, relay: Relay, folder: Path, *, is_live: bool) -> Iterator[tuple[str, str]]:
    values = iter(untied(12_000).round(3).tolist())
    series = [(f"MW-{well}", f"Substance {substance}") for well in range(100) for substance in range(10)]
    rows = [[*labels, year, next(values)] for labels in series for year in range(2010, 2022)]
    calc.do("open", "private:factory/scalc", "")
    calc.do("put", "A1", [["Well", "Substance", "Year", "Result"], *rows])
    calc.do("select", "A1")
    line = relay.line_after(lambda: calc.do("dispatch", "service:org.nonparam.Menu?analyse"))
    snapshot = line.listen()
    assert snapshot
    task = Task(snapshot, Path(tempfile.mkdtemp(dir=folder)))
    path, options = task.origin()
    outcome = perform(table := read_table(Path(path), options), _REQUEST)
    started = time.process_time()
    plan = task.plan_for(table, _REQUEST, outcome, is_live=is_live)
    planning, before = time.process_time() - started, _seconds_of(calc)
    assert line.offer(plan) is None
    calc.do("everything")
    writing, kind = _seconds_of(calc) - before, "live" if is_live else "plain"
    yield f"1,000 series of 12, {kind}", f"{planning:.1f} s to plan and draw, {writing:.1f} s to write"
    line.close()
    before = _seconds_of(calc)
    calc.do("put", "D2", [[0.5]])
    assert calc.do("act", "sheets[1].getCellRangeByName('A2').String").startswith("The data have changed")
    calc.do("act", "document.calculate()")
    yield f"A cell changes under that, {kind}", f"{_seconds_of(calc) - before:.1f} s"


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        environment, relay = private_environment(folder), Relay(folder)
        addin_command(environment, "install", "--host", "calc").check_returncode()
        relay.stand_in_for_calc(folder)
        with HeadlessCalc(environment) as calc:
            figures = [one for is_live in (True, False) for one in _written(calc, relay, folder, is_live=is_live)]
    print_table(("Job", "Time"), figures)


if __name__ == "__main__":
    main()
