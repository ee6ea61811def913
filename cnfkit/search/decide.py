"""Finding one solution: by calling a solver, or by decoding what a solver has printed."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from cnfkit.core.encoded import Encoded
from cnfkit.core.optimisation import SOLVER
from cnfkit.dimacs.answer import read_answer
from cnfkit.search.job import STOPS, Job, reason_for
from cnfkit.search.optimise.run import any_solution, minimise_cost, optimise
from cnfkit.search.options import SolveOptions
from cnfkit.search.qbf.expansion import decide_quantified, decode_quantified
from cnfkit.search.result import Result, Status
from cnfkit.solvers.base import Verdict
from cnfkit.solvers.programs import verdict_of
from cnfkit.support.errors import CheckError
from cnfkit.text.source import Source

if TYPE_CHECKING:
    from cnfkit.cnf.linear import LinearConstraints


def solve(job: Job) -> Result:
    """Find a solution or the optimum, and then the backbone or an UNSAT core if asked for."""
    result = _summarised(_answer(job))
    if not (job.options.backbone or job.options.why) or result.status is Status.UNKNOWN:
        return result
    from cnfkit.search.explain.run import explained

    return explained(job, result)


def _answer(job: Job) -> Result:
    if job.options.cubes:
        from cnfkit.search.cubes.conquer import solve_by_cubes

        return solve_by_cubes(job)
    try:
        subject = job.prepare(portfolio=job.options.leaves_the_method_open and job.solver.resumable)
        if job.options.certify or job.options.certificate:
            from cnfkit.search.certify.certificates import answer_with_witnesses

            if result := answer_with_witnesses(job):
                return result
        if not isinstance(subject, Encoded):
            if not subject.seeks_optimum and (searched := subject.for_any_solution()):
                return any_solution(job, subject, searched)
            return optimise(job, subject, job.options)
        if subject.formula.weighted:
            return minimise_cost(job, subject)
        job.warn_if_tuned()
        if subject.formula.prefix:
            return decide_quantified(job, subject)
        with job.session(subject.formula, proof=job.proof) as session:
            return job.judge(subject, session.solve(job.deadline))
    except STOPS as stop:
        return job.result(Status.UNKNOWN, reason=reason_for(stop))


def _summarised(result: Result) -> Result:
    if result.instance is None or result.solution is None:
        return result
    return replace(result, facts=result.facts | result.instance.summary(result.solution))


def decode(load: Callable[[], Encoded], output: Source) -> Result:
    """Check a solver's output. Read it all before the CNF, which `tee` may still be writing."""
    answer = read_answer(output.blocks(), output.name)
    job = Job(load, SolveOptions())
    encoded = job.prepare()
    assert isinstance(encoded, Encoded)
    variables, quantified = encoded.formula.variable_count, bool(encoded.formula.prefix)
    hint = "is it the answer to another formula?"
    try:
        if encoded.system and answer.literals is not None:  # The model may be of the file's CNF.
            own = abs(answer.literals) <= variables
            hint = hint if own.all() else f"the model has extra variables, so {hint}"
            answer = replace(answer, literals=answer.literals[own])
        verdict = verdict_of(answer, variables, output.name, quantified=quantified)
        if encoded.system:
            return _judge_whole(job, encoded, encoded.system, verdict)
        if quantified:
            return decode_quantified(job, encoded, verdict)
        return _summarised(job.judge(encoded, verdict))
    except CheckError as error:
        raise CheckError(f"{output.name}: {error}; {hint}") from None


def _judge_whole(
    job: Job, encoded: Encoded, system: "LinearConstraints", verdict: Verdict
) -> Result:
    """Check the answer of a solver that took a file's constraints as they are."""
    if verdict.model:
        values = verdict.model[np.arange(1, system.variables + 1)]
        system.check(values)
        if system.goal and verdict.cost not in (None, value := system.value(values)):
            raise CheckError(f"the model has the value {value}, but is said to have {verdict.cost}")
    result = job.judge(encoded, verdict)
    if not (verdict.optimal and system.goal) or encoded.edited:
        return result
    best = result.objective
    return replace(
        result, status=Status.OPTIMAL, lower_bound=best, upper_bound=best, proved_by=SOLVER
    )
