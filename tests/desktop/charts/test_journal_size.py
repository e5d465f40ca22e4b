"""Figures as a journal wants them: one column wide, and as the user set them."""

import re
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.colors import to_hex

from desktop.charts import export, fonts, plots, style
from desktop.document.examples import example_data
from nonparam_core.catalog import ANALYSES
from nonparam_core.catalog.model import Plot
from nonparam_core.cells.table import from_columns
from nonparam_core.errors import InputError
from nonparam_core.requests.outcome import run
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request, example_request, from_dataset, with_names
from tests.desktop.charts.figures import assert_legible, shown_texts
from tests.desktop.charts.test_plots import named

COLUMN = {"width": 89, "height": 70}
LONG = "{} after filtration, as measured at the outflow of the northern basin"
DOSES = ["Vehicle control", "Low dose 10 mg/kg", "Middle dose 30 mg/kg", "High dose 100 mg/kg", "Positive control"]


def apart(names, name="kruskal", argument="values"):
    """Each group lies wholly above the one before."""
    return run(ANALYSES[name], {argument: named(np.arange(1, 9 * len(names) + 1).reshape(-1, 9), names)})


def with_long_names(analysis):
    if not example_data(analysis):
        return perform(None, example_request(analysis))
    table = from_dataset(example_data(analysis))
    names = {column.name: LONG.format(column.name) for column in table.columns}
    table = replace(table, columns=tuple(replace(column, name=names[column.name]) for column in table.columns))
    return perform(table, with_names(example_request(analysis), names))


def test_every_plot_fits_a_column_with_long_labels():
    drawn, faults = set(), []
    for analysis in (one for one in ANALYSES.values() if set(one.plots) - drawn - {Plot.NOMOGRAM}):
        outcome = with_long_names(analysis)
        for plot in set(plots.available(outcome)) - drawn - {Plot.NOMOGRAM}:
            figure, caption = export.drawn(outcome, plot, COLUMN | {"comparisons": "brackets"})
            assert figure.axes and caption, (analysis.name, plot)
            try:
                assert_legible(figure)
            except AssertionError as fault:
                faults.append((plot.value, str(fault)))
            drawn.add(plot)
    assert not faults
    assert set(plots.DRAWERS) - drawn <= {Plot.NOMOGRAM, *ONLY_WITH_OTHER_DATA}


def answers_in_words():
    grades = ("Strongly disagree", "Disagree", "Neither agree nor disagree", "Agree", "Strongly agree")
    columns = {LONG.format(name): grades[at:] + grades[:3] for at, name in enumerate("ABC")}
    request = Request("kruskal", {"values": tuple(columns)}, scales=dict.fromkeys(columns, grades))
    return perform(from_columns(columns, "Answers"), request)


ONLY_WITH_OTHER_DATA = {
    Plot.GRADES: answers_in_words,
    Plot.SEASONS: lambda: run(ANALYSES["mann-kendall"], {"y": np.arange(48.0) % 7, "seasons": 12}),
}


@pytest.mark.parametrize("plot", ONLY_WITH_OTHER_DATA)
def test_so_do_the_plots_that_no_example_has(plot):
    figure, _ = export.drawn(ONLY_WITH_OTHER_DATA[plot](), plot, COLUMN)
    assert figure.axes
    assert_legible(figure)


@pytest.mark.parametrize(
    ("count", "settings"),
    [
        (8, {"comparisons": "brackets", "marks": "boxes"}),
        (12, {"direction": "upright", "font_size": 10}),
        (30, {"comparisons": "stars", "marks": "bars"}),
    ],
)
def test_many_groups_fit_a_column_and_are_told_apart(count, settings):
    names = [LONG.format("Phosphorus").replace("measured", f"measured by method {at}") for at in range(count)]
    figure, caption = export.drawn(apart(names), None, COLUMN | settings)
    assert_legible(figure)
    axis = figure.axes[0].yaxis if count == 30 else figure.axes[0].xaxis
    labels = [text.get_text() for text in axis.get_ticklabels()]
    assert len(set(labels)) == len(labels) > 7
    assert all(name in caption for name in names)


def test_a_column_keeps_the_direction_the_titles_and_the_brackets():
    title = "Tumour volume after four weeks of treatment in each group"
    figure, _ = export.drawn(apart(DOSES), None, COLUMN | {"comparisons": "brackets", "y_title": "V", "title": title})
    (axes,) = figure.axes
    assert_legible(figure)
    assert [" ".join(text.get_text().split()) for text in axes.get_xticklabels()] == DOSES
    assert (axes.get_ylabel(), " ".join(axes.get_title("left").split())) == ("V", title)
    # Each pair is one of the 2 most extreme among 48,620 splits, and Holm multiplies that by 10 pairs.
    assert [text.get_text().removeprefix("p = ") for text in axes.texts] == [f"{20 / 48620:.3g}"] * 10


def test_groups_take_their_order_names_colours_and_stars_along():
    outcome = run(ANALYSES["kruskal"], {"values": named([range(9), np.arange(9) + 0.5, range(20, 29)], "abc")})
    chosen = {"groups": ["c", "a"], "group_names": ["Treated", ""], "group_colours": ["#000000", "#808080"]}
    figure, caption = export.drawn(
        outcome, None, chosen | {"marks": "bars", "points_over": True, "comparisons": "stars"}
    )
    (axes,) = figure.axes
    assert [text.get_text() for text in axes.get_xticklabels()] == ["Treated", "a", "b"]
    assert list(axes.containers[0].datavalues) == [24, 4, 4.5]
    assert [to_hex(bar.get_edgecolor()) for bar in axes.containers[0]] == ["#000000", "#808080", style.LIGHT.data]
    assert len(axes.collections[-1].get_offsets()) == 27
    # 3 times 2 in 48,620 lies between 0.0001 and 0.001.
    assert {text.get_position()[0]: text.get_text() for text in axes.texts} == {0.5: "***", 1: "***", 1.5: "ns"}
    assert "*** p ≤ 0.001" in caption and "Holm" in caption
    assert [text.get_text() for text in figure.legends[0].get_texts()] == ["Median", "Its 95% interval"]


def test_the_font_and_its_size_reach_every_text():
    figure, _ = export.drawn(apart(DOSES[:2]), None, {"font": "DejaVu Serif", "font_size": 12, "comparisons": "stars"})
    (axes,) = figure.axes
    texts = [*axes.get_xticklabels(), *axes.get_yticklabels(), *axes.texts, *figure.legends[0].get_texts()]
    assert {(text.get_fontname(), text.get_fontsize()) for text in texts} == {("DejaVu Serif", 12)}


@pytest.mark.filterwarnings("error:Glyph")
def test_other_scripts_get_a_font_that_has_them():
    if len(fonts.Font(9).families("对")) == 1:
        pytest.skip("This system has no Chinese font.")
    export.figure_file(apart(["对照组", "低用量グループ", "مجموعة العلاج"]), None, COLUMN | {"title": "腫瘍"}, ".png")


@pytest.mark.parametrize(
    ("y", "settings", "said"),
    [
        ([0, 1, 2, 4], {"log": True, "has_legend": False}, [style.HIDDEN_KEY]),
        ([1, 2, 3, 9], {"y_high": 5}, ["Some values lie beyond the ends of the axes"]),
        ([1, 2, 3, 9], {"log": True, "y_low": 0}, []),
    ],
)
def test_a_value_that_is_not_shown_is_owned_up_to_in_the_figure(y, settings, said):
    figure, _ = export.drawn(run(ANALYSES["kendall"], {"x": [-1, 0, 1, 2], "y": y}), Plot.SCATTER, settings)
    assert [text for text, _ in shown_texts(figure) if "values" in text.lower()] == said


def test_a_width_of_0_saves_no_figure_but_does_not_stop_a_report(tmp_path):
    with pytest.raises(InputError, match=r"a\.png was not saved: A figure needs at least 30 mm"):
        export.save_figure(tmp_path / "a.png", apart(DOSES[:2]), None, {"width": 0})
    assert not list(tmp_path.iterdir())
    assert export.plot_picture(apart(DOSES[:2]), Plot.GROUPS, {"width": 0}).width == pytest.approx(180 / 25.4 * 72)


def test_a_caption_gives_each_of_four_groups_a_mark_of_its_own():
    groups, times, copies = np.indices((4, 2, 3)).reshape(3, -1)
    labels = np.array(list("PQRS"))[groups]
    given = {"values": np.arange(24) * 7 % 23, "a": labels, "b": times, "subjects": 3 * groups + copies}
    curves = {"time": np.arange(1, 25), "event": np.sign(copies), "groups": labels}
    caption = export.drawn(run(ANALYSES["factorial"], given), None, COLUMN)[1]
    assert len(set(re.findall(r"\b[PQRS] \((.*?)\)", caption))) == 4
    assert "Censored (ticks)" in export.drawn(run(ANALYSES["log-rank"], curves), None, COLUMN)[1]


def test_a_caption_tells_the_dashes_apart():
    curves = {"time": np.arange(1, 26), "event": np.ones(25), "groups": np.array(list("PQRST") * 5)}
    caption = export.drawn(run(ANALYSES["log-rank"], curves), None, COLUMN)[1]
    assert re.findall(r"\(([a-z -]*line)\)", caption)[:5] == [
        "line", "dashed line", "dotted line", "dash-dot line", "dash-dot-dot line"
    ]  # fmt: skip
