"""How long opening files and saving reports take. Run: python benchmarks/files.py"""

import csv
import datetime
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import openpyxl

FULL_COLUMN = 1_048_575
# Each is timed in a fresh process, after its imports, as the app has them when a file is chosen.
TIMED = """
import sys, time
from pathlib import Path
from desktop.files.reading import read_table
from desktop.reports.workbook import open_report, write_report
path = Path(sys.argv[1])
report = path.with_name("report.xlsx")
{before}
ticks = [time.process_time()]
def tick(fraction): ticks.append(time.process_time())
start = time.perf_counter()
{work}
tick(1)
print(ticks[-1] - ticks[0], time.perf_counter() - start, max(b - a for a, b in zip(ticks, ticks[1:])))
"""
OPEN = ("", "read_table(path, progress=tick)")
SAVE = (
    "import desktop.reports.sheets.writing; table = read_table(path)",
    "write_report(report, table, [], progress=tick)",
)
REOPEN = ("", "open_report(report, tick)")


def wide_rows(count):
    """A date, a label, a whole number and seven measurements."""
    random = np.random.default_rng(1)
    yield ["Date", "Site", "Count", *(f"Value {number}" for number in range(1, 8))]
    for at, values in enumerate(random.normal(50, 10, (count, 7)).round(4).tolist()):
        yield [datetime.date(1990, 1, 1) + datetime.timedelta(at // 10), f"Site {at % 10}", at * 7 % 1000, *values]


def long_rows(count):
    yield ["Value"]
    yield from np.random.default_rng(2).normal(50, 10, (count, 1)).round(6).tolist()


def write(path, rows, *, european=False):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        book.save(path)
        return path
    with path.open("w", newline="") as file:
        if european:
            rows = ([str(cell).replace(".", ",") for cell in row] for row in rows)
        csv.writer(file, delimiter=";" if european else ",").writerows(rows)
    return path


def measure(label, path, job):
    script = TIMED.format(before=job[0], work=job[1])
    answer = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True, check=True)
    cpu, wall, gap = map(float, answer.stdout.split())
    print(f"| {label} | {cpu:.1f} s | {wall:.1f} s | {gap:.1f} s |", flush=True)


def main(folder):
    print("| Work | CPU | Clock | Longest wait for Cancel |\n| --- | --- | --- | --- |")
    wide = write(folder / "wide.csv", wide_rows(100_000))
    measure("Open 100,000 x 10, .csv", wide, OPEN)
    european = write(folder / "european.csv", wide_rows(100_000), european=True)
    measure("Open 100,000 x 10, .csv with decimal commas", european, OPEN)
    measure("Open 100,000 x 10, .xlsx", write(folder / "wide.xlsx", wide_rows(100_000)), OPEN)
    for suffix in (".csv", ".xlsx"):
        measure(f"Open a full column, {suffix}", write(folder / f"long{suffix}", long_rows(FULL_COLUMN)), OPEN)
    measure("Save a report of 100,000 x 10", wide, SAVE)
    measure("Open that report", wide, REOPEN)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
