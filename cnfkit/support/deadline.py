"""One time limit, shared by every stage of a job."""

import copy
import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# Timers overflow on absurd delays, and nobody waits a year.
_LONGEST_WAIT = 365 * 24 * 3600.0


class Expired(BaseException):
    """The time is up. Like KeyboardInterrupt, it is not caught by `except Exception`."""


class Deadline:
    def __init__(self, seconds: float | None = None) -> None:
        self._start = time.monotonic()
        self._seconds = math.inf if seconds is None else seconds
        self._conditions: tuple[Callable[[], bool], ...] = ()

    def or_when(self, condition: Callable[[], bool]) -> "Deadline":
        """The same limit, which also expires as soon as `condition` holds."""
        sooner = copy.copy(self)
        sooner._conditions = (*self._conditions, condition)
        return sooner

    @property
    def can_expire(self) -> bool:
        return self.remaining is not None or bool(self._conditions)

    @property
    def expired(self) -> bool:
        return self.remaining == 0 or any(condition() for condition in self._conditions)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._start

    @property
    def remaining(self) -> float | None:
        """Seconds left, or None without a limit."""
        return None if self._seconds > _LONGEST_WAIT else max(0.0, self._seconds - self.elapsed)

    def check(self) -> None:
        if self.expired:
            raise Expired

    @contextmanager
    def enforced(self) -> Iterator[None]:
        """Raise Expired even inside code that never checks the clock, such as a blocked read.

        This needs SIGALRM. If the platform lacks it or the host program is using it, the deadline
        is only checked when the block ends.
        """
        self.check()
        remaining = self.remaining
        if remaining is None or not _alarm_is_free():
            yield
            self.check()
            return
        signal.signal(signal.SIGALRM, _expire)
        try:
            signal.setitimer(signal.ITIMER_REAL, max(remaining, 1e-6))
            yield
        finally:
            try:
                signal.setitimer(signal.ITIMER_REAL, 0)
            finally:
                signal.signal(signal.SIGALRM, signal.SIG_DFL)


def _alarm_is_free() -> bool:
    return (
        hasattr(signal, "SIGALRM")
        and threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGALRM) == signal.SIG_DFL
    )


def _expire(*_: object) -> None:
    raise Expired
