"""Exports, loaded by the tools that they are for, give our points. `check` installs those tools."""

import importlib.util
import os
import pathlib
import re
import sys
import unittest

import cbsearch
import numpy
import qmcpy
from numpy.testing import assert_allclose

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "cli"))
from harness import ROOT, Case  # noqa: E402


def ours(source, d, n):
    return cbsearch.Engine(source, d=d, scramble=False).random(n)


def seen_from(tool, folder, name):
    """QMCPy looks in its own folder first, and then on the network, so the path must lead here from there."""
    return os.path.relpath(name, pathlib.Path(sys.modules[tool.__module__].__file__).parent / folder)


class Exports(Case):
    def test_qmcpy_loads_a_net(self):
        # The second has a note on its randomization.
        for table, name in (("sobol:gain", "net.txt"), ("sobol:tuned", "noted.txt")):
            self.output(f"export {table} -s 50 --format dnet -o {name}")
            path = seen_from(qmcpy.DigitalNetB2, "generating_matrices", name)
            net = qmcpy.DigitalNetB2(50, generating_matrices=path, randomize=False)
            assert_allclose(net(2048, warn=False), ours(table, 50, 2048), rtol=0, atol=1e-15)

    def test_qmcpy_loads_a_lattice(self):
        self.output("export lattice:tent -s 50 --format lattice -o lattice.txt")
        path = seen_from(qmcpy.Lattice, "generating_vectors", "lattice.txt")
        lattice = qmcpy.Lattice(50, generating_vector=path, randomize=False)
        assert_allclose(lattice(2048, warn=False), ours("lattice:tent", 50, 2048), rtol=0, atol=1e-15)

    @unittest.skipUnless(importlib.util.find_spec("ghalton"), "ghalton is not installed")
    def test_ghalton_loads_permutations(self):
        import ast
        import ghalton
        permutations = ast.literal_eval(self.output("export halton:gain -s 20 --format ghalton"))
        # It leaves out the origin.
        assert_allclose(ghalton.GeneralizedHalton(permutations).get(500), ours("halton:gain", 20, 501)[1:], atol=1e-14)

    def test_pdflatex_sets_the_tables(self):
        for name in ("halton:gain", "faure:53", "lattice:tent", "sobol:gain", "sobol:tuned"):
            self.output(f"export {name} -s 20 --format latex -o table.tex")
            pathlib.Path("main.tex").write_text(r"\documentclass{article}\begin{document}\input{table}\end{document}")
            self.assertIn("Output written", self.external("pdflatex", "-halt-on-error", "main.tex"))

    def test_the_manuals_recipes_give_our_points(self):
        names = {}
        for block in re.findall(r"^```python\n(.*?)^```", (ROOT / "docs" / "programs.md").read_text(), re.M | re.S):
            exec(block, names)
        expected = ours("sobol:tuned", 100, 1024)
        assert_allclose(names["net"](1024, warn=False), expected, rtol=0, atol=1e-15)
        index = numpy.arange(1024)
        assert_allclose(names["sobol"].reset().draw(1024).numpy(), expected[index ^ index >> 1], rtol=0, atol=1e-7)
        assert_allclose(names["halton"](1000, warn=False), ours("halton:gain", 20, 1000), rtol=0, atol=1e-12)


unittest.main()
