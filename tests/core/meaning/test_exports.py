"""Invented look-alikes of the known exports. Each holds <1 µg/L, <2 µg/L, 3 µg/L and 0.004 mg/L, and one blank."""

import pytest

from nonparam_core.meaning.understanding import understand
from nonparam_core.requests.request import Request
from nonparam_core.requests.shape import likely_series
from tests.core.meaning.support import run, table_of

PORTAL = """\
A1,Sample-Routine,2020-01-15,S1,Present Below Quantification Limit,Zinc,Total,,,U,0.001,mg/L,35.1
A2,Sample-Routine,2021-01-15,S1,Not Detected,Zinc,Total,*Non-detect,,,2,ug/L,35.2
A3,Sample-Routine,2022-01-15,S1,,Zinc,Total,3,ug/L,J,2,ug/L,35.3
A4,Quality Control Sample-Field Replicate,2023-01-15,S1,,Zinc,Total,0.004,mg/L,,,,35.4
A5,Quality Control Sample-Trip Blank,2023-01-15,S1,,Zinc,Total,0.1,ug/L,,,,35.5
A6,Sample-Routine,2023-01-15,S2,,Lead,Dissolved,7,ug/L,,,,35.6
"""
EXPORTS = {
    "Water Quality Portal": (
        "ActivityIdentifier,ActivityTypeCode,ActivityStartDate,MonitoringLocationIdentifier,"
        "ResultDetectionConditionText,CharacteristicName,ResultSampleFractionText,ResultMeasureValue,"
        "ResultMeasure/MeasureUnitCode,MeasureQualifierCode,DetectionQuantitationLimitMeasure/MeasureValue,"
        f"DetectionQuantitationLimitMeasure/MeasureUnitCode,Latitude\n{PORTAL}",
        ("ResultMeasureValue", "ActivityStartDate"),
        ("MonitoringLocationIdentifier", "CharacteristicName", "ResultSampleFractionText"),
    ),
    "Water Quality Portal (WQX 3)": (
        "Activity_ActivityIdentifier,Activity_TypeCode,Activity_StartDate,Location_Identifier,"
        "Result_ResultDetectionCondition,Result_Characteristic,Result_SampleFraction,Result_Measure,"
        "Result_MeasureUnit,Result_MeasureQualifierCode,DetectionLimit_MeasureA,DetectionLimit_MeasureUnitA,"
        f"Location_Latitude\n{PORTAL}",
        ("Result_Measure", "Activity_StartDate"),
        ("Location_Identifier", "Result_Characteristic", "Result_SampleFraction"),
    ),
    "ESdat": (
        """\
Monitoring Round,Sample Code,Location Code,Sampled Date Time,Sample Type,Chem Name,Total or Filtered,Prefix,Result,\
Result Unit,Dilution
2020-01-01,S1,SW1,2020-01-15 10:00,Normal,Zinc,T,<,1,µg/L,1.5
2021-01-01,S2,SW1,2021-01-15 10:00,Normal,Zinc,T,<,2,µg/L,2.5
2022-01-01,S3,SW1,2022-01-15 10:00,Normal,Zinc,T,,3,ug/L,3.5
2023-01-01,S4,SW1,2023-01-15 10:00,Field_D,Zinc,T,,0.004,mg/L,1.5
2023-01-01,S5,SW1,2023-01-15 10:00,Rinsate,Zinc,T,,0.1,µg/L,2.5
2023-01-01,S6,SW2,2023-01-15 10:00,Normal,Lead,F,,7,µg/L,1.5
""",
        ("Result", "Sampled Date Time"),
        ("Location Code", "Chem Name", "Total or Filtered"),
    ),
    "EQuIS": (
        """\
SYS_SAMPLE_CODE,ANALYSIS_DATE,SYS_LOC_CODE,SAMPLE_DATE,SAMPLE_TYPE_CODE,CHEMICAL_NAME,FRACTION,RESULT_VALUE,\
RESULT_UNIT,DETECT_FLAG,METHOD_DETECTION_LIMIT,REPORTING_DETECTION_LIMIT,DETECTION_LIMIT_UNIT
a,2020-02-01,MW-1,2020-01-15,N,Zinc,T,,ug/l,N,0.2,1,ug/l
b,2021-02-01,MW-1,2021-01-15,N,Zinc,T,,ug/l,N,0.2,2,ug/l
c,2022-02-01,MW-1,2022-01-15,N,Zinc,T,3,ug/l,Y,0.2,2,ug/l
d,2023-02-01,MW-1,2023-01-15,FD,Zinc,T,0.004,mg/l,Y,0.2,2,ug/l
e,2023-02-01,MW-1,2023-01-15,EB,Zinc,T,0.1,ug/l,Y,0.2,2,ug/l
f,2023-02-01,MW-2,2023-01-15,N,Lead,D,7,ug/l,Y,0.2,2,ug/l
""",
        ("RESULT_VALUE", "SAMPLE_DATE"),
        ("SYS_LOC_CODE", "CHEMICAL_NAME", "FRACTION"),
    ),
    "USGS water quality": (
        """\
agency_cd,site_no,sample_dt,medium_cd,parm_cd,remark_cd,result_va,rpt_lev_va
USGS,01594440,2020-01-15,WS,01090,<,1,1
USGS,01594440,2021-01-15,WS,01090,U,,2
USGS,01594440,2022-01-15,WS,01090,E,3,2
USGS,01594440,2023-01-15,WS,01090,,4,2
USGS,01594440,2023-01-15,OAQ,01090,,0.1,2
USGS,01594500,2023-01-15,WS,01049,,7,2
""",
        ("result_va", "sample_dt"),
        ("site_no", "medium_cd", "parm_cd"),
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_needs_no_choosing(name):
    text, (values, time), series = EXPORTS[name]
    understanding = understand(table := table_of(text))
    assert understanding.export.name == name
    assert ([column.name for column in understanding.values], understanding.time.name) == ([values], time)
    assert likely_series(table, Request("mann-kendall", {"y": (values,), "time": (time,)})) == series


@pytest.mark.parametrize("name", EXPORTS)
def test_its_limits_units_and_blanks_are_read(name):
    text, (values, _), series = EXPORTS[name]
    outcomes = run(text, f"nondetect-summary --x '{values}' --in-unit ug/L --by '{series[0]}'")
    (sample,) = outcomes.series[0].outcome.result.data.samples
    assert (sample.values.tolist(), sample.marks.tolist()) == ([1, 2, 3, 4], [-1, -1, 0, 0])
    assert [rows.tolist() for rows in outcomes.series[0].ledger.left_out.values()] == [[6]]


def test_the_sites_of_an_export_are_not_pooled_through_time_unwarned():
    text, (values, time), series = EXPORTS["Water Quality Portal"]
    warnings = run(text, f"mann-kendall --y {values} --time {time}").warnings
    assert [check.fix.request["by"] for check in warnings if check.fix and "by" in check.fix.request] == [series]


def test_two_of_its_headings_make_no_export():
    assert understand(table_of("Result,Chem Name\n1,Zinc\n2,Zinc\n")).export is None
