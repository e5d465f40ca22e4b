"""The fields that say what the series of a table are, and which of its rows count."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from desktop.document.entries import BLANK
from desktop.document.forms.fields import Choice, Field, Filters
from desktop.document.forms.form import Fold, Form
from desktop.document.forms.offers import CHOOSE, LABELS
from desktop.document.profile import profile

_MOST_SERIES_COLUMNS = 4


def series_fields(form: Form) -> Iterator[Field]:
    """As many lists of columns as are chosen, and one more."""

    def put(at: int, form: Form, name: str | None) -> Form:
        by = form.request.by
        return form.changed(by=(*by[:at], *filter(None, [name]), *by[at + 1 :]))

    if not form.has_data:
        return
    chosen = form.request.by
    columns = LABELS.items(form.table, chosen)
    for at, name in enumerate([*chosen, None] if len(chosen) < _MOST_SERIES_COLUMNS else chosen):
        nothing = "Remove this one" if name else "…and for each" if at else "One result for all rows"
        items = ((nothing, None), *(item for item in columns if item[1] == name or item[1] not in chosen))
        yield Choice("For each" + " and each" * at, name, partial(put, at), items, continues=at > 0)


def _conditions(form: Form, name: str, caption: str, lead: str) -> Filters:
    """For a field of the request that holds filters."""

    def labels_of(heading: str | None) -> list[str]:
        columns = [column for column in form.table.columns if column.name == heading]
        return [*(level for column in columns for level in profile(column).levels), BLANK]

    rules, present = getattr(form.request, name), [column.name for column in form.table.columns]
    deleted = dict.fromkeys(rule.column for rule in rules if rule.column not in present)
    columns = ((CHOOSE, None), *LABELS.items(form.table, present), *((f"{one}  (deleted)", one) for one in deleted))
    return Filters(caption, rules, lambda form, rules: form.changed(**{name: rules}), lead, columns, labels_of)


def filter_fields(form: Form) -> Iterator[Field]:
    if form.has_data:
        yield _conditions(form, "filters", "Use only some rows", "Only the rows where")


def nondetect_fields(form: Form) -> Iterator[Field]:
    if form.has_data:
        field = _conditions(form, "nondetects", "Read some rows as non-detects", "Non-detects are the rows where")
        yield field if "nondetects" in form.given_at_first else replace(field, fold=Fold.MORE)
