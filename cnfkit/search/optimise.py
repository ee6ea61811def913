"""The best solution, and the proof that it is, for any problem."""

from dataclasses import replace

from cnfkit.core.encoded import Encoded, warn_of_unused, with_encoding
from cnfkit.core.optimisation import Bounds, Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Steps, Worker
from cnfkit.core.problem import Problem
from cnfkit.search.bound_search import BoundSearch
from cnfkit.search.job import STOPS, Job, default_jobs, reason_for
from cnfkit.search.maxsat import MaxSat
from cnfkit.search.result import GAVE_UP, Result, Status
from cnfkit.search.scheduler import Scheduler
from cnfkit.search.strategies import (
    AUTO,
    MAXSAT,
    PLAIN_STRATEGIES,
    at_dual_bound,
    past_primal_bound,
)
from cnfkit.support.errors import LimitError, warn


def optimise(job: Job, problem: Optimisation, options: EncodeOptions) -> Result:
    """If it is stopped, the result has the best solution so far, and both bounds."""
    reason: str | None
    try:
        reason = _Search(job, problem, with_encoding(problem, options)).run()
    except STOPS as stop:
        reason = reason_for(stop)
    if job.bounds is None:
        return job.result(Status.UNKNOWN, reason=reason)
    known, (lower, upper) = job.bounds.known, job.bounds.interval
    if known.infeasible:
        return job.result(Status.UNSAT, proved_by=known.proved_by)
    status = Status.UNKNOWN if known.best is None else Status.FEASIBLE
    if job.bounds.closed:
        status, reason = Status.OPTIMAL, None
    return job.result(
        status,
        objective=known.primal,
        lower_bound=lower,
        upper_bound=upper,
        proved_by=known.proved_by,
        solution=known.best,
        checked=known.best is not None,
        reason=reason,
    )


def minimise_cost(job: Job, encoded: Encoded) -> Result:
    """The same for a weighted formula, in the terms of the problem behind it, if it has one."""
    problem = MaxSat(encoded.formula)
    result = optimise(job, problem, replace(encoded.options, encoding=None))
    model = None if result.solution is None else problem.model(result.solution)
    return job.weigh(encoded, result, model)


class _Search:
    def __init__(self, job: Job, problem: Optimisation, options: EncodeOptions) -> None:
        self._job = job
        self._problem = problem
        self._options = options
        self._cores = job.options.jobs or default_jobs()
        self._scheduler = Scheduler(self._cores, job.deadline)
        self._solvers_at_work = 0
        self._used: set[str] = set()
        self._reason = GAVE_UP

    def run(self) -> str:
        """Returns the reason to give if the bounds have not met."""
        job, strategy = self._job, self._job.options.strategy
        if strategy != AUTO and (job.options.jobs or 1) > 1:
            warn(f"--jobs has no effect: the strategy {strategy} asks one question at a time")
        with job.deadline.enforced():
            job.bounds = bounds = Bounds(self._problem)
            job.activity = "looking for bounds"
            portfolio = self._problem.portfolio(bounds, self._options) if strategy == AUTO else []
        job.activity = job.solver.name
        if not bounds.closed:
            workers = self._started(portfolio) if strategy == AUTO else [self._alone(strategy)]
            # Heuristics prove little, so they go on alone only if the clock will stop them.
            timed = job.deadline.remaining is not None
            self._scheduler.run(
                workers, lambda: bounds.closed or not (self._solvers_at_work or timed)
            )
        warn_of_unused(self._options, self._used, "this search")
        return self._reason

    def _bound_search(
        self, problem: Problem | None = None, *, in_slices: bool = False
    ) -> BoundSearch:
        problem = problem or self._problem
        assert isinstance(problem, Optimisation)
        deadline = self._scheduler.deadline
        return BoundSearch(self._job, problem, self._options, deadline, self._used, in_slices)

    def _alone(self, strategy: str) -> Worker:
        self._solvers_at_work = 1
        if strategy == MAXSAT:
            return Worker(Method.MAXSAT, steps=self._bound_search().by_maxsat())
        return Worker(Method.PRIMAL, steps=self._bound_search().ask(PLAIN_STRATEGIES[strategy]()))

    def _started(self, portfolio: list[Worker]) -> list[Worker]:
        """The workers that can run with this solver, each with its steps."""
        solver = self._job.solver
        heuristics = [worker for worker in portfolio if worker.method is Method.HEURISTIC]
        others = [worker for worker in portfolio if worker.method is not Method.HEURISTIC]
        others.sort(key=lambda worker: (worker.method is Method.MAXSAT) != solver.maxsat)
        if not solver.resumable:  # Each call then keeps its core until it ends.
            del others[max(self._cores - bool(heuristics), 1) :]
        self._solvers_at_work = len(others)
        in_slices = len(portfolio) > 1
        return heuristics + [replace(w, steps=self._solver_steps(w, in_slices)) for w in others]

    def _solver_steps(self, worker: Worker, in_slices: bool) -> Steps:
        search = self._bound_search(worker.reduced, in_slices=in_slices)
        try:
            if worker.method is Method.MAXSAT and self._job.solver.maxsat:
                yield from search.by_maxsat()
            else:
                # Without a MaxSAT solver, asking at the dual bound does the work of its cores.
                choose = past_primal_bound if worker.method is Method.PRIMAL else at_dual_bound
                yield from search.ask(choose, worker.subproblem)
        except LimitError as error:  # One formula that is too large need not end the others' work.
            self._reason = str(error)
        self._solvers_at_work -= 1
