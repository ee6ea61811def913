"""Alias analysis: whether two elements may be the same. It can tell that `i + 1` is not `i`."""

import operator
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple, TypeAlias

from cnfkit.problems.regalloc.read.syntax import Operator, Postfix

_MAX_TERMS = 8
_MAX_NUMBER = 1 << 31
_ON_NATURALS = {"DIV": operator.floordiv, "MOD": operator.mod, "SHR": operator.rshift}
_ON_NATURALS |= {"AND": operator.and_, "OR": operator.or_, "XOR": operator.xor}
# Beyond this many writes with unlike subscripts, a read is taken to alias one of them.
_MAX_COMPARISONS = 100


class Sum(NamedTuple):
    """A constant, plus a multiple of each of some unknown values, which are numbered."""

    terms: frozenset[tuple[int, int]]
    constant: int

    @classmethod
    def of(cls, constant: int) -> "Sum":
        return cls(frozenset(), constant)


# The fields and subscripts that lead to an element.
Path: TypeAlias = tuple[str | Sum, ...]


class Subscripts:
    """It follows the assignments, and knows each variable as a sum."""

    def __init__(self) -> None:
        self._variables: dict[str, Sum] = {}
        self._unknowns: dict[Hashable, int] = {}

    def assign(self, targets: Sequence[str], postfix: Postfix) -> None:
        self._variables.update(zip(targets, self.values(postfix), strict=True))

    def is_computed(self, name: str) -> bool:
        return name in self._variables and bool(self._variables[name].terms)

    def values(self, postfix: Postfix) -> list[Sum]:
        stack: list[Sum] = []
        for item in postfix:
            if isinstance(item, Operator):
                operands = [stack.pop() for _ in range(item.arity)][::-1]
                stack.append(_linear(item.name, operands) or self.unknown((item.name, *operands)))
            elif isinstance(item, int):
                stack.append(Sum.of(item))
            else:
                stack.append(self._variables.get(str(item)) or self.unknown(item))
        return stack

    def unknown(self, key: Hashable) -> Sum:
        """Equal keys give the same value."""
        return Sum(frozenset([(self._unknowns.setdefault(key, len(self._unknowns)), 1)]), 0)


def _linear(name: str, operands: Sequence[Sum]) -> Sum | None:
    match name, operands:
        case "NEG", [a]:
            return _combined((a, -1))
        case "ADD" | "SUB", [a, b]:
            return _combined((a, 1), (b, 1 if name == "ADD" else -1))
        case "MUL", [a, b] if not (a.terms and b.terms):
            return _combined((b, a.constant) if b.terms else (a, b.constant))
        case "SHL", [a, b] if not b.terms and 0 <= b.constant < 32:
            return _combined((a, 1 << b.constant))
        case _, [a, b] if name in _ON_NATURALS and not (a.terms or b.terms):
            if (a.constant >= 0 or name == "AND") and 0 < b.constant < _MAX_NUMBER:
                return Sum.of(_ON_NATURALS[name](a.constant, b.constant))
    return None


def _combined(*multiples: tuple[Sum, int]) -> Sum | None:
    """None if the sum is too large to follow, or might overflow."""
    factors: Counter[int] = Counter()
    for addend, multiple in multiples:
        for unknown, factor in addend.terms:
            factors[unknown] += factor * multiple
    constant = sum(addend.constant * multiple for addend, multiple in multiples)
    if len(factors) > _MAX_TERMS or max(map(abs, [constant, *factors.values()])) >= _MAX_NUMBER:
        return None
    return Sum(frozenset(term for term in factors.items() if term[1]), constant)


@dataclass(eq=False)
class Array:
    """An array or a structure. If it is `zeroed`, an element that has not been written is 0."""

    zeroed: bool = False
    names: dict[Path, str] = field(default_factory=dict)
    written: dict[Path, None] = field(default_factory=dict)  # The latest is the last.
    _shapes: set[object] = field(default_factory=set)

    def write(self, path: Path) -> None:
        self.written.pop(path, None)
        self.written[path] = None
        self._shapes.add(_shape(path))

    def alias_of(self, path: Path) -> str | None:
        """The name of an element that may be this one, and has been written since this one was."""
        if self._shapes <= {_shape(path)}:
            return None
        for count, other in enumerate(islice(reversed(self.written), _MAX_COMPARISONS + 1)):
            if other == path:
                break
            if count == _MAX_COMPARISONS or not any(map(_differ, path, other)):
                return self.names[other]
        return None


def _shape(path: Path) -> object:
    """Two paths of one shape differ only in constants, so they are the same or surely not."""
    return tuple(step.terms if isinstance(step, Sum) else None for step in path)


def _differ(one: str | Sum, other: str | Sum) -> bool:
    if isinstance(one, Sum) and isinstance(other, Sum):
        return one.constant != other.constant and one.terms == other.terms
    return one != other and type(one) is type(other)
