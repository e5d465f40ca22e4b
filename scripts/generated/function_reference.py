"""The page docs/functions.md, from the catalog."""

from collections import Counter
from collections.abc import Iterator

from excel_addin.calls import call
from excel_addin.entries import VERSION, WHY, FunctionEntry, argument_help, signature
from excel_addin.example_calls import as_typed, example_arguments, example_values
from nonparam_core.catalog import ANALYSES, FUNCTIONS
from nonparam_core.catalog.model import AnyAnalysis, Argument, Family, Function, Picked

_INTRODUCTION = """\
<!-- Made by python -m scripts.generate. Change the catalog, not this page. -->
# Function reference

Arguments in brackets may be left out. [Nonparam in Excel and Calc](excel.md) explains how cells are read, and
[Methods](methods.md) what is computed. In the examples, a name in angle brackets stands for those columns of the
example data, which are in the app and in the example workbook.
"""


def _common_arguments() -> list[Argument]:
    uses = Counter(a for analysis in ANALYSES.values() for a in {a for f in analysis.functions for a in f.arguments})
    common: dict[str, Argument] = {}
    for argument, count in uses.most_common():
        if count >= 5 and not argument.kind.is_range and not argument.required:
            common.setdefault(argument.name, argument)
    return sorted(common.values(), key=lambda argument: argument.name)


def _argument_lines(arguments: list[Argument]) -> Iterator[str]:
    return (f"- `{argument.name}`: {argument_help(argument).removeprefix('Optional. ')}" for argument in arguments)


def _example(function: Function) -> str:
    values = example_values(function)
    typed = (f"<{', '.join(v.names)}>" if isinstance(v, Picked) else as_typed(v) for v in values)
    formula = f"{function.name}({', '.join(typed)})"
    if function.expected_at:
        formula = f"INDEX({formula}, {function.expected_at[0] + 1}, {function.expected_at[1] + 1})"
    return f"`={formula}` gives {function.expected:{'' if isinstance(function.expected, str) else '.6g'}}"


def _outputs(function: Function) -> str:
    """The labels of a table, which stay in their places from release to release."""
    answer = call(function.name, example_arguments(function))
    if not isinstance(answer, list) or len(answer) == 1:
        return ""
    if function.name.endswith("_TEST") or not all(isinstance(cell, str) for cell in answer[0]):
        return f" Rows: {'; '.join(str(row[0]) for row in answer)}."
    return f" Columns: {'; '.join(map(str, answer[0]))}."


def _analysis_lines(analysis: AnyAnalysis, common: list[Argument]) -> Iterator[str]:
    yield from (
        f"### {analysis.title}",
        "",
        analysis.question,
        "",
        "| Function | Gives | Example |",
        "| --- | --- | --- |",
    )
    for function in analysis.functions:
        gives = function.summary + _outputs(function)
        yield f"| `{signature(function)}` | {gives} | {_example(function)} |"
    own = {argument_help(a) + a.name: a for f in analysis.functions for a in f.arguments if a not in common}
    yield from ("", *_argument_lines(list(own.values())), "")


def _help_line(entry: FunctionEntry) -> str:
    return f"| `{signature(entry)}` | {entry.summary} |"


def reference() -> str:
    common = _common_arguments()
    lines = [_INTRODUCTION, f"These options are the same in most of the {len(FUNCTIONS)} functions:", ""]
    lines += [*_argument_lines(common), ""]
    for family in Family:
        lines += [f"## {family}", ""]
        for analysis in (one for one in ANALYSES.values() if one.family is family and one.functions):
            lines += _analysis_lines(analysis, common)
    lines += ["## Help", "", "| Function | Gives |", "| --- | --- |", _help_line(WHY), _help_line(VERSION), ""]
    return "\n".join(lines)
