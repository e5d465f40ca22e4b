"""Whole tables of trends: python -m benchmarks.series"""

import contextlib
import datetime
import io
import tempfile
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

import nonparam_core as npc
from benchmarks.measuring import measure, print_table
from desktop.cli import main as command

_DATES = [datetime.date(2010, 1, 15) + datetime.timedelta(91 * at) for at in range(40)]


def _cells(generator: np.random.Generator, n: int, *, limits: bool) -> list[float | str]:
    """Lognormal values to two decimals, with a trend of their own, under three detection limits."""
    values = generator.lognormal(1 + generator.normal() * 0.4 * np.arange(n) / n, 0.6).round(2).tolist()
    pairs = zip(values, generator.integers(1, 4, n).tolist(), strict=True)
    return [f"<{limit}" if limits and value < limit else value for value, limit in pairs]


def _export(folder: Path, count: int, *, limits: bool = False) -> str:
    generator, path = np.random.default_rng(count), folder / f"{count}{' with limits' * limits}.csv"
    with path.open("w") as file:
        file.write("Well,Date,Result\n")
        for well in range(count):
            cells = zip(_DATES, _cells(generator, 40, limits=limits), strict=True)
            file.writelines(f"W{well},{date},{cell}\n" for date, cell in cells)
    return str(path)


def _ours(path: str) -> None:
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        if command(["run", "mann-kendall", path, "--y", "Result", "--time", "Date", "--by", "Well", "--csv"]):
            raise RuntimeError("The table was refused, so there is nothing to time.")


def _theirs(path: str, pandas: Any, peer: Any) -> None:
    wells = pandas.read_csv(path, parse_dates=["Date"]).groupby("Well", sort=False)["Result"]
    pandas.DataFrame([(well, *peer.original_test(values.to_numpy())) for well, values in wells]).to_csv()


def _speeds(folder: Path) -> Iterator[list[str]]:
    _ours(_export(folder, 2))  # loads the modules
    generator = np.random.default_rng(1)
    jobs: list[tuple[Any, ...]] = [
        *(
            (f"{count:,} series of 40, from CSV to the table", _ours, _export(folder, count))
            for count in (1_000, 10_000)
        ),
        *(
            (f"{count:,} series of 40 with three limits, likewise", _ours, _export(folder, count, limits=True))
            for count in (2_000, 10_000)
        ),
        (
            "One series of 5,000 with three limits, slope and interval",
            lambda y: npc.mann_kendall(y).interval,
            _cells(generator, 5_000, limits=True),
        ),
    ]
    for name, job, *data in jobs:
        found = measure(job, *data)
        yield [name, found.time, f"{found.megabytes:.0f} MB"]
    with contextlib.suppress(ImportError):
        found = measure(_theirs, _export(folder, 10_000), import_module("pandas"), import_module("pymannkendall"))
        yield ["10,000 series of 40 by pandas and pyMannKendall", found.time, f"{found.megabytes:.0f} MB"]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        print_table(["Job", "Time", "Peak memory"], _speeds(Path(folder)))


if __name__ == "__main__":
    main()
