"""The fields for an analysis's own options: one way to make a field for each kind of argument."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from desktop.document.entries import number_text
from desktop.document.forms.fields import Choice, Field, Items, Number, Switch
from desktop.document.forms.form import Fold, Form
from nonparam_core.catalog.arguments import METHOD
from nonparam_core.catalog.model import Argument, Kind

_PLAIN_WORDS = {
    "two-sided": "Either direction (two-sided)",
    "less": "Lower or falling only",
    "greater": "Higher or rising only",
    "auto": "Automatic (exact if quick)",
    "asymptotic": "Textbook approximation",
    "uncorrected": "Textbook, no continuity correction",
    "monte-carlo": "Simulation (Monte Carlo)",
}
"""For the choices that many analyses share. The others are worded in their declarations."""


def choice_items(argument: Argument) -> Items:
    worded = _PLAIN_WORDS | dict(zip(argument.choices, argument.wording, strict=False))
    return tuple((worded.get(one, one.capitalize()), one) for one in argument.choices)


def puts_option(name: str) -> Callable[[Form, Any], Form]:
    return lambda form, value: form.with_option(name, value)


def number_field(argument: Argument, value: Any) -> Number:
    empty = "Optional, such as 50; 100" if argument.kind is Kind.NUMBERS else "Optional"
    placeholder = number_text(argument.default, argument.kind) or ("Enter a number" if argument.required else empty)
    return Number(
        argument.label,
        value,
        puts_option(argument.name),
        argument.kind,
        argument.default,
        placeholder,
        argument.is_date,
    )


def _choice_field(argument: Argument, value: Any) -> Field:
    items = choice_items(argument)
    if argument.default is None:
        items = (("Choose…", None), *items)
    if value is not None and value not in argument.choices:
        items = (*items, (str(value), value))
    return Choice(argument.label, argument.default if value is None else value, puts_option(argument.name), items)


def _switch_field(argument: Argument, value: Any) -> Field:
    return Switch(argument.label, bool(argument.default if value is None else value), puts_option(argument.name), "Yes")


FIELD_MAKERS: dict[Kind, Callable[[Argument, Any], Field]] = {
    Kind.NUMBER: number_field,
    Kind.WHOLE: number_field,
    Kind.FRACTION: number_field,
    Kind.NUMBERS: number_field,
    Kind.CHOICE: _choice_field,
    Kind.SWITCH: _switch_field,
}
"""The other kinds name columns or their labels, and are dealt with in `columns` and `labels`."""


def option_fields(form: Form) -> Iterator[Field]:
    return _fields(form, [one for one in form.analysis.arguments if not one.or_else])


def alternative_fields(form: Form) -> Iterator[Field]:
    """Those that can take the place of a choice among the labels. They stand beside it, so that both are seen."""
    return _fields(form, [one for one in form.analysis.arguments if one.or_else])


def _fields(form: Form, arguments: list[Argument]) -> Iterator[Field]:
    """What is seldom needed is folded away, unless it was set from the start."""
    for argument in arguments:
        if argument.kind in FIELD_MAKERS:
            is_rare = argument.rare or (form.has_data and argument.name == METHOD.name)
            fold = Fold.MORE if is_rare and argument.name not in form.given_at_first else None
            field = FIELD_MAKERS[argument.kind](argument, form.request.options.get(argument.name))
            yield replace(field, hint=argument.help, fold=fold)
