"""What has been released stays where it is. New names, arguments, choices, rows and columns go at the end."""

import json
from pathlib import Path

import pytest

import nonparam_core as npc
from nonparam_core.catalog import ANALYSES, FUNCTIONS
from scripts.generated.interface import outputs, spelled

RELEASED = json.loads((Path(__file__).parent / "data" / "public-interface.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", RELEASED["functions"])
def test_worksheet_function(name):
    (arguments, labels), function = RELEASED["functions"][name], FUNCTIONS[name]
    for released, argument in zip(arguments, function.arguments[: len(arguments)], strict=True):
        assert released in (spelled(argument), argument.name)  # what had to be given may since have got a default
    assert not any(argument.required for argument in function.arguments[len(arguments) :])
    assert outputs(function)[: len(labels)] == labels


@pytest.mark.parametrize("name", RELEASED["analyses"])
def test_analysis_of_the_command_line_and_of_saved_reports(name):
    offered = {argument.name: argument.choices for argument in ANALYSES[name].arguments}
    for argument, choices in RELEASED["analyses"][name].items():
        assert set(choices) <= set(offered[argument])


def test_everything_public_is_on_record():
    assert set(RELEASED["python"]) == set(npc.__all__)
    assert set(RELEASED["functions"]) == set(FUNCTIONS)
    assert set(RELEASED["analyses"]) == set(ANALYSES)
