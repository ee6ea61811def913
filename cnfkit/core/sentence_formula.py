"""The formula of a sentence with integers: what is asked of it, and its objective.

encodings/integer/ makes the clauses. The notes say how each variable is stored.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from cnfkit.core.objective import Objective, Scale
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Record, Values
from cnfkit.encodings.constraints import Constraints
from cnfkit.encodings.integer import linear
from cnfkit.encodings.integer.base import Integer
from cnfkit.encodings.integer.clauses import BOTH, IMPLIES, IS_IMPLIED
from cnfkit.encodings.integer.encode import HIDDEN, NodeEncoder, with_kinds
from cnfkit.encodings.integer.narrowing import Contradiction, Narrowed
from cnfkit.encodings.integer.nodes import Nodes
from cnfkit.encodings.integer.plan import Plan
from cnfkit.encodings.integer.registry import INT
from cnfkit.encodings.integer.view import View
from cnfkit.modelling.domain import UNBOUNDED
from cnfkit.modelling.sentence import Sentence
from cnfkit.support.errors import InputError

_STORED = "integers"


class Question:
    """A sentence with some variables fixed, perhaps negated, and with any bound on its objective.

    `lines` has the node of each constraint, and then that of the bound. With `selectors`, each
    line can be switched off, so none may narrow a domain.
    """

    def __init__(
        self,
        sentence: Sentence,
        assume: Mapping[str, int],
        refute: bool,
        k: int | None,
        selectors: bool = False,
    ) -> None:
        self.sentence, self.k, self.selectors = sentence, k, selectors
        self.nodes = nodes = Nodes(sentence)
        self.lines = [nodes.of[constraint.node] for constraint in sentence.constraints]
        if line := sentence.objective:
            terms = [nodes.of[n] for n in line.nodes]
            self.value = nodes.linear("sum", line.constant, line.weights, terms)
            if k is not None:
                relation = ">=" if line.maximise else "<="
                bounds = [nodes.linear(relation, k - line.constant, line.weights, terms)]
                # A bound on the terms themselves propagates better than one on their total.
                shift, weights = self._terms()
                if (parts := [*weights]) != terms and not selectors:
                    bounds.append(nodes.linear(relation, k - shift, [*weights.values()], parts))
                self.lines.append(nodes.connective("and", bounds))
        if refute:
            self.lines = [nodes.add("nand", [1] * len(self.lines), self.lines)]
        self.assumed = [
            nodes.linear("=", int(value), [1], [nodes.variables[sentence.names.index(name)]])
            for name, value in assume.items()
        ]

    def encode(self, constraints: Constraints, options: EncodeOptions) -> Layout:
        line, cnf, selectors = self.sentence.objective, constraints.formula, self.selectors
        wanted = dict.fromkeys(self.lines if selectors else [], IMPLIES)
        # --strengthen, and a MaxSAT solver, need the terms of the objective.
        strengthens = options.strengthen and self.k is not None and not selectors
        by_terms, maximise = options.weighted or strengthens, bool(line and line.maximise)
        shift, terms = self._terms() if line and by_terms else (0, {})
        for n, weight in terms.items():
            is_cost = maximise == (weight < 0)
            sides = BOTH if self.nodes.is_integer(n) else IS_IMPLIED if is_cost else IMPLIES
            wanted[n] = wanted.get(n, 0) | sides
        if line and options.incremental and not selectors:
            wanted[self.value] = BOTH
        constraints.used.add("int")
        try:
            plan = Plan(self.nodes, self.assumed + ([] if selectors else self.lines), wanted)
        except Contradiction:
            cnf.add([])
            none = Objective(np.empty(0, dtype=np.int32), scale=Scale(0, maximise))
            idle = cnf.auxiliaries(len(self.lines) * selectors).tolist()
            return Layout(True, {_STORED: []}, none, selectors=idle)
        self._require_bounds(plan)
        encoder = NodeEncoder(plan, constraints, INT[options.int or "auto"])
        stored = encoder.declare(self.nodes.variables, self._hidden())
        encoder.encode()
        switches, objective = encoder.out.fresh(len(self.lines) * selectors), None
        for switch, n in zip(switches, self.lines, strict=False):
            encoder.out.add(-switch, encoder.literal(n))
        if line and by_terms:
            parts = [(weight, encoder.integer(n).terms()) for n, weight in terms.items()]
            objective = _of_terms(*linear.weighted(parts), shift, maximise)
        elif line and self.value in wanted:
            objective = _of_integer(encoder.integer(self.value), maximise)
        encoder.out.finish()
        if objective and strengthens:
            objective.restrict(cnf, constraints, self.k)
        return Layout(True, {_STORED: stored}, objective, (HIDDEN,), switches)

    def best_conceivable(self) -> int:
        """A bound on the objective, from the narrowed domains."""
        assert self.sentence.objective is not None
        try:
            bounds = Narrowed(self.nodes, self.assumed + self.lines)
        except Contradiction:
            return 0
        return int((bounds.high if self.sentence.objective.maximise else bounds.low)[self.value])

    def _terms(self) -> tuple[int, dict[int, int]]:
        """The objective as a constant and the weights of nodes, with its sums multiplied out."""
        nodes = self.nodes
        shift, weights = nodes[self.value][1][0], Counter[int]()
        for weight, n in zip(nodes[self.value][1][1], nodes[self.value][2], strict=True):
            weights[n] += weight
        # A lone variable is often defined by an equation.
        for kind, parameters, operands in (nodes[n] for n in self.lines):
            if len(weights) == 1 and kind == "=" and len(operands) > 1:
                ((lone, weight),) = weights.items()
                others = Counter(dict(zip(operands, parameters[1], strict=True)))
                is_solvable = len(others) == len(operands) and abs(others[lone]) == 1
                if nodes[lone][0] == "var" and is_solvable:
                    factor = weight * others.pop(lone)
                    shift += factor * parameters[0]
                    weights = Counter({n: -factor * w for n, w in others.items()})
        for n in reversed(range(len(nodes))):
            if n in weights and nodes[n][0] == "sum":
                factor, (constant, each) = weights.pop(n), nodes[n][1]
                shift += factor * constant
                for weight, operand in zip(each, nodes[n][2], strict=True):
                    weights[operand] += factor * weight
        return shift, dict(weights)

    def _hidden(self) -> set[int]:
        if self.sentence.shown is None:
            return set()
        shown = {self.nodes.of[n] for each in self.sentence.shown for n in each.nodes()}
        return set(self.nodes.variables) - shown

    def _require_bounds(self, plan: Plan) -> None:
        for v, n in enumerate(self.nodes.variables):
            if self.sentence.domain(v) == UNBOUNDED:
                domain = plan.domains[plan.leader[n]]
                if max(-domain.low, domain.high) ** 2 > UNBOUNDED.high:
                    fact = f"the integer {self.sentence.names[v]!r} has no bounds"
                    raise InputError(f"{fact}, and its constraints give none; declare its domain")


def _of_terms(base: int, terms: list[tuple[int, int]], shift: int, maximise: bool) -> Objective:
    literals, weights = [x for _, x in terms], [weight for weight, _ in terms]
    return Objective.sum_of(literals, weights, maximise=maximise, constant=base + shift)


def _of_integer(value: Integer, maximise: bool) -> Objective:
    if not value.is_unary:
        base, digits = value.bits
        is_binary = all(abs(weight) == 1 << place for place, (weight, _) in enumerate(digits))
        return replace(_of_terms(base, digits, 0, maximise), binary=is_binary)
    values, below = View(value, -1 if maximise else 1).ladder()
    scale = Scale(value.high if maximise else value.low, maximise)
    steps = np.diff(np.array(values, dtype=object))
    return Objective(-np.array(below[1:-1], dtype=np.int32), steps, scale, chain=True)


def decode(values: Values, notes: Record) -> list[int]:
    """The value of each variable."""
    truths = {name: array.tolist() for name, array in values.items()}
    kinds = with_kinds(notes[_STORED])
    return [kind.decode(domain, truths[array][part]) for array, part, kind, domain in kinds]


def meanings(sentence: Sentence, names: Sequence[str], array: str, notes: Record) -> Iterator[str]:
    """Where equal variables share their literals, the first gives them its name."""
    done = 0
    for v, (where, part, kind, domain) in enumerate(with_kinds(notes[_STORED])):
        if where == array and part.start == done:
            is_boolean = sentence.domain(v) is None
            yield from (names[v] + ("" if is_boolean else text) for text in kind.meanings(domain))
            done = part.stop


def fixed_values(literals: Sequence[int], notes: Record) -> dict[int, int]:
    """The value of each variable whose literals are all among these."""
    truth, found = {abs(literal) - 1: literal > 0 for literal in literals}, {}
    for v, (array, part, kind, domain) in enumerate(with_kinds(notes[_STORED])):
        places = range(part.start, part.stop)
        if array != HIDDEN and all(place in truth for place in places):
            found[v] = kind.decode(domain, [truth[place] for place in places])
    return found
