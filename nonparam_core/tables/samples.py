"""Checked numbers, with an account of what was left out on the way."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cells.decimals import nearly_tied
from nonparam_core.cells.records import Record
from nonparam_core.cells.units import split_heading
from nonparam_core.meaning import times
from nonparam_core.meaning.totals import summary_word


def titled(name: str, unit: str) -> str:
    return f"{name} ({unit})" if name and unit and not split_heading(name)[1] and f"({unit})" not in name else name


@dataclass(frozen=True, eq=False)
class Sample:
    """One variable or group: finite values of 15 digits, and the row that each came from."""

    name: str
    values: Floats
    rows: Ints
    has_heading: bool = True
    is_date: bool = False
    unit: str = ""
    marks: Ints | None = None
    """None if all were measured. Else BELOW or ABOVE where the value is only a detection limit, and 0 elsewhere.

    A measured value equal to a limit lies on the measured side of it.
    """

    step: str = ""
    """The time from value to value, where that is known: "year", "quarter", "month" or "day"."""

    called: str = ""
    """Such as "Benzene in MW-02", where the name is only a heading such as "Result"."""

    categories: tuple[str, ...] = ()
    """For answers such as yes and no: their names. The values are then positions in this list."""

    is_axis: bool = False
    """Whether it is the time of a series, be that dates, years or the rows themselves."""

    grades: tuple[str, ...] = ()
    """For answers on a scale: its words, from the lowest up. The values are then 1, 2, 3 and so on."""

    is_part: bool = False
    """Whether its rows were picked from a column by their labels. A total would have a label of its own."""

    is_censored: bool = False
    """Whether some values may be times at which watching ended, so that their plain quantiles mean nothing."""

    may_be_date: bool = True
    """Whether its numbers may be dates though nothing marks them so, as in a formula. In a table that is settled."""

    day_shift: int = 0
    """As in Cells."""

    record: Record | None = None
    """When each value was measured, where a table says so and the analysis heeds it."""

    def __len__(self) -> int:
        return len(self.values)

    @property
    def days(self) -> Floats:
        """Its dates in the usual count of days, from which the calendar is read."""
        return self.values + self.day_shift

    @property
    def is_time(self) -> bool:
        return self.is_date or self.is_axis

    @property
    def title(self) -> str:
        """The name with the unit, as for an axis."""
        return titled(self.called or self.name, self.unit)

    def as_group(self, name: str, at: Ints | Flags) -> "Sample":
        return replace(self.taken(at), name=name, called="", has_heading=True, is_part=True)

    @property
    def can_be_read_as_dates(self) -> bool:
        """For a time of which months or years are asked."""
        return self.is_date or (self.may_be_date and times.can_be_days(self.values))

    def as_time(self) -> "Sample":
        """For a time of which nothing is asked. A formula's numbers are dates if they lie in the usual range."""
        return replace(self, is_date=True) if self.may_be_date and times.are_days_in_a_formula(self.days) else self

    def taken(self, at: Ints | Flags) -> "Sample":
        marks = None if self.marks is None or not self.marks[at].any() else self.marks[at]
        record = self.record and self.record.taken(at)
        return replace(self, values=self.values[at], rows=self.rows[at], marks=marks, record=record)

    @property
    def measured(self) -> Floats:
        """The values that are no detection limits."""
        return self.values if self.marks is None else self.values[self.marks == 0]

    def shares_scale_with(self, other: "Sample") -> bool:
        """Two columns may spell an answer or two differently, as "Neutral" and "Undecided"."""
        differing = sum(a.casefold() != b.casefold() for a, b in zip(self.grades, other.grades, strict=False))
        return len(self.grades) == len(other.grades) and 2 * differing <= len(self.grades)

    @property
    def grade_counts(self) -> Ints:
        return np.bincount(self.values.astype(np.int64) - 1, minlength=len(self.grades))

    @property
    def all_marks(self) -> Ints:
        return np.zeros(len(self), np.int64) if self.marks is None else self.marks


@dataclass(frozen=True, eq=False)
class Data:
    """The samples of one analysis. When `aligned`, equal positions belong to the same row."""

    samples: tuple[Sample, ...] = ()
    left_out: Mapping[str, int] = field(default_factory=dict)
    """How many cells were left out, by reason."""
    notes: tuple[str, ...] = ()
    aligned: bool = False
    measured: str = ""
    """The heading of the value column, when labels split it into groups."""

    cautions: tuple[str, ...] = ()
    """What was guessed or assumed on the way here, and could change the verdict."""

    set_aside: Mapping[str, Ints] = field(default_factory=dict)
    """The rows that the method itself has left out, by reason. They are counted in `left_out` too."""

    def without(self, rows: Flags, reason: str) -> "Data":
        """Aligned samples without some of their rows."""
        return replace(
            self,
            samples=tuple(sample.taken(~rows) for sample in self.samples),
            left_out={**self.left_out, reason: int(rows.sum())},
            set_aside={**self.set_aside, reason: self.samples[0].rows[rows]},
        )

    def beside(self, other: "Data") -> "Data":
        """The samples of two sets of data, each aligned within itself."""
        left_out = dict(Counter(self.left_out) + Counter(other.left_out))
        return Data(
            self.samples + other.samples,
            left_out,
            self.notes + other.notes,
            self.aligned,
            "",
            self.cautions + other.cautions,
        )

    def split_into(self, groups: Iterable[Sample]) -> "Data":
        """Its one sample as independent groups."""
        whole = self.samples[0]
        measured = (whole.called or whole.name) if whole.has_heading else ""
        return replace(self, samples=tuple(groups), aligned=False, measured=measured)

    @property
    def measured_title(self) -> str:
        """What the groups' values are, with the unit, as for an axis."""
        unit = self.samples[0].unit if self.samples else ""
        return titled(self.measured, unit) or unit

    @property
    def names(self) -> tuple[str, ...]:
        """As a sentence calls them."""
        return tuple(sample.called or sample.name for sample in self.samples)

    @property
    def values(self) -> tuple[Floats, ...]:
        return tuple(sample.values for sample in self.samples)

    @property
    def has_limits(self) -> bool:
        """Whether any value is only known to lie beyond a detection limit."""
        return any(sample.marks is not None for sample in self.samples)

    @property
    def left_out_count(self) -> int:
        return sum(self.left_out.values())

    @property
    def left_out_text(self) -> str:
        return ", ".join(f"{count:,} {reason}" for reason, count in self.left_out.items())

    @property
    def rows_used(self) -> str:
        """The first and last row of each sample, said once if they all agree."""
        spans = [f"{sample.rows.min()} to {sample.rows.max()}" for sample in self.samples]
        if len(set(spans)) == 1:
            return spans[0]
        return "; ".join(f"{name}: {span}" for name, span in zip(self.names[:10], spans, strict=False))

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Signs that a cell which was read as data is something else."""
        plain = [sample for sample in self.samples if sample.marks is None and not (sample.categories or sample.grades)]
        totals = [_total_warning(sample) for sample in plain]
        # Among groups that labels pick, one last value matches by chance. Subtotals would stand under every group.
        by_chance = bool(self.measured) and not all(totals)
        found = [*self.cautions, *map(_heading_warning, plain), *([] if by_chance else totals)]
        # Paired variables are ranked each on their own or by row; groups are ranked together.
        measured = [sample.measured for sample in self.samples]
        pools = measured if self.aligned or not measured else [np.concatenate(measured)]
        found += map(_noise_warning, pools)
        return tuple(dict.fromkeys(warning for warning in found if warning))


def _heading_warning(sample: Sample) -> str | None:
    if sample.has_heading or len(sample) < 3:
        return None
    first, rest = sample.values[0], sample.values[1:]
    spread = float(rest.max()) - float(rest.min())
    remote = not float(rest.min()) - 2 * spread <= first <= float(rest.max()) + 2 * spread
    if remote and first.is_integer() and (times.are_years([first]) or len(rest) >= 8):
        return f"The first value of {sample.name}, {first:.0f}, was used as data but looks like a heading."
    return None


def _total_warning(sample: Sample) -> str | None:
    if sample.called or sample.is_part or sample.is_time:  # a total has a label of its own, so it is in no series
        return None
    if len(sample) < 4 or np.ptp(sample.values[:-1] / 2) == 0 or sample.values[-1] == 0:
        return None
    last = float(sample.values[-1])
    word = summary_word(last, sample.values[:-1])
    return word and f"The last value of {sample.name}, {last:g}, was used as data but equals the {word} of the rest."


def _noise_warning(values: Floats) -> str | None:
    pair = nearly_tied(values)
    if pair is None:
        return None
    return (
        f"{pair[0]:.15g} and {pair[1]:.15g} agree to 12 digits but count as different. If they come from a "
        "formula such as =A1-B1, wrap it in ROUND, or pass both columns."
    )
