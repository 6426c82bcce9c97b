"""Speed, measured side by side with a plain way of doing the same. Run from the project root."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
