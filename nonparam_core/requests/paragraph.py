"""An outcome as a journal wants it: a paragraph of methods, one of results, and one of limitations."""

from __future__ import annotations

import html
import re
from collections.abc import Sequence
from contextlib import suppress

from nonparam_core.catalog import papers, words
from nonparam_core.catalog.model import AnyAnalysis, Check, Family, Status, Style
from nonparam_core.catalog.rows import Row
from nonparam_core.cells.values import counted
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.adjusting import ADJUSTMENT_NAMES
from nonparam_core.methods.common.order_statistics import sample_quantile
from nonparam_core.methods.common.results import Result, TestResult
from nonparam_core.requests import choosing
from nonparam_core.requests.lines import in_unit, lines_of
from nonparam_core.requests.outcome import Outcome
from nonparam_core.requests.request import NONE, TIME
from nonparam_core.requests.series import Outcomes, Series
from nonparam_core.tables.ledger import Ledger
from nonparam_core.tables.samples import Sample
from nonparam_core.version import __version__

_MOST_LISTED, _MOST_SERIES = 15, 30
_DESCRIBED = (Family.TWO_SAMPLES, Family.PAIRS, Family.GROUPS)
"""The families whose results follow the median and the quartiles of each sample."""

_ITALIC = re.compile(r"(?<![\w'])(Mdn|[pnNzrUHFSJKLQDGW])(?=[+²]?(\([\d., ]+\))? (=|&lt;|&gt;) )")


def _joined(parts: Sequence[str]) -> str:
    if len(parts) > 2 and any("," in part for part in parts):
        return f"{'; '.join(parts[:-1])}; and {parts[-1]}"
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))


def _is_a_number(name: str) -> bool:
    return name.replace(".", "", 1).isdigit()


def _names_in(outcome: Outcome) -> list[str]:
    data = outcome.result.data
    own = (text for one in data.samples for text in (one.name, one.called, *one.categories, *one.grades))
    labels = (cell for listing in outcome.listings for row in listing.rows[:200] for cell in row[:1])
    return [name for name in (outcome.subject, data.measured, *own, *labels) if isinstance(name, str) and name]


def _for_print(text: str, outcome: Outcome, *, keeps_first: bool = True) -> str:
    return papers.for_print(text, _names_in(outcome), outcome.options.values(), keeps_first=keeps_first)


def _opening(analysis: AnyAnalysis, outcome: Outcome | None, *, is_one_of_many: bool = False) -> str:
    """The method, the data that it was applied to, and where it was published."""
    sentence, name = papers.METHODS.get(analysis.name, f"The method for {{}} was: {analysis.title}"), "the values"
    if outcome:
        data = outcome.result.data
        of_groups = sentence.startswith("{}") or "across {}" in sentence or "distributions of {}" in sentence
        samples = [
            one for one in data.samples if not one.is_time and (of_groups or (one.has_heading and not one.is_part))
        ]
        samples = samples[:1] if any(one.name == TIME for one in analysis.arguments) and not of_groups else samples
        names = [one.name if data.measured or is_one_of_many else one.title for one in samples]
        name = (
            _joined(names) if len(names) <= _MOST_LISTED else f"{len(names):,} {'groups' if of_groups else 'columns'}"
        )
        name = f"Groups {name}" if of_groups and names[1:] and all(map(_is_a_number, names)) else name
        if is_one_of_many and not of_groups and len(names) < 2:
            name = "each series"
        elif (data.measured or outcome.subject) and not is_one_of_many:
            name = f"{name} ({outcome.about})" if of_groups or (names[1:] and not data.measured) else outcome.about
    text = sentence.format(name or "the values")
    source = analysis.source_with(outcome.options if outcome else {})
    return f"{text[0].upper() if text.startswith('the values') else text[0]}{text[1:]} ({source})."


def _how(outcome: Outcome) -> list[str]:
    result, said = outcome.result, []
    if isinstance(result, TestResult):
        sides = "two-sided" if result.alternative == "two-sided" else "one-sided"
        detail = result.method.removeprefix(result.p.basis).strip(" ,:")
        detail = detail[1:-1] if detail.startswith("(") and detail.endswith(")") else detail
        basis = "found by permutation" if result.p.basis == "permutation" else result.p.basis
        said.append(f"The p-value is {sides} and {basis}{f' ({detail})' if detail else ''}.")
        with suppress(ImpossibleError):
            if result.compared and len(result.compared.heights) > 2:
                said.append(f"Pairs were compared by {result.compared.method}.")
    return [*said, *(outcome.analysis.for_paper(result)[:1] if outcome.analysis.for_paper else ())]


def _left_out(ledger: Ledger | None) -> str:
    if not (ledger and ledger.left_out):
        return ""
    reasons = ", ".join(item.text for item in ledger.left_out_items)
    return f"Of {counted(ledger.cells, 'value')}, {ledger.used:,} were used; the others were left out: {reasons}."


def _described(sample: Sample, more: int, *, apa: bool) -> str:
    name, size = sample.called or sample.name, f"n = {len(sample):,}"
    name = f"group {name}" if _is_a_number(name) else name
    if sample.grades:
        return f"{name} ({size}, median {words.median_grade(sample)})"
    if beyond := len(sample) - len(sample.measured):
        return f"{name} ({size}, {beyond:,} beyond a detection limit)"
    if sample.categories or sample.is_censored:
        return f"{name} ({size})"
    low, median, high = (papers.figure(sample_quantile(sample, q), more) for q in (0.25, 0.5, 0.75))
    median = f"{median} {sample.unit}".rstrip()
    return f"{name} ({size}, {'Mdn =' if apa else 'median'} {median}, quartiles {low} and {high})"


def _samples(outcome: Outcome, *, apa: bool) -> str:
    samples = [sample for sample in outcome.result.data.samples if not sample.is_time and len(sample)]
    compares = outcome.analysis.family in _DESCRIBED or any(one.is_part for one in samples)
    if not compares or all(one.categories for one in samples):
        return ""
    if len(samples) > _MOST_LISTED:
        sizes = sorted({min(map(len, samples)), max(map(len, samples))})
        return f"There were {len(samples):,} samples, of {' to '.join(f'{size:,}' for size in sizes)} values each."
    medians = (sample_quantile(sample, 0.5) for sample in samples)
    more = papers.digits_to_tell_apart(one for one in medians if not isinstance(one, str))
    described = _joined([_described(sample, more, apa=apa) for sample in samples])
    return f"The {'samples were' if samples[1:] else 'sample was'} {described}."


def _value_of(outcome: Outcome, label: str) -> float | None:
    return next((row.value for row in outcome.rows if row.label == label and not isinstance(row.value, str)), None)


def _statistics(outcome: Outcome, result: TestResult, *, apa: bool, with_size: bool) -> list[str]:
    """What stands before a p-value, such as "H(2) = 4.68"."""

    def shown(value: float) -> str:
        return f"{value:.15g}" if not value * 2 % 1 else f"{value:.2f}" if apa else papers.figure(value)

    name, said = outcome.analysis.name, []
    degrees = papers.DEGREES[name](result) if name in papers.DEGREES else _value_of(outcome, papers.DEGREES_ROW)
    if symbol := papers.symbol_of(name, result.statistic_name):
        value = words.short(result.statistic) if symbol in papers.CORRELATIONS else shown(result.statistic)
        said.append(f"{symbol}{f'({papers.figure(degrees)})' if degrees else ''} = {value}")
    if (z := _value_of(outcome, "z")) is not None and symbol != "z":
        said.append(f"z = {shown(z)}")
    if with_size and (size := _value_of(outcome, papers.SIZE_ROW)):
        said.append(f"n = {size:,.0f}")
    return said


def _finding(outcome: Outcome, *, apa: bool, with_size: bool, adjusted: str = "") -> str:
    """The sentence, with the statistic beside its p-value."""
    result, text = outcome.result, _for_print(outcome.sentence, outcome)
    if isinstance(result, TestResult):
        phrase = words.p_phrase(result)
        whole = ", ".join(filter(None, [*_statistics(outcome, result, apa=apa, with_size=with_size), phrase, adjusted]))
        return text.replace(phrase, whole, 1) if phrase in text else f"{text} The test gave {whole}."
    size = _value_of(outcome, papers.SIZE_ROW) if with_size and outcome.result.data.samples else None
    if not size or re.search(rf"(?<![\d.]){size:.0f}\b(?!\.\d)", text):
        return text
    return f"{text} The sample size was {size:,.0f}."


def _is_told(rows: Sequence[Row], sentence: str) -> bool:
    """Whether a sentence already gives all these numbers, however it rounds them."""
    told = [(float(text), 0.51 * 10 ** -len(text.partition(".")[2])) for text in re.findall(r"\d+(?:\.\d+)?", sentence)]
    values = [abs(value) for row in rows if isinstance(value := in_unit(row), float | int)]
    return all(any(abs(value * by - near) <= slack for near, slack in told for by in (1, 100)) for value in values)


def _amount(row: Row, more: int = 0) -> str:
    value = in_unit(row)
    is_plain = isinstance(value, float | int) and row.style is Style.NUMBER
    return papers.figure(value, more) if is_plain and value is not None else words.shown(value, row.style)


def _effects(outcome: Outcome) -> list[str]:
    """A sentence for each effect size or estimate that the finding does not give."""
    analysis, said = outcome.analysis, []
    lines = [line for line in lines_of(outcome.rows, outcome.result) if line.is_number]
    plain = {line.name: line.rows[0] for line in lines if len(line.rows) == 1}
    cited = (one.label for one in (*analysis.outputs, *analysis.later_outputs) if one.is_cited and one.label != "z")
    said += [f"{papers.as_subject(name)} is {_amount(plain[name])}." for name in cited if name in plain]
    for low, high, confidence, _ in (line.rows for line in lines if len(line.rows) > 1 and not line.rows[0].detail):
        if _is_told((low, high), outcome.sentence) or None in (low.value, high.value):
            continue
        as_a_word = re.compile(rf"(?<!\w){re.escape(low.interval)}(?!\w)", re.IGNORECASE)
        name = next((name for name in plain if as_a_word.search(name.split(", ")[0])), None)
        if name and not (isinstance(outcome.result, TestResult) and name == outcome.result.statistic_name):
            rows = (plain[name], low, high)
            more = papers.digits_to_tell_apart(v for row in rows if isinstance(v := in_unit(row), float))
            estimate, start, end = (_amount(row, more) for row in rows)
            interval = f"{words.shown(confidence.value, Style.PERCENT)} CI {start} to {end}"
            said.append(f"{papers.as_subject(name)} is {f'{estimate} {low.unit.text}'.rstrip()} ({interval}).")
    return said


def _pairs(result: Result, finding: str) -> str:
    with suppress(ImpossibleError):
        if (compared := result.compared) and len(compared.heights) > 2:
            names, pairs, differing = result.data.names, compared.pairs, compared.differing
            shown = pairs if len(pairs) <= _MOST_LISTED else differing if len(differing) <= _MOST_LISTED else ()
            texts = (f"{names[a]} against {names[b]}, {words.p_equals(p, compared.alpha)}" for a, b, p in shown)
            level = words.percent(compared.alpha)
            if shown:
                which = "The pairs" if shown is pairs else f"The pairs that differed at {level}"
                return f"{which} gave: {'; '.join(texts)}."
            if not re.search(rf"\b{len(pairs)} \w+, {len(differing)}\b", finding):
                return f"Of {len(pairs):,} pairs, {len(differing):,} differed at {level}."
    return ""


def _of_one(outcome: Outcome, *, apa: bool) -> tuple[list[str], list[str], list[str]]:
    result, analysis, samples = outcome.result, outcome.analysis, _samples(outcome, apa=apa)
    of_the_data = (note for note in result.data.notes if not papers.is_about_the_layout(note))
    notes = [_for_print(note, outcome, keeps_first=False) for note in of_the_data]
    methods = [_opening(analysis, outcome), *_how(outcome), *notes, _left_out(outcome.ledger)]
    finding = _finding(outcome, apa=apa, with_size=not samples)
    told = " ".join([finding, *_effects(outcome)])
    results = [samples, papers.without_zeros(told) if apa else told]
    results += [*(analysis.for_paper(result)[1:] if analysis.for_paper else ()), _pairs(result, finding)]
    cautions = (_for_print(check.text, outcome, keeps_first=False) for check in outcome.warnings)
    return methods, results, [text for text in cautions if text not in finding]


def _tally(outcomes: Outcomes) -> list[str]:
    said, tested = [], [one for one in outcomes.series if one.pvalue is not None]
    if counts := [f'"{grade.name.lower()}" for {count:,}' for grade, count in outcomes.counts]:
        said.append(f"The verdict was {_joined(counts)}.")
    if tested:
        significant = sum(choosing.is_significant(outcomes, one) for one in tested)
        level, after = words.percent(1 - outcomes.confidence), "" if outcomes.across == NONE else " after adjustment"
        verb = "was" if significant == 1 else "were"
        said.append(f"Of {counted(len(tested), 'test')}, {significant:,} {verb} significant at {level}{after}.")
    if lacking := sum(bool(one.error) and not one.grade for one in outcomes.series):
        said.append(f"For {lacking:,} series the data allowed no result.")
    return said


def _of_series(outcomes: Outcomes, series: Series, outcome: Outcome, *, apa: bool) -> str:
    adjusted = ""
    if series.adjusted_pvalue is not None and outcomes.across != NONE:
        digits = words.shown(series.adjusted_pvalue, Style.P)
        adjusted = f"adjusted p {'= ' if digits[0].isdigit() else ''}{digits}"
    text = _finding(outcome, apa=apa, with_size=True, adjusted=adjusted)
    return papers.without_zeros(text) if apa else text


def _limitation(outcomes: Outcomes, check: Check) -> str:
    names = [outcomes.series[at].subject for at in check.series]
    if not check.line:
        return papers.for_print(check.text, names, keeps_first=False)
    return (
        f"{check.line[:-1]} ({'; '.join(names)})."
        if 0 < len(names) <= _MOST_LISTED and len(names) < len(outcomes)
        else check.line
    )


def _of_many(outcomes: Outcomes, *, apa: bool) -> tuple[list[str], list[str], list[str]]:
    """Each series is told, or else each that stands out, as long as a paragraph can hold them."""
    answered = [outcomes.series[at] for at in choosing.chosen(outcomes, {}) if not outcomes.series[at].error]
    narrowed = (
        choosing.chosen(outcomes, {choosing.ONLY: [kind]}) for kind in (choosing.ATTENTION, choosing.SIGNIFICANT)
    )
    choices = [answered, *([outcomes.series[at] for at in positions] for positions in narrowed)]
    told = next((some for some in choices if 0 < len(some) <= _MOST_SERIES), [])
    first = next((one.outcome for one in answered), None)
    methods = [_opening(outcomes.analysis, first, is_one_of_many=True)]
    methods.append(f"The analysis was done separately {outcomes.about}, which gave {len(outcomes):,} series.")
    if first and isinstance(first.result, TestResult):
        methods.append(f"The p-values are {'two' if first.result.alternative == 'two-sided' else 'one'}-sided.")
        if outcomes.across != NONE:
            methods.append(f"They were corrected for their number by {ADJUSTMENT_NAMES[outcomes.across]} adjustment.")
    notes = (
        check.text for check in outcomes.checks if check.status is Status.NOTE and check not in outcomes.more_checks
    )
    methods += [*(papers.for_print(note, (), keeps_first=False) for note in notes), _left_out(outcomes.ledger)]
    results = _tally(outcomes)
    results += [_of_series(outcomes, one, full, apa=apa) for one in told if (full := one.outcome)]
    if len(told) < len(answered):
        results.append(f"The results of {'the other' if told else 'all'} series are given in the table.")
    return methods, results, [_limitation(outcomes, check) for check in outcomes.warnings]


def paragraph_of(outcome: Outcome | Outcomes, *, apa: bool = False) -> str:
    """With every warning, since a reader needs them as much as the author, but without the advice that goes with it."""
    methods, results, cautions = (
        _of_one(outcome, apa=apa) if isinstance(outcome, Outcome) else _of_many(outcome, apa=apa)
    )
    methods.append(f"The computations were done in Nonparam {__version__}.")
    parts = {"Methods": methods, "Results": results, "Limitations": cautions}
    text = "\n\n".join(f"{title}. {' '.join(filter(None, said))}" for title, said in parts.items() if any(said))
    if apa:
        first = (
            outcome
            if isinstance(outcome, Outcome)
            else next(filter(None, (one.outcome for one in outcome.series)), None)
        )
        source = outcome.analysis.source_with(first.options if first else {})
        level = outcome if isinstance(outcome, Outcomes) else outcome.result
        alpha = round(1 - level.confidence, 12) if isinstance(level, Outcomes | TestResult) else 0.05
        text = papers.in_apa_style(text.replace(source, papers.cited_in_apa_style(source)), alpha)
    names = _names_in(outcome) if isinstance(outcome, Outcome) else [one.subject for one in outcome.series]
    return papers.with_powers_of_ten(text, names)


def formatted(paragraph: str) -> str:
    """As HTML, with the symbols of statistics in italics."""
    parts = (
        _ITALIC.sub(r"<i>\1</i>", part).partition(". ") for part in html.escape(paragraph, quote=False).split("\n\n")
    )
    return '<meta charset="utf-8">' + "".join(f"<p><b>{title}.</b> {text}</p>" for title, _, text in parts)
