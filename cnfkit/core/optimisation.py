"""What an optimisation problem must supply, and the bounds on its optimum."""

import threading
from abc import abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import ClassVar, NamedTuple, TypeVar

from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Witness, Worker
from cnfkit.core.problem import Problem, Record, Solution
from cnfkit.support.errors import CheckError

Self = TypeVar("Self", bound="Optimisation")

# Two values of a result's `proved_by`. A problem's own bounds add others.
TRIVIAL = "trivial"
SOLVER = "solver"


class Optimisation(Problem):
    """A dataclass with a field `k`: the value that a solution must reach, or None for the optimum.

    `encode` admits the solutions that reach k. If the options are `weighted` or `incremental`, its
    layout must have an objective.
    """

    # Whether a CNF needs a value of k, because without one any trivial solution would do.
    needs_k: ClassVar[bool] = True

    k: int | None

    @property
    def maximise(self) -> bool:
        return False

    @property
    def counts_optima(self) -> bool:
        """Whether, without k, only the optimal solutions are listed or counted."""
        return self.needs_k

    @property
    def seeks_optimum(self) -> bool:
        return self.k is None

    @property
    def propagates_far(self) -> bool:
        """Whether a solver visits much of its formula for each conflict, as with integers."""
        return False

    def at(self: Self, k: int) -> Self:
        """The problem of reaching the value k."""
        return replace(self, k=k)  # type: ignore[type-var]

    def without_k(self: Self) -> Self:
        return replace(self, k=None)  # type: ignore[type-var]

    def for_any_solution(self) -> "Optimisation | None":
        """The problem whose portfolio finds a solution of this one, or None to call the solver.

        Either it has the same solutions as this one, or it has no k and must reach the `target`.
        """
        return None

    @property
    def target(self) -> int | None:
        """The value that the problem of `for_any_solution` must reach, or None if any will do."""
        return None

    def incremental_for(self, k: int | None, bounds: "Bounds") -> tuple["Optimisation", int | None]:
        """The problem to encode for an incremental search at k, and the highest k it allows."""
        return self, None

    def warn_of_no_bound(self) -> None:
        """Warn, if that would surprise, that a CNF without a k leaves the objective out."""
        return

    def warn_of_no_tie_break(self) -> None:
        """Warn, if `portfolio` would choose among the optima, that any of them will now do."""
        return

    @abstractmethod
    def objective(self, solution: Solution) -> int: ...

    @abstractmethod
    def trivial(self) -> tuple[int, Solution | None]:
        """An obvious dual bound, and an obvious solution if there is one."""

    def certificate(self) -> Record | None:
        """The fields of a certificate that describe the instance, or None if it can have none.

        Among them is the `witness` of the trivial bound.
        """
        return None

    def verify_certificate(self, pieces: Iterable[bytes]) -> None:
        """Check a certificate against the instance. Raises CheckError if it is rejected."""
        raise NotImplementedError

    def portfolio(self, bounds: "Bounds", options: EncodeOptions) -> list[Worker]:
        """For the strategy `auto`: apply any quick bounds, and return the workers for the rest."""
        return [Worker(Method.PRIMAL), Worker(Method.MAXSAT)]


class _Snapshot(NamedTuple):
    dual: int
    proved_by: str
    best: Solution | None = None
    primal: int | None = None
    infeasible: bool = False
    witness: Record | None = None  # For the dual bound, unless that is the trivial one.


class Bounds:
    """The `primal` bound is the value of the `best` solution. No solution beats the `dual` bound.

    Threads share it. If it is `certifying`, a dual bound counts only if it comes with a witness.
    If it is `deciding`, no optimum is sought: the search ends once the value `goal` is reached or
    refuted. A goal of None is reached by any solution.
    """

    def __init__(
        self,
        problem: Optimisation,
        *,
        certifying: bool = False,
        deciding: bool = False,
        goal: int | None = None,
    ) -> None:
        self.problem, self.certifying = problem, certifying
        self.deciding, self.goal = deciding, goal
        self._sign = -1 if problem.maximise else 1
        self._lock = threading.Lock()
        self.on_better: Callable[[Solution, int], object] = lambda solution, value: None
        dual, solution = problem.trivial()
        # It is only ever replaced whole, so that an interruption never finds it half changed.
        self.known = _Snapshot(dual, TRIVIAL)
        if solution is not None:
            self.offer(solution)

    @property
    def dual(self) -> int:
        return self.known.dual

    @property
    def best(self) -> Solution:
        assert self.known.best is not None
        return self.known.best

    @property
    def primal(self) -> int:
        assert self.known.primal is not None
        return self.known.primal

    @property
    def to_beat(self) -> int:
        """Only solutions that are better than this value are still of interest."""
        if self.goal is None or self.reaches(self.goal):
            return self.primal
        return self.goal + self._sign

    @property
    def closed(self) -> bool:
        return self.known.infeasible or self.known.primal == self.known.dual

    @property
    def finished(self) -> bool:
        return self.closed or (self.deciding and self.settles(self.goal))

    @property
    def interval(self) -> tuple[int | None, int | None]:
        """The lower and the upper bound."""
        known = self.known
        return (known.primal, known.dual) if self._sign < 0 else (known.dual, known.primal)

    def unsettled(self) -> range:
        """The values that are neither reached nor refuted, starting at the dual bound."""
        return range(self.dual, self.primal, self._sign)

    def reaches(self, k: int | None) -> bool:
        """Whether the best solution has the value k or a better one; for None, any value."""
        primal = self.known.primal
        return primal is not None and (k is None or not self._beats(k, primal))

    def settles(self, k: int | None) -> bool:
        """Whether k has been either reached or refuted."""
        refuted = self.known.infeasible or (k is not None and self._beats(k, self.dual))
        return refuted or self.reaches(k)

    def offer(self, solution: Solution) -> None:
        """Check a solution, and keep it unless it is worse than the best."""
        self.problem.check(solution)
        value = self.problem.objective(solution)
        with self._lock:
            if (primal := self.known.primal) is None or not self._beats(primal, value):
                self._update(best=solution, primal=value)
                if value != primal:
                    self.on_better(solution, value)

    def prove(self, dual: int, by: str, witness: Witness | None = None) -> None:
        """Record that no solution beats `dual`."""
        record = None
        if self.certifying:
            if witness is None or not self._beats(self.dual, dual):
                return
            record = witness()
        with self._lock:
            if self._beats(self.dual, dual):
                self._update(dual=dual, proved_by=by, witness=record)

    def refute(self, k: int | None, by: str, witness: Witness | None = None) -> None:
        """Record that no solution reaches k; for None, that there is no solution at all."""
        if k is not None:
            self.prove(k + self._sign, by, witness)
            return
        with self._lock:
            self._update(infeasible=True, proved_by=by)

    def _beats(self, value: int, other: int) -> bool:
        return self._sign * value < self._sign * other

    def _update(self, **changes: object) -> None:
        known = self.known._replace(**changes)  # type: ignore[arg-type]
        if known.primal is not None and (known.infeasible or self._beats(known.primal, known.dual)):
            raise CheckError(
                f"a checked solution of value {known.primal} contradicts the bound that came from "
                f"{'the solver' if known.proved_by == SOLVER else known.proved_by}"
            )
        self.known = known
