"""The exports that we know by their headings, and what their columns mean. A new one is a new entry, and no code."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace


@dataclass(frozen=True, kw_only=True)
class Export:
    """Headings are compared by their letters and digits alone. "A|B" is the first of the two that the table has.

    It is recognised when the table has its values, its time, and all of `known_by`. The rest may be absent.
    """

    name: str
    known_by: tuple[str, ...]
    values: str
    time: str
    series: tuple[str, ...]
    """The labels that one series shares."""
    finer: tuple[str, ...] = ()
    """Codes that name a series too, but are needed only where they part one: nitrate as N and as NO3."""
    units: str = ""
    qualifiers: tuple[str, ...] = ()
    limits: str = ""
    limit_units: str = ""
    sample_type: str = ""
    controls: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By heading: the codes of rows that are no samples of the site, under what the ledger calls them."""


_FIELD, _LABORATORY, _SPIKED = "field blanks", "blanks of the laboratory or its equipment", "spiked samples"
_EQUIS = Export(
    name="EQuIS",
    known_by=("chemical_name", "detect_flag"),
    values="report_result_value",
    time="sample_date",
    series=("sys_loc_code|loc_name", "chemical_name", "fraction|total_or_dissolved", "matrix_code"),
    units="report_result_unit",
    qualifiers=("detect_flag",),
    limits="report_result_limit",
    sample_type="sample_type_code",
    controls={
        "sample_type_code": {_FIELD: "FB AB", _LABORATORY: "TB EB RB LB MB", _SPIKED: "MS MSD SD BS BSD BD LCS LCSD"},
        "result_type_code": {"surrogates or internal standards": "SUR SURR IS", _SPIKED: "SC"},
        "reportable_result": {"marked as not reportable": "No N"},
    },
)
EXPORTS = (
    Export(
        name="Water Quality Portal",
        known_by=("CharacteristicName",),
        values="ResultMeasureValue",
        time="ActivityStartDate",
        series=(
            "MonitoringLocationIdentifier",
            "CharacteristicName",
            "ResultSampleFractionText",
            "MethodSpeciationName|MethodSpecificationName",
        ),
        finer=("USGSPCode",),
        units="ResultMeasure/MeasureUnitCode",
        qualifiers=("ResultDetectionConditionText", "MeasureQualifierCode"),
        limits="DetectionQuantitationLimitMeasure/MeasureValue",
        limit_units="DetectionQuantitationLimitMeasure/MeasureUnitCode",
        sample_type="ActivityTypeCode",
    ),
    Export(
        name="Water Quality Portal (WQX 3)",
        known_by=("Result_Characteristic",),
        values="Result_Measure",
        time="Activity_StartDate",
        series=("Location_Identifier", "Result_Characteristic", "Result_SampleFraction", "Result_MethodSpeciation"),
        finer=("USGSpcode",),
        units="Result_MeasureUnit",
        qualifiers=("Result_ResultDetectionCondition", "Result_MeasureQualifierCode"),
        limits="DetectionLimit_MeasureA",
        limit_units="DetectionLimit_MeasureUnitA",
        sample_type="Activity_TypeCode",
    ),
    Export(
        name="ESdat",
        known_by=("Chem Name", "Prefix"),
        values="Result|Concentration",
        time="Sampled Date Time|Sampled Date",
        series=("Location Code|LocCode|Field ID", "Well|WellCode", "Chem Name", "Total or Filtered", "Matrix Type"),
        units="Result Unit|Output Unit",
        qualifiers=("Prefix",),
        limits="EQL",
        limit_units="EQL Units|Limit Units",
        sample_type="Sample Type",
        controls={
            "Sample Type": {
                _FIELD: "Field_B",
                _LABORATORY: "Trip_B Rinsate MB SB",
                _SPIKED: "Trip_S MS MS_D LCS LCS_D",
                "reference samples": "SRM CRM",
            },
            "Result Type": {"surrogates or internal standards": "SUR", _SPIKED: "SC"},
        },
    ),
    _EQUIS,
    replace(
        _EQUIS,
        values="result_numeric|result_value",
        units="result_unit",
        limits="reporting_detection_limit",
        limit_units="detection_limit_unit",
    ),
    Export(
        name="USGS water quality",
        known_by=("site_no", "parm_cd"),
        values="result_va",
        time="sample_dt",
        series=("site_no", "parm_cd", "medium_cd"),
        qualifiers=("remark_cd",),
        limits="rpt_lev_va",
        controls={"medium_cd": {"blank samples": "OAQ"}},
    ),
    Export(name="USGS peak flows", known_by=("site_no",), values="peak_va", time="peak_dt", series=("site_no",)),
    Export(
        name="USGS groundwater levels",
        known_by=("site_no",),
        values="lev_va",
        time="lev_dt",
        series=("site_no",),
    ),
    Export(
        name="USGS water data",
        known_by=("monitoring_location_id", "parameter_code"),
        values="value",
        time="time",
        series=("monitoring_location_id", "parameter_code", "statistic_id"),
        units="unit_of_measure",
    ),
)


def _letters(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading).casefold()


def exports_in(headings: Sequence[str]) -> list[Export]:
    """Those that a table with these headings is, each in the table's own headings and without what it lacks."""
    own = {_letters(heading): heading for heading in reversed(headings)}

    def find(wanted: str) -> str:
        return next((own[key] for key in map(_letters, wanted.split("|")) if key and key in own), "")

    return [
        replace(
            export,
            values=find(export.values),
            time=find(export.time),
            series=tuple(filter(None, map(find, export.series))),
            finer=tuple(filter(None, map(find, export.finer))),
            units=find(export.units),
            qualifiers=tuple(filter(None, map(find, export.qualifiers))),
            limits=find(export.limits),
            limit_units=find(export.limit_units),
            sample_type=find(export.sample_type),
            controls={find(heading): codes for heading, codes in export.controls.items() if find(heading)},
        )
        for export in EXPORTS
        if all(map(find, (export.values, export.time, *export.known_by)))
    ]
