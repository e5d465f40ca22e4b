"""Sites and subjects that no repeated time or label gives away. All tables are invented."""

import numpy as np
import pytest
from scipy import stats

from nonparam_core.meaning.understanding import understand
from nonparam_core.requests.shape import likely_series
from tests.core.meaning.support import asked, check_of, dates, fixed, run, table_of

REPEATS = "Repeated subjects"


def visits(heading, *, by_date=False):
    """Three sites, each sampled on a day of its own, for two substances."""
    rows = [
        (site, what, f"{2010 + year}-05-{10 + at}", 10.5 + 20 * at + year * 7 % 5 + len(what))
        for at, site in enumerate(["K1", "K2", "K3"])
        for what in ("Cl", "Ntot")
        for year in range(8)
    ]
    rows = sorted(rows, key=lambda row: row[2]) if by_date else rows
    return dict(zip([heading, "par", "datum", "waarde"], zip(*rows, strict=True), strict=True))


@pytest.mark.parametrize(("heading", "by_date"), [("mp", False), ("Station", True), ("Sampling point", True)])
def test_sites_that_are_sampled_on_different_days_are_series(heading, by_date):
    table, request = visits(heading, by_date=by_date), "mann-kendall --y waarde --time datum"
    assert understand(table_of(table)).series == (heading, "par")
    assert set(likely_series(*asked(table, request))) == {heading, "par"}
    check = check_of(run(table, f"{request} --where par=Cl"), "Pooled rows")
    assert check.status == "warning" and check.fix.request == {"by": (heading,)}


def test_labels_that_take_turns_or_follow_each_other_are_no_sites():
    table = {
        "Date": dates(16),
        "Y": np.arange(16) * 7 % 11 + 0.5,
        "Crew": ["a", "b"] * 8,
        "Well": ["MW1"] * 8 + ["MW1R"] * 8,
        "Lab": ["old"] * 6 + ["new"] * 10,
    }
    assert understand(table_of(table)).series == ()


def weighings(heading, name, diets="AB"):
    rows = [
        (diet, name(at, animal, day), 40.5 + 9 * animal + 4 * at + day**2)
        for at, diet in enumerate(diets)
        for animal in range(1, 5)
        for day in range(1, 4)
    ]
    return dict(zip(["Diet", heading, "Y"], zip(*rows, strict=True), strict=True))


@pytest.mark.parametrize(
    ("heading", "name"),
    [("Subject", lambda at, animal, day: animal), ("Code", lambda at, animal, day: f"{300 + 10 * at + animal}_{day}")],
)
def test_subjects_numbered_anew_or_with_a_count_are_asked_about(heading, name):
    table, request = weighings(heading, name), "wilcoxon --x Y --groups Diet"
    check = check_of(run(table, request), REPEATS)
    assert check.status == "warning" and f"24 rows belong to only 8 labels of {heading}" in check.text
    medians = [[44.5 + 9 * animal + 4 * at for animal in range(1, 5)] for at in (0, 1)]
    after = fixed(table, request, REPEATS).result
    assert [one.tolist() for one in after.data.values] == medians
    assert after.pvalue == pytest.approx(stats.mannwhitneyu(*medians, method="exact").pvalue)


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("Patient sex", lambda at, animal, day: "mf"[animal % 2]),
        ("Code", lambda at, animal, day: f"diet{at}_{3 * animal + day - 3}"),
        ("Code", lambda at, animal, day: f"2024-{12 * at + 3 * animal + day}x"),
    ],
)
def test_a_factor_or_a_running_number_is_no_subject(heading, name):
    assert not check_of(run(weighings(heading, name), "wilcoxon --x Y --groups Diet"), REPEATS)


def test_the_question_counts_only_the_groups_that_are_compared():
    table = weighings("Chick", lambda at, animal, day: f"c{at}{animal}", "ABCD")
    check = check_of(run(table, "wilcoxon --x Y --groups Diet --order A C"), REPEATS)
    assert "The 24 rows belong to only 8 labels" in check.text


@pytest.mark.parametrize("analysis", ["wilcoxon", "kruskal"])
@pytest.mark.parametrize(("last", "is_warned"), [(31.25, False), (13.625, True)])
def test_a_last_value_that_is_a_mean_counts_only_under_every_group(analysis, last, is_warned):
    table = {"Y": [1.25, 7.5, 2.25, 9.5, 5.125, 11.25, 17.5, 12.25, 13.5, last], "G": ["a"] * 5 + ["b"] * 5}
    warnings = run(table, f"{analysis} --x Y --groups G").warnings
    assert any("of the rest" in check.text for check in warnings) == is_warned
