"""cbsearch.Sobol, Halton and Lattice, in the places of SciPy's engines."""

import inspect
import pickle
import unittest

import numpy
import scipy.integrate
import scipy.stats
from numpy.testing import assert_array_equal
from scipy.stats import qmc

from python_package import cbsearch

TABLES = {cbsearch.Sobol: "sobol:tuned", cbsearch.Halton: "halton:gain", cbsearch.Lattice: "lattice:tent"}


class DropIns(unittest.TestCase):
    def test_each_gives_its_tables_points_and_keeps_its_place(self):
        for kind, table in TABLES.items():
            with self.subTest(table):
                expected = cbsearch.Engine(table, 5, seed=3).random(16)
                engine = kind(5, rng=3)
                assert_array_equal(engine.random(8), expected[:8])
                assert_array_equal(pickle.loads(pickle.dumps(engine)).random_base2(3), expected[8:])
                assert_array_equal(engine.reset().fast_forward(3).random(2), expected[3:5])
                assert_array_equal(kind(d=5, seed=3).random(), expected[:1])
                self.assertEqual((kind(0).random(4).shape, kind(2).random(0).shape), ((4, 0), (0, 2)))
                self.assertIn(table, repr(engine))
                self.assertRaisesRegex(ValueError, "non-negative integer", kind, -1)
                self.assertRaisesRegex(ValueError, "Maximum supported dimensionality", kind, 10**6)

    def test_they_have_scipys_parameters_and_attributes(self):
        for ours, theirs in ((cbsearch.Sobol, qmc.Sobol), (cbsearch.Halton, qmc.Halton)):
            self.assertLessEqual(set(inspect.signature(theirs).parameters), set(inspect.signature(ours).parameters))
            self.assertEqual([name for name in dir(theirs(3)) if name[0] != "_" and not hasattr(ours(3), name)],
                             ["seed"] * hasattr(theirs(3), "seed"))
            self.assertIsInstance(ours(3), theirs)
        self.assertEqual(cbsearch.Halton(4).base, [2, 3, 5, 7])
        self.assertEqual(cbsearch.Halton(1001).random(2).shape, (2, 1001))

    def test_unscrambled_points_are_scipys(self):
        assert_array_equal(cbsearch.Sobol(13, scramble=False).fast_forward(5).random(1000),
                           qmc.Sobol(13, scramble=False).fast_forward(5).random(1000))
        numpy.testing.assert_allclose(cbsearch.Halton(9, scramble=False).random(99),
                                      qmc.Halton(9, scramble=False).random(99))

    def test_bits_limit_the_digits_and_the_points(self):
        engine = cbsearch.Sobol(2, bits=3, rng=1)
        self.assertEqual(sorted(8 * engine.random(8)[:, 1]), list(range(8)))
        self.assertRaisesRegex(ValueError, "increasing `bits`", engine.random)
        self.assertRaisesRegex(ValueError, "increasing `bits`", cbsearch.Lattice(2).fast_forward(2**20).random)
        assert_array_equal(cbsearch.Lattice(2, bits=28, rng=1).fast_forward(2**27).random(),
                           cbsearch.Engine("lattice:large", 2, seed=1).fast_forward(2**27).random())

    def test_a_size_that_is_no_power_of_2_gets_a_warning(self):
        for kind in (cbsearch.Sobol, cbsearch.Lattice):
            self.assertWarnsRegex(UserWarning, "512 or 1024", kind(2).random, 1000)

    def test_an_optimization_lowers_the_discrepancy(self):
        plain, improved = (cbsearch.Sobol(4, rng=1, optimization=how).random(32) for how in (None, "random-cd"))
        self.assertLess(qmc.discrepancy(improved), qmc.discrepancy(plain))

    def test_one_changed_import_brings_the_whole_module(self):
        self.assertEqual((cbsearch.qmc.Sobol, cbsearch.qmc.scale), (cbsearch.Sobol, qmc.scale))
        normal = cbsearch.qmc.MultivariateNormalQMC([0, 1, 2], inv_transform=False, seed=1)
        self.assertIsInstance(normal.engine, cbsearch.Sobol)
        numpy.testing.assert_allclose(normal.random(1024).mean(axis=0), [0, 1, 2], atol=0.01)
        self.assertEqual(cbsearch.qmc.MultinomialQMC([0.25, 0.75], 64, rng=1).random().tolist(), [[16, 48]])

    def test_an_engine_that_is_rebuilt_from_its_type_keeps_its_source(self):
        for engine in (cbsearch.Engine("faure:13", 3), pickle.loads(pickle.dumps(cbsearch.Engine("faure:13", 3)))):
            rebuilt = type(engine)(seed=2, d=1, scramble=engine.scramble, optimization=None)
            assert_array_equal(rebuilt.random(13), cbsearch.Engine("faure:13", 1, seed=2).random(13))

    @unittest.skipUnless(hasattr(scipy.stats, "Normal"), "Normal came with SciPy 1.15")
    def test_scipys_distributions_and_quadrature_take_them(self):
        for engine, count in [*((kind(1, rng=1), 64) for kind in TABLES), (cbsearch.Engine("faure:13", 1), 13)]:
            cells = numpy.floor(count * scipy.stats.Normal().cdf(scipy.stats.Normal().sample(count, rng=engine)))
            self.assertEqual(sorted(cells), list(range(count)))
            found = scipy.integrate.qmc_quad(lambda x: x[0]**2, [0], [3], qrng=engine, n_points=count)
            self.assertTrue(0 < found.standard_error and abs(found.integral - 9) < 0.3)


unittest.main()
