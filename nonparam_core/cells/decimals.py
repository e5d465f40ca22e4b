"""Numbers as the decimals that were typed: 15 significant digits, as in Excel."""

import decimal
from fractions import Fraction

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.errors import InputError
from nonparam_core.exact_floats import product_with_error

DIGITS = 15
DECIMALS = decimal.Context(prec=40)
# Powers of ten up to 1e22 are exact in binary, so scaling by one rounds only once.
_POWERS = np.array([float(10**power) for power in range(23)])
_DECADES = np.array([float(f"1e{power}") for power in range(-323, 309)])
_BLOCK = 12_000
"""So many values stay in the processor's cache through all the steps."""


def _times_power(values: Floats, powers: Ints) -> Floats:
    """values * 10**powers, for powers from -22 to 22."""
    return np.asarray(values * _POWERS.take(powers, mode="clip") / _POWERS.take(-powers, mode="clip"))


def _digits(values: Floats) -> tuple[Floats, Ints]:
    """Whole numbers of 15 digits and exponents, such that values = digits * 10**exponents."""
    size = np.where(values == 0, 1.0, np.abs(values))
    decade = np.floor(np.log10(size)).astype(np.int64)
    decade -= size < _DECADES.take(decade + 323, mode="clip")  # log10 rounds up just below a power of ten
    exponents = decade - (DIGITS - 1)
    scaled = _times_power(values, -exponents)
    digits = np.rint(scaled)
    # A product that was rounded to a half may have come from either side of it.
    is_half, is_product = np.abs(scaled - digits) == 0.5, (exponents <= 0) & (exponents >= -22)
    halves = np.flatnonzero(is_half & is_product)
    _, errors = product_with_error(values[halves], _POWERS[-exponents[halves]])
    digits[halves] = np.rint(scaled[halves] + np.sign(errors) / 4)
    doubtful = np.flatnonzero((np.abs(exponents) > 22) | (is_half & ~is_product))
    if doubtful.size:
        texts = [f"{value:.14e}".split("e") for value in values[doubtful].tolist()]
        digits[doubtful] = [int(mantissa.replace(".", "")) for mantissa, _ in texts]
        exponents[doubtful] = [int(power) - (DIGITS - 1) for _, power in texts]
    return digits, exponents


def _from_digits(digits: Floats, exponents: Ints) -> Floats:
    values = _times_power(digits, exponents)
    remote = np.flatnonzero(np.abs(exponents) > 22)
    if remote.size:
        pairs = zip(digits[remote].tolist(), exponents[remote].tolist(), strict=True)
        values[remote] = [float(f"{whole:.0f}e{power}") for whole, power in pairs]
    return values


def as_typed(values: Floats) -> Floats:
    """Finite values rounded to 15 significant digits, so that equal decimals are equal floats."""
    if len(values) < 100:  # a sheet is full of small ranges, for which arrays are slower
        return np.array([float(f"{value:.15g}") + 0.0 for value in values.tolist()])
    blocks = np.array_split(values, 1 + len(values) // _BLOCK)
    return np.concatenate([_from_digits(*_digits(block)) + 0.0 for block in blocks])  # adding zero turns -0.0 into 0.0


def differences(x: Floats, y: Floats) -> Floats:
    """x - y in decimal arithmetic: 100.3 - 100.1 is 0.2, not 0.2000000000000028."""
    (x_digits, x_exponents), (y_digits, y_exponents) = _digits(x), _digits(y)
    with np.errstate(over="ignore"):
        result = x - y
    if not np.isfinite(result).all():
        raise InputError("The values are too large to subtract. Express them in a larger unit.")
    # Digits cancel only between values of like size, and those fit a 64-bit integer.
    alike = np.abs(x_exponents - y_exponents) <= 3
    unit = np.minimum(x_exponents, y_exponents)[alike]
    whole = x_digits[alike].astype(np.int64) * 10 ** (x_exponents[alike] - unit)
    whole -= y_digits[alike].astype(np.int64) * 10 ** (y_exponents[alike] - unit)
    result[alike] = _from_digits(whole.astype(np.float64), unit)
    return as_typed(result)


def _rounding(values: Floats) -> Floats:
    """How far each value may be from what a formula gave. Only data that fill all their digits were rounded."""
    units = 10.0 ** (np.floor(np.log10(np.maximum(np.abs(values), 1e-290))) + 1 - DIGITS)
    digits = np.rint(np.abs(values) / units)
    return np.asarray(np.where(digits % 1000 > 0, units / 2, 0) * (digits % 10).any())


def paired_differences(x: Floats, y: Floats) -> Floats:
    """x - y, where sizes that differ only by the rounding of computed values are equal, as they are in another unit."""
    found, errors = differences(x, y), _rounding(np.stack((x, y))).sum(axis=0)
    if not errors.any():
        return found
    order = np.argsort(np.abs(found))
    sizes, errors = np.abs(found)[order], errors[order]
    # The last bound keeps apart whole numbers that are merely long.
    starts = np.append(True, np.diff(sizes) > np.minimum(2 * (errors[1:] + errors[:-1]), 1e-9 * sizes[1:]))
    found[order] = np.sign(found[order]) * sizes[starts][np.cumsum(starts) - 1]
    return found


def typed(value: float) -> Fraction:
    """The decimal that a float stands for."""
    return Fraction(f"{value:.15g}")


def to_float(exact: Fraction) -> float:
    try:
        return float(exact)
    except OverflowError:
        raise InputError("The values are too large to compute with. Express them in a larger unit.") from None


def between(low: float, high: float, share: float) -> float:
    """The point that lies `share` of the way from low to high, in decimal arithmetic."""
    start, end, part = (decimal.Decimal(f"{value:.15g}") for value in (low, high, share))
    return float(DECIMALS.fma(part, DECIMALS.subtract(end, start), start)) + 0.0


def common_grid(values: Floats) -> Floats | None:
    """The values as whole numbers of one decimal unit, if 15 digits hold them all."""
    largest = np.abs(values).max(keepdims=True)
    finest = int(_digits(largest)[1][0])
    digits, exponents = _digits(values)
    drop = np.where(digits == 0, 0, finest - exponents)
    if drop.max() >= DIGITS:
        return None
    whole, rest = np.divmod(digits.astype(np.int64), 10**drop)
    return None if rest.any() else np.asarray(whole, np.float64)


def rounding_step(values: Floats) -> float:
    """The largest step that all values are multiples of, such as 0.1 or 5. It is 0 if they fill all their digits."""
    whole = common_grid(values)
    if whole is None or not whole.any():
        return 0.0
    return float(np.abs(values).max() / (np.abs(whole).max() / np.gcd.reduce(whole.astype(np.int64))))


def nearly_tied(values: Floats) -> tuple[float, float] | None:
    """Two different values that look like one short decimal with rounding noise, if there are any."""
    distinct = np.unique(values)
    low, high = distinct[:-1], distinct[1:]
    close = np.flatnonzero(high / 2 - low / 2 <= 0.5e-12 * np.abs(high))
    # Among very many measurements some agree to 12 digits by chance; noise clusters around short decimals.
    for index in close[:1000].tolist():
        first, second = float(low[index]), float(high[index])
        if distinct.size < 10_000 or f"{first:.11e}".split("e")[0].endswith("000"):
            return first, second
    return None
