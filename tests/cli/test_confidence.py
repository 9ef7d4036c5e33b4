"""The command says that all is well only with reason, and its advice works."""

import pathlib
import resource
import shutil
import unittest

import numpy

from harness import DATA, Case, rows


class BadPoints(Case):
    def test_a_start_that_is_no_multiple_of_the_run(self):
        for source in ("sobol:tuned -n 1024", "sobol -n 1024", "lattice:tent -n 1024", "faure -n 625"):
            for command in ("points", "integrate --function g --randomize recommended"):
                self.assertRegex(self.warnings(f"{command} {source} -s 5 --start 1"), "from index 1 .* start at 0")
        for good in ("sobol:tuned -n 1024 --start 3072", "faure -n 625 --start 625", "halton -n 1000 --start 1"):
            self.assertEqual(self.warnings(f"points {good} -s 5"), "")

    def test_lattice_columns_that_repeat_or_mirror(self):
        self.assertIn("coordinate 5 of korobov:7 repeats coordinate 1", self.warnings("points korobov:7 -s 8 -n 100"))
        self.assertRegex(self.warnings("points lattice:1,19,82 -n 101"), "coordinate 3 .* mirrors coordinate 2")
        self.assertIn("at 16 points", self.warnings("points lattice:tent -s 5 -n 16"))
        for good in ("korobov:7 -s 4 -n 100", "lattice:tent -s 20 -n 4096"):
            self.assertEqual(self.warnings(f"points {good}"), "")

    def test_a_pair_is_named_just_when_it_leaves_quadrants_empty(self):
        for source, first_bad in (("sobol:tuned", 14), ("sobol", 23)):
            self.assertEqual(self.warnings(f"points {source} -s {first_bad - 1} -n 64"), "")
            said = self.warnings(f"points {source} -s {first_bad} -n 64 -o x.npy")
            signs = numpy.sign(numpy.load("x.npy") - 0.5 + 1e-18)
            signs[signs == 0] = 1
            (one, other), = numpy.argwhere(numpy.triu(abs(signs.T @ signs) == 64, 1)) + 1
            self.assertIn(f"coordinates {one} and {other} of {source} leave two quadrants empty; take 128", said)

    def test_the_kept_coordinates_of_a_lengthened_table(self):
        self.output("search sobol -s 6 -n 2^5..2^8 --beam 4 -o a.csv")
        self.output("search --extend a.csv -s 9 -n 2^5..2^16 --dual-from 2^9 -o b.csv")
        self.assertRegex(self.warnings("points b.csv -s 6 -n 1 --start 300"), "of b.csv was searched for up to 256")
        self.assertEqual(self.warnings("points b.csv -s 6 -n 256"), "")

    def test_a_t_value_that_rounding_decides(self):
        self.output("points sobol -s 2 -n 1024 -o x.npy")
        for digits in ("%.5f", "%.4e"):
            numpy.savetxt("short.txt", numpy.load("x.npy"), digits)
            self.assertIn("rounding may decide t", self.warnings("evaluate short.txt --t-value"))
        for good in ("sobol -s 5", "monte-carlo -s 2"):
            self.output(f"points {good} -n 1024 -o good.csv")
            done = self.run_program("evaluate good.csv --t-value")
            self.assertEqual((done.stderr, rows(done.stdout)[0]["t"] == "0"), ("", False))


class Exports(Case):
    def test_what_is_read_back_is_randomized_as_its_table_is(self):
        self.output("search polynomial -s 3 -n 256 --interlace 2 -o rule.csv")
        for table, form, flags in (("sobol:tuned", "dnet", ""), ("sobol:tuned", "ssj", ""), ("sobol:long", "dnet", ""),
                                   ("sobol:tuned", "dakota", "--family matrices"), ("faure:13", "dnet", ""),
                                   ("rule.csv", "dnet", ""), ("rule.csv", "plattice", ""), ("rule.csv", "ssj", ""),
                                   ("rule.csv", "json", ""), ("lattice:tent", "lattice", "")):
            with self.subTest(table=table, form=form):
                self.output(f"export {table} -s 3 --format {form} -o back.txt")
                own, back = (rows(self.output(f"integrate {source} --function sloan-joe -n 256 --replicates 200 "
                                              "--randomize recommended"))[0] for source in (table, f"back.txt {flags}"))
                self.assertEqual(own["randomization"], back["randomization"])
                self.assertAlmostEqual(numpy.log(float(own["variance"]) / float(back["variance"])), 0, delta=1)

    def test_dakotas_lines_fit_its_file(self):
        self.output("search polynomial -s 3 -n 512 -o rule.csv")
        for source, columns, keeps in (("rule.csv", 9, False), ("sobol:tuned -s 3", 32, True)):
            said = self.run_program(f"export {source} --format dakota -o m.txt").stderr
            self.assertEqual(numpy.loadtxt("m.txt").shape, (3, columns))
            self.assertRegex(said, rf"file 'm.txt'\s+m_max {columns}\n")
            self.assertEqual("no_scrambling" in said, keeps)


class Inputs(Case):
    def setUp(self):
        super().setUp()
        shutil.copytree(DATA / "inputs", ".", dirs_exist_ok=True)

    def test_verify_sees_one_changed_bit_and_says_what_it_showed(self):
        self.assert_refused("verify changed-scramble.csv", "does not verify", status=1)
        for family, is_own_code in (("scramble --net sobol", True), ("sobol --beam 4", True), ("halton", False)):
            done = self.run_program("verify - --optimal", input=self.output(f"search {family} -s 4 -n 64"))
            self.assertEqual("only runs the search's own code" in done.stderr, is_own_code)

    def test_files_as_people_keep_them(self):
        for name in ("polynomial-then-m.tsv", "hex-rows.txt", "braces.txt"):
            self.assertEqual(self.output(f"points {name} -s 2 -n 4"), "x1,x2\n0,0\n0.5,0.5\n0.25,0.75\n0.75,0.25\n")
        for name in ("lattice.json", "generators-and-merits.txt", "wrapped-list.txt"):
            self.assertEqual(self.output(f"points {name} --family lattice -n 101"),
                             self.output("points lattice:1,19,27,11 -n 101"))
        pathlib.Path("plain.txt").write_text("1,2: 0.3\n2,4: 0.1\n")
        search = "search lattice -s 4 -n 101 --criterion p-alpha --weights @"
        self.assertEqual(self.output(search + "projection-weights.csv"), self.output(search + "plain.txt"))

    def test_a_modulus_in_any_spelling(self):
        tables = {self.output(f"search polynomial -s 2 -n 256 --modulus {modulus}")
                  for modulus in ("283", "0x11b", "x^8+x^4+x^3+x+1", "100011011")}
        self.assertEqual(len(tables), 1)
        self.assert_refused("search polynomial -s 2 -n 256 --modulus x^8+y", "is no polynomial")

    def test_advice_is_not_itself_refused(self):
        self.assert_refused("points sobol -s 2 -n 4 --skip 5", "use --start")
        self.assert_refused("points sobol -s 2 -n 4 --leap 5", "thinning")
        advised = self.run_program("search polynomial -s 2", 2).stderr.split("as in ")[1]
        self.assertEqual(len(rows(self.output("search polynomial -s 2 " + advised))), 2)
        self.output("search scramble --net sobol -s 3 -n 64 -o s.csv")
        self.assert_refused("search --extend s.csv -n 256", "search scramble again")

    def test_sources_that_go_together(self):
        self.output("search polynomial -s 4 -n 64 --interlace 2 -o interlaced.csv")
        self.output("search polynomial -s 4 -n 64 -o rule.csv")
        self.output("search scramble --net rule.csv -s 4 -n 64 -o s.csv")
        for sources in ("interlaced.csv sobol:tuned", "s.csv sobol"):
            self.assertIn("<html", self.output(f"report {sources} --replicates 2"))

    def test_what_cannot_be_searched_is_refused(self):
        self.assert_refused("search scramble --net sobol -s 3 -n 64 --profiles smooth=0.5:1:points=2", "no profile")
        self.assert_refused("search polynomial -s 100000 -n 2^20 --interlace 4 --weights spod:1/j^2 --threads 1", "GB",
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32)))


unittest.main()
