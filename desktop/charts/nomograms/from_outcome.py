"""The reading that shows a calculator's result on a nomogram."""

from collections.abc import Callable
from typing import Any

from desktop.charts.nomograms.model import Reading, Values
from nonparam_core.requests.outcome import Outcome


def _same(name: str, **mode: str) -> Callable[[Values], Reading]:
    return lambda given: Reading(name, {**given, **mode})


def _levert(unknown: str) -> Callable[[Values], Reading]:
    def reading(given: Values) -> Reading:
        values = {name: given[name] for name in ("n", "k" if unknown == "chance" else "kappa")}
        return Reading("exceedance", {"unknown": unknown, **values, "risk": round((1 - given["confidence"]) / 2, 15)})

    return reading


_READINGS = {
    **{f"tolerance-{each}": _same("tolerance", unknown=each) for each in ("n", "coverage", "confidence", "cuts")},
    "exceedance-bounds": _levert("chance"),
    "k-limits": _levert("k"),
    "outlier-k": _same("exceedance", unknown="outlier"),
    "fraction": _same("fraction"),
    "prediction-plan": _same("prediction"),
    "wilcoxon-power": _same("power", unknown="power"),
    "wilcoxon-n": _same("power", unknown="n"),
    **{f"{each}-critical": _same("critical", statistic=each) for each in ("kendall", "wilcoxon", "friedman")},
}


def reading_for(outcome: Outcome) -> Reading | None:
    """None where no chart gives this very answer: the charts are exact, and would contradict an approximation."""
    defaults = {argument.name: argument.default for argument in outcome.analysis.arguments}
    given: dict[str, Any] = {**defaults, **outcome.options}
    method = str(given.pop("method", "exact")).strip().lower()
    make = _READINGS.get(outcome.analysis.name)
    return make(given) if make and method in ("exact", "auto") else None
