"""Tightening the bounds on an optimum by calls to a solver."""

from collections.abc import Callable, Generator
from contextlib import ExitStack, closing
from dataclasses import replace
from typing import TypeAlias

from cnfkit.cnf.formula import Formula
from cnfkit.core.encoded import Encoded, encode_problem
from cnfkit.core.optimisation import SOLVER, Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Steps, Subproblem
from cnfkit.core.problem import Problem
from cnfkit.encodings.constraints import Constraints
from cnfkit.search.job import Job, check_cost
from cnfkit.search.strategies import Chooser, past_primal_bound
from cnfkit.solvers.base import Session, Verdict
from cnfkit.support.deadline import Deadline, Expired
from cnfkit.support.errors import CheckError, SolverError, warn

# The steps of one solver call. It returns False if the solver gave up.
_Call: TypeAlias = Generator[float, None, bool]

# What the scheduler is told that things take, in seconds.
_START = 0.03
_PER_CLAUSE = 7e-7
_PER_CONFLICT = 2e-5
_PER_CONFLICT_AND_CLAUSE = 1e-10
_PER_CORE = 0.005
# A solver that cannot be paused keeps its core, so the other workers have this long before it.
_HEAD_START = 1.0
# Each slice is longer than the last, since a solver loses its stride at every pause.
_FIRST_SLICE = 0.05
_SLICE_GROWTH = 1.5


class BoundSearch:
    """`used` collects the names of the options that had a say in some formula.

    With `in_slices`, a solver that can be paused is run for a short time at each turn, so that the
    other workers get their share of the cores.
    """

    def __init__(
        self,
        job: Job,
        problem: Optimisation,
        options: EncodeOptions,
        deadline: Deadline,
        used: set[str],
        in_slices: bool,
    ) -> None:
        assert job.bounds is not None
        self._job = job
        self._bounds = job.bounds
        self._problem = problem
        self._options = options
        self._deadline = deadline
        self._used = used
        self._in_slices = in_slices

    def ask(
        self, choose: Chooser, subproblem_for: Callable[[int], Subproblem] | None = None
    ) -> Steps:
        """Ask about one value after another, until the bounds meet."""
        if subproblem_for is None and self._job.solver.incremental:
            return self._incrementally(choose)
        return self._afresh(choose, subproblem_for)

    def by_maxsat(self) -> Steps:
        """Hand the whole problem to a MaxSAT solver. With any other, keep beating the best."""
        solver = self._job.solver
        if solver.maxsat:
            try:
                yield from self._minimise()
                return
            except SolverError as error:
                if solver.resumable:
                    raise
                warn(f"{error}; so it is not given WCNF, but one CNF after another")
        yield from self.ask(past_primal_bound)

    def _afresh(self, choose: Chooser, subproblem_for: Callable[[int], Subproblem] | None) -> Steps:
        problem, going = self._problem, True
        while going and not self._bounds.closed:
            k = self._next(choose)
            if k is None or subproblem_for is None:
                subproblem = Subproblem(problem if k is None else problem.at(k), self._options)
            else:
                subproblem = subproblem_for(k)
            encoded = self._encode(subproblem.problem, subproblem.options)
            yield _loading_time(encoded.formula)
            with self._job.session(encoded.formula) as session:
                going = yield from self._call(session, encoded, subproblem, k, [])

    def _incrementally(self, choose: Chooser) -> Steps:
        """One formula and one session, to which each value adds its own bound."""
        bounds, options, going = self._bounds, self._options, True
        with ExitStack() as stack:
            session, widest = None, None
            while going and not bounds.closed:
                k = self._next(choose)
                if session is None or (k is not None and widest is not None and k > widest):
                    stack.close()
                    problem, widest = self._problem.incremental_for(k, bounds)
                    encoded = self._encode(problem, replace(options, incremental=True))
                    yield _loading_time(encoded.formula)
                    session = stack.enter_context(self._job.session(encoded.formula))
                annex = session.annex()
                switch = annex.auxiliary()
                constraints = Constraints(annex, options.amo, options.card)
                encoded.objective.restrict(annex, constraints, k)
                self._used |= constraints.used
                yield _PER_CLAUSE * annex.clause_count
                session.extend(annex, unless=-switch)
                subproblem = Subproblem(problem, options)
                going = yield from self._call(session, encoded, subproblem, k, [switch])
                # Only better solutions matter from here on, so a bound that was met can stay.
                session.add([switch if bounds.reaches(k) else -switch])

    def _call(
        self,
        session: Session,
        encoded: Encoded,
        subproblem: Subproblem,
        k: int | None,
        on: list[int],
    ) -> _Call:
        """Solve until it is known whether k can be reached, by this call or from elsewhere."""
        bounds = self._bounds
        pausing = self._in_slices and self._job.solver.resumable
        per_conflict = _PER_CONFLICT + _PER_CONFLICT_AND_CLAUSE * session.size[1]
        seconds = _FIRST_SLICE
        if self._in_slices and not pausing:
            yield _HEAD_START
        while not bounds.settles(k) and not subproblem.is_stale():
            self._job.size = session.size
            # What an incremental session has learned is worth the wait for its slice to end.
            keep = pausing and on
            deadline = self._deadline if keep else self._deadline.or_when(lambda: bounds.settles(k))
            try:
                verdict = session.solve(
                    deadline, on, int(seconds / per_conflict) + 1 if pausing else None
                )
            except Expired:
                self._deadline.check()
                break
            if verdict.model:
                bounds.offer(subproblem.lift(encoded.solution(verdict.model)))
                if on and not bounds.reaches(k):
                    raise CheckError(f"the solution does not reach the value {k}")
            elif verdict.satisfiable is False:
                bounds.refute(k, SOLVER)
            elif not pausing:
                return False
            if verdict.satisfiable is not None:
                yield _FIRST_SLICE / 2
                break
            yield seconds
            seconds *= _SLICE_GROWTH
        return True

    def _minimise(self) -> Steps:
        job, bounds = self._job, self._bounds
        encoded = self._encode(self._problem, replace(self._options, weighted=True))
        formula, scale = encoded.formula, encoded.objective.scale
        yield _loading_time(formula) + (0 if job.solver.resumable else _HEAD_START)
        job.size = formula.variable_count, formula.total_count
        with (
            job.blaming(),
            closing(job.solver.minimise(formula, self._deadline, job.options.seed)) as news,
        ):
            for item in news:
                if isinstance(item, Verdict):
                    self._conclude(encoded, item)
                else:
                    bounds.prove(scale.value(item), SOLVER)
                    yield _PER_CORE

    def _conclude(self, encoded: Encoded, verdict: Verdict) -> None:
        if verdict.model:
            self._bounds.offer(encoded.solution(verdict.model))
            cost = check_cost(encoded.formula, verdict.model, verdict.cost)
            if verdict.optimal or cost == 0:
                self._bounds.prove(encoded.objective.scale.value(cost), SOLVER)
        elif verdict.satisfiable is False:
            self._bounds.refute(None, SOLVER)

    def _next(self, choose: Chooser) -> int | None:
        """None while not even one solution is known."""
        if self._bounds.known.primal is None:
            return None
        values = self._bounds.unsettled()
        return choose(values) if values else self._bounds.dual

    def _encode(self, problem: Problem, options: EncodeOptions) -> Encoded:
        encoded = encode_problem(problem, options, quiet=True)
        self._used |= encoded.used
        return encoded


def _loading_time(formula: Formula) -> float:
    return _START + _PER_CLAUSE * formula.total_count
