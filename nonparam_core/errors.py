"""What can go wrong. Every message is written for someone who does not program."""

from collections.abc import Mapping
from enum import StrEnum


class Code(StrEnum):
    """The cause of an error, for code that must act on it. The wording of a message may change; these do not."""

    OTHER = "other"
    TEXT = "text-among-numbers"
    ERROR_VALUE = "error-value"
    DETECTION_LIMIT = "detection-limit"
    NO_NUMBERS = "no-numbers"
    NOTHING_DETECTED = "nothing-detected"
    TOO_FEW = "too-few"
    ALL_EQUAL = "all-equal"
    NEEDS_ORDER = "needs-order"
    NEEDS_DATES = "needs-dates"
    UNITS = "units"
    LABELS = "labels"


class NonparamError(ValueError):
    """The request cannot be answered; the message says why."""

    def __init__(
        self,
        message: str = "",
        *,
        code: Code = Code.OTHER,
        column: str = "",
        offers: Mapping[str, Mapping[str, str]] | None = None,
    ) -> None:
        """`offers` are options with which there would be an answer, each under the words for its button."""
        super().__init__(message)
        self.code, self.column, self.offers = code, column, offers or {}


class InputError(NonparamError):
    """A cell, a file or an option cannot be read."""


class MismatchError(NonparamError):
    """Ranges that belong together differ in size."""


class ImpossibleError(NonparamError):
    """The input is readable, but holds no answer to the question."""


class TooLargeError(ImpossibleError):
    """The answer exists, but would take too long or too much memory."""
