"""The package under test: from the build, or as installed if CBSEARCH_INSTALLED is set."""

import os
import pathlib
import sys

from harness import PROGRAM

if "CBSEARCH_INSTALLED" not in os.environ:
    sys.path.insert(0, str(pathlib.Path(PROGRAM).parent / "python"))
import cbsearch  # noqa: E402, F401
