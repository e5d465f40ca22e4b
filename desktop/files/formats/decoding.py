"""From bytes to text."""

import codecs
import re

from desktop.files.formats.alphabets import latin_code_page
from nonparam_core.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874"]
_CODE_PAGES += ["cp932", "gbk", "cp949", "cp950", "cp850", "mac_roman"]
# Western text has its accents one or two at a time, and no symbols inside its words.
_SYMBOL_IN_WORD = re.compile(r"[a-z][¡-¬¯±¶¸-¿ˆ‡†‰ƒ„Ÿ][a-z]|[a-ln-z]³[a-z]|\ufffd")
_NOT_WESTERN = re.compile(rf"[^\x00-\x7f\xa0]{{4}}|[a-z][ŠŽ]|{_SYMBOL_IN_WORD.pattern}")
_STRAY = re.compile("[\udc80-\udcff]")
_PADDING_OR_COLOUR = re.compile(r'(?<!\x00)\x00+(?=[,;|"\t\r\n])|\x1b\[[0-9;]*m')
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b]")


def decode(data: bytes, name: str, encoding: str | None) -> tuple[str, str, list[str]]:
    """The text, its encoding, and a note if that had to be guessed."""
    notes = []
    encoding = encoding or _marked(data)
    if encoding is None and (mended := _mended_utf8(data)):
        data, encoding = mended, "utf-8"
        notes.append("The file is UTF-8 but for some bytes, which were read as cp1252; check its accents and units.")
    if encoding is None:
        encoding = _guessed(data)
        notes.append(f"The file does not state its encoding, and was read as {encoding}; check its accents and units.")
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f'There is no encoding "{encoding}". Usual ones are utf-8, utf-16 and cp1252.') from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"Line {line} of {name} is not {encoding} text: it is damaged, or in another encoding."
        ) from None
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")  # joined files repeat the mark; old programs pad the end
    if len(_CONTROL.findall(text, 0, 8000)) > max(2, min(len(text), 8000) // 50):
        raise InputError(
            f"{name} is neither a workbook nor text. Save it as .xlsx or .csv in the program that made it."
        )
    if "\x00" in text or "\x1b" in text:  # unseen, they would make two groups of one label
        text = _PADDING_OR_COLOUR.sub("", text)
    return text, encoding, notes


def _marked(data: bytes) -> str | None:
    """The encoding, where the bytes leave no doubt."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data.rstrip(b"\x00")[:4000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 5 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _mended_utf8(data: bytes) -> bytes | None:
    """For a file that two programs have written to. Other encodings seldom form UTF-8 by chance."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(data) - len(text.encode("utf-8", "ignore"))
    if len(text) - len(text.encode("ascii", "ignore")) < 3 * strays:
        return None
    return _STRAY.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), text).encode()


def _guessed(data: bytes) -> str:
    telling = b"\n".join([line for line in data[:20_000_000].splitlines() if not line.isascii()][:500])
    if page := latin_code_page(telling):
        return page
    if not _NOT_WESTERN.search(telling.decode("cp1252", "replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    # On a few labels the library guesses better among the code pages that put no symbol inside a word.
    likely = [page for page in _CODE_PAGES if not _SYMBOL_IN_WORD.search(telling.decode(page, "replace"))]
    best = from_bytes(telling, cp_isolation=likely or _CODE_PAGES).best()
    return best.encoding if best else next(iter(likely), "latin-1")
