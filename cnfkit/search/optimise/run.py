"""Finding an optimal solution of any problem, and proving that it is optimal."""

from dataclasses import replace

from cnfkit.core.encoded import Encoded, warn_of_unused, with_encoding
from cnfkit.core.optimisation import Bounds, Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Steps, Worker
from cnfkit.search.job import STOPS, Job, default_jobs, reason_for
from cnfkit.search.maxsat import MaxSat
from cnfkit.search.optimise.bound_search import BoundSearch
from cnfkit.search.optimise.scheduler import Scheduler
from cnfkit.search.result import GAVE_UP, Result, Status
from cnfkit.search.strategies import AUTO, MAXSAT, PLAIN_STRATEGIES
from cnfkit.support.errors import LimitError, warn


def optimise(
    job: Job, problem: Optimisation, options: EncodeOptions, bounds: Bounds | None = None
) -> Result:
    """Find the optimum. If stopped early, give the best solution so far and both bounds.

    Given `bounds`, it goes on from those, and always with the problem's portfolio.
    """
    reason: str | None
    try:
        reason = _Search(job, problem, with_encoding(problem, options)).run(bounds)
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


def any_solution(
    job: Job, problem: Optimisation, searched: Optimisation, bounds: Bounds | None = None
) -> Result:
    """Run the portfolio of `searched`, until it has a solution of `problem`, or there is none."""
    reason: str | None
    target = problem.target
    try:
        options = with_encoding(searched, job.options)
        reason = _Search(job, searched, options, first=True, target=target).run(bounds)
    except STOPS as stop:
        reason = reason_for(stop)
    if job.bounds and job.bounds.reaches(target):
        problem.check(best := job.bounds.best)
        return job.result(
            Status.SAT, solution=best, objective=problem.objective(best), checked=True
        )
    if job.bounds and job.bounds.settles(target):
        return job.result(Status.UNSAT, proved_by=job.bounds.known.proved_by)
    return job.result(Status.UNKNOWN, reason=reason)


def minimise_cost(job: Job, encoded: Encoded) -> Result:
    """Optimise a weighted formula. If it encodes a problem, the result is in that one's terms."""
    problem = MaxSat(encoded.formula)
    result = optimise(job, problem, replace(encoded.options, encoding=None))
    model = None if result.solution is None else problem.model(result.solution)
    return job.weigh(encoded, result, model)


class _Search:
    """With `first`, it ends at the first solution that reaches the `target`, or if none can."""

    def __init__(
        self,
        job: Job,
        problem: Optimisation,
        options: EncodeOptions,
        *,
        first: bool = False,
        target: int | None = None,
    ) -> None:
        self._first, self._target = first, target
        self._job = job
        self._problem = problem
        self._options = options
        self._cores = job.options.jobs or default_jobs()
        self._scheduler = Scheduler(self._cores, job.deadline)
        self._solvers = 0  # How many of the workers that call a solver are still running.
        self._used: set[str] = set()
        self._reason = GAVE_UP

    def run(self, given: Bounds | None = None) -> str:
        """Run the search. Returns the reason to report if the bounds have not met."""
        job, strategy = self._job, AUTO if given else self._job.options.strategy
        if strategy != AUTO and (job.options.jobs or 1) > 1:
            warn(f"--jobs has no effect: the strategy {strategy} asks one question at a time")
        if strategy != AUTO:
            self._problem.warn_of_no_tie_break()
        with job.deadline.enforced():
            job.bounds = bounds = given or Bounds(self._problem)
            job.activity = "looking for bounds"
            portfolio = self._problem.portfolio(bounds, self._options) if strategy == AUTO else []
        job.activity = job.solver.name
        if not self._is_done(bounds):
            workers = self._runnable(portfolio) if strategy == AUTO else [self._sole(strategy)]
            self._solvers = sum(w.method is not Method.HEURISTIC for w in workers)
            # Heuristics seldom close the bounds, so they run on alone only under a time limit.
            timed = job.deadline.remaining is not None
            self._scheduler.run(
                workers, lambda: self._is_done(bounds) or not (self._solvers or timed)
            )
        warn_of_unused(self._options if given else job.options, self._used, "this search")
        return self._reason

    def _is_done(self, bounds: Bounds) -> bool:
        return bounds.finished or (self._first and bounds.settles(self._target))

    def _sole(self, strategy: str) -> Worker:
        """The one worker of any strategy but `auto`."""
        search = self._bound_search(self._problem, in_slices=False)
        if strategy == MAXSAT:
            return Worker(Method.MAXSAT, steps=search.by_maxsat())
        return Worker(Method.PRIMAL, steps=search.by_sat(PLAIN_STRATEGIES[strategy]()))

    def _runnable(self, portfolio: list[Worker]) -> list[Worker]:
        """The workers that can run with this solver, each with its steps."""
        solver = self._job.solver
        portfolio = [self._linear(w) if w.method is Method.LINEAR else w for w in portfolio]
        heuristics = [worker for worker in portfolio if worker.method is Method.HEURISTIC]
        heuristics += [
            replace(worker, steps=worker.more_steps())
            for worker in heuristics
            if worker.more_steps
            for _ in range(self._cores - 1)
        ]
        others = [worker for worker in portfolio if worker.method is not Method.HEURISTIC]
        others.sort(key=lambda worker: (worker.method is Method.MAXSAT) != solver.maxsat)
        if not solver.resumable:  # Each call then keeps its core until it ends.
            others = [worker for worker in others if worker.method is not Method.LOCAL]
            del others[max(self._cores - bool(heuristics), 1) :]
        in_slices = len(portfolio) > 1
        return heuristics + [replace(w, steps=self._solver_steps(w, in_slices)) for w in others]

    def _linear(self, worker: Worker) -> Worker:
        """It calls no SAT solver, so it is scheduled like a heuristic."""
        from cnfkit.search.optimise.branch_and_bound import branch_and_bound

        assert self._job.bounds is not None
        steps = branch_and_bound(
            self._problem, self._options, self._job.bounds, any_solution=self._first
        )
        return replace(worker, method=Method.HEURISTIC, steps=steps, compiled=True)

    def _solver_steps(self, worker: Worker, in_slices: bool) -> Steps:
        problem = worker.reduced or self._problem
        assert isinstance(problem, Optimisation)
        try:
            yield from self._bound_search(problem, in_slices).steps_for(worker)
        except LimitError as error:  # One formula that is too large need not end the others' work.
            self._reason = str(error)
            if self._job.bounds and self._job.bounds.certifying:
                return  # The verifier's formulas have a low limit, so the others go on alone.
        self._solvers -= 1

    def _bound_search(self, problem: Optimisation, in_slices: bool) -> BoundSearch:
        job, deadline = self._job, self._scheduler.deadline
        assert job.bounds is not None
        return BoundSearch(job, job.bounds, problem, self._options, deadline, self._used, in_slices)
