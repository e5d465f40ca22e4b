import pytest

import nonparam_core as npc
from nonparam_core.meaning.answers import usual_scales
from nonparam_core.requests.paragraph import paragraph_of
from tests.core.experiments.support import outcome

FIVE = ("Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree")


@pytest.mark.parametrize(
    ("labels", "places"),
    [
        (["Agree", "Neutral", "Strongly Agree"], [4, 3, 5]),
        (["Somewhat agree", "Strongly disagree"], [4, 1]),
        (["Somewhat agree", "Agree", "Neither agree nor disagree"], [5, 6, 4]),
        (["Often", "never", "Don't know"], [4, 1]),
        (["Very satisfied", "Dissatisfied"], [5, 2]),
        (["1 - Strongly disagree", "3", "5 - Strongly agree"], [1, 3, 5]),
        (["Stimme eher zu", "Teils/teils"], [4, 3]),
        (["Helemaal oneens", "Eens"], [1, 4]),
    ],
)
def test_answers_keep_their_place_whichever_occur(labels, places):
    scale = usual_scales({"item": labels})["item"]
    assert [scale.index(label) + 1 for label in labels if label in scale] == places


@pytest.mark.parametrize(
    "labels", [["yes", "no"], ["North", "Agree"], ["1", "2", "3"], ["5 mg", "10 mg"], ["<5", "7"], []]
)
def test_other_labels_are_on_no_scale(labels):
    assert usual_scales({"item": labels}) == {}


def test_an_item_takes_the_scale_of_its_neighbours():
    found = usual_scales({"a": ["Agree", "Neutral"], "b": ["Somewhat agree", "Disagree"], "c": ["Never", "Often"]})
    assert [len(scale) for scale in found.values()] == [7, 7, 5]
    assert found["a"].index("Agree") == 5


def test_medians_are_in_the_words_of_the_scale():
    table = {"Easy": [*FIVE[2:], "Strongly agree", "Strongly agree", "Don't know"], "Fun": [*FIVE, "Disagree"]}
    table["Class"] = list("xyxyxy")
    rows = list(npc.for_each("sign", table, each=["Easy", "Fun"], y=3))
    assert [row["Median answer"] for row in rows] == ['"Strongly agree"', 'between "Disagree" and "Neutral"']
    assert [row["Positive differences"] for row in rows] == [4, 2]
    first = npc.for_each("wilcoxon", table, each=["Easy", "Fun"], groups="Class").series[0].outcome
    assert 'The median answer is "Strongly agree" for x; between "Agree" and "Strongly agree" for y.' in first.sentence
    assert first.ledger.used == 5


def test_a_scale_that_is_given_for_one_item_serves_the_others():
    table = {"a": ["meh", "wow", "wow"], "b": ["ugh", "meh", "ugh"]}
    rows = npc.for_each("describe", table, each=["a", "b"], scales={"a": ("ugh", "meh", "wow")})
    assert [row["Median answer"] for row in rows] == ['"wow"', '"ugh"']


def test_numbered_answers_and_their_faults():
    found = outcome("questionnaire", items={"a": [1, 2, 2, 4], "b": [3, 4, 4, None]}, points=5)
    assert [one.counts.tolist() for one in found.result.tallies] == [[1, 2, 0, 1, 0], [0, 0, 1, 2, 0]]
    assert 'most often "4" or higher for "b" (median "4"; 66.7%)' in found.sentence
    with pytest.raises(npc.InputError, match="Row 2 of a is 99"):
        npc.questionnaire({"a": [1, 99, 3]})
    with pytest.raises(npc.InputError, match="a and b are not on the same scale"):
        npc.questionnaire({"a": FIVE, "b": ["Never", "Often"]})


def test_the_group_that_answers_higher_is_named():
    items = {"a": ["Agree"] * 6 + ["Disagree"] * 6 + ["Agree"]}
    for groups, higher in ((["x"] * 6 + ["y"] * 6, "x"), ([2] * 6 + [1] * 6, "2")):
        found = outcome("questionnaire", items=items, groups=[*groups, None])
        assert f'"a" ({higher} answers higher)' in found.sentence
        assert found.result.tests[0].p.value == pytest.approx(2 / 924)
        assert found.result.data.left_out == {"without a group": 1}


def test_an_item_about_subjects_is_no_column_of_subjects():
    table = {"Useful": FIVE * 4, "Easy": FIVE[::-1] * 4, "It is one of my favourite subjects": sorted(FIVE * 4)}
    assert not npc.for_each("describe", table, each=["Useful", "Easy"]).warnings


def test_items_that_are_answered_alike():
    assert outcome("questionnaire", items={"a": FIVE, "b": FIVE}).sentence == (
        'To each of the 2 items, 40% answer "Agree" or higher.'
    )


def test_a_paper_gives_the_sizes_of_the_groups_and_the_p_value():
    answers = [[one] for one in (1, 1, 2, 2, 4, 4, 5, 5, 5)]
    text = paragraph_of(outcome("questionnaire", items=answers, groups=["Day"] * 4 + ["Night"] * 5))
    assert "each item was 9 (Day, 4; Night, 5)" in text
    assert "p-value was 0.00794 for" in text  # 1 of the 126 ways to deal the answers lies as far out
