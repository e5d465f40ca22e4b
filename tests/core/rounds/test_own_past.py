"""Each well against its own past, and limits from a model."""

import numpy as np
import pytest
from scipy import stats

import nonparam_core as npc
from nonparam_core import catalog
from nonparam_core.errors import ImpossibleError, InputError
from nonparam_core.requests.outcome import run

PAST = [f"{year}-{month:02}-15" for year in range(2019, 2023) for month in (3, 9)]
LATER = ["2023-03-15", "2023-04-15", "2023-09-15", "2023-10-15"]


@pytest.mark.parametrize(("n", "risk"), [(2, 0.001), (3, 0.2), (8, 0.05), (30, 1e-6), (500, 0.7)])
def test_k_of_one_comparison_is_students(n, risk):
    assert npc.prediction_k(n, 1, risk=risk) == pytest.approx(stats.t.isf(risk, n - 1) * (1 + 1 / n) ** 0.5, rel=1e-7)


@pytest.mark.parametrize(("plan", "needed", "of"), [("1-of-2", 2, 2), ("1-of-4", 4, 4), ("median-1-of-1", 2, 3)])
def test_k_keeps_its_risk(plan, needed, of):
    generator, k = np.random.default_rng(1), npc.prediction_k(8, 5, plan=plan)
    past = generator.normal(size=(40_000, 8))
    limits = past.mean(axis=1) + k * past.std(axis=1, ddof=1)
    beyond = (generator.normal(size=(40_000, 5, of)) > limits[:, None, None]).sum(axis=2)
    assert (beyond >= needed).any(axis=1).mean() == pytest.approx(0.1, abs=0.005)


def test_k_can_be_negative():
    assert npc.prediction_k(20, 1, plan="1-of-4", risk=0.2) < 0


def site(pasts, laters):
    wells = [f"W{at}" for at, later in enumerate(laters) for _ in range(8 + len(later))]
    x = [value for past, later in zip(pasts, laters, strict=True) for value in (*past, *later)]
    return {"x": x, "wells": wells, "time": [day for later in laters for day in PAST + LATER[: len(later)]]}


LOW, HIGH = [10, 12, 11, 13, 9, 10.5, 11.5, 12.5], [100, 120, 110, 130, 90, 105, 115, 125]


@pytest.mark.parametrize(("model", "scale", "back"), [("normal", np.asarray, float), ("lognormal", np.log, np.exp)])
@pytest.mark.parametrize("until", ["2022-09-15", 2022])
def test_each_well_has_its_own_limit(model, scale, back, until):
    given = site([LOW, HIGH], [[40, 42], [120]]) | {"until": until, "model": model, "plan": "1-of-2", "rounds": 2}
    outcome = run(catalog.find("background"), given | {"substances": 5})
    k = npc.prediction_k(8, 2, plan="1-of-2", risk=1 - 0.9 ** (1 / 10))
    limits = [back(scale(past).mean() + k * scale(past).std(ddof=1)) for past in (LOW, HIGH)]
    assert [row[1] for row in outcome.listings[1].rows] == pytest.approx(limits)
    assert outcome.result.risk == pytest.approx(1 - 0.9 ** (1 / 5)) and not outcome.warnings
    assert (
        outcome.sentence.startswith("x: W0 exceeds the limit; W1 passes.") and "if that model holds" in outcome.sentence
    )
    assert outcome.rows[-2].value == "2023-03-15 to 2023-04-15"


def test_a_lower_limit():
    result = npc.well_verdicts(**site([LOW], [[3]]), until=2022, model="normal", side="lower")
    assert result.limits[0].value == pytest.approx(
        np.mean(LOW) - stats.t.isf(0.1, 7) * 1.125**0.5 * np.std(LOW, ddof=1)
    )
    assert result.verdicts == {"W0": "exceeds"}


def test_eight_values_make_a_weak_free_limit_and_a_model_is_offered():
    outcome = run(
        catalog.find("background"), site([LOW, HIGH] * 5, [[11], [140]] * 5) | {"until": 2022, "substances": 50}
    )
    assert outcome.result.risk == pytest.approx(1 - (8 / 9) ** 10)
    assert [check.fix.options["model"] for check in outcome.warnings] == ["normal"]


def test_a_rank_fixes_the_limit():
    given = {"x": [*range(1, 41), 35, 36], "wells": ["BG"] * 40 + ["W"] * 2, "background": "BG", "plan": "1-of-2"}
    loose, fixed = npc.well_verdicts(**given, rounds=1), npc.well_verdicts(**given, rank=1)
    assert (loose.rank, loose.verdicts, fixed.limit, fixed.verdicts) == (12, {"W": "exceeds"}, 40, {"W": "pass"})
    assert npc.well_verdicts(**given, rank=1, rounds=1).risk == pytest.approx(2 / (41 * 42))


def model_warnings(draw, model):
    generator, count = np.random.default_rng(2), 0
    for _ in range(60):
        given = site(draw(generator, (10, 8)).tolist(), [[1.0]] * 10) | {"until": 2022, "model": model}
        count += any(check.title == "Model" for check in run(catalog.find("background"), given).warnings)
    return count / 60


def test_the_model_is_checked():
    assert model_warnings(lambda g, size: g.normal(10, 1, size), "normal") <= 0.1
    assert model_warnings(lambda g, size: g.lognormal(0, 0.5, size), "lognormal") <= 0.1
    assert model_warnings(lambda g, size: g.lognormal(0, 0.5, size), "normal") >= 0.6


def test_a_well_that_takes_no_model_says_so():
    mostly_unseen = ["<5"] * 6 + [6, 7]
    outcome = run(
        catalog.find("background"), site([LOW, mostly_unseen], [[11], [6]]) | {"until": 2022, "model": "normal"}
    )
    assert [row[3] for row in outcome.listings[1].rows] == ["normal", "free"]
    assert "normal or distribution-free limit" in outcome.sentence


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({}, InputError, "either the background wells"),
        ({"until": 2022, "background": "W0"}, InputError, "either the background wells"),
        ({"until": "spring"}, InputError, "must be a date"),
        ({"until": 2030}, ImpossibleError, "after the end"),
        ({"until": 2022, "rank": 9}, ImpossibleError, "only 8 values"),
        ({"until": 2022, "rank": 1, "model": "normal"}, InputError, "no model"),
    ],
)
def test_refusals(options, error, cause):
    with pytest.raises(error, match=cause):
        npc.well_verdicts(**site([LOW], [[3]]), **options)


@pytest.mark.parametrize(
    ("past", "later", "warns"),
    [
        (["<10"] * 4 + ["<5"] * 4, [0.08, 0.05], True),
        (["<5"] * 8, [6, 7], False),
        (["<10"] * 2 + ["<0.05"] * 6, [0.08, 0.09], False),
    ],
)
def test_an_alarm_under_the_old_detection_limits_is_doubted(past, later, warns):
    outcome = run(catalog.find("background"), site([past], [later]) | {"until": 2022})
    assert outcome.result.verdicts == {"W0": "exceeds"}
    assert [check.title for check in outcome.warnings] == (["Lower detection limits"] if warns else [])


def test_many_substances_show_the_limits_of_wells_that_pass():
    table = site([LOW, HIGH], [[11], [120]])
    table["Substance"] = ["Lead"] * len(table["x"])
    (row,) = npc.for_each("background", table, by=["Substance"], x="x", wells="wells", time="time", until=2022, rank=1)
    assert row["Own limits"] == "W0: 13; W1: 130"


def test_a_background_that_brings_false_alarms_is_the_first_warning():
    rising = [[*range(1, 9)]] * 10
    outcome = run(catalog.find("background"), site(rising, [[9]] * 10) | {"until": 2022})
    assert [check.title for check in outcome.warnings] == ["Background", "Trend"]
