"""The words of a journal: how each method is named there, and how a sentence for the screen becomes one for a paper."""

import re
from collections.abc import Callable, Iterable
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

METHODS = {
    "kendall": "The association between {} was measured by Kendall's tau-b",
    "kendall-compare": "Two of Kendall's rank correlations, among {}, were compared",
    "spearman": "The association between {} was measured by Spearman's rho",
    "correlations": "Rank correlations were computed for each pair of {}",
    "kendall-critical": "The critical value was taken from the distribution of Kendall's S",
    "wilcoxon": "{} were compared by Wilcoxon's rank-sum (Mann-Whitney) test",
    "brunner-munzel": "{} were compared by the Brunner-Munzel test",
    "smirnov": "The distributions of {} were compared by Smirnov's two-sample test",
    "median": "{} were compared by the median test",
    "roc": "An ROC curve was computed for {}",
    "wilcoxon-n": "The sample size was planned for Wilcoxon's rank-sum test",
    "wilcoxon-power": "The power was computed for Wilcoxon's rank-sum test",
    "wilcoxon-critical": "The critical value was taken from the distribution of U",
    "wilcoxon-distribution": "The chance was taken from the distribution of U",
    "signed-rank": "Wilcoxon's signed-rank test was applied to {}",
    "signed-rank-n": "The sample size was planned for Wilcoxon's signed-rank test",
    "sign": "The sign test was applied to {}",
    "describe": "The values of {} were summarised by medians and quartiles",
    "quantile": "A percentile of {} was estimated, with a distribution-free confidence interval",
    "nondetect-summary": "The values of {} were summarised by the Kaplan-Meier method, which allows for non-detects",
    "mean-ucl": "An upper confidence limit was computed for the mean of {}",
    "kolmogorov": "The fit of a distribution to {} was judged by Kolmogorov's test",
    "fraction": "The fraction is given with its exact binomial confidence interval",
    "kruskal": "{} were compared by the Kruskal-Wallis test",
    "jonckheere": "A trend across {} was tested by the Jonckheere-Terpstra test",
    "terpstra": "{} were compared by Terpstra's k-sample test",
    "friedman": "{} were compared by Friedman's test, with Kendall's W as the measure of agreement",
    "page": "A trend across {} was tested by Page's test",
    "friedman-critical": "The critical value was taken from the distribution of Friedman's S",
    "factorial": "The effects of two factors on {} were tested by a rank-based ANOVA-type test",
    "stratified": "{} were compared within strata by van Elteren's test",
    "log-rank": "{} were compared by Kaplan-Meier curves and the log-rank test",
    "questionnaire": "The answers to {} were summarised item by item",
    "mantel-haenszel": "The Mantel-Haenszel test was applied to {}",
    "kappa": "The agreement between {} was measured by Cohen's kappa",
    "fisher": "The counts of {} were analysed by Fisher's exact test",
    "fisher-n": "The sample size was planned for Fisher's exact test",
    "mcnemar": "{} were compared by McNemar's test",
    "cochran-q": "{} were compared by Cochran's Q test",
    "theil": "A line was fitted to {} by the method of Theil and Sen",
    "line-fit": "A line was fitted to {}",
    "mann-kendall": "A trend in {} was tested by the Mann-Kendall test",
    "regional-trend": "A common trend in {} was tested by the regional Kendall test",
    "pettitt": "A step in {} was sought by Pettitt's test",
    "method-comparison": "{} were compared by Passing-Bablok regression and by their differences",
    "tolerance-coverage": "The coverage of distribution-free tolerance limits was computed",
    "tolerance-confidence": "The confidence of distribution-free tolerance limits was computed",
    "tolerance-cuts": "The ranks of distribution-free tolerance limits were computed",
    "tolerance-k": "The tolerance factor was computed for a normal population",
    "tolerance-future": "The chance was computed from distribution-free prediction limits",
    "tolerance-joint": "The chance was computed from distribution-free prediction limits",
    "tolerance-limits": "Distribution-free tolerance limits were computed for {}",
    "tolerance-region": "A distribution-free tolerance region was computed for {}",
    "tolerance-n": "The sample size was planned for distribution-free tolerance limits",
    "lot-plan": "The sample size for accepting a lot was planned from the chance of accepting it",
    "capability": "The capability of the process was estimated from {}",
    "background": "The values of {} were compared with prediction limits from their background",
    "standards": "The values of {} were compared with the standards",
    "reference-limits": "Reference limits for {} were estimated from the ranked values",
    "prediction-plan": "The risk of a false alarm was computed for a prediction limit with resampling",
    "exceedance-bounds": "The chance of passing the limit was estimated from the mean and the standard deviation",
    "k-limits": "The sampling distribution of the factor k was computed",
    "exceedance": "The chance of passing a threshold was estimated from {}",
    "return-period": "The return period of a level was estimated from {}",
    "return-level": "The level for a return period was estimated from {}",
    "outliers": "The values of {} were screened for outliers",
    "grubbs": "The most extreme value of {} was judged by Grubbs' test",
    "regression-outliers": "The line through {} was screened for outliers",
    "outlier-k": "Levert's outlier factor was computed",
}
"""The sentence that opens the methods, with a place for the names of the data."""

DEGREES: dict[str, Callable[[Any], float]] = {
    "friedman": lambda result: len(result.data.samples) - 1,
    "mcnemar": lambda _: 1,
    "mantel-haenszel": lambda _: 1,
}
"""For a statistic whose table of results has no row DEGREES_ROW."""

DEGREES_ROW, SIZE_ROW = "Degrees of freedom", "n"
_SYMBOLS = {"Chi-squared": "χ²", "Tau-b": "τ", "Rho": "ρ", "Studentized statistic": "W", "Sum of positive ranks": "W+"}
CORRELATIONS = ("τ", "ρ")
_OWN_SYMBOLS = {"fisher": "", "median": "", "sign": "S+", "grubbs": "G"}
"""Nothing where the p-value does not come from a statistic that papers cite."""

_AT_MOST_ONE = re.compile(r"\b(taus?|tau-b|rho|kappa|W|r|rank correlation|epsilon squared)\b|[τρ]|P\(X", re.IGNORECASE)
_ORDERS = (
    "add|ask|change|check|choose|compare|convert|count|do not|express|fill|filter|give|go by|join|keep|leave|look|"
    "measure|mend|name|pick|read|report|round|say|search|see|set|sort|split|start|take|test|tick|treat|try|type|use|widen"
)
_IS_ADVICE = re.compile(rf"(?i:{_ORDERS})\b|(To|If|Unless) [^,]*, (then )?({_ORDERS})\b|.*\?$|.*\b[Yy]our?\b")
_ADVICE_AT_THE_END = re.compile(rf"(?:[:;]|, so|, or) (?:{_ORDERS})\b.*")
_REWORDED = [
    (r"[Yy]ou can be ((?:only )?\S+) sure that", r"there is \1 confidence that"),
    (r"^(?:Measure|Take) (\d[\d,]*[^.]*)\. Then", r"The sample size needed is \1. With that,"),
    (r"^Cut off (up to \d+) in all,", r"In all, \1 values may be cut off,"),
    (r"the power, or chance to (show|tell)", r"the power to \1"),
    (r"(the power to .*?), is ", r"\1 is "),
    (r" This does not prove that [^.]*\.", ""),
    (
        r"Here the interval and the test disagree; go by the p-value",
        "The interval and the test disagree; the conclusion rests on the test",
    ),
    (r", and accept the lot if", ", and the lot is accepted if"),
    (r"in your units", "in the units measured"),
    (r"Nothing has been removed", "No value was removed"),
    (r"% interval ", "% CI "),
]
_NUMBER = re.compile(r"(?<![\w.])(?<!p = )(?<!p below )\d+\.\d+(?![\w%]|\.\d)")
_POWER_OF_TEN = re.compile(r"(?<![\w.])(\d(?:\.\d+)?)e(?:\+|(-))0?(\d{1,3})(?!\w)")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_OF_THE_LAYOUT = re.compile(
    r"The headings were read|No headings were found|Left out (above|below) the table|Left out as (units|repeated head)"
)
_HIDDEN = 0xF0000  # private characters, which stand for the user's own names while the words around them change


def symbol_of(analysis: str, statistic: str) -> str:
    return _OWN_SYMBOLS.get(analysis, _SYMBOLS.get(statistic, statistic))


def as_subject(label: str) -> str:
    """The label of a number, to open a sentence with. A symbol or a person's name takes no article."""
    return (
        f"The {label[0].lower()}{label[1:]}" if re.match(r"(?!Tau|Epsilon|Kappa)[A-Z][a-z]+\b(?!')", label) else label
    )


def sentences_of(text: str) -> list[str]:
    return re.split(r"(?<=[.?])(?<! al\.) (?=[^a-z])", text)


def figure(value: float | str, more: int = 0) -> str:
    """Three significant digits, but the whole part in full, and a decimal up to 1,000."""
    exact = Decimal(f"{value:.12g}" if isinstance(value, float | int) else value)
    if not exact or not 1e-5 <= abs(exact) < 1e15:
        return f"{float(exact):.3g}"
    decimals = max(2 - exact.adjusted(), 1 if abs(exact) < 1000 else 0) + more
    if -int(exact.normalize().as_tuple().exponent) <= decimals:
        return f"{exact.normalize():f}"
    text = f"{exact.quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP):f}"
    return text.removesuffix(".0") if abs(exact) >= 100 else text


def digits_to_tell_apart(values: Iterable[float | str]) -> int:
    """How many more than usual it takes for different values to look different, also from 1."""
    distinct = {float(value) for value in values} | {1.0}
    return next((more for more in range(3) if len({float(figure(one, more)) for one in distinct}) == len(distinct)), 3)


def _evenly_rounded(sentence: str, given: set[float]) -> str:
    more = digits_to_tell_apart(_NUMBER.findall(sentence))

    def rounded(found: re.Match[str]) -> str:
        text, short = found[0], figure(found[0], more)
        # A last 5 may itself have been rounded up, and must not round the digit before it up too.
        is_half = text.endswith("5") and len(text) == len(short) + 1
        return text if float(text) in given or is_half or float(short) == float(text) else short

    return _NUMBER.sub(rounded, sentence)


def for_print(text: str, names: Iterable[str], given: Iterable[object] = (), *, keeps_first: bool = True) -> str:
    """Without advice to the user, and evenly rounded. The user's `names`, and the numbers `given`, stay as they are."""
    risky = re.compile(rf"(?i:{_ORDERS}|your?)\b|[.?]")
    hidden = sorted({name for name in names if risky.search(name) and not _NUMBER.fullmatch(name)}, key=len)[::-1]
    for at, name in enumerate(hidden):
        text = re.sub(rf"(?<!\w){re.escape(name)}(?!\w)", chr(_HIDDEN + at), text)
    for pattern, wording in _REWORDED:
        text = re.sub(pattern, wording, text)
    text = re.sub(r"(^|(?<=\. ))there is", "There is", text)
    sentences = sentences_of(text)
    kept = [one for at, one in enumerate(sentences) if (keeps_first and not at) or not _IS_ADVICE.match(one)]
    numbers = {float(one) for one in given if isinstance(one, float | int)}
    numbers |= {float(name) for name in names if _NUMBER.fullmatch(name)}
    text = " ".join(_evenly_rounded(_ADVICE_AT_THE_END.sub(".", one), numbers) for one in kept)
    return text.translate({_HIDDEN + at: name for at, name in enumerate(hidden)})


def is_about_the_layout(note: str) -> bool:
    """Where a table stood in its file is nothing to the reader of a paper."""
    return bool(_OF_THE_LAYOUT.match(note))


def with_powers_of_ten(text: str, names: Iterable[str]) -> str:
    """6.5e-05 as it is printed, unless it is part of one of the user's `names`."""
    own = {found[0] for name in names for found in _POWER_OF_TEN.finditer(name)}

    def printed(found: re.Match[str]) -> str:
        power = f"{found[2] or ''}{found[3]}".translate(_RAISED)
        return found[0] if found[0] in own else f"{found[1]} × 10{power}"

    return _POWER_OF_TEN.sub(printed, text)


def _apa_p(found: re.Match[str], alpha: float) -> str:
    """Three decimals, or more where those would put it on the wrong side of `alpha`."""
    value = float(found[2])
    if value < 0.001 <= alpha:
        return "p < .001"
    if found[1] == "below":
        return f"p < {found[2].removeprefix('0')}"
    if value > 0.999:
        return "p > .999"
    shortest = min(3, len(found[2].partition(".")[2]))  # a rough p-value has no more digits
    texts = (f"{value:.{decimals}f}" for decimals in range(max(shortest, 2), 18))
    return "p = " + next(text for text in texts if (float(text) <= alpha) == (value <= alpha)).removeprefix("0")


def in_apa_style(text: str, alpha: float) -> str:
    """The American Psychological Association's way with p-values, intervals and numbers that cannot exceed 1."""
    text = re.sub(r"\bp (=|below) (\d*\.?\d+(?:e-\d+)?)", lambda found: _apa_p(found, alpha), text)
    text = re.sub(r"% CI (-?[\d.e-]*\d%?) to (-?[\d.e-]*\d%?)", r"% CI [\1, \2]", text)
    return re.sub(r"([τρ] = -?)0\.", r"\1.", text)


def without_zeros(text: str) -> str:
    """In APA style, a correlation has no zero before its point."""
    sentences = re.split(r"(?<=\.) (?=[A-Z])", text)
    is_about = re.compile(r"(?:\b(?:is|are|and|to|of|CI) |[\[=] ?|, )-?\b0(?=\.\d)")
    return " ".join(
        is_about.sub(lambda found: found[0][:-1], one) if _AT_MOST_ONE.search(one) else one for one in sentences
    )


def cited_in_apa_style(source: str) -> str:
    """Two authors are joined by &, three or more become "et al.", and the works stand in alphabetical order."""
    works = (re.sub(r"^([^,]+), [^\d]+ and [^\d]+, (?=\d)", r"\1 et al., ", work) for work in source.split("; "))
    return "; ".join(sorted((re.sub(r" and (?=\D)", " & ", work) for work in works), key=str.casefold))
