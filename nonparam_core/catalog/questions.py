"""The wizard's questions. Each analysis declares the replies to them that lead to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import count


class Picture(StrEnum):
    """A sketch of how the data lie on the sheet."""

    APART = "apart"
    PAIRS = "pairs"
    GROUPS = "groups"
    LABELLED = "labelled"
    COUNTED = "counted"
    BLOCKS = "blocks"
    JUDGES = "judges"
    SERIES = "series"
    FACTORS = "factors"
    VISITS = "visits"
    STRATA = "strata"


@dataclass(frozen=True)
class Ask:
    text: str
    number: int = field(default_factory=count().__next__)
    """Tells apart questions in the same words."""


@dataclass(frozen=True)
class Leaf:
    """A reply to a question."""

    ask: Ask
    place: int
    """Among the replies to that question, the lowest first."""

    text: str
    example: str
    picture: Picture | None = None
    options: Mapping[str, float | str] = field(default_factory=dict)
    """Options that this reply settles."""

    request: Mapping[str, int | str] = field(default_factory=dict)
    """Fields of the request that it settles, which make one value of each period's days."""

    keywords: tuple[str, ...] = ()
    """Names by which a search finds this reply, before its analysis."""

    icon: str = ""
    usual: bool = False
    """Whether this is the reply to give when in doubt."""


def place_of(leaf: Leaf) -> tuple[int, int]:
    return leaf.ask.number, leaf.place


START = Ask("What do you want to know?")
TWO_APART = Ask("What kind of difference do you look for?")
TWO_PAIRED = Ask("Does the size of each difference mean something?")
TWO_GROUPS = Ask("Do the values come in pairs?")
SEVERAL_APART = Ask("Did you expect an order before you saw the data?")
SEVERAL_BLOCKS = Ask("Did you expect an order before you saw the data?")
SEVERAL_GROUPS = Ask("Is each item measured in every group?")
DESIGN = Ask("What kind of study is it?")
LINE = Ask("What do you need of the line?")
RELATED = Ask("What do you want to know of the relation?")
TREND = Ask("What have you measured?")
JUDGES = Ask("Who or what should agree?")
TARGET = Ask("Do the values scatter evenly to both sides?")
ONE_SAMPLE = Ask("What do you want to know of your values?")
PROMISE = Ask("What do you want to work out?")
NEXT_BATCH = Ask("How many properties must be within limits?")
LIMITS = Ask("What do you have?")
FROM_K = Ask("What do you know?")
EXCEEDANCE = Ask("What do you want to know?")
FOR_PERIOD = Ask("What are your values?")
FOR_LEVEL = Ask("What are your values?")
OUTLIER = Ask("What looks odd?")
PLANNING_CHARTS = Ask("What is the chart for?")
HOW_MANY = Ask("What are the measurements for?")
TABLES = Ask("Which table?")
CHARTS = Ask("What do you want to read off?")
LOOK_UP = Ask("A table or a chart?")
COUNTS = Ask("What did you count?")
