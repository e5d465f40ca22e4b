"""Tolerance limits under a model, for a sample that is too small to do without one."""

import math
from contextlib import suppress
from typing import NamedTuple

from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.exceedance.k_factors import tolerance_k
from nonparam_core.methods.exceedance.models import FEWEST_TO_CHECK, Fit, check_fit, fit_model
from nonparam_core.tables.samples import Sample

FREE = "free"
MODELS = (FREE, "normal", "lognormal")


class Modelled(NamedTuple):
    model: str
    low: float
    high: float
    k: float
    fit: Fit


def modelled_limits(sample: Sample, model: str, coverage: float, confidence: float, side: str) -> Modelled:
    """The mean and k standard deviations, of the values or of their logarithms."""
    if sample.marks is not None:
        raise ImpossibleError(
            f"The {model} model needs the size of every value, but row {sample.rows[sample.marks != 0][0]} of "
            f"{sample.name} is beyond a detection limit."
        )
    if model == "lognormal" and sample.values.min() <= 0:
        at = int(sample.values.argmin())
        raise ImpossibleError(
            f"Lognormal limits need values above 0, but row {sample.rows[at]} of {sample.name} "
            f"is {sample.values[at]:.15g}."
        )
    fitted, k = fit_model(sample, model), tolerance_k(len(sample), coverage, confidence, sides=side)
    low = -math.inf if side == "upper" else float(fitted.value(-k))
    high = math.inf if side == "lower" else float(fitted.value(k))
    return Modelled(model, low, high, k, check_fit(sample.values, model))


def models_that_fit(sample: Sample, coverage: float, confidence: float, side: str) -> list[Modelled]:
    """The best first."""
    found = []
    for model in MODELS[1:]:
        with suppress(ImpossibleError):
            found.append(modelled_limits(sample, model, coverage, confidence, side))
    fitting = [one for one in found if one.fit.pvalue is not None and not one.fit.is_poor]
    return sorted(fitting, key=lambda one: -(one.fit.pvalue or 0))


def offer(sample: Sample, fitting: list[Modelled]) -> str:
    """What a model would give, or why there is none to offer."""
    if sample.marks is not None:
        return "A model is no way out, as it needs the size of every value, and some are beyond a detection limit."
    if len(sample) < FEWEST_TO_CHECK:
        return f"A model would need fewer, but its fit cannot be checked with fewer than {FEWEST_TO_CHECK} values."
    if not fitting:
        return "A model would need fewer, but neither the normal nor the lognormal one fits these values."
    digits = 4 + max(int(math.log10(abs(sample.values).max() / (sample.values.max() - sample.values.min()))), 0)

    def gives(one: Modelled) -> str:
        ends = (f"{float(f'{end:.{digits}g}'):.15g}" for end in (one.low, one.high) if math.isfinite(end))
        return f"the {one.model} model fits, and gives {' to '.join(ends)}"

    return f"A model needs fewer values: {'; '.join(map(gives, fitting))}."
