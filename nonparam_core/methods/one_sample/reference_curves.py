"""The distributions that Kolmogorov's test compares a sample with."""

from dataclasses import dataclass

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.errors import ImpossibleError, InputError
from nonparam_core.tables.samples import Sample

DISTRIBUTIONS = ("normal", "uniform", "exponential", "lognormal")
Parameters = tuple[float | None, float | None]
"""Location and scale, or both ends; None where it is to be estimated."""


def given_parameters(distribution: str, a: float | None, b: float | None) -> Parameters:
    if distribution == "exponential":
        if b is not None:
            raise InputError("The exponential distribution has one parameter, its mean. Leave b out.")
        return 0.0, None if a is None else options.positive("mean", a)
    a = None if a is None else options.number("parameter a", a)
    if distribution != "uniform":
        return a, None if b is None else options.positive("standard deviation", b)
    b = None if b is None else options.number("parameter b", b)
    if a is not None and b is not None and a >= b:
        raise InputError(f"The low end, {a:g}, must be below the high end, {b:g}.")
    return a, b


def _logs(values: Floats) -> Floats:
    return np.asarray(np.log(values, out=np.full(values.shape, -np.inf), where=values > 0))


@dataclass(frozen=True)
class Curve:
    """One distribution, or one for each row of a table of samples."""

    distribution: str
    a: Floats
    b: Floats

    @staticmethod
    def draw_standard(distribution: str, generator: np.random.Generator, shape: tuple[int, int]) -> Floats:
        """Samples for a = 0 and b = 1."""
        if distribution == "uniform":
            return generator.random(shape)
        return generator.standard_normal(shape) if distribution == "normal" else generator.standard_exponential(shape)

    @classmethod
    def fit(cls, distribution: str, samples: Floats, given: Parameters) -> "Curve":
        values, n = _logs(samples) if distribution == "lognormal" else samples, samples.shape[-1]
        a, b = (None if value is None else np.array([value]) for value in given)
        if distribution == "uniform":
            low, high = values.min(axis=-1, keepdims=True), values.max(axis=-1, keepdims=True)
            return cls(distribution, low if a is None else a, high if b is None else b)
        mean = (values / n).sum(axis=-1, keepdims=True)
        centre = mean if a is None else a
        if b is None and distribution != "exponential":
            unit = max(float(np.abs(values - centre).max()), 1e-300)
            b = unit * np.sqrt((((values - centre) / unit) ** 2).sum(axis=-1, keepdims=True) / (n - (a is None)))
        return cls(distribution, centre, mean if b is None else b)

    @classmethod
    def for_sample(cls, distribution: str, sample: Sample, given: Parameters) -> "Curve":
        """The curve for the user's data, after checking that it can be fitted."""
        values = sample.values
        if None in given:
            if len(values) < 4:
                raise ImpossibleError("Estimating parameters needs at least 4 values.")
            if values.min() == values.max():
                raise ImpossibleError(f"All values of {sample.name} are equal, so no curve can be fitted.")
            lowest = int(values.argmin())
            if (distribution == "lognormal" and values[lowest] <= 0) or (
                distribution == "exponential" and values[lowest] < 0
            ):
                raise ImpossibleError(
                    f"Row {sample.rows[lowest]} of {sample.name} is {values[lowest]:g}, "
                    f"which no {distribution} distribution can give."
                )
        curve = cls.fit(distribution, values, given)
        if curve.b[0] <= (curve.a[0] if distribution == "uniform" else 0):
            raise ImpossibleError(f"No {distribution} distribution with this parameter can give these values.")
        return curve

    @property
    def parameters(self) -> tuple[float, float | None]:
        """As the user gives them."""
        a, b = float(self.a[0]), float(self.b[0])
        return (b, None) if self.distribution == "exponential" else (a, b)

    def cdf(self, values: Floats) -> Floats:
        from scipy.special import ndtr

        with np.errstate(over="ignore"):
            if self.distribution == "uniform":
                return np.asarray(np.clip((values / 2 - self.a / 2) / (self.b / 2 - self.a / 2), 0, 1))
            if self.distribution == "exponential":
                return np.asarray(-np.expm1(-np.maximum(values, 0) / self.b))
            return np.asarray(ndtr(((_logs(values) if self.distribution == "lognormal" else values) - self.a) / self.b))
