"""The shape of a declaration. Forms, formulas, the command line, reports and help are derived from it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, StrEnum, auto
from typing import Any, Generic, NamedTuple, TypeVar

from nonparam_core.catalog.questions import Leaf
from nonparam_core.methods.common.results import Result

R = TypeVar("R", bound=Result)
Value = float | str | None
"""One cell of an answer. None, like an infinite limit, means "not available"."""
Answer = float | str | Sequence[Sequence[Value]]


class Family(StrEnum):
    ASSOCIATION = "Association"
    TWO_SAMPLES = "Two samples"
    PAIRS = "One sample or pairs"
    GROUPS = "Groups and rankings"
    EXPERIMENTS = "Experiments and surveys"
    COUNTS = "Counts and shares"
    LINES = "Lines and trends"
    TOLERANCE = "Tolerance limits"
    EXCEEDANCE = "Exceedance and outliers"


class Layout(Enum):
    """How an analysis wants its data."""

    NONE = auto()
    ONE_SAMPLE = auto()
    TWO_SAMPLES = auto()  # x and y are independent; a value column with two labels serves too
    PAIRED = auto()  # the data arguments belong together row by row
    GROUPS = auto()  # a column per group, or a value column and a label column
    BLOCKS = auto()  # a row per block, a column per treatment
    DESIGN = auto()  # each argument takes its own columns, as it is declared, and no other arrangement is offered


class Kind(Enum):
    """What an argument holds."""

    COLUMN = auto()
    COLUMNS = auto()
    LABELS = auto()
    COLUMN_OR_NUMBER = auto()
    LABELS_OR_NUMBER = auto()
    ORDER = auto()  # group labels from lowest to highest: a range on a sheet, a list elsewhere
    NUMBER = auto()
    WHOLE = auto()
    FRACTION = auto()  # between 0 and 1
    CHOICE = auto()
    SWITCH = auto()
    LABEL = auto()  # one label, such as that of the control group
    NUMBERS = auto()  # a few numbers: a range on a sheet, a list elsewhere

    @property
    def is_data(self) -> bool:
        """Whether columns of the user's table can fill it."""
        return self in (Kind.COLUMN, Kind.COLUMNS, Kind.LABELS, Kind.COLUMN_OR_NUMBER, Kind.LABELS_OR_NUMBER)

    @property
    def is_range(self) -> bool:
        """Whether a formula can give it a range of several cells."""
        return self.is_data or self in (Kind.ORDER, Kind.NUMBERS)


class Purpose(Enum):
    """What a column means in a design. The app goes by it in suggesting one."""

    NONE = auto()
    FACTOR = auto()  # beside several columns of values, it may be a list with a label for each of them
    SUBJECTS = auto()
    STRATA = auto()
    GROUPS = auto()
    TWO_GROUPS = auto()
    EVENT = auto()
    DURATION = auto()  # a time that was measured, and is no place in the calendar
    ITEMS = auto()


class Limits(Enum):
    """Whether an analysis takes values beyond a detection limit, and what such a value is compared with."""

    REFUSED = auto()  # it needs the sizes of the values
    APART = auto()  # each variable is ranked by itself
    TOGETHER = auto()  # all its columns are ranked as one
    SIGNED = auto()  # likewise, or against a fixed number


class Style(Enum):
    """How a value is shown."""

    NUMBER = auto()
    COUNT = auto()
    P = auto()
    PERCENT = auto()
    TEXT = auto()


class Plot(StrEnum):
    GROUPS = "groups"
    PAIRED_LINES = "paired lines"
    RANK_PROFILES = "rank profiles"
    SCATTER = "scatter"
    LINE = "line"
    OUTLIER_LINES = "outlier lines"
    DISTRIBUTIONS = "distributions"
    LATTICE_PATH = "lattice path"
    NULL = "null distribution"
    LIMITS = "limits"
    REGION = "region"
    PROBABILITY_PAPER = "probability paper"
    FREE_BANDS = "distribution-free bands"
    NOMOGRAM = "nomogram"
    MEDIAN_PATH = "path to the median"
    MODEL_GAP = "gap to the model"
    QUANTILE = "quantile"
    LINES = "lines"
    TREND = "trend"
    SEASONS = "seasons"
    SITES = "sites"
    STEP = "step"
    KAPLAN_MEIER = "distribution"
    OUTLIER_LIMITS = "outlier limits"
    OUTLIER_PAPER = "normal paper"
    BACKGROUND = "background"
    REFERENCE_LIMITS = "reference limits"
    MODELS = "models"
    METHOD_LINE = "method against method"
    DIFFERENCES = "differences"
    SHARES = "shares"
    HISTOGRAM = "histogram"
    BOXES = "box plot"
    STANDARD = "standard"
    MEAN_LIMIT = "limit of the mean"
    FACTORS = "combinations"
    PROFILES = "medians"
    STRATA = "strata"
    STRATA_SHARES = "shares in strata"
    SURVIVAL = "survival"
    RATINGS = "ratings"
    ROC = "curve"
    HEAT_MAP = "heat map"
    POWER = "power"
    ANSWERS = "items"
    GRADES = "answers"
    SPECIFICATION = "histogram and specification"
    RUN = "values in order"
    OPERATING_CURVE = "operating curve"


class Status(StrEnum):
    FINE = "fine"
    NOTE = "note"
    WARNING = "warning"


@dataclass(frozen=True)
class Fix:
    """A change to the request that removes the cause of a warning. The app offers it as a button."""

    label: str
    options: Mapping[str, Any] = field(default_factory=dict)
    request: Mapping[str, Any] = field(default_factory=dict)
    """New values for other fields of the request."""


@dataclass(frozen=True)
class Check:
    title: str
    status: Status
    text: str
    fix: Fix | None = None
    aside: str = ""
    """What the sentence must add, lest it seem to contradict its own numbers."""

    other_fix: Fix | None = None
    """For a question to the user: the other answer."""

    line: str = ""
    """A warning in one line, where the start of its text will not do for that."""

    series: tuple[int, ...] = ()
    """In an answer for many series: the positions of those that it is about."""

    fuller_fix: Fix | None = None
    """Another analysis, which does justice to the data where `fix` only simplifies them."""

    @property
    def fixes(self) -> list[Fix]:
        return [one for one in (self.fuller_fix, self.fix, self.other_fix) if one]

    @property
    def heading(self) -> str:
        """For plain text, which has no colours."""
        return self.title if self.title.lower() == self.status else f"{self.title} ({self.status})"


class Change(NamedTuple):
    """One kind of news after newer data, such as the first detections."""

    title: str
    items: tuple[str, ...]


@dataclass(frozen=True)
class Argument:
    name: str
    """The Python keyword, the worksheet argument (so legal in VBA) and, with dashes, the flag."""
    label: str
    help: str
    kind: Kind
    required: bool = False
    default: float | str | None = None
    choices: tuple[str, ...] = ()
    """For an argument that takes a range: the words that may stand in its place."""

    wording: tuple[str, ...] = ()
    """Each choice in the user's words, for forms."""

    categories: bool = False
    """Whether its columns may hold answers such as yes and no, which then need no recoding."""

    may_be_time: bool = False
    """Whether a column of dates is a likely choice for it."""

    rare: bool = False
    """Whether a form folds it away while it has its default."""

    or_else: str = ""
    """Another argument that can take its place. One of the two must be given."""

    from_standards: str = ""
    """Either "upper" or "lower": which of its series' standards fills it, if it is left out."""

    is_date: bool = False
    """Whether its number is a date, and is shown as one."""

    counts_series: bool = False
    """Whether, if it is left out, it is the number of series that are asked for."""

    purpose: Purpose = Purpose.NONE

    sources: tuple[tuple[str, str], ...] = ()
    """Each choice that has a publication of its own, with that publication."""


@dataclass(frozen=True)
class Dataset:
    """Example data that ship with the product."""

    title: str
    story: str
    credit: str
    columns: Mapping[str, Sequence[float | str]]

    def pick(self, *names: str) -> "Picked":
        return Picked(self, names or tuple(self.columns))


@dataclass(frozen=True)
class Picked:
    """Columns of example data, standing for a range."""

    dataset: Dataset
    names: tuple[str, ...]


Given = Mapping[str, Picked | float | str]
"""Example arguments by name."""


@dataclass(frozen=True)
class Function:
    """A worksheet function."""

    name: str
    summary: str
    arguments: tuple[Argument, ...]
    answer: Callable[..., Answer]
    """Takes the arguments that were given, by keyword."""
    example: Given
    expected: float | str
    """The example's value according to a paper, an enumeration or another program."""
    expected_at: tuple[int, int] | None = None
    """For a function that spills: the row and column of `expected`, counted from 0."""

    headings: tuple[str, ...] = ()
    """The name of each value, row by row, for an answer that is no interval and carries no labels itself."""

    @property
    def gives_p(self) -> bool:
        """Whether its first value is a p-value."""
        return self.name.endswith(("_P", "_TEST"))


class Unit(NamedTuple):
    """How people read a number: times `factor`, followed by `text`. Formulas and JSON keep the number itself."""

    text: str = ""
    factor: float = 1.0
    among_longer: tuple[str, float] | None = None
    """For a slope per day: its text and factor in a table that has slopes per year too."""


@dataclass(frozen=True)
class Output(Generic[R]):
    """One labelled number. If `read` raises ImpossibleError, the row is left empty with a note."""

    label: str
    read: Callable[[R], Value]
    style: Style = Style.NUMBER
    unit: Callable[[R], Unit] | None = None
    interval: str = ""
    """For the four rows of an interval, which people see on one line: the label of its estimate."""

    for_people: bool = True
    """False for a row that only programs need, as the other rows' units already say it."""

    detail: bool = False
    """Whether a one-page report can do without it."""

    if_any: bool = False
    """Whether people see the row only when it has a value."""

    is_cited: bool = False
    """Whether the text for a paper gives it, although it has no interval. A table of series has it at the end."""


@dataclass(frozen=True)
class Listing(Generic[R]):
    """A table with a row per group, pair or suspect."""

    title: str
    columns: tuple[tuple[str, Style], ...]
    read: Callable[[R], Sequence[Sequence[Value]]]
    detail: bool = False
    """Whether a one-page report can do without it."""

    columns_of: Callable[[R], Sequence[tuple[str, Style]]] | None = None
    """In the place of `columns`, where the data give the headings."""


class Grade(NamedTuple):
    """A verdict in a word, for a grid. Its sign tells it apart in black and white."""

    name: str
    sign: str
    tone: int = 0
    """From -2 (falling, or passed) to 2 (rising, or exceeded)."""

    wording: tuple[str, str] | None = None
    """If the sentence about many series tells of it: what one such series does, and what several do."""

    is_exceedance: bool = False
    is_verdict: bool = True
    """False where it only says that the series could not be judged."""


class Brief(NamedTuple):
    """The row of one series: a value for each of the overview's columns, and the unit of those that have one."""

    values: Sequence[Value]
    unit: Unit
    grade: str
    pvalue: float


@dataclass(frozen=True)
class Overview(Generic[R]):
    """What stands for one series among many. Without it, that is the p-value and the outputs."""

    columns: tuple[Output[R], ...]
    grades: tuple[Grade, ...] = ()
    grade: Callable[[R], str | Mapping[str, str]] | None = None
    """The name of the series' grade; or, where one result judges several sites, that of each."""

    unanswered: Callable[[Mapping[str, Any]], Mapping[str, Value]] | None = None
    """What can still be said of a series that has no result: from its arguments, some columns by heading."""

    caution: str = ""
    """What to keep in mind when reading the grid."""

    compare: Callable[[Sequence[tuple[str, R]]], tuple[str, bool] | None] | None = None
    """For series that are groups of one measurement, with their names: what to say, and whether they differ."""

    grade_title: str = ""
    """The heading of the grades' column, where each series has one grade."""

    in_the_grid: str = ""
    """The label of a column whose value the grid shows, in the place of the grade's name."""

    later_columns: tuple[Output[R], ...] = ()
    """Those that were added after the table was released, and so stand at its very end."""

    together: Callable[[Sequence[Mapping[str, Any]]], Sequence[Brief | None]] | None = None
    """From the arguments of many series at once: the same row, sooner, for each that surely raises no warning."""


@dataclass(frozen=True, kw_only=True)
class Analysis(Generic[R]):
    name: str
    """As typed after `nonparam run`, and as saved in reports."""
    title: str
    family: Family
    question: str
    why: str
    """What makes this the right choice for the question."""
    runner_up: tuple[str, str] | None = None
    """The name of the next best analysis, and what it would do differently."""
    keywords: tuple[str, ...] = ()
    """Other names that people search by."""
    leaves: tuple[Leaf, ...]
    """The wizard's replies that lead here."""

    layout: Layout
    limits: Limits = Limits.REFUSED
    heeds_dates: bool = False
    """Whether its samples get the `step` and the `record` that the table's times give, though it takes no time."""

    merges_days: bool = False
    """Whether it takes the rows of one day for one sample by itself."""

    for_pairs: str = ""
    """For a test of independent groups: the analysis to use if the same subjects are in each."""

    is_ordered: bool = False
    """For blocks: whether the order of the columns matters to the answer."""

    arguments: tuple[Argument, ...]
    compute: Callable[..., R]
    """Takes the arguments that were given, by keyword."""
    sentence: Callable[[R], str]
    says_medians: bool = False
    """Whether the sentence itself gives the medians of answers on a scale, in its words. Otherwise they are added."""

    outputs: tuple[Output[R], ...]
    later_outputs: tuple[Output[R], ...] = ()
    """Those that were added after its _TEST table was released, and so stand at the very end of that."""

    overview: Overview[R] | None = None
    sheet_rows: tuple[tuple[str, str], ...] = ()
    """Fixed advice for the _TEST table, where no wizard has checked the choice of test."""
    listings: tuple[Listing[R], ...] = ()
    checks: tuple[Callable[[R], Check | None], ...] = ()
    """Checks of its own, beside those that every analysis gets."""
    assumptions: tuple[str, ...]
    source: str
    for_paper: Callable[[R], tuple[str, str]] | None = None
    """For a result that is no single test: what the text for a paper adds to its methods, and to its results."""

    plots: tuple[Plot, ...] = ()
    main_plot: Callable[[R], Plot] | None = None
    """Which of the plots comes first, where that depends on the data."""

    nomogram: tuple[str, Mapping[str, str]] | None = None
    """The chart that gives the same answer, and how it is set for that."""

    featured: int = 0
    """The place of its example among those that a new user is shown first, counted from 1."""

    example: Given = field(default_factory=dict)
    """Also the starting values of a form for required options."""
    functions: tuple[Function, ...] = ()
    """The first one reproduces the analysis on a sheet."""

    exports: tuple[str, ...] = ()
    """Functions of its method that are public in Python, beside the twins of its worksheet functions."""

    def source_with(self, options: Mapping[str, Any]) -> str:
        """Where the method was published, and the choices that were made in it."""
        chosen = (dict(one.sources).get(str(options.get(one.name) or one.default).casefold()) for one in self.arguments)
        return "; ".join((self.source, *filter(None, chosen)))


AnyAnalysis = Analysis[Any]
