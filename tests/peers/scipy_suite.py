"""Runs the engine tests that come with SciPy against our classes, and fails unless just the expected ones fail."""

import sys

import cbsearch
import pytest
from scipy.stats import qmc

# They hold the very points of SciPy's own scramble for one seed.
CANNOT_APPLY = {"TestSobol::test_sample[Scrambled]", "TestHalton::test_sample[Scrambled]", "TestHalton::test_workers"}


class Outcomes:
    def __init__(self):
        self.passed, self.failed = set(), set()

    def pytest_collection_modifyitems(self, items):
        module = items[0].module
        if module.TestSobol.qmce is not cbsearch.Sobol or module.TestHalton.qmce is not cbsearch.Halton:
            raise RuntimeError("SciPy's tests did not take our classes")
        for item in list(items):
            if item.cls is module.TestHalton and item.originalname not in ("test_sample", "test_workers"):
                items.append(on_a_lattice(item))

    def pytest_runtest_logreport(self, report):
        name = report.nodeid.split("::", 1)[1]
        if report.failed:
            self.failed.add(name)
        elif report.when == "call":
            self.passed.add(name)


def on_a_lattice(item):
    """SciPy has no lattice, but its tests of any engine apply to one."""
    def run():
        tests = type("TestLattice", (item.cls,), {"qmce": cbsearch.Lattice})()
        getattr(tests, item.originalname)(**getattr(getattr(item, "callspec", None), "params", {}))

    return pytest.Function.from_parent(item.getparent(pytest.Module), name=f"Lattice {item.name}", callobj=run)


qmc.Sobol, qmc.Halton = cbsearch.Sobol, cbsearch.Halton
outcomes = Outcomes()
pytest.main(["--pyargs", "scipy.stats.tests.test_qmc", "-k", "TestSobol or TestHalton", "-q", "--tb=line",
             "-p", "no:cacheprovider"], plugins=[outcomes])
print(f"{len(outcomes.passed)} passed; these cannot apply: {', '.join(sorted(CANNOT_APPLY))}")
if outcomes.failed != CANNOT_APPLY:
    sys.exit(f"not as expected: {sorted(outcomes.failed ^ CANNOT_APPLY)}")
