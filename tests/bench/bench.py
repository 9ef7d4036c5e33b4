#!/usr/bin/env python3
"""Measures cbsearch against its targets. Every ratio is of two runs taken side by side.

Usage: bench.py [PART...], after tests/run. The parts are kernel, threads, scale, lattice, divided, bases, sobol, ranks,
scramble, cluster, growth, doubling, cliffs, polynomial and release.

SOBOL_BASELINE and SCRAMBLE_BASELINE may hold the command of another program that makes the search SOBOL_EXAMPLE or
SCRAMBLE_EXAMPLE, to be timed beside ours. CBSEARCH_RELEASE names an earlier release's program, and LATNET_BUILDER
that of LatNet Builder.
"""

import json
import os
import pathlib
import shlex
import subprocess
import sys
import tempfile
import time

sys.dont_write_bytecode = True
sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "cli"))
from harness import PROGRAM, ROOT, command, rows  # noqa: E402

PLAIN = pathlib.Path(PROGRAM).parent / "tests" / "cbsearch_plain_kernel"
SOBOL_EXAMPLE = ("search sobol -s 120 -n 2^8..2^14 --beam 2048 --extend sobol@10 --threads 1 -q "
                 "--profiles 0.25:0.001,0.5:0.01,0.35:0.5/j^2,0.5:0.3/j")
SCRAMBLE_EXAMPLE = (
    "search scramble --net sobol:gain -s 100 -n 2^7..2^14 --passes 4 --threads 1 -q --profiles "
    "analytic=6:0.3:dimensions=2,smooth=0.4:0.3:dimensions=2,analytic=6:0.2:dimensions=3,"
    "smooth=0.5:0.2:dimensions=4,analytic=3:0.1:dimensions=5,kinked=0.4:0.1:dimensions=6,"
    "normal=0.3:0.2:dimensions=6,analytic=1:0.03:dimensions=8,smooth=0.6:0.03:dimensions=12,"
    "analytic=1:0.003:dimensions=20,normal=0.3:0.03:dimensions=20,kinked=0.5:0.5/j^2,analytic=6:0.5/j^2,"
    "smooth=0.6:0.003:share=2,normal=0.3:0.3/j^1.5,analytic=1:0.0003:share=2,normal=0.3:0.003:share=2")
missed = []


class Run:
    def __init__(self, words):
        start = time.perf_counter()
        process = subprocess.Popen(words, stdout=subprocess.PIPE, text=True)
        self.output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        self.seconds = time.perf_counter() - start
        self.megabytes = usage.ru_maxrss * 1024 / 1e6
        process.returncode = status
        if status != 0:
            sys.exit(f"{words} failed")


def side_by_side(*commands, rounds=3):
    """The quickest run of each, taken in turns."""
    runs = [[Run(words) for words in commands] for _ in range(rounds)]
    return [min(own, key=lambda run: run.seconds) for own in zip(*runs)]


def report(name, figure, meets, target):
    print(f"{name:68} {figure:42} {'meets' if meets else 'MISSES'} {target}", flush=True)
    if not meets:
        missed.append(name)


def compare(name, slow, fast, least):
    ratio = slow.seconds / fast.seconds
    report(name, f"{slow.seconds:.3f} s / {fast.seconds:.3f} s = {ratio:.2f}", ratio >= least, f">= {least}")


def same(a, b):
    if a != b:
        sys.exit("two runs that should agree do not")


def kernel():
    for settings, least in (("family=halton preset=dong-lemieux", 10), ("family=halton dimensions=30 points=16000", 5),
                            ("family=lattice dimensions=12 points=8192", 5)):
        family, *flags = settings.replace("family=", "").split()
        plain, tuned = side_by_side([PLAIN, *settings.split()],
                                    command(["search", family, *("--" + flag for flag in flags), "--threads=1", "-q"]),
                                    rounds=3 if least == 10 else 1)
        same(plain.output.split(), [row["factor"] for row in rows(tuned.output)])
        compare(f"plain / tuned: {settings}", plain, tuned, least)


def threads():
    for flags in ("-n 1000 --criterion gain", "-n 4000"):
        one, two = side_by_side(*(command(f"search halton -s 360 {flags} -q --threads {count}") for count in (1, 2)),
                                rounds=2)
        same(one.output, two.output)
        compare(f"1 / 2 threads: halton -s 360 {flags}", one, two, 1.7)


def scale():
    for flags in ("-s 1000 -n 1000", "-s 20 -n 1e5"):
        run = Run(command(f"search halton {flags} -q"))
        figure = f"{run.seconds:.2f} s, {run.megabytes:.0f} MB"
        report(f"search halton {flags}", figure, run.megabytes < 500, "< 500 MB")
    with tempfile.TemporaryDirectory() as folder:
        for n in ("1e5", "1e6"):
            Run(command(f"points halton -s 10 -n {n} -o {folder}/{n}.csv"))
        for name, form in (("evaluate", "evaluate halton -s 20 -n {} --depth 16 --threads 1"),
                           ("read a file", "points " + folder + "/{}.csv -n 1")):
            small, large = side_by_side(command(form.format("1e5")), command(form.format("1e6")))
            ratio = large.seconds / small.seconds
            report(f"1e6 / 1e5 points: {name}",
                   f"{large.seconds:.3f} s / {small.seconds:.3f} s = {ratio:.1f}, {large.megabytes:.0f} MB",
                   ratio <= 15, "<= 15")


def lattice():
    for flags in ("-s 100 -n 2^20", "-s 100 -n 1048573"):
        run = Run(command(f"search lattice --criterion p-alpha {flags} --threads 1 -q"))
        print(f"{'fast CBC: ' + flags:68} {run.seconds:.2f} s, {run.megabytes:.0f} MB", flush=True)
    for flags in ("-s 12 -n 2^10..2^16 --criterion gain", "-s 100 -n 2^10..2^20 --criterion gain", "-s 10 -n 2^20"):
        run = Run(command(f"search lattice {flags} -q"))
        report(f"search lattice {flags}", f"{run.seconds:.1f} s, {run.megabytes:.0f} MB", run.seconds < 600, "< 10 min")


def divided():
    for flags in ("-s 60 -n 2^24", "-s 40 -n 16777213", "-s 10 -n 2^26"):
        search = f"search lattice --criterion p-alpha {flags} -q --threads "
        one, threaded, ranked = side_by_side(command(search + "1"), command(search + "2"),
                                             command(search + "1", ranks=2), rounds=1)
        for name, two in (("threads", threaded), ("ranks", ranked)):
            same(one.output, two.output)
            compare(f"1 / 2 {name}: fast CBC {flags}", one, two, 1.6)
        # The peak that the launcher reports is that of its largest child.
        four = Run(command(search + "1", ranks=4))
        same(one.output, four.output)
        share = four.megabytes / one.megabytes
        report(f"memory, largest of 4 ranks / alone: {flags}",
               f"{four.megabytes:.0f} MB / {one.megabytes:.0f} MB = {share:.2f}", share <= 0.4, "<= 0.4")


def bases():
    three, two = side_by_side(*(command(f"search halton -s 60 -n 1000 --criterion-base {base} --threads 1 -q")
                                for base in (3, 2)))
    ratio = three.seconds / two.seconds
    report("criterion base 3 / 2", f"{three.seconds:.3f} s / {two.seconds:.3f} s = {ratio:.1f}", ratio <= 10, "<= 10")


def sobol():
    if "SOBOL_BASELINE" in os.environ:
        compare("baseline / ours: Sobol'",
                *side_by_side(shlex.split(os.environ["SOBOL_BASELINE"]), command(SOBOL_EXAMPLE), rounds=1), 10)
    search = "search sobol -s 30 -n 2^8..2^16 --beam 131072 -q --threads "
    one, threaded, ranked = side_by_side(command(search + "1"), command(search + "2"), command(search + "1", ranks=2),
                                         rounds=1)
    for name, two in (("threads", threaded), ("ranks", ranked)):
        same(one.output, two.output)
        compare(f"1 / 2 {name}: sobol -s 30 -n 2^8..2^16 --beam 131072", one, two, 1.8)


def ranks():
    for flags, most in (("evaluate sobol -s 100 -n 2^30 --criterion max", 20),
                        ("evaluate sobol -s 100 -n 2^30 --criterion max --by summary --t-value --cqe", 20),
                        ("evaluate faure -s 100 -n 101^4 --criterion-base 101 --criterion max", 20),
                        ("search sobol -s 100 -n 2^20 --criterion max", 600),
                        ("search faure -s 31 -n 31^5 --criterion-base 31 --matrix toeplitz", 600)):
        run = Run(command(flags + " -q"))
        report(flags, f"{run.seconds:.2f} s, {run.megabytes:.0f} MB", run.seconds < most, f"< {most} s")


def scramble():
    if "SCRAMBLE_BASELINE" not in os.environ:
        return print(f"{'search scramble':68} {Run(command(SCRAMBLE_EXAMPLE)).seconds:.2f} s")
    compare("baseline / ours: scramble",
            *side_by_side(shlex.split(os.environ["SCRAMBLE_BASELINE"]), command(SCRAMBLE_EXAMPLE), rounds=1), 10)


def steps(name, sizes, most, run_at):
    runs = [run_at(n) for n in sizes]
    for n, small, large in zip(sizes[1:], runs, runs[1:]):
        ratio = large.seconds / small.seconds
        report(f"{name}, up to -n {n}",
               f"{large.seconds:.1f} s / {small.seconds:.2f} s = {ratio:.1f}, {large.megabytes:.0f} MB",
               ratio <= most, f"<= {most}")


def growth():
    with tempfile.TemporaryDirectory() as folder:
        sizes = ("1e4", "1e5", "1e6")
        steps("search halton -s 60", sizes, 18,
              lambda n: Run(command(f"search halton -s 60 -n {n} -q -o {folder}/{n}")))
        steps("evaluate of that table", sizes, 18, lambda n: Run(command(f"evaluate {folder}/{n} -q")))


def doubling():
    for flags, sizes in (("-s 3", "2^22 2^23 2^24"), ("-s 3 --threads 1", "2^25 2^26"),
                         ("-s 3 --criterion gain --threads 1", "2^24 2^25 2^26"),
                         ("-s 6 --criterion mean", "2^16 2^17 2^18")):
        steps("search lattice " + flags, sizes.split(), 3, lambda n: Run(command(f"search lattice {flags} -n {n} -q")))


def cliffs():
    """Neighbouring sizes on either side of a change of method, and sizes of every kind, cost about the same."""
    for flags, sizes in (("search halton -s 16", "4095 4096"), ("search halton -s 16", "32767 32768"),
                         ("search halton -s 8", "131071 131072"),
                         ("search halton -s 8 --criterion mean", "32767 32768"),
                         ("search halton -s 20 --criterion gain", "32767 32768"),
                         ("evaluate halton -s 2 --criterion-base 3", "1594322 1594323"),
                         ("search faure -s 13", "4095 4096"), ("search faure -s 2 --base 11", "2^22 4194305"),
                         ("search lattice -s 12", "16381 2^14 16411"),
                         ("search lattice -s 5", "2^17 131071 131101 120120"),
                         ("search lattice -s 5", "2^18 2^17..2^18 2^14..2^18 2^10..2^18"),
                         ("search lattice -s 5 --criterion mean", "2039 2^11 2053"),
                         ("search lattice -s 5 --criterion mean", "2^15 32771 30030"),
                         ("search lattice -s 5 --criterion gain", "2^20 1e6 1000003"),
                         ("search lattice -s 30 --criterion p-alpha", "2^20 1e6 1000003 1021020"),
                         ("search lattice -s 6 --criterion p-alpha --alpha 4", "2^20 1e6 1000003"),
                         ("search polynomial -s 100", "2^14 2^15")):
        seconds = [Run(command(f"{flags} -n {n} -q")).seconds for n in sizes.split()]
        report(f"{flags} -n {sizes}", " ".join(f"{own:.2f}" for own in seconds) + " s",
               max(seconds) <= 8 * min(seconds), "<= 8 apart")


def polynomial():
    for power, modulus in ((16, 65581), (20, 1048585)):
        name = f"search polynomial -s 100 -n 2^{power}"
        ours = Run(command(f"{name} --modulus {modulus} --threads 1 -q"))
        print(f"{name:68} {ours.seconds:.2f} s, {ours.megabytes:.0f} MB", flush=True)
        if "LATNET_BUILDER" not in os.environ:
            continue
        weights = "product:0:" + ",".join(str(1 / j**2) for j in range(1, 101))
        theirs = (f"-t lattice -c polynomial -s 2^{power} -m {modulus} -d 100 -f CU:P2 -q 2 -e fast-CBC -w {weights}")
        start = time.perf_counter()
        try:
            subprocess.run([os.environ["LATNET_BUILDER"], *theirs.split()], stdout=subprocess.DEVNULL, check=True,
                           timeout=max(100, 21 * ours.seconds))
            bound = ""
        except subprocess.TimeoutExpired:
            bound = "over "
        seconds = time.perf_counter() - start
        report("LatNet Builder / ours", f"{bound}{seconds:.0f} s / {ours.seconds:.2f} s = {seconds / ours.seconds:.0f}",
               seconds >= 5 * ours.seconds, ">= 5")
    for flags in ("-s 100 -n 2^16 --interlace 3 --weights spod:1/j^3", "-s 100 -n 2^20 --interlace 2",
                  "-s 100 -n 2^16 --criterion variance", "-s 12 -n 2^14 --criterion max"):
        run = Run(command(f"search polynomial {flags} -q"))
        print(f"{'search polynomial ' + flags:68} {run.seconds:.2f} s, {run.megabytes:.0f} MB", flush=True)


def outrun(search, times):
    """The earlier release gets so many times our time. What it has chosen by then must be what we chose."""
    with tempfile.TemporaryDirectory() as folder:
        ours = Run(command(f"{search} -q --checkpoint {folder}/new"))
        start = time.perf_counter()
        limit = f"--checkpoint {folder}/old --time-limit {times * ours.seconds:.0f}"
        subprocess.run([os.environ["CBSEARCH_RELEASE"], *f"{search} -q {limit}".split()], capture_output=True)
        seconds = time.perf_counter() - start
        states = (json.loads(pathlib.Path(folder, name, "checkpoint.json").read_text()) for name in ("old", "new"))
        old, new = (state["state"]["progress"]["winners"] for state in states)
    same(old, new[:len(old)])
    report("release / now: " + search, f"{seconds:.0f} s for {len(old)} of {len(new)} steps / {ours.seconds:.1f} s",
           len(old) < len(new), f"> {times}")


def release():
    """No search may change its bytes, nor become slower than the noise explains."""
    if "CBSEARCH_RELEASE" not in os.environ:
        return print("CBSEARCH_RELEASE is not set, so there is nothing to compare with")
    jobs = [f"search --config {ROOT}/results/tables/{name}" for name in (
        "halton-max.toml", "halton-dong-lemieux.toml", "faure-13.toml", "lattice-p-alpha.toml -s 40",
        "lattice-gain.toml -s 30", "lattice-tent.toml -s 10")]
    for job in (*jobs, "search halton -s 60 -n 1e4",
                "search lattice -s 6 -n 2^16", "search halton -s 30 -n 1000 --criterion mean",
                "search lattice -s 4 -n 2^14 --criterion mean",
                "search sobol -s 60 -n 2^8..2^14", "integrate sobol:gain --function asian -n 2^14"):
        words = command(job + " -q")
        old, new = side_by_side([os.environ["CBSEARCH_RELEASE"], *words[1:]], words, rounds=2)
        same(old.output, new.output)
        compare("release / now: " + job.replace(f"{ROOT}/results/tables/", ""), old, new, 0.9)
    outrun("search halton -s 60 -n 1e5", 10)
    outrun("search faure -s 31 -n 29791 --matrix triangular", 5)


def cluster():
    job = ROOT / "results" / "tables" / "halton-gain.toml"
    for name, search in (("halton-gain.toml -s 320", ["--config", job, "-s", 320]),
                         ("halton -s 1200 -n 4000", "halton -s 1200 -n 4000".split())):
        search = ["search", *search, "--threads", 1, "-q"]
        one, two = side_by_side(command(search), command(search, ranks=2), rounds=1)
        same(one.output, two.output)
        compare(f"1 / 2 ranks: {name}", one, two, 1.8)

    # The cost at the default interval would drown in noise, so it is measured at one that is 600 times as short.
    with tempfile.TemporaryDirectory() as folder:
        saving = Run(command([*search, "--checkpoint", folder, "--checkpoint-every", "100ms"]))
    same(one.output, saving.output)
    extra = 100 * (saving.seconds / one.seconds - 1)
    report("with checkpoints every 0.1 s / without", f"{saving.seconds:.2f} s / {one.seconds:.2f} s = {extra:+.1f}%",
           extra / 600 < 1, "< 1% at 60 s")


PARTS = {part.__name__: part for part in (kernel, threads, scale, lattice, divided, bases, sobol, ranks, scramble,
                                          cluster, growth, doubling, cliffs, polynomial, release)}
if not set(sys.argv[1:]) <= set(PARTS):
    sys.exit(__doc__)
for name in sys.argv[1:] or PARTS:
    PARTS[name]()
sys.exit(1 if missed else 0)
