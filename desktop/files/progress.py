"""How far the reading or saving of a file has come."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Told the fraction that is done. Whatever it raises cancels the work and reaches the caller."""


def no_progress(fraction: float) -> None:
    """For callers that do not watch."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """The progress of one step, which takes the whole from `start` to `end`."""
    return lambda fraction: progress(start + (end - start) * min(fraction, 1.0))
