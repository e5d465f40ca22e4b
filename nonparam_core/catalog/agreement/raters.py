"""Declarations: two raters, and a diagnostic test."""

from dataclasses import replace

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, choice, column, labels
from nonparam_core.catalog.counts.shares import EVENT
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs, interval_row
from nonparam_core.catalog.examples.experiments import MARKER, SLIDES
from nonparam_core.catalog.model import (
    Analysis,
    Argument,
    Check,
    Family,
    Fix,
    Function,
    Kind,
    Layout,
    Listing,
    Output,
    Plot,
    Purpose,
    Status,
    Style,
    Value,
)
from nonparam_core.catalog.questions import Leaf, Picture
from nonparam_core.methods.agreement.kappa import WEIGHTS, KappaResult, kappa, kappa_ci
from nonparam_core.methods.agreement.roc import POSITIVE_SIDES, CutOff, RocResult, auc_ci, roc

_FEW_PER_CLASS = 10
_MOST_TABULATED = 20


def _shares_no_rating(result: KappaResult) -> bool:
    return not (result.counts.any(axis=1) & result.counts.any(axis=0)).any()


def _kappa_sentence(result: KappaResult) -> str:
    (x, y), interval = result.data.names, result.interval
    if _shares_no_rating(result) and result.weights == "none":
        return f"{x} and {y} use different ratings, so kappa is 0 however closely those go together."
    if interval.low > 0 or interval.high < 0:
        finding = f"{x} and {y} agree {'more' if interval.low > 0 else 'less'} than chance would have them."
    else:
        finding = f"The data do not show that {x} and {y} agree more than chance would have them."
    name = "Kappa" if result.weights == "none" else f"Kappa with {result.weights} weights"
    return (
        f"{finding} {name} is {words.short(result.kappa)}{words.interval_phrase(lambda: interval, words.short)}, where "
        f"1 is perfect agreement. They gave the same rating to {result.agreed:,} of the {result.n:,} items "
        f"({words.percent(result.agreed / result.n)})."
    )


def _balance_check(result: KappaResult) -> Check | None:
    for name, totals in zip(result.data.names, (result.counts.sum(axis=1), result.counts.sum(axis=0)), strict=True):
        if totals.max() == result.n:
            text = f"{name} gave every item the same rating, so kappa is 0 whatever the other did."
            return Check("Ratings", Status.WARNING, text)
    if result.chance_agreement < 0.75:
        return None
    text = (
        f"One rating is so common that chance alone would give {words.percent(result.chance_agreement)} agreement. "
        "Kappa then rests on the few other items, and can be low although the raters mostly agree."
    )
    return Check("Ratings", Status.NOTE, text)


def _categories_check(result: KappaResult) -> Check | None:
    if _shares_no_rating(result):
        text = "The raters have no rating in common. If they write the same rating differently, make those alike."
    elif len(result.categories) > max(10, result.n / 2) and result.weights == "none":
        text = (
            f"There are {len(result.categories):,} different ratings, which look like measurements. Kappa counts only "
            "equal ones as agreement, so the method comparison suits them better."
        )
    else:
        return None
    return Check("Categories", Status.WARNING, text)


def _table_columns(result: KappaResult) -> list[tuple[str, Style]]:
    names = result.categories if len(result.categories) <= _MOST_TABULATED else ()
    first, second = result.data.names if max(map(len, result.data.names)) <= 20 else ("First", "Second")
    return [(first, Style.TEXT), *((f"{second}: {name}", Style.COUNT) for name in names)]


def _table_rows(result: KappaResult) -> list[list[Value]]:
    rows = zip(result.categories, result.counts.tolist(), strict=True)
    return [[name, *counts] for name, counts in rows] if len(result.categories) <= _MOST_TABULATED else []


_RATINGS = (
    replace(column("x", "First rater", "The rating that one rater gave to each item."), categories=True),
    replace(column("y", "Second rater", "That of the other rater, row by row beside it."), categories=True),
    replace(
        choice(
            "weights", "Weights", "For ratings in an order: how much less a near miss counts against them.", WEIGHTS
        ),
        wording=("None: only equal ratings agree", "Linear: by the distance", "Quadratic: by the squared distance"),
    ),
    CONFIDENCE,
)
_GRADED = {"x": SLIDES.pick("First reader"), "y": SLIDES.pick("Second reader")}
KAPPA = Analysis[KappaResult](
    name="kappa",
    title="Cohen's kappa",
    leaves=(
        Leaf(
            questions.JUDGES,
            7,
            "Two raters who sort items into categories",
            "Two pathologists grade the same slides.",
            Picture.PAIRS,
        ),
    ),
    family=Family.COUNTS,
    question="How well do two raters agree?",
    why="It counts how often they give the same rating, and takes away the agreement that chance would give.",
    runner_up=("mcnemar", "For yes and no, it asks whether one rater says yes more often than the other."),
    keywords=("weighted kappa", "inter-rater reliability", "interobserver agreement", "confusion matrix"),
    layout=Layout.PAIRED,
    arguments=_RATINGS,
    compute=kappa,
    sentence=_kappa_sentence,
    outputs=(
        Output("Kappa", lambda r: r.kappa),
        *interval_outputs("Kappa", lambda r: r.interval),
        Output("n", lambda r: r.n, Style.COUNT),
        Output("Equal ratings", lambda r: r.agreed, Style.COUNT),
        Output("Agreement", lambda r: r.agreed / r.n, Style.PERCENT),
        Output("Agreement by chance", lambda r: r.chance_agreement, Style.PERCENT),
        *interval_outputs("Textbook limits", lambda r: r.textbook_interval, detail=True),
    ),
    listings=(Listing("The ratings", (), _table_rows, columns_of=_table_columns),),
    checks=(_balance_check, _categories_check),
    assumptions=("Each row is another item, and each rater judged it without knowing the other's rating.",),
    source="Cohen, 1960 and 1968; Fleiss, Cohen and Everitt, 1969",
    plots=(Plot.RATINGS,),
    example=_GRADED,
    functions=(
        Function(
            "KAPPA_CI",
            "Cohen's kappa for two raters, weighted too: estimate, low, high, confidence.",
            _RATINGS,
            interval_row(kappa_ci),
            _GRADED,
            389 / 677,
            (0, 0),
        ),
    ),
    exports=("kappa",),
)


def _rule(result: RocResult, cutoff: CutOff) -> str:
    return f"{words.number(cutoff.level)} or {'more' if result.positive == 'high' else 'less'}"


def _roc_sentence(result: RocResult) -> str:
    (event, other), area, measured = result.data.names, result.interval, result.data.measured or "the value"
    way, opposite = ("higher", "lower") if result.positive == "high" else ("lower", "higher")
    if area.low > 0.5 or area.high < 0.5:
        finding = f"{measured} tends to be {way if area.low > 0.5 else opposite} for {event} than for {other}."
        finding = finding if result.data.measured else f"T{finding[1:]}"
    else:
        finding = f"The data do not show that {measured} tells {event} from {other}."
    text = (
        f"{finding} The area under the ROC curve is {words.short(area.estimate)}"
        f"{words.interval_phrase(lambda: area, words.short)}: the chance that the value is {way} for {event}."
    )
    if result.cutoff is None:
        return text
    cutoff = result.at_cutoff
    sensitivity, specificity = (
        words.percent(share.estimate) + words.interval_phrase(lambda share=share: share, words.percent)  # type: ignore[misc]
        for share in (cutoff.sensitivity, cutoff.specificity)
    )
    return (
        f"{text} If {_rule(result, cutoff)} counts as positive, the sensitivity is {sensitivity} and the specificity "
        f"{specificity}."
    )


def _class_check(result: RocResult) -> Check:
    fewest = min(result.data.samples, key=len)
    if len(fewest) >= _FEW_PER_CLASS:
        return Check("Sample size", Status.FINE, f"Each class has at least {_FEW_PER_CLASS} subjects.")
    text = (
        f"There are only {len(fewest)} subjects for {fewest.name}. With fewer than {_FEW_PER_CLASS}, the interval "
        "of the area can be a little too narrow."
    )
    return Check("Sample size", Status.WARNING, text)


def _side_check(result: RocResult) -> Check | None:
    if result.area >= 0.5:
        return None
    other = POSITIVE_SIDES[result.positive == "high"]
    text = (
        f"The area is under 0.5, and was not turned round. If you expected {other} values to point to "
        f"{result.data.names[0]}, say so; and check which label counts as the event."
    )
    status = Status.WARNING if result.interval.high < 0.5 else Status.NOTE
    return Check("Direction", status, text, Fix(f"Count {other} values as positive", {"positive": other}))


def _cutoff_check(result: RocResult) -> Check | None:
    best = result.best_cutoff
    if best is None or (result.cutoff is not None and result.at_cutoff[1:3] != best[1:3]):
        return None
    flattery = "A cut-off that is picked from the data flatters the test: expect less of new subjects."
    if result.cutoff is not None:
        return Check("Cut-off", Status.NOTE, f"No other cut-off does better on these data. {flattery}")
    text = (
        f"On these data, calling {_rule(result, best)} positive does best, with a sensitivity of "
        f"{words.percent(best.sensitivity.estimate)} and a specificity of {words.percent(best.specificity.estimate)}."
    )
    return Check("Cut-off", Status.NOTE, f"{text} {flattery}")


def _cutoff_rows(result: RocResult) -> list[list[Value]]:
    if result.cutoff is None:
        return []
    true, cleared = result.at_cutoff[1:3]
    event, other = result.data.names
    return [[event, true, result.events - true], [other, result.others - cleared, cleared]]


def _at_the_cutoff(name: str) -> tuple[Output[RocResult], ...]:
    rows: tuple[Output[RocResult], ...] = (
        Output(name, lambda r: getattr(r.at_cutoff, name.lower()).estimate, Style.PERCENT),
        *interval_outputs(name, lambda r: getattr(r.at_cutoff, name.lower()), Style.PERCENT),
    )
    return tuple(replace(row, if_any=True) for row in rows)


_TESTED = (
    column("values", "Test results", "What the test measured in each subject."),
    labels("outcome", "True outcome", "Whether the subject has the condition: 1 or yes, 0 or no.", Purpose.EVENT),
)
_CONDITION = replace(EVENT, help="The outcome that the test is to find. If left out: 1, yes, TRUE or diseased.")
_DIAGNOSED = {"values": MARKER.pick("Marker"), "outcome": MARKER.pick("Diagnosis")}
ROC = Analysis[RocResult](
    name="roc",
    title="ROC curve",
    leaves=(
        Leaf(
            questions.JUDGES,
            8,
            "A diagnostic test, and the truth",
            "How well does a marker tell the ill from the healthy?",
            Picture.LABELLED,
        ),
    ),
    family=Family.TWO_SAMPLES,
    question="How well does a measurement tell those with a condition from those without?",
    why="It shows sensitivity against specificity for every cut-off, and sums that up in one number.",
    runner_up=("wilcoxon", "It gives the exact p-value for whether the two groups differ at all."),
    keywords=("AUC", "area under the curve", "sensitivity", "specificity", "diagnostic accuracy", "cut-off", "Youden"),
    layout=Layout.DESIGN,
    arguments=(
        *_TESTED,
        Argument(
            "cutoff", "Cut-off", "The value from which a result counts as positive, itself included.", Kind.NUMBER
        ),
        CONFIDENCE,
        _CONDITION,
        replace(
            choice(
                "positive", "Positive are", "Which values point to the condition. Choose beforehand.", POSITIVE_SIDES
            ),
            wording=("High values", "Low values"),
        ),
    ),
    compute=roc,
    sentence=_roc_sentence,
    outputs=(
        Output("Area under the curve", lambda r: r.area),
        *interval_outputs("Area under the curve", lambda r: r.interval),
        Output("Event", lambda r: r.event, Style.TEXT),
        Output("n with the event", lambda r: r.events, Style.COUNT),
        Output("n without", lambda r: r.others, Style.COUNT),
        *_at_the_cutoff("Sensitivity"),
        *_at_the_cutoff("Specificity"),
    ),
    listings=(
        Listing(
            "At the cut-off",
            (("Outcome", Style.TEXT), ("Positive", Style.COUNT), ("Negative", Style.COUNT)),
            _cutoff_rows,
        ),
        SUMMARIES,
    ),
    checks=(_class_check, _side_check, _cutoff_check),
    assumptions=("Each row is another subject, whose true outcome was settled without the test.",),
    source="Bamber, 1975; Clopper and Pearson, 1934",
    plots=(Plot.ROC, Plot.GROUPS),
    example=_DIAGNOSED,
    functions=(
        Function(
            "AUC_CI",
            "The area under the ROC curve: estimate, low, high, confidence.",
            (*_TESTED, CONFIDENCE, _CONDITION),
            interval_row(auc_ci),
            _DIAGNOSED,
            163.5 / 180,
            (0, 0),
        ),
    ),
    exports=("roc",),
)
