import numpy as np
from scipy import stats

import nonparam_core as npc

NORMAL = stats.norm.ppf(np.arange(0.5, 200) / 200)


def said(second, **more):
    table = {"Value": np.concatenate((NORMAL, second)).round(6), "Sex": ["Women"] * 200 + ["Men"] * 200}
    return npc.for_each("reference-limits", table, x="Value", by="Sex", **more)


def test_reference_limits_say_whether_the_groups_differ():
    assert "differ in level: Men ranks highest and Women lowest" in said(NORMAL + 1).sentence
    assert "differ in how often they pass the limits" in said(3 * NORMAL).sentence
    assert "would flag 0% of Women, 10% of Men" in said(3 * NORMAL).sentence
    assert "not shown to differ" in said(NORMAL + 0.01).sentence


def test_their_table_states_coverage_and_confidence():
    assert [(row["Coverage"], row["Confidence"]) for row in said(NORMAL, coverage=0.9)] == [(0.9, 0.9)] * 2


def test_different_substances_are_not_compared():
    table = {"Value": np.concatenate((NORMAL, NORMAL + 9)), "Analyte": ["Na"] * 200 + ["K"] * 200}
    assert "differ" not in npc.for_each("reference-limits", table, x="Value", by="Analyte").sentence


def test_programs_find_the_remarks_in_their_place_and_people_find_them_last():
    found = said(NORMAL)
    assert [heading for heading, _ in found.table.columns[-3:]] == ["Remarks", "Coverage", "Confidence"]
    assert [row[-3:] for row in found.texts()[:2]] == [["Coverage", "Confidence", "Remarks"], ["95%", "90%", ""]]
