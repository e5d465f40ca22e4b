"""What must hold for every analysis in the catalog, also for one that is added tomorrow."""

import re
from dataclasses import replace

import numpy as np
import pytest

from nonparam_core.catalog import ANALYSES
from nonparam_core.catalog.model import Family, Kind, Layout, Picked
from nonparam_core.cells.ranges import Cells
from nonparam_core.requests.outcome import run
from tests.core.test_catalog import as_given

WITH_DATA = [name for name, one in ANALYSES.items() if any(isinstance(v, Picked) for v in one.example.values())]
DIRECTED = [name for name in WITH_DATA if any(one.name == "alternative" for one in ANALYSES[name].arguments)]
UP = re.compile(r"\b(higher|rise|rises|rising|up|above|larger|high)\b")
DOWN = re.compile(r"\b(lower|fall|falls|falling|down|below|smaller|low)\b")


def example(name):
    return as_given(ANALYSES[name].example)


def data_of(name):
    given = example(name)
    return [one for one in ANALYSES[name].arguments if one.kind.is_data and isinstance(given.get(one.name), Cells)]


def changed(cells, change):
    return replace(cells, columns=tuple(list(change(column)) for column in cells.columns))


def times(factor):
    def scaled(cell):
        if not isinstance(cell, str):
            return cell * factor
        return f"<{float(cell[1:]) * factor!r}" if cell[0] == "<" else cell

    return lambda column: map(scaled, column)


def numbers(outcome):
    return {row.label: row.value for row in outcome.rows if not row.label.endswith("row")}


def wording(outcome):
    return re.sub(r"-?\d+([.,]\d+)*(e[-+]\d+)?", "#", outcome.sentence), [check.title for check in outcome.warnings]


@pytest.mark.parametrize("name", WITH_DATA)
def test_the_order_of_the_rows_changes_nothing(name):
    given, analysis = example(name), ANALYSES[name]
    if any(one.categories and analysis.layout is Layout.PAIRED and one.kind is Kind.COLUMNS for one in data_of(name)):
        given["table"] = Cells((["a", "b"] * 9, ["yes", "no"] * 7 + ["no", "yes"] * 2))  # rows of counts are groups
        given["table"].columns[1][0] = "no"

    def shuffled(column):  # the first row stays, as it names the first group
        return [column[0], *(column[at + 1] for at in np.random.default_rng(1).permutation(len(column) - 1))]

    other = given | {one.name: changed(given[one.name], shuffled) for one in data_of(name)}
    assert numbers(run(analysis, other)) == pytest.approx(numbers(run(analysis, given)))


@pytest.mark.parametrize("factor", [1000, 1 / 60, 2.54e-7])
@pytest.mark.parametrize("name", [name for name in WITH_DATA if not any(one.categories for one in data_of(name))])
def test_another_unit_changes_no_verdict(name, factor):
    given, analysis = example(name), ANALYSES[name]
    other = given | {one.name: changed(given[one.name], times(factor)) for one in data_of(name) if one.name != "time"}
    other |= {
        key: given[key] * factor
        for key in ("threshold", "a", "b", "lower_spec", "upper_spec", "lower", "upper")
        if isinstance(given.get(key), int | float)
    }
    before, after = run(analysis, given), run(analysis, other)
    assert wording(after) == wording(before)
    for row, own in zip(before.rows, after.rows, strict=True):
        if isinstance(row.value, float) and row.label != "Location (mean, mean of ln, or mode)":
            assert own.value in (pytest.approx(row.value, rel=1e-6), pytest.approx(row.value * factor, rel=1e-6)), row


def mirrored(name):
    """The example with time reversed, the samples swapped or the values turned over."""
    given, keys = example(name), [one.name for one in data_of(name)]
    first = given[keys[0]]
    if "strata" in keys:  # the second group comes first
        order = np.argsort(np.equal(given["groups"].columns[0], given["groups"].columns[0][0]), kind="stable")
        return given | {key: changed(given[key], lambda column: [column[at] for at in order]) for key in keys}
    if "time" in keys:
        return given | {"time": changed(given["time"], lambda column: [max(column) + min(column) - t for t in column])}
    if ANALYSES[name].family is Family.ASSOCIATION:
        return given | {key: changed(given[key], times(-1)) for key in keys if key[0] == "y"}
    if len(keys) == 2:
        second = given[keys[1]]
        return given | {
            keys[0]: replace(first, columns=second.columns),
            keys[1]: replace(second, columns=first.columns),
        }
    if len(first.columns) > 1:
        start = isinstance(first.columns[0][0], str)
        return given | {keys[0]: replace(first, columns=first.columns[:start] + first.columns[start:][::-1])}
    return given | {keys[0]: changed(first, times(-1))} | {key: -given[key] for key in ("a",) if key in given}


def direction(outcome):
    """Of the finding: 1, -1, or 0 if it names none."""
    finding = re.split(r" \(\w+ (?:one-sided )?p | as ", outcome.sentence)[0]
    return bool(UP.search(finding)) - bool(DOWN.search(finding))


@pytest.mark.parametrize("name", DIRECTED)
def test_the_mirror_image_turns_the_sentence_around(name):
    analysis, pvalues = ANALYSES[name], []
    for given in (example(name), mirrored(name)):
        greater, less = (run(analysis, given | {"alternative": side}) for side in ("greater", "less"))
        if "Suspect" in numbers(greater):
            assert numbers(greater)["Suspect"] > numbers(less)["Suspect"]
        else:
            assert (direction(greater), direction(less)) == (1, -1), (greater.sentence, less.sentence)
        both = run(analysis, given)
        # Lenient enough for the finding to be stated.
        stated = run(analysis, given | {"confidence": 1 - min(1.05 * both.result.pvalue, 0.99)})
        assert not stated.sentence.startswith("The data do not show")
        assert direction(stated) in (0, 1 if greater.result.pvalue < less.result.pvalue else -1), stated.sentence
        pvalues.append([one.result.pvalue for one in (greater, both, less)])
    assert pvalues[1] == pytest.approx(pvalues[0][::-1])


@pytest.mark.parametrize("name", [name for name in WITH_DATA if any(f.gives_p for f in ANALYSES[name].functions)])
def test_a_finding_is_stated_just_when_it_is_significant(name):
    pvalue = run(ANALYSES[name], example(name)).rows[0].value
    for factor in (0.99, 1.01):
        sentence = run(ANALYSES[name], example(name) | {"confidence": 1 - factor * pvalue}).sentence
        assert ("do not show" in sentence) == (factor < 1), sentence


@pytest.mark.parametrize("name", WITH_DATA)
def test_the_sentence_gives_only_numbers_of_the_result(name):
    """So the independent values of the outputs vouch for the sentence too."""
    outcome = run(ANALYSES[name], example(name))
    cells = [row.value for row in outcome.rows] + [v for one in outcome.listings for row in one.rows for v in row]
    cells += [*outcome.options.values(), 5, 1]
    known = [scale * value for value in cells if isinstance(value, int | float) for scale in (1, 100)]
    sentence = outcome.sentence
    for label in (*outcome.result.data.names, *(cell for cell in cells if isinstance(cell, str) and len(cell) > 3)):
        sentence = sentence.replace(label, "")
    said = re.findall(r"(?<![\w/.])-?\d+(?:\.\d+)?", sentence)
    strange = [text for text in said if not any(is_rounded(text, value) for value in known)]
    assert strange == ELSE_SAID.get(name, []), outcome.sentence


def is_rounded(text, value):
    return abs(float(text) - value) <= 0.5001 * 10.0 ** -len(text.partition(".")[2])


ELSE_SAID = {"smirnov": ["87.5", "16.7"], "kolmogorov": ["80", "98.8"], "jonckheere": ["11.1"], "cochran-q": ["3"]}
"""Numbers that stand only in the sentence, worked out by hand: 7/8 and 1/6; 8/10 and z = 2.25; 3/27."""


def test_a_sentence_says_so_when_its_interval_disagrees_with_its_verdict():
    sentence = run(ANALYSES["median"], example("median")).sentence
    assert re.match("The data do not show .* interval -4.75 to -0.33.* disagree; go by the p-value.$", sentence)
