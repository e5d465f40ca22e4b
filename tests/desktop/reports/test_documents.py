"""Word documents and PDFs, and the pages of a large site."""

import io
import re
import subprocess

import docx
import pytest
from matplotlib.figure import Figure
from PIL import Image

from desktop.charts import export, many, style
from desktop.charts.settings import Settings
from desktop.cli import main
from desktop.documents import write_document
from desktop.reports.pages.report import Contents
from desktop.reports.paper import PADDING, Rows, font_of, paper_pages
from nonparam_core.catalog import ANALYSES
from nonparam_core.cells.table import from_columns
from nonparam_core.requests import choosing
from nonparam_core.requests.grades import grid_of
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request, example_request
from tests.desktop.charts.figures import assert_legible, shown_texts
from tests.desktop.files.support import example_table

WELLS = [f"MW-{number}" for number in (10, 2, 1, *range(3, 10), 11, 12)]
RESULTS = {"Barium": [1, 2, 3, 4, 5, 6], "Beryllium": ["<1"] * 6, "Boron": [6, 5, 4, 3, 2, 1]}
HEADINGS = ("Well", "Substance", "Fraction", "Year", "Result")


def site(wells=WELLS, **figure):
    """Barium rises in MW-2 alone, and falls elsewhere."""
    rows = [
        (well, substance, fraction, 2001 + year, value)
        for well in wells
        for substance, values in RESULTS.items()
        for fraction in ("dissolved", "total")
        for year, value in enumerate(RESULTS["Boron"] if substance == "Barium" and well != "MW-2" else values)
    ]
    table = from_columns(dict(zip(HEADINGS, zip(*rows, strict=True), strict=True)), "Invented wells")
    request = Request("mann-kendall", {"y": ("Result",), "time": ("Year",)}, by=HEADINGS[:3], figure=figure)
    return Contents(table, [(request, perform(table, request))])


@pytest.fixture
def charted(monkeypatch):
    """The labels of the series that get a chart, which is not drawn here."""
    labels = []
    Image.new("RGB", (9, 9)).save(png := io.BytesIO(), "png")

    def pictures(_, series):
        labels.extend(one.labels for one in series)
        yield export.Picture(png.getvalue(), 100, 50), len(series)

    monkeypatch.setattr(export.ChartPages, "pictures", pictures)
    monkeypatch.setattr(export, "plot_picture", lambda _, plot, __: export.Picture(png.getvalue(), 100, 50, plot.value))
    return labels


def word(tmp_path, contents):
    write_document(tmp_path / "report.docx", contents)
    return docx.Document(tmp_path / "report.docx")


def test_word_gets_real_headings_tables_and_the_chosen_plots(tmp_path, charted):
    analysis = ANALYSES["method-comparison"]
    table, request = example_table(analysis), example_request(analysis)
    outcome = perform(table, request)
    document = word(tmp_path, Contents(table, [(request, outcome)], about={"title": "<Glucose> & \x01"}))
    styled = [(one.style.name, one.text) for one in document.paragraphs]
    assert {("Title", "<Glucose> & \ufffd"), ("Heading 2", "Results"), ("Finding", outcome.sentence)} <= set(styled)
    assert [text for name, text in styled if name == "Caption"] == ["method against method", "differences"]
    assert len(document.inline_shapes) == 2
    assert [cell.text for cell in document.tables[0].rows[1].cells[:2]] == ["n", "44"]
    assert document.tables[0].rows[0]._tr.xpath("w:trPr/w:tblHeader")
    one = Request(request.analysis, request.columns, figure={"plots": ["differences"]})
    assert len(word(tmp_path, Contents(table, [(one, outcome)])).inline_shapes) == 1


def test_a_site_starts_with_what_needs_attention_and_repeats_its_headings(tmp_path, charted, qapp):
    write_document(tmp_path / "site.pdf", site())
    text = subprocess.check_output(["pdftotext", "-layout", tmp_path / "site.pdf", "-"], text=True)
    first, *sheets = (" ".join(sheet.split()) for sheet in text.split("\f"))
    assert "What needs attention ▲ Increasing MW-2 Barium (dissolved); Barium (total) The classes" in first
    with_rows = [sheet for sheet in sheets if "Boron total 6" in sheet]
    assert len(with_rows) > 1 and all("Well Substance Fraction" in sheet for sheet in with_rows)
    assert (text.count("cannot be put in order"), len(re.findall(r"Note\s1\.", text))) == (1, 24)
    assert "Note 1: No value of this series was detected" in text
    assert [labels[0] for labels in charted[::6]] == [f"MW-{number}" for number in range(1, 13)]
    assert len(set(charted)) == 72


def test_the_choice_of_series_reaches_the_table_and_the_charts(tmp_path, charted):
    document = word(tmp_path, site(only=["increasing", "not detected"], grouped_by="Substance"))
    assert charted[:3] == [
        ("MW-2", "Barium", "dissolved"),
        ("MW-2", "Barium", "total"),
        ("MW-1", "Beryllium", "dissolved"),
    ]
    assert len(charted) == len(document.tables[-1].rows) - 1 == 26
    texts = [one.text for one in document.paragraphs]
    assert "What follows shows only the 26 of 72 series that are increasing or not detected." in texts
    assert "Substance: Beryllium" in texts


def test_people_get_wells_against_substances_sorted_and_programs_the_order_of_the_table():
    ((_, outcomes),) = site(WELLS[:9]).analyses
    grid = grid_of(outcomes, choosing.chosen(outcomes, {}))
    assert (grid.rows[:2], grid.rows[-1], grid.columns[:2]) == (
        ("MW-1", "MW-2"),
        "MW-10",
        ("Barium, dissolved", "Barium, total"),
    )
    assert grid.cells[1, 0][0].name == "Increasing"
    assert grid_of(outcomes).rows[:3] == ("MW-10", "MW-2", "MW-1")
    assert sorted(["0.5 mg", "10 mg", "0.25 mg"], key=choosing.natural) == ["0.25 mg", "0.5 mg", "10 mg"]


def test_no_word_in_a_table_is_wider_than_its_column(charted):
    tables = [part for page in paper_pages(site(), lambda _: None) for part in page.parts if isinstance(part, Rows)]
    for table in tables:
        for row in (table.headings, *table.rows):
            for cell, width in zip(row, table.widths, strict=False) if all(one.span == 1 for one in row) else ():
                assert max(map(font_of(cell.look, table.scale).width, cell.text.split(" "))) <= width - 2 * PADDING
    assert len(tables) > 2


def test_small_charts_have_their_own_titles_and_every_mark_its_key():
    ((_, outcomes),) = site(WELLS[:1]).analyses
    figure = Figure((7, 4))
    charts = many.SmallCharts(figure, Settings())
    charts.draw(outcomes.series[::-1], 3)  # what a page before left behind must not show
    charts.draw(outcomes.series, 3)
    assert_legible(figure)
    assert {", ".join(one.labels) for one in outcomes.series} <= {" ".join(t.split()) for t, _ in shown_texts(figure)}
    keys = [text.get_text() for text in figure.legends[0].get_texts()]
    assert {"Measured value", style.BELOW_KEY} <= set(keys) and any(key.startswith("Slope") for key in keys)
    (never_detected,) = figure.axes[2].collections
    assert never_detected.get_offsets().tolist() == [[year, 1] for year in range(2001, 2007)]


def test_a_shared_legend_drops_a_charts_own_numbers_but_not_those_of_names():
    first = ["MW-1", "MW-2", "Slope 0.2 per year", "Central 95%: 1 to 5", "Its 96.1% interval"]
    second = ["MW-1", "MW-3", "Slope -3 per year", "Central 95%: 2 to 7", "Its 95% interval"]
    keys = many._general([dict.fromkeys(first), dict.fromkeys(second)])
    assert list(keys) == ["MW-1", "MW-2", "Slope", "Central 95%", "Its interval", "MW-3"]


def test_the_command_line_names_the_choices(tmp_path, capsys):
    (path := tmp_path / "wells.csv").write_text(
        "Well,Lead\n" + "".join(f"MW-10,{9 - at}\nMW-2,{at}\n" for at in range(6))
    )
    command = ["run", "mann-kendall", str(path), "--y", "Lead", "--by", "Well", "--only"]
    assert main([*command, "Increasing"]) == 0
    assert re.findall(r"^MW-\d+", capsys.readouterr().out, re.MULTILINE) == ["MW-2"]
    assert main([*command, "rising"]) != 0
    assert "Choose from: attention, increasing" in capsys.readouterr().err
