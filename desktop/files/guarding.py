"""Text that must stay text when a spreadsheet opens a CSV file, or takes cells from the clipboard."""

import re

_SIGNED_NUMBER = re.compile(r"[+-] ?(\d+([.,]\d+)*\.?|[.,]\d+)([eE][+-]?\d+)? ?%?")
_GOES_ON_COMPUTING = re.compile(r"\s*[-+*/^&<>=%:]+\s*\S")
_STARTS_A_FORMULA = re.compile(r"""=\s*\S|[-+@][-+@\s]*[\w("'${\[#\\.]""")
_CALLS = re.compile(r"\w\(|\|.*!")


def could_compute(text: str) -> bool:
    """=2+3, -A1 and @SUM(A1) could. +/+, -5 and -20 °C cannot, and scripts rely on getting them as they are."""
    text = text.lstrip()
    if not text.startswith(("=", "+", "-", "@")):
        return False
    if _CALLS.search(text):
        return True
    if number := _SIGNED_NUMBER.match(text):
        return bool(_GOES_ON_COMPUTING.match(text, number.end()))
    return bool(_STARTS_A_FORMULA.match(text))


def guarded(text: str) -> str:
    """With the apostrophe that marks text, where it is needed."""
    return f"'{text}" if could_compute(text) else text
