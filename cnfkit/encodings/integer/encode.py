"""The clauses of a sentence with integers.

1. nodes.py brings the sentence to a few kinds of node.
2. narrowing.py narrows the domains, and plan.py picks a representation for each integer.
3. Here each node gets an integer or a literal, operands first. linear.py and the files of
   constraints/ tie it to its operands.

The named variables are the literals of the sentence's own variables. Those of `hidden` belong to
variables that a solution does not show.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from cnfkit.cnf.literals import FALSE, TRUE
from cnfkit.encodings.constraints import Constraints
from cnfkit.encodings.integer import linear
from cnfkit.encodings.integer.base import Integer, Representation
from cnfkit.encodings.integer.clauses import FLIPPED, IMPLIES, IS_IMPLIED, Clauses
from cnfkit.encodings.integer.constraints import FUNCTIONS, PREDICATES, table
from cnfkit.encodings.integer.nodes import COMPARISONS
from cnfkit.encodings.integer.order import boolean
from cnfkit.encodings.integer.plan import Plan
from cnfkit.encodings.integer.registry import INT
from cnfkit.modelling.domain import Domain

SHOWN, HIDDEN = "variable", "hidden"


class Stored(NamedTuple):
    """Where a variable's value is: its literals begin at `first` in the named array."""

    array: str
    first: int
    representation: str
    domain: Domain


class NodeEncoder:
    def __init__(self, plan: Plan, constraints: Constraints, chosen: Representation) -> None:
        self._plan, self._constraints, self._chosen = plan, constraints, chosen
        self._integers: dict[int, Integer] = {}  # By leader.
        self._literals = [0] * len(plan.nodes)

    def declare(self, variables: Sequence[int], hidden: set[int]) -> list[Stored]:
        """Give the variables' nodes the formula's named variables. Equal ones share them."""
        plan, cnf = self._plan, self._constraints.formula
        plan.refuse_if_too_large(self._chosen, cnf.max_clauses)
        stored: dict[int, Stored] = {}
        made = []
        for array in SHOWN, HIDDEN:
            width, start = 0, cnf.variable_count + 1
            for n in [plan.leader[n] for n in variables if (n in hidden) == (array == HIDDEN)]:
                if n not in stored:
                    domain = plan.domains[n]
                    kind = plan.kind(self._chosen, domain, n)
                    stored[n] = Stored(array, width, _name_of(kind, self._chosen), domain)
                    literals = range(start + width, start + (width := width + kind.width(domain)))
                    made.append((n, kind, literals))
            cnf.declare(array, width)
        self.out = Clauses(self._constraints, partial(plan.kind, self._chosen))
        for n, kind, literals in made:
            self._integers[n] = kind(self.out, plan.domains[n], list(literals))
            self.out.make_room()
        return [stored[plan.leader[n]] for n in variables]

    def encode(self) -> None:
        plan, out = self._plan, self.out
        low, high = plan.bounds.low, plan.bounds.high
        for n, (kind, parameters, operands) in enumerate(plan.nodes):
            if kind == "var":
                if parameters is None:
                    self._literals[n] = -self.integer(n).at_most(0)
            elif kind == "sum" or kind in FUNCTIONS:
                if plan.sides[n]:
                    self._define(n, kind, parameters, operands)
            elif low[n] == high[n]:
                self._literals[n] = TRUE if low[n] else FALSE
                if plan.sides[n]:
                    self._impose(low[n], kind, parameters, operands)
            elif plan.sides[n]:
                self._literals[n] = self._gate(plan.sides[n], kind, parameters, operands)
            out.make_room()

    def literal(self, n: int) -> int:
        return self._literals[n]

    def integer(self, n: int) -> Integer:
        known = self._integers.get(self._plan.leader[n])
        return known or boolean(self.out, self._literals[n])

    def terms(self, weights: Sequence[int], operands: Sequence[int]) -> linear.Terms:
        return list(zip(weights, map(self.integer, operands), strict=True))

    def _define(self, n: int, kind: str, parameters: Any, operands: Sequence[int]) -> None:
        plan, out, leader = self._plan, self.out, self._plan.leader[n]
        if not plan.has_literals(n):
            self._integers[n] = linear.total(
                out, self.terms(parameters[1], operands), parameters[0]
            )
            return
        if leader not in self._integers:
            domain = plan.domains[leader]
            made = plan.kind(self._chosen, domain, leader)
            self._integers[leader] = made(out, domain, out.fresh(made.width(domain)))
        result = self._integers[leader]
        if n in plan.tabulated:
            (k, (a, b)), (x, y) = parameters, map(self.integer, operands)
            rows = [(i, j, k + a * i + b * j) for i in x.values for j in y.values]
            table.require(out, TRUE, rows, [x, y, result])
        elif kind == "sum":
            terms = [*self.terms(parameters[1], operands), (-1, result)]
            linear.require(out, terms, "=", -parameters[0])
        else:
            FUNCTIONS[kind].define(out, result, parameters, [*map(self.integer, operands)])

    def _impose(self, truth: int, kind: str, parameters: Any, operands: Sequence[int]) -> None:
        """Make a formula true or false, with no literal for it."""
        out = self.out
        if kind in COMPARISONS:
            impose = linear.require if truth else linear.refute
            impose(out, self.terms(parameters[1], operands), kind, parameters[0])
        elif kind in PREDICATES:
            impose = PREDICATES[kind].require if truth else PREDICATES[kind].refute
            impose(out, TRUE, parameters, [*map(self.integer, operands)])
        elif kind == "in":
            within = self._gate(IMPLIES if truth else IS_IMPLIED, kind, parameters, operands)
            out.add(within if truth else -within)
        elif truth == (kind == "and"):
            for literal in self._signed(parameters, operands):
                out.add(literal)
        else:
            out.add(*[-literal for literal in self._signed(parameters, operands)])

    def _gate(self, sides: int, kind: str, parameters: Any, operands: Sequence[int]) -> int:
        out = self.out
        if kind in COMPARISONS:
            terms = self.terms(parameters[1], operands)
            return linear.literal(out, terms, kind, parameters[0], sides)
        if kind == "and":
            return out.all_of(self._signed(parameters, operands), sides)
        if kind == "nand":
            return -out.all_of(self._signed(parameters, operands), FLIPPED[sides])
        integers = [*map(self.integer, operands)]
        if kind == "in":
            return integers[0].within(parameters, sides)
        gate, implies, is_implied = out.gate(object(), sides)
        if implies:
            PREDICATES[kind].require(out, gate, parameters, integers)
        if is_implied:
            PREDICATES[kind].refute(out, -gate, parameters, integers)
        return gate

    def _signed(self, signs: Sequence[int], operands: Sequence[int]) -> list[int]:
        return [sign * self._literals[m] for sign, m in zip(signs, operands, strict=True)]


def _name_of(kind: type[Integer], chosen: Representation) -> str:
    return chosen.name if kind is chosen.kind else kind.__name__.lower()


def with_kinds(stored: Sequence[Sequence[Any]]) -> Iterator[tuple[str, slice, Any, Domain]]:
    """For each variable of a header: its array, its part of that, its class and its domain."""
    for array, first, name, ranges in stored:
        kind, domain = INT[name].kind, Domain(map(tuple, ranges))
        assert kind is not None
        yield array, slice(first, first + kind.width(domain)), kind, domain
