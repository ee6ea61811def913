"""Satisfy a file's constraints, at the least cost. Its variables keep their numbers."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Annotated

import numpy as np

from cnfkit.cnf.formula import MAX_WEIGHT, Formula
from cnfkit.cnf.linear import Goal, LinearConstraints
from cnfkit.cnf.literals import Bits, Literals, clause_lengths
from cnfkit.cnf.sums import AT_LEAST, AT_MOST, UNEQUAL, Sums, alike
from cnfkit.core.explanation import Parts
from cnfkit.core.objective import Objective
from cnfkit.core.optimisation import Bounds, Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Worker
from cnfkit.core.problem import Layout, Listing, Record, Solution, Values, require
from cnfkit.dimacs.linear_reader import read_constraints
from cnfkit.encodings.constraints import Constraints
from cnfkit.support.errors import InputError, warn
from cnfkit.support.parameters import Argument, Option
from cnfkit.support.wording import counted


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
        system = self.system
        if len(system.xors) or not (len(system.sums.lengths) or system.goal):
            return None
        nothing = Goal(system.sums.literals[:0], system.sums.weights[:0])
        return replace(self, system=replace(system, goal=system.goal or nothing))

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        assert self.system.goal
        weights = self.system.goal.weights, self.system.sums.costs[self.system.sums.soft]
        workers = [Worker(Method.PRIMAL), Worker(Method.LINEAR, 2, delay=0.2)]
        if self.k is None and 0 < max(abs(w).max(initial=0) for w in weights) <= MAX_WEIGHT:
            workers.append(Worker(Method.MAXSAT))
        return workers

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        system = self.system
        if options.counting:
            system.directives.heed()
        cnf.declare("x", system.variables)
        _define_products(cnf, system.products)
        broken = _add_sums(cnf, constraints, system.sums)
        cnf.add_chunk(system.clauses)
        xors = system.xors[system.xors != 0]
        for _, places in alike(clause_lengths(system.xors)):
            constraints.odd(xors[places])
        if system.goal is None:
            if options.weighted:
                raise InputError("this file has no objective, so it has no WCNF")
            return Layout(countable=True, directives=system.directives)
        literals, weights, constant, maximise = system.goal
        objective = Objective.sum_of(
            np.concatenate([literals, broken]),
            np.concatenate([weights, system.sums.costs[system.sums.soft]]),
            maximise=maximise,
            constant=constant,
        )
        limits = [self.k, None if system.top is None else system.top - 1]
        objective.restrict(
            cnf, constraints, min((k for k in limits if k is not None), default=None)
        )
        return Layout(countable=True, objective=objective, directives=system.directives)

    def decode(self, values: Values, notes: Record) -> Solution:
        return self.solution_of(values["x"])

    def parts(self) -> Parts:
        from cnfkit.problems.pseudo_boolean.search.conflict import Subsystems

        return Subsystems(self)

    def meanings(self, name: str, shape: tuple[int, ...], notes: Record) -> Iterable[str]:
        return map(self.system.name, range(1, shape[0] + 1))

    def solution_of(self, values: Bits) -> Solution:
        model = np.where(values, 1, -1) * np.arange(1, len(values) + 1)
        names = self.system.names
        named = dict(zip(names, values[len(values) - len(names) :].tolist(), strict=True))
        return {"model": model.tolist()} | ({"values": named} if named else {})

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


def _define_products(cnf: Formula, products: Literals) -> None:
    """The variables that follow the file's own hold exactly when their factors all do."""
    lengths, factors = clause_lengths(products), products[products != 0]
    defined = cnf.auxiliaries(len(lengths))
    cnf.add_each(-np.repeat(defined, lengths), factors)
    for rows, places in alike(lengths):
        cnf.add_rows(np.column_stack([defined[rows], -factors[places]]))


def _add_sums(cnf: Formula, constraints: Constraints, sums: Sums) -> Literals:
    """Returns, for each soft sum, a variable that is true if it is broken."""
    soft = sums.soft
    broken = np.zeros(len(soft), dtype=np.int32)
    broken[soft] = cnf.auxiliaries(int(soft.sum()))
    for rows, places in alike(sums.lengths, 2 * sums.relations + soft):
        relation, bounds = sums.relations[rows[0]], sums.bounds[rows]
        x, weights = sums.literals[places], sums.weights[places]
        unless = broken[rows] if soft[rows[0]] else None
        if relation == UNEQUAL:
            not_below, not_above = cnf.auxiliaries(len(rows)), cnf.auxiliaries(len(rows))
            constraints.weighing_between(x, weights, None, bounds - 1, not_below)
            constraints.weighing_between(x, weights, bounds + 1, None, not_above)
            excuses = [] if unless is None else [unless]
            cnf.add_rows(np.column_stack([-not_below, -not_above, *excuses]))
        else:
            low = None if relation == AT_MOST else bounds
            high = None if relation == AT_LEAST else bounds
            constraints.weighing_between(x, weights, low, high, unless)
    return broken[soft]


def _values(solution: Solution) -> Bits:
    return np.asarray(solution["model"], dtype=np.int64) > 0
