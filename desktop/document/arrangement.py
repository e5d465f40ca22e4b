"""How the data of a request lie in the table, and which columns must therefore be chosen."""

from dataclasses import replace
from enum import StrEnum

from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis, Argument, Kind, Layout, Purpose
from nonparam_core.requests.request import COUNTS, GROUPS, ORDER, Request, can_match_subjects

_LABELS = Argument(GROUPS, "Group labels", "The column that says which group each value belongs to.", Kind.LABELS, True)
_TIMES = Argument(COUNTS, "Counts", "How many times each row occurred.", Kind.COLUMN, True)
_TIMES_PER_GROUP = Argument(
    COUNTS, "Counts", "A column for each group: how often it had each value.", Kind.COLUMNS, True
)


class Arrangement(StrEnum):
    COLUMNS = "A column per group"
    LABELLED = "A label column"
    COUNTED = "Counts per group"


def compares_groups(analysis: AnyAnalysis) -> bool:
    return analysis.layout in (Layout.TWO_SAMPLES, Layout.GROUPS)


def arrangements(analysis: AnyAnalysis) -> list[Arrangement]:
    """Pairs and blocks can come with a label column too, and then need one of subjects."""
    is_matched = can_match_subjects(analysis) and not any(one.may_be_time for one in analysis.arguments)
    return list(Arrangement)[: 3 if compares_groups(analysis) else 2 if is_matched else 1]


def takes_two_groups(analysis: AnyAnalysis) -> bool:
    return analysis.layout in (Layout.TWO_SAMPLES, Layout.PAIRED)


def depends_on_order(analysis: AnyAnalysis) -> bool:
    return analysis.is_ordered or any(argument.name == ORDER for argument in analysis.arguments)


def _is_design(request: Request) -> bool:
    return catalog.find(request.analysis).layout is Layout.DESIGN


def arrangement_of(request: Request) -> Arrangement:
    if _is_design(request):
        return Arrangement.COLUMNS
    if GROUPS in request.columns:
        return Arrangement.LABELLED
    is_counted = COUNTS in request.columns and compares_groups(catalog.find(request.analysis))
    return Arrangement.COUNTED if is_counted else Arrangement.COLUMNS


def needs_subject(request: Request) -> bool:
    return arrangement_of(request) is Arrangement.LABELLED and not compares_groups(catalog.find(request.analysis))


def _design_arguments(request: Request) -> list[Argument]:
    """Several columns of values take the place of the second factor, or of both."""
    values, *others = (one for one in catalog.find(request.analysis).arguments if one.kind.is_data)
    factors = [one for one in others if one.purpose is Purpose.FACTOR]
    if not factors or len(request.columns.get(values.name, ())) < 2:
        return [values, *(replace(one, required=True) if one in factors else one for one in others)]
    return [values] if factors[0].name in request.options else [values, factors[0]]


def data_arguments(request: Request) -> list[Argument]:
    """What the form asks columns for."""
    analysis, arrangement = catalog.find(request.analysis), arrangement_of(request)
    arguments = [one for one in analysis.arguments if one.kind.is_data and one.name not in (COUNTS, GROUPS)]
    if _is_design(request):
        arguments = _design_arguments(request)
    elif arrangement is not Arrangement.COLUMNS:
        arguments = [
            replace(arguments[0], label="Values", help="The values or grades of all groups.", kind=Kind.COLUMN)
        ]
    if arrangement is Arrangement.COUNTED:
        return [*arguments, _TIMES_PER_GROUP]
    if arrangement is Arrangement.LABELLED:
        arguments.append(_LABELS)
    return [*arguments, _TIMES] if COUNTS in request.columns else arguments


def still_needed(request: Request) -> str | None:
    """What must be filled in before the request can be computed."""
    for argument in data_arguments(request)[bool(request.each) :]:
        if argument.required and not request.columns.get(argument.name) and argument.name not in request.options:
            return f"Choose {'the columns' if argument.kind is Kind.COLUMNS else 'a column'} for “{argument.label}”."
    if needs_subject(request) and not request.subject:
        return "Choose a column for “Subjects”."
    for argument in catalog.find(request.analysis).arguments:
        if argument.or_else and all(
            request.options.get(one) in (None, []) for one in (argument.name, argument.or_else)
        ):
            other = next(one for one in catalog.find(request.analysis).arguments if one.name == argument.or_else)
            return f"Choose “{argument.label}”, or fill in “{other.label}”."
        if argument.purpose is Purpose.FACTOR and "" in request.options.get(argument.name, ()):
            return "Give each column its level of both factors."
        if argument.required and not argument.kind.is_data and request.options.get(argument.name) in (None, []):
            return f"{'Choose' if argument.kind in (Kind.CHOICE, Kind.ORDER) else 'Fill in'} “{argument.label}”."
    return None
