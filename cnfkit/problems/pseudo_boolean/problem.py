"""Satisfy a file's constraints, at the least cost."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Annotated

import numpy as np

from cnfkit.cnf.formula import MAX_WEIGHT, Formula
from cnfkit.cnf.linear import Goal, LinearConstraints
from cnfkit.cnf.literals import Bits
from cnfkit.core.encoded import strengthened
from cnfkit.core.explanation import Parts
from cnfkit.core.objective import Objective
from cnfkit.core.optimisation import Bounds, Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Subproblem, Worker
from cnfkit.core.problem import Encoder, Layout, Listing, Record, Solution, Values, require
from cnfkit.dimacs.linear_reader import read_constraints
from cnfkit.encodings.constraints import Constraints
from cnfkit.problems.pseudo_boolean.encode import decode, encode
from cnfkit.problems.pseudo_boolean.search.conflict import ConstraintSubsets
from cnfkit.support.errors import InputError, warn
from cnfkit.support.parameters import Argument, Option
from cnfkit.support.wording import counted

# Strengthening takes seconds, so the search tries it only a few times, once it has a good solution.
_STRENGTHENED_ATTEMPTS, _STRENGTHENED_DELAY = 2, 3


@dataclass(frozen=True)
class PseudoBoolean(Optimisation):
    """Your own constraints: OPB, WBO, KNF, CNF+, or XOR lines."""

    system: Annotated[LinearConstraints, Argument(metavar="FILE", read=read_constraints)]
    k: Annotated[
        int | None, Option("The objective is K or better.", flags="-k", metavar="K", least=None)
    ] = None
    prints_as_solver: bool = field(default=False, kw_only=True)

    name = "encode"
    needs_k = False
    questions = ("backbone", "why")
    examples = (
        "instances/knapsack.opb --solve",
        "instances/knapsack.opb -k -20 --pb adder > knapsack.cnf",
        "instances/knapsack.opb --wcnf > knapsack.wcnf",
    )

    def __post_init__(self) -> None:
        if self.k is not None and self.system.goal is None:
            raise InputError("-k bounds the objective, and this file has none")

    @property
    def maximise(self) -> bool:
        return bool(self.system.goal and self.system.goal.maximise)

    @property
    def counts_optima(self) -> bool:
        return True

    @property
    def seeks_optimum(self) -> bool:
        return self.k is None and self.system.goal is not None

    def input(self) -> Record:
        return self.system.input()

    def goal(self) -> str:
        value = "" if self.k is None else f" with the value {self.k} or better"
        return f"way to satisfy {counted(self.system.size, 'constraint')}{value}"

    def warn_of_no_bound(self) -> None:
        warn("a CNF leaves the objective out; give -k K, --wcnf or --solve")

    def trivial(self) -> tuple[int, None]:
        assert self.system.goal
        literals, weights, constant, maximise = self.system.goal
        best = Objective.sum_of(literals, weights, maximise=maximise, constant=constant)
        return best.scale.offset, None

    def for_any_solution(self) -> "PseudoBoolean | None":
        linear = self.system
        if len(linear.xors) or not (len(linear.sums.lengths) or linear.goal):
            return None
        nothing = Goal(linear.sums.literals[:0], linear.sums.weights[:0])
        return replace(self, system=replace(linear, goal=linear.goal or nothing))

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        assert self.system.goal
        weights = self.system.goal.weights, self.system.sums.costs[self.system.sums.soft]
        workers = [Worker(Method.PRIMAL), Worker(Method.LINEAR, 2, delay=0.2)]
        if self.k is None and 0 < max(abs(w).max(initial=0) for w in weights) <= MAX_WEIGHT:
            workers.append(Worker(Method.MAXSAT))
        attempts = iter(range(_STRENGTHENED_ATTEMPTS))

        def stronger(k: int) -> Subproblem | None:
            if next(attempts, None) is None:
                return None
            encoder = Encoder(strengthened)
            return Subproblem(self.at(k), options, encoder=encoder)

        if len(weights[0]):
            workers.append(Worker(Method.PRIMAL, 0.5, _STRENGTHENED_DELAY, subproblem=stronger))
        return workers

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        return encode(self.system, self.k, cnf, constraints, options)

    def decode(self, values: Values, notes: Record) -> Solution:
        return self.solution_of(values["x"])

    def parts(self) -> Parts:
        return ConstraintSubsets(self.system, lambda subset: replace(self, system=subset))

    def meanings(self, name: str, shape: tuple[int, ...], notes: Record) -> Iterable[str]:
        return map(self.system.name, range(1, shape[0] + 1))

    def solution_of(self, values: Bits) -> Solution:
        return decode(self.system, values)

    def check(self, solution: Solution) -> None:
        variables = np.abs(solution["model"])
        expected = np.arange(1, self.system.variables + 1)
        require(np.array_equal(variables, expected), "the variables are not the file's")
        self.system.check(_values(solution))
        if self.k is not None:
            value = self.objective(solution)
            reached = value >= self.k if self.maximise else value <= self.k
            require(reached, f"the value {value} does not reach {self.k}")

    def objective(self, solution: Solution) -> int:
        """None if the file has no objective."""
        return self.system.value(_values(solution)) if self.system.goal else None  # type: ignore[return-value]

    def listing(self, solution: Solution) -> Listing:
        model, value = solution["model"], self.objective(solution)
        true = f"{sum(v > 0 for v in model):,} of {counted(len(model), 'variable')} true"
        rows = [[self.system.name(abs(v)), "true" if v > 0 else "false"] for v in model]
        headline = true if value is None else f"the value {value:,}, with {true}"
        return Listing(headline, ["variable", "value"], rows, grouped=True)

    def record(self) -> Record:
        return {"system": self.system.record(), "k": self.k}

    @classmethod
    def from_record(cls, record: Record) -> "PseudoBoolean":
        return cls(LinearConstraints.from_record(record["system"]), record["k"])


def _values(solution: Solution) -> Bits:
    return np.asarray(solution["model"], dtype=np.int64) > 0
