"""Points that are legal but the wrong ones to use, files in other layouts, and outputs that would lose an input."""

import pathlib
import shutil
import unittest

import numpy

from harness import DATA, Case, rows

SOBOL = "x1,x2,x3\n0,0,0\n0.5,0.5,0.5\n0.25,0.75,0.75\n0.75,0.25,0.25\n"


class Advice(Case):
    def test_a_sobol_table_past_its_sizes(self):
        self.output("search sobol -s 8 -n 256 --beam 4 -o t.csv")
        for command in ("points", "evaluate", "integrate --function g", "report", "export --format soboljk"):
            self.assertRegex(self.warnings(f"{command} t.csv -s 8 -n 512"), "searched for up to 256 .* sobol:long")
            self.assertNotIn("searched for", self.warnings(f"{command} t.csv -s 8 -n 256"))
        self.assertIn("--lengthen-from 2", self.warnings("search --extend t.csv -s 9 -n 512"))
        self.assertIn("up to 2^20", self.warnings("points sobol:gain -s 14 -n 1 --start 2^20"))
        self.assertIn("source sobol", self.warnings("points sobol:long -s 14 -n 1 --start 2^32"))
        for source in ("sobol:gain -s 13", "sobol:long -s 14", "sobol:tuned -s 14", "halton:gain -s 14"):
            self.assertEqual(self.warnings(f"points {source} -n 1 --start 2^20"), "")

    def test_sizes_that_are_no_whole_net_or_lattice(self):
        for source, words in (("sobol", "512 or 1024"), ("sobol:tuned", "512 or 1024"), ("sobol:isn", "512 or 1024"),
                              ("lattice:tent", "512 or 1024"), ("faure", "729 or 1458")):
            self.assertIn(words, self.warnings(f"points {source} -s 3 -n 1000"))
            self.assertIn(words, self.warnings(f"integrate {source} -s 3 -n 1000 --function g"))
        for source in ("halton -n 1000", "faure:13 -n 1000", "faure -n 1458", "korobov:76 -n 1021"):
            self.assertEqual(self.warnings(f"points {source} -s 3"), "")

    def test_the_recommended_randomization(self):
        found = rows(self.output("integrate lattice:tent sobol sobol:tuned halton:gain monte-carlo --function h1 -s 4 "
                                 "-n 64 --randomize recommended"))
        self.assertEqual([row["randomization"] for row in found],
                         ["shift+tent", "linear", "digital-shift", "unit-linear", "none"])
        plain = "integrate lattice:tent --function h1 -s 4 -n 64"
        self.assertIn("--randomize recommended", self.warnings(plain))
        self.assertEqual(self.warnings(plain + " --tent") + self.warnings(plain + " --randomize shift"), "")
        for name in ("linear", "nested", "unit-linear", "shift"):
            self.assertIn("undoes the chosen scramble",
                          self.warnings(f"points sobol:tuned -s 2 -n 4 --randomize {name}"))

    def test_presets_and_summaries_say_what_they_do(self):
        self.assertIn("nothing is left to search", self.warnings("search sobol -s 12 -n 256 --preset low-variance"))
        self.assert_refused("search lattice -s 3 -n 2^31..2^41 --preset low-variance", "at most 2^40")
        self.assertIn("own criterion, variance", self.warnings("evaluate sobol:gain -s 3 -n 64 --by summary"))
        self.assertEqual(self.warnings("evaluate sobol:gain -s 3 -n 64 --by summary --criterion max"), "")

    def test_a_huge_table_of_pairs_is_announced_and_shows_progress(self):
        job = self.start("evaluate sobol:gain --by pair -o /dev/null")
        self.assertIn("2.9e+09 rows", job.stderr.readline())
        self.assertIn("ranking pairs", job.stderr.readline())

    def test_direction_numbers_too_long_for_other_tools(self):
        self.assertRegex(self.warnings("export sobol:gain -s 14 --format soboljk"), "dimension 14 .* SSJ.* ssj")
        self.assertEqual(self.warnings("export sobol:gain -s 13 --format soboljk"), "")
        for form, flags, digits in (("ssj", "", 31), ("dakota", "--family matrices --bit-order low", 53)):
            self.output(f"export sobol:tuned -s 5 --format {form} -o net.txt")
            self.output(f"points net.txt -n 64 -o read.npy {flags}")
            self.output("points sobol:tuned -s 5 -n 64 -o own.npy")
            self.assertLessEqual(abs(numpy.load("read.npy") - numpy.load("own.npy")).max(), 2.0**-digits)


class Files(Case):
    def setUp(self):
        super().setUp()
        shutil.copytree(DATA / "inputs", ".", dirs_exist_ok=True)

    def test_layouts_of_matrices_and_direction_numbers(self):
        high = numpy.loadtxt("high-bit-first.txt", dtype=numpy.uint64)
        words = [f"0x{word:08X}u" for word in high.ravel()]
        made = {
            "flat.c": "const uint32_t m[3 * 10] = {  /* Sobol' */\n"
                      + "".join(", ".join(words[i:i + 6]) + ",  // six\n" for i in range(0, 30, 6)) + "};\n",
            "nested.py": str((high >> numpy.uint64(2)).tolist()),
            "unnumbered.txt": "s a m\n1 0 1\n2 1 1 3\n",
            "pandas.csv": "d,s,a,m1,m2\n2,1,0,1,\n3,2,1,1,3.0\n",
            "digits.txt": "2\n2\n2\n4\n3\n1 0\n0 1\n1 1\n0 1\n1 1\n0 1\n",
        }
        for name, text in made.items():
            pathlib.Path(name).write_text(text)
        numpy.save("signed.npy", numpy.asfortranarray(high.astype(">u4").view(">i4")))
        numpy.savetxt("turned.txt", high.T, "%d")
        numpy.savez("scipy.npz", poly=[1, 3, 7], vinit=[[1, 0], [1, 0], [1, 3]])
        bare = "high-bit-first.txt m-integers.txt hex-matrices.txt flat.c nested.py signed.npy".split()
        for source in [*(f"{name} --family matrices" for name in bare), "turned.txt --family matrices --transpose",
                       "direction-numbers-no-header.txt", "direction-numbers-zero-padded.csv", "slash-comments-net.txt",
                       "unnumbered.txt", "pandas.csv", "digits.txt", "scipy.npz"]:
            with self.subTest(source):
                done = self.run_program(f"points {source} -s 3 -n 4")
                self.assertEqual((done.stdout, done.stderr), (SOBOL, ""))
        self.assertEqual(self.output("points vector-uint64.npy --family lattice -n 1024"),
                         self.output("points lattice:1,433,229 -n 1024"))

    def test_singular_matrices_get_a_warning_from_any_reader(self):
        pathlib.Path("a.dnet").write_text("# dnet\n2\n2\n2\n2\n2 2\n1 1\n")
        pathlib.Path("b.dnet").write_text("# dnet\n3\n1\n2\n2\n4 8\n")
        pathlib.Path("c.txt").write_text("# plattice\n2\n2\n4\n19\n1\n0\n")
        for source, words in (("a.dnet", "repeats points"), ("b.dnet", "repeats points"), ("c.txt", "coordinate 2"),
                              ("m-integers.txt --family matrices --bit-order low", "singular")):
            for command in ("points", "export --format dnet"):
                self.assertIn(words, self.run_program(f"{command} {source}").stderr)

    def test_a_table_without_the_columns_that_it_promises(self):
        def without(table, dropped):
            lines = self.output(f"export {table} --format csv").splitlines()
            header = next(line for line in lines if line[0] != "#").split(",")
            return "\n".join(line if line[0] == "#" else ",".join(
                field for name, field in zip(header, line.split(",")) if not name.startswith(dropped))
                for line in lines)

        for table, column in (("faure:53-triangular", "entry_"), ("faure:53-triangular -s 5", "entry_5"),
                              ("faure:53-triangular", "entry_2"), ("faure:13", "diagonal_"), ("halton:max", "factor"),
                              ("faure:13 -s 5", "diagonal_4"), ("lattice:gain", "value"),
                              ("sobol:tuned -s 3", "row_48"),
                              ("sobol:gain -s 3", "polynomial")):
            with self.subTest(table=table, column=column):
                self.assert_refused("points - -n 1", f"column '{column}", input=without(table, column))
        self.assert_refused("points - -n 1", "direction numbers", input=without("sobol:gain -s 14", "m_20"))
        renamed = self.output("export faure:53-triangular --format csv").replace("entry_", "Entry ")
        self.assertEqual(self.output("points - -n 99", input=renamed), self.output("points faure:53-triangular -n 99"))

    def test_an_output_may_replace_its_input_only_if_nothing_is_lost(self):
        self.output("search halton -s 5 -n 50 -o m.csv")
        self.output("points halton -s 2 -n 9 -o p.csv")
        before = {path: path.read_text() for path in map(pathlib.Path, ("m.csv", "p.csv"))}
        for arguments in ("export m.csv -s 3 -o m.csv", "search --extend m.csv@2 -s 3 -o m.csv",
                          "search --extend m.csv -s 3 -o m.csv", "points p.csv -n 4 -o p.csv",
                          "points p.csv -s 1 -o p.csv"):
            self.assert_refused(arguments, "would replace")
        self.output("export m.csv -s 5 -o m.csv")
        self.assertEqual({path: path.read_text() for path in before}, before)
        self.output("search --extend m.csv -s 6 -o m.csv")
        self.assertEqual(len(rows(pathlib.Path("m.csv").read_text())), 6)

    def test_an_archive_that_zip_made(self):
        self.output("points sobol -s 3 -n 4 -o x.npy")
        self.external("zip", "-fz", "x.npz", "x.npy")
        self.assertEqual(self.output("points x.npz"), SOBOL)

    def test_a_scramble_holds_a_net_that_came_from_a_file(self):
        search = "search scramble -s 3 -n 2^3..2^8 --profiles smooth=0.5:0.1".split()
        self.output("export sobol -s 9 -o Net.dnet")
        self.output([*search, "--net", "Net.dnet", "-o", "listed.json"])
        self.output([*search, "--net", "sobol", "-o", "named.csv"])
        pathlib.Path("Net.dnet").unlink()
        self.assertEqual(self.output("points listed.json -n 256"), self.output("points named.csv -n 256"))
        self.assertIn("verified", self.output("verify listed.json"))
        longer = self.output("search --extend named.csv -s 5")
        self.assertEqual(rows(longer)[:3], rows(pathlib.Path("named.csv").read_text()))
        self.assertIn("verified", self.output("verify - --optimal", input=longer))


unittest.main()
