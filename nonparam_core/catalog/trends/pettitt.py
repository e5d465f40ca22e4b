"""Declaration: Pettitt's test."""

from dataclasses import replace

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import ALTERNATIVE, CONFIDENCE, METHOD
from nonparam_core.catalog.checks import repeats_check, ties_check
from nonparam_core.catalog.derive import SUMMARIES, with_test_functions
from nonparam_core.catalog.examples.trends import WEIR
from nonparam_core.catalog.model import Analysis, Family, Layout, Limits, Output, Plot, Style
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.trends.checks import limits_in_time_check, midnight_check, persistence_check
from nonparam_core.catalog.trends.mann_kendall import SERIES
from nonparam_core.methods.trends.pettitt import PettittResult, pettitt


def when(result: PettittResult) -> str:
    time = result.data.samples[1]
    return (
        words.date(result.change_after)
        if time.is_date
        else ("row " if time.name == "row" else "") + words.number(result.change_after, 8)
    )


def _sentence(result: PettittResult) -> str:
    y, up = result.data.names[0], words.points_up(result, result.lead)
    way, unit = "up" if up else "down", f" {result.data.samples[0].unit}".rstrip()
    before, after = (m if isinstance(m, str) else words.number(m) for m in (result.median_before, result.median_after))
    size = f"The median is {before}{unit} before that, and {after}{unit} after."
    known = isinstance(result.median_before, float) and isinstance(result.median_after, float)
    if not known or (float(after) - float(before)) * result.lead <= 0:
        share = words.percent(result.share_higher if result.lead > 0 else 1 - result.share_higher)
        side = "higher" if result.lead > 0 else "lower"
        size = f"A later value is {side} than an earlier one in {share} of the pairs, ties counting half."
    if not words.is_significant(result):
        size = f"The likeliest place is after {when(result)}. {size}"
    sought = words.sought(result, f"{y} has a step", f"{y} steps {way}")
    return words.verdict(result, f"{y} steps {way} after {when(result)}", sought, size)


PETTITT = with_test_functions(
    Analysis[PettittResult](
        name="pettitt",
        title="Pettitt's test for a step",
        leaves=(
            Leaf(questions.TREND, 40, "A series that may have jumped", "Did the flow change when the weir was built?"),
        ),
        limits=Limits.APART,
        family=Family.LINES,
        question="Did the level change at one point in time, and when?",
        why="It tries every place for a step, and its p-value allows for having tried them all.",
        runner_up=("mann-kendall", "It looks for a gradual rise or fall, and gives its slope."),
        keywords=("change point", "break", "shift", "homogeneity", "jump"),
        layout=Layout.PAIRED,
        arguments=(
            *SERIES,
            replace(ALTERNATIVE, wording=("Either way", "A step down", "A step up")),
            METHOD,
            CONFIDENCE,
        ),
        compute=pettitt,
        sentence=_sentence,
        outputs=(
            Output("K", lambda r: r.statistic, Style.COUNT),
            Output("n", lambda r: len(r.data.samples[0]), Style.COUNT),
            Output("Change after", lambda r: r.change_after, for_people=False),
            Output("Last time before the step", when, Style.TEXT),
            Output("Median before", lambda r: r.median_before),
            Output("Median after", lambda r: r.median_after),
            Output("n before", lambda r: len(r.halves[0]), Style.COUNT),
            Output("n after", lambda r: len(r.halves[1]), Style.COUNT),
            Output("P(after > before)", lambda r: r.share_higher, Style.PERCENT),
        ),
        listings=(SUMMARIES,),
        checks=(
            ties_check,
            lambda r: repeats_check(r.data.samples[1]),
            lambda r: persistence_check(r, "step"),
            midnight_check,
            limits_in_time_check,
        ),
        assumptions=(
            "Each value is independent of the one before.",
            "There is at most one step. A steady trend also gives a small p-value, so look at the plot.",
        ),
        source="Pettitt, 1979",
        plots=(Plot.STEP, Plot.NULL),
        example={"y": WEIR.pick("Low flow (m3/s)"), "time": WEIR.pick("Year")},
    ),
    ("PETTITT",),
    "Pettitt's test for a step in a series.",
    103_680 / 3_628_800,
)
