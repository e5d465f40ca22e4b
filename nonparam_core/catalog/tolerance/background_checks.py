"""What can be wrong with a background, and with the wells that are judged against it."""

from nonparam_core.catalog import words
from nonparam_core.catalog.model import Check, Fix, Status
from nonparam_core.catalog.tolerance.parts import TREND_LEVEL, standing_apart
from nonparam_core.catalog.tolerance.prediction import plan_name
from nonparam_core.cells.values import counted, listed
from nonparam_core.methods.common.order_statistics import Unmeasured
from nonparam_core.methods.tolerance.background import PASS, Background
from nonparam_core.methods.tolerance.prediction import is_within, prediction_risk, shared_risk
from nonparam_core.methods.tolerance.well_limits import FREE, LOGNORMAL, NORMAL, suits

_ALIKE_LEVEL = 0.025
_SKEW_SCORES = (-2.6, 1.9)
"""Leaning towards the limit brings false alarms, and is warned of sooner than leaning away, which costs power."""


def _size_check(result: Background) -> Check:
    if result.risk is None:
        text = "With nothing measured in the background, any measured value calls for a resample, and there is no "
        return Check("Background", Status.NOTE, f"{text}stated risk. The plan is {plan_name(result.plan)}.")
    accepted = words.percent(result.accepted_risk)
    if result.needed is None or is_within(result.risk, result.accepted_risk):
        return Check("Background", Status.FINE, f"The risk is within the {accepted} that this substance may take.")
    n, each = (
        min(len(one.background) for one in result.limits if one.needed),
        "" if result.until is None else " in each well",
    )
    text = (
        f"The background is too small: the risk is {words.percent(result.risk)}, where this substance may take "
        f"{accepted}. Under this plan that needs {result.needed:,} background values{each}, and there "
        f"{'is' if n == 1 else 'are'} {n:,}{' in the shortest record' if each else ''}."
    )
    if plan := _sufficient_plan(result):
        fix = Fix(f"Use the {plan} plan", {"plan": plan})
        return Check("Background", Status.WARNING, f"{text} The {plan} plan would do with these.", fix)
    models = _fitting_models(result) if result.model == FREE else []
    return Check("Background", Status.WARNING, text, _use(models[0]) if models else None)


def _sufficient_plan(result: Background) -> str:
    """The first with more resamples under which every limit keeps to its share of the risk."""
    comparisons = result.comparisons if result.until is None else result.rounds
    share = shared_risk(result.accepted_risk, len(result.limits))
    free = [one for one in result.limits if one.rank and one.risk is not None]
    for plan in ("1-of-2", "1-of-3", "1-of-4"):
        ranks = [(len(one.background), (one.needed and one.rank) or 1) for one in free]
        if all(is_within(prediction_risk(n, comparisons, plan=plan, rank=rank), share) for n, rank in ranks):
            return plan
    return ""


def _fits(score: float | None) -> bool:
    return score is not None and _SKEW_SCORES[0] <= score <= _SKEW_SCORES[1]


def _fitting_models(result: Background) -> list[str]:
    """The best first. A model is offered only where most backgrounds can take it."""
    models = [
        model
        for model in (NORMAL, LOGNORMAL)
        if 2 * sum(suits(one.background, model) for one in result.limits) > len(result.limits)
        and _fits(result.skew(model))
    ]
    return sorted(models, key=lambda model: abs(result.skew(model) or 0))


def _use(model: str) -> Fix:
    return Fix(f"Use a {'distribution-free' if model == FREE else model} limit", {"model": model, "rank": None})


def _model_check(result: Background) -> Check | None:
    if result.model == FREE or result.risk is None:
        return None
    unfitted = [well.name for well in result.wells if well.limit.model == FREE and well.limit.risk is not None]
    instead = ""
    if any(one.model == FREE and one.risk is not None for one in result.limits):
        whose = "The limit" if result.until is None else f"The limit of {listed(unfitted)}"
        instead = (
            f"{whose} is distribution-free instead: a {result.model} one needs at least 4 measured values that differ, "
            f"{'all above 0, ' if result.model == LOGNORMAL else ''}and at most half non-detects. "
        )
    if all(one.model == FREE for one in result.limits):
        return Check("Model", Status.WARNING, instead.strip())
    if (score := result.skew(result.model)) is None:
        text = f"With non-detects in the background, the {result.model} model could not be checked."
        return Check("Model", Status.WARNING, instead + text)
    if _fits(score):
        text = f"The skew of the background gives no reason to doubt the {result.model} model."
        return Check("Model", Status.NOTE if instead else Status.FINE, instead + text)
    harm = (
        "false alarms are more frequent than stated"
        if score > 0
        else "the limit lies too far out, and can hide a release"
    )
    better = next(iter(_fitting_models(result)), FREE)
    text = f"The background is too skewed for the {result.model} model, so {harm}."
    return Check("Model", Status.WARNING, f"{text} {instead}".strip(), _use(better))


def _trend_check(result: Background) -> Check | None:
    s, p = result.drift
    if p > TREND_LEVEL:
        return None
    order = "over time" if result.time else "from row to row"
    text = (
        f"The background is {'rising' if s > 0 else 'falling'} {order} (Mann-Kendall within wells, p = {p:.2g}). "
        "The stated risk holds only for a steady background: use its recent, steady part."
    )
    return Check("Trend", Status.WARNING, text)


def _alike_check(result: Background) -> Check | None:
    if result.risk is None or result.until is not None or (p := result.wells_alike_pvalue) > _ALIKE_LEVEL:
        return None
    text = (
        "The background wells differ from each other, so the risk of a false alarm is not the stated one. "
        f"Other wells may differ as much without any release (Kruskal-Wallis, p = {p:.2g}). "
        "Compare each well with its own earlier values instead."
    )
    return Check("Background wells", Status.WARNING, text)


def _outlier_check(result: Background) -> Check | None:
    strays = result.strays
    if not len(strays):
        return None
    text = (
        f"In the background, {standing_apart(strays)}. An outlier pushes the limit out and can hide a release. "
        "Nothing has been removed: look for a cause."
    )
    return Check("Outlier", Status.WARNING, text)


def _detection_check(result: Background) -> Check | None:
    found = []
    if open_limits := [
        one.value for one in result.limits if one.risk is not None and isinstance(one.value, Unmeasured)
    ]:
        found.append(
            f"A detection limit in the background leaves {'the' if result.until is None else 'a'} limit open: it is "
            f"{open_limits[0]}. Only a value that is "
            "certainly beyond it counts, so a smaller release goes unseen."
        )
    if result.undecidable:
        found.append(
            f"In {listed(result.undecidable)}, a value that was not measured passes, although its detection limit "
            "lies beyond the background's limit. It could hide an exceedance."
        )
    return Check("Detection limits", Status.WARNING, " ".join(found)) if found else None


def _lower_limits_check(result: Background) -> Check | None:
    if not result.unseen_before:
        return None
    text = (
        f"The alarm in {listed(result.unseen_before)} may only come from a lower detection limit. What was measured "
        "lies below most of the background's detection limits, so it may always have been there. "
        "Take a background with the present detection limits."
    )
    return Check("Lower detection limits", Status.WARNING, text)


def _wells_check(result: Background) -> Check | None:
    found = []
    if result.absent:
        found.append(f"There is no value from {listed(result.absent)}, named as background. Check the spelling.")
    if result.unjudged:
        found.append(f"There is no earlier value from {listed(result.unjudged)}, and so no verdict.")
    if result.behind:
        found.append(f"The latest year has no value from {listed(result.behind)}: that verdict is an earlier year's.")
    return Check("Wells", Status.WARNING, " ".join(found)) if found else None


def _rounds_check(result: Background) -> Check | None:
    planned, made = counted(result.rounds, "round"), sum(len(well.rounds) for well in result.wells)
    surplus = [well for well in result.wells if well.surplus]
    if failing := [well.name for well in surplus if any(one.verdict != PASS for one in well.surplus)]:
        text = f"Values after the planned {planned} were not judged, and in {listed(failing)} they would not pass."
        every = max(len(well.rounds) + len(well.surplus) for well in result.wells)
        return Check("Rounds", Status.WARNING, text, Fix("Judge all rounds", {"rounds": every}))
    if surplus:
        text = f"Values after the planned {planned} were not judged, in {listed([well.name for well in surplus])}."
        return Check("Rounds", Status.NOTE, text)
    if not result.rounds_were_counted and made > result.comparisons:
        text = f"The table holds {made:,} comparisons, but the risk is that of {result.comparisons:,}."
        return Check("Rounds", Status.WARNING, text)
    if result.rounds_were_counted and result.wells:
        text = f"The risk is for {counted(len(result.wells), 'well')} and {planned}, as counted in the table."
        return Check("Rounds", Status.NOTE, f"{text} If a year has more rounds, give their number.")
    return None


CHECKS = (
    _size_check,
    _model_check,
    _trend_check,
    _outlier_check,
    _alike_check,
    _detection_check,
    _lower_limits_check,
    _wells_check,
    _rounds_check,
)
