"""The commands and recipes of the manual, run as they are printed."""

import os
import pathlib
import re
import unittest

import numpy
from harness import HAS_MPI, MPIRUN, PROGRAM, ROOT, Case

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


class Docs(Case):
    def test_sh_blocks_run(self):
        """Blocks marked `sh` run in order, page by page. Those marked `bash` need a cluster, or take long."""
        os.symlink(PROGRAM, "run")
        os.mkdir("tests")
        os.symlink("/bin/true", "tests/run")  # it is running already
        prelude = f'set -euo pipefail\ncbsearch() {{ "{PROGRAM}" "$@"; }}\n'
        prelude += f'mpirun() {{ command {" ".join(MPIRUN)} "$1" "$2" "{PROGRAM}" "${{@:4}}"; }}\n'
        for page in PAGES:
            for block in blocks(page, "sh"):
                if HAS_MPI or "mpirun" not in block:
                    with self.subTest(page=page.name, block=block):
                        self.external("bash", "-c", prelude + block)
        self.assertTrue(pathlib.Path("report.html").exists())

    def test_recipes_give_the_points(self):
        page = ROOT / "docs" / "formats.md"
        self.output("export halton:gain -s 10 --format csv -o table.csv")
        self.output("export halton:gain -s 10 --format c -o table.h")
        expected = [[float(x) for x in line.split(",")] for line in self.output("points table.csv -n 1000").split()[1:]]
        names = {}
        exec(blocks(page, "python")[0], names)
        self.assertLess(abs(names["points"] - expected).max(), 1e-15)
        pathlib.Path("main.cpp").write_text(blocks(page, "cpp")[0])
        self.external("g++", "main.cpp")
        printed = [float(word) for word in self.external("./a.out").split()]
        self.assertLess(abs(names["points"].ravel() - printed).max(), 1e-15)

    def test_the_formula_for_variance_gives_the_value(self):
        decay, gammas, sizes = 0.25, numpy.array([0.5, 0.25, 0.5 / 3]), (4, 5)
        x = numpy.loadtxt(self.output("points sobol -s 3 -n 32").split()[1:], delimiter=",")
        plain = numpy.where(x == 0, 1, 1 - (2 - decay) * decay**-numpy.frexp(x)[1])
        symmetric = (plain - numpy.where(x < 0.5, 1 - decay, decay - 1)) / decay
        floors, ratios, shares = [], [], []
        for phi, divisor, share in ((plain, 1, 1), (symmetric, decay, 3)):
            for m in sizes:
                before, now = ((1 + gammas * phi[:2**m])[:, :j].prod(axis=1).mean() - 1 for j in (2, 3))
                floors.append(before + gammas[2] * (decay / 2)**m * (1 + gammas[:2]).prod() / divisor)
                ratios.append(now / floors[-1])
                shares.append(share)
        value = numpy.exp(numpy.average(numpy.log(floors), weights=shares)) * numpy.average(ratios, weights=shares)
        printed = self.output("evaluate sobol -s 3 -n 16,32 --criterion variance "
                              "--profiles 0.25:0.5/j,0.25:0.5/j:symmetric=true:share=3")
        self.assertAlmostEqual(float(printed.split(",")[-1]) / value, 1, places=9)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target in re.findall(r"\]\(([^):#]+)[)#]", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")

    def test_every_flag_is_in_the_manual(self):
        manual = "".join(page.read_text() for page in PAGES)
        for name in re.findall(r"^  (\w+)  ", self.output("--help"), re.M):
            for flag in re.findall(r"^  (?:-\w,)?(--[\w-]+)", self.output([name, "--help"]), re.M):
                self.assertTrue(flag in manual, f"{name} {flag}")


unittest.main()
