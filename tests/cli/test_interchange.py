"""Files to and from NumPy, SciPy, pandas, R and C."""

import io
import pathlib
import runpy
import unittest

import numpy
import pandas
from scipy.stats import norm, qmc

from harness import Case, rows


class Interchange(Case):
    def points(self, arguments):
        return numpy.loadtxt(io.StringIO(self.output("points " + arguments)), delimiter=",", skiprows=1, ndmin=2)

    def test_scipy_halton_has_exactly_our_values(self):
        numpy.savetxt("halton.txt", qmc.Halton(12, scramble=False).random(3000))
        for base in ("2", "3", "own", "primes"):
            flags = f" --criterion-base {base} --by projection --exact"
            self.assertEqual(self.output("evaluate halton.txt" + flags),
                             self.output("evaluate halton -s 12 -n 3000" + flags))
        flags = " --criterion-base own --order 2 --depth all --by projection --exact"
        self.assertEqual(self.output("evaluate halton.txt" + flags),
                         self.output("evaluate halton -s 12 -n 3000" + flags))

    def test_sobol_is_scipy_sobol_out_of_gray_order(self):
        index = numpy.arange(1024)
        numpy.testing.assert_array_equal(self.points("sobol -s 300 -n 1024")[index ^ index >> 1],
                                         qmc.Sobol(300, scramble=False).random(1024))

    def test_discrepancies_equal_scipy(self):
        points = self.points("halton:fl -s 5 -n 300")
        found, = rows(self.output("evaluate halton:fl -s 5 -n 300 --discrepancy"))
        for column, method in (("l2_star", "L2-star"), ("centred_squared", "CD"), ("wrap_around_squared", "WD"),
                               ("mixture_squared", "MD")):
            self.assertAlmostEqual(float(found[column]) / qmc.discrepancy(points, method=method), 1, 8)

    def test_scaled_and_normal_points_equal_scipy(self):
        source = "sobol -s 2 -n 70000 --randomize linear"
        points = self.points(source + " --threads 1")
        numpy.testing.assert_array_equal(self.points(source + " --lower=-1,2 --upper 5 --threads 3"),
                                         qmc.scale(points, [-1, 2], [5, 5]))
        numpy.testing.assert_allclose(self.points(source + " --normal"), norm.ppf(points), atol=1e-13)
        self.assert_refused(f"points {source} --lower 1", "must be below")
        self.assert_refused(f"points {source} --upper 1,2,3", "each of the 2")
        self.assertIn("cut off", self.run_program("points sobol -s 2 -n 2 --normal").stderr)

    def test_npy_goes_both_ways(self):
        points = self.points("sobol -s 3 -n 50")
        self.output("points sobol -s 3 -n 50 -o ours.npy")
        numpy.testing.assert_array_equal(numpy.load("ours.npy"), points)
        for array in (points, numpy.asfortranarray(points), points.astype(">f8"), points.astype("f4")):
            numpy.save("theirs.npy", array)
            with open("theirs.npy") as piped:
                self.assertEqual(self.output("points -", stdin=piped), self.output("points sobol -s 3 -n 50"))

    def test_files_saved_by_pandas_and_r(self):
        expected = self.output("evaluate halton -s 3 -n 50 --criterion-base 3")
        self.output("points halton -s 3 -n 50 -o clean.csv")
        frame = pandas.DataFrame(self.points("halton -s 3 -n 50"))
        frame.to_csv("1.csv")
        frame.to_csv("2.csv", index=False)
        frame.to_csv("3.csv", sep=";", decimal=",", encoding="utf-16")
        self.external("Rscript", "-e", 'x <- read.csv("clean.csv"); write.csv(x, "4.csv"); write.csv2(x, "5.csv");'
                      'write.table(x, "6.csv")')
        for number in range(1, 7):
            self.assertEqual(self.output(f"evaluate {number}.csv --criterion-base 3"), expected, number)

    def test_exported_code_gives_the_same_points(self):
        pathlib.Path("main.c").write_text(
            '#include <stdio.h>\n#include "t.h"\nint main(void) { for (int i = 0; i < 640; ++i)\n'
            'printf("%.17g\\n", cbsearch_coordinate(i / 5, i % 5)); }\n')
        for search in ("halton -n 128", "faure -n 128 --matrix toeplitz", "lattice -n 131", "lattice -n 32..128",
                       "sobol -n 128"):
            self.output(f"search {search} -s 5 -o t.csv")
            for name, suffix in (("c", "h"), ("python", "py"), ("r", "R")):
                self.output(f"export t.csv --format {name} -o t.{suffix}")
            point = runpy.run_path("t.py")["point"]
            results = [[x for i in range(128) for x in point(i)]]
            script = 'source("t.R"); cat(sprintf("%.17g", sapply(0:127, cbsearch_point)))'
            results.append(self.external("Rscript", "-e", script).split())
            for compiler in (["gcc", "-std=c99"], ["g++", "-x", "c++"]):
                self.external(*compiler, "-Wall", "-Wextra", "-Werror", "main.c")
                results.append(self.external("./a.out").split())
            for result in results:
                numpy.testing.assert_allclose(numpy.array(result, float), self.points("t.csv -n 128").ravel(), 1e-15)

    def test_boost_gives_our_sobol_points_in_gray_order(self):
        self.output("search sobol -s 40 -n 2^4..2^7 --extend sobol@5 -o t.csv")
        self.output("export t.csv --format boost -o t.hpp")
        pathlib.Path("main.cpp").write_text(
            '#include <boost/random/sobol.hpp>\n#include <cstdio>\n#include "t.hpp"\nint main() {\n'
            "boost::random::sobol_engine<std::uint64_t, 64, cbsearch_sobol_table> engine(40);\n"
            'for (int i = 0; i < 40 * 2047; ++i) std::printf("%.17g\\n", engine() / 0x1p64); }\n')
        self.external("g++", "-Wall", "-Wextra", "-Werror", "main.cpp")
        index = numpy.arange(1, 2048)  # Boost leaves out the origin
        numpy.testing.assert_array_equal(numpy.array(self.external("./a.out").split(), float).reshape(-1, 40),
                                         self.points("t.csv -n 2048")[index ^ index >> 1])

    def test_archives_and_stacks_say_which_set_is_taken(self):
        stack = numpy.random.default_rng(1).random((3, 9, 2))
        numpy.save("stack.npy", stack)
        numpy.save("fortran.npy", numpy.asfortranarray(stack))
        numpy.savez("plain.npz", a=stack[0], b=stack[1], c=stack[2])
        numpy.savez_compressed("packed.npz", *stack)
        numpy.savez("nested.npz", all=stack)
        for name in ("stack.npy", "fortran.npy", "plain.npz", "packed.npz", "nested.npz"):
            self.assertRegex(self.run_program("points " + name).stderr, "holds 3 sets.*first is taken.*--set")
            numpy.testing.assert_array_equal(self.points(name), stack[0])
            numpy.testing.assert_array_equal(self.points(name + " --set 3"), stack[2])
            self.assert_refused(f"points {name} --set 4", "no set '4'")
        numpy.testing.assert_array_equal(self.points("plain.npz --set b --transpose"), stack[1].T)
        pathlib.Path("cut.npz").write_bytes(pathlib.Path("packed.npz").read_bytes()[:300])
        self.assert_refused("points cut.npz", "damaged")

    def test_lddata_exports_suit_strict_loaders(self):
        for arguments, values in (("sobol -s 3 --format dnet", [2, 3, 2**48, 63]),
                                  ("lattice:1,5 -n 8 --format lattice", [2, 8, 1, 5])):
            lines = self.output("export " + arguments).splitlines()
            for line in lines:
                self.assertRegex(line, r"^(#.*|\d+ # \w+|\d+( \d+)*)$")
            self.assertEqual([int(line.split("#")[0]) for line in [x for x in lines if x[0] != "#"][:4]], values)

    def test_latex_has_a_row_per_dimension(self):
        self.assertEqual(self.output("export halton:dl -s 2 --format latex").splitlines(),
                         [r"\begin{tabular}{rrr}", r"\hline", r"dimension & base & factor \\", r"\hline",
                          r"1 & 2 & 1 \\", r"2 & 3 & 2 \\", r"\hline", r"\end{tabular}"])


unittest.main()
