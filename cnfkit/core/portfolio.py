"""A portfolio: the workers that search for an optimum side by side, and share its bounds."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple, TypeAlias

from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Encoder, Problem, Record, Solution
from cnfkit.support.steps import Steps as Steps

# It makes the record that shows a bound to hold, and is called only if a certificate is wanted.
# Beside the values of JSON, the record may have NumPy arrays, and bytes such as those of a proof.
Witness: TypeAlias = Callable[[], Record]


class Method(Enum):
    HEURISTIC = "Run steps of its own, without a solver."
    PRIMAL = "Ask the solver for a solution that is better than the best so far."
    STRIDING = "The same, but ask for ever larger improvements while they come easily."
    DUAL = "Ask the solver for a solution at the dual bound. UNSAT moves that bound."
    MAXSAT = "Hand the weighted formula to a MaxSAT solver, whose cores move the dual bound."
    LINEAR = "Branch and bound on the linear relaxation of the problem's constraints."


class Subproblem(NamedTuple):
    """What the solver is asked in place of "is k reached?". If this is UNSAT, then so is that."""

    problem: Problem
    options: EncodeOptions
    # It turns a solution into a better one of the original problem, or None if nothing follows.
    lift: Callable[[Solution], Solution | None] = lambda solution: solution
    # Once this returns True, a better subproblem can be made, and this one is dropped.
    is_stale: Callable[[], bool] = lambda: False
    seconds: float = math.inf  # A solver that can be paused drops it after about this long.
    encoder: Encoder | None = None
    witness: Callable[[bytes], Record] | None = None  # From a DRAT proof, for a certificate.


@dataclass(frozen=True)
class Worker:
    """One way of tightening the bounds. Workers get the cores in proportion to their `share`."""

    method: Method
    share: float = 1
    delay: float = 0  # The others first work for so many seconds, unless a core is idle.

    # For a heuristic:
    steps: Steps | None = None
    compiled: bool = False  # It runs without the GIL, and so beside any other worker.
    more_steps: Callable[[], Steps] | None = None  # The steps for each further core.

    # For the solver, which by default gets the problem's own formula:
    encoder: Encoder | None = None  # Another formula with the same optimum.
    reduced: Problem | None = None  # A smaller instance with the same solutions.
    subproblem: Callable[[int], Subproblem | None] | None = None  # For each k. None ends the work.

    @property
    def holds_the_gil(self) -> bool:
        return self.method is Method.HEURISTIC and not self.compiled

    @classmethod
    def heuristic(
        cls, steps: Steps, share: float = 1, *, compiled: bool = False, delay: float = 0
    ) -> "Worker":
        return cls(Method.HEURISTIC, share, delay, steps, compiled)

    @classmethod
    def on_every_core(cls, steps: Callable[[], Steps], share: float = 1) -> "Worker":
        return cls(Method.HEURISTIC, share, steps=steps(), compiled=True, more_steps=steps)


def with_decaying_share(steps: Iterable[float], seconds: float) -> Steps:
    """For work that pays off early or never: past `seconds`, it gets fewer and fewer turns."""
    spent = 0.0
    for step in steps:
        spent += step
        yield step * (1 + (spent / seconds) ** 2)
