"""The spellings of units in laboratory exports. Like converts to like, and nothing else does."""

import numpy as np
import pytest

from nonparam_core.cells.units import converted, measure_of, split_heading
from tests.desktop.files.support import values


@pytest.mark.parametrize(
    ("source", "target", "one_is"),
    [
        ("mg/l as N", "mg N/L", 1),
        ("mgN/L", "ug/L as N", 1000),
        ("mg/L NO3-N", "µg-N/l", 1000),
        ("MG/L AS N", "mg/L N", 1),
        ("mg/l asNO3", "ug NO3/L", 1000),
        ("mg/l CaCO3", "g CaCO3/m3", 1),
        ("MG/L CACO3", "mg/L as CaCO3", 1),
        ("ug/l", "MG/L", 0.001),
        ("mg L-1", "µg·L⁻¹", 1000),
        ("mg m-3", "ug/L", 1),
        ("milligrams per liter", "mg / L", 1),
        ("mg/kg dry", "ug/g dry wt", 1),
        ("deg C", "Deg. F", 33.8),
        ("degrees C", "ºC", 1),
        ("uS/cm @25C", "mS/cm at 25 °C", 0.001),
        ("micromhos/cm", "us/cm", 1),
        ("MS/CM", "uS/cm", 1000),
        ("mS/m", "UMHOS/CM", 10),
        ("pCi/L", "Bq/L", 0.037),
        ("PCI/L", "pCi/l", 1),
        ("MPN/100mL", "MPN/100ML", 1),
        ("cfu/mL", "CFU/100 ML", 100),
        ("MG/ML", "g/L", 1),
        ("MIU/ML", "IU/L", 1),
        ("ML/d", "m3/day", 1000),
        ("Mg/m3", "g/cm3", 1),
        ("MV", "V", 0.001),
        ("feet", "m", 0.3048),
        ("per mil", "%", 0.1),
        ("NTU", "ntu", 1),
    ],
)
def test_like_converts_to_like(source, target, one_is):
    assert measure_of(source).is_known
    assert measure_of(source).quantity == measure_of(target).quantity
    assert converted(np.array([1.0]), source, target)[0] == pytest.approx(one_is, rel=1e-14)


def test_nothing_else_converts():
    units = ["mg/L", "mg/l as N", "mg/L as NO3", "mg P/L", "mg/l CaCO3", "mg/kg", "mg/kg dry", "mg/kg wet", "meq/L"]
    units += ["uS/cm", "uS/cm @25C", "uS/cm @20C", "NTU", "FNU", "MPN/100mL", "cfu/100mL", "ppm", "ppt", "days", "yr"]
    assert all(measure_of(unit).is_known for unit in units)
    assert len({measure_of(unit).quantity for unit in units}) == len(units)


@pytest.mark.parametrize("text", ["10 mg/kg", "5 mg N/L", "25 deg C", "0.5 NTU", "24 h", "MS", "KS", "in", "", "/"])
def test_an_amount_or_a_label_is_no_unit(text):
    assert not measure_of(text).is_known


@pytest.mark.parametrize(
    ("heading", "name", "unit"),
    [
        ("Nitrate (mg/l as N)", "Nitrate", "mg/l as N"),
        ("Nitrate mg/l as N", "Nitrate", "mg/l as N"),
        ("Total nitrogen, mg N/L", "Total nitrogen", "mg N/L"),
        ("Lead_total_ug/L", "Lead_total", "ug/L"),
        ("Turbidity [NTU]", "Turbidity", "NTU"),
        ("Fed 5 mg N/L", "Fed 5 mg N/L", ""),
        ("Sales (MS)", "Sales (MS)", ""),
    ],
)
def test_the_unit_of_a_heading(heading, name, unit):
    assert split_heading(heading) == (name, unit)


def test_a_row_of_units_knows_the_same_spellings(read):
    table = read("Well,Nitrate,Hardness,Coli\n,mg N/L,mg/l CaCO3,MPN/100mL\nA,1.5,120,4\nB,2.5,180,9\n")
    assert [column.unit for column in table.columns] == ["", "mg N/L", "mg/l CaCO3", "MPN/100mL"]
    assert values(table)["Nitrate"] == [1.5, 2.5]


def test_a_dose_under_a_heading_is_no_unit(read):
    table = read("Low,High\n(10 mg/kg),(30 mg/kg)\n1.5,2.5\n1.25,3.5\n")
    assert [column.unit for column in table.columns] == ["", ""]
    assert values(table) == {"Low": [1.5, 1.25], "High": [2.5, 3.5]}
