"""Doctor's check that every compiled library loads. Some are first needed long after the start."""

import importlib
from collections.abc import Iterator

import numpy as np

from excel_addin.findings import Finding, fine, problem
from excel_addin.starting import advice

_NEEDED_FOR = {
    "scipy": ("many functions", ("scipy.special", "scipy.optimize", "scipy.stats")),
    "matplotlib": ("charts and reports", ("matplotlib.figure", "matplotlib.backends.backend_agg", "PIL.Image")),
    "Qt": ("the app", ("PySide6.QtWidgets", "PySide6.QtSvg")),
    "python-docx": ("Word documents", ("docx", "lxml.etree")),
    "calamine": ("reading workbooks", ("python_calamine",)),
}


def examine() -> Iterator[Finding]:
    sound = [np.__name__]  # without it, this module does not load, and the start says so
    for name, (purpose, modules) in _NEEDED_FOR.items():
        try:
            for module in modules:
                importlib.import_module(module)
            sound.append(name)
        except (ImportError, OSError) as error:
            yield problem(f"{name}, which is needed for {purpose}, cannot be loaded: {error}", advice())
    yield fine(f"These libraries load: {', '.join(sound)}.")
