"""From Python's expressions to a sentence."""

from collections.abc import Iterable
from typing import Any

from cnfkit.modelling.building import SentenceBuilder
from cnfkit.modelling.definitions import FUNCTIONS, PREDICATES
from cnfkit.modelling.expressions import Aim, Declaration, Expression, flattened, formula_of
from cnfkit.modelling.grids import cell_names
from cnfkit.modelling.sentence import RELATIONS, ObjectiveLine, Sentence, Shown
from cnfkit.support.errors import InputError


def sentence_of(constraints: Iterable[Any]) -> Sentence:
    """The constraints are numbered from 1, as if each stood on a line."""
    # The list keeps every expression alive, so that no identity is used twice.
    roots = [c if isinstance(c, Aim) else formula_of(c) for c in flattened(constraints)]
    builder = _Flattening()
    for line, root in enumerate(roots, 1):
        if isinstance(root, Expression):
            builder.require(builder.node_of(root), line, f"constraint {line}")
        elif builder.sentence.objective:
            raise InputError("a formula can have only one objective")
        else:
            weights, constant = root.total.linear.expanded()
            terms = [*map(builder.node_of, weights)]
            builder.optimise(
                ObjectiveLine(
                    root.maximise, constant, [*weights.values()], terms, line, "the objective"
                )
            )
    if any(shown.axes for _, shown in builder.declared.values()):
        builder.sentence.shown = [shown for _, shown in builder.declared.values()]
    return builder.sentence


class _Flattening(SentenceBuilder):
    def __init__(self) -> None:
        super().__init__()
        self.declared: dict[str, tuple[Declaration, Shown]] = {}
        self._known: dict[int, int] = {}  # By the identity of an expression.

    def node_of(self, root: Expression) -> int:
        stack, known = [root], self._known
        while stack:
            head, operands = stack[-1].head, stack[-1].operands
            if missing := [operand for operand in operands if id(operand) not in known]:
                stack += reversed(missing)
            else:
                known[id(stack.pop())] = self._node(head, [known[id(o)] for o in operands])
        return known[id(root)]

    def _node(self, head: tuple[Any, ...], operands: list[int]) -> int:
        operator = head[0]
        if operator == "var":
            return int(self._cells(head[1]).cells[head[2]])
        if operator in RELATIONS or operator == "sum":
            weights: dict[int, int] = {}
            for node, weight in zip(operands, head[2:], strict=True):
                weights[node] = weights.get(node, 0) + weight
            if operator == "sum":
                return self.total(weights, head[1])
            return self.comparison(weights, operator, head[1])
        if operator in FUNCTIONS:
            return self.function(operator, head[1], operands)
        if operator in PREDICATES:
            return self.predicate(operator, head[1], operands)
        return self.node(*head, *operands)

    def _cells(self, declared: Declaration) -> Shown:
        """The first use of a cell declares its whole array."""
        name = declared.name
        if name not in self.declared:
            cells = [
                self.declare(cell, declared.domain) for cell in cell_names(name, declared.axes)
            ]
            self.declared[name] = declared, Shown(name, declared.axes, cells)
        if self.declared[name][0] != declared:
            raise InputError(f"{name!r} is declared twice, with different shapes or values")
        return self.declared[name][1]
