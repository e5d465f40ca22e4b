"""Slopes in words, in the one unit that people read them in."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from nonparam_core.catalog import words
from nonparam_core.catalog.derive import interval_outputs
from nonparam_core.catalog.model import Check, Output, Status, Style, Unit
from nonparam_core.distributions.correlations.spans import ordered_in_both
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.association.concordance import Concordances
from nonparam_core.methods.lines.fits import LineResult, TheilResult
from nonparam_core.methods.trends.mann_kendall import DAYS_A_YEAR, TrendResult

Sloped = TheilResult | TrendResult
_NAMED_STEP = re.compile(r"(?:water |calendar )?(year|month|week|day|hour|minute)s?", re.IGNORECASE)
_YEAR = re.compile("yyyy|yr|wy|jahr|jaar|année|año|ano|anno|år|rok", re.IGNORECASE)


def _per(name: str, *, is_date: bool) -> str:
    return "day" if is_date else "row" if name == "row" else f"unit of {name}"


def slope_is_per(result: Sloped | LineResult) -> str:
    """The unit of x in formulas and JSON."""
    x = result.data.samples[1]
    return _per(x.name, is_date=x.is_date)


def unit_per(y_unit: str, x_name: str, x_unit: str, days: float | None) -> Unit:
    """Slopes over more than a year of dates are told per year. `days` is their span, if they are dates."""
    if days is not None:
        yearly = f"{y_unit} per year".lstrip(), DAYS_A_YEAR
        return Unit(*yearly) if days > 365 else Unit(f"{y_unit} per day".lstrip(), among_longer=yearly)
    named = _NAMED_STEP.fullmatch("year" if _YEAR.fullmatch(x_name) else x_name)
    return Unit(f"{y_unit} per {named[1].lower() if named else x_unit or _per(x_name, is_date=False)}".lstrip())


def slope_unit(result: Sloped | LineResult) -> Unit:
    y, x = result.data.samples
    has_dates = result.series.has_dates if isinstance(result, TrendResult) else x.is_date
    return unit_per(y.unit, x.name, x.unit, float(x.values.max()) - float(x.values.min()) if has_dates else None)


def slope_phrase(result: Sloped) -> str:
    """Such as "1.07 mg/L per year (95% interval ...)"."""
    unit = slope_unit(result)
    limits = words.interval_phrase(lambda: result.interval, lambda slope: words.number(slope * unit.factor))
    return f"{words.number(result.slope * unit.factor)} {unit.text}{limits}"


def _parts(result: Sloped) -> tuple[Concordances, ...]:
    return result.parts if isinstance(result, TrendResult) else (result.pairs,)


def is_flattened(result: Sloped) -> bool:
    """Whether the slope is 0 only because so many values are equal."""
    with suppress(ImpossibleError):
        y = result.data.samples[0]
        if result.slope != 0 or (np.ptp(y.values / 2) == 0 and not y.all_marks.any()):
            return False
        is_trend = isinstance(result, TrendResult) and words.is_significant(result)
        return is_trend or result.interval.low == result.interval.high
    return False


def instead_of_slope(result: Sloped) -> str:
    """What can be said where ties leave no slope."""
    spans = [part.spans for part in _parts(result)]
    differing = sum(ordered_in_both(x, y) for x, y in spans)
    rising = (differing + sum(part.s for part in _parts(result))) / (2 * differing) if differing else 0.5
    way = f"{words.percent(max(rising, 1 - rising))} {'rise' if rising >= 0.5 else 'fall'}"
    return f"Too many values are equal to measure a slope; of the pairs that differ, {way}."


def ties_in_slope_check(result: Sloped) -> Check | None:
    if not is_flattened(result):
        return None
    y = result.data.samples[0]
    if 2 * (beyond := len(y) - len(y.measured)) >= len(y):
        text = (
            f"With {beyond:,} of the {len(y):,} values beyond a detection limit, the median of the slopes is 0 "
            "whatever the trend. Do not read that as no change."
        )
        line = "So many values lie beyond a detection limit that the slope is 0 whatever the trend."
        return Check("Equal values", Status.WARNING, text, line=line)
    text = (
        "So many values are equal, perhaps by rounding, that the median of the slopes is 0 whatever the trend. "
        "Do not read that as no change. More decimals, or values further apart, would give a slope."
    )
    return Check(
        "Equal values", Status.WARNING, text, line="So many values are equal that the slope is 0 whatever the trend."
    )


_ANY_UNIT: Callable[[Any], Unit] = slope_unit
SLOPE_OUTPUTS: tuple[Output[Any], ...] = (
    Output("Slope", lambda r: r.slope, unit=slope_unit),
    Output("Slope is per", slope_is_per, Style.TEXT, for_people=False),
    *interval_outputs("Slope", lambda r: r.interval, unit=_ANY_UNIT),
)
