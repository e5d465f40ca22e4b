"""The worksheet functions as both hosts list them: names, arguments and help."""

from dataclasses import dataclass

from nonparam_core import catalog
from nonparam_core.catalog.model import Argument, Function, Kind
from nonparam_core.options import either
from nonparam_core.requests.text import PARTS

HELP_LIMIT = 255
"""Excel refuses a longer description."""
RECORD_SHEET = "Nonparam record"
"""The hidden sheet that every report has."""
NO_ADD_IN = "no add-in"
"""What a report's live formulas show where Nonparam's functions are unknown."""


@dataclass(frozen=True)
class FunctionEntry:
    name: str
    summary: str
    arguments: tuple[Argument, ...]


def vba_name(argument: Argument) -> str:
    """Its name as a parameter in VBA, which reserves some words."""
    return f"{argument.name}_" if argument.name in ("event", "until") else argument.name


def signature(function: FunctionEntry | Function) -> str:
    names = (argument.name if argument.required else f"[{argument.name}]" for argument in function.arguments)
    return f"{function.name}({', '.join(names)})"


WHY = FunctionEntry(
    "NONPARAM_WHY",
    "The reason why a Nonparam formula gives an error.",
    (Argument("cell", "Cell", "The cell that shows the error.", Kind.COLUMN, required=True),),
)
VERSION = FunctionEntry("NONPARAM_VERSION", "The version of Nonparam. It shows that the add-in is alive.", ())
BY = FunctionEntry(
    "NONPARAM_BY",
    "Any Nonparam function for each series of a table: headings, then the labels and values of each series.",
    (
        Argument(
            "name", "Function", 'The name of the function, such as "MANN_KENDALL_TEST".', Kind.LABEL, required=True
        ),
        Argument(
            "by", "Labels", "One or more columns of labels, row by row beside the data.", Kind.LABELS, required=True
        ),
        *(
            Argument(
                f"argument{number}", f"Argument {number}", f"That function's argument {number}.", Kind.COLUMN_OR_NUMBER
            )
            for number in range(1, 13)
        ),
    ),
)
RUN = FunctionEntry(
    "NONPARAM_RUN",
    "The command line in a cell: any analysis of a whole table, with its units, qualifiers and filters.",
    (
        Argument("table", "Table", "The whole table, with its row of headings.", Kind.COLUMNS, required=True),
        Argument(
            "request",
            "Request",
            'What follows "nonparam run", such as "mann-kendall --y Result --time Date", or cells that hold it.',
            Kind.ORDER,  # a text or a range of texts, which is no data
            required=True,
        ),
        Argument("part", "Part", "Which part of the answer.", Kind.CHOICE, default=PARTS[0], choices=PARTS),
        Argument(
            "standards",
            "Standards",
            "A table of names, upper standards, and perhaps lower ones and units.",
            Kind.COLUMNS,
        ),
    ),
)
_OWN = {entry.name: entry for entry in (WHY, VERSION, BY, RUN)}


def find_entry(name: str) -> FunctionEntry | None:
    if name in _OWN:
        return _OWN[name]
    function = catalog.find_function(name)
    return FunctionEntry(name, function.summary, function.arguments) if function else None


def entries() -> list[FunctionEntry]:
    """All of them, which loads the whole catalog."""
    return [entry for name in (*catalog.FUNCTIONS, *_OWN) if (entry := find_entry(name))]


def fitted(text: str) -> str:
    """Help that a function wizard can hold, cut at the end of a sentence where there is one."""
    if len(text) <= HELP_LIMIT:
        return text
    sentences, stop, _ = text[: HELP_LIMIT + 1].rpartition(". ")
    return f"{sentences}." if stop else f"{text[: HELP_LIMIT - 3]}..."


def argument_help(argument: Argument) -> str:
    """What may be typed comes first, so that it is never what gets cut."""
    parts = [] if argument.required else ["Optional."]
    if argument.choices:
        parts.append(either(argument.choices).replace(f'"{argument.default}"', f'"{argument.default}" (default)') + ".")
    elif argument.default is not None:
        default = str(bool(argument.default)).upper() if argument.kind is Kind.SWITCH else argument.default
        parts.append(f"Default {default}.")
    return fitted(" ".join([*parts, argument.help]))
