"""Ganak counts the models beside a search that lists them."""

import threading

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.search.job import Job
from cnfkit.solvers.registry import GANAK, default_name
from cnfkit.support.deadline import Expired
from cnfkit.support.errors import CheckError, SolverError, warn
from cnfkit.support.extras import remedy

# The listing has this many seconds to itself, so that a small count never starts Ganak.
_HEAD_START = 0.3
_SLOW_SECONDS = 10
_POLL_SECONDS = 0.05


class GanakCount:
    """Either may be far quicker than the other, so both run. With one job, Ganak takes over.

    Up to `few` models, the listing goes on to its end, since it checks them. If Ganak counts more,
    it ends the listing by making the job's deadline expire.
    """

    def __init__(self, job: Job, formula: Formula, varied: Literals, few: int) -> None:
        self._job, self._formula, self._varied, self._few = job, formula, varied, few
        self._deadline = job.deadline
        self._wanted = job.solver.name == default_name()
        self._start, self._closed = threading.Event(), False
        self._thread: threading.Thread | None = None
        self._failure: str | None = None
        self._listed = 0
        self.count: int | None = None
        if self._wanted and GANAK.missing() is None:
            self._thread = threading.Thread(target=self._run, daemon=True)
            job.deadline = job.deadline.or_when(lambda: (self.count or 0) > few)
            self._thread.start()

    def note(self, listed: int) -> None:
        """Take the number of models that have been listed so far."""
        self._listed = listed
        if listed > self._few:
            self._start.set()
            while self._job.options.jobs == 1 and self._thread and self._thread.is_alive():
                self._thread.join(_POLL_SECONDS)
            self._job.deadline.check()
        if listed > self._few or self._deadline.elapsed > _SLOW_SECONDS:
            self.advise()

    def advise(self) -> None:
        """Say once what would be faster, if Ganak does not count."""
        if self._failure:
            warn(f"{self._failure}; so the solutions are counted one by one")
        elif self._wanted and not self._thread:
            warn(f"counting one by one is slow; Ganak is often far faster, with {remedy('count')}")
        self._failure, self._wanted = None, False

    def close(self) -> None:
        self._closed = True
        self._start.set()
        self._job.deadline = self._deadline
        if self._thread:
            self._thread.join()
        if self.count is not None and self.count < self._listed:
            raise CheckError(f"Ganak counts {self.count:,} models, but {self._listed:,} were found")

    def _run(self) -> None:
        options = self._job.options
        self._start.wait(None if options.jobs == 1 else _HEAD_START)
        if self._closed:
            return
        session = GANAK.open(self._formula, options.seed)
        try:
            deadline = self._deadline.or_when(lambda: self._closed)
            self.count = session.count(deadline, self._varied).count
        except Expired:
            pass
        except SolverError as error:
            self._failure = str(error)
        finally:
            session.close()
