"""The parser of flags. It raises our own error, where Python's would end the program."""

import argparse
import re
from typing import Any, NoReturn

from nonparam_core.errors import InputError


class Parser(argparse.ArgumentParser):
    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.allow_abbrev = False  # an abbreviation that works today would break when a flag is added
        self._negative_number_matcher = re.compile(r"-[.,]?\d")  # -1e3 and -99,9 are values, as -999 is

    def error(self, message: str) -> NoReturn:
        raise InputError(f'{message[0].upper()}{message[1:]}. See "{self.prog} --help".')
