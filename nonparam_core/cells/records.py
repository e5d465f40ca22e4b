"""What a table knows of a column through time, beyond its values."""

from dataclasses import dataclass, replace

from nonparam_core.arrays import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class Record:
    name: str
    """The heading of the times."""
    times: Floats
    """One for each value, or NaN. A value that stands for a period has a time within that period."""
    are_dates: bool = False
    per_year: float = 0
    """How many values there are in a year, if the times are dates or years."""

    take: str = ""
    """Which value was taken for each period, such as "max". Nothing, if the values are the table's own."""
    source_step: str = ""
    """The time from row to row before that."""
    window: int = 0
    """The days of the moving mean that was taken first, if any."""
    lowest: tuple[int, float] | None = None
    """The row and the value of the lowest cell that went into the periods."""

    def taken(self, at: Ints | Flags) -> "Record":
        return replace(self, times=self.times[at])
