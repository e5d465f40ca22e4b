"""What a result is about, in the table's own words: "Benzene in MW-02"."""

from __future__ import annotations

from collections.abc import Sequence

from nonparam_core.cells.table import Column
from nonparam_core.cells.units import split_heading
from nonparam_core.meaning.traits import traits
from nonparam_core.tables.splitting import NO_LABEL


def _place(column: Column, label: str) -> str:
    """A bare number or letter needs its heading."""
    is_name = label[:1].isalpha() and (len(label) > 2 or not label.isalpha())
    return label if is_name or traits(column).is_calendar else f"{column.name} {label}"


def subject_of(values: Column | None, labels: Sequence[tuple[Column, str]]) -> str:
    """`values` is the one column that was measured, if there is just one; `labels` are those that all rows share."""
    what = next((pair for pair in labels if traits(pair[0]).names_substances), None)
    forms = [pair for pair in labels if what and pair is not what and traits(pair[0]).names_forms]
    places = ", ".join(_place(*pair) for pair in labels if pair is not what and pair not in forms)
    name = split_heading(values.name)[0] if values else ""
    if what:
        name = what[1] if not values or traits(values).is_any_result else f"{name} of {what[1]}"
    if given := [label for _, label in forms if label != NO_LABEL]:
        name += f" ({', '.join(given)})"
    return " in ".join(filter(None, (name, places)))
