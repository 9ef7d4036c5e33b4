"""What the tests of the command line share."""

import csv
import io
import os
import pathlib
import signal
import subprocess
import tempfile
import time
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
DATA = ROOT / "tests" / "data"
PROGRAM = os.path.abspath(os.environ.get("CBSEARCH", ROOT / "build" / "cbsearch"))
HAS_MPI = os.environ.get("CBSEARCH_HAS_MPI", "1") == "1"

# A shell's background job starts with SIGINT ignored, which would keep the tests of Ctrl-C waiting.
signal.signal(signal.SIGINT, signal.default_int_handler)

# Every rank is on this machine, and all traffic stays on loopback.
MPIRUN = ["mpirun", "--oversubscribe", "--host", "localhost", "--mca", "btl", "self,vader",
          "--mca", "oob_tcp_if_include", "lo", "--mca", "pml", "ob1"]
if os.geteuid() == 0:
    MPIRUN.append("--allow-run-as-root")
MPIRUN = os.environ.get("CBSEARCH_MPIRUN", "").split() or MPIRUN


def command(arguments, ranks=None):
    words = arguments.split() if isinstance(arguments, str) else [str(word) for word in arguments]
    return ([*MPIRUN, "-np", str(ranks)] if ranks else []) + [PROGRAM, *words]


def rows(text):
    return list(csv.DictReader(line for line in io.StringIO(text) if not line.startswith("#")))


def children(pid):
    tasks = pathlib.Path(f"/proc/{pid}/task").glob("*/children")
    try:
        return [int(child) for task in tasks for child in task.read_text().split()]
    except OSError:  # it has just ended
        return []


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("the condition never held")
        time.sleep(0.01)


class Case(unittest.TestCase):
    """Each test runs in an empty folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, ROOT)
        os.chdir(folder.name)
        self.folder = pathlib.Path(folder.name)

    def run_program(self, arguments, status=0, ranks=None, **options):
        options.setdefault("text", True)
        done = subprocess.run(command(arguments, ranks), capture_output=True, timeout=600, **options)
        self.assertEqual(done.returncode, status, f"{arguments}: {done.stderr}")
        return done

    def output(self, arguments, **options):
        return self.run_program(arguments, **options).stdout

    def warnings(self, arguments):
        return "\n".join(line for line in self.run_program(arguments).stderr.splitlines() if "warning" in line)

    def start(self, arguments, ranks=None):
        process = subprocess.Popen(command(arguments, ranks), stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE, text=True)
        self.addCleanup(process.communicate)
        self.addCleanup(process.terminate)
        return process

    def assert_refused(self, arguments, words, status=2, **options):
        done = self.run_program(arguments, status, **options)
        self.assertEqual(done.stdout, "")
        self.assertEqual(len(done.stderr.splitlines()), 1, done.stderr)
        self.assertIn(words, done.stderr)

    def external(self, *words, **options):
        done = subprocess.run(words, capture_output=True, text=True, timeout=600, **options)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout
