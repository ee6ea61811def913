"""Answering a request, by the route that route.py chooses. What is rarely used is imported late."""

from collections.abc import Iterator
from dataclasses import replace

from cnfkit.search.count.run import count_result, each_solution
from cnfkit.search.job import STOPS, Job, reason_for
from cnfkit.search.judge import judge, summarised
from cnfkit.search.optimise.run import any_solution, minimise_cost, optimise
from cnfkit.search.options import CountOptions
from cnfkit.search.qbf.expansion import decide_quantified
from cnfkit.search.result import Result, Status
from cnfkit.search.route import Route, prepare


def solve(job: Job) -> Result:
    """Find a solution or the optimum, and then a backbone, a conflict or a proof if asked for."""
    if not job.options.wants_proof:
        return _explained_answer(job)
    from cnfkit.search.certify.proofs import solve_with_proof

    return solve_with_proof(job, _explained_answer)


def solutions(job: Job, options: CountOptions, *, listing: bool) -> Iterator[Result]:
    """A result for each solution if `listing`, and then a last result with their number."""
    try:
        route = prepare(job)
    except STOPS as stop:
        yield count_result(job, 0, reason_for(stop))
        return
    if route is Route.CUBES:
        from cnfkit.search.cubes.conquer import solve_by_cubes

        yield solve_by_cubes(job, options.limit)
    else:
        yield from each_solution(job, route, options, listing=listing)


def _explained_answer(job: Job) -> Result:
    try:
        result = summarised(_answer(job, prepare(job)))
    except STOPS as stop:
        return job.result(Status.UNKNOWN, reason=reason_for(stop))
    if not (job.options.backbone or job.options.why) or result.status is Status.UNKNOWN:
        return result
    from cnfkit.search.explain.run import explained

    return explained(job, result)


def _answer(job: Job, route: Route) -> Result:
    match route:
        case Route.CUBES:
            from cnfkit.search.cubes.conquer import solve_by_cubes

            return solve_by_cubes(job)
        case Route.WITNESSES if job.optimisation.seeks_optimum:
            return optimise(job, job.optimisation, job.options, certifying=True)
        case Route.WITNESSES:
            return replace(any_solution(job, certifying=True), proved_by=None)
        case Route.OPTIMUM:
            return optimise(job, job.optimisation, job.options)
        case Route.ANY_SOLUTION:
            return any_solution(job)
        case Route.MAXSAT:
            return minimise_cost(job, job.subject)
        case Route.QUANTIFIED:
            return decide_quantified(job, job.subject)
        case Route.ONE_CALL:
            with job.session(job.subject.formula, proof=job.proof) as session:
                return judge(job, job.subject, session.solve(job.deadline))
