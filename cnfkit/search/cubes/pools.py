"""Where the workers run: on this machine, or on a Dask cluster."""

import pickle
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from typing import Protocol
from uuid import uuid4

from cnfkit.parallel.cluster import Cluster, begin_task
from cnfkit.parallel.local import LocalPool
from cnfkit.search.cubes.question import Question
from cnfkit.search.cubes.worker import CubeSolver, Outcome, Task
from cnfkit.support.deadline import Deadline, Expired
from cnfkit.support.errors import CnfkitError, SolverError

# A client may be killed, and tells nobody. So a Dask worker forgets a run that is idle this long.
_IDLE_SECONDS = 30


class Pool(Protocol):
    @property
    def size(self) -> int: ...

    def submit(self, task: Task) -> None: ...

    def next_ended(self, deadline: Deadline) -> tuple[Task, Outcome]: ...

    def close(self) -> None: ...


def open_pool(question: Question, jobs: int, scheduler: str | None, deadline: Deadline) -> Pool:
    if scheduler:
        return _ClusterPool(question, scheduler, deadline)
    return LocalPool(partial(_local_worker, question), jobs)


@contextmanager
def _local_worker(question: Question) -> Iterator[Callable[[Task, Deadline], Outcome]]:
    with closing(CubeSolver(question)) as worker:
        yield worker.run


class _ClusterPool:
    """A task goes out without the formula. A worker that lacks it says so, and gets both.

    If every task depended on the formula, Dask would favour the workers that hold it, and would
    drop and copy it again as it saw fit.
    """

    def __init__(self, question: Question, address: str, deadline: Deadline) -> None:
        content = pickle.dumps(question)
        self._cluster = Cluster[Task](address, seconds=deadline.remaining)
        self._run, self._question = uuid4().hex, self._cluster.share(content)

    @property
    def size(self) -> int:
        return self._cluster.size

    def submit(self, task: Task) -> None:
        self._cluster.submit(task, run_here, self._run, pickle.dumps(task), None)

    def next_ended(self, deadline: Deadline) -> tuple[Task, Outcome]:
        while True:
            task, answer = self._cluster.next_ended(deadline)
            if answer is None:
                raise CnfkitError(
                    "one cube killed several Dask workers, perhaps for lack of memory"
                )
            if isinstance(answer, Outcome):
                return task, answer
            arguments = self._run, pickle.dumps(task), self._question
            self._cluster.submit(task, run_here, *arguments, worker=answer)

    def close(self) -> None:
        self._cluster.close()


class _Kept:
    """What a Dask worker keeps of a run between its tasks: a `CubeSolver` for each busy thread."""

    def __init__(self, question: Question) -> None:
        if why := question.solver.missing():
            raise SolverError(f"the solver {question.solver.name} cannot run on a worker: {why}")
        self.question = question
        self.idle: list[CubeSolver] = []
        self.busy = 0
        self.expiry = Deadline(_IDLE_SECONDS)


_kept: dict[str, _Kept] = {}
_lock = threading.Lock()


def run_here(run: str, task: bytes, question: bytes | None, *, version: str) -> Outcome | str:
    """The task of a Dask worker. Returns the worker's address if it needs the question."""
    from distributed import get_worker

    stop = begin_task(version)
    with _lock:
        if run not in _kept:
            if question is None:
                return str(get_worker().address)
            _kept[run] = _Kept(pickle.loads(question))
            threading.Thread(target=_forget_when_idle, args=(run,), daemon=True).start()
        kept = _kept[run]
        worker = kept.idle.pop() if kept.idle else CubeSolver(kept.question)
        kept.busy += 1
    try:
        return worker.run(pickle.loads(task), stop)
    except Expired:
        raise CnfkitError("the cube was cancelled") from None
    finally:
        with _lock:
            kept.idle.append(worker)
            kept.busy, kept.expiry = kept.busy - 1, Deadline(_IDLE_SECONDS)


def _forget_when_idle(run: str) -> None:
    kept = _kept[run]
    while run in _kept:
        time.sleep(1)
        with _lock:
            if kept.expiry.expired and not kept.busy:
                del _kept[run]
    for worker in kept.idle:
        worker.close()
