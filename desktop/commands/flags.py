"""The flags of one analysis, derived from its declaration."""

import argparse
from pathlib import Path

from desktop.commands.files import add_reading_flags, flag
from nonparam_core.catalog.model import AnyAnalysis, Argument, Kind, Layout
from nonparam_core.cells.values import cell_text
from nonparam_core.requests.request import COUNTS, can_tie_limits

SPARE = ("x", "y", "values", "columns")
"""Flags that every analysis with data takes. Those that it does not declare fill its columns in order."""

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
}
_GROUPS = Argument("groups", "Groups", "With only --x: the labels that split it into two samples.", Kind.LABELS)
_ORDER = Argument("order", "Order", "With --groups: the two groups to compare, the first first.", Kind.ORDER)
_COUNTS = Argument(COUNTS, "Counts", "For a frequency table: how often each row occurred.", Kind.COLUMN)


def arguments_of(analysis: AnyAnalysis) -> list[Argument]:
    """The declared arguments, and those that a table adds."""
    added = [_GROUPS, _ORDER] if analysis.layout is Layout.TWO_SAMPLES else []
    added += [_COUNTS] if takes_data(analysis) else []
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
    return _PLACEHOLDERS.get(argument.kind) or "|".join(argument.choices)


def _takes_several(argument: Argument) -> bool:
    return argument.kind in (Kind.COLUMNS, Kind.ORDER) or argument.name == COUNTS


def usage(argument: Argument) -> str:
    text = f"{flag_of(argument)} {placeholder(argument)}{' ...' * _takes_several(argument)}"
    return text if argument.required else f"[{text}]"


def add_flags(parser: argparse.ArgumentParser, analysis: AnyAnalysis) -> None:
    own = parser.add_argument_group("the analysis" + " (a column goes by heading or letter)" * takes_data(analysis))
    arguments = arguments_of(analysis)
    for argument in arguments:
        default = "" if argument.default is None else f" Default: {cell_text(argument.default)}."
        settings = {"nargs": "+", "action": "extend"} if _takes_several(argument) else {}
        own.add_argument(
            flag_of(argument),
            dest=key(argument.name),
            metavar=placeholder(argument),
            help=(argument.help + default + " Required." * argument.required).replace("%", "%%"),
            **({"nargs": "?", "const": "yes"} if argument.kind is Kind.SWITCH else settings),  # type: ignore[arg-type]
        )
    output = parser.add_argument_group("output")
    output.add_argument("--json", action="store_true", help="print the result as JSON")
    output.add_argument("--report", type=Path, metavar="OUT.xlsx", help="also save a report")
    output.add_argument("--live-formulas", action="store_true", help="give the report live formulas as well")
    if takes_data(analysis):
        parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a workbook, delimited text or a report")
        for name in SPARE:
            if flag(name) not in map(flag_of, arguments):
                parser.add_argument(flag(name), dest="spare", nargs="+", action=_Spare, help=argparse.SUPPRESS)
        _add_cleaning_flags(parser, analysis)
        add_reading_flags(parser)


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
