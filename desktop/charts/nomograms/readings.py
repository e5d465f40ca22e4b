"""From what was asked to what is said and drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from desktop.charts.nomograms import alignment, critical, exceedance, fraction, power, prediction, tolerance
from desktop.charts.nomograms.model import SAMPLE, Nomogram, NomogramQuestion, OwnSample, Solution, Values
from desktop.charts.nomograms.phrases import rounded
from desktop.charts.nomograms.sketch import Backdrop, Marks
from nonparam_core import options
from nonparam_core.catalog.model import Argument, Kind, Style
from nonparam_core.catalog.rows import Row
from nonparam_core.cells.ranges import Cells
from nonparam_core.cells.table import Table
from nonparam_core.errors import InputError, NonparamError
from nonparam_core.requests.outcome import Listed

NOMOGRAMS: dict[str, Nomogram] = {
    module.NOMOGRAM.name: module.NOMOGRAM
    for module in (tolerance, exceedance, fraction, power, critical, alignment, prediction)
}
OFF_CHART = "This reading lies off the chart. Its numbers hold all the same."

_LARGEST = 1e15
_STYLES = {Kind.WHOLE: Style.COUNT, Kind.CHOICE: Style.TEXT}


@dataclass(frozen=True)
class Readout:
    """A reading in words and numbers."""

    title: str
    source: str
    sentence: str
    formula: str
    given: Sequence[Row]
    results: Sequence[Row]

    @property
    def rows(self) -> tuple[Row, ...]:
        return (*self.given, *self.results)


@dataclass(frozen=True)
class Scene:
    """All there is to show of a reading. It has either an answer or a problem."""

    reading: NomogramQuestion
    backdrop: Backdrop
    marks: Marks
    answer: Readout | None
    found: Values
    problem: str = ""
    is_preview: bool = False
    """Whether the answer is only an estimate."""

    @property
    def off_chart(self) -> bool:
        return self.answer is not None and self.marks.off_chart


def find(name: str) -> Nomogram:
    return NOMOGRAMS[options.choice("nomogram", name, tuple(NOMOGRAMS))]


def least_whole(argument: Argument) -> int:
    return 0 if argument.name == "count" else 1


def _noun(argument: Argument) -> str:
    """A label that asks a question suits only a form."""
    return argument.name.capitalize() if argument.label.endswith("?") else argument.label


def checked_value(argument: Argument, value: Any) -> Any:
    noun = _noun(argument)
    name = noun if noun[1:2] in ("", " ") else noun[0].lower() + noun[1:]
    if argument.kind is Kind.SWITCH:
        return bool(value)
    if argument.kind is Kind.CHOICE:
        return options.choice(name, value, argument.choices)
    if argument.kind is Kind.FRACTION:
        return options.fraction(name, value)
    if abs(value) > _LARGEST if isinstance(value, int | float) else False:
        raise InputError(f"The {name} is too large.")
    if argument.kind is Kind.WHOLE:
        return options.whole(name, value, least_whole(argument))
    return options.number(name, value)


def _mode_for(nomogram: Nomogram, given: Values) -> str:
    """The mode that was named, or else the first that has a use for everything given."""
    names = set(given) - {nomogram.selector, SAMPLE}
    uses = {mode: {argument.name for argument in each.arguments} for mode, each in nomogram.modes.items()}
    if strays := sorted(names.difference(*uses.values())):
        raise InputError(f'The {nomogram.name} nomogram has no option "{strays[0]}".')
    if nomogram.selector in given:
        mode = options.choice(nomogram.selector, given[nomogram.selector], tuple(uses))
        if unused := sorted(names - uses[mode]):
            raise InputError(f'When the {nomogram.selector} is "{mode}", there is no use for "{unused[0]}".')
        return mode
    for mode, used in uses.items():
        if names <= used:
            return mode
    raise InputError(f"No reading takes all of {', '.join(sorted(names))}. Leave out the one that you want to find.")


def completed(reading: NomogramQuestion) -> NomogramQuestion:
    """The reading with its values checked, and with defaults for those left out."""
    nomogram = find(reading.name)
    given = {name: value for name, value in reading.values.items() if value is not None}
    values: dict[str, Any] = {nomogram.selector: _mode_for(nomogram, given)}
    for argument in nomogram.mode(values).arguments:
        if (value := given.get(argument.name, argument.default)) is not None:
            values[argument.name] = checked_value(argument, value)
    return NomogramQuestion(nomogram.name, values | ({SAMPLE: str(given[SAMPLE])} if SAMPLE in given else {}))


def changed(reading: NomogramQuestion, changes: Values) -> NomogramQuestion:
    """A completed reading with some values changed. Another mode keeps those that mean the same in it."""
    nomogram, old = NOMOGRAMS[reading.name], reading.values
    before, after = nomogram.mode(old), nomogram.mode({**old, **changes})
    labels = {argument.name: argument.label for argument in before.arguments}
    values = {nomogram.selector: changes.get(nomogram.selector, old[nomogram.selector])}
    for argument in after.arguments:
        inherited = old.get(argument.name) if labels.get(argument.name) == argument.label else None
        values[argument.name] = changes.get(argument.name, inherited)
    still_own = all(values.get(name) == old.get(name) for name in before.placing.settles)
    return completed(
        NomogramQuestion(reading.name, {**values, SAMPLE: changes.get(SAMPLE, (still_own and old.get(SAMPLE)) or None)})
    )


def switched(reading: NomogramQuestion, mode: str, found: Values) -> NomogramQuestion:
    """The same place on the chart, read another way: what was found becomes something given."""
    counts = {name: value for name, value in found.items() if isinstance(value, int)}
    shares = {name: rounded(value) for name, value in found.items() if 1e-9 < value < 1}
    return changed(reading, {**counts, **shares, NOMOGRAMS[reading.name].selector: mode})


def _answer(nomogram: Nomogram, values: Values, solution: Solution) -> Readout:
    given = [Row("Your sample", values[SAMPLE], Style.TEXT)] if SAMPLE in values else []
    given += [
        Row(_noun(argument), values[argument.name], _STYLES.get(argument.kind, Style.NUMBER))
        for argument in nomogram.mode(values).arguments
        if argument.name in values and argument.kind is not Kind.SWITCH
    ]
    return Readout(nomogram.title, nomogram.source, solution.sentence, solution.formula, given, solution.rows)


def answer(reading: NomogramQuestion) -> Readout:
    """The sentence, the worksheet formula and the numbers of a reading."""
    name, values = completed(reading)
    return _answer(NOMOGRAMS[name], values, NOMOGRAMS[name].mode(values).solve(values))


def scene(reading: NomogramQuestion, *, quick: bool = False) -> Scene:
    """An impossible reading still has a scene. Values that allow no chart at all raise a NonparamError.

    A `quick` scene may be a preview.
    """
    name, values = reading = completed(reading)
    nomogram = NOMOGRAMS[name]
    mode, backdrop = nomogram.mode(values), nomogram.backdrop(values)
    try:
        preview = mode.preview(values) if quick else None
        solution = preview or mode.solve(values)
    except NonparamError as error:
        return Scene(reading, backdrop, mode.marks(values, {}), None, {}, str(error))
    marks = mode.marks(values, solution.found)
    return Scene(
        reading, backdrop, marks, _answer(nomogram, values, solution), solution.found, is_preview=preview is not None
    )


def table_of(reading: NomogramQuestion) -> Listed | None:
    """The chart's values as a table, where it has one."""
    name, values = completed(reading)
    table = NOMOGRAMS[name].table
    return table(values) if table else None


def placed(
    reading: NomogramQuestion, table: Table, columns: Sequence[str], threshold: float | None = None, tail: str = "upper"
) -> Values:
    """The values that put columns of a table on the chart; see `changed`."""
    name, values = completed(reading)
    placing = NOMOGRAMS[name].mode(values).placing
    if len(columns) != placing.columns if placing.columns else len(columns) < 2:
        wanted = {1: "one column", 2: "two columns", None: "two or more columns"}[placing.columns]
        raise InputError(f"This reading takes {wanted}, not {len(columns)}.")
    if placing.needs_threshold and threshold is None:
        raise InputError("Give a threshold, to put a sample on this chart.")
    picked = [table.column(name) for name in columns]
    if doubt := next((column.doubt for column in picked if column.doubt), None):
        raise doubt
    if len(set(picked)) < len(picked):
        raise InputError("Choose different columns.")
    cells = Cells(tuple(column.cells for column in picked), tuple(column.name for column in picked), table.rows)
    level = 0 if threshold is None else options.number("threshold", threshold)
    return placing.place(values, OwnSample(cells, level, options.choice("tail", tail, ("upper", "lower"))))
