"""`python -m excel_addin`: the add-in commands, for the ribbon and the Windows installer."""

import sys

from excel_addin.starting import start

sys.exit(start("excel_addin.command"))
