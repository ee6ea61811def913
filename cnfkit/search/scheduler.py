"""Sharing the cores among workers, a short step at a time.

The threads here mostly wait for solver processes. The caller's thread only watches, so it is free
to stop the search at any moment, whatever the workers are in the middle of.
"""

import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from cnfkit.core.portfolio import Method, Steps, Worker
from cnfkit.support.deadline import Deadline, Expired

_POLL_SECONDS = 0.05
# Solvers are killed well within this. A step that is still computing is not waited for.
_GRACE_SECONDS = 0.3
# A spare core does not start on a huge formula, and fill the memory, until the search has lasted
# nearly as long as the formula will take to load.
_BOLD_SECONDS = 3
# A thread that feeds a solver waits this long for the interpreter after every write.
_SWITCH_SECONDS = 0.0002


@dataclass(eq=False)
class _Account:
    """A worker, and the time that it has had, divided by its share."""

    worker: Worker
    spent: float = 0
    running: bool = False
    not_before: float = 0

    @property
    def steps(self) -> Steps:
        assert self.worker.steps is not None
        return self.worker.steps

    @property
    def in_python(self) -> bool:
        """Two such workers at once would gain nothing, so they take turns."""
        return self.worker.method is Method.HEURISTIC


class Scheduler:
    """With one job, the order of the steps depends on nothing but what they yield."""

    def __init__(self, jobs: int, deadline: Deadline) -> None:
        self._jobs = jobs
        self._outer = deadline
        self._stopped = threading.Event()
        self._changed = threading.Condition()
        self._accounts: list[_Account] = []
        self._failure: BaseException | None = None
        # For the workers: it also expires when the search ends.
        self.deadline = deadline.or_when(self._stopped.is_set)

    def run(self, workers: Sequence[Worker], done: Callable[[], bool]) -> None:
        """Until `done`, or until no worker is left. Raises Expired, and what a worker raises."""
        self._accounts = [_Account(worker) for worker in workers]
        count = min(self._jobs, len(workers))
        threads = [
            threading.Thread(target=self._work, args=(done,), daemon=True) for _ in range(count)
        ]
        with _quick_switches():
            try:
                for thread in threads:
                    thread.start()
                while threads and not self._stopped.wait(_POLL_SECONDS):
                    self._outer.check()
            finally:
                self._stop()
                give_up = time.monotonic() + _GRACE_SECONDS
                for thread in filter(threading.Thread.is_alive, threads):
                    thread.join(max(give_up - time.monotonic(), 0))
        if self._failure:
            raise self._failure
        if not done():
            self._outer.check()

    def _work(self, done: Callable[[], bool]) -> None:
        while account := self._take():
            started, estimate = time.monotonic(), None
            try:
                estimate = next(account.steps, None)
            except Expired:
                self._stop()
            except BaseException as error:
                self._failure = self._failure or error
                self._stop()
            with self._changed:
                account.running = False
                if estimate is None or self._stopped.is_set():
                    account.steps.close()
                    self._accounts.remove(account)
                else:
                    measured = time.monotonic() - started if self._jobs > 1 else 0
                    account.spent += max(estimate, measured) / account.worker.share
                    account.not_before = estimate - _BOLD_SECONDS if self._jobs > 1 else 0
                if done() or not self._accounts:
                    self._stop()
                self._changed.notify_all()

    def _take(self) -> _Account | None:
        with self._changed:
            while not self._stopped.is_set():
                busy = any(account.running and account.in_python for account in self._accounts)
                ready = [t for t in self._accounts if not t.running and not (busy and t.in_python)]
                if any(account.running for account in self._accounts):
                    ready = [t for t in ready if t.not_before <= self._outer.elapsed]
                if ready:
                    account = min(ready, key=lambda account: account.spent)
                    account.running = True
                    return account
                self._changed.wait(_POLL_SECONDS)
        return None

    def _stop(self) -> None:
        """A worker in the middle of a step is closed by its own thread, when the step ends."""
        with self._changed:
            self._stopped.set()
            for account in self._accounts:
                if not account.running:
                    account.steps.close()
            self._changed.notify_all()


@contextmanager
def _quick_switches() -> Iterator[None]:
    usual = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_SECONDS)
    try:
        yield
    finally:
        sys.setswitchinterval(usual)
