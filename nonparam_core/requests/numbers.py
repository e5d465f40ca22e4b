"""The numbers of one result as a table for a sheet, with each interval beside its estimate."""

from nonparam_core.catalog import words
from nonparam_core.catalog.model import Style, Value
from nonparam_core.methods.common.results import Result, TestResult
from nonparam_core.requests.lines import ResultLine, in_unit, lines_of
from nonparam_core.requests.outcome import Listed, Outcome

_OF_AN_INTERVAL = ("Low", "High", "Confidence")
_CONFIDENCE_IS = {"exact": "", "at least": "this confidence or more"}


def _entries(outcome: Outcome) -> list[tuple[ResultLine, ResultLine | None]]:
    """Each number with its interval. What some data lack comes last, so that the other rows keep their places."""
    outputs = (*outcome.analysis.outputs, *outcome.analysis.later_outputs)
    occasional = {one.label for one in outputs if one.if_any}
    lines = list(lines_of(outcome.rows, outcome.result))
    intervals = {line.rows[0].interval: line for line in lines if len(line.rows) > 1}
    single = {line.name for line in lines if len(line.rows) == 1}
    entries = [
        (line, intervals.get(line.name) if len(line.rows) == 1 else line)
        for line in lines
        if len(line.rows) == 1 or line.rows[0].interval not in single
    ]
    return sorted(entries, key=lambda entry: (entry[0].rows[0].label in occasional, entry[0].rows[0].detail))


def _row(line: ResultLine, interval: ResultLine | None, result: Result) -> list[Value]:
    first = line.rows[0]
    value, remarks = in_unit(first), [first.unit.text, line.basis]
    if line is interval:
        value, remarks = None, [first.unit.text]
    elif not line.is_number:
        value, remarks = None, [words.NOT_AVAILABLE if value is None else line.text]
    elif line.basis and isinstance(result, TestResult) and not result.p.is_textbook:
        remarks.append("" if line.text[0].isdigit() else line.text)  # where only a bound can be trusted
    ends: list[Value] = [None, None, None]
    if interval and interval.rows[2].value is None:
        remarks.append("no interval")
    elif interval:
        ends = [in_unit(row) for row in interval.rows[:3]]
        remarks.append(_CONFIDENCE_IS.get(str(interval.rows[3].value), "roughly this confidence"))
    return [first.interval if line is interval else line.name, value, *ends, "; ".join(filter(None, remarks))]


def numbers_of(outcome: Outcome) -> Listed:
    headings = ("Numbers", "Value", *_OF_AN_INTERVAL, "Remarks")
    styles = (Style.TEXT, Style.NUMBER, Style.NUMBER, Style.NUMBER, Style.PERCENT, Style.TEXT)
    rows = [_row(line, interval, outcome.result) for line, interval in _entries(outcome)]
    return Listed(headings[0], tuple(zip(headings, styles, strict=True)), rows)


def styles_of_numbers(outcome: Outcome) -> list[list[Style]]:
    """For each cell under the headings, as each row has a style of its own."""
    return [
        [Style.TEXT, line.rows[0].style, *[(interval or line).rows[0].style] * 2, Style.PERCENT, Style.TEXT]
        for line, interval in _entries(outcome)
    ]
