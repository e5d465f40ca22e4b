"""The main job, for an installed copy's own Python: main_job.py PATH-OF-THE-NONPARAM-COMMAND"""

import json
import math
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable
from importlib import resources
from pathlib import Path
from typing import Any

from excel_addin import udfs
from excel_addin.example_calls import TOLERANCE, WITH_EXAMPLES, checked_entry, example_arguments
from excel_addin.excel.server import Connection
from excel_addin.incoming import CALL_TAG, RANGE_TAG

PIGEONS = "One,Three\n1.42,3.02\n2.22,3.42\n1.68,6.43\n1.68,2.93\n2.6,2.23\n2.54,7.85\n7.8,\n2.28,\n"


def expect(held: object, what: str) -> None:
    if not held:
        raise SystemExit(f"FAILED  {what}")
    print(f"ok      {what}", flush=True)


def _packed(value: Any) -> Any:
    """As the add-in's VBA sends a whole column."""
    return (RANGE_TAG, tuple(map(tuple, value)), 1_048_576, len(value[0]), 1, 1) if isinstance(value, list) else value


def check_functions(call: Callable[..., Any], way: str) -> None:
    answers = {name: call(name, *map(_packed, example_arguments(function))) for name, function in WITH_EXAMPLES.items()}
    expect(math.isclose(answers["KENDALL_TAU"], 0.575679, abs_tol=1e-6), f"KENDALL_TAU gives 0.575679 {way}")
    wrong = {}
    for name, function in WITH_EXAMPLES.items():
        entry = checked_entry(function, answers[name])
        expected = function.expected
        are_numbers = isinstance(entry, float) and not isinstance(expected, str)
        if not (math.isclose(float(entry), float(expected), rel_tol=TOLERANCE) if are_numbers else entry == expected):
            wrong[name] = answers[name]
    expect(not wrong, f"all {len(WITH_EXAMPLES)} functions give their examples' values {wrong or way}")
    reason = call("NONPARAM_WHY", (CALL_TAG, "TOLERANCE_N", (95.0, 0.95, None)))
    expect(call("TOLERANCE_N", 95.0, 0.95) == "#VALUE!" and "write 0.95" in reason, "an error has its reason")


def check_commands(command: str, data: Path) -> None:
    def nonparam(*words: str | Path) -> bytes:
        return subprocess.run([command, *words], stdout=subprocess.PIPE, check=True).stdout

    report, chart = data.with_name("report.xlsx"), data.with_name("chart.pdf")
    answer = json.loads(nonparam("run", "wilcoxon", data, "--x", "One", "--y", "Three", "--json", "--report", report))
    expect(math.isclose(answer["pvalue"], 11 / 273), "nonparam run wilcoxon gives p = 11/273")
    filtered = nonparam("run", "quantile", data, "--x", "One", "--where", "One>2", "--json")
    expect(json.loads(filtered)["ledger"]["used"] == 5, "a > in an argument reaches the program")
    with zipfile.ZipFile(report) as workbook:
        expect(any("media/" in name for name in workbook.namelist()), "its report has a chart")
    nonparam("run", "wilcoxon", data, "--x", "One", "--y", "Three", "--report", printed := data.with_suffix(".pdf"))
    expect(printed.read_bytes().startswith(b"%PDF"), "a report is printed")
    nonparam("run", "wilcoxon", data, "--x", "One", "--y", "Three", "--report", word := data.with_suffix(".docx"))
    expect(word.read_bytes().startswith(b"PK"), "a Word document is written")
    nonparam("nomogram", "tolerance", "--out", chart)
    expect(chart.read_bytes().startswith(b"%PDF"), "a nomogram is drawn")
    nonparam("addin", "build", "--out", data.parent)
    expect(len(list(data.parent.glob("Nonparam*"))) == 6, "both add-ins, their examples and templates are built")


def check_app(data: str) -> None:
    """Starts the app as the ribbon does, and closes it once its title names the data."""
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from desktop.cli import main

    application, timer = QApplication([]), QTimer()

    def close_once_loaded() -> None:
        if any(Path(data).stem in widget.windowTitle() for widget in application.topLevelWidgets()):
            application.exit(0)

    timer.timeout.connect(close_once_loaded)
    timer.start(200)
    QTimer.singleShot(180_000, lambda: application.exit(1))
    expect(main(["--page", "wizard", data]) == 0, "the app opens the data in its window")
    expect((resources.files("desktop") / "help" / "excel.md").is_file(), "the help is inside the package")


def main(command: str, folder: Path) -> None:
    expect(Path(udfs.__file__).is_relative_to(sys.prefix), "this is an installed copy, not the checkout")
    data = folder / "pigeons.csv"
    data.write_text(PIGEONS)
    check_commands(command, data)
    if sys.platform == "win32":
        server = Connection()
        check_functions(server.call, "through xlwings' DLL and COM server")
        cells = (("x",), (1.0,), (2.0,))
        selection = ((1, 1, cells, cells),)
        check_app(server.call("save_selection", "Data", selection, module="excel_addin.excel.handover"))
    else:
        check_functions(lambda name, *values: getattr(udfs, name)(*values), "from Python")
        check_app(str(data))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(scratch))
