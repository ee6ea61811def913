"""Formulas written with Python's operators."""

from collections.abc import Iterable
from operator import index
from typing import NoReturn, TypeAlias

from cnfkit.problems.formula.sentence import Constraint, Node, Sentence
from cnfkit.support.errors import InputError

Operand: TypeAlias = "Expression | bool"
# A chain such as a & b & c becomes one node, up to a size at which copying it is still cheap.
_MAX_OPERANDS = 256


class Expression:
    """`~`, `&`, `|`, `^` for "xor" and `>>` for "implies". These bind as they do on integers."""

    __slots__ = ("head", "operands")

    def __init__(self, head: tuple[str | int, ...], operands: Iterable[Operand] = ()) -> None:
        self.head = head
        self.operands: tuple[Expression, ...] = tuple(map(_expression, operands))

    def __invert__(self) -> "Expression":
        return Expression(("not",), [self])

    def __and__(self, other: Operand) -> "Expression":
        return self._flattened("and", other)

    def __or__(self, other: Operand) -> "Expression":
        return self._flattened("or", other)

    def __xor__(self, other: Operand) -> "Expression":
        return Expression(("xor",), [self, other])

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def implies(self, other: Operand) -> "Expression":
        return Expression(("implies",), [self, other])

    __rshift__ = implies

    def iff(self, other: Operand) -> "Expression":
        return Expression(("iff",), [self, other])

    def then(self, if_true: Operand, if_false: Operand) -> "Expression":
        return Expression(("if",), [self, if_true, if_false])

    def __eq__(self, other: Operand) -> "Expression":  # type: ignore[override]
        return self.iff(other)

    def __ne__(self, other: Operand) -> "Expression":  # type: ignore[override]
        return self ^ other

    __hash__ = object.__hash__

    def __bool__(self) -> NoReturn:
        raise TypeError("an expression has no truth value yet; use ~, & and | for not, and and or")

    def __repr__(self) -> str:
        return f"<Expression: {' '.join(map(str, self.head))}>"

    def _flattened(self, operator: str, other: Operand) -> "Expression":
        longer = self.head == (operator,) and len(self.operands) < _MAX_OPERANDS
        return Expression((operator,), [*(self.operands if longer else [self]), other])


def symbols(names: str | Iterable[str]) -> list[Expression]:
    """A variable for each name. In one string, spaces or commas separate them."""
    words = names.replace(",", " ").split() if isinstance(names, str) else names
    return [Expression(("var", str(name))) for name in words]


def at_most_of(k: int, *operands: Operand) -> Expression:
    return Expression(("atmost", index(k)), operands)


def at_least_of(k: int, *operands: Operand) -> Expression:
    return Expression(("atleast", index(k)), operands)


def exactly_of(k: int, *operands: Operand) -> Expression:
    return Expression(("exactly", index(k)), operands)


def sentence_of(constraints: Iterable[Operand]) -> Sentence:
    """The constraints are numbered from 1, as if each stood on a line."""
    roots, sentence = [_expression(c) for c in constraints], Sentence()
    names: dict[str | int, int] = {}
    nodes: dict[Node, int] = {}
    number: dict[int, int] = {}  # By the identity of an expression.
    for line, root in enumerate(roots, 1):
        stack = [root]
        while stack:
            head, operands = stack[-1].head, stack[-1].operands
            if missing := [operand for operand in operands if id(operand) not in number]:
                stack += reversed(missing)
                continue
            if head[0] == "var":
                head = "var", names.setdefault(head[1], len(names))
            node = (*head, *(number[id(operand)] for operand in operands))
            number[id(stack.pop())] = nodes.setdefault(node, len(nodes))
        sentence.constraints.append(Constraint(number[id(root)], line, f"constraint {line}"))
    sentence.names, sentence.nodes = list(map(str, names)), list(nodes)
    return sentence


def _expression(operand: Operand) -> Expression:
    if isinstance(operand, bool):
        return Expression(("and" if operand else "or",))
    if not isinstance(operand, Expression):
        raise InputError(f"expected an expression, True or False, not {type(operand).__name__}")
    return operand
