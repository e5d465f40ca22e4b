"""Arguments that many analyses share."""

from dataclasses import replace

from nonparam_core import options
from nonparam_core.catalog.model import Argument, Kind, Purpose


def column(name: str, label: str, help: str) -> Argument:
    return Argument(name, label, help, Kind.COLUMN, required=True)


def labels(name: str, label: str, help: str, purpose: Purpose) -> Argument:
    return Argument(name, label, help, Kind.LABELS, required=True, purpose=purpose)


def choice(name: str, label: str, help: str, choices: tuple[str, ...]) -> Argument:
    """An option whose first choice is the default."""
    return Argument(name, label, help, Kind.CHOICE, default=choices[0], choices=choices)


def count(name: str, label: str, help: str) -> Argument:
    return Argument(name, label, help, Kind.WHOLE, required=True)


ALTERNATIVE = choice(
    "alternative",
    "Direction",
    "Greater (higher): the first sample tends to be larger, or the relation rises. Choose beforehand.",
    options.ALTERNATIVES,
)
METHOD = choice(
    "method", "Method", "The automatic choice is exact whenever that takes about a second.", options.METHODS
)
CONFIDENCE = Argument("confidence", "Confidence", "The confidence of the interval.", Kind.FRACTION, default=0.95)
ALPHA = Argument("alpha", "Significance level", "The accepted risk of a false alarm.", Kind.FRACTION, default=0.05)
SIDE = choice("side", "Limits", "Both limits, or only the lower or the upper one.", options.SIDES)
TEST_OPTIONS = (ALTERNATIVE, METHOD, CONFIDENCE)

SAMPLE = column("x", "Values", "The measurements.")
TWO_SAMPLES = (
    column("x", "First sample", "The first sample."),
    column("y", "Second sample", "The second sample, independent of the first."),
)
TWO_VARIABLES = (
    replace(column("x", "First variable", "The first variable."), may_be_time=True),
    column("y", "Second variable", "The second variable, row by row beside the first."),
)
LINE_VARIABLES = (
    column("y", "Response (y)", "The values that depend on x."),
    replace(column("x", "Predictor (x)", "The values that y depends on, row by row beside it."), may_be_time=True),
)
GROUPED_VALUES = (
    Argument(
        "values", "Values", "A column per group, or one column with labels in groups.", Kind.COLUMNS, required=True
    ),
    Argument("groups", "Group labels", "The group of each value, if the values are in one column.", Kind.LABELS),
)
TABLE = Argument(
    "table", "Treatments", "A row per block (judge, subject), a column per treatment.", Kind.COLUMNS, required=True
)
