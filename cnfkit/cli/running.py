"""From a request to a result on the output, and an exit code."""

import sys
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from functools import partial

from cnfkit.cli.printing import Printer, is_terminal
from cnfkit.cli.request import Request
from cnfkit.deadline import Deadline
from cnfkit.errors import held_warnings, warn
from cnfkit.problems.base import Problem
from cnfkit.problems.encoded import Task, task_for
from cnfkit.report.canvas import picture_format
from cnfkit.search import deciding, enumerating
from cnfkit.search.job import Job, default_jobs
from cnfkit.search.result import INTERRUPTED, Result, Status
from cnfkit.search.strategies import AUTO
from cnfkit.solvers.base import Solver
from cnfkit.solvers.registry import choose_solver, tuned_bdd
from cnfkit.text.output import open_output

_SAT_EXIT_CODES = {Status.SAT: 10, Status.FEASIBLE: 10, Status.UNSAT: 20, Status.OPTIMAL: 30}


def run_search(
    name: str,
    build: Callable[[], Task],
    request: Request,
    solve: Callable[[Job], Result] = deciding.solve,
) -> None:
    job = _job(name, build, request, _solver(request))

    def search(printer: Printer) -> Result:
        with _progress(job, request):
            return _search(job, request, printer, solve)

    report(search, request)


def run_each(problems: Iterable[Problem], request: Request) -> None:
    """A line for each problem. The time limit holds for each."""
    with open_output(request.output) as stream, _solver(request).for_many() as solver:
        printer, said = Printer(stream, request), set[str]()
        for problem in problems:
            job = _job(problem.name, partial(task_for, problem, request.options), request, solver)
            with held_warnings() as warnings:
                result = _search(job, request, printer, deciding.solve)
            if result.reason == INTERRUPTED:
                raise KeyboardInterrupt
            for message in warnings:
                if message not in said:
                    said.add(message)
                    warn(message)
            printer.one_of_many(result)


def _solver(request: Request) -> Solver:
    if request.strategy not in (None, AUTO) and (request.jobs or 1) > 1:
        warn(f"--jobs has no effect: the strategy {request.strategy} asks one question at a time")
    chosen = request.solver or ("bdd" if request.tunes_bdd and not request.solver_cmd else None)
    return tuned_bdd(
        choose_solver(chosen, request.solver_cmd), request.bdd_order, request.bdd_reorder
    )


def _job(name: str, build: Callable[[], Task], request: Request, solver: Solver) -> Job:
    # Many graphs are mostly small ones, on which a second core costs more than it saves.
    jobs = request.jobs or (1 if request.each else default_jobs())
    deadline, strategy = Deadline(request.timeout), request.strategy or AUTO
    return Job(build, name, solver, deadline, request.seed, strategy, jobs)


def _search(job: Job, request: Request, printer: Printer, solve: Callable[[Job], Result]) -> Result:
    if request.proving:
        from cnfkit.search.certifying import Proving, with_proof

        return with_proof(
            job, solve, Proving(request.proof, request.proof_formula, request.certify)
        )
    if not request.enumerating:
        return solve(job)
    for result in enumerating.solutions(job, request.limit, listing=request.listing):
        if result.solution is not None:
            printer.listed(result)
    return result


def report(search: Callable[[Printer], Result], request: Request) -> None:
    if request.draw:
        picture_format(request.draw, "--draw")
    # The output is opened first, so that a wrong path shows before a long search.
    with open_output(request.output) as stream:
        printer = Printer(stream, request)
        result = search(printer)
        if (
            result.reason == INTERRUPTED
            and result.status is Status.UNKNOWN
            and request.output != "-"
        ):
            raise KeyboardInterrupt  # With nothing to tell, an earlier file is worth more.
        printer.final(result)
    if request.draw:
        _draw(result, request.draw)
    if result.reason == INTERRUPTED:
        raise KeyboardInterrupt
    sys.exit(_SAT_EXIT_CODES.get(result.status, 0) if request.sat_exit_codes else 0)


def _draw(result: Result, path: str) -> None:
    from cnfkit.report.pictures import draw

    if result.solution is None:
        warn("there is no solution, so no picture is drawn", path)
    elif result.instance and (figure := result.instance.figure(result.solution)):
        draw(figure, f"{result.status}: {result.instance.listing(result.solution).headline}", path)
    else:
        warn(f"the problem {result.problem} has no picture", path)


def _progress(job: Job, request: Request) -> AbstractContextManager[None]:
    """A live line, if someone is watching and nothing else is about to use the terminal."""
    streaming = request.listing and request.output == "-"
    if request.plain or streaming or not is_terminal(sys.stderr):
        return nullcontext()
    if request.output == "-" and not is_terminal(sys.stdout):
        return nullcontext()  # The next command of the pipeline may be drawing there.
    from cnfkit.report.terminal import progress

    return progress(job)
