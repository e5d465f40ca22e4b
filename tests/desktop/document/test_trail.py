from dataclasses import replace

from desktop.document.trail import BY_NAME, Trail, shortcut
from nonparam_core.catalog.chooser import START, Chart, paths
from tests.desktop.document.support import table_of

WIDE = "A;B;C / 1.2;2.5;3.1 / 1.4;2.2;3.9 / 1.1;2.8;3.3"


def walked(end, selected=()):
    trail, path = Trail(selected), next(path for path in paths() if path[-1].then == end)
    for answer in path:
        trail.choose(answer)
    return trail, path


def test_going_back_remembers_each_answer():
    trail, path = walked("wilcoxon")
    assert trail.analysis.name == "wilcoxon"
    assert trail.crumbs.split("  ›  ") == [answer.text for answer in path]
    for answer in reversed(path):
        trail.go_back()
        assert [one for one in trail.place.answers if trail.was_chosen(one)] == [answer]
    assert trail.place is START


def test_a_draft_lasts_as_long_as_its_table():
    (trail, path), table = walked("wilcoxon"), table_of(WIDE)
    trail.keep(replace(trail.draft(table), columns={"x": ("C",), "y": ("A",)}), table)
    trail.go_back()
    trail.choose(path[-1])
    assert trail.draft(table).columns == {"x": ("C",), "y": ("A",)}
    assert trail.draft(table_of(WIDE)).columns == {"x": ("A",), "y": ("B",)}


def test_the_runner_up_starts_from_the_selected_columns():
    (trail, _), table = walked("wilcoxon", ["B", "C"]), table_of(WIDE)
    trail.switch("smirnov", trail.draft(table), table)
    assert (trail.draft(table).analysis, trail.draft(table).columns) == ("smirnov", {"x": ("B",), "y": ("C",)})


def test_a_nomogram_leaves_the_trail_at_its_question():
    trail, path = walked(Chart("power"))
    assert trail.answers == list(path[:-1])


def test_the_search_is_offered_at_the_start_and_in_the_list():
    trail = Trail()
    trail.go_to_list()
    assert trail.place is BY_NAME and trail.offers_search
    trail.choose(shortcut("sign"))
    assert not trail.offers_search
