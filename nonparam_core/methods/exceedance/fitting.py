"""Any model of a tail by its name, with dry years set apart, and how well it fits."""

from functools import lru_cache
from typing import Any

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.distributions.engines.null import SEED
from nonparam_core.distributions.extremes import gev, gumbel, pearson
from nonparam_core.errors import Code, ImpossibleError
from nonparam_core.methods.exceedance.drawn import GEV, LognormalOrZero, LogPearson
from nonparam_core.methods.exceedance.models import (
    FEWEST_TO_CHECK,
    TAILS,
    Fit,
    Tail,
    anderson_darling,
    check_fit,
    fit_model,
    mean_and_sd,
    require_spread,
    unrounded,
)
from nonparam_core.tables.counts import read_counted
from nonparam_core.tables.samples import Sample

FITTED_MODELS = ("normal", "lognormal", "gumbel", "gev", "lp3")
OF_LOGARITHMS = ("lognormal", "lp3")
WITH_A_SHAPE = ("gev", "lp3")
FEWEST_FOR_A_SHAPE = 5
_FIT_DRAWS, _LARGEST_SIMULATED = 1_999, 100


def without_dry(sample: Sample, name: str, tail: str) -> Sample:
    """The values to fit. Zeros are set apart where the model cannot hold them, or where it is one for low flows."""
    sets_apart = name in OF_LOGARITHMS or (name, tail) == ("gev", "lower")
    if not sets_apart or sample.values.min() != 0:
        return sample
    rest = sample.taken(sample.values > 0)
    if len(np.unique(rest.values)) < 2:
        raise ImpossibleError(f"Beside its zeros, {sample.name} needs values that differ.", code=Code.TOO_FEW)
    return rest


def _fit_gev(sample: Sample, sign: int, zeros: int) -> GEV:
    require_spread(sample, FEWEST_FOR_A_SHAPE)
    mean, sd = mean_and_sd(sample.values)
    rising = np.sort(sign * (sample.values - mean) / sd)
    moments = gev.l_moments(rising)
    if not abs(moments[2]) < 0.98:
        raise ImpossibleError(f"One value of {sample.name} outweighs all the others, so no GEV model fits them.")
    location, scale, shape = map(float, gev.estimates(moments))
    scores = gev.l_moments((rising - location) / scale)
    return GEV(
        "gev", len(sample), mean + sign * sd * location, sd * scale, sign, shape=shape, zeros=zeros, moments=scores
    )


def _fit_log_pearson(sample: Sample, sign: int, zeros: int) -> LogPearson:
    if zeros and len(sample) < FEWEST_FOR_A_SHAPE:
        text = f"Beside its zeros, {sample.name} needs at least {FEWEST_FOR_A_SHAPE} values, not {len(sample)}."
        raise ImpossibleError(text, code=Code.TOO_FEW)
    require_spread(sample, FEWEST_FOR_A_SHAPE)
    logarithms = np.log(sample.values)
    if not np.ptp(logarithms):
        raise ImpossibleError(f"The values of {sample.name} differ too little to fit a model.")
    mean, sd, skew = map(float, pearson.estimates(logarithms))
    return LogPearson("lp3", len(sample), mean, sd, sign, shape=skew, zeros=zeros)


def _require_no_negative(sample: Sample, name: str) -> None:
    """Log-Pearson III is a model of flows, so it also refuses a negative one that a mean or a maximum has hidden."""
    at = int(sample.values.argmin())
    row, lowest = (sample.record and sample.record.lowest) or (sample.rows[at], sample.values[at])
    if (lowest if name == "lp3" else sample.values[at]) < 0:
        raise ImpossibleError(
            f"The {'log-Pearson III' if name == 'lp3' else name} model takes no value below 0, but row {row} of "
            f"{sample.name} is {lowest:.15g}."
        )


def fit_tail(sample: Sample, name: str, tail: str = "upper", method: str = "exact") -> Tail:
    if name in OF_LOGARITHMS:
        _require_no_negative(sample, name)
    rest, sign = without_dry(sample, name, tail), 1 if tail == "upper" else -1
    zeros = len(sample) - len(rest)
    if name == "gev":
        return _fit_gev(rest, sign, zeros)
    if name == "lp3":
        return _fit_log_pearson(rest, sign, zeros)
    model = fit_model(rest, name, tail, method)
    return LognormalOrZero(name, model.n, model.location, model.scale, sign, zeros=zeros) if zeros else model


def _misfit(above: Floats) -> Floats:
    """The Anderson-Darling statistic of each row of chances. Moments can leave a value beyond the fitted end."""
    edge = 1e-4 / above.shape[1]
    above = np.clip(above, edge, 1 - edge)
    return anderson_darling(np.log1p(-above), np.log(above))


def _gev_statistics(rising: Floats) -> tuple[Floats, Floats]:
    """The Anderson-Darling statistic and the shape of each row."""
    location, scale, shape = (column[:, None] for column in gev.estimates(gev.l_moments(rising)))
    return _misfit(gumbel.tail(gev.to_gumbel((rising - location) / scale, shape))), shape[:, 0]


def _pearson_statistics(rising: Floats) -> tuple[Floats, Floats]:
    """The Anderson-Darling statistic and the skew of each row."""
    mean, sd, skew = (column[:, None] for column in pearson.estimates(rising))
    return _misfit(pearson.tail((rising - mean) / sd, skew)), skew[:, 0]


@lru_cache(maxsize=256)
def _pearson_null(n: int, skew: float) -> Floats:
    return _pearson_statistics(np.sort(pearson.random_samples(skew, _FIT_DRAWS, n)))[0]


@lru_cache(maxsize=64)
def _gev_null(n: int, shape: float) -> Floats:
    variates = gev.sorted_gumbels(np.arange(1.0, n + 1), n, _FIT_DRAWS, np.random.default_rng(SEED))
    return _gev_statistics(gev.from_gumbel(variates, shape))[0]


def tail_fit(sample: Sample, name: str, tail: str = "upper") -> Fit:
    values, sign = without_dry(sample, name, tail).values, 1 if tail == "upper" else -1
    if name not in WITH_A_SHAPE:
        return check_fit(values, name, sign)
    if len(values) < FEWEST_TO_CHECK:
        return Fit(None, None)
    spread_out, n = unrounded(values, positive=name == "lp3"), min(len(values), _LARGEST_SIMULATED)
    if name == "lp3":
        (statistic,), (skew,) = _pearson_statistics(np.log(spread_out)[None, :])
        null = _pearson_null(n, round(min(abs(float(skew)), 4), 1))  # a mirror image fits just as well
    else:
        mean, sd = mean_and_sd(values)
        (statistic,), (shape,) = _gev_statistics(np.sort(sign * (spread_out - mean) / sd)[None, :])
        null = _gev_null(n, round(float(np.clip(shape, -2, 0.9)), 2))
    return Fit(float(statistic), (1 + int((null >= statistic).sum())) / (1 + _FIT_DRAWS))


class ModelFit(Fit):
    """With what every test's result has."""

    method: str
    notes: tuple[str, ...]


def model_fit(x: Any, *, model: str = "normal", tail: str = "upper", counts: Any = None) -> ModelFit:
    """How well a model fits the values."""
    data = read_counted(x, counts)
    (sample,) = data.samples
    require_spread(sample, FEWEST_TO_CHECK)
    model, tail = options.choice("model", model, FITTED_MODELS), options.choice("tail", tail, TAILS)
    fit_tail(sample, model, tail)  # refuses values that the model cannot take
    fit = ModelFit(*tail_fit(sample, model, tail))
    basis = "monte-carlo" if model in WITH_A_SHAPE else "approximate"
    fit.method = f"{basis} (Anderson-Darling, with estimated parameters)"
    fit.notes = data.notes + data.warnings
    return fit
