"""What holds for every declaration."""

import inspect

import pytest

from nonparam_core.catalog import ANALYSES, FUNCTIONS
from nonparam_core.catalog.model import Picked
from nonparam_core.cells.ranges import Cells
from nonparam_core.requests.outcome import as_text, run


def as_given(example):
    return {
        name: Cells(tuple(list(value.dataset.columns[n]) for n in value.names), value.names)
        if isinstance(value, Picked)
        else value
        for name, value in example.items()
    }


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_worked_formula_gives_its_independent_value(name):
    function = FUNCTIONS[name]
    answer = function.answer(**as_given(function.example))
    if function.expected_at:
        answer = answer[function.expected_at[0]][function.expected_at[1]]
    assert answer == (
        function.expected if isinstance(function.expected, str) else pytest.approx(function.expected, rel=1e-8)
    )


@pytest.mark.parametrize("name", ANALYSES)
def test_every_example_reads_as_text(name):
    outcome = run(ANALYSES[name], as_given(ANALYSES[name].example))
    assert outcome.sentence.endswith(".")
    assert "nan" not in as_text(outcome).lower().split()
    assert len({row.label for row in outcome.rows}) == len(outcome.rows)


@pytest.mark.parametrize("name", ANALYSES)
def test_declared_defaults_are_those_of_the_method(name):
    analysis = ANALYSES[name]
    parameters = inspect.signature(analysis.compute).parameters
    for argument in analysis.arguments:
        parameter = parameters.get(argument.name)  # absent where the method passes its keywords on
        if argument.default is not None and parameter and parameter.default not in (None, parameter.empty):
            assert argument.default in (parameter.default, str(parameter.default)), argument.name
    assert analysis.runner_up is None or analysis.runner_up[0] in ANALYSES


def test_every_p_function_has_a_test_table_with_the_same_arguments():
    for name, function in FUNCTIONS.items():
        if name.endswith("_P"):
            table = FUNCTIONS[name.removesuffix("_P") + "_TEST"]
            names = [a.name for a in table.arguments]
            names.remove("confidence")
            assert names == [a.name for a in function.arguments]
