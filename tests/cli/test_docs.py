"""The commands and recipes of the manual, run as they are printed."""

import os
import pathlib
import re
import unittest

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
