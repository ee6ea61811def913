"""Answering one question by cubes: split it, hand the cubes out, and put the answers together."""

import math
import os
from collections import deque
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cnfkit.cnf.model import Model
from cnfkit.core.encoded import Encoded
from cnfkit.search.count.enumerate import GaveUp, model_of
from cnfkit.search.count.run import count_result, few_solutions
from cnfkit.search.cubes.checkpoint import Checkpoint, open_checkpoint
from cnfkit.search.cubes.counting import Count
from cnfkit.search.cubes.cover import check_cover
from cnfkit.search.cubes.lookahead import Choice
from cnfkit.search.cubes.pools import Pool, open_pool
from cnfkit.search.cubes.progress import progress_line, sampling_order
from cnfkit.search.cubes.question import Question
from cnfkit.search.cubes.splitting import Node, splits
from cnfkit.search.cubes.tree import Cube, halves
from cnfkit.search.cubes.worker import CubeTask, LookTask, Outcome
from cnfkit.search.job import STOPS, Job, default_jobs, reason_for
from cnfkit.search.judge import judge
from cnfkit.search.result import GAVE_UP, LIMIT, Result, Status
from cnfkit.solvers.base import Verdict
from cnfkit.support.errors import InputError, UsageError, warn

# A cube that runs long is split into at least so many parts. Each may run so many times as long,
# so that splitting ends even where it does not help.
_PARTS, _GROWTH = 4, 4
_MOST_PARTS = 256
_TASKS_PER_WORKER = 2  # One waits while the other runs.
_ALWAYS_LISTED = 100  # Listing so many models of a cube is quicker than calling Ganak.
_NO_WORKER = "waiting for a Dask worker"


def solve_by_cubes(job: Job, limit: int | None = None) -> Result:
    """Find one solution, or if the job is `counting`, count them up to `limit`."""
    options, conquest, reason = job.options, None, None
    try:
        encoded = _one_formula(job)
        with job.deadline.enforced():
            question = Question.about(encoded, job.solver, options.seed, counting=options.counting)
        path = None if options.checkpoint is None else os.fspath(options.checkpoint)
        with open_checkpoint(path, question, encoded.assumed) as checkpoint:
            conquest = _Conquest(job, encoded, question, checkpoint, limit)
            conquest.run()
    except GaveUp:
        reason = GAVE_UP
    except STOPS as stop:
        reason = reason_for(stop)
        if job.activity == _NO_WORKER:
            warn("the Dask cluster had no worker")
    if conquest:
        return conquest.result(reason)
    if options.counting:
        return count_result(job, 0, reason)
    return job.result(Status.UNKNOWN, reason=reason)


def _one_formula(job: Job) -> Encoded:
    if (subject := job.encoded) is None:
        remedy = "give -k K" + " to 'cnfkit encode'" * job.optimisation.prints_as_solver
        raise UsageError(f"--cubes splits one question, and an optimum takes many; {remedy}")
    if subject.formula.weighted or subject.formula.prefix:
        has = "soft clauses" if subject.formula.weighted else "quantifiers"
        raise InputError(f"--cubes is for a plain CNF, and this formula has {has}")
    return subject


class _Waiting(NamedTuple):
    cube: Cube
    share: float  # Of this run's work, as far as can be told beforehand.
    patience: int = 1


class _Conquest:
    def __init__(
        self,
        job: Job,
        encoded: Encoded,
        question: Question,
        checkpoint: Checkpoint,
        limit: int | None,
    ) -> None:
        self._job, self._encoded, self._question = job, encoded, question
        self._checkpoint, self._tree, self._limit = checkpoint, checkpoint.tree, limit
        self._bare = replace(encoded, formula=encoded.formula.emptied())
        self._waiting: deque[_Waiting] = deque()
        self._share = 0.0  # That of the cubes that this run has finished.
        self._part = Count(0)  # The models of a cube that was listed only up to the limit.
        self._resumed, self._split_again = len(self._tree.finished), 0
        self._split_seconds = 0.0
        self._failures: set[str] = set()

    def run(self) -> None:
        if self._is_answered():
            return
        job, options = self._job, self._job.options
        start, jobs = job.deadline.elapsed, options.jobs or default_jobs()
        with closing(open_pool(self._question, jobs, options.scheduler, job.deadline)) as pool:
            wanted = (options.cubes or 1) - len(self._tree)
            try:
                for split in splits(self._tree.open, wanted, lambda nodes: self._look(pool, nodes)):
                    self._checkpoint.split(*split)
            finally:
                self._split_seconds = job.deadline.elapsed - start
            self._conquer(pool)

    def result(self, reason: str | None) -> Result:
        """The result, if the run has ended or has stopped for this reason."""
        job, tree = self._job, self._tree
        job.facts["cubes"] = {
            "total": len(tree),
            "finished": len(tree.finished),
            "resumed": self._resumed,
            "split_again": self._split_again,
        }
        if self._question.shown is not None:
            result = self._count(reason)
        elif tree.model is not None:
            result = self._judged(tree.model)
        elif reason:
            result = job.result(Status.UNKNOWN, reason=reason)
        else:
            check_cover(tree.finished)
            result = job.result(Status.UNSAT)
        return replace(result, seconds=result.seconds | {"split": round(self._split_seconds, 4)})

    def _count(self, reason: str | None) -> Result:
        found = self._found
        if self._limit is not None and found >= self._limit:
            found, reason = self._limit, LIMIT
        elif reason is None:
            check_cover(self._tree.finished, set(self._question.varied.tolist()))
        result = count_result(self._job, found, reason)
        return replace(result, checked=found > 0 and self._tree.checked and self._part.checked)

    @property
    def _found(self) -> int:
        return self._tree.count + self._part.number

    def _is_answered(self) -> bool:
        enough = self._limit is not None and self._found >= self._limit
        return enough or self._tree.model is not None or not self._tree.open

    def _look(self, pool: Pool, nodes: Sequence[Node]) -> list[Choice | None]:
        """Share out one round of lookahead."""
        self._say(pool, f"splitting: {len(self._tree):,} cubes so far")
        size = math.ceil(len(nodes) / _room(pool))
        tasks = [LookTask(nodes[start : start + size]) for start in range(0, len(nodes), size)]
        for task in tasks:
            pool.submit(task)
        choices: dict[Node, Choice | None] = {}
        for _ in tasks:
            ended, outcome = pool.next_ended(self._job.deadline)
            assert isinstance(ended, LookTask)
            choices.update(zip(ended.nodes, outcome.choices, strict=True))
        return [choices[node] for node in nodes]

    def _conquer(self, pool: Pool) -> None:
        tree, deadline = self._tree, self._job.deadline
        self._waiting.extend(_Waiting(c, 1 / len(tree.open)) for c in sampling_order(tree.open))
        running: dict[Cube, _Waiting] = {}
        start = deadline.elapsed
        while not self._is_answered():
            self._say(pool, progress_line(tree, self._share, deadline.elapsed - start))
            while self._waiting and len(running) < _room(pool):
                entry = self._waiting.popleft()
                running[entry.cube] = entry
                pool.submit(self._task(entry, pool))
            task, outcome = pool.next_ended(deadline)
            assert isinstance(task, CubeTask)
            self._take(running.pop(task.cube), outcome)

    def _task(self, entry: _Waiting, pool: Pool) -> CubeTask:
        """If the cube runs long, its parts are to keep every worker busy."""
        parts = min(max(_PARTS, _room(pool) // len(self._tree.open)), _MOST_PARTS)
        if self._question.shown is None:
            return CubeTask(entry.cube, entry.patience, parts)
        few = few_solutions(self._encoded) - self._found // self._question.weight
        limit = self._limit and self._limit - self._found
        return CubeTask(entry.cube, entry.patience, parts, max(few, _ALWAYS_LISTED), limit)

    def _take(self, entry: _Waiting, outcome: Outcome) -> None:
        if outcome.failure and outcome.failure not in self._failures:
            self._failures.add(outcome.failure)
            warn(f"{outcome.failure}; its cube was solved again")
        if outcome.model is not None:
            self._judged(outcome.model)
            self._checkpoint.end_with(outcome.model)
        elif outcome.splits:
            self._take_splits(entry, outcome)
        elif (count := outcome.count) is None:
            raise GaveUp
        else:
            self._check_solutions(count)
            if count.whole:
                self._checkpoint.finish(entry.cube, count.number, count.checked, outcome.seconds)
                self._share += entry.share
            else:
                self._part = count

    def _take_splits(self, entry: _Waiting, outcome: Outcome) -> None:
        parts: set[Cube] = set()
        for cube, variable in outcome.splits:
            self._checkpoint.split(cube, variable, outcome.seconds if cube == entry.cube else None)
            parts = (parts - {cube}) | {*halves(cube, variable)}
        share, patience = entry.share / len(parts), entry.patience * _GROWTH
        self._waiting.extendleft(_Waiting(part, share, patience) for part in sorted(parts))
        self._split_again += 1

    def _judged(self, true_variables: list[int]) -> Result:
        model = Model(np.array(true_variables, np.int32), self._encoded.formula.variable_count)
        with self._job.blaming():
            return judge(self._job, self._encoded, Verdict(True, model))

    def _check_solutions(self, count: Count) -> None:
        """Check the models against the problem. The worker has checked them against the clauses."""
        size = self._encoded.formula.variable_count + 1
        with self._job.blaming():
            for row in () if count.models is None else count.models:
                self._job.deadline.check()
                self._bare.solution(model_of(np.unpackbits(row, count=size).view(np.bool_)))

    def _say(self, pool: Pool, activity: str) -> None:
        self._job.activity = activity if pool.size else _NO_WORKER


def _room(pool: Pool) -> int:
    """How many tasks to keep in the pool."""
    return _TASKS_PER_WORKER * max(pool.size, 1)
