#!python
"""The wheel's `cbsearch` command.

The program lies in the package, where it finds its libraries however pip lays things out. The package is not imported,
since NumPy and SciPy take longer to load than most commands run.
"""

import importlib.util
import os
import signal
import sys


def main() -> None:
    # `pip install --target` puts this script in a folder beside the package, which may not be on the path.
    folders = [os.path.join(os.path.dirname(os.path.dirname(os.path.realpath(__file__))), "cbsearch")]
    if (package := importlib.util.find_spec("cbsearch")) is not None:
        folders += package.submodule_search_locations or []
    for program in (os.path.join(folder, "bin", "cbsearch") for folder in folders):
        if os.path.isfile(program) and os.path.isfile(os.path.join(os.path.dirname(program), "..", "_core.pyi")):
            signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and a program inherits that
            os.execv(program, ["cbsearch", *sys.argv[1:]])
    sys.exit(f"cbsearch: {sys.executable} does not find the package; install it again, or set PYTHONPATH")


main()
