"""The wizard's tree: from what someone wants to know to the analysis that answers it."""

from collections.abc import Iterator
from dataclasses import dataclass

from nonparam_core.catalog import ANALYSES
from nonparam_core.catalog import questions as ask
from nonparam_core.catalog.questions import Ask, Leaf, Picture


@dataclass(frozen=True)
class Chart:
    """A nomogram, by name."""

    name: str


@dataclass(frozen=True, kw_only=True)
class Reply(Leaf):
    then: "Question | Chart | str"
    """The next question, a nomogram, or the name of an analysis."""


@dataclass(frozen=True)
class Question:
    text: str
    answers: tuple[Reply, ...]


_BRANCHES: tuple[tuple[Leaf, Ask | Chart], ...] = (
    (Leaf(ask.START, 10, "Do two groups differ?", "Old against new, or before and after.", icon="two"), ask.TWO_GROUPS),
    (
        Leaf(ask.START, 20, "Do several groups differ?", "Three diets, four suppliers, five sites.", icon="several"),
        ask.SEVERAL_GROUPS,
    ),
    (
        Leaf(
            ask.START,
            22,
            "What does my experiment or survey show?",
            "Two factors, survival, Likert items.",
            icon="flask",
        ),
        ask.DESIGN,
    ),
    (Leaf(ask.START, 25, "Do counts or shares differ?", "Pass or fail, yes or no.", icon="shares"), ask.COUNTS),
    (Leaf(ask.START, 30, "Do two measurements go together?", "Rainfall and river flow.", icon="related"), ask.RELATED),
    (Leaf(ask.START, 40, "Is it rising over the years?", "Yearly floods, monthly nitrate.", icon="trend"), ask.TREND),
    (
        Leaf(ask.START, 50, "Do two methods, or judges, agree?", "Analysers, raters, diagnostic tests.", icon="judges"),
        ask.JUDGES,
    ),
    (
        Leaf(
            ask.START, 60, "What is typical, and is it on target?", "A median, a failure rate, a shape.", icon="target"
        ),
        ask.ONE_SAMPLE,
    ),
    (
        Leaf(
            ask.START,
            70,
            "Within what limits do 95% of my items fall?",
            "Specifications, normal ranges.",
            icon="limits",
        ),
        ask.LIMITS,
    ),
    (
        Leaf(ask.START, 80, "How often will this level be passed?", "A legal limit, a 100-year flood.", icon="level"),
        ask.EXCEEDANCE,
    ),
    (
        Leaf(ask.START, 90, "Is this value an outlier?", "One reading is far from the rest.", icon="outlier"),
        ask.OUTLIER,
    ),
    (Leaf(ask.START, 100, "How many do I need to measure?", "Plan before you start.", icon="count"), ask.HOW_MANY),
    (
        Leaf(
            ask.START, 110, "Can I look it up in a table or a chart?", "Critical values and nomograms.", icon="nomogram"
        ),
        ask.LOOK_UP,
    ),
    (
        Leaf(
            ask.TWO_GROUPS,
            10,
            "No, the groups are separate",
            "Eight birds on one diet, six others on another.",
            Picture.APART,
        ),
        ask.TWO_APART,
    ),
    (
        Leaf(
            ask.TWO_GROUPS,
            20,
            "Yes, each row is one item measured twice",
            "Each patient before and after.",
            Picture.PAIRS,
        ),
        ask.TWO_PAIRED,
    ),
    (
        Leaf(
            ask.SEVERAL_GROUPS, 10, "No, the groups are separate", "Other birds on each of three diets.", Picture.GROUPS
        ),
        ask.SEVERAL_APART,
    ),
    (
        Leaf(
            ask.SEVERAL_GROUPS,
            20,
            "Yes, each row is one item under every treatment",
            "Each sample goes through three methods.",
            Picture.BLOCKS,
        ),
        ask.SEVERAL_BLOCKS,
    ),
    (Leaf(ask.RELATED, 20, "The straight line through the points", "A calibration line."), ask.LINE),
    (Leaf(ask.ONE_SAMPLE, 10, "Whether they are on target", "Do the packs hold 500 g?"), ask.TARGET),
    (Leaf(ask.LIMITS, 30, "Only a sample size", "What can 50 items promise?"), ask.PROMISE),
    (
        Leaf(ask.LIMITS, 40, "A question about the next batch", "How many of the next 100 will fall inside?"),
        ask.NEXT_BATCH,
    ),
    (Leaf(ask.EXCEEDANCE, 20, "Once in how many years it is passed", "How rare is a flood of 4.2 m?"), ask.FOR_PERIOD),
    (
        Leaf(ask.EXCEEDANCE, 30, "The level that is passed once in so many years", "How high is the 100-year flood?"),
        ask.FOR_LEVEL,
    ),
    (
        Leaf(
            ask.EXCEEDANCE,
            40,
            "The chance, without the measurements",
            "A report gives only a mean and a standard deviation.",
        ),
        ask.FROM_K,
    ),
    (
        Leaf(ask.PLANNING_CHARTS, 10, "Setting limits", "Sample size against coverage and confidence."),
        Chart("tolerance"),
    ),
    (
        Leaf(ask.PLANNING_CHARTS, 20, "Comparing two groups", "The chance of finding a difference, by group size."),
        Chart("power"),
    ),
    (
        Leaf(ask.HOW_MANY, 40, "Let me weigh it up on a chart", "See what a few more measurements would buy."),
        ask.PLANNING_CHARTS,
    ),
    (Leaf(ask.CHARTS, 10, "A sample size for limits", "How many items cover 95%?"), Chart("tolerance")),
    (
        Leaf(ask.CHARTS, 20, "The chance of passing a level", "From the mean and standard deviation."),
        Chart("exceedance"),
    ),
    (Leaf(ask.CHARTS, 30, "The true share behind a count", "3 failures in 80."), Chart("fraction")),
    (Leaf(ask.CHARTS, 40, "The chance of finding a difference", "With ten in each group."), Chart("power")),
    (Leaf(ask.CHARTS, 50, "A critical value", "Is my statistic significant?"), Chart("critical")),
    (Leaf(ask.CHARTS, 55, "A background size for wells", "Ten wells, with one resample each."), Chart("prediction")),
    (Leaf(ask.CHARTS, 60, "An answer along a ruler", "A chart to print and keep at the bench."), Chart("alignment")),
    (Leaf(ask.LOOK_UP, 10, "A value from a statistical table", "I worked out a statistic by hand."), ask.TABLES),
    (Leaf(ask.LOOK_UP, 20, "A nomogram", "A chart from which the answer is read."), ask.CHARTS),
)


def _grown(asked: Ask) -> Question:
    ends: list[tuple[Leaf, Question | Chart | str]] = [
        (leaf, _grown(then) if isinstance(then, Ask) else then) for leaf, then in _BRANCHES if leaf.ask == asked
    ]
    ends += [(leaf, name) for name, analysis in ANALYSES.items() for leaf in analysis.leaves if leaf.ask == asked]
    replies = [Reply(**vars(leaf), then=then) for leaf, then in ends if not isinstance(then, Question) or then.answers]
    return Question(asked.text, tuple(sorted(replies, key=lambda reply: reply.place)))


START = _grown(ask.START)


def paths(question: Question = START) -> Iterator[tuple[Reply, ...]]:
    """Every run of answers that ends at an analysis or a nomogram."""
    for answer in question.answers:
        if isinstance(answer.then, Question):
            yield from ((answer, *rest) for rest in paths(answer.then))
        else:
            yield (answer,)
