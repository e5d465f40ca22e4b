"""The fields that the chosen columns call for: which groups, in what order, and what their texts mean."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any

from desktop.document.arrangement import data_arguments, depends_on_order, takes_two_groups
from desktop.document.forms.fields import Alert, Choice, Field, Meanings, Order, Ticks
from desktop.document.forms.form import Form
from desktop.document.forms.options import puts_option
from desktop.document.profile import profile
from desktop.document.scales import scales_in
from nonparam_core.catalog.model import Kind, Limits, Purpose
from nonparam_core.cells.table import Column
from nonparam_core.cells.values import cell_text, listed
from nonparam_core.requests.request import GROUPS, LABEL_KINDS, ORDER

_MOST_GRADES = 40


def _texts(values: Any) -> tuple[str, ...]:
    return tuple(map(cell_text, values or ()))


def _put_list(name: str, form: Form, labels: tuple[str, ...]) -> Form:
    return form.with_option(name, list(labels))


def _labels_in_use(form: Form) -> list[str]:
    """Those of the columns of labels; else of the columns of answers; else the headings of the groups."""
    arguments = data_arguments(form.request)
    labelled = [one for one in arguments if one.purpose is Purpose.EVENT]
    labelled = labelled or [one for one in arguments if one.kind is Kind.LABELS]
    columns = [column for one in labelled for column in form.chosen(one.name)]
    columns = columns or [column for one in arguments if one.categories for column in form.chosen(one.name)]
    levels = list(dict.fromkeys(level for column in columns for level in profile(column).levels))
    return levels or [column.name for one in arguments if one.kind is Kind.COLUMNS for column in form.chosen(one.name)]


def label_fields(form: Form) -> Iterator[Field]:
    """One or some of the labels in use, such as the control group or the background wells."""
    for argument in form.analysis.arguments:
        given = form.request.options.get(argument.name)
        if argument.kind is Kind.LABEL:
            has_answers = any(one.categories or one.purpose is Purpose.EVENT for one in form.analysis.arguments)
            labels = dict.fromkeys([*_labels_in_use(form), *filter(None, [given])])
            items = (("Found by itself" if has_answers else "None", None), *((text, text) for text in labels))
            yield Choice(argument.label, given, puts_option(argument.name), items, hint=argument.help)
        elif argument.kind is Kind.ORDER and argument.name != ORDER:
            put, names = partial(_put_list, argument.name), tuple(_labels_in_use(form))
            yield Ticks(argument.label, _texts(given), put, names, is_ordered=False, hint=argument.help)


def group_fields(form: Form) -> Iterator[Field]:
    order = _texts(form.request.options.get(ORDER))
    for column in form.chosen(GROUPS)[:1]:
        levels = tuple(profile(column).levels)
        if levels and takes_two_groups(form.analysis):
            yield from _two_groups(levels, ((order or levels) * 2)[:2])
        elif levels and depends_on_order(form.analysis) and (column.kind != "number" or order):
            yield Order("Order of the groups, lowest first", order, partial(_put_list, ORDER), levels)


def _two_groups(levels: tuple[str, ...], pair: tuple[str, ...]) -> Iterator[Field]:
    def put(at: int, form: Form, label: str) -> Form:
        return form.with_option(ORDER, [*pair[:at], label, *pair[at + 1 :]])

    items = tuple((level, level) for level in dict.fromkeys(levels + pair))
    for at, caption in enumerate(("First group", "Second group")):
        yield Choice(caption, pair[at], partial(put, at), items, is_narrow=True)


def _value_columns(form: Form) -> list[Column]:
    measured = [one for one in data_arguments(form.request) if one.kind not in LABEL_KINDS and not one.categories]
    chosen = [column for one in measured for column in form.chosen(one.name)]
    return list(
        dict.fromkeys([*chosen, *(column for column in form.table.columns if column.name in form.request.each)])
    )


def grade_fields(form: Form) -> Iterator[Field]:
    def put(columns: tuple[str, ...], form: Form, grades: tuple[str, ...]) -> Form:
        return form.changed(scales={**form.request.scales, **dict.fromkeys(columns, grades)})

    scales = scales_in(form.request, form.table)
    for columns, grades, _ in scales:
        if 0 < len(grades) <= _MOST_GRADES:
            is_for_all = len(scales) == 1 < len(columns)
            caption = "Grades, lowest first" if is_for_all else f"Grades of {listed(columns, 1)}, lowest first"
            yield Order(caption, _texts(form.request.scales.get(columns[0])), partial(put, columns), grades)


def text_fields(form: Form) -> Iterator[Field]:
    """Text among the numbers. Detection limits count as such only where the analysis cannot use them."""
    columns = _value_columns(form)
    limits = sum((profile(column).limit_counts for column in columns), Counter[str]())
    texts = sum((profile(column).unreadable_counts for column in columns), Counter[str]())
    if limits and form.analysis.limits is Limits.REFUSED:
        advice = "This analysis needs measured values, and leaving these out would bias it. A rank test can use them."
        yield Alert(f"Detection limits: {listed(list(limits), 4)}", advice, lambda form, _: form)
        texts += limits
    if texts:
        yield Meanings(
            "What does this text among the numbers mean?",
            form.request.meanings,
            lambda form, meanings: form.changed(meanings=meanings),
            dict(texts.most_common()),
        )
