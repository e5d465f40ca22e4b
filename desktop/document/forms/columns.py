"""The fields that say how the data lie in the table, and which columns hold them."""

from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto
from functools import partial
from typing import Any, NamedTuple

from desktop.document import suggest
from desktop.document.arrangement import Arrangement, arrangement_of, arrangements, data_arguments
from desktop.document.candidates import counts_column
from desktop.document.design_rules import with_levels
from desktop.document.forms.fields import Choice, Field, Items, Levels, Pictures, Switch, Ticks
from desktop.document.forms.form import Fold, Form
from desktop.document.forms.offers import CHOOSE, VALUES, offer_for
from desktop.document.forms.options import choice_items, number_field
from nonparam_core.catalog.model import Argument, Kind, Layout, Purpose
from nonparam_core.catalog.questions import Picture
from nonparam_core.cells.table import Column
from nonparam_core.cells.values import cell_text
from nonparam_core.meaning.understanding import understand
from nonparam_core.requests.request import COUNTS, GROUPS, ORDER, having_purpose

_MAY_BE_A_NUMBER = (Kind.COLUMN_OR_NUMBER, Kind.LABELS_OR_NUMBER)
_SIDE_BY_SIDE = {Layout.TWO_SAMPLES: Picture.APART, Layout.PAIRED: Picture.PAIRS, Layout.BLOCKS: Picture.BLOCKS}


class Instead(Enum):
    """Choices that stand in the place of a column."""

    FIXED_NUMBER = auto()
    EACH_OF_SEVERAL = auto()


class Word(NamedTuple):
    """One of an argument's own choices, in the place of a column."""

    word: Any


def arrangement_fields(form: Form) -> Iterator[Field]:
    def arrange(form: Form, arrangement: Arrangement) -> Form:
        if arrangement is arrangement_of(form.request):
            return form
        return form.with_request(suggest.arranged(form.request, form.table, arrangement))

    pictures = {
        Arrangement.COLUMNS: _SIDE_BY_SIDE.get(form.analysis.layout, Picture.GROUPS),
        Arrangement.LABELLED: Picture.LABELLED,
        Arrangement.COUNTED: Picture.COUNTED,
    }
    if len(possible := arrangements(form.analysis)) > 1:
        items = tuple((one, pictures[one]) for one in possible)
        yield Pictures("How the data lie", arrangement_of(form.request), arrange, items)


def column_fields(form: Form) -> Iterator[Field]:
    for at, argument in enumerate(data_arguments(form.request)):
        chosen = tuple(column.name for column in form.chosen(argument.name))
        if at == 0 and form.request.each:
            names = VALUES.names(form.table, form.request.each)
            yield Ticks(f"{argument.label}: one result for each", form.request.each, _put_each, names)
        elif argument.kind is Kind.COLUMNS or len(chosen) > 1:
            names = offer_for(argument).names(form.table, chosen)
            yield Ticks(argument.label, chosen, partial(_put_columns, argument), names, hint=argument.help)
            yield from _level_fields(form, chosen)
        else:
            yield from _one_column(form, argument, chosen, is_first=at == 0)


def _level_fields(form: Form, chosen: tuple[str, ...]) -> Iterator[Field]:
    """What several columns of values are, for an analysis of two factors."""
    factors = [one.name for one in having_purpose(form.analysis, Purpose.FACTOR)]

    def put_kind(form: Form, as_times: bool) -> Form:
        return form.with_request(with_levels(form.request, form.table, as_times=as_times))

    def put_levels(form: Form, levels: tuple[tuple[str, ...], ...]) -> Form:
        return form.changed(options={**form.request.options, **dict(zip(factors, map(list, levels), strict=True))})

    if factors and len(chosen) > 1:
        items = (("Combinations of two factors", False), ("Times, with a row for each subject", True))
        yield Choice("These columns are", factors[0] not in form.request.options, put_kind, items)
        if factors[0] in form.request.options:
            levels = tuple(tuple(map(cell_text, form.request.options.get(name, ()))) for name in factors)
            hint = "Check the level of each factor. Columns with the same level must spell it alike."
            yield Levels("The levels of each column", levels, put_levels, chosen, hint=hint)


def frequency_fields(form: Form) -> Iterator[Field]:
    def put(form: Form, is_counted: bool) -> Form:
        return form.with_columns(COUNTS, counts_column(form.table, form.request) if is_counted else None)

    if form.has_data and arrangement_of(form.request) is not Arrangement.COUNTED:
        tip = "Each row stands for several observations, and a column says how many."
        yield Switch("My rows are a frequency table", COUNTS in form.request.columns, put, tip=tip, fold=Fold.MORE)


def _one_column(form: Form, argument: Argument, chosen: tuple[str, ...], *, is_first: bool) -> Iterator[Field]:
    items: Items = ((CHOOSE if argument.required else "None", None),)
    if argument.kind in _MAY_BE_A_NUMBER:
        items += tuple((text, Word(word)) for text, word in choice_items(argument))
        items += (("One fixed number", Instead.FIXED_NUMBER),)
    items += offer_for(argument).items(form.table, chosen)
    if is_first and len(_measured(form)) > 1:
        items += (("Each of several columns…", Instead.EACH_OF_SEVERAL),)
    given, put = form.request.options.get(argument.name), partial(_put_choice, argument)
    hint = argument.help if not (argument.required or chosen or argument.choices) else ""
    if given in argument.choices:
        yield Choice(argument.label, Word(given), put, items, tip=argument.help)
    elif given is not None or argument.name in form.fixed_numbers:
        yield Choice(argument.label, Instead.FIXED_NUMBER, put, items, tip=argument.help)
        number = number_field(argument, given)
        put_number = partial(_put_number, argument)
        yield replace(number, caption=f"{argument.label}: the number", put=put_number, continues=True, hint=hint)
    else:
        yield Choice(argument.label, next(iter(chosen), None), put, items, tip=argument.help, hint=hint)


def _put_number(argument: Argument, form: Form, value: Any) -> Form:
    """The field stays while it is empty."""
    return replace(form, fixed_numbers=form.fixed_numbers | {argument.name}).with_option(argument.name, value)


def _put_choice(argument: Argument, form: Form, value: Any) -> Form:
    if value is Instead.EACH_OF_SEVERAL:
        return _with_each_measurement(form, argument)
    if value is Instead.FIXED_NUMBER:
        form = _put_number(argument, form, None)
    else:
        form = replace(form, fixed_numbers=form.fixed_numbers - {argument.name})
        form = form.with_option(argument.name, value.word if isinstance(value, Word) else None)
    return _put_columns(argument, form, (value,) if isinstance(value, str) else ())


def _put_columns(argument: Argument, form: Form, names: tuple[str, ...]) -> Form:
    """Other groups need another order."""
    form = form.with_columns(argument.name, names)
    if argument.kind is Kind.COLUMNS:
        form = form.with_request(with_levels(form.request, form.table))
    if argument.name == GROUPS and (labels := form.chosen(GROUPS)):
        form = form.with_option(ORDER, suggest.group_order(form.analysis, labels[0]))
    elif argument.name == GROUPS or argument.kind is Kind.COLUMNS:
        form = form.with_option(ORDER, None)
    return form.with_request(suggest.completed(form.request, form.table))


def _measured(form: Form) -> list[Column]:
    """Beside a survey's items, a number such as the age is seldom what is asked about."""
    values, grades = understand(form.table).values, understand(form.table).grades
    return grades if len(grades) > len(values) else values


def _put_each(form: Form, names: tuple[str, ...]) -> Form:
    return form.with_request(suggest.completed(replace(form.request, each=names), form.table))


def _with_each_measurement(form: Form, argument: Argument) -> Form:
    freed = form.with_columns(argument.name, None)
    used = {*form.request.by, *(name for names in freed.request.columns.values() for name in names)}
    each = tuple(column.name for column in _measured(form) if column.name not in used)
    return _put_each(freed, each) if each else form
