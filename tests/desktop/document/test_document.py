from dataclasses import replace
from pathlib import Path

import pytest

from desktop.document import editing
from desktop.document.captions import item_caption
from desktop.document.document import MOST_UNDONE
from desktop.document.state import Cancelled, report_parts
from nonparam_core.requests.request import Request
from tests.desktop.document.support import AtOnce, document_of, table_of

THREE = "Old;New;Other / 1.5;4.5;7.5 / 2.5;5.5;0.5 / 3.5;6.5;2.5"
RANK_SUM = Request("wilcoxon", {"x": ("Old",), "y": ("New",)})


def test_a_result_follows_an_edit_and_its_undo_and_redo():
    document = document_of(THREE)
    key = document.add(RANK_SUM)
    document.set_table("typing", editing.typed(document.table, 2, 0, "5"))
    pvalues = [document.results[key].result.pvalue]
    for travel in (document.undo, document.redo):
        travel()
        pvalues.append(document.results[key].result.pvalue)
    assert pvalues == pytest.approx([4 / 20, 2 / 20, 4 / 20])


def test_a_result_is_not_computed_again_for_another_column_or_a_figure():
    runner = AtOnce()
    document = document_of(THREE, runner)
    key = document.add(RANK_SUM)
    document.set_table("typing", editing.typed(document.table, 0, 2, "9.5"))
    document.update(key, replace(RANK_SUM, figure={"log": True}))
    assert runner.started == [key]
    document.remove(key)
    assert (runner.dropped, document.results) == ([key], {})


def test_a_new_step_ends_the_redo_and_the_history_is_bounded():
    document = document_of(THREE)
    for number in range(MOST_UNDONE + 5):
        document.set_about({"title": str(number)})
    assert len(document.past) == MOST_UNDONE
    document.undo()
    document.add(RANK_SUM)
    assert (document.future, document.past[-1].what) == ([], "new analysis")


def test_work_is_unsaved_until_its_present_state_is_saved():
    document = document_of(THREE)
    assert not document.is_unsaved
    document.add(RANK_SUM)
    assert document.is_unsaved and not document.state.is_edited
    document.mark_saved(document.state, Path("report.xlsx"))
    assert not document.is_unsaved
    document.rename_column(0, "Before")
    assert document.is_unsaved and document.state.is_edited


def test_analyses_follow_a_renamed_column_and_newer_data():
    document = document_of(THREE)
    key = document.add(RANK_SUM)
    document.rename_column(0, "Before")
    document.use_newer(table_of("NEW;before / 1.5;3.5 / 2.5;4.5"), None)
    assert document.state.items[key].columns == {"x": ("before",), "y": ("NEW",)}
    assert document.results[key].result.pvalue == pytest.approx(2 / 6)


def test_a_report_leaves_out_what_failed_and_computes_what_was_cancelled():
    document = document_of(THREE)
    cancelled = document.add(RANK_SUM)
    failed = document.add(replace(RANK_SUM, columns={"x": ("Old",), "y": ("Gone",)}))
    document.results[cancelled] = Cancelled()
    assert document.failures == [document.results[failed]]
    assert item_caption(document.state.items[failed], document.results[failed]).subject == "No result yet"
    ((request, outcome),) = report_parts(document.state, document.results).analyses
    assert (request, outcome.result.pvalue) == (RANK_SUM, pytest.approx(2 / 20))
