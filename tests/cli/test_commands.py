"""Flags, columns, messages and exit statuses: what scripts rely on."""

import os
import pathlib
import pty
import re
import resource
import shutil
import subprocess
import unittest
from fractions import Fraction

from harness import HAS_MPI, PROGRAM, ROOT, Case, command, rows

COMMANDS = "search resume status evaluate verify export points integrate report".split()


class Commands(Case):
    def test_every_command_has_help_with_an_example(self):
        overview = self.output("--help")
        for name in COMMANDS:
            self.assertIn(name, overview)
            self.assertIn("Example: cbsearch " + name, self.output([name, "--help"]))

    def test_bad_input_gets_one_line_and_leaves_nothing(self):
        for arguments, words in [
            ("", "command is missing"),
            ("serach", "unknown command"),
            ("search halton -s 5 -n 1", "at least 2"),
            ("search halton -s 0 -n 10", "at least 1"),
            ("search halton -s 5", "give it with -n"),
            ("search halton -s 5 -n 10 --criterion best", "choose from max"),
            ("search halton -s 5 -n 10 --windw 2", "--windw"),
            ("search halton -s 5 -n 10 --isa mmx", "choose from auto"),
            ("search halton -s 5 -n 10 --time-limit 1h", "--checkpoint DIR"),
            ("search halton -s 9999 -n 1e5 -o absent/table.csv --checkpoint run", "cannot write absent/table.csv"),
            ("search halton -s 9999 -n 2^31 --window all --order 2 --checkpoint run", "GB of memory"),
            ("search halton -s 9999 -n 1000 --window all --order 5", "projections"),
            ("search halton -s 5 -n 1e13", "memory"),
            ("evaluate haltom -s 2 -n 4", "known source"),
            ("evaluate absent.csv", "no file absent.csv"),
            ("evaluate halton -s 2 -n 4 --by size", "choose from dimension"),
            ("export sobol -s 2 --format lattice", "no factors"),
            ("integrate halton -n 10 --function f", "unknown function"),
            ("resume absent", "no checkpoint"),
            ("verify halton:fl", "use evaluate"),
        ]:
            with self.subTest(arguments):
                self.assert_refused(arguments, words)
                self.assertEqual(os.listdir(), [])

    def test_a_table_repeats_its_search_and_its_values(self):
        table = self.output("search halton -s 9 -n 100,200 --window all,3 --start 2^40")
        self.assertEqual(list(rows(table)[0]), ["dimension", "base", "factor", "value"])
        settings = [line[2:].split(": ") for line in table.splitlines() if line.startswith("#")][2:]
        flags = [word for key, value in settings for word in ("--" + key, value)]
        self.assertEqual(self.output(["search", "halton", *flags, "--threads", "5"]), table)
        self.assertEqual(rows(self.output("evaluate -", input=table)),
                         [{"dimension": row["dimension"], "value": row["value"]} for row in rows(table)])

    def test_verify_fails_on_an_altered_table(self):
        table = self.output("search halton -s 6 -n 1000 --preset dong-lemieux")
        self.assertIn("6,verified,verified", self.output("verify - --optimal", input=table))
        self.assert_refused("verify -", "dimension 6", 1, input=table.replace("6,13,11,", "6,13,1,"))

    def test_the_views_of_evaluate_agree(self):
        for criterion, total in (("max", max), ("gain", sum)):
            totals = set()
            for view in ("dimension", "projection", "level", "summary"):
                found = rows(self.output(f"evaluate halton -s 6 -n 90 --criterion {criterion} --exact --by {view}"))
                column = {"max": "max_exact", "gain": "total_exact"}[criterion] if view == "summary" else "exact"
                totals.add(total(Fraction(row[column]) for row in found))
            self.assertEqual(len(totals), 1, criterion)

    def test_a_summary_has_max_and_mean_under_any_criterion(self):
        gain, = rows(self.output("evaluate halton:gain -s 6 -n 90 --by summary"))
        del gain["total"]
        plain = self.output("evaluate halton:gain -s 6 -n 90 --by summary --criterion max --order 2 --window all")
        self.assertEqual([gain], rows(plain))

    def test_evaluate_answers_questions(self):
        net, = rows(self.output("evaluate faure -s 3 -n 81 --criterion-base 3 --cqe --t-value"))
        self.assertEqual((net["cqe"], net["t"]), ("yes", "0"))
        diagonal, = rows(self.output("evaluate lattice:1,1 -n 16 --cqe --t-value"))
        self.assertEqual((diagonal["cqe"], diagonal["cqe_projection"], diagonal["t"]), ("no", "1 2", "3"))

    def test_job_files_and_weight_files_equal_flags(self):
        pathlib.Path("w.txt").write_text("weight\n0.5\n0.25\n0.125\n")
        pathlib.Path("job.toml").write_text('\ufefffamily = "lattice" # why\r\npoints = [16,\n 32]\ndimensions = 9\n'
                                            'criterion = "p-alpha"\nweights = "product:@w.txt"\n')
        self.assertEqual(self.output("search --config job.toml -s 3"),
                         self.output("search lattice -s 3 -n 16,32 --criterion p-alpha --weights product:.5,.25,.125"))
        pathlib.Path("job.toml").write_text("pointz = 4\n")
        self.assert_refused("search halton --config job.toml", "'pointz' is not a setting")

    def test_example_job_files_run(self):
        examples = list((ROOT / "jobs" / "examples").glob("*.toml"))
        self.assertTrue(examples)
        for example in examples:
            self.output(["search", "--config", example, "-s", 2, "-n", 64, "--checkpoint", example.stem, "-o", "t.csv"])
            self.assertEqual(len(rows(pathlib.Path("t.csv").read_text())), 2)

    def test_integrate_lists_each_source_and_randomization_beside_monte_carlo(self):
        arguments = "integrate halton sobol --function h1 -s 4 -n 64,256 --randomize linear,nested --replicates 6"
        text = self.output(arguments + " --threads 1")
        self.assertEqual(text, self.output(arguments + " --threads 3"))
        found = {(row["source"], row["randomization"], row["points"]): float(row["variance"]) for row in rows(text)}
        self.assertEqual(len(found), 10)
        self.assertTrue(0 < found["sobol", "nested", "256"] < found["monte-carlo", "none", "256"] / 10)

    def test_an_integrand_is_not_cut_short_in_silence(self):
        arguments = "integrate halton:dl --function mortgage -n 8 --replicates 2"
        self.assertIn("usually has 360 dimensions", self.run_program(arguments).stderr)
        self.assert_refused(arguments + " -s 360", "has 120 dimensions")

    def test_the_instruction_set_can_be_forced(self):
        done = self.run_program("search halton -s 3 -n 9 --threads 3", env={**os.environ, "CBSEARCH_ISA": "scalar"})
        self.assertIn("1 rank of 3 threads, scalar", done.stderr.splitlines()[0])

    def test_a_terminal_sees_the_time_left_and_a_log_sees_plain_lines(self):
        arguments = "search halton -s 3000 -n 1000 --checkpoint run --time-limit 1s"
        self.assertTrue(self.run_program(arguments, 75).stderr.replace("\n", "").isprintable())
        ours, theirs = pty.openpty()
        subprocess.run(command(arguments), stderr=theirs, timeout=60)
        self.assertRegex(os.read(ours, 65536).decode(), r"\rdimension \d+ of 3000.* left")
        os.close(ours)
        os.close(theirs)

    def test_a_failed_write_is_an_error(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run(command("points halton -s 2 -n 4"), stdout=full, stderr=subprocess.PIPE, text=True)
        self.assertEqual(done.returncode, 1)
        self.assertIn("No space left", done.stderr)

    if not HAS_MPI:
        def test_several_tasks_need_mpi(self):
            self.assert_refused("search halton -s 3 -n 9", "without MPI", env={**os.environ, "PMI_SIZE": "2"})


class OpenMp(Case):
    SEARCH = "search halton -s 12 -n 200"

    def test_its_variables_apply_and_the_first_line_is_true(self):
        shown = {"OMP_DISPLAY_AFFINITY": "true", "OMP_AFFINITY_FORMAT": "one of %N on %A", "OMP_PROC_BIND": "true"}
        for flags, variables, threads in (("--threads 5", {"OMP_THREAD_LIMIT": "3"}, 3),
                                          ("", {"OMP_NUM_THREADS": "4"}, 4)):
            done = self.run_program(f"{self.SEARCH} {flags}", env={**os.environ, **shown, **variables})
            self.assertIn(f"of {threads} threads", done.stderr.splitlines()[0])
            self.assertEqual(set(re.findall(r"one of (\d+) on \d+$", done.stderr + done.stdout, re.M)), {str(threads)})
        free, bound = (self.run_program(self.SEARCH, env={**os.environ, "OMP_PROC_BIND": value}).stderr
                       for value in ("false", "true"))
        self.assertEqual(bound.splitlines()[0], free.splitlines()[0])

    @unittest.skipIf(b"__asan_init" in pathlib.Path(PROGRAM).read_bytes(), "the sanitizer needs the address space")
    def test_it_is_asked_for_no_more_threads_than_can_start(self):
        def few_processes():
            # The limit does not bind root, so a user without processes stands in.
            if os.geteuid() == 0:
                os.setuid(54321)
            resource.setrlimit(resource.RLIMIT_NPROC, (12, 12))

        os.chmod(".", 0o777)
        program = shutil.copy(PROGRAM, ".")
        limits = [lambda: resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))]
        limits += [few_processes] * (os.geteuid() == 0)
        for limit in limits:
            done = subprocess.run([program, *self.SEARCH.split(), "--threads", "200"], capture_output=True, text=True,
                                  preexec_fn=limit, timeout=60)
            self.assertEqual(done.stdout, self.output(self.SEARCH), done.stderr)
            self.assertRegex(done.stderr, r"of ([2-9]|10) threads")


class Explanations(Case):
    def test_the_stages_go_to_standard_error_and_change_nothing(self):
        for arguments, line in (
                ("search halton -s 12 -n 5000", "dimensions 5 to 12: digit-forecast, culprits, bounded-count"),
                ("search lattice -s 3 -n 2^13,2^14", "short-vectors (n = 16384)"),
                ("search faure -s 11 -n 200 --matrix toeplitz", "later coefficients: culprits"),
                ("search lattice -s 3 -n 101 --criterion p-alpha", "dimensions 2 to 3: transform"),
                ("search design -s 30 -n 12", "dimensions 7 to 30: pair-sums, exchanges"),
                ("search sobol -s 16 -n 2^8", "beam"),
                ("evaluate sobol -s 3 -n 64", "dimensions 1 to 3: count by ranks")):
            explained = self.run_program(arguments + " -q --explain")
            self.assertIn(line, explained.stderr)
            self.assertEqual(explained.stdout, self.output(arguments))


unittest.main()
