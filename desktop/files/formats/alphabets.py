"""Which Latin code page makes words of a few labels. General detectors need more text than a table has."""

import re
import unicodedata

# The letters beyond a to z of each language that a code page serves. On equal evidence the earlier page wins.
_ALPHABETS = {
    "cp1252": ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíóúüñ", "áâãàçéêíóôõú", "àèéìòù", "æøåé",
               "åäöé", "áéíóúýþæöð", "äöõüšž", "àçèéíïòóúü"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ", "äöüß"),
    "cp1254": ("çğıi̇öşüâ",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
}  # fmt: skip
# Where a letter does not stand in any language of the page.
_MISPLACED = {
    "cp1252": re.compile(
        r"ñ(?![aeiouáéíóú])|^è.|è[aeiouáéí]|[ìù].|õ[^eaiu]$|gyõ|[iy]æ$|^[ðãõ][^ih]|ý(?:[aeiouz]|$|.*ý)|ø[ií]|[dtv]oø"
    ),
    "cp1250": re.compile(r"ń[aeiouáéíóú]|^[ąęńůěř]$"),
    "cp1254": re.compile(r"^ğ"),
    "cp1257": re.compile(r"^[ųū]$"),
}
_WORD = re.compile(rb"[A-Za-z\x80-\x9f\xa1-\xff]+")
_NO_WORD = re.compile(r"[a-z]*[°µ²][a-z]*[²³]?|(?:[kcdm]?m|ft|in)³|[£¥€§©®±×]?[a-z]?|n[ºo°]|.*[’‘“”«»–—…·™®¿¡].*", re.I)


def latin_code_page(data: bytes) -> str | None:
    """None if no page makes nearly all of the words those of one of its languages."""
    words = [word for word in set(_WORD.findall(data)) if not word.isascii()]
    words = [word for word in words if not _NO_WORD.fullmatch(word.decode("cp1252", "replace"))]
    if sum(not re.search(rb"[A-Za-z]", word) for word in words) > len(words) / 4:
        return None  # another script
    misfits = {page: sum(not _fits(word.decode(page, "replace"), page) for word in words) for page in _ALPHABETS}
    best = min(misfits, key=misfits.__getitem__)
    return best if words and misfits[best] <= len(words) / 10 and _decodes(data, best) else None


def _fits(word: str, page: str) -> bool:
    if re.search(r"[^\x00-\x7f]{4}", word) or not (word.isupper() or word[1:].islower() or len(word) == 1):
        return False
    word = unicodedata.normalize("NFC", word.lower())
    letters = {letter for letter in word if not letter.isascii()}
    return any(letters <= set(alphabet) for alphabet in _ALPHABETS[page]) and not _MISPLACED[page].search(word)


def _decodes(data: bytes, page: str) -> bool:
    return "\ufffd" not in data.decode(page, "replace")
