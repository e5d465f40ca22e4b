"""Filters, labels, grades, detection limits and counts, and the formulas over the source's cells."""

import pytest
from scipy import stats

from desktop.files.reading import read_pasted
from desktop.reports.formulas import NoFormula, formula
from nonparam_core import catalog
from nonparam_core.errors import InputError
from nonparam_core.requests.performing import perform
from nonparam_core.requests.preparing import prepare
from nonparam_core.requests.request import Request, can_tie_limits
from nonparam_core.tables.filters import Filter

LONG = (
    "Site,Metal,Value\nNorth,zinc,1\nsouth,zinc,5\nnorth ,zinc,2\nSouth,zinc,6\nNorth,lead,9\n,zinc,7\nSouth,Zinc,8\n"
)
ZINC = (Filter("Metal", "=", ("zinc",)),)
BY_SITE = {"x": ("Value",), "groups": ("Site",)}
TWO = {"x": ("A",), "y": ("B",)}


def samples(text, request):
    data = perform(read_pasted(text), request).result.data
    return {sample.name: sample.values.tolist() for sample in data.samples}


def test_two_samples_from_a_column_of_labels():
    outcome = perform(read_pasted(LONG), Request("wilcoxon", BY_SITE, filters=ZINC))
    assert outcome.result.pvalue == pytest.approx(2 / 10)  # the two most extreme of 10 splits
    notes = " ".join(outcome.result.notes)
    assert all(part in notes for part in ("taken as one group", "want of a group label: 1 cell", "6 of 7"))


def test_the_order_picks_the_two_groups():
    text = "Site,Value\n10,1\n2,5\n10,2\n2,6\n7,3\n"
    assert list(samples(text.removesuffix("7,3\n"), Request("wilcoxon", BY_SITE))) == ["2", "10"]
    assert samples(text, Request("wilcoxon", BY_SITE, {"order": ["10", "7"]})) == {"10": [1, 2], "7": [3]}
    for order, cause in ((None, "has 3: 2, 7, 10"), (["2", "5"], 'no group "5"'), (["2", "2"], "two different")):
        with pytest.raises(InputError, match=cause):
            samples(text, Request("wilcoxon", BY_SITE, {"order": order}))


@pytest.mark.parametrize(
    ("rule", "kept"),
    [
        (Filter("Metal", "!=", ("ZINC",)), [9]),
        (Filter("Site", "~", ("ort",)), [1, 2, 9]),
        (Filter("Site", "=", ("", "north")), [1, 2, 9, 7]),
        (Filter("Value", ">=", ("7",)), [9, 7, 8]),
    ],
)
def test_filters(rule, kept):
    assert samples(LONG, Request("sign", {"x": ("Value",)}, filters=(rule,)))["Value"] == kept


def test_a_filter_never_decides_on_a_cell_that_it_cannot_compare():
    with pytest.raises(InputError, match=r'Row 3 of A holds "<0.5"'):
        samples("A,B\n1,2\n<0.5,3\n", Request("sign", {"x": ("B",)}, filters=(Filter("A", "<", ("5",)),)))


def test_rows_that_are_filtered_out_are_no_time():
    text = "Site,Level\n" + "".join(f"A,{3 * at}\nB,{at % 3}\n" for at in range(8))
    request = Request("mann-kendall", {"y": ("Level",)}, filters=(Filter("Site", "=", ("A",)),))
    assert list(samples(text, request).values())[1] == [1, 2, 3, 4, 5, 6, 7, 8]
    with pytest.raises(InputError, match="Row 6 of Level"):
        samples(text.replace("A,6", "A,six"), request)


def test_everything_under_the_highest_limit_ties_as_lowest():
    text = "A,B\n<1,ND\n3,7\n<5,8\n6,9\n>20,25\n"
    assert perform(read_pasted(text), Request("wilcoxon", TWO)).result.data.has_limits
    outcome = perform(read_pasted(text), Request("wilcoxon", TWO, {"method": "asymptotic"}, tie_limits=True))
    assert outcome.result.pvalue == pytest.approx(stats.mannwhitneyu([0, 0, 0, 6, 99], [0, 7, 8, 9, 99]).pvalue)
    assert "2 marked so, 1 measured" in " ".join(outcome.result.notes)


def test_limits_are_tied_only_where_order_is_all_that_counts():
    can = {name for name, analysis in catalog.ANALYSES.items() if can_tie_limits(analysis)}
    assert {"kendall", "kruskal", "friedman", "sign", "mann-kendall"} <= can
    assert not can & {"signed-rank", "line-fit", "grubbs", "kolmogorov"}
    with pytest.raises(InputError, match="either side of 3"):
        samples("A\n<5\n7\n8\n", Request("sign", {"x": ("A",)}, {"y": 3}, tie_limits=True))


def test_meanings_and_grades():
    assert samples("A\n1\ntrace\nlost\n4\n", Request("sign", {"x": ("A",)}, meanings={"Trace": 0.5, "lost": None})) == {
        "A": [1, 0.5, 4]
    }
    graded = Request("kendall", TWO, scales={"A": ("B-", "B", "A")})
    assert samples("A,B\nA,1\nB-,2\nb,3\n", graded)["A"] == [3, 1, 2]
    with pytest.raises(InputError, match='does not list "C"'):
        samples("A,B\nA,1\nC,2\nB,3\n", graded)


def test_a_frequency_table_and_a_cross_table():
    text = "Score,A,B\n1,2,0\n2,1,\n5,1,3\n"
    assert samples(text, Request("sign", {"x": ("Score",), "counts": ("A",)})) == {"Score": [1, 1, 2, 5]}
    for name, argument in (("wilcoxon", "x"), ("jonckheere", "values")):
        assert samples(text, Request(name, {argument: ("Score",), "counts": ("B", "A")})) == {
            "B": [5] * 3,
            "A": [1, 1, 2, 5],
        }


@pytest.mark.parametrize("count", ["1.5", "-1", "n/a"])
def test_what_is_no_count(count):
    with pytest.raises(InputError, match=r"Row 3 of A.*not a count"):
        prepare(read_pasted(f"Score,A\n1,2\n2,{count}\n3,4\n"), Request("sign", {"x": ("Score",), "counts": ("A",)}))


@pytest.mark.parametrize(
    ("request_", "expected"),
    [
        (Request("kendall", TWO, {"method": "exact"}), '=KENDALL_TEST(A3:A5,B3:B5,,"exact")'),
        (Request("kruskal", {"values": ("A", "C")}), "=KRUSKAL_TEST(HSTACK(A3:A5,C3:C5))"),
        (
            Request("wilcoxon", {"x": ("A",), "groups": ("G",)}),
            '=WILCOXON_TEST(FILTER(A3:A5,(D3:D5="u")),FILTER(A3:A5,(D3:D5="v")))',
        ),
        (
            Request("jonckheere", {"values": ("A",), "groups": ("G",)}, {"order": ["v", "u"]}),
            '=JONCKHEERE_TEST(A3:A5,D3:D5,,,{"v";"u"})',
        ),
    ],
)
def test_formulas(request_, expected):
    assert formula(read_pasted("Title\nA,B,C,G\n1,2,3,u\n4,6,5,v\n9,8,7,u\n"), request_) == expected


@pytest.mark.parametrize(
    ("text", "request_"),
    [
        ("G,A,B\na,1,2\nb,3,5\nSubtotal,4,7\nc,9,1\n", Request("kendall", TWO)),
        ("A,B\n1,2\n<3,5\n9,1\n", Request("kendall", TWO, tie_limits=True)),
        ("A,B\n1,2\n3,5\n9,1\n", Request("sign", {"x": ("A",), "counts": ("B",)})),
    ],
)
def test_no_formula_is_given_that_would_compute_something_else(text, request_):
    with pytest.raises(NoFormula):
        formula(read_pasted(text), request_)
