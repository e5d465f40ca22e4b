"""What is known of the survey tools whose exports have more than one row of headings."""

import re
from collections.abc import Iterable
from typing import NamedTuple


class SurveyTool(NamedTuple):
    name: str
    headings: tuple[str, ...]
    """Those that give it away when they stand together, in lower case and without spaces or punctuation."""
    placeholders: tuple[str, ...] = ()
    """What it writes under a question that has no items. They name nothing."""
    code_opening: str = ""
    """How the cells of its last row of headings open, if that is meant for programs."""


TOOLS = (
    SurveyTool(
        "SurveyMonkey",
        ("respondentid", "collectorid"),
        placeholders=(
            *("response", "open-ended response", "antwort", "offene antwort", "beantwortung", "réponse"),
            *("réponse ouverte", "respuesta", "respuesta abierta", "risposta", "risposta aperta", "resposta"),
            *("resposta aberta", "antwoord", "open antwoord", "reactie", "svar", "vastaus", "válasz", "yanıt"),
            *("odpowiedź", "ответ", "回答"),
        ),
    ),
    SurveyTool("Qualtrics", ("startdate", "enddate", "responseid"), code_opening='{"ImportId"'),
    SurveyTool("Qualtrics, legacy format", ("responseid", "responseset"), code_opening="{'ImportId'"),
    SurveyTool("LimeSurvey", ("submitdate", "startlanguage")),
    SurveyTool("REDCap", ("recordid", "redcapeventname")),
    SurveyTool("REDCap, as a survey", ("recordid", "redcapsurveyidentifier")),
    SurveyTool("SoSci Survey", ("case", "questnnr")),
    SurveyTool("QuestionPro", ("responseid", "responsestatus")),
)
_PLACEHOLDERS = frozenset(word for tool in TOOLS for word in tool.placeholders)
_CODE_OPENINGS = tuple(tool.code_opening for tool in TOOLS if tool.code_opening)


def bare_heading(heading: str) -> str:
    """The same for "record_id" and "Record ID"."""
    return re.sub(r"[\W_]+", "", heading).casefold()


def tool_with(headings: Iterable[str]) -> SurveyTool | None:
    found = set(map(bare_heading, headings))
    return next((tool for tool in TOOLS if found.issuperset(tool.headings)), None)


def is_placeholder(text: str) -> bool:
    return text.casefold() in _PLACEHOLDERS


def is_import_code(text: str) -> bool:
    return text.startswith(_CODE_OPENINGS)
