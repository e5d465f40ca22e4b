"""Numbers and verdicts as running text."""

import datetime
import html
import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from nonparam_core.catalog.model import Style, Value
from nonparam_core.cells.dates import DAY_ZERO
from nonparam_core.distributions.engines.null import FAR_TAIL, ROUNDING, SMALLEST_P, PValue
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.order_statistics import sample_quantile
from nonparam_core.methods.common.results import Interval, TestResult
from nonparam_core.tables.samples import Sample

NOT_AVAILABLE = "not available"


def number(value: float, digits: int = 4) -> str:
    """So many significant digits, but never fewer than the whole part has, and short decimals in full."""
    typed = f"{value:.15g}"
    if len(typed.lstrip("-0.")) <= digits + 3 and "e" not in typed:
        return typed
    return f"{value:.0f}" if 10**digits <= abs(value) + 0.5 < 1e15 else f"{value:.{digits}g}"


def short(value: float) -> str:
    """A correlation or a similar measure, to two decimals unless those would show 0 or 1."""
    text = f"{value:.2f}"
    return number(value, 2 if abs(value) < 0.5 else 4) if float(text) in (-1, 0, 1) else text


def percent(share: float) -> str:
    """One decimal, or more where that would round to 0% or 100%."""
    margin = min(abs(share), abs(1 - share)) * 100
    decimals = 1 if margin == 0 or margin >= 1 else min(1 - math.floor(math.log10(margin)), 10)
    return f"{share * 100:.{decimals}f}".rstrip("0").rstrip(".") + "%"


def date(days: float) -> str:
    """The day of a serial number; a mere time of day stays a number."""
    if 0 <= days < 1 or not -600_000 < days < 2_900_000:
        return number(days)
    return (DAY_ZERO + datetime.timedelta(days=days)).date().isoformat()


def p_number(value: float) -> str:
    """No p-value is 0, but the level of a test that can never reject is."""
    return f"below {SMALLEST_P:.1e}" if 0 < value <= SMALLEST_P else f"{value:.3g}"


class RoughP(float):
    """A p-value that is not exact, with the digits that it has."""

    text: str
    source: PValue

    @classmethod
    def of(cls, p: PValue, alpha: float) -> float:
        if p.is_counted or p.is_textbook:
            return p.value
        rough = cls(p.value)
        rough.text, rough.source = p_text(p, alpha), p
        return rough

    def adjusted(self, value: float, alpha: float) -> float:
        """Allowing for other tests gives it no more digits."""
        error = self.source.standard_error
        return self.of(replace(self.source, value=value, standard_error=error and error * value / self), alpha)


def shown(value: Value, style: Style, digits: int = 6) -> str:
    """One output as text."""
    if isinstance(value, str | RoughP):
        return value if isinstance(value, str) else value.text
    if value is None or math.isinf(value):
        return NOT_AVAILABLE
    if style is Style.COUNT:
        return f"{value:,.0f}"
    return {Style.P: p_number, Style.PERCENT: percent}.get(style, lambda amount: number(amount, digits))(value)


def _bound(p: PValue) -> float | None:
    """What a p-value is safely below, if that is all that its method can tell."""
    if p.is_counted:
        return None
    if p.standard_error is None:
        return 10 * FAR_TAIL if p.value < FAR_TAIL else 100 * FAR_TAIL if p.value < 10 * FAR_TAIL else None
    if p.standard_error < p.value / 3:
        return None
    top = p.value + 5 * p.standard_error
    unit = 10.0 ** math.floor(math.log10(top))
    return math.ceil(top / unit) * unit


def p_text(p: PValue, alpha: float = 0.05) -> str:
    """A p-value with the digits that it has, and more only where fewer would put it on the wrong side of `alpha`."""
    if (bound := _bound(p)) and bound <= alpha:
        return f"below {bound:.8f}".rstrip("0")
    if p.value <= SMALLEST_P:
        return p_number(p.value)
    is_rough = p.value < 0.001 if p.standard_error is None else p.standard_error > p.value / 20
    texts = (f"{p.value:.{digits}g}" for digits in range(3 if p.is_counted else 1 if is_rough else 2, 18))
    edge = alpha * (1 + ROUNDING)
    return next(text for text in texts if (float(text) <= edge) == (p.value <= edge))


def p_equals(p: PValue, alpha: float) -> str:
    """Such as "p = 0.0153" or "p below 0.0001"."""
    text = p_text(p, alpha)
    return f"p {'= ' * text[0].isdigit()}{text}"


def p_phrase(result: TestResult) -> str:
    """Such as "exact p = 0.0153"."""
    sides = "" if result.alternative == "two-sided" else " one-sided"
    return f"{result.p.basis}{sides} {p_equals(result.p, 1 - result.confidence)}"


def is_significant(result: TestResult) -> bool:
    """At the level that matches the confidence asked for: 5% for 95%."""
    return result.pvalue <= (1 - result.confidence) * (1 + 1e-12)


def points_up(result: TestResult, lead: float) -> bool:
    """The direction to speak of: the one that a one-sided test looks for, else the one that the data show."""
    return lead > 0 if result.alternative == "two-sided" else result.alternative == "greater"


def sought(result: TestResult, either_way: str, one_way: str) -> str:
    return either_way if result.alternative == "two-sided" else one_way


def widest_gap(at: float, first: tuple[str, float], second: tuple[str, float]) -> str:
    """Where two distributions differ most, from the name of each and its share up to that point."""
    shares = f"{percent(first[1])} of {first[0]}, against {percent(second[1])} of {second[0]}"
    return f"The gap is widest at {number(at)}: up to there lies {shares}."


def verdict(result: TestResult, finding: str, sought: str, size: str = "", absence: str = "there is no effect") -> str:
    """The finding if it is significant; else that `sought` was not shown, which does not rule it out."""
    detail = f" {size}" if size else ""
    if is_significant(result):
        return f"{finding} ({p_phrase(result)}).{detail}"
    return f"The data do not show that {sought} ({p_phrase(result)}).{detail} This does not prove that {absence}."


def interval_phrase(read: Callable[[], Interval], show: Callable[[float], str] = number) -> str:
    """Such as " (95.1% interval 1.2 to 3.4)", or nothing if the sample is too small for one."""
    try:
        interval = read()
    except ImpossibleError:
        return ""
    level = percent(interval.confidence)
    if math.isinf(interval.low):
        return f" (at most {show(interval.high)} with {level} confidence)"
    if math.isinf(interval.high):
        return f" (at least {show(interval.low)} with {level} confidence)"
    return f" ({level} interval {show(interval.low)} to {show(interval.high)})"


def grade(value: float, sample: Sample, *, quoted: bool = True) -> str:
    """A quantile of answers in the words of their scale. It may fall between two of them."""
    marks = '"' if quoted else ""
    low, high = (f"{marks}{sample.grades[step(value) - 1]}{marks}" for step in (math.floor, math.ceil))
    return low if low == high else f"between {low} and {high}"


def median_grade(sample: Sample, *, quoted: bool = True) -> str:
    """Where the two middle answers differ, both are named."""
    low, high = np.sort(sample.values)[[(len(sample) - 1) // 2, len(sample) // 2]].tolist()
    ends = [grade(end, sample, quoted=quoted) for end in (low, high)]
    return ends[0] if low == high else f"between {ends[0]} and {ends[1]}"


def quantile(sample: Sample, q: float) -> float | str:
    """As people read it: a date as a date, and an answer on a scale in its words."""
    if sample.grades and q == 0.5:
        return median_grade(sample, quoted=False)
    value = sample_quantile(sample, q)
    if isinstance(value, str):
        return value
    return grade(value, sample, quoted=False) if sample.grades else date(value) if sample.is_date else value


def html_table(rows: Sequence[Sequence[str]], caption: str) -> str:
    """Texts under their headings, for a notebook."""
    lines = [
        "".join(f"<t{'d' if at else 'h'}>{html.escape(text)}</t{'d' if at else 'h'}>" for text in row)
        for at, row in enumerate(rows)
    ]
    return f"<table><caption>{html.escape(caption)}</caption>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"
