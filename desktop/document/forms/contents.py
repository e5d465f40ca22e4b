"""Which fields a form shows, and in what order."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from desktop.document.forms import columns, labels, options, rows, settings, standards
from desktop.document.forms.fields import Field
from desktop.document.forms.form import Fold, Form
from nonparam_core.cells.table import Table
from nonparam_core.requests.request import Request

Section = Callable[[Form], Iterator[Field]]
"""Gives the fields that apply to the form as it stands, which may be none."""

_ABOUT_THE_DATA: tuple[Section, ...] = (
    columns.arrangement_fields,
    columns.column_fields,
    settings.SUBJECTS.fields,
    options.alternative_fields,
    labels.label_fields,
    labels.group_fields,
    labels.grade_fields,
    labels.text_fields,
    settings.unfolded_fields,
    rows.series_fields,
    rows.filter_fields,
    rows.nondetect_fields,
)
_ABOUT_THE_METHOD: tuple[Section, ...] = (
    standards.standard_fields,
    options.option_fields,
    columns.frequency_fields,
    settings.folded_fields,
    settings.date_fields,
)


def fields_of(form: Form) -> list[Field]:
    """Every field that applies, whether or not its fold is open."""
    return [field for section in (*_ABOUT_THE_DATA, *_ABOUT_THE_METHOD) for field in section(form)]


def opened(table: Table, request: Request) -> Form:
    """The form for a request. Nothing that was set is hidden."""
    form = Form(table, request, given_at_first=frozenset({*request.options, *settings.names_set(request)}))
    return replace(form, open_folds=frozenset(field.fold for field in fields_of(form) if field.fold and field.is_set))


def in_view(form: Form) -> list[Field | Fold]:
    """From top to bottom. A fold stands for its link, and its fields follow it if it is open."""

    def folded(fold: Fold) -> list[Field | Fold]:
        inside = [field for field in (*of_method, *of_data) if field.fold is fold]
        return [fold, *(inside if fold in form.open_folds else [])] if inside else []

    def unfolded(fields: list[Field]) -> list[Field]:
        return [field for field in fields if field.fold is None]

    of_data = [field for section in _ABOUT_THE_DATA for field in section(form)]
    of_method = [field for section in _ABOUT_THE_METHOD for field in section(form)]
    return [*unfolded(of_data), *folded(Fold.PERIODS), *unfolded(of_method), *folded(Fold.MORE)]
