"""What follows an answer: the backbone if there is a solution, and a conflict if there is none."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from cnfkit.core.encoded import Encoded, encode_problem
from cnfkit.core.optimisation import Optimisation
from cnfkit.core.problem import Explainable, Problem, Record
from cnfkit.search.explain.backbone import backbone
from cnfkit.search.explain.clause_core import ByClauses
from cnfkit.search.explain.unsat_core import ByParts, BySelectors, Deletion
from cnfkit.search.job import STOPS, Job, reason_for
from cnfkit.search.maxsat import MaxSat
from cnfkit.search.result import Result, Status
from cnfkit.solvers.registry import DEFAULT, choose_solver
from cnfkit.support.arrays import Indices
from cnfkit.support.errors import CheckError, InputError, warn


def explained(job: Job, result: Result) -> Result:
    """Add the facts `backbone` or `why`, as the options ask."""
    wanted = [name for name in ("backbone", "why") if getattr(job.options, name)]
    if job.problem and not job.given_a_formula:
        for name in [name for name in wanted if name not in job.problem.questions]:
            warn(f"--{name} has no effect on the problem {result.problem}")
            wanted.remove(name)
    if wanted and job.encoded and job.encoded.formula.prefix:
        raise InputError("--backbone and --why are not for a formula with quantifiers")
    facts: Record = {}
    try:
        if "backbone" in wanted and result.solution is not None:
            _add_backbone(job, result, facts)
        if "why" in wanted and result.status in (Status.UNSAT, Status.OPTIMAL):
            _add_conflict(job, result, facts)
    except STOPS as stop:
        warn(f"the search for {'a backbone' if result.model else 'a conflict'} did not finish")
        result = replace(result, reason=reason_for(stop))
    return replace(result, facts=result.facts | facts, seconds=job.result(result.status).seconds)


def _add_backbone(job: Job, result: Result, facts: Record) -> None:
    """Of a weighted formula, only the optimal models count."""
    encoded, model = job.encoded, result.model
    if not (encoded and model) or result.status is Status.FEASIBLE:
        warn("there is no backbone, since no optimum of the problem was proved")
        return
    formula, variables = encoded.formula, encoded.solution_variables()
    if formula.weighted:
        options = replace(encoded.options, encoding=None, weighted=False)
        with job.deadline.enforced():
            best = MaxSat(formula, model.cost(formula))
            formula = encode_problem(best, options, quiet=True).formula
        with job.session(formula) as session:  # The model needs values for the new variables.
            if (model := job.model_under(session, model.true_literals(variables).tolist())) is None:
                raise CheckError("it refutes a model that it has found")
            model.check(formula)
    fixed = backbone(job, formula, model, variables).tolist()
    facts["backbone"] = _named(encoded, fixed, numbered=[*(result.solution or {})] == ["model"])


def _named(encoded: Encoded, literals: list[int], numbered: bool) -> Record:
    """The result's `backbone`. It speaks of the problem, even if the formula was shuffled."""
    if encoded.is_xorified:  # No variable of the file stands for one of the problem.
        return {str(abs(literal)): literal > 0 for literal in literals}
    literals = encoded.as_encoded(literals)
    if numbered:
        return {str(abs(literal)): literal > 0 for literal in literals}
    if isinstance(encoded.problem, Explainable):
        return encoded.problem.backbone(literals, encoded.layout.notes)
    names = replace(encoded, carriers=None, negated=()).names()
    return {names[abs(literal)]: literal > 0 for literal in literals}


def _add_conflict(job: Job, result: Result, facts: Record) -> None:
    """If the time runs out, the smallest conflict so far is the fact `conflict`."""
    with job.deadline.enforced():
        planned = _plan(job, result)
    if planned is None:
        return
    search, describe = planned
    given, before = job.solver, len(search.members)
    if given.restricted:  # Selectors would take the formula out of its class.
        job.backend = choose_solver(DEFAULT)
    try:
        search.run()
    except STOPS:
        if len(search.members) < before:
            facts["conflict"] = describe(np.sort(search.members))
        raise
    finally:
        job.backend = given
    facts["why"] = describe(np.sort(search.members))


def _plan(job: Job, result: Result) -> tuple[Deletion, Callable[[Indices], Any]] | None:
    """The search for a conflict, and how to put its members into JSON."""
    encoded, problem = job.encoded, job.problem
    unsolvable = None if job.given_a_formula or job.options.assume else _unsolvable(problem, result)
    if unsolvable and (parts := unsolvable.parts()):
        return ByParts(job, parts), parts.describe
    if result.status is not Status.UNSAT:
        return None
    changed = encoded and (encoded.edited or encoded.assumed or job.options.by_clause)
    if isinstance(problem, Explainable) and not changed:
        # A search for an optimum leaves no one formula behind.
        given = encoded.options if encoded else job.options
        options = replace(given, incremental=True, weighted=False)
        again, constraint = encode_problem(problem, options, quiet=True), problem.constraint
        lines = BySelectors(job, again.formula, np.array(again.layout.selectors, dtype=np.int32))
        return lines, lambda members: list(map(constraint, members.tolist()))
    if encoded is None:
        return None
    if not job.given_a_formula:
        warn("the conflict is among the clauses of the encoding, and not the input's own")
    clauses = ByClauses(job, encoded.formula, encoded.assumed)
    return clauses, lambda members: [
        {"clause": index + 1, "literals": clauses.clause(index)} for index in members.tolist()
    ]


def _unsolvable(problem: Problem | None, result: Result) -> Problem | None:
    """The problem itself if it is UNSAT. For an optimum, the problem of doing better."""
    value = result.objective
    if isinstance(problem, Optimisation) and (value or (value == 0 and problem.trivial()[0])):
        return problem.at(value + (1 if problem.maximise else -1))
    return problem if result.status is Status.UNSAT else None
