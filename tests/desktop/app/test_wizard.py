from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton

from desktop.charts.nomograms import NOMOGRAMS
from desktop.document.examples import example_data, examples
from desktop.document.search import find_analyses
from nonparam_core import catalog
from nonparam_core.catalog.chooser import Chart, paths
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import example_request, from_dataset

TO_RANK_SUM = ("New analysis", "Do two groups differ?", "No, the groups are separate", "One group tends to be higher")


def test_every_path_is_short_and_every_analysis_and_nomogram_is_reached():
    assert {path[-1].then for path in paths()} == {*catalog.ANALYSES, *map(Chart, NOMOGRAMS)}
    assert max(map(len, paths())) <= 4
    assert all(answer.example for path in paths() for answer in path)


def test_an_answer_settles_only_options_that_its_analysis_has():
    for *_, last in paths():
        if last.options:
            assert set(last.options) <= {argument.name for argument in catalog.find(last.then).arguments}


@pytest.mark.parametrize("name", catalog.ANALYSES)
def test_every_analysis_is_driven_from_the_wizard_to_its_result(user, name):
    analysis = catalog.find(name)
    path = min((path for path in paths() if path[-1].then == name), key=lambda path: len(path[-1].options))
    dataset = example_data(analysis)
    if dataset:
        user.window.files.open_example(dataset)
    user.click("New analysis", *(answer.text for answer in path))
    assert analysis.why in user.reads
    user.click("Show the result")

    request = example_request(analysis)
    if dataset is None:  # a plan starts from the defaults, and takes from the example only what has none
        without = {argument.name for argument in analysis.arguments if argument.default is None}
        request = replace(request, options={key: request.options[key] for key in without & request.options.keys()})
    expected = perform(dataset and from_dataset(dataset), request)
    assert user.outcome.rows == expected.rows
    for text in (expected.sentence, *analysis.assumptions, *(check.text for check in expected.checks)):
        assert text in user.reads
    page = user.window.workspace.result
    assert page.plot.canvas.image is not None or not page.plot.isVisible()
    assert page.horizontalScrollBar().maximum() == 0


@pytest.mark.parametrize("name", NOMOGRAMS)
def test_every_nomogram_opens_from_the_wizard(user, name):
    path = next(path for path in paths() if path[-1].then == Chart(name))
    user.click("New analysis", *(answer.text for answer in path))
    assert user.window.pages.currentWidget() is user.window.nomograms
    assert NOMOGRAMS[name].purpose in user.reads


def test_every_example_opens_with_its_story_and_can_be_worked_out(user, unpainted, discards):
    for title, (dataset, analysis) in examples().items():
        user.menu("Open an example")
        user.click(title)
        assert dataset.story in user.reads
        user.click("Show it worked out")
        assert user.outcome.analysis is analysis


def test_back_keeps_the_answers_and_the_columns(user):
    user.click("Pigeons on three diets", *TO_RANK_SUM)
    user.pick("Second sample", "Diet II")
    user.click("Back", "Back")
    assert user.find("No, the groups are separate", QAbstractButton).isChecked()
    user.click(*TO_RANK_SUM[2:])
    assert user.find("Second sample").currentText() == "Diet II"


def test_the_wizard_asks_for_data_and_then_goes_on(user, unpainted):
    user.click(*TO_RANK_SUM)
    assert "bring in your data" in user.reads
    user.paste("Old\tNew\n1\t4\n2\t5\n3\t6\n")
    user.click("Show the result")
    assert user.outcome.result.pvalue == pytest.approx(2 / 20)


def test_the_wizard_goes_on_after_the_data_are_typed_in(user, unpainted):
    user.click(*TO_RANK_SUM, "Type it in")
    user.type_cell(0, 0, "1")
    user.type_cell(0, 1, "2")
    user.click("Ask a question")
    assert user.find("Second sample").currentText() == "Column B"


def test_values_are_compared_with_a_target(user, unpainted):
    user.paste("Weight\n501\n503\n502\n507\n504\n")
    user.click("New analysis", "What is typical, and is it on target?", "Whether they are on target")
    user.click("No, or I do not know")
    user.type("Compared with: the number", "502.5")
    user.click("Show the result")
    assert user.outcome.result.pvalue == 1
    user.type("Compared with: the number", "500")
    assert user.outcome.result.pvalue == pytest.approx(2 / 32)


def test_a_planned_sample_size_is_explored_on_its_nomogram(user, unpainted):
    user.click("New analysis", "How many do I need to measure?", "To set limits that hold most items")
    user.type("One limit or two?", "1")
    user.click("Show the result", "Explore the chart")
    assert user.window.pages.currentWidget() is user.window.nomograms
    assert "59" in user.reads


def test_a_column_chosen_twice_is_refused(user):
    user.click("Pigeons on three diets", *TO_RANK_SUM)
    user.pick("Second sample", "Diet I")
    user.click("Show the result")
    assert "Diet I is chosen twice" in user.reads


def test_the_runner_up_takes_over_the_columns(user, unpainted):
    user.click("Pigeons on three diets", *TO_RANK_SUM)
    user.pick("Second sample", "Diet II")
    name, difference = catalog.find("wilcoxon").runner_up
    assert difference in user.reads
    user.click("Try that one", "Show the result")
    assert (user.outcome.analysis.name, user.outcome.result.data.names) == (name, ("Diet I", "Diet II"))


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("mann whitney", "wilcoxon"),
        ("Kruskal-Wallis", "kruskal"),
        ("theil sen", "theil"),
        ("TOLERANCE_N", "tolerance-n"),
    ],
)
def test_a_known_name_is_found_first(query, name):
    assert find_analyses(query)[0].name == name


def test_tab_and_enter_answer_the_questions(user, unpainted):
    user.click("Pigeons on three diets", "New analysis")
    for _ in TO_RANK_SUM[1:]:
        user.press(Qt.Key.Key_Tab)
        user.press(Qt.Key.Key_Return)
    user.press(Qt.Key.Key_Return)
    assert user.outcome.result.pvalue == pytest.approx(11 / 273)


def test_a_name_and_enter_lead_to_a_result(user, unpainted):
    user.click("False fire alarms")
    user.menu("Find by name")
    QTest.keyClicks(user.window.focusWidget(), "kendall tau")
    user.press(Qt.Key.Key_Return)
    user.press(Qt.Key.Key_Return)
    assert user.outcome.result.statistic == pytest.approx(0.575679, abs=1e-6)
