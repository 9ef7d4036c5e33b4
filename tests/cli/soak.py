#!/usr/bin/env python3
"""Kills searches at random moments, and checks that each still ends in the undisturbed table.

Usage: soak.py [KILLS [SEED]]. A kill hits the lone program, or one rank of a job of two or three.
"""

import collections
import contextlib
import itertools
import os
import pathlib
import random
import signal
import subprocess
import sys
import tempfile

from harness import children, command

SEARCHES = ["halton -s 300 -n 1000", "lattice -s 12 -n 8191", "faure -s 60 -n 2000 --criterion mean",
            "halton -s 100 -n 1000,4000 --criterion gain --passes 2", "lattice -s 200 -n 2^18 --criterion p-alpha"]


def is_running(pid):
    with contextlib.suppress(OSError):
        return pathlib.Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return False


def rest_of_log(job, ranks):
    """Open MPI 4.1's mpirun now and then deadlocks in its own clean-up, after all ranks have gone. No rank may hang."""
    for _ in range(20):
        try:
            return job.communicate(timeout=6)[1]
        except subprocess.TimeoutExpired:
            if ranks and not any(map(is_running, children(job.pid))):
                job.kill()
    job.terminate()
    sys.exit(f"{job.args} hangs")


def run_once(arguments, dice):
    """Returns what was killed, or None if the search ended first."""
    ranks = dice.choice([None, 2, 3])
    job = subprocess.Popen(command(arguments, ranks), stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    # One kill in five may come during start-up; the rest come once the search has announced itself.
    log = job.stderr.readline() if dice.random() < 0.8 else ""
    victim = None
    try:
        job.wait(dice.uniform(0, 0.25))
    except subprocess.TimeoutExpired:
        targets = children(job.pid) if ranks else [job.pid]
        with contextlib.suppress(ProcessLookupError, IndexError):
            os.kill(dice.choice(targets), signal.SIGKILL)
            victim = "rank" if ranks else "program"
    log += rest_of_log(job, ranks)
    # When a rank dies, mpirun stops the others by SIGTERM. Any other message is a fault.
    if "cbsearch:" in log.replace("cbsearch: stopped by SIGTERM", "") or (job.returncode != 0 and not victim):
        sys.exit(f"{arguments} failed:\n{log}")
    return victim if job.returncode != 0 else None


def main(wanted=200, seed=1):
    dice = random.Random(seed)
    kills = collections.Counter()
    tables = {}
    for runs, search in enumerate(itertools.cycle(SEARCHES), 1):
        if search not in tables:
            tables[search] = subprocess.check_output(command(f"search {search} -q"))
        with tempfile.TemporaryDirectory() as folder:
            arguments = ["search", *search.split(), "--threads", 1, "--checkpoint", f"{folder}/run",
                         "--checkpoint-every", "2ms", "-o", f"{folder}/table.csv"]
            while kills.total() < wanted and (victim := run_once(arguments, dice)):
                kills[victim] += 1
            table = pathlib.Path(folder, "table.csv")
            if not table.exists():
                subprocess.check_call(command([*arguments, "-q"]))
            if table.read_bytes() != tables[search]:
                sys.exit(f"search {search} ended in another table")
        if kills.total() == wanted:
            print(f"{wanted} kills {dict(kills)}; all {runs} searches ended in the undisturbed table")
            return


main(*map(int, sys.argv[1:]))
