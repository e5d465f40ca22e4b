"""An outcome as a journal wants it: a paragraph of methods, and one of results."""

from __future__ import annotations

from contextlib import suppress

from nonparam_core.catalog import words
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.order_statistics import sample_quantile
from nonparam_core.methods.common.results import Result, TestResult
from nonparam_core.requests.lines import lines_of
from nonparam_core.requests.outcome import Outcome
from nonparam_core.requests.series import Outcomes
from nonparam_core.tables.samples import Sample
from nonparam_core.version import __version__

_MOST_LISTED = 15


def _rounded(value: float | str) -> str:
    return value if isinstance(value, str) else words.number(value)


def _described(sample: Sample) -> str:
    name = sample.called or sample.name
    if sample.categories or sample.is_censored:
        return f"{name} (n = {len(sample):,})"
    if sample.grades:
        return f"{name} (n = {len(sample):,}, median {words.median_grade(sample)})"
    low, median, high = (_rounded(sample_quantile(sample, q)) for q in (0.25, 0.5, 0.75))
    return f"{name} (n = {len(sample):,}, median {f'{median} {sample.unit}'.rstrip()}, quartiles {low} and {high})"


def _methods(outcome: Outcome) -> str:
    result, analysis = outcome.result, outcome.analysis
    text = f"{analysis.title} ({analysis.source}) was applied{f' to {outcome.about}' if outcome.about else ''}."
    if isinstance(result, TestResult):
        sides = "two-sided" if result.alternative == "two-sided" else "one-sided"
        how = result.method if result.method.startswith(result.p.basis) else f"{result.p.basis}: {result.method}"
        text += f" The p-value is {sides} and {how}."
        with suppress(ImpossibleError):
            if result.compared and len(result.compared.heights) > 2:
                text += f" Pairs were compared by {result.compared.method}."
    if analysis.for_paper:
        text = f"{text} {analysis.for_paper(result)[0]}".rstrip()
    left_out = [outcome.ledger.line] if outcome.ledger and outcome.ledger.left_out else []
    return " ".join([text, *result.data.notes, *left_out, f"The analysis was done in Nonparam {__version__}."])


def _pairs(result: Result) -> str:
    with suppress(ImpossibleError):
        if result.compared and len(result.compared.heights) > 2:
            names, pairs = result.data.names, result.compared.pairs
            shown = pairs if len(pairs) <= _MOST_LISTED else result.compared.differing[:_MOST_LISTED]
            texts = [
                f"{names[one.first]} against {names[one.second]}, {words.p_text(one.p, result.compared.alpha)}"
                for one in shown
            ]
            which = (
                "the pairs"
                if shown is pairs
                else f"{len(shown)} of the {len(result.compared.differing)} pairs that differ"
            )
            return f"The p-values of {which} are: {'; '.join(texts)}." if shown else ""
    return ""


def _results(outcome: Outcome) -> str:
    result, sentence = outcome.result, outcome.sentence
    samples = [sample for sample in result.data.samples if not sample.is_time]
    more = f", and {len(samples) - _MOST_LISTED:,} more" if len(samples) > _MOST_LISTED else ""
    parts = [f"The data were {'; '.join(map(_described, samples[:_MOST_LISTED]))}{more}."] if samples else []
    parts.append(sentence)
    numbers = {result.statistic_name: words.number(result.statistic)} if isinstance(result, TestResult) else {}
    lines = [line for line in lines_of(outcome.rows, result, digits=4) if line.is_number and not line.rows[0].detail]
    cited = {one.label for one in (*outcome.analysis.outputs, *outcome.analysis.later_outputs) if one.is_cited}
    numbers |= {line.name: line.text for line in lines if line.name in cited}
    for line in (line for line in lines if line.rows[0].interval):
        name = line.rows[0].interval
        estimate = next((one.text for one in lines if one.name.startswith(name) and not one.rows[0].interval), None)
        limits = f"{line.name.removeprefix(f'{name}, ')} {line.text}"
        numbers[name] = f"{estimate} ({limits})" if estimate else limits
    parts += [f"In numbers: {'; '.join(f'{name} = {text}' for name, text in numbers.items())}."] if numbers else []
    parts += outcome.analysis.for_paper(result)[1:] if outcome.analysis.for_paper else ()
    return " ".join(filter(None, [*parts, _pairs(result)]))


def paragraph_of(outcome: Outcome | Outcomes) -> str:
    """With every warning, since a reader needs them as much as the author."""
    if isinstance(outcome, Outcome):
        methods, results = _methods(outcome), _results(outcome)
        warnings = [check.text for check in outcome.warnings]
    else:
        analysis, results = outcome.analysis, outcome.sentence
        methods = f"{analysis.title} ({analysis.source}) was applied {outcome.about}, in Nonparam {__version__}."
        methods += "".join(f" {check.text}" for check in outcome.checks if check not in outcome.warnings)
        warnings = [check.text for check in outcome.more_checks if check in outcome.warnings]
        warnings += [f"{one.subject}: {one.remarks}" for one in outcome.series if one.warnings]
    return "\n\n".join(
        [f"Methods. {methods}", f"Results. {results}", *([f"Caution. {' '.join(warnings)}"] * bool(warnings))]
    )
