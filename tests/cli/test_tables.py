"""The published tables: what their job files make, verified, and as good as the manual says."""

import pathlib
import statistics
import tomllib
import unittest

import numpy
from numpy.testing import assert_allclose

from harness import PROGRAM, ROOT, Case, rows

FOLDER = ROOT / "results" / "tables"
# Too slow to repeat in full. The first rows of a one-pass search are those of a smaller one.
PREFIXES = {"halton-gain": 40, "faure-367": 8, "lattice-gain": 3, "lattice-p-alpha": 3, "lattice-tent": 3,
            "sobol-gain": 14, "sobol-long": 17}


class Tables(Case):
    def test_each_table_comes_from_its_job_file_and_verifies(self):
        jobs = sorted(FOLDER.glob("*.toml"))
        self.assertEqual({path.stem for path in FOLDER.glob("*.csv")} - {job.stem for job in jobs},
                         {"halton-dl", "halton-fl"})
        for job in jobs:
            with self.subTest(job.stem):
                name = job.stem.replace("-", ":", 1)
                whole = job.with_suffix(".csv").read_text()
                self.assertEqual(self.output(f"export {name} --format csv"), whole)
                if job.stem in ("faure-53-max", "faure-53-triangular", "lattice-large", "sobol-tuned"):
                    # No part of these can be searched quickly; other tests measure them.
                    for key, value in tomllib.loads(job.read_text()).items():
                        if key not in ("points", "profiles", "size-weights"):
                            self.assertIn(f"# {key}: {value}", whole.replace("faure-triangular", "faure").splitlines())
                    continue
                size = PREFIXES.get(job.stem, len(rows(whole)))
                table = self.output(f"export {name} --format csv -s {size}")
                self.assertEqual(self.output(["search", "--config", job, "-s", size]), table)
                self.assertIn("verified", self.output("verify -", input=table))

    def test_toeplitz_matrices_beat_the_published_faure_row(self):
        found, = rows(self.output("evaluate faure:53-max --by summary"))
        self.assertEqual((found["dimensions"], found["points"]), ("52", "2809"))
        self.assertLess(float(found["max"]), 6.5223)
        self.assertLess(float(found["mean"]), 1.584402)

    def test_the_triangular_table_has_no_bad_pair(self):
        found, = rows(self.output("evaluate faure:53-triangular --by summary"))
        self.assertEqual((found["dimensions"], found["points"]), ("52", "2809"))
        self.assertLess(float(found["max"]), 2.5)
        self.assertLess(float(found["mean"]), 1.39)

    def test_the_first_coordinates_of_the_large_lattice_verify(self):
        self.assertIn("verified", self.output("verify -", input=self.output("export lattice:large --format csv -s 3")))

    def test_triangular_matrices_beat_toeplitz_ones(self):
        def worst(matrix):
            table = self.output(f"search faure -s 12 -n 169 --order 2 --window all --depth all --matrix {matrix}")
            return float(rows(self.output("evaluate - --by summary", input=table))[0]["max"])

        self.assertLess(worst("triangular"), worst("toeplitz"))

    def test_the_preset_gives_each_familys_table(self):
        for name, flags in (("halton:gain", "-s 12"), ("faure:53", "-s 3 --base 53"), ("lattice:tent", "-s 2"),
                            ("sobol:gain", "-s 14")):
            with self.subTest(name):
                table = self.output(f"search {name.split(':')[0]} --preset low-variance {flags}")
                self.assertEqual(rows(table), rows(self.output(f"export {name} --format csv"))[:len(rows(table))])

    def test_no_generator_or_polynomial_comes_twice(self):
        for name, column, size in (("lattice-tent", "factor", 3600), ("lattice-large", "factor", 128),
                                   ("sobol-gain", "polynomial", 21201), ("sobol-long", "polynomial", 21201)):
            self.assertEqual(len({row[column] for row in rows((FOLDER / f"{name}.csv").read_text())}), size)

    def test_sobol_gain_has_less_variance_in_pairs_and_triples_than_joe_and_kuos(self):
        def variances(source, orders):
            return [float(row["value"]) for row in rows(self.output(
                f"evaluate {source} -s 32 -n 2^8..2^14 --criterion variance --by profile --weights order:{orders}"))]

        figures = rows(self.external(pathlib.Path(PROGRAM).parent / "tests" / "cbsearch_sobol_figures", "sobol:gain",
                                     "sobol", "14", "32"))
        for orders, name in (("0,1", "pairs"), ("0,0,1", "triples")):
            ratios = numpy.divide(variances("sobol:gain", orders), variances("sobol", orders))
            assert_allclose([float(row[name + end]) for end in ("_quarter", "_half") for row in figures], ratios, 1e-5)
            self.assertLess(statistics.geometric_mean(ratios), 0.7)

    def test_sobol_gain_is_no_more_than_a_fifth_worse_on_a_symmetric_product(self):
        def variance(source):
            return statistics.geometric_mean(float(row["value"]) for row in rows(self.output(
                f"evaluate {source} -s 20 -n 2^10..2^16 --criterion variance --by profile "
                "--profiles 0.25:1/(3*(1+j)^2):symmetric=true")))

        self.assertLess(variance("sobol:gain"), 1.2 * variance("sobol"))

    def test_sobol_long_has_the_points_of_sobol_gain_and_less_variance_than_joe_and_kuos_after_them(self):
        long, gain = (rows((FOLDER / f"sobol-{name}.csv").read_text()) for name in ("long", "gain"))
        numbers = [f"m_{c}" for c in range(1, 21)]
        self.assertEqual([[row[name] for name in numbers] for row in long],
                         [[row[name] for name in numbers] for row in gain])
        ours, theirs = (rows(self.output(f"evaluate {source} -s 64 -n 2^21..2^32 --criterion variance --by profile"))
                        for source in ("sobol:long", "sobol"))
        for name in ("pairs:0.25", "pairs:0.5", "triples:0.25", "triples:0.5"):
            ratios = [float(a["value"]) / float(b["value"]) for a, b in zip(ours, theirs) if a["profile"] == name]
            self.assertEqual(len(ratios), 12)
            self.assertLess(statistics.geometric_mean(ratios), 0.7)
            self.assertLess(max(ratios), 1)

    def test_sobol_tuned_has_its_values_and_less_variance_than_scrambled_points(self):
        listed = rows((FOLDER / "sobol-tuned.csv").read_text())
        found = rows(self.output("evaluate sobol:tuned -s 2"))
        self.assertEqual([row["value"] for row in found], [row["value"] for row in listed[:2]])

        def variance(source, function):
            text = self.output(f"integrate {source} --function {function} -n 2^8..2^11 --no-monte-carlo")
            return statistics.geometric_mean(float(row["variance"]) for row in rows(text))

        for function in ("borehole", "wing-weight", "g1:s=5", "genz-oscillatory:s=100"):
            self.assertLess(variance("sobol:tuned", function), 0.3 * variance("sobol --randomize nested", function))

    def test_what_sobol_tuned_did_not_search_is_as_a_random_scramble(self):
        def lacking_rows(source):
            """How often a row of a matrix is 0 on the first m columns, which alone spoils a coordinate."""
            lines = self.output(f"export {source} --format dnet").splitlines()[5:]
            columns = numpy.loadtxt(lines, dtype=numpy.uint64)
            self.assertEqual(columns.shape, (21201, 48))
            taken = numpy.bitwise_or.accumulate(columns[1111:], axis=1)
            return [float(numpy.mean(taken[:, m - 1] >> numpy.uint64(62 - m) & numpy.uint64(1) == 0))
                    for m in (2, 5, 32)]

        assert_allclose(lacking_rows("sobol:tuned"), [2**-2, 2**-5, 0], rtol=0.1)
        self.assertEqual(lacking_rows("sobol:long"), [1, 1, 1])

    def test_halton_gain_has_less_variance_than_linear_scrambling(self):
        def variances(source, function):
            text = self.output(f"integrate {source} --function {function} -n 1200,3500,9000 --no-monte-carlo")
            return statistics.geometric_mean(float(row["variance"]) for row in rows(text))

        ratios = [variances("halton:gain", function) / variances("halton --randomize linear", function)
                  for function in ("g", "h0", "h1", "genz-continuous:s=80")]
        self.assertLess(max(ratios), 1)
        self.assertLess(statistics.geometric_mean(ratios), 0.45)


unittest.main()
