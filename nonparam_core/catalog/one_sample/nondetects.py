"""Declaration: summaries with non-detects."""

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, SAMPLE
from nonparam_core.catalog.derive import interval_outputs, labelled_table
from nonparam_core.catalog.examples.trends import ARSENIC
from nonparam_core.catalog.model import Analysis, Check, Family, Function, Layout, Limits, Output, Plot, Status, Style
from nonparam_core.catalog.questions import Leaf
from nonparam_core.methods.one_sample.nondetects import NondetectSummary, nondetect_summary

_EXAMPLE = {"x": ARSENIC.pick()}


def _sentence(result: NondetectSummary) -> str:
    name, unit = result.data.names[0], f" {result.data.samples[0].unit}".rstrip()
    if not result.detected:
        return f"{name} was not detected in any of {result.n:,} values."
    median = result.median if isinstance(result.median, str) else words.number(result.median)
    text = (
        f"{name} was detected in {result.detected:,} of {result.n:,} values ({words.percent(result.share_detected)})."
    )
    mean = f", and the mean {words.number(result.mean)}{unit}" if len(result.data.samples[0].measured) else ""
    return f"{text} The median is {median}{unit}{mean}."


def _mean_check(result: NondetectSummary) -> Check | None:
    if not len(result.data.samples[0].measured):
        return None
    share = float(result.curve.shares[result.curve.marks != 0].sum())
    if not share:
        return None
    text = f"For the mean and the sd, the outermost {words.percent(share)} of the values count at their limit."
    return (
        Check(
            "Mean",
            Status.WARNING,
            f"{text} So the mean is little more than a bound.",
            line="Most values were not measured, so the mean is little more than a bound.",
        )
        if share > 0.5
        else Check("Mean", Status.NOTE, text)
    )


NONDETECT_SUMMARY: Analysis[NondetectSummary] = Analysis(
    name="nondetect-summary",
    title="Summary with non-detects",
    leaves=(
        Leaf(
            questions.ONE_SAMPLE, 25, "Their mean and median, with values such as <5", "Arsenic, often below the limit."
        ),
    ),
    limits=Limits.APART,
    family=Family.PAIRS,
    question="What are the mean and the median, when some values are below a detection limit?",
    why="Kaplan and Meier's method uses what each limit says, and puts no number in its place.",
    runner_up=("quantile", "It gives any quantile with its interval, and judges it against a standard."),
    keywords=("Kaplan-Meier", "censored", "detection limit", "ProUCL", "less than"),
    layout=Layout.ONE_SAMPLE,
    arguments=(SAMPLE, CONFIDENCE),
    compute=nondetect_summary,
    sentence=_sentence,
    outputs=(
        Output("n", lambda r: r.n, Style.COUNT),
        Output("Detected", lambda r: r.detected, Style.COUNT),
        Output("Share detected", lambda r: r.share_detected, Style.PERCENT),
        Output("Median", lambda r: r.median),
        *interval_outputs("Median", lambda r: r.interval),
        Output("Lower quartile", lambda r: r.quantile(0.25)),
        Output("Upper quartile", lambda r: r.quantile(0.75)),
        Output("Mean", lambda r: r.mean),
        Output("Standard deviation", lambda r: r.sd),
        Output("Standard error of the mean", lambda r: r.standard_error),
    ),
    checks=(_mean_check,),
    assumptions=("The values are independent.", "A sample's detection limit has nothing to do with its true value."),
    source="Kaplan and Meier, 1958; Helsel, 2012",
    plots=(Plot.KAPLAN_MEIER,),
    example=_EXAMPLE,
    functions=(
        Function(
            "NONDETECT_SUMMARY",
            "Labels and values: the share detected, and Kaplan-Meier median, quartiles, mean and standard deviation.",
            (SAMPLE, CONFIDENCE),
            lambda **given: labelled_table(NONDETECT_SUMMARY, nondetect_summary(**given)),
            _EXAMPLE,
            8 / 12,
            (2, 1),
        ),
    ),
)
