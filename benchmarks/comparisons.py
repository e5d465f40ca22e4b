"""Fisher's test beside R's fisher.test, and the speed and coverage of Passing-Bablok."""

import shutil
import subprocess
import time
import tracemalloc

import numpy as np

import nonparam_core as npc
from benchmarks.measuring import print_table

TABLES = (
    *((2, 3, total) for total in (30, 3000, 100_000)),
    *((2, 5, total) for total in (100, 500)),
    (2, 10, 100),
    (2, 15, 150),
    *((3, 3, total) for total in (30, 100, 300, 600)),
    *((3, 5, total) for total in (60, 120, 200)),
    *((4, 4, total) for total in (40, 70, 100)),
    *((5, 5, total) for total in (30, 50, 70)),
    (6, 6, 36),
    (8, 8, 30),
    (10, 10, 25),
)
# Gives the p-value and the seconds of one call, or NaN where the default workspace is too small.
R_FISHER = """
for (line in readLines("stdin")) {
  cells <- scan(text = line, quiet = TRUE); x <- matrix(cells[-1], cells[1], byrow = TRUE)
  start <- proc.time()[[1]]; calls <- 0
  repeat {
    p <- tryCatch(fisher.test(x)$p.value, error = function(e) NaN); calls <- calls + 1
    if (proc.time()[[1]] - start > 0.1) break
  }
  cat(format(p, digits = 15), (proc.time()[[1]] - start) / calls, "\\n")
}
"""


def table_of(rows, columns, total, random):
    """With uneven margins, and an association that is about significant."""
    while True:
        shares = np.outer(random.uniform(1, 2, rows), random.uniform(1, 2, columns))
        shares *= np.exp(random.normal(0, np.sqrt(0.8 * rows * columns / total), shares.shape))
        counts = random.multinomial(total, (shares / shares.sum()).ravel()).reshape(shares.shape)
        if counts.sum(axis=0).all() and counts.sum(axis=1).all():
            return counts


def in_r(tables):
    if not shutil.which("Rscript"):
        return [(np.nan, np.nan)] * len(tables)
    lines = "".join(f"{len(table)} {' '.join(map(str, table.ravel()))}\n" for table in tables)
    answer = subprocess.run(["Rscript", "-e", R_FISHER], input=lines, capture_output=True, text=True, check=True)
    return [tuple(map(float, line.split())) for line in answer.stdout.splitlines()]


def timed(job):
    start, calls = time.process_time(), 0
    while not calls or time.process_time() - start < 0.1:
        result, calls = job(), calls + 1
    return result, (time.process_time() - start) / calls


def fisher_rows():
    random = np.random.default_rng(1)
    tables = [table_of(*shape, random) for shape in TABLES]
    for (rows, columns, total), table, (p, seconds) in zip(TABLES, tables, in_r(tables), strict=True):
        result, own = timed(lambda table=table: npc.fisher_exact(table, layout="counts"))
        in_time = "fails" if np.isnan(p) else f"{seconds * 1000:,.1f} ms"
        apart = "" if np.isnan(p) else f"{abs(result.pvalue / p - 1):.0e}"
        yield f"{rows} x {columns}", f"{total:,}", result.p.basis, f"{own * 1000:,.1f} ms", in_time, apart


def pairs(n, random, *, proportional=True):
    """The true slope is 1.05 and the true intercept 0."""
    truth = np.exp(random.uniform(0, 3, n))
    x, y = (truth + random.normal(0, 0.05 * truth if proportional else 0.3, n) for _ in range(2))
    return (1.05 * y).round(3), x.round(3)


def line_rows():
    for n in (10_000, 100_000):
        y, x = pairs(n, np.random.default_rng(2))
        _, seconds = timed(lambda y=y, x=x: npc.passing_bablok(y, x).rows)
        tracemalloc.start()
        _ = npc.passing_bablok(y, x).rows
        yield f"{n:,}", f"{seconds:.2f} s", f"{tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB"
        tracemalloc.stop()


def coverage_rows(runs=1000):
    levels, random = (1.5, 5, 15), np.random.default_rng(3)
    for n in (20, 40, 100):
        for proportional in (True, False):
            hits = np.zeros(8)
            for _ in range(runs):
                result = npc.method_comparison(*pairs(n, random, proportional=proportional), levels=levels)
                intervals = [*result.rows, *result.cautious_rows, *(bias.interval for bias in result.biases)]
                truths = [1.05, 0, 1.05, 0, *(0.05 * level for level in levels)]
                held = [one.low <= truth <= one.high for one, truth in zip(intervals, truths, strict=True)]
                hits += [*held, result.linearity_pvalue <= 0.05]
            yield str(n), "5%" if proportional else "constant", *(f"{hit / runs:.1%}" for hit in hits)


if __name__ == "__main__":
    print_table(("Table", "Total", "p-value", "Nonparam", "R", "Relative difference"), fisher_rows())
    print()
    print_table(("Pairs", "Both intervals", "Memory"), line_rows())
    print()
    headings = (
        "Pairs",
        "Error",
        "Slope",
        "Intercept",
        "Safer slope",
        "Safer intercept",
        "Bias at 1.5",
        "at 5",
        "at 15",
        "False bends",
    )
    print_table(headings, coverage_rows())
