"""The fields for a table of standards, and for matching its names with the data's."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from desktop.document.forms.fields import Choice, Field, StandardsTable
from desktop.document.forms.form import Fold, Form
from nonparam_core.cells.table import Table
from nonparam_core.cells.values import counted
from nonparam_core.errors import NonparamError
from nonparam_core.meaning.standards import Standard
from nonparam_core.requests.request import takes_standards
from nonparam_core.requests.source import Source
from nonparam_core.requests.standards import Standards, with_standards

_MOST_TO_MATCH = 30


def _put(form: Form, standards: tuple[Standard, ...]) -> Form:
    return form.changed(standards=standards, matches=form.request.matches if standards else {})


def _put_match(name: str, old: str, form: Form, label: str) -> Form:
    others = {own: standard for own, standard in form.request.matches.items() if own != old}
    return form.changed(matches={**others, label: name} if label else others)


def standard_fields(form: Form) -> Iterator[Field]:
    request = form.request
    if not (form.has_data and takes_standards(form.analysis)):
        return

    def read(table: Table) -> tuple[Standard, ...]:
        return with_standards(request, form.table, table).standards

    is_needed = sum(bool(argument.from_standards) for argument in form.analysis.arguments) > 1
    fold = None if is_needed else Fold.MORE
    hint = "A column of names, one of upper standards, and perhaps lower ones and units."
    hint = f"{counted(len(request.standards), 'standard')}, saved with the work." if request.standards else hint
    yield StandardsTable(
        "Table of standards", request.standards, _put, read, hint=hint, fold=fold, is_set=bool(request.standards)
    )
    with suppress(NonparamError):
        yield from _match_fields(form, fold) if request.standards else ()


def _match_fields(form: Form, fold: Fold | None) -> Iterator[Field]:
    """One for each match that the user made, and for each name that matches nothing."""
    standards = Standards(Source(form.table, form.request))
    lacking = [label for label, standard in standards.matched[1].items() if standard is None]
    pairs = [(name, label) for label, name in form.request.matches.items() if name]
    pairs += [(name, "") for name in standards.unmatched[:_MOST_TO_MATCH] if lacking]
    for name, label in pairs:
        items = (("Nothing in the data", ""), *((one, one) for one in filter(None, [label, *lacking])))
        is_one_of_several = sum(other == name for other, _ in pairs) > 1
        caption = f"“{name}” is {'also ' if is_one_of_several else ''}the standard for" + (
            f" ({label})" if is_one_of_several else ""
        )
        yield Choice(caption, label, partial(_put_match, name, label), items, fold=fold)
