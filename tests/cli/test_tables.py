"""The published tables: what their job files make, verified, and as good as the manual says."""

import statistics
import unittest

from harness import ROOT, Case, rows

FOLDER = ROOT / "results" / "tables"
# Too slow to repeat in full. The first rows of a one-pass search are those of a smaller one.
PREFIXES = {"halton-gain": 40, "faure-367": 8, "lattice-gain": 3, "lattice-p-alpha": 3}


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
                if job.stem == "faure-53-max":
                    continue  # it has two passes; the next test measures it
                size = PREFIXES.get(job.stem, len(rows(whole)))
                table = self.output(f"export {name} --format csv -s {size}")
                self.assertEqual(self.output(["search", "--config", job, "-s", size]), table)
                self.assertIn("verified", self.output("verify -", input=table))

    def test_toeplitz_matrices_beat_the_published_faure_row(self):
        found, = rows(self.output("evaluate faure:53-max --by summary"))
        self.assertEqual((found["dimensions"], found["points"]), ("52", "2809"))
        self.assertLess(float(found["max"]), 6.5223)
        self.assertLess(float(found["mean"]), 1.584402)

    def test_halton_gain_has_less_variance_than_linear_scrambling(self):
        def variances(source, function):
            text = self.output(f"integrate {source} --function {function} -n 1200,3500,9000 --no-monte-carlo")
            return statistics.geometric_mean(float(row["variance"]) for row in rows(text))

        ratios = [variances("halton:gain", function) / variances("halton --randomize linear", function)
                  for function in ("g", "h0", "h1", "genz-continuous:s=80")]
        self.assertLess(max(ratios), 1)
        self.assertLess(statistics.geometric_mean(ratios), 0.45)


unittest.main()
