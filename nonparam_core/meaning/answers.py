"""The usual scales of worded answers, and which of them the columns of a table are on."""

import re
from collections.abc import Collection, Mapping

from nonparam_core.cells.table import plain_heading

_NEITHER = "neutral|undecided|neither agree nor disagree|neither disagree nor agree|neither|unsure|not sure|uncertain"
_UTTERLY = ("strongly {0}", "{0} strongly", "completely {0}", "totally {0}")
_A_LITTLE = ("somewhat {0}", "slightly {0}", "{0} somewhat", "{0} slightly", "tend to {0}")


def _forms(patterns: tuple[str, ...], word: str) -> str:
    return "|".join(pattern.format(word) for pattern in patterns)


def _both_ways(no: str, middle: str, yes: str, utterly: tuple[str, ...] = ("very {0}", "extremely {0}")) -> list[str]:
    """Five points with either kind of mild answer, and seven with both."""
    steps = [utterly, ("{0}",)], [utterly, _A_LITTLE], [utterly, ("{0}",), _A_LITTLE]
    return [
        ",".join([*(_forms(step, no) for step in own), middle, *(_forms(step, yes) for step in own[::-1])])
        for own in steps
    ]


SCALES = (
    *_both_ways("disagree", _NEITHER, "agree", _UTTERLY),
    *_both_ways("dissatisfied", "neutral|neither satisfied nor dissatisfied|neither", "satisfied"),
    *_both_ways("unsatisfied", "neutral|neither", "satisfied"),
    *_both_ways("unlikely", "neutral|neither likely nor unlikely|neither", "likely"),
    *_both_ways("unimportant", "neutral|neither important nor unimportant|neither", "important"),
    *_both_ways("difficult", "neutral|neither easy nor difficult|neither", "easy"),
    *_both_ways("unhappy", "neutral|neither happy nor unhappy|neither", "happy"),
    "much worse,worse|somewhat worse,the same|same|about the same|no change|unchanged,"
    "better|somewhat better,much better",
    "never,rarely|seldom,sometimes|occasionally,often|frequently,always|very often",
    "never,rarely|seldom,sometimes|occasionally,usually|most of the time,always",
    "never,rarely|seldom,sometimes|occasionally,often|frequently,very often|usually|most of the time,always",
    "not at all,slightly|a little|a little bit,moderately|somewhat,very|quite a bit,extremely|very much",
    "not at all important|not important,slightly important,moderately important,very important,extremely important",
    "not at all important|not important,slightly important,moderately important,important,very important",
    "very poor|very bad,poor|bad,fair|average|acceptable|neutral,good,very good|excellent",
    "poor|bad,fair|average,good,very good,excellent",
    "very poor|very bad,poor|bad,fair|average,good,very good,excellent",
    "low,medium|moderate,high",
    "very low,low,medium|moderate|average,high,very high",
    "none|absent,mild|slight,moderate,severe",
    "none|absent,mild|slight,moderate,severe,very severe",
    "stimme überhaupt nicht zu|stimme gar nicht zu,stimme nicht zu|stimme eher nicht zu,weder noch|teils teils|"
    "teils/teils|neutral,stimme zu|stimme eher zu,stimme voll und ganz zu|stimme voll zu|stimme völlig zu",
    "trifft nicht zu|trifft gar nicht zu,trifft eher nicht zu,teils teils|teils/teils|weder noch|neutral,"
    "trifft eher zu,trifft zu|trifft voll zu",
    "nie,selten,manchmal|gelegentlich,oft|häufig,immer|sehr oft",
    "helemaal oneens|helemaal mee oneens|zeer oneens|zeer mee oneens,oneens|mee oneens,neutraal,eens|mee eens,"
    "helemaal eens|helemaal mee eens|zeer eens|zeer mee eens",
    "nooit,zelden,soms,vaak,altijd",
    "pas du tout d'accord,pas d'accord|plutôt pas d'accord,neutre|ni d'accord ni pas d'accord,"
    "d'accord|plutôt d'accord,tout à fait d'accord",
    "jamais,rarement,parfois,souvent,toujours",
    "totalmente en desacuerdo|muy en desacuerdo,en desacuerdo,neutral|ni de acuerdo ni en desacuerdo,de acuerdo,"
    "totalmente de acuerdo|muy de acuerdo",
    "nunca,casi nunca|rara vez,a veces,casi siempre|a menudo,siempre",
    "discordo totalmente|discordo fortemente,discordo|discordo parcialmente,neutro|indiferente|"
    "nem concordo nem discordo|não concordo nem discordo,concordo|concordo parcialmente,"
    "concordo totalmente|concordo fortemente",
    "nunca,raramente,às vezes,frequentemente|muitas vezes,sempre",
    "per niente|per nulla,poco,neutro,abbastanza,molto,moltissimo",
    "mai,raramente,a volte|qualche volta,spesso,sempre",
    "zdecydowanie się nie zgadzam,nie zgadzam się,raczej się nie zgadzam,nie mam zdania|trudno powiedzieć|"
    "trochę tak trochę nie,raczej się zgadzam,zgadzam się,zdecydowanie się zgadzam",
    "nigdy,bardzo rzadko,rzadko,czasami,często,bardzo często,zawsze",
)
"""Each from lowest to highest, the likelier first. Words that are separated by a bar share a place."""

_PLACES = [{word: at for at, words in enumerate(scale.split(",")) for word in words.split("|")} for scale in SCALES]
_NO_ANSWERS = (
    "don't know,do not know,i don't know,not applicable,does not apply,no opinion,no answer,prefer not to say,"
    "prefer not to answer,weiss nicht,keine angabe,weet niet,geen mening,ne sais pas,sans opinion,no sé"
)
_NUMBERED = re.compile(r"\(?(\d{1,2})\)?(?:\s*[-–=.:)]?\s*\(?([^\d()]+)\)?)?|([^\d()]+?)\s*[-–=:(]\s*(\d{1,2})\)?")


def _key(label: str) -> str:
    return plain_heading(label).replace("’", "'").replace(",", "").replace("_", " ")


def is_no_answer(label: str) -> bool:
    """Such as "Don't know", which has no place on any scale."""
    return _key(label) in _NO_ANSWERS.split(",")


def _number_of(label: str) -> int | None:
    """Of a label such as "1 - Strongly disagree" or "Agree (4)", or of a bare number among those."""
    found = _NUMBERED.fullmatch(_key(label))
    words = found and (found[2] or found[3] or "").strip()
    return int(found[1] or found[4]) if found and (not words or any(words in one for one in _PLACES)) else None


def _placed(labels: Collection[str], places: Mapping[str, int]) -> dict[int, str] | None:
    """The labels by their places, if each has one of its own."""
    found = {places[_key(label)]: label for label in labels if _key(label) in places}
    return found if len(found) == len(set(map(_key, labels))) else None


def _numbered(columns: Mapping[str, Collection[str]]) -> dict[str, tuple[str, ...]]:
    placed = {
        name: own
        for name, labels in columns.items()
        if not all(label.strip().isdigit() for label in labels)
        and (own := _placed(labels, {_key(one): at for one in labels if (at := _number_of(one)) is not None}))
    }
    seen = [at for own in placed.values() for at in own]
    span = range(min([1, *seen]), max(seen, default=0) + 1)
    return _whole_scales(placed, {at: str(at) for at in span})


def _whole_scales(placed: Mapping[str, dict[int, str]], plain: dict[int, str]) -> dict[str, tuple[str, ...]]:
    """An answer that a column lacks is spelled as in another column, or else plainly."""
    spelled = plain | {at: label for own in placed.values() for at, label in own.items()}
    return {name: tuple((spelled | own).values()) for name, own in placed.items()}


def usual_scales(columns: Mapping[str, Collection[str]]) -> dict[str, tuple[str, ...]]:
    """From the labels of each column: the whole scale of those that are on a usual one, whichever answers occur.

    The scale that suits most columns is handed out first, so that items with few answers join their neighbours.
    """
    left = {name: [one for one in labels if not is_no_answer(one)] for name, labels in columns.items()}
    found = _numbered(left)
    while True:
        fits = [
            {name: own for name, labels in left.items() if name not in found and (own := _placed(labels, places))}
            for places in _PLACES
        ]
        best = max(range(len(SCALES)), key=lambda at: len(fits[at]))
        if not fits[best]:
            return found
        plain = [words.split("|")[0].capitalize() for words in SCALES[best].split(",")]
        found |= _whole_scales(fits[best], dict(enumerate(plain)))
