"""Searches under a real mpirun."""

import os
import pathlib
import re
import signal
import socket
import subprocess
import sys
import time
import unittest

from harness import MPIRUN, PROGRAM, ROOT, Case, children, rows, wait_until

ENDLESS = "search halton -s 20000 -n 1000 --checkpoint run --checkpoint-every 20ms"


class Ranks(Case):
    """These hold under any launcher."""

    def test_any_number_of_ranks_gives_equal_bytes(self):
        # The first dimensions have fewer candidates than there are ranks.
        for search in ("halton --preset dong-lemieux -s 70", "faure -s 5 -n 200 --matrix toeplitz --criterion mean",
                       "lattice -s 6 -n 2^9..2^12 --candidates 300 --seed 4",
                       "sobol -s 30 -n 2^4..2^10 --extend sobol@4"):
            expected = self.output("search " + search)
            for ranks in (1, 2, 3, 7):
                with self.subTest(search=search, ranks=ranks):
                    done = self.run_program("search " + search, ranks=ranks)
                    self.assertEqual(done.stdout, expected)
                    self.assertIn(f"on {ranks} rank", done.stderr.splitlines()[0])

    def test_every_criterion_runs_on_ranks_with_threads(self):
        for search in ("halton -s 40 -n 500,1000 --criterion gain --passes 2", "lattice -s 8 -n 509 --method korobov",
                       "lattice -s 9 -n 4096 --criterion p-alpha", "lattice -s 9 -n 3000 --criterion p-alpha",
                       "sobol -s 9 -n 2^12 --criterion max", "sobol -s 9 -n 2^4..2^28 --dual-from 2^9 --dual-beam 512",
                       "scramble --net sobol:long -s 10 -n 2^4..2^9 --starts 5", "polynomial -s 6 -n 2^9",
                       "polynomial -s 4 -n 2^15 --interlace 2 --weights spod:0.5/j^2",
                       "polynomial -s 6 -n 2^9 --criterion max", "design -s 40 -n 60", "design -s 4 -n 65537"):
            self.assertEqual(self.output(f"search {search} --threads 2", ranks=3), self.output("search " + search))

    def test_relays_change_nothing_and_spare_rank_0(self):
        search = "search halton -s 60 -n 300,500 --criterion gain --threads 1"
        done = self.run_program(search, ranks=20)
        self.assertEqual(done.stdout, self.output(search))
        # Were each of 19 ranks to ask for work, be answered and hear of the winner, there would be more.
        self.assertLess(int(re.search(r"(\d+) messages", done.stderr)[1]), 60 * 19 * 3)

    def test_ranks_divide_a_large_lattice_and_resume_it_on_others(self):
        for flags, ranks in (("-n 2^10..2^19", 3), ("-n 262139 --weights pod:l!:1/j^2", 2)):
            search = f"search lattice --criterion p-alpha -s 40 {flags}"
            folder = f"run{ranks}"
            self.run_program(f"{search} --checkpoint {folder} --time-limit 50ms", 75, ranks=ranks)
            self.assertLess(os.path.getsize(f"{folder}/checkpoint.json"), 10_000)
            self.assertEqual(self.output("resume " + folder, ranks=7 - ranks), self.output(search))

    def test_a_rank_with_another_libm_changes_nothing(self):
        search = "search lattice --criterion p-alpha -s 33 -n 2^2..2^7 --weights product:0.034*j^-0.3 --method korobov"
        older = ["env", "GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2,-FMA,-FMA4,-AVX", PROGRAM]
        for words in (search.split(), search.replace("*j^-0.3", "").split(), "search sobol -s 9 -n 2^9".split()):
            self.assertEqual(self.external(*MPIRUN, "-np", "1", PROGRAM, *words, ":", "-np", "1", *older, *words),
                             self.output(words))
            self.assertEqual(self.external(*older, *words), self.output(words))

    def test_a_search_resumes_on_other_ranks(self):
        for search in ("halton -s 400 -n 1000", "faure -s 80 -n 2000 --criterion mean", "lattice -s 30 -n 8191",
                       "sobol -s 100 -n 2^8..2^13", "sobol -s 60 -n 2^8..2^32 --dual-from 2^10",
                       "scramble --net sobol -s 30 -n 2^6..2^13 --starts 2"):
            folder = search.replace(" ", "")
            self.run_program(f"search {search} --checkpoint {folder} --time-limit 50ms", 75, ranks=3)
            self.assertEqual(self.output("resume " + folder, ranks=2), self.output("search " + search))

    def test_an_error_on_any_rank_ends_the_job_with_one_message(self):
        done = self.run_program("search halton -s 0 -n 9", 2, ranks=3)
        self.assertEqual(done.stderr.count("cbsearch:"), 1)
        search = [PROGRAM, *ENDLESS.split()]
        done = subprocess.run([*MPIRUN, "-np", "1", *search, ":", "-np", "2", "env", "CBSEARCH_ISA=mmx", *search],
                              capture_output=True, text=True, timeout=60)
        self.assertEqual(done.returncode, 2)
        self.assertEqual(done.stderr.count("cbsearch:"), 1)
        self.assertRegex(done.stderr, "rank [12]: the instruction set 'mmx'")

    def test_only_rank_0_needs_the_files(self):
        pathlib.Path("job.toml").write_text('family = "halton"\ns = 30\nn = 200\ncheckpoint = "run"\no = "t.csv"\n')
        os.mkdir("elsewhere")
        search = [PROGRAM, "search", "--config", "job.toml"]
        self.external(*MPIRUN, "-np", "1", *search, ":", "-np", "2", "-wdir", self.folder / "elsewhere", *search)
        self.assertEqual(pathlib.Path("t.csv").read_text(), self.output("search halton -s 30 -n 200"))
        self.assertEqual(os.listdir("elsewhere"), [])

    def test_ranks_share_the_memory_of_their_node(self):
        done = self.run_program("search halton -s 9999 -n 2^31 --window all --order 2", 2, ranks=3)
        self.assertIn("for each of this node's 3 ranks", done.stderr)


class SilentRanks(Case):
    """SIGSTOP stands for a node that no longer answers."""

    def begin(self, search, ranks):
        """The job, once its first rows are on record, and the process of each rank."""
        job = self.start(f"{search} --checkpoint run --checkpoint-every 20ms --rank-timeout 1s --threads 1", ranks)
        self.assertIn(f"on {ranks} ranks", job.stderr.readline())
        wait_until(lambda: len(rows(self.output("status run"))) > 1)
        variables = {pid: pathlib.Path(f"/proc/{pid}/environ").read_bytes() for pid in children(job.pid)}
        return job, {int(re.search(rb"OMPI_COMM_WORLD_RANK=(\d+)", own)[1]): pid for pid, own in variables.items()}

    def test_the_others_finish_the_same_table_without_a_relay(self):
        search = "search halton -s 420 -n 1000"
        job, processes = self.begin(search, 8)
        os.kill(processes[1], signal.SIGSTOP)
        table, log = job.communicate(timeout=300)
        self.assertEqual((job.returncode, table), (0, self.output(search)))
        self.assertIn(f"rank 1 on {socket.gethostname().split('.')[0]}", log)

    def test_a_rank_that_comes_back_takes_part_again(self):
        search = "search halton -s 9000 -n 1000"
        job, processes = self.begin(search, 3)
        os.kill(processes[2], signal.SIGSTOP)
        self.assertTrue(any(re.search("rank 2 on .* has been silent", line) for line in job.stderr))
        os.kill(processes[2], signal.SIGCONT)
        self.assertTrue(any(re.search("rank 2 on .* is back", line) for line in job.stderr))
        done = len(rows(self.output("status run")))
        wait_until(lambda: len(rows(self.output("status run"))) > done + 5)
        job.send_signal(signal.SIGUSR1)
        self.assertNotIn("does not answer", job.communicate(timeout=60)[1])
        found = rows(self.output("status run"))
        self.assertEqual((job.returncode, found), (75, rows(self.output(f"search halton -s {len(found)} -n 1000"))))

    def test_ranks_that_divide_the_points_leave_a_checkpoint(self):
        search = "search lattice --criterion p-alpha -s 400 -n 2^18"
        job, processes = self.begin(search, 3)
        os.kill(processes[2], signal.SIGSTOP)
        self.assertIn("stopped by the silence of rank 2 on", job.communicate(timeout=60)[1])
        self.assertEqual((job.returncode, self.output("resume run")), (75, self.output(search)))

    def test_the_others_end_if_rank_0_is_silent(self):
        job, processes = self.begin("search halton -s 20000 -n 1000", 3)
        os.kill(processes[0], signal.SIGSTOP)
        self.assertRegex(job.communicate(timeout=60)[1], "rank 0 on .* has been silent")
        self.assertEqual(job.returncode, 75)

    def test_a_stop_does_not_wait_for_a_silent_rank(self):
        os.environ["CBSEARCH_STATUS_FILE"] = "status"
        self.addCleanup(os.environ.pop, "CBSEARCH_STATUS_FILE")
        job, processes = self.begin("search halton -s 20000 -n 1000", 3)
        os.kill(processes[1], signal.SIGSTOP)
        os.kill(processes[0], signal.SIGUSR1)
        self.assertRegex(job.communicate(timeout=60)[1], "(?s)stopped by SIGUSR1.*rank 1 on .* does not answer")
        self.assertEqual((job.returncode, pathlib.Path("status").read_text()), (75, "75\n"))

    def test_a_launcher_that_goes_on_waiting_is_ended(self):
        job, processes = self.begin("search halton -s 20000 -n 1000", 2)
        for pid in (job.pid, processes[1]):
            os.kill(pid, signal.SIGSTOP)
        os.kill(processes[0], signal.SIGUSR1)
        try:
            self.assertEqual(job.wait(timeout=90), -signal.SIGKILL)
        finally:
            os.kill(processes[1], signal.SIGKILL)
            job.kill()

    def test_neither_a_long_count_nor_a_suspended_job_is_silence(self):
        job, processes = self.begin("search halton -s 30 -n 1000000 --time-limit 7s", 2)
        for stop in (signal.SIGSTOP, signal.SIGCONT):
            for pid in processes.values():
                os.kill(pid, stop)
            time.sleep(4 if stop == signal.SIGSTOP else 0)
        self.assertNotRegex(job.communicate(timeout=60)[1], "silent|does not answer")
        self.assertEqual(job.returncode, 75)


class OpenMpiLaunches(Case):
    def launch(self, script, ranks=2, *flags):
        return subprocess.run([*MPIRUN, *flags, "-np", str(ranks), "bash", "-c", script.replace("cbsearch", PROGRAM)],
                              capture_output=True, text=True, timeout=120)

    def test_a_rank_that_lacks_the_memory_for_its_share_ends_the_job(self):
        done = self.launch("[ $OMPI_COMM_WORLD_RANK = 0 ] || ulimit -v 1500000; "
                           "exec cbsearch search lattice --criterion p-alpha -s 9 -n 2^27 --threads 1", 2)
        self.assertEqual(done.returncode, 2)
        self.assertRegex(done.stderr, "rank 1: this needs .* memory.* more nodes")

    def test_a_signal_to_mpirun_or_to_any_rank_checkpoints(self):
        # On SIGTERM and SIGINT, mpirun has an exit status of its own.
        for target, stop, status in (("mpirun", signal.SIGUSR1, 75), ("rank", signal.SIGTERM, 75),
                                     ("mpirun", signal.SIGTERM, None)):
            job = self.start(ENDLESS, ranks=3)
            self.assertIn("on 3 ranks", job.stderr.readline())
            wait_until(lambda: rows(self.output("status run")))
            os.kill(job.pid if target == "mpirun" else max(children(job.pid)), stop)
            self.assertIn("stopped by " + stop.name, job.communicate(timeout=60)[1])
            self.assertEqual(job.returncode, status) if status else self.assertNotEqual(job.returncode, 0)

    def test_a_sweep_is_refused_unless_each_task_runs_alone(self):
        sweep = "cbsearch search halton -s 3 -n 10$OMPI_COMM_WORLD_RANK -o t$OMPI_COMM_WORLD_RANK.csv"
        done = self.launch(sweep, 3)
        self.assertEqual((done.returncode, os.listdir()), (2, []))
        self.assertRegex(done.stderr, "different searches.*CBSEARCH_MPI=off")
        self.assertEqual(self.launch("CBSEARCH_MPI=off " + sweep, 3).returncode, 0)
        self.assertEqual(pathlib.Path("t2.csv").read_text(), self.output("search halton -s 3 -n 102"))

    def test_a_second_search_or_a_lone_one_in_a_script_is_explained(self):
        done = self.launch("cbsearch search halton -s 3 -n 9 -o a.csv; cbsearch search halton -s 3 -n 9 -o b.csv; true")
        self.assertEqual(os.listdir(), ["a.csv"])
        self.assertRegex(done.stderr, "only once.*CBSEARCH_MPI=off")
        # The other task comes as soon as the first has said that it waits.
        self.launch("if [ $OMPI_COMM_WORLD_RANK = 1 ]; then until grep -qs waiting log; do sleep 0.1; done; fi; "
                    "exec cbsearch search halton -s 3 -n 9 2>>log")
        self.assertRegex(pathlib.Path("log").read_text(), "waiting for .* other tasks.*CBSEARCH_MPI=off")

    def test_an_interactive_step_and_help_need_no_other_task(self):
        step = {**os.environ, "SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "0", "SLURM_JOB_ID": "1"}
        self.assertIn("Example", self.output("search --help", env=step))
        self.assertIn("1 rank", self.run_program("search halton -s 3 -n 9", env={**step, "SLURM_PTY_PORT": "1"}).stderr)

    def test_a_batch_script_ignores_the_step_in_which_it_was_submitted(self):
        step = {**os.environ, "SLURM_STEP_NUM_TASKS": "4", "SLURM_JOB_ID": "2", "SLURM_PTY_PORT": "1", "PMI_RANK": "0"}
        os.symlink("/bin/bash", "slurmstepd")
        search = f"{PROGRAM} search halton -s 3 -n 9 2>&1"
        script = pathlib.Path("slurm_script")
        script.touch(0o755)
        for title, body, words in (("slurmstepd", f"{search}; true", "1 rank"),
                                   ("slurmstepd: [2.batch]", f"exec {search}", "1 rank"),
                                   ("slurmstepd", f"{' '.join(MPIRUN)} -np 2 {search}; true", "2 ranks")):
            script.write_text(f"#!/bin/bash\n{body}\n")
            self.assertIn(words, self.external(title, "-c", "./slurm_script; true", executable="./slurmstepd", env=step,
                                               start_new_session=True))

    def test_a_launcher_in_a_batch_script_may_repeat_the_values_that_it_inherited(self):
        step = {**os.environ, "SLURM_JOB_ID": "2", "SLURM_STEP_NUM_TASKS": "2", "PMI_SIZE": "2", "PMI_RANK": "0"}
        for name in ("slurm_script", "hydra_pmi_proxy"):
            os.symlink("/bin/bash", name)
        search = f"{PROGRAM} search halton -s 3 -n 9 2>&1; true"
        # No MPI is behind these variables, so a rank that heeds them is refused.
        for body, words in ((search, "1 rank"), (f"./hydra_pmi_proxy -c '{search}'; true", "does not connect them"),
                            (f"MPI_LOCALNRANKS=2 {search}", "does not connect them")):
            self.assertIn(words, self.external("./slurm_script", "-c", body, env=step))

    def test_a_rank_of_hydra_on_a_port_does_not_search_alone(self):
        self.assert_refused("search halton -s 3 -n 9", "MPI does not connect them",
                            env={**os.environ, "PMI_PORT": "localhost:1", "PMI_ID": "1"})

    def test_a_launcher_that_gives_only_ranks_is_noticed(self):
        done = self.launch("unset OMPI_COMM_WORLD_SIZE OMPI_COMM_WORLD_RANK; exec cbsearch search halton -s 3 -n 9")
        self.assertIn("on 2 ranks", done.stderr)

    def test_binding_threads_does_not_hide_the_cores(self):
        if len(os.sched_getaffinity(0)) < 4:
            self.skipTest("two ranks need four cores to have more than one thread each")
        script = "OMP_PROC_BIND={} exec cbsearch search halton -s 3 -n 9"
        free, bound = (self.launch(script.format(value), 2, "--bind-to", "none").stderr for value in ("false", "true"))
        self.assertEqual(bound.splitlines()[0], free.splitlines()[0])

    def test_a_short_soak(self):
        self.assertIn("12 kills", self.external(sys.executable, "-B", ROOT / "tests" / "cli" / "soak.py", "12"))


unittest.main()
