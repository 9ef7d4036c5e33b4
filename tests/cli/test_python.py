"""The Python package: from the build, or as installed if CBSEARCH_INSTALLED is set."""

import contextlib
import io
import os
import pathlib
import pickle
import re
import runpy
import signal
import sys
import threading
import time
import unittest
import warnings
from fractions import Fraction

import numpy
import scipy.integrate
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import qmc

from harness import PROGRAM, ROOT, Case, rows

if "CBSEARCH_INSTALLED" not in os.environ:
    sys.path.insert(0, str(pathlib.Path(PROGRAM).parent / "python"))
import cbsearch  # noqa: E402


class Engines(Case):
    def points(self, arguments):
        return numpy.loadtxt(io.StringIO(self.output("points " + arguments)), delimiter=",", skiprows=1, ndmin=2)

    def test_each_sequence_gives_the_commands_points_under_the_recommended_randomization(self):
        pathlib.Path("theirs.txt").write_text("# lattice\n2\n64\n1\n19\n")
        for source, d, flags in [("sobol:gain", 30, "linear"), ("sobol", 3, "linear"), ("halton", 3, "linear"),
                                 ("halton:gain", 9, "unit-linear"), ("faure:13", 4, "unit-linear"),
                                 ("lattice:tent", 9, "shift --tent"), ("theirs.txt", 2, "shift --tent"),
                                 ("kronecker:golden", 2, "shift --tent"), ("monte-carlo", 2, "none"),
                                 ("stratified", 1, "none"), ("triangle:vdc", 2, "nested")]:
            with self.subTest(source), warnings.catch_warnings():
                warnings.simplefilter("error")
                expected = self.points(f"{source} -s {d} -n 40 --seed 7 --randomize {flags}")
                engine = cbsearch.Engine(source, d=d, seed=7)
                self.assertIsInstance(engine, qmc.QMCEngine)
                assert_array_equal(numpy.vstack([engine.random_base2(3), engine.random(0), engine.random(32)]),
                                   expected)
                assert_array_equal(engine.reset().fast_forward(11).random(5, workers=2), expected[11:16])
                assert_array_equal(pickle.loads(pickle.dumps(engine)).random(9), expected[16:25])

    def test_a_pickle_needs_no_file(self):
        self.output("search halton -s 3 -n 20 -o t.csv")
        engine = cbsearch.Engine(pathlib.Path("t.csv"), seed=1)
        os.remove("t.csv")
        assert_array_equal(pickle.loads(pickle.dumps(engine)).random(4), engine.random(4))

    def test_seeds_are_those_that_scipy_takes(self):
        for make in (int, numpy.int64, numpy.random.default_rng, numpy.random.RandomState, numpy.random.SeedSequence,
                     lambda seed: seed + 2**70):
            first, same, other = (cbsearch.Engine("sobol", 2, seed=make(seed)).random(4) for seed in (1, 1, 2))
            assert_array_equal(first, same)
            self.assertFalse(numpy.array_equal(first, other))
        assert_array_equal(cbsearch.Engine("sobol", 2, rng=1).random(4), cbsearch.Engine("sobol", 2, seed=1).random(4))
        self.assertNotEqual(cbsearch.Engine("sobol", 1).random(), cbsearch.Engine("sobol", 1).random())
        assert_array_equal(cbsearch.Engine("sobol", 2, scramble=False).random(4), self.points("sobol -s 2 -n 4"))

    def test_it_works_inside_scipy(self):
        sample = qmc.scale(cbsearch.Engine("halton:gain", 2, seed=1).random(1000), [0, 2], [2, 6])
        assert_allclose(sample.mean(axis=0), [1, 4], atol=0.01)
        covariance = [[2, 0.5], [0.5, 1]]
        normal = qmc.MultivariateNormalQMC([1, -1], covariance, engine=cbsearch.Engine("sobol", 2, seed=1)).random(4096)
        assert_allclose(numpy.cov(normal.T), covariance, atol=0.02)

    @unittest.skipUnless(hasattr(scipy.integrate, "qmc_quad"), "qmc_quad came with SciPy 1.11")
    def test_it_works_inside_qmc_quad(self):
        found = scipy.integrate.qmc_quad(lambda x: x.prod(axis=0), [0] * 3, [2] * 3, qrng=cbsearch.Engine(d=3, seed=1))
        self.assertTrue(0 < found.standard_error < 0.01 and abs(found.integral - 8) < 5 * found.standard_error)

    def test_bad_input_raises_the_commands_message(self):
        for work, words in [(lambda: cbsearch.Engine("sobol", 5000), "has 3667 dimensions"),
                            (lambda: cbsearch.Engine("sobol"), "no dimension of its own"),
                            (lambda: cbsearch.Engine("hammersley", 2), "needs a sequence"),
                            (lambda: cbsearch.Engine("lattice:gain", 2).fast_forward(2**16).random(), "65536 points"),
                            (lambda: cbsearch.Engine("sobol", 2).fast_forward(1).random_base2(2), "no power of 2"),
                            (lambda: cbsearch.Engine("sobol", 2).random(-1), "from 0"),
                            (lambda: cbsearch.search("halton", dimensions=3, points=1), "at least 2"),
                            (lambda: cbsearch.search("halton", dimensions=3, points=9, windw=1), "windw"),
                            (lambda: cbsearch.evaluate([[0.5, 2]]), "outside"),
                            (lambda: cbsearch.integrate(numpy.sum, dimensions=2, points=8), "one finite value")]:
            self.assertRaisesRegex(ValueError, words, work)
        with self.assertWarnsRegex(cbsearch.InputWarning, "undoes the factors") as caught:
            cbsearch.Engine("halton:dl", 3, randomize="nested")
        self.assertEqual(caught.filename, __file__)


class Work(Case):
    def test_search_load_and_export_equal_the_commands(self):
        table = cbsearch.search("halton", dimensions=9, points=[100, 200], criterion="gain", order_weights=(1, 0.01))
        flags = "halton -n 100,200 --criterion gain --order-weights 1,0.01"
        expected = self.output(f"search {flags} -s 9")
        self.assertEqual(cbsearch.export(table), expected)
        self.assertEqual(table.factors.tolist(), [int(row["factor"]) for row in rows(expected)])
        self.assertEqual((table.family, table.dimensions, table.settings["points"]), ("halton", 9, "100 200"))
        table.save("t.json")
        assert_array_equal(cbsearch.load("t.json").values, table.values)
        self.assertEqual(cbsearch.export(cbsearch.search("halton", dimensions=12, extend=table)),
                         self.output(f"search {flags} -s 12"))
        self.assertIn("sobol:gain", cbsearch.tables())

    def test_evaluate_gives_the_summary_of_an_array(self):
        points = qmc.Sobol(4, seed=1).random(64)
        numpy.save("x.npy", points)
        expected, = rows(self.output("evaluate x.npy --t-value --exact"))
        found = cbsearch.evaluate(numpy.asfortranarray(points), t_value=True, discrepancy=True, exact=True)
        self.assertEqual((found["max"], found["max_exact"], found["t"]),
                         (float(expected["max"]), Fraction(expected["max_exact"]), int(expected["t"])))
        self.assertAlmostEqual(found["centred_squared"], qmc.discrepancy(points), 10)
        self.assertEqual(cbsearch.evaluate("sobol", dimensions=2, points=8, by="pair"),
                         {"projection": [(1, 2)], "points": [8], "t": [0]})

    def test_integrate_has_an_honest_standard_error(self):
        for source, points in (("sobol:gain", 256), ("korobov:76", 1021), ("latin-hypercube", 100)):
            table = cbsearch.load(source)
            found = [cbsearch.integrate(lambda x: (x**2).sum(axis=1), table, dimensions=3, points=points, seed=seed,
                                        randomize="nested" if points == 256 else None) for seed in range(30)]
            self.assertTrue(0.6 < numpy.std([(own.estimate - 1) / own.standard_error for own in found]) < 1.6, source)

    def test_a_search_shows_progress_lets_threads_run_and_stops_on_ctrl_c(self):
        signal.signal(signal.SIGINT, signal.default_int_handler)
        shown = io.StringIO()

        def interrupt():  # it can run only if the search has let go of the GIL
            deadline = time.monotonic() + 60
            while not shown.getvalue() and time.monotonic() < deadline:
                time.sleep(0.05)
            os.kill(os.getpid(), signal.SIGINT)

        threading.Thread(target=interrupt).start()
        with contextlib.redirect_stderr(shown), self.assertRaises(KeyboardInterrupt):
            cbsearch.search("halton", dimensions=50000, points=1000, threads=1)
        self.assertRegex(shown.getvalue(), r"searching: \d+%, about .* left")

    def test_the_manuals_python_runs(self):
        for page in (ROOT / "README.md", ROOT / "docs" / "python.md"):
            blocks = re.findall(r"^```python\n(.*?)^```", page.read_text(), re.M | re.S)
            names = {}
            for block in blocks:
                if not re.search("torch|qmcpy", block):  # tests/peers/check has those
                    exec(block, names)
            self.assertEqual(names["x"].shape, (4096, 100))

    def test_the_example_finds_the_true_price(self):
        shown = io.StringIO()
        with contextlib.redirect_stdout(shown):
            runpy.run_path(str(ROOT / "python" / "examples" / "price_option.py"))["main"]("option.png", "8")
        true, *estimates = map(float, re.findall(r": (\d+\.\d+)", shown.getvalue()))
        assert_allclose(estimates, [true, true], atol=0.02)
        self.assertTrue(pathlib.Path("option.png").read_bytes().startswith(b"\x89PNG"))


unittest.main()
