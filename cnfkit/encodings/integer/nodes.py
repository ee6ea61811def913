"""A sentence's nodes, in the few kinds that are encoded.

| Kind                        | Parameters                                               |
|-----------------------------|----------------------------------------------------------|
| `var`                       | Its domain, or None for a Boolean                        |
| `and`, `nand`               | The sign of each operand                                 |
| `<=`, `=`, `!=`, `sum`      | The bound or the constant, and the weight of each operand |
| `in`                        | The domain that its operand is in                        |
| Those of constraints/       | Their own                                                |
"""

from collections.abc import Sequence
from functools import reduce
from operator import itemgetter
from typing import Any, TypeAlias

from cnfkit.encodings.integer.constraints import FUNCTIONS
from cnfkit.modelling.domain import Domain
from cnfkit.modelling.sentence import COUNTING, RELATIONS, Sentence, sum_parts

# A kind, its parameters, and the numbers of its operands, which are earlier nodes.
Node: TypeAlias = tuple[str, Any, Sequence[int]]
COMPARISONS = ("<=", "=", "!=")

_COUNTS = {"atmost": "<=", "atleast": ">=", "exactly": "="}


class Nodes(list[Node]):
    """`of[n]` is the number here of the sentence's node n, and `variables` has each name's."""

    def __init__(self, sentence: Sentence) -> None:
        self.variables = [-1] * len(sentence.names)
        self.of: list[int] = []
        of = self.of
        for operator, *numbers in sentence.nodes:
            if operator in RELATIONS or operator == "sum":
                bound, weights, terms = sum_parts(numbers)
                node = self.linear(operator, bound, weights, [of[n] for n in terms])
            elif operator == "var":
                node = self.variables[numbers[0]] = self.add("var", sentence.domain(numbers[0]), ())
            elif operator in ("and", "or", "not", "implies", "iff", "xor", "if"):
                node = self.connective(operator, [of[n] for n in numbers])
            elif operator in COUNTING:
                terms = [of[n] for n in numbers[1:]]
                node = self.linear(_COUNTS[operator], numbers[0], [1] * len(terms), terms)
            else:
                node = self._on_integers(operator, numbers[0], [of[n] for n in numbers[1:]])
            of.append(node)

    def add(self, kind: str, parameters: Any, operands: Sequence[int]) -> int:
        self.append((kind, parameters, operands))
        return len(self) - 1

    def is_integer(self, n: int) -> bool:
        kind, parameters, _ = self[n]
        return kind == "sum" or kind in FUNCTIONS or (kind == "var" and parameters is not None)

    def linear(self, relation: str, k: int, weights: Sequence[int], terms: Sequence[int]) -> int:
        if relation in (">=", ">"):
            k, weights = -k, [-weight for weight in weights]
        if relation in ("<", ">", ">="):
            relation, k = "<=", k - (relation != ">=")
        return self.add(relation, (k, weights), terms)

    def connective(self, operator: str, x: list[int]) -> int:
        match operator:
            case "and":
                return self.add("and", [1] * len(x), x)
            case "or":
                return self.add("nand", [-1] * len(x), x)
            case "not" | "implies":
                return self.add("nand", [1, -1][: len(x)], x)
            case "iff":
                return self.add("=", (0, (1, -1)), x)
            case "xor":
                return reduce(lambda a, b: self.add("!=", (0, (1, -1)), (a, b)), x)
        cases = self.connective("implies", x[:2]), self.connective("or", x[::2])
        return self.add("and", [1, 1], cases)

    def _on_integers(self, operator: str, parameters: Any, x: list[int]) -> int:
        """What a constraint says of each operand alone is stated too, to narrow its domain."""
        domains: list[Domain] = []
        match operator:
            case "in":
                parameters = Domain(parameters)
            case "max" | "min":
                operator, parameters = "extremum", 1 if operator == "max" else -1
            case "quotient" | "remainder":
                operator, parameters = "division", (operator == "quotient", parameters)
            case "product":
                parameters = x[0] == x[1]
            case "table":
                domains = [Domain.of(set(map(itemgetter(i), parameters))) for i in range(len(x))]
            case "circuit":
                domains = [Domain.between(parameters[0], parameters[0] + len(x) - 1)] * len(x)
            case "regular":
                domains = [Domain.between(1, len(parameters[0][0]))] * len(x)
            case "inverse":
                length, first, second = parameters
                domains = [Domain.between(second, second + len(x) - length - 1)] * length
                domains += [Domain.between(first, first + length - 1)] * (len(x) - length)
        parts = [self.add("in", domain, [n]) for domain, n in zip(domains, x, strict=False)]
        node = self.add(operator, parameters, x)
        return self.connective("and", [*parts, node]) if parts else node
