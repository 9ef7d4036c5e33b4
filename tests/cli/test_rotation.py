"""Rotations of normal inputs."""

import tracemalloc
import unittest
import warnings

import numpy
from harness import Case
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from python_package import cbsearch


def unit(d, seed=0):
    direction = numpy.random.default_rng(seed).normal(size=d)
    return direction / numpy.linalg.norm(direction)


def call(z):
    """Its mean is that of the positive part of a standard normal variable."""
    return numpy.maximum(z @ unit(z.shape[1]), 0)


def rotated(function, d, source="sobol:tuned", **options):
    return cbsearch.integrate(function, source, d=d, normal=True, rotate=True, **{"rng": 1, **options})


class Counted:
    def __init__(self, function):
        self.function, self.calls = function, 0

    def __call__(self, z):
        self.calls += len(z)
        return self.function(z)


class Rotation(Case):
    def test_it_is_orthogonal_and_finds_slopes_jumps_and_rare_payoffs(self):
        for seed, ridge in enumerate((numpy.exp, lambda t: t, lambda t: t > 0.5, lambda t: numpy.maximum(t - 2, 0),
                                      lambda t: 1e-200 * numpy.tanh(t), lambda t: numpy.exp(1j * t))):
            with self.subTest(seed):
                direction = unit(12, seed)
                function = Counted(lambda z: ridge(z @ direction))
                q = cbsearch.rotation(function, 12, n=4096, rng=seed)
                assert_allclose(q.T @ q, numpy.eye(12), atol=1e-12)
                self.assertGreater(abs(q[:, 0] @ direction), 0.999)
                self.assertEqual(function.calls, 4096)

    def test_what_would_lose_gets_the_identity(self):
        for function in (lambda z: (z**2).sum(axis=1), lambda z: (z > 0.3).sum(axis=1), lambda z: 0 * z[:, 0]):
            assert_array_equal(cbsearch.rotation(function, 6, rng=1), numpy.eye(6))
        assert_array_equal(cbsearch.rotation(call, 1), [[1]])

    def test_a_function_may_change_its_input_and_reuse_its_output(self):
        kept = numpy.empty(128)

        def untidy(z):
            kept[:] = call(z)
            z[:] = 0
            return kept

        assert_array_equal(cbsearch.rotation(untidy, 5, n=4096, rng=1), cbsearch.rotation(call, 5, n=4096, rng=1))

    def test_bad_input_is_refused_with_its_cause(self):
        for words, work in (("at least 256", lambda: cbsearch.rotation(call, 3, n=100)),
                            ("finite", lambda: cbsearch.rotation(lambda z: numpy.full(len(z), numpy.nan), 3)),
                            ("d must", lambda: cbsearch.rotation(call, 0)),
                            ("needs normal=True", lambda: cbsearch.integrate(call, d=3, n=64, rotate=True)),
                            ("budget of 1000", lambda: rotated(call, 3, abs_tol=0.1, budget=1000))):
            with self.assertRaisesRegex(ValueError, words):
                work()


class Integrate(Case):
    def test_every_kind_of_source_gains(self):
        for source, n in (("sobol:tuned", 1024), ("design", 1000), ("halton:gain", 1000), ("lattice:tent", 1024),
                          ("latin-hypercube", 1000)):
            with self.subTest(source):
                function = Counted(call)
                found = rotated(function, 20, source, n=n)
                plain = cbsearch.integrate(call, source, d=20, n=n, normal=True, rng=1)
                self.assertEqual((found.rotated, plain.rotated, plain.evaluations), (True, False, 16 * n))
                self.assertEqual(found.evaluations, function.calls)
                self.assertLessEqual(found.evaluations, 1.25 * plain.evaluations)
                self.assertLess(3 * found.standard_error, plain.standard_error)
                assert_allclose(found.estimate, stats.norm.pdf(0), atol=5 * found.standard_error)

    def test_it_is_unbiased_and_its_standard_error_is_honest(self):
        runs = [rotated(call, 8, n=128, rng=seed) for seed in range(120)]
        errors = numpy.array([run.estimate for run in runs]) - stats.norm.pdf(0)
        self.assertGreater(sum(run.rotated for run in runs), 100)
        self.assertLess(abs(errors.mean()), 3.5 * errors.std() / 120**0.5)
        assert_allclose(errors.var() / numpy.mean([run.standard_error**2 for run in runs]), 1, atol=0.4)

    def test_what_would_not_gain_keeps_its_numbers(self):
        for function in (lambda z: numpy.exp(z / 2).sum(axis=1), lambda z: numpy.cos(z.sum(axis=1)),
                         lambda z: numpy.c_[call(z), abs(z - 1).sum(axis=1)]):
            found = rotated(function, 10, n=2048)
            self.assertFalse(found.rotated)
            assert_array_equal(found, cbsearch.integrate(function, "sobol:tuned", d=10, n=2048, normal=True, rng=1))

    def test_vector_values_share_a_direction(self):
        found = rotated(lambda z: numpy.c_[call(z), 1e9 * call(-z), numpy.ones(len(z))], 10, n=1024)
        self.assertTrue(found.rotated)
        assert_allclose(found.estimate, [stats.norm.pdf(0), 1e9 * stats.norm.pdf(0), 1], rtol=1e-3)

    def test_the_pilot_counts_against_the_budget(self):
        for source in ("sobol:tuned", "design"):
            function = Counted(call)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                found = rotated(function, 10, source, abs_tol=1e-12, budget=2**15)
            self.assertEqual((found.converged, found.evaluations), (False, function.calls))
            self.assertLessEqual(function.calls, 2**15)
            found = rotated(call, 10, source, abs_tol=1e-4)
            self.assertTrue(found.converged and found.rotated)
            assert_allclose(found.estimate, stats.norm.pdf(0), atol=1e-4)

    def test_many_dimensions_take_no_dense_matrix(self):
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        rotated(lambda z: numpy.maximum(z[:, 0] + z[:, -1], 0), 8000, "monte-carlo", n=64, replicates=4)
        self.assertLess(tracemalloc.get_traced_memory()[1], 8000**2)


unittest.main()
