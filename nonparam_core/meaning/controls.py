"""Rows that check the work: blanks and spikes, which say nothing of the site, and duplicates."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Flags
from nonparam_core.cells.table import Column
from nonparam_core.cells.values import text_counts
from nonparam_core.meaning import words
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits

_MOST_LABELS = 5_000
_NUMBERED = re.compile(r"(?: ?\d+)+$")
_AS_DUPLICATE = re.compile(r"(?i)(.+?)[ _(-]*(?:field )?(?:dup|duplicate|duplo)[ .)0-9]*")


class Controls(NamedTuple):
    column: str
    reason: str
    """What the ledger calls them, such as "field blanks"."""
    rows: Flags


def _by_words(label: str, *, is_type: bool) -> str:
    text = _NUMBERED.sub("", words.plain_words(label))
    if words.ABOUT_A_CONTROL.search(text):
        return ""
    for reason, pattern in words.CONTROLS.items():
        if re.search(rf"(?<![^ ])(?:{pattern.pattern})$", text):
            return reason
    of_types = words.CONTROLS_AS_TYPE.items() if is_type else ()
    return next((reason for reason, pattern in of_types if pattern.fullmatch(text)), "")


def controls_in(column: Column, codes: Mapping[str, str]) -> list[Controls]:
    """`codes` are those of a known export, by reason. A column that the user calls "other" marks nothing."""
    own = traits(column)
    if column.kind != "text" or column.role == Role.OTHER:
        return []
    if not codes and (own.role is Role.QUALIFIER or own.mentions(words.REMARKS) or own.names_substances):
        return []
    labels = text_counts(column.cells)
    if len(labels) > _MOST_LABELS:
        return []
    coded = {code.casefold(): reason for reason, listed in codes.items() for code in listed.split()}
    is_type = own.mentions(words.SAMPLE_TYPE)
    reasons = {label: coded.get(label.strip().casefold()) or _by_words(label, is_type=is_type) for label in labels}
    if sum(labels[label] for label, reason in reasons.items() if reason) == len(column.cells):
        return []  # a table of nothing but blanks is about blanks
    return [
        Controls(column.name, reason, np.array([reasons.get(cell) == reason for cell in column.cells]))
        for reason in dict.fromkeys(filter(None, reasons.values()))
    ]


def marked_as_duplicates(column: Column) -> Flags | None:
    """By a label such as "Field_D", or by a yes under a heading such as "Duplicate"."""
    own = traits(column)
    if own.mentions(words.REMARKS) or own.names_substances or len(own.distinct) > _MOST_LABELS:
        return None
    if own.mentions(words.DUPLICATE) and {str(cell).casefold() for cell in own.distinct} <= {*words.YES, *words.NO}:
        marking = {cell for cell in own.distinct if str(cell).casefold() in words.YES}
    else:
        marking = {text for text in text_counts(column.cells) if words.DUPLICATE.search(words.plain_words(text))}
    return np.array([cell in marking for cell in column.cells]) if marking else None


def named_as_duplicates(names: Sequence[str]) -> dict[str, str]:
    """A warning for each label that is another's with a word for a duplicate, as "MW-3 Dup" is."""
    known = set(names)
    return {
        name: f'"{name}" was kept apart from "{found[1]}". If it is a duplicate of that, give it the same name.'
        for name in names
        if (found := _AS_DUPLICATE.fullmatch(name)) and found[1] in known
    }
