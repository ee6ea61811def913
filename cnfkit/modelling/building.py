"""Building a sentence node by node. Equal subexpressions share one node."""

from collections.abc import Mapping, Sequence
from typing import Any

from cnfkit.modelling.domain import Domain
from cnfkit.modelling.sentence import Constraint, Node, ObjectiveLine, Sentence


class SentenceBuilder:
    """Division by 0 and an index outside its array are undefined.

    As in MiniZinc, the nearest comparison or constraint around them is then false.
    """

    def __init__(self) -> None:
        self.sentence = Sentence()
        self._numbers: dict[Node, int] = {}
        self._domains: list[Domain | None] = []
        # For each integer node that may be undefined, the node that says that it is defined.
        self._defined: dict[int, int] = {}

    def node(self, *parts: object) -> int:
        number = self._numbers.setdefault(parts, len(self._numbers))
        if number == len(self.sentence.nodes):
            self.sentence.nodes.append(parts)
        return number

    def declare(self, name: str, domain: Domain | None = None) -> int:
        """A new variable. With no domain, it is a Boolean."""
        self.sentence.names.append(name)
        self._domains.append(domain)
        if domain is not None:
            self.sentence.domains = self._domains
        return self.node("var", len(self._domains) - 1)

    def total(self, weights: Mapping[int, int], constant: int = 0) -> int:
        """A constant plus some multiples of nodes."""
        if not constant and [*weights.values()] == [1]:
            return next(iter(weights))
        self.sentence.domains = self._domains
        return self._partial(self.node("sum", constant, *weights.values(), *weights), [*weights])

    def comparison(self, weights: Mapping[int, int], relation: str, bound: int) -> int:
        node = self.node(relation, bound, *weights.values(), *weights)
        return self._if_defined(node, [*weights]) if self._defined else node

    def function(self, operator: str, parameters: Any, operands: Sequence[int]) -> int:
        self.sentence.domains = self._domains
        conditions = []
        if operator in ("quotient", "remainder"):
            conditions.append(self.node("!=", 0, 1, operands[1]))
        elif operator == "element":
            indices = Domain.between(parameters, parameters + len(operands) - 2)
            conditions.append(self.node("in", indices, operands[0]))
        return self._partial(self.node(operator, parameters, *operands), operands, *conditions)

    def predicate(self, operator: str, parameters: Any, operands: Sequence[int]) -> int:
        self.sentence.domains = self._domains
        return self._if_defined(self.node(operator, parameters, *operands), operands)

    def require(self, node: int, line: int, text: str) -> None:
        self.sentence.constraints.append(Constraint(node, line, text))

    def optimise(self, objective: ObjectiveLine) -> None:
        """A solution must give the objective a value."""
        self.sentence.objective = objective
        if conditions := self._conditions(objective.nodes):
            self.require(self.node("and", *conditions), objective.line, objective.text)

    def _conditions(self, operands: Sequence[int]) -> list[int]:
        return [self._defined[node] for node in operands if node in self._defined]

    def _partial(self, node: int, operands: Sequence[int], *own: int) -> int:
        if conditions := [*own, *self._conditions(operands)]:
            self._defined[node] = self.node("and", *conditions) if conditions[1:] else conditions[0]
        return node

    def _if_defined(self, node: int, operands: Sequence[int]) -> int:
        conditions = self._conditions(operands)
        return self.node("and", *conditions, node) if conditions else node
