"""Declaration: planning a prediction limit with retesting."""

from dataclasses import replace

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import choice, count
from nonparam_core.catalog.model import Analysis, Argument, Family, Function, Given, Kind, Layout, Output, Plot, Style
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.tolerance.parts import ordinal, worded
from nonparam_core.cells.values import counted
from nonparam_core.distributions.extremes.retesting import PLANS
from nonparam_core.methods.tolerance.prediction import (
    PLAN_NAMES,
    PredictionPlan,
    prediction_n,
    prediction_plan,
    prediction_risk,
)

PLAN = worded(
    choice("plan", "Retesting plan", "What must follow a value beyond the limit before the well fails.", PLAN_NAMES),
    *(plan.wording for plan in PLANS.values()),
)
COMPARISONS = count("comparisons", "Comparisons", "The number of wells times the number of rounds in a year.")
RANK = Argument(
    "rank", "Rank of the limit", "1 for the largest background value, 2 for the next.", Kind.WHOLE, default=1, rare=True
)
BACKGROUND_SIZE = count("n", "Background size", "The number of background values.")
ACCEPTED_RISK = Argument("risk", "Accepted risk", "The accepted chance of any false alarm.", Kind.FRACTION, True)
ONE_POPULATION = "Without a release, all values are independent and come from one population that does not change."


def plan_name(plan: str) -> str:
    """As it stands in a sentence."""
    return plan.replace("modified-california", "modified California").replace("median-", "median ")


def plan_sentence(plan: PredictionPlan) -> str:
    values, limit = counted(plan.n, "background value"), ordinal(plan.rank, "largest")
    opening = f"With the {limit} of {values}" if plan.accepted_risk is None else f"Collect {values}. With their {limit}"
    return (
        f"{opening} as the limit, the chance of any false alarm in {counted(plan.comparisons, 'comparison')} under "
        f"the {plan_name(plan.plan)} plan is {words.percent(plan.risk)}."
    )


_SITE: Given = {"comparisons": 10, "plan": "1-of-2"}
PREDICTION_PLAN = Analysis[PredictionPlan](
    name="prediction-plan",
    title="Background size and false alarms",
    leaves=(
        Leaf(questions.HOW_MANY, 15, "To set a limit from background wells", "Ten wells, with one resample each."),
        Leaf(questions.PROMISE, 50, "The risk of a false alarm", "Ten wells against the largest of 20 values."),
    ),
    family=Family.TOLERANCE,
    question="How large must the background be, to keep false alarms rare?",
    why="It allows for resamples, and for all wells sharing one limit. The answer holds for every distribution.",
    runner_up=("background", "It sets the limit from your data, and judges each well."),
    keywords=("prediction limit", "retesting", "site-wide false positive rate", "SWFPR", "groundwater", "1-of-2"),
    layout=Layout.NONE,
    arguments=(
        replace(BACKGROUND_SIZE, required=False, help=f"{BACKGROUND_SIZE.help} Empty: computed from the risk."),
        COMPARISONS,
        PLAN,
        replace(ACCEPTED_RISK, required=False, help=f"{ACCEPTED_RISK.help} Empty: computed from the size."),
        RANK,
    ),
    compute=prediction_plan,
    sentence=plan_sentence,
    outputs=(
        Output("Risk", lambda r: r.risk, Style.PERCENT),
        Output("n", lambda r: r.n, Style.COUNT),
        Output("Comparisons", lambda r: r.comparisons, Style.COUNT),
        Output("Rank", lambda r: r.rank, Style.COUNT),
    ),
    assumptions=(ONE_POPULATION, "A resample is a new, independent sample; not a second analysis of the first."),
    source="Davis and McNichols, 1999",
    nomogram=("prediction", {}),
    plots=(Plot.NOMOGRAM,),
    example={"n": 20, **_SITE},
    functions=(
        Function(
            "PREDICTION_RISK",
            "The chance of any false alarm, when wells are compared with the largest of n background values.",
            (BACKGROUND_SIZE, COMPARISONS, PLAN, RANK),
            prediction_risk,
            {"n": 18, "comparisons": 4},
            4 / 22,
        ),
        Function(
            "PREDICTION_N",
            "The smallest background that keeps the chance of any false alarm within a risk.",
            (ACCEPTED_RISK, COMPARISONS, PLAN, RANK),
            prediction_n,
            {"risk": 0.1, "comparisons": 4},
            36,
        ),
    ),
)
