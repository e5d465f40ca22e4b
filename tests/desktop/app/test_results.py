import threading

import pytest
from PySide6.QtWidgets import QApplication

from desktop.document import document
from nonparam_core import catalog

pytestmark = pytest.mark.usefixtures("unpainted")
RANK_SUM = catalog.find("wilcoxon").title


@pytest.fixture
def pigeons(user):
    user.click("Pigeons on three diets", "Show it worked out")
    return user


@pytest.fixture
def gate(monkeypatch):
    """Holds up one-sided tests for "less" until it is set."""
    opened, compute = threading.Event(), document.compute

    def held(table, request):
        if request.options.get("alternative") == "less":
            opened.wait(30)
        return compute(table, request)

    monkeypatch.setattr(document, "compute", held)
    yield opened
    opened.set()


def hold(user, qtbot):
    combo = user.find("Direction")
    combo.setCurrentIndex(combo.values.index("less"))
    qtbot.waitUntil(user.window.toast.isVisible)


def rank_sum_of(user, text):
    user.paste(text)
    user.ask(RANK_SUM)
    user.click("Show the result")


def test_options_and_edits_update_the_result(user):
    rank_sum_of(user, "Old\tNew\n1\t4\n2\t5\n3\t6\n")
    user.pick("Direction", "Lower")
    assert user.outcome.result.pvalue == pytest.approx(1 / 20)
    user.window.workspace.tabs.setCurrentIndex(1)
    user.type_cell(2, 0, "4.5")
    assert user.outcome.result.pvalue == pytest.approx(2 / 20)
    user.menu("Undo")
    assert user.outcome.result.pvalue == pytest.approx(1 / 20)


def test_the_paragraph_and_the_formula_are_copied(pigeons):
    pigeons.click("Copy for a paper")
    assert "Diet I (n = 8, median 2.25, quartiles 1.68 and 2.56)" in QApplication.clipboard().text()
    assert "(U = 8, " in QApplication.clipboard().text()
    assert "exact p = 0.0403" in QApplication.clipboard().text()
    pigeons.click("Copy as formula")
    assert QApplication.clipboard().text() == "=WILCOXON_TEST(A2:A9,C2:C9)"


def test_a_wrong_option_is_explained_and_can_be_mended(pigeons):
    pigeons.type("Confidence", "lots")
    assert "No result yet" in pigeons.reads
    assert "lots" in pigeons.reads
    pigeons.type("Confidence", "90")
    assert pigeons.outcome.result.confidence == 0.9


def test_text_among_the_numbers_stops_the_analysis_until_it_has_a_meaning(user):
    rank_sum_of(user, "Old\tNew\n1\t4\nspilt\t5\n3\t6\n2\t7\n")
    assert "No result yet" in user.reads
    user.pick("Meaning of spilt", "Missing")
    assert user.outcome.result.pvalue == pytest.approx(2 / 35)
    user.pick("Meaning of spilt", "The number")
    user.type("Number for spilt", "0")
    assert user.outcome.result.pvalue == pytest.approx(2 / 70)


def test_detection_limits_tie_only_when_asked(user):
    rank_sum_of(user, "Old\tNew\n<0.5\t4\n0.2\t5\n3\t6\n")
    assert "tie as lowest" not in user.reads
    assert user.outcome.result.pvalue == pytest.approx(2 / 20)
    user.click("+ More options", "Tie all under the highest limit")
    assert user.outcome.result.pvalue == pytest.approx(2 / 20)
    assert "tie as lowest" in user.reads


def test_a_filter_picks_the_rows(user):
    rank_sum_of(user, "Stuff\tOld\tNew\n" + "".join(f"benzene\t{n}\t{n + 3}\nlead\t9\t0\n" for n in (1, 2, 3)))
    user.click("A column per group", "+ Use only some rows")
    user.pick("Filter column", "Stuff")
    user.pick("Filter value", "benzene")
    assert user.outcome.result.pvalue == pytest.approx(2 / 20)
    assert "where Stuff is benzene" in user.reads
    user.click("Remove")
    assert list(map(len, user.outcome.result.data.samples)) == [6, 6]


def test_groups_without_a_natural_order_must_be_put_in_one(user):
    user.paste("Site\tValue\nweir\t3\nweir\t4\nspring\t1\nspring\t2\nmouth\t5\nmouth\t6\n")
    user.ask(catalog.find("jonckheere").title)
    user.click("Show the result")
    assert "Put the groups in order" in user.reads
    user.click("Down", "Show the result")
    assert user.outcome.result.data.names == ("spring", "weir", "mouth")
    assert user.outcome.result.pvalue == pytest.approx(2 / 90)


def test_worded_grades_are_ranked_by_their_meaning(user):
    user.paste("Opinion\tAge\nagree\t50\ndisagree\t30\nstrongly agree\t60\nneutral\t40\n")
    user.ask(catalog.find("kendall").title)
    user.click("Show the result")
    assert user.outcome.result.statistic == 1


def test_a_frequency_table_counts_each_value_so_often(user):
    user.paste("Size\tCount\n4\t3\n5\t9\n6\t4\n19\t1\n")
    user.ask(catalog.find("outliers").title)
    user.click("Show the result")
    assert {row.label: row.value for row in user.outcome.rows}["n"] == 17


def test_any_analysis_takes_a_column_of_counts(user):
    user.paste("a\tb\tn\n1\t1\t2\n2\t2\t2\n")
    user.ask(catalog.find("kendall").title)
    user.click("Show the result", "+ More options", "My rows are a frequency table")
    assert user.outcome.result.pvalue == pytest.approx(2 / 6)
    user.pick("Counts", "Choose a column")
    assert "Choose a column for “Counts”" in user.reads


def test_a_cross_table_of_grades_compares_its_columns(user):
    user.paste("Grade\tOld\tNew\ngood\t0\t3\npoor\t3\t0\n")
    user.ask(RANK_SUM)
    user.click("Counts per group", "Show the result")
    assert user.outcome.sentence.startswith("The data do not show")
    user.pick("Direction", "Lower")
    assert user.outcome.result.pvalue == pytest.approx(1 / 20)


def test_a_stale_result_never_replaces_a_newer_one(pigeons, gate, qtbot):
    hold(pigeons, qtbot)
    assert pigeons.window.workspace.result.outcome is None
    pigeons.pick("Direction", "Higher")
    gate.set()
    qtbot.waitUntil(lambda: pigeons.window.jobs.is_idle)
    assert pigeons.outcome.result.alternative == "greater"


def test_a_cancelled_result_can_be_computed_again(pigeons, gate, qtbot):
    hold(pigeons, qtbot)
    pigeons.click("Cancel")
    assert "You cancelled" in pigeons.reads
    gate.set()
    pigeons.click("Compute again")
    assert pigeons.outcome.result.alternative == "less"


def test_a_fault_of_our_own_is_shown_and_keeps_the_data(pigeons, monkeypatch):
    monkeypatch.setattr(document, "compute", lambda *_: 1 / 0)
    pigeons.pick("Direction", "Lower")
    assert "fault of its own (ZeroDivisionError)" in pigeons.reads
    assert len(pigeons.window.document.table.columns) == 3


def test_a_removed_analysis_comes_back_with_undo(pigeons):
    pigeons.menu("Remove this analysis")
    assert pigeons.window.sidebar.items.count() == 0
    pigeons.menu("Undo removal")
    pigeons.window.sidebar.items.setCurrentRow(0)
    pigeons.wait()
    assert pigeons.outcome.result.pvalue == pytest.approx(11 / 273)
