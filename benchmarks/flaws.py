"""Seeded data for the checks: clean, and with each flaw that a check is there to catch."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from nonparam_core.arrays import Floats
from nonparam_core.cells.ranges import Cells

Generator = np.random.Generator
Given = dict[str, Any]
Maker = Callable[[Generator], Given]


class Flaw(NamedTuple):
    check: str
    words: str
    make: Maker
    if_claimed: bool = False
    """Whether only the runs count in which the flaw made a false finding."""


class Trial(NamedTuple):
    analysis: str
    words: str
    clean: Maker
    flaws: tuple[Flaw, ...] = ()
    cost: int = 1
    """It gets so many times fewer runs."""


def hidden(values: Floats, limits: Any) -> list[float | str]:
    pairs = zip(values.tolist(), np.broadcast_to(limits, values.shape).tolist(), strict=True)
    return [f"<{limit:g}" if value < limit else value for value, limit in pairs]


def following(g: Generator, n: int, correlation: float) -> Floats:
    values = g.normal(size=n + 30)
    for at in range(1, len(values)):
        values[at] += correlation * values[at - 1]
    return values[30:]


def series(g: Generator, slope: float = 0, correlation: float = 0, limits: Any = None, step: float = 0) -> Given:
    """With limits, about 40% are non-detects."""
    values = np.exp(following(g, 30, correlation) + slope * (np.arange(30) - 15) + step * (np.arange(30) > 14))
    return {"y": values if limits is None else hidden(values, limits)}


def monthly(g: Generator, slope: float = 0, swing: float = 0, weather: float = 0, **options: Any) -> Given:
    at = np.arange(96)
    values = g.normal(size=96) + slope * at + swing * np.sin(at * np.pi / 6) + weather * g.normal(size=8).repeat(12)
    return {"y": values, "time": 40_193 + np.rint(at * 30.4375), **options}


def region(g: Generator, slopes: Any = 0, correlation: float = 0) -> Given:
    values = g.normal(size=(5, 30)) + following(g, 30, correlation) + np.outer(slopes, np.arange(30))
    return {"y": values.ravel(), "time": np.tile(1990 + np.arange(30), 5), "sites": np.repeat(list("abcde"), 30)}


def methods(
    g: Generator, slope: float = 1, noise: tuple[float, float] = (4, 4), bend: float = 0, add: float = 0
) -> Given:
    true = g.uniform(50, 150, 60)
    y = slope * true + bend * (true - 100) ** 2 + add
    return {"y": y + noise[0] * g.normal(size=60), "x": true + noise[1] * g.normal(size=60)}


def coarse(g: Generator) -> Given:
    true = g.uniform(0.6, 1.6, 60)
    return {name: (slope * true + 0.02 * g.normal(size=60)).round(1) for name, slope in (("y", 1.04), ("x", 1))}


def fanning(g: Generator) -> Given:
    true = g.lognormal(4, 0.8, 60)
    return {name: true * (1 + 0.08 * g.normal(size=60)) for name in "yx"}


def with_outliers(values: Floats, count: int) -> Floats:
    return values * np.where(np.arange(len(values)) < count, 10, 1)


def site(g: Generator, apart: float = 0, slope: float = 0, outliers: int = 0, **options: Any) -> Given:
    """Three background wells with eight values each, and one to judge."""
    logs = g.normal(size=(3, 8)) + apart * g.normal(size=(3, 1)) + slope * np.arange(8)
    values = [*g.permuted(with_outliers(np.ones(24), outliers)) * np.exp(0.3 * logs.ravel()), 1.0, 1.0]
    return {
        "x": values,
        "wells": [*np.repeat(list("abc"), 8), "w", "w"],
        "background": list("abc"),
        "plan": "1-of-2",
        **options,
    }


def _changed(make: Maker, **changes: Any) -> Maker:
    return lambda g: make(g) | changes


def _last_cell(cell: float | str, **options: Any) -> Maker:
    return lambda g: (given := site(g, **options)) | {"x": [*given["x"][:-1], cell]}


def normal(*names: str, n: int = 20) -> Maker:
    return lambda g: {name: g.normal(10, 1, n) for name in names}


def columns(name: str, rows: int = 10, count: int = 3, step: float = 0.7) -> Maker:
    return lambda g: {name: g.normal(10 + step * np.arange(count), 1, (rows, count))}


def two_limits(g: Generator, limits: tuple[Any, Any] = ((0.5, 1), (0.5, 1))) -> Given:
    return {name: hidden(g.lognormal(size=30), g.choice(own, 30)) for name, own in zip("xy", limits, strict=True)}


def floods(g: Generator, period: float = 50, slope: float = 0, model: str = "gumbel") -> Given:
    return {"x": g.gumbel(100 + slope * np.arange(40), 20), "period": period, "model": model}


SERIAL, LIMITS, SIZE, FIT = "Serial correlation", "Detection limits", "Sample size", "Model fit"
_UNEQUAL = partial(two_limits, limits=((0.3, 0.5), (1, 2)))
_TRENDS = (
    Trial(
        "mann-kendall",
        "30 values, no trend",
        series,
        (
            Flaw(SERIAL, "correlation 0.5", partial(series, correlation=0.5), True),
            Flaw("Repeated times", "each time twice", _changed(series, time=np.arange(30) // 2)),
            Flaw(
                "Equal values", "a rise, to whole numbers", lambda g: {"y": g.normal(np.arange(30) / 30, 0.25).round()}
            ),
            Flaw(
                "Order of the rows",
                "clock times past midnight",
                _changed(series, time=Cells(((0.8 + np.arange(30) / 60) % 1,), dates=(True,))),
            ),
            Flaw(
                "Cells",
                "a total in the last row",
                lambda g: {"y": [*(values := g.uniform(1, 9, 29).round(1)), values.sum()]},
            ),
        ),
    ),
    Trial("mann-kendall", "30 values, exponential decay", partial(series, slope=-0.1)),
    Trial(
        "mann-kendall",
        "30 values, a weak trend, non-detects",
        lambda g: series(g, 0.04, limits=g.choice([0.5, 1], 30)),
        (
            Flaw(SERIAL, "no trend, correlation 0.5", partial(series, correlation=0.5, limits=0.75), True),
            Flaw(LIMITS, "no trend, limits that fall", partial(series, limits=np.repeat([2, 1, 0.5], 10)), True),
        ),
    ),
    Trial(
        "mann-kendall",
        "8 years by month, a weak trend",
        partial(monthly, slope=0.008),
        (Flaw("Season of the year", "seasons that hide a trend", partial(monthly, slope=0.015, swing=4)),),
    ),
    Trial(
        "mann-kendall",
        "the same, with seasons given",
        partial(monthly, slope=0.008, swing=4, seasons="month"),
        (
            Flaw(SERIAL, "no trend, whole years high or low", partial(monthly, weather=1, seasons="month"), True),
            Flaw("Seasons", "half rise, half fall", lambda g: monthly(g, np.tile([0.03, -0.03], 48), seasons="month")),
        ),
    ),
    Trial(
        "mann-kendall",
        "30 values, Hamed and Rao's correction",
        _changed(series, serial="hamed-rao"),
        (
            Flaw(
                SERIAL,
                "no trend, a factor under 1",
                _changed(partial(series, correlation=-0.3), serial="hamed-rao"),
                True,
            ),
        ),
    ),
    Trial(
        "pettitt",
        "30 values, a step",
        partial(series, step=2),
        (Flaw(SERIAL, "no step, correlation 0.5", partial(series, correlation=0.5), True),),
        cost=2,
    ),
    Trial(
        "regional-trend",
        "5 sites, 30 years, a weak trend",
        partial(region, slopes=[0.05] * 5),
        (
            Flaw(SERIAL, "no trend, years correlate 0.5", partial(region, correlation=0.5), True),
            Flaw("Sites", "some rise, others fall", partial(region, slopes=[0.05, 0.05, 0, -0.05, -0.05])),
        ),
        cost=2,
    ),
)
_COMPARISONS = (
    Trial(
        "method-comparison",
        "60 pairs, no bias",
        methods,
        (
            Flaw("Rounding", "a range of ten steps", coarse),
            Flaw("Precision", "one five times noisier", partial(methods, noise=(15, 3)), True),
            Flaw("Intervals", "scatter that grows", fanning, True),
            Flaw("Linearity", "a bend", partial(methods, bend=0.01)),
            Flaw("Range", "noise as wide as the range", partial(methods, noise=(30, 30))),
            Flaw("Differences", "a shift of one sd", partial(methods, add=4)),
            Flaw("Decision levels", "a level outside the data", _changed(methods, levels=[200])),
        ),
    ),
    Trial("method-comparison", "60 pairs, a slope of 1.1", partial(methods, slope=1.1)),
    Trial(
        "wilcoxon",
        "20 against 20",
        normal("x", "y"),
        (
            Flaw(
                "Spread", "one sd five times the other", lambda g: {"x": g.normal(size=20), "y": 5 * g.normal(size=20)}
            ),
            Flaw(SIZE, "3 against 3", normal("x", "y", n=3)),
        ),
    ),
    Trial(
        "wilcoxon",
        "30 against 30, non-detects",
        _changed(two_limits, method="exact"),
        (Flaw(LIMITS, 'limits by group, `"exact"`', _changed(_UNEQUAL, method="exact")),),
    ),
    Trial("smirnov", "30 against 30, non-detects", two_limits, (Flaw(LIMITS, "limits by group", _UNEQUAL),)),
    Trial(
        "sign",
        "30 pairs, non-detects",
        two_limits,
        (Flaw(LIMITS, "three in four not detected", partial(two_limits, limits=((1.5, 3), (1.5, 3)))),),
    ),
    Trial(
        "signed-rank",
        "20 pairs",
        normal("x", "y"),
        (Flaw("Zeros", "most pairs equal", lambda g: {"x": g.normal(0, 0.35, 20).round()}),),
    ),
    Trial(
        "kruskal",
        "3 groups of 10",
        columns("values"),
        (Flaw("Pair by pair", "5 groups of 3", columns("values", 3, 5, 3)),),
        cost=2,
    ),
    Trial(
        "friedman",
        "30 blocks, non-detects",
        lambda g: {"table": two_limits(g)},
        (Flaw(LIMITS, "limits by column", lambda g: {"table": _UNEQUAL(g)}),),
    ),
    Trial(
        "kendall-compare",
        "20 pairs twice",
        normal("x1", "y1", "x2", "y2"),
        (Flaw("Approximation", "8 pairs twice", normal("x1", "y1", "x2", "y2", n=8)),),
    ),
    Trial(
        "kolmogorov",
        "20 values",
        _changed(normal("x"), distribution="normal", a=10, b=1),
        (
            Flaw(
                "Ties",
                "whole numbers",
                lambda g: {"x": g.normal(size=20).round(), "distribution": "normal", "a": 0, "b": 1},
            ),
        ),
    ),
    Trial(
        "fisher",
        "2 x 2 counts of about 10",
        lambda g: {"table": 1 + g.poisson(9, (2, 2))},
        (
            Flaw("Layout", "12 rows of codes", lambda g: {"table": g.integers(2, 5, (12, 2))}),
            Flaw(
                "Expected counts",
                "counts of about 3, chi-squared",
                lambda g: {"table": 1 + g.poisson(2, (2, 2)), "method": "asymptotic"},
            ),
        ),
        cost=2,
    ),
)
_LIMITS = (
    Trial(
        "reference-limits",
        "120 lognormal values",
        lambda g: {"x": g.lognormal(4, 0.3, 120)},
        (
            Flaw("Outlier", "three tenfold values", lambda g: {"x": with_outliers(g.lognormal(4, 0.3, 120), 3)}),
            Flaw(SIZE, "60 values", normal("x", n=60)),
        ),
    ),
    Trial(
        "background",
        "3 wells of 8 values",
        site,
        (
            Flaw("Outlier", "three tenfold values", partial(site, outliers=3)),
            Flaw("Background wells", "wells that differ by one sd", partial(site, apart=1)),
            Flaw("Trend", "a rise of two sd", partial(site, slope=0.3)),
            Flaw("Background", "no resampling, ten substances", partial(site, plan="1-of-1", substances=10)),
            Flaw(LIMITS, "a non-detect above the limit", _last_cell("<9")),
            Flaw("Rounds", "a high value after the last round", _last_cell(9, rounds=1)),
            Flaw("Wells", "a misspelt well", partial(site, background=[*"abc", "d"])),
        ),
    ),
    Trial(
        "tolerance-limits",
        "100 lognormal values",
        lambda g: {"x": g.lognormal(4, 0.3, 100), "coverage": 0.95, "confidence": 0.95},
        (
            Flaw(
                "Outlier",
                "three tenfold values",
                lambda g: {"x": with_outliers(g.lognormal(4, 0.3, 100), 3), "coverage": 0.95, "confidence": 0.95},
            ),
            Flaw(
                "Specification",
                "a non-detect above it",
                lambda g: {
                    "x": [*g.uniform(size=58), "<9"],
                    "coverage": 0.95,
                    "confidence": 0.95,
                    "side": "upper",
                    "upper_spec": 2,
                },
            ),
        ),
    ),
    Trial(
        "quantile",
        "20 values against a standard",
        _changed(normal("x"), q=0.5, standard=11),
        (Flaw(SIZE, "their 95th percentile", _changed(normal("x"), q=0.95, standard=13)),),
    ),
    Trial(
        "nondetect-summary",
        "30 values, a quarter not detected",
        lambda g: {"x": hidden(g.lognormal(size=30), 0.5)},
        (Flaw("Mean", "three quarters not detected", lambda g: {"x": hidden(g.lognormal(size=30), 2)}),),
    ),
    Trial(
        "return-level",
        "40 years, the 50-year flood",
        floods,
        (
            Flaw(FIT, "the normal model", partial(floods, model="normal")),
            Flaw(
                "At this level",
                "the normal model, a long tail",
                lambda g: {"x": g.lognormal(0, 1.2, 200), "period": 3, "model": "normal"},
            ),
            Flaw("Outlier", "three tenfold values", lambda g: floods(g) | {"x": with_outliers(floods(g)["x"], 3)}),
            Flaw("Trend", "a rise of two sd", partial(floods, slope=1.3)),
            Flaw("Record", "the 1,000-year flood", partial(floods, period=1000)),
            Flaw("Other models", "the 1,000-year flood", partial(floods, period=1000)),
            Flaw("Period", "monthly values", lambda g: floods(g) | {"x": Cells((floods(g)["x"],), step="month")}),
            Flaw(
                "Below zero",
                "low flows, the normal model",
                lambda g: {"x": g.lognormal(size=40), "period": 50, "model": "normal", "tail": "lower"},
            ),
        ),
        cost=2,
    ),
    Trial(
        "outliers",
        "30 normal values",
        normal("x", n=30),
        (
            Flaw(FIT, "lognormal values", lambda g: {"x": g.lognormal(size=30)}),
            Flaw("Masking", "three at five sd", lambda g: {"x": g.normal(size=30) + 5 * (np.arange(30) < 3)}),
            Flaw("False alarms", "Levert's criterion", _changed(normal("x", n=30), criterion="levert", risk=0.3)),
        ),
    ),
)


def two_factors(g: Generator, each: int = 10, spread: float = 1) -> Given:
    values = g.normal(size=(4, each)) * np.array([[spread], [1], [1], [1]])
    return {"values": values.ravel(), "a": np.repeat(list("aabb"), each), "b": np.repeat(list("cdcd"), each)}


def visits(g: Generator) -> Given:
    values = np.where(g.random(60) < 0.3, np.nan, g.normal(size=60))
    return {"values": values, "a": np.repeat(list("ab"), 30), "b": list("cde") * 20, "subjects": np.arange(60) // 3}


def strata(g: Generator, effects: tuple[float, ...] = (0.5, 0.5, 0.5)) -> Given:
    values = g.normal(size=48) + np.repeat(effects, 16) * (np.arange(48) % 2)
    return {"values": values, "groups": list("ab") * 24, "strata": np.repeat(list("cde"), 16)}


def survival(g: Generator, shape: float = 1, ends: float = 3, each: int = 30) -> Given:
    times, seen = g.weibull([1, shape], (each, 2)).ravel(), g.uniform(0, [3, ends], (each, 2)).ravel()
    return {"time": np.minimum(times, seen), "event": (times <= seen).astype(float), "groups": list("ab") * each}


def ratings(g: Generator, labels: str = "abc") -> Given:
    return {"x": g.choice(list("abc"), 40).tolist(), "y": g.choice(list(labels), 40).tolist()}


def marker(g: Generator, shift: float = 1, each: int = 30) -> Given:
    return {"values": g.normal([0, shift], 1, (each, 2)).ravel(), "outcome": ["no", "yes"] * each}


_EXPERIMENTS = (
    Trial(
        "factorial",
        "2 x 2 groups of 10",
        two_factors,
        (
            Flaw("Spread", "one sd five times the others", partial(two_factors, spread=5)),
            Flaw(SIZE, "groups of 3", partial(two_factors, each=3)),
            Flaw("Visits", "30% of the visits missing", visits),
        ),
        cost=2,
    ),
    Trial(
        "stratified",
        "3 strata of 16",
        strata,
        (
            Flaw("Common effect", "opposite effects of 1.5 sd", partial(strata, effects=(1.5, 0, -1.5))),
            Flaw("Strata", "a stratum with one group", _changed(strata, groups=["a"] * 16 + list("ab") * 16)),
        ),
        cost=2,
    ),
    Trial(
        "log-rank",
        "30 against 30",
        survival,
        (
            Flaw("Hazards", "curves that cross", partial(survival, shape=4)),
            Flaw(
                "Censoring",
                'by group, 7 against 7, `"exact"`',
                _changed(partial(survival, ends=0.2, each=7), method="exact"),
            ),
            Flaw("Events", "4 against 4, chi-squared", _changed(partial(survival, each=4), method="asymptotic")),
        ),
        cost=5,
    ),
    Trial(
        "kappa",
        "40 items",
        ratings,
        (
            Flaw("Categories", "other words for the ratings", partial(ratings, labels="def")),
            Flaw("Ratings", "one rating throughout", partial(ratings, labels="a")),
        ),
        cost=2,
    ),
    Trial(
        "roc",
        "30 against 30",
        marker,
        (
            Flaw("Direction", "the other way by one sd", partial(marker, shift=-1)),
            Flaw(SIZE, "5 against 5", partial(marker, each=5)),
        ),
        cost=2,
    ),
    Trial(
        "correlations",
        "3 columns of 10",
        columns("table"),
        (Flaw("Pairs", "a constant column", lambda g: {"table": g.normal(size=(10, 3)) * [1, 1, 0]}),),
        cost=2,
    ),
)
_OTHERS = (
    *(
        Trial(name, "20 rows", normal("x", "y"), cost=5)
        for name in ("kendall", "spearman", "theil", "brunner-munzel", "median", "regression-outliers")
    ),
    *(Trial(name, "3 groups of 10", columns("values"), cost=5) for name in ("jonckheere", "terpstra", "describe")),
    Trial("page", "10 blocks of 3", columns("table")),
    Trial("grubbs", "30 normal values", normal("x", n=30)),
    Trial("exceedance", "30 normal values", _changed(normal("x", n=30), threshold=11.5)),
)
TRIALS = (*_TRENDS, *_COMPARISONS, *_LIMITS, *_EXPERIMENTS, *_OTHERS)
