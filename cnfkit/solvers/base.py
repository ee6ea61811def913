"""What the search may ask of any solver."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Generator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from typing import ClassVar

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.cnf.model import Model
from cnfkit.support.deadline import Deadline


@dataclass(frozen=True)
class Verdict:
    """`satisfiable` is None if the solver gave up. Nobody has checked the model yet.

    On a weighted formula, the solver may state the model's `cost`, and that it is `optimal`. On a
    quantified one, the model is only about the outermost block, and may come with either verdict.
    `facts` are further keys for the result.
    """

    satisfiable: bool | None
    model: Model | None = None
    cost: int | None = None
    optimal: bool = False
    count: int | None = None
    facts: dict[str, int] = field(default_factory=dict)


class Session(ABC):
    """A solver at work on one formula, which may grow between calls."""

    def __init__(self, formula: Formula) -> None:
        self._formula = formula.copy()
        self._formula.max_clauses = sys.maxsize  # The limit is for the problem, not the search.

    @property
    def size(self) -> tuple[int, int]:
        return self._formula.variable_count, self._formula.clause_count

    def check(self, model: Model) -> None:
        model.check(self._formula)

    def annex(self) -> Formula:
        """An empty formula over the variables so far, with which to `extend` the session."""
        return self._formula.annex()

    def extend(self, annex: Formula, unless: int | None = None) -> None:
        self._formula.extend(annex, unless)

    def add(self, clause: Sequence[int]) -> None:
        self._formula.add(clause)

    @abstractmethod
    def solve(
        self, deadline: Deadline, assumptions: Sequence[int] = (), conflicts: int | None = None
    ) -> Verdict:
        """Raises Expired at the deadline, and SolverError if the solver fails.

        A `resumable` solver gives up after so many `conflicts`.
        """

    def count(self, deadline: Deadline, shown: Literals) -> Verdict:
        """For a solver that `counts`: the assignments to `shown` that extend to a model."""
        raise NotImplementedError

    def close(self) -> None:  # noqa: B027
        """End the child process, if one is still there."""

    def _with_units(self, assumptions: Sequence[int]) -> Formula:
        """The formula for a solver that starts afresh each time, and so takes no assumptions."""
        formula = self._formula.copy()
        formula.add_each(assumptions)
        return formula


@dataclass(frozen=True)
class Solver(ABC):
    kind: ClassVar[str]

    name: str
    summary: str
    # Whether it takes only one class of formulas, counts without listing, reads QDIMACS, and
    # writes DRAT proofs that are sound.
    restricted: bool = field(default=False, kw_only=True)
    counts: bool = field(default=False, kw_only=True)
    quantifiers: bool = field(default=False, kw_only=True)
    proves: bool = field(default=False, kw_only=True)

    @property
    def aliases(self) -> tuple[str, ...]:
        return ()

    @property
    def incremental(self) -> bool:
        """Whether a session keeps what it has learned from one call to the next."""
        return False

    @property
    def resumable(self) -> bool:
        """Whether it can stop after a number of conflicts, and go on at the next call."""
        return False

    @property
    def maxsat(self) -> bool:
        """Whether it offers `minimise`."""
        return False

    @abstractmethod
    def missing(self) -> str | None:
        """Why it cannot run here, with the remedy; or None if it can."""

    @abstractmethod
    def open(self, formula: Formula, seed: int = 0) -> Session: ...

    def for_many(self) -> AbstractContextManager["Solver"]:
        """The same solver, set up for many small formulas in a row."""
        return nullcontext(self)

    def proving(self, path: str) -> "Solver":
        """For one that `proves`: the same solver, which leaves a proof of UNSAT in that file."""
        raise NotImplementedError(self.name)

    def minimise(
        self, formula: Formula, deadline: Deadline, seed: int = 0
    ) -> Generator[int | Verdict, None, None]:
        """Lower bounds on the cost as they are proved, and then the verdict.

        The soft clauses must be units, of weights above 0.
        """
        raise NotImplementedError(self.name)
