"""Runs the recipes of docs/programs.md, and prints their errors beside those of each program's own points.

It fails if a recipe gives a wrong answer, but not if the program's own points are better.
"""

import pathlib
import re
import sys
import warnings

import numpy as np
import openturns as ot
import pandas
import pyblp
import scipy.stats
import torch
import xlogit
from botorch.acquisition import qExpectedImprovement
from botorch.models import SingleTaskGP
from botorch.sampling.normal import SobolQMCNormalSampler
from openturns.usecases import cantilever_beam
from SALib.analyze import sobol as salib_analysis
from SALib.test_functions import Ishigami

PAGE = pathlib.Path(__file__).resolve().parents[2] / "docs" / "programs.md"
recipes = {}
for block in re.findall(r"^```python\n(.*?)^```", PAGE.read_text(), re.M | re.S):
    exec(block, recipes)


def compare(program, what, truth, runs, ours, **theirs):
    """Each contestant gives an array from the number of a run, and so does `truth`."""
    truths = np.array([truth(run) for run in range(runs)])

    def error(estimate):
        return np.sqrt(np.mean((np.array([estimate(run) for run in range(runs)]) - truths)**2))

    own = error(ours)
    for name, estimate in theirs.items():
        other = error(estimate)
        print(f"| {program} | {what} | {runs} | {name}: {other:.2g} | {own:.2g} | {own / other:.2g} |", flush=True)
    if not own < 0.05 * np.sqrt(np.mean(truths**2)):
        sys.exit(f"the recipe for {program} gives wrong answers")


def salib():
    problem, sampler = recipes["problem"], recipes["salib_sampler"]
    first, second, both = (1 + np.pi**4 / 50)**2 / 2, 49 / 8, 8 * np.pi**8 / 22500
    truth = np.array([first, second, 0, first + both, second, both]) / (first + second + both)

    def indices(module, run):
        sampler.qmc = module
        values = Ishigami.evaluate(sampler.sample(problem, 1024, seed=run))
        found = salib_analysis.analyze(problem, values, num_resamples=2)
        return [*found["S1"], *found["ST"]]

    compare("SALib", "first-order and total indices of Ishigami's function, N = 1024", lambda _: truth, 200,
            lambda run: indices(recipes["cbsearch"].qmc, run), **{"Sobol'": lambda run: indices(scipy.stats.qmc, run)})


def mixed_logit():
    people, choices, options, tastes = 100, 6, 3, 4
    names = [f"x{k}" for k in range(tastes)]

    def fitted(model, draws, run):
        rng = np.random.default_rng(run)
        x = rng.normal(size=(people, choices, options, tastes))
        utility = np.einsum("pcok,pk->pco", x, 1 + rng.normal(size=(people, tastes))) + rng.gumbel(size=x.shape[:3])
        model.fit(x.reshape(-1, tastes), (utility == utility.max(axis=2, keepdims=True)).ravel(), names,
                  alts=np.tile(np.arange(options), people * choices), ids=np.arange(people * choices).repeat(options),
                  panels=np.arange(people).repeat(choices * options), randvars=dict.fromkeys(names, "n"),
                  n_draws=draws, init_coeff=np.ones(2 * tastes), mnl_init=False, verbose=0, skip_std_errs=True)
        return abs(model.coeff_)

    compare("xlogit", "8 coefficients of a mixed logit on simulated panels, 256 draws",
            lambda run: fitted(xlogit.MixedLogit(), 4096, run), 4,
            lambda run: fitted(recipes["TunedMixedLogit"](), 256, run),
            Halton=lambda run: fitted(xlogit.MixedLogit(), 256, run))


def cereal():
    pyblp.options.verbose = False
    products = pandas.read_csv(pyblp.data.NEVO_PRODUCTS_LOCATION)
    formulas = pyblp.Formulation("0 + prices", absorb="C(product_ids)"), pyblp.Formulation("1 + prices + sugar + mushy")

    def utilities(**agents):
        return pyblp.Problem(formulas, products, **agents).solve(
            np.diag([0.3302, 2.4526, 0.0163, 0.2441]), method="1s", optimization=pyblp.Optimization("return"),
            check_optimality="gradient").delta

    def own(kind):
        return lambda run: utilities(integration=pyblp.Integration(kind, 256, {"seed": run}))

    truth = utilities(integration=pyblp.Integration("product", 7))
    compare("pyblp", "mean utilities of Nevo's cereals, 256 agents", lambda _: truth, 3,
            lambda run: utilities(agent_data=recipes["agents"](products["market_ids"], 256, 4, run)),
            **{"Monte Carlo": own("monte_carlo"), "Halton": own("halton")})


def botorch():
    torch.manual_seed(1)
    tried = torch.rand(12, 3, dtype=torch.double)
    values = torch.sin(5 * tried).sum(dim=1, keepdim=True)
    model, batches = SingleTaskGP(tried, values).eval(), torch.rand(20, 4, 3, dtype=torch.double)

    def improvement(sampler, n, run):
        with torch.no_grad():
            return qExpectedImprovement(model, values.mean(), sampler(torch.Size([n]), seed=run))(batches).numpy()

    truth = improvement(SobolQMCNormalSampler, 2**18, 999)
    compare("BoTorch", "expected improvement of 20 batches of 4, 512 samples", lambda _: truth, 200,
            lambda run: improvement(recipes["TunedSampler"], 512, run),
            **{"Sobol'": lambda run: improvement(SobolQMCNormalSampler, 512, run)})


def openturns():
    beam = cantilever_beam.CantileverBeam()

    def sobol(n):
        experiment = ot.LowDiscrepancyExperiment(ot.SobolSequence(), beam.distribution, n)
        experiment.setRandomize(True)
        return experiment.generate()

    def mean(sample):
        return beam.model(sample).computeMean()[0]

    ot.RandomGenerator.SetSeed(1)
    truth = mean(sobol(2**18))
    compare("OpenTURNS", "mean deviation of its cantilever beam, 1024 points", lambda _: truth, 50,
            lambda run: mean(recipes["design"](beam.distribution, 1024, run)),
            **{"Monte Carlo": lambda _: mean(beam.distribution.getSample(1024)), "Sobol'": lambda _: mean(sobol(1024))})


warnings.simplefilter("ignore")
print("| program | estimate | runs | its own error | ours | ratio |\n|---|---|---|---|---|---|")
for measure in (salib, mixed_logit, cereal, botorch, openturns):
    measure()
