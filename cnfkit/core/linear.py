"""A problem as linear constraints, with its bounds left whole."""

from dataclasses import replace

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.linear import Goal, LinearConstraints
from cnfkit.cnf.sums import EQUAL, Sums
from cnfkit.core.encoded import LinearProblem, encode_problem
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Problem
from cnfkit.encodings.unencoded import ForKnf, ForOpb
from cnfkit.support.errors import InputError

_KINDS = {"opb": ForOpb, "knf": ForKnf}


def state_problem(
    problem: Problem, options: EncodeOptions, format: str, *, quiet: bool = False
) -> LinearProblem:
    """The problem for "opb" or "knf". If the options are `weighted`, it has its objective."""
    cnf = Formula(options.max_clauses)
    constraints = _KINDS[format](cnf, options.amo, options.card, options.pb)
    encoded = encode_problem(problem, options, quiet=quiet, constraints=constraints)
    if cnf.prefix:
        raise InputError(f"{format.upper()} has no quantifiers")
    clauses = cnf.flat()
    # OPB has no empty sum, and writes 0 x1 for it.
    variables = max(cnf.variable_count, int(format == "opb"))
    system = LinearConstraints(
        format, variables, constraints.kept(), clauses, directives=encoded.directives
    )
    if not options.weighted:
        return LinearProblem(system, encoded)
    penalties, scale = encoded.objective.penalties, encoded.objective.scale
    # What is moved to the right of "cost = 0" is the cost's constant, negated.
    cost = Sums.of(
        penalties, encoded.objective.weights, [len(penalties)], EQUAL, 0
    ).over_variables()
    scale = replace(scale, offset=scale.value(-int(cost.bounds[0])))
    return LinearProblem(replace(system, goal=Goal(cost.literals, cost.weights)), encoded, scale)
