"""A problem as OPB or KNF, for solvers that take its bounds whole."""

from dataclasses import replace

from cnfkit.api.subjects import keywords_of
from cnfkit.core.encoded import LinearProblem
from cnfkit.core.linear import state_problem
from cnfkit.core.optimisation import Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Problem
from cnfkit.support.errors import InputError


@keywords_of(EncodeOptions)
def as_opb(problem: Problem, options: EncodeOptions) -> LinearProblem:
    """The problem's linear constraints, for `write`. If it has no k, its objective is there too."""
    optimum = isinstance(problem, Optimisation) and problem.seeks_optimum
    return state_problem(problem, replace(options, weighted=options.weighted or optimum), "opb")


@keywords_of(EncodeOptions)
def as_knf(problem: Problem, options: EncodeOptions) -> LinearProblem:
    """The problem's clauses and cardinality constraints, for `write`."""
    if options.weighted:
        raise InputError("KNF has no objective")
    return state_problem(problem, options, "knf")
