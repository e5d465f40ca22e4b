"""The account of every cell: how many were used, and how many were left out or changed, and why."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.cells.values import listed

NON_DETECTS, ABOVE_A_LIMIT = "non-detects", "above a limit"
_STATES = {NON_DETECTS: "a non-detect", ABOVE_A_LIMIT: ABOVE_A_LIMIT}
"""What a value is, in the singular. The other changes were done to it."""
_ONE_OF = {
    "field blanks": "field blank",
    "blank samples": "blank sample",
    "blanks of the laboratory or its equipment": "blank of the laboratory or its equipment",
    "spiked samples": "spiked sample",
    "reference samples": "reference sample",
    "surrogates or internal standards": "surrogate or internal standard",
    "in rows of totals": "in a row of totals",
    "in hidden rows": "in a hidden row",
}


class LedgerItem(NamedTuple):
    text: str
    """Such as "4 blank", as it stands in the line."""
    rows: Ints
    """Their numbers in the source, each once, from the top."""


@dataclass(frozen=True, eq=False)
class Ledger:
    """Each reason has the source's row number of each of its cells."""

    used: int = 0
    left_out: Mapping[str, Ints] = field(default_factory=dict)
    changed: Mapping[str, Ints] = field(default_factory=dict)
    """Of the values that were used. One value can have several reasons."""

    @property
    def cells(self) -> int:
        return self.used + sum(map(len, self.left_out.values()))

    @property
    def changed_items(self) -> list[LedgerItem]:
        changes = sorted(self.changed.items(), key=lambda change: change[0] not in _STATES)
        return [LedgerItem(_change_text(reason, len(rows)), np.unique(rows)) for reason, rows in changes]

    @property
    def left_out_items(self) -> list[LedgerItem]:
        return [
            LedgerItem(f"{len(rows):,} {_one_of(reason) if len(rows) == 1 else reason}", np.unique(rows))
            for reason, rows in self.left_out.items()
        ]

    @property
    def line(self) -> str:
        """Such as "52 of 58 values used: 8 are non-detects. Left out: 4 blank, 2 field blanks." """
        used = f"{self.used:,} of {self.cells:,} {'value' if self.cells == 1 else 'values'} used"
        changed, left_out = (", ".join(item.text for item in one) for one in (self.changed_items, self.left_out_items))
        return (f"{used}: {changed}." if changed else f"{used}.") + (f" Left out: {left_out}." if left_out else "")

    @property
    def left_out_text(self) -> str:
        """With the first rows of each reason."""
        return (
            f"Left out: {', '.join(map(_with_rows, self.left_out_items))}."
            if self.left_out
            else "No cell was left out."
        )

    @property
    def rows_text(self) -> str:
        """Where the cells are that the line counts."""
        changed = ", ".join(map(_with_rows, self.changed_items))
        return f"{self.left_out_text} Of those used, {changed}." if changed else self.left_out_text

    def counts(self) -> dict[str, int | dict[str, int]]:
        """For programs."""
        left_out, changed = ({name: len(rows) for name, rows in one.items()} for one in (self.left_out, self.changed))
        return {"cells": self.cells, "used": self.used, "left_out": left_out, "changed": changed}

    def __repr__(self) -> str:
        return self.line


def _one_of(reason: str) -> str:
    return _ONE_OF.get(reason, reason.replace("as duplicates", "as a duplicate"))


def _change_text(reason: str, count: int) -> str:
    if reason in _STATES:
        return f"1 is {_STATES[reason]}" if count == 1 else f"{count:,} are {reason}"
    return f"1 was {reason}" if count == 1 else f"{count:,} were {reason}"


def _with_rows(item: LedgerItem) -> str:
    return f"{item.text} ({'row' if len(item.rows) == 1 else 'rows'} {listed(item.rows.tolist(), 10)})"


def _joined(parts: Iterable[Mapping[str, Ints]]) -> dict[str, Ints]:
    found: dict[str, list[Ints]] = {}
    for part in parts:
        for reason, rows in part.items():
            found.setdefault(reason, []).append(rows)
    return {reason: joined for reason, rows in found.items() if len(joined := np.concatenate(rows))}


def added_up(ledgers: Iterable[Ledger]) -> Ledger:
    every = list(ledgers)
    return Ledger(
        sum(one.used for one in every), _joined(one.left_out for one in every), _joined(one.changed for one in every)
    )
