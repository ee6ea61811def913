"""What one core does: it looks ahead, and solves cube after cube with one solver."""

import time
from collections.abc import Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np

from cnfkit.search.count.enumerate import GaveUp, row_of
from cnfkit.search.cubes.counting import Count, count_in
from cnfkit.search.cubes.lookahead import Choice, Lookahead
from cnfkit.search.cubes.question import Question
from cnfkit.search.cubes.splitting import Node, Split, look_at, splits
from cnfkit.search.cubes.tree import Cube
from cnfkit.solvers.registry import GANAK
from cnfkit.support.deadline import Deadline, Expired
from cnfkit.support.errors import SolverError

# A cube has run long after so many conflicts. Where they cannot be limited, it has run long after
# so many seconds, and some more for each clause, since the solver must first load them.
_CONFLICTS = 50_000
_SECONDS, _SECONDS_PER_CLAUSE = 2, 1e-5
_TRIES = 3  # For a cube whose solver fails.


@dataclass(frozen=True)
class LookTask:
    nodes: Sequence[Node]


@dataclass(frozen=True)
class CubeTask:
    cube: Cube
    patience: int  # It has run long after so many times the usual effort.
    parts: int  # It is then split into so many.
    few: int = 0  # For a count, these two are as in `count_in`.
    limit: int | None = None


Task: TypeAlias = LookTask | CubeTask


@dataclass(frozen=True)
class Outcome:
    """One of the first four is set, or none if the solver gave up. UNSAT is a count of 0."""

    choices: Sequence[Choice | None] = ()
    count: Count | None = None
    model: list[int] | None = None  # Its true variables.
    splits: Sequence[Split] = ()
    seconds: float = 0
    failure: str | None = None  # What went wrong at an earlier try.


class CubeSolver:
    def __init__(self, question: Question) -> None:
        self._question = question
        self._cleanup = ExitStack()
        solver, enter = question.solver, self._cleanup.enter_context
        self._session = enter(closing(solver.open(question.formula, question.seed)))
        self._lister = enter(solver.for_many())
        has_ganak = question.wants_ganak and GANAK.missing() is None
        self._counter = enter(GANAK.for_many()) if has_ganak else None

    def run(self, task: Task, stop: Deadline) -> Outcome:
        """Raises Expired when `stop` expires."""
        if isinstance(task, LookTask):
            return Outcome(choices=look_at(self._lookahead, task.nodes, stop))
        start, failure, tries = time.perf_counter(), None, 1
        while True:
            try:
                outcome = self._conquer(task, stop)
            except GaveUp:
                outcome = Outcome()
            except SolverError as error:  # The session starts a new process at its next call.
                if tries == _TRIES:
                    raise
                failure, tries = str(error), tries + 1
                continue
            return replace(outcome, seconds=time.perf_counter() - start, failure=failure)

    def close(self) -> None:
        self._cleanup.close()

    @cached_property
    def _lookahead(self) -> Lookahead:
        return Lookahead(self._question.formula, self._question.tiers)

    def _conquer(self, task: CubeTask, stop: Deadline) -> Outcome:
        """Solve the cube, or split it if it runs long. One that cannot be split gets no limit."""
        seconds = _SECONDS + _SECONDS_PER_CLAUSE * self._question.formula.clause_count
        try:
            return self._solve(task, stop, _CONFLICTS * task.patience, seconds * task.patience)
        except Expired:
            stop.check()
        found = splits([task.cube], task.parts - 1, lambda n: look_at(self._lookahead, n, stop))
        return Outcome(splits=parts) if (parts := list(found)) else self._solve(task, stop)

    def _solve(
        self,
        task: CubeTask,
        stop: Deadline,
        conflicts: int | None = None,
        seconds: float | None = None,
    ) -> Outcome:
        """Raises Expired at either limit."""
        question, timed = self._question, Deadline(seconds).or_when(lambda: stop.expired)
        if question.solver.resumable:
            verdict = self._session.solve(stop, task.cube, conflicts)
        else:
            verdict = self._session.solve(timed, task.cube)
        if verdict.satisfiable is None:
            raise Expired if conflicts and question.solver.resumable else GaveUp
        if verdict.model is None:
            return Outcome(count=Count(0))
        if question.shown is None:
            return Outcome(model=np.flatnonzero(row_of(verdict.model)).tolist())
        solvers = self._lister, self._counter
        return Outcome(count=count_in(question, task.cube, *solvers, task.few, task.limit, timed))
