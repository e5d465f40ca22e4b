"""Every public function explains itself, and every result says what it found."""

import doctest
import inspect
import pickle

import pytest

import nonparam_core as npc
from nonparam_core.catalog import ANALYSES
from nonparam_core.requests.outcome import run
from tests.core.test_catalog import as_given

FUNCTIONS = [name for name in npc.__all__ if inspect.isfunction(getattr(npc, name))]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_has_each_argument_the_result_and_an_example_that_runs(name):
    function = getattr(npc, name)
    text = inspect.getdoc(function)
    for parameter in inspect.signature(function).parameters.values():
        assert f"{parameter.name}: " in text or f"`{parameter.name}`" in text
        assert parameter.kind is not parameter.VAR_KEYWORD or function is npc.for_each
    assert text.index("Arguments:") > 10 and "Returns:" in text
    example = doctest.DocTestParser().get_doctest(text, {"npc": npc}, name, None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried and not failed


@pytest.mark.parametrize(
    "name", [name for name, one in ANALYSES.items() if getattr(one.compute, "__name__", "") in FUNCTIONS]
)
def test_a_result_prints_its_own_sentence_and_is_a_table_in_a_notebook(name):
    outcome = run(ANALYSES[name], as_given(ANALYSES[name].example))
    assert "".join(outcome.sentence.split()) in "".join(repr(outcome.result).split())
    assert "array(" not in repr(outcome.result)
    assert f"<td>{outcome.rows[0].label}" in outcome.result._repr_html_().replace("&#x27;", "'")


def test_a_line_prints_its_slope_and_a_result_its_warnings():
    assert "0.3 per unit" in repr(npc.theil([2.1, 2.4, 2.7, 9.9, 3.3], [1, 2, 3, 4, 5]))
    assert "Warning: The sample is too small" in repr(npc.wilcoxon([1, 2], [3, 4]))


def test_pairs_are_a_table_with_safe_headings():
    pairs = npc.posthoc({"<b>": [1, 2, 3], "c": [4, 5, 6]})
    assert "<td>&lt;b&gt;</td><td>c</td><td>-3</td><td>0</td><td>0.1</td>" in pairs._repr_html_()
    assert pickle.loads(pickle.dumps(pairs)) == pairs


def test_a_fit_has_a_method_and_notes_and_is_still_two_numbers():
    statistic, pvalue = fit = npc.model_fit(["Level", *(value**2 for value in range(20)), "by hand"])
    assert (statistic, pvalue) == (fit.statistic, fit.pvalue)
    assert "Anderson-Darling" in fit.method
    assert "by hand" in fit.notes[0]
