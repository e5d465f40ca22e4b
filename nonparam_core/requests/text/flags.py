"""The flags of one analysis, derived from its declaration."""

import argparse
from typing import Any

from nonparam_core.catalog.model import AnyAnalysis, Argument, Kind, Layout, Purpose
from nonparam_core.cells.labels import EXACT, IGNORE_CASE
from nonparam_core.cells.values import cell_text
from nonparam_core.requests.request import (
    ACROSS,
    COUNTS,
    GROUPS,
    ORDER,
    TIME,
    adds_to_groups,
    can_match_subjects,
    can_tie_limits,
    takes_standards,
)
from nonparam_core.requests.text.reading import flag
from nonparam_core.tables.duplicates import RULES
from nonparam_core.tables.periods import PERIODS, TAKES

SPARE = (GROUPS, "x", "y", "values", "columns")
"""Flags that fill an analysis's columns in order, unless it declares them. --groups does so only beside answers."""

_PLACEHOLDERS = {
    Kind.COLUMN: "COL",
    Kind.LABELS: "COL",
    Kind.COLUMNS: "COL",
    Kind.COLUMN_OR_NUMBER: "COL|NUMBER",
    Kind.LABELS_OR_NUMBER: "COL|NUMBER",
    Kind.ORDER: "LABEL",
    Kind.NUMBER: "NUMBER",
    Kind.WHOLE: "N",
    Kind.FRACTION: "FRACTION",
    Kind.SWITCH: "yes|no",
    Kind.LABEL: "LABEL",
    Kind.NUMBERS: "NUMBER",
}
_GROUPS = Argument(GROUPS, "Groups", "With only --x: the labels that split it into two samples.", Kind.LABELS)
_MATCHED = Argument(GROUPS, "Groups", "With --subject and one column of values: the group of each.", Kind.LABELS)
_ORDER = Argument(ORDER, "Order", "With --groups: the groups to compare, the first first.", Kind.ORDER)
_COUNTS = Argument(COUNTS, "Counts", "For a frequency table: how often each row occurred.", Kind.COLUMN)
_TIME = Argument(TIME, "Time", "The date of each row, for periods, duplicates and checks of drift.", Kind.COLUMN)


def arguments_of(analysis: AnyAnalysis) -> list[Argument]:
    """The declared arguments, and those that a table adds."""
    added = [_GROUPS, _ORDER] if analysis.layout is Layout.TWO_SAMPLES else []
    added += [_COUNTS] if takes_data(analysis) else []
    added += [_MATCHED, _ORDER] if can_match_subjects(analysis) else []
    added += [_TIME] if takes_data(analysis) else []
    declared = {argument.name for argument in analysis.arguments}
    return [*analysis.arguments, *(argument for argument in added if argument.name not in declared)]


def takes_data(analysis: AnyAnalysis) -> bool:
    return any(argument.kind.is_data for argument in analysis.arguments)


def flag_of(argument: Argument) -> str:
    return "--columns" if argument.kind is Kind.COLUMNS else flag(argument.name)


def key(name: str) -> str:
    """Where a flag's value is kept, apart from the flags for reading."""
    return f"given_{name}"


def placeholder(argument: Argument) -> str:
    levels = "LEVEL" if argument.purpose is Purpose.FACTOR else None
    return "|".join(filter(None, (_PLACEHOLDERS.get(argument.kind), levels, *argument.choices)))


def _takes_several(argument: Argument) -> bool:
    is_list = argument.kind in (Kind.COLUMNS, Kind.ORDER, Kind.NUMBERS)
    return is_list or argument.name == COUNTS or argument.purpose is Purpose.FACTOR


def usage(argument: Argument) -> str:
    text = f"{flag_of(argument)} {placeholder(argument)}{' ...' * _takes_several(argument)}"
    return text if argument.required else f"[{text}]"


def add_flags(parser: argparse.ArgumentParser, analysis: AnyAnalysis) -> None:
    own = parser.add_argument_group(
        "the analysis" + (" (a column goes by heading or letter)" if takes_data(analysis) else "")
    )
    arguments = arguments_of(analysis)
    for argument in arguments:
        default = "" if argument.default is None else f" Default: {cell_text(argument.default)}."
        settings = {"nargs": "+", "action": "extend"} if _takes_several(argument) else {}
        own.add_argument(
            flag_of(argument),
            dest=key(argument.name),
            metavar=placeholder(argument),
            help=(argument.help + default + (" Required." if argument.required else "")).replace("%", "%%"),
            **({"nargs": "?", "const": "yes"} if argument.kind is Kind.SWITCH else settings),  # type: ignore[arg-type]
        )
    if takes_data(analysis):
        for name in SPARE:
            if flag(name) not in map(flag_of, arguments) and (name != GROUPS or adds_to_groups(analysis)):
                parser.add_argument(flag(name), dest="spare", nargs="+", action=_Spare, help=argparse.SUPPRESS)
        _add_table_flags(parser)
        if takes_standards(analysis):
            hint = "a label of the data, and the name that it has among the standards"
            parser.add_argument("--match", nargs=2, action="append", default=[], metavar=("LABEL", "NAME"), help=hint)
        _add_cleaning_flags(parser, analysis)


def _add_table_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("whole tables").add_argument
    several: dict[str, Any] = {"nargs": "+", "action": "extend", "default": [], "metavar": "COL"}
    add("--by", **several, help="one result for each combination of these labels")
    add("--each", **several, help="one result for each of these columns, such as B:Z")
    add("--across", type=str.lower, choices=ACROSS, help="how p-values are adjusted across the series. Default: bh")
    add("--subject", metavar="COL", help="whose value each row is: for pairs, blocks or visits")
    add("--per", type=str.lower, choices=PERIODS, help="one value for each period of --time, or for each time")
    add("--take", type=str.lower, choices=[*TAKES], help="which value stands for a period. Default: median")
    add("--year-start", metavar="MONTH", help="where a year begins, such as 10 or October for water years")
    add("--complete-only", action="store_true", help="leave out periods with too few values")
    add("--duplicates", type=str.lower, choices=RULES, help="the rows of one day are one sample: which value stands")
    add("--window", metavar="DAYS", help="the moving mean of a daily record, taken before --per: 7 for a 7Q10")
    add("--dates", **several, help="these numbers are Excel's serial dates")
    add("--unit", metavar="COL|none", help="the column of units; found by itself if left out")
    add("--qualifier", metavar="COL|none", help="the column that holds <, U, ND or >; found likewise")
    add("--nondetects", action="append", default=[], metavar="TEST", help='these rows hold non-detects: "Flag=x"')
    add("--in-unit", nargs="+", action="extend", default=[], metavar="UNIT", help="convert the values to this unit")
    add("--one-per", metavar="COL", help="each label of this column is one subject, and gives one median")
    add("--independent", action="store_true", help="rows that share a label are independent all the same")
    add("--labels", type=str.lower, choices=(IGNORE_CASE, EXACT), help="whether Rr and rr are one group")


class _Spare(argparse.Action):
    def __call__(
        self, parser: object, namespace: argparse.Namespace, values: object, option: str | None = None
    ) -> None:
        namespace.spare = (namespace.spare or {}) | {option: values}


def _add_cleaning_flags(parser: argparse.ArgumentParser, analysis: AnyAnalysis) -> None:
    add = parser.add_argument_group("choosing rows and reading text").add_argument
    add(
        "--where",
        action="append",
        default=[],
        metavar="TEST",
        help='only these rows: "Constituent=benzene", "Site=A|B", "Year>=2020"; also != < <= > and ~ (contains)',
    )
    add("--replace", nargs=2, action="append", default=[], metavar=("TEXT", "NUMBER"), help="what a text stands for")
    add(
        "--scale",
        nargs="+",
        action="append",
        default=[],
        metavar=("COL", "GRADE"),
        help="use a column of grades as values: its grades, lowest first",
    )
    hint = "tie everything under the highest detection limit as lowest"
    add("--tie-limits", action="store_true", help=hint if can_tie_limits(analysis) else argparse.SUPPRESS)
