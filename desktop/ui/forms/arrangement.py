"""How the data of a request lie in the table, and which columns must therefore be chosen."""

from dataclasses import replace
from enum import StrEnum

from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis, Argument, Kind, Layout
from nonparam_core.requests.request import COUNTS, Request

GROUPS = "groups"
_LABELS = Argument(GROUPS, "Group labels", "The column that says which group each value belongs to.", Kind.LABELS, True)
_TIMES = Argument(COUNTS, "Counts", "How many times each row occurred.", Kind.COLUMN, True)
_TIMES_PER_GROUP = Argument(
    COUNTS, "Counts", "A column for each group: how often it had each value.", Kind.COLUMNS, True
)


class Arrangement(StrEnum):
    """An analysis that compares no groups has only the first."""

    COLUMNS = "A column per group"
    LABELLED = "A label column"
    COUNTED = "Counts per group"


def compares_groups(analysis: AnyAnalysis) -> bool:
    return analysis.layout in (Layout.TWO_SAMPLES, Layout.GROUPS)


def depends_on_order(analysis: AnyAnalysis) -> bool:
    return any(argument.kind is Kind.ORDER for argument in analysis.arguments)


def arrangement_of(request: Request) -> Arrangement:
    if not compares_groups(catalog.find(request.analysis)):
        return Arrangement.COLUMNS
    if GROUPS in request.columns:
        return Arrangement.LABELLED
    return Arrangement.COUNTED if COUNTS in request.columns else Arrangement.COLUMNS


def data_arguments(request: Request) -> list[Argument]:
    """What the form asks columns for."""
    analysis, arrangement = catalog.find(request.analysis), arrangement_of(request)
    apart = (COUNTS, GROUPS) if compares_groups(analysis) else (COUNTS,)
    arguments = [one for one in analysis.arguments if one.kind.is_data and one.name not in apart]
    if arrangement is not Arrangement.COLUMNS:
        arguments = [
            replace(arguments[0], label="Values", help="The values or grades of all groups.", kind=Kind.COLUMN)
        ]
    if arrangement is Arrangement.COUNTED:
        return [*arguments, _TIMES_PER_GROUP]
    return arguments + [_LABELS] * (arrangement is Arrangement.LABELLED) + [_TIMES] * (COUNTS in request.columns)


def still_needed(request: Request) -> str | None:
    """What must be filled in before the request can be computed."""
    for argument in data_arguments(request):
        if argument.required and not request.columns.get(argument.name) and argument.name not in request.options:
            return f"Choose {'the columns' if argument.kind is Kind.COLUMNS else 'a column'} for “{argument.label}”."
    for argument in catalog.find(request.analysis).arguments:
        if argument.required and not argument.kind.is_range and argument.name not in request.options:
            return f"{'Choose' if argument.kind is Kind.CHOICE else 'Fill in'} “{argument.label}”."
    return None
