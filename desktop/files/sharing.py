"""Opening a file that another program has open."""

import ctypes
import os
import sys
from pathlib import Path
from typing import BinaryIO

_READ, _SHARE_ALL, _EXISTING, _NO_HANDLE = 0x80000000, 0x7, 3, -1


def open_beside_others(path: Path) -> BinaryIO:
    """For reading. Excel holds a workbook on OneDrive with the right to delete it, and then `open` is refused."""
    if sys.platform == "win32":
        import msvcrt

        create = ctypes.WinDLL("kernel32").CreateFileW
        create.restype = ctypes.c_ssize_t
        handle = create(os.fspath(path), ctypes.c_uint32(_READ), _SHARE_ALL, None, _EXISTING, 0, None)
        if handle != _NO_HANDLE:
            return os.fdopen(msvcrt.open_osfhandle(handle, os.O_RDONLY), "rb")
    return path.open("rb")
