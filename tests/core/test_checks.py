"""What the checks and the rarer sentences say: each on data that call for it, and on data that do not."""

import numpy as np
import pytest
from scipy import stats

from nonparam_core.catalog import find
from nonparam_core.requests.outcome import run

CURVE = stats.norm.ppf(np.arange(1, 21) / 21).round(3)
RISING = list(range(1, 13))
WAVY = (np.arange(40) / 4 + 3 * np.sin(np.arange(40) / 2)).round(2)


def site(background, *rounds):
    return {"x": [*background, *rounds], "wells": ["B"] * len(background) + ["W"] * len(rounds), "background": ["B"]}


def taus(n):
    return {"x1": range(n), "y1": CURVE[:n] % 0.3, "x2": range(12), "y2": CURVE[:12] % 0.2}


def apart(groups, size, step=100):
    return {"values": {f"g{at}": list(step * at + np.arange(size)) for at in range(groups)}}


@pytest.mark.parametrize(
    ("name", "given", "title", "status", "text"),
    [
        ("wilcoxon", {"x": CURVE, "y": 3.2 * CURVE}, "Spread", "warning", "three times"),
        ("wilcoxon", {"x": CURVE, "y": 2.8 * CURVE}, "Spread", "fine", "do not differ greatly"),
        (
            "kendall",
            {"x": [5, 5, 7, 8, 9, 9, 9], "y": [1, 2, 3, 4, 5, 6, 6]},
            "Ties",
            "fine",
            "5 of the 7 values of x and 2 of the 7 values of y are tied",
        ),
        ("kendall", {"x": [5, 6, 7, 8], "y": [5, 6, 7, 8]}, "Ties", "fine", "No values"),
        ("kendall-compare", taus(9), "Approximation", "warning", "fewer than 10"),
        ("kendall-compare", taus(10), "Approximation", "note", "cautious"),
        (
            "pettitt",
            {"y": RISING, "time": [1, 2, 3] * 4},
            "Repeated times",
            "warning",
            "12 values were taken at only 3",
        ),
        ("background", site(range(20), 5), "Trend", "warning", "is rising"),
        ("background", site(range(20, 0, -1), 5), "Trend", "warning", "is falling"),
        ("background", site(CURVE % 0.3, 0, 9) | {"rounds": 1}, "Rounds", "warning", "in W they would not pass"),
        ("sign", {"x": ["<5", "<5", 3, 4], "y": [1, 2, 1, 2]}, "Detection limits", "note", "rows 1, 2"),
        ("sign", {"x": ["<5", "<5", "<5", 4], "y": [1, 2, 1, 2]}, "Detection limits", "warning", "rows 1, 2, 3"),
        ("signed-rank", {"x": [0, 0, 0, 1, 2]}, "Zeros", "warning", "3"),
        ("signed-rank", {"x": [0, 0, 1, 2, 3]}, "Zeros", "note", "2"),
        ("mcnemar", {"x": [9, 0], "y": [5, 9]}, "Sample size", "warning", "cannot fall below 0.0625"),
        ("fisher", {"table": [[2, 3], [3, 4], [2, 2], [4, 3]] * 2}, "Layout", "warning", "8 rows were read as counts"),
        ("fisher", {"table": [[9, 1], [2, 4]], "method": "asymptotic"}, "Expected counts", "warning", "only 1.9,"),
        (
            "method-comparison",
            {"y": RISING, "x": RISING, "levels": [1, 12, 13]},
            "Decision levels",
            "warning",
            "at 13 ",
        ),
        ("mann-kendall", {"y": WAVY}, "Serial correlation", "warning", "too small"),
    ],
)
def test_a_check(name, given, title, status, text):
    (check,) = (check for check in run(find(name), given).checks if check.title == title)
    assert check.status == status
    assert text in check.text


@pytest.mark.parametrize(
    ("name", "given", "text"),
    [
        ("kruskal", apart(4, 8), "Of the 6 pairs, 6 differ."),
        ("kruskal", apart(5, 8) | {"control": "g0"}, "Of the 4 others, 4 differ from g0."),
        ("describe", {"values": RISING, "groups": list("ffeeddccbbaa")}, "from 1.5 for f to 11.5 for a."),
        (
            "describe",
            {"values": RISING},
            "12 values, from 1 to 12. The median is 6.5, and the middle half runs from 3.75",
        ),
        ("fisher", {"table": [[5, 15], [10, 30], [2, 6]]}, "It is 25% throughout."),
        ("fisher", {"table": [[5, 15], [18, 2], [1, 9]]}, "from 10% (1 of 10) for Row 3 to 90% (18 of 20) for Row 2."),
        ("tolerance-coverage", {"n": 99, "confidence": 0.9, "cuts": 42}, "the 21st smallest and the 21st largest"),
        ("nondetect-summary", {"x": ["<1"] * 4}, "not detected in any of 4 values."),
        ("wilcoxon-power", {"m": 3, "n": 3, "shift": 1}, "can never be significant at 5%."),
        ("quantile", {"x": RISING, "side": "upper"}, "(at most 10 with 98.1% confidence)"),
        ("quantile", {"x": RISING, "side": "lower"}, "(at least 3 with 98.1% confidence)"),
    ],
)
def test_a_sentence(name, given, text):
    if "groups" in given:
        given = given | {"values": {"Size": given["values"]}}
    assert text in run(find(name), given).sentence


def test_prewhitening_is_offered_only_where_it_can_be_done():
    def fixes(y, time):
        return [check.fix.options for check in run(find("mann-kendall"), {"y": y, "time": time}).warnings if check.fix]

    assert fixes(WAVY, range(40)) == [{"serial": "prewhiten"}]
    assert fixes(WAVY, [0, *range(39)]) == fixes(["<0", *WAVY[1:]], range(40)) == []


def test_the_rows_of_the_decision_levels():
    outcome = run(find("method-comparison"), {"y": [1.25 * x + 1 for x in RISING], "x": RISING, "levels": [4, 0]})
    assert outcome.listings[0].rows == [pytest.approx([4, 2, 2, 2, 0.5]), pytest.approx([0, 1, 1, 1, None])]


def test_a_column_of_subjects_is_no_treatment():
    table = {"Swab": list("abcde"), "A": ["yes"] * 5, "B": ["no"] * 5, "C": ["no"] * 4 + ["yes"]}
    assert run(find("cochran-q"), {"table": table}).result.data.names == ("A", "B", "C")


def test_judging_all_rounds_takes_in_every_one():
    warnings = run(find("background"), site(CURVE % 0.3, 0, 0, 9) | {"rounds": 1}).warnings
    assert [check.fix.options for check in warnings if check.title == "Rounds"] == [{"rounds": 3}]
