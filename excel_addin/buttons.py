"""The commands of Excel's tab, and of Calc's menu and toolbar."""

import sys
from typing import NamedTuple


class Command(NamedTuple):
    name: str
    group: str
    label: str
    icon: str
    """Office's own name for it."""
    tip: str


COMMANDS = (
    Command("analyse", "Results", "Analyse", "FunctionWizard", "Analyses the selection, or the table at the cursor."),
    Command("edit", "Results", "Edit", "PropertySheet", "Reopens the analysis of this result's sheet."),
    Command("refresh", "Results", "Refresh", "Refresh", "Repeats that analysis on the data as they are now."),
    Command("nomograms", "Results", "Nomograms", "ChartInsert", "Read sample sizes, limits and power off a chart."),
    Command("functions", "Help", "Function reference", "Help", "Every function, with its arguments and an example."),
    Command(
        "doctor", "Help", "Check installation", "ErrorChecking", "Looks for the known faults, and says what to do."
    ),
)
WINDOW = "desktop.ui.compact"
"""The module of the window that the results' commands open."""


def python_command(module: str, *arguments: str) -> list[str]:
    """-E and -P keep a spreadsheet's Python settings, and the folder of a document, out of the path."""
    return [sys.executable, "-E", "-P", "-m", module, *arguments]
