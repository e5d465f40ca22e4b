"""What could make a chance, a return period or a return level mislead."""

import math

from nonparam_core.catalog import words
from nonparam_core.catalog.model import Check, Fix, Status
from nonparam_core.catalog.tolerance.parts import TREND_LEVEL, chance, drifting, fit_check, standing_apart
from nonparam_core.cells.values import counted, listed
from nonparam_core.errors import NonparamError
from nonparam_core.methods.exceedance.tails import Exceedance, ReturnLevel, TailResult
from nonparam_core.methods.one_sample.quantiles import fraction_ci
from nonparam_core.tables.periods import TAKE_WORDS

_NAMES = {"gumbel": "Gumbel", "gev": "GEV"}
_FAR = 3
"""A period of more than so many times the record is far beyond it."""
_BEYOND_DOUBT = 0.999
SEVEN_DAYS = Fix(
    "Take each year's lowest 7-day mean", request={"window": 7, "per": "year", "take": "min", "year_start": 4}
)
Answered = Exceedance | ReturnLevel


def model_name(result: TailResult, model: str = "") -> str:
    model = model or result.model
    if model == "lp3":
        return "log-Pearson III"
    return _NAMES[model] + (" (minima)" if result.tail == "lower" else "") if model in _NAMES else model


def steps(result: TailResult) -> str:
    """What a period is counted in."""
    return f"{result.sample.step or 'observation'}s"


def subject(result: TailResult) -> str:
    """What the values are: their name, or such as "the year's lowest 7-day mean of Flow"."""
    name, record = result.data.names[0], result.sample.record
    if not record or record.window < 2:
        return name
    taken = {"min": "lowest ", "max": "highest ", "median": "median "}.get(record.take, "")
    whose = f"the {result.sample.step}'s " if taken else "the "
    return f"{whose}{taken}{record.window}-day mean of {name}"


def _answers(result: Answered, model: str) -> bool:
    try:
        result.under(model)
    except NonparamError:
        return False
    return True


def _switch(result: TailResult, model: str) -> Fix:
    label = "Assume no model" if model == "free" else f"Use the {model_name(result, model)} model"
    return Fix(label, {"model": model, "method": "exact"})


def model_check(result: Answered) -> Check | None:
    if result.fit is None:
        return None
    if not result.fit.is_poor:
        return fit_check(result.fit, model_name(result), "")
    fitting = sorted((one for one in result.rivals if one.fits), key=lambda one: -(one.fit.pvalue or 0))
    better = next((model for model in (*(one.model for one in fitting), "free") if _answers(result, model)), None)
    if better is None:
        advice = "No other model fits either, and the values are too few to go without one. Do not rely on this answer."
        return fit_check(result.fit, model_name(result), advice)
    other = (
        "No other fits either, so assume none" if better == "free" else f"The {model_name(result, better)} model fits"
    )
    return fit_check(result.fit, model_name(result), f"Do not rely on this answer. {other}.", _switch(result, better))


def reach_check(result: Answered) -> Check | None:
    """What the data themselves say at the level in question, which the overall fit may hide."""
    level = result.threshold if isinstance(result, Exceedance) else result.level.estimate
    if result.fitted is None or math.isinf(level) or (result.is_positive and level <= 0):
        return None
    passing, n = result.passing(level), len(result.values)
    modelled = result.chance_of(level)
    share = modelled.estimate if isinstance(result, Exceedance) else 1 / result.period
    # A value that equals the level may have been rounded to it from either side.
    reaching = passing + int((result.values == level).sum())

    def count_rules_out(low: float, high: float, confidence: float) -> bool:
        least, most = (fraction_ci(count, n, confidence=confidence) for count in (passing, reaching))
        return high < least.low or low > most.high

    seen = f"{passing:,} of the {n:,} values pass this level"
    # Near the end of a bounded model its interval is wide enough to hold any count, so the estimate is judged too.
    if count_rules_out(modelled.low, modelled.high, result.confidence) or count_rules_out(share, share, _BEYOND_DOUBT):
        expected = words.number(n * share, 2)
        return Check("At this level", Status.WARNING, f"{seen}, but the model expects {expected}.")
    if passing in (0, n):
        return Check("At this level", Status.NOTE, f"{seen}. Beyond the data, the answer rests on the model alone.")
    return Check("At this level", Status.FINE, f"{seen}, which agrees with the model.")


def outlier_check(result: Answered) -> Check | None:
    """Records of extremes often hold a value that stands apart, so it is named only if the answer hangs on it."""
    if result.fitted is None or not len(strays := result.strays):
        return None
    try:
        without = result.under(result.model, with_strays=False)
    except NonparamError:
        return None
    answer = result.chance if isinstance(result, Exceedance) else result.level
    if answer.low <= without.estimate <= answer.high and without.low <= answer.estimate <= without.high:
        return None
    what, show = ("chance", chance) if isinstance(result, Exceedance) else ("level", words.number)
    record, step = result.sample.record, result.sample.step
    # A period's value bears the number of its first row, which need not be the row that holds it.
    place = f"in the {step} of row" if step and record and record.take else "row"
    line = (
        f"{standing_apart(strays, place)}. Without {'it' if len(strays) == 1 else 'them'}, the {what} would be "
        f"{show(without.estimate)}."
    )
    text = f"{line} Nothing has been removed: look for a cause, and keep a value that is real."
    return Check("Outlier", Status.WARNING, text, line=line)


def record_check(result: Answered) -> Check | None:
    period, n = result.period.estimate if isinstance(result, Exceedance) else result.period, len(result.values)
    if result.fitted is None or period <= _FAR * n:
        return None
    text = (
        f"The period is far beyond the record of {n:,} {steps(result)}: more than {_FAR} times as long. "
        "The answer depends on the model more than on the data, and its interval does not allow for that."
    )
    return Check("Record", Status.WARNING, text)


def _period_text(period: float) -> str:
    return "never" if math.isinf(period) else f"once in {words.number(period, 3)}"


def agreement_check(result: Answered) -> Check | None:
    """The normal model is no rival for extremes, although a short record seldom rules it out."""
    rivals = [one for one in result.rivals if one.fits and (one.model != "normal" or result.model == "normal")]
    if result.fitted is None or len(rivals) < 2:
        return None
    answers = [one.answer for one in rivals]
    if isinstance(result, Exceedance):
        differ = max(answers) > 3 * min(answers)
        shown = [_period_text(1 / chance if chance else math.inf) for chance in answers]
    else:
        # Against the distance from the median, as a level's zero may be arbitrary.
        low, middle, high = result.quartiles
        differ = max(answers) - min(answers) > 0.25 * max(*(abs(level - middle) for level in answers), 2 * (high - low))
        shown = list(map(words.number, answers))
    if not differ:
        return None
    named = listed([f"{model_name(result, one.model)} {text}" for one, text in zip(rivals, shown, strict=True)])
    text = f"Models that fit these data disagree: {named}. The data cannot tell which is right, so report the range."
    return Check("Other models", Status.WARNING if _goes_beyond(result, answers) else Status.NOTE, text)


def _goes_beyond(result: Answered, answers: list[float]) -> bool:
    """Near the record the interval shows most of the doubt, unless another model's answer lies well outside it."""
    if isinstance(result, Exceedance):
        period, (_, low, high, *_) = result.period.estimate, result.chance_of(result.threshold)
    else:
        period, (_, low, high, *_) = result.period, result.level
    margin = (high - low) / 4
    return period > 2 * len(result.values) or not low - margin <= min(answers) <= max(answers) <= high + margin


def trend_check(result: TailResult) -> Check | None:
    if result.drift is None or result.drift.pvalue > TREND_LEVEL:
        return None
    text = (
        f"The record is {drifting(result.drift)}. "
        "A chance or a return period holds only for a record that does not change."
    )
    return Check("Trend", Status.WARNING, text)


def _extreme(result: TailResult) -> tuple[str, str]:
    """The value of a period that belongs to the tail: in a word, and as a request takes it."""
    return ("highest", "max") if result.tail == "upper" else ("lowest", "min")


def _roughly(number: float) -> str:
    return words.number(float(f"{number:.2g}"))


def step_check(result: Answered) -> Check | None:
    """Whether a period is likely to be taken for years, though it counts something else."""
    step, record = result.sample.step, result.sample.record
    per_year = record.per_year if record else 0
    if step == "year" or not (step or per_year):
        return None
    word, take = _extreme(result)
    period = result.period.estimate if isinstance(result, Exceedance) else result.period
    pace = f"is a value for each {step}" if step else f"are about {_roughly(per_year)} values a year"
    text = line = f"There {pace}, so the period counts {steps(result)}, not years."
    if per_year and per_year <= period < math.inf:
        years = f"{words.number(period, 3)} of them are about {_roughly(period / per_year)} years."
        text, line = f"{text} {years}", f"There {pace}, so {years}"
    text += " Such values are seldom independent." if step else ""
    if not step and per_year < 1:
        return Check("Period", Status.WARNING, f"{text} If each is a year's {word} value, the period is in years.")
    yearly = Fix(f"Take each year's {word} value", request={"per": "year", "take": take})
    is_low_flow = step == "day" and result.tail == "lower" and not (record and record.window)
    text += f" For a period in years, take each year's {word} value."
    return Check("Period", Status.WARNING, text, yearly, other_fix=SEVEN_DAYS if is_low_flow else None, line=line)


def take_check(result: TailResult) -> Check | None:
    """Whether each period gave the value that the question is about."""
    record, step = result.sample.record, result.sample.step
    if not record or not record.take or record.source_step == step:
        return None
    word, take = _extreme(result)
    if record.take == "min" and result.tail == "upper":
        text = f"These are the lowest values of each {step}, but the answer is about how high they can be."
        return Check("Values taken", Status.WARNING, text, Fix("Ask about low values", {"tail": "lower"}))
    if record.take in ("median", "max") and record.take != take:
        text = f"Each {step} gave its {TAKE_WORDS[record.take]}, so this says nothing of its {word} values."
        return Check(
            "Values taken", Status.WARNING, text, Fix(f"Take each {step}'s {word} value", request={"take": take})
        )
    if record.take == "min" and record.source_step == "day" and step == "year" and not record.window:
        aside = "This is for single days: a low flow over several, such as 7Q10, is higher."
        return Check("Values taken", Status.NOTE, "Each year gave its lowest single day.", SEVEN_DAYS, aside)
    return None


def unseen_zero_check(result: ReturnLevel) -> Check | None:
    """A short record without a dry year cannot rule one out, and the model then knows of none."""
    if not result.is_positive or result.tail != "lower" or result.sample.step != "year" or not result.values.min():
        return None
    if (unseen := (1 - 1 / result.period) ** len(result.values)) <= 1 - result.confidence:
        return None
    text = (
        f"No value is 0, but if that came once in {words.number(result.period)} years, {words.percent(unseen)} of "
        "records this short would not show it. The interval does not allow for that."
    )
    return Check("Dry years", Status.NOTE, text)


def zero_check(result: Answered) -> Check | None:
    if result.fitted and result.fitted.zeros:
        zeros = result.fitted.zeros
        text = (
            f"{counted(zeros, 'value')} of {len(result.values):,} {'is' if zeros == 1 else 'are'} 0. The model is "
            "fitted to the others, and the answer allows for the chance of 0."
        )
        return Check("Zeros", Status.NOTE, text)
    if isinstance(result, ReturnLevel) and result.level.estimate < 0 <= result.values.min():
        text = "The level is below 0, although no value is. If that cannot be, as for a flow, this model does not suit."
        fix = _switch(result, "lognormal") if _answers(result, "lognormal") else None
        return Check("Below zero", Status.WARNING, text, fix)
    return None
