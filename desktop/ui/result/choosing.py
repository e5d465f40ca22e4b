"""The lists in which the user chooses which of many series to see, and how they are grouped."""

from collections.abc import Callable, Mapping
from typing import Any

from desktop.ui.forms.inputs import combo_field
from desktop.ui.widgets import Part, captioned, row
from nonparam_core.requests.choosing import GROUPED_BY, ONLY, choices, in_words, leading_label
from nonparam_core.requests.series import Outcomes


def choosers(outcomes: Outcomes, figure: Mapping[str, Any], put: Callable[[str, Any], object]) -> list[Part]:
    """`put` is told the name of a setting and its new value, which is empty for the usual one."""
    only, parts = tuple(figure.get(ONLY, ())), list[Part]()
    kinds: dict[tuple[str, ...], str] = {(): f"All {len(outcomes):,} series"}
    kinds |= {(kind,): f"Only {in_words([kind])}: {count:,}" for kind, count in choices(outcomes).items() if count}
    kinds.setdefault(only, f"Only {in_words(only)}")
    if len(kinds) > 1:
        caption, items = "Show here and in the report", [(text, value) for value, text in kinds.items()]
        parts.append(captioned(caption, combo_field(caption, items, only, lambda kind: put(ONLY, list(kind)))))
    if len(outcomes.by) > 1:
        caption, first = "Grouped by", outcomes.by[leading_label(outcomes, figure)]
        labels = [(name, name) for name in outcomes.by]
        parts.append(captioned(caption, combo_field(caption, labels, first, lambda name: put(GROUPED_BY, name))))
    return [row(*parts)] if parts else []
