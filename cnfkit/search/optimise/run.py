"""Finding an optimal solution of any problem, and proving that it is optimal."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from cnfkit.core.encoded import Encoded, warn_of_unused, with_encoding
from cnfkit.core.optimisation import Bounds, Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Steps, Worker
from cnfkit.core.problem import Solution
from cnfkit.search.job import STOPS, Job, default_jobs, reason_for
from cnfkit.search.judge import weigh
from cnfkit.search.maxsat import MaxSat
from cnfkit.search.optimise.bound_search import BoundSearch
from cnfkit.search.optimise.scheduler import Scheduler
from cnfkit.search.result import GAVE_UP, Result, Status
from cnfkit.search.strategies import AUTO, MAXSAT, PLAIN_STRATEGIES
from cnfkit.support.errors import LimitError, warn


def optimise(
    job: Job, problem: Optimisation, options: EncodeOptions, *, certifying: bool = False
) -> Result:
    """Find the optimum. If stopped early, give the best solution so far and both bounds."""

    def report(solution: Solution, value: int) -> None:
        if job.options.on_better and problem is job.problem:
            result = job.result(Status.FEASIBLE, solution=solution, objective=value, checked=True)
            job.options.on_better(result.with_decimals())

    def bounds() -> Bounds:
        made = Bounds(problem, certifying=certifying)
        made.on_better = report
        return made

    reason = search(job, bounds, options)
    if job.bounds is None:
        return job.result(Status.UNKNOWN, reason=reason)
    known, (lower, upper) = job.bounds.known, job.bounds.interval
    if known.infeasible:
        return job.result(Status.UNSAT, proved_by=known.proved_by)
    status = Status.UNKNOWN if known.best is None else Status.FEASIBLE
    if job.bounds.closed:
        status = Status.OPTIMAL
    return job.result(
        status,
        objective=known.primal,
        lower_bound=lower,
        upper_bound=upper,
        proved_by=known.proved_by,
        solution=known.best,
        checked=known.best is not None,
        reason=None if job.bounds.closed else reason,
    )


def any_solution(job: Job, *, certifying: bool = False) -> Result:
    """Run a portfolio until it has a solution of the job's problem, or there is none."""
    problem, target = job.optimisation, job.optimisation.target
    searched = problem.without_k() if certifying else problem.for_any_solution() or problem
    bounds = partial(Bounds, searched, certifying=certifying, deciding=True, goal=target)
    reason = search(job, bounds, job.options)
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
    return weigh(job, encoded, result, model)


def search(job: Job, bounds: Callable[[], Bounds], options: EncodeOptions) -> str:
    """Tighten the bounds, which become the job's. Returns the reason, in case they stay open."""
    try:
        with job.deadline.enforced():
            job.bounds = bounds()
        return _Search(job, job.bounds, options).run()
    except STOPS as stop:
        return reason_for(stop)


class _Search:
    def __init__(self, job: Job, bounds: Bounds, options: EncodeOptions) -> None:
        self._job, self._bounds, self._problem = job, bounds, bounds.problem
        self._options = with_encoding(bounds.problem, options)
        self._cores = job.options.jobs or default_jobs()
        self._scheduler = Scheduler(self._cores, job.deadline)
        self._solvers = 0  # How many of the workers that call a solver are still running.
        self._used: set[str] = set()
        self._reason = GAVE_UP

    def run(self) -> str:
        job, bounds = self._job, self._bounds
        strategy = AUTO if bounds.certifying else job.options.strategy
        if strategy != AUTO and (job.options.jobs or 1) > 1:
            warn(f"--jobs has no effect: the strategy {strategy} asks one question at a time")
        if strategy != AUTO:
            self._problem.warn_of_no_tie_break()
        with job.deadline.enforced():
            job.activity = "looking for bounds"
            portfolio = self._problem.portfolio(bounds, self._options) if strategy == AUTO else []
        job.activity = job.solver.name
        if not bounds.finished:
            workers = self._runnable(portfolio) if strategy == AUTO else [self._sole(strategy)]
            self._solvers = sum(w.method is not Method.HEURISTIC for w in workers)
            # Heuristics seldom close the bounds, so they run on alone only under a time limit.
            timed = job.deadline.remaining is not None
            self._scheduler.run(workers, lambda: bounds.finished or not (self._solvers or timed))
        given = self._options if bounds.certifying else job.options
        warn_of_unused(given, self._used, "this search")
        return self._reason

    def _sole(self, strategy: str) -> Worker:
        """The one worker of any strategy but `auto`."""
        calls = self._bound_search(Worker(Method.PRIMAL), in_slices=False)
        if strategy == MAXSAT:
            return Worker(Method.MAXSAT, steps=calls.by_maxsat())
        return Worker(Method.PRIMAL, steps=calls.by_sat(PLAIN_STRATEGIES[strategy]()))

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
            del others[max(self._cores - bool(heuristics), 1) :]
        in_slices = len(portfolio) > 1
        return heuristics + [replace(w, steps=self._solver_steps(w, in_slices)) for w in others]

    def _linear(self, worker: Worker) -> Worker:
        """It calls no SAT solver, so it is scheduled like a heuristic."""
        from cnfkit.search.optimise.branch_and_bound import branch_and_bound

        steps = branch_and_bound(self._bounds, self._options)
        return replace(worker, method=Method.HEURISTIC, steps=steps, compiled=True)

    def _solver_steps(self, worker: Worker, in_slices: bool) -> Steps:
        try:
            yield from self._bound_search(worker, in_slices).steps_for(worker)
        except LimitError as error:  # One formula that is too large need not end the others' work.
            self._reason = str(error)
            if self._bounds.certifying:
                return  # The verifier's formulas have a low limit, so the others go on alone.
        self._solvers -= 1

    def _bound_search(self, worker: Worker, in_slices: bool) -> BoundSearch:
        problem, deadline = worker.reduced or self._problem, self._scheduler.deadline
        assert isinstance(problem, Optimisation)
        shared = self._job, self._bounds, problem, self._options, deadline, self._used
        return BoundSearch(*shared, in_slices, worker.encoder)
