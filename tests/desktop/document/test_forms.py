from dataclasses import replace

import pytest

from desktop.document.arrangement import Arrangement
from desktop.document.editing import EMPTY
from desktop.document.entries import filter_text, read_figure_number, read_filter, read_number
from desktop.document.examples import example_data
from desktop.document.forms.contents import fields_of, opened
from desktop.document.forms.fields import Alert, Meanings
from desktop.document.forms.form import Fold
from desktop.document.forms.options import FIELD_MAKERS
from nonparam_core import catalog
from nonparam_core.catalog.model import Kind
from nonparam_core.requests.request import example_request, from_dataset
from nonparam_core.tables.filters import Filter
from tests.desktop.document.support import field, form_of, pick, put, shown

LONG = "Dose;Sex;Weight / high;f;9.5 / low;m;4.1 / none;f;3.3 / high;m;8.2 / low;f;5.9 / none;m;2.8"
DAILY = "Notes;Empty;Flow;Date / a;;3.5;2024-01-30 / b;;2.5;2024-01-31 / c;;4.5;2024-02-01 / d;;1.5;2024-02-02"


@pytest.mark.parametrize("analysis", catalog.ANALYSES.values(), ids=lambda one: one.name)
def test_every_option_has_a_field_and_no_caption_is_used_twice(analysis):
    dataset = example_data(analysis)
    form = opened(from_dataset(dataset) if dataset else EMPTY, example_request(analysis))
    captions = [one.caption for one in fields_of(form)]
    assert len(captions) == len(set(captions))
    assert {one.label for one in analysis.arguments if not one.kind.is_data and one.name != "order"} <= set(captions)


def test_every_kind_of_argument_can_be_drawn():
    assert {kind for kind in Kind if not kind.is_data} == {*FIELD_MAKERS, Kind.LABEL, Kind.ORDER}


def test_suggested_columns_come_first_and_empty_ones_are_not_permitted():
    form = form_of("mann-kendall", DAILY)
    values, time = (field(form, one.label).items for one in form.analysis.arguments[:2])
    assert [name for _, name in values] == [None, "Flow", "Notes", "Date"]
    assert [name for _, name in time] == [None, "Date", "Notes", "Flow"]


def test_the_details_of_a_period_appear_with_it_and_its_dates_go_with_it():
    form = form_of("quantile", DAILY).toggled(Fold.PERIODS)
    assert "Take" not in shown(form)
    form = pick(form, "One value per", "Month")
    assert {"Take", "Dates"} <= set(shown(form)) and "Years start in" not in shown(form)
    form = pick(pick(form, "One value per", "Year"), "Dates", "Date")
    assert "Years start in" in shown(form) and form.request.columns["time"] == ("Date",)
    assert pick(form, "One value per", "Use every row").request.columns == {"x": ("Flow",)}
    assert Fold.PERIODS not in shown(form_of("quantile", LONG))


def test_a_fold_starts_open_if_something_in_it_is_set():
    form = form_of("wilcoxon", LONG)
    assert "Capitals in labels" not in shown(form)
    assert "Capitals in labels" in shown(opened(form.table, replace(form.request, labels="exact")))


def test_the_adjustment_is_enabled_only_for_several_series():
    form, caption = form_of("wilcoxon", LONG), "Adjust p-values across the series"
    assert not field(form, caption).is_enabled
    assert field(pick(form, "For each", "Dose"), caption).is_enabled


def test_series_are_added_and_removed():
    form = pick(pick(form_of("quantile", LONG), "For each", "Dose"), "For each and each", "Sex")
    assert form.request.by == ("Dose", "Sex")
    assert pick(form, "For each", "Remove").request.by == ("Sex",)


def test_a_fixed_number_takes_the_place_of_a_column_and_gives_it_back():
    form, number = form_of("sign", "A;B / 1.5;2.5 / 3.5;1.5 / 2.5;0.5"), "Compared with: the number"
    form = put(pick(form, "Compared with", "One fixed number"), number, 2.0)
    assert (form.request.columns["y"], form.request.options) == ((), {"y": 2.0})
    assert number in shown(put(form, number, None))
    form = pick(form, "Compared with", "B")
    assert (form.request.columns["y"], form.request.options, number in shown(form)) == (("B",), {}, False)


def test_other_groups_get_another_order():
    form = form_of("wilcoxon", LONG)
    assert form.request.options["order"] == ["f", "m"]
    form = pick(pick(form, "Group labels", "Dose"), "Second group", "none")
    assert form.request.options["order"] == ["high", "none"]
    assert "order" not in put(form, "How the data lie", Arrangement.COLUMNS).request.options


def test_detection_limits_need_a_meaning_only_where_they_cannot_be_used():
    text = "A / 1.5 / <0.5 / spilt / 2.5 / 3.5 / 4.5"
    for name, counts, alerts in (("quantile", {"spilt": 1}, 0), ("grubbs", {"spilt": 1, "<0.5": 1}, 1)):
        fields = fields_of(form_of(name, text))
        assert [one.counts for one in fields if isinstance(one, Meanings)] == [counts]
        assert sum(isinstance(one, Alert) for one in fields) == alerts


def test_what_stands_in_the_way_is_named():
    form = form_of("wilcoxon", LONG)
    assert form.problem() is None
    assert pick(form, "For each", "Sex").problem() == "Sex is chosen twice. Choose different columns."
    assert pick(form, "Values", "Choose").problem() == "Choose a column for “Values”."


def test_typed_lists_filters_and_years_are_read():
    assert read_number("50; 100, 7,5", Kind.NUMBERS) == [50, 100, 7.5]
    rule = read_filter("Well", "=", " A; (blank) ", [])
    assert (rule, filter_text(rule)) == (Filter("Well", "=", ("A", "")), "A; (blank)")
    assert read_filter("Well", "=", "A; B", ["A; B"]).values == ("A; B",)
    assert read_filter("Well", "=", " ", []) is None
    assert [read_figure_number("2000", is_date=is_date) for is_date in (True, False)] == [36526, 2000]
