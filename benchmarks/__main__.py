"""Every figure in the docs, on one core: python -m benchmarks [NAME ...]"""

import os
import subprocess
import sys

NAMES = (
    "reach peers scale series rounds limits comparisons experiments sheets workbook files charts app approximations "
    "coverage lots corners checks reports"
)

for name in sys.argv[1:] or NAMES.split():
    print(f"\n## {name}\n", flush=True)
    subprocess.run(
        [sys.executable, "-m", f"benchmarks.{name}"], env=os.environ | {"OPENBLAS_NUM_THREADS": "1"}, check=True
    )
