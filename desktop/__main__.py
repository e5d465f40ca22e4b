"""`python -m desktop`, which is how shortcuts and Excel's ribbon start Nonparam."""

import sys

from excel_addin.starting import nonparam

sys.exit(nonparam())
