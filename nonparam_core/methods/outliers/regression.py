"""Points that lie too far from a least-squares line, each judged by the line through the others."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.errors import ImpossibleError, TooLargeError
from nonparam_core.methods.exceedance.k_factors import K_METHODS, small_chance
from nonparam_core.methods.exceedance.models import check_fit, mean_and_sd, require_spread
from nonparam_core.methods.outliers.suspects import (
    OUTLIER,
    Search,
    Suspect,
    levert_limits,
    ratio,
    t_point,
    t_tail,
    verdict,
)
from nonparam_core.tables.layouts import read_paired
from nonparam_core.tables.samples import Data

LINE_CRITERIA = ("prediction", "levert")
_MOST_POINTS_REFITTED = 20_000_000
_MOST_OUTLIERS = 2_000


class LeastSquaresLine(NamedTuple):
    """A least-squares line through n points."""

    n: int
    x_mean: float
    y_mean: float
    x_sd: float
    slope: float
    r: float
    scatter: float
    """Levert's residual standard deviation, sd(y) sqrt(1 - r^2), whose divisor is n - 1."""

    @property
    def intercept(self) -> float:
        return self.y_mean - self.slope * self.x_mean

    @property
    def residual_sd(self) -> float:
        """The usual one, whose divisor is n - 2."""
        return self.scatter * math.sqrt((self.n - 1) / (self.n - 2))

    @property
    def slope_error(self) -> float:
        return self.scatter / self.x_sd / math.sqrt(self.n - 2)

    def at(self, x: Floats | float) -> Floats:
        return np.asarray(self.y_mean + self.slope * (x - self.x_mean))

    def widening(self, x: Floats | float) -> Floats:
        """The error of predicting a new point at x, in residual standard deviations."""
        return np.hypot(math.sqrt(1 + 1 / self.n), (x - self.x_mean) / self.x_sd / math.sqrt(self.n - 1))


@dataclass(frozen=True, kw_only=True)
class LineSuspect(Suspect):
    x: float
    line_with: LeastSquaresLine
    line_without: LeastSquaresLine


@dataclass(frozen=True, kw_only=True, eq=False)
class RegressionOutliers(Search[LineSuspect]):
    @property
    def with_all(self) -> LeastSquaresLine:
        return self.suspects[0].line_with

    @property
    def without_outliers(self) -> LeastSquaresLine:
        return self.outliers[-1].line_without if self.outliers else self.with_all

    def margins(self, x: Floats) -> Floats:
        """How far from the line without the deciding suspect a point at each x may lie."""
        suspect = self.deciding
        widening = suspect.line_without.widening(x) if self.criterion == "prediction" else np.ones_like(x)
        return np.asarray(suspect.limit * suspect.sd * widening)


def _line(y: Floats, x: Floats) -> LeastSquaresLine:
    (x_mean, x_sd), (y_mean, y_sd) = mean_and_sd(x), mean_and_sd(y)
    if y.min() == y.max():
        return LeastSquaresLine(len(x), x_mean, float(y[0]), x_sd, 0.0, math.nan, 0.0)
    across, up = (x - x_mean) / x_sd, (y - y_mean) / y_sd
    r = float(across @ up) / (len(x) - 1)
    slope, scatter = r * y_sd / x_sd, y_sd * float((up - r * across).std(ddof=1))
    if math.isinf(slope):
        raise ImpossibleError("The line is too steep to compute. Express the values in other units.")
    # Scatter in the last digit of the values is rounding, and no yardstick.
    noise = 5e-15 * (float(np.abs(y).max()) + abs(slope) * float(np.abs(x).max()))
    return LeastSquaresLine(
        len(x), x_mean, y_mean, x_sd, slope, max(-1.0, min(r, 1.0)), scatter if scatter > noise else 0.0
    )


def _own_share(line: LeastSquaresLine, x: Floats) -> Floats:
    """1 - leverage: how much of a point's error shows in its own residual."""
    return np.asarray(1 - 1 / line.n - ((x - line.x_mean) / line.x_sd) ** 2 / (line.n - 1))


def _candidates(y: Floats, x: Floats, line: LeastSquaresLine, criterion: str) -> list[int]:
    """The point with the largest k, and one so remote in x that only a fit without it can tell."""
    share = _own_share(line, x)
    remote = share < 1e-6
    share[remote] = 1.0
    # The part of the residual sum of squares that goes when a point is left out.
    part = np.where(remote, 0, ((y - line.at(x)) / line.scatter) ** 2 / share / (line.n - 1))
    score = part if criterion == "prediction" else part / share / np.maximum(1 - part, 1e-300)
    return [int(score.argmax()), *np.flatnonzero(remote).tolist()]


def _judge(
    data: Data, place: int, lines: tuple[LeastSquaresLine, LeastSquaresLine], limit: float, criterion: str
) -> LineSuspect:
    (y, x), (line_with, line) = data.values, lines
    expected, by_levert = float(line.at(x[place])), criterion == "levert"
    sd, widening = (line.scatter, 1.0) if by_levert else (line.residual_sd, float(line.widening(x[place])))
    distance = abs(float(y[place]) - expected)
    return LineSuspect(
        row=int(data.samples[0].rows[place]),
        value=float(y[place]),
        k=ratio(distance, sd * widening),
        limit=limit,
        verdict=verdict(distance, sd, limit * widening, y),
        expected=expected,
        sd=sd,
        margin=limit * widening * sd,
        x=float(x[place]),
        line_with=line_with,
        line_without=line,
    )


def _trials(data: Data, limits: Iterator[float], criterion: str) -> Iterator[tuple[int, LineSuspect]]:
    """The point farthest from the line through the others, then the farthest of the rest, while most remain."""
    y, x = data.values
    kept, line = np.arange(len(y)), _line(y, x)
    while len(kept) > max(3, len(y) // 2 + 1) and line.scatter:
        limit, found = next(limits), {}
        for at in _candidates(y[kept], x[kept], line, criterion):
            rest = np.delete(kept, at)
            if x[rest].min() < x[rest].max():
                found[at] = _judge(data, kept[at], (line, _line(y[rest], x[rest])), limit, criterion)
        at, suspect = max(found.items(), key=lambda item: item[1].k)
        yield int(kept[at]), suspect
        kept, line = np.delete(kept, at), suspect.line_without


def _levert_false_alarms(line: LeastSquaresLine, x: Floats, k_u: float) -> float:
    """His lines ignore leverage, so each point has a chance of its own to fall outside them."""
    share = _own_share(line, x)
    t = k_u * np.sqrt(share[share > 1e-12] * (line.n - 3) / (line.n - 2))
    return min(2 * float(t_tail(t, line.n - 3).sum()), 1.0)


def regression_outliers(
    y: Any, x: Any, *, alpha: float = 0.05, criterion: str = "prediction", risk: float = 0.05, method: str = "exact"
) -> RegressionOutliers:
    """Try the point farthest from the line, and after each outlier the next. `risk` and `method` are for k_u."""
    alpha, criterion = small_chance("alpha", alpha), options.choice("criterion", criterion, LINE_CRITERIA)
    risk, method = small_chance("risk", risk), options.choice("method", method, K_METHODS)
    data = read_paired(y=y, x=x)
    for sample in data.samples:
        require_spread(sample, 4)
    n = len(data.samples[0])
    limits = levert_limits(n, alpha, risk, method)
    if criterion == "prediction":
        limits = (float(t_point(alpha / (2 * size), size - 3)) for size in range(n, 3, -1))
    try:
        with np.errstate(over="raise"):
            return _search(data, alpha, criterion, limits)
    except FloatingPointError:
        raise ImpossibleError("The values differ too much in size to compute a line with.") from None


def _search(data: Data, alpha: float, criterion: str, limits: Iterator[float]) -> RegressionOutliers:
    (up, across), n = data.values, len(data.samples[0])
    suspects, places, most = [], [], min(_MOST_POINTS_REFITTED // n, _MOST_OUTLIERS)
    for place, suspect in _trials(data, limits, criterion):
        suspects.append(suspect)
        if suspect.verdict != OUTLIER:
            break
        places.append(place)
        if len(places) > most:
            raise TooLargeError(f"More than {most:,} points stand out, which is the limit for {n:,} rows.")
    if not suspects:
        raise ImpossibleError("All points lie exactly on one line, so there is no scatter to go by.")
    first, line = suspects[0], suspects[len(places) - 1].line_without if places else suspects[0].line_with
    return RegressionOutliers(
        data=data,
        criterion=criterion,
        alpha=alpha,
        fit=check_fit(np.delete(up - line.at(across), places) * (line.scatter > 0)),
        false_alarms=alpha if criterion == "prediction" else _levert_false_alarms(first.line_with, across, first.limit),
        outlier_places=tuple(places),
        suspects=tuple(suspects),
    )
