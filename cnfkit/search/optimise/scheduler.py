"""Sharing the cores among workers, a short step at a time.

The threads here mostly run compiled loops or wait for solver processes. The caller's thread runs no
worker, so it can stop the search at any moment.
"""

import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from cnfkit.core.portfolio import Steps, Worker
from cnfkit.support.deadline import Deadline, Expired

_POLL_SECONDS = 0.05
# Solvers are killed well within this. A step that is still computing is not waited for.
_GRACE_SECONDS = 0.3
# A step that is estimated at more than this gets a spare core only once the search has lasted for
# the excess. So a short search never fills the memory with a huge formula that it does not need.
_LONG_STEP_SECONDS = 3
# Python's switch interval. A thread that feeds a solver waits this long for the GIL at each write.
_SWITCH_SECONDS = 0.0002


@dataclass(eq=False)
class _Account:
    """`spent` is the worker's time so far, divided by its share. The lowest runs next."""

    steps: Steps
    share: float
    in_python: bool  # Such workers hold the GIL, so only one of them runs at a time.
    spent: float = 0
    running: bool = False
    not_before: float = 0


class Scheduler:
    """With one core, the order of the steps depends only on the estimates that they yield."""

    def __init__(self, cores: int, deadline: Deadline) -> None:
        self._cores = cores
        self._outer = deadline
        self._stopped = threading.Event()
        self._changed = threading.Condition()
        self._accounts: list[_Account] = []
        self._failure: BaseException | None = None
        # For the workers: it also expires when the search ends.
        self.deadline = deadline.or_when(self._stopped.is_set)

    def run(self, workers: Sequence[Worker], done: Callable[[], bool]) -> None:
        """Run until `done`, or until no worker is left. Raises Expired, or a worker's error."""
        shares = sum(w.share for w in workers)
        self._accounts = [
            _Account(w.steps, w.share, w.holds_the_gil, spent=w.delay / shares)
            for w in workers
            if w.steps
        ]
        count = min(self._cores, len(self._accounts))
        threads = [
            threading.Thread(target=self._work, args=(done,), daemon=True) for _ in range(count)
        ]
        with _short_switch_interval():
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
        while account := self._next_to_run():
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
                    measured = time.monotonic() - started if self._cores > 1 else 0
                    account.spent += max(estimate, measured) / account.share
                    account.not_before = estimate - _LONG_STEP_SECONDS if self._cores > 1 else 0
                if done() or not self._accounts:
                    self._stop()
                self._changed.notify_all()

    def _next_to_run(self) -> _Account | None:
        with self._changed:
            while not self._stopped.is_set():
                running = [a for a in self._accounts if a.running]
                gil_held = any(a.in_python for a in running)
                ready = [a for a in self._accounts if not (a.running or (gil_held and a.in_python))]
                if running:
                    ready = [a for a in ready if a.not_before <= self._outer.elapsed]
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
def _short_switch_interval() -> Iterator[None]:
    usual = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_SECONDS)
    try:
        yield
    finally:
        sys.setswitchinterval(usual)
