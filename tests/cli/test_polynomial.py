"""Polynomial lattices, weights for single projections and the spectral test, as a user meets them."""

import pathlib
import shlex
import unittest

from harness import DATA, Case, rows

RULE = "search polynomial -s 6 -n 2^9 --interlace 3 --weights spod:0.3/j^3 -q"


class PolynomialLattices(Case):
    def test_every_export_gives_the_points_back(self):
        for interlace in (1, 3):
            self.output(f"search polynomial -s 4 -n 2^7 --interlace {interlace} -q -o rule.csv")
            points = self.output("points rule.csv")
            self.assertEqual(len(rows(points)), 128)
            for name in ("a.json", "a.plattice"):
                self.output(f"export rule.csv -o {name}")
                self.assertEqual(self.output(f"points {name}"), points, name)
            # This form has 63 of the 64 digits.
            self.output("export rule.csv -o a.dnet")
            for theirs, ours in zip(rows(self.output("points a.dnet")), rows(points), strict=True):
                self.assertAlmostEqual(float(theirs["x4"]), float(ours["x4"]), 15)
            self.output("export a.plattice -o back.csv")
            self.assertEqual(self.output("points back.csv --randomize recommended"),
                             self.output("points rule.csv --randomize recommended"))

    def test_a_released_table_is_found_again(self):
        sample = DATA / "format-1" / "polynomial.csv"
        self.assertEqual(self.output(RULE), sample.read_text())
        self.output(["verify", sample, "--optimal"])

    def test_plattice_is_in_the_published_form(self):
        self.output("search polynomial -s 3 -n 16 --modulus 11001 -q -o rule.plattice")
        lines = pathlib.Path("rule.plattice").read_text().splitlines()
        self.assertEqual(lines[0], "# plattice")
        self.assertEqual([int(line.split()[0]) for line in lines[1:6]], [2, 3, 4, 25, 1])
        self.assertEqual(len(lines), 8)

    def test_extending_and_resuming_give_the_same_bytes(self):
        whole = self.output(RULE)
        self.output(RULE + " -s 3 -o part.csv --checkpoint run")
        self.assertEqual(self.output("search --extend part.csv -s 6 -q"), whole)
        self.assertEqual(self.output("resume run -s 6 -q"), whole)
        self.output("export part.csv -o part.plattice")
        self.assertEqual(rows(self.output("search --extend part.plattice -s 6 --weights spod:0.3/j^3 -q")), rows(whole))
        self.assert_refused("search --extend part.csv -s 6 -n 2^10", "serve no other size")
        self.assert_refused("search --extend part.csv -s 6 --modulus 539", "has the modulus 529")
        self.assert_refused("search --extend part.csv -s 6 --interlace 2", "leave out --interlace")

    def test_a_damaged_table_is_refused(self):
        table = self.output(RULE)
        for old, new, words in (("# modulus: 529\n", "", "'# modulus:' is missing"),
                                ("modulus: 529", "modulus: 1033", "makes 1024 points"),
                                ("interlace: 3", "interlace: 2", "has 3 generators in a row"),
                                ("factor_2", "other", "'factor_2' is missing"),
                                ("\n1,2,1,", "\n1,2,512,", "must be from 1 to 511")):
            pathlib.Path("bad.csv").write_text(table.replace(old, new))
            self.assert_refused("points bad.csv", words)
        pathlib.Path("bad.csv").write_text(table.replace("modulus: 529", "modulus: 539"))
        self.assertIn("its factors give", self.run_program("verify bad.csv", status=1).stderr)

    def test_wrong_uses_of_the_points_are_warned_of(self):
        self.output(RULE + " -o rule.csv")
        self.assertEqual(self.run_program("points rule.csv --randomize recommended").stderr, "")
        self.assertIn("undoes the interlacing", self.run_program("points rule.csv --randomize nested").stderr)
        self.assertIn("not embedded", self.run_program("points rule.csv -n 256").stderr)


class SingleProjections(Case):
    def test_a_file_of_weights_goes_into_the_header(self):
        pathlib.Path("W.txt").write_text('# mine\r\n1,2,5: 0.3\r\n"{4, 2} : 1e-1",\r\norder 2: 0.01 # all pairs\r\n')
        for family in ("lattice --criterion p-alpha", "polynomial"):
            search = f"search {family} -s 5 -n 512 -q --weights"
            table = self.output([*search.split(), "product:0.02 + projection-dependent:@W.txt"])
            self.assertIn("# weights: product:0.02+order-dependent:0 0.01 0+projection-dependent:1 2 5:0.3:2 4:0.1\n",
                          table)
            self.assertEqual(self.output(f"{search} product:0.02+@W.txt"), table)
            self.assertEqual(self.output(f"{search} file:W.txt"), self.output(f"{search} @W.txt"))
            pathlib.Path("t.csv").write_text(table)
            self.output("verify t.csv --optimal")
            comment = self.output("export t.csv --format latex").split("\\begin")[0]
            self.assertEqual(self.output(shlex.split(comment.replace("%", "").split("cbsearch")[1])), table)

    def test_a_wrong_line_is_named(self):
        for text, words in (("1,2: 0,3,4", "line 1"), ("1,2: 1\n2,1: 2", "line 2: '2,1' has a weight already"),
                            ("1,2,3", "a colon"), ("0,1: 1", "count from 1"), ("# nothing", "w.txt"),
                            ("default: 1", "a default other than 0"), ("1,2: nan", "line 1")):
            pathlib.Path("w.txt").write_text(text + "\n")
            self.assert_refused("search polynomial -s 3 -n 64 --weights @w.txt", words)

    def test_a_coordinate_that_is_left_unsearched_is_warned_of(self):
        done = self.run_program("search polynomial -s 3 -n 64 --weights projections:1,3:1:3,9:1")
        self.assertIn("joins coordinate 2 with no earlier one", done.stderr)
        self.assertIn("past coordinate 3", done.stderr)


class Spectral(Case):
    def test_the_views_agree(self):
        for criterion in ("p-alpha", "max", "gain"):
            ask = f"evaluate lattice:p-alpha -s 6 -n 1024 --spectral --criterion {criterion} --order 3 --window 3 --by "
            each = {tuple(map(int, row["projection"].split())): float(row["spectral"])
                    for row in rows(self.output(ask + "projection"))}
            self.assertEqual(len(each), 6 + 12 + 10)
            self.assertEqual([float(row["spectral"]) for row in rows(self.output(ask + "dimension"))],
                             [min(value for u, value in each.items() if u[-1] == j) for j in range(1, 7)])
            self.assertEqual(float(rows(self.output(ask + "summary"))[0]["spectral"]), min(each.values()))

    def test_it_is_for_whole_lattices(self):
        self.assert_refused("evaluate sobol -s 3 -n 64 --spectral", "rank-1 lattices")
        self.assert_refused("evaluate lattice:tent -s 3 -n 64 --criterion max --spectral --by level", "no values by")
        self.assert_refused("evaluate lattice:tent -s 12 -n 1024 --spectral --order 9", "up to 8 coordinates")


unittest.main()
