"""Lots and flows: python -m benchmarks.lots [speed | levels | promises | drift [RUNS]]"""

import itertools
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from functools import partial
from io import StringIO
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats

import nonparam_core as npc
from benchmarks.measuring import measure, print_table
from desktop.cli import main as command_line
from nonparam_core.arrays import Floats
from nonparam_core.catalog import find
from nonparam_core.requests.outcome import run

_SEVEN_Q_TEN = "--window 7 --per year --take min --year-start 4 --period 10 --model lp3 --tail lower"


def daily_flows(generator: np.random.Generator, days: int) -> Floats:
    """Seasons, and wet and dry spells that last for weeks."""
    spells = np.convolve(generator.normal(size=days + 59), np.exp(-np.arange(60) / 15) / 4, "valid")
    return np.asarray(np.exp(2 + np.cos(2 * np.pi * (np.arange(days) - 60) / 365.25) + spells).round(2))


def _run(line: str) -> None:
    with redirect_stdout(StringIO()):
        assert not command_line(["run", *line.split()])


def _write_stations(folder: Path) -> None:
    generator, dates = (
        np.random.default_rng(0),
        np.arange("1970-01-01", "2020-01-01", dtype="datetime64[D]").astype(str),
    )
    flows = [daily_flows(generator, len(dates)).tolist() for _ in range(100)]
    with (folder / "one.csv").open("w") as one, (folder / "wide.csv").open("w") as wide:
        one.writelines(["Date,Flow\n", *(f"{date},{flow}\n" for date, flow in zip(dates, flows[0], strict=True))])
        wide.write(",".join(["Date", *(f"Gauge {at}" for at in range(100))]) + "\n")
        wide.writelines(",".join(map(str, row)) + "\n" for row in zip(dates, *flows, strict=True))
    with (folder / "long.csv").open("w") as long:
        long.write("Station,Date,Flow\n")
        for at, own in enumerate(flows):
            long.writelines(f"G{at},{date},{flow}\n" for date, flow in zip(dates, own, strict=True))


def speed(_: int) -> None:
    generator = np.random.default_rng(0)
    lot, floods = generator.normal(size=1_000), generator.lognormal(size=50)
    limits = {"lower_spec": -3, "upper_spec": 3}
    with tempfile.TemporaryDirectory() as folder:
        measure(_write_stations, Path(folder))
        jobs: dict[str, Callable[[], Any]] = {
            "Capability of 1,000 values": partial(run, find("capability"), {"x": lot, **limits}),
            "A plan with its operating curve": partial(run, find("lot-plan"), {"coverage": 0.99, "confidence": 0.95}),
            "Log-Pearson III, 50 years": partial(
                run, find("return-level"), {"x": floods, "period": 100, "model": "lp3"}
            ),
            "7Q10 from a file of 50 years of days": partial(
                _run, f"return-level {folder}/one.csv --x Flow {_SEVEN_Q_TEN}"
            ),
            "The same for 100 stations, a column each": partial(
                _run, f"return-level {folder}/wide.csv --each B:CW {_SEVEN_Q_TEN}"
            ),
            "The same, all in one column of 1.8 million rows": partial(
                _run, f"return-level {folder}/long.csv --x Flow --by Station {_SEVEN_Q_TEN}"
            ),
        }
        found = ((name, measure(job)) for name, job in jobs.items())
        print_table(["Job", "Time", "Memory"], ([name, one.time, f"{one.megabytes:.0f} MB"] for name, one in found))


def level_misses(model: str, n: int, skew: float, dry: float, tail: str, period: float, runs: int) -> Floats:
    """How often the 95% interval lies wholly above the true level, and how often wholly below it."""
    generator, logarithms = (
        np.random.default_rng([n, round(100 * dry), round(10 * skew) + 50]),
        stats.pearson3(skew, 0, 0.5),
    )
    below = 1 / period if tail == "lower" else 1 - 1 / period
    truth = np.exp(logarithms.ppf((below - dry) / (1 - dry))) if below > dry else 0
    samples = np.exp(logarithms.rvs((runs, n), generator)) * (generator.random((runs, n)) >= dry)
    found = [npc.return_level_ci(one, period, model, tail=tail) for one in samples if np.count_nonzero(one) >= 5]
    return np.asarray(np.mean([(one.low > truth, one.high < truth) for one in found], axis=0))


def levels(runs: int) -> None:
    """The worst of the 10-year low flow and the 100-year flood, and for log-Pearson III of the skews -1, 0 and 1."""

    def worst(model: str, n: int, dry: float) -> str:
        settings = itertools.product((-1, 0, 1) if model == "lp3" else (0,), (("lower", 10), ("upper", 100)))
        too_high, too_low = np.max(
            [level_misses(model, n, skew, dry, *asked, runs) for skew, asked in settings], axis=0
        )
        return f"{too_high:.1%} / {too_low:.1%}"

    sizes, cases = (15, 30, 60), itertools.product(("lp3", "lognormal"), (0, 0.05, 0.1, 0.25))
    rows = ([model, f"{dry:.0%}", *(worst(model, n, dry) for n in sizes)] for model, dry in cases)
    print_table(["Model", "Dry years", *(f"{n} years: too high / too low" for n in sizes)], rows)


def _promise_rows(runs: int) -> Iterator[list[str]]:
    generator, skewed = np.random.default_rng(0), stats.lognorm(1)
    low, high = skewed.ppf([0.01, 0.96])  # so 5% are outside

    def share(happens: Callable[[Floats], Any], n: int) -> str:
        return f"{np.mean([happens(one) for one in skewed.rvs((runs, n), generator)]):.1%}"

    def meets(values: Floats) -> bool:
        lot = npc.tolerance_limits(values, 0.95, 0.95, lower_spec=low, upper_spec=high).lot
        return lot is not None and lot.verdict == "meets"

    def falls_short(values: Floats) -> bool:
        return bool(npc.tolerance_limits(values, 0.95, 0.95, side="upper", model="lognormal").high < skewed.ppf(0.95))

    yield ["59 items accept a lot with 5% outside", share(meets, 59)]
    yield [
        "The bound from 200 items is under the true 5%",
        share(lambda x: npc.capability(x, low, high).bound < 0.05, 200),
    ]
    yield ["A lognormal 95/95 limit from 12 values covers less", share(falls_short, 12)]


def promises(runs: int) -> None:
    print_table(["At most 5% by its promise", "Simulated"], _promise_rows(runs))


def drift_warnings(n: int, rise: float, runs: int, *, is_sorted: bool = False) -> float:
    """The share of lots that get the warning, where the mean rises by so many standard deviations in all."""
    lots = np.random.default_rng(n).normal(np.linspace(0, rise, n), size=(runs, n)).round(1)
    outcomes = (run(find("capability"), {"x": np.sort(lot) if is_sorted else lot, "upper_spec": 9}) for lot in lots)
    return float(np.mean([any(check.title == "Stability" for check in one.warnings) for one in outcomes]))


def drift(runs: int) -> None:
    cases = {"Stable": (0, False), "Sorted by size": (0, True), "Rising by 1 sd": (1, False), "By 2 sd": (2, False)}
    rows = (
        [name, *(f"{drift_warnings(n, rise, runs, is_sorted=is_sorted):.1%}" for n in (30, 59, 200))]
        for name, (rise, is_sorted) in cases.items()
    )
    print_table(["Lots with a warning of drift", "30 items", "59", "200"], rows)


def main(wanted: str = "", runs: str = "1000") -> None:
    for part in (speed, levels, promises, drift):
        if wanted in part.__name__:
            part(int(runs))


if __name__ == "__main__":
    main(*sys.argv[1:])
