"""Any model of a tail by its name, with dry years set apart, and how well it fits."""

from functools import lru_cache
from typing import Any

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.distributions.engines.null import SEED
from nonparam_core.distributions.extremes import gev, gumbel
from nonparam_core.errors import Code, ImpossibleError
from nonparam_core.methods.exceedance.drawn import GEV, LognormalOrZero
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

FITTED_MODELS = ("normal", "lognormal", "gumbel", "gev")
FEWEST_FOR_GEV = 5
_FIT_DRAWS, _LARGEST_SIMULATED = 1_999, 100


def without_dry(sample: Sample, name: str, tail: str) -> Sample:
    """The values to fit. Zeros are set apart where the model cannot hold them, or where it is one for low flows."""
    sets_apart = name == "lognormal" or (name, tail) == ("gev", "lower")
    if not sets_apart or sample.values.min() != 0:
        return sample
    rest = sample.taken(sample.values > 0)
    if len(np.unique(rest.values)) < 2:
        raise ImpossibleError(f"Beside its zeros, {sample.name} needs values that differ.", code=Code.TOO_FEW)
    return rest


def _fit_gev(sample: Sample, sign: int, zeros: int) -> GEV:
    require_spread(sample, FEWEST_FOR_GEV)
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


def fit_tail(sample: Sample, name: str, tail: str = "upper", method: str = "exact") -> Tail:
    rest, sign = without_dry(sample, name, tail), 1 if tail == "upper" else -1
    zeros = len(sample) - len(rest)
    if name == "gev":
        return _fit_gev(rest, sign, zeros)
    model = fit_model(rest, name, tail, method)
    return LognormalOrZero(name, model.n, model.location, model.scale, sign, zeros=zeros) if zeros else model


def _gev_statistics(rising: Floats) -> tuple[Floats, Floats]:
    """The Anderson-Darling statistic and the shape of each row. L-moments can leave a value beyond the fitted end."""
    location, scale, shape = (column[:, None] for column in gev.estimates(gev.l_moments(rising)))
    edge = 1e-4 / rising.shape[1]
    above = np.clip(gumbel.tail(gev.to_gumbel((rising - location) / scale, shape)), edge, 1 - edge)
    return anderson_darling(np.log1p(-above), np.log(above)), shape[:, 0]


@lru_cache(maxsize=64)
def _gev_null(n: int, shape: float) -> Floats:
    variates = gev.sorted_gumbels(np.arange(1.0, n + 1), n, _FIT_DRAWS, np.random.default_rng(SEED))
    return _gev_statistics(gev.from_gumbel(variates, shape))[0]


def tail_fit(sample: Sample, name: str, tail: str = "upper") -> Fit:
    values, sign = without_dry(sample, name, tail).values, 1 if tail == "upper" else -1
    if name != "gev":
        return check_fit(values, name, sign)
    if len(values) < FEWEST_TO_CHECK:
        return Fit(None, None)
    spread_out, (mean, sd) = unrounded(values, positive=False), mean_and_sd(values)
    (statistic,), (shape,) = _gev_statistics(np.sort(sign * (spread_out - mean) / sd)[None, :])
    null = _gev_null(min(len(values), _LARGEST_SIMULATED), round(float(np.clip(shape, -2, 0.9)), 2))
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
    fit.method = f"{'monte-carlo' if model == 'gev' else 'approximate'} (Anderson-Darling, with estimated parameters)"
    fit.notes = data.notes + data.warnings
    return fit
