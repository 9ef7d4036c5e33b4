"""Input as people bring it, and the warnings that keep a mistake from passing in silence."""

import json
import os
import pathlib
import shutil
import signal
import subprocess
import unittest

from harness import DATA, PROGRAM, Case, rows, wait_until

SOBOL = [[0, 0, 0], [0.5, 0.5, 0.5], [0.25, 0.75, 0.75], [0.75, 0.25, 0.25]]
NET = [row[:2] for row in SOBOL]


class Inputs(Case):
    def setUp(self):
        super().setUp()
        shutil.copytree(DATA / "inputs", ".", dirs_exist_ok=True)

    def points(self, arguments, **options):
        return [[float(x) for x in row.values()] for row in rows(self.output("points " + arguments, **options))]

    def assert_warns(self, arguments, words):
        self.assertRegex(self.run_program(arguments).stderr, "warning: .*" + words)

    def test_files_of_other_tools(self):
        for arguments, expected in [
            ("latnet-soboljk.txt -n 4", SOBOL), ("latnet-sobol.txt -n 4", SOBOL),
            ("direction-numbers-from-0.txt -n 4", SOBOL), ("columns.col -n 4", NET), ("dnet4.txt", NET),
            ("latnet-interlaced.txt -n 4", [[0], [3 / 4], [7 / 16], [11 / 16]]),
            ("dnet96.txt -n 4", [[0], [0.5], [0.25], [0.75]]), ("fortran-d.txt", NET[2:]), ("text-column.csv", NET[2:]),
            ("python-list.txt --family lattice -n 1024", self.points("lattice:1,433,229,317 -n 1024")),
        ]:
            self.assertEqual(self.points(arguments), expected, arguments)
        shutil.copy("columns.col", "columns.txt")
        self.assert_refused("points columns.txt -n 4", "--family matrices")
        self.assertEqual(self.points("columns.txt -n 4 --family matrices"), NET)
        for text in ("[[0.25, 0.75], [0.75, 0.25]]", "array([[0.25, 0.75],\n [0.75, 0.25]])", "[0.25 0.75; 0.75 0.25]",
                     "1/4,3/4\n3/4,1/4", "name,u,v\na,0.25,0.75\nb,0.75,0.25"):
            self.assertEqual(self.points("-", input=text), NET[2:], text)

    def test_latnet_builder_with_all_its_counts(self):
        counts = "3 # s\n10 # k\n"
        for text in ("# Parameters for Sobol points, in JK format\n" + counts + "2 1 0 1\n3 2 1 1 3",
                     "# Initial direction numbers m_{j,c} for Sobol points\n" + counts + "1\n1 3",
                     "# Parameters m_{j, c} for Sobol points\n# 3 dimensions\n1\n1 3"):
            self.assertEqual(self.points("- -n 4", input=text), SOBOL, text)
        interlaced = "# Parameters for Sobol points, in JK format\n1\n2\n2\n10\n2 1 0 1"
        self.assertEqual(self.points("- -n 4", input=interlaced), self.points("latnet-interlaced.txt"))

    def test_polynomial_lattices(self):
        # Over x^2 + x + 1, the expansion of 1 repeats 011, that of x 110, and that of x + 1 101.
        expected = [[0, 0], [3 / 7, 6 / 7], [6 / 7, 5 / 7], [5 / 7, 3 / 7]]
        title = "# Parameters for a polynomial lattice rule in base 2\n"
        for text in (title + "2\n2\n7\n1\n2", title + "2\n2\n[1 1 1]\n[1]\n[0 1]", "# plattice\n2\n2\n2\n7\n1\n2"):
            self.assertEqual(self.points("-", input=text), expected, text)
        self.assertEqual(self.points("-", input=title + "1\n2\n2\n2\n7\n1\n2")[1], [0b011110 / 63])

    def test_sets_and_transposes(self):
        self.assert_warns("evaluate two-sets.dat --discrepancy", "2 point sets.*--set")
        self.assert_warns("evaluate transposed.txt --discrepancy", "2 point.* in 8 dimensions.*--transpose")
        for arguments, value in (("two-sets.dat --set 1", 0.09192), ("two-sets.dat --set 2", 0.11933),
                                 ("transposed.txt --transpose", 0.10465)):
            found, = rows(self.output(f"evaluate {arguments} --discrepancy"))
            self.assertAlmostEqual(float(found["l2_star"]), value, 5)

    def test_a_lattice_keeps_its_order_through_an_export(self):
        self.output("export embedded16.txt -o copy.lattice")
        self.assertEqual(self.points("copy.lattice -n 4"), NET)
        names = {}
        exec(self.output("export embedded16.txt --format python"), names)
        self.assertEqual([names["point"](i) for i in range(4)], NET)

    def test_every_command_gives_the_same_warnings(self):
        self.output("search lattice -s 2 -n 64 -o whole.csv")
        for flags, words in [("bare-vector.txt --family lattice -n 4 --start 4", "repeats.*range"),
                             ("bare-vector.txt --family lattice -n 5", "generator 2 .* shares a factor"),
                             ("whole.csv -n 16", "not embedded"), ("halton -s 2 -n 16,384", "write -n 16384"),
                             ("halton:dl -s 3 -n 9 --randomize nested", "undoes the factors"),
                             ("faure:13 -s 3 -n 9 --randomize linear", "undoes the factors")]:
            for name in ("points", "evaluate", "integrate --function g -s 2", "report"):
                self.assert_warns(f"{name} {flags}", words)
        self.assert_warns("evaluate whole.csv -n 16 --criterion p-alpha", "not embedded")
        self.assert_warns("points halton -s 2 -n 4 --seed 3", "--seed changes nothing")
        self.assert_warns("points halton -s 2 -n 4 --scramble-base 3", "--scramble-base changes nothing")
        for flags in ("halton --randomize nested --seed 3", "sobol --randomize linear", "monte-carlo --seed 3",
                      "halton:dl --randomize digital-shift --scramble-base 2", "lattice:gain --start 8"):
            self.assertEqual(self.run_program(f"points {flags} -s 4 -n 8").stderr, "")

    def test_an_irrational_merit_has_no_fraction(self):
        done = self.run_program("evaluate lattice:1,5 -n 8 --criterion p-alpha --exact")
        self.assertEqual({row["exact"] for row in rows(done.stdout)}, {""})
        self.assertIn("not exact", done.stderr)

    def test_weight_files(self):
        search = "search lattice -s 3 -n 64 --criterion p-alpha --weights product:"
        self.assertEqual(self.output(search + "@weights-list.txt"), self.output(search + "0.9,0.5,0.25"))
        self.assertEqual(self.output(search + "@weights-fractions.txt"), self.output(search + "1,1/4,1/9"))
        self.assert_warns(search + "@weights-pandas-header.txt", "coordinate 1 the weight 0")
        self.assert_warns("search halton -s 3 -n 9 --criterion gain --coordinate-weights 1,0,1", "coordinate 2")

    def test_job_files(self):
        self.output("search --config valid.toml")
        expected = self.output("search halton -s 3 -n 1000")
        self.assertEqual(pathlib.Path("run#1 caf\u00e9.csv").read_text(), expected)
        job = pathlib.Path("job.toml")
        for text in ("[search]\n's' = 0x3\nn = 1e3\nfamily = '''halton'''", "family = halton\ns = 3\nn = 10^3",
                     "job = { time-limit = 01:30:00, checkpoint = 'run' }\nfamily = 'Halton'\ns = 3\nn = [[1000]]"):
            job.write_text(text)
            self.assertEqual(self.output("search --config job.toml"), expected, text)
        for text, words in (("s = 3\ns = 4", "twice"), ("s = 3\ndimensions = 4", "twice"),
                            ("[serach]\ns = 3", "unknown"),
                            ("[other]\ns = three", "unknown"), ("s = 2020-01-01", "line 1"), ("windw = 2", "--window")):
            job.write_text(text)
            self.assert_refused("search halton --config job.toml", words)

    def test_words_in_any_case_and_short_forms(self):
        self.assertEqual(self.output("SEARCH Halton -s 3 -n 9 --criterion GAIN --window ALL --order-weights 0.1^L"),
                         self.output("search halton -s 3 -n 9 --criterion gain --order-weights 0.1^l"))
        self.assertEqual(self.output("integrate Halton:DL --function g -s 2 -n 4 --randomize Digital-Shift"),
                         self.output("integrate halton:dl --function g -s 2 -n 4"))
        self.assertEqual(self.output("help"), self.output("--help"))
        self.assertEqual(self.output("help points"), self.output("points --help"))
        self.assertEqual(self.output("search --inherit halton -s 4 -n 50"),
                         self.output("search halton -s 4 -n 50 --inherit true"))

    def test_messages_name_the_remedy(self):
        self.assert_refused("search lattice -s 3 -n 64 --weights product:1", "--criterion p-alpha")
        self.assert_refused("points sobol -s 5000 -n 4", "sobol:gain")
        self.assert_refused("points sobol -s 2 -n 4 --randomise nested", "'--randomise'; did you mean --randomize?")
        self.assert_refused("points sobol -s 2 -n 4 one two", "'one two'")
        self.assert_refused("search halton -s 2 -n 10,000", "write 10000")


class Outputs(Case):
    def test_the_extension_chooses_the_format(self):
        self.output("search halton -s 3 -n 9 -o table.JSON --checkpoint run")
        self.assertEqual(json.loads(pathlib.Path("table.JSON").read_text())["family"], "halton")
        self.output("resume run -o again.json")
        self.assertEqual(pathlib.Path("again.json").read_text(), pathlib.Path("table.JSON").read_text())
        self.output("export table.JSON -o table.Py")
        self.assertEqual(pathlib.Path("table.Py").read_text(), self.output("export table.JSON --format python"))
        self.output("points table.JSON -o points.NPY")
        self.assertTrue(pathlib.Path("points.NPY").read_bytes().startswith(b"\x93NUMPY"))

    def test_an_input_is_not_replaced(self):
        self.output("search halton -s 3 -n 9 -o t.csv --checkpoint run")
        table = pathlib.Path("t.csv").read_text()
        os.symlink("t.csv", "link")
        for arguments in ("evaluate t.csv -o t.csv", "points t.csv -o link", "report link -o ./t.csv",
                          "export t.csv --format r -o t.csv", "integrate t.csv --function g -s 2 -n 4 -o t.csv",
                          "status run -o run/checkpoint.json", "resume run -o run/../run/checkpoint.json"):
            self.assert_refused(arguments, "would replace")
        self.output("export t.csv -o t.csv")
        self.assertEqual(pathlib.Path("t.csv").read_text(), table)

    def test_descriptors_are_appended_to_and_links_followed(self):
        script = f'echo first >log; {PROGRAM} points halton -s 1 -n 1 -o /dev/fd/3 3>>log;' \
                 f'{{ {PROGRAM} points halton -s 1 -n 1 -o /dev/stdout; echo last; }} >other'
        self.external("bash", "-c", script)
        self.assertEqual(pathlib.Path("log").read_text(), "first\nx1\n0\n")
        self.assertEqual(pathlib.Path("other").read_text(), "x1\n0\nlast\n")
        os.symlink("absent", "link")
        self.output("points halton -s 1 -n 1 -o link")
        self.assertEqual((os.readlink("link"), pathlib.Path("absent").read_text()), ("absent", "x1\n0\n"))

    def test_a_temporary_file_owes_nothing_to_the_process_id_and_goes_with_a_signal(self):
        for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            job = subprocess.Popen([PROGRAM, *"points halton -s 1 -n 1e9 -o big.csv".split()],
                                   preexec_fn=lambda: signal.signal(stop, signal.SIG_DFL))
            self.addCleanup(job.kill)
            wait_until(os.listdir)
            self.assertRegex(os.listdir()[0], r"^\.cbsearch-[0-9a-f]{16}\.tmp$")
            job.send_signal(stop)
            self.assertEqual(job.wait(60), -stop)
            self.assertEqual(os.listdir(), [])


unittest.main()
