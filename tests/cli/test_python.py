"""The Python package."""

import contextlib
import doctest
import copy
import io
import os
import pathlib
import pickle
import re
import runpy
import signal
import subprocess
import sys
import textwrap
import threading
import time
import unittest
import warnings
from fractions import Fraction

import numpy
import scipy.integrate
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import qmc

from harness import DATA, ROOT, Case, rows
from python_package import cbsearch


class Engines(Case):
    def points(self, arguments):
        return numpy.loadtxt(io.StringIO(self.output("points " + arguments)), delimiter=",", skiprows=1, ndmin=2)

    def test_each_sequence_gives_the_commands_points_under_the_recommended_randomization(self):
        pathlib.Path("theirs.txt").write_text("# lattice\n2\n64\n1\n19\n")
        for source, d, flags in [("sobol:gain", 30, "linear"), ("sobol", 3, "linear"), ("halton", 3, "linear"),
                                 ("halton:gain", 9, "unit-linear"), ("faure:13", 4, "unit-linear"),
                                 ("lattice:tent", 9, "shift --tent"), ("theirs.txt", 2, "shift --tent"),
                                 ("kronecker:golden", 2, "shift --tent"), ("monte-carlo", 2, "none"),
                                 ("sobol:tuned", 9, "digital-shift"), ("stratified", 1, "none"),
                                 ("triangle:vdc", 2, "nested")]:
            with self.subTest(source), warnings.catch_warnings():
                warnings.simplefilter("error")
                expected = self.points(f"{source} -s {d} -n 40 --seed 7 --randomize {flags}")
                assert_array_equal(self.points(f"{source} -s {d} -n 40 --seed 7 --randomize recommended"), expected)
                warnings.filterwarnings("ignore", ".*no whole (net|lattice)")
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

    def test_the_first_pickles_open(self):
        engine = pickle.loads((DATA / "format-1" / "engine.pickle").read_bytes())
        assert_array_equal(engine.random(4),
                           self.points("lattice:tent -s 3 -n 4 --start 4 --seed 7 --randomize shift --tent"))
        assert_array_equal(type(engine)(d=3, seed=7).random(4), engine.reset().random(4))

    def test_a_copy_shares_the_table_and_goes_its_own_way(self):
        engine = cbsearch.Engine("sobol:gain", 3, seed=1).fast_forward(4)
        for twin in (copy.copy(engine), copy.deepcopy(engine), pickle.loads(pickle.dumps(engine))):
            self.assertIs(twin._table._source, engine._table._source)
            assert_array_equal(twin.random(4), cbsearch.Engine(d=3, seed=1).random(8)[4:])
        self.assertEqual(engine.num_generated, 4)

    def test_wrong_sizes_get_one_warning_for_each_engine(self):
        for source, skipped, count, words in (("sobol:gain", 0, 1000, "512 or 1024"), ("lattice:tent", 0, 1000, "1024"),
                                              ("sobol:gain", 2**20, 4, "take sobol:long")):
            engine = cbsearch.Engine(source, 14)
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                for _ in range(2):
                    engine.reset().fast_forward(skipped).random(count)
            self.assertEqual([(words in str(own.message), own.filename) for own in caught], [(True, __file__)])

    def test_integers_stay_below_their_bound(self):
        engine = cbsearch.Engine("lattice:tent", 1, scramble=False, tent=True)
        self.assertEqual(engine.integers(100, u_bounds=110, n=2).ravel().tolist(), [100, 109])

    def test_keywords_give_points_or_name_the_keyword_to_use(self):
        assert_array_equal(cbsearch.Engine(5, seed=1).random(2), cbsearch.Engine(dimensions=5, rng=1).random(2))
        assert_array_equal(cbsearch.Engine("halton", d=2, start=100, scramble=False).random(3),
                           self.points("halton -s 2 -n 3 --start 100"))
        table = cbsearch.search("lattice", d=4, n=64)
        assert_array_equal(cbsearch.Engine(table, seed=1).random(64), cbsearch.points(table, seed=1))
        assert_array_equal(cbsearch.Engine("lattice:1,433,229", n=1024, seed=1).random(1024),
                           self.points("lattice:1,433,229 -n 1024 --seed 1 --randomize recommended"))
        for work, words in [(lambda: cbsearch.Engine(d=2, dimensions=3), "mean the same"),
                            (lambda: cbsearch.Engine(table).random(65), "has 64 points"),
                            (lambda: cbsearch.Engine(d=2, dtype="float32"), r"cbsearch.points\(.*dtype="),
                            (lambda: cbsearch.Engine("sobol"), "with d, as in d=10$"),
                            (lambda: cbsearch.Engine("sobol", 5000), "lower d, or"),
                            (lambda: cbsearch.search("sobol", d=2, n=1000), "try n=1024"),
                            (lambda: cbsearch.search("halton", d=2, n=9, power=2), "use criterion='mean'"),
                            (lambda: cbsearch.evaluate("sobol:gain", by="pair"), r"2.9e\+09 rows.*lower d or window")]:
            self.assertRaisesRegex(ValueError, words, work)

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
        plain = scipy.integrate.qmc_quad(lambda x: x[0], [0], [1], qrng=cbsearch.Engine(d=1, randomize="none"))
        self.assertGreater(plain.standard_error, 0)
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

    def test_tables_have_a_length_equality_and_views(self):
        table = cbsearch.search("lattice", d=20, n=127, criterion="p-alpha", weights=[0.5] * 20)
        table.save("<b>.json")
        read = cbsearch.load("<b>.json")
        self.assertEqual((len(table), table, hash(table)), (20, read, hash(read)))
        self.assertEqual(table, cbsearch.search("lattice", dimensions=20, points=127, criterion="p-alpha",
                                                weights="product:" + ",".join(["0.5"] * 20)))
        self.assertNotEqual(table, cbsearch.search("lattice", d=20, n=127, criterion="p-alpha"))
        self.assertEqual(repr(read), "<cbsearch.Table '<b>.json', lattice, d=20, n=127, criterion p-alpha>")
        self.assertEqual((read._repr_html_().count("<tr>"), read._repr_html_().count("<b>")), (14, 0))
        self.assertEqual((len(cbsearch.load("sobol:tuned")), bool(cbsearch.load("halton"))), (21201, True))
        self.assertRegex(repr(cbsearch.Engine("sobol", 2, seed=3)), "'sobol', d=2, .*seed=3, 0 drawn")

    def test_report_is_the_commands_page(self):
        page = cbsearch.report("halton:dl", "halton", d=4, n=100, replicates=2, path="r.html")
        arguments = "report halton:dl halton -s 4 -n 100 --replicates 2"
        self.assertEqual(page.replace("cbsearch.report", "cbsearch " + arguments), self.output(arguments))
        self.assertEqual(pathlib.Path("r.html").read_text(), page)

    def test_points_of_any_source(self):
        for source, keywords, flags in (("latin-hypercube", {}, ""), ("sobol:tuned", {"normal": True}, "--normal"),
                                        ("korobov:76", {"lower": [0, -1], "upper": 3}, "--lower 0,-1 --upper 3"),
                                        ("faure", {"fold": "box"}, "--fold box")):
            self.output(f"points {source} -s 2 -n 64 --seed 5 --randomize recommended {flags} -o x.npy")
            assert_array_equal(cbsearch.points(source, 64, 2, rng=5, **keywords), numpy.load("x.npy"))
        for upper in (None, 7):
            top = cbsearch.points("lattice:tent", n=2, d=1, scramble=False, tent=True, upper=upper,
                                  dtype="float32")[1, 0]
            self.assertEqual(top, numpy.nextafter(numpy.float32(upper or 1), numpy.float32(0)))

    def test_integrate_takes_complex_and_vector_values_boxes_and_normal_inputs(self):
        def integral(function, **keywords):
            return cbsearch.integrate(function, "sobol:tuned", d=2, n="2^10", rng=1, **keywords).estimate

        self.assertAlmostEqual(integral(lambda x: numpy.exp(1j * x.sum(1))), 0.496751 + 0.773645j, 5)
        assert_allclose(integral(lambda x: x, lower=[0, 1], upper=3), [9, 12], 1e-6)
        assert_allclose(integral(lambda x: x[:, :, None] * x[:, None], normal=True), numpy.eye(2), atol=0.005)
        self.assertRaisesRegex(ValueError, r"nan at the point \[0.00", integral,
                               lambda x: numpy.where(x[:, 0] < 0.01, numpy.nan, 1))
        with self.assertWarnsRegex(cbsearch.InputWarning, "all 120 dimensions"):
            cbsearch.integrate(lambda x: x[:, 0], "halton:dl", n=4)

    def test_integrate_doubles_to_a_tolerance_and_keeps_its_points(self):
        counts = []

        def function(x):
            counts.append(len(x))
            return numpy.exp(x.sum(axis=1))

        for tolerance, allowed in (({"abs_tol": 1e-5}, 1e-5), ({"rel_tol": 1e-6}, 5.1e-6)):
            counts.clear()
            found = cbsearch.integrate(function, "sobol:tuned", d=3, seed=1, **tolerance)
            self.assertEqual((found.converged, sum(counts)), (True, found.points * found.replicates))
            self.assertTrue(found.points > 256 and abs(found.estimate - (numpy.e - 1)**3) < allowed)
            assert_allclose(found, cbsearch.integrate(function, "sobol:tuned", d=3, seed=1, n=found.points), 1e-6)
        for source, keywords, words in (("sobol", {"budget": 2**14}, "budget"), ("lattice:gain", {}, "no more; take")):
            with self.assertWarnsRegex(cbsearch.InputWarning, "not met.*" + words):
                found = cbsearch.integrate(function, source, d=3, abs_tol=1e-15, replicates=2, **keywords)
            self.assertFalse(pickle.loads(pickle.dumps(found)).converged)
        self.assertRaisesRegex(ValueError, "needs a sequence", cbsearch.integrate, function, "hammersley", d=3,
                               abs_tol=1)

    def test_polynomial_lattices_take_weights_by_projection(self):
        table = cbsearch.search("polynomial", d=3, n=256, interlace=2, weights={(1, 2): 0.5, (1, 2, 3): 0.25})
        table.save("t.csv")
        self.assertEqual(cbsearch.export(table), self.output(
            "search polynomial -s 3 -n 256 --interlace 2 --weights projection-dependent:1,2:0.5:1,2,3:0.25"))
        self.output("points t.csv --randomize interlaced-linear --seed 4 -o x.npy")
        assert_array_equal(cbsearch.Engine(table, rng=4).random(256), numpy.load("x.npy"))
        expected, = rows(self.output("evaluate lattice:p-alpha -s 4 -n 1024 --spectral --by summary"))
        self.assertEqual(cbsearch.evaluate("lattice:p-alpha", d=4, n=1024, spectral=True)["spectral"],
                         float(expected["spectral"]))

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
                exec(block, names)
            self.assertEqual(names["x"].shape, (4096, 100))

    def test_every_public_name_has_an_example_that_runs(self):
        own = [getattr(cbsearch, name) for name in cbsearch.__all__ if name != "qmc"]
        for thing in (*own, cbsearch.qmc.MultivariateNormalQMC, cbsearch.qmc.MultinomialQMC):
            with self.subTest(thing.__name__):
                examples = doctest.DocTestParser().get_doctest(thing.__doc__, {"cbsearch": cbsearch, "np": numpy},
                                                               thing.__name__, None, None)
                failed, tried = doctest.DocTestRunner(verbose=False).run(examples)
                self.assertEqual((failed, tried > 0), (0, True))

    def test_the_example_finds_the_true_price(self):
        shown = io.StringIO()
        with contextlib.redirect_stdout(shown):
            runpy.run_path(str(ROOT / "python" / "examples" / "price_option.py"))["main"]("option.png", "8")
        true, *estimates = map(float, re.findall(r": (\d+\.\d+)", shown.getvalue()))
        assert_allclose(estimates, [true] * 3, atol=0.02)
        *_, plain, rotated = map(float, re.findall(r"error (\S+)", shown.getvalue()))
        self.assertLess(3 * rotated, plain)
        self.assertTrue(pathlib.Path("option.png").read_bytes().startswith(b"\x89PNG"))


class Processes(Case):
    """Each of these once hung or ended the interpreter."""

    def script(self, text, **options):
        prelude = f"import sys; sys.path.insert(0, {str(pathlib.Path(cbsearch.__file__).parents[1])!r})\n"
        done = subprocess.run([sys.executable, "-B", "-c", prelude + "import cbsearch\n" + textwrap.dedent(text)],
                              capture_output=True, text=True, timeout=120, **options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout.strip()

    def test_threads_before_and_after_a_fork(self):
        self.assertEqual(self.script("""
            import multiprocessing
            def draw(): return cbsearch.Engine("sobol", d=100, seed=1).random(16384, workers=2).shape
            draw()
            with multiprocessing.get_context("fork").Pool(1) as pool: print(pool.apply_async(draw).get(60))
            """), "(16384, 100)")

    def test_children_that_are_forked_beside_work_end_at_once(self):
        self.assertEqual(self.script("""
            import numpy, os, signal, threading
            x = numpy.random.default_rng(0).random((1100, 4))
            def evaluate(n): cbsearch.evaluate(x[:n], criterion="max", order=4, progress=False, threads=1)
            threading.Thread(target=lambda: [evaluate(100 + i % 1000) for i in range(10**6)], daemon=True).start()
            statuses = set()
            for i in range(150):
                if (child := os.fork()) == 0:
                    signal.alarm(8)
                    evaluate(64)
                    (sys.exit if i < 3 else os._exit)(0)
                statuses.add(os.waitpid(child, 0)[1])
            print(statuses, flush=True)
            os._exit(0)
            """), "{0}")

    def test_daemon_threads_at_the_exit(self):
        self.script("""
            import threading, time
            def draw():
                while True: cbsearch.Engine("sobol", d=100).random(4096, workers=2)
            for work in (draw, lambda: cbsearch.search("halton", d=50000, n=1000),
                         lambda: cbsearch.evaluate("halton", d=5000, n=10000)):
                threading.Thread(target=work, daemon=True).start()
            time.sleep(0.3)
            """)

    def test_more_workers_than_the_address_space_holds(self):
        self.assertEqual(self.script("""
            import resource
            resource.setrlimit(resource.RLIMIT_AS, (2_000_000 * 1024,) * 2)
            print(cbsearch.Engine("sobol", d=10).random(2**20, workers=200).shape)
            """), "(1048576, 10)")

    def test_ctrl_c_in_a_slow_draw(self):
        self.assertEqual(self.script("""
            import signal
            engine = cbsearch.Engine("halton:gain", d=1000, randomize="nested")
            ticks = []
            def tick(*_):
                ticks.append(1)
                if len(ticks) == 3: raise KeyboardInterrupt
                signal.setitimer(signal.ITIMER_REAL, 0.01)
            signal.signal(signal.SIGALRM, tick)
            tick()
            try: engine.random(65536)
            except KeyboardInterrupt: print("heard", engine.num_generated)
            """), "heard 0")

    def test_searches_on_threads_where_fftw_has_no_lock(self):
        self.assertEqual(self.script("""
            from concurrent.futures import ThreadPoolExecutor
            def search(n): return cbsearch.search("lattice", d=3, n=n, criterion="p-alpha", threads=1).factors[1]
            with ThreadPoolExecutor(4) as pool: print(set(pool.map(search, [1021, 4096] * 100)) == {374, search(4096)})
            """, env={**os.environ, "LD_PRELOAD": "libfftw3_omp.so.3"}), "True")


unittest.main()
