"""Stopping, resuming and damaged checkpoints, in one process."""

import fcntl
import itertools
import json
import os
import pathlib
import resource
import shutil
import signal
import time
import unittest
import unittest.mock

from harness import DATA, Case, rows, wait_until

ENDLESS = "search halton -s 20000 -n 1000 --threads 1 --checkpoint run --checkpoint-every 20ms"
SHORT = "search halton -s 12 -n 100 --checkpoint run"
CURRENT = pathlib.Path("run/checkpoint.json")
PREVIOUS = pathlib.Path("run/checkpoint.previous.json")


def progress():
    try:
        return json.loads(CURRENT.read_text())["state"]["progress"]
    except FileNotFoundError:
        return {"winners": [], "settled": []}


def contents():
    return {path.name: path.read_bytes() for path in pathlib.Path("run").iterdir()}


class Checkpoints(Case):
    def test_each_signal_checkpoints_and_exits_75(self):
        for stop in (signal.SIGTERM, signal.SIGINT, signal.SIGUSR1):
            done = len(progress()["winners"])
            job = self.start(ENDLESS)
            wait_until(lambda: len(progress()["winners"]) > done)
            self.assertIn("# state: running", self.output("status run"))
            self.assert_refused(ENDLESS, "another job")
            job.send_signal(stop)
            self.assertEqual(job.wait(60), 75)
            self.assertIn("stopped by " + stop.name, job.stderr.read())
        status = self.output("status run")
        self.assertIn("# state: stopped", status)
        self.assertEqual(rows(status), rows(self.output(f"search halton -n 1000 -s {len(rows(status))}")))

    def test_a_kill_inside_a_dimension_keeps_its_progress(self):
        for number, search in enumerate(["search lattice -s 3 -n 100003 --criterion mean",
                                         "search faure -s 3 -n 8000 --base 4001 --criterion mean --matrix toeplitz",
                                         "search sobol -s 3 -n 2^8..2^13 --beam 100000 --extend sobol@1"]):
            job = self.start(search + " --threads 1 --checkpoint run --checkpoint-every 5ms -o table.csv")
            wait_until(lambda: progress()["settled"])
            job.kill()
            job.wait()
            self.assertFalse(pathlib.Path("table.csv").exists())
            resumed = self.run_program("resume run")
            self.assertIn("resuming: dimension", resumed.stderr)
            self.assertEqual(resumed.stdout, self.output(search))
            self.assertEqual(pathlib.Path("table.csv").rename(f"{number}.csv").read_text(), resumed.stdout)
            shutil.rmtree("run")

    def test_a_finished_search_extends_where_its_family_allows(self):
        for search in ("halton -n 100", "halton -n 100 --criterion gain --passes 2", "faure -n 100 --base 13",
                       "lattice -n 2^5..2^8 --criterion p-alpha", "lattice -n 101 --candidates 7",
                       "sobol -n 2^3..2^8 --extend sobol@3", "sobol -n 2^3..2^12 --dual-from 2^7",
                       "scramble --net sobol -n 2^7 --profiles smooth=0.5:0.1"):
            self.output(f"search {search} -s 5 --checkpoint run")
            self.assertEqual(self.output("resume run -s 12"), self.output(f"search {search} -s 12"))
            shutil.rmtree("run")
        self.output("search faure -n 100 -s 5 --checkpoint run")
        self.assert_refused("resume run -s 6", "base 5 is too small")
        self.assert_refused("resume run -s 4", "only add more")

    def test_without_a_checkpoint_a_signal_leaves_the_finished_dimensions(self):
        for name in ("table.partial.csv", "table.partial-2.csv"):
            job = self.start("search halton -s 20000 -n 1000 --threads 1 -o table.csv")
            job.stderr.readline()
            time.sleep(0.5)
            job.terminate()
            self.assertEqual(job.wait(60), 1)
            self.assertIn(f"--extend {name} -s 20000", job.stderr.read())
        self.assertFalse(pathlib.Path("table.csv").exists())
        more = len(rows(pathlib.Path(name).read_text())) + 2
        self.assertEqual(self.output(f"search --extend {name} -s {more}"),
                         self.output(f"search halton -n 1000 -s {more}"))

    def test_another_node_keeps_the_folder_only_while_it_is_alive(self):
        self.enterContext(unittest.mock.patch.dict(os.environ, CBSEARCH_TAKEOVER="2s"))
        table = self.output(SHORT)
        owner = pathlib.Path("run/owner")
        owner.write_text("kernel:other job:1 locked 0\n")
        job = self.start(SHORT)
        for beat in itertools.takewhile(lambda _: job.poll() is None, range(1, 300)):
            with owner.open("r+") as record:
                record.write(f"kernel:other job:1 locked {beat}\n")
            time.sleep(0.1)
        self.assertIn("another job", job.stderr.read())
        # Now it is silent, and its lock has outlived it.
        with open("run/lock", "w") as stale:
            fcntl.lockf(stale, fcntl.LOCK_EX)
            done, requeued = self.run_program(SHORT), self.run_program("resume run")
        self.assertIn("takes over", done.stderr)
        self.assertNotIn("takes over", requeued.stderr)
        self.assertEqual((done.stdout, requeued.stdout), (table, table))
        self.output(SHORT)
        self.assertFalse(owner.exists())

    def test_status_compares_no_clocks(self):
        self.enterContext(unittest.mock.patch.dict(os.environ, CBSEARCH_TAKEOVER="3s"))
        self.run_program(ENDLESS + " --time-limit 50ms", 75)
        owner = pathlib.Path("run/owner")
        owner.write_text("kernel:other job:1 locked 0\n")
        os.utime(owner, (time.time() + 3600,) * 2)
        self.assertIn("state: stopped", self.output("status run"))
        status = self.start("status run -o status.csv")
        for beat in itertools.takewhile(lambda _: status.poll() is None, range(1, 3000)):
            with owner.open("r+") as record:
                record.write(f"kernel:other job:1 locked {beat}\n")
            os.utime(owner, (0, 0))
            time.sleep(0.02)
        self.assertIn("state: running", pathlib.Path("status.csv").read_text())

    def test_a_job_that_was_taken_over_writes_no_more(self):
        job = self.start(ENDLESS)
        wait_until(lambda: progress()["winners"])
        while job.poll() is None:
            pathlib.Path("other").write_text("kernel:other job:1 locked 0\n")
            pathlib.Path("other").rename("run/owner")
            time.sleep(0.1)
        self.assertIn("taken over", job.stderr.read())

    def test_a_limit_on_the_address_space_is_met_with_a_message(self):
        self.assert_refused("search lattice -s 3 -n 16777213 --criterion p-alpha", "memory",
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (256_000_000, 256_000_000)))

    def test_other_settings_are_refused_by_name(self):
        self.output(SHORT)
        self.assert_refused(SHORT + " --window 3", "window (--window) is 8, not 3")

    def test_damage_falls_back_once_and_then_refuses(self):
        table = self.output(SHORT)
        CURRENT.write_bytes(CURRENT.read_bytes()[:200])
        done = self.run_program(SHORT)
        self.assertIn("falling back", done.stderr)
        self.assertEqual(done.stdout, table)
        CURRENT.write_bytes(b"")
        PREVIOUS.write_text(PREVIOUS.read_text().replace('"100"', '"101"'))
        before = contents()
        for arguments in (SHORT, "resume run", "status run"):
            self.assert_refused(arguments, "nothing was changed")
        self.assertEqual(contents(), before)

    def test_a_newer_format_is_refused(self):
        self.output(SHORT)
        CURRENT.write_text(json.dumps({**json.loads(CURRENT.read_text()), "version": 999}))
        self.assert_refused("resume run", "newer")

    def test_a_full_disk_keeps_the_last_checkpoint(self):
        done = self.run_program(ENDLESS, 1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (900, 900)))
        self.assertIn("make room and resume", done.stderr)
        self.assertEqual(self.run_program("status run").stderr, "")

    def test_a_checkpoint_of_format_1_resumes(self):
        shutil.copytree(DATA / "format-1" / "checkpoint", "run")
        done = self.run_program("resume run")
        self.assertRegex(done.stderr, r"resuming: dimension 4 of 4, 2006 of 5000 candidates")
        self.assertEqual(done.stdout, self.output("search lattice -s 4 -n 10007 --criterion mean"))
        shutil.copytree(DATA / "format-1" / "sobol-checkpoint", "sobol")
        self.assertEqual(self.output("resume sobol -s 8"), self.output(
            "search sobol -s 8 -n 2^4..2^8 --beam 16 --profiles 0.25:1/j,0.5:1:order=2 --extend sobol@3"))


unittest.main()
