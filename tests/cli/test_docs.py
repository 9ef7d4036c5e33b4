"""The commands and recipes of the manual, run as they are printed."""

import os
import pathlib
import re
import shutil
import sys
import unittest

import numpy
from harness import HAS_MPI, MPIRUN, PROGRAM, ROOT, Case

MANUAL = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PAGES = [*MANUAL, *sorted((ROOT / "docs").glob("*/*.md")), ROOT / "tests" / "README.md"]
TUTORIAL = ROOT / "docs" / "tutorial.md"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


class Docs(Case):
    def shell(self, block):
        """With the program, and a launcher that stays on this machine, under their usual names."""
        os.makedirs("bin", exist_ok=True)
        launch = f'{shutil.which(MPIRUN[0])} {" ".join(MPIRUN[1:])} "$@"' if HAS_MPI else '"${@:3}"'
        for name, line in (("cbsearch", f'"{PROGRAM}" "$@"'), ("mpirun", launch)):
            pathlib.Path("bin", name).write_text(f"#!/bin/bash\nexec {line}\n")
            os.chmod(f"bin/{name}", 0o755)
        # A fast machine may have finished the search that a block kills.
        opening = 'set -euo pipefail\nPATH="$PWD/bin:$PATH"\nkill() { builtin kill "$@" || true; }\n'
        return self.external("bash", "-c", opening + block)

    def python(self, block):
        package = pathlib.Path(PROGRAM).parent / "python"
        return self.external(sys.executable, "-B", "-c", block, env={**os.environ, "PYTHONPATH": str(package)})

    def test_sh_blocks_run(self):
        """Blocks marked `sh` run in order, page by page. Those marked `bash` need a cluster, or take long."""
        os.symlink(PROGRAM, "run")
        os.mkdir("tests")
        os.symlink("/bin/true", "tests/run")  # it is running already
        for page in PAGES:
            for block in blocks(page, "sh") if page != TUTORIAL else []:
                with self.subTest(page=page.name, block=block):
                    self.shell(block)
        self.assertTrue(pathlib.Path("report.html").exists())

    def test_the_tutorial_prints_what_it_shows(self):
        printed = ""
        for language, block in re.findall(r"^```(\w+)\n(.*?)^```", TUTORIAL.read_text(), re.M | re.S):
            if language == "text":
                self.assertEqual(printed, block)
            else:
                printed = self.shell(block) if language == "sh" else self.python(block)

    def test_saltellis_matrices_are_correlated_only_from_two_seeds(self):
        self.python(blocks(ROOT / "docs" / "mistakes.md", "python")[0]
                    + "np.save('all.npy', [a, b, cbsearch.Sobol(5, rng=2).random(1024)])")
        for own, split, reseeded in numpy.load("all.npy").transpose(2, 0, 1):
            self.assertLess(abs(numpy.corrcoef(own, split)[0, 1]), 0.02)
            self.assertGreater(abs(numpy.corrcoef(own, reseeded)[0, 1]), 0.49)

    def test_the_manual_stays_short(self):
        self.assertLessEqual(sum(len(page.read_text().split()) for page in MANUAL), 15000)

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
            for path, anchor in re.findall(r"\]\(([^):#]*)(?:#([^)]+))?\)", page.read_text()):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page.name}: {path}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                    anchors = [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
                    self.assertIn(anchor, anchors, f"{page.name}: {path}")

    def test_every_flag_is_in_the_manual(self):
        manual = "".join(page.read_text() for page in PAGES)
        for name in re.findall(r"^  (\w+)  ", self.output("--help"), re.M):
            for flag in re.findall(r"^  (?:-\w,)?(--[\w-]+)", self.output([name, "--help"]), re.M):
                self.assertTrue(flag in manual, f"{name} {flag}")


unittest.main()
