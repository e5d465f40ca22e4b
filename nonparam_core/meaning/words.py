"""The words that we know in headings and labels. They are the only ones: behind them stand the `signs`.

Each pattern is matched against a text as `plain_words` gives it.
"""

import re
from functools import lru_cache


@lru_cache(maxsize=65_536)
def plain_words(text: str) -> str:
    """In small letters, with one space between its words: "SampleDate" and "sample_date" are "sample date"."""
    return " ".join(re.findall(r"[^\W_]+|#", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))).casefold()


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^ ])(?:{words})(?![^ ])")


# In headings.

DATE = _any_of(r"\w*dates?|dt|\w*datum|datetime|timestamp|sampled|collected|fecha|dato|päivämäärä|probenahme")
TIME = _any_of(
    "years?|yr|wy|time ?points?|time|days?|weeks?|months?|quarter|hours?|minutes?|yyyy.*"
    "|jaar|maand|dag|jahr|monat|woche|tag|zeit|année|mois|semaine|jour|año|ano|mes|semana|día|dia|anno|mese|giorno"
)
CLOCK = _any_of("time|tm|hhmm|tijd|uhrzeit|heure|hora")
SUBJECT = _any_of(
    "subjects?|subj|patients?|participants?|persons?|volunteers?|animals?|mouse|rat|donor|pupil|student|pid|specimen"
    "|individual|respondent|proband|versuchsperson|tier|proefpersoon|patiënt|sujet|sujeto|paciente|paziente"
)
NAMING = re.compile(r".*(?<![^ ])(?:id|no|nr|num|code)|id .*|#|row|index|serial|sample|judge|stn|name")
DOSE = _any_of("doses?|dosis|concentration|conc")
TREATMENT = _any_of(
    r"groups?|treat\w*|trt|dose|diet|genot[iy]p[eo]?|gruppe|groep|groupe|grupo|gruppo|behandlung|behandeling"
    "|traitement|trat|tratamiento|tratamento|trattamento"
)
"""What an experiment sets out to compare."""
GROUPING = _any_of(
    f"{TREATMENT.pattern}|batch|lot|site|station|well|location|class|level|type|stage|sex|gender|visit|method"
    "|block|bloco|bloque|blocco|repeat|rep|replicate|season|experiment|dataset"
)
SITE = re.compile(
    r"(?:(?:monitoring|sampling|sample|samp) )?(?:sites?|stations?|stn|wells?|locations?|loc|bore(?:hole)?|piezometer"
    r"|(?<= )point|river|lake|meetpunt|locatie|peilbuis|messstelle|brunnen|estación|estação|stazione|stasjon|pozo|poço)"
    r"(?: ?(?:id|no|nr|number|code|name|naam|label))?"
)
REPLICATE = _any_of("rep|repeat|replicate|duplicate|dup|run|aliquot|injection")
SUBSTANCE = _any_of(
    "constituents?|analytes?|parameters?|param|substances?|determinands?|compounds?|chemicals?|chem name"
    "|characteristic|contaminants?|pollutants?|variable|outcome|assay"
    "|stof|stoff|messgröße|kenngröße|paramètre|parámetro|parâmetro|parametro|analito"
)
FORM = _any_of(r"fractions?|\w*fraktion|fractie|fracción|fração|speciation|basis|hoedanigheid|total or \w+")
"""Which part or form of a substance was measured: total or dissolved, as N or as NO3, wet or dry weight."""
RESULT = re.compile(
    r"(?:(?:report(?:ed)?|final|numeric|lab|test|analysis) )?(?:results?|res|values?|concentration|conc|measurement"
    r"|reading|waarde|wert|messwert|meetwaarde|ergebnis|résultat|valeur|resultado|valor|risultato|valore)"
    r"(?: (?:measure|value|numeric|va))*"
)
UNIT = _any_of(r"units?|uom|eenheid|\w*einheit|unité|unidad|unidade|unità|enhet")
QUALIFIER = _any_of(
    r"qual|qualifiers?|flags?|remarks?|rmk|cd|q|condition|prefix|operator|sign|symbol|censor\w*|cens?"
    "|detect|detected|detection|non ?detects?|nd|limietsymbool|vorzeichen"
)
CENSORED = _any_of(r"cens?|censor\w*|nd|non ?detects?|not detected")
DETECTED = _any_of("detect|detected")
_ANALYTICAL = r"dl|rl|mdl|mrl|pql|lod|loq|lor|eql|\w*(?:nachweis|bestimmungs|rapportage|detectie)gren(?:ze|s)"
DETECTION_LIMIT = _any_of(
    rf"{_ANALYTICAL}|(?:detect|report|quanti)\w* limit|l[ií]mite? (?:of|de) (?:d[eé]te|[qc]uanti)\w*"
)
LIMIT = _any_of(rf"limit|{DETECTION_LIMIT.pattern}")
STANDARD = _any_of(r"spec\w*|permit\w*|legal|regulatory|action|guideline|standard|control|discharge|max\w*|upper")
"""A limit that must not be exceeded, which is no limit of detection."""
REMARKS = _any_of("notes?|footnotes?|remarks?|comments?|flags?|cd|bemerkung(?:en)?|opmerking(?:en)?|commentaires?")
COUNTS = _any_of(r"counts?|freq\w*|times|number of|aantal|anzahl")
SAMPLE_TYPE = _any_of(
    r"(?:sample|samp|activity) (?:type|kind|class)|qc|qa|qaqc|probenart|probentyp|monstertype|monstersoort"
)

IDENTIFYING = re.compile(
    rf".*(?:{SAMPLE_TYPE.pattern}).*"
    r"|(?:.* )?(?:sample|activity|field|proben|monster) ?(?:code|id|identifier|no|nr|number|nummer)"
    r"|sample|lab|laboratory|labor|laboratorium|(?:.* )?lab(?:oratory)? (?:name|code|id)(?: code)?"
)
"""What tells one analysis of a sample from another: the sample's code, its type, and the laboratory."""
PLACE = _any_of("sites?|stations?|wells?|locations?|points?|bore|borehole|depth|messstelle|peilbuis|meetpunt")
UPPER_STANDARD = _any_of(
    r"upper|max\w*|high|standards?|limits?|mcls?|usl|criteri\w*|guidelines?|thresholds?|grenzwerte?|norm\w*|specs?"
)
LOWER_STANDARD = _any_of(r"lower|min|minimum|low|lsl|ondergrens|untergrenze")

# In labels.

_BLANK = r"blanks?|blanco|blanc|branco|bianco|blindprobe|blindwert"
_SPIKE = r"spikes?|spiked"
CONTROLS = {
    "field blanks": re.compile(rf"(?:field|feld|veld) ?(?:{_BLANK})|(?:{_BLANK}) de (?:campo|terrain)"),
    "blanks of the laboratory or its equipment": re.compile(
        rf"(?:trip|travel|transport|equipment|rinsate|rinse|method|lab|laboratory|reagent|filter) ?(?:{_BLANK})|rinsate"
    ),
    "spiked samples": re.compile(rf"(?:matrix|field|lab|laboratory|trip|blank) (?:{_SPIKE})(?: dup\w*)?"),
}
"""Samples that check the work and measure nothing at the site, by what the ledger calls them."""
CONTROLS_AS_TYPE = {
    "blank samples": re.compile(rf"(?:.* )?(?:{_BLANK})"),
    "spiked samples": re.compile(rf"(?:.* )?(?:{_SPIKE})"),
    "reference samples": re.compile(r"(?:.* )?(?:reference|lab(?:oratory)? control) (?:sample|material)"),
}
"""Under a heading such as Sample type, less is enough. Elsewhere Blank and Spike may be names."""
DUPLICATE = _any_of(r"dup|dups|duplicates?|replicates?|split|interlab|fd|lr|(?:field|lab) d|duplo|doppelprobe")
ABOUT_A_CONTROL = _any_of("in|of|with|than|by|no|not|without|after|before")
"""A remark such as "found in field blank" belongs to a real sample."""
FORMS = _any_of(
    r"total|dissolved|(?:un)?filtered|gesamt|gelöst|totaal|opgelost|dissous|disuelto|as \w+|(?:dry|wet) weight"
)
NO_SAMPLE = _any_of(
    r"dry|lost|missing|broken|frozen|ice|dead|died|refused|skipped|not (?:sampled|analy[sz]ed|measured|done|taken)"
    r"|no (?:sample|flow|access|data)|ns|nm|na|trocken|droog|sec|seco"
)
"""Why a value is lacking, where that is plainly no non-detect."""
BELOW_MARKS = re.compile(r"<=?|≤|lt|less than|u[a-z*]?|[bj]u|present below .*|below .*(?:limit|level|range)")
ABOVE_MARKS = re.compile(r">=?|≥|gt|greater than|(?:present )?above .*(?:limit|range)")
ABOVE_EITHER_LIMIT = re.compile(r"(?:present )?above (?:the )?(?:quanti|detect|report)\w* limit")
"""Meant for values beyond the upper limit. Some laboratories write it beside each value above the lower one."""
YES, NO = ("y", "yes", "true", "t", "1", "1.0"), ("n", "no", "false", "f", "0", "0.0")
