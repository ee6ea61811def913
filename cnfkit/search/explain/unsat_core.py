"""A minimal conflict, found by deleting: among clauses, constraints or the parts of an instance."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.cnf.model import Model
from cnfkit.core.encoded import encode_problem
from cnfkit.core.explanation import Parts
from cnfkit.search.job import Job
from cnfkit.support.arrays import Indices
from cnfkit.support.errors import CheckError


class Deletion(ABC):
    """Shrinks `members`, which always conflict, until each of them is needed.

    It tries to delete a whole run, whose length doubles when that works and halves when it does
    not. So a small conflict takes few calls, even if the solver gives no cores.
    """

    def __init__(self, job: Job, members: Indices) -> None:
        self._job = job
        self.members = members
        self._needed = np.zeros(members.max(initial=-1) + 1, dtype=np.bool_)

    def run(self) -> None:
        length = 1
        while len(undecided := self.members[~self._needed[self.members]]):
            self._job.activity = f"a conflict of at most {len(self.members):,}"
            left_out = undecided[:length]
            smaller = self._without(left_out, self.members[~np.isin(self.members, left_out)])
            if smaller is None:
                length = max(len(left_out) // 2, 1)
            else:
                self.members, length = smaller, 2 * length

    @abstractmethod
    def _without(self, left_out: Indices, rest: Indices) -> Indices | None:
        """Returns a conflict within `rest`, or None. Then a sole `left_out` is marked as needed."""


class BySelectors(Deletion):
    """The members are switched on by assuming their selectors, in one session."""

    def __init__(self, job: Job, formula: Formula, selectors: Literals) -> None:
        super().__init__(job, np.arange(len(selectors)))
        self._formula, self._selectors = formula, selectors.copy()
        self._sessions = ExitStack()

    def run(self) -> None:
        with self._sessions:
            self._open()
            self._refute()
            super().run()
            self._refute()  # The solver's last core may not have been tried by itself.

    def _refute(self) -> None:
        if (core := self._without(self.members[:0], self.members)) is None:
            raise CheckError("it finds a model of what it has refuted")
        self.members = core

    def _open(self) -> None:
        self._sessions.close()
        self._session = self._sessions.enter_context(self._job.session(self._formula))

    def _without(self, left_out: Indices, rest: Indices) -> Indices | None:
        if (model := self._model(rest)) is not None:
            if len(left_out) == 1:
                self._needed[list(self._needed_by(model, int(left_out[0])))] = True
            return None
        if (core := self._session.core(self._job.deadline)) is not None:
            rest = rest[np.isin(self._selectors[rest], core)]
        switched_off = self._session.annex()
        switched_off.add_each(-self._selectors[np.setdiff1d(self.members, rest)])
        self._session.extend(switched_off)
        return rest

    def _model(self, members: Indices) -> Model | None:
        assumptions = self._selectors[members]
        if (model := self._job.model_under(self._session, assumptions.tolist())) is not None:
            model.check(self._formula)
            if not model[assumptions].all():
                raise CheckError("its model ignores an assumption")
        return model

    def _needed_by(self, model: Model, left_out: int) -> Iterable[int]:
        return [left_out]


class ByParts(Deletion):
    """Each subset is encoded afresh, so that it gets symmetry breaking of its own."""

    def __init__(self, job: Job, parts: Parts) -> None:
        super().__init__(job, parts.suspects())
        self._parts = parts

    def run(self) -> None:
        with _reusing_processes(self._job):
            super().run()

    def _without(self, left_out: Indices, rest: Indices) -> Indices | None:
        job, sole = self._job, len(left_out) == 1
        with job.deadline.enforced():
            rest = rest if sole else self._parts.trimmed(rest)
            problem = self._parts.problem_on(rest)
            encoded = encode_problem(problem, replace(job.options, weighted=False), quiet=True)
        with job.session(encoded.formula) as session:
            if (model := job.model_under(session, [])) is None:
                return self._parts.trimmed(rest)
            solution = encoded.solution(model)
        if sole:
            with job.deadline.enforced():
                needed = self._parts.needed(self.members, int(left_out[0]), solution)
                self._needed[list(needed)] = True
        return None


@contextmanager
def _reusing_processes(job: Job) -> Iterator[None]:
    given = job.solver
    try:
        with given.for_many() as job.backend:
            yield
    finally:
        job.backend = given
