"""The Python package says that all is well only with reason."""

import math
import unittest
import warnings

import numpy
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special

from python_package import cbsearch


def heard(work, *arguments, **keywords):
    """Its result, and its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return work(*arguments, **keywords), [str(warning.message) for warning in caught]


def integrate(function, d, **keywords):
    return heard(cbsearch.integrate, function, "sobol:tuned", d=d, progress=False, **{"rng": 1, **keywords})


def exp_of_sum(x):
    return numpy.exp(x.sum(axis=1))


class Tolerances(unittest.TestCase):
    def test_a_hard_integrand_is_within_its_tolerance_or_gets_a_warning(self):
        for function, integral, tolerance, normal in ((lambda z: z[:, 0] > 4, special.ndtr(-4), 0.3, True),
                                                      (lambda x: x[:, 0] < 0.5005, 0.5005, 2e-4, False),
                                                      (lambda x: x[:, 0]**-0.9, 10, 0.3, False)):
            runs = [integrate(function, 1, rel_tol=tolerance, normal=normal, budget=2**19, rng=seed)
                    for seed in range(20)]
            self.assertEqual([found.converged for found, _ in runs], [not said for _, said in runs])
            self.assertLessEqual(sum(found.converged and abs(found.estimate / integral - 1) > tolerance
                                     for found, _ in runs), 1)

    def test_a_plain_n_is_warned_where_the_standard_error_is_no_guide(self):
        for function, cause in ((lambda x: x[:, 0] < 1e-9, "same value at all"), (lambda x: x[:, 0] < 0.50001, "tie"),
                                (lambda x: x[:, 0]**-0.9, "rests on a few points")):
            self.assertRegex("".join(integrate(function, 1, n=256)[1]), "no guide: .*" + cause)

    def test_smooth_integrands_stay_quiet_and_quick(self):
        for function, tolerance in ((lambda x: numpy.full(len(x), 0.3), 1e-12), (lambda x: x.sum(axis=1), 1e-9),
                                    (exp_of_sum, 1e-2)):
            for keywords in ({"n": 256}, {"abs_tol": tolerance}):
                found, said = integrate(function, 3, **keywords)
                self.assertEqual((found.points, found.converged, said), (256, True, []))

    def test_the_scale_of_the_values_does_not_matter(self):
        plain = integrate(exp_of_sum, 6, rel_tol=1e-4)[0]
        for scale in (2.0**-600, 2.0**600, 2.0**1010):
            found = integrate(lambda x: scale * exp_of_sum(x), 6, rel_tol=1e-4)[0]
            self.assertEqual((found.estimate / scale, found.standard_error / scale, found.points),
                             (*plain, plain.points))

    def test_only_a_call_that_nobody_can_repeat_changes_its_source(self):
        def function(x):
            return x[:, 1] * numpy.exp(x[:, 0] * x[:, 1])

        seeded, said = heard(cbsearch.integrate, function, d=2, n=1024, rng=1)
        self.assertEqual(seeded, cbsearch.integrate(function, "sobol:gain", d=2, n=1024, rng=1))
        self.assertRegex("".join(said), "^a seeded call .* 'sobol:tuned'$")
        free, said = heard(cbsearch.integrate, function, d=2, n=1024, replicates=64)
        self.assertEqual(said, [])
        self.assertLess(free.standard_error, seeded.standard_error / 8)
        assert_allclose(free.estimate, math.e - 2, atol=1e-5)
        self.assertRaisesRegex(ValueError, "abs_tol", cbsearch.integrate, function, d=2, tol=1e-3)


class Engines(unittest.TestCase):
    def test_engines_from_one_seed_sequence_differ_and_the_first_is_as_its_seed(self):
        for make in (cbsearch.Sobol, cbsearch.Halton, cbsearch.Lattice, lambda d, rng: cbsearch.Engine(d, rng=rng)):
            seeds = numpy.random.SeedSequence(1)
            firsts = [make(2, rng=seeds).random(1) for _ in range(4)]
            self.assertEqual(len({point.tobytes() for point in firsts}), 4)
            assert_array_equal(firsts[0], make(2, rng=numpy.random.SeedSequence(1)).random(1))
        assert_array_equal(cbsearch.Sobol(2, rng=numpy.random.SeedSequence(1)).random(4),
                           cbsearch.points(n=4, d=2, rng=numpy.random.SeedSequence(1)))

    def test_an_unscrambled_engine_leaves_the_generator_alone(self):
        for kind in (cbsearch.Sobol, cbsearch.Halton, cbsearch.Lattice, cbsearch.Engine):
            rng = numpy.random.default_rng(1)
            self.assertEqual(kind(numpy.int32(2), scramble=False, rng=rng).random(4, workers=None).shape, (4, 2))
            self.assertEqual(rng.random(), numpy.random.default_rng(1).random())

    def test_bad_use_is_warned_of_once_and_good_use_not_at_all(self):
        def said(d, *calls):
            engine = cbsearch.Sobol(d, rng=1)
            return heard(lambda: [getattr(engine, name)(n) for name, n in calls])[1]

        for calls in ([("fast_forward", 1), ("random", 1024), ("random", 1024)], [("random", 1), ("random", 1024)]):
            self.assertRegex("\n".join(said(5, *calls)), r"\A.* from index 1 .*\Z")
        self.assertRegex("\n".join(said(20, ("random", 64), ("random", 64))), r"\A.* quadrants .*\Z")
        self.assertEqual(said(5, ("fast_forward", 1024), ("random", 1024), ("random", 2048)), [])
        self.assertEqual(said(20, *[("random", 1)] * 20), [])

    def test_a_table_serves_as_a_net(self):
        rule = cbsearch.search("polynomial", d=3, n=64)
        self.assertEqual(len(cbsearch.search("scramble", net=rule, d=3, n=64)), 3)


unittest.main()
