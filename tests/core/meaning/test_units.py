"""A unit in a heading converts the values. An amount in a heading is part of the name."""

import pytest

import nonparam_core as npc

SAME = [2.1, 2.6, 2.2, 1.8, 2.4]


@pytest.mark.parametrize(
    "headings",
    [
        ("Drug (10 mg/kg)", "Drug (30 mg/kg)"),
        ("Drug (10mg/kg)", "Drug (500 µg/kg)"),
        ("Drug 10 mg/kg", "Drug 500 ug/kg"),
        ("Drug_0.5_mg/kg", "Drug_50_ug/kg"),
        ("Glucose (30 min)", "Glucose (2 h)"),
        ("Dosis [5 mM]", "Dosis [50 µM]"),
        ("Growth 20 °C", "Growth 98 °F"),
        ("Ethanol (5%)", "Ethanol (10%)"),
    ],
)
def test_an_amount_in_a_heading_changes_no_value(headings):
    result = npc.wilcoxon(*({heading: SAME} for heading in headings))
    assert result.pvalue == 1
    assert [sample.values.tolist() for sample in result.data.samples] == [SAME, SAME]
    assert result.data.names == headings


@pytest.mark.parametrize(
    ("headings", "factor"),
    [
        (("Lead (mg/L)", "Lead (µg/L)"), 1000),
        (("Lead 2019 mg/L", "Lead 2020 ug/L"), 1000),
        (("E. coli (cfu/mL)", "E. coli (cfu/100 mL)"), 100),
    ],
)
def test_a_unit_in_a_heading_is_converted(headings, factor):
    result = npc.wilcoxon({headings[0]: SAME}, {headings[1]: [value * factor for value in SAME]})
    assert result.data.samples[1].values.tolist() == SAME
