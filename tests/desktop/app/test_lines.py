import pytest

from nonparam_core import catalog
from nonparam_core.requests.lines import lines_of
from nonparam_core.requests.outcome import run


def lines_for(name, **given):
    outcome = run(catalog.find(name), given)
    return list(lines_of(outcome.rows, outcome.result))


@pytest.mark.parametrize(
    ("side", "count", "text"),
    # With no failure in 10 the upper limit is 1 - 0.025^(1/10) of two, and 1 - 0.05^(1/10) alone.
    [("both", 0, "0% to 30.8%"), ("upper", 0, "at most 25.9%"), ("lower", 10, "at least 74.1%")],
)
def test_an_interval_takes_one_line(side, count, text):
    lines = lines_for("fraction", count=count, n=10, side=side)
    assert [line.text for line in lines if "95% interval" in line.name] == [text]
    assert not any(line.name.endswith(", low") for line in lines)


def test_an_interval_that_is_out_of_reach_says_so():
    lines = {line.name: line for line in lines_for("wilcoxon", x=[1, 2], y=[3, 4])}
    assert lines["Shift, interval"].text == "not available"
    assert lines["p-value"].basis == "exact"
