"""Declarations: tolerance limits put to a second sample."""

from dataclasses import replace

from nonparam_core.catalog import questions
from nonparam_core.catalog.arguments import count
from nonparam_core.catalog.model import Analysis, Argument, Family, Function, Kind, Layout, Output, Style
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.tolerance.parts import CUTS, RANDOM_SAMPLE, inside, ordinal, vouched
from nonparam_core.methods.tolerance.future import (
    FuturePlan,
    future_plan,
    joint_plan,
    tolerance_future,
    tolerance_joint,
)

_SIZES = (
    count("n", "Sample size", "The size of the sample that gives the limits."),
    count("future", "New items", "The number of new items."),
    count("at_least", "Number inside", "How many of the new items must pass the limits."),
)
_UNKNOWNS = tuple(
    replace(argument, required=False, help=f"{argument.help} Leave it empty to have it computed.")
    for argument in (*_SIZES, Argument("confidence", "Confidence", "How sure that must be.", Kind.FRACTION))
)
_RANKS = (
    Argument("r", "First rank", "The first property's limit is its r-th smallest value.", Kind.WHOLE, default=1),
    Argument("s", "Second rank", "The second property's limit is its s-th smallest value.", Kind.WHOLE, default=1),
)
_OUTPUTS: tuple[Output[FuturePlan], ...] = (
    Output("Confidence", lambda r: r.confidence, Style.PERCENT),
    Output("Sample size", lambda r: r.n, Style.COUNT),
    Output("New items", lambda r: r.future, Style.COUNT),
    Output("Number inside, at least", lambda r: r.at_least, Style.COUNT),
    Output("Number inside, on average", lambda r: r.expected),
)


def _sentence(plan: FuturePlan, where: str) -> str:
    answer = {
        "n": f"Measure {plan.n:,} first. ",
        "future": f"Take {plan.future:,} new items. ",
        "at_least": f"Count on {plan.at_least:,}. ",
        "cuts": f"Cut off up to {plan.cuts[0]:,} in all. ",
    }.get(plan.solved_for, "")
    some = "all" if plan.at_least == plan.future else f"at least {plan.at_least:,}"
    return f"{answer}The chance is {vouched(plan.confidence)} that {some} of {plan.future:,} new items {where}"


_FUTURE_EXAMPLE = {"n": 6, "future": 5, "at_least": 4}
FUTURE = Analysis[FuturePlan](
    name="tolerance-future",
    title="Limits for a second sample",
    leaves=(Leaf(questions.NEXT_BATCH, 10, "One", "Will 95 of the next 100 lie inside the range seen so far?"),),
    family=Family.TOLERANCE,
    question="How many of the next items will fall inside the limits from my sample?",
    why="It counts the orders in which two samples can interleave, so it is exact for any distribution.",
    runner_up=("tolerance-coverage", "It speaks of the whole population instead of a given number of new items."),
    keywords=("prediction interval", "k of m", "next batch", "exceedances", "precedence", "Wilks"),
    layout=Layout.NONE,
    arguments=(
        *_UNKNOWNS[:3],
        replace(CUTS, default=None, help=f"{CUTS.help} Empty: 2, or computed if all else is given."),
        _UNKNOWNS[3],
    ),
    compute=future_plan,
    sentence=lambda r: _sentence(r, f"lie {inside(r.cuts[0])} of a sample of {r.n:,}."),
    outputs=(*_OUTPUTS, Output("Cuts", lambda r: r.cuts[0], Style.COUNT)),
    assumptions=(RANDOM_SAMPLE, "The new items come from that same population."),
    source="Wilks, 1942",
    example=_FUTURE_EXAMPLE,
    functions=(
        Function(
            "TOLERANCE_FUTURE",
            "The chance that at least so many of a second sample fall inside limits from the first.",
            (*_SIZES, CUTS),
            tolerance_future,
            _FUTURE_EXAMPLE,
            19 / 33,
        ),
    ),
)

_JOINT_EXAMPLE = {"n": 5, "future": 3, "at_least": 2, "r": 1, "s": 2}
JOINT = replace(
    FUTURE,
    name="tolerance-joint",
    title="Two lower limits for a second sample",
    leaves=(
        Leaf(
            questions.NEXT_BATCH, 20, "Two, independent of each other", "Both strength and hardness above their lowest."
        ),
    ),
    question="How many of the next items will pass lower limits on two properties at once?",
    runner_up=("tolerance-region", "It lets the properties depend on each other, and speaks of the whole population."),
    keywords=("simultaneous limits", "two characteristics", "prediction", "Wilks"),
    arguments=(*_UNKNOWNS[:3], *_RANKS, _UNKNOWNS[3]),
    compute=joint_plan,
    sentence=lambda r: _sentence(
        r,
        f"pass both limits. These are, in a sample of {r.n:,}, the {ordinal(r.cuts[0], 'smallest')} value of the "
        f"first property and the {ordinal(r.cuts[1], 'smallest')} of the second.",
    ),
    outputs=_OUTPUTS,
    assumptions=(*FUTURE.assumptions, "The two properties are independent of each other."),
    example=_JOINT_EXAMPLE,
    functions=(
        Function(
            "TOLERANCE_JOINT",
            "The chance that at least so many of a second sample pass lower limits on two independent properties.",
            (*_SIZES, *_RANKS),
            tolerance_joint,
            _JOINT_EXAMPLE,
            275 / 784 + 25 / 112,
        ),
    ),
)
