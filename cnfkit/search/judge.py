"""From a solver's verdict to a checked result."""

from dataclasses import replace

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.model import Model
from cnfkit.core.encoded import Encoded
from cnfkit.core.objective import Scale
from cnfkit.core.optimisation import SOLVER
from cnfkit.search.job import Job
from cnfkit.search.result import GAVE_UP, Result, Status
from cnfkit.solvers.base import Verdict
from cnfkit.support.errors import CheckError


def judge(job: Job, encoded: Encoded, verdict: Verdict) -> Result:
    """Check the verdict's model, if it has one, and turn the verdict into a result."""
    model = verdict.model
    job.facts |= verdict.facts
    if verdict.satisfiable is None:
        return job.result(Status.UNKNOWN, reason=GAVE_UP)
    if model is None:
        return job.result(Status.UNSAT)
    if not encoded.formula.weighted:
        solution = encoded.solution(model)
        objective = encoded.problem.objective(solution) if encoded.problem else None
        return job.result(
            Status.SAT, solution=solution, objective=objective, checked=True, model=model
        )
    cost = check_cost(encoded.formula, model, verdict.cost)
    if verdict.optimal or cost == 0:
        result = job.result(Status.OPTIMAL, lower_bound=cost, proved_by=SOLVER)
    else:
        result = job.result(Status.FEASIBLE, lower_bound=0, reason=GAVE_UP)
    return weigh(job, encoded, result, model)


def weigh(job: Job, encoded: Encoded, result: Result, model: Model | None) -> Result:
    """Convert a result's MaxSAT costs to values of the problem's own objective."""
    if result.lower_bound is None:
        return result
    scale, solution, value = encoded.scale or Scale(), None, None
    limit = scale.value(result.lower_bound)
    if model:
        solution, problem = encoded.solution(model), encoded.problem
        value = problem.objective(solution) if problem else model.cost(encoded.formula)
        assert value is not None
        beaten = scale.cost(value) < result.lower_bound
        if encoded.edited or (beaten and encoded.assumed):
            # The formula was changed, so its optimum says nothing about the problem's optimum.
            return job.result(Status.SAT, solution=solution, objective=value, checked=True)
        if beaten:
            raise CheckError(f"the solution has value {value}, which beats the stated optimum")
    lower, upper = (value, limit) if scale.maximise else (limit, value)
    return replace(
        result,
        objective=value,
        lower_bound=lower,
        upper_bound=upper,
        solution=solution,
        checked=model is not None,
        model=model,
    )


def check_cost(formula: Formula, model: Model, stated: int | None) -> int:
    cost = model.cost(formula)
    if stated is not None and stated != cost:
        raise CheckError(f"the model costs {cost}, but is said to cost {stated}")
    return cost


def summarised(result: Result) -> Result:
    """Add what the problem has to say about a run's final solution."""
    if result.instance is None or result.solution is None:
        return result
    return replace(result, facts=result.facts | result.instance.summary(result.solution))
