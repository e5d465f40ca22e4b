"""Lower tails of a distribution whose generating function is the product of (1 - q^a)^e, with sum(e) = 0."""

import math
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.circle import NEGLIGIBLE, UNDERFLOW, Circle, Complexes, angles, fft_size

SMOOTH_ENTROPY = 150.0
"""With exp(this) arrangements in a tail, all but the main lobe of a q-multinomial's spectrum is negligible."""
_LOBE_BLOCK = 16
_SERIES_TERMS = 18


def _series_coefficients() -> Floats:
    """ln(sinh(x/2) / (x/2)) in powers of (x / 2 pi)^2: +-zeta(2k) / k."""
    zetas = [math.pi**2 / 6]
    for k in range(2, _SERIES_TERMS + 1):
        zetas.append(sum(first * second for first, second in zip(zetas, reversed(zetas), strict=True)) / (k + 0.5))
    return np.array([zeta / k * (-1) ** (k + 1) for k, zeta in enumerate(zetas, 1)])


class ProductInversion:
    def __init__(self, powers: Ints, exponents: Ints) -> None:
        self.powers, self.exponents = powers, exponents.astype(np.float64)
        self.degree = int(powers @ exponents)
        self.spread = math.sqrt(self.exponents @ np.square(powers, dtype=np.float64) / 12)
        self.log_total = float(self.exponents @ np.log(powers))

    def _tilted(self, tilt: float, u: int) -> tuple[float, float, float]:
        """The logarithm of Chernoff's bound on P(T <= u), and the tilted mean and standard deviation."""
        scaled = self.powers * tilt
        rest = -np.expm1(-scaled)
        pull = self.powers * np.exp(-scaled) / rest
        bound = float(self.exponents @ np.log(rest / scaled)) + tilt * u
        variance = -float(self.exponents @ (pull * (pull + self.powers)))
        return bound, -float(self.exponents @ pull), math.sqrt(max(variance, 1e-12))

    def circle(self, u: int, *, smooth: bool, lobe_only: bool = False) -> tuple[Circle, float] | None:
        """The circle for P(T <= u) below the mean, and how far from u it serves. None if the tail underflows."""
        tilt = 2 / self.spread
        bound, mean, spread = self._tilted(tilt, u)
        while bound > UNDERFLOW and mean - (u + 0.5) > 0.2 * spread:  # the mean is convex, so Newton cannot overshoot
            tilt += (mean - u - 0.5) / spread**2
            bound, mean, spread = self._tilted(tilt, u)
        if bound <= UNDERFLOW:
            return None
        size = fft_size(max((NEGLIGIBLE - min(bound, 0)) / tilt, 10 * spread) + spread)
        if lobe_only or (smooth and self.log_total + bound >= SMOOTH_ENTROPY):
            steps, logs = self._main_lobe(tilt, u, size, bound)
        else:
            steps, logs = self._whole_circle(tilt, u, size, bound)
        scale = float(logs[0].real)
        return Circle(size, tilt, steps, np.exp(logs - scale), scale), spread

    def _whole_circle(self, tilt: float, u: int, size: int, bound: float) -> tuple[Ints, Complexes]:
        """The logarithm of the product is a power series with divisor sums as coefficients: one FFT."""
        length = int((NEGLIGIBLE + 2) / tilt) + 2
        series = np.zeros(-(-length // size) * size)
        for power, exponent in zip(self.powers.tolist(), self.exponents.tolist(), strict=True):
            series[power:length:power] -= power * exponent
        k = np.arange(1.0, length)
        series[1:length] *= np.exp(-tilt * k) / k
        logs = np.fft.rfft(series.reshape(-1, size).sum(axis=0))
        steps = np.flatnonzero(logs.real > logs[0].real - NEGLIGIBLE - 5)
        return steps, logs[steps] - logs[0].real + bound + 1j * angles(steps, u, size)

    def _main_lobe(self, tilt: float, u: int, size: int, bound: float) -> tuple[Ints, Complexes]:
        """Points from angle 0 outward, until a whole block of them is negligible."""
        # The lobe ends within 20 / spread; the series needs |z| a well inside its radius, 2 pi.
        by_series = (tilt + 20 / self.spread) * self.powers[-1] < 2
        blocks: list[Complexes] = []
        for start in stoppable(range(0, size // 2 + 1, _LOBE_BLOCK)):
            steps = np.arange(start, min(start + _LOBE_BLOCK, size // 2 + 1))
            turns = angles(steps, 1, size) % (2 * np.pi)
            if by_series:
                blocks.append(self._by_series(np.asarray(tilt + 1j * turns, np.complex128), u))
            else:
                blocks.append(self._by_factors(tilt, turns) + bound + 1j * angles(steps, u, size))
            if blocks[-1].real.max() < blocks[0][0].real - NEGLIGIBLE:
                break
        logs = np.concatenate(blocks)
        return np.arange(len(logs)), logs

    def _by_factors(self, tilt: float, turns: Floats) -> Complexes:
        """ln of the product at tilt + i turns, less its value at the tilt alone."""
        odds = np.exp(-tilt * self.powers) / -np.expm1(-tilt * self.powers)
        halves = np.outer(turns / 2, self.powers)
        sine = np.sin(halves)
        moduli = 0.5 * np.log1p(4 * odds * (1 + odds) * sine**2)
        phases = np.arctan2(2 * odds * sine * np.cos(halves), 1 + 2 * odds * sine**2)
        return np.asarray(moduli @ self.exponents + 1j * (phases @ self.exponents))

    @cached_property
    def _cumulant_series(self) -> Floats:
        squares = (self.powers / self.powers[-1]) ** 2
        terms, sums = self.exponents, []
        for _ in range(_SERIES_TERMS):
            terms = terms * squares
            sums.append(terms.sum())
        return _series_coefficients() * sums

    def _by_series(self, z: Complexes, u: int) -> Complexes:
        """ln E exp(-z (T - u)) from the cumulants, at a cost that does not grow with the number of points."""
        square = (z * self.powers[-1] / (2 * np.pi)) ** 2
        return np.asarray(z * (u - self.degree / 2) + square * np.polyval(self._cumulant_series[::-1], square))
