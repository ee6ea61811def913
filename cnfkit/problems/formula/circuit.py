"""A sentence reduced to four kinds of gate, with constants folded and equal gates shared.

Wires are signed numbers, like literals: the variables first, and then the gates.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import chain, starmap
from typing import NamedTuple

from cnfkit.cnf.literals import FALSE, TRUE
from cnfkit.modelling.sentence import COUNTING, RELATIONS, Sentence, sum_parts


class Threshold(NamedTuple):
    """At least k of the wires hold; or with `weights`, those that hold weigh at least k.

    The weights are positive, and the heaviest comes first.
    """

    k: int
    wires: Sequence[int]
    weights: Sequence[int] = ()


class Circuit:
    def __init__(self, variables: int) -> None:
        self.variables = variables
        self._gates: list[tuple[str, tuple[int, ...]]] = []
        self._numbers: dict[tuple[str, tuple[int, ...]], int] = {}

    def is_gate(self, wire: int) -> bool:
        return self.variables < abs(wire) < TRUE

    def definition(self, wire: int) -> Sequence[Sequence[int]] | Threshold:
        """When a gate's wire, of either sign, is true: clauses or a threshold on earlier wires."""
        kind, inputs = self._gates[abs(wire) - self.variables - 1]
        sign = 1 if wire > 0 else -1
        if kind == "and":
            return [[w] for w in inputs] if wire > 0 else [[-w for w in inputs]]
        if kind == "if":
            condition, yes, no = inputs
            return [[-condition, sign * yes], [condition, sign * no]]
        if kind == "sum":
            k, weights, terms = sum_parts(inputs)
            k = k if wire > 0 else sum(weights) - k + 1
            return Threshold(k, [sign * w for w in terms], weights)
        k, *wires = inputs
        return Threshold(k if wire > 0 else len(wires) - k + 1, [sign * w for w in wires])

    def uses(self, roots: Sequence[int], *, by_sign: bool) -> Counter[int]:
        """How often each gate is an input or a root. `by_sign` counts each polarity on its own."""
        if not by_sign:
            rows = starmap(_wires_among, self._gates)
            return Counter(map(abs, chain(roots, chain.from_iterable(rows))))
        stack, uses = list(roots), Counter[int]()
        while stack:
            if self.is_gate(wire := stack.pop()):
                uses[wire] += 1
                if uses[wire] == 1:
                    rule = self.definition(wire)
                    stack += rule.wires if isinstance(rule, Threshold) else chain(*rule)
        return uses

    def add(self, sentence: Sentence) -> list[int]:
        """Add the sentence's gates, and return the wire of each node."""
        table: list[int] = []
        for operator, *numbers in sentence.nodes:
            if operator == "var":
                table.append(numbers[0] + 1)
            elif operator in COUNTING:
                k, wires = numbers[0], [table[n] for n in numbers[1:]]
                low = TRUE if operator == "atmost" else self._at_least(k, wires)
                high = FALSE if operator == "atleast" else self._at_least(k + 1, wires)
                table.append(self.all_of([low, -high]))
            elif operator in RELATIONS:
                bound, weights, terms = sum_parts(numbers)
                table.append(self.compare(operator, bound, weights, [table[n] for n in terms]))
            else:
                table.append(self._apply(operator, [table[n] for n in numbers]))
        return table

    def compare(
        self, relation: str, bound: int, weights: Sequence[int], wires: Sequence[int]
    ) -> int:
        """The wire that says how the weight of the true wires relates to the bound."""
        merged, constant = positive_terms(weights, wires)
        below, at, above = RELATIONS[relation]
        # The relation's truth flips where the sum reaches the bound, where it passes it, or both.
        reached = TRUE if below == at else self._weighing(bound - constant, merged)
        passed = FALSE if at == above else self._weighing(bound - constant + 1, merged)
        like_the_bound = self.all_of([reached, -passed])
        return like_the_bound if at else -like_the_bound

    def all_of(self, wires: Iterable[int]) -> int:
        distinct = {*wires} - {TRUE}
        if FALSE in distinct or len({*map(abs, distinct)}) < len(distinct):
            return FALSE
        if len(distinct) < 2:
            return distinct.pop() if distinct else TRUE
        return self._gate("and", *sorted(distinct, key=abs))

    def _apply(self, operator: str, wires: list[int]) -> int:
        match operator:
            case "and":
                return self.all_of(wires)
            case "or":
                return -self.all_of(-wire for wire in wires)
            case "not":
                return -wires[0]
            case "implies":
                return -self.all_of([wires[0], -wires[1]])
            case "xor":
                return reduce(self._xor, wires)
            case "iff":
                return -self._xor(*wires)
        return self._if(*wires)

    def _xor(self, a: int, b: int) -> int:
        low, high = sorted((abs(a), abs(b)))
        sign = 1 if (a > 0) == (b > 0) else -1
        return sign * (FALSE if low == high else self._if(high, -low, low))

    def _if(self, condition: int, yes: int, no: int) -> int:
        if abs(condition) == TRUE or yes == no:
            return no if condition == FALSE else yes
        if TRUE in (abs(yes), abs(no)):
            return self.all_of([-self.all_of([condition, -yes]), -self.all_of([-condition, -no])])
        return self._gate("if", condition, yes, no)

    def _at_least(self, k: int, wires: list[int]) -> int:
        k, wires = k - wires.count(TRUE), [wire for wire in wires if abs(wire) != TRUE]
        if not 0 < k <= len(wires):
            return TRUE if k <= 0 else FALSE
        if k in (1, len(wires)):
            return self._apply("or" if k == 1 else "and", wires)
        return self._gate("atleast", k, *sorted(wires, key=abs))

    def _weighing(self, k: int, terms: dict[int, int]) -> int:
        """The wire that says that the true wires weigh at least k. `terms` has their weights."""
        if not 0 < k <= sum(terms.values()):
            return TRUE if k <= 0 else FALSE
        wires = sorted(terms, key=lambda wire: (-min(terms[wire], k), abs(wire)))
        weights = [min(terms[wire], k) for wire in wires]
        if weights[-1] == k:
            return self._apply("or", wires)
        if sum(weights[:-1]) < k:
            return self.all_of(wires)
        divisor = math.gcd(*weights)
        return self._gate("sum", -(-k // divisor), *(w // divisor for w in weights), *wires)

    def _gate(self, kind: str, *inputs: int) -> int:
        gate = kind, inputs
        if gate not in self._numbers:
            self._gates.append(gate)
            self._numbers[gate] = self.variables + len(self._gates)
        return self._numbers[gate]


def positive_terms(weights: Sequence[int], wires: Sequence[int]) -> tuple[dict[int, int], int]:
    """The same sum as a positive weight for each of some distinct wires, plus a constant."""
    net: dict[int, int] = {}
    constant = 0
    for weight, wire in zip(weights, wires, strict=True):
        net[abs(wire)] = net.get(abs(wire), 0) + (weight if wire > 0 else -weight)
        constant += 0 if wire > 0 else weight
    constant += net.pop(TRUE, 0)
    constant += sum(weight for weight in net.values() if weight < 0)
    return {wire if w > 0 else -wire: abs(w) for wire, w in net.items() if w}, constant


def _wires_among(kind: str, inputs: Sequence[int]) -> Sequence[int]:
    if kind == "sum":
        return sum_parts(inputs)[2]
    return inputs[1:] if kind == "atleast" else inputs
