"""Whether the series of a table differ from each other, for an analysis that asks it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from nonparam_core.cells.table import Column
from nonparam_core.cells.values import listed
from nonparam_core.meaning.traits import traits
from nonparam_core.requests.naming import subject_of

MOST_COMPARED = 400


def groups_compared(
    compare: Callable[[Sequence[tuple[str, Any]]], tuple[str, bool] | None],
    by: Sequence[Column],
    results: Iterable[tuple[Sequence[str], Any]],
) -> str:
    """Each result comes with its labels. Those of one substance, or of one column of values, are its groups."""
    parting = [at for at, column in enumerate(by) if not traits(column).names_substances]
    measurements: dict[str, list[tuple[str, Any]]] = {}
    for labels, result in results:
        what = ", ".join(label for at, label in enumerate(labels) if at not in parting)
        measurements.setdefault(what, []).append((subject_of(None, [(by[at], labels[at]) for at in parting]), result))
    found = {what: said for what, own in measurements.items() if len(own) > 1 and (said := compare(own))}
    if len(found) <= 2:
        return " ".join(f"{what}: {text}" if what else text for what, (text, _) in found.items())
    differing = [what for what, (_, differs) in found.items() if differs]
    which = f": {listed(differing, 10)}" if differing else ""
    return f"The groups are shown to differ for {len(differing):,} of the {len(found):,} measurements{which}."
