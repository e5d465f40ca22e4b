"""The reading that shows a calculator's result on a nomogram."""

from typing import Any

from desktop.charts.nomograms.model import NomogramQuestion
from nonparam_core.requests.outcome import Outcome


def reading_for(outcome: Outcome) -> NomogramQuestion | None:
    """None where no chart gives this very answer: the charts are exact, and would contradict an approximation."""
    defaults = {argument.name: argument.default for argument in outcome.analysis.arguments}
    given: dict[str, Any] = {**defaults, **outcome.options}
    method = str(given.pop("method", "exact")).strip().lower()
    if outcome.analysis.nomogram is None or method not in ("exact", "auto"):
        return None
    chart, mode = outcome.analysis.nomogram
    given.pop(mode.get("unknown", ""), None)  # a chart takes no value for what it finds
    if chart == "exceedance" and "confidence" in given:  # Levert's chart has the risk on one side
        given["risk"] = round((1 - given.pop("confidence")) / 2, 15)
    return NomogramQuestion(chart, {**given, **mode})
