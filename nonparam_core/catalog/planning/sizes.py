"""Declarations: the size of a study of pairs, or of two shares."""

from typing import Any

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.model import (
    Analysis,
    Argument,
    Check,
    Family,
    Function,
    Kind,
    Layout,
    Output,
    Plot,
    Status,
    Style,
)
from nonparam_core.catalog.planning.power import level_phrase
from nonparam_core.catalog.questions import Leaf
from nonparam_core.cells.values import listed
from nonparam_core.methods.planning import sizes
from nonparam_core.methods.planning.sizes import PlannedGroups, PlannedPairs

_TEST = level_phrase("two-sided", sizes.ALPHA)
_POWER = Argument("power", "Power", "The wanted chance to show the effect.", Kind.FRACTION, default=0.8)
_OUTPUTS: tuple[Output[Any], ...] = (
    Output("Power", lambda r: r.power, Style.PERCENT),
    Output("Method", lambda r: r.method, Style.TEXT),
)
_LOSSES = "All that are planned are measured. Add more if some may be lost."


def _pairs_sentence(result: PlannedPairs) -> str:
    shift = f"{words.number(result.shift)} standard deviation{'' if abs(result.shift) == 1 else 's'}"
    return (
        f"Measure {result.n:,} pairs. Then the power, or chance to show a mean difference of {shift}, is "
        f"{words.percent(result.power)} {_TEST}."
    )


_PAIR_ARGUMENTS = (
    Argument(
        "shift",
        "Shift",
        "The mean of the differences within pairs, divided by the standard deviation of those differences.",
        Kind.NUMBER,
        required=True,
    ),
    _POWER,
)
SIGNED_RANK_N = Analysis[PlannedPairs](
    name="signed-rank-n",
    title="Sample size for the signed-rank test",
    leaves=(Leaf(questions.HOW_MANY, 22, "To find a change within pairs", "How many patients, before and after?"),),
    family=Family.PAIRS,
    question="How many pairs must I measure to show a change?",
    why="It finds the fewest pairs that give a change of the size that matters a fair chance to show.",
    runner_up=("wilcoxon-n", "It is for two separate groups, which usually takes more measurements."),
    keywords=("paired", "power", "planning", "how many"),
    layout=Layout.NONE,
    arguments=_PAIR_ARGUMENTS,
    compute=sizes.pairs_for,
    sentence=_pairs_sentence,
    outputs=(Output("Pairs", lambda r: r.n, Style.COUNT), *_OUTPUTS),
    assumptions=("The differences within pairs are normal.", _LOSSES),
    source="Klotz, 1963",
    plots=(Plot.POWER,),
    example={"shift": 1},
    functions=(
        Function(
            "SIGNED_RANK_N",
            "The pairs that the two-sided 5% signed-rank test needs to show a shift.",
            _PAIR_ARGUMENTS,
            sizes.signed_rank_n,
            {"shift": 1},
            11,
        ),
    ),
)


def _groups_sentence(result: PlannedGroups) -> str:
    return (
        f"Take {result.n:,} in each group. Then the power, or chance to tell a share of {words.percent(result.p1)} "
        f"from one of {words.percent(result.p2)}, is {words.percent(result.power)} {_TEST}."
    )


def _dip_check(result: PlannedGroups) -> Check | None:
    if not result.falls_short:
        return None
    text = (
        f"With counts, the power does not rise steadily: with {listed(result.falls_short)} in each group it is just "
        f"under {words.percent(result.wanted)} again."
    )
    return Check("Power", Status.NOTE, text)


_SHARE_ARGUMENTS = (
    Argument("p1", "First share", "The share of the event that you expect in one group.", Kind.FRACTION, required=True),
    Argument("p2", "Second share", "The share in the other group that you want to show.", Kind.FRACTION, required=True),
    _POWER,
)
_SHARES = {"p1": 0.15, "p2": 0.6}
FISHER_N = Analysis[PlannedGroups](
    name="fisher-n",
    title="Sample size for Fisher's exact test",
    leaves=(Leaf(questions.HOW_MANY, 24, "To find a difference between two shares", "Do 60% heal, against 15% now?"),),
    family=Family.COUNTS,
    question="How many do I need in each group to show that two shares differ?",
    why="It adds up the chances of every table that the exact test would call significant.",
    runner_up=("wilcoxon-n", "If the outcome can be measured, and not only counted, that usually takes fewer."),
    keywords=("two proportions", "power", "planning", "how many"),
    layout=Layout.NONE,
    arguments=_SHARE_ARGUMENTS,
    compute=sizes.groups_for,
    sentence=_groups_sentence,
    outputs=(Output("Size per group", lambda r: r.n, Style.COUNT), *_OUTPUTS),
    checks=(_dip_check,),
    assumptions=("The subjects are independent, and the groups are equally large.", _LOSSES),
    source="Fisher, 1935; Casagrande, Pike and Smith, 1978",
    plots=(Plot.POWER,),
    example=_SHARES,
    functions=(
        Function(
            "FISHER_N",
            "The size per group that Fisher's two-sided 5% test needs to tell two shares apart.",
            _SHARE_ARGUMENTS,
            sizes.fisher_n,
            _SHARES,
            22,
        ),
    ),
)
