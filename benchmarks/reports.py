"""A large site's report: 1,800 invented series of 12 values, a third of them non-detects, each with its chart."""

import resource
import tempfile
import time
from pathlib import Path

import numpy as np

from desktop.documents import write_document
from desktop.reports.pages.report import Contents
from nonparam_core.cells.table import from_columns
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request


def site() -> Contents:
    wells, substances, years = np.indices((30, 60, 12)).reshape(3, -1).tolist()
    values = np.random.default_rng(1).lognormal(0.4, 1, len(years)).round(2).tolist()
    columns = {
        "Well": [f"MW-{well + 1}" for well in wells],
        "Substance": [f"Substance {substance + 1}" for substance in substances],
        "Year": [2010 + year for year in years],
        "Result": [value if value >= 1 else "<1" for value in values],
    }
    table = from_columns(columns, "Invented wells")
    request = Request("mann-kendall", {"y": ("Result",), "time": ("Year",)}, by=("Well", "Substance"))
    return Contents(table, [(request, perform(table, request))])


if __name__ == "__main__":
    contents = site()
    with tempfile.TemporaryDirectory() as folder:
        for name in ("site.pdf", "site.docx"):
            start = time.process_time()
            write_document(Path(folder, name), contents)
            megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            print(f"{name:<12}{time.process_time() - start:6.0f} s{megabytes:8.0f} MB", flush=True)
