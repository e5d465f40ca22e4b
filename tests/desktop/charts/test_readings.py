"""The nomograms' numbers, and whether their lines lead to those numbers."""

import csv
import itertools
import json
import math
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from scipy import stats

from desktop.charts import style
from desktop.charts.nomograms import NOMOGRAMS, NomogramQuestion, answer, drawing, marking, readings, stepping, table_of
from desktop.charts.nomograms.chart import Chart
from desktop.charts.nomograms.from_outcome import reading_for
from desktop.charts.nomograms.shapes import Box, Label
from desktop.charts.nomograms.sketch import Role
from excel_addin import udfs
from nonparam_core import catalog
from nonparam_core.catalog.model import Dataset, Kind
from nonparam_core.errors import NonparamError
from nonparam_core.methods.planning import previews
from nonparam_core.methods.planning.critical import friedman_crit
from nonparam_core.methods.planning.power import wilcoxon_power
from nonparam_core.requests.outcome import run
from nonparam_core.requests.request import from_dataset
from tests.desktop.charts.figures import assert_legible

MODES = [(name, {one.selector: mode}) for name, one in NOMOGRAMS.items() for mode in one.modes]
OTHER_OPTIONS = [
    ("tolerance", {"unknown": "n", "coverage": 0.9, "cuts": 3, "lot_size": 200}),
    ("tolerance", {"unknown": "cuts", "n": 400, "lot_size": 1000}),
    ("exceedance", {"k": 2.2, "n": 7, "risk": 0.005, "hyperbolas": True}),
    ("exceedance", {"unknown": "outlier", "n": 50, "alpha": 0.01, "risk": 0.025, "observed": 3}),
    ("fraction", {"count": 0, "n": 300, "side": "upper", "confidence": 0.99}),
    ("power", {"m": 4, "n": 9, "shift": -0.4, "distribution": "uniform", "alternative": "less"}),
    ("critical", {"n": 20, "alpha": 0.025, "alternative": "greater", "observed": -8}),
    ("prediction", {"comparisons": 300, "risk": 0.01, "plan": "modified-california", "rank": 2}),
    ("prediction", {"n": 40, "comparisons": 8, "rank": 3}),
]


def scene(name, **values):
    return readings.scene(NomogramQuestion(name, values))


def test_there_are_seven():
    assert list(NOMOGRAMS) == ["tolerance", "exceedance", "fraction", "power", "critical", "alignment", "prediction"]


@pytest.mark.parametrize(
    ("name", "values", "expected"),
    [
        ("tolerance", {"coverage": 0.95, "confidence": 0.95}, {"n": 93}),  # Wilks
        ("tolerance", {"n": 30}, {"coverage": stats.beta.ppf(0.05, 29, 2)}),
        ("tolerance", {"n": 35, "coverage": 0.75, "cuts": 6}, {"confidence": stats.binom.sf(5, 35, 0.25)}),
        ("tolerance", {"n": 35, "coverage": 0.75, "confidence": 0.9}, {"cuts": 6}),
        ("alignment", {"coverage": 0.99, "confidence": 0.9}, {"n": math.ceil(math.log(0.1) / math.log(0.99))}),
        ("alignment", {"n": 22, "coverage": 0.9}, {"confidence": 1 - 0.9**22}),
        (
            "exceedance",
            {"kappa": 1.6, "n": 20},
            dict(zip(("low", "high"), stats.nct.ppf([0.05, 0.95], 19, 1.6 * 20**0.5) / 20**0.5, strict=True)),
        ),
        ("fraction", {"count": 4, "n": 20}, stats.binomtest(4, 20).proportion_ci()._asdict()),
        ("critical", {"statistic": "friedman", "m": 3, "n": 5}, {"limit": 64}),  # the 1952 course, II.4
    ],
)
def test_readings_agree_with_other_sources(name, values, expected):
    assert scene(name, **values).found == pytest.approx(expected, rel=1e-8)


def test_leverts_example():
    assert scene("exceedance", n=20, k=1.6, risk=0.05).found == pytest.approx({"low": 0.0159, "high": 0.1527}, abs=5e-5)


@pytest.mark.parametrize(("name", "values"), MODES + OTHER_OPTIONS)
def test_the_formula_gives_the_reading(name, values):
    shown = scene(name, **values)
    function, arguments = re.fullmatch(r"=(\w+)\((.*)\)", shown.answer.formula).groups()
    cells = np.array(getattr(udfs, function)(*json.loads(f"[{arguments}]")), dtype=object).ravel().tolist()
    assert shown.found
    for value in shown.found.values():
        assert pytest.approx(value, rel=1e-12) in cells


@pytest.mark.parametrize(("name", "values"), MODES + OTHER_OPTIONS)
def test_a_ruler_finds_the_reading_on_the_drawn_curves(name, values):
    shown = scene(name, **values)
    curves = [one for one in (*shown.backdrop.curves, *shown.marks.curves) if one.role in (Role.CHOSEN, Role.EDGE)]
    if not curves:  # a confidence or a risk is read between the printed curves
        (x, y), levels = shown.marks.handles[0].at, shown.backdrop.curves
        above = [float(one.label[:-1]) / 100 for one in levels if np.interp(x, *one.points.T) > y]
        (found,) = shown.found.values()
        assert above and above == [level for one in levels if (level := float(one.label[:-1]) / 100) < found]
    for x, y in (shown.marks.dots or [shown.marks.handles[0].at]) if curves else ():
        assert min(abs(np.interp(x, *curve.points.T) - y) for curve in curves) < 0.011


@pytest.mark.parametrize(("n", "confidence"), [(2, 0.6), (59, 0.95), (3000, 0.999)])
def test_the_straight_edge_crosses_the_third_scale_at_the_answer(n, confidence):
    shown = scene("alignment", n=n, confidence=confidence)
    ((_, height),) = shown.marks.dots
    assert shown.backdrop.rulers[2].scale.value(height) == pytest.approx((1 - confidence) ** (1 / n), rel=1e-9)


def test_the_scales_of_chance_and_period_line_up_with_kappa():
    kappa, _, chance, period = (ruler.scale for ruler in scene("exceedance").backdrop.rulers)
    assert kappa.value(chance.place(0.01)) == pytest.approx(stats.norm.isf(0.01))
    assert period.place(100) == pytest.approx(chance.place(0.01))


@pytest.mark.parametrize("name", NOMOGRAMS)
def test_worked_examples_say_what_the_chart_says(name):
    def numbers(text):
        return set(re.findall(r"\d+(?:\.\d+)?", text))

    for step in NOMOGRAMS[name].lesson:
        shown = readings.scene(NomogramQuestion(name, step.values))
        answers = set().union(*(numbers(tag.text) for tag in shown.marks.tags if tag.is_answer))
        assert answers and answers <= numbers(step.text)


@pytest.mark.parametrize(("name", "values"), MODES + OTHER_OPTIONS[2:4])
def test_no_labels_overlap(name, values):
    figure = Figure((7.5, 4.5))
    drawing.draw(figure, NomogramQuestion(name, values))
    assert_legible(figure)


@pytest.mark.parametrize(
    ("name", "values", "remark", "problem"),
    [
        ("tolerance", {"coverage": 0.99999}, "Off the chart", ""),
        ("exceedance", {"k": 9}, "Off the chart", ""),
        ("tolerance", {"unknown": "cuts", "n": 20}, "Impossible", "needs at least 59 values"),
        ("fraction", {"count": 21, "n": 20}, "Impossible", "cannot be more than"),
        ("critical", {"n": 4}, "Impossible", "needs at least 5 rows"),
        ("critical", {"n": 5, "observed": 11}, "Impossible", "between -10 and 10"),
        ("power", {"shift": -1, "alternative": "greater"}, "Impossible", "cannot show"),
    ],
)
def test_the_chart_says_when_it_cannot_show_a_reading(name, values, remark, problem):
    shown = readings.scene(NomogramQuestion(name, values), quick=True)
    shapes = marking.shapes(Chart(shown.backdrop, Box(300, 200, 600, 400), style.LIGHT), shown)
    assert remark in [shape.text for shape in shapes if isinstance(shape, Label)]
    assert problem in shown.problem and (shown.answer is None) == bool(problem)


_ODD = {
    Kind.WHOLE: [1, 2, 7, 10**14],
    Kind.FRACTION: [1e-12, 0.2, 1 - 1e-12],
    Kind.NUMBER: [0, -0.4, 1e-300, 1e14],
    Kind.SWITCH: [True],
}


@settings(max_examples=30)
@given(st.data())
def test_odd_values_give_a_scene_or_a_message(data):
    name, values = data.draw(st.sampled_from(MODES))
    for argument in data.draw(st.lists(st.sampled_from(NOMOGRAMS[name].mode(values).arguments), max_size=2)):
        values = {**values, argument.name: data.draw(st.sampled_from(argument.choices or _ODD[argument.kind]))}
    try:
        shown = readings.scene(NomogramQuestion(name, values), quick=True)
    except NonparamError as error:
        assert re.search("must be|can be at most", str(error))
        return
    for handle in shown.marks.handles:
        assert np.isfinite(handle.at).all()
        moved = readings.changed(shown.reading, stepping.dragged(shown.reading, handle, (-1, 2)))
        assert moved.values.keys() == shown.reading.values.keys()


@pytest.mark.parametrize(
    ("values", "verdict"),
    [
        ({"n": 12, "observed": -30}, "is"),
        ({"n": 12, "observed": 28}, "is not"),
        ({"n": 12, "observed": -40, "alternative": "greater"}, "is not"),
        ({"n": 12, "observed": -40, "alternative": "less"}, "is"),
        ({"statistic": "wilcoxon", "m": 8, "n": 6, "observed": 40}, "is"),
        ({"statistic": "wilcoxon", "m": 8, "n": 6, "observed": 39.5}, "is not"),
        ({"statistic": "wilcoxon", "m": 8, "n": 6, "observed": 2, "alternative": "greater"}, "is not"),
        ({"statistic": "wilcoxon", "m": 8, "n": 6, "observed": 2, "alternative": "less"}, "is"),
        ({"statistic": "friedman", "m": 3, "n": 5, "observed": 64}, "is"),
        ({"statistic": "friedman", "m": 3, "n": 5, "observed": 62}, "is not"),
    ],
)
def test_ones_own_statistic_is_judged_in_the_right_tail(values, verdict):
    assert answer(NomogramQuestion("critical", values)).sentence.endswith(f", {verdict} significant.")


def test_the_table_of_kendalls_s_is_the_published_one():
    table = table_of(NomogramQuestion("critical", {"alternative": "greater"}))
    headings, rows = [heading for heading, _ in table.columns], {row[0]: row for row in table.rows}
    with (Path(__file__).parents[2] / "data/ranks/kendall-critical-values.csv").open() as file:
        published = [line for line in csv.DictReader(file) if int(line["n"]) in rows]
    assert len(published) > 100
    for line in published:
        cell = rows[int(line["n"])][headings.index(f"alpha = {float(line['alpha']) * 100:g}%")]
        assert ("none" if cell is None else str(cell)) == line["expected"]


def test_the_table_of_u_agrees_with_enumeration():
    rows = {row[0]: row[1:] for row in table_of(NomogramQuestion("critical", {"statistic": "wilcoxon"})).rows}
    for m, n in itertools.product((2, 3, 6), (3, 5, 8)):
        us = np.array([sum(ranks) - m * (m - 1) // 2 for ranks in itertools.combinations(range(m + n), m)])
        assert rows[n][m - 2] == max((u for u in range(m * n) if (us <= u).mean() <= 0.025), default=None)


def test_the_table_of_rankings_marks_what_is_not_exact():
    table = table_of(NomogramQuestion("critical", {"statistic": "friedman"}))
    rows = {row[0]: row[1:] for row in table.rows}
    assert rows[3][5 - 3] == 64 and "≈ is approximate" in table.title
    assert float(rows[15][5 - 3].removeprefix("≈ ")) == pytest.approx(friedman_crit(15, 5), rel=0.01)


@pytest.mark.parametrize(("distribution", "unit"), [("normal", 3.5), ("uniform", 1)])
@pytest.mark.parametrize(("alpha", "alternative"), [(0.05, "two-sided"), (0.01, "two-sided"), (0.05, "greater")])
def test_power_curves_are_within_two_points(distribution, unit, alpha, alternative):
    for m, n in ((5, 5), (7, 12), (20, 20), (21, 21), (5, 100), (40, 40), (300, 300)):
        shifts = [unit * math.sqrt(1 / m + 1 / n) * share for share in (0.3, 0.7, 1.1)]
        options = {"distribution": distribution, "alpha": alpha, "alternative": alternative}
        curve = previews.power_curve(m, n, shifts, distribution, alpha, 1 + (alternative == "two-sided"))
        assert curve == pytest.approx([wilcoxon_power(m, n, shift, **options) for shift in shifts], abs=0.02)


A, B, C = [3, 9, 4, 12, 7, 1.5], [5, 14, 2, 13, 8, 6], [4, 20, 1, 10, 9, 7]
TABLE = from_dataset(
    Dataset("", "", "", {"A": A, "B": B, "C": C, "Tied": [1, 1, 2, 3, 4, 5], "Text": ["a", 1, "b", 2]})
)


@pytest.mark.parametrize(
    ("name", "values", "columns", "threshold", "expected"),
    [
        ("tolerance", {}, "A", (), {"unknown": "coverage", "n": 6}),
        ("exceedance", {}, "A", (2, "lower"), {"n": 6, "k": (np.mean(A) - 2) / np.std(A, ddof=1)}),
        (
            "exceedance",
            {"unknown": "outlier"},
            "C",
            (),
            {"n": 6, "observed": (20 - 6.2) / np.std([4, 1, 10, 9, 7], ddof=1)},
        ),
        ("fraction", {}, "A", (7,), {"count": 2, "n": 6}),
        ("power", {}, "AB", (), {"unknown": "power", "m": 6, "n": 6}),
        ("critical", {}, "AB", (), {"n": 6, "observed": 15 * stats.kendalltau(A, B).statistic}),
        ("critical", {"statistic": "wilcoxon"}, "AB", (), {"observed": stats.mannwhitneyu(A, B).statistic}),
        (
            "critical",
            {"statistic": "friedman"},
            "ABC",
            (),
            {"m": 6, "n": 3, "observed": 6 * stats.friedmanchisquare(A, B, C).statistic},
        ),
    ],
)
def test_a_sample_goes_on_each_chart(name, values, columns, threshold, expected):
    start = readings.completed(NomogramQuestion(name, values))
    reading = readings.changed(start, readings.placed(start, TABLE, list(columns), *threshold))
    assert {key: reading.values[key] for key in expected} == pytest.approx(expected)
    assert answer(reading).given[0].value.startswith(columns[0])
    assert "sample" not in readings.changed(reading, {"n": 7}).values


def test_tied_data_get_no_verdict_and_text_is_refused():
    tied = NomogramQuestion("critical", readings.placed(NomogramQuestion("critical", {}), TABLE, ["A", "Tied"]))
    assert answer(tied).sentence.endswith("your data have ties: run the test itself on them.")
    with pytest.raises(NonparamError, match="Row 2 of Text"):
        readings.placed(NomogramQuestion("tolerance", {}), TABLE, ["Text"])


def test_a_k_to_look_up_leaves_the_chart_of_its_limits_as_it_is():
    reading = reading_for(run(catalog.find("k-limits"), {"kappa": 1.6, "n": 20, "confidence": 0.9, "k": 2}))
    assert (reading.name, reading.values) == ("exceedance", {"unknown": "k", "n": 20, "kappa": 1.6, "risk": 0.05})
