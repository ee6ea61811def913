"""The absolute value is x where x >= 0, and -x where x <= 0."""

from collections.abc import Sequence

from cnfkit.encodings.integer import linear
from cnfkit.encodings.integer.base import Integer
from cnfkit.encodings.integer.clauses import Clauses
from cnfkit.modelling.domain import Domain


def domain(_: None, domains: Sequence[Domain]) -> Domain:
    return Domain.union((max(low, -high, 0), max(-low, high)) for low, high in domains[0])


def define(out: Clauses, result: Integer, _: None, operands: Sequence[Integer]) -> None:
    (x,) = operands
    linear.require(out, [(1, result), (-1, x)], "=", 0, when=-x.at_most(-1))
    linear.require(out, [(1, result), (1, x)], "=", 0, when=x.at_most(0))
    if x.is_unary and result.is_unary:  # These bound x before its sign is known.
        linear.require(out, [(1, x), (-1, result)], "<=", 0)
        linear.require(out, [(-1, x), (-1, result)], "<=", 0)
