"""From the flags of `nonparam run` to a request."""

import argparse
import calendar
import re
import shlex
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from nonparam_core import options
from nonparam_core.catalog.model import AnyAnalysis, Argument, Kind, Layout, Purpose
from nonparam_core.cells.table import Column, NoSuchColumn, Table
from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.cells.values import listed
from nonparam_core.errors import InputError
from nonparam_core.meaning.designs import levels_in_headings
from nonparam_core.requests.request import (
    COUNTS,
    GROUPS,
    NONE,
    TIME,
    Request,
    adds_to_groups,
    can_match_subjects,
    having_purpose,
    value_arguments,
)
from nonparam_core.requests.text.flags import SPARE, arguments_of, flag_of, key
from nonparam_core.requests.text.reading import flag
from nonparam_core.tables.filters import Filter

_OPERATOR = re.compile(r"==|!=|<>|<=|>=|[=<>~]")
_SAME_AS = {"==": "=", "<>": "!="}
_SWITCHES = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


def request_from(analysis: AnyAnalysis, given: argparse.Namespace, table: Table | None) -> Request:
    declared = arguments_of(analysis)
    typed = {a.name: value for a in declared if (value := getattr(given, key(a.name))) is not None}
    if table is not None:
        _fill_from_spare_flags(analysis, typed, getattr(given, "spare", None) or {}, table, each=bool(given.each))
    columns, values = {}, {}
    for argument in declared:
        if argument.name not in typed:
            continue
        if argument.purpose is Purpose.FACTOR and _are_levels(typed[argument.name], table):
            values[argument.name] = _words(typed[argument.name])
        elif argument.kind.is_data and not _is_option(argument, typed[argument.name], table):
            if table is None:
                raise InputError(f"{flag_of(argument)} names a column, so give the file: nonparam run ANALYSIS FILE.")
            columns[argument.name] = _columns(typed[argument.name], table)
        else:
            values[argument.name] = _value(argument, typed[argument.name])
    filled = {*columns, *values, *([_first_data(analysis)] if getattr(given, "each", None) else [])}
    if table is not None:
        _require_levels(analysis, filled, [table.column(name) for name in columns.get(_first_data(analysis), ())])
    _require_complete(analysis, filled, table)
    if table is None:
        return Request(analysis.name, columns, values)
    heeds_time = analysis.heeds_dates or any(argument.name == TIME for argument in analysis.arguments)
    if TIME in columns and not (given.per or given.duplicates or given.window or heeds_time):
        raise InputError(f"{analysis.title} uses --time only to take one value for each period, so give --per too.")
    if "order" in values and "groups" not in columns and analysis.layout is Layout.TWO_SAMPLES:
        raise InputError("--order picks two groups of the column that --groups names. Give that too, or neither.")
    return Request(
        analysis.name,
        columns,
        values,
        tuple(row_test(text, table) for text in given.where),
        {text: _number("--replace", number) for text, number in given.replace},
        {table.column(name).name: tuple(_words(grades)) for name, *grades in given.scale},
        given.tie_limits,
        **_table_settings(given, table),
    )


def _first_data(analysis: AnyAnalysis) -> str:
    return next(argument.name for argument in analysis.arguments if argument.kind.is_data)


def _table_settings(given: argparse.Namespace, table: Table) -> dict[str, Any]:
    for name, needed in (("take", "per"), ("year_start", "per"), ("complete_only", "per")):
        if getattr(given, name) and not getattr(given, needed):
            raise InputError(f"{flag(name)} is about the periods, so give {flag(needed)} too.")
    settings = {
        name: getattr(given, name)
        for name in ("across", "per", "take", "complete_only", "labels", "independent", "duplicates")
    }
    settings |= {name: _columns(getattr(given, name), table) for name in ("by", "each", "dates")}
    settings["nondetects"] = tuple(row_test(text, table, "--nondetects") for text in given.nondetects)
    settings["matches"] = dict(getattr(given, "match", ()))
    settings["in_unit"] = tuple(given.in_unit)
    for name in ("subject", "one_per", "unit", "qualifier"):
        if text := getattr(given, name):
            settings[name] = NONE if text.lower() == NONE and name in ("unit", "qualifier") else table.column(text).name
    if given.window is not None:
        settings["window"] = options.whole("number of days in --window", _number("--window", given.window))
    if given.year_start:
        names = [name.lower() for name in calendar.month_name]
        word = given.year_start.strip().lower()
        month = next((n for n in range(1, 13) if word in (str(n), f"{n:02}", names[n], names[n][:3])), None)
        if month is None:
            raise InputError(f'--year-start must be a month, such as 10 or October, not "{given.year_start}".')
        settings["year_start"] = month
    return {name: value for name, value in settings.items() if value}


def _fill_from_spare_flags(
    analysis: AnyAnalysis, typed: dict[str, Any], spare: dict[str, list[str]], table: Table, *, each: bool
) -> None:
    kinds = (Kind.COLUMN, Kind.COLUMNS, Kind.COLUMN_OR_NUMBER)
    wanted = [a for a in analysis.arguments if a.kind in kinds and a.name != COUNTS]
    free = [argument for argument in wanted[each and not adds_to_groups(analysis) :] if argument.name not in typed]
    names = [name for word in SPARE if flag(word) in spare for name in _columns(spare[flag(word)], table)]
    if not names and len(table.columns) == 1 and free == wanted:
        names = [table.columns[0].name]
    if names and free and free[0].kind is Kind.COLUMNS:
        typed[free[0].name] = names
    elif len(names) > len(free) or (len(names) > 1 and free[0].name == "y"):  # which of a line's two would be y?
        raise InputError(f"{analysis.title} takes its columns as {' and '.join(map(flag_of, wanted))}.")
    else:
        typed.update(zip((argument.name for argument in free), names, strict=False))


def _require_complete(analysis: AnyAnalysis, given: set[str], table: Table | None) -> None:
    if analysis.layout is Layout.TWO_SAMPLES and given & {GROUPS, COUNTS}:
        given = given | {"y"}
    paired = {argument.name for argument in value_arguments(analysis)}
    if can_match_subjects(analysis) and GROUPS in given and given & paired:
        given = given | paired
    for argument in analysis.arguments:
        if argument.required and argument.name not in given:
            needs = f"{analysis.title} needs {flag_of(argument)}"
            if not argument.kind.is_data:
                choices = f" Give {options.either(argument.choices)}." if argument.choices else ""
                raise InputError(f"{needs}: {argument.help}{choices}")
            if table is None:
                raise InputError(
                    f"{analysis.title} needs data: nonparam run {analysis.name} FILE {flag_of(argument)} COL."
                )
            needs += " or --groups" if analysis.layout is Layout.TWO_SAMPLES and argument.name == "y" else ""
            raise InputError(
                f"{needs}: {argument.help} The columns are: {listed([c.name for c in table.columns], 20)}."
            )


def _require_levels(analysis: AnyAnalysis, given: set[str], values: list[Column]) -> None:
    """Headings may suggest which column is which level, but it is for the user to say."""
    factors = having_purpose(analysis, Purpose.FACTOR)
    if factors and factors[0].name not in given and (levels := levels_in_headings(values)):
        flags = " ".join(shlex.join([flag_of(one), *own]) for one, own in zip(factors, levels, strict=True))
        raise InputError(f"Say which level of each factor each column holds. If the headings tell it, add: {flags}")


def _are_levels(words: Sequence[str], table: Table | None) -> bool:
    """A label for each column of values, as opposed to the name of one column of labels."""
    if table is not None and len(words) == 1:
        with suppress(NoSuchColumn):
            table.column(words[0])
            return False
    return len(_words(words)) > 1


def _is_option(argument: Argument, text: str, table: Table | None) -> bool:
    """Where either will do, a heading such as 2019 wins over the number, which 2019.0 still gives."""
    if argument.kind not in (Kind.COLUMN_OR_NUMBER, Kind.LABELS_OR_NUMBER):
        return False
    if table is not None:
        with suppress(NoSuchColumn):
            table.column(text)
            return False
    return text.lower() in argument.choices or read_text(text).meaning in (Meaning.NUMBER, Meaning.AMBIGUOUS)


def _columns(typed: str | Sequence[str], table: Table) -> tuple[str, ...]:
    if isinstance(typed, str):
        return (table.column(typed).name,)
    names = tuple(name for word in typed for name in _several(word, table))
    if twice := [name for at, name in enumerate(names) if name in names[:at]]:
        raise InputError(f"The column {twice[0]} is named twice.")
    return names


def _several(word: str, table: Table) -> list[str]:
    """One column, or else B:F or B,D,F."""
    try:
        return [table.column(word).name]
    except NoSuchColumn:
        if "," in word:
            return [name for piece in word.split(",") for name in _several(piece, table)]
        if word.count(":") != 1:
            raise
    texts = word.split(":")
    ends = [table.column(text) for text in texts]
    by_letter = [column for text in texts for column in table.columns if column.letter == text.strip().upper()]
    if len(by_letter) == 2 and len({end is lettered for end, lettered in zip(ends, by_letter, strict=True)}) == 2:
        names = " to ".join(column.name for column in by_letter)
        raise InputError(
            f'"{word}" mixes a heading with the letter of a column. Give two headings; by letter it is {names}.'
        )
    first, last = map(table.columns.index, ends)
    step = 1 if first <= last else -1
    return [table.columns[at].name for at in range(first, last + step, step)]


def _words(typed: Sequence[str]) -> list[str]:
    """A list given word by word, or as one word with commas."""
    return [word.strip() for word in typed[0].split(",")] if len(typed) == 1 else list(typed)


def _number(name: str, text: str) -> float:
    reading = read_text(text)
    if reading.meaning is Meaning.AMBIGUOUS:
        raise InputError(f'{name} "{text}" can be read in two ways. Write a number as 1234.5 and a date as 2024-03-31.')
    if reading.meaning is not Meaning.NUMBER:
        raise InputError(f'{name} must be a number, not "{text}".')
    return reading.value


def _value(argument: Argument, typed: Any) -> Any:
    if argument.kind is Kind.ORDER:
        return _words(typed)
    if argument.kind is Kind.SWITCH:
        return _SWITCHES[options.choice(argument.name, typed, tuple(_SWITCHES))]
    if argument.kind is Kind.LABEL:
        return typed
    if argument.kind is Kind.NUMBERS:
        return [_number(flag_of(argument), word) for word in typed]
    if argument.kind is Kind.CHOICE or typed.lower() in argument.choices:
        return typed.strip().lower()  # the method checks it, and may know more words than are listed
    number = _number(flag_of(argument), typed)
    return int(number) if argument.kind is Kind.WHOLE and number.is_integer() else number


def row_test(text: str, table: Table, name: str = "--where") -> Filter:
    """A heading may itself hold an operator, as "Size <2 mm" does, so each is tried."""
    failure = InputError(f'{name} needs a column, a comparison and a value, as in "Site=North", not "{text}".')
    for match in _OPERATOR.finditer(text):
        try:
            column = table.column(text[: match.start()])
        except NoSuchColumn as error:
            failure = failure if isinstance(failure, NoSuchColumn) else error
            continue
        values = tuple(value.strip() for value in text[match.end() :].split("|"))
        return Filter(column.name, _SAME_AS.get(match[0], match[0]), values)
    raise failure
