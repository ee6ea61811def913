"""Tightening the bounds on an optimum by calls to a solver."""

import math
import os
import tempfile
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, replace

from cnfkit.cnf.formula import Formula
from cnfkit.core.encoded import Encoded, encode_problem
from cnfkit.core.optimisation import SOLVER, Bounds, Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Steps, Subproblem, Witness, Worker
from cnfkit.core.problem import Encoder, Problem
from cnfkit.search.job import Job
from cnfkit.search.judge import check_cost
from cnfkit.search.strategies import Chooser, at_dual_bound, past_primal_bound, striding
from cnfkit.solvers.base import DEFAULT, Session, Solver, Verdict
from cnfkit.solvers.drat import plain_drat
from cnfkit.solvers.engines import PAUSE_SECONDS
from cnfkit.solvers.registry import SOLVERS
from cnfkit.support.deadline import Deadline, Expired
from cnfkit.support.errors import CheckError, SolverError, warn

_SubproblemFor = Callable[[int], Subproblem | None] | None

# Estimates of time for the scheduler, in seconds.
_START = 0.03
_PER_CLAUSE = 7e-7
_PER_CONFLICT = 2e-5
_PER_CONFLICT_AND_CLAUSE = 1e-10
_FAR = 15  # The same is so many times greater for a problem that `propagates_far`.
# A solver that cannot be paused keeps its core, so the other workers run this long first.
_HEAD_START = 1.0
# Each slice is longer than the last, since every pause costs the solver a restart.
_FIRST_SLICE = 0.05
_SLICE_GROWTH = 1.5
# Each bound on a weighted sum adds many clauses. Past this many, a new session drops the old ones.
_PILED_UP = 500_000
# A stride is given up after so many seconds. If the gap between the bounds has by then shrunk by
# this factor, the formula is built again, since a tight bound makes it smaller.
_STRIDE_SECONDS, _SHRUNK = 0.3, 4


@dataclass(frozen=True)
class BoundSearch:
    """`used` collects which of the options "amo", "card" and "pb" some formula made use of.

    With `in_slices`, a solver that can be paused is run for a short time at each turn, so that the
    other workers get their share of the cores.
    """

    job: Job
    bounds: Bounds
    problem: Optimisation
    options: EncodeOptions
    deadline: Deadline
    used: set[str]
    in_slices: bool
    encoder: Encoder | None = None
    is_striding: bool = False

    def steps_for(self, worker: Worker) -> Steps:
        if worker.method is Method.MAXSAT and self.job.solver.maxsat:
            return self.by_maxsat()
        if worker.method is Method.STRIDING:
            return replace(self, is_striding=True).by_sat(striding())
        # Without a MaxSAT solver, SAT calls at the dual bound move it as the cores would.
        choose = past_primal_bound if worker.method is Method.PRIMAL else at_dual_bound
        return self.by_sat(choose, worker.subproblem)

    def by_sat(self, choose: Chooser, subproblem_for: _SubproblemFor = None) -> Steps:
        """Make a SAT call for each value that `choose` picks, until the bounds meet."""
        if subproblem_for is None and self.job.solver.incremental:
            return self._incrementally(choose)
        return self._from_scratch(choose, subproblem_for)

    def by_maxsat(self) -> Steps:
        """Call a MaxSAT solver. With any other solver, fall back on linear SAT-UNSAT search."""
        solver = self.job.solver
        if solver.maxsat:
            try:
                yield from self._minimise()
                return
            except SolverError as error:
                if solver.resumable:
                    raise
                warn(f"{error}; so it is not given WCNF, but one CNF after another")
        yield from self.by_sat(past_primal_bound)

    def _from_scratch(self, choose: Chooser, subproblem_for: _SubproblemFor) -> Steps:
        """Encode a new formula for each value."""
        problem, answered = self.problem, True
        while answered and not self.bounds.finished:
            k = self._next_k(choose)
            if k is None or subproblem_for is None:
                subproblem = Subproblem(problem if k is None else problem.at(k), self.options)
            elif (smaller := subproblem_for(k)) is None:
                return
            else:
                subproblem = smaller
            encoded = self._encode(subproblem.problem, subproblem.options, subproblem.encoder)
            yield _loading_time(encoded.formula)
            with (
                self._proof_for(subproblem) as (proof, witness),
                self.job.session(encoded.formula, proof=proof) as session,
            ):
                answered = yield from self._solve(session, encoded, subproblem, k, [], witness)

    @contextmanager
    def _proof_for(self, part: Subproblem) -> Iterator[tuple[str | None, Witness | None]]:
        """A path for the solver's proof, and the witness that it will make, if one is wanted."""
        if (record := part.witness) is None:
            yield None, None
            return
        with tempfile.TemporaryDirectory(prefix="cnfkit-") as folder:
            path, name = os.path.join(folder, "proof"), self.job.solver.name
            yield path, lambda: record(plain_drat(path, name))

    def _incrementally(self, choose: Chooser) -> Steps:
        """Keep one solver session, and add the bound for each value under an assumption."""
        bounds, options, answered = self.bounds, self.options, True
        with ExitStack() as stack:
            session, highest_k, most_clauses, first_gap = None, None, 0, math.inf
            while answered and not bounds.closed:
                k = self._next_k(choose)
                outgrown = k is not None and highest_k is not None and k > highest_k
                if session is None or outgrown or session.size[1] > most_clauses:
                    stack.close()
                    problem, highest_k = self.problem.incremental_for(k, bounds)
                    encoded = self._encode(problem, replace(options, incremental=True))
                    yield _loading_time(encoded.formula)
                    session = stack.enter_context(self.job.session(encoded.formula))
                    first_gap = self._gap()
                    most_clauses = 2 * encoded.formula.clause_count + _PILED_UP
                    for selector in encoded.layout.selectors:  # Every constraint is to hold.
                        session.add([selector])
                annex = session.annex()
                selector = annex.auxiliary()
                constraints = options.constraints(annex)
                encoded.objective.restrict(annex, constraints, k)
                self.used.update(constraints.used)
                yield _PER_CLAUSE * annex.clause_count
                session.extend(annex, unless=-selector)
                is_stale = self.is_striding and _SHRUNK * self._gap() < first_gap
                may_give_up = is_stale or (self.is_striding and not self._is_next_best(k))
                seconds = _STRIDE_SECONDS + 3 * _loading_time(encoded.formula)
                subproblem = Subproblem(
                    problem, options, seconds=seconds if may_give_up else math.inf
                )
                answered = yield from self._solve(session, encoded, subproblem, k, [selector])
                # Only better solutions matter from here on, so a bound that was met can stay.
                session.add([selector if bounds.reaches(k) else -selector])
                if is_stale and not bounds.settles(k):
                    session = None

    def _solve(
        self,
        session: Session,
        encoded: Encoded,
        part: Subproblem,
        k: int | None,
        on: list[int],
        witness: Witness | None = None,
    ) -> Generator[float, None, bool]:
        """Solve under the assumptions `on`, until this or another worker has settled k.

        Returns False if the solver gave up.
        """
        bounds = self.bounds
        pausing = self.in_slices and self.job.solver.resumable
        per_clause = _PER_CONFLICT_AND_CLAUSE * (_FAR if self.problem.propagates_far else 1)
        per_conflict = _PER_CONFLICT + per_clause * session.size[1]
        seconds, spent = _FIRST_SLICE, 0.0
        if self.in_slices and not pausing:
            yield _HEAD_START
        while not bounds.settles(k) and not part.is_stale() and spent < part.seconds:
            self.job.size = session.size
            # Interrupting an incremental session would lose its learned clauses, so let it finish.
            keep = pausing and on
            deadline = self.deadline if keep else self.deadline.or_when(lambda: bounds.settles(k))
            conflicts = int(seconds / per_conflict) + 1 if pausing else None
            try:
                verdict = session.solve(deadline, on, conflicts)
            except Expired:
                self.deadline.check()
                break
            if verdict.model:
                if (solution := part.lift(encoded.solution(verdict.model))) is not None:
                    bounds.offer(solution)
                if on and not bounds.reaches(k):
                    raise CheckError(f"the solution does not reach the value {k}")
            elif verdict.satisfiable is False:
                bounds.refute(k, SOLVER, witness)
            elif not pausing:
                return False
            if verdict.satisfiable is not None:
                yield _FIRST_SLICE / 2
                break
            yield seconds
            seconds, spent = seconds * _SLICE_GROWTH, spent + seconds
        return True

    def _minimise(self) -> Steps:
        job, bounds = self.job, self.bounds
        encoded = self._encode(self.problem, replace(self.options, weighted=True))
        formula, scale = encoded.formula, encoded.objective.scale
        yield _loading_time(formula) + (0 if job.solver.resumable else _HEAD_START)
        job.size = formula.variable_count, formula.total_count
        progress = self._oracle(formula).minimise(formula, self.deadline, job.options.seed)
        with job.blaming(), closing(progress):
            for item in progress:  # Lower bounds on the cost, and then a verdict.
                if isinstance(item, Verdict):
                    self._record(encoded, item)
                else:
                    bounds.prove(scale.value(item), SOLVER)
                    yield PAUSE_SECONDS

    def _oracle(self, formula: Formula) -> Solver:
        """Mixed weights make for very many easy calls, at which Glucose is far the quicker.

        It also counts all its propagation, so that it keeps to its share of the time.
        """
        options, solver = self.job.options, self.job.solver
        if solver.name != DEFAULT or options.solver:
            return solver
        weights = {weight for _, each in formula.soft_chunks() for weight in each.tolist()}
        return SOLVERS["glucose3"] if len(weights) > 1 or self.problem.propagates_far else solver

    def _record(self, encoded: Encoded, verdict: Verdict) -> None:
        if verdict.model:
            self.bounds.offer(encoded.solution(verdict.model))
            cost = check_cost(encoded.formula, verdict.model, verdict.cost)
            if verdict.optimal or cost == 0:
                self.bounds.prove(encoded.objective.scale.value(cost), SOLVER)
        elif verdict.satisfiable is False:
            self.bounds.refute(None, SOLVER)

    def _gap(self) -> float:
        known = self.bounds.known
        return math.inf if known.primal is None else abs(known.primal - known.dual)

    def _is_next_best(self, k: int | None) -> bool:
        return k is None or abs(self.bounds.primal - k) <= 1

    def _next_k(self, choose: Chooser) -> int | None:
        """The value to try next, or None to look for any solution, if none is known yet."""
        if self.bounds.known.primal is None:
            return None
        if self.bounds.goal is not None:
            return self.bounds.goal
        values = self.bounds.unsettled()
        return choose(values) if values else self.bounds.dual

    def _encode(
        self, problem: Problem, options: EncodeOptions, encoder: Encoder | None = None
    ) -> Encoded:
        encoded = encode_problem(problem, options, quiet=True, encoder=encoder or self.encoder)
        self.used.update(encoded.used)
        return encoded


def _loading_time(formula: Formula) -> float:
    return _START + _PER_CLAUSE * formula.total_count
