"""Sums of weighted terms while they are being built, from a text or with Python's operators."""

from collections.abc import Hashable, Iterable
from typing import Any


class Linear:
    """A constant plus some multiples of terms, or of other sums.

    Brackets are multiplied out only by `expanded`. So each addition takes constant time, and a sum
    that occurs many times within another is visited once.
    """

    __slots__ = ("constant", "parts")

    def __init__(self, parts: Iterable[tuple[int, Hashable]] = (), constant: int = 0) -> None:
        self.parts, self.constant = tuple(parts), constant

    def expanded(self) -> tuple[dict[Any, int], int]:
        """The weight of each term, in the order of first appearance, and the constant."""
        weights: dict[Any, int] = {}
        factors, inner_first = {id(self): 1}, []
        stack = [(self, iter(self.parts))]
        while stack:
            for _, part in stack[-1][1]:
                if not isinstance(part, Linear):
                    weights[part] = 0
                elif id(part) not in factors:
                    factors[id(part)] = 0
                    stack.append((part, iter(part.parts)))
                    break
            else:
                inner_first.append(stack.pop()[0])
        constant = 0
        for linear in reversed(inner_first):
            factor = factors.pop(id(linear))
            constant += factor * linear.constant
            for weight, part in linear.parts:
                if isinstance(part, Linear):
                    factors[id(part)] += factor * weight
                else:
                    weights[part] += factor * weight
        return weights, constant
