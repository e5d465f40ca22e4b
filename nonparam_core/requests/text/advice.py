"""Errors that name the flag which helps."""

from __future__ import annotations

import shlex

from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis, Fix
from nonparam_core.cells.choices import AmbiguousFile
from nonparam_core.cells.table import Table
from nonparam_core.errors import Code, ImpossibleError, InputError
from nonparam_core.requests.performing import AnyOutcome, perform
from nonparam_core.requests.request import ORDER, Request
from nonparam_core.requests.text.flags import arguments_of
from nonparam_core.requests.text.writing import as_flags


def perform_with_advice(table: Table | None, request: Request) -> AnyOutcome:
    try:
        return perform(table, request)
    except AmbiguousFile:
        raise
    except InputError as error:
        advice = _advice(catalog.find(request.analysis), table, error)
        raise InputError(f"{error}{advice}", code=error.code, column=error.column) from None
    except ImpossibleError as error:
        if not error.offers:
            raise
        fixes = (Fix(label, options) for label, options in error.offers.items())
        advice = ". ".join(f"{fix.label}: {as_flags(request, fix)}" for fix in fixes)
        raise ImpossibleError(f"{error} {advice}", code=error.code, offers=error.offers) from None


def _advice(analysis: AnyAnalysis, table: Table | None, error: InputError) -> str:
    if error.code is Code.NEEDS_ORDER and any(argument.name == ORDER for argument in arguments_of(analysis)):
        return " Add --order LABEL LABEL ..."
    if error.code is Code.NEEDS_DATES:
        return " If they are Excel's serial dates, add --dates COL."
    if error.code is Code.LABELS:
        return " Add --labels exact."
    if error.code is Code.UNITS:
        return (
            f" Add --by {shlex.quote(error.column)}."
            if error.column
            else " To use the numbers as they are, add --unit none."
        )
    if error.code is Code.DETECTION_LIMIT:
        return " To put in a number of your own, add --replace TEXT NUMBER."
    if error.code is Code.ERROR_VALUE:
        return ' If it stands for a missing value, as "#NULL!" from SPSS does, add --missing TEXT.'
    if error.code is not Code.TEXT or table is None:
        return ""
    if any(column.name == error.column and column.kind == "text" for column in table.columns):
        return " If the column holds grades, list them from the lowest: --scale COL GRADE GRADE ..."
    return " Or say what it means, with --missing TEXT or --replace TEXT NUMBER."
