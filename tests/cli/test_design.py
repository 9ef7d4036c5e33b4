"""The source `design`, in the command and in Python."""

import ast
import contextlib
import hashlib
import io
import os
import pathlib
import signal
import unittest
import warnings

import numpy
from numpy.testing import assert_allclose, assert_array_equal

from harness import Case, rows
from python_package import cbsearch


def exp_of_sum(x):
    return numpy.exp(x.sum(axis=1))


class Command(Case):
    def test_every_command_takes_it_quietly(self):
        for command in ("points", "evaluate", "export --format csv", "integrate --function g", "report"):
            for size in ("-s 4 -n 100", "-s 9 -n 12"):
                self.assertEqual(self.warnings(f"{command} design {size}"), "")
        found = rows(self.output("integrate design sobol --function borehole -n 1000 --randomize recommended"))
        self.assertLess(float(found[0]["variance"]), float(found[1]["variance"]) / 100)
        self.assertEqual(rows(self.output("integrate design --function g -n 1"))[0]["randomization"], "shift+tent")

    def test_exports_hold_its_points(self):
        for size, forms in (("-s 5 -n 100", ("csv", "json", "lattice")), ("-s 50 -n 9", ("csv", "json"))):
            self.output(f"search design {size} -o t.csv")
            expected = self.output(f"points design {size}")
            for source in ("t.csv", f"design {size}"):
                for form in forms:
                    self.assertEqual(self.output("points -", input=self.output(f"export {source} --format {form}")),
                                     expected)
                places = numpy.array(ast.literal_eval(self.output(f"export {source} --format permutations")))
                assert_allclose(places.T / places.shape[1], numpy.loadtxt(expected.split()[1:], delimiter=","))
        self.assert_refused("export t.csv --format lattice", "from dimension 4 on, this design is no lattice")
        self.assertIn("verified", self.output("verify -", input=self.output("export t.csv -s 7 --format csv")))

    def test_a_search_goes_on_from_its_checkpoint_or_its_first_rows(self):
        search = "search design -s 90 -n 120"
        self.run_program(f"{search} --checkpoint run --time-limit 50ms", 75)
        whole = self.output(search)
        self.assertEqual(self.output("resume run"), whole)
        pathlib.Path("first.csv").write_text(self.output("export - -s 70 --format csv", input=whole))
        self.assertEqual(self.output("search --extend first.csv -s 90"), whole)

    def test_wrong_use_is_named(self):
        self.assert_refused("points design -s 3 -n 2^31", "at most 2^30")
        self.assert_refused("points design -s 3", "number of points is missing")
        self.assert_refused("evaluate design -s 3 -n 10,20", "one size")
        self.assert_refused("evaluate halton -s 3 -n 10 --criterion design", "whole lattices and designs")
        self.assert_refused("search design -s 3 -n 10 --criterion max", "leave out --criterion")
        self.assertIn("undoes the lattice", self.warnings("points design -s 3 -n 10 --randomize nested"))
        for source in ("sobol:tuned", "lattice:tent", "faure", "lattice:large"):
            self.assertIn("the source design", self.warnings(f"points {source} -s 3 -n 1000"))


class Python(Case):
    def test_it_gives_the_commands_points_and_they_are_frozen(self):
        digest = hashlib.sha256()
        for n, d in ((1, 2), (6, 70), (100, 60), (210, 30), (1000, 8), (1009, 5), (630, 400), (50000, 4)):
            self.output(f"points design -s {d} -n {n} --randomize recommended --seed 1 --threads 3 -o x.npy")
            assert_array_equal(cbsearch.design(n, d, rng=1), numpy.load("x.npy"))
            digest.update(numpy.load("x.npy").astype("<f8").tobytes())
        self.assertEqual(digest.hexdigest()[:16], "abe8f1d56d5d89be")

    def test_replicates_are_independent_and_unbiased(self):
        for source in ("design", "sobol:tuned"):
            x = cbsearch.points(source, 8, 6, rng=1, replicates=4000)
            self.assertEqual(x.shape, (4000, 8, 6))
            assert_array_equal(x[0], cbsearch.points(source, 8, 6, rng=1))
            means = x.prod(axis=2).mean(axis=1)
            assert_allclose(means.mean(), 2**-6, atol=4 * means.std() / 4000**0.5)
            self.assertLess(abs(numpy.corrcoef(means[1:], means[:-1])[0, 1]), 0.06)
        z = cbsearch.design(5, 2, replicates=3, normal=True, dtype="float32")
        self.assertEqual((z.shape, z.dtype, z.min() < 0), ((3, 5, 2), numpy.float32, True))
        self.assertRaisesRegex(ValueError, "all be equal", cbsearch.design, 5, 2, replicates=2, scramble=False)
        self.assertRaisesRegex(ValueError, "at least 1", cbsearch.design, 5, 2, replicates=0)

    def test_a_free_integral_takes_it_where_n_is_no_power_of_2(self):
        def is_latin(**keywords):
            seen = []
            cbsearch.integrate(lambda x: seen.append(x) or x[:, 0], d=3, n=1000, replicates=2, **keywords)
            return len(numpy.unique((seen[0][:, 2] * 1000).astype(int))) == 1000

        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            self.assertEqual((is_latin(), caught), (True, []))
            self.assertFalse(is_latin(rng=1) or is_latin(abs_tol=1) or is_latin(start=1024))
        with self.assertWarnsRegex(cbsearch.InputWarning, r"cbsearch.design\(1000, 3\)"):
            cbsearch.Sobol(3).random(1000)

    def test_a_tolerance_searches_again_within_its_budget(self):
        counts = []

        def counted(x):
            counts.append(len(x))
            return exp_of_sum(x)

        found = cbsearch.integrate(counted, "design", d=3, n=100, abs_tol=1e-5, rng=1)
        self.assertTrue(found.converged and found.points > 100 and abs(found.estimate - (numpy.e - 1)**3) < 1e-5)
        self.assertEqual(found, cbsearch.integrate(exp_of_sum, "design", d=3, n=found.points, rng=1))
        counts.clear()
        with self.assertWarnsRegex(cbsearch.InputWarning, "budget"):
            cbsearch.integrate(counted, "design", d=3, n=100, abs_tol=1e-15, budget=16 * 1499, rng=1)
        self.assertEqual(sum(counts), 16 * 700)

    def test_a_long_search_shows_progress_and_stops_on_ctrl_c(self):
        class Interrupter(io.StringIO):
            def write(self, text):
                super().write(text)
                os.kill(os.getpid(), signal.SIGINT)

        with contextlib.redirect_stderr(Interrupter()) as shown, self.assertRaises(KeyboardInterrupt):
            cbsearch.design(200000, 1000)
        self.assertRegex(shown.getvalue(), r"searching: \d+%")

    def test_points_that_cannot_fit_are_refused_before_their_search(self):
        self.assertRaisesRegex(ValueError, "memory", cbsearch.design, 10**7, 10**5)
        self.assertRaisesRegex(ValueError, "memory", cbsearch.design, 10**4, 10**4, replicates=10**5)


unittest.main()
